//! Reads what `Show` prints:
//!
//! ```text
//! 2 focused goals (shelved: 1) (ID 12)
//!
//!   n, m : nat
//!   ============================
//!   n = n
//!
//! goal 2 (ID 15) is:
//!  m = m
//! ```

use crate::syntax::lexer::is_name;

const BAR: &str = "\n  ============================\n";

/// What `Show` has printed.
#[derive(Debug, Default, PartialEq)]
pub struct Shown<'t> {
    /// The first goal, if one is in focus.
    pub first: Option<Whole>,
    /// The goals in focus, the first included.
    pub goals: Vec<Listed<'t>>,
    pub shelved: u32,
    /// The toplevel's numbers for the goals out of focus. They are listed only if none is in focus.
    pub unfocused: Vec<u32>,
    /// Whether nothing is left but goals that were given up.
    pub has_given_up: bool,
}

/// A goal with its hypotheses.
#[derive(Debug, PartialEq)]
pub struct Whole {
    pub hypotheses: Vec<String>,
    pub conclusion: String,
}

/// A goal as the list after the first one has it.
#[derive(Debug, PartialEq)]
pub struct Listed<'t> {
    /// The toplevel's own number for it.
    pub id: Option<u32>,
    /// Its conclusion, as it is listed there.
    pub conclusion: &'t str,
}

fn number_after(text: &str, mark: &str) -> Option<u32> {
    let (_, rest) = text.split_once(mark)?;
    rest.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// Reads what `Show` prints. `Show 2` prints the same, with one goal.
pub fn read(text: &str) -> Shown<'_> {
    let Some((above, below)) = text.split_once(BAR) else {
        let count = text.lines().find_map(|line| line.split_once(' ')?.0.parse().ok());
        let shelved =
            if text.contains("on the shelf") { count } else { number_after(text, "shelved:") };
        return Shown {
            shelved: shelved.unwrap_or(0),
            unfocused: if text.contains("unfocused") { numbers_of_goals(text) } else { Vec::new() },
            has_given_up: text.contains("you gave up"),
            ..Shown::default()
        };
    };
    let (header, hypotheses) = above.split_at(above.find("\n  ").unwrap_or(above.len()));
    // Before Coq 8.14 they were subgoals.
    let word = if header.contains("subgoal") { "\nsubgoal " } else { "\ngoal " };
    let mut parts = below.split(word);
    let conclusion = dedented(parts.next().unwrap_or(""));
    let mut goals = vec![Listed { id: number_after(header, "(ID"), conclusion: "" }];
    goals.extend(parts.filter_map(|part| {
        let (title, conclusion) = part.split_once("is:")?;
        Some(Listed { id: number_after(title, "(ID"), conclusion: conclusion.trim_end() })
    }));
    // `Set Printing Unfocused` lists more than those in focus.
    goals.truncate(number_after(header, "").unwrap_or(1) as usize);
    Shown {
        first: Some(Whole { hypotheses: split_hypotheses(hypotheses), conclusion }),
        goals,
        shelved: number_after(header, "shelved:").unwrap_or(0),
        ..Shown::default()
    }
}

/// The toplevel's numbers for the goals that `Set Printing Unfocused` adds to the list.
pub fn unfocused_in(text: &str) -> Vec<u32> {
    text.split_once("*** Unfocused").map_or_else(Vec::new, |(_, rest)| numbers_of_goals(rest))
}

fn numbers_of_goals(text: &str) -> Vec<u32> {
    let headings =
        text.lines().filter(|line| line.starts_with("goal ") || line.starts_with("subgoal "));
    headings.filter_map(|heading| number_after(heading, "(ID")).collect()
}

fn dedented(text: &str) -> String {
    let text = text.split("\n*** Unfocused").next().unwrap_or(text).trim_end();
    text.lines().map(|line| line.strip_prefix("  ").unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// The hypotheses of a goal, one by one. A long one goes on over lines that may be indented no
/// further than its first.
fn split_hypotheses(text: &str) -> Vec<String> {
    let mut hypotheses: Vec<String> = Vec::new();
    for line in dedented(text).lines().filter(|line| !line.trim().is_empty()) {
        let names = line.split(" :").next().unwrap_or(line);
        let has_names = names.trim_end_matches(',').split(", ").all(is_name)
            && (names != line || line.ends_with(','));
        let is_unfinished = |last: &String| !last.contains(':') || last.ends_with([':', '=']);
        match hypotheses.last_mut() {
            Some(last) if !has_names || is_unfinished(last) => last.extend(["\n", line.trim_end()]),
            _ => hypotheses.push(line.trim_end().to_owned()),
        }
    }
    hypotheses
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn goals_in_focus() {
        let text = "2 focused goals (shelved: 1) (ID 12)\n  \n  a,\n  b : nat\n  x := 3\n  : nat\n  H :\n  f : g\n  \
            ============================\n  \"H\" : P\n  ---∗\n  Q\n\ngoal 2 (ID 15) is:\n m = m\n";
        let shown = read(text);
        let Whole { hypotheses, conclusion } = shown.first.unwrap();
        assert_eq!(hypotheses, ["a,\nb : nat", "x := 3\n: nat", "H :\nf : g"]);
        assert_eq!(conclusion, "\"H\" : P\n---∗\nQ");
        assert_eq!(Vec::from_iter(shown.goals.iter().map(|goal| goal.id)), [Some(12), Some(15)]);
        assert_eq!(shown.shelved, 1);
    }

    #[test]
    fn none_in_focus() {
        let shown = read(
            "All the remaining goals are on the shelf.\n\n2 goals\n\ngoal 1 (ID 15) is:\n m\n",
        );
        assert_eq!(shown, Shown { shelved: 2, ..Shown::default() });
        assert_eq!(read("No more goals.\n"), Shown::default());
    }
}
