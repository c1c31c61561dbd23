//! Charges, proofs and the graph, against brute force.

use crate::common::random::{Random, RandomNetwork};
use crate::support::{network, rank};
use baryo::ErrorKind;
use baryo::audit::{Charge, Using};

type Legs = Vec<(usize, i32)>;

fn dense(legs: &Legs, size: usize) -> Vec<i64> {
    let mut vector = vec![0; size];
    legs.iter().for_each(|&(species, count)| vector[species] += i64::from(count));
    vector
}

/// Species i of a random network is called `x{i}`.
fn integers(charge: &Charge, size: usize) -> Vec<i64> {
    let legs = charge.densities.iter().map(|(name, x)| (name[1..].parse().unwrap(), *x as i32));
    dense(&legs.collect(), size)
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A random network with some of its reactions gone, so that it conserves something.
fn thinned(seed: u64) -> RandomNetwork {
    let mut network = RandomNetwork::new(seed, 10.0);
    network.reactions.truncate(network.reactions.len() - seed as usize % network.reactions.len());
    network
}

#[test]
fn the_charges_are_a_basis_of_all_that_is_conserved() {
    for seed in 0..100 {
        let network = thinned(seed);
        let (mut point, size) = (network.point(), network.species.len());
        let (conserved, rates) = (point.structure().unwrap().conserved, point.rates().unwrap());
        for (charges, behind) in [(conserved.symmetric, false), (conserved.broken, true)] {
            let acting = network.reactions.iter().zip(&rates.reactions);
            let acting = acting.filter(|(_, r)| if behind { r.broken } else { r.symmetric } > 0.0);
            let vectors: Vec<_> = acting.map(|(reaction, _)| dense(&reaction.0, size)).collect();
            let charges: Vec<_> = charges.iter().map(|charge| integers(charge, size)).collect();
            assert!(charges.iter().all(|q| vectors.iter().all(|nu| dot(q, nu) == 0)), "{seed}");
            assert_eq!(charges.len(), size - rank(vectors), "{seed}");
            assert_eq!(charges.len(), rank(charges), "{seed}");
        }
    }
}

#[test]
fn every_answer_comes_with_a_valid_proof() {
    let mut answers = [0; 2];
    for seed in 0..200 {
        let network = thinned(seed);
        let size = network.species.len();
        let names: Vec<_> = (0..network.reactions.len()).map(|r| format!("r{r}")).collect();
        let using: Vec<_> = names.iter().map(String::as_str).collect();
        let proof = network.point().prove("x0 = 2 x1", Using::Named(&using)).unwrap();
        let relation = dense(&vec![(0, 1), (1, -2)], size);
        let vectors: Vec<_> = network.reactions.iter().map(|r| dense(&r.0, size)).collect();
        let is_forced = |keeps: &dyn Fn(usize) -> bool| {
            let kept: Vec<_> =
                (0..vectors.len()).filter(|&r| keeps(r)).map(|r| vectors[r].clone()).collect();
            rank(kept.clone()) == rank([kept, vec![relation.clone()]].concat())
        };
        assert_eq!(proof.forced, is_forced(&|_| true), "{seed}");
        answers[usize::from(proof.forced)] += 1;
        let Some(chain) = proof.chain else {
            let charge = integers(&proof.obstacle.unwrap(), size);
            assert!(dot(&charge, &relation) != 0 && vectors.iter().all(|nu| dot(&charge, nu) == 0));
            continue;
        };
        for (species, &wanted) in relation.iter().enumerate() {
            let terms = chain.steps.iter().map(|step| {
                step.coefficient
                    * vectors[step.reaction[1..].parse::<usize>().unwrap()][species] as f64
            });
            assert!((terms.sum::<f64>() - wanted as f64).abs() < 1e-12, "{seed}");
        }
        let reactions = (0..vectors.len()).filter(|&lost| !is_forced(&|r| r != lost));
        assert_eq!(chain.needs_reactions, reactions.map(|r| format!("r{r}")).collect::<Vec<_>>());
        let species = (2..size).filter(|&lost| !is_forced(&|r| vectors[r][lost] == 0));
        assert_eq!(chain.needs_species, species.map(|x| format!("x{x}")).collect::<Vec<_>>());
    }
    assert!(answers.iter().all(|&count| count > 40), "{answers:?}");
}

#[test]
fn a_path_through_three_body_reactions_is_not_a_chain() {
    let mut point = network("a b c d", "reaction!(a <=> b + c : 1); reaction!(d <=> b + c : 1);");
    assert_eq!(point.structure().unwrap().components.len(), 1);
    assert!(!point.prove("a = b", Using::Symmetric).unwrap().forced);
    assert!(point.prove("a - d <=> 0", Using::Symmetric).unwrap().forced);
    assert_eq!(point.audit().unwrap().classes, [["a", "d"]]);
}

#[test]
fn a_chain_takes_the_short_way_round() {
    let ring = "family!(i in 1..=8 { species!(x[i] : k = 1, D = 1); });
        family!(i in 1..=7 { reaction!(x[i] <=> x[i + 1] : 1); });
        reaction!(x8 <=> a : 1e-6); reaction!(a <=> x1 : 1e-6);";
    let chain = network("a", ring).prove("x2 = x8", Using::Symmetric).unwrap().chain.unwrap();
    assert_eq!(chain.steps.len(), 3);
    assert!(chain.needs_reactions.is_empty() && chain.needs_species.is_empty());
}

#[test]
fn the_two_sides_of_the_wall_force_different_things() {
    let mut point = network("a b", "reaction!(a <=> b : 1); reaction!(b <=> 0 : step(z));");
    assert!(!point.prove("a = 0", Using::Symmetric).unwrap().forced);
    assert!(point.prove("a = 0", Using::Broken).unwrap().forced);
    let audit = point.fast("b <=> 0").unwrap().audit().unwrap();
    assert_eq!(audit.vanishing, ["a", "b"]);
    assert_eq!(audit.structure.conserved.symmetric, []);
}

#[test]
fn a_bad_relation_is_refused_with_the_cause() {
    let mut point = network("a bee", "reaction!(a <=> bee : 1);");
    let cases = [
        ("a", "write sums"),
        ("a = ", "write sums"),
        ("a = bee = a", "write sums"),
        ("0.5 a = bee", "whole coefficients"),
        ("a + * a = bee", "write sums"),
        ("a = be", "did you mean `bee`"),
        ("a = a", "are the same"),
        ("99999999999 a = bee", "the limit is 1000000"),
    ];
    for (relation, cause) in cases {
        let error = point.prove(relation, Using::Symmetric).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{error}");
    }
    assert!(point.prove("a = bee", Using::Named(&["S"])).is_err());
    assert!(point.prove("a = bee", Using::Named(&["nothing"])).is_err());
    assert_eq!(point.prove("-2*a=-2bee", Using::Fast).unwrap().relation, "2 bee <=> 2 a");
}

#[test]
fn a_conserved_sum_of_declared_charges_gets_their_names() {
    let statements =
        "charges!(B, L); species!(a : k = 1, D = 1, B = 1/3); species!(l : k = 1, D = 1, L = 1);
        reaction!(3 a + l <=> 0 : 1, breaks = B + L);";
    let charges = network("idle", statements).structure().unwrap().conserved.symmetric;
    let found: Vec<_> =
        charges.iter().map(|c| (c.name.as_deref(), c.accidental, &*c.formula)).collect();
    assert_eq!(found, [(Some("B - L"), false, "1/3 a - l"), (None, true, "idle")]);
}

#[test]
fn a_long_chain_of_doublings_stays_exact() {
    let statements = "family!(i in 1..=200 { species!(x[i] : k = 1, D = 1); });
        family!(i in 1..=199 { reaction!(x[i] <=> 2 x[i + 1] : 1); }); reaction!(a <=> 2 x1 : 1);";
    let charges = network("a", statements).structure().unwrap().conserved.symmetric;
    assert_eq!(charges.len(), 1);
    assert!(
        charges[0]
            .formula
            .starts_with("1606938044258990275541962092341162602522202993782792835301376 a + ")
    );
}

#[test]
fn the_graph_shows_cuts_and_idle_species() {
    let statements = "reaction!(a <=> b : 1); reaction!(b <=> c : 1); reaction!(c <=> a : 1);
        reaction!(c <=> d : 1, name = bridge); reaction!(d <=> 0 : 1); reaction!(d <=> e : 0);
        reaction!(e <=> f : 1, name = island); source!(g : exp(-z^2));";
    let structure = network("a b c d e f g", statements).structure().unwrap();
    assert_eq!(structure.components, [vec!["a", "b", "c", "d"], vec!["e", "f"], vec!["g"]]);
    assert_eq!(structure.cut_species, ["c"]);
    assert_eq!(structure.cut_reactions, ["bridge", "island"]);
    assert_eq!(structure.irreplaceable, ["bridge", "d <=> 0", "island"]);
    assert_eq!(structure.unreached, ["e", "f"]);
    assert_eq!(structure.irrelevant, ["e", "f", "g"]);
}

#[test]
fn a_tangled_network_of_250_species() {
    let (mut random, mut network) = (Random(7), RandomNetwork::new(0, 1.0));
    network.species = (0..250).map(|i| (format!("x{i}"), random.uniform(1.0, 6.0), 1.0)).collect();
    network.reactions = (0..500)
        .map(|index| {
            let mut order: Vec<_> = (0..250).collect();
            random.shuffle(&mut order);
            let legs = order.into_iter().zip([1, -1, -1]).take(if index % 10 == 0 { 2 } else { 3 });
            (legs.collect(), format!("{:e}", random.logarithmic(1e-5, 10.0)))
        })
        .collect();
    let audit = network.point().audit().unwrap();
    let vectors = network.reactions.iter().map(|reaction| dense(&reaction.0, 250)).collect();
    assert_eq!(audit.structure.conserved.symmetric.len(), 250 - rank(vectors));
    assert_eq!(audit.pairs.len(), 50);
    for pair in &audit.pairs {
        let direct = audit.reactions.iter().find(|reaction| {
            reaction.stoichiometry.iter().all(|leg| pair.species.contains(&leg.0))
        });
        // A reaction in parallel with the rest carries the share Γ/Γ_eff.
        let direct = direct.unwrap();
        let share = pair.shares.iter().find(|share| share.0 == direct.name).unwrap().1;
        crate::common::assert_close(share, direct.symmetric / pair.effective_rate, 1e-7);
    }
}

#[test]
fn a_relation_is_read_like_a_reaction() {
    let mut point =
        network("a q H1 t_R e1", "reaction!(t_R <=> q + H1 : 1); reaction!(e1 <=> q : 1);");
    for relation in
        ["2 (q + H1) = 2 t_R", "q + H1 - t_R <=> 0", "2e1 = 2*q", "-(q - t_R) = 6/2 H1 - 2H1"]
    {
        assert!(point.prove(relation, Using::Symmetric).unwrap().forced, "{relation}");
    }
    assert!(!point.prove("2 (q + H1) = t_R", Using::Symmetric).unwrap().forced);
}
