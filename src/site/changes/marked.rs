//! Two texts side by side, with the words marked in which they differ.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::site::html::escape::push_text;
use crate::syntax::lexer::Lexer;

/// Longer texts are not compared word by word, since that can take quadratic time.
const MOST_TOKENS: usize = 4000;

/// The HTML of the old text with `<del>`s, and of the new one with `<ins>`s.
pub fn both(old: &str, new: &str) -> [String; 2] {
    let tokens = [old, new].map(|text| Vec::from_iter(Lexer::new(text).map(|token| token.text)));
    let mut differs = tokens.each_ref().map(|all| vec![false; all.len()]);
    if tokens.iter().all(|all| all.len() <= MOST_TOKENS) {
        // Blanks would match anywhere, and scatter the marks.
        let places = tokens
            .each_ref()
            .map(|all| Vec::from_iter((0..all.len()).filter(|&at| !is_blank(all[at]))));
        let [before, after] =
            [0, 1].map(|side| Vec::from_iter(places[side].iter().map(|&at| tokens[side][at])));
        for step in capture_diff_slices(Algorithm::Patience, &before, &after) {
            let (tag, removed, added) = step.as_tag_tuple();
            for (side, range) in
                [removed, added].into_iter().enumerate().filter(|_| tag != DiffTag::Equal)
            {
                if let [first, .., last] | [first @ last] = places[side][range] {
                    differs[side][first..=last].fill(true);
                }
            }
        }
    }
    [(0, "del"), (1, "ins")].map(|(side, element)| html(&tokens[side], &differs[side], element))
}

fn is_blank(token: &str) -> bool {
    token.trim().is_empty()
}

fn html(tokens: &[&str], differs: &[bool], element: &str) -> String {
    let (mut html, mut done) = (String::new(), 0);
    for run in differs.chunk_by(|a, b| a == b) {
        html.extend(run[0].then(|| format!("<{element}>")));
        tokens[done..done + run.len()].iter().for_each(|token| push_text(&mut html, token));
        html.extend(run[0].then(|| format!("</{element}>")));
        done += run.len();
    }
    html
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_differs_is_marked() {
        let marked = ["x <del>&lt; a b</del> -&gt; y", "x <ins>= 0</ins> -&gt; y"];
        assert_eq!(
            super::both("x < a b -> y", "x = 0 -> y").map(|it| it.replace("->", "-&gt;")),
            marked
        );
    }
}
