//! The exact algebra of a point: which unknowns remain, and in which directions L varies.
//!
//! A plan depends only on which numbers are zero or equal, so a scan makes few and reuses them.

use super::{Problem, symmetry};
use crate::exact::{self, Fraction, Span, Vector};
use crate::kernel::{Combination, Layout};
use num_traits::One;
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

const MAX_PLANS: usize = 256;

/// For each species, reaction and source, the first of its kind with the same numbers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    kinds: Vec<u32>,
    species: usize,
    reactions: usize,
    /// The species by rising k, if any reaction is fast.
    by_weight: Vec<usize>,
}

impl Pattern {
    pub const ZERO: u32 = u32::MAX;
    const FAST: u32 = u32::MAX - 1;

    fn read(&mut self, problem: Problem) {
        let Problem { layout, constants, fast, .. } = problem;
        let (k, diffusion) = (&constants.k, &constants.diffusion);
        (self.species, self.reactions) = (k.len(), fast.len());
        let first =
            |i: usize, same: &dyn Fn(usize) -> bool| (0..i).find(|&j| same(j)).unwrap_or(i) as u32;
        self.kinds.clear();
        for i in 0..k.len() {
            self.kinds.push(first(i, &|j| k[j] == k[i] && diffusion[j] == diffusion[i]));
        }
        let (rates, reactions) = (&constants.rates, &layout.reactions);
        for (i, &rate) in rates.iter().enumerate() {
            self.kinds.push(match rate {
                _ if fast[i] => Self::FAST,
                0.0 => Self::ZERO,
                _ => first(i, &|j| rates[j] == rate && reactions[j].shape == reactions[i].shape),
            });
        }
        let (values, sources) = (&constants.sources, &layout.sources);
        for (i, &value) in values.iter().enumerate() {
            self.kinds.push(match value {
                0.0 => Self::ZERO,
                _ => first(i, &|j| values[j] == value && sources[j].shape == sources[i].shape),
            });
        }
        self.by_weight.clear();
        if fast.contains(&true) {
            self.by_weight.extend(0..k.len());
            self.by_weight.sort_by(|&a, &b| k[a].total_cmp(&k[b]));
        }
    }

    pub fn species(&self) -> &[u32] {
        &self.kinds[..self.species]
    }

    pub fn reactions(&self) -> &[u32] {
        &self.kinds[self.species..][..self.reactions]
    }

    pub fn sources(&self) -> &[u32] {
        &self.kinds[self.species + self.reactions..]
    }
}

/// The plans made so far.
#[derive(Default)]
pub struct Plans {
    pattern: Pattern,
    known: HashMap<Pattern, Plan>,
}

impl Plans {
    pub fn find(&mut self, problem: Problem) -> &Plan {
        self.pattern.read(problem);
        if !self.known.contains_key(&self.pattern) {
            if self.known.len() == MAX_PLANS {
                self.known.clear();
            }
            self.known.insert(self.pattern.clone(), Plan::new(problem.layout, &self.pattern));
        }
        &self.known[&self.pattern]
    }
}

/// The unknowns of a point. Identical species share one, those that no source reaches have none,
/// and each independent fast reaction removes one.
pub struct Plan {
    pub unknowns: usize,
    /// Each species' u, as a sum of unknowns.
    pub species: Vec<Combination<f64>>,
    /// The reactions that have a finite, nonzero rate and move some unknown.
    pub reactions: Vec<Reaction>,
    /// Independent vectors that span the reactions whose rates depend on z.
    pub channels: Vec<Combination<f64>>,
    /// The sources that are not zero, each with its shape.
    pub sources: Vec<(usize, usize)>,
    /// Whether any source can reach n_left.
    pub reaches_left: bool,
}

pub struct Reaction {
    /// Its place in the layout.
    pub index: usize,
    /// ν over the unknowns.
    pub vector: Combination<f64>,
    pub exact: Vector,
    /// If its rate depends on z: its shape, and ν as a sum of channels.
    pub profile: Option<(usize, Combination<f64>)>,
}

impl Plan {
    fn new(layout: &Layout, pattern: &Pattern) -> Self {
        let (unknowns, species) = choose_unknowns(layout, pattern);
        let (mut reactions, mut channels) = (Vec::new(), Vec::new());
        let mut span = Span::new(unknowns);
        for (index, (reaction, &kind)) in
            layout.reactions.iter().zip(pattern.reactions()).enumerate()
        {
            if kind == Pattern::ZERO {
                continue;
            }
            let exact = substitute(&exact::vector(&reaction.legs), &species);
            if exact.is_empty() {
                continue;
            }
            let profile = reaction.shape.map(|shape| {
                if span.insert_labelled(channels.len(), exact.clone()) {
                    channels.push(rounded(&exact));
                }
                (shape, rounded(&span.express(exact.clone()).unwrap_or_default()))
            });
            reactions.push(Reaction { index, vector: rounded(&exact), exact, profile });
        }
        let sources = layout.sources.iter().zip(pattern.sources()).enumerate();
        let sources = sources.filter(|(_, (_, kind))| **kind != Pattern::ZERO);
        Self {
            unknowns,
            reaches_left: layout.left.iter().any(|leg| !species[leg.0].is_empty()),
            species: species.iter().map(rounded).collect(),
            reactions,
            channels,
            sources: sources.filter_map(|(i, (source, _))| Some((i, source.shape?))).collect(),
        }
    }
}

/// The number of unknowns, and each species in terms of them.
fn choose_unknowns(layout: &Layout, pattern: &Pattern) -> (usize, Vec<Vector>) {
    let count = layout.species.len();
    let (labels, reached) =
        (symmetry::equivalent_species(layout, pattern), reached(layout, pattern));
    // Fast reactions eliminate the first classes. Those should be the rare species, or the
    // densities that remain would be nearly dependent.
    let order = (0..count).map(|i| pattern.by_weight.get(i).copied().unwrap_or(i));
    let mut classes = HashMap::new();
    let mut species = vec![Vector::new(); count];
    for index in order.filter(|&index| reached[index]) {
        let next = classes.len();
        species[index].push((*classes.entry(labels[index]).or_insert(next), Fraction::one()));
    }
    if pattern.by_weight.is_empty() {
        return (classes.len(), species);
    }

    let mut constraints = Span::new(classes.len());
    for (reaction, &kind) in layout.reactions.iter().zip(pattern.reactions()) {
        if kind == Pattern::FAST {
            constraints.insert(substitute(&exact::vector(&reaction.legs), &species));
        }
    }
    let free = constraints.null_space();
    let mut classes = vec![Vector::new(); classes.len()];
    for (unknown, direction) in free.iter().enumerate() {
        for (class, value) in direction {
            classes[*class].push((unknown, value.clone()));
        }
    }
    (free.len(), species.iter().map(|class| substitute(class, &classes)).collect())
}

/// Whether a chain of reactions leads from a source to each species.
fn reached(layout: &Layout, pattern: &Pattern) -> Vec<bool> {
    let source = layout.species.len();
    let mut linked = UnionFind::new(source + 1);
    for (reaction, &kind) in layout.reactions.iter().zip(pattern.reactions()) {
        for pair in reaction.legs.windows(2).filter(|_| kind != Pattern::ZERO) {
            linked.union(pair[0].0, pair[1].0);
        }
    }
    for (term, &kind) in layout.sources.iter().zip(pattern.sources()) {
        for leg in term.legs.iter().filter(|_| kind != Pattern::ZERO) {
            linked.union(leg.0, source);
        }
    }
    (0..source).map(|species| linked.equiv(species, source)).collect()
}

/// Σ vector\[i\] · meanings\[i\].
fn substitute(vector: &Vector, meanings: &[Vector]) -> Vector {
    let add = |sum, (index, factor): &(usize, Fraction)| {
        exact::add_multiple(sum, factor, &meanings[*index])
    };
    vector.iter().fold(Vector::new(), add)
}

pub fn rounded(vector: &Vector) -> Combination<f64> {
    vector.iter().map(|(index, value)| (*index, exact::rounded(value))).collect()
}
