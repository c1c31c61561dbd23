//! `dz`: the derivative by z, through the definitions of profiles.

use super::arithmetic::{add, div, mul, neg, pow, sub};
use super::resolver::Resolver;
use super::value::has_complex;
use crate::ast::Kind;
use crate::session::{Fault, Place};
use baryo_ir::network::order::Named;
use baryo_ir::network::{Binary, Expr, Node, Unary};
use std::collections::{BTreeSet, HashMap};

impl Resolver<'_> {
    /// `dz(of)`.
    pub(super) fn slope_of(&mut self, of: Expr, place: Place) -> Option<Expr> {
        // A complex one is differentiated when it has been split into its parts.
        let is_deferred = self.defers_slopes || has_complex(&of);
        let expanded = if is_deferred { Expr::number(0.0) } else { self.derivative(&of, place)? };
        Some(Expr::new(Node::Slope { of, expanded }))
    }

    /// The same, where the semiclassical force needs it as `purpose`.
    pub(super) fn force_slope(
        &mut self,
        of: Expr,
        purpose: &'static str,
        place: Place,
    ) -> Option<Expr> {
        self.slope_for = Some(purpose);
        let slope = self.slope_of(of, place);
        self.slope_for = None;
        self.bounded(slope?, place)
    }

    fn derivative(&mut self, expr: &Expr, place: Place) -> Option<Expr> {
        let purpose = self.slope_for;
        let obstacle = |name| obstacle(name, purpose, place);
        // The profiles beneath come first, so that a long chain of them needs no recursion.
        let mut needed = BTreeSet::new();
        let mut pending = vec![expr.clone()];
        while let Some(next) = pending.pop() {
            self.spend(next.extent().size as usize, place)?;
            for node in next.nodes() {
                if Named::of(node).is_some_and(|named| self.varying.contains(&named)) {
                    let fault = Fault::new(
                        place,
                        "`dz` cannot pass through a `mass`, `k` or `D` that depends on z",
                    );
                    return self.session.fail(fault.help("use the profile that defines it"));
                }
                let &Node::Param(index) = node else { continue };
                let param = self.params[index].as_ref()?;
                let is_new = param.is_profile && !self.slopes.contains_key(&index);
                if is_new && needed.insert((self.ranks[index], index)) {
                    pending.push(param.value.clone());
                }
            }
        }
        for (_, index) in needed {
            let slope = slope(&self.params[index].as_ref()?.value, &self.slopes);
            let definition = self.names.place(Kind::Param, index);
            let slope = slope.map_err(|name| obstacle(name).related(definition, "it is used here"));
            let slope = self.session.take(slope)?;
            let slope = self.bounded(slope, place)?;
            self.slopes.insert(index, slope);
        }
        self.session.take(slope(expr, &self.slopes).map_err(obstacle))
    }
}

fn obstacle(name: &str, purpose: Option<&str>, place: Place) -> Fault {
    let (what, help) = match name {
        "" => ("a Rust function".into(), "write the derivative out"),
        "step" => {
            ("`step`".into(), "a step has no finite slope; use a smooth profile such as `tanh`")
        }
        _ => (format!("`{name}`"), "write the derivative out"),
    };
    if let Some(purpose) = purpose {
        let message = format!(
            "the force needs {purpose}, which {what} of something that depends on z does not give"
        );
        return Fault::new(place, message).help(
            "use smooth profiles such as `tanh`; a mass may bend, but a phase may neither jump nor bend",
        );
    }
    Fault::new(place, format!("`dz` cannot differentiate {what} of something that depends on z"))
        .help(help)
}

/// The derivative, or the name of the function that has none.
fn slope(expr: &Expr, known: &HashMap<usize, Expr>) -> Result<Expr, &'static str> {
    if let Node::Slope { expanded, .. } = expr.node() {
        return slope(expanded, known);
    }
    let mut inner = Vec::new();
    for child in expr.children() {
        inner.push(slope(child, known)?);
    }
    let zero = Expr::number(0.0);
    match expr.node() {
        Node::Z => Ok(Expr::number(1.0)),
        Node::Param(index) => Ok(known.get(index).cloned().unwrap_or(zero)),
        Node::Table(table) => Ok(Expr::new(Node::Table(table.derivative().into()))),
        Node::Density(_) => Err("n"),
        Node::Rate(_) => Err("rate"),
        Node::Source(_) => Err("source"),
        _ if inner.iter().all(|slope| slope.is_number(0.0)) => Ok(zero),
        Node::Unary(op, a) => unary(*op, expr, a, &inner[0]).ok_or(op.name()),
        Node::Binary(op, a, b) => Ok(binary(*op, expr, [a, b], [&inner[0], &inner[1]])),
        Node::Thermal(function, _) => Err(function.name),
        _ => Err(""),
    }
}

fn unary(op: Unary, whole: &Expr, a: &Expr, da: &Expr) -> Option<Expr> {
    let (one, two) = (&Expr::number(1.0), &Expr::number(2.0));
    let of_a = |op| Expr::unary(op, a.clone());
    Some(match op {
        Unary::Neg => neg(da),
        Unary::Sqrt => div(da, &mul(two, whole)),
        Unary::Exp => mul(da, whole),
        Unary::Ln => div(da, a),
        Unary::Sin => mul(da, &of_a(Unary::Cos)),
        Unary::Cos => neg(&mul(da, &of_a(Unary::Sin))),
        Unary::Tan => div(da, &pow(&of_a(Unary::Cos), two)),
        Unary::Atan => div(da, &add(one, &pow(a, two))),
        Unary::Sinh => mul(da, &of_a(Unary::Cosh)),
        Unary::Cosh => mul(da, &of_a(Unary::Sinh)),
        // Unlike 1/cosh², this does not overflow far from the wall, even when differentiated again.
        Unary::Tanh => mul(da, &sub(one, &pow(whole, two))),
        Unary::Abs => mul(da, &sub(&mul(two, &of_a(Unary::Step)), one)),
        Unary::Step => return None,
    })
}

fn binary(op: Binary, whole: &Expr, [a, b]: [&Expr; 2], [da, db]: [&Expr; 2]) -> Expr {
    let (one, two) = (&Expr::number(1.0), &Expr::number(2.0));
    let above = |x, y| Expr::unary(Unary::Step, sub(x, y));
    match op {
        Binary::Add => add(da, db),
        Binary::Sub => sub(da, db),
        Binary::Mul => add(&mul(da, b), &mul(a, db)),
        Binary::Div => sub(&div(da, b), &div(&mul(a, db), &pow(b, two))),
        Binary::Pow => {
            let by_base = mul(&mul(b, &pow(a, &sub(b, one))), da);
            add(&by_base, &mul(&mul(whole, &Expr::unary(Unary::Ln, a.clone())), db))
        }
        Binary::Min => add(&mul(&above(b, a), da), &mul(&above(a, b), db)),
        Binary::Max => add(&mul(&above(a, b), da), &mul(&above(b, a), db)),
        Binary::Atan2 => div(&sub(&mul(b, da), &mul(a, db)), &add(&pow(a, two), &pow(b, two))),
    }
}
