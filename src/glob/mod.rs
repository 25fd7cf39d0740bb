//! Reads `.glob` files: the definitions and references that the compiler records, as spans.

use rustc_hash::FxHashMap;

use crate::source::Kind;
use crate::span::Span;

/// One module's cross-references.
#[derive(Debug, Default)]
pub struct Glob {
    /// The MD5 of the source that was compiled, in hex.
    pub digest: Option<String>,
    /// The name on the `F` line.
    pub module: Option<String>,
    /// In the order of their spans.
    pub definitions: Vec<Definition>,
    /// In the order of their spans, without repeats.
    pub references: Vec<Reference>,
    /// What the references name, each once.
    pub referents: Vec<Referent>,
    /// The modules that the referents lie in, each once.
    pub libraries: Vec<String>,
    /// The first line that could not be read, and how many there are.
    pub malformed: Option<(usize, usize)>,
    /// Holds the names of the definitions and the referents.
    names: String,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub span: Span,
    pub kind: Kind,
    name: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub span: Span,
    pub referent: u32,
}

/// What sort of thing a reference expects. Finer kinds differ between definitions and uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Library,
    Module,
    Section,
    Notation,
    /// Bound within a sentence, and named `x:N`.
    Binder,
    /// Named `x:N` too, but the sentence declares it: a recursive call, an earlier field.
    Recursive,
    Variable,
    Term,
}

#[derive(Clone, Copy, Debug)]
pub struct Referent {
    pub sort: Sort,
    /// Among the `libraries`.
    pub library: u32,
    name: Span,
}

impl Glob {
    /// Reads every module of a file. Most files hold one; none gives an empty one.
    pub fn parse(bytes: &[u8]) -> Vec<Glob> {
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let mut globs = Vec::new();
        let mut reader = Reader::new();
        // A guess from real files, which spares most of the growing.
        reader.referents.reserve((bytes.len() / 300).min(1 << 16));
        let (mut start, mut number) = (0, 0);
        let mut line_ends = memchr::memchr_iter(b'\n', bytes);
        while start < bytes.len() {
            let end = line_ends.next().unwrap_or(bytes.len());
            let line = &bytes[start..end];
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            (start, number) = (end + 1, number + 1);
            let begins_module =
                matches!(line, [b'F', ..] | [b'D', b'I', b'G', b'E', b'S', b'T', ..]);
            if begins_module && reader.glob.module.is_some() {
                globs.push(std::mem::replace(&mut reader, Reader::new()).finish());
            }
            if reader.line(line).is_none() {
                reader.glob.malformed.get_or_insert((number, 0)).1 += 1;
            }
        }
        globs.push(reader.finish());
        globs
    }

    /// The full name: `path.name`.
    pub fn defined_name(&self, definition: &Definition) -> &str {
        definition.name.of(&self.names)
    }

    /// The module, and the full name within it, which is empty for the module itself.
    pub fn referent_name(&self, referent: &Referent) -> (&str, &str) {
        (&self.libraries[referent.library as usize], referent.name.of(&self.names))
    }

    /// Moves every span by a function that keeps their order.
    pub fn map_offsets(&mut self, map: impl Fn(u32) -> u32) {
        let definitions = self.definitions.iter_mut().map(|definition| &mut definition.span);
        for span in definitions.chain(self.references.iter_mut().map(|r| &mut r.span)) {
            *span = Span { start: map(span.start), end: map(span.end) };
        }
    }
}

struct Reader<'a> {
    glob: Glob,
    /// By the text after a reference's span, so that a repeated one is not split again.
    referents: FxHashMap<&'a [u8], u32>,
    libraries: FxHashMap<&'a str, u32>,
    /// Four lines in ten repeat a recent one. These are the last seen, by their starts.
    recent: Vec<&'a [u8]>,
}

/// Spreads lines over 256 slots by their first eight bytes.
fn recent_slot(line: &[u8]) -> usize {
    let start = line.first_chunk().map_or(0, |&start| u64::from_le_bytes(start));
    (start.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize
}

impl<'a> Reader<'a> {
    fn new() -> Self {
        Self {
            glob: Glob::default(),
            referents: FxHashMap::default(),
            libraries: FxHashMap::default(),
            recent: vec![b""; 256],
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
        let slot = recent_slot(rest);
        if self.recent[slot] == rest && !rest.is_empty() {
            return Some(());
        }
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
        self.recent[slot] = rest;
        Some(())
    }

    fn referent(&mut self, names: &'a str) -> Option<u32> {
        let (module, rest) = field(names)?;
        let (path, rest) = field(rest)?;
        let space = rest.bytes().rposition(|byte| byte == b' ')?;
        let (name, kind) = (rest[..space].trim_ascii_end(), &rest[space + 1..]);
        let is_bound = name.bytes().any(|byte| byte == b':');
        let sort = match kind {
            _ if path == "<>" && name == "<>" => Sort::Library,
            _ if name.starts_with(':') => Sort::Notation,
            "var" if is_bound => Sort::Binder,
            _ if is_bound => Sort::Recursive,
            "mod" | "modtype" => Sort::Module,
            "sec" => Sort::Section,
            _ if kind.starts_with("var") && kind != "variant" => Sort::Variable,
            _ => Sort::Term,
        };
        let library = *self.libraries.entry(module).or_insert_with(|| {
            self.glob.libraries.push(module.to_owned());
            self.glob.libraries.len() as u32 - 1
        });
        let name = self.full_name(path, name);
        self.glob.referents.push(Referent { sort, library, name });
        Some(self.glob.referents.len() as u32 - 1)
    }

    fn full_name(&mut self, path: &str, name: &str) -> Span {
        let names = &mut self.glob.names;
        let start = names.len();
        for part in [path, name].into_iter().filter(|&part| part != "<>") {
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
        self.glob.names.shrink_to_fit();
        self.glob.definitions.sort_by_key(|definition| definition.span.start);
        self.glob
    }
}

/// Lines stray only within a sentence, so the list falls into short runs that can be sorted alone.
fn sort_nearly_sorted(references: &mut [Reference]) {
    let mut end = references.len();
    let mut least_after = u32::MAX;
    let greatest_so_far = references.iter().scan(0, |greatest, reference| {
        *greatest = reference.span.start.max(*greatest);
        Some(*greatest)
    });
    let greatest_so_far: Vec<u32> = greatest_so_far.collect();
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
#[inline]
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
        "ax" | "symb" => Kind::Axiom,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_split_at_ascii_spaces_only() {
        let text = "DIGEST NO\r\nFA\nvar  3:4 S n\nR7:8 B <> :::'a\u{2003}b' not\nR7:8 B <> :::'a\u{2003}b' not\n";
        let [glob] = &Glob::parse(text.as_bytes())[..] else { panic!("one module") };
        assert_eq!(glob.defined_name(&glob.definitions[0]), "S.n");
        assert_eq!(glob.references, [Reference { span: Span::new(7, 9), referent: 0 }]);
        assert_eq!(glob.referent_name(&glob.referents[0]), ("B", ":::'a\u{2003}b'"));
        assert_eq!(glob.malformed, None);
    }

    #[test]
    fn references_come_in_order() {
        let text: String =
            [5, 1, 3, 9, 9, 7, 12, 20, 12].map(|at| format!("R{at}:{at} B <> b def\n")).concat();
        let starts: Vec<_> =
            Glob::parse(text.as_bytes())[0].references.iter().map(|r| r.span.start).collect();
        assert_eq!(starts, [1, 3, 5, 7, 9, 12, 20]);
    }

    #[test]
    fn each_f_line_starts_a_module_and_bad_lines_are_counted() {
        let globs = Glob::parse(b"FA\nR1 x\n\xff\nDIGEST 00\nFB\ndef 1:2 <> d\n");
        let summary: Vec<_> =
            globs.iter().map(|g| (g.module.as_deref(), g.digest.as_deref(), g.malformed)).collect();
        assert_eq!(summary, [(Some("A"), None, Some((2, 2))), (Some("B"), Some("00"), None)]);
    }
}
