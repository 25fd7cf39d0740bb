//! What a sentence has printed, as a page shows it.

use super::record::shortened;
use crate::prover::dialogue::plain;

/// The answer in what a sentence has printed, if any. The same input must give the same bytes, so
/// it has no timing, and none of the toplevel's own numbers for goals.
pub fn answer_in(printed: &str) -> Option<String> {
    let text = plain(printed);
    let is_profile = text.starts_with("total time:");
    let lines = text.lines().filter(|line| !is_profile && !is_timing(line));
    let answer = lines.map(without_goal_number).collect::<Vec<_>>().join("\n");
    let answer = answer.trim_matches('\n');
    (!answer.is_empty()).then(|| shortened(answer.to_owned()))
}

/// Whether a line is what `Time`, `Instructions`, `time` or `finish_timing` prints.
fn is_timing(line: &str) -> bool {
    let has_seconds = line.contains(" secs (") && line.contains("u,");
    has_seconds || (line.starts_with("Finished ") && line.contains(" instructions"))
}

/// A line without the `(ID 12)` that `-emacs` adds to the heading of a goal.
fn without_goal_number(line: &str) -> String {
    let parts = line.split_once(" (ID ").and_then(|(before, rest)| {
        let (number, after) = rest.split_once(')')?;
        (before.contains("goal") && number.parse::<u32>().is_ok()).then_some([before, after])
    });
    parts.map_or_else(|| line.to_owned(), |parts| parts.concat())
}

#[cfg(test)]
mod tests {
    use super::answer_in;

    #[test]
    fn nothing_is_kept_that_changes_from_run_to_run() {
        let timed = "= 3\nFinished transaction in 0.002 secs (0.u,0.001s) (successful)\n";
        assert_eq!(answer_in(timed).unwrap(), "= 3");
        let tactic = "<infomsg>Tactic call ran for 0. secs (0.u,0.s) (success)</infomsg>";
        assert_eq!(answer_in(tactic), None);
        assert_eq!(answer_in("\ntotal time: 0.1s\n tactic local"), None);
        assert_eq!(answer_in("goal 2 (ID 15) is:\n f (ID 3)").unwrap(), "goal 2 is:\n f (ID 3)");
    }
}
