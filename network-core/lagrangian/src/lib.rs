//! From a Lagrangian to the statements of a network. Nothing here is stable: depend on the `baryo`
//! crate instead.
//!
//! All fermions are left-handed Weyl spinors, whose bilinears commute. So −ℒ = V + (Y + h.c.) is an
//! ordinary polynomial in the components of the fields, and its coefficients are exact polynomials
//! in the user's expressions. `docs/reference/lagrangian.md` has the formulas.
//!
//! | Step | Result |
//! |---|---|
//! | `supersymmetry` | Y and V, with what the superpotential and the gauginos add |
//! | `phases` | The same about the vevs ahead of the wall, and the masses that the wall adds |
//! | `thermal` | The masses at one loop |
//! | `mixing` | The scalars' mass eigenstates |
//! | `particles` | Which density each component counts toward |
//! | `channels` | The vertices, gathered by the reaction that they make |
//! | `network` | The text of the statements |

mod algebra;
mod anomalies;
mod channels;
mod coefficients;
mod derive;
mod mixing;
mod network;
mod particles;
mod phases;
mod problem;
mod supersymmetry;
mod theory;
mod thermal;

pub use algebra::coefficient::Coefficient;
pub use algebra::group::Representation;
pub use algebra::operator::Operator;
pub use algebra::symbols::{Symbol, Symbols};
pub use coefficients::{Coefficients, Polynomial, SpeciesCount, Vertex};
pub use derive::{Derivation, derive};
pub use network::lines::Line;
pub use problem::{Origin, Problem};
pub use theory::{Eigenstates, Field, Group, Scattering, Spin, Theory, Vev};
