//! The unknowns of a point, and the channels in which its rates vary.

use super::charges::absent_charges;
use super::pattern::Pattern;
use super::reach::reached;
use super::symmetry;
use crate::problem::Problem;
use baryo_ir::kernel::Layout;
use baryo_ir::network::{Combination, Slot};
use baryo_math::exact;
use baryo_math::exact::{Echelon, Fraction, Projection, Vector, rounded_vector, substitute};
use num_traits::One;
use std::collections::HashMap;

/// A scan meets few patterns. This only bounds the memory of one that meets many.
const MAX_PLANS: usize = 256;

/// The plans made so far.
#[derive(Default)]
pub struct Plans {
    pattern: Pattern,
    left: Vec<f64>,
    known: HashMap<Pattern, usize>,
    plans: Vec<Plan>,
}

impl Plans {
    pub fn find(&mut self, problem: Problem) -> &Plan {
        self.pattern.read(problem, &mut self.left);
        if let Some(&index) = self.known.get(&self.pattern) {
            return &self.plans[index];
        }
        if self.plans.len() == MAX_PLANS {
            self.known.clear();
            self.plans.clear();
        }
        self.known.insert(self.pattern.clone(), self.plans.len());
        self.plans.push(Plan::new(problem.layout, &self.pattern));
        &self.plans[self.plans.len() - 1]
    }
}

/// The unknowns of a point. Identical species share one, those that no source reaches have none,
/// and each independent fast reaction removes one.
pub struct Plan {
    pub unknowns: usize,
    /// Each species' u, as a sum of unknowns.
    pub species: Vec<Combination<f64>>,
    /// The reactions that have a finite, nonzero rate and move some unknown. Those whose rates
    /// depend on z come last.
    pub reactions: Vec<Reaction>,
    /// Independent vectors that span the reactions whose rates depend on z.
    pub channels: Vec<Combination<f64>>,
    /// The sources that are not zero, each with its shape.
    pub sources: Vec<(usize, usize)>,
    /// The charges that have no density anywhere. With fast reactions they are not sought.
    pub absent_charges: Vec<Combination<f64>>,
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
        let mut span = Echelon::new(unknowns);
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
            let profile = layout.shapes_of(Slot::Rate)[index].map(|shape| {
                if span.insert_labelled(channels.len(), &exact) {
                    channels.push(rounded_vector(&exact));
                }
                (shape, rounded_vector(&span.express(&exact).unwrap_or_default()))
            });
            reactions.push(Reaction { index, vector: rounded_vector(&exact), exact, profile });
        }
        reactions.sort_by_key(|reaction| reaction.profile.is_some());
        let changes = reactions.iter().map(|reaction| &reaction.exact);
        let absent_charges = match pattern.by_weight.is_empty() {
            true => absent_charges(layout, pattern, &species, changes),
            false => Vec::new(),
        };
        let sources = layout.shapes_of(Slot::Source).iter().zip(pattern.sources()).enumerate();
        let sources = sources.filter(|(_, (_, kind))| **kind != Pattern::ZERO);
        Self {
            unknowns,
            reaches_left: layout.left.iter().any(|leg| !species[leg.0].is_empty()),
            species: species.iter().map(rounded_vector).collect(),
            reactions,
            channels,
            absent_charges,
            sources: sources.filter_map(|(i, (shape, _))| Some((i, (*shape)?))).collect(),
        }
    }
}

/// The number of unknowns, and each species in terms of them.
fn choose_unknowns(layout: &Layout, pattern: &Pattern) -> (usize, Vec<Vector>) {
    let count = layout.species.len();
    let labels = symmetry::equivalent_species(layout, pattern);
    let reached = reached(
        layout,
        |reaction| pattern.reactions()[reaction] != Pattern::ZERO,
        |source| pattern.sources()[source] != Pattern::ZERO,
    );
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

    let fast =
        layout.reactions.iter().zip(pattern.reactions()).filter(|entry| *entry.1 == Pattern::FAST);
    let constraints =
        fast.map(|(reaction, _)| substitute(&exact::vector(&reaction.legs), &species));
    let projection = Projection::new(&Vec::from_iter(0..classes.len()), constraints);
    (projection.kept.len(), species.iter().map(|class| projection.apply(class)).collect())
}
