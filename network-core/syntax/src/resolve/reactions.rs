//! Reactions and sources, together called channels: their legs, names and groups.

use super::resolver::{Resolver, all};
use super::species::Charges;
use crate::ast::{Kind, Name, Statement, Subject, Tree};
use crate::linear;
use crate::session::Fault;
use crate::signs::Balance;
use baryo_ir::digits::number_text;
use baryo_ir::network::Combination;
use baryo_ir::network::{Reaction, Source, equation_text, sum_text};
use std::collections::{HashMap, HashSet};

/// A channel's legs as text, and in a form that is the same in any order and either direction.
struct Legs {
    text: String,
    key: Vec<(usize, u64)>,
}

impl Legs {
    fn new<T: Copy + Into<f64>>(text: String, legs: &[(usize, T)]) -> Self {
        let mut sorted: Vec<(usize, f64)> = legs.iter().map(|leg| (leg.0, leg.1.into())).collect();
        sorted.sort_by_key(|leg| leg.0);
        let key = sorted.iter().map(|leg| (leg.0, (leg.1 * sorted[0].1.signum()).to_bits()));
        Self { text, key: key.collect() }
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn reactions(&mut self, charges: &Charges) -> Option<Vec<Reaction>> {
        let statements: Vec<_> = self.model.all(Kind::Reaction).collect();

        let mut legs = Vec::new();
        let mut parts = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let known =
                self.check_options(statement, &["name", "group", "breaks", "driven_by", "moments"]);
            let breaks = self.breaks(statement).filter(|_| known);
            let signed = self.signed_legs(statement, breaks.as_deref(), charges);
            legs.push(signed.as_ref().map(|signed| {
                Legs::new(
                    equation_text(signed.iter().map(|leg| (charges.species[leg.0], leg.1))),
                    signed,
                )
            }));
            let (rate, groups) =
                (self.expression(&statement.values[0]), self.groups(statement, Some(index)));
            parts.push((signed, rate, groups, breaks));
        }
        let names = self.name_channels(&statements, &legs);
        let reactions = statements.iter().zip(names).zip(parts);
        all(reactions.map(|((statement, name), (legs, rate, groups, breaks))| {
            let doc = statement.doc.clone();
            Some(Reaction {
                name: name?,
                doc,
                groups: groups?,
                legs: legs?,
                rate: rate?,
                breaks: breaks?,
            })
        }))
    }

    pub(super) fn sources(&mut self) -> Option<Vec<Source>> {
        let statements: Vec<_> = self.model.all(Kind::Source).collect();
        let mut legs = Vec::new();
        let mut parts = Vec::new();
        for statement in &statements {
            self.check_options(statement, &["name", "group"]);
            let real = self.real_legs(statement);
            legs.push(real.as_ref().map(|real| {
                let terms = real
                    .iter()
                    .map(|leg| (self.names.name(Kind::Species, leg.0), number_text(leg.1)));
                Legs::new(sum_text(terms), real)
            }));
            parts.push((real, self.expression(&statement.values[0]), self.groups(statement, None)));
        }
        let names = self.name_channels(&statements, &legs);
        let sources = statements.iter().zip(names).zip(parts);
        all(sources.map(|((statement, name), (legs, value, groups))| {
            let doc = statement.doc.clone();
            Some(Source { name: name?, doc, groups: groups?, legs: legs?, value: value? })
        }))
    }

    /// The sum of densities in a source or in n_left.
    pub(super) fn real_legs(&mut self, statement: &Statement) -> Option<Combination<f64>> {
        let terms = self.session.take(linear::sum(&statement.subject_trees()[0]))?;
        if terms.is_empty() {
            let fault = Fault::new(statement.place, "this sum of densities is zero");
            return self.session.fail(fault.help("name at least one species that does not cancel"));
        }
        all(terms
            .iter()
            .map(|term| Some((self.lookup(Kind::Species, &term.name)?, term.coefficient.value))))
    }

    /// The net legs as written, the left side first.
    pub(super) fn integer_legs(&mut self, statement: &Statement) -> Option<Combination<i32>> {
        let written = self.session.take(linear::written_legs(&statement.subject))?;
        // A spectator drops out, but it must exist.
        all(written.iter().map(|term| self.lookup(Kind::Species, &term.name)))?;
        let net = self.session.take(linear::net_legs(written))?;
        if net.is_empty() {
            let message = match statement.kind {
                Kind::Reaction => "this reaction does nothing: its two sides are the same",
                _ => "this asserts nothing: its two sides are the same",
            };
            return self
                .session
                .fail(Fault::new(statement.place, message).help("change a side, or remove it"));
        }
        all(net.iter().map(|(name, count)| Some((self.lookup(Kind::Species, name)?, *count))))
            .map(left_first)
    }

    pub(super) fn signed_legs(
        &mut self,
        statement: &Statement,
        breaks: Option<&[usize]>,
        charges: &Charges,
    ) -> Option<Combination<i32>> {
        let (legs, breaks) = (self.integer_legs(statement)?, breaks?);
        if self.session.is_full() || !legs.iter().all(|leg| charges.sound[leg.0]) {
            return None;
        }
        let kept = charges.columns.iter().enumerate().filter(|(index, _)| !breaks.contains(index));
        let balance = Balance {
            charges: kept.map(|entry| entry.1).collect(),
            species: &charges.species,
            place: statement.place,
        };
        self.session.take(match statement.subject {
            Subject::Sides(_) => balance.check(&legs).map(|()| legs),
            _ => balance.infer(&legs).map(left_first),
        })
    }

    pub(super) fn breaks(&mut self, statement: &Statement) -> Option<Vec<usize>> {
        let mut names = self.name_list(statement, "breaks", "charge")?;
        names.retain(|name| !self.outlives(Kind::Charge, &name.text, statement.layer));
        all(names.iter().map(|name| self.lookup(Kind::Charge, name)))
    }

    fn groups(&mut self, statement: &'a Statement, reaction: Option<usize>) -> Option<Vec<String>> {
        let names = self.name_list(statement, "group", "group")?;
        for name in &names {
            let group = self.names.declare(Kind::Group, &name.text, Some(statement));
            self.names.groups.resize(self.names.count(Kind::Group), Vec::new());
            self.names.groups[group].extend(reaction);
        }
        Some(names.iter().map(|name| name.text.to_string()).collect())
    }

    /// The distinct names in an option such as `breaks = Y + L`.
    fn name_list(&mut self, statement: &Statement, key: &str, what: &str) -> Option<Vec<Name>> {
        let trees = statement.option(key).map(Tree::addends).unwrap_or_default();
        let help = format!("several are joined with `+`, as in `{key} = a + b`");
        let name =
            |tree: &Tree| self.session.take(tree.name(what).map_err(|fault| fault.help(&help)));
        let mut names = all(trees.into_iter().map(name))?;
        let mut seen = HashSet::new();
        names.retain(|name| seen.insert(name.text.clone()));
        Some(names)
    }

    /// An identifier, or a string of one line.
    pub(super) fn label(&mut self, tree: &Tree, what: &str) -> Option<Name> {
        let text =
            tree.label().filter(|text| !text.trim().is_empty() && !text.contains(char::is_control));
        text.map(|text| Name { text: text.clone(), place: tree.place }).or_else(|| {
            let fault = Fault::new(tree.place, format!("expected the name of a {what}"));
            self.session.fail(fault.help("write an identifier, or one line of text in quotes"))
        })
    }

    /// Whether every channel of a kind has its name. If not, an unknown name may be a faulty one's.
    pub(super) fn all_named(&self, kind: Kind) -> bool {
        !self.nameless.contains(&kind)
    }

    pub(super) fn lookup_channel(&mut self, kind: Kind, name: &Name) -> Option<usize> {
        if self.all_named(kind) { self.lookup(kind, name) } else { None }
    }

    /// Gives each channel its stated or automatic name, and warns of unnamed duplicates.
    fn name_channels(
        &mut self,
        statements: &[&'a Statement],
        legs: &[Option<Legs>],
    ) -> Vec<Option<String>> {
        let mut taken: HashSet<String> =
            statements.iter().filter_map(|statement| Some(statement.name()?.to_string())).collect();
        // For each set of legs: its first named channel, its first unnamed one, and their count.
        let mut twins: HashMap<_, (Option<&Statement>, Option<&Statement>, usize)> = HashMap::new();
        for (statement, legs) in
            statements.iter().zip(legs).filter(|entry| entry.0.name().is_some())
        {
            if let Some(legs) = legs {
                twins.entry(&legs.key).or_insert((Some(statement), None, 0));
            }
        }
        let mut names = Vec::new();
        for (&statement, legs) in statements.iter().zip(legs) {
            let name = match (statement.option("name"), legs) {
                (Some(name), _) => {
                    self.label(name, statement.kind.noun()).map(|name| name.text.to_string())
                }
                (None, None) => None,
                (None, Some(legs)) => {
                    let (named, first, count) = twins.entry(&legs.key).or_default();
                    if let Some(twin) =
                        first.or(named.filter(|named| named.layer <= statement.layer))
                    {
                        self.session.warn(duplicate(statement, twin));
                    }
                    first.get_or_insert(statement);
                    let numbered = std::iter::repeat_with(|| {
                        *count += 1;
                        if *count == 1 {
                            legs.text.clone()
                        } else {
                            format!("{} #{count}", legs.text)
                        }
                    });
                    { numbered }.find(|name| taken.insert(name.clone()))
                }
            };
            if let Some(name) = &name {
                self.names.declare(statement.kind, &name.as_str().into(), Some(statement));
            } else {
                self.nameless.insert(statement.kind);
            }
            names.push(name);
        }
        names
    }
}

fn left_first(mut legs: Combination<i32>) -> Combination<i32> {
    legs.sort_by_key(|leg| leg.1 < 0);
    legs
}

fn duplicate(statement: &Statement, twin: &Statement) -> Fault {
    let message = match statement.kind {
        Kind::Reaction => "duplicate reaction: the two rates add",
        _ => "duplicate source: the two add",
    };
    let otherwise = if twin.layer == statement.layer { "remove one" } else { "use `replace!`" };
    Fault::new(statement.place, message).related(twin.place, "it has the same legs as this").help(
        format!("if they are separate channels, give each a `name = …`; otherwise {otherwise}"),
    )
}
