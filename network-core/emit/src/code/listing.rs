//! A network's formulas in one language.

use super::names::{Identifiers, ascii};
use super::printer::{Dialect, Printer};
use crate::error::Unexportable;
use crate::moments;
use crate::plain::one_line;
use baryo_ir::network::Combination;
use baryo_ir::network::order::{self, Named};
use baryo_ir::network::{Expr, Network, Reaction};
use baryo_math::integrals;

/// A network's formulas in one language, sorted by when they are computed.
pub struct Listing {
    /// The variables that do not depend on z, each after those that it uses.
    pub constants: Vec<Variable>,
    /// The constants that the z-dependent formulas use.
    pub carried: Vec<String>,
    /// The variables that depend on z.
    pub profiles: Vec<Variable>,
    /// The variable of each species' mass, or NaN if it has no constant one.
    pub mass: Vec<String>,
    pub k: Vec<String>,
    pub diffusion: Vec<String>,
    /// The weight of each species' density in n_left.
    pub left: Vec<String>,
    /// The constants of the wall and of the Y_B integral, by the names that exports give them.
    pub scalars: [(&'static str, String); 6],
    pub constant_rates: Vec<Entry>,
    pub varying_rates: Vec<Entry>,
    pub sources: Vec<Entry>,
    /// The other inputs of the moment equations, each titled with its name.
    pub coefficients: Vec<Entry>,
    pub helpers: String,
}

pub struct Variable {
    pub name: String,
    pub value: String,
    /// The model's name for it, if it is a parameter that can be set.
    pub param: Option<String>,
    /// Its doc comment, on one line.
    pub doc: String,
    /// Whether another formula or a result needs it. Compilers warn about the rest.
    pub is_read: bool,
}

/// The formula of a reaction or a source.
pub struct Entry {
    pub index: usize,
    /// Its name and legs, on one line.
    pub title: String,
    pub value: String,
}

impl Listing {
    /// `reserved` has the words that a local variable must avoid.
    pub fn new(network: &Network, dialect: &Dialect, reserved: &str) -> Result<Self, Unexportable> {
        let mut identifiers = Identifiers::new(reserved);
        if moments::is_extended(network) {
            identifiers.claim("coefficients", "_");
            identifiers.claim("COEFFICIENTS", "_");
        }
        integrals::FUNCTIONS.iter().for_each(|function| _ = identifiers.claim(function.name, "_"));
        let mut printer = Printer::new(network, dialect, |named| {
            let wish = ascii(&wished_name(network, named));
            let guard = if wish.starts_with("integral_") { "x_" } else { "" };
            identifiers.claim(&format!("{guard}{wish}"), "_")
        })?;
        let is_profile = |named: Named| network.is_profile(&named.expr());
        let (varying, fixed): (Vec<_>, Vec<_>) =
            order::definitions(network).into_iter().partition(|entry| is_profile(entry.0));
        let variable = |printer: &mut Printer, named, definition| {
            let param = if let Named::Param(i) = named { Some(&network.params[i]) } else { None };
            Variable {
                name: printer.names[&named].clone(),
                value: printer.print(definition),
                param: param.filter(|param| !param.is_profile).map(|param| param.name.clone()),
                doc: param.map_or_else(String::new, |param| one_line(&param.doc)),
                is_read: true,
            }
        };

        printer.hoisted = Some(Vec::new());
        let varying_rates = rates(network, &mut printer, true);
        let sources = network.sources.iter().enumerate().map(|(index, source)| Entry {
            index,
            title: title(&source.name, &network.combination(&source.legs)),
            value: printer.print(&source.value),
        });
        let sources = sources.collect();
        let coefficients = moments::coefficients(network).into_iter().enumerate();
        let coefficients = coefficients.map(|(index, (title, value))| Entry {
            index,
            title,
            value: printer.print(&value),
        });
        let coefficients = coefficients.collect();
        let mut profiles = Vec::new();
        for &(named, definition) in varying.iter().rev() {
            if printer.used.contains(&named) {
                profiles.push(variable(&mut printer, named, definition));
            }
        }
        profiles.reverse();
        let carried = fixed.iter().filter(|entry| printer.used.contains(&entry.0));
        let mut carried: Vec<_> = carried.map(|entry| printer.names[&entry.0].clone()).collect();
        let hoisted = printer.hoisted.take().unwrap_or_default();
        let hoisted: Vec<_> = hoisted.iter().map(|call| printer.print(call)).collect();

        let constant_rates = rates(network, &mut printer, false);
        let [nan, infinity] = dialect.undefined;
        let mut constant = |expr: &Expr| {
            if network.is_profile(expr) { nan.to_owned() } else { printer.print(expr) }
        };
        let scalars = scalars(network).map(|(name, expr)| (name, constant(expr)));
        let mut left = vec![(dialect.number)(0.0); network.species.len()];
        network.left_weights().iter().for_each(|(i, weight)| left[*i] = constant(weight));
        let [mut mass, mut k, mut diffusion] = [(); 3].map(|()| Vec::new());
        for (i, species) in network.species.iter().enumerate() {
            let name = |named| (!is_profile(named)).then(|| printer.names[&named].clone());
            let (own_mass, own_k, own_diffusion) =
                (name(Named::Mass(i)), name(Named::K(i)), name(Named::Diffusion(i)));
            mass.push(own_mass.filter(|_| species.mass.is_some()).unwrap_or(nan.into()));
            diffusion.push(own_diffusion.unwrap_or(infinity.into()));
            k.push(own_k.unwrap_or_else(|| printer.print(&species.massless_k)));
        }
        let mut constants: Vec<_> = fixed
            .iter()
            .map(|&(named, definition)| variable(&mut printer, named, definition))
            .collect();
        for (constant, (named, _)) in constants.iter_mut().zip(&fixed) {
            constant.is_read = constant.param.is_none() || printer.used.contains(named);
        }
        for (index, value) in hoisted.into_iter().enumerate() {
            let name = format!("integral_{}", index + 1);
            carried.push(name.clone());
            constants.push(Variable {
                name,
                value,
                param: None,
                doc: String::new(),
                is_read: true,
            });
        }
        Ok(Self {
            constants,
            carried,
            profiles,
            mass,
            k,
            diffusion,
            coefficients,
            left,
            scalars,
            constant_rates,
            varying_rates,
            sources,
            helpers: printer.helpers(),
        })
    }

    /// The names of the parameters that can be set, in the order in which they are computed.
    pub fn params(&self) -> impl Iterator<Item = &str> {
        self.constants.iter().filter_map(|variable| variable.param.as_deref())
    }
}

fn rates(network: &Network, printer: &mut Printer, varying: bool) -> Vec<Entry> {
    let reactions = network.reactions.iter().enumerate();
    let chosen = reactions.filter(|(_, reaction)| network.is_profile(&reaction.rate) == varying);
    let entry = |(index, reaction): (usize, &Reaction)| Entry {
        index,
        title: title(&reaction.name, &network.equation(&reaction.legs)),
        value: printer.print(&reaction.rate),
    };
    chosen.map(entry).collect()
}

/// The constants of the wall and of the Y_B integral.
pub fn scalars(network: &Network) -> [(&'static str, &Expr); 6] {
    let (wall, sphaleron) = (&network.wall, &network.sphaleron);
    [
        ("velocity", &wall.velocity),
        ("width", &wall.width),
        ("sphaleron_rate", &sphaleron.rate),
        ("washout", &sphaleron.washout),
        ("entropy", &sphaleron.entropy),
        ("prefactor", &sphaleron.prefactor),
    ]
}

/// A name with the legs, unless it is made of them.
pub fn title(name: &str, legs: &str) -> String {
    one_line(&if name.starts_with(legs) { name.to_owned() } else { format!("{name}: {legs}") })
}

fn wished_name(network: &Network, named: Named) -> String {
    match named {
        Named::Param(i) => network.params[i].name.clone(),
        Named::Mass(i) => format!("mass_{}", network.species[i].name),
        Named::K(i) => format!("k_{}", network.species[i].name),
        Named::Diffusion(i) => format!("D_{}", network.species[i].name),
    }
}

/// The name and the legs of each reaction, and of each source.
pub fn vectors(network: &Network) -> [Vec<(&str, Combination<f64>)>; 2] {
    let real = |legs: &[(usize, i32)]| legs.iter().map(|&(i, n)| (i, f64::from(n))).collect();
    [
        network.reactions.iter().map(|r| (&*r.name, real(&r.legs))).collect(),
        network.sources.iter().map(|s| (&*s.name, s.legs.clone())).collect(),
    ]
}

/// A literal that Python, C and Rust all read as this `f64`.
pub fn float(value: f64) -> String {
    format!("{value:?}")
}

pub fn is_thermal(name: &str) -> bool {
    integrals::FUNCTIONS.iter().any(|function| function.name == name)
}
