//! Carries modes across an element exactly, for a load that is a polynomial.
//!
//! On [0, 1] an amplitude obeys c′ = −x c + φ, with x = κh. In Legendre coefficients integration
//! is a tridiagonal matrix J, so c = (1 + xJ)⁻¹ (c(0) e₀ + Jφ). That inverse follows from two
//! continued fractions, whose terms are all positive for any x.

use crate::diffusion::legendre::MAX_TERMS;
use baryo_math::dense::{LANES, Lanes, Matrix, chunks, chunks_mut};
use multiversion::multiversion;
use std::array::from_fn;
use std::sync::LazyLock;

/// The continued fraction is cut at four times the number of terms. Below x = terms²/2, what that
/// leaves out is under ε.
const MAX_DEPTH: usize = 4 * MAX_TERMS;

/// J's entry below the diagonal in each column. The one above is its negative, and J₀₀ is 1/2.
static LINKS: LazyLock<[f64; MAX_DEPTH]> =
    LazyLock::new(|| from_fn(|a| 0.5 / (((2 * a + 1) * (2 * a + 3)) as f64).sqrt()));

/// The tables of one set of modes in one element.
#[derive(Default)]
pub struct Propagator {
    /// e^{−x} of each mode.
    pub transmission: Vec<f64>,
    /// For each lane of modes, each degree.
    degrees: Vec<Degree>,
    terms: usize,
    length: f64,
}

/// One column of the response T = h (1 + xJ)⁻¹ J, for a lane of modes.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Degree {
    /// The coefficient of e^{−xξ}.
    pub entry: Lanes,
    /// T's diagonal.
    pub diagonal: Lanes,
    /// T's entry just below the diagonal. Those above mirror those below, with the sign (−1)ᵃ⁺ᵇ.
    pub below: Lanes,
    /// In any column, T's entry in the next row is that in this row times this.
    pub ratio: Lanes,
}

impl Propagator {
    pub fn set(&mut self, decay: &[f64], length: f64, terms: usize) {
        (self.length, self.terms) = (length, terms);
        self.transmission.clear();
        self.transmission.extend(decay.iter().map(|rate| (-rate * length).exp()));
        self.degrees.resize(decay.len() / LANES * terms, Degree::default());
        fill(self, decay, &LINKS);
    }

    /// For each lane of modes, its tables by degree.
    #[inline(always)]
    pub fn lanes(&self) -> impl Iterator<Item = &[Degree]> {
        self.degrees.chunks_exact(self.terms)
    }

    /// From the `amplitudes` that enter and the `load`: the `series` of each amplitude in the
    /// element, and the `amplitudes` that leave. `sense` is 1 along ξ and −1 against it.
    pub fn carry(&self, sense: f64, load: &Matrix, amplitudes: &mut [f64], series: &mut Matrix) {
        series.reshape(load.rows(), load.columns());
        carry(self, sense, load, amplitudes, series);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn fill(propagator: &mut Propagator, decay: &[f64], links: &[f64; MAX_DEPTH]) {
    let (terms, length, one) = (propagator.terms, propagator.length, Lanes::splat(1.0));
    // The fraction converges downward for small x, and is stable upward for large x.
    let large = 0.5 * (terms * terms) as f64;
    for (block, decay) in chunks(decay).iter().enumerate() {
        let x = Lanes(*decay) * length;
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
            let transmission = Lanes(chunks(&propagator.transmission)[block]);
            let mut excess = x / (one - transmission) - one - x * 0.5;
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
            let (diagonal, below) = (inverse * both_sides * length, inverse * step * length);
            propagator.degrees[block * terms + a] = Degree { entry, diagonal, below, ratio };
            entry = entry * ratio;
            from_above = x * (links[a] * links[a]) / (one + x * from_above);
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn carry(
    tables: &Propagator,
    sense: f64,
    load: &Matrix,
    amplitudes: &mut [f64],
    series: &mut Matrix,
) {
    let step = load.stride() / LANES;
    let (load, series) = (chunks(load.entries()), chunks_mut(series.entries_mut()));
    for (block, (degrees, amplitude)) in tables.lanes().zip(chunks_mut(amplitudes)).enumerate() {
        let (entering, mean) = (Lanes(*amplitude), degrees[0].entry);
        let mut from_lower = entering * mean;
        for (a, degree) in degrees.iter().enumerate() {
            let load = Lanes(load[a * step + block]);
            series[a * step + block] = (from_lower + degree.diagonal * load).0;
            from_lower = degree.ratio * sense * from_lower + degree.below * sense * load;
        }
        let mut from_higher = Lanes::default();
        for (a, degree) in degrees.iter().enumerate().rev() {
            let term = &mut series[a * step + block];
            *term = (Lanes(*term) - degree.below * sense * from_higher).0;
            from_higher = Lanes(load[a * step + block]) - degree.ratio * sense * from_higher;
        }
        let transmission = Lanes(chunks(&tables.transmission)[block]);
        *amplitude = (entering * transmission + mean * from_higher * tables.length).0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polynomials::polynomials;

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
