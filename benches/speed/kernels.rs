//! The solver's dense kernels beside nalgebra's, at the sizes of the MSSM.

use crate::random::Random;
use crate::{Outcome, fastest};
use baryo_math::dense::{Matrix, SymmetricEigen, solve_in_place};
use nalgebra::DMatrix;
use std::hint::black_box;

/// The same symmetric matrix in both forms.
fn symmetric(size: usize) -> (Matrix, DMatrix<f64>) {
    let mut random = Random(1);
    let half = DMatrix::from_fn(size, size, |_, _| random.uniform(-1.0, 1.0));
    let (mut ours, theirs) = (Matrix::default(), &half + half.transpose());
    ours.reset(size, size);
    for (row, entries) in theirs.as_slice().chunks(size).enumerate() {
        ours.row_mut(row)[..size].copy_from_slice(entries);
    }
    (ours, theirs)
}

fn time<T>(mut job: impl FnMut() -> T) -> Outcome<f64> {
    fastest(500, || {
        black_box(job());
        Ok(())
    })
}

pub fn kernels() -> Outcome {
    let ((modes, their_modes), (forces, their_forces)) = (symmetric(38), symmetric(32));
    let (mut eigen, [mut a, mut b]) = (SymmetricEigen::default(), <[Matrix; 2]>::default());
    let diagonalize = time(|| {
        eigen.matrix.copy_from(&modes);
        eigen.solve(38)
    })?;
    let eliminate = time(|| {
        [&mut a, &mut b].into_iter().for_each(|matrix| matrix.copy_from(&forces));
        solve_in_place(&mut a, &mut b);
    })?;
    let multiply = time(|| black_box(&mut a).set_product(&forces, &forces))?;
    println!("| Kernel | Time | nalgebra over ours |\n|---|---|---|");
    for (name, ours, theirs) in [
        (
            "Symmetric eigenproblem, 38",
            diagonalize,
            time(|| their_modes.clone().symmetric_eigen())?,
        ),
        (
            "Elimination, 32, with 32 right sides",
            eliminate,
            time(|| their_forces.clone().lu().solve(&their_forces))?,
        ),
        ("Product, 32", multiply, time(|| &their_forces * &their_forces)?),
    ] {
        println!("| {name} | {:.1} µs | {:.1} |", ours * 1e6, theirs / ours);
    }
    println!("\nThe product runs at {:.0} Gflop/s.", 2.0 * 32f64.powi(3) / multiply / 1e9);
    Ok(())
}
