//! The unit of a parameter, where the way that a model uses it leaves no doubt.
//!
//! A literal may stand for a mass, so a factor that is a literal stops the inference, unless it is
//! a small whole number.

use super::scale::superscript;
use baryo_ir::network::{Binary, Expr, Network, Node, Unary};

/// Enough for the chains of definitions in a model.
const PASSES: usize = 8;

/// A power of GeV; empty if the parameter is a pure number or its unit is unknown.
pub fn of_param(network: &Network, name: &str) -> String {
    let mut inference = Inference {
        known: vec![None; network.params.len()],
        is_doubtful: vec![false; network.params.len()],
    };
    let (wall, sphaleron) = (&network.wall, &network.sphaleron);
    let mut stated = vec![
        (&wall.velocity, 0.0),
        (&wall.width, -1.0),
        (&sphaleron.rate, 1.0),
        (&sphaleron.entropy, 3.0),
    ];
    for species in &network.species {
        stated.extend([(&species.k, 0.0), (&species.diffusion, -1.0)]);
        stated.extend(species.mass.iter().map(|mass| (mass, 1.0)));
    }
    stated.extend(network.reactions.iter().map(|reaction| (&reaction.rate, 1.0)));
    for _ in 0..PASSES {
        stated.iter().for_each(|&(expr, power)| inference.require(expr, Some(power)));
        for (index, param) in network.params.iter().enumerate() {
            inference.require(&param.value, inference.known[index]);
        }
    }
    let index = network.params.iter().position(|param| param.name == name);
    match index.filter(|&i| !inference.is_doubtful[i]).and_then(|i| inference.known[i]) {
        Some(1.0) => "GeV".into(),
        Some(power) if power != 0.0 && power.fract() == 0.0 => {
            format!("GeV{}", superscript(power as i32))
        }
        _ => String::new(),
    }
}

struct Inference {
    known: Vec<Option<f64>>,
    /// Whether two uses disagree.
    is_doubtful: Vec<bool>,
}

impl Inference {
    /// Passes the power that an expression must have down to the parameters in it.
    fn require(&mut self, expr: &Expr, power: Option<f64>) {
        let passed = match expr.node() {
            Node::Param(i) => {
                self.is_doubtful[*i] |= self.known[*i].zip(power).is_some_and(|(a, b)| a != b);
                self.known[*i] = self.known[*i].or(power);
                return;
            }
            Node::Thermal(..) => Some(1.0),
            Node::Unary(Unary::Sqrt, _) => power.map(|power| 2.0 * power),
            Node::Unary(Unary::Neg | Unary::Abs, _) => power,
            Node::Binary(Binary::Add | Binary::Sub | Binary::Min | Binary::Max, ..) => power,
            Node::Binary(Binary::Pow, base, exponent) => {
                let exponent = if let Node::Number(x) = exponent.node() { Some(*x) } else { None };
                return self.require(base, power.zip(exponent).map(|(power, x)| power / x));
            }
            Node::Binary(Binary::Mul | Binary::Div, a, b) if is_small_integer(b) => {
                return self.require(a, power);
            }
            Node::Binary(Binary::Mul, a, b) if is_small_integer(a) => {
                return self.require(b, power);
            }
            _ => None,
        };
        expr.children().for_each(|child| self.require(child, passed));
    }
}

fn is_small_integer(expr: &Expr) -> bool {
    [1.0, 2.0, 3.0, 4.0].into_iter().any(|value| expr.is_number(value))
}
