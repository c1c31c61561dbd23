//! Seeded random networks, as the text of a .net file.

/// SplitMix64, so that a seed means the same network in every version.
pub struct Random(pub u64);

impl Random {
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((mixed ^ (mixed >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn logarithmic(&mut self, low: f64, high: f64) -> f64 {
        self.uniform(low.ln(), high.ln()).exp()
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.uniform(0.0, count as f64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }
}

const RATE_SHAPES: &[&str] = &[
    "(1 + tanh(3 * z / L_w))^2",
    "(1 + tanh(3 * z / L_w))^2",
    "(1 - tanh(z / L_w))",
    "step(z)",
    "step(z + 0.7 * L_w)",
    "(0.1 + exp(-(z / L_w - 2)^2))",
];
const SOURCE_SHAPES: &[&str] = &[
    "(1 + tanh(3 * z / L_w))^2 / cosh(3 * z / L_w)^2",
    "exp(-(z / L_w)^2)",
    "step(z) * exp(-abs(z) / L_w)",
    "step(L_w - abs(z - 0.3 * L_w))",
    "z / L_w / cosh(z / L_w)",
];

const QUARK_RATE_SHAPES: &[&str] = &[
    "1 / (1 + exp(-5 * z / L_w))^2",
    "(1 + z / sqrt(z^2 + L_w^2))^2",
    "(2 + tanh(4 * z / L_w + 2) + tanh(2 * z / L_w - 3))^2",
    "(1 + tanh(z / L_w))^2 * sin(0.3 + 0.5 * tanh(2 * z / L_w))^2",
    "exp(-3 * (1 + tanh(2 * z / L_w)))",
    "(1 + sin(3 * z / L_w) / cosh(z / L_w))",
    "min(max(z / L_w + 0.4, 0), 1)^2",
    "(1 + tanh(8 * z / L_w - 1))^4",
];
const QUARK_SOURCE_SHAPES: &[&str] = &[
    "1 / (1 + (2 * z / L_w)^2)^3",
    "sin(4 * z / L_w + 1) * exp(-(z / L_w)^2)",
    "L_w^2 * dz(dz((1 + tanh(2 * z / L_w))^2))",
    "exp(-(5 * z / L_w + 3)^2) - exp(-(2 * z / L_w - 1)^2)",
    "max(1 - (z / L_w)^2, 0)^2",
    "exp(-(z / L_w)^4)",
    "exp(-abs(z / L_w + 0.5))",
];

/// No factor of the error estimate was set on these, and none should be.
const UNSEEN_RATE_SHAPES: &[&str] = &[
    "(1 + 2 / pi * atan(z / L_w + (z / L_w)^3))^2",
    "exp(-exp(-min(max(2 * z / L_w, -6), 600)))",
    "(1 + tanh(2 * z / L_w + 0.3 * (z / L_w)^3))^3",
    "(0.02 + 1 / cosh(3 * z / L_w + 1))",
    "(1 - tanh(5 * z / L_w))^2 * (1.2 + cos(2 * z / L_w) * exp(-(z / L_w)^2))",
    "step(z - 0.2 * L_w) * (1 - exp(-3 * abs(z / L_w - 0.2)))",
    "sqrt(0.01 + (1 + tanh(1.5 * z / L_w))^4)",
];
const UNSEEN_SOURCE_SHAPES: &[&str] = &[
    "(1 + tanh(2 * z / L_w)) * tanh(2 * z / L_w) / cosh(2 * z / L_w)^2",
    "cos(6 * z / L_w) / cosh(1.5 * z / L_w)",
    "(z / L_w)^2 * exp(-2 * (z / L_w + 0.5)^2)",
    "1 / (1 + (z / L_w - 0.4)^8)",
    "step(z + L_w) * step(0.5 * L_w - z) * (z / L_w + 1)",
    "exp(-sqrt(0.05 + (3 * z / L_w)^2))",
];

const QUARKS: usize = 4;

/// A network whose parts a test can change before it is printed.
#[derive(Clone)]
pub struct RandomNetwork {
    /// Name, k and D.
    pub species: Vec<(String, f64, f64)>,
    /// Legs and rate. Reaction i is named `r{i}`.
    pub reactions: Vec<(Vec<(usize, i32)>, String)>,
    /// Species and formula.
    pub sources: Vec<(usize, String)>,
    pub left: Vec<usize>,
    pub v_w: f64,
    pub width: f64,
    pub washout: f64,
}

impl RandomNetwork {
    /// Two to eight species, with rates from 10⁻⁴ GeV up to `fastest`.
    pub fn new(seed: u64, fastest: f64) -> Self {
        let mut random = Random(seed);
        let size = 2 + random.below(7);
        let species = (0..size).map(|i| {
            let k = if random.below(5) == 0 {
                random.logarithmic(1e-7, 1.0)
            } else {
                random.uniform(0.5, 6.0)
            };
            (format!("x{i}"), k, random.logarithmic(0.03, 5.0))
        });
        let species = species.collect();
        let reactions = (0..size + random.below(size)).map(|index| {
            let mut order: Vec<_> = (0..size).collect();
            random.shuffle(&mut order);
            let legs = order.iter().take(random.pick(&[1, 2, 2, 2, 3, 3]));
            let legs = legs.map(|&leg| (leg, random.pick(&[1, -1, 1, -1, 2]))).collect();
            let shape = if index % 3 == 0 { random.pick(RATE_SHAPES) } else { "1" };
            (legs, format!("{:e} * {shape}", random.logarithmic(1e-4, fastest)))
        });
        let reactions = reactions.collect();
        let sources = (0..1 + random.below(2)).map(|i| {
            (i, format!("{:e} * {}", random.uniform(-2.0, 2.0), random.pick(SOURCE_SHAPES)))
        });
        Self {
            species,
            reactions,
            sources: sources.collect(),
            left: (0..size).filter(|&i| i == size - 1 || random.below(3) == 0).collect(),
            v_w: random.logarithmic(0.003, 0.9),
            width: random.logarithmic(0.03, 3.0),
            washout: random.pick(&[0.0, 3.75, 3.75, 300.0]),
        }
    }

    /// Another kind, with other shapes and 5 to 14 species. The first [`QUARKS`] share a D, and
    /// every reaction keeps their number.
    pub fn with_quarks(seed: u64, fastest: f64) -> Self {
        Self::of_shapes(Random(!seed), fastest, [QUARK_RATE_SHAPES, QUARK_SOURCE_SHAPES])
    }

    /// That kind again, with other seeds and a third set of shapes.
    pub fn unseen(seed: u64, fastest: f64) -> Self {
        Self::of_shapes(Random(seed | 1 << 62), fastest, [UNSEEN_RATE_SHAPES, UNSEEN_SOURCE_SHAPES])
    }

    fn of_shapes(mut random: Random, fastest: f64, [rates, sources]: [&[&str]; 2]) -> Self {
        let (size, shared) = (QUARKS + 1 + random.below(10), random.logarithmic(0.03, 1.0));
        let species = (0..size).map(|i| {
            let least = if random.below(4) == 0 { 1e-9 } else { 0.3 };
            let own = random.logarithmic(0.03, 5.0);
            (format!("x{i}"), random.logarithmic(least, 6.0), if i < QUARKS { shared } else { own })
        });
        let species = species.collect();
        let reactions = (0..size + random.below(size)).map(|index| {
            let (mut quarks, mut others) =
                (Vec::from_iter(0..QUARKS), Vec::from_iter(QUARKS..size));
            random.shuffle(&mut quarks);
            random.shuffle(&mut others);
            let mut legs = vec![(quarks[0], 1), (quarks[1], -1)];
            legs.truncate(2 * random.below(2));
            let count = random.below(2) + usize::from(legs.is_empty());
            legs.extend(others.iter().take(count).map(|&leg| (leg, random.pick(&[1, -1, 2]))));
            let shape = if index % 4 == 0 { random.pick(rates) } else { "1" };
            (legs, format!("{:e} * {shape}", random.logarithmic(1e-3, fastest)))
        });
        let reactions = reactions.collect();
        let sources = (QUARKS..size)
            .take(1 + random.below(3))
            .map(|i| (i, format!("{:e} * ({})", random.uniform(-2.0, 2.0), random.pick(sources))));
        Self {
            species,
            reactions,
            sources: sources.collect(),
            left: (0..size).filter(|&i| i == 0 || random.below(3) == 0).collect(),
            v_w: random.logarithmic(0.005, 0.7),
            width: random.logarithmic(0.03, 3.0),
            washout: random.pick(&[0.0, 1.875, 30.0]),
        }
    }

    pub fn statements(&self) -> Vec<String> {
        let name = |index: usize| &*self.species[index].0;
        let mut statements = vec![
            "model!(random);".to_owned(),
            format!("param!(v_w = {:e}, L_w = {:e}, strength = 1);", self.v_w, self.width),
            "wall!(velocity = v_w, width = L_w);".to_owned(),
        ];
        let left: Vec<_> = self.left.iter().map(|&index| name(index)).collect();
        statements.push(format!(
            "sphaleron!({} : 5e-4, washout = {}, entropy = 5e7);",
            left.join(" + "),
            self.washout
        ));
        statements.extend(
            self.species
                .iter()
                .map(|(name, k, d)| format!("species!({name} : k = {k:e}, D = {d:e});")),
        );
        statements.extend(
            self.sources
                .iter()
                .map(|(i, value)| format!("source!({} : strength * {value});", name(*i))),
        );
        for (index, (legs, rate)) in self.reactions.iter().enumerate() {
            let [left, right] = [1, -1].map(|sign| {
                let side = legs.iter().filter(|leg| leg.1 * sign > 0);
                let side: Vec<_> =
                    side.map(|&(leg, count)| format!("{} {}", count.abs(), name(leg))).collect();
                if side.is_empty() { "0".to_owned() } else { side.join(" + ") }
            });
            statements.push(format!("reaction!({left} <=> {right} : {rate}, name = r{index});"));
        }
        statements
    }

    pub fn text(&self) -> String {
        self.statements().join("\n")
    }

    pub fn point(&self) -> baryo::Point {
        baryo::parse(&self.text()).unwrap().point()
    }
}
