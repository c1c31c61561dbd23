//! What a network conserves, what brings it to equilibrium, and what controls Y_B.
//! `docs/audit.md` defines each quantity.

mod basis;
mod bottlenecks;
mod chain;
mod charges;
mod decays;
mod derivatives;
mod drafts;
mod droppable;
mod echelon;
mod findings;
mod graph;
mod json;
mod pairs;
mod relation;
mod resistance;
mod row;
mod scene;
mod structure;
mod timescales;

pub use bottlenecks::Bottleneck;
pub use chain::{Chain, Proof, Step, Using};
pub use charges::{Charge, Conserved};
pub use decays::{Cause, ClosedDecay};
pub use derivatives::Derivative;
pub use drafts::{Difference, DifferenceKind};
pub use droppable::Droppable;
pub use pairs::{Pair, PairStatus};
pub use structure::Structure;

use crate::model::{Error, Point, Profiles};
use bottlenecks::Kinetics;
use pairs::Samples;
use scene::Scene;
use serde::Serialize;
use structure::Reach;
use timescales::Clock;

/// All that [`Point::audit`] finds. In its JSON form an infinite number is `null`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// The model's name.
    pub model: String,
    /// What matters most, as sentences.
    pub findings: Vec<String>,
    /// The baryon asymmetry.
    #[serde(rename = "Y_B")]
    pub y_b: f64,
    /// Its estimated relative error.
    pub error: f64,
    /// Y_B is almost zero, so that its logarithmic derivatives mean little.
    pub near_zero: bool,
    /// τ_diff, in 1/GeV.
    pub diffusion_time: f64,
    /// Whether the model states τ_diff. If not, it is Σ k D / (v_w² Σ k) over the species that a
    /// source reaches.
    pub diffusion_time_stated: bool,
    /// The conserved charges, the graph, and the comparison of any `equation!`.
    #[serde(flatten)]
    pub structure: Structure,
    /// The sets of two or more species that the fast reactions force to one chemical potential.
    pub classes: Vec<Vec<String>>,
    /// The species whose chemical potentials they force to zero.
    pub vanishing: Vec<String>,
    /// Each particle with its superpartner.
    pub pairs: Vec<Pair>,
    /// What keeps pairs apart. In a model that names no partners, also each slow reaction of light
    /// species that the rest of the network does not make up for.
    pub bottlenecks: Vec<Bottleneck>,
    /// In the model's order.
    pub reactions: Vec<Reaction>,
    /// The decays that are kinematically closed, in the reactions that are not switched off.
    pub closed_decays: Vec<ClosedDecay>,
    /// Empty, but for [`with_derivatives`](Self::with_derivatives).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub derivatives: Option<Vec<Derivative>>,
    /// Empty, but for [`with_droppable`](Self::with_droppable).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub droppable: Option<Droppable>,
}

/// One reaction in an [`Audit`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reaction {
    /// Its name.
    pub name: String,
    /// Its two sides, such as `t_R <=> q + H1`.
    pub equation: String,
    /// Each species in it with its coefficient, positive on the left side.
    #[serde(serialize_with = "json::object")]
    pub stoichiometry: Vec<(String, i32)>,
    /// Its part ahead of the wall.
    pub status: Status,
    /// Its rate ahead of the wall, in GeV; infinite if it was made [`fast`](Point::fast).
    pub symmetric: f64,
    /// Its rate behind the wall.
    pub broken: f64,
    /// τ_diff/τ_eq ahead of the wall, with 1/τ_eq = Γ min(1/k) (the paper's eq:gammaeff).
    pub ratio: f64,
    /// The same with 1/τ_eq = Γ Σ ν²/k (its tau:quarksquark). Where only this is above 1, the
    /// rarest species follows the others without moving them.
    pub follow_ratio: f64,
    /// d ln Y_B / d ln Γ; 0 where Y_B is 0, or Γ is 0 or infinite.
    pub sensitivity: f64,
}

/// The part that a [`Reaction`] plays ahead of the wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// τ_diff/τ_eq > 1.
    Fast,
    /// τ_diff/τ_eq ≤ 1.
    Slow,
    /// Slow, and part of a [`Bottleneck`].
    Bottleneck,
    /// It acts only in the wall or behind it.
    Behind,
    /// Its rate is zero everywhere.
    Off,
}

impl Point {
    /// Audits the network at this point, with one direct and one adjoint solve.
    pub fn audit(&mut self) -> Result<Audit, Error> {
        let (solution, fields) = self.fields()?;
        let samples = Samples::new(&Profiles::new(self, solution, fields.potentials));

        let scene = &Scene::new(self)?;
        let (ahead, reach) = (scene.basis_ahead(), Reach::new(scene));
        let clock = Clock::new(scene, &reach)?;
        let decays: Vec<_> = scene.reactions().map(|r| decays::decays(scene, r)).collect();
        let kinetics = Kinetics::new(scene, &ahead, &clock, &decays)?;
        let (pairs, bottlenecks) = pairs_and_bottlenecks(&kinetics, &samples);

        let reactions = fields.sensitivities.iter().enumerate().map(|(index, &sensitivity)| {
            Reaction::new(
                &kinetics,
                &bottlenecks,
                index,
                if solution.y_b == 0.0 { 0.0 } else { sensitivity },
            )
        });
        let closed_decays = decays.iter().enumerate().flat_map(|(reaction, decays)| {
            decays
                .iter()
                .filter(|d| d.is_closed())
                .map(move |decay| decay.describe(scene, reaction))
        });
        let vanishes = |&species: &usize| kinetics.fast.express(&[(species, 1)]).is_some();
        let mut audit = Audit {
            model: scene.layout.name.clone(),
            findings: Vec::new(),
            y_b: solution.y_b,
            error: solution.error,
            near_zero: solution.near_zero,
            diffusion_time: clock.diffusion_time,
            diffusion_time_stated: scene.network.wall.diffusion_time.is_some(),
            structure: Structure::new(scene, &ahead, &reach),
            classes: kinetics.fast.classes().into_iter().map(|c| scene.species_names(c)).collect(),
            vanishing: scene.species_names((0..scene.layout.species.len()).filter(vanishes)),
            pairs,
            reactions: reactions.collect(),
            bottlenecks,
            closed_decays: closed_decays.collect(),
            derivatives: None,
            droppable: None,
        };
        audit.findings = findings::of_audit(&audit);
        Ok(audit)
    }
}

fn pairs_and_bottlenecks(kinetics: &Kinetics, samples: &Samples) -> (Vec<Pair>, Vec<Bottleneck>) {
    let partners = pairs::partners(kinetics.scene);
    let has_partners = !partners.is_empty();
    let chosen = if has_partners { partners } else { pairs::converted(kinetics.scene) };
    let (pairs, blames): (_, Vec<_>) =
        chosen.into_iter().map(|pair| Pair::new(kinetics, pair, samples)).unzip();
    let with_blockers = |blame| kinetics.blockers(&blame).into_iter().chain([blame]);
    let mut blames: Vec<_> = blames.into_iter().flatten().flat_map(with_blockers).collect();
    if !has_partners {
        blames.extend(kinetics.slow_reactions());
    }
    (pairs, kinetics.bottlenecks(blames))
}

impl Audit {
    /// Adds the result of [`Point::derivatives`], also to the findings.
    #[must_use]
    pub fn with_derivatives(mut self, derivatives: Vec<Derivative>) -> Self {
        self.derivatives = Some(derivatives);
        self.findings = findings::of_audit(&self);
        self
    }

    /// Adds the result of [`Point::droppable`], also to the findings.
    #[must_use]
    pub fn with_droppable(mut self, droppable: Droppable) -> Self {
        self.droppable = Some(droppable);
        self.findings = findings::of_audit(&self);
        self
    }

    /// What `baryo audit --json` prints.
    pub fn to_json(&self) -> String {
        json::text(self)
    }
}

impl Reaction {
    fn new(
        kinetics: &Kinetics,
        bottlenecks: &[Bottleneck],
        index: usize,
        sensitivity: f64,
    ) -> Self {
        let Kinetics { scene, clock, .. } = kinetics;
        let (name, legs, rate) =
            (scene.reaction_name(index), scene.legs(index), scene.ahead[index]);
        let status = match clock.ratios[index] {
            ratio if ratio > 1.0 => Status::Fast,
            _ if !scene.is_active(index) => Status::Off,
            _ if rate == 0.0 => Status::Behind,
            _ if bottlenecks.iter().any(|b| b.reactions.contains(&name)) => Status::Bottleneck,
            _ => Status::Slow,
        };
        Self {
            name,
            equation: scene.network.equation(legs),
            stoichiometry: legs.iter().map(|leg| (scene.species_name(leg.0), leg.1)).collect(),
            status,
            symmetric: rate,
            broken: scene.behind[index],
            ratio: clock.ratios[index],
            follow_ratio: clock.follow_ratio(scene, legs, rate),
            sensitivity,
        }
    }
}
