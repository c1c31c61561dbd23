//! Turns expressions into operations, and pulls the z-independent factors out of products.

use super::op::{Op, Register, needed_by};
use crate::network::order::{self, Named};
use crate::network::{Binary, Expr, Network, Node, Unary};
use baryo_math::integrals::Integral;
use baryo_math::table::Table;
use std::collections::HashMap;
use std::sync::Arc;

/// Whole powers up to this one become multiplications.
const MAX_EXPANDED_POWER: f64 = 16.0;

/// A constant times a function of z. A missing factor is 1.
#[derive(Clone, Copy, Default)]
pub struct Product {
    pub constant: Option<Register>,
    pub shape: Option<Register>,
}

#[derive(Default)]
pub struct Builder {
    ops: Vec<Op>,
    varies: Vec<bool>,
    tables: Vec<Arc<Table>>,
    known: HashMap<Op, Register>,
    named: HashMap<Named, Product>,
    memos: HashMap<(Integral, Vec<Register>), usize>,
}

impl Builder {
    /// Starts with every parameter, mass, k and D lowered.
    pub fn new(network: &Network) -> Self {
        let mut builder = Self::default();
        for (named, definition) in order::definitions(network) {
            let product = match named {
                Named::Param(index) if !network.params[index].is_profile => {
                    let default = builder.value(definition);
                    builder.whole(Op::Param(index, default))
                }
                _ => builder.lower(definition),
            };
            builder.named.insert(named, product);
        }
        builder
    }

    /// The operations, whether each depends on z, and the tables.
    pub fn finish(self) -> (Vec<Op>, Vec<bool>, Vec<Arc<Table>>) {
        (self.ops, self.varies, self.tables)
    }

    pub fn memos(&self) -> usize {
        self.memos.len()
    }

    /// A parameter's register, unless it is a profile.
    pub fn param(&self, index: usize) -> Option<Register> {
        let is_it =
            |&register: &Register| matches!(self.ops[register], Op::Param(own, _) if own == index);
        self.named[&Named::Param(index)].constant.filter(is_it)
    }

    /// An expression as a constant, which is always there, and a shape.
    pub fn factorise(&mut self, expr: &Expr) -> Product {
        let Product { constant, shape } = self.lower(expr);
        Product { constant: Some(constant.unwrap_or_else(|| self.number(1.0))), shape }
    }

    fn number(&mut self, value: f64) -> Register {
        self.push(Op::Number(value.to_bits()))
    }

    fn value(&mut self, expr: &Expr) -> Register {
        let product = self.lower(expr);
        self.multiply_out(product)
    }

    fn lower(&mut self, expr: &Expr) -> Product {
        let op = match expr.node() {
            Node::Number(value) => Op::Number(value.to_bits()),
            Node::Pi => Op::Number(std::f64::consts::PI.to_bits()),
            Node::Z => Op::Z,
            Node::Table(table) => {
                let known = self.tables.iter().position(|known| known == table);
                self.tables.extend(known.is_none().then(|| table.clone()));
                Op::Table(known.unwrap_or(self.tables.len() - 1), self.push(Op::Z))
            }
            Node::Slope { expanded, .. } => return self.lower(expanded),
            Node::Unary(Unary::Neg, a) => {
                let product = self.lower(a);
                let constant = product.constant.unwrap_or_else(|| self.number(1.0));
                return Product {
                    constant: Some(self.push(Op::Unary(Unary::Neg, constant))),
                    ..product
                };
            }
            Node::Unary(function, a) => Op::Unary(*function, self.value(a)),
            Node::Binary(operator, a, b) => {
                let (a, b) = (self.lower(a), self.lower(b));
                return self.binary(*operator, a, b);
            }
            Node::Thermal(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|a| self.value(a)).collect();
                let next = self.memos.len();
                let memo =
                    *self.memos.entry((function.integral, arguments.clone())).or_insert(next);
                Op::Thermal {
                    integral: function.integral,
                    output: function.output,
                    arguments,
                    memo,
                }
            }
            Node::External(index, arguments) => {
                Op::External(*index, arguments.iter().map(|a| self.value(a)).collect())
            }
            node => match Named::of(node).and_then(|named| self.named.get(&named)) {
                Some(product) => return *product,
                None => unreachable!("the front end keeps {node:?} out of a model's formulas"),
            },
        };
        self.whole(op)
    }

    /// The functions of z at whose zeros one of the `shapes` may jump or bend.
    pub fn switches(&mut self, shapes: &[Register]) -> Vec<Register> {
        let needed = needed_by(&self.ops, shapes.iter().copied());
        let mut switches = Vec::new();
        for index in (0..needed.len()).filter(|&index| needed[index]) {
            let found = match self.ops[index] {
                _ if !self.varies[index] => continue,
                Op::Unary(Unary::Step | Unary::Abs, a) | Op::Binary(Binary::Atan2, a, _) => vec![a],
                Op::Binary(Binary::Min | Binary::Max, a, b) => {
                    vec![self.push(Op::Binary(Binary::Sub, a, b))]
                }
                Op::Table(table, z) => {
                    let table = self.tables[table].clone();
                    let offset = |&corner: &f64| {
                        let corner = self.number(corner);
                        self.push(Op::Binary(Binary::Sub, z, corner))
                    };
                    table.corners().iter().map(offset).collect()
                }
                _ => continue,
            };
            for switch in found {
                if self.varies[switch] && self.ops[switch] != Op::Z && !switches.contains(&switch) {
                    switches.push(switch);
                }
            }
        }
        switches
    }

    fn binary(&mut self, operator: Binary, a: Product, b: Product) -> Product {
        if let Binary::Mul | Binary::Div = operator {
            let constant = self.combine(operator, a.constant, b.constant);
            return Product { constant, shape: self.combine(operator, a.shape, b.shape) };
        }
        let b = self.multiply_out(b);
        match self.constant(b) {
            Some(power)
                if operator == Binary::Pow
                    && power.fract() == 0.0
                    && power.abs() <= MAX_EXPANDED_POWER =>
            {
                let [constant, shape] =
                    [a.constant, a.shape].map(|base| self.power(base, power as i32));
                Product { constant, shape }
            }
            _ => {
                let a = self.multiply_out(a);
                self.whole(Op::Binary(operator, a, b))
            }
        }
    }

    fn power(&mut self, base: Option<Register>, power: i32) -> Option<Register> {
        let (operator, a, b) = match power {
            0 => return None,
            ..0 => (Binary::Div, None, self.power(base, -power)),
            _ if power % 2 == 1 => (Binary::Mul, self.power(base, power - 1), base),
            _ => {
                let root = self.power(base, power / 2);
                (Binary::Mul, root, root)
            }
        };
        self.combine(operator, a, b)
    }

    /// The product or quotient of two factors.
    fn combine(
        &mut self,
        operator: Binary,
        a: Option<Register>,
        b: Option<Register>,
    ) -> Option<Register> {
        let Some(b) = b else { return a };
        let a = match a {
            None if operator == Binary::Mul => return Some(b),
            None => self.number(1.0),
            Some(a) => a,
        };
        Some(self.push(Op::Binary(operator, a, b)))
    }

    fn multiply_out(&mut self, product: Product) -> Register {
        self.combine(Binary::Mul, product.constant, product.shape)
            .unwrap_or_else(|| self.number(1.0))
    }

    /// The operation as a single factor.
    fn whole(&mut self, op: Op) -> Product {
        let register = self.push(op);
        let varies = self.varies[register];
        Product { constant: (!varies).then_some(register), shape: varies.then_some(register) }
    }

    fn constant(&self, register: Register) -> Option<f64> {
        if let Op::Number(bits) = self.ops[register] { Some(f64::from_bits(bits)) } else { None }
    }

    fn push(&mut self, op: Op) -> Register {
        let folded = match op {
            Op::Unary(function, a) => self.constant(a).map(|a| function.apply(a)),
            Op::Binary(operator, a, b) => {
                self.constant(a).zip(self.constant(b)).map(|(a, b)| operator.apply(a, b))
            }
            _ => None,
        };
        let op = match (folded, op) {
            (Some(value), _) if value.is_finite() => Op::Number(value.to_bits()),
            (_, Op::Binary(operator @ (Binary::Add | Binary::Mul), a, b)) => {
                Op::Binary(operator, a.min(b), a.max(b))
            }
            (_, op) => op,
        };
        if let Some(&register) = self.known.get(&op) {
            return register;
        }
        self.varies.push(op == Op::Z || op.inputs().iter().any(|&input| self.varies[input]));
        self.known.insert(op.clone(), self.ops.len());
        self.ops.push(op);
        self.ops.len() - 1
    }
}
