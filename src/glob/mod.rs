//! Reads `.glob` files: the definitions and references that the compiler records, as spans.

mod reader;

pub use reader::GlobReader;

use crate::base::id::id_type;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};

id_type!(ReferentId);
id_type!(LibraryId);

/// One module's cross-references.
#[derive(Clone, Debug, Default)]
pub struct Glob {
    /// The MD5 of the source that was compiled, in hex.
    pub digest: Option<String>,
    /// The name on the `F` line.
    pub module: Option<String>,
    /// The names that the module defines, in the order of their spans.
    pub definitions: Vec<Definition>,
    /// The uses of names, in the order of their spans and without repeats.
    pub references: Vec<Reference>,
    /// What the references name, each once.
    pub referents: Vec<Referent>,
    /// The modules that the referents lie in, each once.
    pub libraries: Vec<String>,
    pub malformed: Option<Malformed>,
    /// Holds the names of the definitions and the referents.
    names: String,
}

/// The lines that could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed {
    pub first_line: usize,
    pub count: usize,
}

/// A line that says where a name is defined.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub span: Span,
    pub kind: Kind,
    name: Span,
}

/// A line that says that a span uses a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub span: Span,
    pub referent: ReferentId,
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

impl Sort {
    /// Whether its name has the form `x:N`.
    pub fn is_numbered(self) -> bool {
        matches!(self, Self::Binder | Self::Recursive)
    }
}

/// What references name. A thousand uses of `nat` share one.
#[derive(Clone, Copy, Debug)]
pub struct Referent {
    pub sort: Sort,
    /// Its kind as the reference gives it, which can be coarser than its definition's.
    pub kind: Kind,
    pub library: LibraryId,
    name: Span,
}

impl Glob {
    /// Reads every module of a file that is in memory.
    #[cfg(any(test, feature = "fuzzing"))]
    pub fn parse(bytes: &[u8]) -> Vec<Glob> {
        let mut reader = GlobReader::new(bytes.len());
        reader.read(bytes);
        reader.finish()
    }

    /// The full name: `path.name`.
    pub fn defined_name(&self, definition: &Definition) -> &str {
        definition.name.of(&self.names)
    }

    /// The module that it lies in: `Coq.Lists.List`.
    pub fn referent_module(&self, referent: &Referent) -> &str {
        &self.libraries[referent.library]
    }

    /// Its full name within that module; empty for the module itself.
    pub fn referent_name(&self, referent: &Referent) -> &str {
        referent.name.of(&self.names)
    }

    /// What the first reference with exactly this span names.
    pub fn referent_at(&self, span: Span) -> Option<&Referent> {
        let first = self.references.partition_point(|reference| reference.span < span);
        let reference = self.references.get(first).filter(|reference| reference.span == span)?;
        Some(&self.referents[reference.referent])
    }

    /// Moves the spans onto another text, in order, and drops those that it does not have.
    pub fn move_spans(&mut self, mut moved: impl FnMut(Span) -> Option<Span>) {
        let mut is_moved = |span: &mut Span| moved(*span).map(|now| *span = now).is_some();
        self.definitions.retain_mut(|definition| is_moved(&mut definition.span));
        self.references.retain_mut(|reference| is_moved(&mut reference.span));
        // Spans that differed only in their blanks are now alike.
        self.references.sort();
        self.digest = None;
    }

    /// Moves every span by a function that keeps their order.
    pub fn map_offsets(&mut self, map: impl Fn(Offset) -> Offset) {
        let definitions = self.definitions.iter_mut().map(|definition| &mut definition.span);
        for span in definitions.chain(self.references.iter_mut().map(|r| &mut r.span)) {
            *span = Span { start: map(span.start), end: map(span.end) };
        }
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
        assert_eq!(
            glob.references,
            [Reference { span: Span::new(7, 9), referent: ReferentId::FIRST }]
        );
        assert_eq!(glob.referent_module(&glob.referents[0]), "B");
        assert_eq!(glob.referent_name(&glob.referents[0]), ":::'a\u{2003}b'");
        assert_eq!(glob.malformed, None);
    }

    #[test]
    fn numbers_of_any_length() {
        for start in [0, 7, 42, 1_000_000, 9_876_543, 12_345_678, 4_000_000_000] {
            let globs = Glob::parse(format!("R{start}:{} B <> b def\n", start + 9).as_bytes());
            assert_eq!(globs[0].references[0].span, Span { start, end: start + 10 });
        }
    }

    #[test]
    fn references_come_in_order() {
        let text: String =
            [5, 1, 3, 9, 9, 7, 12, 20, 12].map(|at| format!("R{at}:{at} B <> b def\n")).concat();
        let starts: Vec<_> =
            Glob::parse(text.as_bytes())[0].references.iter().map(|r| r.span.start).collect();
        assert_eq!(starts, [1, 3, 5, 7, 9, 12, 20]);

        let text: String = (0..100).rev().map(|at| format!("R{at}:{at} B <> b def\n")).collect();
        let references = &Glob::parse(text.as_bytes())[0].references;
        assert!(references.iter().map(|it| it.span.start).eq(0..100));
    }

    #[test]
    fn each_f_line_starts_a_module_and_bad_lines_are_counted() {
        let globs = Glob::parse(b"FA\nR1 x\n\xff\nDIGEST 00\nFB\ndef 1:2 <> d\n");
        let summary: Vec<_> =
            globs.iter().map(|g| (g.module.as_deref(), g.digest.as_deref(), g.malformed)).collect();
        let two_lines = Malformed { first_line: 2, count: 2 };
        assert_eq!(summary, [(Some("A"), None, Some(two_lines)), (Some("B"), Some("00"), None)]);
    }
}
