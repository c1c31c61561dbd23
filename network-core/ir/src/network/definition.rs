//! The parts of a network.

use super::expr::Expr;
use super::transport::Transport;
use super::uncertainty::Uncertainty;
use num_rational::Rational64;

/// Species indices with their coefficients. No species repeats and no coefficient is zero.
pub type Combination<T> = Vec<(usize, T)>;

/// A model in symbolic form. Every index refers to one of its own lists.
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    /// The model's name.
    pub name: String,
    /// The doc comment on `model!`; its first line is a summary.
    pub doc: String,
    /// The names of the declared charges.
    pub charges: Vec<String>,
    /// The parameters, in the order of their declaration. They form no cycle.
    pub params: Vec<Param>,
    /// The model's functions. Their calls are already written out; they are kept for the
    /// parameters that a user defines later.
    pub functions: Vec<Function>,
    /// The species, in the order of their declaration.
    pub species: Vec<Species>,
    /// The reactions.
    pub reactions: Vec<Reaction>,
    /// The sources.
    pub sources: Vec<Source>,
    /// The bubble wall.
    pub wall: Wall,
    /// The Y_B integral.
    pub sphaleron: Sphaleron,
    /// What the moment equations add, if the model stands for those.
    pub transport: Transport,
    /// The paths of the user's Rust functions that expressions call.
    pub externals: Vec<String>,
    /// Conditions under which the model leaves its assumptions.
    pub cautions: Vec<Caution>,
    /// Claims about the network's structure.
    pub assertions: Vec<Assertion>,
    /// The parameters that must not be made to depend on z.
    pub constant_params: Vec<usize>,
    /// Equations typed by hand, to compare with the network's.
    pub drafts: Vec<Draft>,
    /// Where a spectrum file holds the parameters.
    pub slha: Vec<SlhaRule>,
    /// How well its inputs and rates are known.
    pub uncertainties: Vec<Uncertainty>,
}

/// A named expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    /// Its name.
    pub name: String,
    /// Its doc comment.
    pub doc: String,
    /// Its definition.
    pub value: Expr,
    /// Whether it depends on z, directly or through other parameters.
    pub is_profile: bool,
    /// The profile whose value far ahead of the wall it is, if it is defined with `ahead`.
    pub ahead_of: Option<usize>,
}

/// A `function!`.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// Its name.
    pub name: String,
    /// The names of its arguments, which no parameter in its body has.
    pub arguments: Vec<String>,
    /// Its value, with the functions that it calls written out. A `dz` in it is not yet expanded.
    pub body: Expr,
}

/// The options of `species!`. A charge with one of these names gets its values in `charges!`.
pub const SPECIES_OPTIONS: [&str; 8] =
    ["fermions", "scalars", "mass", "mass2", "k", "D", "partner", "latex"];

/// A density.
#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    /// Its name.
    pub name: String,
    /// Its doc comment.
    pub doc: String,
    /// Its statistical factor, as given or as it follows from the mass.
    pub k: Expr,
    /// What k would be without the mass. A species that states k itself has that.
    pub massless_k: Expr,
    /// Its mass, if it states one. `mass2 = x` is `sqrt(x)`.
    pub mass: Option<Expr>,
    /// Its diffusion constant. Where Γ_tot is stated in its place, it is 1/(3 Γ_tot).
    pub diffusion: Expr,
    /// Its value of each declared charge.
    pub charges: Vec<Rational64>,
    /// The superpartner that it names. Several species may name the same one.
    pub partner: Option<usize>,
    /// The LaTeX symbol that it states.
    pub latex: Option<String>,
}

/// A reaction, which adds Γ ν νᵀ to L.
#[derive(Clone, Debug, PartialEq)]
pub struct Reaction {
    /// The name that it states, or else its equation, as in `t_R <=> q + H1`. Unique.
    pub name: String,
    /// Its doc comment.
    pub doc: String,
    /// The groups that it belongs to.
    pub groups: Vec<String>,
    /// ν: the left side, which is positive, and then the right, each in the order written.
    pub legs: Combination<i32>,
    /// Γ(z), in GeV.
    pub rate: Expr,
    /// The charges that it may violate.
    pub breaks: Vec<usize>,
}

/// A CP-violating source.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// The name that it states, or else its legs, as in `st_R - sq`. Unique.
    pub name: String,
    /// Its doc comment.
    pub doc: String,
    /// The groups that it belongs to.
    pub groups: Vec<String>,
    /// Its coefficient in each equation.
    pub legs: Combination<f64>,
    /// S(z), in GeV⁴.
    pub value: Expr,
}

/// The bubble wall.
#[derive(Clone, Debug, PartialEq)]
pub struct Wall {
    /// v_w.
    pub velocity: Expr,
    /// The scale on which profiles change, in 1/GeV.
    pub width: Expr,
    /// τ_diff in 1/GeV, if the model states one.
    pub diffusion_time: Option<Expr>,
    /// The field that tells the phases apart, if the model names it.
    pub order_parameter: Option<Expr>,
}

/// Y_B = −prefactor · Γ_ws / (v_w s) · ∫ n_left exp(washout · Γ_ws z / v_w) dz over z < 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Sphaleron {
    /// The terms of n_left. No species repeats.
    pub left: Vec<LeftTerm>,
    /// What each term counts.
    pub weighting: Weighting,
    /// Γ_ws.
    pub rate: Expr,
    /// The multiple of Γ_ws that washes baryons out.
    pub washout: Expr,
    /// s.
    pub entropy: Expr,
    /// 3 unless the model states another.
    pub prefactor: Expr,
}

/// One species in n_left.
#[derive(Clone, Debug, PartialEq)]
pub struct LeftTerm {
    /// The species.
    pub species: usize,
    /// Its coefficient if that is a plain number, and otherwise 1.
    pub coefficient: f64,
    /// Its coefficient if that is not a plain number.
    pub factor: Option<Expr>,
}

/// What a term of n_left counts, with u = n/k.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Weighting {
    /// The density k u.
    #[default]
    Densities,
    /// k(m = 0) u, since sphalerons feel chemical potentials.
    Potentials,
    /// u itself: the sphaleron is a reaction of the network, and n_left is 2 ν · u.
    Reaction {
        /// That reaction, which is the last.
        index: usize,
        /// The charge that counts baryons.
        baryons: usize,
    },
}

impl Weighting {
    /// The sphaleron's own reaction, if it has one.
    pub fn reaction(self) -> Option<usize> {
        if let Self::Reaction { index, .. } = self { Some(index) } else { None }
    }
}

/// A warning for the points at which `smaller < larger`.
#[derive(Clone, Debug, PartialEq)]
pub struct Caution {
    /// The left side.
    pub smaller: Expr,
    /// The right side.
    pub larger: Expr,
    /// What to tell the user.
    pub message: String,
}

/// A claim that must hold for the model to compile.
#[derive(Clone, Debug, PartialEq)]
pub struct Assertion {
    /// What is claimed.
    pub claim: Claim,
    /// The reactions that the claim leaves out.
    pub without: Vec<usize>,
}

/// What an [`Assertion`] claims.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    /// No reaction changes this sum of densities.
    Conserved(Combination<Rational64>),
    /// The reactions in equilibrium force this sum of chemical potentials to zero.
    Equilibrium(Combination<i32>),
}

/// The right side of one species' equation as a paper prints it, with [`Node::Density`](super::Node::Density) in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// The species whose current's divergence this is.
    pub species: usize,
    /// The terms.
    pub terms: Expr,
}

/// The places in a spectrum file that may give a parameter, best first.
#[derive(Clone, Debug, PartialEq)]
pub struct SlhaRule {
    /// The parameter.
    pub param: usize,
    /// Expressions of [`Node::SlhaEntry`](super::Node::SlhaEntry) and numbers. The first whose entries all exist wins.
    pub alternatives: Vec<Expr>,
}
