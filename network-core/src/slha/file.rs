//! The blocks of a spectrum file. A line is judged only when a rule asks for it, so that private
//! blocks and unused entries may hold anything.

use crate::error::Error;
use baryo_syntax::decode;
use std::collections::HashMap;
use std::fmt;
use std::io::Read;
use std::path::Path;

const MAX_BYTES: usize = 16 << 20;
const MAX_LINE: usize = 1 << 16;
const MAX_BLOCKS: usize = 10_000;

/// A spectrum file in SLHA1 or SLHA2.
#[derive(Clone)]
pub struct Spectrum {
    /// What to call it in errors.
    pub(super) name: String,
    text: String,
    /// Every block of a name, which is in upper case.
    blocks: HashMap<String, Vec<Block>>,
}

#[derive(Clone)]
struct Block {
    header_line: usize,
    /// NaN if the header's is not a number.
    scale: Option<f64>,
    /// Where the lines below the header stand in the text.
    body: std::ops::Range<usize>,
}

/// One number in a spectrum file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The block's name, in upper case.
    pub block: String,
    /// The indices before the number.
    pub indices: Vec<i64>,
    /// The number.
    pub value: f64,
    /// The line, from 1.
    pub line: usize,
    /// The block's renormalisation scale Q in GeV, if it states one.
    pub scale: Option<f64>,
}

/// A line that has the indices asked for.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub scale: Option<f64>,
    /// What follows the indices, up to the comment.
    pub text: &'a str,
    pub comment: &'a str,
}

impl Spectrum {
    /// Reads a file in UTF-8, UTF-16 or Latin-1.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (name, mut bytes) = (path.as_ref().display().to_string(), Vec::new());
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
        Self::new(name, &bytes)
    }

    /// Reads the contents of a file, as text or bytes.
    pub fn parse(contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::new("the spectrum".into(), contents.as_ref())
    }

    fn new(name: String, bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |reason: &str| Error::input(format!("cannot read {name}: {reason}"));
        if bytes.len() > MAX_BYTES {
            return Err(refuse("it is larger than 16 MiB"));
        }
        let text = decode(bytes);
        let (mut blocks, mut is_open, mut end) = (Vec::<(String, Block)>::new(), false, 0);
        for (number, line) in (1..).zip(text.split_inclusive('\n')) {
            end += line.len();
            if line.len() > MAX_LINE {
                return Err(refuse(&format!("line {number} is longer than 64 KiB")));
            }
            let (keyword, rest) = first_word(split_comment(line).0);
            let starts = |with: &str| {
                keyword.get(..with.len()).is_some_and(|start| start.eq_ignore_ascii_case(with))
            };
            if keyword.eq_ignore_ascii_case("BLOCK") {
                let (name, rest) = first_word(rest);
                let rest = rest.replace(char::is_whitespace, "");
                let scale = rest
                    .strip_prefix(['Q', 'q'])
                    .map(|scale| number_in(scale.trim_start_matches('=')).unwrap_or(f64::NAN));
                // NMSSMTools repeats blocks under headers such as `MLANDAU= 4e13`.
                is_open = scale.is_some() || !rest.contains('=');
                let block = Block { header_line: number, scale, body: end..end };
                blocks.extend(is_open.then(|| (name.to_ascii_uppercase(), block)));
            } else if starts("DECAY") || starts("XSECTION") {
                is_open = false;
            } else if let Some((_, block)) = blocks.last_mut().filter(|_| is_open) {
                block.body.end = end;
            }
            if blocks.len() > MAX_BLOCKS {
                return Err(refuse("it has more than 10,000 blocks"));
            }
        }
        if blocks.is_empty() {
            return Err(refuse("it has no line that starts with BLOCK, so it is not an SLHA file"));
        }
        let mut by_name = HashMap::<_, Vec<_>>::new();
        blocks.into_iter().for_each(|(name, block)| by_name.entry(name).or_default().push(block));
        Ok(Self { name, text, blocks: by_name })
    }

    /// The lines with these indices, in every block of this name.
    pub(super) fn lines(&self, block: &str, indices: &[i64]) -> impl Iterator<Item = Line<'_>> {
        self.blocks.get(block).into_iter().flatten().flat_map(move |block| {
            let lines = (block.header_line + 1..).zip(self.text[block.body.clone()].lines());
            lines.filter_map(move |(number, line)| {
                let (data, comment) = split_comment(line);
                let text = indices.iter().try_fold(data, |rest, &index| {
                    let (word, rest) = first_word(rest);
                    (word.parse() == Ok(index)).then_some(rest)
                })?;
                (!data.is_empty()).then_some(Line { number, scale: block.scale, text, comment })
            })
        })
    }

    /// The first such line's value, if it has one.
    pub(super) fn number(&self, block: &str, index: i64) -> Option<f64> {
        number_in(self.lines(block, &[index]).next()?.text)
    }
}

impl fmt::Debug for Spectrum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spectrum").field(&self.name).finish()
    }
}

/// As in `HMIX(1) on line 80, Q = 871.1`.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on line {}", label(&self.block, &self.indices), self.line)?;
        match self.scale {
            Some(scale) if scale < 1e6 => write!(f, ", Q = {scale:.1}"),
            Some(scale) => write!(f, ", Q = {scale:.3e}"),
            None => Ok(()),
        }
    }
}

/// An entry as a rule spells it.
pub(super) fn label(block: &str, indices: &[i64]) -> String {
    format!("{block}({})", indices.iter().map(i64::to_string).collect::<Vec<_>>().join(", "))
}

/// A finite number, also as Fortran writes it: `1.0D+03`, or `1.0-100` for 10⁻¹⁰⁰.
pub(super) fn number_in(text: &str) -> Option<f64> {
    let mut text = text.replace(['d', 'D'], "e").replace('−', "-");
    if let Some(sign) = text.rfind(['+', '-'])
        && text[..sign].contains('.')
        && !text.contains(['e', 'E'])
    {
        text.insert(sign, 'e');
    }
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Text from the file, made fit for a message.
pub(super) fn excerpt(text: &str) -> String {
    text.chars().take(120).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

fn split_comment(line: &str) -> (&str, &str) {
    let (data, comment) = line.split_once('#').unwrap_or((line, ""));
    // Files that were joined may have a byte-order mark in the middle.
    (data.trim_start_matches('\u{feff}').trim(), comment.trim())
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// The distinct scales of these lines, rising.
pub(super) fn scales(lines: &[Line]) -> Vec<f64> {
    let mut scales: Vec<_> = lines.iter().filter_map(|line| line.scale).collect();
    scales.sort_by(f64::total_cmp);
    scales.dedup();
    scales
}
