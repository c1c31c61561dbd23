//! `transport!`, and the options of species and reactions that only the moment equations have.

use super::resolver::{Resolver, all};
use crate::ast::{Form, Kind, Name, Statement, Tree};
use crate::builtin::reserved_spelling;
use crate::linear;
use crate::session::Fault;
use baryo_ir::network::{
    Binary, Drive, Expr, Node, PARTICLE_OPTIONS, Particle, Scheme, Species, Transport, Unary, Wall,
    option_key,
};
use baryo_math::integrals::{Basis, MAX_MOMENTS};

/// The options of `reaction!` that only the published collision terms have.
const COLLISION_OPTIONS: [&str; 2] = ["driven_by", "moments"];

impl<'a> Resolver<'a> {
    /// Whether the model stands for moment equations.
    pub(super) fn has_transport(&self) -> bool {
        self.model.all(Kind::Transport).next().is_some()
    }

    /// Every spelling that the [`PARTICLE_OPTIONS`] have in this model.
    pub(super) fn particle_keys(&self) -> Vec<String> {
        PARTICLE_OPTIONS.iter().flat_map(|option| self.spellings(option)).collect()
    }

    /// One of the [`PARTICLE_OPTIONS`] in a `species!`.
    pub(super) fn particle_option(
        &self,
        statement: &'a Statement,
        option: &str,
    ) -> Option<&'a (Name, Tree)> {
        let spellings = self.spellings(option);
        statement.options.iter().find(|(key, _)| spellings.iter().any(|own| **own == *key.text))
    }

    /// How the user's files spell an option, and how a shipped model does beside such a charge.
    fn spellings(&self, option: &str) -> [String; 2] {
        [option_key(option, |name| self.names.has(Kind::Charge, name)), reserved_spelling(option)]
    }

    pub(super) fn transport(
        &mut self,
        species: Option<&[Species]>,
        wall: Option<&Wall>,
    ) -> Option<Transport> {
        let Some(statement) = self.model.all(Kind::Transport).next() else {
            return self.refuse_particle_options().map(|()| Transport::default());
        };
        let known = self.check_options(statement, &["moments", "basis", "collisions", "closure"]);
        let moments = self.moments(statement, known);
        let basis = self.keyword(statement, "basis", &Basis::ALL.map(Basis::name));
        let collisions = self.keyword(statement, "collisions", &["conserving", "published"]);
        let closure = self.closure(statement);
        let temperature =
            self.temperature(&Name { text: "transport!".into(), place: statement.place });
        let basis = Basis::ALL.into_iter().find(|known| Some(Some(known.name())) == basis);
        let mut scheme = Scheme {
            moments: moments?,
            basis: basis.unwrap_or_default(),
            is_published: collisions? == Some("published"),
            ..Scheme::default()
        };
        let drives = self.collision_terms(&mut scheme);
        let statements = self.model.all(Kind::Species).zip(species?);
        let particles = all(statements.map(|(s, species)| self.particle(s, species, &mut scheme)));
        Some(Transport {
            temperature: Some(temperature?),
            closure: Some(closure?.unwrap_or(wall?.velocity.clone())),
            particles: particles?,
            drives: drives?,
            scheme: Some(scheme),
        })
    }

    fn refuse_particle_options(&mut self) -> Option<()> {
        let of_species = self.model.all(Kind::Species).flat_map(|statement| {
            PARTICLE_OPTIONS.map(|option| self.particle_option(statement, option))
        });
        let mut stated = of_species.flatten().chain(self.collision_options());
        let Some((key, _)) = stated.next() else { return Some(()) };
        drop(stated);
        let message = format!("`{}` has no meaning in the diffusion equations", key.text);
        let help = "add `transport!(moments = 2);` to solve the moment equations";
        self.session.fail(Fault::new(key.place, message).help(help))
    }

    fn collision_options(&self) -> impl Iterator<Item = &'a (Name, Tree)> + use<'a> {
        let options = self.model.all(Kind::Reaction).flat_map(|statement| &statement.options);
        options.filter(|option| COLLISION_OPTIONS.contains(&&*option.0.text))
    }

    fn moments(&mut self, statement: &Statement, all_known: bool) -> Option<usize> {
        let Some(tree) = statement.option("moments") else {
            let fault = Fault::new(statement.place, "this `transport!` needs `moments`");
            return all_known.then(|| self.session.fail(fault.help("add `moments = 2`")))?;
        };
        let count = self.count(tree)?;
        let reason = match count {
            _ if count > MAX_MOMENTS => {
                return self.session.fail(Fault::past_limit(tree.place, "moments", MAX_MOMENTS));
            }
            _ if count % 2 == 1 => {
                "the modes must split evenly into those that die away ahead of the wall and those \
                 that do so behind it"
            }
            _ if count % 4 == 0 => {
                "some modes oscillate without dying away, so the conditions far from the wall do not \
                 fix the solution"
            }
            _ => return Some(count),
        };
        let message = format!("the equations for {count} moments are ill-posed: {reason}");
        self.session.fail(Fault::new(tree.place, message).help("use 2, 6, 10, … moments"))
    }

    /// A number of moments, which decides the shape of the equations and so is no parameter.
    fn count(&mut self, tree: &Tree) -> Option<usize> {
        match linear::constant(tree).map(|number| number.value) {
            Ok(value) if value >= 2.0 && value.fract() == 0.0 => Some(value as usize),
            _ => self.session.fail(
                Fault::new(tree.place, "`moments` must be a whole number, and at least 2")
                    .help("write the number itself, as in `moments = 2`"),
            ),
        }
    }

    fn closure(&mut self, statement: &'a Statement) -> Option<Option<Expr>> {
        match statement.option("closure") {
            Some(Tree { form: Form::Name(name), place })
                if &**name == "variance" && !self.names.has(Kind::Param, name) =>
            {
                let fault =
                    Fault::new(*place, "the variance closure makes the equations nonlinear");
                let help = "`closure` is the number R in j_n = R j_(n-1); without it, R = v_w";
                self.session.fail(fault.help(help))
            }
            _ => self.optional(statement, "closure"),
        }
    }

    fn particle(
        &mut self,
        statement: &'a Statement,
        species: &Species,
        scheme: &mut Scheme,
    ) -> Option<Particle> {
        if let Some(k) = statement.option("k") {
            let message = "a bare `k` does not give the thermal averages of the moment equations";
            let help = "state a count of `fermions` or `scalars` and a `mass`";
            return self.session.fail(Fault::new(k.place, message).help(help));
        }
        let (fermions, scalars) =
            (self.optional(statement, "fermions")?, self.optional(statement, "scalars")?);
        let helicity = self.helicity(statement, fermions.is_some())?;
        scheme.helicities.push(helicity);
        let kappa = match self.particle_option(statement, "kappa") {
            Some((key, _)) if !scheme.is_published => {
                return self.session.fail(not_conserving(key));
            }
            Some((_, tree)) => self.uniform(tree, "`kappa`")?,
            None => Expr::number(1.0),
        };

        let zero = || Expr::number(0.0);
        let mass = species.mass.as_ref()?;
        let mass_squared = match mass.node() {
            Node::Unary(Unary::Sqrt, squared) => squared.clone(),
            _ => Expr::binary(Binary::Pow, mass.clone(), Expr::number(2.0)),
        };
        let stated = statement.option("mass2").or_else(|| statement.option("mass"));
        let place = stated.map_or(statement.place, |tree| tree.place);
        let mass_slope = self.force_slope(mass_squared.clone(), "the slope of the mass", place)?;

        let (phase, [twist, twist_slope]) =
            self.twist(statement, species, &mass_squared, helicity)?;
        let total_rate = match self.particle_option(statement, "total_rate") {
            Some((_, tree)) => self.expression(tree)?,
            None => zero(),
        };
        Some(Particle {
            mass_varies: self.is_profile(&mass_squared),
            rate_varies: self.is_profile(&total_rate),
            fermions: fermions.unwrap_or_else(zero),
            scalars: scalars.unwrap_or_else(zero),
            mass_squared,
            mass_slope,
            phase,
            twist,
            twist_slope,
            total_rate,
            kappa,
        })
    }

    /// The phase if one is stated, and m²θ′ with its slope.
    fn twist(
        &mut self,
        statement: &'a Statement,
        species: &Species,
        mass_squared: &Expr,
        helicity: i8,
    ) -> Option<(Option<Expr>, [Expr; 2])> {
        let none = [0.0; 2].map(Expr::number);
        let [angle, stated] =
            ["phase", "m2_dtheta"].map(|option| self.particle_option(statement, option));
        if let Some((angle, stated)) = angle.zip(stated) {
            self.exclude(statement, &angle.0.text, &stated.0.text)?;
        }
        let Some((key, tree)) = angle.or(stated) else { return Some((None, none)) };
        let value = self.expression(tree)?;
        let phase = angle.map(|_| value.clone());
        if helicity == 0 {
            let message = format!("the phase of `{}` makes no source", species.name);
            let help = "the force acts on fermions with `helicity = left` or `helicity = right`";
            self.session.warn(Fault::new(key.place, message).help(help));
            return Some((phase, none));
        }
        let what = "two derivatives of the phase";
        let twist = match phase {
            Some(_) => Expr::binary(
                Binary::Mul,
                mass_squared.clone(),
                self.force_slope(value, what, tree.place)?,
            ),
            None => value,
        };
        Some((phase, [twist.clone(), self.force_slope(twist, what, tree.place)?]))
    }

    fn helicity(&mut self, statement: &'a Statement, has_fermions: bool) -> Option<i8> {
        let Some((key, _)) = self.particle_option(statement, "helicity") else { return Some(0) };
        if !has_fermions {
            let fault = Fault::new(key.place, "a scalar has no helicity");
            return self.session.fail(fault.help("it feels no CP-violating force at this order"));
        }
        let word = self.keyword(statement, &key.text, &["left", "right"])?;
        Some(if word == Some("left") { -1 } else { 1 })
    }

    /// The `driven_by` and `moments` of each reaction.
    fn collision_terms(&mut self, scheme: &mut Scheme) -> Option<Vec<Drive>> {
        if let Some((key, _)) = self.collision_options().find(|_| !scheme.is_published) {
            return self.session.fail(not_conserving(key));
        }
        let mut drives = Vec::new();
        for (reaction, statement) in self.model.all(Kind::Reaction).enumerate() {
            if let Some(tree) = statement.option("moments") {
                scheme.truncated.push((reaction, self.count(tree)?));
            }
            let Some(sum) = statement.option("driven_by") else { continue };
            for term in self.weighted_species(sum)? {
                scheme.drives.push((reaction, term.species));
                drives.push(Drive { factor: term.whole_factor() });
            }
        }
        Some(drives)
    }
}

fn not_conserving(key: &Name) -> Fault {
    let name = key.text.rsplit(':').next().unwrap_or_default();
    Fault::new(key.place, format!("`{name}` belongs to the published collision terms"))
        .help("add `collisions = published` to `transport!`; those terms do not conserve charges")
}
