//! Puts the parts of an audit together.

use super::bottlenecks::{Bottleneck, Kinetics};
use super::derivatives::Derivative;
use super::droppable::Droppable;
use super::pairs::{self, Pair, Samples};
use super::result::{Audit, Reaction, Status};
use super::scene::Scene;
use super::structure::Structure;
use super::timescales::Clock;
use super::{decays, findings, json, leaks, sources};
use crate::error::Error;
use crate::model::{Point, Profiles};
use baryo_ir::network::Slot;
use serde::Serialize;

impl Point {
    /// Audits the network at this point, with one direct and one adjoint solve.
    pub fn audit(&mut self) -> Result<Audit, Error> {
        let (fields, sensitivities) = self.fields_and_sensitivities()?;
        let (solution, parts) = (fields.solution, self.parts());
        let absorbed =
            fields.transported.as_ref().map(|parts| parts.absorbed.clone()).unwrap_or_default();
        let profiles = Profiles::new(self, solution, fields.potentials, fields.transported);
        let samples = Samples::new(&profiles);

        let scene = &Scene::with_rates(self, fields.settled_rates);
        let ahead = scene.basis_ahead();
        let clock = Clock::new(scene)?;
        let decays: Vec<_> = scene.reactions().map(|r| decays::decays(scene, r)).collect();
        let kinetics = Kinetics::new(scene, &ahead, &clock, &decays)?;
        let (pairs, bottlenecks) = pairs_and_bottlenecks(&kinetics, &samples);

        let reactions = sensitivities.iter().enumerate().map(|(index, &sensitivity)| {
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
        let structure = Structure::new(scene, &ahead);
        let mut audit = Audit {
            model: scene.layout.name.clone(),
            findings: Vec::new(),
            y_b: solution.y_b,
            error: solution.error,
            near_zero: solution.near_zero,
            sources: sources::sources(scene, &parts, solution.y_b),
            sphaleron_ratio: sphaleron_ratio(scene),
            diffusion_time: clock.diffusion_time,
            diffusion_time_stated: scene.network.wall.diffusion_time.is_some(),
            leaks: leaks::leaks(scene, &structure.conserved, &profiles, &absorbed),
            structure,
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

fn sphaleron_ratio(scene: &Scene) -> Option<f64> {
    let [prefactor, washout] =
        [Slot::Prefactor, Slot::Washout].map(|slot| scene.point.constants.scalar(slot));
    let breaks_ahead =
        |r: usize| scene.ahead[r] > 0.0 && !scene.network.reactions[r].breaks.is_empty();
    let is_in_network = washout == 0.0 && scene.reactions().any(breaks_ahead);
    (!is_in_network).then_some(prefactor / washout)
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
    let mut bottlenecks = kinetics.bottlenecks(blames);
    bottlenecks.iter_mut().for_each(|each| each.explanation = findings::of_bottleneck(each));
    (pairs, bottlenecks)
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

impl Structure {
    /// What matters most in it, as sentences.
    pub fn findings(&self) -> Vec<String> {
        findings::of_drafts(self).into_iter().chain(findings::of_structure(self)).collect()
    }

    /// What `baryo audit --structure --json` prints.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct WithFindings<'a> {
            findings: Vec<String>,
            #[serde(flatten)]
            structure: &'a Structure,
        }
        json::text(&WithFindings { findings: self.findings(), structure: self })
    }
}
