//! Reads a relation among chemical potentials, such as `q + H1 = t_R`.

use crate::kernel::Combination;
use crate::model::{Error, Model};

const LARGEST_COEFFICIENT: i32 = 1_000_000;

/// The left side less the right, in the order written.
pub fn parse(model: &Model, text: &str) -> Result<Combination<i32>, Error> {
    let fault = |cause: &str| Error::input(format!("cannot read the relation `{text}`: {cause}"));
    let out_of_range = || fault("a coefficient is above 1000000");
    let malformed =
        || fault("write sums of species with whole coefficients, as in `2 q + H1 = t_R`");
    let (left, right) =
        text.split_once("<=>").or_else(|| text.split_once('=')).ok_or_else(malformed)?;
    let mut legs = Combination::<i32>::new();
    for (side, side_sign) in [(left.trim(), 1), (right.trim(), -1)] {
        let spelt_out = side.replace('-', "+-");
        let sum = if side.starts_with('-') { &spelt_out[1..] } else { &spelt_out };
        for term in sum.split('+').filter(|_| side != "0") {
            let (sign, term) = term.strip_prefix('-').map_or((1, term), |term| (-1, term));
            let term = term.trim();
            let name = term.trim_start_matches(|c: char| c.is_ascii_digit());
            let count: i32 = match &term[..term.len() - name.len()] {
                "" => 1,
                digits => digits.parse().map_err(|_| out_of_range())?,
            };
            let name = name.trim_start().strip_prefix('*').unwrap_or(name).trim_start();
            if name.is_empty() || !name.chars().all(unicode_ident::is_xid_continue) {
                return Err(malformed());
            }
            let species = model.species_index(name)?;
            let position = legs.iter().position(|leg| leg.0 == species).unwrap_or(legs.len());
            legs.resize(legs.len().max(position + 1), (species, 0));
            let total = legs[position].1.checked_add(side_sign * sign * count);
            let range = -LARGEST_COEFFICIENT..=LARGEST_COEFFICIENT;
            legs[position].1 =
                total.filter(|total| range.contains(total)).ok_or_else(out_of_range)?;
        }
    }
    legs.retain(|leg| leg.1 != 0);
    if legs.is_empty() { Err(fault("its two sides are the same")) } else { Ok(legs) }
}
