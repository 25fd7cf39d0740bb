//! The places in a module's text where something other than code begins or ends.

use super::Inserts;
use crate::base::id::with_ids;
use crate::base::span::{Offset, Span, covering};
use crate::module::Module;
use crate::syntax::{Command, CommentId, Proof, Purpose, Region, Sentence, Source};
use crate::xref::Fold;

/// About how many bytes of source make a block. A browser lays out only the blocks in sight.
const BLOCK_SIZE: u32 = 3000;

/// Something that begins or ends at a place in the text. At one place, they take effect in this
/// order.
#[derive(Clone, Copy)]
pub enum Event<'m> {
    EndMark,
    EndSummary,
    Answer(&'m str),
    Lent(&'m Fold),
    EndProof,
    EndDetails,
    MayEndBlock,
    Details(&'m Region),
    Proof { proof: &'m Proof, shows_opener: bool },
    Omit(Span),
    Comment(CommentId),
    Mark(Mark),
}

/// What a sentence is wrapped in.
#[derive(Clone, Copy)]
pub enum Mark {
    /// A step of a proof, with its number from 1.
    Step(usize),
    Class(&'static str),
}

impl Event<'_> {
    fn order(self) -> u8 {
        match self {
            Self::EndMark => 0,
            Self::EndSummary => 1,
            Self::Answer(_) | Self::Lent(_) => 2,
            Self::EndProof => 3,
            Self::EndDetails => 4,
            Self::MayEndBlock => 5,
            Self::Details(_) => 6,
            Self::Proof { .. } => 7,
            Self::Omit(_) => 8,
            Self::Comment(_) => 9,
            Self::Mark(_) => 10,
        }
    }
}

/// Each with its position, in order.
pub fn events<'m>(
    module: &'m Module,
    Inserts { replayed, folds, .. }: Inserts<'m>,
) -> Vec<(Offset, Event<'m>)> {
    let source = &module.source;
    let mut events = Vec::new();
    for proof in source.proofs.iter().filter(|proof| proof.folds) {
        let span = shown_part(module, proof.span);
        let Some(span) = span.filter(|span| span.end > proof.opener.end) else { continue };
        let shows_opener = !proof.opener.is_empty()
            && span.covers(proof.opener)
            && !source.is_omitted(proof.opener.end - 1);
        events.push((span.start, Event::Proof { proof, shows_opener }));
        events.extend(shows_opener.then_some((proof.opener.end, Event::EndSummary)));
        events.push((span.end, Event::EndProof));
    }
    for details in &source.details {
        let Some(span) = shown_part(module, details.span) else { continue };
        events.extend([(span.start, Event::Details(details)), (span.end, Event::EndDetails)]);
    }
    events.extend(source.omitted.iter().map(|&span| (span.start, Event::Omit(span))));
    for (id, comment) in with_ids(&source.comments) {
        events.push((comment.span.start, Event::Comment(id)));
    }
    for (step, number) in replayed.steps.iter().zip(1..) {
        events.extend([(step.start, Event::Mark(Mark::Step(number))), (step.end, Event::EndMark)]);
    }
    for sentence in &source.sentences {
        if let Some(class) = class_of(sentence) {
            let Span { start, end } = sentence.span;
            events.extend([(start, Event::Mark(Mark::Class(class))), (end, Event::EndMark)]);
        }
    }
    let answers =
        replayed.answers.iter().filter(|(command, _)| !source.is_omitted(command.end - 1));
    events.extend(answers.map(|&(command, text)| (command.end, Event::Answer(text))));
    events.extend(folds.iter().map(|fold| (fold.sentence.end, Event::Lent(fold))));
    events.extend(block_starts(source).map(|at| (at, Event::MayEndBlock)));
    events.sort_by_key(|&(at, event)| (at, event.order()));
    events
}

/// The part of a span that is shown, to which a fold keeps.
fn shown_part(module: &Module, span: Span) -> Option<Span> {
    let omitted = &module.source.omitted;
    let start = covering(omitted, span.start).map_or(span.start, |omitted| omitted.end);
    let end = covering(omitted, span.end - 1).map_or(span.end, |omitted| omitted.start);
    let shown = (start < end).then(|| Span { start, end }.trim(&module.text))?;
    (!shown.is_empty()).then_some(shown)
}

fn block_starts(source: &Source) -> impl Iterator<Item = Offset> {
    let outside_proofs = source.sentences.iter().filter(|sentence| !sentence.in_proof);
    let mut last = 0;
    outside_proofs.map(|sentence| sentence.span.start).filter(move |&start| {
        let is_far_enough = start - last > BLOCK_SIZE;
        if is_far_enough {
            last = start;
        }
        is_far_enough
    })
}

/// The class that tells the page's scripts what a sentence is for.
fn class_of(sentence: &Sentence) -> Option<&'static str> {
    match sentence.purpose {
        _ if sentence.command == Command::ProofTerm => Some("upkeep"),
        _ if sentence.in_proof => None,
        _ if sentence.command == Command::Builders => Some("given builder"),
        Purpose::Given => Some("given"),
        Purpose::Upkeep => Some("upkeep"),
        Purpose::Content => None,
    }
}
