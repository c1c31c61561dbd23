//! Multiplies a written equation out.

use crate::audit::scene::Scene;
use baryo_ir::network::{Binary, Expr, Node, Unary};
use std::collections::BTreeMap;

/// The most products that one term may multiply out to.
const MAX_PRODUCTS: usize = 100_000;
/// How many profiles of one coefficient are replaced by their definitions.
const MAX_DEFINITIONS: usize = 1000;

/// A reaction or a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Reaction(usize),
    Source(usize),
}

/// The factors that depend on z, as text, with their powers.
pub type Shape = BTreeMap<String, i32>;

/// n(x)/k(y) as `Some((x, y))`, or no density.
pub type Slot = Option<(usize, usize)>;

/// One product in a sum that is multiplied out.
#[derive(Clone)]
pub struct Product {
    /// All factors that are plain numbers at this point.
    pub value: f64,
    pub shape: Shape,
    pub channel: Option<Channel>,
    density: Option<usize>,
    /// The species by whose k it is divided.
    divisors: Vec<usize>,
}

impl Product {
    const ONE: Self = Self {
        value: 1.0,
        shape: Shape::new(),
        channel: None,
        density: None,
        divisors: Vec::new(),
    };

    /// Of an expression without `n`, `rate` or `source`, to the power `power`.
    pub fn plain(scene: &Scene, expr: &Expr, power: i32) -> Self {
        let (mut product, mut pending, mut definitions) = (Self::ONE, vec![(expr, power)], 0);
        while let Some((expr, power)) = pending.pop() {
            let whole_power = |exponent: &Expr| {
                let total = scene.point.evaluate(exponent) * f64::from(power);
                (total.fract() == 0.0 && total.abs() < 100.0).then_some(total as i32)
            };
            match expr.node() {
                Node::Binary(Binary::Mul, a, b) => pending.extend([(a, power), (b, power)]),
                Node::Binary(Binary::Div, a, b) => pending.extend([(a, power), (b, -power)]),
                Node::Unary(Unary::Neg, a) => {
                    product.value *= (-1.0_f64).powi(power);
                    pending.push((a, power));
                }
                Node::K(species) if power == -1 => product.divisors.push(*species),
                _ if !scene.network.is_profile(expr) => {
                    product.value *= scene.point.evaluate(expr).powi(power);
                }
                Node::Param(index) if definitions < MAX_DEFINITIONS => {
                    definitions += 1;
                    pending.push((&scene.network.params[*index].value, power));
                }
                Node::Binary(Binary::Pow, a, b) if whole_power(b).is_some() => {
                    pending.extend(whole_power(b).map(|power| (a, power)));
                }
                _ => *product.shape.entry(scene.network.show(expr)).or_default() += power,
            }
        }
        product
    }

    /// `None` if the result has two densities or two channels.
    fn times(&self, other: &Self) -> Option<Self> {
        if self.density.and(other.density).is_some() || self.channel.and(other.channel).is_some() {
            return None;
        }
        let mut shape = self.shape.clone();
        other
            .shape
            .iter()
            .for_each(|(text, power)| *shape.entry(text.clone()).or_default() += power);
        shape.retain(|_, power| *power != 0);
        Some(Self {
            value: self.value * other.value,
            shape,
            channel: self.channel.or(other.channel),
            density: self.density.or(other.density),
            divisors: [&self.divisors[..], &other.divisors[..]].concat(),
        })
    }

    /// Its slot, and the number that multiplies it. A density keeps the k that it was written
    /// with, so that a wrong one shows even where the two have the same value.
    pub fn entry(&self, scene: &Scene) -> (Slot, f64) {
        let mut divisors = self.divisors.clone();
        let mut value = self.value;
        let slot = self.density.map(|species| {
            let place = divisors.iter().position(|&divisor| divisor == species);
            match place.or(divisors.len().checked_sub(1)) {
                Some(place) => (species, divisors.remove(place)),
                None => {
                    value *= scene.k(species);
                    (species, species)
                }
            }
        });
        (slot, divisors.iter().fold(value, |value, &species| value / scene.k(species)))
    }
}

/// The terms of the outermost sum, each with its sign.
pub fn terms(sum: &Expr) -> Vec<(f64, &Expr)> {
    let (mut terms, mut pending) = (Vec::new(), vec![(1.0, sum)]);
    while let Some((sign, expr)) = pending.pop() {
        match expr.node() {
            Node::Binary(Binary::Add, a, b) => pending.extend([(sign, b), (sign, a)]),
            Node::Binary(Binary::Sub, a, b) => pending.extend([(-sign, b), (sign, a)]),
            Node::Unary(Unary::Neg, a) => pending.push((-sign, a)),
            _ if expr.is_number(0.0) => {}
            _ => terms.push((sign, expr)),
        }
    }
    terms
}

/// `None` unless the expression is linear in the densities, and in the rates and sources.
pub fn expand(scene: &Scene, sign: f64, expr: &Expr) -> Option<Vec<Product>> {
    let is_plain = |expr: &Expr| {
        !expr.nodes().any(|node| matches!(node, Node::Density(_) | Node::Rate(_) | Node::Source(_)))
    };
    let one = Product { value: sign, ..Product::ONE };
    let cross = |a: Vec<Product>, b: Vec<Product>| -> Option<Vec<Product>> {
        (a.len() * b.len() <= MAX_PRODUCTS).then_some(())?;
        a.iter().flat_map(|a| b.iter().map(move |b| a.times(b))).collect()
    };
    match expr.node() {
        _ if is_plain(expr) => cross(vec![one], vec![Product::plain(scene, expr, 1)]),
        Node::Density(species) => Some(vec![Product { density: Some(*species), ..one }]),
        Node::Rate(index) => {
            Some(vec![Product { channel: Some(Channel::Reaction(*index)), ..one }])
        }
        Node::Source(index) => {
            Some(vec![Product { channel: Some(Channel::Source(*index)), ..one }])
        }
        Node::Unary(Unary::Neg, _) | Node::Binary(Binary::Add | Binary::Sub, ..) => {
            let parts = terms(expr).into_iter().map(|(own, term)| expand(scene, sign * own, term));
            Some(parts.collect::<Option<Vec<_>>>()?.concat())
        }
        Node::Binary(Binary::Mul, a, b) => cross(expand(scene, sign, a)?, expand(scene, 1.0, b)?),
        Node::Binary(Binary::Div, a, b) if is_plain(b) => {
            cross(expand(scene, sign, a)?, vec![Product::plain(scene, b, -1)])
        }
        _ => None,
    }
}
