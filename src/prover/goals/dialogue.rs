//! Gives the toplevel one command at a time. Under `-emacs` its prompt tells when it is done, and
//! which proofs are open: `<prompt>name < 12 |name| 0 < </prompt>`.

use memchr::memmem;

use crate::prover::queries::first_error;
use crate::prover::watched::{End, Watched};

const PROMPT: &str = "\n<prompt>";
const PROMPT_END: &[u8] = b" < </prompt>";
/// `Locate` of this unknown name follows a sentence of the source. If Rocq reads more sentences
/// there than we do, we wait for them all; if it reads on, it fails, and does not wait for ever.
const MARK: &str = "rocqfold_end_of_sentence";

/// The goals are printed on request only, and an error ends the replay as it ends a compilation.
/// Rocq 9 has renamed that flag; the name that is unknown only gives a warning.
const SETUP: &str =
    "Set Silent. Set Printing Width 56. Set Coqtop Exit On Error. Set Rocqtop Exit On Error.";

pub struct Dialogue<'d> {
    toplevel: &'d mut Watched,
    /// The names of the open proofs, with `|` between them.
    pub proofs: String,
}

pub enum Stop {
    /// With the toplevel's message.
    Error(String),
    Lost(End),
}

impl<'d> Dialogue<'d> {
    pub fn open(toplevel: &'d mut Watched) -> Result<Self, Stop> {
        let mut dialogue = Dialogue { toplevel, proofs: String::new() };
        dialogue.sentence(SETUP)?;
        Ok(dialogue)
    }

    /// Gives what it printed.
    pub fn sentence(&mut self, text: &str) -> Result<String, Stop> {
        let has_mark = |output: &[u8]| {
            let tail = &output[output.len().saturating_sub(4096)..];
            let mark = memmem::rfind(tail, MARK.as_bytes());
            output.ends_with(PROMPT_END) && mark.is_some_and(|mark| !is_echo(&tail[..mark]))
        };
        let mut printed = self.exchange(format!("{text}\nLocate {MARK}.\n"), has_mark)?;
        printed.truncate(printed.rfind(PROMPT).unwrap_or(0));
        Ok(printed)
    }

    /// For a command of our own.
    pub fn query(&mut self, command: &str) -> Result<String, Stop> {
        self.exchange(format!("{command}\n"), |output| output.ends_with(PROMPT_END))
    }

    fn exchange(
        &mut self,
        input: String,
        is_whole: impl Fn(&[u8]) -> bool,
    ) -> Result<String, Stop> {
        self.toplevel.send(input);
        let outcome = self.toplevel.wait_for(is_whole);
        let mut output = self.toplevel.take();
        match outcome {
            Err(End::Exited) if output.contains("Error:") => Err(Stop::Error(first_error(&output))),
            Err(end) => Err(Stop::Lost(end)),
            Ok(()) => {
                let prompt = output.split_off(output.rfind(PROMPT).unwrap_or(0));
                let names = prompt.split_once('|').and_then(|(_, rest)| rest.rsplit_once('|'));
                self.proofs = names.map_or("", |(names, _)| names).to_owned();
                Ok(output)
            }
        }
    }
}

/// A warning quotes its input on lines that start with `>`.
fn is_echo(before: &[u8]) -> bool {
    before.rsplit(|&byte| byte == b'\n').next().is_some_and(|line| line.starts_with(b"> "))
}

/// Without warnings, and without the tags that `-emacs` adds.
pub fn plain(printed: &str) -> String {
    let mut in_warning = false;
    let is_kept = |line: &&str| {
        in_warning |=
            line.starts_with("Toplevel input, characters") || line.starts_with("<warning>");
        let is_kept = !in_warning;
        in_warning &= !line.ends_with("</warning>");
        is_kept
    };
    let text = printed.lines().filter(is_kept).collect::<Vec<_>>().join("\n");
    let untagged = text.replace("<infomsg>", "").replace("</infomsg>", "");
    without_place_in_replay(untagged.trim_start_matches('\n')).trim_end().to_owned()
}

/// Rocq 9's `About` ends with where the name is declared. For a name of the replayed module,
/// that is a place in our own input, which means nothing to a reader.
fn without_place_in_replay(answer: &str) -> &str {
    match answer.rsplit_once("\nDeclared in") {
        Some((before, place)) if place.trim_start().starts_with("toplevel input") => before,
        _ => answer,
    }
}

#[cfg(test)]
mod tests {
    use super::plain;

    #[test]
    fn a_place_is_kept_only_if_it_is_in_a_library() {
        let in_library = "S : nat\nDeclared in\nlibrary Corelib.Init.Datatypes, line 1";
        assert_eq!(plain(in_library), in_library);
        assert_eq!(plain("n : nat\nDeclared in toplevel input, characters 11-12\n"), "n : nat");
        assert_eq!(plain("n : nat\nDeclared in\ntoplevel input, characters 11-12"), "n : nat");
    }
}
