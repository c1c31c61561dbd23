//! A model in other forms, one module a format.

mod text;

use crate::model::{Error, Model};

/// What a model can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The equations in a stable text form, for reading and for snapshot tests.
    Text,
    /// One flat .net file, with families and `extends!` written out.
    Net,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Text, Self::Net];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Net => "net",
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
    /// The model in another form.
    pub fn export(&self, format: Format) -> Result<String, Error> {
        Ok(match format {
            Format::Text => self.equations(),
            Format::Net => self.network().to_net(),
        })
    }

    /// The equations in the stable text form, which suits `insta::assert_snapshot!`.
    pub fn equations(&self) -> String {
        text::write(self.network())
    }
}
