//! Whether a point lies within what its model and the equations assume.

use super::point::Point;
use baryo_ir::network::Slot;
use baryo_solve::{Method, Misplacement, WallFault};
use std::f64::consts::PI;

/// Above this μ/T, the terms that linear equations leave out reach a percent.
const LARGE_POTENTIAL: f64 = 0.1;
/// The μ of a species with less than this share of the largest k does not matter in itself. If it
/// has no source, it lies between those of the species that it reacts with.
const RARE: f64 = 1e-3;
/// A source that gives this share of Y_B makes the μ of its species matter.
const MAIN_SOURCE: f64 = 0.1;
/// The Standard Model's degrees of freedom, for the temperature of a model that has no `T`.
const G_STAR: f64 = 106.75;

const ACTIVE_SPHALERONS: &str = "the sphalerons stay active behind the wall: Y_B is what has formed \
    by 14 widths behind it, or by where their rate has settled, and leaves out the washout that follows; \
    make the transition stronger";

impl Point {
    /// Each way in which the point leaves the assumptions of its model or of the equations.
    ///
    /// These are the [`input_warnings`](Self::input_warnings), and then what the solution shows: a
    /// chemical potential that is not small against T. Right after a [`solve`](Self::solve) that
    /// costs almost nothing; otherwise the point is solved first.
    pub fn warnings(&mut self) -> Vec<&str> {
        self.refresh();
        if !self.diagnosed.covers(&self.constants, &self.choices, true) {
            let tolerance = self.choices.tolerance;
            // A point that cannot be solved says so itself, when it is.
            _ = self.run(|solver, problem| solver.solve(problem, Method::Spectral, tolerance));
        }
        self.solver.write_species(&mut self.constants);
        let diagnosis = self.solver.diagnosis();
        let lacks_parts = diagnosis.parts.len() < self.model.layout().sources.len();
        if lacks_parts && self.large_potentials().next().is_some() {
            _ = self.profiles();
        }
        let large = self.large_potential();
        self.gather_warnings(large)
    }

    /// The warnings that need no solve: each `warn!` that holds here, a wall that is mirrored, off
    /// centre or absent, a source that could not be found, and sphalerons that stay active behind
    /// the wall.
    pub fn input_warnings(&mut self) -> Vec<&str> {
        self.refresh();
        if !self.diagnosed.covers(&self.constants, &self.choices, false) {
            _ = self.check();
        }
        self.gather_warnings(None)
    }

    fn gather_warnings(&mut self, of_solution: Option<String>) -> Vec<&str> {
        let (diagnosis, layout) = (self.solver.diagnosis(), self.model.layout());
        let blank = diagnosis.blank_sources.iter().map(|&source| {
            format!(
                "the source `{}` is 0 wherever it was sampled, and is taken as 0; if it has a narrow \
                 window, write that with `step`",
                layout.sources[source].name
            )
        });
        self.notes = diagnosis
            .wall
            .map(|fault| self.misplaced_wall(fault))
            .into_iter()
            .chain(blank)
            .chain(diagnosis.has_active_sphalerons.then(|| ACTIVE_SPHALERONS.into()))
            .chain(of_solution)
            .collect();
        let sides = self.constants[Slot::Smaller].iter().zip(&self.constants[Slot::Larger]);
        let holding =
            self.model.cautions().zip(sides).filter(|(_, (smaller, larger))| smaller < larger);
        holding.map(|(message, _)| message).chain(self.notes.iter().map(String::as_str)).collect()
    }

    /// Like every warning, it holds no number that varies from point to point, so that a scan can
    /// count its points.
    fn misplaced_wall(&self, WallFault { misplacement, witness }: WallFault) -> String {
        let subject = witness.map_or("the order parameter".into(), |reaction| {
            format!(
                "the rate of `{}`, which breaks a charge,",
                self.model.layout().reactions[reaction].name
            )
        });
        let off_centre = |side: &str| {
            format!(
                "the wall is off centre: {subject} changes at z {side} 0, but the sphalerons stop at \
                 z = 0; shift z in every profile so that the middle of the wall is there"
            )
        };
        match misplacement {
            Misplacement::Mirrored => format!(
                "the wall is mirrored: {subject} is larger at z < 0, but baryo has the symmetric \
                 phase there and the broken phase at z > 0; write -z for z in every profile"
            ),
            Misplacement::Absent => format!(
                "there is no wall: {subject} is the same on both sides; make it a profile that is 0 \
                 at z < 0 and rises through z = 0, as 1 + tanh(z / L_w) does"
            ),
            Misplacement::Ahead => off_centre("<"),
            Misplacement::Behind => off_centre(">"),
            Misplacement::BrokenOnBothSides => format!(
                "the phase ahead of the wall is not symmetric: {subject} does not vanish at z < 0, \
                 where the sphalerons are taken to be unsuppressed; make it 0 there"
            ),
        }
    }

    /// The species whose μ/T is not small, each with that ratio.
    fn large_potentials(&self) -> impl Iterator<Item = (usize, f64)> {
        let from_entropy =
            || (45.0 / (2.0 * PI * PI * G_STAR) * self.constants.scalar(Slot::Entropy)).cbrt();
        let per_potential = 6.0 / self.temperature().unwrap_or_else(from_entropy).powi(3);
        let ratios =
            self.solver.diagnosis().largest_potentials.iter().map(move |u| u * per_potential);
        ratios.enumerate().filter(|&(_, ratio)| ratio > LARGE_POTENTIAL)
    }

    fn large_potential(&self) -> Option<String> {
        let (diagnosis, layout) = (self.solver.diagnosis(), self.model.layout());
        let mut large = self.large_potentials().peekable();
        large.peek()?;

        let (k, linked) = (&self.constants[Slot::K], self.linked_to_n_left());
        let common = RARE * k.iter().copied().fold(0.0, f64::max);
        let main =
            MAIN_SOURCE * diagnosis.parts.iter().chain(&diagnosis.force_parts).sum::<f64>().abs();
        let has_main_source = |species: usize| {
            let mut sources = layout.sources.iter().zip(&diagnosis.parts);
            sources.any(|(source, part)| {
                part.abs() > main && source.legs.iter().any(|leg| leg.0 == species)
            })
        };
        let matters = |&(species, _): &(usize, f64)| {
            linked[species] && (k[species] >= common || has_main_source(species))
        };
        let (species, ratio) = large.filter(matters).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let decade = baryo_ir::digits::short(10f64.powf(ratio.log10().floor().min(3.0)));
        Some(format!(
            "the chemical potential of `{}` is not small against T (μ/T exceeds {decade}), and the \
             equations are linear in it; weaken its source, or do not trust Y_B",
            layout.species[species]
        ))
    }
}
