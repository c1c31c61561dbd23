//! `vev!`, `heavy!`, `eigenstates!` and `scattering!`.

use super::options;
use super::reader::{Reader, factor_text};
use crate::ast::{Kind, Statement, Subject};
use crate::merge::Model;
use crate::session::Fault;
use baryo_lagrangian::{Eigenstates, Scattering, Symbols, Vev};

impl Reader<'_> {
    pub fn inputs(&mut self, stated: &Model) {
        for statement in &stated.statements {
            let added = match statement.kind {
                Kind::Vev => self.vev(statement),
                Kind::Heavy => self.heavy(statement),
                Kind::Eigenstates => self.eigenstates(statement),
                Kind::Scattering => self.scattering(statement),
                _ => Ok(()),
            };
            self.session.take(added);
        }
    }

    fn vev(&mut self, statement: &Statement) -> Result<(), Fault> {
        options::check(statement, &["ahead", "turn"])?;
        let [value] = options::values(statement, "a value")?;
        let (field, is_conjugate) = self.leg(&statement.subject_trees()[0], true)?;
        if let Some(first) = self.theory.vevs.iter().find(|vev| vev.field == field) {
            let fault = Fault::new(statement.place, "this field already has a vev");
            return Err(fault
                .related(self.place(first.origin), "under another name")
                .help("keep one of the two"));
        }
        let mut read =
            |tree| self.short_coupling(tree).map(|x| if is_conjugate { x.conj() } else { x });
        let mut value = read(value)?;
        if let Some(turn) = statement.option("turn") {
            value.add(&Symbols::turn(&read(turn)?));
        }
        let ahead = statement.option("ahead").map(read).transpose()?;
        let origin = self.origin(statement.place);
        self.theory.vevs.push(Vev { field, value, ahead, origin });
        Ok(())
    }

    /// The name of a superfield that none of its particles has means both of them.
    fn heavy(&mut self, statement: &Statement) -> Result<(), Fault> {
        let (field, _) = self.leg(&statement.subject_trees()[0], false)?;
        let is_whole = statement.name().is_some_and(|name| !self.names.contains_key(name));
        let partner = self.theory.fields[field].superpartner.filter(|_| is_whole);
        partner
            .into_iter()
            .chain([field])
            .for_each(|field| self.theory.fields[field].is_heavy = true);
        Ok(())
    }

    fn eigenstates(&mut self, statement: &Statement) -> Result<(), Fault> {
        options::check(statement, &[])?;
        let [heavy, first, second] = options::values(statement, "the two fields that mix")?;
        let names = [statement.subject_trees()[0].name("state")?, heavy.name("state")?];
        let eigenstates = Eigenstates {
            names: names.map(|name| name.text.to_string()),
            fields: [self.leg(first, true)?, self.leg(second, true)?],
            origin: self.origin(statement.place),
        };
        self.theory.eigenstates.push(eigenstates);
        Ok(())
    }

    fn scattering(&mut self, statement: &Statement) -> Result<(), Fault> {
        options::check(statement, &[])?;
        let [rate] = options::values(statement, "a rate")?;
        let Subject::Legs(legs) = &statement.subject else {
            return Err(Fault::new(statement.place, "the legs of a scattering have no sides")
                .help("join them with commas"));
        };
        let particle = |tree| match self.leg(tree, false) {
            Ok((field, _)) => Ok(self.theory.fields[field].name.clone()),
            Err(_) => tree.name("particle").map(|name| name.text.to_string()),
        };
        let legs = legs.iter().map(particle).collect::<Result<_, _>>()?;
        let origin = self.origin(statement.place);
        self.theory.scatterings.push(Scattering { legs, rate: factor_text(rate), origin });
        Ok(())
    }
}
