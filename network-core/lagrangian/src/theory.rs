//! What the user states: groups, fields, terms and vevs.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::group::{self, Representation};
use crate::algebra::operator::{Leg, Operator, Side};
use crate::algebra::symbols::Symbols;
use crate::problem::{Origin, Problem};
use num_rational::Rational64;

/// A Lagrangian, and the inputs that it does not give. Each text is an expression that needs no
/// brackets as a factor.
#[derive(Default)]
pub struct Theory {
    /// What the coefficients are polynomials in.
    pub symbols: Symbols,
    /// The names of the charges, those of the U(1)s among them.
    pub charges: Vec<String>,
    /// The factors of the gauge group.
    pub groups: Vec<Group>,
    /// The multiplets.
    pub fields: Vec<Field>,
    /// The terms of −ℒ with two fermions, without their conjugates.
    pub yukawa: Operator,
    /// The terms of −ℒ with scalars alone.
    pub potential: Operator,
    /// W, in terms of the scalars.
    pub superpotential: Operator,
    /// The scalars' backgrounds.
    pub vevs: Vec<Vev>,
    /// Names for the states of scalars that mix.
    pub eigenstates: Vec<Eigenstates>,
    /// The rates of 2 ⇌ 2 processes.
    pub scatterings: Vec<Scattering>,
    /// The wall's velocity.
    pub velocity: String,
    /// Whether the network stands for moment equations.
    pub has_moments: bool,
}

/// A factor of the gauge group.
#[derive(Default)]
pub struct Group {
    /// Its name.
    pub name: String,
    /// The n of SU(n), or 1 for U(1).
    pub n: usize,
    /// For a U(1), its place among the charges.
    pub charge: Option<usize>,
    /// Its gauge coupling.
    pub coupling: Coefficient,
    /// The field that is its gaugino.
    pub gaugino: Option<usize>,
    /// The rate of its sphalerons.
    pub sphaleron_rate: Option<String>,
    /// The entropy density that the weak sphaleron's baryons are divided by.
    pub entropy: String,
    /// The rate for one state at which its bosons turn one member of a doublet into the other.
    pub scattering: Option<String>,
    /// Its statement.
    pub origin: Origin,
}

/// The kind of a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spin {
    /// A left-handed fermion.
    #[default]
    Weyl,
    /// A complex scalar.
    Complex,
    /// A real scalar.
    Real,
}

/// A multiplet.
#[derive(Clone, Default)]
pub struct Field {
    /// The name of its particle.
    pub name: String,
    /// Whether the field is that particle's conjugate, as U is of t_R.
    pub is_conjugate: bool,
    /// Its kind.
    pub spin: Spin,
    /// One for each group.
    pub representations: Vec<Representation>,
    /// The field's value of each charge.
    pub charges: Vec<Rational64>,
    /// Whether it is left out of the thermal loops.
    pub is_heavy: bool,
    /// For the scalar of a chiral superfield, the fermion.
    pub superpartner: Option<usize>,
    /// Its diffusion constant. Without one, its density is not followed.
    pub diffusion: Option<String>,
    /// Its thermal width.
    pub width: Option<String>,
    /// Its symbol.
    pub latex: Option<String>,
    /// The names of a doublet's members with T₃ = 1/2 and −1/2.
    pub members: [Option<String>; 2],
    /// Its doc comment.
    pub doc: String,
    /// Its statement.
    pub origin: Origin,
}

/// The background of a scalar's neutral component.
pub struct Vev {
    /// The scalar.
    pub field: usize,
    /// Its value at each z.
    pub value: Coefficient,
    /// Its value far ahead of the wall, if that is stated.
    pub ahead: Option<Coefficient>,
    /// Its statement.
    pub origin: Origin,
}

/// Names for the mass eigenstates of two scalars.
pub struct Eigenstates {
    /// The lighter and the heavier.
    pub names: [String; 2],
    /// The fields, each with whether it is conjugated.
    pub fields: [(usize, bool); 2],
    /// Its statement.
    pub origin: Origin,
}

/// A 2 ⇌ 2 rate, to be multiplied by the weight of the vertex that has these legs.
pub struct Scattering {
    /// Names of particles or fields.
    pub legs: Vec<String>,
    /// The rate for a weight of 1.
    pub rate: String,
    /// Its statement.
    pub origin: Origin,
}

impl Field {
    pub(crate) fn is_fermion(&self) -> bool {
        self.spin == Spin::Weyl
    }

    /// How a term spells the field or its conjugate.
    pub(crate) fn spelling(&self, is_conjugate: bool) -> String {
        let has_star = is_conjugate != self.is_conjugate && self.spin != Spin::Real;
        format!("{}{}", self.name, if has_star { "*" } else { "" })
    }
}

impl Theory {
    /// The dimension of a field's representation of each group.
    fn dimensions(&self, field: usize) -> impl Iterator<Item = usize> {
        let representations = self.fields[field].representations.iter().zip(&self.groups);
        representations.map(|(representation, group)| representation.dimension(group.n))
    }

    /// The number of a field's components.
    pub fn size(&self, field: usize) -> usize {
        self.dimensions(field).product()
    }

    /// How far apart two components are whose index of this group differs by 1.
    pub(crate) fn stride(&self, field: usize, group: usize) -> usize {
        self.dimensions(field).skip(group + 1).product()
    }

    /// A component's index of one group.
    pub(crate) fn index(&self, leg: Leg, group: usize) -> usize {
        let dimension = self.dimensions(leg.field).nth(group).unwrap_or(1);
        leg.component / self.stride(leg.field, group) % dimension
    }

    pub(crate) fn leg(&self, field: usize, component: usize) -> Leg {
        let side = if self.fields[field].spin == Spin::Real { Side::Real } else { Side::Plain };
        Leg { field, component, side }
    }

    pub(crate) fn legs(&self, field: usize) -> impl Iterator<Item = Leg> {
        (0..self.size(field)).map(move |component| self.leg(field, component))
    }

    pub(crate) fn is_fermion(&self, leg: Leg) -> bool {
        self.fields[leg.field].is_fermion()
    }

    /// The weak group, which is the first SU(2).
    pub(crate) fn weak(&self) -> Option<usize> {
        self.groups.iter().position(|group| group.n == 2)
    }

    /// A field's charge under a U(1), and 0 for another group.
    pub(crate) fn charge(&self, field: usize, group: usize) -> Rational64 {
        self.groups[group].charge.map_or(0.into(), |charge| self.fields[field].charges[charge])
    }

    /// A field's Casimir, which for a U(1) is its charge squared.
    pub(crate) fn casimir(&self, field: usize, group: usize) -> Coefficient {
        let charge = exact(self.charge(field, group));
        let casimir = self.fields[field].representations[group].casimir(self.groups[group].n);
        exact(casimir).plus(&charge.norm())
    }

    /// The one singlet in a product of fields, each with whether it is conjugated.
    pub fn bracket(&self, fields: &[(usize, bool)], origin: Origin) -> Result<Operator, Problem> {
        let first = fields.iter().map(|&(field, is_conjugate)| match self.leg(field, 0) {
            leg if is_conjugate => leg.conj(),
            leg => leg,
        });
        let mut terms = vec![(Vec::from_iter(first), Coefficient::one())];
        for (index, group) in self.groups.iter().enumerate() {
            self.check_invariance(fields, index, origin)?;
            if group.n == 1 {
                continue;
            }
            let tensor = group::singlet(group.n, &self.representations(fields, index));
            let spread = terms.iter().flat_map(|(legs, x)| {
                tensor.iter().map(move |(indices, y)| {
                    let moved = legs.iter().zip(indices).map(|(leg, i)| Leg {
                        component: leg.component + i * self.stride(leg.field, index),
                        ..*leg
                    });
                    (moved.collect(), x.times(y))
                })
            });
            terms = spread.collect();
        }
        match Operator::from_iter(terms) {
            singlet if singlet.size() > 0 => Ok(singlet),
            _ => Err(Problem::new(
                origin,
                "this singlet is antisymmetric, so it vanishes for equal fields",
                "use two different fields, or remove the term",
            )),
        }
    }

    fn representations(&self, fields: &[(usize, bool)], group: usize) -> Vec<Representation> {
        let one = |&(field, is_conjugate): &(usize, bool)| {
            let own = self.fields[field].representations[group];
            if is_conjugate { own.conj() } else { own }
        };
        fields.iter().map(one).collect()
    }

    fn check_invariance(
        &self,
        fields: &[(usize, bool)],
        index: usize,
        origin: Origin,
    ) -> Result<(), Problem> {
        const CONJUGATE: &str =
            "check the representations, and which fields are conjugated, as in `H*`";
        let Group { name, n, .. } = &self.groups[index];
        if *n == 1 {
            let signed = |&(field, is_conjugate): &(usize, bool)| {
                exact(self.charge(field, index)).scaled(if is_conjugate { -1 } else { 1 }, 1)
            };
            let total: Coefficient = fields.iter().map(signed).sum();
            let Some((_, total)) = total.terms().next() else { return Ok(()) };
            let message = format!("this is not gauge invariant: it has {name} = {total}");
            return Err(Problem::new(origin, message, CONJUGATE));
        }
        match group::count_singlets(*n, &self.representations(fields, index)) {
            1 => Ok(()),
            0 => {
                let message =
                    format!("this is not gauge invariant: it holds no singlet of `{name}`");
                Err(Problem::new(origin, message, CONJUGATE))
            }
            several => Err(Problem::new(
                origin,
                format!("this holds {several} singlets of `{name}`, and a bracket needs just one"),
                "say which is meant with a bracket for each factor, as in `(H* H) * (H* H)`",
            )),
        }
    }

    /// The operator with its right-handed terms conjugated, if each has two fermions of one hand.
    pub fn left_handed(&self, operator: &Operator) -> Option<Operator> {
        let sides = |legs: &[Leg]| {
            Vec::from_iter(legs.iter().filter(|leg| self.is_fermion(**leg)).map(|leg| leg.side))
        };
        let mut left = operator.filter(|legs| sides(legs) == [Side::Plain; 2]);
        let right = operator.filter(|legs| sides(legs) == [Side::Conjugate; 2]);
        let is_whole = left.size() + right.size() == operator.size();
        left.add(&right.conj());
        is_whole.then_some(left)
    }

    /// The name of the first field in an operator for which `is_wrong` holds, given whether it is
    /// conjugated.
    pub fn find(
        &self,
        operator: &Operator,
        is_wrong: impl Fn(&Field, bool) -> bool,
    ) -> Option<String> {
        let legs = operator.terms().flat_map(|term| term.0);
        let mut fields = legs.map(|leg| (&self.fields[leg.field], leg.side == Side::Conjugate));
        let (field, is_conjugate) = fields.find(|leg| is_wrong(leg.0, leg.1))?;
        Some(field.spelling(is_conjugate))
    }
}

pub fn exact(number: Rational64) -> Coefficient {
    Coefficient::ratio(*number.numer(), *number.denom())
}
