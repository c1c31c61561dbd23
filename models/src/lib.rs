//! The models that ship with baryo. Use them through the `baryo` crate.

#[doc(hidden)]
pub use {baryo_core, baryo_macros::expand};

baryo_macros::library!(
    mssm,
    mssm_paper,
    nmssm,
    sm_yukawa,
    singlet_top,
    singlet_top_bsmpt,
    mssm_lagrangian,
    nmssm_lagrangian,
    sm_lagrangian,
    two_higgs,
    two_higgs_moments
);
