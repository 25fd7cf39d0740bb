//! Pairs the `begin` and `end` markers, and works out what a page leaves out.

use super::comments::{Comment, Marker, Role};
use super::proof::Proof;
use super::{Ending, Sentence, Source, alectryon};
use crate::base::diagnostic::{Fault, NESTING_LIMIT};
use crate::base::span::{Offset, Span, merged};

/// A stretch from a `begin` marker to its `end`, both included.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub span: Span,
    /// The words after the colon of `(* begin details : Why *)`.
    pub summary: Span,
}

/// How much of the code a page shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    #[default]
    Everything,
    /// All but the proofs.
    Gallina,
    /// All but the proofs, and the commands that only set things up.
    Light,
}

/// Fills in `omitted` and `details`.
pub fn find(source: &mut Source, text: &str, extent: Extent) {
    let text_end = text.len() as Offset;
    let mut pair = |marker| pairs(&source.comments, marker, text_end, &mut source.faults);
    let spans = |regions: Vec<Region>| merged(regions.iter().map(|region| region.span).collect());
    let hidden = spans(pair(Marker::Hide));
    let shown = spans(pair(Marker::Show));
    let mut details = pair(Marker::Details);

    let mut keeps_to_proofs = |span: Span| {
        let straddles = straddles(span, &source.sentences, &source.proofs);
        source.faults.extend(straddles.then(|| straddling(span)));
        !straddles
    };
    // A hide holds all the same. One that runs to the end was reported as unclosed.
    for &hide in hidden.iter().filter(|hide| hide.end < text_end) {
        keeps_to_proofs(hide);
    }
    details.retain(|details| keeps_to_proofs(details.span));
    details.sort_by_key(|details| details.span);
    source.details = details;

    let mut omitted = without(beyond_extent(source, extent), &shown);
    let (flagged, kept) = alectryon::hidden_and_shown(source, text);
    omitted.extend(without(merged(flagged), &merged(kept)));
    omitted.extend(hidden);
    source.omitted = merged(omitted);
}

/// What `-g` or `-l` leaves out.
fn beyond_extent(source: &Source, extent: Extent) -> Vec<Span> {
    let mut spans = Vec::new();
    if extent != Extent::Everything {
        // A bare `Admitted.` stays, so that no statement passes for proved.
        let is_bare = |proof: &Proof| !proof.folds && proof.ending == Ending::Admitted;
        spans.extend(source.proofs.iter().filter(|proof| !is_bare(proof)).map(|proof| proof.span));
    }
    if extent == Extent::Light {
        let clutter = source.sentences.iter().filter(|sentence| sentence.command.is_clutter());
        spans.extend(clutter.map(|sentence| sentence.span));
    }
    merged(spans)
}

fn straddling(span: Span) -> Fault {
    Fault::new(
        span.start,
        "straddling-marker",
        "this marker and its `end` lie on two sides of a proof's edge",
        "put both inside the proof, or both outside",
    )
}

/// Whether one end of `span` is inside a proof that the other end is outside.
fn straddles(span: Span, sentences: &[Sentence], proofs: &[Proof]) -> bool {
    let innermost = |at: Offset| {
        let before = proofs.partition_point(|proof| proof.span.start < at);
        let next = sentences.partition_point(|sentence| sentence.span.end <= at);
        // Nested proofs are rare, so the one around `at` is among the last few that began.
        let reach =
            if sentences.get(next).is_some_and(|next| next.in_proof) { NESTING_LIMIT } else { 1 };
        (0..before).rev().take(reach).find(|&index| at < proofs[index].span.end)
    };
    innermost(span.start) != innermost(span.end)
}

fn pairs(
    comments: &[Comment],
    marker: Marker,
    text_end: Offset,
    faults: &mut Vec<Fault>,
) -> Vec<Region> {
    let word = match marker {
        Marker::Hide => "hide",
        Marker::Show => "show",
        Marker::Details => "details",
    };
    // coqdoc ends a hidden part at the first `end hide`, and some files count on that.
    let nests = marker == Marker::Details || is_balanced(comments, marker);
    let mut unpaired = |comment: &Comment, has: &str, lacks: &str| {
        let message = format!("`{has} {word}` has no `{lacks} {word}`");
        let hint = "add the missing marker, or remove this one";
        faults.push(Fault::new(comment.span.start, "unpaired-marker", message, hint));
    };
    let mut open: Vec<&Comment> = Vec::new();
    let mut found = Vec::new();
    let mut too_deep = None;
    for comment in comments {
        if comment.role == Role::Begin(marker) {
            if nests || open.is_empty() {
                open.push(comment);
            } else {
                unpaired(comment, "begin", "end");
            }
        } else if comment.role == Role::End(marker) {
            match open.pop() {
                Some(begin) if open.len() >= NESTING_LIMIT => too_deep = Some(begin.span.start),
                Some(begin) => {
                    found.push(Region { span: begin.span.to(comment.span), summary: begin.body });
                }
                None => unpaired(comment, "end", "begin"),
            }
        }
    }
    for begin in open {
        unpaired(begin, "begin", "end");
        // What an author meant to hide must not be published by mistake.
        if marker != Marker::Details {
            found.push(Region { span: Span { end: text_end, ..begin.span }, summary: begin.body });
        }
    }
    faults.extend(too_deep.map(|at| Fault::too_deep(at, "markers are")));
    found
}

/// Whether each `begin` has an `end` of its own, and each `end` a `begin`.
fn is_balanced(comments: &[Comment], marker: Marker) -> bool {
    let open_at_end = comments.iter().try_fold(0_usize, |open, comment| match comment.role {
        Role::Begin(found) if found == marker => Some(open + 1),
        Role::End(found) if found == marker => open.checked_sub(1),
        _ => Some(open),
    });
    open_at_end == Some(0)
}

/// The parts of `spans` outside `holes`. Both are sorted.
fn without(spans: Vec<Span>, holes: &[Span]) -> Vec<Span> {
    let mut parts = Vec::new();
    for mut span in spans {
        let first = holes.partition_point(|hole| hole.end <= span.start);
        for hole in holes[first..].iter().take_while(|hole| hole.start < span.end) {
            parts.push(Span { end: hole.start, ..span });
            span.start = hole.end;
        }
        parts.push(span);
    }
    parts.retain(|part| !part.is_empty());
    parts
}
