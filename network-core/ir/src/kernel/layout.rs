//! The names and vectors that give a kernel's numbers their meaning.

use crate::network::{Combination, Network, Param, Scheme, Slot, Weighting};

/// All of a model that a solver needs besides its numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// The model's name.
    pub name: String,
    /// The parameters, in the network's order.
    pub params: Vec<ParamSlot>,
    /// The names of the species.
    pub species: Vec<String>,
    /// The reactions, with ν positive on the left side.
    pub reactions: Vec<Term<i32>>,
    /// The sources.
    pub sources: Vec<Term<f64>>,
    /// The species in n_left, with those of their coefficients that are plain numbers.
    pub left: Combination<f64>,
    /// The terms of n_left whose coefficients are in [`Slot::LeftFactor`] instead.
    pub left_factors: Vec<usize>,
    /// What those terms count.
    pub weighting: Weighting,
    /// The reactions that may break a charge.
    pub breaking: Vec<usize>,
    /// Which moment equations the model stands for, if not for diffusion.
    pub scheme: Option<Scheme>,
    /// The message of each `warn!`.
    pub cautions: Vec<String>,
    /// For each [`Slot`] and each of its entries, the shape that multiplies its constant, if any.
    pub slots: Vec<Vec<Option<usize>>>,
    /// The number of shapes.
    pub shapes: usize,
    /// The number of switches: functions of z near whose zeros a shape may change quickly.
    pub switches: usize,
    /// How many of them, the first ones, may make it jump or bend, as the argument of `step` does.
    pub sharp_switches: usize,
    /// Whether a profile or a source is a table.
    pub has_tables: bool,
    /// The length of [`Constants::carried`](super::Constants::carried).
    pub carried: usize,
    /// The number of memos that the kernel needs.
    pub memos: usize,
}

impl Layout {
    /// The names and vectors of a network. What depends on its program is left empty.
    pub fn of(network: &Network) -> Self {
        let left = &network.sphaleron.left;
        let param =
            |param: &Param| ParamSlot { name: param.name.clone(), is_profile: param.is_profile };
        Self {
            name: network.name.clone(),
            params: network.params.iter().map(param).collect(),
            species: network.species.iter().map(|species| species.name.clone()).collect(),
            reactions: network
                .reactions
                .iter()
                .map(|r| Term::new(&r.name, &r.groups, &r.legs))
                .collect(),
            sources: network
                .sources
                .iter()
                .map(|s| Term::new(&s.name, &s.groups, &s.legs))
                .collect(),
            left: left.iter().map(|term| (term.species, term.coefficient)).collect(),
            left_factors: (0..left.len()).filter(|&term| left[term].factor.is_some()).collect(),
            weighting: network.sphaleron.weighting,
            breaking: (0..network.reactions.len())
                .filter(|&r| !network.reactions[r].breaks.is_empty())
                .collect(),
            scheme: network.transport.scheme.clone(),
            cautions: network.cautions.iter().map(|caution| caution.message.clone()).collect(),
            ..Self::default()
        }
    }

    /// The shape of each entry of a slot; `None` where it does not depend on z.
    #[inline]
    pub fn shapes_of(&self, slot: Slot) -> &[Option<usize>] {
        &self.slots[slot as usize]
    }

    /// An entry of a slot in the user's terms.
    pub fn describe(&self, slot: Slot, index: usize) -> String {
        match slot {
            Slot::Param => format!("the parameter `{}`", self.params[index].name),
            Slot::Mass => format!("the mass of species `{}`", self.species[index]),
            Slot::K | Slot::MasslessK => format!("k of species `{}`", self.species[index]),
            Slot::Diffusion => format!("D of species `{}`", self.species[index]),
            Slot::Rate => format!("the rate of reaction `{}`", self.reactions[index].name),
            Slot::Source => format!("the source `{}`", self.sources[index].name),
            Slot::Velocity => "the wall velocity v_w".into(),
            Slot::Width => "the wall width".into(),
            Slot::DiffusionTime => "the wall's diffusion_time".into(),
            Slot::OrderParameter => "the order parameter".into(),
            Slot::LeftFactor => {
                format!("the coefficient of `{}` in n_left", self.species[self.left[index].0])
            }
            Slot::SphaleronRate => "the sphaleron rate".into(),
            Slot::Washout => "the sphaleron's washout".into(),
            Slot::Entropy => "the entropy density".into(),
            Slot::Prefactor => "the sphaleron's prefactor".into(),
            Slot::Temperature => "the temperature `T`".into(),
            Slot::Closure => "the closure".into(),
            Slot::Fermions => format!("the number of fermions in `{}`", self.species[index]),
            Slot::Scalars => format!("the number of scalars in `{}`", self.species[index]),
            Slot::MassSquared => format!("the mass squared of species `{}`", self.species[index]),
            Slot::MassSlope => format!("dz(m²) of species `{}`", self.species[index]),
            Slot::Phase => format!("the phase of species `{}`", self.species[index]),
            Slot::Twist => format!("m² dz(phase) of species `{}`", self.species[index]),
            Slot::TwistSlope => format!("dz(m² dz(phase)) of species `{}`", self.species[index]),
            Slot::TotalRate => format!("the total rate of species `{}`", self.species[index]),
            Slot::Kappa => format!("kappa of species `{}`", self.species[index]),
            Slot::Drive => {
                let (reaction, species) =
                    self.scheme.as_ref().map_or((0, 0), |scheme| scheme.drives[index]);
                let (reaction, species) = (&self.reactions[reaction].name, &self.species[species]);
                format!("the coefficient of `{species}` in what drives `{reaction}`")
            }
            Slot::Smaller | Slot::Larger => format!("the condition of {:?}", self.cautions[index]),
        }
    }
}

/// A parameter, as far as setting it goes.
#[derive(Clone, Debug, PartialEq)]
pub struct ParamSlot {
    /// Its name.
    pub name: String,
    /// Whether it depends on z. A kernel ignores the override of a profile.
    pub is_profile: bool,
}

/// A reaction or a source.
#[derive(Clone, Debug, PartialEq)]
pub struct Term<T> {
    /// Its name, unique among its kind.
    pub name: String,
    /// The groups that it belongs to.
    pub groups: Vec<String>,
    /// Its vector.
    pub legs: Combination<T>,
}

impl<T: Clone> Term<T> {
    /// Copies the parts.
    pub fn new(name: &str, groups: &[impl AsRef<str>], legs: &[(usize, T)]) -> Self {
        let groups = groups.iter().map(|group| group.as_ref().to_owned()).collect();
        Self { name: name.to_owned(), groups, legs: legs.to_vec() }
    }

    /// Whether `selector` is its name or one of its groups.
    pub fn answers_to(&self, selector: &str) -> bool {
        self.name == selector || self.groups.iter().any(|group| group == selector)
    }
}
