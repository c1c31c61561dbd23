//! Changes to a random network that must not change its physics.

use crate::common::assert_close;
use crate::common::random::{Random, RandomNetwork};
use baryo::{Format, Method, Point};

fn networks() -> impl Iterator<Item = (RandomNetwork, Random)> {
    (1000..1025).map(|seed| (RandomNetwork::new(seed, 1e3), Random(seed)))
}

#[track_caller]
fn assert_same(mut a: Point, mut b: Point) {
    let (a, b) = (a.solve().unwrap(), b.solve().unwrap());
    assert!((a.y_b - b.y_b).abs() <= a.absolute_error + b.absolute_error, "{a:?} against {b:?}");
}

#[test]
fn y_b_is_linear_in_the_sources() {
    for (network, _) in networks() {
        let whole = network.point().solve().unwrap();
        for strength in [-3.0, 1e-200, 1e200] {
            let scaled = network.point().set("strength", strength).unwrap().solve().unwrap();
            assert!((scaled.y_b / strength - whole.y_b).abs() <= 2.0 * whole.absolute_error);
        }
        let parts = network.sources.iter().map(|source| {
            RandomNetwork { sources: vec![source.clone()], ..network.clone() }
                .point()
                .solve()
                .unwrap()
        });
        let (sum, error) =
            parts.fold((0.0, 0.0), |sum, part| (sum.0 + part.y_b, sum.1 + part.absolute_error));
        assert!((sum - whole.y_b).abs() <= error + whole.absolute_error);
    }
}

#[test]
fn renaming_and_reordering_change_nothing() {
    for (network, mut random) in networks() {
        let mut renamed = network.clone();
        renamed
            .species
            .iter_mut()
            .zip(["τ", "type", "k", "D", "z", "self", "e", "pi"])
            .for_each(|(s, name)| s.0 = name.into());
        let mut statements = renamed.statements();
        random.shuffle(&mut statements);
        assert_same(network.point(), baryo::parse(&statements.join("\n")).unwrap().point());
    }
}

#[test]
fn reversing_or_halving_reactions_changes_nothing() {
    for (network, mut random) in networks() {
        let mut changed = network.clone();
        changed
            .reactions
            .iter_mut()
            .step_by(2)
            .flat_map(|reaction| &mut reaction.0)
            .for_each(|leg| leg.1 *= -1);
        let halved = random.below(changed.reactions.len());
        changed.reactions[halved].1 += " / 2";
        changed.reactions.push(changed.reactions[halved].clone());
        assert_same(network.point(), changed.point());
    }
}

#[test]
fn a_printed_network_reads_back_the_same() {
    for (network, _) in networks() {
        let model = baryo::parse(&network.text()).unwrap();
        assert_eq!(
            baryo::parse(&model.export(Format::Net).unwrap()).unwrap().network(),
            model.network()
        );
    }
}

#[test]
fn lumped_twins_equal_twins_that_differ_in_the_last_digit() {
    for (mut network, _) in networks() {
        let twin = network.species.len();
        network.species.extend(["a", "b"].map(|name| (name.to_owned(), 2.0, 0.3)));
        network
            .reactions
            .extend([twin, twin + 1].map(|leg| (vec![(leg, 1), (0, -1)], "0.7".to_owned())));
        network.reactions.push((vec![(twin, 1), (twin + 1, 1), (1, -1)], "step(z)".to_owned()));
        network.left.extend([twin, twin + 1]);
        let mut distinct = network.clone();
        distinct.species[twin].1 *= 1.0 + 1e-15;
        assert_same(network.point(), distinct.point());
        let [lumped, distinct] =
            [network, distinct].map(|network| network.point().sensitivities().unwrap());
        assert!(lumped.iter().zip(distinct).all(|(a, b)| (a - b).abs() < 1e-6 * (1.0 + b.abs())));
    }
}

/// With every reaction conserving Σ n, its current is what the sources have put in so far.
#[test]
fn a_conserved_current_changes_only_by_its_source() {
    for (mut network, _) in networks() {
        for (index, reaction) in network.reactions.iter_mut().enumerate() {
            let size = network.species.len();
            reaction.0 = vec![(index % size, 1), ((index + 1) % size, -1)];
        }
        network.sources = vec![(0, "dz(tanh(z / L_w))".to_owned())];
        let profiles = network.point().method(Method::Spectral).profiles().unwrap();
        for z in [-1.1, -0.2, 0.3, 2.5, 40.0].map(|x| x * network.width) {
            let step = 1e-4 * network.width;
            let [before, here, after] = [z - step, z, z + step].map(|z| profiles.densities(z));
            let currents = network.species.iter().enumerate().map(|(i, species)| {
                network.v_w * here[i] - species.2 * (after[i] - before[i]) / (2.0 * step)
            });
            assert_close(currents.sum(), 1.0 + (z / network.width).tanh(), 1e-5);
        }
    }
}

/// The solver keeps its modes and elements where it can, and no digit may show that.
#[test]
fn no_digit_depends_on_the_points_before() {
    let changes = [
        ("phi_mu", [0.3, 1.0, 0.0]),
        ("L_w", [0.25, 0.4, 0.9]),
        ("delta_beta", [0.01, 0.02, -0.3]),
        ("v_w", [0.05, 0.1, 0.011]),
        ("v_T", [125.0, 90.0, 0.0]),
        ("m2_sq1", [4e6, 3e5, 1e10]),
        ("scale(yukawa)", [1.0, 0.5, 1e22]),
    ];
    for name in ["mssm", "mssm_paper"] {
        let (mut point, mut random) = (baryo::load(name).unwrap().point(), Random(3));
        for step in 0..120 {
            let (param, values) = random.pick(&changes);
            point.set(param, random.pick(&[values[0], values[0], values[1], values[2]])).unwrap();
            point.tolerance(random.pick(&[1e-6, 1e-6, 1e-6, 1e-3, 1e-9])).unwrap();
            if step % 10 == 0 {
                _ = point.profiles();
            }
            let [used, fresh] = [point.solve(), point.clone().solve()];
            assert_eq!(used.ok(), fresh.ok(), "step {step} at {point:?}");
        }
    }
}

/// A D that differs in its last digits hides that B is absent, and so keeps its direction.
#[test]
fn dropping_an_absent_charge_changes_no_profile() {
    for seed in 0..10 {
        let mut network = RandomNetwork::with_quarks(seed, 1e2);
        let dropped = network.point().tolerance(1e-8).unwrap().profiles().unwrap();
        network.species[0].2 *= 1.0 + 1e-14;
        let kept = network.point().tolerance(1e-8).unwrap().profiles().unwrap();
        for z in [-30.0, -1.0, 0.0, 0.4, 1e3].map(|z| z * network.width) {
            let [a, b] = [&dropped, &kept].map(|profiles| profiles.densities(z));
            let size = kept.densities(0.0).iter().fold(0.0, |size, n| n.abs().max(size));
            assert!(
                a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-6 * size),
                "seed {seed}, z = {z}"
            );
        }
    }
}
