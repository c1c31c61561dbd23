//! Carries modes across an element exactly, for a load that is a polynomial.
//!
//! On [0, 1] an amplitude obeys c′ = −x c + φ, with x = κh. In Legendre coefficients integration
//! is a tridiagonal matrix J, so c = (1 + xJ)⁻¹ (c(0) e₀ + Jφ). That inverse follows from two
//! continued fractions, whose terms are all positive for any x.

use crate::diffusion::legendre::MAX_TERMS;
use baryo_math::dense::Matrix;
use baryo_math::dense::lanes::*;
use baryo_math::with_simd;
use std::array::from_fn;
use std::sync::LazyLock;

/// The continued fraction is cut at four times the number of terms. Below x = terms²/2, what that
/// leaves out is under ε.
const MAX_DEPTH: usize = 4 * MAX_TERMS;

/// Beyond this x, e⁻ˣ is taken as 0.
const OPAQUE: f64 = 700.0;

/// J's entry below the diagonal in each column. The one above is its negative, and J₀₀ is 1/2.
static LINKS: LazyLock<[f64; MAX_DEPTH]> =
    LazyLock::new(|| from_fn(|a| 0.5 / (((2 * a + 1) * (2 * a + 3)) as f64).sqrt()));

/// The tables of one set of modes in one element.
#[derive(Default)]
pub struct Propagator {
    /// e^{−x} of each mode.
    pub transmission: Vec<f64>,
    /// For each chunk of modes, each degree.
    degrees: Vec<Degree>,
    terms: usize,
    length: f64,
}

/// One column of the response T = h (1 + xJ)⁻¹ J, for a chunk of modes.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Degree {
    /// The coefficient of e^{−xξ}.
    pub entry: Chunk,
    /// T's diagonal.
    pub diagonal: Chunk,
    /// T's entry just below the diagonal. Those above mirror those below, with the sign (−1)ᵃ⁺ᵇ.
    pub below: Chunk,
    /// In any column, T's entry in the next row is that in this row times this.
    pub ratio: Chunk,
}

impl Propagator {
    pub fn set(&mut self, decay: &[f64], length: f64, terms: usize) {
        (self.length, self.terms) = (length, terms);
        self.transmission.resize(decay.len(), 0.0);
        self.degrees.resize(decay.len() / LANES * terms, Degree::default());
        let links = &*LINKS;
        with_simd!(simd => for (block, decay) in chunks(decay).iter().enumerate() {
            self.fill(simd, block, load(simd, decay) * length, links);
        });
    }

    #[inline(always)]
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// The tables of one chunk of modes, by degree.
    #[inline(always)]
    pub fn degrees(&self, block: usize) -> &[Degree] {
        &self.degrees[block * self.terms..][..self.terms]
    }

    /// From the `amplitudes` that enter and the `load`: the `series` of each amplitude in the
    /// element, followed by its values at ξ = 0 and at ξ = 1, and the `amplitudes` that leave.
    /// `sense` is 1 along ξ and −1 against it.
    pub fn carry(&self, sense: f64, load: &Matrix, amplitudes: &mut [f64], series: &mut Matrix) {
        series.reshape(self.terms + 2, load.columns());
        with_simd!(simd => self.carry_in(simd, sense, load, amplitudes, series));
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, block: usize, x: Lanes<S>, links: &[f64; MAX_DEPTH]) {
        let (terms, length, one) = (self.terms.min(MAX_TERMS), self.length, splat(simd, 1.0));
        let mut exponentials = x.min(OPAQUE).to_array();
        for x in &mut exponentials {
            *x = arithmetic(simd).exp(-*x);
        }
        let transmission = x.simd_lt(OPAQUE).select(load(simd, &exponentials), splat(simd, 0.0));
        transmission.store_array(&mut chunks_mut(&mut self.transmission)[block]);

        // tails[a] = 1 / t[a + 1], where t[a] = 1 + (x links[a])² / t[a + 1]. This fraction
        // converges downward for small x, and is stable upward for large x.
        let (mut tails, is_large) = ([one; MAX_TERMS], x.simd_ge(0.5 * (terms * terms) as f64));
        let square = is_large.select(splat(simd, 0.0), x * x);
        let (mut deeper, mut current) = (one, one);
        for link in links[terms + 1..4 * terms].iter().rev() {
            (deeper, current) = (current, (square * (link * link)).mul_add(deeper, current));
        }
        for (tail, link) in tails[..terms].iter_mut().zip(&links[1..]).rev() {
            (deeper, current) = (current, (square * (link * link)).mul_add(deeper, current));
            *tail = deeper / current;
        }
        if is_large.any_true() {
            let (mut excess, inverse) = (x / (one - transmission) - one - x * 0.5, one / x);
            for (tail, link) in tails[..terms].iter_mut().zip(links) {
                let per_link = inverse * link.recip();
                let upward = excess * per_link * per_link;
                *tail = is_large.select(upward, *tail);
                excess = one / upward - one;
            }
        }

        let (mut from_above, mut entry) = (splat(simd, 0.5), one);
        let degrees = self.degrees[block * terms..][..terms].iter_mut().zip(tails).zip(links);
        for (a, ((degree, tail), &link)) in degrees.enumerate() {
            let (step, ratio) = (tail * link, -x * tail * link);
            let both_sides = (-ratio).mul_add(link, from_above);
            let inverse = one / x.mul_add(both_sides, one);
            if a == 0 {
                entry = inverse;
            }
            entry.store_array(&mut degree.entry);
            (inverse * both_sides * length).store_array(&mut degree.diagonal);
            (inverse * step * length).store_array(&mut degree.below);
            ratio.store_array(&mut degree.ratio);
            entry *= ratio;
            from_above = x * (link * link) / x.mul_add(from_above, one);
        }
    }

    #[inline(always)]
    fn carry_in<S: Simd>(
        &self,
        simd: S,
        sense: f64,
        loads: &Matrix,
        amplitudes: &mut [f64],
        series: &mut Matrix,
    ) {
        let ((loads, width), (series, _)) = (loads.chunks(), series.chunks_mut());
        let (entrance, exit) = if sense > 0.0 { (0, 1) } else { (1, 0) };
        for (block, amplitude) in chunks_mut(amplitudes).iter_mut().enumerate() {
            let degrees = self.degrees(block);
            let (entering, mean) = (load(simd, amplitude), load(simd, &degrees[0].entry));
            let mut from_lower = entering * mean;
            for (a, degree) in degrees.iter().enumerate() {
                let own = load(simd, &loads[a * width + block]);
                let term = load(simd, &degree.diagonal).mul_add(own, from_lower);
                term.store_array(&mut series[a * width + block]);
                let passed = load(simd, &degree.below) * sense * own;
                from_lower = (load(simd, &degree.ratio) * sense).mul_add(from_lower, passed);
            }
            let mut from_higher = splat(simd, 0.0);
            for (a, degree) in degrees.iter().enumerate().rev() {
                let (term, own) = (&mut series[a * width + block], &loads[a * width + block]);
                let passed = load(simd, &degree.below) * -sense;
                passed.mul_add(from_higher, load(simd, term)).store_array(term);
                let ratio = load(simd, &degree.ratio) * -sense;
                from_higher = ratio.mul_add(from_higher, load(simd, own));
            }
            let transmitted = entering * load(simd, &chunks(&self.transmission)[block]);
            let leaving = (mean * self.length).mul_add(from_higher, transmitted);
            entering.store_array(&mut series[(self.terms + entrance) * width + block]);
            leaving.store_array(&mut series[(self.terms + exit) * width + block]);
            leaving.store_array(amplitude);
        }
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
                propagator.set(&[x; LANES], 1.0, terms);
                load.reset(terms, 1);
                for a in 0..terms {
                    load[(a, 0)] = moment(a, &|t| 4.0 * t.powi(3) + x * t.powi(4));
                }
                let mut amplitudes = [1.0; LANES];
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
