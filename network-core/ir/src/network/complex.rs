//! What is left of complex numbers in a network: a complex parameter `m` is the two real
//! parameters `re(m)` and `im(m)`.

/// The functions that take or give complex numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Complex {
    New,
    Cis,
    Re,
    Im,
    Conj,
    Arg,
    /// The square of a singular value of a 2 × 2 matrix.
    MassSquared {
        is_heavy: bool,
    },
    /// That times the slope of its phase.
    Twist {
        is_heavy: bool,
    },
}

impl Complex {
    /// Each with its spelling in the language.
    pub const ALL: [(&'static str, Self); 10] = [
        ("complex", Self::New),
        ("cis", Self::Cis),
        ("re", Self::Re),
        ("im", Self::Im),
        ("conj", Self::Conj),
        ("arg", Self::Arg),
        ("mass2_light", Self::MassSquared { is_heavy: false }),
        ("mass2_heavy", Self::MassSquared { is_heavy: true }),
        ("m2_dtheta_light", Self::Twist { is_heavy: false }),
        ("m2_dtheta_heavy", Self::Twist { is_heavy: true }),
    ];

    /// Its spelling in the language.
    pub fn name(self) -> &'static str {
        Self::ALL.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }

    /// What its arguments are called.
    pub fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::New => &["a", "b"],
            Self::Cis => &["phi"],
            Self::Re | Self::Im | Self::Conj | Self::Arg => &["x"],
            Self::MassSquared { .. } | Self::Twist { .. } => &["m11", "m12", "m21", "m22"],
        }
    }
}

/// The names of the real and the imaginary part of a complex parameter.
pub fn part_names(name: &str) -> [String; 2] {
    ["re", "im"].map(|part| format!("{part}({name})"))
}

/// `re` or `im`, and the complex parameter, if this is the name of a part.
pub fn as_part(name: &str) -> Option<(&str, &str)> {
    name.strip_suffix(')')?.split_once('(')
}
