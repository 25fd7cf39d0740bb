//! Reads the lines of a `.glob` file. Large libraries have millions, so this is a hot path.
//!
//! ```text
//! DIGEST 0123…               the MD5 of the source
//! FLib.Basics                the module
//! def 11:16 <> double        a definition: kind, span, path, name
//! R31:33 Lib.Nat <> add def  a reference: span, module, path, name, kind
//! ```

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::{Definition, Glob, LibraryId, Malformed, Reference, Referent, ReferentId, Sort};
use crate::base::id::push_with_id;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};

/// What a line has for a path or a name that is empty.
const EMPTY: &str = "<>";

/// Reads every module of a file that comes in pieces, so that the processor's cache can hold each.
pub struct GlobReader<'a> {
    /// Holds the keys of the parser's maps, since those outlive their pieces.
    keys: &'a Bump,
    /// The modules before the one at hand.
    globs: Vec<Glob>,
    parser: GlobParser<'a>,
    lines_read: usize,
}

/// Reads one module. Its methods give `None` for a malformed line.
struct GlobParser<'a> {
    keys: &'a Bump,
    glob: Glob,
    /// The referents, by the text after a reference's span, so that a repeated one is not split
    /// again.
    referents: FxHashMap<&'a [u8], ReferentId>,
    libraries: FxHashMap<&'a str, LibraryId>,
}

/// The last references seen, each with its start and its line end. Four lines in ten repeat a recent
/// one, and are passed over without a search for their end.
type Recent<'p> = [(u64, &'p [u8]); 256];
const NOTHING_RECENT: Recent = [(0, b"\n"); 256];

impl<'a> GlobReader<'a> {
    /// A reader for a file of about so many bytes.
    pub fn new(keys: &'a Bump, bytes: usize) -> Self {
        let mut parser = GlobParser::new(keys);
        // Guesses from real files, which spare most of the growing.
        let referents = (bytes / 300).min(1 << 16);
        parser.referents.reserve(referents);
        parser.glob.referents.reserve(referents);
        parser.glob.definitions.reserve(referents);
        parser.glob.names.reserve(20 * referents);
        parser.glob.references.reserve((bytes / 80).min(1 << 20));
        GlobReader { keys, globs: Vec::new(), parser, lines_read: 0 }
    }

    /// Reads the next piece, which ends with a line or with the file.
    pub fn read(&mut self, piece: &[u8]) {
        let unmarked = piece.strip_prefix(b"\xef\xbb\xbf").filter(|_| self.lines_read == 0);
        let (mut rest, mut recent) = (unmarked.unwrap_or(piece), NOTHING_RECENT);
        while !rest.is_empty() {
            self.lines_read += 1;
            if let Some(after) = self.parser.reference_line(rest, &mut recent) {
                rest = after;
                continue;
            }
            let line;
            (line, rest) = first_line(rest);
            let begins_module = line.starts_with(b"F") || line.starts_with(b"DIGEST");
            if begins_module && self.parser.glob.module.is_some() {
                let ended = std::mem::replace(&mut self.parser, GlobParser::new(self.keys));
                self.globs.push(ended.finish());
                recent = NOTHING_RECENT;
            }
            if self.parser.other_line(line).is_none() {
                let first = Malformed { first_line: self.lines_read, count: 0 };
                self.parser.glob.malformed.get_or_insert(first).count += 1;
            }
        }
    }

    /// The file's modules. Most files hold one; none gives an empty one.
    pub fn finish(mut self) -> Vec<Glob> {
        self.globs.push(self.parser.finish());
        self.globs
    }
}

/// A line's first eight bytes as a number, and the one of 256 slots that they put it in.
fn start_and_slot(line: &[u8]) -> (u64, usize) {
    let start = line.first_chunk().map_or(0, |&start| u64::from_le_bytes(start));
    (start, (start.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize)
}

impl<'a> GlobParser<'a> {
    fn new(keys: &'a Bump) -> Self {
        let (glob, referents, libraries) = Default::default();
        Self { keys, glob, referents, libraries }
    }

    /// Reads the first line of a text if that is a reference, and gives what follows it.
    #[inline(always)]
    fn reference_line<'p>(&mut self, text: &'p [u8], recent: &mut Recent<'p>) -> Option<&'p [u8]> {
        let fields = text.strip_prefix(b"R")?;
        let (start, slot) = start_and_slot(text);
        if recent[slot].0 == start
            && let Some(after) = text.strip_prefix(recent[slot].1)
        {
            return Some(after);
        }
        let (span, rest) = span(fields)?;
        let (names, after) = first_line(rest);
        let referent = match self.referents.get(names) {
            Some(&known) => known,
            None => self.new_referent(self.keys.alloc_slice_copy(names))?,
        };
        self.glob.references.push(Reference { span, referent });
        recent[slot] = (start, &text[..text.len() - after.len()]);
        Some(after)
    }

    fn other_line(&mut self, line: &[u8]) -> Option<()> {
        match line {
            [b'R', ..] => return None,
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
        let (path, name) = field(rest[rest.len() - names.len()..].trim_ascii_start())?;
        let name = self.full_name(path, name);
        self.glob.definitions.push(Definition { span, kind: definition_kind(kind), name });
        Some(())
    }

    /// Reads `module path name kind`.
    fn new_referent(&mut self, text: &'a [u8]) -> Option<ReferentId> {
        let names = str::from_utf8(text.trim_ascii()).ok()?;
        let (module, rest) = names.split_at(memchr::memchr(b' ', names.as_bytes())?);
        let (path, rest) = field(rest.trim_ascii_start())?;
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
        let id = push_with_id(&mut self.glob.referents, referent);
        self.referents.insert(text, id);
        Some(id)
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

/// Splits off a text's first line, and drops the `\n` after it.
#[inline(always)]
fn first_line(text: &[u8]) -> (&[u8], &[u8]) {
    memchr::memchr(b'\n', text).map_or((text, &[]), |end| (&text[..end], &text[end + 1..]))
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
    Some((Span { start, end: last.saturating_add(1) }, rest.strip_prefix(b" ")?))
}

/// A number that is negative or too large is read as one beyond any source.
#[inline(always)]
fn number(text: &[u8]) -> Option<(u32, &[u8])> {
    if let Some(found) = short_number(text) {
        return Some(found);
    }
    let length = text.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'-').count();
    let value = str::from_utf8(&text[..length]).ok()?.parse().unwrap_or(u32::MAX);
    (length > 0).then(|| (value, &text[length..]))
}

/// Reads a number of up to seven digits, as nearly every one is, with no loop: the digits are the bytes
/// of one word, and are summed up in pairs, fours and eights.
#[inline(always)]
fn short_number(text: &[u8]) -> Option<(u32, &[u8])> {
    const EACH: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH * u64::from(b'0'));
    let above_nine = (digits | digits.wrapping_add(EACH * 6)) & (EACH * 0xf0);
    let length = Some(above_nine.trailing_zeros() as usize / 8).filter(|it| (1..8).contains(it))?;
    let ones = digits << (64 - 8 * length);
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours as u32) * 10_000 + (fours >> 32) as u32, &text[length..]))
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
