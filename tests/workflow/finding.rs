//! The search for the value at which Y_B is a target.

use crate::common::assert_close;
use crate::common::folder::{Folder, MODEL, column, numbers};
use baryo::batch::Batch;
use baryo::search::{Roots, Search};
use baryo::{OBSERVED_Y_B, Point, Reason};
use std::f64::consts::PI;

/// A model whose Y_B is the observed one times this function of `x` and `a`.
fn text(function: &str) -> String {
    let unit =
        baryo::parse(MODEL).unwrap().point().tolerance(1e-12).unwrap().solve().unwrap().y_b / 2.0;
    MODEL.replace("S0 = 2", &format!("x = 1, a = 1, S0 = {:e} * ({function})", OBSERVED_Y_B / unit))
}

fn point(function: &str) -> Point {
    baryo::parse(&text(function)).unwrap().point()
}

#[track_caller]
fn assert_roots(function: &str, search: &Search, expected: &[f64]) -> Roots {
    let all = point(function).roots(search).unwrap();
    let found: Vec<_> = all.roots.iter().map(|root| root.value).collect();
    assert_eq!(found.len(), expected.len(), "{function}: {found:?}");
    for (root, exact) in all.roots.iter().zip(expected) {
        assert!((root.value - exact).abs() <= 1e-6 * exact.abs() + 1e-12, "{function}: {found:?}");
    }
    all
}

fn over(low: f64, high: f64) -> Search {
    Search::new("x", low, high)
}

#[test]
fn roots_are_found_between_ends_of_one_sign() {
    assert_roots("2 * sin(x)", &over(0.0, PI), &[PI / 6.0, 5.0 * PI / 6.0]);
    let top = (1.0 / 1.00001_f64).asin();
    assert_roots("1.00001 * sin(x)", &over(0.0, 3.0), &[top, PI - top]);
    assert_roots("0.99999 * sin(x)", &over(0.0, 3.0), &[]);
    let both = [-5.0, -1.0, 1.0, 5.0].map(|sixths| sixths * PI / 6.0);
    assert_roots("2 * sin(x)", &over(PI, -PI).either_sign(true), &both);
    assert_roots("2 * sin(x)", &over(-PI, PI).target(-OBSERVED_Y_B), &both[..2]);
    let many = point("2 * sin(x)").roots(&over(0.0, 40.0 * PI - 1.0)).unwrap();
    assert_eq!(many.roots.len(), 40);
}

#[test]
fn a_narrow_resonance_is_found_wherever_it_lies() {
    for centre in [100.3, 213.7, 359.375, 512.1, 999.2] {
        let peak = format!("2 / (1 + ((x - {centre}) / 0.1)^2)");
        assert_roots(&peak, &over(100.0, 1000.0), &[centre - 0.1, centre + 0.1]);
        let on_a_slope =
            point(&format!("x / 2000 + 2 / (1 + (x - {centre})^2 * 4)")).roots(&over(50.0, 1050.0));
        assert_eq!(on_a_slope.unwrap().roots.len(), 2, "{centre}");
    }
}

#[test]
fn a_range_over_decades_needs_no_flag() {
    let hump = "2 * exp(-ln(x / 1e-5)^2)";
    let roots = [-1.0, 1.0].map(|sign| 1e-5 * (sign * 2f64.ln().sqrt()).exp());
    assert_roots(hump, &over(1e-9, 1e9), &roots);
    assert_roots(hump, &over(1e-9, 1e9).logarithmic(true), &roots);
    assert_roots("x * 1e4", &over(0.0, 1e4), &[1e-4]);
    assert_roots("-1e-200 / x", &over(-1e300, -1e-300), &[-1e-200]);
}

#[test]
fn a_jump_or_a_pole_is_no_root() {
    for function in ["2 * step(x - 0.3)", "1 / (x - 0.3) + 1"] {
        let all = assert_roots(function, &over(0.0, 1.0), &[]);
        let message = all.unique().unwrap_err().to_string();
        assert!(
            message.contains("jumps past the target at 0.3") || message.contains("no Y_B at 0.3"),
            "{message}"
        );
    }
    let beside = assert_roots("0.2 / (x - 0.3)", &over(0.0, 1.0), &[0.5]);
    assert!(!beside.unique().unwrap().warnings.is_empty());
    assert_roots("1 + tanh(1e7 * (x - 0.3))", &over(0.0, 1.0), &[0.3]);
}

#[test]
fn failing_points_hide_no_root_beside_them() {
    let all = assert_roots("100 * sqrt(x - 0.4)", &over(0.0, 1.0), &[0.4001]);
    assert_eq!(all.gaps[0].from, 0.0);
    assert_close(all.gaps[0].to, 0.4, 1e-5);
    // The only crossing lies in a gap that no step meets.
    let hidden =
        assert_roots("x / 0.51 + 1e-300 * sqrt(abs(x - 0.51) - 1e-4)", &over(0.0, 1.0), &[]);
    assert_close(hidden.gaps[0].from, 0.5099, 1e-5);
    let error = point("sqrt(-1 - x)").roots(&over(0.0, 1.0)).unwrap_err();
    assert!(matches!(error.reason(), Reason::NotFinite(_)), "{error}");
}

#[test]
fn a_root_at_an_end_or_at_zero_counts_once() {
    assert_roots("x / 3", &over(3.0, 5.0), &[3.0]);
    assert_roots("x / 3", &over(1.0, 2.9999999), &[3.0]);
    assert_roots("x / 3", &over(1.0, 2.9999), &[]);
    assert_roots("x + 1", &over(-1.0, 2.0), &[0.0]);
    assert_roots("sin(x)", &over(0.0, 2.0 * PI).target(0.0), &[0.0, PI, 2.0 * PI]);
    assert_roots("1", &over(1.0, 2.0), &[1.0, 2.0]);
    let top = point("sin(x)").find(&over(0.0, 3.0).target(OBSERVED_Y_B * (1.0 + 1e-7))).unwrap();
    assert!(
        (top.value - PI / 2.0).abs() <= top.error && top.warnings[0].contains("flat"),
        "{top:?}"
    );
}

#[test]
fn the_value_meets_the_tolerance_where_y_b_is_flat() {
    for (model, name, value) in
        [("mssm_paper", "scale(Gamma_Y_t_H1)", 1.7), ("singlet_top", "Lambda", 777.0)]
    {
        let mut point = baryo::load(model).unwrap().point();
        let target =
            point.clone().tolerance(1e-9).unwrap().set(name, value).unwrap().solve().unwrap().y_b;
        let search = Search::new(name, value / 2.0, value * 1.5).target(target).steps(4);
        let root = point.tolerance(1e-4).unwrap().find(&search).unwrap();
        assert!((root.value - value).abs() <= root.error && root.error <= 1e-4 * value, "{root:?}");
        assert_eq!(
            (point.get(name).unwrap(), point.solve().unwrap()),
            (Some(root.value), root.solution)
        );
    }
}

#[test]
fn a_failed_search_leaves_the_point_alone_and_a_batch_tells_the_rows_apart() {
    let (mut point, search) = (point("a * sin(x)"), over(0.0, 2.5));
    assert!(point.set("a", 0.5).unwrap().find(&search).is_err());
    assert_eq!(point.get("x").unwrap(), Some(1.0));
    let rows = Batch::new(&point).find(&search, &[("a", [0.5, 2.0, 1.2])]).unwrap();
    assert_eq!(*rows[0].as_ref().unwrap_err().reason(), Reason::NoRoot);
    assert_close(rows[1].as_ref().unwrap().value, PI / 6.0, 1e-6);
    assert!(
        matches!(rows[2].as_ref().unwrap_err().reason(), Reason::SeveralRoots(both) if both.len() == 2)
    );
    assert!(Batch::new(&point).find(&search, &[("x", [1.0])]).is_err());
}

#[test]
fn solve_gives_the_value_or_says_why_not() {
    let folder = Folder::new();
    folder.write("sine.net", text("2 * sin(x)"));
    let json = folder.run("solve sine.net --find x=0:pi/2 --json").json();
    assert_close(json["found"]["x"].as_f64().unwrap(), PI / 6.0, 1e-6);
    assert_close(json["Y_B"].as_f64().unwrap(), OBSERVED_Y_B, 1e-6);
    assert!(
        folder.ok("solve sine.net --set x=pi/2 --find scale(H)=0:3").starts_with("scale(H) = 0.5")
    );
    assert!(
        folder.run("solve sine.net --find x=0:1 --set x=2").stderr.contains("--set has no effect")
    );
    folder.fails("solve sine.net --find x=0:pi", 1, "at `x` = 0.523598");
    folder.fails("solve sine.net --find x=-1:0", 1, "it does pass -8.8e-11");
    folder.ok("solve sine.net --find x=-1:0 --target -8.8e-11");
    let several = folder.run("solve sine.net --find x=0:pi --json");
    let json: serde_json::Value = serde_json::from_str(&several.stdout).unwrap();
    assert_eq!(
        (several.status, &json["status"], &json["found"]),
        (1, &"several roots".into(), &().into())
    );
    assert_close(json["roots"][1].as_f64().unwrap(), 5.0 * PI / 6.0, 1e-6);
    folder.fails("solve sine.net --find edge=0:1", 1, "depends on z");
    folder.fails("solve sine.net --find x=1:1", 1, "two different");
    folder.fails("solve sine.net --target 1", 2, "--find");
}

#[test]
fn a_scan_has_a_status_for_each_row_whatever_the_threads_and_shards() {
    let folder = Folder::new();
    folder.write("sine.net", text("a * sin(x)"));
    let scan = "scan sine.net --vary a=0.4:3.6:5 --find x=0:2.5";
    let table = folder.ok(&format!("{scan} --threads 1 --plot whole.svg"));
    assert!(table.starts_with("a,x,Y_B,error,status\n0.4,,,,\"no root: "), "{table}");
    assert!(column(&table, "status")[1].starts_with("several roots: "));
    assert_close(column(&table, "x")[2].parse().unwrap(), PI / 6.0, 1e-6);
    assert_eq!(folder.ok(&format!("{scan} --threads 3")), table);
    (1..=2).for_each(|i| _ = folder.ok(&format!("{scan} --shard {i}/2 --out {i}.csv")));
    assert_eq!(folder.ok("merge 1.csv 2.csv"), table);

    folder.ok(&format!("{scan} --out all.csv"));
    folder.write("all.csv", &table[..table.len() - 30]);
    let resumed = folder.run(&format!("{scan} --out all.csv --resume --plot resumed.svg"));
    assert!(resumed.stderr.contains("no Y_B for 2 of 5"), "{}", resumed.stderr);
    assert_eq!(
        (folder.read("all.csv"), folder.read("resumed.svg")),
        (table, folder.read("whole.svg"))
    );
    folder.fails(&format!("{scan} --out all.csv --resume --target 1e-10"), 1, "for --target");
    folder.fails("scan sine.net --vary x=0:1:2 --find x=0:1", 2, "both varied and found");
    let factors = folder.ok("scan sine.net --set x=pi/2 --vary a=1:2:2 --find scale(H)=0:9");
    assert_close(numbers(&factors, "scale(H)")[1], 0.5, 1e-6);
}
