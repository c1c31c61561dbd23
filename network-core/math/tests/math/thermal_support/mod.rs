//! Adaptive quadrature that shares no code or method with the library's.

// Each test program uses a part.
#![allow(dead_code)]

use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

static RULE: LazyLock<GaussLegendre> = LazyLock::new(|| GaussLegendre::new(12.try_into().unwrap()));

/// The integral between the first and last of `points`, to about `tolerance` of ∫|f|.
pub fn integrate(points: &[f64], tolerance: f64, f: impl Fn(f64) -> f64) -> f64 {
    let piece = |low: f64, high: f64| {
        let middle = 0.5 * (low + high);
        let value = RULE.integrate(low, middle, &f) + RULE.integrate(middle, high, &f);
        (low, high, value, (value - RULE.integrate(low, high, &f)).abs())
    };
    let mut pieces: Vec<_> = points.windows(2).map(|ends| piece(ends[0], ends[1])).collect();
    for _ in 0..500 {
        let size: f64 = pieces.iter().map(|piece| piece.2.abs()).sum();
        let worst = (0..pieces.len()).max_by(|&i, &j| pieces[i].3.total_cmp(&pieces[j].3)).unwrap();
        if pieces[worst].3 <= tolerance * size {
            return pieces.iter().map(|piece| piece.2).sum();
        }
        let (low, high, ..) = pieces.swap_remove(worst);
        pieces.extend([piece(low, 0.5 * (low + high)), piece(0.5 * (low + high), high)]);
    }
    panic!("the reference quadrature did not converge");
}

/// Asserts agreement to a relative `tolerance`.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64, case: impl std::fmt::Debug) {
    assert!(
        (actual - expected).abs() <= tolerance * expected.abs(),
        "{case:?}: {actual:e} is not {expected:e} (off by {:.1e})",
        actual / expected - 1.0
    );
}

/// The rows of a table that tables.py wrote.
pub fn rows(table: &str) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<_> = table.lines().skip(1).map(row).collect();
    assert!(!rows.is_empty());
    rows
}
