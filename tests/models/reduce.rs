//! Reduced networks.

use crate::common::assert_close;
use crate::common::random::RandomNetwork;
use crate::support::{k, point};
use baryo::reduction::Reduction;

fn names(terms: &[(String, f64)]) -> Vec<&str> {
    terms.iter().map(|term| &*term.0).collect()
}

#[test]
fn fast_supergauge_reactions_give_the_supermultiplet_equations() {
    let mut point = point("mssm_paper", &[]);
    let reduction = point.fast("supergauge").unwrap().reduce().unwrap();
    assert!(reduction.is_diagonal());
    assert_eq!(names(&reduction.densities[5].sum), ["H1", "H2", "Hino"]);
    let k_higgs = ["H1", "H2", "Hino"].map(|name| k(&mut point, name)).iter().sum();
    assert_close(reduction.k[5][5], k_higgs, 1e-14);
    assert_close(reduction.diffusion_k[5][5], 1.1 * k_higgs, 1e-14);
    insta::assert_snapshot!(reduction);
}

#[test]
fn the_supermultiplet_equations_give_the_y_b_of_the_limit() {
    let mut point = point("mssm_paper", &[]);
    let reduction = point.fast("supergauge").unwrap().reduce().unwrap();
    let mut text = "model!(supermultiplets);
        param!(x = (1 + tanh(12 * z)) / 2);
        source!(H1 : -9.4 * 0.05 * dz(0.0075 * tanh(12 * z)) * (125 * x)^2);
        wall!(velocity = 0.05, width = 0.25);"
        .to_owned();
    for (i, density) in reduction.densities.iter().enumerate() {
        let (k, dk) = (reduction.k[i][i], reduction.diffusion_k[i][i]);
        text += &format!("species!({} : k = {k:e}, D = {:e});", density.name, dk / k);
    }
    for reaction in &reduction.reactions {
        let (ahead, rise) = (reaction.symmetric, reaction.broken - reaction.symmetric);
        text += &format!("reaction!({} : {ahead:e} + {rise:e} * x^2);", reaction.name);
    }
    let share = |(name, weight): &(String, f64)| {
        let i = reduction.densities.iter().position(|density| density.name == *name).unwrap();
        format!("{:e} {name}", weight / reduction.k[i][i])
    };
    text += &format!(
        "sphaleron!({} : 12000 * (0.64^2 / (4 * pi))^5, washout = 15/4, entropy = 2 * pi^2 / 45 * 106.75e6);",
        reduction.n_left.iter().map(share).collect::<Vec<_>>().join(" + ")
    );
    let reduced = baryo::parse(&text).unwrap().point().solve().unwrap().y_b;
    assert_close(reduced, point.solve().unwrap().y_b, 2e-6);
}

#[test]
fn coefficients_may_be_fractions_and_k_a_matrix() {
    let text = "model!(mixed);
        species!(a : k = 1, D = 1); species!(b : k = 2, D = 3); species!(c : k = 4, D = 5);
        reaction!(a + b <=> 2 c : 1, name = quick);
        reaction!(2 a + 2 b <=> 4 c : 1, name = twice);
        reaction!(a <=> c : 8, name = first);
        reaction!(b <=> a : 3 * step(z), name = second);
        reaction!(c <=> 0 : 1, name = third);
        reaction!(a <=> 0 : 1, name = unwanted);
        source!(c : exp(-z^2)); source!(a + b - 2 c : exp(-z^2));
        wall!(velocity = 0.1, width = 1);
        sphaleron!(a + c : 1e-3, washout = 1, entropy = 1);";
    let mut point = baryo::parse(text).unwrap().point();
    let reduction = point.fast("quick").unwrap().off("unwanted").unwrap().reduce().unwrap();
    assert!(!reduction.is_diagonal());
    assert_eq!(reduction.k, [[2.0, 1.0], [1.0, 3.0]]);
    assert_eq!(reduction.diffusion_k, [[6.0, 5.0], [5.0, 11.0]]);
    assert_eq!((reduction.reactions[0].symmetric, reduction.reactions[0].broken), (2.0, 5.0));
    insta::assert_snapshot!(reduction);
}

/// The row of P of a species.
fn row(reduction: &Reduction, species: &str) -> Vec<f64> {
    let weight =
        |sum: &[(String, f64)]| sum.iter().find(|leg| leg.0 == species).map_or(0.0, |leg| leg.1);
    reduction.densities.iter().map(|density| weight(&density.sum)).collect()
}

#[test]
fn random_reductions_describe_the_solution_and_project_the_matrix() {
    for seed in 0..40 {
        let network = RandomNetwork::new(seed, 10.0);
        let mut point = network.point();
        point.fast("r1").unwrap();
        if network.reactions.len() > 4 {
            point.fast("r4").unwrap();
        }
        let reduction = point.reduce().unwrap();
        let rows: Vec<_> =
            network.species.iter().map(|species| row(&reduction, &species.0)).collect();
        let place =
            |name: &str| network.species.iter().position(|species| species.0 == name).unwrap();

        let profiles = point.profiles().unwrap();
        let (u, n) = (profiles.potentials(-0.1), profiles.densities(-0.1));
        let free: Vec<_> =
            reduction.densities.iter().map(|density| u[place(&density.name)]).collect();
        let dot = |a: &[f64]| a.iter().zip(&free).map(|(a, b)| a * b).sum::<f64>();
        let noise = 1e-9 * u.iter().map(|u| u.abs()).sum::<f64>();
        assert!(rows.iter().zip(&u).all(|(row, u)| (dot(row) - u).abs() <= noise), "seed {seed}");
        for (density, k) in reduction.densities.iter().zip(&reduction.k) {
            let sum: f64 = density.sum.iter().map(|(name, weight)| weight * n[place(name)]).sum();
            assert!((sum - dot(k)).abs() <= noise, "seed {seed}");
        }

        // uᵀ L u behind the wall, from the whole network and from the merged reactions.
        let full = point.matrix(1e3).unwrap();
        let products = full
            .iter()
            .zip(&u)
            .flat_map(|(row, a)| row.iter().zip(&u).map(move |(l, b)| a * l * b));
        let merged = reduction.reactions.iter().map(|reaction| {
            let legs = reaction.stoichiometry.iter();
            reaction.broken
                * legs.map(|(name, count)| f64::from(*count) * u[place(name)]).sum::<f64>().powi(2)
        });
        let size: f64 = products.clone().map(f64::abs).sum();
        assert!((products.sum::<f64>() - merged.sum::<f64>()).abs() <= 1e-9 * size, "seed {seed}");
    }
}
