//! Gives each uncertain input a handle by which a draw moves it.
//!
//! A parameter's definition gains a factor or a term, which is a new parameter. So it still follows
//! those that it uses, which may be drawn too, and it may be a profile.

use super::declared::Uncertainty;
use super::normal;
use crate::error::Error;
use crate::model::{Parameter, Point};
use baryo_ir::network::{Binary, Expr, Node, Param, Spread};
use baryo_syntax::Definition;

#[derive(Clone)]
pub struct Input {
    pub declared: Uncertainty,
    handle: Parameter,
    /// The value of the handle at the user's point.
    centre: f64,
}

impl Input {
    /// Moves it to a quantile of its distribution, or back to its value.
    pub fn set(&self, point: &mut Point, probability: Option<f64>) -> Result<(), Error> {
        let value = match (probability, self.declared.spread) {
            (Some(p), Spread::Factor(factor)) => {
                self.centre * libm::pow(factor, normal::quantile(p))
            }
            (Some(p), Spread::Sigma(sigma)) => self.centre + sigma * normal::quantile(p),
            (Some(p), Spread::Uniform { below, above }) => {
                self.centre - below * (1.0 - p) + above * p
            }
            _ => self.centre,
        };
        if !value.is_finite() {
            let Uncertainty { name, spread, .. } = &self.declared;
            return Err(Error::input(format!("a draw of `{name}` overflows, with {spread}")));
        }
        point.set(&self.handle, value).map(drop)
    }
}

/// A point with the same Y_B that has the handles of these inputs.
pub fn with_handles(point: &Point, inputs: Vec<Uncertainty>) -> Result<(Point, Vec<Input>), Error> {
    let (mut network, mut choices) = (point.model.network().clone(), point.choices.clone());
    let (mut definitions, mut handles) = (Vec::new(), Vec::new());
    for Uncertainty { name, spread, .. } in &inputs {
        check(name, spread)?;
        if point.model.param(name)?.scaled_group().is_some() {
            handles.push(name.clone());
            continue;
        }
        let index = point.model.param_index(name)?;
        let own = choices.overrides[index]
            .take()
            .map_or_else(|| network.params[index].value.clone(), Expr::signed_number);
        let (operator, neutral) = if matches!(spread, Spread::Factor(_)) {
            (Binary::Mul, 1.0)
        } else {
            (Binary::Add, 0.0)
        };
        let handle = Expr::new(Node::Param(network.params.len()));
        definitions.push((index, Definition::Tree(Expr::binary(operator, own, handle))));
        let name = format!("draw({name})");
        handles.push(name.clone());
        network.params.push(Param {
            name,
            doc: String::new(),
            value: Expr::number(neutral),
            is_profile: false,
            ahead_of: None,
        });
        choices.overrides.push(None);
    }
    let model = point.model.with_network(baryo_syntax::redefine(&network, &definitions)?);
    let mut point = Point::with_choices(model, choices);
    let inputs = inputs.into_iter().zip(handles).map(|(declared, name)| {
        let (handle, centre) = (point.model.param(&name)?, point.get(&name)?.unwrap_or_default());
        Ok(Input { declared, handle, centre })
    });
    let inputs = inputs.collect::<Result<_, Error>>()?;
    Ok((point, inputs))
}

fn check(name: &str, spread: &Spread) -> Result<(), Error> {
    let is_faulty =
        |&(key, value): &(&str, &f64)| !(value.is_finite() && *value >= Spread::least(key));
    let Some((key, value)) = spread.options().into_iter().find(is_faulty) else { return Ok(()) };
    let least = Spread::least(key);
    Err(Error::input(format!(
        "the uncertainty of `{name}` has {key} = {value} here, but that must be finite and at least {least}"
    )))
}
