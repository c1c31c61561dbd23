//! A model in other forms.

use super::compiled::Model;
use crate::error::{Error, Reason};
use baryo_emit::diff::{self, Diff};
use baryo_emit::{c, dot, fingerprint, json, latex, mathematica, python, rust, text};
use sha2::{Digest, Sha256};

/// What a model can be exported as. `docs/reference/exports.md` describes each.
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
        let written = match format {
            Format::Text => Ok(self.equations()),
            Format::Net => Ok(network.to_net()),
            Format::Latex => Ok(latex::write(network)),
            Format::Python => python::write(network),
            Format::C => c::write(network),
            Format::Rust => rust::write(network),
            Format::Mathematica => mathematica::write(network),
            Format::Dot => Ok(dot::write(network)),
            Format::Json => Ok(json::write(network)),
        };
        written.map_err(|error| Error::new(Reason::NotApplicable, error))
    }

    /// The equations in the stable text form, which suits `insta::assert_snapshot!`.
    pub fn equations(&self) -> String {
        text::write(self.network())
    }

    /// A SHA-256 hash of all that decides Y_B, in hexadecimal. It is the same in every release for
    /// as long as the model is.
    pub fn fingerprint(&self) -> String {
        format!("{:x}", Sha256::digest(fingerprint::write(self.network())))
    }

    /// What `other` adds, lacks or defines differently.
    ///
    /// The order of statements and of legs, the direction of a reaction, and comments do not
    /// count. Formulas are compared as they are written, with functions and families expanded.
    pub fn diff(&self, other: &Self) -> Diff {
        diff::between(self.network(), other.network())
    }
}
