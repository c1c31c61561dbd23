//! The thermal functions over arrays.

use crate::error::Outcome;
use crate::signals::Signals;
use baryo::Error;
use baryo::thermal::{self, FermionInsertion, ScalarInsertion};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

/// The most arguments of any function.
const ARITY: usize = 5;
/// Reading the clock after each value would cost as much as a cheap function.
const CHUNK: usize = 64;

type Arguments = [f64; ARITY];

/// The values of a function for each row of arguments, in one flat array.
#[pyfunction]
pub fn evaluate_thermal<'py>(
    py: Python<'py>,
    name: &str,
    rows: PyReadonlyArray2<f64>,
) -> Outcome<Bound<'py, PyArray1<f64>>> {
    let (function, rows) = (function(name)?, rows.as_array());
    let rows = rows.outer_iter().map(|row| std::array::from_fn(|i| *row.get(i).unwrap_or(&0.0)));
    let rows: Vec<Arguments> = rows.collect();
    let values = py.detach(|| {
        let (mut values, mut signals) = (Vec::with_capacity(rows.len()), Signals::new());
        for chunk in rows.chunks(CHUNK) {
            chunk.iter().for_each(|&row| function(row, &mut values));
            signals.check()?;
        }
        Outcome::Ok(values)
    })?;
    Ok(values.into_pyarray(py))
}

/// Each appends its values.
fn function(name: &str) -> Result<fn(Arguments, &mut Vec<f64>), Error> {
    Ok(match name {
        "k_fermion" => |[m, t, ..], out| out.push(thermal::k_fermion(m, t)),
        "k_scalar" => |[m, t, ..], out| out.push(thermal::k_scalar(m, t)),
        "I_F" => |[a, b, c, t, _], out| out.push(thermal::i_f(a, b, c, t)),
        "I_F_tilde" => |[a, b, c, t, _], out| out.push(thermal::i_f_tilde(a, b, c, t)),
        "I_B" => |[a, b, c, t, _], out| out.push(thermal::i_b(a, b, c, t)),
        "relax_fermion" => |row, out| out.push(fermions(row).relax),
        "relax_fermion_flip" => |row, out| out.push(fermions(row).relax_flip),
        "source_fermion" => |row, out| out.push(fermions(row).source),
        "source_fermion_flip" => |row, out| out.push(fermions(row).source_flip),
        "relax_scalar" => |row, out| out.push(scalars(row).relax),
        "source_scalar" => |row, out| out.push(scalars(row).source),
        "soft_mode_fraction" => |[k, m, t, ..], out| out.push(thermal::soft_mode_fraction(k, m, t)),
        "I_F_quasiparticle" => |[a, b, c, t, _], out| {
            let rate = thermal::i_f_quasiparticle(a, b, c, t);
            out.extend([rate.particle, rate.hole]);
        },
        _ => return Err(Error::input(format!("there is no thermal function `{name}`"))),
    })
}

fn fermions([m1, gamma1, m2, gamma2, t]: Arguments) -> FermionInsertion {
    thermal::fermion_insertion(m1, gamma1, m2, gamma2, t)
}

fn scalars([m1, gamma1, m2, gamma2, t]: Arguments) -> ScalarInsertion {
    thermal::scalar_insertion(m1, gamma1, m2, gamma2, t)
}
