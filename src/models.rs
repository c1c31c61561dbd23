//! The shipped models, compiled.

pub use baryo_models::{
    mssm, mssm_lagrangian, mssm_paper, nmssm, nmssm_lagrangian, singlet_top, singlet_top_bsmpt,
    sm_lagrangian, sm_yukawa, two_higgs, two_higgs_moments,
};

/// Every shipped model.
pub fn all() -> Vec<crate::Model> {
    baryo_models::MODELS.iter().map(|model| model()).collect()
}
