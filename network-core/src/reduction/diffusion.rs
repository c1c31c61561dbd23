//! The solution of v_w H′ − D H″ + θ(z) Γ H = S(z), by its Green's function.

use crate::model::{Model, Point};
use baryo_ir::kernel::Constants;
use baryo_ir::network::Slot;
use baryo_math::quadrature::integrate;
use baryo_solve::Evaluator;

/// The error of an integral, as a share of the integral of its size.
const TOLERANCE: f64 = 1e-10;
/// The share of its peak below which a source has ended.
const ENDED: f64 = 1e-13;

/// The way to evaluate a point's shapes, and rising values of z that resolve them.
pub type Sampling = (Evaluator, Vec<f64>);

/// A weighted sum of a point's sources, as a function of z.
#[derive(Clone, Debug)]
pub struct SourceProfile {
    model: Model,
    constants: Constants,
    evaluator: Evaluator,
    /// Shapes, with their factors.
    terms: Vec<(usize, f64)>,
    /// Values of z that resolve the source, from where it starts to where it ends.
    edges: Vec<f64>,
}

impl SourceProfile {
    /// `weights` has indices of sources.
    pub fn new(point: &Point, (evaluator, z): &Sampling, weights: &[(usize, f64)]) -> Self {
        let (shapes, constants) = (point.model.layout().shapes_of(Slot::Source), &point.constants);
        let term = |&(index, weight): &(usize, f64)| {
            Some((shapes[index]?, weight * constants[Slot::Source][index]))
        };
        let mut profile = Self {
            model: point.model.clone(),
            constants: constants.clone(),
            evaluator: evaluator.clone(),
            terms: weights.iter().filter_map(term).filter(|term| term.1 != 0.0).collect(),
            edges: Vec::new(),
        };
        let sizes: Vec<_> = z.iter().map(|&z| profile.at(z).abs()).collect();
        let floor = ENDED * sizes.iter().copied().fold(0.0, f64::max);
        let first = sizes.iter().position(|&size| size > floor).unwrap_or(0);
        let last = sizes.iter().rposition(|&size| size > floor).unwrap_or(0);
        profile.edges = z[first.saturating_sub(1)..z.len().min(last + 2)].to_vec();
        profile
    }

    pub fn at(&self, z: f64) -> f64 {
        let mut shapes = Vec::new();
        self.evaluator.evaluate(self.model.problem(&self.constants, &[]), &[z], &mut shapes);
        self.terms.iter().map(|&(shape, factor)| factor * shapes[shape]).sum()
    }

    /// ∫ |S| dz.
    pub fn size(&self) -> f64 {
        integrate(&self.edges, TOLERANCE, |z| self.at(z).abs())
    }
}

/// One diffusion equation, whose relaxation sets in at z = 0.
#[derive(Clone, Debug)]
pub struct Equation {
    pub source: SourceProfile,
    diffusion: f64,
    /// v_w/D, the inverse length of the tail ahead of the wall.
    tail: f64,
    /// The exponents behind the wall (Eq. 102).
    pub gamma_plus: f64,
    pub gamma_minus: f64,
}

impl Equation {
    pub fn new(velocity: f64, diffusion: f64, relaxation: f64, source: SourceProfile) -> Self {
        let root = (velocity * velocity + 4.0 * relaxation * diffusion).sqrt();
        Self {
            source,
            diffusion,
            tail: velocity / diffusion,
            gamma_plus: (velocity + root) / (2.0 * diffusion),
            gamma_minus: -2.0 * relaxation / (velocity + root),
        }
    }

    /// H(z).
    pub fn density(&self, z: f64) -> f64 {
        self.integrate(z, |y| self.response(z, y, 0.0))
    }

    /// The A of H = A exp(v_w z/D) ahead of the source (Eq. 101). `None` if the source dies
    /// away too slowly for H to take that form.
    pub fn amplitude(&self) -> Option<f64> {
        let start = self.source.edges[0].min(0.0);
        let weight = |y: f64| self.response(start, y, -self.tail * start);
        let amplitude = self.integrate(0.0, weight);
        let size = self.integrate(0.0, |y| weight(y).copysign(self.source.at(y)));
        let beyond = (self.source.at(start) * weight(start) * start).abs();
        (amplitude.is_finite() && beyond <= 1e-4 * size).then_some(amplitude)
    }

    /// ∫ H exp(washout z) dz over z < 0.
    pub fn washed_integral(&self, washout: f64) -> f64 {
        let (steep, ratio) = (self.tail + washout, self.gamma_minus / self.tail);
        self.integrate(0.0, |y| {
            let start = y.min(0.0);
            let up_to_wall = |x: f64| if x == 0.0 { -start } else { -(x * start).exp_m1() / x };
            let between = (1.0 - ratio) * up_to_wall(washout) + ratio * up_to_wall(steep);
            self.response(start, y, washout * start) / steep
                + between / (self.diffusion * self.gamma_plus)
        })
    }

    /// exp(`shift`) times H(z) for S = δ(z − y). Exponents are summed first, so none overflows.
    fn response(&self, z: f64, y: f64, shift: f64) -> f64 {
        let Self { tail, gamma_plus: plus, gamma_minus: minus, .. } = *self;
        let (low, high) = (z.min(y), z.max(y));
        let (rise, rising) = if low < 0.0 {
            (tail * low, 1.0)
        } else {
            (plus * low, (plus - minus * ((minus - plus) * low).exp()) / (plus - minus))
        };
        let (fall, falling) = if high < 0.0 {
            (0.0, 1.0 + minus / tail * (tail * high).exp_m1())
        } else {
            (minus * high, 1.0)
        };
        (rise + fall - tail * y + shift).exp() * rising * falling / (self.diffusion * plus)
    }

    /// ∫ S(y) weight(y) dy, for a weight that may peak sharply at `peak`.
    fn integrate(&self, peak: f64, weight: impl Fn(f64) -> f64) -> f64 {
        let mut edges = self.source.edges.clone();
        let range = edges[0]..edges[edges.len() - 1];
        let near = [-32.0, -8.0, -2.0, 0.0, 2.0, 8.0, 32.0].map(|x| peak + x / self.gamma_plus);
        edges.extend(near.into_iter().filter(|z| range.contains(z)));
        edges.sort_by(f64::total_cmp);
        integrate(&edges, TOLERANCE, |y| self.source.at(y) * weight(y))
    }
}
