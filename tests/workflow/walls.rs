//! Walls that are given as tables, against the formulas that they were sampled from.

use crate::common::folder::{Folder, column, numbers, utf16};
use crate::common::{assert_close, path};
use baryo::{Format, Point, Wall};

fn vev(z: f64, width: f64) -> f64 {
    62.5 * (1.0 + (3.0 * z / width).tanh())
}

fn grid(rows: u32, reach: f64) -> Vec<f64> {
    (0..rows).map(|row| reach * (2.0 * f64::from(row) / f64::from(rows - 1) - 1.0)).collect()
}

fn table(z: &[f64], v: impl FnMut(&f64) -> f64) -> Wall {
    Wall::from_columns([("z", z.to_vec()), ("v", z.iter().map(v).collect())])
}

fn load(model: &str) -> Point {
    baryo::load(if model.ends_with(".net") { path(model) } else { model.into() }).unwrap().point()
}

fn y_b(point: &mut Point) -> f64 {
    point.solve().unwrap().y_b
}

#[test]
fn a_table_gives_its_formula_s_y_b_wherever_it_is_and_whichever_way_it_runs() {
    for model in ["mssm", "sm_yukawa", "examples/top.net"] {
        let expected = y_b(load(model).set("L_w", 0.4).unwrap());
        for (rows, way, origin) in
            [(601, 1.0, 0.0), (601, -1.0, 7.3), (10_000, 1.0, -0.4), (150, -1.0, 0.1)]
        {
            let z: Vec<_> = grid(rows, 1.5).iter().map(|z| z + origin).collect();
            let mut point = load(model);
            point.set_wall(&table(&z, |z| vev(way * (z - origin), 0.4))).unwrap();
            assert_close(y_b(&mut point), expected, 1e-5);
            assert_close(point.get("L_w").unwrap().unwrap(), 0.4, 1e-5);
            assert_eq!(point.warnings(), [""; 0]);
            assert_eq!(point.wall_summary().unwrap().contains("mirrored"), way < 0.0);
        }
    }
}

#[test]
fn dz_passes_through_a_table_twice() {
    let model = format!(
        "model!(m); extends!({:?}); replace! {{ source!(H : 1e-6 * v * dz(dz(v))); }}",
        path("examples/top.net")
    );
    let mut point = baryo::parse(&model).unwrap().point();
    let expected = y_b(&mut point);
    assert_close(
        y_b(point.set_wall(&table(&grid(601, 1.0), |&z| vev(z, 0.25))).unwrap()),
        expected,
        1e-5,
    );
}

#[test]
fn the_stated_error_covers_that_of_coarse_noisy_and_rounded_rows() {
    let expected = y_b(&mut load("sm_yukawa"));
    let mut state = 1_u64;
    let mut noise = || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    // The rows, the size of the noise, that of the last digit, and the largest useful estimate.
    for (rows, size, digit, useful) in [
        (31, 0.0, 0.0, 0.5),
        (61, 0.0, 0.0, 0.05),
        (601, 0.1, 0.0, 0.01),
        (5000, 1.0, 0.0, 0.1),
        (2000, 0.0, 0.1, 0.01),
        (300, 1e-3, 0.0, 1e-3),
    ] {
        let spoilt = |&z: &f64| {
            let value = vev(z, 0.25) + size * noise();
            if digit > 0.0 { digit * (value / digit).round() } else { value }
        };
        let mut point = load("sm_yukawa");
        point.set_wall(&table(&grid(rows, 0.8), spoilt)).unwrap();
        let (miss, stated) =
            ((y_b(&mut point) / expected - 1.0).abs(), point.table_error().unwrap().unwrap());
        assert!(miss < stated && stated < useful, "{rows} rows: {miss:e} of {stated:e}");
    }
    assert_eq!(load("mssm").table_error().unwrap(), None);
}

#[test]
fn a_slope_changes_sign_when_the_table_is_mirrored() {
    let (z, expected) = (grid(401, 1.0), y_b(&mut load("mssm")));
    let slope = |z: &f64| -0.015 / 2.0 * 12.0 / (12.0 * z).cosh().powi(2);
    let columns = [
        ("z", z.clone()),
        ("v", z.iter().map(|z| vev(-z, 0.25)).collect()),
        ("beta_prime", z.iter().map(slope).collect()),
    ];
    assert_close(y_b(load("mssm").set_wall(&Wall::from_columns(columns)).unwrap()), expected, 1e-5);
}

#[test]
fn the_order_parameter_orients_a_wall_of_two_fields() {
    let mut point = load("examples/xie.net");
    let (z, width, expected) = (grid(801, 3.0), 15.0 / 64.44, y_b(&mut point));
    let field = |size: f64, way: f64| {
        z.iter().map(|z| size / 2.0 * (1.0 + (way * z / width).tanh())).collect::<Vec<_>>()
    };
    let wall = Wall::from_columns([
        ("r", z.clone()),
        ("S", field(132.13, 1.0)),
        ("h", field(239.06, -1.0)),
    ]);
    assert_close(y_b(point.set_wall(&wall).unwrap()), expected, 1e-5);
}

#[test]
fn a_table_that_ends_too_soon_gets_a_warning_and_a_better_one_clears_it() {
    let mut point = load("mssm");
    point.set_wall(&table(&grid(101, 0.2), |&z| vev(z, 0.25))).unwrap();
    assert!(
        point
            .warnings()
            .concat()
            .contains("`v` has not settled where the table ends behind the wall")
    );
    point.set_wall(&table(&grid(201, 1.0), |&z| vev(z, 0.25))).unwrap();
    assert_eq!(point.warnings(), [""; 0]);
}

fn rows(format: impl Fn(f64, f64) -> String) -> String {
    grid(201, 1.0).into_iter().map(|z| format(z, vev(z, 0.25))).collect()
}

#[test]
fn files_are_read_as_people_and_programs_write_them() {
    let (folder, expected) = (Folder::new(), y_b(&mut load("mssm")));
    let plain = rows(|z, v| format!("{z} {v}\n"));
    for (contents, flags) in [
        (format!("z,v\n{}", rows(|z, v| format!("{z},{v}\n"))).into_bytes(), ""),
        (
            format!(
                "# made on 3 May, at T = 100\n# R Phi dPhi\n{}",
                rows(|z, v| format!("{:e} {v:e} 0\n", 5.0 - z))
            )
            .into(),
            "",
        ),
        (plain.clone().into(), ""),
        (
            format!("Z [1/TeV]   V [TeV]\n{}", rows(|z, v| format!("{} {}\n", 1e3 * z, v / 1e3)))
                .into(),
            "",
        ),
        (
            format!("radius [1/GeV],phi [MeV]\n{}", rows(|z, v| format!("{z},{}\n", 1e3 * v)))
                .into(),
            "",
        ),
        (format!(",z,v\n{}", rows(|z, v| format!("7,{z},{v}\n"))).into(), ""),
        (
            utf16(
                &format!("z;v\r\n{}", rows(|z, v| format!("{z:.5};{v:.9}\r\n")).replace('.', ",")),
                u16::to_le_bytes,
            ),
            "",
        ),
        (
            format!("s h zT\n{}", rows(|z, v| format!("1 {} {}\n", v * 2f64.sqrt(), 100.0 * z)))
                .into(),
            "--wall-column v=h/sqrt(2) --wall-column z=zT/T",
        ),
        (
            rows(|z, v| format!("{v}\t0\t{z}\n")).into(),
            "--wall-column v=column_1 --wall-column z=column_3",
        ),
    ] {
        folder.write("wall.txt", &contents);
        let run = folder.run(format!("solve mssm --wall wall.txt --json {flags}").trim_end());
        assert!(run.stderr.contains("The wall is wall.txt") && run.status == 0, "{}", run.stderr);
        assert_close(run.json()["Y_B"].as_f64().unwrap(), expected, 1e-5);
        assert!(run.json()["table_error"].as_f64().unwrap() < 1e-3);
    }
}

#[test]
fn each_fault_of_a_table_is_named() {
    let (folder, good) = (Folder::new(), rows(|z, v| format!("{z} {v}\n")));
    for (contents, flags, message) in [
        (String::new(), "", "no row of two or more numbers"),
        ("z v\n0 0\n1 1\n".into(), "", "2 distinct rows, and needs at least 16"),
        (format!("z v\n{good}1.1 nan\n"), "", "line 203 has `nan` for `v`"),
        (format!("z v\n{good}{good}"), "", "turns back at row 202"),
        (
            format!("z v\n{}", rows(|z, _| format!("{z} {}\n", (-30.0 * z * z).exp()))),
            "",
            "about the same at both of its ends",
        ),
        (format!("z [fm] v\n{good}"), "", "not a unit that baryo converts"),
        (format!("z v\n{}", "1 1\n".repeat(200_001)), "", "more than 200000 rows"),
        (format!("z h\n{good}"), "--wall-column v=phi", "the columns are"),
        (format!("z h\n{good}"), "--wall-column V=h", "did you mean `v`?"),
        (format!("z h\n{good}"), "--wall-column v=ln(z)", "not a finite number in row 1"),
        (format!("z h\n{good}"), "--wall-column T=h", "must not depend on z"),
    ] {
        folder.write("wall.txt", contents);
        folder.fails(format!("solve mssm --wall wall.txt {flags}").trim_end(), 1, message);
    }
    folder.write("wall.txt", good);
    folder.fails("export mssm --to net --wall wall.txt --out wall.txt", 2, "would be lost");
    assert!(
        folder.run("solve mssm --wall wall.txt --set L_w=1").stderr.contains("table decides `L_w`")
    );
}

baryo::network!("examples/tabulated_wall.net");

#[test]
fn a_statement_the_macro_and_the_flat_export_carry_the_table() {
    let expected = y_b(load("examples/top.net").set("L_w", 0.3).unwrap());
    let read = baryo::load(path("examples/tabulated_wall.net")).unwrap();
    let flat = baryo::parse(&read.export(Format::Net).unwrap()).unwrap();
    assert_eq!(flat.network(), read.network());
    assert!(read.files().any(|file| file.ends_with("bounce.txt")));
    for model in [read, flat, tabulated_wall::model()] {
        assert_close(y_b(&mut model.point()), expected, 1e-4);
        assert!(model.point().table_error().unwrap().unwrap() < 1e-2);
    }
}

#[test]
fn a_statement_defines_a_profile_that_the_model_only_uses() {
    let folder = Folder::new();
    folder.write("wall.txt", format!("z h\n{}", rows(|z, v| format!("{z} {v}\n"))));
    let top = std::fs::read_to_string(path("examples/top.net")).unwrap();
    let formula = ", v = 62.5 * (1 + tanh(3 * z / L_w)));";
    folder.write("own.net", top.replace(formula, "); profiles!(\"wall.txt\", v = h);"));
    let run = folder.run("solve own.net --json");
    assert!(run.stderr.contains("v = h"));
    assert_close(run.json()["Y_B"].as_f64().unwrap(), y_b(&mut load("examples/top.net")), 1e-5);
}

#[test]
fn a_scan_takes_a_folder_of_walls_and_its_record_covers_them() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("walls")).unwrap();
    let write = |name: &str, width: f64| {
        folder.write(
            &format!("walls/{name}"),
            format!("z,v\n{}", rows(|z, _| format!("{},{}\n", 2.0 * z, vev(2.0 * z, width)))),
        );
    };
    write("a.csv", 0.3);
    write("c.txt", 0.5);
    folder.write("walls/b.txt", "no numbers");
    let scan = "scan mssm --wall walls --vary M1=190:210:2 --column L_w --column table_error";
    folder.ok(&format!("{scan} --out scan.csv --threads 1"));
    let table = folder.read("scan.csv");
    assert_eq!(folder.ok(&format!("{scan} --threads 2")), table);
    assert_eq!(column(&table, "wall"), ["a.csv", "a.csv", "b.txt", "b.txt", "c.txt", "c.txt"]);
    assert!(column(&table, "status")[2].contains("cannot use b.txt as a wall"));
    let cell = |name: &str| column(&table, name)[5].parse::<f64>().unwrap();
    assert_close(
        cell("Y_B"),
        y_b(load("mssm").set("L_w", 0.5).unwrap().set("M1", 210.0).unwrap()),
        1e-5,
    );
    assert_close(cell("L_w"), 0.5, 1e-5);
    assert!(cell("table_error") < 1e-3);

    write("c.txt", 0.6);
    folder.fails(&format!("{scan} --out scan.csv --resume"), 1, "--wall");
    folder.fails("scan mssm --wall walls --out walls/a.csv --overwrite", 2, "would be lost");
    folder.fails(
        "scan mssm --wall walls --wall-column v=v*T/100 --vary T=90:110:2",
        2,
        "`T` is varied",
    );
    let single = folder.run("scan mssm --wall walls/a.csv --vary L_w=0.3:0.4:2");
    assert!(
        single.stderr.contains("does not follow `L_w`")
            && numbers(&single.stdout, "Y_B").len() == 2
    );
}
