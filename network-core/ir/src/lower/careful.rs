//! Runs the z-dependent part of a program slowly, where the quick way fails or tells too little.

use super::interpret::Interpreter;
use super::op::Op;
use crate::network::{Binary, Unary};
use baryo_math::extended::Extended;

/// A model that can give its program, which a compiled one first has to rebuild.
pub trait Lowered {
    /// The same arithmetic as the model's kernel.
    fn interpreter(&self) -> &Interpreter;
}

impl Interpreter {
    /// Like [`Kernel::shapes`](crate::kernel::Kernel::shapes), but a value is not finite only if
    /// the formula itself has none, and a vanishing vev keeps its digits.
    pub fn shapes_carefully(&self, carried: &[f64], z: &[f64], out: &mut [f64]) {
        let program = &self.program;
        let mut values = self.registers(carried, Extended::from);
        let mut inputs = Vec::new();
        for (i, &at) in z.iter().enumerate() {
            for &register in &program.per_z {
                let op = &program.ops[register];
                inputs.clear();
                inputs.extend(op.inputs().into_iter().map(|input| values[input]));
                let result = match *op {
                    Op::Z => at.into(),
                    Op::Unary(function, _) => unary(function, inputs[0]),
                    Op::Binary(operator, ..) => binary(operator, inputs[0], inputs[1]),
                    _ => {
                        self.call(op, &inputs.iter().map(|x| x.value()).collect::<Vec<_>>()).into()
                    }
                };
                values[register] = result.of(&inputs);
            }
            for (row, &register) in program.profiles.iter().enumerate() {
                out[row * z.len() + i] = values[register].value();
            }
        }
    }

    /// Whether a shape is 0 at every z because of a factor that is 0, such as the sine of a phase.
    pub fn is_plainly_zero(&self, carried: &[f64], shape: usize) -> bool {
        let program = &self.program;
        let mut known = self.registers(carried, Some);
        for &register in &program.per_z {
            let op = &program.ops[register];
            let inputs: Vec<_> = op.inputs().into_iter().map(|input| known[input]).collect();
            known[register] = match (op, &inputs[..]) {
                (Op::Z, _) => None,
                (Op::Table(table, _), _) => program.tables[*table].is_zero().then_some(0.0),
                (Op::Binary(Binary::Mul | Binary::Div, ..), [Some(0.0), _])
                | (Op::Binary(Binary::Mul, ..), [_, Some(0.0)]) => Some(0.0),
                (Op::Binary(Binary::Sub, a, b), _) if a == b => Some(0.0),
                _ => inputs
                    .into_iter()
                    .collect::<Option<Vec<_>>>()
                    .map(|inputs| self.call(op, &inputs)),
            };
        }
        known[program.profiles[shape]] == Some(0.0)
    }

    fn registers<T>(&self, carried: &[f64], convert: fn(f64) -> T) -> Vec<T> {
        let mut values = self.initial.clone();
        self.program
            .carried
            .iter()
            .zip(carried)
            .for_each(|(&register, &value)| values[register] = value);
        values.into_iter().map(convert).collect()
    }

    fn call(&self, op: &Op, inputs: &[f64]) -> f64 {
        match op {
            Op::Unary(function, _) => function.apply(inputs[0]),
            Op::Binary(operator, ..) => operator.apply(inputs[0], inputs[1]),
            Op::Thermal { integral, output, .. } => integral.evaluate(inputs)[*output],
            Op::Table(table, _) => self.program.tables[*table].at(inputs[0]),
            Op::External(index, _) => self.externals[*index](inputs),
            Op::Number(_) | Op::Z | Op::Param(..) => unreachable!("it has no inputs that vary"),
        }
    }
}

fn unary(function: Unary, x: Extended) -> Extended {
    match function {
        Unary::Neg => -x,
        Unary::Sqrt => x.sqrt(),
        Unary::Exp => x.exp(),
        Unary::Ln => x.ln(),
        Unary::Sin => x.odd(f64::sin),
        Unary::Cos => x.value().cos().into(),
        Unary::Tan => x.odd(f64::tan),
        Unary::Atan => x.atan(),
        Unary::Sinh => x.sinh(),
        Unary::Cosh => x.cosh(),
        Unary::Tanh => x.tanh(),
        Unary::Abs => x.abs(),
        Unary::Step => function.apply(x.sign()).into(),
    }
}

fn binary(operator: Binary, a: Extended, b: Extended) -> Extended {
    match operator {
        Binary::Add => a + b,
        Binary::Sub => a - b,
        Binary::Mul => a * b,
        Binary::Div => a / b,
        Binary::Pow => a.pow(b),
        Binary::Atan2 => a.atan2(b),
        Binary::Min | Binary::Max if (a.sign() + b.sign()).is_nan() => f64::NAN.into(),
        Binary::Min | Binary::Max => {
            if ((a - b).sign() < 0.0) == (operator == Binary::Min) {
                a
            } else {
                b
            }
        }
    }
}
