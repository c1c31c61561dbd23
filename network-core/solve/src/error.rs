//! Why a point has no Y_B.

use crate::problem::Quantity;
use baryo_ir::digits::short;

/// Why a point has no Y_B.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs)]
pub enum SolveError {
    #[error("{name} is {}{}, but it must be {allowed}", short(*value), at(*z))]
    Unphysical {
        quantity: Quantity,
        name: String,
        value: f64,
        z: Option<f64>,
        allowed: &'static str,
    },
    #[error("{name} is not a finite number{}", at(*z))]
    NotFinite { quantity: Quantity, name: String, z: Option<f64> },
    #[error("{name} does not die away {side}: it is still {} at z = {}", short(*value), short(*z))]
    SourcePersists { quantity: Quantity, name: String, side: &'static str, value: f64, z: f64 },
    #[error("{name} does not settle {side}: it is still changing at z = {}", short(*z))]
    RateUnsettled { quantity: Quantity, name: String, side: &'static str, z: f64 },
    #[error(
        "the tolerance {tolerance:e} cannot be reached: the estimated relative error stays at {reached:.1e}"
    )]
    NotConverged { tolerance: f64, reached: f64 },
    #[error(
        "the numbers of this point span more than double precision holds; \
         a rate that is as good as infinite can be taken as fast instead"
    )]
    OutOfRange,
    #[error(
        "the network is too large for this method: its size is {size}, and the limit is {limit}"
    )]
    TooLarge { size: usize, limit: usize },
    #[error(
        "the closure {} makes the equations of `{species}` singular: it must be below {}, \
         the ratio of the two highest D_l",
        short(*closure),
        short(*limit)
    )]
    SingularClosure { closure: f64, species: String, limit: f64 },
    #[error(
        "the moment equations are ill-posed {side}: {growing} of their {modes} modes grow with z, \
         and it must be half; try fewer moments, or the default closure and collisions"
    )]
    IllPosed { side: &'static str, growing: usize, modes: usize },
    #[error(
        "near z = {} the mass of `{species}` falls so steeply that (m²)′ R̄ outweighs its total rate; \
         its diffusion then runs backward, and the solution has waves too short to resolve",
        short(*z)
    )]
    Undamped { species: String, z: f64 },
    #[error(
        "with its `driven_by` and these diffusion constants, `{reaction}` drives its species away from \
         equilibrium and not toward it, and the solution has waves too short to resolve"
    )]
    Unstable { reaction: String },
    #[error("{0}")]
    NotApplicable(String),
}

fn at(z: Option<f64>) -> String {
    z.map_or_else(String::new, |z| format!(" at z = {}", short(z)))
}
