//! The NMSSM's Higgs sector, as each generator writes it.

use crate::common::assert_close;
use crate::spectra::{NMSSM, expect, read};
use crate::spectrum_phases::expect_complex;
use baryo::slha::Spectrum;
use nalgebra::Complex;
use std::f64::consts::SQRT_2;

const BARE_MU: &str = include_str!("../faults/mu_plus_lambda_s.slha");
const KAPPA_ZERO: &str = include_str!("../faults/kappa_zero.slha");
const SARAH: &str = include_str!("../faults/sarah_no_comments.slha");
const SARAH_COMMENTED: &str = include_str!("../faults/sarah_with_comments.slha");
const SMALL_KAPPA: &str = include_str!("../faults/small_kappa.slha");

/// A spectrum with tan β = 3 and this Higgs sector.
fn with_higgs(generator: &str, blocks: &str) -> String {
    let rest = SMALL_KAPPA.replace("BLOCK NMSSMRUN", "BLOCK PRIVATE");
    format!("Block SPINFO\n 1 {generator}\n{rest}{blocks}")
}

/// The real and imaginary parts of entries, as two blocks.
fn complex_blocks(name: &str, entries: &[(i64, Complex<f64>)]) -> String {
    let lines = |part: fn(&Complex<f64>) -> f64| {
        entries
            .iter()
            .map(|(index, value)| format!(" {index} {:e}\n", part(value)))
            .collect::<String>()
    };
    format!("Block {name}\n{}Block IM{name}\n{}", lines(|x| x.re), lines(|x| x.im))
}

#[test]
fn sarah_s_entries_are_known_by_its_name_or_their_comments() {
    let mu = 300.0 / SQRT_2;
    let m_a = (mu * (100.0 + mu / 2.0) * 10.1).sqrt();
    assert_close(m_a, 664.5, 1e-4);
    let values = [("mu", mu), ("A_lambda", 100.0), ("A_kappa", -100.0), ("m_A", m_a)];
    for text in [SARAH, SARAH_COMMENTED, &SARAH_COMMENTED.replace("SPhenoSARAH", "FlexibleSUSY")] {
        expect(NMSSM, text, &values);
    }
    let version = SARAH.replace("SARAH\n", "SARAH\n 4 4.0 # version number of SARAH\n");
    assert!(!expect(NMSSM, &version, &values).warnings.concat().contains("SPINFO"));

    // A rule that names the entry gets it as it stands, but not without a word.
    let model = baryo::parse("model!(own); extends!(sm_yukawa); slha!(T = NMSSMRUN(5));").unwrap();
    let apply = |text| Spectrum::parse(text).unwrap().apply(&mut model.point(), &[]);
    let reading = apply(SARAH).unwrap();
    assert!(reading.values[0].value == 3000.0 && reading.warnings[0].contains("singlet's vev"));
    assert!(apply(SARAH_COMMENTED).unwrap_err().to_string().contains("singlet's vev"));
}

#[test]
fn a_bare_mu_adds_to_the_higgsino_s_mass_and_not_to_the_singlino_s() {
    let values = [("mu", 500.0), ("kappa_S", 100.0), ("A_lambda", 100.0)];
    let (unnamed, no_input) = (BARE_MU.replace("SOFTSUSY", "mine"), BARE_MU.replace(" 23 300", ""));
    for text in [BARE_MU, &unnamed, &no_input] {
        assert!(expect(NMSSM, text, &values).warnings[0].contains("bare μ, which breaks Z3"));
    }
    // SOFTSUSY's HMIX(4) is only what m₃² adds.
    let m2_a = (200.0 * (100.0 + 100.0 + 30.0) + 0.1 * 5e3) * 10.1 + 9e4;
    let terms = BARE_MU
        .replace(" 2 10\n", " 2 10\n 4 9e4\n")
        .replace(" 5 200\n", " 5 200\n 6 5e3\n 8 30\n");
    expect(NMSSM, &terms, &[("m_A", f64::sqrt(m2_a)), ("A_lambda", 100.0)]);

    // Others repeat λ⟨S⟩ in HMIX(1).
    let unclear = no_input.replace("SOFTSUSY", "mine");
    assert!(expect(NMSSM, &unclear, &[("mu", 200.0)]).warnings[0].contains("is not λ⟨S⟩"));
    let repeated = unclear.replace(" 1 300\n", " 1 199\n");
    assert!(!expect(NMSSM, &repeated, &[("mu", 200.0)]).warnings.concat().contains("Z3"));
}

#[test]
fn a_kappa_that_is_left_out_is_zero_unless_the_file_shows_otherwise() {
    let values = [("kappa", 0.0), ("A_kappa", 0.0), ("m_A", 2000.0), ("A_lambda", 2000.0)];
    let warnings = expect(NMSSM, KAPPA_ZERO, &values).warnings.concat();
    assert!(warnings.contains("not give κ, so it is 0") && warnings.contains("not give A_κ"));
    for (with, lacks) in [(" 64 -100\n", "`kappa`: missing"), (" 62 0.1\n", "`A_kappa`: missing")] {
        let error = read(NMSSM, KAPPA_ZERO.replace(" 65 ", &format!("{with} 65 "))).unwrap_err();
        assert!(error.contains(lacks), "{error}");
    }
}

#[test]
fn a_light_or_unstable_singlet_has_a_result() {
    for (text, is_unstable) in [(SMALL_KAPPA, true), (KAPPA_ZERO, false)] {
        let (mut point, _) = read(NMSSM, text).unwrap();
        let y_b = point.set("phi_mu", 0.5).unwrap().solve().unwrap().y_b;
        assert_eq!(point.warnings().concat().contains("scalar is unstable"), is_unstable);
        assert!(y_b != 0.0);
        assert_close(point.off("singlet").unwrap().solve().unwrap().y_b, y_b, 0.05);
        // A real file leaves the singlino's mass real, as the model does by itself.
        assert_eq!(point.get("phi_kappa").unwrap(), Some(-0.5));
    }
}

#[test]
fn without_a_lambda_the_pseudoscalar_s_mass_is_from_another_entry() {
    let inputs = "Block EXTPAR\n 61 0.5\n 62 0.2\n 64 -50\n 65 200\n";
    let charged = f64::sqrt(400.0 * 400.0 - 80.38 * 80.38 + 87.0 * 87.0);
    for (entry, m_a) in
        [(" 124 700\n", 700.0), ("Block HMIX\n 4 36e4\n", 600.0), (" 27 400\n", charged)]
    {
        expect(NMSSM, &with_higgs("NMSSMTools", &format!("{inputs}{entry}")), &[("m_A", m_a)]);
    }
    assert!(read(NMSSM, with_higgs("NMSSMTools", inputs)).unwrap_err().contains("`m_A`: missing"));
}

/// The same Lagrangian, as four programs write it and with the singlet turned by any angle.
#[test]
fn complex_lambda_and_kappa_give_the_same_physics_in_every_convention() {
    let polar = Complex::<f64>::from_polar;
    let (lambda, kappa, s) = (polar(0.4, 0.3), polar(0.2, -0.5), 500.0);
    // The coefficients of H_u·H_d and of the singlet's cube, which the vacuum conditions make real.
    let f_term = lambda * kappa.conj() * s * s;
    let (t_lambda, t_kappa) = ((9e4 - f_term) / s, Complex::new(-20.0, 0.0));
    let (a_lambda, a_kappa) = (t_lambda.re / 0.4, t_kappa.re / 0.2);

    let inputs = format!(
        "Block EXTPAR\n 61 {}\n 62 {}\n 63 {a_lambda}\n 64 {a_kappa}\n 65 {}\nBlock IMEXTPAR\n 61 {}\n 62 {}\n",
        lambda.re,
        kappa.re,
        lambda.re * s,
        lambda.im,
        kappa.im
    );
    let mut texts = vec![with_higgs("NMSSMTools", &inputs)];
    for angle in [0.0, 0.9, -2.5] {
        let (once, thrice) = (Complex::cis(-angle), Complex::cis(-3.0 * angle));
        let (l, k, t_l, t_k) = (lambda * once, kappa * thrice, t_lambda * once, t_kappa * thrice);
        let accord = [(1, l), (2, k), (3, t_l / l), (4, t_k / k), (5, lambda * s)];
        texts.push(with_higgs("mine", &complex_blocks("NMSSMRUN", &accord)));
        let phase = format!("Block HMIX\n 501 {angle}\n");
        let sarah = [(1, l), (2, k), (3, t_l), (4, t_k), (5, (SQRT_2 * s).into())];
        texts.push(with_higgs("SPhenoSARAH", &(complex_blocks("NMSSMRUN", &sarah) + &phase)));
        let lines =
            accord[..4].iter().map(|(i, x)| format!(" {i} {}\n {} {}\n", x.re, i + 10, x.im));
        let lines =
            format!("Block NMSSMRUN\n 5 {}\n{}{phase}", l.re * s, lines.collect::<String>());
        texts.push(with_higgs("FlexibleSUSY", &lines));
    }
    let mut y_b = None;
    for text in &texts {
        let mu = lambda * s;
        assert_eq!(expect_complex(NMSSM, text, ["mu", "phi_mu"], (mu.re, mu.im)), "");
        let (mut point, _) = read(NMSSM, text).unwrap();
        let mut get = |name| point.get(name).unwrap().unwrap();
        assert_close(get("m_A").powi(2) * 0.3, 9e4, 1e-12);
        // μ times the singlino's mass, over the square of its coupling's phase.
        let product = polar(get("mu_M_singlino"), get("phi_singlino"));
        assert!((product - mu * 2.0 * kappa * s * lambda.conj() / lambda).norm() < 1e-6);
        assert_close(get("m_singlet_pseudoscalar").powi(2), -3.0 * t_kappa.re * s, 1e-12);
        let found = point.solve().unwrap().y_b;
        assert_close(found, *y_b.get_or_insert(found), 1e-6);
    }
    let error = read(NMSSM, with_higgs("mine", &inputs)).unwrap_err();
    assert!(error.contains("λ is complex by IMEXTPAR(61)"), "{error}");
}
