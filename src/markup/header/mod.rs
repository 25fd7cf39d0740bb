//! Reads the plain text of a framed header: entries such as `rot n s == s rotated`, and the headings,
//! items and paragraphs around them. What is none of these keeps its layout.

mod line;

use smallvec::{SmallVec, smallvec};

use super::layout::dedented;
use line::{Line, Mark};

/// One part of a header.
#[derive(Debug, PartialEq)]
pub enum Part {
    Heading(String),
    /// A line break in it is one that the author meant.
    Paragraph(String),
    Item(String),
    Entry(Entry),
    LaidOut(String),
}

/// Some terms, and what they mean.
#[derive(Debug, PartialEq)]
pub struct Entry {
    pub terms: Vec<String>,
    pub meanings: Vec<Meaning>,
}

/// One meaning of an entry's terms.
#[derive(Debug, PartialEq)]
pub struct Meaning {
    /// The sign that introduces it: `==`, `<=>`, `<->` or `:=`.
    pub mark: &'static str,
    pub text: String,
    pub is_laid_out: bool,
}

/// A line that is indented further than this is set apart from the running text.
const DEEP: usize = 7;

/// Whether a place is within a word such as `{ge0,le0}_x`. That stands for several names, and no
/// piece of it is one.
pub fn is_in_family(text: &str, at: usize) -> bool {
    const LONGEST: usize = 100;
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let is_within = |c: &char| is_letter(*c) || matches!(c, '{' | ',' | '}');
    let length = |signs: &mut dyn Iterator<Item = char>| -> usize {
        signs.take(LONGEST).take_while(is_within).map(char::len_utf8).sum()
    };
    let word =
        &text[at - length(&mut text[..at].chars().rev())..at + length(&mut text[at..].chars())];
    let parts = word.split_once('{').and_then(|(start, rest)| Some((start, rest.split_once('}')?)));
    parts.is_some_and(|(start, (choices, end))| {
        choices.contains(',') && (start.ends_with(is_letter) || end.starts_with(is_letter))
    })
}

/// Reads a header into its parts.
pub fn read(text: &str) -> Vec<Part> {
    let lines: Vec<Line> = text.lines().map(Line::new).collect();
    let width = lines.iter().map(Line::width).max().unwrap_or(0);
    let mut reader = HeaderParser { lines: &lines, width };
    let mut parts = Vec::new();
    while let [first, rest @ ..] = reader.lines {
        match first.is_blank() {
            true => reader.lines = rest,
            false => parts.push(reader.part(parts.is_empty())),
        }
    }
    parts
}

struct HeaderParser<'l, 't> {
    /// The lines that are not yet read.
    lines: &'l [Line<'t>],
    width: usize,
}

/// The mark of the entry that the first line starts. It may stand on the second.
fn entry_mark<'t>(lines: &[Line<'t>]) -> Option<Mark<'t>> {
    let first = lines.first().filter(|first| !first.is_blank())?;
    let below = || lines.get(1)?.mark.filter(|mark| mark.term.is_empty() && mark.sign != ":=");
    let mark = first.mark.or_else(|| below().map(|mark| Mark { term: first.text, ..mark }))?;
    (!mark.term.is_empty() && !line::reads_as_prose(mark.term)).then_some(mark)
}

impl<'l, 't> HeaderParser<'l, 't> {
    /// Takes one line, and each further one for which `goes_on(the one before, it and the rest)`.
    fn take(&mut self, goes_on: impl Fn(&Line, &[Line]) -> bool) -> &'l [Line<'t>] {
        let lines = self.lines;
        let ends = |&at: &usize| lines[at].is_blank() || !goes_on(&lines[at - 1], &lines[at..]);
        let taken;
        (taken, self.lines) = lines.split_at((1..lines.len()).find(ends).unwrap_or(lines.len()));
        taken
    }

    fn part(&mut self, is_first: bool) -> Part {
        let first = self.lines[0];
        if let Some(mark) = entry_mark(self.lines) {
            return Part::Entry(self.entry(mark));
        }
        let stands_alone = self.lines.get(1).is_none_or(Line::is_blank);
        if is_first && stands_alone && first.indent > DEEP && first.is_prose() {
            return Part::Heading(self.take(|_, _| false)[0].text.to_owned());
        }
        if let Some((bullet, words)) = first.bullet() {
            let lines = self.take(|_, rest| {
                let is_under =
                    rest[0].indent > first.indent && rest[0].indent <= first.indent + DEEP;
                is_under && entry_mark(rest).is_none() && rest[0].bullet().is_none()
            });
            return match lines {
                _ if lines.iter().any(Line::is_drawn) => Part::LaidOut(as_laid_out(lines)),
                [_] if bullet.starts_with('*') => Part::Heading(words.to_owned()),
                _ => Part::Item(self.flowing(words, lines)),
            };
        }
        let starts_other = |rest: &[Line]| entry_mark(rest).is_some() || rest[0].bullet().is_some();
        if !first.is_prose() || first.indent > DEEP {
            let is_running_text = |line: &Line| line.is_prose() && line.indent <= DEEP;
            let lines = self.take(|_, rest| !starts_other(rest) && !is_running_text(&rest[0]));
            return Part::LaidOut(as_laid_out(lines));
        }
        let width = self.width;
        let lines = self.take(|above, rest| {
            let line = &rest[0];
            let is_wrapped = above.is_too_full_for(line, width) && !line.is_drawn();
            let follows_stop = above.text.ends_with(['.', ':']);
            let is_numbered = line.text.starts_with(|c: char| c.is_ascii_digit());
            let is_new = follows_stop && (line.indent > above.indent || is_numbered);
            // Running text can hold an equation.
            let runs_on =
                is_wrapped && line.indent == 0 && !follows_stop && line.bullet().is_none();
            let is_text = (is_wrapped || line.is_prose()) && line.indent <= DEEP;
            is_text && !is_new && (runs_on || !starts_other(rest))
        });
        Part::Paragraph(self.flowing(first.text, lines))
    }

    /// Joins lines into flowing text. `start` stands for the first of them.
    fn flowing(&self, start: &str, lines: &[Line]) -> String {
        let mut text = String::with_capacity(lines.iter().map(|line| line.text.len() + 1).sum());
        text.push_str(start);
        for (above, line) in lines.iter().zip(&lines[1..]) {
            let ends_early = !above.is_too_full_for(line, self.width);
            let is_within_sentence =
                !above.text.ends_with(['.', ':', ';']) && line.text.starts_with(char::is_lowercase);
            let breaks = line.bullet().is_some()
                || (ends_early && !is_within_sentence)
                || line.starts_sentence_after(above);
            let gap = match breaks && !text.is_empty() {
                true => "\n",
                false if line.ends_word_of(above) => "",
                false => " ",
            };
            text.extend([gap, line.text]);
        }
        text.drain(..text.len() - text.trim_start().len());
        text
    }

    fn entry(&mut self, mark: Mark<'t>) -> Entry {
        if self.lines[0].mark.is_none() {
            self.take(|_, _| false);
        }
        let mut entry =
            Entry { terms: vec![mark.term.to_owned()], meanings: Vec::with_capacity(1) };
        let mut next = Some(mark);
        while let Some(mark) = next {
            let meaning = self.meaning(mark, &mut entry.terms);
            entry.meanings.push(meaning);
            next =
                self.lines.first().and_then(|line| line.mark).filter(|mark| mark.term.is_empty());
        }
        entry
    }

    /// Its further lines may have more `terms` on their left.
    fn meaning(&mut self, mark: Mark<'t>, terms: &mut Vec<String>) -> Meaning {
        let lines = self.take(|_, rest| match rest[0].mark {
            Some(own) if own.term.is_empty() => false,
            _ if rest[0].indent > mark.column + 1 => true,
            _ if entry_mark(rest).is_some() => false,
            _ => rest[0].indent > DEEP || rest[0].split_at_gap(mark.meaning_column).is_some(),
        });
        let mut own: SmallVec<[Line; 4]> = smallvec![lines[0].from(mark.meaning_column)];
        for line in &lines[1..] {
            let split =
                line.split_at_gap(mark.meaning_column).filter(|_| line.indent < mark.column);
            terms.extend(split.map(|(term, _)| term.to_owned()));
            own.push(split.map_or(*line, |(_, meaning)| meaning));
        }
        let is_laid_out = own.len() > 1 && own.iter().any(Line::is_drawn);
        let text = if is_laid_out { as_laid_out(&own) } else { self.flowing(own[0].text, &own) };
        Meaning { mark: mark.sign, text, is_laid_out }
    }
}

fn as_laid_out(lines: &[Line]) -> String {
    let indented = lines.iter().map(|line| " ".repeat(line.indent) + line.text + "\n");
    dedented(&indented.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(text: &str) -> Vec<String> {
        let shown = |part| match part {
            Part::Entry(Entry { terms, meanings }) => {
                let meanings = meanings.iter().map(|own| format!(" ({}) {}", own.mark, own.text));
                terms.join(" | ") + &meanings.collect::<String>()
            }
            other => format!("{other:?}"),
        };
        read(text).into_iter().map(shown).collect()
    }

    #[test]
    fn entries_take_their_further_lines() {
        let text = "\
** Flocks:
  flock n == a flock of n sheep, each of which was
  'F_n       counted, so that size f == n
  empty f <=> f has no sheep
          := (size f == 0).
a_very_long_name f g h
          == the rest
  -> A flock can be black, and that is an item
     of two lines.";
        let expected = [
            "Heading(\"Flocks:\")",
            "flock n | 'F_n (==) a flock of n sheep, each of which was counted, so that size f == n",
            "empty f (<=>) f has no sheep (:=) (size f == 0).",
            "a_very_long_name f g h (==) the rest",
            "Item(\"A flock can be black, and that is an item of two lines.\")",
        ];
        assert_eq!(outline(text), expected);
    }

    #[test]
    fn a_drawing_keeps_its_layout() {
        let text = "We draw the flock:\n  ewe --> lamb\n   |       |\npen a == the pen / a \\\n                 \\ a /";
        let expected = [
            "Paragraph(\"We draw the flock:\")",
            "LaidOut(\"ewe --> lamb\\n |       |\")",
            "pen a (==) the pen / a \\\n        \\ a /",
        ];
        assert_eq!(outline(text), expected);
    }
}
