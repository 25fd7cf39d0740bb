//! Alectryon's flags, which say what to show: `(* .none *)` after a sentence, and `.. coq:: none`
//! before a block of code.

use super::Source;
use super::comments::{Comment, Role};
use crate::base::dialect::Dialect;
use crate::base::span::{Offset, Span};

const FLAGS: [&str; 14] = [
    "all", "none", "in", "out", "messages", "goals", "hyps", "ccls", "fold", "unfold", "fails",
    "succeeds", "ccl", "msg",
];

/// The flags in a comment, if it has nothing else.
fn flags_in(content: &str) -> Option<Vec<&str>> {
    let is_flag = |word: &str| {
        let Some(flag) = word.trim_start_matches('-').strip_prefix('.') else { return false };
        // `.h#x` and `.g(1 = 1)` pick out a hypothesis or a goal.
        let is_path = flag
            .split_once(['#', '(', '{'])
            .is_some_and(|(key, _)| ["s", "g", "h", "msg"].contains(&key));
        is_path || FLAGS.contains(&flag.trim_start_matches("no-"))
    };
    let words = content.split_whitespace();
    let has_only_flags = content.trim_start().starts_with(['.', '-']) && words.clone().all(is_flag);
    has_only_flags.then(|| words.map(|word| word.trim_start_matches('.')).collect())
}

/// The flags of the `.. coq::` that ends some prose, which are for the code after it.
fn flags_of_block(prose: &str) -> Option<Vec<&str>> {
    let mut lines = prose.trim_end().lines().rev().map(str::trim_start);
    let last = lines.find(|line| !line.starts_with(':'))?;
    let flags = last.strip_prefix(".. coq::").or_else(|| last.strip_prefix(".. rocq::"))?;
    Some(flags.split_whitespace().collect())
}

/// Whether flags show the code itself, or hide it. `None` leaves that to the block.
fn shows_code(flags: &[&str]) -> Option<bool> {
    let verdict = |flag: &&str| match *flag {
        "none" => Some(false),
        "in" | "all" => Some(true),
        _ => None,
    };
    flags.iter().rev().find_map(verdict)
}

/// What a page leaves out for the flags, themselves included, and the sentences that they keep in
/// sight within that.
pub fn hidden_and_shown(source: &Source, text: &str) -> (Vec<Span>, Vec<Span>) {
    let (mut hidden, mut shown) = (Vec::new(), Vec::new());
    for comment in source.comments.iter().filter(|it| it.role == Role::Ordinary) {
        let Some(flags) = flags_in(comment.body.of(text)) else { continue };
        let before = source.sentences.partition_point(|it| it.span.end <= comment.span.start);
        let Some(sentence) = source.sentences[..before].last().map(|it| it.span) else { continue };
        hidden.push(comment.span);
        match shows_code(&flags) {
            Some(true) => shown.push(sentence),
            Some(false) => hidden.push(sentence),
            None => {}
        }
    }
    let prose: Vec<&Comment> =
        source.comments.iter().filter(|it| it.role == Role::Doc(Dialect::Literate)).collect();
    for (index, comment) in prose.iter().enumerate() {
        if flags_of_block(comment.body.of(text)).and_then(|flags| shows_code(&flags)) == Some(false)
        {
            let end = prose.get(index + 1).map_or(text.len() as Offset, |next| next.span.start);
            hidden.push(Span { start: comment.span.end, end }.trim(text));
        }
    }
    hidden.retain(|span| !span.is_empty());
    (hidden, shown)
}
