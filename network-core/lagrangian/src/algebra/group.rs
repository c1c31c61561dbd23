//! Representations of SU(2) and SU(3): their generators, and the singlet in a product of them.

use super::coefficient::Coefficient;
use num_rational::Rational64;
use std::collections::BTreeMap;

/// A representation of SU(n). Every field is a singlet of a U(1), which is taken to have n = 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    /// 1.
    Singlet,
    /// n.
    Fundamental,
    /// The conjugate of n.
    Conjugate,
    /// n² − 1, in the real basis of Pauli's or Gell-Mann's matrices.
    Adjoint,
}

/// The entries that are not 0, by row and column.
pub type Matrix = BTreeMap<(usize, usize), Coefficient>;

/// The entries that are not 0, by the index of each factor.
pub type Tensor = BTreeMap<Vec<usize>, Coefficient>;

impl Representation {
    /// The representation of SU(n) with this dimension, which is negative for a conjugate.
    pub fn with_dimension(n: usize, dimension: i64) -> Option<Self> {
        let all = [Self::Singlet, Self::Fundamental, Self::Adjoint];
        let found = all.into_iter().find(|one| one.dimension(n) as u64 == dimension.unsigned_abs());
        found.map(|one| if dimension < 0 { one.conj() } else { one })
    }

    pub(crate) fn dimension(self, n: usize) -> usize {
        match self {
            Self::Singlet => 1,
            Self::Fundamental | Self::Conjugate => n,
            Self::Adjoint => n * n - 1,
        }
    }

    /// The conjugate representation.
    pub fn conj(self) -> Self {
        match self {
            Self::Fundamental => Self::Conjugate,
            Self::Conjugate => Self::Fundamental,
            real => real,
        }
    }

    /// The Dynkin index T(R).
    pub(crate) fn index(self, n: usize) -> Rational64 {
        match self {
            Self::Singlet => 0.into(),
            Self::Fundamental | Self::Conjugate => Rational64::new(1, 2),
            Self::Adjoint => (n as i64).into(),
        }
    }

    pub(crate) fn casimir(self, n: usize) -> Rational64 {
        self.index(n) * (n * n - 1) as i64 / self.dimension(n) as i64
    }

    /// T^a for each a.
    pub(crate) fn generators(self, n: usize) -> Vec<Matrix> {
        let basic = fundamental_generators(n);
        let generator = |a: &Matrix| match self {
            Self::Singlet => Matrix::new(),
            Self::Fundamental => a.clone(),
            Self::Conjugate => a.iter().map(|(&at, x)| (at, x.conj().scaled(-1, 1))).collect(),
            // (T^a)_bc = 2 Tr t^b [t^a, t^c].
            Self::Adjoint => {
                let pairs = (0..basic.len()).flat_map(|b| (0..basic.len()).map(move |c| (b, c)));
                let entry = |(b, c): (usize, usize)| {
                    let (first, last) = (&basic[b], &basic[c]);
                    let commutator =
                        trace(first, a, last).plus(&trace(first, last, a).scaled(-1, 1));
                    ((b, c), commutator.scaled(2, 1))
                };
                pairs.map(entry).filter(|entry| !entry.1.is_zero()).collect()
            }
        };
        basic.iter().map(generator).collect()
    }

    /// The weights, in a basis where those of the fundamental add up to 0.
    fn weights(self, n: usize) -> Vec<[i32; 2]> {
        let basic: &[[i32; 2]] =
            if n == 2 { &[[1, 0], [-1, 0]] } else { &[[1, 0], [0, 1], [-1, -1]] };
        match self {
            Self::Singlet => vec![[0, 0]],
            Self::Fundamental => basic.to_vec(),
            Self::Conjugate => basic.iter().map(|[x, y]| [-x, -y]).collect(),
            Self::Adjoint => {
                let roots =
                    basic.iter().flat_map(|a| basic.iter().map(|b| [a[0] - b[0], a[1] - b[1]]));
                roots.skip(1).collect()
            }
        }
    }
}

/// Half of Pauli's or Gell-Mann's matrices: the pairs off the diagonal, and then the diagonal ones.
fn fundamental_generators(n: usize) -> Vec<Matrix> {
    let (half, half_i) = (Coefficient::ratio(1, 2), Coefficient::i().scaled(1, 2));
    let mut generators = Vec::new();
    for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
        generators.push([((i, j), half.clone()), ((j, i), half.clone())].into());
        generators.push([((i, j), half_i.conj()), ((j, i), half_i.clone())].into());
    }
    for (k, norm) in [(1, half), (2, Coefficient::root(3).scaled(1, 6))].into_iter().take(n - 1) {
        let entry = |i| ((i, i), if i < k { norm.clone() } else { norm.scaled(-(k as i64), 1) });
        generators.push((0..=k).map(entry).collect());
    }
    generators
}

fn trace(a: &Matrix, b: &Matrix, c: &Matrix) -> Coefficient {
    let pairs = a.iter().flat_map(|x| b.iter().map(move |y| (x, y)));
    let closed = pairs.filter(|(x, y)| x.0.1 == y.0.0);
    closed.filter_map(|(x, y)| Some(x.1.times(y.1).times(c.get(&(y.0.1, x.0.0))?))).sum()
}

/// How many singlets a product holds. By Weyl's character formula, that is the constant term of
/// its character times Π (1 − e^α) over the positive roots α.
pub fn count_singlets(n: usize, factors: &[Representation]) -> i64 {
    let basic = Representation::Fundamental.weights(n);
    let roots = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
    let roots = roots.map(|(i, j)| [basic[i][0] - basic[j][0], basic[i][1] - basic[j][1]]);
    let characters = factors.iter().map(|one| one.weights(n).into_iter().map(|w| (w, 1)).collect());
    let mut product = BTreeMap::from([([0, 0], 1)]);
    for factor in characters.chain(roots.map(|root| vec![([0, 0], 1), (root, -1)])) {
        let mut next = BTreeMap::new();
        for (a, x) in &product {
            for (b, y) in &factor {
                *next.entry([a[0] + b[0], a[1] + b[1]]).or_insert(0) += x * y;
            }
        }
        product = next;
    }
    product.get(&[0, 0]).copied().unwrap_or(0)
}

/// The singlet of a product that holds just one, with its first entry 1.
///
/// An adjoint is a matrix, with one index of each kind. Every singlet is made of δ and ε, so any
/// way to contract the indices that does not vanish gives it.
pub fn singlet(n: usize, factors: &[Representation]) -> Tensor {
    let with = |kind| {
        let slots = factors.iter().enumerate();
        let slots = slots.filter(move |slot| [kind, Representation::Adjoint].contains(slot.1));
        Vec::from_iter(
            slots.map(|slot| 2 * slot.0 + usize::from(kind == Representation::Conjugate)),
        )
    };
    let (upper, lower) = (with(Representation::Fundamental), with(Representation::Conjugate));
    let mut tensors = contractions(n, &upper, &lower).into_iter().map(|c| contract(n, factors, &c));
    let tensor = tensors.find(|tensor| !tensor.is_empty()).unwrap_or_default();
    let first = tensor.values().next().cloned().unwrap_or_default();
    tensor.into_iter().map(|(at, entry)| (at, entry.over(&first))).collect()
}

/// Factor i has the indices 2i and 2i + 1.
#[derive(Clone)]
enum Link {
    Delta([usize; 2]),
    Epsilon(Vec<usize>),
}

/// Every way to join the indices. Only those of the kind that there are more of meet in an ε.
fn contractions(n: usize, one: &[usize], other: &[usize]) -> Vec<Vec<Link>> {
    let (fewer, more) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let without =
        |taken: &[usize]| Vec::from_iter(more.iter().copied().filter(|i| !taken.contains(i)));
    let links: Vec<_> = match (fewer, more) {
        ([], []) => return vec![Vec::new()],
        ([first, ..], _) => {
            more.iter().map(|&next| (Link::Delta([*first, next]), vec![next])).collect()
        }
        ([], [first, rest @ ..]) => {
            let sets: Vec<_> = match n {
                2 => rest.iter().map(|&b| vec![*first, b]).collect(),
                _ => rest
                    .iter()
                    .enumerate()
                    .flat_map(|(i, &b)| rest[i + 1..].iter().map(move |&c| vec![*first, b, c]))
                    .collect(),
            };
            sets.into_iter().map(|set| (Link::Epsilon(set.clone()), set)).collect()
        }
    };
    let complete = |(link, taken): (Link, Vec<usize>)| {
        let rests = contractions(n, fewer.get(1..).unwrap_or_default(), &without(&taken));
        rests.into_iter().map(move |rest| [vec![link.clone()], rest].concat())
    };
    links.into_iter().flat_map(complete).collect()
}

fn contract(n: usize, factors: &[Representation], links: &[Link]) -> Tensor {
    const EPSILON_2: [(&[usize], i64); 2] = [(&[0, 1], 1), (&[1, 0], -1)];
    const EPSILON_3: [(&[usize], i64); 6] = [
        (&[0, 1, 2], 1),
        (&[1, 2, 0], 1),
        (&[2, 0, 1], 1),
        (&[0, 2, 1], -1),
        (&[2, 1, 0], -1),
        (&[1, 0, 2], -1),
    ];
    const DELTA: [(&[usize], i64); 3] = [(&[0, 0], 1), (&[1, 1], 1), (&[2, 2], 1)];
    let mut assignments = vec![(vec![0; 2 * factors.len()], 1)];
    for link in links {
        let (indices, entries): (&[usize], &[_]) = match link {
            Link::Delta(pair) => (pair, &DELTA[..n]),
            Link::Epsilon(set) => (set, if n == 2 { &EPSILON_2 } else { &EPSILON_3 }),
        };
        let extended = assignments.iter().flat_map(|(values, sign): &(Vec<usize>, i64)| {
            entries.iter().map(move |(chosen, own)| {
                let mut values = values.clone();
                indices.iter().zip(*chosen).for_each(|(&index, &value)| values[index] = value);
                (values, sign * own)
            })
        });
        assignments = extended.collect();
    }
    let generators = fundamental_generators(n);
    let mut tensor = Tensor::new();
    for (values, sign) in assignments {
        let mut entries = vec![(Vec::new(), Coefficient::ratio(sign, 1))];
        for (factor, pair) in factors.iter().zip(values.chunks(2)) {
            let choices: Vec<_> = match factor {
                Representation::Adjoint => {
                    let all = generators.iter().enumerate();
                    all.filter_map(|(a, t)| Some((a, t.get(&(pair[0], pair[1]))?.clone())))
                        .collect()
                }
                _ => vec![(pair[0] + pair[1], Coefficient::one())],
            };
            let extended = entries.iter().flat_map(|(at, x): &(Vec<usize>, Coefficient)| {
                choices.iter().map(move |(index, y)| ([&at[..], &[*index]].concat(), x.times(y)))
            });
            entries = extended.collect();
        }
        entries.into_iter().for_each(|(at, entry)| tensor.entry(at).or_default().add(&entry));
    }
    tensor.retain(|_, entry| !entry.is_zero());
    tensor
}
