//! What an audit holds.

use super::bottlenecks::Bottleneck;
use super::decays::ClosedDecay;
use super::derivatives::Derivative;
use super::droppable::Droppable;
use super::json;
use super::leaks::Leak;
use super::pairs::Pair;
use super::sources::Source;
use super::structure::Structure;
use serde::Serialize;

/// All that [`Point::audit`](crate::model::Point::audit) finds. In its JSON form an infinite number is `null`.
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
    /// What each source gives, in the model's order, and then each semiclassical force.
    pub sources: Vec<Source>,
    /// The sphaleron's prefactor over its washout, which is 2/5 for the Standard Model's fermions.
    /// `None` if the sphaleron is a reaction of the network.
    pub sphaleron_ratio: Option<f64>,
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
    /// The charges that the collision terms do not conserve. Only `collisions = published` has any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub leaks: Vec<Leak>,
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
    /// Its rate ahead of the wall, in GeV; infinite if it was made [`fast`](crate::model::Point::fast).
    pub symmetric: f64,
    /// Its rate behind the wall.
    pub broken: f64,
    /// τ_diff/τ_eq ahead of the wall, with 1/τ_eq = Γ min(1/k) (the paper's Eq. 87).
    pub ratio: f64,
    /// The same with 1/τ_eq = Γ Σ ν²/k (its Eq. 83). Where only this is above 1, the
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
