//! Pieces of a module's code, as a reader is shown them away from their page.

use std::borrow::Cow;

use crate::analysis::Line;
use crate::base::span::{Offset, Span, covering};
use crate::module::Module;
use crate::syntax::lexer::on_one_line;

/// A stretch of a module's text. Its comments and its hidden parts are not part of it.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    pub module: &'a Module,
    pub span: Span,
}

/// One sentence that a statement takes from its sections, cut down to what it takes.
pub struct ContextLine<'a>(pub Vec<Fragment<'a>>);

/// A part of a sentence that is put together from pieces.
pub enum Fragment<'a> {
    Code(Code<'a>),
    /// A blank or a dot that joins the pieces.
    Joint(&'static str),
}

impl<'a> Code<'a> {
    /// Its start, with no more than so many bytes.
    pub fn at_most(self, bytes: Offset) -> Code<'a> {
        let end = self.span.end.min(self.span.start.saturating_add(bytes));
        let end = self.module.text.floor_char_boundary(end as usize) as Offset;
        Code { span: Span { end, ..self.span }, ..self }
    }

    /// The spans between its comments and its hidden parts, in order.
    pub fn stretches(self) -> impl Iterator<Item = Span> {
        let (source, Span { start: mut at, end }) = (&self.module.source, self.span);
        let first = source.comments.partition_point(|comment| comment.span.start < at);
        let comments = source.comments[first..].iter().map(|comment| comment.span);
        let gaps = comments.take_while(move |gap| gap.start < end).chain([Span::empty_at(end)]);
        gaps.filter_map(move |gap| {
            let stretch = (at < gap.start && !source.is_omitted(at))
                .then_some(Span { start: at, end: gap.start });
            at = at.max(covering(&source.omitted, gap.start).unwrap_or(gap).end);
            stretch
        })
    }

    /// The spans between its comments, in order, whether they are hidden or not.
    pub fn between_comments(self) -> Vec<Span> {
        let (comments, mut at) = (&self.module.source.comments, self.span.start);
        let first = comments.partition_point(|comment| comment.span.start < at);
        let within =
            comments[first..].iter().map(|it| it.span).take_while(|it| self.span.covers(*it));
        let gaps = within.chain([Span::empty_at(self.span.end)]);
        gaps.map(|gap| Span { start: std::mem::replace(&mut at, gap.end), end: gap.start })
            .collect()
    }

    /// Its text as it is laid out, with a line break for each gap.
    pub fn text(self) -> Cow<'a, str> {
        let mut texts = self.stretches().map(|stretch| stretch.of(&self.module.text));
        let first = Cow::from(texts.next().unwrap_or(""));
        texts.fold(first, |text, more| text + "\n" + more)
    }

    /// Its text with single blanks, so that another layout gives the same.
    pub fn on_one_line(self) -> String {
        tidy(&self.text())
    }
}

fn tidy(text: &str) -> String {
    let line = on_one_line(text);
    line.strip_suffix(" .").map(|sentence| format!("{sentence}.")).unwrap_or(line)
}

impl<'a> ContextLine<'a> {
    pub fn new(module: &'a Module, line: &Line) -> Self {
        let code = |span| Fragment::Code(Code { module, span });
        let (command, groups) = match line {
            Line::Whole(span) => return ContextLine(vec![code(*span)]),
            Line::Bindings { command, groups } => (command, groups),
        };
        let mut fragments = Vec::with_capacity(2 * groups.iter().flatten().count() + 2);
        fragments.push(code(*command));
        for group in groups {
            for (index, &part) in group.iter().enumerate() {
                // The first and the last part are what stands around the names.
                let needs_blank = index == 0 || (index > 1 && index + 1 < group.len());
                fragments.extend(needs_blank.then_some(Fragment::Joint(" ")));
                fragments.push(code(part));
            }
        }
        fragments.push(Fragment::Joint("."));
        ContextLine(fragments)
    }

    /// The spans of its pieces of code.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.0.iter().filter_map(|fragment| match fragment {
            Fragment::Code(code) => Some(code.span),
            Fragment::Joint(_) => None,
        })
    }

    /// Its text with single blanks.
    pub fn on_one_line(&self) -> String {
        let text_of = |fragment: &Fragment<'a>| match *fragment {
            Fragment::Code(code) => code.text(),
            Fragment::Joint(joint) => joint.into(),
        };
        tidy(&String::from_iter(self.0.iter().map(text_of)))
    }
}
