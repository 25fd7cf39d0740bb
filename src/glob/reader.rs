//! Reads the lines of a `.glob` file. Large libraries have millions, so this is a hot path.
//!
//! ```text
//! DIGEST 0123…               the MD5 of the source
//! FLib.Basics                the module
//! def 11:16 <> double        a definition: kind, span, path, name
//! R31:33 Lib.Nat <> add def  a reference: span, module, path, name, kind
//! ```

use std::collections::hash_map::Entry;

use super::{Definition, Glob, LibraryId, Malformed, Reference, Referent, ReferentId, Sort};
use crate::base::block::length_before_far;
use crate::base::digest_map::DigestMap;
use crate::base::id::push_with_id;
use crate::base::kind::Kind;
use crate::base::span::Span;

/// What a line has for a path or a name that is empty.
const EMPTY: &[u8] = b"<>";

/// Reads every module of a file that comes in pieces, so that the processor's cache can hold each.
pub struct GlobReader {
    /// The modules before the one at hand.
    globs: Vec<Glob>,
    parser: GlobParser,
    lines_read: usize,
}

/// Reads one module. Its methods give `None` for a malformed line.
#[derive(Default)]
struct GlobParser {
    glob: Glob,
    /// The referents, by the text after a reference's span, so that a repeated one is not split
    /// again.
    referents: DigestMap<ReferentId>,
    names: Names,
}

/// The names that the lines give.
#[derive(Default)]
struct Names {
    /// The full names in a row. Each is valid UTF-8.
    text: Vec<u8>,
    libraries: DigestMap<LibraryId>,
}

/// The last references seen, each with its start and its line end. Four lines in ten repeat a recent
/// one, and are passed over without a search for their end.
type Recent<'p> = [(u64, &'p [u8]); 256];
const NOTHING_RECENT: Recent = [(0, b"\n"); 256];

impl GlobReader {
    /// A reader for a file of about so many bytes.
    pub fn new(bytes: usize) -> Self {
        let mut parser = GlobParser::default();
        // Guesses from real files, which spare most of the growing.
        let referents = (bytes / 300).min(1 << 16);
        parser.referents.reserve(referents);
        parser.glob.referents.reserve(referents);
        parser.glob.definitions.reserve(referents);
        parser.names.text.reserve(20 * referents);
        parser.glob.references.reserve((bytes / 80).min(1 << 20));
        GlobReader { globs: Vec::new(), parser, lines_read: 0 }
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
                self.globs.push(std::mem::take(&mut self.parser).finish());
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

impl GlobParser {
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
        let referent = match self.referents.entry(names) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => *new.insert(self.names.add_referent(&mut self.glob, names)?),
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
            _ => match field(valid(line.trim_ascii_end())?)? {
                (b"DIGEST", b"NO") => {}
                (b"DIGEST", digest) => {
                    self.glob.digest = Some(String::from_utf8(digest.to_ascii_lowercase()).ok()?)
                }
                (kind, rest) => self.definition(kind, rest)?,
            },
        }
        Some(())
    }

    fn definition(&mut self, kind: &[u8], rest: &[u8]) -> Option<()> {
        let (span, names) = span(rest)?;
        let (path, name) = field(names.trim_ascii_start())?;
        let name = self.names.add(path, name);
        self.glob.definitions.push(Definition { span, kind: definition_kind(kind), name });
        Some(())
    }

    fn finish(mut self) -> Glob {
        sort_nearly_sorted(&mut self.glob.references);
        self.glob.references.dedup();
        self.glob.references.shrink_to_fit();
        self.glob.referents.shrink_to_fit();
        self.glob.definitions.shrink_to_fit();
        self.glob.definitions.sort_by_key(|definition| definition.span.start);
        self.names.text.shrink_to_fit();
        Glob { names: String::from_utf8(self.names.text).unwrap_or_default(), ..self.glob }
    }
}

impl Names {
    /// Reads `module path name kind` into a new referent of `glob`.
    fn add_referent(&mut self, glob: &mut Glob, text: &[u8]) -> Option<ReferentId> {
        let names = valid(text.trim_ascii())?;
        let (module, rest) = names.split_at(memchr::memchr(b' ', names)?);
        let (path, rest) = field(rest.trim_ascii_start())?;
        let space = rest.iter().rposition(|&byte| byte == b' ')?;
        let (name, kind) = (rest[..space].trim_ascii_end(), &rest[space + 1..]);
        let is_bound = name.contains(&b':');
        let sort = match kind {
            _ if path == EMPTY && name == EMPTY => Sort::Library,
            _ if name.starts_with(b":") => Sort::Notation,
            b"var" if is_bound => Sort::Binder,
            _ if is_bound => Sort::Recursive,
            b"mod" | b"modtype" => Sort::Module,
            b"sec" => Sort::Section,
            _ if kind.starts_with(b"var") && kind != b"variant" => Sort::Variable,
            _ => Sort::Term,
        };
        let add_library =
            || push_with_id(&mut glob.libraries, String::from_utf8_lossy(module).into());
        let library = *self.libraries.entry(module).or_insert_with(add_library);
        let name = self.add(path, name);
        let referent = Referent { sort, kind: definition_kind(kind), library, name };
        Some(push_with_id(&mut glob.referents, referent))
    }

    /// Stores `path.name`.
    fn add(&mut self, path: &[u8], name: &[u8]) -> Span {
        let start = self.text.len();
        for part in [path, name].into_iter().filter(|&part| part != EMPTY) {
            if self.text.len() > start {
                self.text.push(b'.');
            }
            self.text.extend_from_slice(part);
        }
        Span::new(start, self.text.len())
    }
}

/// Some bytes, if they are UTF-8. Nearly all are ASCII, which is quicker to ask.
#[inline]
fn valid(text: &[u8]) -> Option<&[u8]> {
    (text.is_ascii() || str::from_utf8(text).is_ok()).then_some(text)
}

/// Lines stray only within a sentence, so each is moved back to its place. If that takes many moves,
/// an ordinary sort does the rest.
fn sort_nearly_sorted(references: &mut [Reference]) {
    let mut moves_left = 8 * references.len();
    for next in 1..references.len() {
        let (reference, mut place) = (references[next], next);
        while place > 0 && references[place - 1] > reference {
            references[place] = references[place - 1];
            place -= 1;
        }
        references[place] = reference;
        match moves_left.checked_sub(next - place) {
            Some(left) => moves_left = left,
            None => return references.sort_unstable(),
        }
    }
}

/// Splits off a text's first line, and drops the `\n` after it.
#[inline(always)]
fn first_line(text: &[u8]) -> (&[u8], &[u8]) {
    let (line, rest) = text.split_at(length_before_far(text, |it| it.is(b'\n')));
    (line, rest.get(1..).unwrap_or_default())
}

/// Splits at the first run of ASCII spaces.
fn field(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let space = text.iter().position(|&byte| byte == b' ')?;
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

fn definition_kind(word: &[u8]) -> Kind {
    match word {
        b"binder" => Kind::Binder,
        b"prf" | b"thm" => Kind::Lemma,
        b"ax" | b"symb" | b"defax" | b"prfax" => Kind::Axiom,
        b"var" => Kind::Variable,
        b"ind" | b"coind" | b"variant" => Kind::Inductive,
        b"constr" => Kind::Constructor,
        b"rec" | b"corec" => Kind::Record,
        b"class" => Kind::Class,
        b"proj" | b"meth" => Kind::Field,
        b"inst" => Kind::Instance,
        b"abbrev" | b"syndef" => Kind::Abbreviation,
        b"not" => Kind::Notation,
        b"mod" => Kind::Module,
        b"modtype" => Kind::ModuleType,
        b"sec" => Kind::Section,
        _ => Kind::Definition,
    }
}
