//! One row as cells. Unlike the csv crate, this takes spaces before a quote and columns that are
//! aligned by spaces, and notices a quote that is never closed.

/// Stands for any run of white space.
pub const SPACES: char = ' ';

#[derive(Default)]
pub struct Cells {
    text: String,
    ends: Vec<usize>,
    in_quotes: bool,
}

impl Cells {
    /// Those of one line.
    pub fn of(line: &str, delimiter: char) -> Self {
        let mut cells = Self::default();
        cells.split(line, delimiter);
        cells
    }

    /// Splits a line, which continues the row if that [`is_open`](Self::is_open).
    pub fn split(&mut self, line: &str, delimiter: char) {
        if self.in_quotes {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.ends.clear();
        }
        let line = if delimiter == SPACES { line.trim() } else { line };
        let mut is_blank = !self.in_quotes;
        let mut characters = line.chars().peekable();
        while let Some(character) = characters.next() {
            let separates = match delimiter {
                SPACES => character.is_whitespace(),
                _ => character == delimiter,
            };
            match character {
                '"' if self.in_quotes => match characters.next_if_eq(&'"') {
                    Some(quote) => self.text.push(quote),
                    None => self.in_quotes = false,
                },
                _ if self.in_quotes => self.text.push(character),
                '"' if is_blank => (self.in_quotes, is_blank) = (true, false),
                _ if separates && is_blank && delimiter == SPACES => {}
                _ if separates => {
                    self.ends.push(self.text.len());
                    is_blank = true;
                }
                _ => {
                    self.text.push(character);
                    is_blank &= character.is_whitespace();
                }
            }
        }
        if !self.in_quotes {
            self.ends.push(self.text.len());
        }
    }

    /// Whether the last line ended inside quotes.
    pub fn is_open(&self) -> bool {
        self.in_quotes
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.ends.len()
    }

    /// A cell without the spaces round it; empty beyond the row's end.
    pub fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text[start..end].trim()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of cells up to the last one that is not empty.
    pub fn width(&self) -> usize {
        (0..self.ends.len()).rfind(|&index| !self.get(index).is_empty()).map_or(0, |last| last + 1)
    }
}

/// The start of a user's text, for a message.
pub fn excerpt(text: &str) -> String {
    let shown = text.chars().take(80).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(80).map(|_| '…')).collect()
}
