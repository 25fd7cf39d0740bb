//! Reads the lines of a `.glob` file. Large libraries have millions, so this is a hot path.
//!
//! ```text
//! DIGEST 0123…               the MD5 of the source
//! FLib.Basics                the module
//! def 11:16 <> double        a definition: kind, span, path, name
//! R31:33 Lib.Nat <> add def  a reference: span, module, path, name, kind
//! ```

use rustc_hash::FxHashMap;

use super::{Definition, Glob, LibraryId, Malformed, Reference, Referent, ReferentId, Sort};
use crate::base::id::push_with_id;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};

/// What a line has for a path or a name that is empty.
const EMPTY: &str = "<>";

/// Reads every module of a file.
pub fn read(bytes: &[u8]) -> Vec<Glob> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let mut globs = Vec::new();
    let mut reader = GlobParser::new();
    // Guesses from real files, which spare most of the growing.
    let referents = (bytes.len() / 300).min(1 << 16);
    reader.referents.reserve(referents);
    reader.glob.referents.reserve(referents);
    reader.glob.references.reserve((bytes.len() / 80).min(1 << 20));

    let (mut rest, mut number) = (bytes, 0);
    while !rest.is_empty() {
        number += 1;
        let (start, slot) = start_and_slot(rest);
        if let Some((recent_start, recent)) = reader.recent[slot]
            && recent_start == start
            && let Some(after) = rest.strip_prefix(recent)
        {
            rest = after;
            continue;
        }
        let whole_line;
        (whole_line, rest) =
            rest.split_at(memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1));
        let line = whole_line.strip_suffix(b"\n").unwrap_or(whole_line);
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let begins_module = line.starts_with(b"F") || line.starts_with(b"DIGEST");
        if begins_module && reader.glob.module.is_some() {
            globs.push(std::mem::replace(&mut reader, GlobParser::new()).finish());
        }
        if reader.line(line).is_none() {
            let first = Malformed { first_line: number, count: 0 };
            reader.glob.malformed.get_or_insert(first).count += 1;
        } else if line.starts_with(b"R") {
            reader.recent[slot] = Some((start, whole_line));
        }
    }
    globs.push(reader.finish());
    globs
}

/// Its methods give `None` for a malformed line.
struct GlobParser<'a> {
    glob: Glob,
    /// The referents, by the text after a reference's span, so that a repeated one is not split
    /// again.
    referents: FxHashMap<&'a [u8], ReferentId>,
    libraries: FxHashMap<&'a str, LibraryId>,
    /// Four lines in ten repeat a recent one. These are the last references seen, each with its
    /// start and its line end, so that a repeat is passed over without a search for that.
    recent: Vec<Option<(u64, &'a [u8])>>,
}

/// A line's first eight bytes as a number, and the one of 256 slots that they put it in.
fn start_and_slot(line: &[u8]) -> (u64, usize) {
    let start = line.first_chunk().map_or(0, |&start| u64::from_le_bytes(start));
    (start, (start.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize)
}

impl<'a> GlobParser<'a> {
    fn new() -> Self {
        Self {
            glob: Glob::default(),
            referents: FxHashMap::default(),
            libraries: FxHashMap::default(),
            recent: vec![None; 256],
        }
    }

    fn line(&mut self, line: &'a [u8]) -> Option<()> {
        match line {
            [] => {}
            [b'R', rest @ ..] => self.reference(rest)?,
            [b'F', name @ ..] => {
                self.glob.module = Some(str::from_utf8(name.trim_ascii_end()).ok()?.to_owned())
            }
            _ if line.trim_ascii().is_empty() => {}
            _ => match str::from_utf8(line.trim_ascii_end()).ok().and_then(field)? {
                ("DIGEST", "NO") => {}
                ("DIGEST", digest) => self.glob.digest = Some(digest.to_ascii_lowercase()),
                (kind, rest) => self.definition(kind, rest)?,
            },
        }
        Some(())
    }

    fn definition(&mut self, kind: &str, rest: &str) -> Option<()> {
        let (span, names) = span(rest.as_bytes())?;
        let (path, name) = field(&rest[rest.len() - names.len()..])?;
        let name = self.full_name(path, name);
        self.glob.definitions.push(Definition { span, kind: definition_kind(kind), name });
        Some(())
    }

    fn reference(&mut self, rest: &'a [u8]) -> Option<()> {
        let (span, names) = span(rest)?;
        let referent = match self.referents.get(names) {
            Some(&known) => known,
            None => {
                let new = self.referent(str::from_utf8(names.trim_ascii_end()).ok()?)?;
                self.referents.insert(names, new);
                new
            }
        };
        self.glob.references.push(Reference { span, referent });
        Some(())
    }

    /// Reads `module path name kind`.
    fn referent(&mut self, names: &'a str) -> Option<ReferentId> {
        let (module, rest) = field(names)?;
        let (path, rest) = field(rest)?;
        let space = rest.bytes().rposition(|byte| byte == b' ')?;
        let (name, kind) = (rest[..space].trim_ascii_end(), &rest[space + 1..]);
        let is_bound = name.bytes().any(|byte| byte == b':');
        let sort = match kind {
            _ if path == EMPTY && name == EMPTY => Sort::Library,
            _ if name.starts_with(':') => Sort::Notation,
            "var" if is_bound => Sort::Binder,
            _ if is_bound => Sort::Recursive,
            "mod" | "modtype" => Sort::Module,
            "sec" => Sort::Section,
            _ if kind.starts_with("var") && kind != "variant" => Sort::Variable,
            _ => Sort::Term,
        };
        let add_library = || push_with_id(&mut self.glob.libraries, module.to_owned());
        let library = *self.libraries.entry(module).or_insert_with(add_library);
        let name = self.full_name(path, name);
        let referent = Referent { sort, kind: definition_kind(kind), library, name };
        Some(push_with_id(&mut self.glob.referents, referent))
    }

    /// Stores `path.name` among the glob's names.
    fn full_name(&mut self, path: &str, name: &str) -> Span {
        let names = &mut self.glob.names;
        let start = names.len();
        for part in [path, name].into_iter().filter(|&part| part != EMPTY) {
            if names.len() > start {
                names.push('.');
            }
            names.push_str(part);
        }
        Span::new(start, names.len())
    }

    fn finish(mut self) -> Glob {
        sort_nearly_sorted(&mut self.glob.references);
        self.glob.references.dedup();
        self.glob.references.shrink_to_fit();
        self.glob.referents.shrink_to_fit();
        self.glob.definitions.shrink_to_fit();
        self.glob.names.shrink_to_fit();
        self.glob.definitions.sort_by_key(|definition| definition.span.start);
        self.glob
    }
}

/// Lines stray only within a sentence, so the list falls into short runs that can be sorted alone.
fn sort_nearly_sorted(references: &mut [Reference]) {
    let mut greatest = 0;
    let greatest_so_far = references.iter().map(|reference| {
        greatest = reference.span.start.max(greatest);
        greatest
    });
    let greatest_so_far: Vec<Offset> = greatest_so_far.collect();
    // A run starts where all that comes before is less than all that comes after.
    let mut end = references.len();
    let mut least_after = Offset::MAX;
    for start in (0..end).rev() {
        least_after = least_after.min(references[start].span.start);
        if start == 0 || greatest_so_far[start - 1] < least_after {
            references[start..end].sort_unstable();
            end = start;
        }
    }
}

/// Splits at the first run of ASCII spaces.
fn field(text: &str) -> Option<(&str, &str)> {
    let space = text.bytes().position(|byte| byte == b' ')?;
    Some((&text[..space], text[space..].trim_ascii_start()))
}

/// Reads `start:end ` with its inclusive end.
#[inline(always)]
fn span(text: &[u8]) -> Option<(Span, &[u8])> {
    let (start, rest) = number(text)?;
    let (last, rest) = number(rest.strip_prefix(b":")?)?;
    let rest = rest.strip_prefix(b" ")?.trim_ascii_start();
    Some((Span { start, end: last.saturating_add(1) }, rest))
}

/// A number that is negative or too large is read as one beyond any source.
#[inline(always)]
fn number(text: &[u8]) -> Option<(u32, &[u8])> {
    // Nearly every number is short, and a loop of fixed length reads it several times as fast.
    if let Some(digits) = text.first_chunk::<9>() {
        let mut value = 0;
        for (length, byte) in digits.iter().enumerate() {
            match byte.wrapping_sub(b'0') {
                digit @ 0..10 => value = value * 10 + u32::from(digit),
                _ if length > 0 => return Some((value, &text[length..])),
                _ => break,
            }
        }
    }
    let length = text.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'-').count();
    let value = str::from_utf8(&text[..length]).ok()?.parse().unwrap_or(u32::MAX);
    (length > 0).then(|| (value, &text[length..]))
}

fn definition_kind(word: &str) -> Kind {
    match word {
        "binder" => Kind::Binder,
        "prf" | "thm" => Kind::Lemma,
        "ax" | "symb" | "defax" | "prfax" => Kind::Axiom,
        "var" => Kind::Variable,
        "ind" | "coind" | "variant" => Kind::Inductive,
        "constr" => Kind::Constructor,
        "rec" | "corec" => Kind::Record,
        "class" => Kind::Class,
        "proj" | "meth" => Kind::Field,
        "inst" => Kind::Instance,
        "abbrev" | "syndef" => Kind::Abbreviation,
        "not" => Kind::Notation,
        "mod" => Kind::Module,
        "modtype" => Kind::ModuleType,
        "sec" => Kind::Section,
        _ => Kind::Definition,
    }
}
