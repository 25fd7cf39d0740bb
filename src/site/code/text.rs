//! Copies spans of a source in order, escaped, and with its `printing` rules applied.

use super::printing::Replacement;
use crate::base::block::length_before;
use crate::base::span::{Offset, Span, advance};
use crate::site::html::escape::{push_entity, push_text};

/// Copies spans of one source into HTML.
pub struct Text<'a> {
    source: &'a str,
    /// The replacements that have not been passed yet.
    replacements: &'a [Replacement],
    /// The place up to which the source can be copied as it is.
    plain_until: Offset,
}

impl<'a> Text<'a> {
    /// Starts at the beginning of a source.
    pub fn new(source: &'a str, replacements: &'a [Replacement]) -> Self {
        Text { source, replacements, plain_until: 0 }
    }

    /// Appends a span, which must not lie before the last.
    #[inline(always)]
    pub fn push(&mut self, out: &mut String, span: Span) {
        if span.end <= self.plain_until {
            span.push_to(out, self.source);
        } else if self.replacements.is_empty() {
            self.push_escaping(out, span);
        } else {
            self.push_replacing(out, span);
        }
    }

    /// Goes from one sign that needs escaping to the next, and remembers the first after `span`.
    fn push_escaping(&mut self, out: &mut String, mut span: Span) {
        loop {
            let rest = &self.source.as_bytes()[span.start as usize..];
            let plain =
                length_before(rest, |it| it.is(b'<') | it.is(b'>') | it.is(b'&') | it.is(0));
            self.plain_until = span.start + plain as Offset;
            if span.end <= self.plain_until {
                return span.push_to(out, self.source);
            }
            Span { end: self.plain_until, ..span }.push_to(out, self.source);
            push_entity(out, rest[plain]);
            span.start = self.plain_until + 1;
        }
    }

    fn push_replacing(&mut self, out: &mut String, mut span: Span) {
        while let next = advance(&mut self.replacements, span.start, |replacement| replacement.span)
            && next.start < span.end
        {
            if span.covers(next) {
                push_text(out, Span { end: next.start, ..span }.of(self.source));
                out.push_str(&self.replacements[0].html);
                span.start = next.end;
            }
            self.replacements = &self.replacements[1..];
        }
        push_text(out, span.of(self.source));
    }
}
