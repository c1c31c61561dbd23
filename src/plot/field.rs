//! The samples of a two-parameter scan, brought onto a grid of bounded size.

/// The most cells along one side.
const MOST_CELLS: usize = 101;

/// A sample with its position as a share of each axis. The value is NaN where it failed.
pub type Placed = ([f64; 2], f64);

pub struct Field {
    /// The centres of the cells along each axis, rising.
    pub nodes: [Vec<f64>; 2],
    /// Row by row. NaN where the points failed, and `None` where there are none.
    pub cells: Vec<Option<f64>>,
    /// Whether the samples lie on no grid.
    pub is_scattered: bool,
}

/// The sums of a least-squares plane through the samples in a cell.
#[derive(Clone, Copy)]
struct Sums {
    /// Σ p pᵀ and Σ p · value, for p = (1, x, y).
    moments: [[f64; 4]; 3],
    least: f64,
    most: f64,
    failed: f64,
}

impl Sums {
    const EMPTY: Self =
        Self { moments: [[0.0; 4]; 3], least: f64::MAX, most: f64::MIN, failed: 0.0 };

    fn of(([x, y], value): Placed) -> Self {
        if value.is_nan() {
            return Self { failed: 1.0, ..Self::EMPTY };
        }
        let moments = [1.0, x, y].map(|p| [p, p * x, p * y, p * value]);
        Self { moments, least: value, most: value, failed: 0.0 }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            moments: std::array::from_fn(|i| {
                std::array::from_fn(|j| self.moments[i][j] + other.moments[i][j])
            }),
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            failed: self.failed + other.failed,
        }
    }

    fn solved(&self) -> f64 {
        self.moments[0][0]
    }

    /// The plane's value, or the mean where the samples do not fix a plane.
    fn at(&self, [x, y]: [f64; 2]) -> f64 {
        let [[_, mx, my, mean], [_, xx, xy, xv], [_, _, yy, yv]] =
            self.moments.map(|row| row.map(|sum| sum / self.solved()));
        let (xx, xy, yy) = (xx - mx * mx, xy - mx * my, yy - my * my);
        let (xv, yv, determinant) = (xv - mx * mean, yv - my * mean, xx * yy - xy * xy);
        if self.solved() < 4.0 || determinant <= 1e-3 * (xx + yy).powi(2) + 1e-18 {
            return mean;
        }
        let rise = (xv * yy - yv * xy) * (x - mx) + (yv * xx - xv * xy) * (y - my);
        (mean + rise / determinant).clamp(self.least, self.most)
    }
}

impl Field {
    pub fn new(samples: impl ExactSizeIterator<Item = Placed> + Clone) -> Self {
        let distinct = [0, 1].map(|axis| distinct(samples.clone().map(|sample| sample.0[axis])));
        let is_scattered = distinct[0].len() * distinct[1].len() > 2 * samples.len();
        let side = ((samples.len() as f64 / 2.0).sqrt() as usize).clamp(2, MOST_CELLS);
        let nodes = distinct.map(|values| match values.len() {
            _ if is_scattered => centres(side),
            ..=MOST_CELLS => values,
            count => (0..MOST_CELLS).map(|i| values[i * (count - 1) / (MOST_CELLS - 1)]).collect(),
        });
        let (edges, columns) = ([0, 1].map(|axis| edges(&nodes[axis])), nodes[0].len());
        let mut sums = vec![Sums::EMPTY; columns * nodes[1].len()];
        for sample in samples {
            let [i, j] = [0, 1].map(|axis| {
                edges[axis][1..nodes[axis].len()].partition_point(|&edge| edge <= sample.0[axis])
            });
            sums[j * columns + i] = sums[j * columns + i].plus(Sums::of(sample));
        }
        let cell = |index: usize| {
            let (i, j, own) = (index % columns, index / columns, sums[index]);
            let near = |at: usize, count: usize| at.saturating_sub(1)..count.min(at + 2);
            let around = near(j, nodes[1].len())
                .flat_map(|j| near(i, columns).map(move |i| j * columns + i));
            let is_sparse = is_scattered && own.solved() < 12.0;
            let used =
                if is_sparse { around.fold(Sums::EMPTY, |all, k| all.plus(sums[k])) } else { own };
            let judged = if own.solved() + own.failed > 0.0 { own } else { used };
            if judged.failed > judged.solved() {
                return Some(f64::NAN);
            }
            (used.solved() > 0.0).then(|| used.at([nodes[0][i], nodes[1][j]]))
        };
        let cells = (0..sums.len()).map(cell).collect();
        Self { nodes, cells, is_scattered }
    }
}

fn distinct(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values.dedup();
    values
}

fn centres(count: usize) -> Vec<f64> {
    (0..count).map(|i| (i as f64 + 0.5) / count as f64).collect()
}

/// The borders of the cells about these nodes, from 0 to 1.
pub fn edges(nodes: &[f64]) -> Vec<f64> {
    let between = nodes.windows(2).map(|pair| pair[0].midpoint(pair[1]));
    std::iter::once(0.0).chain(between).chain([1.0]).collect()
}
