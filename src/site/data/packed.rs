//! Lists of many short texts, and of many small numbers, in forms that are quick to make.

use serde::{Serialize, Serializer};

use super::json::LongText;

/// A list of texts, which stand in a row so that none needs memory of its own.
#[derive(Default)]
pub struct Texts {
    all: String,
    ends: Vec<usize>,
}

impl Texts {
    /// An empty list with room for so many bytes.
    pub fn with_room(bytes: usize) -> Texts {
        Texts { all: String::with_capacity(bytes), ends: Vec::new() }
    }

    /// Adds the text that `write` appends, and gives its place.
    pub fn write(&mut self, write: impl FnOnce(&mut String)) -> usize {
        write(&mut self.all);
        self.ends.push(self.all.len());
        self.ends.len() - 1
    }

    /// Adds a text, and gives its place.
    pub fn add(&mut self, text: &str) -> usize {
        self.write(|all| all.push_str(text))
    }
}

impl Serialize for Texts {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut start = 0;
        to.collect_seq(
            self.ends
                .iter()
                .map(|&end| LongText(&self.all[std::mem::replace(&mut start, end)..end])),
        )
    }
}

/// Appends a number in base 32, its lowest digit first, as `assets/data/previews.js` reads it. The last
/// digit counts from `0` and the others from `]`, so that numbers need no comma between them.
pub fn push_number(out: &mut String, mut number: u32) {
    while number >= 32 {
        out.push(char::from(b']' + (number % 32) as u8));
        number /= 32;
    }
    out.push(char::from(b'0' + number as u8));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_need_nothing_between_them() {
        let mut out = String::new();
        [0, 31, 32, 1023, 1024 + 2 * 32 + 3]
            .into_iter()
            .for_each(|number| push_number(&mut out, number));
        assert_eq!(out, ["0", "O", "]1", "|O", "`_1"].concat());
    }
}
