//! A network's arithmetic as straight-line code.

use super::builder::{Builder, Product};
use super::landmarks::landmarks;
use super::op::{Op, Register, needed_by};
use crate::kernel::Layout;
use crate::network::{Network, Slot};
use baryo_math::table::Table;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A network's arithmetic, with each shared subexpression computed once.
#[derive(Clone, Debug)]
pub struct Program {
    /// What its results mean.
    pub layout: Layout,
    /// Every operation. Each reads only earlier ones.
    pub ops: Vec<Op>,
    /// The tables that operations read.
    pub tables: Vec<Arc<Table>>,
    /// The operations to run once for a parameter point.
    pub setup: Vec<Register>,
    /// The operations to run for each z.
    pub per_z: Vec<Register>,
    /// The results of `setup` that `per_z` reads.
    pub carried: Vec<Register>,
    /// The values of [`Constants`](crate::kernel::Constants): the entries of each slot, and then
    /// `carried`. `None` stands for NaN.
    pub constants: Vec<Option<Register>>,
    /// The shapes, then the switches.
    pub profiles: Vec<Register>,
}

impl Program {
    /// Lowers a network.
    pub fn new(network: &Network) -> Self {
        let (mut builder, mut layout) = (Builder::new(network), Layout::of(network));
        let (mut constants, mut shapes) = (Vec::new(), Vec::new());
        for &slot in Slot::ALL {
            let mut shape_of_entry = Vec::new();
            for (index, expr) in network.slot(slot).into_iter().enumerate() {
                let Product { constant, shape } = match expr {
                    None => Product::default(),
                    Some(_) if slot == Slot::Param => {
                        Product { constant: builder.param(index), shape: None }
                    }
                    Some(expr) if !slot.is_profile() && network.is_profile(expr) => {
                        Product::default()
                    }
                    Some(expr) => builder.factorise(expr),
                };
                constants.push(constant);
                shape_of_entry.push(shape.map(|shape| position_in(&mut shapes, shape)));
            }
            layout.slots.push(shape_of_entry);
        }
        let mut switches = builder.switches(&shapes);
        layout.has_tables = network.tables().next().is_some();
        (layout.memos, layout.sharp_switches) = (builder.memos(), switches.len());
        let (ops, varies, tables) = builder.finish();
        landmarks(&ops, &varies, &shapes)
            .into_iter()
            .for_each(|sum| _ = position_in(&mut switches, sum));
        (layout.shapes, layout.switches) = (shapes.len(), switches.len());
        let profiles = [shapes, switches].concat();

        let is_number = |op: Register| matches!(ops[op], Op::Number(_));
        let needed = needed_by(&ops, profiles.iter().copied());
        let per_z: Vec<_> = (0..ops.len()).filter(|&op| needed[op] && varies[op]).collect();
        let inputs = per_z.iter().flat_map(|&op| ops[op].inputs());
        let mut carried: Vec<_> = inputs.filter(|&op| !varies[op] && !is_number(op)).collect();
        carried.sort_unstable();
        carried.dedup();
        layout.carried = carried.len();
        constants.extend(carried.iter().copied().map(Some));

        let needed = needed_by(&ops, constants.iter().flatten().copied());
        let setup = (0..ops.len()).filter(|&op| needed[op] && !is_number(op)).collect();
        Self { layout, ops, tables, setup, per_z, carried, constants, profiles }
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
}

/// Where a register stands in a list, to which it is added if it is new.
fn position_in(list: &mut Vec<Register>, register: Register) -> usize {
    list.iter().position(|&known| known == register).unwrap_or_else(|| {
        list.push(register);
        list.len() - 1
    })
}
