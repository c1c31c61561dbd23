//! New definitions for some parameters of a finished network.

use super::names::Names;
use super::order::check_cycle;
use super::resolver::{Resolver, all};
use crate::ast::{Kind, Tree};
use crate::merge::Model;
use crate::session::{Fault, Place, Session, Source};
use crate::{lex, parse};
use baryo_ir::kernel::Layout;
use baryo_ir::network::order::{self, Named};
use baryo_ir::network::{Expr, Network, Node, Slot};
use std::collections::HashMap;

/// What a parameter is to be.
#[derive(Clone, Debug)]
pub enum Definition<'a> {
    /// An expression of the language.
    Text(&'a str),
    /// An expression that already refers to the network.
    Tree(Expr),
}

/// The last definition of a parameter wins.
pub fn redefine(
    network: &Network,
    definitions: &[(usize, Definition)],
    session: &mut Session,
) -> Option<Network> {
    let read = |(index, definition): &(usize, Definition)| {
        let name = &network.params[*index].name;
        match definition {
            Definition::Text(text) => {
                read(name, text, session).map(|tree| (tree.place, Some(tree)))
            }
            Definition::Tree(expr) => {
                Some((quote(name, &network.show_briefly(expr), session), None))
            }
        }
    };
    let trees: Vec<_> = all(definitions.iter().map(read))?;
    let places: Vec<_> =
        definitions.iter().zip(&trees).map(|(d, tree)| (d.0, tree.0)).rev().collect();
    let Some(&(_, last)) = places.first() else { return Some(network.clone()) };

    let (nothing, mut changed) = (Model::default(), network.clone());
    let paths = network.externals.iter().enumerate().map(|(index, path)| (&**path, (index, None)));
    let allow_rust = !network.externals.is_empty();
    let mut resolver =
        Resolver::new(&nothing, Names::of(network), paths.collect(), allow_rust, session);
    resolver.functions = network.functions.iter().cloned().map(Some).collect();
    // The definitions may use each other, so no `dz` can be expanded until all are in place.
    resolver.defers_slopes = true;
    // What these were must not be taken for a cycle. They are found anew at the end.
    for param in changed.params.iter_mut().filter(|param| param.ahead_of.is_some()) {
        param.value = Expr::number(0.0);
    }
    for ((index, definition), (_, tree)) in definitions.iter().zip(&trees) {
        changed.params[*index].ahead_of = None;
        changed.params[*index].value = match (definition, tree) {
            (Definition::Tree(expr), _) => expr.clone(),
            (_, tree) => resolver.expression(tree.as_ref()?)?,
        };
    }
    resolver.defers_slopes = false;
    for &(index, place) in &places {
        resolver.session.take(check_externals(&changed.params[index].value, place))?;
        resolver.session.take(check_cycle(&changed, index, place))?;
    }
    resolver.refresh(&mut changed, &places, last)?;
    resolver.session.take(check_constants(&changed, &places, last))?;
    resolver.follow_profiles(&mut changed, last)?;
    Some(changed)
}

/// An expression of a finished network's names and of these further `arguments`.
pub fn formula(
    network: &Network,
    text: &str,
    arguments: &[String],
    session: &mut Session,
) -> Option<Expr> {
    let (nothing, tree) =
        (Model::default(), parse::expression(lex::lex("", text, 0, session)?, session)?);
    let mut resolver =
        Resolver::new(&nothing, Names::of(network), Default::default(), false, session);
    resolver.functions = network.functions.iter().cloned().map(Some).collect();
    let expr = resolver.body(&tree, arguments)?;
    if network.is_profile(&expr) || expr.nodes().any(|node| matches!(node, Node::Slope { .. })) {
        return resolver
            .session
            .fail(Fault::new(tree.place, "it must not use the model's own profiles, or `dz`"));
    }
    resolver.real(&expr, tree.place)
}

/// A definition is shown as the flag that gives it.
fn flag(name: &str, text: &str) -> (String, String) {
    let flag = format!("--set {name}={text}");
    (flag.chars().take(80).collect(), flag)
}

fn read(name: &str, text: &str, session: &mut Session) -> Option<Tree> {
    if let Some(help) = several_values(name, text) {
        let fault = Fault::new(quote(name, text, session), format!("`{name}` takes one value"));
        return session.fail(fault.help(help));
    }
    let (title, flag) = flag(name, text);
    parse::expression(lex::lex(&title, &flag, flag.len() - text.len(), session)?, session)
}

/// What to do instead, if the text is a list or a range of numbers.
fn several_values(name: &str, text: &str) -> Option<String> {
    let list = text.trim().trim_matches(['[', ']', '{', '}', '(', ')']).replace("..", ":");
    let values: Vec<_> = list.split([',', ';', ':']).map(str::trim).collect();
    if values.len() < 2 || values.iter().any(|value| value.parse::<f64>().is_err()) {
        return None;
    }
    let scan = format!("for several, use `scan` with `--vary {name}=LO:HI:N` or `--points FILE`");
    Some(match values[..] {
        [whole, fraction] if text.contains(',') && !text.contains(['.', ' ', '[', '{', '(']) => {
            format!("a decimal is written `{whole}.{fraction}`; {scan}")
        }
        _ => scan,
    })
}

fn quote(name: &str, text: &str, session: &mut Session) -> Place {
    let (title, flag) = flag(name, text);
    let place = Place::new(session.sources.len(), flag.len() - text.len(), flag.len());
    session.sources.push(Source::Text { name: title, text: flag });
    place
}

fn check_externals(expr: &Expr, place: Place) -> Result<(), Fault> {
    if expr.nodes().any(|node| matches!(node, Node::External(usize::MAX, _))) {
        return Err(Fault::new(
            place,
            "this calls a Rust function that was not compiled into the model",
        ));
    }
    Ok(())
}

fn check_constants(network: &Network, places: &[(usize, Place)], last: Place) -> Result<(), Fault> {
    let varying = network.constant_params.iter().filter(|&&index| network.params[index].is_profile);
    let located = varying.map(|&index| (index, places.iter().find(|entry| entry.0 == index)));
    let Some((index, given)) = located.min_by_key(|entry| entry.1.is_none()) else { return Ok(()) };
    let name = &network.params[index].name;
    let message = format!("`{name}` must not depend on z: the model takes it as constant");
    Err(Fault::new(given.map_or(last, |given| given.1), message).help(
        "define it in a file, with `extends!` and `replace!`; a Lagrangian's sources then follow it",
    ))
}

impl Resolver<'_> {
    /// Finds anew which parameters are profiles, and what each `dz` is.
    fn refresh(
        &mut self,
        network: &mut Network,
        places: &[(usize, Place)],
        last: Place,
    ) -> Option<()> {
        let place_of = |index| places.iter().find(|entry| entry.0 == index).map(|entry| entry.1);
        let named = order::definitions(network).into_iter().map(|entry| entry.0);
        for (rank, named) in named.collect::<Vec<_>>().into_iter().enumerate() {
            let Named::Param(index) = named else {
                self.refresh_property(network, named);
                continue;
            };
            let param = &mut network.params[index];
            self.expand_slopes(&mut param.value, place_of(index).unwrap_or(last))?;
            param.is_profile = self.is_profile(&param.value);
            (self.ranks[index], self.params[index]) = (rank, Some(param.clone()));
        }
        for &slot in Slot::ALL.iter().filter(|&&slot| slot != Slot::Param) {
            network
                .slot_mut(slot)
                .into_iter()
                .flatten()
                .try_for_each(|expr| self.expand_slopes(expr, last))?;
        }
        network
            .drafts
            .iter_mut()
            .try_for_each(|draft| self.expand_slopes(&mut draft.terms, last))?;

        for &slot in Slot::ALL {
            let entries = network.slot(slot).into_iter().enumerate();
            let mut entries = entries.filter(|entry| !network.may_vary(slot, entry.0));
            let Some((entry, Some(expr))) =
                entries.find(|(_, expr)| expr.is_some_and(|e| network.is_profile(e)))
            else {
                continue;
            };
            // Uses come first in this order, so the first that is a profile is where z enters.
            let mut causes = order::ordered(network, order::mentioned(expr))
                .into_iter()
                .filter_map(|(named, _)| match named {
                    Named::Param(index) if network.params[index].is_profile => {
                        Some((index, place_of(index)?))
                    }
                    _ => None,
                });
            let cause = causes.next();
            let what = Layout::of(network).describe(slot, entry);
            let through = cause.map_or(String::new(), |(index, _)| {
                format!(", but it uses `{}`, which now does", self.names.name(Kind::Param, index))
            });
            let fault = Fault::new(
                cause.map_or(last, |cause| cause.1),
                format!("{what} must not depend on z{through}"),
            );
            return self
                .session
                .fail(fault.help("only rates and sources may vary through the wall"));
        }
        Some(())
    }

    /// Finds anew whether a species' mass, k or D depends on z.
    fn refresh_property(&mut self, network: &mut Network, named: Named) {
        let varies = named.definition(network).is_some_and(|expr| self.is_profile(expr));
        let particles = &mut network.transport.particles;
        match named {
            _ if particles.is_empty() => return,
            Named::Mass(index) => particles[index].mass_varies = varies,
            Named::Diffusion(index) => particles[index].rate_varies = varies,
            _ => {}
        }
        self.varying.extend(varies.then_some(named));
    }

    fn expand_slopes(&mut self, expr: &mut Expr, place: Place) -> Option<()> {
        if expr.nodes().any(|node| matches!(node, Node::Slope { .. })) {
            *expr = self.substitute(expr, &HashMap::new(), place)?;
        }
        Some(())
    }
}
