//! Numbers for people to read.

use crate::network::number_text;

/// Six significant digits, without trailing zeros.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    number_text(rounded + 0.0)
}
