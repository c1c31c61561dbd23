//! The unit of each parameter, from the way that a model uses it.
//!
//! Each sum, argument and slot gives a linear equation for the parameters' powers of GeV. A literal
//! may hide a unit, as the 0.06 of `D = 0.06` does, so most literals give none.

use crate::network::{Binary, Expr, Network, Node, Slot, Unary};
use baryo_math::integrals::{Function, Integral};
use std::collections::BTreeMap;
use std::fmt;

/// The unit in which a model takes a parameter. Its text is like `GeV²`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// This power of GeV.
    GeV(i32),
    /// That of an angle.
    Radian,
}

impl Unit {
    /// That of a pure number.
    pub const NUMBER: Self = Self::GeV(0);
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
        f.pad(&match *self {
            Self::Radian => "rad".into(),
            Self::NUMBER => "1".into(),
            Self::GeV(1) => "GeV".into(),
            Self::GeV(power) => {
                "GeV".chars().chain(power.to_string().chars().map(raised)).collect::<String>()
            }
        })
    }
}

/// Whole factors below this count things. Above it they may be masses at the weak scale.
const LARGEST_COUNT: f64 = 50.0;
/// The Higgs vev in GeV, in its two conventions and without its decimals.
const VEVS: [f64; 2] = [174.0, 246.0];
/// More than the chains of definitions in a real model need. It bounds the work on any other.
const ROUNDS: usize = 32;

/// The unit of each parameter, where the model shows it.
pub fn infer(network: &Network) -> Vec<Option<Unit>> {
    let mut equations = Equations::default();
    for (index, param) in network.params.iter().enumerate() {
        let (own, defined) = (Some(Power::of_param(index)), equations.term(&param.value));
        equations.implied.extend(difference(&own, &defined));
        match &*param.name {
            "T" => equations.stated.extend(difference(&own, &Power::known(1.0))),
            "v" if param.is_profile => equations.usual.extend(difference(&own, &Power::known(1.0))),
            _ => {}
        }
    }
    for &slot in Slot::ALL {
        let Some(power) = power_of_slot(slot) else { continue };
        network.slot(slot).into_iter().flatten().for_each(|expr| equations.require(expr, power));
    }
    for caution in &network.cautions {
        equations.alike(&caution.smaller, &caution.larger);
    }
    let is_angle = angles(network);
    let unit = |(power, is_angle): (Option<f64>, bool)| match power? {
        0.0 if is_angle => Some(Unit::Radian),
        power => (power.fract() == 0.0).then_some(Unit::GeV(power as i32)),
    };
    equations.solve(network.params.len()).into_iter().zip(is_angle).map(unit).collect()
}

fn power_of_slot(slot: Slot) -> Option<f64> {
    match slot {
        Slot::Diffusion | Slot::Width | Slot::DiffusionTime => Some(-1.0),
        Slot::K
        | Slot::Velocity
        | Slot::Washout
        | Slot::Prefactor
        | Slot::Phase
        | Slot::Closure
        | Slot::Kappa => Some(0.0),
        Slot::Mass | Slot::Rate | Slot::SphaleronRate | Slot::TotalRate => Some(1.0),
        Slot::Entropy => Some(3.0),
        Slot::Source => Some(4.0),
        _ => None,
    }
}

/// As `docs/reference/thermal-functions.md` lists them.
fn power_of_thermal(function: &Function) -> f64 {
    match function.integral {
        Integral::FermionK | Integral::ScalarK => 0.0,
        Integral::Yukawa => 3.0,
        Integral::Triscalar => 1.0,
        Integral::FermionInsertion => [-1.0, -3.0, 1.0, -1.0][function.output],
        Integral::ScalarInsertion => [-3.0, -1.0][function.output],
    }
}

/// A power of GeV: a constant, and multiples of the parameters' powers.
#[derive(Clone, Default)]
struct Power {
    constant: f64,
    params: BTreeMap<usize, f64>,
}

impl Power {
    fn known(constant: f64) -> Option<Self> {
        Some(Self { constant, params: BTreeMap::new() })
    }

    fn of_param(index: usize) -> Self {
        Self { constant: 0.0, params: [(index, 1.0)].into() }
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.constant += factor * other.constant;
        for (&index, weight) in &other.params {
            *self.params.entry(index).or_default() += factor * weight;
        }
        self
    }

    /// The power that makes this zero, if only one parameter's is unknown.
    fn root(&self, known: &[Option<f64>]) -> Option<(usize, f64)> {
        let terms = || self.params.iter().filter(|(_, weight)| **weight != 0.0);
        let mut unknown = terms().filter(|(index, _)| known[**index].is_none());
        let (Some((&index, weight)), None) = (unknown.next(), unknown.next()) else { return None };
        let rest: f64 = terms().filter_map(|(&index, weight)| Some(weight * known[index]?)).sum();
        Some((index, -(self.constant + rest) / weight))
    }
}

fn difference(a: &Option<Power>, b: &Option<Power>) -> Option<Power> {
    Some(a.clone()?.plus(-1.0, b.as_ref()?))
}

/// Powers that must be zero, from the surest to the least sure.
#[derive(Default)]
struct Equations {
    /// The parameter itself is a mass or a width, say.
    stated: Vec<Power>,
    /// It stands in an expression that is one.
    implied: Vec<Power>,
    /// What is added to 1 is a pure number, and the profile `v` is a vev.
    usual: Vec<Power>,
}

impl Equations {
    fn require(&mut self, expr: &Expr, power: f64) {
        let equation = difference(&self.term(expr), &Power::known(power));
        match expr.node() {
            Node::Param(_) => self.stated.extend(equation),
            _ => self.implied.extend(equation),
        }
    }

    /// The power of what stands alone or in a sum, where mere numbers may have any unit.
    fn term(&mut self, expr: &Expr) -> Option<Power> {
        if is_numeric(expr) { None } else { self.factor(expr) }
    }

    /// The power that two terms share.
    fn alike(&mut self, a: &Expr, b: &Expr) -> Option<Power> {
        let (first, second) = (self.term(a), self.term(b));
        self.implied.extend(difference(&first, &second));
        let shared = first.or(second);
        if a.is_number(1.0) || b.is_number(1.0) {
            self.usual.extend(shared.clone());
        }
        shared
    }

    /// The power of an expression, unless a literal hides it.
    fn factor(&mut self, expr: &Expr) -> Option<Power> {
        let times = |factor, power: Power| Power::default().plus(factor, &power);
        match expr.node() {
            Node::Number(x) if is_count(*x) => Power::known(0.0),
            Node::Number(x) if VEVS.contains(&x.trunc()) => Power::known(1.0),
            Node::Pi | Node::K(_) => Power::known(0.0),
            Node::Z | Node::Diffusion(_) => Power::known(-1.0),
            Node::Mass(_) => Power::known(1.0),
            Node::Param(index) => Some(Power::of_param(*index)),
            Node::Slope { of, .. } => difference(&self.factor(of), &Power::known(-1.0)),
            Node::Thermal(function, arguments) => {
                arguments.iter().for_each(|argument| self.require(argument, 1.0));
                Power::known(power_of_thermal(function))
            }
            Node::Unary(Unary::Neg | Unary::Abs, a) => self.factor(a),
            Node::Unary(Unary::Sqrt, a) => Some(times(0.5, self.factor(a)?)),
            Node::Unary(op, a) => {
                let argument = self.term(a);
                // A step takes any unit, and people take logarithms of masses.
                self.implied.extend(argument.filter(|_| !matches!(op, Unary::Step | Unary::Ln)));
                Power::known(0.0)
            }
            Node::Binary(Binary::Add | Binary::Sub | Binary::Min | Binary::Max, a, b) => {
                self.alike(a, b)
            }
            Node::Binary(Binary::Atan2, a, b) => {
                self.alike(a, b);
                Power::known(0.0)
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
                let (a, b) = (self.factor(a), self.factor(b));
                Some(a?.plus(if *op == Binary::Mul { 1.0 } else { -1.0 }, &b?))
            }
            Node::Binary(Binary::Pow, base, exponent) => {
                self.require(exponent, 0.0);
                let base = self.factor(base)?;
                // A power of ten converts a unit, as 1000 does.
                Some(times(literal(exponent)?, base)).filter(|_| !is_numeric(expr))
            }
            _ => {
                expr.children().for_each(|child| _ = self.term(child));
                None
            }
        }
    }

    /// Each round takes the surest equations that say anything new. A parameter on which they
    /// disagree stays unknown.
    fn solve(&self, params: usize) -> Vec<Option<f64>> {
        let (mut known, mut is_disputed) = (vec![None; params], vec![false; params]);
        for _ in 0..ROUNDS {
            let roots = [&self.stated, &self.implied, &self.usual].into_iter().map(|equations| {
                let roots = equations.iter().filter_map(|equation| equation.root(&known));
                roots.filter(|&(index, _)| !is_disputed[index]).collect::<Vec<_>>()
            });
            let Some(roots) = { roots }.find(|roots| !roots.is_empty()) else { break };
            for (index, power) in roots {
                is_disputed[index] |= known[index].is_some_and(|other| other != power);
                known[index] = (!is_disputed[index]).then_some(power);
            }
        }
        known
    }
}

/// Which parameters are angles: the arguments of sines, the arc tangents, and their terms.
fn angles(network: &Network) -> Vec<bool> {
    let is_arc = |param: &crate::network::Param| {
        matches!(param.value.node(), Node::Unary(Unary::Atan, _) | Node::Binary(Binary::Atan2, ..))
    };
    let mut is_angle: Vec<_> = network.params.iter().map(is_arc).collect();
    let nodes = network.expressions(|_| true).flat_map(Expr::nodes);
    let arguments = nodes.filter_map(|node| match node {
        Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, argument) => Some(argument),
        _ => None,
    });
    let mut pending: Vec<_> = arguments.collect();
    let is_multiple = |factor: &Expr| literal(factor).is_some_and(is_count);
    while let Some(expr) = pending.pop() {
        match expr.node() {
            &Node::Param(index) if !is_angle[index] => {
                is_angle[index] = true;
                pending.push(&network.params[index].value);
            }
            Node::Unary(Unary::Neg, _) | Node::Binary(Binary::Add | Binary::Sub, ..) => {
                pending.extend(expr.children());
            }
            Node::Binary(Binary::Mul | Binary::Div, a, b) if is_multiple(b) => pending.push(a),
            Node::Binary(Binary::Mul, a, b) if is_multiple(a) => pending.push(b),
            _ => {}
        }
    }
    is_angle
}

fn is_count(x: f64) -> bool {
    x.fract() == 0.0 && (1.0..LARGEST_COUNT).contains(&x.abs())
}

fn is_numeric(expr: &Expr) -> bool {
    expr.nodes().all(|node| matches!(node, Node::Number(_) | Node::Unary(..) | Node::Binary(..)))
}

fn literal(expr: &Expr) -> Option<f64> {
    match expr.node() {
        Node::Number(x) => Some(*x),
        Node::Unary(Unary::Neg, a) => literal(a).map(|x| -x),
        _ => None,
    }
}
