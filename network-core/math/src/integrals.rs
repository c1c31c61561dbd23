//! The thermal integrals as the network language sees them.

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
