//! The quadrature that projects on Legendre polynomials.

use crate::polynomials::polynomials;
use baryo_math::dense::Matrix;
use gauss_quad::GaussLegendre;
use std::num::NonZeroUsize;
use std::sync::OnceLock;

/// The most polynomials that an element uses: the error goes as the square of what they leave
/// out, so these reach the precision of a double.
pub const MAX_TERMS: usize = 14;
/// How many moments beyond those of the basis are taken, to see how fast they fall.
const NEXT: usize = 2;
/// How many measures of roughness follow the moments.
const ROUGHNESS: usize = 4;
/// The most columns of [`Galerkin::moments`].
pub const MAX_MOMENTS: usize = MAX_TERMS + NEXT + ROUGHNESS;
/// How far inside each end the two extra points lie, to stay clear of a jump there.
const INSET: f64 = 1e-9;

/// The Galerkin basis of an element, as tables for one number of polynomials.
pub struct Galerkin {
    pub terms: usize,
    /// The Gauss points, then one point near each end.
    pub points: Vec<f64>,
    /// Takes values at the points to their moments, to the next two, and then to numbers that
    /// vanish for a smooth function: the two highest moments that the points resolve, and the misfit at each end.
    pub moments: Matrix,
    /// Takes values at the points to ∫ f Pₐ P_b, at `a * terms + b`.
    pub products: Matrix,
    /// Pₐ(1).
    pub at_one: Vec<f64>,
    /// Pₐ(1/2).
    pub at_middle: Vec<f64>,
}

impl Galerkin {
    pub fn get(terms: usize) -> &'static Self {
        static RULES: [OnceLock<Galerkin>; MAX_TERMS + 1] =
            [const { OnceLock::new() }; MAX_TERMS + 1];
        RULES[terms].get_or_init(|| Self::new(terms))
    }

    /// From a row of moments: a bound on the error of the quadrature.
    pub fn roughness(&self, moments: &[f64]) -> f64 {
        moments[self.terms + NEXT..][..ROUGHNESS].iter().map(|x| x.abs()).sum()
    }

    fn new(terms: usize) -> Self {
        // Exact for two polynomials of the basis times a profile of four times their degree.
        let count = 3 * terms + 2;
        let gauss = GaussLegendre::new(NonZeroUsize::MIN.saturating_add(count - 1));
        let gauss: Vec<_> = gauss.iter().map(|(x, w)| (0.5 * (x + 1.0), 0.5 * w)).collect();
        let ends = [INSET, 1.0 - INSET];
        let unseen = gauss.iter().map(|point| point.0).fold(1.0, f64::min);
        let (mut moments, mut products) = (Matrix::default(), Matrix::default());
        moments.reset(count + 2, terms + NEXT + ROUGHNESS);
        products.reset(count + 2, terms * terms);
        for (row, &(x, weight)) in gauss.iter().enumerate() {
            let values: Vec<f64> = polynomials(x).take(count).collect();
            for (column, a) in (0..terms + NEXT).chain(count - 2..count).enumerate() {
                moments[(row, column)] = weight * values[a];
            }
            for (end, &x) in ends.iter().enumerate() {
                let interpolant: f64 = values.iter().zip(polynomials(x)).map(|(a, b)| a * b).sum();
                moments[(row, terms + NEXT + 2 + end)] = unseen * weight * interpolant;
                moments[(count + end, terms + NEXT + 2 + end)] = -unseen;
            }
            for column in 0..terms * terms {
                products[(row, column)] = weight * values[column / terms] * values[column % terms];
            }
        }
        let points = gauss.iter().map(|point| point.0).chain(ends).collect();
        let [at_one, at_middle] = [1.0, 0.5].map(|x| polynomials(x).take(terms).collect());
        Self { terms, points, moments, products, at_one, at_middle }
    }
}
