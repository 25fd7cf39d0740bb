//! What search reads of a declaration: its statement, its documentation, and the notations to parse it by.

mod grammar;

pub use grammar::{Rule, rules_of};

use super::Glossary;
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::{Offset, Span};
use crate::markup::{Node, Tag, plain_text};
use crate::module::Module;
use crate::xref::{Library, SymbolId};

/// Only these many bytes are searched. What a lemma says is worth more room than a body.
const LONGEST_CLAIM: Offset = 1500;
const LONGEST_DEFINITION: Offset = 240;
const LONGEST_PASSAGE: usize = 600;

/// Appends what follows the name, on one line and without comments: `s : size (rev s) = size s`.
pub fn push_statement(out: &mut String, library: &Library, id: SymbolId) {
    let (module, kind) = (library.module(id.module), library.symbol(id).kind);
    let has_statement = kind.is_term() || kind == Kind::Abbreviation;
    let Some(declaration) = library.declaration(id).filter(|_| has_statement) else { return };
    let is_body = matches!(
        kind,
        Kind::Definition | Kind::Abbreviation | Kind::Inductive | Kind::Record | Kind::Class
    );
    let start = declaration.span.end;
    let end = declaration
        .statement
        .end
        .clamp(start, start + if is_body { LONGEST_DEFINITION } else { LONGEST_CLAIM });
    let line_start = out.len();
    for code in code_within(module, start, module.text.floor_char_boundary(end as usize) as Offset)
    {
        push_squeezed(out, code.of(&module.text));
    }
    let line = out[line_start..].trim_ascii_end();
    out.truncate(line_start + line.strip_suffix('.').unwrap_or(line).len());
}

/// The stretches between comments, up to the first that is hidden.
fn code_within(module: &Module, mut start: Offset, end: Offset) -> impl Iterator<Item = Span> {
    let comments = &module.source.comments;
    let ahead = &comments[comments.partition_point(|comment| comment.span.start < start)..];
    let gaps = ahead.iter().map(|comment| comment.span).take_while(move |gap| gap.start < end);
    let stretches = gaps.chain([Span::empty_at(end)]).map(move |gap| {
        let start = std::mem::replace(&mut start, gap.end).min(gap.start);
        Span { start, end: gap.start }
    });
    stretches.take_while(|code| !module.source.is_omitted(code.start))
}

/// Line by line, which is much quicker than word by word.
fn push_squeezed(out: &mut String, text: &str) {
    for line in text.lines().map(str::trim_ascii).filter(|line| !line.is_empty()) {
        out.extend([line, " "]);
    }
}

/// Its entry in the header and its own comment, as plain text.
pub fn passage_of(library: &Library, glossary: &Glossary, id: SymbolId) -> String {
    let mut passage = String::new();
    if let Some(gloss) = glossary.of(id.local) {
        push_squeezed(&mut passage, &gloss.term);
        push_squeezed(&mut passage, &gloss.meaning);
    }
    let comment = library.declaration(id).and_then(|declaration| declaration.doc);
    let blocks =
        comment.iter().flat_map(|&comment| &library.module(id.module).documents[comment].nodes);
    for block in blocks.filter(|block| !matches!(block, Node::Element(Tag::Title(_), _))) {
        push_squeezed(&mut passage, &plain_text(std::slice::from_ref(block)));
    }
    passage.truncate(passage.trim_end().floor_char_boundary(LONGEST_PASSAGE));
    passage
}

/// Whether it is deprecated, or nobody wrote its name, as with `Monoid_instance_0`.
pub fn is_of_little_interest(library: &Library, id: SymbolId) -> bool {
    let (module, symbol) = (library.module(id.module), library.symbol(id));
    let Some(declaration) = library.declaration(id) else { return !module.text.is_empty() };
    let sentence = module.source.sentences[declaration.sentence].span.of(&module.text);
    let attributes = sentence.strip_prefix("#[").and_then(|rest| rest.split(']').next());
    let is_written = || symbol.name.ends_with(short_name(symbol.span.of(&module.text)));
    attributes.is_some_and(|attributes| attributes.contains("deprecated"))
        || (symbol.kind.is_term() && !is_written())
}
