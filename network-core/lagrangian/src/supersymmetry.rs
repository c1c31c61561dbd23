//! The terms that follow from the superpotential and the gauginos.
//!
//! M_ij = ∂_i ∂_j W, the vertex √2 g (φ† Tᵃ ψ) λᵃ, and V = Σ |∂_i W|². The D-terms are many, and
//! only what is needed of them is written out: in `thermal`, and by [`abelian_d_term`].

use crate::algebra::coefficient::Coefficient;
use crate::algebra::group::{Matrix, Representation};
use crate::algebra::operator::{Leg, Operator};
use crate::problem::Problem;
use crate::theory::{Theory, exact};

/// The most products of two terms that the F-terms may take.
const MOST_F_TERMS: usize = 200_000;

/// Adds them to the theory's Yukawa terms and potential.
pub fn complete(theory: &mut Theory, warnings: &mut Vec<Problem>) -> Result<(), Problem> {
    let fermion =
        |leg: Leg| Leg { field: theory.fields[leg.field].superpartner.unwrap_or(leg.field), ..leg };
    let (mut yukawa, mut potential) = (Operator::default(), Operator::default());
    let mut products = 0;
    for (i, first) in theory.superpotential.derivatives(|_| true) {
        products += first.size().pow(2);
        if products > MOST_F_TERMS {
            return Err(Problem::new(
                theory.fields[i.field].origin,
                format!("too many products in the F-terms: the limit is {MOST_F_TERMS}"),
                "give long couplings names with `param!`, and leave out those that do not matter",
            ));
        }
        potential.add(&first.norm());
        for (j, second) in first.derivatives(|_| true) {
            let pair =
                Operator::from_iter([(vec![fermion(i), fermion(j)], Coefficient::ratio(1, 2))]);
            yukawa.add(&pair.times(&second));
        }
    }
    for group in 0..theory.groups.len() {
        warnings.extend(add_gaugino_vertices(theory, group, &mut yukawa).err());
    }
    theory.yukawa.add(&yukawa);
    theory.potential.add(&potential);
    Ok(())
}

/// Fails, and adds nothing, if the group has no gaugino.
fn add_gaugino_vertices(
    theory: &Theory,
    index: usize,
    yukawa: &mut Operator,
) -> Result<(), Problem> {
    let group = &theory.groups[index];
    let coupling = group.coupling.times(&Coefficient::root(2));
    let mut known: Vec<(Representation, Vec<Matrix>)> = Vec::new();
    for (scalar, field) in theory.fields.iter().enumerate() {
        let Some(fermion) = field.superpartner else { continue };
        if theory.casimir(scalar, index).is_zero() {
            continue;
        }
        let Some(gaugino) = group.gaugino else {
            return Err(Problem::new(
                group.origin,
                format!(
                    "the superfield of `{1}` feels `{0}`, which has no gaugino, so that is taken as infinitely heavy",
                    group.name, field.name
                ),
                "name one and give its mass, as in `gaugino = wino, mass = M2`",
            ));
        };
        let representation = field.representations[index];
        if known.iter().all(|entry| entry.0 != representation) {
            known.push((representation, representation.generators(group.n)));
        }
        let abelian = [Matrix::from([((0, 0), exact(theory.charge(scalar, index)))])];
        let generators = known.iter().find(|entry| entry.0 == representation && group.n > 1);
        let stride = theory.stride(scalar, index);
        for (a, generator) in generators.map_or(&abelian[..], |entry| &entry.1).iter().enumerate() {
            for (&(row, column), entry) in generator {
                for left in theory.legs(scalar).filter(|&leg| theory.index(leg, index) == row) {
                    let right =
                        theory.leg(fermion, left.component - row * stride + column * stride);
                    let legs = vec![left.conj(), right, theory.leg(gaugino, a)];
                    yukawa.add_term(legs, &entry.times(&coupling));
                }
            }
        }
    }
    Ok(())
}

/// Σ q |φ|² over the scalars of the superfields.
pub fn abelian_d_term(theory: &Theory, group: usize) -> Operator {
    let scalars = (0..theory.fields.len()).filter(|&i| theory.fields[i].superpartner.is_some());
    let legs = scalars.flat_map(|scalar| theory.legs(scalar));
    legs.map(|leg| (vec![leg, leg.conj()], exact(theory.charge(leg.field, group)))).collect()
}
