//! The places in a module's text where something other than code begins or ends.

use crate::module::Module;
use crate::source::{Details, Proof};
use crate::span::{Span, covering};

/// About how many bytes of source make a block. A browser lays out only the blocks in sight.
const BLOCK_SIZE: u32 = 3000;

/// In the order that they take effect at one position.
#[derive(Clone, Copy)]
pub enum Event<'m> {
    EndSummary,
    EndProof,
    EndDetails,
    MayEndBlock,
    Details(&'m Details),
    /// With whether its opening sentence is shown.
    Proof(&'m Proof, bool),
    Omit(Span),
    Comment(usize),
}

impl Event<'_> {
    fn order(self) -> u8 {
        match self {
            Self::EndSummary => 0,
            Self::EndProof => 1,
            Self::EndDetails => 2,
            Self::MayEndBlock => 3,
            Self::Details(_) => 4,
            Self::Proof(..) => 5,
            Self::Omit(_) => 6,
            Self::Comment(_) => 7,
        }
    }
}

/// Each with its position, in order.
pub fn events(module: &Module) -> Vec<(u32, Event<'_>)> {
    let source = &module.source;
    let mut events = Vec::new();
    // A fold keeps to the part of it that is shown.
    let shown = |span: Span| {
        let start = covering(&source.omitted, span.start).map_or(span.start, |omitted| omitted.end);
        let end = covering(&source.omitted, span.end - 1).map_or(span.end, |omitted| omitted.start);
        (start < end)
            .then(|| Span { start, end }.trim(&module.text))
            .filter(|shown| !shown.is_empty())
    };
    for proof in source.proofs.iter().filter(|proof| proof.folds) {
        let Some(span) = shown(proof.span).filter(|span| span.end > proof.opener.end) else {
            continue;
        };
        let has_opener = !proof.opener.is_empty()
            && span.covers(proof.opener)
            && !source.is_omitted(proof.opener.end - 1);
        events.push((span.start, Event::Proof(proof, has_opener)));
        events.extend(has_opener.then_some((proof.opener.end, Event::EndSummary)));
        events.push((span.end, Event::EndProof));
    }
    for details in &source.details {
        let Some(span) = shown(details.span) else { continue };
        events.extend([(span.start, Event::Details(details)), (span.end, Event::EndDetails)]);
    }
    events.extend(source.omitted.iter().map(|&span| (span.start, Event::Omit(span))));
    events.extend(
        source
            .comments
            .iter()
            .enumerate()
            .map(|(index, comment)| (comment.span.start, Event::Comment(index))),
    );
    let mut block_start = 0;
    for sentence in source.sentences.iter().filter(|sentence| !sentence.in_proof) {
        if sentence.span.start - block_start > BLOCK_SIZE {
            events.push((sentence.span.start, Event::MayEndBlock));
            block_start = sentence.span.start;
        }
    }
    events.sort_by_key(|&(at, event)| (at, event.order()));
    events
}
