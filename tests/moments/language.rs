//! `transport!` and its options: in the macro, in files, in the flat form, and beside older names.

use crate::common::assert_close;
use crate::{top, top_text, y_b};
use baryo::{Format, Model};

baryo::network! {
    model!(compiled);
    transport!(moments = 6, basis = helicity, collisions = published, closure = v_w / 2);
    param!(T = 100, v_w = 0.3, f = (1 + tanh(20 * z)) / 2, m = 10 + 70 * f);
    species!(a : fermions = 3, D = 0.06, mass = m, phase = 0.2 * f, helicity = left, kappa = 0.9);
    species!(b : fermions = 3, total_rate = 5 + f, mass = m, phase = 0.2 * f, helicity = right);
    species!(c : scalars = 2, fermions = 1, D = 0.2, mass2 = 900 * f);
    reaction!(a <=> b : mass(a)^2 / (60 * T));
    reaction!(a + c <=> b : 1 / D(b), driven_by = k(a) / 3 * a - b + 2 c, moments = 2);
    source!(c : dz(f));
    wall!(velocity = v_w, width = 0.05);
    sphaleron!(a + f * c : 3e-4 * (1 - f)^8, washout = 15/4, entropy = 4.7e7);
}

#[track_caller]
fn assert_reads_back(model: &Model) {
    let flat = baryo::parse(&model.export(Format::Net).unwrap()).unwrap();
    assert_eq!(flat.network(), model.network());
    assert_eq!(flat.point().solve().unwrap(), model.point().solve().unwrap());
}

#[test]
fn the_flat_form_reads_back_and_solves_to_the_same_bits() {
    assert_reads_back(&compiled::model());
    for name in ["singlet_top", "singlet_top_bsmpt"] {
        let file = baryo::load(crate::common::path(&format!("models/{name}.net"))).unwrap();
        assert!(file.warnings().is_empty(), "{:?}", file.warnings());
        assert_eq!(file.network(), baryo::load(name).unwrap().network());
        assert_reads_back(&file);
    }
}

#[test]
fn every_export_has_all_of_the_model() {
    insta::assert_snapshot!("equations", compiled::model().equations());
    for &format in Format::ALL {
        let text = compiled::model().export(format).unwrap();
        assert!(!text.contains("D k u''") && !text.contains('«'), "{format:?}");
    }
}

#[test]
fn each_option_changes_the_fingerprint_and_shows_in_a_diff() {
    let base = compiled::model();
    let flat = base.export(Format::Net).unwrap();
    for (from, to) in [
        ("moments = 6", "moments = 10"),
        ("basis = helicity", "basis = spin"),
        ("closure = v_w / 2", "closure = 0"),
        ("phase = 0.2 * f, helicity = left", "phase = 0.3 * f, helicity = left"),
        ("helicity = left", "helicity = right"),
        ("kappa = 0.9", "kappa = 0.8"),
        ("total_rate = 5", "total_rate = 6"),
        ("+ 2 c", "+ 3 c"),
        (", moments = 2", ""),
    ] {
        assert!(flat.contains(from), "{from} in {flat}");
        let other = baryo::parse(&flat.replace(from, to)).unwrap();
        assert_ne!(other.fingerprint(), base.fingerprint(), "{from}");
        assert!(!base.diff(&other).changes.is_empty(), "{from}");
    }
    let published = top(&[("basis = spin", "collisions = published")]);
    assert_ne!(published.model().fingerprint(), top(&[]).model().fingerprint());
}

#[test]
fn a_new_definition_of_a_profile_changes_the_force() {
    let (from, to) = ("T/2*(1 + tanh(z/L_w))", "T/2*(1 + tanh(2*z/L_w))");
    let defined = y_b(top(&[]).define([("h", to)]).unwrap());
    assert_eq!(defined, y_b(&mut top(&[(from, to)])));

    // A constant mass becomes a profile, and so does what uses it.
    let frame = [
        (
            "b_L : fermions = 3, D = 6/T, mass2 = 0);",
            "b_L : fermions = 3, D = 6/T, mass = m_b); param!(m_b = 5, x = k(b_L));",
        ),
        ("3*Gamma_W)", "x*Gamma_W)"),
    ];
    let defined = y_b(top(&frame).define([("m_b", "h")]).unwrap());
    assert_eq!(defined, y_b(&mut top(&[frame[0], frame[1], ("m_b = 5", "m_b = h")])));
}

#[test]
fn a_charge_keeps_the_name_of_a_newer_option() {
    let model = baryo::parse(
        "model!(mine); extends!(singlet_top); charges!(phase, helicity);
         species!(x : fermions = 1, mass = 0, D = 1, phase = 2, helicity = 1/2);
         species!(y : fermions = 1, mass = 0, D = 1, phase = 2, helicity = 1/2);
         reaction!(x, y : 1);",
    )
    .unwrap();
    assert_eq!(model.reactions().last(), Some("x <=> y"));
    assert_close(
        y_b(&mut model.point()),
        y_b(&mut baryo::load("singlet_top").unwrap().point()),
        1e-9,
    );
    assert!(model.export(Format::Net).unwrap().contains("phase_ = theta_t, helicity_ = left"));
    assert_reads_back(&model);
}

#[test]
fn each_mistake_is_named() {
    let mistakes = [
        ("moments = 2", "moments = 4"),
        ("moments = 2", "moments = 3"),
        ("moments = 2", "moments = 34"),
        ("moments = 2", "moments = T"),
        ("moments = 2, ", ""),
        ("basis = spin", "basis = spn"),
        ("basis = spin", "closure = variance"),
        ("fermions = 12, D = 6/T, mass2 = 0", "k = 12, D = 6/T"),
        ("scalars = 2,", "scalars = 2, helicity = left,"),
        ("scalars = 2,", "scalars = 2, total_rate = 1,"),
        ("scalars = 2,", "scalars = 2, kappa = 1,"),
        ("helicity = left", "helicity = -1"),
        ("3*Gamma_ss)", "3*Gamma_ss, driven_by = t_L)"),
        ("atan(s/Lambda)", "abs(s/Lambda)"),
        ("y_t^2*h^2*", "y_t^2*step(z)*"),
        ("Gamma_y = 4.2e-3*T", "Gamma_y = dz(mass(t_L))"),
        ("D = 20/T", "D = 20/T*k(t_L)"),
        ("transport!(moments = 2, basis = spin);", ""),
        ("helicity = right", "helicity = right, latex = \"t\"); transport!(moments = 2"),
        ("phase = theta_t, helicity = right", "phase = -theta_t, helicity = right"),
        (
            "mass2 = m2_t, phase = theta_t, helicity = right",
            "mass2 = 0, phase = theta_t, helicity = right",
        ),
        (", helicity = left", ""),
    ];
    let messages = mistakes.map(|change| {
        let diagnostics = match baryo::parse(&top_text(&[change])) {
            Ok(model) => model.warnings().to_vec(),
            Err(error) => error.diagnostics().to_vec(),
        };
        let lines = diagnostics
            .iter()
            .flat_map(|each| each.to_string().lines().map(String::from).collect::<Vec<_>>());
        let told = lines.filter(|line| {
            ["error", "warning", "help", "-->"].iter().any(|word| line.contains(word))
        });
        told.map(|line| line.trim().to_owned() + "\n").collect::<String>()
    });
    insta::assert_snapshot!(messages.join("\n"));
}
