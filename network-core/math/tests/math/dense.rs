//! The dense kernels against nalgebra, at the sizes where padding, tiles and slabs begin and end.

use baryo_math::dense::{
    Condensation, Matrix, SymmetricEigen, gram_factor, orthonormalize, padded, solve_in_place,
};
use nalgebra::DMatrix;

type Reference = DMatrix<f64>;

const SIZES: [usize; 15] = [1, 2, 3, 4, 5, 7, 8, 9, 13, 20, 21, 24, 33, 48, 49];

/// Entries in (−1, 1), from a linear congruential generator.
fn random(rows: usize, columns: usize, seed: u64) -> Reference {
    let mut state = seed + 1000 * rows as u64;
    Reference::from_fn(rows, columns, |_, _| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    })
}

fn hilbert(size: usize) -> Reference {
    Reference::from_fn(size, size, |i, j| 1.0 / (i + j + 1) as f64)
}

fn ours(reference: &Reference) -> Matrix {
    let mut matrix = Matrix::default();
    matrix.reset(reference.nrows(), reference.ncols());
    for (j, column) in reference.column_iter().enumerate() {
        column.iter().enumerate().for_each(|(i, &entry)| matrix[(i, j)] = entry);
    }
    matrix
}

/// Also checks that the padding is zero, on which every kernel relies.
fn theirs(matrix: &Matrix) -> Reference {
    assert!(
        (0..matrix.rows()).all(|i| matrix.row(i)[matrix.columns()..].iter().all(|&x| x == 0.0))
    );
    Reference::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)])
}

#[track_caller]
fn assert_near(found: &Reference, expected: &Reference, tolerance: f64) {
    let distance = (found - expected).norm();
    assert!(distance <= tolerance, "off by {distance:e} at size {:?}", expected.shape());
}

/// The rising eigenvalues, after checking that the vectors are orthonormal and belong to them.
fn eigenvalues(matrix: &Reference, solve: fn(&mut SymmetricEigen, usize) -> bool) -> Reference {
    let size = matrix.nrows();
    let mut eigen = SymmetricEigen::default();
    eigen.matrix = ours(matrix);
    assert!(solve(&mut eigen, size));
    let vectors = theirs(&eigen.vectors);
    let diagonal = Reference::from_partial_diagonal(size, size, &eigen.values);
    assert_near(&(&vectors * vectors.transpose()), &Reference::identity(size, size), 1e-13);
    assert_near(&(vectors.transpose() * diagonal * vectors), matrix, 1e-13 * matrix.norm());
    sorted(eigen.values)
}

fn sorted(mut values: Vec<f64>) -> Reference {
    values.sort_by(f64::total_cmp);
    Reference::from_vec(values.len(), 1, values)
}

#[test]
fn products() {
    let sizes = || SIZES.into_iter().chain([0]);
    for (rows, columns) in [0, 1, 2, 5].into_iter().flat_map(|r| sizes().map(move |c| (r, c))) {
        for inner in [0, 1, 4, 48, 49, 97] {
            let (a, b) = (random(rows, inner, 1), random(inner, columns, 2));
            let mut product = Matrix::default();
            product.set_sparse_product(&ours(&a), &ours(&b));
            assert_near(&theirs(&product), &(&a * &b), 1e-12);
            product.set_product(&ours(&a), &ours(&b));
            assert_near(&theirs(&product), &(&a * &b), 1e-12);
            if rows > 0 {
                product.add_transposed_product(-3.0, &ours(&a.transpose()), &ours(&b));
                assert_near(&theirs(&product), &(-2.0 * &a * &b), 1e-12);
            }
        }
    }
}

#[test]
fn products_with_a_vector() {
    for size in SIZES {
        let (a, x) = (random(6, size, 3), random(1, size, 4));
        let mut transpose = Matrix::default();
        transpose.transpose_from(&ours(&a));
        for (matrix, transposed) in [(ours(&a), false), (transpose, true)] {
            let mut sum = vec![0.0; padded(6)];
            matrix.apply(transposed, 2.0, ours(&x).row(0), &mut sum);
            assert_near(
                &Reference::from_vec(6, 1, sum[..6].into()),
                &(2.0 * &a * x.transpose()),
                1e-13,
            );
        }
    }
}

#[test]
fn elimination() {
    for (size, sides) in SIZES.into_iter().flat_map(|size| [1, 4, 23].map(|sides| (size, sides))) {
        // A zero in the corner forces an exchange of rows.
        let (mut a, b) = (random(size, size, 5), random(size, sides, 6));
        a[(0, 0)] *= f64::from(size == 1);
        let mut solution = ours(&b);
        solve_in_place(&mut ours(&a), &mut solution);
        let expected = a.lu().solve(&b).unwrap();
        assert_near(&theirs(&solution), &expected, 1e-11 * expected.norm());
    }
}

#[test]
fn elimination_is_backward_stable_and_shows_a_singular_matrix() {
    for size in [5, 8, 12] {
        let (a, b) = (hilbert(size), random(size, 2, 7));
        let mut solution = ours(&b);
        solve_in_place(&mut ours(&a), &mut solution);
        let (x, expected) = (theirs(&solution), a.clone().lu().solve(&b).unwrap());
        let residual = (&a * &expected - &b).norm().max(f64::EPSILON * a.norm() * expected.norm());
        assert_near(&(&a * x), &b, 4.0 * residual);
    }
    let mut solution = ours(&random(5, 1, 8));
    solve_in_place(&mut ours(&Reference::from_element(5, 5, 1.0)), &mut solution);
    assert!(!solution[(4, 0)].is_finite());
}

#[test]
fn eigenproblems() {
    // Wilkinson's matrix has pairs of eigenvalues that agree to 14 digits.
    let wilkinson = Reference::from_fn(21, 21, |i, j| match i.abs_diff(j) {
        0 => i.abs_diff(10) as f64,
        distance => f64::from(distance == 1),
    });
    let awkward = [
        wilkinson,
        hilbert(12),
        Reference::zeros(5, 5),
        Reference::identity(6, 6),
        Reference::from_element(9, 9, 1.0),
        1e100 * hilbert(7),
        1e-100 * hilbert(7),
    ];
    let symmetric = SIZES.map(|size| random(size, size, 9)).map(|a| &a + a.transpose());
    for matrix in symmetric.into_iter().chain(awkward) {
        let expected = sorted(matrix.symmetric_eigenvalues().as_slice().into());
        for solve in [SymmetricEigen::solve, SymmetricEigen::solve_graded] {
            assert_near(&eigenvalues(&matrix, solve), &expected, 1e-13 * matrix.norm());
        }
    }
}

/// The smallest eigenvalues of D A D are the largest of its inverse, which nalgebra finds well.
#[test]
fn jacobi_rotations_keep_the_small_eigenvalue_of_a_graded_matrix() {
    let noise = 0.1 * random(8, 8, 10);
    let core = Reference::identity(8, 8) + &noise + noise.transpose();
    let graded = |core: &Reference, step: i32| {
        Reference::from_fn(8, 8, |i, j| core[(i, j)] * 10f64.powi(step * (i + j) as i32))
    };
    let smallest = eigenvalues(&graded(&core, -3), SymmetricEigen::solve_graded)[0];
    let inverse = graded(&core.try_inverse().unwrap(), 3);
    assert!((smallest * inverse.symmetric_eigenvalues().max() - 1.0).abs() < 1e-12);
}

#[test]
fn gram_factors_keep_each_row_on_its_own_scale() {
    for size in SIZES {
        let scale = |i: usize| 10f64.powi(-5 * (i % 7) as i32);
        let plain = random(size, size + 3, 11);
        let graded = Reference::from_fn(size, size + 3, |i, j| scale(i) * plain[(i, j)]);
        let mut factor = Matrix::default();
        gram_factor(&mut ours(&graded), &mut factor, &mut Vec::new());
        let factor = theirs(&factor).map_with_location(|_, j, entry| entry / scale(j));
        assert_near(&(factor.transpose() * factor), &(&plain * plain.transpose()), 1e-12);
    }
}

#[test]
fn orthonormalization() {
    for matrix in SIZES.map(|size| random(size, size, 12)).into_iter().chain([hilbert(10)]) {
        let (mut rows, mut lower) = (ours(&matrix), Matrix::default());
        orthonormalize(&mut rows, &mut lower);
        let (rows, lower, size) = (theirs(&rows), theirs(&lower), matrix.nrows());
        assert_near(&(&rows * rows.transpose()), &Reference::identity(size, size), 1e-13);
        assert_near(&(&lower * rows), &matrix, 1e-13);
        assert_near(&lower.abs(), &matrix.transpose().qr().r().transpose().abs(), 1e-9);
    }
}

#[test]
fn condensation_leaves_consistent_rows_and_has_its_adjoint() {
    for (inner, outer) in SIZES.into_iter().zip(SIZES.into_iter().cycle().skip(3)) {
        let (kept, mut work) = (3, Condensation::default());
        let (a, b) = (random(inner + kept, inner, 1), random(inner + kept, outer, 2));
        work.reset(inner + kept, inner, outer);
        for row in 0..inner + kept {
            let (inside, outside) = work.row_mut(row);
            inside.iter_mut().zip(a.row(row).iter()).for_each(|(to, from)| *to = *from);
            outside.iter_mut().zip(b.row(row).iter()).for_each(|(to, from)| *to = *from);
        }
        work.eliminate(1);

        // The pulled-back weights cancel the inner unknowns, and leave the same sum of the rest.
        let (weights, mut original) = ([0.3, -2.0, 1.0], Vec::new());
        work.pull_back(&weights, &mut original);
        assert_eq!(original[inner + kept - 1], 1.0, "the passive row keeps its weight");
        let original = Reference::from_row_slice(1, inner + kept, &original);
        let remaining = Reference::from_fn(kept, outer, |row, column| work.remaining(row)[column]);
        assert!((&original * &a).amax() < 1e-11);
        assert!(
            (original * &b - Reference::from_row_slice(1, kept, &weights) * &remaining).amax()
                < 1e-11
        );

        // The recovered unknowns satisfy every row that was used up.
        let (given, mut found) = (random(outer, 1, 3), Vec::new());
        work.recover(given.as_slice(), &mut found);
        let residuals = a * Reference::from_column_slice(inner, 1, &found) + b * &given;
        assert_eq!(residuals.iter().filter(|residual| residual.abs() < 1e-11).count(), inner);
        assert!((residuals[inner + kept - 1] - (remaining * given)[kept - 1]).abs() < 1e-11);
    }
}
