//! Mends what authors write for other readers of Markdown, and CommonMark reads otherwise.

use std::ops::Range;

/// The text with each line break of a displayed formula, and each tab of a table's rule, made a
/// blank. So `- b` within a formula starts no list. Every other byte keeps its place.
pub fn mended(text: &str) -> String {
    let mut mended = String::with_capacity(text.len());
    let mut is_fenced = false;
    // Where the formula starts that has not closed yet.
    let mut open: Option<usize> = None;
    for line in text.split_inclusive('\n') {
        let (start, words) = (mended.len(), line.trim());
        is_fenced ^= words.starts_with("```") || words.starts_with("~~~");
        match is_table_rule(words) && !is_fenced {
            true => mended.push_str(&line.replace('\t', " ")),
            false => mended.push_str(line),
        }
        let has_lone_mark = words.matches("$$").count() % 2 == 1;
        if is_fenced || words.is_empty() || (words.starts_with('>') && open.is_none()) {
            open = None;
        } else if has_lone_mark && let Some(first) = open.take() {
            join_lines(&mut mended, first..start);
        } else if has_lone_mark && (words.starts_with("$$") || words.ends_with("$$")) {
            open = Some(start);
        }
    }
    mended
}

fn is_table_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-: \t".contains(c))
}

fn join_lines(text: &mut String, lines: Range<usize>) {
    let formula = &text[lines.clone()];
    // A comment of TeX's needs the end of its line.
    if formula.matches('%').count() == formula.matches("\\%").count() {
        let joined = formula.replace('\n', " ");
        text.replace_range(lines, &joined);
    }
}
