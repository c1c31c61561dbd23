//! A finished figure, and the kinds of file that it can become.

use super::files::{pdf, png, svg};
use super::scene::Scene;
use crate::Error;
use std::path::Path;

/// A finished drawing. Its files look alike everywhere, since they need no installed font.
#[derive(Clone, Debug)]
pub struct Figure(pub(super) Scene);

/// The kinds of file for a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// For the web.
    Svg,
    /// For a paper: vector graphics with embedded fonts.
    Pdf,
    /// For slides: 300 pixels to the inch.
    Png,
}

impl FileFormat {
    /// The format that a file's extension asks for. Without one it is SVG.
    pub fn of(path: impl AsRef<Path>) -> Result<Self, Error> {
        let extension = path.as_ref().extension().unwrap_or("svg".as_ref());
        match &*extension.to_string_lossy().to_lowercase() {
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "png" => Ok(Self::Png),
            _ => Err(Error::input(format!(
                "the name of a figure should end in .svg, .pdf or .png, not in .{}",
                extension.display()
            ))),
        }
    }
}

impl Figure {
    /// The text of an SVG file.
    pub fn to_svg(&self) -> String {
        svg::write(&self.0)
    }

    /// A PDF file of one page.
    pub fn to_pdf(&self) -> Vec<u8> {
        pdf::write(&self.0)
    }

    /// A PNG file. It fails for a figure of so many panels that it would be too large.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        png::write(&self.0)
    }

    /// A file in this format.
    pub fn encode(&self, format: FileFormat) -> Result<Vec<u8>, Error> {
        match format {
            FileFormat::Svg => Ok(self.to_svg().into_bytes()),
            FileFormat::Pdf => Ok(self.to_pdf()),
            FileFormat::Png => self.to_png(),
        }
    }

    /// Writes a file, in the format that its extension names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        std::fs::write(path, self.encode(FileFormat::of(path)?)?)
            .map_err(|error| Error::input(format!("cannot write {}: {error}", path.display())))
    }

    /// Sets the name of the document, which is not drawn.
    pub(super) fn named(mut self, title: &str) -> Self {
        self.0.title = title.to_owned();
        self
    }
}
