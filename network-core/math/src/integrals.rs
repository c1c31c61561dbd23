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

/// The most moments for which the thermal averages keep their accuracy.
pub const MAX_MOMENTS: usize = 30;

/// Which states of a fermion the semiclassical force tells apart. It sets the factor s in the
/// averages Q8 and Q9.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Basis {
    /// The spin along z: s = sign p_z.
    #[default]
    Spin,
    /// The helicity in the wall's frame: s = p_z E / (|p| E_z).
    Helicity,
    /// The same with E/|p| taken in the plasma's frame, as in BSMPT's tables.
    HelicityPlasma,
}

impl Basis {
    /// Every basis.
    pub const ALL: [Self; 3] = [Self::Spin, Self::Helicity, Self::HelicityPlasma];

    /// Its name in the language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Spin => "spin",
            Self::Helicity => "helicity",
            Self::HelicityPlasma => "helicity_plasma",
        }
    }
}
