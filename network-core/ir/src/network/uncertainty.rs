//! How well a model knows its inputs and rates. Nothing here enters Y_B.

use super::expr::Expr;

/// An `uncertain!`.
#[derive(Clone, Debug, PartialEq)]
pub struct Uncertainty {
    /// What is uncertain.
    pub of: Uncertain,
    /// By how much, in expressions that do not depend on z.
    pub spread: Spread<Expr>,
    /// Why.
    pub reason: String,
}

/// What an [`Uncertainty`] is of.
#[derive(Clone, Debug, PartialEq)]
pub enum Uncertain {
    /// The parameter with this index.
    Param(usize),
    /// The factor on the group, reaction or source of this name.
    Scale(String),
}

/// The distribution of a number about its value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Spread<T = f64> {
    /// Log-normal: one standard deviation multiplies or divides it by this.
    Factor(T),
    /// Normal, with this standard deviation.
    Sigma(T),
    /// Uniform.
    Uniform {
        /// How far it reaches below the value.
        below: T,
        /// How far it reaches above.
        above: T,
    },
}

impl<T> Spread<T> {
    /// The options that state it in `uncertain!`.
    pub fn options(&self) -> Vec<(&'static str, &T)> {
        match self {
            Self::Factor(factor) => vec![("factor", factor)],
            Self::Sigma(sigma) => vec![("sigma", sigma)],
            Self::Uniform { below, above } => vec![("below", below), ("above", above)],
        }
    }
}

impl Spread<Expr> {
    /// With numbers. A standard deviation such as `0.1 * x` counts by its size.
    #[doc(hidden)]
    pub fn evaluated(&self, value: impl Fn(&Expr) -> f64) -> Spread {
        match self {
            Self::Factor(factor) => Spread::Factor(value(factor)),
            Self::Sigma(sigma) => Spread::Sigma(value(sigma).abs()),
            Self::Uniform { below, above } => {
                Spread::Uniform { below: value(below), above: value(above) }
            }
        }
    }
}

impl Spread {
    /// The least value that an option may have.
    #[doc(hidden)]
    pub fn least(option: &str) -> f64 {
        if option == "factor" { 1.0 } else { 0.0 }
    }
}

/// As `uncertain!` states it.
impl std::fmt::Display for Spread {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let stated =
            self.options().into_iter().filter(|option| *option.1 != 0.0 || option.0 == "sigma");
        let texts: Vec<_> = stated
            .map(|(key, &value)| format!("{key} = {}", crate::digits::short(value)))
            .collect();
        f.write_str(&if texts.is_empty() { "above = 0".into() } else { texts.join(", ") })
    }
}
