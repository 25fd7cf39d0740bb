//! Gives the toplevel one command at a time. Under `-emacs` its prompt tells when it is done, and
//! which proofs are open: `<prompt>name < 12 |name| 0 < </prompt>`.

use memchr::memmem;

use super::failure::Failure;
use super::toplevel::Running;
use super::watched::End;

const PROMPT: &str = "\n<prompt>";
const PROMPT_END: &[u8] = b" < </prompt>";
/// A name that nothing has, which marks the end of an answer. `Locate` of this unknown name follows
/// a sentence of the source. If Rocq reads more sentences there than we do, we wait for them all;
/// if it reads on, it fails, and does not wait for ever.
const MARK: &str = "rocqfold_end_of_sentence";

/// A talk with one toplevel.
pub struct Dialogue {
    running: Running,
    /// The names of the open proofs, with `|` between them.
    pub proofs: String,
    on_error: OnError,
}

/// What becomes of a sentence that the toplevel refuses.
#[derive(Clone, Copy)]
enum OnError {
    /// The error is what the sentence prints.
    Print,
    /// The sentence fails, and the toplevel can still be asked how it stood before.
    Fail,
    /// The toplevel ends, by the flag that has this word in its name.
    Exit(&'static str),
}

impl Dialogue {
    /// Waits until the toplevel is ready. From then on it prints goals on request only.
    pub fn open(running: Running) -> Result<Self, Failure> {
        let mut dialogue = Dialogue { running, proofs: String::new(), on_error: OnError::Print };
        dialogue.sentence("Set Silent.")?;
        Ok(dialogue)
    }

    /// Makes an error end the toplevel, as it ends a compilation. Rocq 9 has renamed that flag.
    pub fn exit_on_error(&mut self) -> Result<(), Failure> {
        let has_new_name = self.sentence("Test Rocqtop Exit On Error.")?.contains(" is off");
        let name = if has_new_name { "Rocqtop" } else { "Coqtop" };
        self.on_error = OnError::Exit(name);
        self.sentence(&format!("Set {name} Exit On Error.")).map(drop)
    }

    /// Makes a sentence fail if it prints an error. A tactic can print what looks like one.
    pub fn fail_on_error(&mut self) {
        self.on_error = OnError::Fail;
    }

    /// Whether the toplevel goes on after an error.
    pub fn outlives_errors(&self) -> bool {
        !matches!(self.on_error, OnError::Exit(_))
    }

    /// Runs a command of our own that may well be refused, and gives what it printed if it was not.
    pub fn attempt(&mut self, command: &str) -> Result<Option<String>, Failure> {
        let printed = self.printed_by(&match self.on_error {
            OnError::Exit(name) => {
                format!("Unset {name} Exit On Error.\n{command}\nSet {name} Exit On Error.")
            }
            OnError::Print | OnError::Fail => command.to_owned(),
        })?;
        Ok(error_in(&printed).is_none().then(|| plain(&printed).trim().to_owned()))
    }

    /// Runs a sentence that must succeed, and gives what it printed.
    pub fn succeed(&mut self, text: &str) -> Result<String, Failure> {
        let printed = self.printed_by(text)?;
        error_in(&printed).map_or(Ok(printed), |message| Err(Failure::Refused(message)))
    }

    /// Runs a text that may hold several sentences, and gives what it printed. By default that
    /// includes errors.
    pub fn sentence(&mut self, text: &str) -> Result<String, Failure> {
        match self.on_error {
            OnError::Fail => self.succeed(text),
            OnError::Print | OnError::Exit(_) => self.printed_by(text),
        }
    }

    fn printed_by(&mut self, text: &str) -> Result<String, Failure> {
        let has_mark = |output: &[u8]| {
            let tail = &output[output.len().saturating_sub(4096)..];
            let mark = memmem::rfind(tail, MARK.as_bytes());
            output.ends_with(PROMPT_END) && mark.is_some_and(|mark| !is_echo(&tail[..mark]))
        };
        let mut printed = self.exchange(format!("{text}\nLocate {MARK}.\n"), has_mark)?;
        printed.truncate(printed.rfind(PROMPT).unwrap_or(0));
        Ok(printed)
    }

    /// Runs one short command of our own, which needs no mark.
    pub fn query(&mut self, command: &str) -> Result<String, Failure> {
        self.exchange(format!("{command}\n"), |output| output.ends_with(PROMPT_END))
    }

    fn exchange(
        &mut self,
        input: String,
        is_whole: impl Fn(&[u8]) -> bool,
    ) -> Result<String, Failure> {
        self.running.process.send(input);
        let outcome = self.running.process.wait_for(is_whole);
        let mut output = self.running.process.take();
        match outcome {
            Err(end @ End::Exited) => {
                Err(last_words(&output).map_or(Failure::Lost(end), Failure::Refused))
            }
            Err(End::Interrupted) => Err(Failure::NotAsked),
            Err(end) => Err(Failure::Lost(end)),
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

/// The start of the first error's message, on one line.
pub fn error_in(printed: &str) -> Option<String> {
    let starts_line = |&(at, _): &(usize, &str)| at == 0 || printed[..at].ends_with(['\n', '>']);
    let (at, mark) = printed.match_indices("Error:").find(starts_line)?;
    Some(first_paragraph(&printed[at + mark.len()..]))
}

/// What a toplevel said before it ended. One that refuses its options says so without a prompt.
fn last_words(output: &str) -> Option<String> {
    let unprompted = || (!output.contains(PROMPT)).then(|| first_paragraph(output));
    error_in(output).or_else(unprompted).filter(|words| !words.is_empty())
}

fn first_paragraph(text: &str) -> String {
    let paragraph = text.trim_start().split("\n\n").next().unwrap_or("");
    paragraph.split_whitespace().take(40).collect::<Vec<_>>().join(" ")
}

/// An answer without warnings, and without the tags that `-emacs` adds. Those stand at the ends of
/// lines. What looks like one within a string is the user's text.
pub fn plain(printed: &str) -> String {
    let (mut in_warning, mut in_message, mut in_string) = (false, false, false);
    let mut kept = Vec::new();
    let mut lines = printed.trim_end().lines().peekable();
    while let Some(mut line) = lines.next() {
        if !in_string {
            line = line
                .strip_prefix("<prompt>")
                .and_then(|it| it.split_once("</prompt>"))
                .map_or(line, |(_, rest)| rest);
            in_warning |=
                line.starts_with("Toplevel input, characters") || line.starts_with("<warning>");
            if let Some(rest) = line.strip_prefix("<infomsg>") {
                (line, in_message) = (rest, true);
            }
        }
        if in_warning {
            in_warning = !line.ends_with("</warning>");
            continue;
        }
        in_string ^= line.matches('"').count() % 2 == 1;
        let may_end = in_message && (!in_string || lines.peek().is_none());
        if let Some(rest) = line.strip_suffix("</infomsg>").filter(|_| may_end) {
            (line, in_message) = (rest, false);
        }
        kept.push(line);
    }
    without_place_in_replay(kept.join("\n").trim_start_matches('\n')).trim_end().to_owned()
}

/// An answer without the place in our input that it ends with. Rocq 9's `About` ends with where the
/// name is declared. For a name of the replayed module, that is a place in our own input, which
/// means nothing to a reader.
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
    fn tags_go_and_strings_stay() {
        assert_eq!(plain("<infomsg>It failed:\nwhy</infomsg>\n"), "It failed:\nwhy");
        assert_eq!(plain("<warning>Warning: a \"\nb</warning>\nn : nat"), "n : nat");
        for string in ["= \"a <infomsg>b</infomsg>\"", "= \"a\n<infomsg>b</infomsg>\n<warning>\""] {
            assert_eq!(plain(string), string);
        }
    }

    #[test]
    fn a_place_is_kept_only_if_it_is_in_a_library() {
        let in_library = "S : nat\nDeclared in\nlibrary Corelib.Init.Datatypes, line 1";
        assert_eq!(plain(in_library), in_library);
        assert_eq!(plain("n : nat\nDeclared in toplevel input, characters 11-12\n"), "n : nat");
        assert_eq!(plain("n : nat\nDeclared in\ntoplevel input, characters 11-12"), "n : nat");
    }
}
