//! The shipped models, compiled.

pub use baryo_models::{mssm, mssm_paper, nmssm, singlet_top, singlet_top_bsmpt, sm_yukawa};

/// Every shipped model.
pub fn all() -> Vec<crate::Model> {
    baryo_models::MODELS.iter().map(|model| model()).collect()
}
