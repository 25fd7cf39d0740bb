//! What a command or a step has printed, on lines of its own under it.

use crate::site::html::escape::{push_all, push_text};

/// The number of lines beyond which an answer is folded.
const MOST_LINES: usize = 10;

/// The line before the hypotheses with which an error can open.
const ENVIRONMENT: &str = "In environment";

/// Writes an answer, and gives how many of its lines are in sight. Of a long one that is the start.
/// Of a long error it is the message, which follows the hypotheses.
pub fn push_answer(out: &mut String, text: &str) -> usize {
    let lines: Vec<&str> = text.lines().collect();
    out.push('\n');
    if lines.len() <= MOST_LINES {
        return push_whole(out, &lines);
    }
    let environment = lines.iter().take(3).position(|line| line.ends_with(ENVIRONMENT));
    let message = lines.iter().skip(1).position(|line| starts_message(line)).map(|at| at + 1);
    match environment.zip(message) {
        Some((environment, message)) if environment + 1 < message => {
            let (context, message) = lines.split_at(message);
            push_folded(out, context, environment + 1) + push_start(out, message, MOST_LINES / 2)
        }
        _ if lines[0].ends_with("failed with message:") => push_folded(out, &lines, MOST_LINES / 2),
        _ => push_folded(out, &lines, 1),
    }
}

/// Whether a line opens a sentence, as `The term "x"` does and `H : x = y` does not.
fn starts_message(line: &str) -> bool {
    let mut words = line.split(' ').map(|word| word.trim_end_matches(':'));
    let mut is_word = || words.next().is_some_and(|it| it.starts_with(char::is_alphabetic));
    let has_names = line.split(' ').next().is_some_and(|first| first.ends_with(','));
    line.starts_with(char::is_uppercase)
        && is_word()
        && is_word()
        && !has_names
        && line != ENVIRONMENT
}

fn push_start(out: &mut String, lines: &[&str], shown: usize) -> usize {
    if lines.len() <= MOST_LINES { push_whole(out, lines) } else { push_folded(out, lines, shown) }
}

fn push_whole(out: &mut String, lines: &[&str]) -> usize {
    out.push_str("<samp class=\"ui answer\">");
    push_text(out, &lines.join("\n"));
    out.push_str("</samp>");
    lines.len()
}

fn push_folded(out: &mut String, lines: &[&str], shown: usize) -> usize {
    let more = format!("{} more lines", lines.len() - shown);
    push_all(out, ["<details class=\"ui answer\"><summary data-more=\"", &more, "\">"]);
    push_text(out, &lines[..shown].join("\n"));
    out.push_str("</summary>\n");
    push_text(out, &lines[shown..].join("\n"));
    out.push_str("</details>");
    shown
}

#[cfg(test)]
mod tests {
    use super::push_answer;

    #[test]
    fn a_long_error_shows_its_message() {
        let hypotheses = "H, K : a = b\nLong : forall x,\n  P x\n".repeat(5);
        let text =
            format!("It failed with message:\nIn environment\n{hypotheses}The term is wrong.");
        let mut out = String::new();
        assert_eq!(push_answer(&mut out, &text), 3);
        assert!(out.contains("In environment</summary>"), "{out}");
        assert!(out.ends_with("</details><samp class=\"ui answer\">The term is wrong.</samp>"));
    }
}
