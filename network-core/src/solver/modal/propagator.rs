//! Carries modes across an element exactly, for a load that is a polynomial.
//!
//! On [0, 1] an amplitude obeys c′ = −x c + φ, with x = κh. In Legendre coefficients integration
//! is a tridiagonal matrix J, so c = (1 + xJ)⁻¹ (c(0) e₀ + Jφ). That inverse follows from two
//! continued fractions, whose terms are all positive for any x.

use super::legendre::MAX_TERMS;
use crate::dense::{LANES, Lanes, Matrix, chunks};
use multiversion::multiversion;
use std::array::from_fn;
use std::sync::LazyLock;

const MAX_DEPTH: usize = 4 * MAX_TERMS;

/// J's entry below the diagonal in each column. The one above is its negative, and J₀₀ is 1/2.
static LINKS: LazyLock<[f64; MAX_DEPTH]> =
    LazyLock::new(|| from_fn(|a| 0.5 / (((2 * a + 1) * (2 * a + 3)) as f64).sqrt()));

/// The tables of one set of modes in one element, by degree and mode.
#[derive(Default)]
pub struct Propagator {
    /// e^{−x}.
    pub survival: Vec<f64>,
    /// The coefficients of e^{−xξ}.
    pub entry: Matrix,
    /// The diagonal of the response T = h (1 + xJ)⁻¹ J.
    pub diagonal: Matrix,
    /// T's entry just below the diagonal. Those above mirror those below, with the sign (−1)ᵃ⁺ᵇ.
    pub below: Matrix,
    /// Further down a column of T, each entry is the one before times this.
    pub ratio: Matrix,
    length: f64,
}

impl Propagator {
    pub fn set(&mut self, decay: &[f64], length: f64, terms: usize) {
        self.length = length;
        self.survival.clear();
        self.survival.extend(decay.iter().map(|rate| (-rate * length).exp()));
        for table in [&mut self.entry, &mut self.diagonal, &mut self.below, &mut self.ratio] {
            table.reset(terms, decay.len());
        }
        fill(self, decay, &LINKS);
    }

    /// From the `amplitudes` that enter and the `load`: the `series` of each amplitude in the
    /// element, and the `amplitudes` that leave. `direction` is 1 along ξ and −1 against it.
    pub fn carry(
        &self,
        direction: f64,
        load: &Matrix,
        amplitudes: &mut [f64],
        series: &mut Matrix,
    ) {
        series.reset(load.rows(), load.columns());
        carry(self, direction, load, amplitudes, series);
    }
}

#[inline(always)]
fn get(table: &Matrix, degree: usize, first: usize) -> Lanes {
    Lanes(chunks(table.row(degree))[first / LANES])
}

#[inline(always)]
fn put(table: &mut Matrix, degree: usize, first: usize, value: Lanes) {
    table.row_mut(degree)[first..first + LANES].copy_from_slice(&value.0);
}

#[multiversion(targets("x86_64+avx2"))]
fn fill(propagator: &mut Propagator, decay: &[f64], links: &[f64; MAX_DEPTH]) {
    let (terms, length, one) = (propagator.entry.rows(), propagator.length, Lanes::splat(1.0));
    // The fraction converges downward for small x, and is stable upward for large x.
    let large = 0.5 * (terms * terms) as f64;
    for (block, decay) in chunks(decay).iter().enumerate() {
        let (first, x) = (block * LANES, Lanes(*decay) * length);
        let small = Lanes(x.0.map(|x| if x < large { x } else { 0.0 }));
        // tails[a] = 1 / t[a], where t[a] = 1 + (x links[a])² / t[a + 1].
        let mut tails = [one; MAX_TERMS + 1];
        let (mut deeper, mut current, square) = (one, one, small * small);
        for a in (1..4 * terms).rev() {
            (deeper, current) = (current, current + square * (links[a] * links[a]) * deeper);
            if a <= terms {
                tails[a] = deeper / current;
            }
        }
        if x.0.iter().any(|&x| x >= large) {
            let survival = Lanes(chunks(&propagator.survival)[block]);
            let mut excess = x / (one - survival) - one - x * 0.5;
            for a in 1..=terms {
                let link = x * links[a - 1];
                let tail = excess / link / link;
                tails[a] =
                    Lanes(from_fn(|i| if x.0[i] < large { tails[a].0[i] } else { tail.0[i] }));
                excess = one / tail - one;
            }
        }

        let (mut from_above, mut entry) = (Lanes::splat(0.5), one);
        for a in 0..terms {
            let step = tails[a + 1] * links[a];
            let both_sides = from_above + x * step * links[a];
            let inverse = one / (one + x * both_sides);
            let ratio = x * step * -1.0;
            if a == 0 {
                entry = inverse;
            }
            put(&mut propagator.entry, a, first, entry);
            put(&mut propagator.diagonal, a, first, inverse * both_sides * length);
            put(&mut propagator.below, a, first, inverse * step * length);
            put(&mut propagator.ratio, a, first, ratio);
            entry = entry * ratio;
            from_above = x * (links[a] * links[a]) / (one + x * from_above);
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn carry(
    tables: &Propagator,
    direction: f64,
    load: &Matrix,
    amplitudes: &mut [f64],
    series: &mut Matrix,
) {
    for (block, amplitude) in amplitudes.as_chunks_mut().0.iter_mut().enumerate() {
        let first = block * LANES;
        let (entering, mean) = (Lanes(*amplitude), get(&tables.entry, 0, first));
        let mut from_lower = entering * mean;
        for a in 0..load.rows() {
            let load = get(load, a, first);
            put(series, a, first, from_lower + get(&tables.diagonal, a, first) * load);
            let next =
                get(&tables.ratio, a, first) * from_lower + get(&tables.below, a, first) * load;
            from_lower = next * direction;
        }
        let mut from_higher = Lanes::default();
        for a in (0..load.rows()).rev() {
            let signed = from_higher * -direction;
            put(series, a, first, get(series, a, first) + get(&tables.below, a, first) * signed);
            from_higher = get(load, a, first) + get(&tables.ratio, a, first) * signed;
        }
        let survival = Lanes(chunks(&tables.survival)[block]);
        *amplitude = (entering * survival + mean * from_higher * tables.length).0;
    }
}

#[cfg(test)]
mod tests {
    use super::super::legendre::polynomials;
    use super::*;

    /// c = e^{−xξ} + q(ξ) for a polynomial q has the load q′ + x q.
    #[test]
    fn a_known_amplitude_is_carried_exactly() {
        let gauss = gauss_quad::GaussLegendre::new(300.try_into().unwrap());
        for terms in [5, 8, MAX_TERMS] {
            let edge = 0.5 * (terms * terms) as f64;
            for x in [0.0, 1e-9, 0.3, 7.0, 0.999 * edge, edge, 900.0] {
                let moment = |a: usize, f: &dyn Fn(f64) -> f64| {
                    gauss.integrate(0.0, 1.0, |t| f(t) * polynomials(t).nth(a).unwrap())
                };
                let (mut propagator, mut load, mut series) =
                    <(Propagator, Matrix, Matrix)>::default();
                propagator.set(&[x, 0.0, 0.0, 0.0], 1.0, terms);
                load.reset(terms, 1);
                for a in 0..terms {
                    load[(a, 0)] = moment(a, &|t| 4.0 * t.powi(3) + x * t.powi(4));
                }
                let mut amplitudes = [1.0, 0.0, 0.0, 0.0];
                propagator.carry(1.0, &load, &mut amplitudes, &mut series);
                assert!((amplitudes[0] - 1.0 - (-x).exp()).abs() < 1e-12, "x = {x}");
                for a in 0..terms {
                    let exact = moment(a, &|t| (-x * t).exp() + t.powi(4));
                    assert!(
                        (series[(a, 0)] - exact).abs() < 1e-12,
                        "x = {x}, degree {a} of {terms}"
                    );
                }
            }
        }
    }
}
