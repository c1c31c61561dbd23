//! The values of the [integrals](crate::integrals) that the language can call.

use super::{statistics, three_body, vev_insertion};
use crate::integrals::{Integral, MAX_OUTPUTS};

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
