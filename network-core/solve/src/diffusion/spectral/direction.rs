//! The two halves of the pairs that the method works with.

use std::ops::{Index, IndexMut};

/// Which way a mode carries u. It dies away in that direction.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// Toward z = 0.
    Inward,
    Outward,
}

/// Which equations are solved.
#[derive(Clone, Copy, PartialEq)]
pub enum Equations {
    /// For u, which the sources drive.
    Direct,
    /// For ψ, the Y_B integral's response to a source at each place.
    Adjoint,
}

impl Equations {
    pub const BOTH: [Self; 2] = [Self::Direct, Self::Adjoint];

    pub fn is_adjoint(self) -> bool {
        self == Self::Adjoint
    }

    pub fn other(self) -> Self {
        if self.is_adjoint() { Self::Direct } else { Self::Adjoint }
    }

    /// The modes that carry this solution toward the wall. In the adjoint each travels the other way.
    pub fn inward(self) -> Direction {
        if self.is_adjoint() { Direction::Outward } else { Direction::Inward }
    }

    /// The modes that carry it away from the wall.
    pub fn outward(self) -> Direction {
        self.other().inward()
    }
}

macro_rules! index_pairs {
    ($($half:ty),*) => {$(
        impl<T> Index<$half> for [T; 2] {
            type Output = T;

            fn index(&self, half: $half) -> &T {
                &self[half as usize]
            }
        }

        impl<T> IndexMut<$half> for [T; 2] {
            fn index_mut(&mut self, half: $half) -> &mut T {
                &mut self[half as usize]
            }
        }
    )*};
}

index_pairs!(Direction, Equations);
