//! The two sides of the wall.

/// A side of the wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Ahead of the wall, z < 0.
    Symmetric,
    /// Behind the wall, z > 0.
    Broken,
}

impl Phase {
    /// Both sides, in the order of z.
    pub const BOTH: [Self; 2] = [Self::Symmetric, Self::Broken];

    /// The sign of z.
    pub fn sign(self) -> f64 {
        if self == Self::Symmetric { -1.0 } else { 1.0 }
    }

    pub fn words(self) -> &'static str {
        if self == Self::Symmetric { "ahead of the wall" } else { "behind the wall" }
    }
}
