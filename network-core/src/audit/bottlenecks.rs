//! What keeps a relation from holding, by name and with its cause.

use super::basis::{Basis, Legs};
use super::decays::{Cause, Decay, diagnose, heavy_leg};
use baryo_math::exact::Echelon;

use super::resistance::{Circuit, Flow};
use super::scene::Scene;
use super::timescales::Clock;
use crate::error::Error;
use baryo_math::exact::Row;
use serde::Serialize;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The share of a resistance from which a reaction counts as part of the bottleneck.
const NOTABLE: f64 = 0.05;

/// A heavy particle or a reaction that keeps chemical potentials apart, ahead of the wall.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bottleneck {
    /// The heavy species, or the mass of a heavy particle that has no density; for other causes
    /// the reaction. `None` only for [`Cause::NoReaction`].
    pub name: Option<String>,
    /// Why it is slow.
    pub cause: Cause,
    /// The slow or absent reactions that make it up.
    pub reactions: Vec<String>,
    /// The relations that fail because of it, such as `t_R <=> st_R`.
    pub relations: Vec<String>,
    /// The largest τ_diff/τ_eq of their effective rates.
    pub ratio: f64,
    /// Reactions with no rate ahead of the wall, any of which would restore one of the relations
    /// if it were fast.
    pub bypasses: Vec<String>,
    /// All this as a sentence.
    pub explanation: String,
}

/// What holds one relation back.
#[derive(Clone)]
pub(super) struct Blame {
    pub name: Option<String>,
    pub cause: Cause,
    reactions: Vec<usize>,
    share: f64,
    relation: Vec<(usize, i32)>,
    rate: f64,
}

/// The network ahead of the wall, with the sizes of its rates.
pub(super) struct Kinetics<'a> {
    pub scene: &'a Scene<'a>,
    pub clock: &'a Clock,
    pub circuit: Circuit<'a>,
    /// The reactions with τ_diff/τ_eq > 1.
    pub fast: Basis<'a>,
    ahead: &'a Basis<'a>,
    /// `ahead`, followed by the reactions that have no rate there.
    completed: OnceCell<Basis<'a>>,
    remainders: Vec<OnceCell<Row>>,
    /// For each heavy species, the remainders of the reactions that only its rarity slows.
    unsuppressed: OnceCell<BTreeMap<usize, Echelon>>,
    diagnoses: Vec<(Cause, Option<String>)>,
}

impl<'a> Kinetics<'a> {
    pub fn new(
        scene: &'a Scene<'a>,
        ahead: &'a Basis<'a>,
        clock: &'a Clock,
        decays: &[Vec<Decay>],
    ) -> Result<Self, Error> {
        let diagnosis = |r: usize| match clock.ratios[r] {
            ratio if ratio > 1.0 => (Cause::SmallCoupling, None),
            ratio => diagnose(scene, r, ratio, &decays[r]),
        };
        Ok(Self {
            scene,
            clock,
            circuit: Circuit::new(ahead, &scene.ahead)?,
            fast: Basis::new(scene.layout, scene.reactions().filter(|&r| clock.ratios[r] > 1.0)),
            ahead,
            completed: OnceCell::new(),
            unsuppressed: OnceCell::new(),
            remainders: vec![OnceCell::new(); scene.reactions().len()],
            diagnoses: scene.reactions().map(diagnosis).collect(),
        })
    }

    /// What the fast reactions leave undecided of a reaction's own relation.
    pub fn remainder(&self, reaction: usize) -> &Row {
        self.remainders[reaction].get_or_init(|| self.fast.remainder(self.scene.legs(reaction)))
    }

    /// The culprit with the largest share of the resistance; `None` if there is no resistance.
    pub fn blame(&self, relation: &Legs, flow: &Flow) -> Option<Blame> {
        if flow.rate.is_infinite() {
            return None;
        }
        let blame = |name, cause| {
            let (reactions, relation) = (Vec::new(), relation.to_vec());
            Blame { name, cause, reactions, share: 0.0, relation, rate: flow.rate }
        };
        let missing = if flow.shares.is_empty() { self.missing(relation) } else { Vec::new() };
        let mut culprits = Vec::<Blame>::new();
        for &(reaction, share) in flow.shares.iter().chain(&missing) {
            let (cause, heavy) = &self.diagnoses[reaction];
            let name = heavy.as_ref().unwrap_or(&self.scene.layout.reactions[reaction].name);
            let same = |known: &Blame| known.cause == *cause && known.name.as_ref() == Some(name);
            let place = culprits.iter().position(same).unwrap_or_else(|| {
                culprits.push(blame(Some(name.clone()), *cause));
                culprits.len() - 1
            });
            let culprit = &mut culprits[place];
            culprit.share += share;
            if share >= NOTABLE || culprit.reactions.is_empty() {
                culprit.reactions.push(reaction);
            }
        }
        let worst = culprits.into_iter().rev().max_by(|a, b| a.share.total_cmp(&b.share));
        Some(worst.unwrap_or_else(|| blame(None, Cause::NoReaction)))
    }

    /// The reactions without a rate that would complete a chain, each with a full share.
    fn missing(&self, relation: &Legs) -> Vec<(usize, f64)> {
        let scene = self.scene;
        let is_absent = |reaction: &usize| scene.ahead[*reaction] == 0.0;
        let completed = self.completed.get_or_init(|| {
            let mut absent: Vec<_> = scene.reactions().filter(is_absent).collect();
            // Last come those that the user knows to be absent, and those that need the wall.
            absent.sort_by_key(|&r| (scene.varies(r), self.diagnoses[r].0 == Cause::SwitchedOff));
            let mut basis = self.ahead.clone();
            basis.extend(absent);
            basis
        });
        let Some(recipe) = completed.express(relation) else { return Vec::new() };
        recipe
            .terms()
            .map(|term| term.0)
            .filter(is_absent)
            .map(|reaction| (reaction, 1.0))
            .collect()
    }

    /// The heavy species that block a relation: those whose reactions would force it, with the fast
    /// ones, if the species were light. The resistance misses them where a faster leak exists.
    pub fn blockers(&self, blame: &Blame) -> Vec<Blame> {
        if blame.cause == Cause::HeavySpecies || blame.rate == 0.0 {
            return Vec::new();
        }
        let species = self.scene.layout.species.len();
        let wanted = self.fast.remainder(&blame.relation);
        let spans = self.unsuppressed.get_or_init(|| self.unsuppressed_spans());
        let blockers = spans.iter().filter_map(|(&heavy, span)| {
            let rest = span.reduce(wanted.clone());
            span.is_spanned(&rest).then(|| Blame {
                name: Some(self.scene.species_name(heavy)),
                cause: Cause::HeavySpecies,
                reactions: rest.0.iter().map(|entry| entry.0 - species).collect(),
                ..blame.clone()
            })
        });
        blockers.collect()
    }

    fn unsuppressed_spans(&self) -> BTreeMap<usize, Echelon> {
        let (scene, mut spans) = (self.scene, BTreeMap::new());
        let (species, ratios) = (scene.layout.species.len(), &self.clock.ratios);
        let mut slow: Vec<_> = scene.reactions().filter(|&r| ratios[r] <= 1.0).collect();
        slow.sort_by(|&a, &b| ratios[b].total_cmp(&ratios[a]));
        for reaction in slow {
            let heavy = heavy_leg(scene, scene.legs(reaction));
            if let Some((heavy, _)) = heavy.filter(|leg| ratios[reaction] > leg.1) {
                let mut row = self.remainder(reaction).clone();
                row.0.push((species + reaction, 1.into()));
                spans.entry(heavy).or_insert_with(|| Echelon::new(species)).insert(row);
            }
        }
        spans
    }

    /// What holds back each slow reaction of light species that the rest does not make up for.
    pub fn slow_reactions(&self) -> impl Iterator<Item = Blame> {
        let scene = self.scene;
        scene.reactions().filter_map(move |reaction| {
            let legs = scene.legs(reaction);
            let is_slow = scene.ahead[reaction] > 0.0 && !self.remainder(reaction).0.is_empty();
            let flow =
                (is_slow && heavy_leg(scene, legs).is_none()).then(|| self.circuit.flow(legs))?;
            self.blame(legs, &flow).filter(|_| self.clock.ratio(scene, legs, flow.rate) <= 1.0)
        })
    }

    /// One bottleneck for each culprit: heavy particles first, and those that
    /// leave no chain at all last.
    pub fn bottlenecks(&self, blames: Vec<Blame>) -> Vec<Bottleneck> {
        let mut groups = Vec::<Vec<Blame>>::new();
        for blame in blames {
            let same = |group: &&mut Vec<Blame>| {
                (&group[0].name, group[0].cause) == (&blame.name, blame.cause)
            };
            match groups.iter_mut().find(same) {
                Some(group) => group.push(blame),
                None => groups.push(vec![blame]),
            }
        }
        let mut all: Vec<_> = groups.iter().map(|group| self.bottleneck(group)).collect();
        all.sort_by_key(|b| {
            (b.ratio == 0.0, b.cause != Cause::HeavySpecies, Reverse(b.relations.len()))
        });
        all
    }

    fn bottleneck(&self, blames: &[Blame]) -> Bottleneck {
        let scene = self.scene;
        let reactions: BTreeSet<_> =
            blames.iter().flat_map(|blame| &blame.reactions).copied().collect();
        let wanted: Vec<_> =
            blames.iter().map(|blame| self.fast.remainder(&blame.relation)).collect();
        let bypasses = scene.reactions().filter(|&r| {
            scene.ahead[r] == 0.0 && !reactions.contains(&r) && wanted.contains(self.remainder(r))
        });
        let mut seen = HashSet::new();
        let distinct =
            blames.iter().filter(|b| seen.insert(Row::new(b.relation.clone()).direction()));
        let ratios =
            blames.iter().map(|blame| self.clock.ratio(scene, &blame.relation, blame.rate));
        Bottleneck {
            name: blames[0].name.clone(),
            cause: blames[0].cause,
            bypasses: scene.reaction_names(bypasses),
            reactions: scene.reaction_names(reactions),
            relations: distinct.map(|blame| scene.network.equation(&blame.relation)).collect(),
            ratio: ratios.fold(0.0, f64::max),
            explanation: String::new(),
        }
    }
}
