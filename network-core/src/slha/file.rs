//! A spectrum and its lines. A line is judged only when a rule asks for it, so that private blocks
//! and unused entries may hold anything.

use super::blocks::{self, Block};
use super::unpack;
use super::words::{Key, first_word, number_in, split_comment};
use crate::error::Error;
use std::collections::BTreeMap;
use std::fmt;
use std::io::Read;
use std::path::Path;

/// A spectrum in SLHA1 or SLHA2.
#[derive(Clone)]
pub struct Spectrum {
    /// What to call it in errors.
    pub(super) name: String,
    /// Every block of a name.
    blocks: BTreeMap<String, Vec<Block>>,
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
    /// Reads a file in UTF-8, UTF-16 or Latin-1, which may be gzipped or an event file.
    ///
    /// A file with several spectra is refused. The path `FILE#2` means the second of them.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let advice = format!("scan them all, or name one, as in `{name}#1`");
        only(Self::read_all(path)?, &name, &advice)
    }

    /// Reads each spectrum of a file, in order. There is at least one.
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let (path, number) = split_number(path.as_ref());
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| unreadable(&name, error))?;
        let mut spectra = Self::all_in(&name, file)?;
        match number {
            None => Ok(spectra),
            Some(number) if (1..=spectra.len()).contains(&number) => {
                Ok(vec![spectra.swap_remove(number - 1)])
            }
            Some(number) => Err(Error::input(format!(
                "{name} has no spectrum #{number}; its spectra count from 1 to {}",
                spectra.len()
            ))),
        }
    }

    /// Reads the contents of a file with one spectrum, as text or bytes.
    pub fn parse(contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        only(Self::all_in("the spectrum", contents.as_ref())?, "the text", "give one at a time")
    }

    fn all_in(name: &str, source: impl Read) -> Result<Vec<Self>, Error> {
        let text = unpack::text(source).map_err(|error| unreadable(name, error))?;
        let spectra = blocks::spectra(&text).map_err(|reason| unreadable(name, reason))?;
        let is_alone = spectra.len() == 1;
        let spectra = (1..).zip(spectra).map(|(number, list)| {
            let mut blocks = BTreeMap::<_, Vec<_>>::new();
            list.into_iter().for_each(|b| blocks.entry(b.name.clone()).or_default().push(b));
            Self { name: if is_alone { name.into() } else { format!("{name}#{number}") }, blocks }
        });
        Ok(spectra.collect())
    }

    pub(super) fn block_names(&self) -> impl Iterator<Item = &str> {
        self.blocks.keys().map(String::as_str)
    }

    pub(super) fn has_block(&self, block: &str) -> bool {
        self.blocks.contains_key(block)
    }

    /// The lines with these indices, in every block of this name.
    pub(super) fn lines(&self, (block, indices): Key) -> impl Iterator<Item = Line<'_>> {
        self.blocks.get(block).into_iter().flatten().flat_map(move |block| {
            let lines = (block.header_line + 1..).zip(block.body.lines());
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

    pub(super) fn has(&self, key: Key) -> bool {
        self.lines(key).next().is_some()
    }

    /// The first such line's value, if it has one.
    pub(super) fn number(&self, block: &str, index: i64) -> Option<f64> {
        number_in(self.lines((block, &[index])).next()?.text)
    }

    pub(super) fn is_nonzero(&self, block: &str, index: i64) -> bool {
        self.number(block, index).is_some_and(|value| value != 0.0)
    }
}

impl fmt::Debug for Spectrum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spectrum").field(&self.name).finish()
    }
}

/// Parts `FILE#2`, unless a file has that very name.
fn split_number(path: &Path) -> (&Path, Option<usize>) {
    let parts = path.to_str().filter(|_| !path.exists()).and_then(|text| text.rsplit_once('#'));
    let parts = parts.and_then(|(file, number)| Some((Path::new(file), number.parse().ok()?)));
    parts
        .filter(|(file, _)| file.exists())
        .map_or((path, None), |(file, number)| (file, Some(number)))
}

fn only(mut spectra: Vec<Spectrum>, name: &str, advice: &str) -> Result<Spectrum, Error> {
    match spectra.len() {
        1 => Ok(spectra.remove(0)),
        count => Err(Error::input(format!("{name} holds {count} spectra; {advice}"))),
    }
}

fn unreadable(name: &str, reason: impl fmt::Display) -> Error {
    Error::input(format!("cannot read {name}: {reason}"))
}
