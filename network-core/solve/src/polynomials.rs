//! Legendre polynomials, orthonormal on [0, 1].

/// P₀(x), P₁(x), …
pub fn polynomials(x: f64) -> impl Iterator<Item = f64> {
    let (mut previous, mut current) = (0.0, 1.0);
    (0..).map(move |degree| {
        let a = f64::from(degree);
        let value = current * (2.0 * a + 1.0).sqrt();
        let next = ((2.0 * a + 1.0) * (2.0 * x - 1.0) * current - a * previous) / (a + 1.0);
        (previous, current) = (current, next);
        value
    })
}
