//! `uncertain!`. An inherited one goes away with what it is about.

use super::resolver::Resolver;
use crate::ast::{Action, Form, Kind, Name, Statement};
use crate::linear;
use crate::session::{Fault, one_line};
use baryo_ir::network::{Expr, Spread, Uncertain, Uncertainty};

const CHANNELS: [Kind; 3] = [Kind::Group, Kind::Reaction, Kind::Source];
const FORMS: &str = "give `factor = 2` (log-normal), `sigma = 0.1` (normal), or `below = …` and `above = …` (uniform)";

impl<'a> Resolver<'a> {
    pub(super) fn uncertainties(&mut self) -> Vec<Uncertainty> {
        self.each(&[Kind::Uncertain, Kind::UncertainScale], |this, statement| {
            let subject = &statement.subject_trees()[0];
            let of = match statement.kind {
                Kind::Uncertain => this
                    .session
                    .take(subject.name("parameter"))
                    .and_then(|name| this.uncertain_param(&name, statement.layer)),
                _ => this
                    .label(subject, "group")
                    .and_then(|name| this.uncertain_scale(&name, statement.layer)),
            };
            let is_sound =
                this.check_options(statement, &["factor", "sigma", "below", "above", "reason"]);
            let spread = is_sound.then(|| this.spread(statement)).flatten();
            let reason = match statement.option("reason").map(|tree| (&tree.form, tree.place)) {
                None => statement.doc.clone(),
                Some((Form::Text(text), _)) => text.to_string(),
                Some((_, place)) => {
                    return this.session.fail(Fault::new(place, "expected the reason, in quotes"));
                }
            };
            Some(Uncertainty { of: of?, spread: spread?, reason: one_line(&reason) })
        })
    }

    fn uncertain_param(&mut self, name: &Name, layer: usize) -> Option<Uncertain> {
        let text = &name.text;
        let fault = if self.complex_param(text).is_some() {
            let index = self.names.index(Kind::Param, text)?;
            // An extension may have made it so.
            (self.names.statement(Kind::Param, index).layer <= layer).then_some(())?;
            Fault::new(name.place, format!("`{text}` is complex"))
                .help(format!("name `re({text})` or `im({text})`"))
        } else if matches!(&**text, "z" | "pi") {
            Fault::new(name.place, format!("`{text}` is built in, and not a parameter"))
        } else if !self.names.has(Kind::Param, text)
            && !self.outlives(Kind::Param, text, layer)
            && CHANNELS.iter().any(|&kind| self.names.has(kind, text))
        {
            Fault::new(name.place, format!("`{text}` is not a parameter"))
                .help(format!("for rates or sources write `scale({text})`"))
        } else if !self.names.has(Kind::Param, text) && layer < self.model.last_lagrangian_layer {
            return None;
        } else {
            return self.lookup(Kind::Param, name).map(Uncertain::Param);
        };
        self.session.fail(fault)
    }

    fn uncertain_scale(&mut self, name: &Name, layer: usize) -> Option<Uncertain> {
        let text = &name.text;
        if let Some((kind, index)) =
            CHANNELS.into_iter().find_map(|kind| Some((kind, self.names.index(kind, text)?)))
        {
            return Some(Uncertain::Scale(self.names.name(kind, index).into()));
        }
        // A replacement may have taken the last member out of a group.
        let regroups = |s: &Statement| {
            s.action == Action::Replace && s.layer > layer && s.option("group").is_some()
        };
        if CHANNELS.iter().any(|&kind| self.outlives(kind, text, layer) || !self.all_named(kind))
            || self.model.statements.iter().any(regroups)
            || layer < self.model.last_lagrangian_layer
        {
            return None;
        }
        let fault =
            Fault::new(name.place, format!("no group, reaction or source is called `{text}`"));
        let fault = match self.names.has(Kind::Param, text) {
            true => fault.help(format!("it is a parameter: write `{text}` without `scale`")),
            false => fault
                .help("label them with `group = …` or `name = …`")
                .suggest(text, CHANNELS.iter().flat_map(|&kind| self.names.list(kind))),
        };
        self.session.fail(fault)
    }

    fn spread(&mut self, statement: &'a Statement) -> Option<Spread<Expr>> {
        let [factor, sigma, below, above] =
            ["factor", "sigma", "below", "above"].map(|key| self.extent(statement, key));
        let or_zero = |extent: Option<Expr>| extent.unwrap_or_else(|| Expr::number(0.0));
        let message = match (factor?, sigma?, below?, above?) {
            (Some(factor), None, None, None) => return Some(Spread::Factor(factor)),
            (None, Some(sigma), None, None) => return Some(Spread::Sigma(sigma)),
            (None, None, None, None) => "this does not say how uncertain it is",
            (None, None, below, above) => {
                return Some(Spread::Uniform { below: or_zero(below), above: or_zero(above) });
            }
            _ => "this states more than one distribution",
        };
        self.session.fail(Fault::new(statement.place, message).help(FORMS))
    }

    /// One option. If it uses parameters, its range is checked at each point instead.
    fn extent(&mut self, statement: &'a Statement, key: &str) -> Option<Option<Expr>> {
        let least = Spread::least(key);
        if let Some(tree) = statement.option(key)
            && linear::constant(tree).is_ok_and(|number| number.value < least)
        {
            let help = if key == "factor" {
                "for about 20% either way write `factor = 1.2`"
            } else {
                "it is a distance from the value"
            };
            return self.session.fail(
                Fault::new(tree.place, format!("`{key}` must be at least {least}")).help(help),
            );
        }
        self.optional(statement, key)
    }
}
