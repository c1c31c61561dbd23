//! From a checked network to straight-line code, which is then printed as Rust or interpreted.

mod builder;
mod interpret;
pub mod order;

pub use interpret::{External, Interpreter};

use crate::kernel::{Layout, ParamSlot, Term};
use crate::network::{Binary, Network, Unary};
use crate::thermal::Integral;
use builder::{Builder, Product};
use std::collections::BTreeMap;

/// The result of the operation with this index.
pub type Register = usize;

/// One step of a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A finite number, by its bits.
    Number(u64),
    /// The distance behind the wall.
    Z,
    /// The override of a parameter, or else the register.
    Param(usize, Register),
    /// A function of one argument.
    Unary(Unary, Register),
    /// An operator or a function of two arguments.
    Binary(Binary, Register, Register),
    /// One output of a thermal integral. Outputs of one integral share a memo.
    #[allow(missing_docs)]
    Thermal { integral: Integral, output: usize, arguments: Vec<Register>, memo: usize },
    /// One of the user's Rust functions.
    External(usize, Vec<Register>),
}

impl Op {
    /// The registers that it reads.
    pub fn inputs(&self) -> Vec<Register> {
        match self {
            Self::Number(_) | Self::Z => Vec::new(),
            Self::Param(_, a) | Self::Unary(_, a) => vec![*a],
            Self::Binary(_, a, b) => vec![*a, *b],
            Self::Thermal { arguments, .. } | Self::External(_, arguments) => arguments.clone(),
        }
    }
}

/// A network's arithmetic, with each shared subexpression computed once.
///
/// The fields that hold registers mirror those of [`Constants`](crate::kernel::Constants).
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Program {
    pub layout: Layout,
    /// Every operation. Each reads only earlier ones.
    pub ops: Vec<Op>,
    /// The operations to run once for a parameter point.
    pub setup: Vec<Register>,
    /// The operations to run for each z.
    pub per_z: Vec<Register>,
    /// The results of `setup` that `per_z` reads.
    pub carried: Vec<Register>,
    /// The shapes, then the switches.
    pub profiles: Vec<Register>,
    /// `None` for a profile.
    pub params: Vec<Option<Register>>,
    /// `None` for a species that states none.
    pub mass: Vec<Option<Register>>,
    pub k: Vec<Register>,
    pub diffusion: Vec<Register>,
    pub rates: Vec<Register>,
    pub sources: Vec<Register>,
    /// In the order of [`SCALARS`].
    pub scalars: [Register; 6],
    /// The smaller and the larger side of each caution.
    pub cautions: Vec<[Register; 2]>,
}

/// The fields of [`Constants`](crate::kernel::Constants) that hold one number.
pub const SCALARS: [&str; 6] =
    ["velocity", "width", "sphaleron_rate", "washout", "entropy", "prefactor"];

impl Program {
    /// Lowers a network.
    pub fn new(network: &Network) -> Self {
        let mut builder = Builder::new(network);
        let mut shapes = Vec::new();
        let mut split = |builder: &mut Builder, expr| {
            let Product { constant, shape } = builder.lower(expr);
            let shape = shape.map(|shape| {
                shapes.iter().position(|&known| known == shape).unwrap_or_else(|| {
                    shapes.push(shape);
                    shapes.len() - 1
                })
            });
            (constant.unwrap_or_else(|| builder.number(1.0)), shape)
        };
        let (rates, rate_shapes): (Vec<_>, Vec<_>) =
            network.reactions.iter().map(|r| split(&mut builder, &r.rate)).unzip();
        let (sources, source_shapes): (Vec<_>, Vec<_>) =
            network.sources.iter().map(|s| split(&mut builder, &s.value)).unzip();
        let (wall, sphaleron) = (&network.wall, &network.sphaleron);
        let scalars = [
            &wall.velocity,
            &wall.width,
            &sphaleron.rate,
            &sphaleron.washout,
            &sphaleron.entropy,
            &sphaleron.prefactor,
        ];
        let scalars = scalars.map(|expr| builder.value(expr));
        let cautions = network
            .cautions
            .iter()
            .map(|c| [builder.value(&c.smaller), builder.value(&c.larger)])
            .collect();
        let k = network.species.iter().map(|species| builder.value(&species.k)).collect();
        let diffusion =
            network.species.iter().map(|species| builder.value(&species.diffusion)).collect();
        let mass = network
            .species
            .iter()
            .map(|species| Some(builder.value(species.mass.as_ref()?)))
            .collect();
        let params = (0..network.params.len()).map(|index| builder.param(index)).collect();
        // Nothing runs it, but the macro must see the Rust functions that it calls.
        wall.diffusion_time.iter().for_each(|expr| _ = builder.value(expr));
        let switches = builder.switches(&shapes);

        let layout = Layout {
            shapes: shapes.len(),
            switches: switches.len(),
            memos: builder.memos(),
            ..names(network, &rate_shapes, &source_shapes)
        };
        let (ops, varies) = builder.finish();
        let profiles = [shapes, switches].concat();
        let (setup, per_z, carried) = Default::default();
        let mut program = Self {
            layout,
            ops,
            setup,
            per_z,
            carried,
            profiles,
            params,
            mass,
            k,
            diffusion,
            rates,
            sources,
            scalars,
            cautions,
        };
        program.schedule(&varies);
        program
    }

    /// The upper triangle of L: for each row and column, the reactions in it with their weights.
    pub fn matrix_entries(&self) -> BTreeMap<(usize, usize), Vec<(usize, f64)>> {
        let mut entries = BTreeMap::<_, Vec<_>>::new();
        for (index, reaction) in self.layout.reactions.iter().enumerate() {
            for &(row, a) in &reaction.legs {
                for &(column, b) in reaction.legs.iter().filter(|leg| leg.0 >= row) {
                    entries
                        .entry((row, column))
                        .or_default()
                        .push((index, f64::from(a) * f64::from(b)));
                }
            }
        }
        entries
    }

    /// Sorts the operations that are needed into the two stages.
    fn schedule(&mut self, varies: &[bool]) {
        let needed = needed_by(&self.ops, self.profiles.iter().copied());
        self.per_z = (0..self.ops.len()).filter(|&op| needed[op] && varies[op]).collect();
        let inputs = self.per_z.iter().flat_map(|&op| self.ops[op].inputs());
        self.carried =
            inputs.filter(|&op| !varies[op] && !matches!(self.ops[op], Op::Number(_))).collect();
        self.carried.sort_unstable();
        self.carried.dedup();
        self.layout.carried = self.carried.len();

        let lists = [&self.carried, &self.k, &self.diffusion, &self.rates, &self.sources];
        let outputs = lists.into_iter().flatten().chain(&self.scalars);
        let outputs = outputs
            .chain(self.params.iter().chain(&self.mass).flatten())
            .chain(self.cautions.iter().flatten());
        let needed = needed_by(&self.ops, outputs.copied());
        self.setup = (0..self.ops.len())
            .filter(|&op| needed[op] && !matches!(self.ops[op], Op::Number(_)))
            .collect();
    }
}

/// For each operation, whether the `outputs` depend on it.
fn needed_by(ops: &[Op], outputs: impl Iterator<Item = Register>) -> Vec<bool> {
    let mut needed = vec![false; ops.len()];
    outputs.for_each(|output| needed[output] = true);
    for (index, op) in ops.iter().enumerate().rev() {
        if needed[index] {
            op.inputs().into_iter().for_each(|input| needed[input] = true);
        }
    }
    needed
}

fn names(
    network: &Network,
    rate_shapes: &[Option<usize>],
    source_shapes: &[Option<usize>],
) -> Layout {
    let (reactions, sources) =
        (network.reactions.iter().zip(rate_shapes), network.sources.iter().zip(source_shapes));
    Layout {
        name: network.name.clone(),
        params: network
            .params
            .iter()
            .map(|p| ParamSlot { name: p.name.clone(), is_profile: p.is_profile })
            .collect(),
        species: network.species.iter().map(|species| species.name.clone()).collect(),
        reactions: reactions
            .map(|(r, &shape)| Term::new(&r.name, &r.groups, &r.legs, shape))
            .collect(),
        sources: sources.map(|(s, &shape)| Term::new(&s.name, &s.groups, &s.legs, shape)).collect(),
        left: network.sphaleron.left.clone(),
        cautions: network.cautions.iter().map(|caution| caution.message.clone()).collect(),
        ..Layout::default()
    }
}
