//! A solution as a function of z.

use crate::polynomials::polynomials;
use crate::wall::Phase;
use baryo_math::dense::Matrix;

/// u = n/k of every species: polynomials on a mesh, and exponentials beyond it.
#[derive(Clone, Debug, Default)]
pub struct Potentials {
    pub(crate) species: usize,
    pub(crate) sides: [Side; 2],
}

/// The solution on one side, by distance from the wall.
#[derive(Clone, Debug, Default)]
pub struct Side {
    /// From the wall outward.
    pub pieces: Vec<Piece>,
    /// Beyond the last piece: each mode's decay rate, and its value at that piece's outer end.
    pub tails: Vec<(f64, Vec<f64>)>,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub inner: f64,
    pub outer: f64,
    /// Legendre coefficients, by degree and species, in a variable that runs from outer to inner.
    pub series: Matrix,
}

impl Potentials {
    /// u = n/k of each species, in GeV³.
    pub fn at(&self, z: f64) -> Vec<f64> {
        let side = &self.sides[usize::from(z > 0.0)];
        let distance = z.abs();
        let mut values = vec![0.0; self.species];
        let mut add = |weight: f64, row: &[f64]| {
            values.iter_mut().zip(row).for_each(|(value, entry)| *value += weight * entry);
        };
        match side.pieces.get(side.pieces.partition_point(|piece| piece.outer < distance)) {
            Some(Piece { inner, outer, series }) => {
                let weights = polynomials((outer - distance) / (outer - inner));
                (0..series.rows()).zip(weights).for_each(|(a, weight)| add(weight, series.row(a)));
            }
            None => {
                let beyond = distance - side.pieces.last().map_or(0.0, |piece| piece.outer);
                for (decay, mode) in &side.tails {
                    add(if *decay > 0.0 { (-decay * beyond).exp() } else { 1.0 }, mode);
                }
            }
        }
        values
    }

    /// This solution times `factor`, if that is finite.
    pub(crate) fn scaled(mut self, factor: f64) -> Option<Self> {
        for Side { pieces, tails } in &mut self.sides {
            let series = pieces.iter_mut().map(|piece| piece.series.entries_mut());
            for entry in series.chain(tails.iter_mut().map(|tail| &mut tail.1[..])).flatten() {
                *entry = Some(*entry * factor).filter(|scaled| scaled.is_finite())?;
            }
        }
        Some(self)
    }

    pub(crate) fn side_mut(&mut self, phase: Phase) -> &mut Side {
        &mut self.sides[phase as usize]
    }
}
