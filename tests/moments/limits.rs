//! Limits in which the moment equations become something simpler.

use crate::common::assert_close;
use crate::{top, top_text, y_b};
use baryo::{Method, Point, Reason};

const MASSLESS: [(&str, &str); 3] = [
    ("y_t = 0.7", "y_t = 7e-11"),
    ("Gamma_m = m2_t/", "Gamma_m = 1e20*m2_t/"),
    ("Gamma_ws = 3*min(Gamma_sph, 2.4*T*exp(-40*h/T))", "Gamma_ws = 3*Gamma_sph"),
];

/// The diffusion network that two moments of massless species are, with the averages in closed form.
fn mapped_to_diffusion() -> Point {
    let map = "
        param!(gamma = 1/sqrt(1 - v_w^2), a = ln((1 + v_w)/(1 - v_w))/2);
        param!(D_2 = (2*v_w^3 - v_w + a/gamma^4)/v_w^3, Q8_2 = 3*a/(2*pi^2*gamma^2*v_w*T^2));
        param!(sigma_2 = v_w*gamma*Q8_2*dz(m2_t*dz(theta_t)), sigma_1 = v_w*sigma_2);
        source!(t_L - t_R : 3*T^2/6*(sigma_1 - dz(sigma_2 - v_w*sigma_1)*(6/T)/D_2));";
    let changes = [
        ("transport!(moments = 2, basis = spin);", map),
        ("mass2 = m2_t, phase = theta_t, helicity = left", "mass = 0"),
        ("mass2 = m2_t, phase = theta_t, helicity = right", "mass = 0"),
        (", D = ", ", D = (1 - v_w^2/D_2)*"),
        (": Gamma_ws,", ": Gamma_ws/gamma,"),
    ];
    top(&[&MASSLESS[..], &changes].concat())
}

#[test]
fn massless_species_obey_the_diffusion_equations_of_the_exact_map() {
    let mut points = [top(&MASSLESS), mapped_to_diffusion()];
    assert_eq!(points.each_ref().map(|point| point.model().moments()), [Some(2), None]);
    for v_w in [0.01, 0.1, 0.5, 0.95, 0.99] {
        points
            .iter_mut()
            .for_each(|point| _ = point.set("v_w", v_w).unwrap().tolerance(1e-8).unwrap());
        let [moments, diffusion] = points.each_mut().map(|point| point.profiles().unwrap());
        assert_close(moments.solution().y_b, diffusion.solution().y_b, 2e-8);

        let grid = diffusion.grid(61);
        let largest = grid
            .iter()
            .flat_map(|&z| diffusion.densities(z))
            .fold(0.0, |most: f64, n| most.max(n.abs()));
        for z in grid {
            let [own, other] = [&moments, &diffusion]
                .map(|each| [each.densities(z), vec![each.n_left(z)]].concat());
            assert!(
                own.iter().zip(other).all(|(a, b)| (a - b).abs() < 1e-5 * largest),
                "v_w = {v_w}, z = {z}"
            );
        }
        let [own, other] = points.each_mut().map(|point| point.sensitivities().unwrap());
        assert!(
            own.iter().zip(&other).all(|(a, b)| (a - b).abs() < 1e-6),
            "{own:?} against {other:?}"
        );
    }
}

#[test]
fn a_stated_source_acts_as_in_the_diffusion_equations() {
    let changes =
        [("theta_t = atan(s/Lambda)", "theta_t = 0"), ("wall!(", "source!(H : dz(h)); wall!(")];
    let mut moments = top(&[&MASSLESS[..], &changes].concat());
    let text =
        mapped_to_diffusion().model().export(baryo::Format::Net).unwrap() + "source!(H : dz(h));";
    let mut diffusion = baryo::parse(&text).unwrap().point();
    diffusion.set("theta_t", 0.0).unwrap();
    let [own, other] =
        [&mut moments, &mut diffusion].map(|point| y_b(point.set("v_w", 0.6).unwrap()));
    assert_close(own, other, 2e-6);
}

#[test]
fn a_fast_reaction_is_the_limit_of_a_stiff_one() {
    for moments in ["moments = 2", "moments = 6"] {
        let start = top(&[("moments = 2", moments), ("3*Gamma_y)", "3*Gamma_y, group = yukawa)")]);
        let fast = y_b(start.clone().fast("yukawa").unwrap());
        for factor in [1e9, 1e14, 1e25] {
            assert_close(y_b(start.clone().scale("yukawa", factor).unwrap()), fast, 2e-6);
        }
        assert!((y_b(&mut start.clone()) / fast - 1.0).abs() > 0.01);
    }
}

/// A species that the plasma does not hold passes on all that it gets, like two resistors in a row.
#[test]
fn a_decoupled_species_only_passes_charge_on() {
    for moments in ["moments = 2", "moments = 6"] {
        let direct = y_b(&mut top(&[("moments = 2", moments)]));
        for mass in [30, 100, 1000] {
            let through = format!(
                "species!(X : fermions = 1, D = 1, mass = {mass}*T);
                 reaction!(t_L <=> X : 6*Gamma_W); reaction!(X <=> b_L : 6*Gamma_W);"
            );
            let changes =
                [("moments = 2", moments), ("reaction!(t_L <=> b_L : 3*Gamma_W);", &*through)];
            assert_close(y_b(&mut top(&changes)), direct, 2e-6);
        }
    }
}

#[test]
fn a_total_rate_may_stand_for_d() {
    let stated = [("scalars = 2, D = 20/T", "scalars = 2, total_rate = Gamma_W")];
    let mut point = top(&stated);
    assert_close(y_b(&mut point), y_b(&mut top(&[])), 1e-9);
    assert_close(point.rates().unwrap().species[3].diffusion, 0.2, 1e-9);
}

#[test]
fn the_source_is_odd_in_the_phase_and_in_the_helicity() {
    let usual = y_b(&mut top(&[]));
    assert_close(y_b(top(&[]).set("Lambda", -1000.0).unwrap()), -usual, 1e-12);
    let swapped = [("= left", "= other"), ("= right", "= left"), ("= other", "= right")];
    assert_close(y_b(&mut top(&swapped)), -usual, 1e-12);
    let none = top(&[]).set("theta_t", 0.3).unwrap().solve().unwrap();
    assert_eq!((none.y_b, none.error), (0.0, 0.0));
    assert_eq!(y_b(top(&[]).remove_sources()), 0.0);
}

#[test]
fn the_adjoint_gives_the_derivatives_by_the_rates() {
    let six = baryo::parse(&top_text(&[("moments = 2", "moments = 6")])).unwrap();
    for model in [baryo::models::singlet_top_bsmpt::model(), six] {
        let mut point = model.point();
        let sensitivities = point.tolerance(1e-9).unwrap().sensitivities().unwrap();
        for (name, sensitivity) in model.reactions().zip(sensitivities) {
            let [up, down] =
                [1e-3_f64, -1e-3].map(|step| y_b(point.clone().scale(name, step.exp()).unwrap()));
            let slope = (up / down).ln() / 2e-3;
            assert!((slope - sensitivity).abs() < 2e-6, "{name}: {sensitivity} against {slope}");
        }
    }
}

#[test]
fn no_result_depends_on_earlier_points() {
    let (mut point, fresh) = (top(&[]), top(&[]).solve().unwrap());
    point.set("v_w", 0.9).unwrap().set("y_t", 9.0).unwrap().profiles().unwrap();
    assert_eq!(point.unset("v_w").unwrap().unset("y_t").unwrap().solve().unwrap(), fresh);
}

#[test]
fn points_without_a_solution_say_why() {
    let refusal = |point: &mut Point| point.solve().unwrap_err();
    let tachyon = refusal(top(&[]).define([("m2_t", "h^2 - 100")]).unwrap());
    assert_eq!(tachyon.reason(), &Reason::Tachyon("t_L".into()));
    let singular = refusal(top(&[("basis = spin", "closure = 0.99")]).set("v_w", 0.9).unwrap());
    assert_eq!(singular.reason(), &Reason::IllPosed);
    let relaxation = refusal(top(&[]).method(Method::Relaxation));
    assert_eq!(relaxation.reason(), &Reason::NotApplicable);
    let too_tight = refusal(top(&[]).tolerance(1e-15).unwrap());
    assert_eq!(too_tight.kind(), baryo::ErrorKind::NotConverged);
    let others = [
        refusal(top(&[]).define([("m2_t", "z^2")]).unwrap()),
        refusal(top(&[]).set("T", -1.0).unwrap()),
        refusal(&mut top(&[("fermions = 12", "fermions = 0")])),
        refusal(&mut top(&[("D = 20/T", "total_rate = h")])),
        refusal(top(&[]).define([("Gamma_ws", "h - 1")]).unwrap()),
        refusal(
            baryo::models::singlet_top_bsmpt::model().point().fast("strong_sphaleron").unwrap(),
        ),
        top(&[]).analytic().unwrap_err(),
        top(&[]).reduce().unwrap_err(),
    ];
    let texts: Vec<_> =
        [tachyon, singular, relaxation].iter().chain(&others).map(ToString::to_string).collect();
    insta::assert_snapshot!(texts.join("\n"));
}

#[test]
fn a_complex_mass_and_a_table_give_the_same_force_as_formulas() {
    let usual = y_b(&mut top(&[]));
    let complex = [
        ("m2_t = y_t^2*h^2*(1 + s^2/Lambda^2)", "m = y_t*h*complex(1, s/Lambda), m2_t = abs(m)^2"),
        ("theta_t = atan(s/Lambda)", "theta_t = arg(m)"),
    ];
    assert_close(y_b(&mut top(&complex)), usual, 2e-6);

    let z: Vec<f64> = (-300..=300).map(|i| 0.002 * f64::from(i)).collect();
    let column = |f: fn(f64) -> f64| z.iter().map(|z| f((z / 0.05).tanh())).collect::<Vec<_>>();
    let columns = [
        ("h", column(|t| 50.0 * (1.0 + t))),
        ("s", column(|t| 100.0 * (1.0 - t))),
        ("z", z.clone()),
    ];
    assert_close(y_b(top(&[]).set_wall(&baryo::Wall::from_columns(columns)).unwrap()), usual, 1e-5);
}

/// Without washout, the two differ only by the diffusion of what a slow sphaleron makes.
#[test]
fn a_slow_sphaleron_gives_the_same_as_a_reaction() {
    let stated = "t_L + b_L + q : Gamma_ws, of = potentials, prefactor = 3/2, washout = 15/4,";
    let charge = ("wall!(", "charges!(B = (t_L + t_R + b_L + q + r) / 3); wall!(");
    let [mut outside, mut inside] = [
        "t_L + b_L + q : 1e-8, of = potentials, prefactor = 3/2, washout = 0,",
        "3 t_L + 3 b_L + 12 q : 1e-8 / 4, as = reaction, breaks = B,",
    ]
    .map(|sphaleron| top(&[(stated, sphaleron), charge]));
    let [outside, inside] =
        [&mut outside, &mut inside].map(|point| y_b(point.set("v_w", 0.6).unwrap()));
    assert_close(inside, outside, 2e-6);
}

#[test]
fn a_solve_warns_where_the_equations_do_not_hold() {
    assert!(top(&[]).warnings().is_empty());
    let warns = |point: &mut Point, word: &str| {
        let warnings = point.warnings();
        assert!(warnings.len() == 1 && warnings[0].contains(word), "{warnings:?}");
    };
    warns(&mut top(&[("exp(-40*h/T)", "exp(-20*h/T)")]), "stay active");
    warns(&mut top(&[("wall!(", "source!(H : 1e4 * dz(h)); wall!(")]), "not small against T");
    let mut mirrored = baryo::load("singlet_top").unwrap().point();
    mirrored.define([("h", "50 * (1 - tanh(z / L_w))")]).unwrap();
    assert!(mirrored.warnings()[0].contains("mirrored"));
}

#[test]
fn the_parts_of_the_sources_and_the_forces_add_up() {
    let mut point = top(&[("wall!(", "source!(H : 1e-3 * dz(h), name = S); wall!(")]);
    let audit = point.audit().unwrap();
    let names: Vec<_> = audit.sources.iter().map(|source| &*source.name).collect();
    assert_eq!(names, ["S", "force on t_L", "force on t_R"]);
    assert_close(audit.sources.iter().map(|source| source.y_b).sum(), audit.y_b, 1e-9);
    assert_close(audit.sources[1].y_b + audit.sources[2].y_b, y_b(point.off("S").unwrap()), 2e-6);
}

/// A very slow wall makes the mode of a conserved charge all but parallel to that of a slow tail.
#[test]
fn the_tail_ahead_of_a_slow_wall_does_not_depend_on_where_the_mesh_ends() {
    let mut point = baryo::load("singlet_top").unwrap().point();
    point
        .define([
            ("v_w", "0.001"),
            ("D_H", "9"),
            ("D_l", "0.08"),
            ("D_tau", "0.056"),
            ("y_t", "0.02"),
        ])
        .unwrap();
    point.scale("Yukawa_nu", 4e6).unwrap();
    let [loose, tight] =
        [1e-5, 1e-8].map(|tolerance| point.tolerance(tolerance).unwrap().solve().unwrap());
    assert_close(loose.y_b, tight.y_b, loose.error + tight.error);
}
