//! `--scale`, and the parameters `scale(GROUP)`.

use crate::common::assert_close;
use crate::common::folder::{Folder, MODEL, column, numbers};
use baryo::batch::Batch;
use baryo::{Point, Table};

fn y_b(point: &mut Point) -> f64 {
    point.solve().unwrap().y_b
}

#[test]
fn a_factor_is_a_parameter_that_multiplies_the_fixed_ones() {
    let mut point = baryo::parse(MODEL).unwrap().point();
    let expected = y_b(point.clone().set("Gamma", 3.0 * 2.0 * 5.0 * 0.5).unwrap());
    point.set("scale(all)", 0.0).unwrap().scale("all", 2.0).unwrap();
    point
        .set("scale(all)", 5.0)
        .unwrap()
        .define([("scale(damping)", "1/2"), ("S0", "4 * L_w")])
        .unwrap();
    assert_close(y_b(&mut point), expected, 1e-12);
    assert_close(y_b(&mut point.to_model().unwrap().point()), expected, 1e-12);
    assert_eq!(point.get("scale(all)").unwrap(), Some(5.0));
    assert_eq!(point.unset("scale(all)").unwrap().get("scale(all)").unwrap(), Some(1.0));
    assert_eq!(point.model().scale_factors(), ["scale(all)", "scale(H)", "scale(damping)"]);
}

#[test]
fn factors_survive_changes_of_the_sources_and_leave_fast_rates_fast() {
    let mut point = baryo::parse(MODEL).unwrap().point();
    let table = Table::spline(&[-2.0, -1.0, 0.0, 1.0], &[0.0, 1.0, 1.0, 0.0]).unwrap();
    point
        .set("scale(H)", 7.0)
        .unwrap()
        .remove_sources()
        .add_source("own", &[("H", 1.0)], &table)
        .unwrap();
    let once = y_b(&mut point);
    assert_close(y_b(point.set("scale(own)", -3.0).unwrap()), -3.0 * once, 1e-12);

    let mut point = baryo::load("mssm_paper").unwrap().point();
    let off = y_b(point.clone().off("supergauge").unwrap());
    let fast = y_b(point.fast("supergauge").unwrap());
    assert_eq!(y_b(point.set("scale(supergauge)", 0.0).unwrap()), off);
    assert_eq!(y_b(point.set("scale(supergauge)", 0.1).unwrap()), fast);
}

#[test]
fn a_batch_scales_the_rates_of_the_moment_equations() {
    let point = baryo::load("singlet_top").unwrap().point();
    let results = Batch::new(&point).solve(&[("scale(strong_sphaleron)", [0.5, 4.0])]).unwrap();
    for (result, factor) in results.into_iter().zip([0.5, 4.0]) {
        assert_close(
            result.unwrap().y_b,
            y_b(point.clone().set("Gamma_ss", factor * 0.049).unwrap()),
            1e-6,
        );
    }
}

#[test]
fn the_flag_multiplies_on_every_command() {
    let folder = Folder::new();
    let solve = |flags: &str| {
        folder.run(&format!("solve toy.net --json {flags}")).json()["Y_B"].as_f64().unwrap()
    };
    assert_close(
        solve("--scale all=4 --scale all=1/2 --scale H=-3"),
        solve("--set Gamma=6 --set S0=-6"),
        1e-12,
    );
    assert_eq!(
        folder.run("rates toy.net --json --scale damping=2").json()["reactions"][0]["broken"],
        6.0
    );
    assert!(folder.ok("export toy.net --to net --scale H=2.5").contains("source!(H : 2.5 * "));
    assert!(folder.run("solve toy.net --off all --scale all=2").stderr.contains("has no effect"));
    folder.fails("solve toy.net --scale al=2", 1, "did you mean `all`?");
    folder.fails("solve toy.net --scale Gamma=2", 1, "it is a parameter");
    folder.fails("solve toy.net --scale all=-1", 1, "`damping`");
    folder.fails("solve toy.net --scale all=nan", 2, "is not a number");
    folder.fails("scan toy.net --scale all=1:2:3", 2, "--vary 'scale(all)=LO:HI:N'");
    folder.fails("scan toy.net --vary all=1:2:3", 1, "use the factor `scale(all)`");
}

#[test]
fn a_scan_varies_a_factor_by_grid_sample_and_file() {
    let folder = Folder::new();
    folder.write("points.csv", "scale(all)\n0.5\n0\n8\n");
    for points in [
        "--vary scale(all)=0:2:5",
        "--sample scale(all)=0.1:10:log --samples 4",
        "--points points.csv",
    ] {
        let table = folder.ok(&format!("scan toy.net --scale damping=2 {points} --column damping"));
        let mut point = baryo::parse(MODEL).unwrap().point();
        let rows = numbers(&table, "scale(all)").into_iter().zip(numbers(&table, "Y_B"));
        for ((factor, found), rate) in rows.zip(numbers(&table, "damping")) {
            assert_close(found, y_b(point.set("Gamma", 6.0 * factor).unwrap()), 1e-9);
            assert_close(rate, 6.0 * factor, 1e-12);
        }
    }
    let status = column(&folder.ok("scan toy.net --vary scale(all)=-1:1:2"), "status");
    assert!(status[0].contains("`damping`") && status[1] == "ok", "{status:?}");
}

#[test]
fn a_scan_resumes_only_with_the_same_factors() {
    let folder = Folder::new();
    let scan = "scan toy.net --vary v_w=0.1:0.2:2 --out a.csv --resume";
    folder.ok(&format!("{scan} --scale all=2"));
    folder.ok(&format!("{scan} --scale all=2.0"));
    folder.fails(&format!("{scan} --scale all=3"), 1, "for --scale");
    folder.fails(scan, 1, "for --scale");
}
