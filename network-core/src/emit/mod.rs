//! A model in other forms, one module a format.

mod c;
mod code;
mod diff;
mod dot;
mod greek;
mod json;
mod latex;
mod math;
mod mathematica;
pub mod mathml;
mod python;
mod rust;
mod terms;
mod text;

pub use diff::{Change, Diff, Part};

use crate::model::{Error, Model};

/// What a model can be exported as. `docs/exports.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The equations in a stable text form, for reading and for snapshot tests.
    Text,
    /// One flat .net file, with families and `extends!` written out.
    Net,
    /// A LaTeX document with the equations and the table of reactions.
    Latex,
    /// A Python module for k, D, L(z) and S(z), which needs only NumPy.
    Python,
    /// The same as one C99 file.
    C,
    /// The same as one Rust module.
    Rust,
    /// The symbolic equations in the Wolfram Language.
    Mathematica,
    /// The graph of species and reactions, for Graphviz.
    Dot,
    /// The structure and the formulas as JSON.
    Json,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Text,
        Self::Net,
        Self::Latex,
        Self::Python,
        Self::C,
        Self::Rust,
        Self::Mathematica,
        Self::Dot,
        Self::Json,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Net => "net",
            Self::Latex => "latex",
            Self::Python => "python",
            Self::C => "c",
            Self::Rust => "rust",
            Self::Mathematica => "mathematica",
            Self::Dot => "dot",
            Self::Json => "json",
        }
    }
}

impl std::str::FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().copied().find(|format| format.name() == name);
        found.ok_or_else(|| {
            Error::unknown("format", name, Self::ALL.iter().map(|format| format.name()))
        })
    }
}

impl Model {
    /// The model in another form. For a point's numbers, export its [`to_model`](crate::model::Point::to_model).
    ///
    /// The formats that compute fail for a model that calls a Rust function.
    pub fn export(&self, format: Format) -> Result<String, Error> {
        let network = self.network();
        match format {
            Format::Text => Ok(self.equations()),
            Format::Net => Ok(network.to_net()),
            Format::Latex => Ok(latex::write(network)),
            Format::Python => python::write(network),
            Format::C => c::write(network),
            Format::Rust => rust::write(network),
            Format::Mathematica => mathematica::write(network),
            Format::Dot => Ok(dot::write(network)),
            Format::Json => Ok(json::write(network)),
        }
    }

    /// The equations in the stable text form, which suits `insta::assert_snapshot!`.
    pub fn equations(&self) -> String {
        text::write(self.network())
    }
}

/// A user's text on one line, without the characters that act on a display or that XML forbids.
pub fn one_line(text: &str) -> String {
    let acts = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(acts, " ")
}
