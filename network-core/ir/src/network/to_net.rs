//! A network as a flat .net file.

use super::complex::{as_part, part_names};
use super::definition::{Claim, Function, Network, Param, Reaction, SPECIES_OPTIONS, Weighting};
use super::expr::{Binary, Expr, Node, Unary};
use super::show::{label_text, sum_text};
use super::transport::option_key;
use super::uncertainty::{Uncertain, Uncertainty};
use baryo_math::table::Table;
use num_rational::Rational64;
use num_traits::Zero;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

impl Network {
    /// A .net text that compiles back to an equal network. It has no families, calls of
    /// its own functions or `extends!`, and every reaction states its sides. Being flat, it can pass the limit on
    /// tokens if the network's expressions have more than about 100,000 nodes.
    pub fn to_net(&self) -> String {
        let params = self.params.iter().filter_map(|param| self.param_statement(param));
        let callable = self.functions.iter().filter(|function| !self.needs_builtin(&function.name));
        let functions = callable.map(|Function { name, arguments, body }| {
            statement(
                "",
                "function",
                format!("{name}({}) = {}", arguments.join(", "), self.show(body)),
            )
        });
        let sections: [String; 9] = [
            statement(&self.doc, "model", self.name.clone())
                + &self.transport_statement()
                + &self.charges_statement(),
            params.collect(),
            functions.collect(),
            (0..self.species.len()).map(|index| self.species_statement(index)).collect(),
            self.reaction_statements(),
            self.source_statements(),
            self.wall_statement() + &self.sphaleron_statement(),
            self.claim_statements(),
            self.uncertainties.iter().map(|each| self.uncertain_statement(each)).collect(),
        ];
        sections.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
    }

    /// The real part of a complex parameter states the whole.
    fn param_statement(&self, Param { name, doc, value, ahead_of, .. }: &Param) -> Option<String> {
        let ahead = ahead_of.map(|profile| format!("ahead({})", self.whole_name(profile)));
        let body = match as_part(name) {
            None => format!("{name} = {}", ahead.unwrap_or_else(|| self.show(value))),
            Some(("re", whole)) => {
                let [_, wanted] = part_names(whole);
                let imaginary = self.params.iter().find(|param| param.name == wanted)?;
                let parts = [value, &imaginary.value].map(|part| self.show(part)).join(", ");
                let ahead = ahead.filter(|_| imaginary.ahead_of.is_some());
                format!("{whole} = {}", ahead.unwrap_or(format!("complex({parts})")))
            }
            Some(_) => return None,
        };
        Some(statement(doc, "param", body))
    }

    /// A parameter's name, or that of the complex one that it is a part of.
    fn whole_name(&self, param: usize) -> &str {
        let name = &self.params[param].name;
        as_part(name).map_or(name, |part| part.1)
    }

    /// Whether the text calls a built-in function that the model's own of this name would hide.
    fn needs_builtin(&self, name: &str) -> bool {
        match name {
            "re" | "im" | "complex" => {
                self.params.iter().any(|param| as_part(&param.name).is_some())
            }
            "ahead" => self.params.iter().any(|param| param.ahead_of.is_some()),
            "piecewise" => self.tables().next().is_some(),
            _ => false,
        }
    }

    /// Each table, as often as it is used.
    pub fn tables(&self) -> impl Iterator<Item = &Arc<Table>> {
        let nodes = self.expressions(|_| true).flat_map(Expr::nodes);
        nodes.filter_map(|node| if let Node::Table(table) = node { Some(table) } else { None })
    }

    fn transport_statement(&self) -> String {
        let options = self.transport_options().into_iter();
        let options: Vec<_> = options.map(|(key, value)| format!("{key} = {value}")).collect();
        if options.is_empty() {
            String::new()
        } else {
            statement("", "transport", options.join(", "))
        }
    }

    fn charges_statement(&self) -> String {
        let entries = self.charges.iter().enumerate().map(|(charge, name)| {
            if !SPECIES_OPTIONS.contains(&name.as_str()) {
                return name.clone();
            }
            let values = self.species.iter().map(|species| species.charges[charge]).enumerate();
            let values: Vec<_> = values.filter(|value| !value.1.is_zero()).collect();
            format!("{name} = {}", self.exact_sum(&values))
        });
        match entries.collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => list,
            list => statement("", "charges", list),
        }
    }

    fn species_statement(&self, index: usize) -> String {
        let species = &self.species[index];
        let counts = match species.k.node() {
            Node::Binary(Binary::Add, a, b) => count(a, "k_fermion", index)
                .zip(count(b, "k_scalar", index))
                .map(|(fermions, scalars)| vec![("fermions", fermions), ("scalars", scalars)]),
            _ => count(&species.k, "k_fermion", index)
                .map(|fermions| vec![("fermions", fermions)])
                .or_else(|| Some(vec![("scalars", count(&species.k, "k_scalar", index)?)])),
        };
        let mut values = counts.unwrap_or_else(|| vec![("k", &species.k)]);
        values.extend(species.mass.as_ref().map(|mass| match mass.node() {
            Node::Unary(Unary::Sqrt, squared) => ("mass2", squared),
            _ => ("mass", mass),
        }));
        values.extend(self.stated_diffusion(index).map(|diffusion| ("D", diffusion)));

        let mut options = vec![self.settings(values)];
        for (option, value) in self.particle_options(index) {
            let key = option_key(option, |name| self.charges.iter().any(|charge| charge == name));
            options.push(format!("{key} = {value}"));
        }
        for (name, value) in self.charges.iter().zip(&species.charges) {
            if !value.is_zero() && !SPECIES_OPTIONS.contains(&name.as_str()) {
                options.push(format!("{name} = {value}"));
            }
        }
        options.extend(species.partner.map(|p| format!("partner = {}", self.species[p].name)));
        options.extend(species.latex.as_ref().map(|latex| format!("latex = {latex:?}")));
        statement(&species.doc, "species", format!("{} : {}", species.name, options.join(", ")))
    }

    fn reaction_statements(&self) -> String {
        let twins = have_twins(self.reactions.iter().map(|reaction| &*reaction.legs));
        // `sphaleron!` states its own reaction.
        let stated = self.sphaleron.weighting.reaction().unwrap_or(self.reactions.len());
        let statements = self.reactions[..stated].iter().zip(twins).enumerate();
        let statements = statements.map(|(index, (reaction, has_twin))| {
            let legs = self.equation(&reaction.legs);
            let name = Some(&*reaction.name).filter(|name| has_twin || *name != legs);
            let mut body = self.channel(&legs, &reaction.rate, name, &reaction.groups);
            for (key, value) in self.collision_options(index) {
                body += &format!(", {key} = {value}");
            }
            statement(&reaction.doc, "reaction", body + &self.breaks_option(reaction))
        });
        statements.collect()
    }

    fn source_statements(&self) -> String {
        let twins = have_twins(self.sources.iter().map(|source| &*source.legs));
        let statements = self.sources.iter().zip(twins).map(|(source, has_twin)| {
            let legs = self.combination(&source.legs);
            let name = Some(&*source.name).filter(|name| has_twin || *name != legs);
            let body = self.channel(&legs, &source.value, name, &source.groups);
            statement(&source.doc, "source", body)
        });
        statements.collect()
    }

    fn channel(&self, legs: &str, value: &Expr, name: Option<&str>, groups: &[String]) -> String {
        let mut body = format!("{legs} : {}", self.show(value));
        if let Some(name) = name {
            body += &format!(", name = {}", label_text(name));
        }
        if !groups.is_empty() {
            body += &format!(", group = {}", groups.join(" + "));
        }
        body
    }

    fn breaks_option(&self, reaction: &Reaction) -> String {
        let names: Vec<_> = reaction.breaks.iter().map(|&c| &*self.charges[c]).collect();
        if names.is_empty() { String::new() } else { format!(", breaks = {}", names.join(" + ")) }
    }

    fn wall_statement(&self) -> String {
        let wall = &self.wall;
        let mut shape = vec![("velocity", &wall.velocity), ("width", &wall.width)];
        shape.extend(wall.diffusion_time.as_ref().map(|time| ("diffusion_time", time)));
        shape.extend(wall.order_parameter.as_ref().map(|field| ("order_parameter", field)));
        statement("", "wall", self.settings(shape))
    }

    fn sphaleron_statement(&self) -> String {
        let sphaleron = &self.sphaleron;
        let (rate, entropy) = (self.show(&sphaleron.rate), ("entropy", &sphaleron.entropy));
        if let Weighting::Reaction { index, baryons } = sphaleron.weighting {
            let reaction = &self.reactions[index];
            let legs: Vec<_> =
                reaction.legs.iter().map(|&(i, count)| (i, f64::from(count))).collect();
            let (legs, name, baryons) =
                (self.combination(&legs), label_text(&reaction.name), &self.charges[baryons]);
            let options = self.settings(vec![entropy]) + &self.breaks_option(reaction);
            let body = format!(
                "{legs} : {rate}, as = reaction, name = {name}, baryons = {baryons}, {options}"
            );
            return statement("", "sphaleron", body);
        }
        let mut constants = vec![("washout", &sphaleron.washout), entropy];
        if !sphaleron.prefactor.is_number(3.0) {
            constants.push(("prefactor", &sphaleron.prefactor));
        }
        let of =
            if sphaleron.weighting == Weighting::Potentials { " of = potentials," } else { "" };
        statement(
            "",
            "sphaleron",
            format!("{} : {rate},{of} {}", self.show_stated_left(), self.settings(constants)),
        )
    }

    fn claim_statements(&self) -> String {
        let mut text = String::new();
        for caution in &self.cautions {
            let (smaller, larger) = (self.show(&caution.smaller), self.show(&caution.larger));
            text += &statement("", "warn", format!("{smaller} < {larger}, {:?}", caution.message));
        }
        for assertion in &self.assertions {
            let (keyword, mut body) = match &assertion.claim {
                Claim::Conserved(sum) => {
                    ("assert_conserved", format!("species: {}", self.exact_sum(sum)))
                }
                Claim::Equilibrium(legs) => ("assert_equilibrium", self.equation(legs)),
            };
            for (position, &reaction) in assertion.without.iter().enumerate() {
                body += if position == 0 { ", without = " } else { " + " };
                body += &format!("{:?}", self.reactions[reaction].name);
            }
            text += &statement("", keyword, body);
        }
        if !self.constant_params.is_empty() {
            let names = self.constant_params.iter().map(|&param| self.whole_name(param));
            let names = Vec::from_iter(names.collect::<BTreeSet<_>>());
            text += &statement("", "assert_constant", names.join(", "));
        }
        for draft in &self.drafts {
            let body =
                format!("{} : {}", self.species[draft.species].name, self.show(&draft.terms));
            text += &statement("", "equation", body);
        }
        for rule in &self.slha {
            let places: Vec<_> = rule.alternatives.iter().map(|expr| self.show(expr)).collect();
            let body = format!("{} = {}", self.params[rule.param].name, places.join(" | "));
            text += &statement("", "slha", body);
        }
        text
    }

    fn uncertain_statement(&self, Uncertainty { of, spread, reason }: &Uncertainty) -> String {
        let subject = match of {
            Uncertain::Param(index) => self.params[*index].name.clone(),
            Uncertain::Scale(group) => format!("scale({})", label_text(group)),
        };
        let reason =
            if reason.is_empty() { String::new() } else { format!(", reason = {reason:?}") };
        statement(
            "",
            "uncertain",
            format!("{subject} : {}{reason}", self.settings(spread.options())),
        )
    }

    fn settings(&self, values: Vec<(&str, &Expr)>) -> String {
        let settings = values.iter().map(|(key, value)| format!("{key} = {}", self.show(value)));
        settings.collect::<Vec<_>>().join(", ")
    }

    fn exact_sum(&self, legs: &[(usize, Rational64)]) -> String {
        sum_text(legs.iter().map(|(index, x)| (&*self.species[*index].name, x.to_string())))
    }
}

fn statement(doc: &str, keyword: &str, body: String) -> String {
    let comment = doc.lines().map(|line| format!("/// {line}").trim_end().to_owned() + "\n");
    format!("{}{keyword}!({body});\n", comment.collect::<String>())
}

/// The count in `count * function(mass(species))`.
fn count<'a>(k: &'a Expr, function: &str, species: usize) -> Option<&'a Expr> {
    let Node::Binary(Binary::Mul, count, one) = k.node() else { return None };
    let Node::Thermal(called, arguments) = one.node() else { return None };
    (called.name == function && *arguments.first()?.node() == Node::Mass(species)).then_some(count)
}

/// For each channel, whether another has the same species. Its automatic name could then change.
fn have_twins<'a, T: 'a>(channels: impl Iterator<Item = &'a [(usize, T)]>) -> Vec<bool> {
    let keys: Vec<BTreeSet<usize>> =
        channels.map(|legs| legs.iter().map(|leg| leg.0).collect()).collect();
    let mut counts = HashMap::new();
    keys.iter().for_each(|key| *counts.entry(key).or_insert(0) += 1);
    keys.iter().map(|key| counts[key] > 1).collect()
}
