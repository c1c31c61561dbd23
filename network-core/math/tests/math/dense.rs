//! The dense kernels against nalgebra, at the sizes where padding, tiles and slabs begin and end.

use baryo_math::dense::{
    Condensation, GramFactor, Inverter, Matrix, SymmetricEigen, extremes, orthonormalize, padded,
    solve_in_place,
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
    let heights = [0, 1, 2, 5, 8, 15, 20];
    for (rows, columns) in heights.into_iter().flat_map(|r| sizes().map(move |c| (r, c))) {
        for inner in [0, 1, 4, 64, 65, 129] {
            let (a, b) = (random(rows, inner, 1), random(inner, columns, 2));
            let mut product = ours(&random(rows, columns, 3));
            product.set_product(&ours(&a), &ours(&b));
            assert_near(&theirs(&product), &(&a * &b), 1e-12);
            product.add_product(-3.0, ours(&a.transpose()).transposed(), &ours(&b));
            assert_near(&theirs(&product), &(-2.0 * &a * &b), 1e-12);
        }
    }
}

#[test]
fn products_of_parts_leave_the_rest_alone() {
    let (a, b, mut sum) = (random(90, 80, 1), random(85, 29, 2), random(12, 21, 3));
    let (left, right, mut result) = (ours(&a), ours(&b), ours(&sum));
    result.rows_from(2).set_product(left.part(3..10, 5..75), right.part(9..79, 8..29));
    sum.rows_mut(2, 7).copy_from(&(a.view((3, 5), (7, 70)) * b.view((9, 8), (70, 21))));
    assert_near(&theirs(&result), &sum, 1e-12);
    let transposed = left.part(5..75, 3..6).transposed();
    result.rows_from(9).set_product(transposed, right.part(9..79, 8..29));
    sum.rows_mut(9, 3).copy_from(&a.view((5, 3), (70, 3)).tr_mul(&b.view((9, 8), (70, 21))));
    assert_near(&theirs(&result), &sum, 1e-12);
}

#[test]
fn transposes() {
    let mut transpose = ours(&random(50, 50, 1));
    for (rows, columns) in SIZES.into_iter().zip(SIZES.into_iter().cycle().skip(4)) {
        transpose.transpose_from(&ours(&random(rows, columns, 2)));
        assert_eq!(theirs(&transpose), random(rows, columns, 2).transpose());
    }
}

#[test]
fn extremes_see_every_place() {
    for (size, place) in SIZES.into_iter().flat_map(|size| (0..size).map(move |i| (size, i))) {
        let mut numbers = vec![1.0; size];
        numbers[place] = 2.0;
        assert_eq!(extremes(&numbers), [0.0, 2.0]);
        numbers[place] = -3.0;
        assert_eq!(extremes(&numbers)[0], -3.0);
        for fault in [f64::NAN, f64::INFINITY] {
            numbers[place] = fault;
            assert!(extremes(&numbers).iter().all(|extreme| extreme.is_nan()));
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

/// A⁻¹ and A⁻¹B.
fn inverted(a: &Reference, b: &Reference) -> [Reference; 2] {
    let (size, start) = (a.nrows(), padded(a.nrows()));
    let mut both = Reference::zeros(size, start + b.ncols());
    both.columns_mut(0, size).copy_from(a);
    both.columns_mut(start, b.ncols()).copy_from(b);
    let mut matrix = ours(&both);
    Inverter::default().invert(&mut matrix);
    let result = Reference::from_fn(size, both.ncols(), |i, j| matrix[(i, j)]);
    [result.columns(0, size).into(), result.columns(start, b.ncols()).into()]
}

#[test]
fn inversion_with_and_without_a_search_for_pivots() {
    for (size, sides) in SIZES.into_iter().flat_map(|size| [0, 4, 23].map(|sides| (size, sides))) {
        // The diagonal is strong up to some row, where it is zero.
        for weak in [0, size / 2, size - 1, size] {
            let (mut a, b) = (random(size, size, 5), random(size, sides, 6));
            (0..weak).for_each(|i| a[(i, i)] += size as f64);
            if weak < size && size > 1 {
                a[(weak, weak)] = 0.0;
            }
            let ([inverse, solution], expected) = (inverted(&a, &b), a.try_inverse().unwrap());
            assert_near(&inverse, &expected, 1e-11 * expected.norm());
            assert_near(&solution, &(&expected * &b), 1e-11 * expected.norm() * b.norm());
        }
    }
}

#[test]
fn inversion_ignores_the_scales_of_rows_and_shows_a_singular_matrix() {
    let (a, b) = (random(21, 21, 7), random(21, 2, 8));
    let scales = Reference::from_fn(21, 21, |i, j| f64::from(i == j) * 1e9f64.powi(i as i32 % 5));
    let ([_, solution], expected) = (inverted(&(&scales * &a), &(&scales * &b)), a.lu().solve(&b));
    assert_near(&solution, &expected.unwrap(), 1e-11 * solution.norm());
    for singular in [Reference::from_element(5, 5, 1.0), Reference::zeros(9, 9)] {
        let [inverse, _] = inverted(&singular, &random(singular.nrows(), 1, 9));
        assert!(!inverse.sum().is_finite());
    }
}

#[test]
fn eigenproblems_that_take_turns_give_the_bits_that_they_give_alone() {
    let matrices = [hilbert(21), random(21, 21, 1), Reference::identity(21, 21)];
    let mut alone = matrices.map(|a| {
        let mut eigen = SymmetricEigen::default();
        eigen.matrix = ours(&(&a + a.transpose()));
        eigen
    });
    let mut together = alone.clone();
    assert!(SymmetricEigen::solve_together(&mut together.each_mut(), 11));
    for (alone, together) in alone.iter_mut().zip(together) {
        assert!(alone.solve(11));
        assert_eq!((&alone.values, &alone.vectors), (&together.values, &together.vectors));
    }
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
        // Over these rows the products of a QR step leave the range of a double, either way.
        Reference::from_fn(50, 50, |i, j| match i.abs_diff(j) {
            _ if i + j == 0 => 1.0,
            distance => 1e-9 * f64::from(distance < 2),
        }),
        Reference::from_fn(50, 50, |i, j| f64::from(i.abs_diff(j) == 1)),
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
        let (mut plain, diagonal) = (random(size, size + 4, 11), random(size, 1, 12));
        plain.column_mut(size + 3).fill(0.0);
        let mut gram = GramFactor::default();
        gram.vectors = ours(&plain.map_with_location(|i, _, entry| entry * scale(i)));
        gram.solve(diagonal.map_with_location(|i, _, entry| entry * scale(i)).as_slice());
        let factor = theirs(&gram.factor).map_with_location(|_, j, entry| entry / scale(j));
        let squares = Reference::from_diagonal(&diagonal.column(0).map(|entry| entry * entry));
        assert_near(&(factor.transpose() * factor), &(&plain * plain.transpose() + squares), 1e-12);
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
