//! The spectra that `--slha` names: those in a folder, or in one file.

use super::listing;
use crate::command::output::{Failure, Outcome, unreadable};
use baryo::slha::{Reading, Spectrum};
use baryo::{Error, Model, Point};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub enum Spectra {
    /// It holds for every point.
    One(Spectrum),
    Several(Folder),
}

impl Spectra {
    pub fn open(path: &Path, model: &Model) -> Outcome<Self> {
        if !model.reads_spectra() {
            let name = model.name();
            return Err(Failure::Input(format!("the model `{name}` has no `slha!` rules")));
        }
        if path.is_dir() {
            return Folder::open(path).map(Self::Several);
        }
        let mut spectra = Spectrum::read_all(path)?;
        match spectra.len() as u64 {
            1 => Ok(Self::One(spectra.remove(0))),
            len if path.is_file() => {
                Ok(Self::Several(Folder { files: vec![path.into()], ends: vec![len] }))
            }
            _ => Err(unreadable(
                path,
                "it holds several spectra, and can be read only once; save it to a file",
            )),
        }
    }
}

pub struct Folder {
    /// In the order of their names.
    pub files: Vec<PathBuf>,
    /// The number of spectra up to and with each file.
    ends: Vec<u64>,
}

impl Folder {
    /// Spectra have no usual extension, so all files count but hidden ones and a scan's own.
    fn open(path: &Path) -> Outcome<Self> {
        let mut files = listing::files(path)?;
        files.retain(|file| file.extension().is_none_or(|extension| extension != "csv"));
        if files.is_empty() {
            return Err(unreadable(path, "the folder has no spectra"));
        }
        // A file that cannot be read has one row, which says why.
        let ends = files.iter().scan(0, |end, file| {
            *end += Spectrum::read_all(file).map_or(1, |spectra| spectra.len() as u64);
            Some(*end)
        });
        Ok(Self { ends: ends.collect(), files })
    }

    pub fn spectra(&self) -> u64 {
        self.ends.last().copied().unwrap_or(0)
    }

    pub fn cursor(&self) -> SpectrumCursor<'_> {
        SpectrumCursor { folder: self, open: None }
    }
}

/// Finds each spectrum by its index. A file with several is read once for all of them.
pub struct SpectrumCursor<'a> {
    folder: &'a Folder,
    open: Option<(usize, Arc<[Spectrum]>)>,
}

impl<'a> SpectrumCursor<'a> {
    pub fn source(&mut self, index: u64) -> Outcome<Source<'a>> {
        let Folder { files, ends } = self.folder;
        let file = ends.partition_point(|&end| end <= index);
        let (path, start) = (&*files[file], file.checked_sub(1).map_or(0, |before| ends[before]));
        if ends[file] - start == 1 {
            return Ok(Source { index, path, among: None });
        }
        let spectra = match self.open.take().filter(|open| open.0 == file) {
            Some((_, spectra)) => spectra,
            None => Spectrum::read_all(path)?.into(),
        };
        if spectra.len() as u64 != ends[file] - start {
            return Err(unreadable(path, "it has changed since the scan began"));
        }
        self.open = Some((file, Arc::clone(&spectra)));
        Ok(Source { index, path, among: Some((spectra, (index - start) as usize)) })
    }
}

/// Where one point has its spectrum.
pub struct Source<'a> {
    /// Its place among all the spectra of the scan.
    pub index: u64,
    path: &'a Path,
    /// The file's spectra and this one's position, if there are several.
    among: Option<(Arc<[Spectrum]>, usize)>,
}

impl Source<'_> {
    /// As `--slha` takes it within the folder.
    pub fn name(&self) -> String {
        match self.among {
            Some((_, position)) => format!("{}#{}", self.file_name(), position + 1),
            None => self.file_name(),
        }
    }

    pub fn apply(&self, point: &mut Point, except: &[&str]) -> Result<Reading, Error> {
        let reading = match &self.among {
            Some((spectra, position)) => spectra[*position].apply(point, except),
            None => Spectrum::read(self.path).and_then(|spectrum| spectrum.apply(point, except)),
        };
        // A row must not depend on how the folder's path is spelt.
        reading.map_err(|error| {
            Error::input(
                error.to_string().replace(&*self.path.to_string_lossy(), &self.file_name()),
            )
        })
    }

    fn file_name(&self) -> String {
        listing::name(self.path)
    }
}
