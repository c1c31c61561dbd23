//! Each part against something independent: nalgebra, closed forms, or tables from mpmath.

mod dense;
mod exact;
mod quadrature;
mod thermal_averages;
mod thermal_estimates;
mod thermal_insertions;
mod thermal_rates;
mod thermal_support;
