//! `gauge!`, `weyl!`, `scalar!` and `chiral!`.

use super::options;
use super::reader::{Leg, Reader, starred};
use crate::ast::{Form, Kind, Name, Statement, Tree};
use crate::merge::Model;
use crate::session::{Fault, Place};
use crate::{limits, linear};
use baryo_ir::network::SPECIES_OPTIONS;
use baryo_lagrangian::{Coefficient, Field, Group, Representation, Spin};
use std::rc::Rc;

/// The options of fields, which no group and no charge of a field can be called.
const OPTIONS: [&str; 9] =
    ["D", "width", "latex", "mass2", "species", "fermion", "scalar", "up", "down"];

/// The name of a particle, and whether its field is its conjugate.
type Particle = (Name, bool);

/// Every name by which terms may call the fields of a statement.
pub fn declared_names(statement: &Statement) -> Vec<Rc<str>> {
    let own = statement.subject_trees().first().and_then(|tree| tree.name("").ok());
    let others = match (statement.kind, &own) {
        (Kind::Chiral, Some(name)) => {
            superfield_particles(statement, name).map_or(Vec::new(), Vec::from)
        }
        (Kind::Weyl | Kind::Scalar, _) => {
            Vec::from_iter(particle(statement, "species").ok().flatten())
        }
        (Kind::Gauge, _) => Vec::from_iter(particle(statement, "gaugino").ok().flatten()),
        _ => Vec::new(),
    };
    let own = own.filter(|_| statement.kind.is_field());
    own.into_iter()
        .chain(others.into_iter().map(|particle| particle.0))
        .map(|name| name.text)
        .collect()
}

fn particle(statement: &Statement, key: &str) -> Result<Option<Particle>, Fault> {
    statement.option(key).map(starred).transpose()
}

/// The fermion has the superfield's name unless it states another. The scalar has it if it is free,
/// and otherwise that name with an `s` in front.
fn superfield_particles(statement: &Statement, name: &Name) -> Result<[Particle; 2], Fault> {
    let fermion = particle(statement, "fermion")?.unwrap_or((name.clone(), false));
    let default = match fermion.0.text == name.text {
        true => (Name { text: format!("s{}", name.text).into(), ..*name }, fermion.1),
        false => (name.clone(), false),
    };
    Ok([fermion, particle(statement, "scalar")?.unwrap_or(default)])
}

impl Reader<'_> {
    pub fn groups_and_fields(&mut self, stated: &Model) -> Option<()> {
        for statement in stated.all(Kind::Gauge) {
            let group = self.group(statement);
            self.theory.groups.extend(self.session.take(group));
        }
        self.session.succeeded()?;
        for statement in stated.statements.iter().filter(|statement| statement.kind.is_field()) {
            let added = self.multiplet(statement);
            self.session.take(added);
        }
        for (index, statement) in stated.all(Kind::Gauge).enumerate() {
            let added = self.gaugino(index, statement);
            self.session.take(added);
        }
        self.session.succeeded()
    }

    fn group(&mut self, statement: &Statement) -> Result<Group, Fault> {
        let name = statement.subject_trees()[0].name("gauge group")?;
        let [kind] = options::values(statement, "its group: `U(1)`, `SU(2)` or `SU(3)`")?;
        let n = ["U(1)", "SU(2)", "SU(3)"].iter().position(|known| *known == kind.to_string());
        let n = 1 + n.ok_or_else(|| {
            Fault::new(kind.place, format!("the group `{kind}` is not supported"))
                .help("the groups are `U(1)`, `SU(2)` and `SU(3)`")
        })?;
        let is_weak = n == 2 && self.theory.groups.iter().all(|group| group.n != 2);
        let mut allowed = vec!["g", "gaugino"];
        allowed.extend(statement.option("gaugino").iter().flat_map(|_| ["mass", "width", "D"]));
        allowed.extend((n > 1).then_some("rate"));
        allowed.extend(["entropy", "scattering"].iter().filter(|_| is_weak));
        options::check(statement, &allowed)?;
        if self.theory.groups.len() == limits::GAUGE_GROUPS {
            return Err(Fault::past_limit(name.place, "gauge groups", limits::GAUGE_GROUPS));
        }
        let known = self.theory.charges.iter().position(|charge| **charge == *name.text);
        if OPTIONS.contains(&&*name.text)
            || SPECIES_OPTIONS.contains(&&*name.text)
            || n > 1 && known.is_some()
        {
            let message = format!("`{}` is already a charge or an option of fields", name.text);
            return Err(Fault::new(name.place, message).help("choose another name for the group"));
        } else if n == 1 && known.is_none() {
            self.theory.charges.push(name.text.to_string());
            self.new_charges.push(name.clone());
        }
        let coupling = statement.option("g").ok_or_else(|| {
            Fault::new(name.place, "this gauge group needs its coupling").help("add `g = …`")
        })?;
        let g_star = self.scope.definition(Kind::Param, "g_star").map_or("106.75", |_| "g_star");
        Ok(Group {
            name: name.text.to_string(),
            n,
            charge: (n == 1).then(|| known.unwrap_or(self.theory.charges.len() - 1)),
            coupling: self.coupling(coupling)?,
            gaugino: None,
            sphaleron_rate: options::text(statement, "rate"),
            entropy: options::text(statement, "entropy")
                .unwrap_or(format!("2 * pi^2 / 45 * {g_star} * T^3")),
            scattering: options::text(statement, "scattering"),
            origin: self.origin(name.place),
        })
    }

    fn gaugino(&mut self, index: usize, statement: &Statement) -> Result<(), Fault> {
        let Some(gaugino) = particle(statement, "gaugino")? else { return Ok(()) };
        let mut field = self.singlet(statement, gaugino.0.place);
        if self.theory.groups[index].n > 1 {
            field.representations[index] = Representation::Adjoint;
        }
        let number = self.add(Field { doc: String::new(), ..field }, &gaugino)?;
        self.theory.groups[index].gaugino = Some(number);
        if let Some(mass) = statement.option("mass") {
            let half = self.coupling(mass)?.scaled(1, 2);
            let term = self.bracket(&[(number, false); 2], mass.place)?.scaled(&half);
            self.theory.yukawa.add(&term);
        }
        Ok(())
    }

    /// A fermion with the statement's inputs, and no charge or index.
    fn singlet(&mut self, statement: &Statement, place: Place) -> Field {
        Field {
            representations: vec![Representation::Singlet; self.theory.groups.len()],
            charges: vec![0.into(); self.theory.charges.len()],
            diffusion: options::text(statement, "D"),
            width: options::text(statement, "width"),
            doc: statement.doc.clone(),
            origin: self.origin(place),
            ..Field::default()
        }
    }

    fn multiplet(&mut self, statement: &Statement) -> Result<(), Fault> {
        let name = statement.subject_trees()[0].name("field")?;
        let field = self.properties(statement)?;
        let last = if statement.kind == Kind::Chiral {
            self.superfield(statement, &name, field)?
        } else {
            let particle = particle(statement, "species")?.unwrap_or((name.clone(), false));
            let number = self.add(field, &particle)?;
            if particle.0.text != name.text {
                self.declare(&name, (number, false))?;
            }
            number
        };
        if self.theory.size(last) > limits::COMPONENTS {
            return Err(Fault::past_limit(name.place, "components in a field", limits::COMPONENTS));
        }
        if let Some(mass2) = statement.option("mass2") {
            let is_real = self.theory.fields[last].spin == Spin::Real;
            let share = Coefficient::ratio(1, if is_real { 2 } else { 1 });
            let term = self.bracket(&[(last, true), (last, false)], mass2.place)?;
            let term = term.scaled(&self.coupling(mass2)?.times(&share));
            self.add_potential(&term, mass2.place)?;
        }
        Ok(())
    }

    /// Adds the fermion and the scalar, and gives the scalar.
    fn superfield(
        &mut self,
        statement: &Statement,
        name: &Name,
        field: Field,
    ) -> Result<usize, Fault> {
        let [fermion, scalar] = superfield_particles(statement, name)?;
        // The symbol is that of the ordinary particle, and its superpartner gets a tilde.
        let mut symbols =
            [field.latex.clone(), field.latex.as_ref().map(|own| format!(r"\tilde {own}"))];
        if scalar.0.text == name.text {
            symbols.reverse();
        }
        let [fermion_latex, latex] = symbols;
        if let Some((_, first)) = self.names.get(&name.text) {
            return Err(redefinition(name, *first));
        }
        let superpartner =
            Some(self.add(Field { latex: fermion_latex, ..field.clone() }, &fermion)?);
        let number =
            self.add(Field { spin: Spin::Complex, superpartner, latex, ..field }, &scalar)?;
        self.superfields.insert(name.text.clone(), (number, name.place));
        Ok(number)
    }

    fn properties(&mut self, statement: &Statement) -> Result<Field, Fault> {
        let own: &[_] = match statement.kind {
            Kind::Weyl => &["species", "up", "down"],
            Kind::Scalar => &["species", "mass2"],
            _ => &["fermion", "scalar", "mass2", "up", "down"],
        };
        let groups =
            self.theory.groups.iter().filter(|group| group.n > 1).map(|group| &*group.name);
        let allowed = groups.chain(self.theory.charges.iter().map(String::as_str));
        options::check(
            statement,
            &allowed.chain(["D", "width", "latex"]).chain(own.iter().copied()).collect::<Vec<_>>(),
        )?;

        let mut field = self.singlet(statement, statement.place);
        for (group, slot) in self.theory.groups.iter().zip(&mut field.representations) {
            if let Some(tree) = statement.option(&group.name).filter(|_| group.n > 1) {
                *slot = representation(group, tree)?;
            }
        }
        for (charge, slot) in self.theory.charges.iter().zip(&mut field.charges) {
            if let Some(tree) = statement.option(charge).filter(|_| !OPTIONS.contains(&&**charge)) {
                *slot = linear::constant(tree)?.fraction(tree.place)?;
            }
        }
        field.latex = statement.option("latex").map(crate::resolve::latex).transpose()?;
        for (key, slot) in ["up", "down"].into_iter().zip(&mut field.members) {
            *slot = statement
                .option(key)
                .map(|tree| tree.name("species"))
                .transpose()?
                .map(|name| name.text.to_string());
        }
        field.spin = spin(statement, &field)?;
        Ok(field)
    }

    fn add(&mut self, field: Field, (name, is_conjugate): &Particle) -> Result<usize, Fault> {
        let number = self.theory.fields.len();
        if number >= limits::FIELDS {
            return Err(Fault::past_limit(name.place, "fields", limits::FIELDS));
        }
        self.declare(name, (number, *is_conjugate))?;
        self.theory.fields.push(Field {
            name: name.text.to_string(),
            is_conjugate: *is_conjugate,
            ..field
        });
        Ok(number)
    }

    fn declare(&mut self, name: &Name, leg: Leg) -> Result<(), Fault> {
        let superfield = self.superfields.get(&name.text).map(|entry| entry.1);
        match self
            .names
            .insert(name.text.clone(), (leg, name.place))
            .map(|entry| entry.1)
            .or(superfield)
        {
            Some(first) => Err(redefinition(name, first)),
            None => Ok(()),
        }
    }
}

fn redefinition(name: &Name, first: Place) -> Fault {
    let fault = Fault::new(name.place, format!("the field `{}` is already defined", name.text));
    fault.related(first, "first defined here").help("rename one of the two")
}

fn representation(group: &Group, tree: &Tree) -> Result<Representation, Fault> {
    let (n, dimension) = (group.n, linear::constant(tree)?.value);
    let known =
        (dimension.fract() == 0.0).then(|| Representation::with_dimension(n, dimension as i64));
    known.flatten().ok_or_else(|| {
        Fault::new(tree.place, format!("the representation `{tree}` of SU({n}) is not supported"))
            .help(format!(
                "those that are have the dimensions 1, {n}, -{n} (its conjugate) and {}",
                n * n - 1
            ))
    })
}

fn spin(statement: &Statement, field: &Field) -> Result<Spin, Fault> {
    let is_real = |tree: &Tree| matches!(&tree.form, Form::Name(word) if &**word == "real");
    match (statement.kind, &statement.values[..]) {
        (Kind::Scalar, [word]) if is_real(word) => {
            let is_neutral = field.charges.iter().all(|charge| *charge == 0.into());
            if is_neutral && field.representations.iter().all(|own| *own == own.conj()) {
                return Ok(Spin::Real);
            }
            Err(Fault::new(
                word.place,
                "a real scalar has no charge, and is a singlet or an adjoint",
            )
            .help("remove `real`"))
        }
        (kind, _) => {
            options::values::<0>(statement, "")?;
            Ok(if kind == Kind::Scalar { Spin::Complex } else { Spin::Weyl })
        }
    }
}
