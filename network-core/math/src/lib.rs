//! The mathematics of baryo, which knows nothing of networks. Nothing here is stable: depend on
//! the `baryo` crate instead.

#[cfg(feature = "numerics")]
pub mod dense;
pub mod elementary;
pub mod exact;
#[cfg(feature = "numerics")]
pub mod extended;
pub mod integrals;
#[cfg(feature = "numerics")]
pub mod quadrature;
pub mod table;
#[cfg(feature = "numerics")]
pub mod thermal;
