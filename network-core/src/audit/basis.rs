//! What a set of reactions forces when each of them is in equilibrium.

use baryo_ir::kernel::Layout;
use baryo_math::exact::Echelon;
use baryo_math::exact::Fraction;
use baryo_math::exact::Row;
use num_bigint::BigInt;
use std::collections::HashMap;

pub type Legs = [(usize, i32)];

/// The column that counts how often a row holds the relation asked about.
const RELATION: usize = usize::MAX;

/// The span of some reactions, with the earliest independent ones as its basis.
///
/// A row has a column for each species, and then one for each reaction that was added into it.
#[derive(Clone)]
pub struct Basis<'a> {
    pub layout: &'a Layout,
    pub echelon: Echelon,
    /// The independent reactions.
    pub members: Vec<usize>,
    /// Each other reaction, with a sum of it and earlier members that vanishes.
    circuits: Vec<(usize, Row)>,
    in_circuit: Vec<bool>,
}

/// A vector as a sum of reactions.
pub struct Recipe {
    row: Row,
    /// The column of the vector itself.
    own: usize,
    species: usize,
}

impl<'a> Basis<'a> {
    pub fn new(layout: &'a Layout, reactions: impl IntoIterator<Item = usize>) -> Self {
        let mut basis = Self {
            layout,
            echelon: Echelon::new(layout.species.len()),
            members: Vec::new(),
            circuits: Vec::new(),
            in_circuit: vec![false; layout.reactions.len()],
        };
        basis.extend(reactions);
        basis
    }

    pub fn extend(&mut self, reactions: impl IntoIterator<Item = usize>) {
        let species = self.echelon.width();
        for index in reactions {
            let legs = &self.layout.reactions[index].legs;
            match self.echelon.insert(labelled(legs, species + index)) {
                None => self.members.push(index),
                Some(circuit) => {
                    circuit.0.iter().for_each(|entry| self.in_circuit[entry.0 - species] = true);
                    self.circuits.push((index, circuit));
                }
            }
        }
    }

    /// Each reaction outside the basis, as a sum of earlier members.
    pub fn dependents(&self) -> impl Iterator<Item = (usize, Recipe)> {
        let species = self.echelon.width();
        self.circuits.iter().map(move |(index, row)| {
            (*index, Recipe { row: row.clone(), own: species + index, species })
        })
    }

    /// The relation as a sum of members; `None` if the reactions do not force it.
    pub fn express(&self, relation: &Legs) -> Option<Recipe> {
        let row = self.echelon.reduce(labelled(relation, RELATION));
        let species = self.echelon.width();
        self.echelon.is_spanned(&row).then_some(Recipe { row, own: RELATION, species })
    }

    /// Exchanges reactions for others as long as that makes the sum shorter.
    pub fn shorten(&self, mut recipe: Recipe) -> Recipe {
        let best = |row: &Row| {
            let shorter = self.circuits.iter().filter_map(|circuit| row.shortened(&circuit.1));
            shorter.min_by_key(|row| row.0.len())
        };
        while let Some(row) = best(&recipe.row) {
            recipe.row = row;
        }
        recipe
    }

    /// What the reactions leave undecided of a relation. It is empty if they force the relation,
    /// and the same for two relations of which either then forces the other.
    pub fn remainder(&self, relation: &Legs) -> Row {
        let mut row = self.echelon.reduce(Row::new(relation.iter().copied()));
        row.0.retain(|entry| entry.0 < self.echelon.width());
        row.direction()
    }

    /// The sets of two or more species whose chemical potentials are forced to be equal.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let species = self.echelon.width();
        let (mut known, mut classes) = (HashMap::new(), Vec::<Vec<usize>>::new());
        for index in 0..species {
            let mut row = self.echelon.reduce(labelled(&[(index, 1)], RELATION));
            row.0.retain(|entry| entry.0 < species || entry.0 == RELATION);
            let class = *known.entry(row.primitive()).or_insert(classes.len());
            classes.resize(classes.len().max(class + 1), Vec::new());
            classes[class].push(index);
        }
        classes.retain(|class| class.len() > 1);
        classes
    }

    /// Whether a reaction of the set follows from no sum of the others.
    pub fn is_irreplaceable(&self, reaction: usize) -> bool {
        !self.in_circuit[reaction]
    }

    /// Whether the recipe's vector leaves the span once every reaction of a species is lost.
    pub fn needs_species(&self, recipe: &Recipe, species: usize) -> bool {
        let touches =
            |index: &usize| self.layout.reactions[*index].legs.iter().any(|leg| leg.0 == species);
        let all = self.members.iter().chain(self.circuits.iter().map(|circuit| &circuit.0));
        let lost: Vec<_> = all.copied().filter(touches).map(|r| self.echelon.width() + r).collect();
        let restricted = |row: &Row| {
            let entries = lost.iter().enumerate();
            Row::new(entries.filter_map(|(i, &column)| Some((i, row.get(column)?.clone()))))
        };
        // The recipe survives if circuits can cancel all of its lost reactions.
        let mut detours = Echelon::new(lost.len());
        for (_, circuit) in &self.circuits {
            if detours.insert(restricted(circuit)).is_none() && detours.rank() == lost.len() {
                return false;
            }
        }
        !detours.is_spanned(&detours.reduce(restricted(&recipe.row)))
    }
}

impl Recipe {
    /// Each reaction with its coefficient, not yet in lowest terms.
    pub fn terms(&self) -> impl Iterator<Item = (usize, Fraction)> {
        let denominator = self.row.get(self.own).map_or_else(|| BigInt::from(1), |own| -own);
        self.row.0.iter().filter(|entry| entry.0 != self.own).map(move |(column, value)| {
            (column - self.species, Fraction::new_raw(value.clone(), denominator.clone()))
        })
    }
}

fn labelled(legs: &Legs, label: usize) -> Row {
    Row::new(legs.iter().copied().chain([(label, 1)]))
}
