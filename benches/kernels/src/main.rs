//! The solver's dense kernels beside faer's, on one thread. Neither allocates while it is timed.

use baryo_math::dense::{GramFactor, Inverter, Matrix, SymmetricEigen};
use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::evd::self_adjoint_evd;
use faer::linalg::lu::partial_pivoting as lu;
use faer::linalg::matmul::matmul;
use faer::linalg::qr::{col_pivoting, no_pivoting};
use faer::{Accum, Mat, Par};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Times both forms of a kernel, for a network of this many unknowns.
type Kernel = fn(usize, &mut MemStack) -> f64;

fn main() {
    let mut memory = MemBuffer::new(StackReq::new::<f64>(1 << 23));
    let kernels: [(&str, Kernel); 4] = [
        ("Symmetric eigenproblem of size 2n", eigenproblem),
        ("Pivoted QR factorisation of 2n by n", factorisation),
        ("Elimination of size 2n, with n right sides", elimination),
        ("Product of 2n by n and n by 3n", product),
    ];
    println!("| faer's time over ours | n = 16 | 25 | 100 | 250 |\n|---|---|---|---|---|");
    for (name, kernel) in kernels {
        let ratios = [16, 25, 100, 250].map(|size| kernel(size, MemStack::new(&mut memory)));
        println!("| {name} | {} |", ratios.map(|ratio| format!("{ratio:.1}")).join(" | "));
    }
}

/// The least time of `theirs` over that of `ours`. They take turns for a second.
fn ratio(mut ours: impl FnMut(), mut theirs: impl FnMut()) -> f64 {
    let (mut least, start) = ([Duration::MAX; 2], Instant::now());
    while start.elapsed().as_secs() < 1 {
        for (least, job) in least.iter_mut().zip([&mut ours as &mut dyn FnMut(), &mut theirs]) {
            for _ in 0..3 {
                let start = Instant::now();
                job();
                *least = start.elapsed().min(*least);
            }
        }
    }
    least[1].div_duration_f64(least[0])
}

/// The same matrix in both forms. It is symmetric but for `diagonal`, which is added there.
fn random(rows: usize, columns: usize, diagonal: f64) -> (Matrix, Mat<f64>) {
    let entry = |i: usize, j: usize| {
        (((i + 1) * (j + 1) + i + j) as f64).powi(2).sin() + if i == j { diagonal } else { 0.0 }
    };
    let mut ours = Matrix::default();
    ours.reset(rows, columns);
    for (i, row) in ours.each_row_mut().enumerate() {
        row[..columns].iter_mut().enumerate().for_each(|(j, place)| *place = entry(i, j));
    }
    (ours, Mat::from_fn(rows, columns, entry))
}

/// The solver needs only the first half of each eigenvector, and faer cannot leave out the rest.
fn eigenproblem(n: usize, stack: &mut MemStack) -> f64 {
    let ((ours, theirs), mut eigen) = (random(2 * n, 2 * n, 0.0), SymmetricEigen::default());
    let (mut values, mut vectors) = (Diag::zeros(2 * n), Mat::zeros(2 * n, 2 * n));
    ratio(
        || {
            eigen.matrix.copy_from(&ours);
            assert!(eigen.solve(n));
        },
        || {
            let (values, vectors) = (values.as_mut(), Some(vectors.as_mut()));
            self_adjoint_evd(theirs.as_ref(), values, vectors, Par::Seq, stack, Default::default())
                .expect("it converges");
        },
    )
}

fn factorisation(n: usize, stack: &mut MemStack) -> f64 {
    let ((mut ours, _), (_, theirs)) = (random(n, 2 * n, 0.0), random(2 * n, n, 0.0));
    ours.each_row_mut().for_each(|row| row[2 * n - 1] = 0.0);
    let (mut gram, zeros, mut factors) = (GramFactor::default(), vec![0.0; n], theirs.clone());
    let mut normals = Mat::zeros(no_pivoting::factor::recommended_block_size::<f64>(2 * n, n), n);
    let (mut order, mut inverse) = (vec![0usize; n], vec![0; n]);
    ratio(
        || {
            gram.vectors.copy_from(&ours);
            gram.solve(&zeros);
        },
        || {
            factors.copy_from(&theirs);
            black_box(col_pivoting::factor::qr_in_place(
                factors.as_mut(),
                normals.as_mut(),
                &mut order,
                &mut inverse,
                Par::Seq,
                stack,
                Default::default(),
            ));
        },
    )
}

/// Like an element's matrix, this one has a strong diagonal.
fn elimination(n: usize, stack: &mut MemStack) -> f64 {
    let (ours, _) = random(2 * n, baryo_math::dense::padded(2 * n) + n, 2.0 * n as f64);
    let ((_, square), (_, sides)) = (random(2 * n, 2 * n, 2.0 * n as f64), random(2 * n, n, 0.0));
    let (mut inverter, mut work) = (Inverter::default(), Matrix::default());
    let (mut factors, mut solution) = (square.clone(), sides.clone());
    let (mut order, mut inverse) = (vec![0usize; 2 * n], vec![0; 2 * n]);
    ratio(
        || {
            work.copy_from(&ours);
            inverter.invert(&mut work);
        },
        || {
            factors.copy_from(&square);
            solution.copy_from(&sides);
            let (_, order) = lu::factor::lu_in_place(
                factors.as_mut(),
                &mut order,
                &mut inverse,
                Par::Seq,
                stack,
                Default::default(),
            );
            let (factors, solution) = (factors.as_ref(), solution.as_mut());
            lu::solve::solve_in_place(factors, factors, order, solution, Par::Seq, stack);
        },
    )
}

fn product(n: usize, _: &mut MemStack) -> f64 {
    let ((a, their_a), (b, their_b)) = (random(2 * n, n, 0.0), random(n, 3 * n, 0.0));
    let (mut ours, mut theirs) = (Matrix::default(), Mat::zeros(2 * n, 3 * n));
    ratio(
        || black_box(&mut ours).set_product(&a, &b),
        || matmul(black_box(&mut theirs), Accum::Replace, &their_a, &their_b, 1.0, Par::Seq),
    )
}
