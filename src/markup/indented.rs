//! Recognises code, rules and tables that an author set off by indentation alone.

use super::layout::indent_width;
use super::tree::BlockKind;

/// Words that start Rocq code, and seldom a sentence of prose.
const CODE_STARTS: &str = "Arguments Axiom Check Class CoFixpoint CoInductive Compute Corollary \
    Definition Eval Example Fact Fixpoint Goal Hint Inductive Instance Lemma Ltac Module Notation \
    Parameter Print Proof. Record Require Section Theorem Variable Variant forall fun match";
/// Words of code that would otherwise pass for English.
const KEYWORDS: [&str; 13] = [
    "do", "else", "end", "exists", "forall", "fun", "if", "in", "let", "match", "then", "while",
    "with",
];
const CODE_SIGNS: [&str; 12] =
    [":=", "=>", "->", "<-", " = ", " : ", " | ", "|-", "---", "===", ";", "{{"];

/// Where the lines that were looked at end, and what they are if they are no prose. They are
/// indented to `least_indent` or further.
pub fn find(text: &str, least_indent: usize) -> (usize, Option<BlockKind>) {
    let first = paragraph(text, least_indent);
    let Some(kind) = kind_of(first) else { return (first.len(), None) };
    // Code goes on past an empty line.
    let mut end = first.len();
    loop {
        let empty_lines = text[end..].split_inclusive('\n');
        let gap: usize = empty_lines.take_while(|line| is_blank(line)).map(str::len).sum();
        let next = paragraph(&text[end + gap..], least_indent);
        if kind_of(next).is_none() {
            return (end, Some(kind));
        }
        end += gap + next.len();
    }
}

fn is_blank(line: &str) -> bool {
    line.trim_ascii().is_empty()
}

fn paragraph(text: &str, least_indent: usize) -> &str {
    let is_within = |line: &&str| !is_blank(line) && indent_width(line) >= least_indent;
    &text[..text.split_inclusive('\n').take_while(is_within).map(str::len).sum()]
}

fn kind_of(paragraph: &str) -> Option<BlockKind> {
    let first_word = paragraph.split_ascii_whitespace().next()?;
    let has_sign = CODE_SIGNS.iter().any(|sign| paragraph.contains(sign));
    let has_columns = paragraph.lines().filter(|line| line.trim().contains("   ")).count() > 1;
    let first_line = paragraph.lines().next()?;
    if has_sign && CODE_STARTS.split(' ').any(|word| word == first_word) && !is_sentence(first_line)
    {
        let has_block = paragraph.contains("[[\n") || paragraph.contains("<<\n");
        return (!has_block).then_some(BlockKind::Rocq);
    }
    // `f x == meaning` makes a glossary, which is read elsewhere.
    let is_other_markup = || {
        first_word.starts_with('[')
            || first_line.contains(" == ")
            || paragraph.lines().any(|line| holds_markup(line) || quotes_code(line))
    };
    // `coqc -Q . Lib A.v`
    let is_command = ["coqc", "coq_makefile", "rocq", "opam", "dune", "make"].contains(&first_word)
        && !is_sentence(first_line);
    let is_laid_out =
        has_columns || is_command || (has_sign && !paragraph.lines().any(is_sentence));
    (is_laid_out && !is_other_markup()).then_some(BlockKind::Verbatim)
}

/// Whether a line quotes code in brackets, as `the term [f x]` does, and `l ++ [x]` and `[1; 2]` do
/// not.
fn quotes_code(line: &str) -> bool {
    let before_brackets = line.match_indices(" [").take(20).map(|(at, _)| &line[..at]);
    before_brackets.filter_map(|before| before.rsplit(' ').next()).any(is_english)
}

fn is_english(word: &str) -> bool {
    let word = word.trim_end_matches(['.', ',']);
    word.len() > 1
        && word.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !KEYWORDS.contains(&word)
}

/// Whether a line has markup, which would be lost if it were shown as typed.
pub fn holds_markup(line: &str) -> bool {
    let line = line.trim_ascii();
    ["- ", "-- ", "* ", "** ", "*** ", "**** ", "printing ", "remove printing "]
        .iter()
        .any(|mark| line.starts_with(mark))
        || ["[[", "<<", "$", "#<", "#&", "%\\", "%~", "://"].iter().any(|mark| line.contains(mark))
        || (line.starts_with('[') && line.ends_with(']'))
}

/// Whether a line reads as English.
pub fn is_sentence(line: &str) -> bool {
    // A comment within code may say anything.
    let code = line.split("(*").next().unwrap_or(line);
    let words: Vec<&str> = code.split_ascii_whitespace().collect();
    words.windows(4).any(|run| run.iter().all(|word| is_english(word)))
}
