//! Backgrounds that change after the network has been derived.

use crate::common::assert_close;
use crate::common::folder::Folder;
use crate::support::{get, point, y_b};

/// The operator of `singlet_top`, with a singlet whose vev vanishes behind the wall.
const SINGLET: &str = "model!(singlet); extends!(sm_lagrangian); transport!(moments = 2);
    remove!(yukawa dimension_six);
    param!(Lambda = 1000, s = T * (1 - tanh(3 * z / L_w)));
    scalar!(S : real); vev!(S = s);
    yukawa!(complex(0, -1) * y_t / Lambda * S * (U Q H));
    potential!(S^2 * (H* H) / 4 + S^4 / 4);";

#[test]
fn a_singlet_gives_the_top_the_mass_and_phase_of_the_written_model() {
    let written = "replace! {
        param!(mass2_t_R = (y_t * v)^2 * (1 + (s / Lambda)^2));
        param!(m2_dtheta_t_R = mass2_t_R * dz(atan(s / Lambda)));
    }";
    let mut derived = point(SINGLET);
    assert_close(derived.solve().unwrap().y_b, y_b(&format!("{SINGLET}{written}")), 1e-9);
    // V″ = 2 λ s² at the minimum of λ S⁴/4 − μ² S²/2.
    assert_close(get(&mut derived, "mass_S"), 200.0 * 2.0_f64.sqrt(), 1e-12);
}

#[test]
fn the_phase_ahead_of_the_wall_follows_a_new_profile() {
    let profile = "150 * (1 - tanh(3 * z / L_w))";
    let expected = y_b(&SINGLET.replace("T * (1 - tanh(3 * z / L_w))", profile));
    let mut defined = point(SINGLET);
    defined.define([("s", profile)]).unwrap();
    assert_eq!(get(&mut defined, "s_ahead"), 300.0);
    assert_close(defined.solve().unwrap().y_b, expected, 1e-9);

    let flat = defined.model().export(baryo::Format::Net).unwrap();
    assert_eq!(get(point(&flat).define([("s", "7 + 0 * z")]).unwrap(), "s_ahead"), 7.0);
    defined.define([("s_ahead", "2 * T")]).unwrap().define([("s", "7 + 0 * z")]).unwrap();
    assert_eq!(get(&mut defined, "s_ahead"), 200.0);

    let folder = Folder::new();
    let rows = (-300..=300).map(|i| f64::from(i) * 0.005).map(|z| {
        let tanh = (12.0 * z).tanh();
        format!("{z} {} {}\n", 62.5 * (1.0 + tanh), 150.0 * (1.0 - tanh))
    });
    folder.write("wall.txt", format!("z v s\n{}", rows.collect::<String>()));
    folder.write("singlet.net", SINGLET);
    folder.write("tabulated.net", format!("{SINGLET} profiles!(\"wall.txt\");"));
    for command in ["solve singlet.net --wall wall.txt --json", "solve tabulated.net --json"] {
        assert_close(folder.run(command).json()["Y_B"].as_f64().unwrap(), expected, 1e-4);
    }
}

#[test]
fn a_complex_profile_is_followed_too() {
    let mut point = point(
        "model!(m); extends!(sm_yukawa);
        param!(S = 3 * cis(tanh(z)), S_far = ahead(S));",
    );
    assert_close(get(&mut point, "im(S_far)"), -3.0 * 1.0_f64.sin(), 1e-12);
    point.define([("S", "complex(2, 5 * tanh(z))")]).unwrap();
    assert_eq!((get(&mut point, "re(S_far)"), get(&mut point, "im(S_far)")), (2.0, -5.0));
    let flat = point.model().export(baryo::Format::Net).unwrap();
    assert!(flat.contains("param!(S_far = ahead(S));"));
}

#[test]
fn a_constant_becomes_a_profile_only_where_the_sources_can_follow() {
    let (name, profile) = ("c_im_tau", "0.05 * tanh(z)");
    let base = "model!(m); extends!(sm_lagrangian); replace! { param!(y_tau = 0.01); }";
    let error = point(base).define([(name, profile)]).unwrap_err().to_string();
    assert!(error.contains("`c_im_tau` must not depend on z"), "{error}");

    // m = y v (1 + i c v²/174²), and the source goes as Im(m* m′).
    let mut derived = point(&format!("{base} replace! {{ param!({name} = {profile}); }}"));
    let mut written = point(&format!(
        "model!(m); extends!(sm_yukawa);
        replace! {{
            param!(y_tau = 0.01);
            source!(l - tau_R : c_S_tau * y_tau^2 * v_w * v^2 * dz({profile} * (v / 174)^2), name = S_tau);
        }}"
    ));
    let [found, expected] = [&mut derived, &mut written].map(|point| {
        let index = point.model().species_index("l").unwrap();
        point.source(0.07).unwrap()[index]
    });
    assert_close(found, expected, 1e-12);
}
