//! The shipped Lagrangians, against networks that are written out.

use crate::common::random::Random;
use crate::common::{assert_close, baryo, path};
use crate::support::{assert_same, get, point, y_b};
use baryo::Point;
use std::f64::consts::PI;

type Range = (&'static str, f64, f64);

const MSSM: &[Range] = &[
    ("T", 80.0, 130.0),
    ("v_w L_w", 0.03, 0.3),
    ("v_T", 90.0, 170.0),
    ("tan_beta", 2.0, 40.0),
    ("delta_beta c_H12", 0.001, 0.03),
    ("mu M1 M2 M3 A_t A_b A_tau", -700.0, 700.0),
    ("m_A", 150.0, 900.0),
    ("phi_mu phi_M1 phi_M2 phi_M3 phi_At phi_Ab phi_Atau phi_vev", -PI, PI),
    ("m2_sq m2_st_R m2_sb_R m2_sl m2_stau_R m2_sq1 m2_su1 m2_sd2", 1e4, 1e6),
    ("g1 g2 g3", 0.3, 1.3),
    ("gamma_t gamma_b gamma_tau gamma_Hino gamma_bino gamma_wino", 0.3, 30.0),
    ("four_body four_body_minor", 0.0, 3.0),
];
const SINGLET: &[Range] = &[
    ("lambda", 0.05, 0.7),
    ("kappa", -0.5, 0.5),
    ("phi_kappa", -PI, PI),
    ("A_kappa", -300.0, 300.0),
    ("mu_bare", -50.0, 50.0),
];

fn compare(models: [&str; 2], ranges: &[Range]) {
    let [mut derived, mut written] = models.map(|name| baryo::load(name).unwrap().point());
    assert_same(&mut derived, &mut written);
    let mut random = Random(16);
    for _ in 0..25 {
        for &(names, low, high) in ranges {
            for name in names.split(' ') {
                let value = random.uniform(low, high);
                derived.set(name, value).unwrap();
                written.set(name, value).unwrap();
            }
        }
        assert_same(&mut derived, &mut written);
    }
}

#[test]
fn the_mssm_is_the_written_one() {
    compare(["mssm_lagrangian", "mssm"], MSSM);
}

#[test]
fn the_nmssm_is_the_written_one() {
    compare(["nmssm_lagrangian", "nmssm"], &[MSSM, SINGLET].concat());
}

#[test]
fn the_standard_model_is_the_written_one() {
    let ranges = [
        ("c_re_t c_re_b c_re_tau c_im_t c_im_b c_im_tau", -0.3, 0.3),
        ("T m_H", 60.0, 130.0),
        ("v_w L_w four_body_tau c_H", 0.02, 0.3),
        ("g1 g2 g3", 0.3, 1.3),
    ];
    compare(["sm_lagrangian", "sm_yukawa"], &ranges);
}

#[test]
fn two_doublets_are_the_written_ones_in_both_formalisms() {
    let ranges = [
        ("tan_beta", 1.0, 8.0),
        ("delta_theta", -1.0, 1.0),
        // Elsewhere the symmetric phase is unstable at this temperature.
        ("m_H", 150.0, 220.0),
        ("m_A m_charged", 420.0, 500.0),
        ("v_w L_w", 0.05, 0.3),
    ];
    for model in ["two_higgs", "two_higgs_moments"] {
        let file = path(&format!("tests/lagrangian/written/{model}.net"));
        compare([model, file.to_str().unwrap()], &ranges);
    }
}

#[test]
fn spectrum_files_and_uncertainties_are_those_of_the_written_models() {
    let spectrum = ["--slha", "examples/spectrum.slha", "--json"];
    let [derived, written] = ["mssm_lagrangian", "mssm"]
        .map(|model| baryo(&[&["solve", model], &spectrum[..]].concat()).json()["Y_B"].as_f64());
    assert_close(derived.unwrap(), written.unwrap(), 2e-6);
    assert!((written.unwrap() / y_b("model!(m); extends!(mssm);") - 1.0).abs() > 0.01);

    let declared = |model: &str| {
        let text = baryo::load(model).unwrap().export(baryo::Format::Net).unwrap();
        let lines = text.lines().filter(|x| x.starts_with("uncertain!") && !x.contains("(scale("));
        Vec::from_iter(lines.map(String::from))
    };
    assert!(declared("nmssm").len() > 10);
    assert_eq!(declared("nmssm_lagrangian"), declared("nmssm"));
}

fn neutrino() -> Point {
    baryo::load(path("examples/neutrino_lagrangian.net")).unwrap().point()
}

#[test]
fn the_neutrino_changes_the_thermal_masses_of_what_it_couples_to() {
    let (mut with, mut without) = (neutrino(), baryo::models::mssm_lagrangian::model().point());
    // In units of y² T², with the left-handed slepton heavy. A singlet's loops count both members of a doublet.
    for (field, expected) in
        [("l", 1.0 / 8.0), ("Hu", 1.0 / 6.0), ("Hino", 1.0 / 16.0), ("Hd", 0.0)]
    {
        let name = format!("delta_{field}");
        let change = (get(&mut with, &name) - get(&mut without, &name)) / 900.0;
        assert!((change - expected).abs() < 1e-12, "{field}: {change}");
    }
    assert_close(get(&mut with, "delta_nu_R"), 900.0 / 8.0, 1e-12);
    assert_close(get(&mut with, "delta_snu_R"), 900.0 / 3.0, 1e-12);

    let mssm = without.solve().unwrap().y_b;
    assert!(with.solve().unwrap().y_b / mssm > 2.0);
    assert_close(with.set("y_nu", 1e-6).unwrap().solve().unwrap().y_b, mssm, 1e-5);
}

#[test]
fn the_neutrino_has_the_four_rates_that_were_typed() {
    let mut derived = neutrino();
    let mut typed = baryo::load(path("examples/neutrino.net")).unwrap().point();
    // The typed model leaves these as they were.
    let mut before = baryo::models::mssm_lagrangian::model().point();
    for name in ["delta_l", "delta_sl", "delta_Hu", "delta_Hino"] {
        derived.set(name, get(&mut before, name)).unwrap();
    }
    let rates = |point: &mut Point, group: &str| {
        let all = point.rates().unwrap().reactions.into_iter();
        let own = all.filter(|x| x.groups.iter().any(|own| own == group) && x.symmetric > 1e-7);
        let mut rates: Vec<_> = own.map(|reaction| reaction.symmetric).collect();
        rates.sort_by(f64::total_cmp);
        rates
    };
    let (found, expected) = (rates(&mut derived, "y_nu"), rates(&mut typed, "yukawa_nu"));
    assert_eq!((found.len(), expected.len()), (4, 4));
    found.iter().zip(expected).for_each(|(a, b)| assert_close(*a, b, 1e-10));
}

#[test]
fn the_mssm_stands_for_moment_equations_too() {
    let mut moments = point("model!(m); extends!(mssm_lagrangian); transport!(moments = 2);");
    assert!(moments.model().species().any(|name| name == "q_up"));
    assert!(moments.solve().unwrap().y_b < 0.0);
}
