//! Runs a program, for a model that is read at run time.

use super::op::{Op, Register};
use super::program::Program;
use crate::kernel::{Kernel, Memo};
use crate::network::{Binary, Unary};
use baryo_math::elementary::tanh_of_each;
use std::cell::Cell;

/// One of the user's Rust functions.
pub type External = fn(&[f64]) -> f64;

thread_local! {
    /// Registers and arguments, kept between calls so that a scan does not allocate.
    static MEMORY: Cell<(Vec<f64>, Vec<f64>)> = const { Cell::new((Vec::new(), Vec::new())) };
}

/// The run-time form of a model.
pub struct Interpreter {
    pub(super) program: Program,
    pub(super) externals: Vec<External>,
    /// The registers before anything runs, with the numbers in place.
    pub(super) initial: Vec<f64>,
    /// The registers that the z loop touches, and the place of each register among them.
    rows: Vec<Register>,
    row_of: Vec<usize>,
}

impl Interpreter {
    /// `externals` has the function behind each of the network's external paths.
    pub fn new(program: Program, externals: Vec<External>) -> Self {
        let number = |op: &Op| if let Op::Number(bits) = op { f64::from_bits(*bits) } else { 0.0 };
        let initial = program.ops.iter().map(number).collect();
        let inputs = program.per_z.iter().flat_map(|&op| program.ops[op].inputs());
        let mut rows: Vec<_> = inputs.chain(program.per_z.iter().copied()).collect();
        rows.sort_unstable();
        rows.dedup();
        let mut row_of = vec![0; program.ops.len()];
        rows.iter().enumerate().for_each(|(row, &register)| row_of[register] = row);
        Self { program, externals, initial, rows, row_of }
    }
}

impl Kernel for Interpreter {
    fn constants(&self, overrides: &[Option<f64>], memos: &mut [Memo], out: &mut [f64]) {
        let program = &self.program;
        let (mut values, mut gathered) = MEMORY.take();
        values.clone_from(&self.initial);
        for &register in &program.setup {
            values[register] = match &program.ops[register] {
                Op::Number(_) | Op::Z | Op::Table(..) => continue,
                Op::Param(index, default) => overrides[*index].unwrap_or(values[*default]),
                Op::Unary(function, a) => function.apply(values[*a]),
                Op::Binary(operator, a, b) => operator.apply(values[*a], values[*b]),
                Op::Thermal { integral, output, arguments, memo } => memos[*memo]
                    .evaluate(*integral, gather(&mut gathered, arguments, |a| values[a]))[*output],
                Op::External(index, arguments) => {
                    self.externals[*index](gather(&mut gathered, arguments, |a| values[a]))
                }
            };
        }
        for (out, register) in out.iter_mut().zip(&program.constants) {
            *out = register.map_or(f64::NAN, |register| values[register]);
        }
        MEMORY.set((values, gathered));
    }

    /// Runs each operation over all of `z`, so that choosing it costs little.
    fn shapes(&self, carried: &[f64], z: &[f64], out: &mut [f64]) {
        let (program, points) = (&self.program, z.len());
        let (mut values, mut gathered) = MEMORY.take();
        values.resize(self.rows.len() * points, 0.0);
        for (row, &register) in self.rows.iter().enumerate() {
            let (earlier, rest) = values.split_at_mut(row * points);
            let results = &mut rest[..points];
            let input = |register: Register| &earlier[self.row_of[register] * points..][..points];
            if let Ok(slot) = program.carried.binary_search(&register) {
                results.fill(carried[slot]);
                continue;
            }
            match &program.ops[register] {
                Op::Number(_) | Op::Param(..) => results.fill(self.initial[register]),
                Op::Z => results.copy_from_slice(z),
                Op::Unary(Unary::Tanh, a) => tanh_of_each(input(*a), results),
                Op::Unary(function, a) => {
                    results.iter_mut().zip(input(*a)).for_each(|(y, &a)| *y = function.apply(a))
                }
                Op::Table(table, a) => {
                    let table = &program.tables[*table];
                    results.iter_mut().zip(input(*a)).for_each(|(y, &a)| *y = table.at(a));
                }
                Op::Binary(operator, a, b) => apply(*operator, input(*a), input(*b), results),
                Op::Thermal { integral, output, arguments, .. } => {
                    for (i, result) in results.iter_mut().enumerate() {
                        *result = integral
                            .evaluate(gather(&mut gathered, arguments, |a| input(a)[i]))[*output];
                    }
                }
                Op::External(index, arguments) => {
                    for (i, result) in results.iter_mut().enumerate() {
                        *result = self.externals[*index](gather(&mut gathered, arguments, |a| {
                            input(a)[i]
                        }));
                    }
                }
            }
        }
        for (index, &register) in program.profiles.iter().enumerate() {
            out[index * points..][..points]
                .copy_from_slice(&values[self.row_of[register] * points..][..points]);
        }
        MEMORY.set((values, gathered));
    }

    fn matrix(&self, rates: &[f64], out: &mut [f64]) {
        let layout = &self.program.layout;
        out.fill(0.0);
        for (reaction, rate) in layout.reactions.iter().zip(rates) {
            for &(row, a) in &reaction.legs {
                for &(column, b) in &reaction.legs {
                    out[row * layout.species.len() + column] += f64::from(a) * f64::from(b) * rate;
                }
            }
        }
    }
}

fn gather<'a>(
    into: &'a mut Vec<f64>,
    registers: &[Register],
    value: impl Fn(Register) -> f64,
) -> &'a [f64] {
    into.clear();
    into.extend(registers.iter().map(|&register| value(register)));
    into
}

/// The common operators get loops of their own, which the compiler vectorises.
fn apply(operator: Binary, a: &[f64], b: &[f64], results: &mut [f64]) {
    let each = results.iter_mut().zip(a.iter().zip(b));
    match operator {
        Binary::Add => each.for_each(|(y, (a, b))| *y = a + b),
        Binary::Sub => each.for_each(|(y, (a, b))| *y = a - b),
        Binary::Mul => each.for_each(|(y, (a, b))| *y = a * b),
        Binary::Div => each.for_each(|(y, (a, b))| *y = a / b),
        _ => each.for_each(|(y, (a, b))| *y = operator.apply_in_profile(*a, *b)),
    }
}
