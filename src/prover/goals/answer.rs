//! What a sentence has printed, as a page shows it.

use super::record::shortened;
use crate::prover::dialogue::plain;

/// The answer in what a sentence has printed, if any. The same input must give the same bytes, so
/// it has no timing, and none of the toplevel's own numbers for goals. `is_editable` tells whether a
/// library is the project's.
pub fn answer_in(printed: &str, is_editable: impl Fn(&str) -> bool) -> Option<String> {
    let text = plain(printed);
    let text = without_line_number(&text, is_editable).unwrap_or(&text);
    let is_profile = text.starts_with("total time:");
    let lines = text.lines().filter(|line| !is_profile && !is_timing(line));
    let answer = lines.map(without_goal_number).collect::<Vec<_>>().join("\n");
    let answer = answer.trim_matches('\n');
    (!answer.is_empty()).then(|| shortened(answer.to_owned()))
}

/// An answer of `About` that ends in `Declared in library A, line 3, characters 6-7`, cut after the
/// library if that is the project's. An answer outlives the edits that move a declaration.
fn without_line_number(answer: &str, is_editable: impl Fn(&str) -> bool) -> Option<&str> {
    let (_, place) = answer.rsplit_once("\nDeclared in")?;
    let (library, position) = place.trim_start().strip_prefix("library")?.split_once(',')?;
    is_editable(library.trim()).then(|| &answer[..answer.len() - position.len() - 1])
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
    fn answer_in(printed: &str) -> Option<String> {
        super::answer_in(printed, |library| library == "T.A")
    }

    #[test]
    fn only_an_installed_name_has_its_line() {
        let about =
            |library| format!("a : nat\nDeclared in\nlibrary {library}, line 3,\ncharacters 6-7");
        assert_eq!(answer_in(&about("T.A")).unwrap(), "a : nat\nDeclared in\nlibrary T.A");
        assert_eq!(answer_in(&about("Corelib.A")).unwrap(), about("Corelib.A"));
    }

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
