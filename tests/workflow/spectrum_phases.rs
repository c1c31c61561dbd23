//! Complex spectra: each phase is read, refused or warned of.

use crate::common::assert_close;
use crate::spectra::{EXAMPLE, MSSM, NMSSM, expect, read};
use baryo::slha::Spectrum;
use nalgebra::Complex;
use std::f64::consts::PI;

const COMPLEX_M1: &str = include_str!("../faults/complex_M1.slha");
const MASS_36: &str = include_str!("../faults/cpv_mass36.slha");
const NO_B_MASS: &str = include_str!("../faults/no_b_mass.slha");
const ONLY_INPUT: &str = include_str!("../faults/phase_only_in_imextpar.slha");
const TINY: &str = include_str!("../faults/tiny_induced_phase.slha");

/// Asserts that a modulus and a phase are read as this number, and gives the warnings.
#[track_caller]
pub fn expect_complex(model: &str, text: &str, names: [&str; 2], (re, im): (f64, f64)) -> String {
    let (mut point, reading) = read(model, text).unwrap();
    let [size, phase] = names.map(|name| point.get(name).unwrap().unwrap());
    let (found, wanted) = (Complex::from_polar(size, phase), Complex::new(re, im));
    assert!((found - wanted).norm() < 1e-6 * wanted.norm(), "{names:?}: {found}, not {wanted}");
    reading.warnings.join("\n")
}

/// The warnings of a model with these rules, or its error.
fn with_rules(base: &str, statements: &str, text: &str) -> Result<String, String> {
    let model = baryo::parse(&format!("model!(own); extends!({base}); {statements}")).unwrap();
    let reading = Spectrum::parse(text).unwrap().apply(&mut model.point(), &[]);
    reading.map(|reading| reading.warnings.join("\n")).map_err(|error| error.to_string())
}

#[test]
fn a_phase_in_m1_alone_makes_baryons() {
    let warnings =
        expect_complex(MSSM, COMPLEX_M1, ["M1", "phi_M1"], (200.0 * (PI / 6.0).cos(), 100.0));
    assert_eq!(warnings, "");
    assert!(read(MSSM, COMPLEX_M1).unwrap().0.solve().unwrap().y_b.abs() > 1e-11);
}

#[test]
fn every_mass_and_a_term_is_complex_in_every_place_and_quadrant() {
    let places = [
        (["M1", "phi_M1"], "MSOFT", "1"),
        (["M2", "phi_M2"], "MSOFT", "2"),
        (["M3", "phi_M3"], "MSOFT", "3"),
        (["A_t", "phi_At"], "AU", "3 3"),
        (["A_b", "phi_Ab"], "ADIN", "3 3"),
        (["A_tau", "phi_Atau"], "AE", "3 3"),
        (["mu", "phi_mu"], "HMIX", "1"),
    ];
    let real = COMPLEX_M1.replace("BLOCK IMEXTPAR", "BLOCK PRIVATE");
    for (names, block, index) in places {
        for (re, im) in [(120.0, 50.0), (-120.0, 50.0), (-120.0, -50.0), (0.0, -50.0)] {
            let text = format!(
                "{real}Block {block} Q= 500\n {index} {re}\nBlock IM{block} 5e2\n {index} {im}"
            );
            let warnings = expect_complex(MSSM, &text, names, (re, im));
            // Only the gluino's phase has no effect.
            assert_eq!(warnings.contains("no source depends on it"), names[0] == "M3");
            assert!(!warnings.contains("leaves out"), "{warnings}");
        }
    }
    let ratio = NO_B_MASS.to_owned() + "Block IMTU\n 3 3 90\nBlock IMYU\n 3 3 -0.3\n";
    expect_complex(MSSM, &ratio, ["A_t", "phi_At"], (240.0, 180.0));
    expect_complex(MSSM, TINY, ["A_tau", "phi_Atau"], (-500.0, -0.4));
}

#[test]
fn a_running_value_without_an_imaginary_part_takes_the_phase_of_its_input() {
    let names = ["M1", "phi_M1"];
    let running = |value| ONLY_INPUT.replace("199.2486", value);
    assert_eq!(expect_complex(NMSSM, ONLY_INPUT, names, (190.0, 60.0)), "");
    assert_eq!(expect_complex(NMSSM, &running("190"), names, (190.0, 60.0)), "");
    let negative = running("-199.2486").replace(" 1 190", " 1 -190");
    expect_complex(NMSSM, &negative, names, (-190.0, 60.0));
    let warnings = expect_complex(NMSSM, &running("209.21103"), names, (199.5, 63.0));
    assert!(warnings.contains("taken as a modulus, with the phase from IMEXTPAR(1)"), "{warnings}");
    let error = read(NMSSM, running("80")).unwrap_err();
    assert!(
        error.contains("`phi_M1`: MSOFT(1) on line") && error.contains("IMEXTPAR(1)"),
        "{error}"
    );

    let a_t =
        ONLY_INPUT.replace(" 1 190\n", " 1 190\n 11 240\n").replace(" 1 60\n", " 1 60\n 11 180\n");
    expect_complex(NMSSM, &a_t, ["A_t", "phi_At"], (240.0, 180.0));
}

#[test]
fn the_phase_of_the_vevs_is_read() {
    for block in ["Block HMIX Q= 500\n 500 0.25", "Block EXTPAR\n 100 0.25 # etaInput"] {
        let text = format!("{EXAMPLE}{block}");
        let values = [("phi_vev", 0.25), ("phi_bino", 0.8f64.asin() + 0.25)];
        assert!(expect(MSSM, &text, &values).warnings.is_empty());
        let warnings = read("mssm_paper", text).unwrap().1.warnings;
        assert!(warnings[0].starts_with("`mssm_paper` leaves out the spectrum's phases in"));
    }
    expect(MSSM, &format!("{EXAMPLE}Block EXTPAR\n 100 0.25 # private"), &[("phi_vev", 0.0)]);
}

#[test]
fn a_model_without_a_phase_refuses_a_large_one_and_warns_of_a_small_one() {
    let error = read("mssm_paper", COMPLEX_M1).unwrap_err();
    assert!(error.contains("`M1`: the model takes it as real, but IMEXTPAR(1) on line 26 is 100"));
    let error = read("mssm_paper", NO_B_MASS.to_owned() + "Block IMTU\n 3 3 90").unwrap_err();
    assert!(error.contains("`A_t`: the model takes it as real, but IMTU(3, 3)"), "{error}");
    let warnings = expect("mssm_paper", TINY, &[("A_tau", -500.0)]).warnings;
    assert_eq!(warnings, ["`mssm_paper` leaves out the spectrum's phases in IMAE(3, 3)"]);
}

#[test]
fn a_user_s_rules_lose_no_phase_silently() {
    let own = |rules: &str, text| {
        with_rules("sm_yukawa", &format!("param!(a = 0, b = 0); slha!({rules});"), text)
    };
    assert!(own("a = MSOFT(1)", ONLY_INPUT).unwrap_err().contains("but IMEXTPAR(1)"));
    assert!(own("a = MOD_EXTPAR(1)", COMPLEX_M1).unwrap().contains("phases in IMEXTPAR(1)"));
    assert!(own("a = EXTPAR(2)", COMPLEX_M1).unwrap().contains("phases in IMEXTPAR(1)"));
    assert_eq!(own("a = EXTPAR(1), b = IMEXTPAR(1)", COMPLEX_M1).unwrap(), "");
    assert_eq!(own("a = MOD_EXTPAR(1), T = 100 + ARG_EXTPAR(1)", COMPLEX_M1).unwrap(), "");

    // The inherited phase must not go with a real part in place of the modulus.
    let real_part = with_rules(MSSM, "replace! { slha!(M1 = EXTPAR(1)); }", COMPLEX_M1);
    assert!(real_part.unwrap_err().contains("takes it as real"));
    let source =
        "replace! { source!(Hino : sin(phi_mu) * v_w * beta_prime * v^2, name = S_Hino); }";
    assert!(with_rules(MSSM, source, COMPLEX_M1).unwrap().contains("`phi_M1`, but no source"));
    let removed = with_rules(MSSM, "remove!(slha phi_mu);", EXAMPLE);
    assert!(removed.unwrap().contains("phases in IMHMIX(1)"));
}

#[test]
fn phases_that_the_model_has_no_place_for_are_listed() {
    let text = format!("{EXAMPLE}Block IMMSQ2\n 2 3 1e4\n 3 3 0\nBlock IMMINPAR\n 2 40\n 4 0.8\n");
    let warning = "`mssm` leaves out the spectrum's phases in IMMINPAR(2), IMMSQ2(2, 3)";
    assert_eq!(expect(MSSM, &text, &[]).warnings, [warning]);
    let angles = format!("{EXAMPLE}Block CMPLX\n 3 0.5\n 4 0\n");
    assert!(expect(MSSM, &angles, &[]).warnings[0].ends_with("phases in CMPLX(3)"));
}

#[test]
fn a_parameter_that_is_set_needs_no_phase_from_a_real_file() {
    let spectrum = Spectrum::parse(NO_B_MASS.replace(" 2 550", " 2 NaN")).unwrap();
    let mut point = baryo::load(MSSM).unwrap().point();
    let reading = spectrum.apply(&mut point, &["M2", "A_b", "phi_M1"]).unwrap();
    assert!(reading.warnings.is_empty(), "{:?}", reading.warnings);
}

#[test]
fn with_cp_violation_m_a_is_from_the_charged_mass() {
    let m_a = |text: &str| {
        let (mut point, reading) = read(MSSM, text).unwrap();
        (point.get("m_A").unwrap().unwrap(), reading.warnings.join("\n"))
    };
    let undeclared = MASS_36.replace(" 5 2\n", "");
    for text in [MASS_36, &MASS_36.replace(" 27 130\n", ""), &undeclared] {
        assert_close(m_a(text).0, 102.2, 5e-4);
    }
    assert_eq!(m_a(&undeclared.replace("IMEXTPAR", "PRIVATE")).0, 126.0);
    let (last_resort, warning) = m_a(&MASS_36.replace(" 27 130\n", "").replace(" 37 130", ""));
    assert!(last_resort == 126.0 && warning.starts_with("`m_A` is from MASS(36)"));
}

#[test]
fn the_a_term_of_a_massless_fermion_is_zero() {
    let without =
        |block: &str| NO_B_MASS.replace(&format!("{block}\n 3 3 0\n"), &format!("{block}\n"));
    for model in [MSSM, "mssm_paper"] {
        for text in [NO_B_MASS, &without("TD"), &without("YD")] {
            let warnings = expect(model, text, &[("A_b", 0.0), ("A_t", 300.0)]).warnings;
            assert!(warnings[0].starts_with("TD(3, 3) and YD(3, 3) are 0"), "{warnings:?}");
        }
    }
    let infinite = NO_B_MASS.replace("TD\n 3 3 0", "TD\n 3 3 5");
    assert!(read(MSSM, infinite).unwrap_err().contains("has no finite value, as TD(3, 3)"));
}
