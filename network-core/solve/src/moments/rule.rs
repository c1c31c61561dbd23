//! The two Lobatto rules of an element: the fine one gives the result, the coarse one its error.

use crate::polynomials::polynomials;
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The nodes of the two rules, whose orders are 18 and 14. Lower ones need more elements, and an
/// element costs the cube of its nodes; near 10⁻⁶ these take the least time.
pub const FINE: usize = 10;
pub const COARSE: usize = 8;

/// The nodes of both, which share their ends. Those of the fine rule come first.
pub const NODES: usize = FINE + COARSE - 2;

/// The places of the two ends among them.
pub const END_NODES: [usize; 2] = [0, FINE - 1];

/// A function at the [`NODES`].
pub type Nodal = [f64; NODES];

pub struct Rules {
    pub fine: Rule<FINE>,
    pub coarse: Rule<COARSE>,
    /// On [0, 1].
    pub nodes: Nodal,
}

pub static RULES: LazyLock<Rules> = LazyLock::new(|| {
    let (fine, coarse) = (Rule::new(), Rule::new());
    let nodes = from_fn(|i| if i < FINE { fine.nodes[i] } else { coarse.nodes[i - FINE + 1] });
    Rules { fine, coarse, nodes }
});

/// The rule of `K` nodes on [0, 1], and the Lagrange polynomials ℓ_j of those nodes.
pub struct Rule<const K: usize> {
    pub nodes: [f64; K],
    pub weights: [f64; K],
    /// ℓ_j′ at node i.
    pub derivative: [[f64; K]; K],
    /// The integral of ℓ_j up to node i: the Runge–Kutta matrix of Lobatto IIIA.
    pub integral: [[f64; K]; K],
    /// The orthonormal Legendre polynomial of degree k at each node.
    pub legendre: [[f64; K]; K],
}

impl<const K: usize> Rule<K> {
    fn new() -> Self {
        let degree = (K - 1) as f64;
        // The classical P_(K−2) and P_(K−1).
        let highest = |t: f64| {
            let values: Vec<_> = polynomials(t).take(K).collect();
            [K - 2, K - 1].map(|k| values[k] / (2.0 * k as f64 + 1.0).sqrt())
        };
        // Newton's method for (1 − x²) P′ = 0, from the Chebyshev points.
        let nodes: [f64; K] = from_fn(|i| match i {
            0 => 0.0,
            _ if i == K - 1 => 1.0,
            _ => (0..8).fold(0.5 - 0.5 * (PI * i as f64 / degree).cos(), |t, _| {
                let [lower, top] = highest(t);
                t - 0.5 * ((2.0 * t - 1.0) * top - lower) / (K as f64 * top)
            }),
        });
        let top = nodes.map(|t| highest(t)[1]);
        let weights = top.map(|top| 1.0 / (degree * K as f64 * top * top));
        let derivative = from_fn(|i| {
            let mut row: [f64; K] =
                from_fn(|j| if i == j { 0.0 } else { top[i] / (top[j] * (nodes[i] - nodes[j])) });
            row[i] = -row.iter().sum::<f64>();
            row
        });
        let lagrange = |j: usize, t: f64| -> f64 {
            (0..K).filter(|&m| m != j).map(|m| (t - nodes[m]) / (nodes[j] - nodes[m])).product()
        };
        let integral = from_fn(|i| {
            from_fn(|j| {
                (0..K).map(|m| nodes[i] * weights[m] * lagrange(j, nodes[i] * nodes[m])).sum()
            })
        });
        let legendre = from_fn(|k| nodes.map(|t| polynomials(t).nth(k).unwrap_or(0.0)));
        Self { nodes, weights, derivative, integral, legendre }
    }

    /// A function at this rule's own nodes.
    #[inline(always)]
    pub fn pick(&self, values: &Nodal) -> [f64; K] {
        from_fn(|i| match i {
            _ if K == FINE || i == 0 => values[i],
            _ if i == K - 1 => values[FINE - 1],
            _ => values[FINE - 1 + i],
        })
    }

    /// The mean of a function over the element.
    #[inline(always)]
    pub fn mean(&self, values: &[f64; K]) -> f64 {
        dot(&self.weights, values)
    }

    /// The Legendre coefficients of the polynomial through these values.
    pub fn series(&self, values: &[f64; K]) -> [f64; K] {
        self.legendre.map(|basis| {
            let weighted = from_fn(|i| self.weights[i] * basis[i]);
            dot(&weighted, values) / dot(&weighted, &basis)
        })
    }
}

#[inline(always)]
pub fn dot<const K: usize>(a: &[f64; K], b: &[f64; K]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `sum += factor * values`.
#[inline(always)]
pub fn add<const K: usize>(sum: &mut [f64; K], factor: f64, values: &[f64; K]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

/// The product at each node.
#[inline(always)]
pub fn times<const K: usize>(a: &[f64; K], b: &[f64; K]) -> [f64; K] {
    from_fn(|i| a[i] * b[i])
}
