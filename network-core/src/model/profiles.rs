//! Densities and chemical potentials as functions of z.

use super::compiled::Model;
use super::point::Point;
use crate::error::{Error, Reason};
use baryo_ir::network::Slot;
use baryo_solve::{Fields, Method, Potentials, Solution, Transported};

/// The solution at any z, in 1/GeV and negative ahead of the wall.
///
/// Lists are in the order of [`Model::species`]; [`Model::species_index`] finds one in them.
#[derive(Clone, Debug)]
pub struct Profiles {
    model: Model,
    solution: Solution,
    potentials: Potentials,
    /// Where k or the weights in n_left may depend on z, these take their place.
    transported: Option<Transported>,
    k: Vec<f64>,
    /// The weight of each species' u in n_left.
    left: Vec<(usize, f64)>,
    temperature: Option<f64>,
    width: f64,
    reach: f64,
}

impl Point {
    /// Solves for the profiles, which takes a few times as long as Y_B alone.
    pub fn profiles(&mut self) -> Result<Profiles, Error> {
        let fields = self.fields(self.choices.method)?;
        Ok(Profiles::new(self, fields.solution, fields.potentials, fields.transported))
    }

    /// d ln Y_B / d ln Γ of each reaction, from one adjoint solve. All are 0 where Y_B is 0.
    pub fn sensitivities(&mut self) -> Result<Vec<f64>, Error> {
        Ok(self.fields_and_sensitivities()?.1)
    }

    pub(crate) fn fields_and_sensitivities(&mut self) -> Result<(Fields, Vec<f64>), Error> {
        let mut fields = self.fields(Method::Spectral)?;
        let sensitivities = fields.sensitivities.take().ok_or_else(|| {
        Error::new(
            Reason::NotConverged { reached: f64::INFINITY, absent_species: None },
            "rounding hides the sensitivities here, though Y_B and the profiles can be solved for",
        )
    })?;
        Ok((fields, sensitivities))
    }

    fn fields(&mut self, method: Method) -> Result<Fields, Error> {
        let tolerance = self.choices.tolerance;
        self.run(|solver, problem| solver.fields(problem, method, tolerance))
    }
}

impl Profiles {
    pub(crate) fn new(
        point: &Point,
        solution: Solution,
        potentials: Potentials,
        transported: Option<Transported>,
    ) -> Self {
        let constants = &point.constants;
        let longest =
            constants[Slot::Diffusion].iter().copied().fold(0.0, f64::max) / constants.velocity();
        Self {
            model: point.model.clone(),
            solution,
            potentials,
            transported,
            k: constants[Slot::K].to_vec(),
            left: constants.left_weights(point.model.layout()).collect(),
            temperature: point.temperature(),
            width: constants.width(),
            reach: 10.0 * longest.max(constants.width()),
        }
    }

    /// The model that was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Y_B and its error.
    pub fn solution(&self) -> Solution {
        self.solution
    }

    /// The wall's width, in 1/GeV.
    pub fn wall_width(&self) -> f64 {
        self.width
    }

    /// u = n/k of each species, in GeV³.
    pub fn potentials(&self, z: f64) -> Vec<f64> {
        self.potentials.at(z)
    }

    /// The density n of each species, particles less antiparticles, in GeV³.
    pub fn densities(&self, z: f64) -> Vec<f64> {
        match &self.transported {
            Some(transported) => transported.densities.at(z),
            None => self.potentials(z).iter().zip(&self.k).map(|(u, k)| u * k).collect(),
        }
    }

    /// The flux of each species through a plane that moves with the wall, toward +z and divided by
    /// the wall's γ, in GeV³. It is v_w n where nothing diffuses. `None` without `transport!`.
    pub fn fluxes(&self, z: f64) -> Option<Vec<f64>> {
        let transported = self.transported.as_ref().filter(|_| self.model.moments().is_some());
        transported.map(|transported| transported.fluxes.at(z))
    }

    /// μ = 6 n/(k T²) of each species, in GeV; `None` if the model has no parameter `T`.
    pub fn chemical_potentials(&self, z: f64) -> Option<Vec<f64>> {
        let factor = 6.0 / self.temperature?.powi(2);
        Some(self.potentials(z).iter().map(|u| factor * u).collect())
    }

    /// The density that the weak sphaleron acts on, in GeV³.
    pub fn n_left(&self, z: f64) -> f64 {
        if let Some(transported) = &self.transported {
            return transported.left.at(z)[0];
        }
        let potentials = self.potentials(z);
        self.left.iter().map(|&(species, weight)| weight * potentials[species]).sum()
    }

    /// Rising values of z that show both the wall and the tails: even within the wall, and
    /// logarithmic out to ten of the longest diffusion lengths. An odd `count` includes 0.
    pub fn grid(&self, count: usize) -> Vec<f64> {
        let (scale, steps) = (self.width / 2.0, count.max(2) as f64 - 1.0);
        let span = (self.reach / scale).asinh();
        (0..count).map(|i| scale * (span * (2.0 * i as f64 - steps) / steps).sinh()).collect()
    }
}
