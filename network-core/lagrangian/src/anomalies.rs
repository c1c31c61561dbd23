//! Sums over the fermions that must vanish for the gauge theory to exist.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::group::Representation;
use crate::problem::Problem;
use crate::theory::{Theory, exact};
use num_integer::Integer;

const HELP: &str = "the thermal masses and sphalerons count every field, so declare the missing \
    fermions; one without `D` adds no equation";

/// A warning for each group that has an anomaly.
pub fn check(theory: &Theory) -> Vec<Problem> {
    let warning = |index: usize| {
        let found = anomalies(theory, index);
        let group = &theory.groups[index];
        let message =
            format!("the gauge anomalies of `{}` do not cancel: {}", group.name, found.join("; "));
        (!found.is_empty()).then(|| Problem::new(group.origin, message, HELP))
    };
    (0..theory.groups.len()).filter_map(warning).collect()
}

fn anomalies(theory: &Theory, index: usize) -> Vec<String> {
    let fermions = || (0..theory.fields.len()).filter(|&i| theory.fields[i].is_fermion());
    let trace = |of: &dyn Fn(usize) -> Coefficient| {
        let sum: Coefficient = fermions().map(|i| of(i).scaled(theory.size(i) as i64, 1)).sum();
        sum.terms().next().map(|term| term.1.clone())
    };
    let charge = |field, group| exact(theory.charge(field, group));
    let name = |group: usize| &theory.groups[group].name;
    let abelian = || (0..theory.groups.len()).filter(|&group| theory.groups[group].n == 1);
    let mut found = Vec::new();
    let mut note =
        |what: String, value: Option<_>| found.extend(value.map(|x| format!("Tr {what} = {x}")));

    let n = theory.groups[index].n;
    if n == 1 {
        note(name(index).clone(), trace(&|i| charge(i, index)));
        for b in abelian().filter(|&b| b <= index) {
            for a in abelian().filter(|&a| a <= b) {
                let product = |i| charge(i, a).times(&charge(i, b)).times(&charge(i, index));
                note(format!("{} {} {}", name(a), name(b), name(index)), trace(&product));
            }
        }
        return found;
    }
    let representation = |field: usize| theory.fields[field].representations[index];
    // T(R) for each component.
    let share =
        |i| exact(representation(i).index(n)).scaled(1, representation(i).dimension(n) as i64);
    for group in abelian() {
        note(format!("{} T₃²", name(group)), trace(&|i| share(i).times(&charge(i, group))));
    }
    let copies =
        |kind| trace(&|i| Coefficient::ratio((representation(i) == kind).into(), n as i64));
    let [plain, conjugate] = [Representation::Fundamental, Representation::Conjugate]
        .map(|kind| copies(kind).unwrap_or_default().to_integer());
    if n == 3 && plain != conjugate {
        found.push(format!("there are {plain} triplets and {conjugate} antitriplets"));
    } else if n == 2 && (&plain + &conjugate).is_odd() {
        found.push(format!("the number of doublets, {}, is odd", plain + conjugate));
    }
    found
}
