//! The lines of a text file of any size, in any encoding that spreadsheets use.

use std::io::{self, BufRead};

/// The longest row, in bytes.
pub const MAX_ROW: usize = 1 << 20;

const UTF_16LE_MARK: [u8; 2] = [0xff, 0xfe];
const UTF_16BE_MARK: [u8; 2] = [0xfe, 0xff];

pub struct Lines<R> {
    input: R,
    /// The byte-order mark, if the file is UTF-16.
    wide: Option<[u8; 2]>,
    bytes: Vec<u8>,
    after_carriage_return: bool,
    /// The number of the last line read, from 1.
    pub number: u64,
    /// The first line that was read as Windows-1252.
    pub legacy_line: Option<u64>,
}

impl<R: BufRead> Lines<R> {
    pub fn new(mut input: R) -> Result<Self, String> {
        let start = input.fill_buf().map_err(|error| error.to_string())?;
        // In UTF-16, every other byte of ASCII text is zero.
        let [even, odd] =
            [0, 1].map(|skip| start.iter().skip(skip).step_by(2).filter(|&&b| b == 0).count());
        let wide = match start {
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                return Err("this is a workbook or an archive; save it as CSV".into());
            }
            [0xff, 0xfe, ..] => Some(UTF_16LE_MARK),
            [0xfe, 0xff, ..] => Some(UTF_16BE_MARK),
            _ if even.abs_diff(odd) * 8 <= start.len() => None,
            _ => Some(if odd > even { UTF_16LE_MARK } else { UTF_16BE_MARK }),
        };
        Ok(Self {
            input,
            wide,
            bytes: Vec::new(),
            after_carriage_return: false,
            number: 0,
            legacy_line: None,
        })
    }

    /// Replaces `line` by the next line, without its ending. False at the end of the file.
    pub fn read(&mut self, line: &mut String) -> Result<bool, String> {
        self.bytes.clear();
        self.bytes.extend(self.wide.iter().flatten());
        let mark = self.bytes.len();
        self.number += 1;
        loop {
            let start = self.bytes.len();
            let unit = self.unit().map_err(|error| error.to_string())?;
            let follows_return =
                std::mem::replace(&mut self.after_carriage_return, unit == Some(0x0d));
            match unit {
                None if self.bytes.len() == mark => return Ok(false),
                None => break,
                Some(0x0a) if follows_return => self.bytes.truncate(start),
                Some(0x0a | 0x0d) => break self.bytes.truncate(start),
                Some(0) => return Err(self.fault("is not text in UTF-8, UTF-16 or Latin-1")),
                Some(_) if start > MAX_ROW => return Err(self.fault("is longer than 1 MiB")),
                Some(_) => {}
            }
        }
        line.clear();
        match std::str::from_utf8(&self.bytes) {
            Ok(text) => line.push_str(text.trim_start_matches('\u{feff}')),
            Err(_) => {
                *line = super::decode::decode(&self.bytes);
                self.legacy_line = self.legacy_line.or(self.wide.is_none().then_some(self.number));
            }
        }
        Ok(true)
    }

    fn fault(&self, what: &str) -> String {
        format!("line {} {what}", self.number)
    }

    /// Moves one code unit to `bytes`.
    fn unit(&mut self) -> io::Result<Option<u16>> {
        let Some(first) = self.byte()? else { return Ok(None) };
        let Some(mark) = self.wide else { return Ok(Some(first.into())) };
        let join = if mark == UTF_16LE_MARK { u16::from_le_bytes } else { u16::from_be_bytes };
        Ok(self.byte()?.map(|second| join([first, second])))
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        let Some(&byte) = self.input.fill_buf()?.first() else { return Ok(None) };
        self.input.consume(1);
        self.bytes.push(byte);
        Ok(Some(byte))
    }
}
