//! Effective rates against closed forms, and the causes of bottlenecks.

use crate::common::assert_close;
use crate::common::random::RandomNetwork;
use crate::support::{mssm, network, pair, reaction};
use baryo::audit::{Audit, Cause, PairStatus, Status};
use baryo::{Quantity, Reason};

const PARTNER: &str = "species!(s : k = 1, D = 1, partner = a);";

fn audit(species: &str, reactions: &str) -> Audit {
    network(species, &format!("{PARTNER} {reactions}")).audit().unwrap()
}

fn culprits(audit: &Audit) -> Vec<(Option<&str>, Cause)> {
    audit
        .bottlenecks
        .iter()
        .map(|bottleneck| (bottleneck.name.as_deref(), bottleneck.cause))
        .collect()
}

#[test]
fn resistances_add_in_series_and_rates_in_parallel_over_30_decades() {
    let audit = audit(
        "a b c",
        "reaction!(a <=> b : 1e4); reaction!(b <=> c : 1e-26, name = weak); reaction!(c <=> s : 3e-26);
         reaction!(a <=> s : 2.5e-27, name = direct);",
    );
    let found = &audit.pairs[0];
    assert_close(found.effective_rate, 1e-26, 1e-13);
    let expected = [("weak", 0.5625), ("direct", 0.25), ("c <=> s", 0.1875)];
    assert_eq!(found.shares.len(), 3);
    for ((name, share), expected) in found.shares.iter().zip(expected) {
        assert_eq!(name, expected.0);
        assert_close(*share, expected.1, 1e-13);
    }
    assert_eq!(culprits(&audit), [(Some("weak"), Cause::SmallCoupling)]);
    assert_eq!(reaction(&audit, "weak").status, Status::Bottleneck);
}

#[test]
fn a_three_body_loop_counts_each_reaction_a_quarter() {
    let audit = audit(
        "a q sq H Hino",
        "reaction!(a <=> q + H : 2); reaction!(s <=> q + Hino : 8);
         reaction!(a <=> sq + Hino : 1e-15); reaction!(s <=> sq + H : 1e-17);",
    );
    assert_close(audit.pairs[0].effective_rate, 4.0 / (0.5 + 0.125 + 1e15 + 1e17), 1e-13);
}

#[test]
fn an_infinite_rate_has_no_resistance() {
    let reactions =
        "reaction!(a <=> b : 0, name = first); reaction!(b <=> s : 1e-3, name = second);";
    let mut point = network("a b", &format!("{PARTNER} {reactions}"));
    let audit = point.fast("first").unwrap().audit().unwrap();
    assert_close(audit.pairs[0].effective_rate, 1e-3, 1e-14);
    assert_eq!(reaction(&audit, "first").sensitivity, 0.0);
    let audit = point.fast("second").unwrap().audit().unwrap();
    assert_eq!(
        (audit.pairs[0].effective_rate, audit.pairs[0].mismatch),
        (f64::INFINITY, Some(0.0))
    );
    assert_eq!(audit.pairs[0].status, PairStatus::Equilibrium);
}

/// Solves (L + ε) x = ν by Gauss–Jordan elimination, and returns ν·x.
fn resistance(mut matrix: Vec<Vec<f64>>, a: usize, b: usize) -> f64 {
    let size = matrix.len();
    for (i, row) in matrix.iter_mut().enumerate() {
        row[i] += 1e-11;
        row.push(f64::from(i == a) - f64::from(i == b));
    }
    for i in 0..size {
        let pivot: Vec<_> = matrix[i].iter().map(|x| x / matrix[i][i]).collect();
        for row in &mut matrix {
            let factor = row[i];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= factor * y);
        }
        matrix[i] = pivot;
    }
    matrix[a][size] - matrix[b][size]
}

#[test]
fn effective_rates_match_the_inverse_of_the_matrix() {
    let mut connected = 0;
    for seed in 0..80 {
        let text = RandomNetwork::new(seed, 10.0).text();
        let text = text.replace("species!(x1 :", "species!(x1 : partner = x0,");
        let mut point = baryo::parse(&text).unwrap().point();
        let found = point.audit().unwrap().pairs.remove(0);
        let expected = 1.0 / resistance(point.matrix(-1e4).unwrap(), 0, 1);
        assert!((found.effective_rate - expected).abs() < 1e-8 + 1e-6 * expected, "{seed}");
        // A share is the logarithmic derivative of the effective rate.
        if let Some((name, share)) = found.shares.first() {
            let scaled = point.scale(name, 1.0 + 1e-6).unwrap().audit().unwrap().pairs.remove(0);
            assert_close((scaled.effective_rate / found.effective_rate - 1.0) / 1e-6, *share, 1e-5);
            connected += 1;
        }
    }
    assert!(connected > 40);
}

#[test]
fn the_mismatch_is_the_integral_of_the_profiles() {
    let mut point = mssm();
    let (audit, profiles) = (point.audit().unwrap(), point.profiles().unwrap());
    let [a, b] = ["t_R", "st_R"].map(|name| point.model().species_index(name).unwrap());
    let (mut difference, mut size) = (0.0, 0.0);
    for step in 0..4000 {
        let distance = 1e-5 * (0.005 * f64::from(step)).exp();
        let u = profiles.potentials(-distance);
        difference += distance * (u[a] - u[b]).abs();
        size += distance * u[a].abs().max(u[b].abs());
    }
    assert_close(pair(&audit, ["t_R", "st_R"]).mismatch.unwrap(), difference / size, 0.01);
}

#[test]
fn each_cause_is_told_apart() {
    let cases = [
        ("1e-9", Some("G"), Cause::SmallCoupling),
        ("1e-9 * I_F(0, 300, 100)", Some("G"), Cause::SmallCoupling),
        ("I_F(100, 150, 100)", Some("G"), Cause::ClosedDecay),
        ("I_F(100, 200, 100) + 1e-9", Some("G"), Cause::ClosedDecay),
        ("1e-9 + 0 * I_F(100, 150, 100)", Some("G"), Cause::SmallCoupling),
        ("indirect", Some("G"), Cause::ClosedDecay),
        ("1e-3 * I_F(100, 150, M)", Some("M"), Cause::HeavySpecies),
        ("0", Some("G"), Cause::ZeroRate),
        ("step(z)", Some("G"), Cause::ZeroRate),
    ];
    for (rate, name, cause) in cases {
        let statements = format!(
            "param!(M = 3000, indirect = I_B(100, 150, 100)); reaction!(a <=> s : {rate}, name = G);"
        );
        assert_eq!(culprits(&audit("a", &statements)), [(name, cause)], "{rate}");
    }
    assert_eq!(culprits(&audit("a b", "reaction!(a <=> s + b : 1);")), [(None, Cause::NoReaction)]);
    let mut point = network("a", &format!("{PARTNER} reaction!(a <=> s : 1, name = G);"));
    assert_eq!(culprits(&point.audit().unwrap()), []);
    assert_eq!(
        culprits(&point.off("G").unwrap().audit().unwrap()),
        [(Some("G"), Cause::SwitchedOff)]
    );
}

#[test]
fn a_closed_decay_is_named_as_a_way_round_a_slow_chain() {
    let audit = audit(
        "a b",
        "reaction!(a <=> b : 1); reaction!(b <=> s : 1e-6); reaction!(a <=> s : I_B(1, 1, 1), name = G);",
    );
    assert_eq!(audit.bottlenecks[0].bypasses, ["G"]);
}

#[test]
fn a_squark_of_100_tev_is_still_the_bottleneck() {
    let mut point = mssm();
    let audit = point.off("supergauge").unwrap().set("m2_sq", 1e10).unwrap().audit().unwrap();
    let squark = pair(&audit, ["q", "sq"]);
    assert_eq!(
        (squark.limited_by.as_deref(), squark.cause),
        (Some("sq"), Some(Cause::HeavySpecies))
    );
    assert!(audit.bottlenecks.iter().any(|b| b.name.as_deref() == Some("sq")));
    assert!(audit.reactions.iter().all(|r| (r.ratio + r.follow_ratio + r.sensitivity).is_finite()));
}

#[test]
fn without_partners_a_slow_reaction_is_a_bottleneck_unless_others_make_up_for_it() {
    let slow = "reaction!(a <=> b + c : 1e-4, name = slow);";
    let alone = network("a b c", slow).audit().unwrap();
    assert_eq!(culprits(&alone), [(Some("slow"), Cause::SmallCoupling)]);
    assert_close(alone.bottlenecks[0].ratio, 1e-2, 1e-12);
    let detour = format!("{slow} reaction!(a <=> d : 1); reaction!(d <=> b + c : 1);");
    assert_eq!(network("a b c d", &detour).audit().unwrap().bottlenecks, []);
}

#[test]
fn the_general_diffusion_time_weights_the_species_that_a_source_reaches() {
    let statements = "species!(b : k = 3, D = 5); species!(idle : k = 1, D = 1000);
        reaction!(a <=> 2 b : 0.5, name = G);";
    let audit = network("a", statements).audit().unwrap();
    assert_close(audit.diffusion_time, 400.0, 1e-14);
    assert_close(reaction(&audit, "G").ratio, 400.0 * 0.5 / 3.0, 1e-14);
    assert_close(reaction(&audit, "G").follow_ratio, 400.0 * 0.5 * (1.0 + 4.0 / 3.0), 1e-14);
}

#[test]
fn a_stated_diffusion_time_must_be_positive() {
    let text = RandomNetwork::new(1, 1.0)
        .text()
        .replace("width = L_w", "width = L_w, diffusion_time = -1");
    let error = baryo::parse(&text).unwrap().point().audit().unwrap_err();
    assert!(matches!(error.reason(), Reason::OutOfRange { quantity: Quantity::DiffusionTime, .. }));
}
