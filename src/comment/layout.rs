//! Takes the margins off a comment's lines, and remembers where each line came from.

/// Text made of parts of the source's lines.
#[derive(Default)]
pub struct Unframed {
    pub text: String,
    /// Where each line starts here, and in the source.
    starts: Vec<(usize, u32)>,
}

/// A part of a line, and its position in the source.
type Line<'a> = (&'a str, u32);

pub fn indentation(line: &str) -> usize {
    line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// The columns that the indentation takes, with tab stops every eight.
pub fn indent_width(line: &str) -> usize {
    let advance = |width, byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 };
    line.bytes().take(indentation(line)).fold(0, advance)
}

fn lines(body: &str, mut at: u32) -> Vec<Line<'_>> {
    let place = |line| {
        let placed: Line = (line, at);
        at += placed.0.len() as u32 + 1;
        placed
    };
    body.split('\n').map(place).collect()
}

fn skip(line: &mut Line, bytes: usize) {
    *line = (&line.0[bytes..], line.1 + bytes as u32);
}

fn dedent(lines: &mut [Line]) {
    let filled = lines.iter().filter(|line| !line.0.trim_ascii().is_empty());
    let common = filled.map(|line| indentation(line.0)).min().unwrap_or(0);
    for line in lines {
        skip(line, common.min(indentation(line.0)));
    }
}

/// Lines without their common indentation, and without the empty ones at the ends.
pub fn dedented(block: &str) -> String {
    let mut lines = lines(block, 0);
    dedent(&mut lines);
    Unframed::join(&lines).text.trim_ascii_end().trim_start_matches('\n').to_owned()
}

impl Unframed {
    fn join(lines: &[Line]) -> Self {
        let mut joined = Self::default();
        for &(line, at) in lines {
            joined.starts.push((joined.text.len(), at));
            joined.text.push_str(line);
            joined.text.push('\n');
        }
        joined
    }

    pub fn whole(text: &str) -> Self {
        Self { text: text.to_owned(), starts: vec![(0, 0)] }
    }

    /// A comment without its common indentation. Its first line follows the comment's mark.
    pub fn dedented(body: &str, at: u32) -> Self {
        let mut lines = lines(body, at);
        let (first, rest) = lines.split_at_mut(1);
        dedent(first);
        dedent(rest);
        Self::join(&lines)
    }

    /// A frame's lines without their comment marks and padding.
    pub fn framed(body: &str, at: u32) -> Self {
        let mut lines = lines(body, at);
        for line in &mut lines {
            if line.0.trim_ascii_start().starts_with("(*") {
                skip(line, indentation(line.0) + 2);
            }
            line.0 = line.0.trim_ascii_end();
            line.0 = line.0.strip_suffix("*)").unwrap_or(line.0).trim_ascii_end();
        }
        dedent(&mut lines);
        Self::join(&lines)
    }

    /// A comment as it stands, or without the ` * ` that some authors start every line with.
    pub fn classic(body: &str, at: u32) -> Self {
        let mut lines = lines(body, at);
        let is_starred = |line: &str| {
            let rest = line.trim_ascii_start().strip_prefix('*');
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
        };
        let first = lines[0].0.trim_ascii();
        let filled: Vec<_> =
            lines[1..].iter().filter(|line| !line.0.trim_ascii().is_empty()).collect();
        // One starred line on its own is a title, and so is one after an empty line.
        let has_margin = filled.len() + usize::from(!first.is_empty()) > 1
            && lines[1..=filled.len()].iter().all(|line| is_starred(line.0))
            && filled.iter().all(|line| {
                indentation(line.0) > 0 && indentation(line.0) == indentation(filled[0].0)
            })
            && (filled.len() > 1 || !is_starred(first));
        if has_margin {
            for line in lines[1..].iter_mut().filter(|line| is_starred(line.0)) {
                skip(line, indentation(line.0) + 1);
            }
        }
        Self::join(&lines)
    }

    /// The position in the source of a byte of `text`.
    pub fn origin(&self, byte: usize) -> u32 {
        let line = self.starts.partition_point(|start| start.0 <= byte).saturating_sub(1);
        self.starts.get(line).map_or(0, |&(start, origin)| origin + (byte - start) as u32)
    }
}
