//! The thermal integrals as the network language sees them.

use super::{statistics, three_body, vev_insertion};

/// The most arguments that an integral takes, the temperature included.
pub const MAX_ARITY: usize = 5;
/// The most values that one integral yields.
pub const MAX_OUTPUTS: usize = 4;

/// One quadrature. Functions that share it, such as `I_F` and `I_F_tilde`, cost one evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Integral {
    /// k of one Weyl fermion, from `(m, T)`.
    FermionK,
    /// k of one complex scalar, from `(m, T)`.
    ScalarK,
    /// `I_F` and `I_F_tilde`, from `(m1, m_scalar, m2, T)`.
    Yukawa,
    /// `I_B`, from `(m1, m2, m3, T)`.
    Triscalar,
    /// Relaxation and source of two fermions that a vev mixes, each without and with a chirality
    /// flip, from `(m1, gamma1, m2, gamma2, T)`.
    FermionInsertion,
    /// Relaxation and source of two scalars that a vev mixes, from `(m1, gamma1, m2, gamma2, T)`.
    ScalarInsertion,
}

impl Integral {
    /// The integral's values, padded with zeros. NaN where an argument is outside its domain.
    ///
    /// The temperature follows the function's own arguments; anything after it is ignored.
    #[inline]
    pub fn evaluate(self, arguments: &[f64]) -> [f64; MAX_OUTPUTS] {
        match (self, arguments) {
            (Self::FermionK, &[m, t, ..]) => padded([statistics::k_fermion(m, t)]),
            (Self::ScalarK, &[m, t, ..]) => padded([statistics::k_scalar(m, t)]),
            (Self::Yukawa, &[m1, m, m2, t, ..]) => padded(three_body::yukawa(m1, m, m2, t)),
            (Self::Triscalar, &[m1, m2, m3, t, ..]) => padded([three_body::i_b(m1, m2, m3, t)]),
            (Self::FermionInsertion, &[m1, gamma1, m2, gamma2, t, ..]) => {
                let pair = vev_insertion::fermion_insertion(m1, gamma1, m2, gamma2, t);
                [pair.relax, pair.relax_flip, pair.source, pair.source_flip]
            }
            (Self::ScalarInsertion, &[m1, gamma1, m2, gamma2, t, ..]) => {
                let pair = vev_insertion::scalar_insertion(m1, gamma1, m2, gamma2, t);
                padded([pair.relax, pair.source])
            }
            _ => [f64::NAN; MAX_OUTPUTS],
        }
    }
}

fn padded<const N: usize>(values: [f64; N]) -> [f64; MAX_OUTPUTS] {
    std::array::from_fn(|i| values.get(i).copied().unwrap_or(0.0))
}

/// A function of the language that reads one value of an integral, at the parameter `T`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Function {
    /// Its name in the language.
    pub name: &'static str,
    /// The names of its arguments, without the temperature.
    pub arguments: &'static [&'static str],
    /// The quadrature behind it.
    pub integral: Integral,
    /// Which of the integral's values it is.
    pub output: usize,
}

const PAIR: &[&str] = &["m1", "gamma1", "m2", "gamma2"];

/// Every thermal function of the language.
#[rustfmt::skip]
pub static FUNCTIONS: &[Function] = &[
    Function { name: "k_fermion", arguments: &["m"], integral: Integral::FermionK, output: 0 },
    Function { name: "k_scalar", arguments: &["m"], integral: Integral::ScalarK, output: 0 },
    Function { name: "I_F", arguments: &["m1", "m_scalar", "m2"], integral: Integral::Yukawa, output: 0 },
    Function { name: "I_F_tilde", arguments: &["m1", "m_scalar", "m2"], integral: Integral::Yukawa, output: 1 },
    Function { name: "I_B", arguments: &["m1", "m2", "m3"], integral: Integral::Triscalar, output: 0 },
    Function { name: "relax_fermion", arguments: PAIR, integral: Integral::FermionInsertion, output: 0 },
    Function { name: "relax_fermion_flip", arguments: PAIR, integral: Integral::FermionInsertion, output: 1 },
    Function { name: "source_fermion", arguments: PAIR, integral: Integral::FermionInsertion, output: 2 },
    Function { name: "source_fermion_flip", arguments: PAIR, integral: Integral::FermionInsertion, output: 3 },
    Function { name: "relax_scalar", arguments: PAIR, integral: Integral::ScalarInsertion, output: 0 },
    Function { name: "source_scalar", arguments: PAIR, integral: Integral::ScalarInsertion, output: 1 },
];
