//! What follows from a model's Lagrangian.
//! `docs/reference/lagrangian.md` has the statements and the formulas.
//!
//! ```
//! let expansion = baryo::lagrangian::Expansion::load("sm_lagrangian")?;
//! assert!(expansion.text().contains("name = Gamma_Y_t_R_q_H"));
//!
//! let debye = &expansion.coefficients().expect("it has a Lagrangian").debye_mass2;
//! assert_eq!(debye[1], ("weak".into(), vec![("g2^2".into(), "11/6".into())]));
//! # Ok::<(), baryo::Error>(())
//! ```

use crate::source::{self, Source};
use baryo_core::error::Error;
use baryo_syntax::{Input, Options};
use std::path::Path;

pub use baryo_syntax::{Coefficients, Polynomial, SpeciesCount, Vertex};

/// A model with its Lagrangian, its families and the models that it extends written out.
#[derive(Clone, Debug)]
pub struct Expansion {
    text: String,
    coefficients: Option<Coefficients>,
}

impl Expansion {
    /// That of the shipped model of this name, or else of the .net file at this path.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(match source::find(name_or_path.as_ref())? {
            Source::Shipped(index) => Input::Shipped(baryo_models::SOURCES[index].0),
            Source::File(path) => Input::File(path),
        })
    }

    /// That of the model in this text of a .net file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::read(Input::Text { name: "<text>", text })
    }

    fn read(input: Input) -> Result<Self, Error> {
        let options = Options { library: baryo_models::SOURCES, ..Options::default() };
        let (text, coefficients) = baryo_syntax::expand(input, &options)?;
        Ok(Self { text, coefficients })
    }

    /// One .net file of ordinary statements, which gives the same model.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The exact thermal masses and weights, if the model has a Lagrangian.
    pub fn coefficients(&self) -> Option<&Coefficients> {
        self.coefficients.as_ref()
    }
}
