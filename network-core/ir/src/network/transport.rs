//! What `transport!` adds to a network: all that the moment equations need beyond diffusion.

use super::expr::Expr;
use baryo_math::integrals::Basis;

/// The options of `species!` that only the moment equations have. They are newer than the first
/// release, so a charge of the same name wins: see [`option_key`].
pub const PARTICLE_OPTIONS: [&str; 5] = ["phase", "m2_dtheta", "helicity", "total_rate", "kappa"];

/// How a model spells one of the [`PARTICLE_OPTIONS`]: with underscores after it, until it is no
/// charge's name.
pub fn option_key(option: &str, is_charge: impl Fn(&str) -> bool) -> String {
    let mut key = option.to_owned();
    while is_charge(&key) {
        key.push('_');
    }
    key
}

/// The formulas of the moment equations. In a diffusion model all of it is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transport {
    /// The choices that are not formulas.
    pub scheme: Option<Scheme>,
    /// The parameter `T`.
    pub temperature: Option<Expr>,
    /// R in the closure j_n = R j_(n−1).
    pub closure: Option<Expr>,
    /// One for each species.
    pub particles: Vec<Particle>,
    /// One for each of [`Scheme::drives`].
    pub drives: Vec<Drive>,
}

/// Which moment equations a network stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scheme {
    /// The number of moments of each species: 2, 6, 10, …
    pub moments: usize,
    /// Which states the force tells apart.
    pub basis: Basis,
    /// Whether a reaction enters moment l with the papers' weight κ K_l, and not with D_l/D_0,
    /// which conserves every charge.
    pub is_published: bool,
    /// For each species −1 if it is left-handed, +1 if right-handed, and 0 if it feels no force.
    pub helicities: Vec<i8>,
    /// The terms of each `driven_by`, as a reaction and a species, in the order of the reactions.
    pub drives: Vec<(usize, usize)>,
    /// The reactions that enter only the first few moments, each with that number.
    pub truncated: Vec<(usize, usize)>,
}

/// A species, as the moment equations see it.
#[derive(Clone, Debug, PartialEq)]
pub struct Particle {
    /// The number of Weyl fermions.
    pub fermions: Expr,
    /// The number of complex scalars.
    pub scalars: Expr,
    /// |m|².
    pub mass_squared: Expr,
    /// Its derivative by z.
    pub mass_slope: Expr,
    /// θ in m = |m| e^(iθ).
    pub phase: Option<Expr>,
    /// |m|² θ′, from the phase or as stated. It is 0 unless the species has a helicity.
    pub twist: Expr,
    /// Its derivative by z.
    pub twist_slope: Expr,
    /// Γ_tot, or 0 if it follows from D.
    pub total_rate: Expr,
    /// The factor κ on all collision terms of the published form.
    pub kappa: Expr,
    /// Whether the mass depends on z, and so does k.
    pub mass_varies: bool,
    /// Whether Γ_tot depends on z, and so does D.
    pub rate_varies: bool,
}

/// One term of the sum of potentials that drives a reaction in place of ν · u.
#[derive(Clone, Debug, PartialEq)]
pub struct Drive {
    /// The coefficient.
    pub factor: Expr,
}

impl Particle {
    /// |m|² θ′, if the species states that in place of a phase.
    pub fn stated_twist(&self) -> Option<&Expr> {
        (self.phase.is_none() && !self.twist.is_number(0.0)).then_some(&self.twist)
    }
}

impl Scheme {
    /// The word for the collision terms in `transport!`.
    pub fn collisions(&self) -> &'static str {
        if self.is_published { "published" } else { "conserving" }
    }

    /// The word for a species' helicity, if it has one.
    pub fn helicity(&self, species: usize) -> Option<&'static str> {
        [Some("left"), None, Some("right")][(self.helicities[species] + 1) as usize]
    }

    /// The places in [`drives`](Self::drives) of a reaction's terms. Without any, ν · u drives it.
    pub fn drive_terms(&self, reaction: usize) -> std::ops::Range<usize> {
        let before = |reaction| self.drives.partition_point(|term| term.0 < reaction);
        before(reaction)..before(reaction + 1)
    }

    /// The number of moments that a reaction states that it enters.
    pub fn truncation(&self, reaction: usize) -> Option<usize> {
        let found = self.truncated.binary_search_by_key(&reaction, |entry| entry.0);
        found.ok().map(|place| self.truncated[place].1)
    }
}
