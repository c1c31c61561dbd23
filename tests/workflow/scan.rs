//! Grids, samples, columns and warnings.

use crate::common::folder::{Folder, MODEL, column, numbers};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

#[test]
fn each_row_of_a_grid_is_what_the_library_gives_for_its_printed_values() {
    let table = Folder::new().ok("scan toy.net --vary v_w=0.1:0.5:5 --vary Gamma=1:2:4");
    assert!(table.starts_with("v_w,Gamma,Y_B,error,status\n0.1,1,"));
    assert_eq!(column(&table, "v_w")[7..10], ["0.2", "0.3", "0.3"]);
    assert_eq!(column(&table, "status"), ["ok"; 20]);
    let [v_w, gamma, y_b] = ["v_w", "Gamma", "Y_B"].map(|name| numbers(&table, name));
    let model = baryo::parse(MODEL).unwrap();
    for row in 0..20 {
        let mut point = model.point();
        point.set("v_w", v_w[row]).unwrap().set("Gamma", gamma[row]).unwrap();
        assert_eq!(point.solve().unwrap().y_b, y_b[row]);
    }
}

#[test]
fn ranges_give_clean_values() {
    let folder = Folder::new();
    for (range, values) in [
        ("-0.1:0.3:5", "-0.1 0 0.1 0.2 0.3"),
        ("0.7:0.1:4", "0.7 0.5 0.3 0.1"),
        ("1e-6:1e3:4:log", "1e-6 0.001 1 1000"),
        ("-2:-32:5:log", "-2 -4 -8 -16 -32"),
        ("3:9:1", "3"),
        ("1e-30:1:3", "1e-30 0.5 1"),
    ] {
        let table = folder.ok(&format!("scan toy.net --vary S0={range}"));
        assert_eq!(column(&table, "S0").join(" "), values);
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let folder = Folder::new();
    let scan = "scan mssm_paper --vary tan_beta=2:20:9 --vary v_w=-0.1:0.3:5 --threads";
    let serial = folder.ok(&format!("{scan} 1"));
    assert_eq!(serial.lines().count(), 46);
    for threads in [2, 7] {
        assert_eq!(folder.ok(&format!("{scan} {threads}")), serial);
    }
}

#[test]
fn samples_follow_their_seed_and_are_uniform_and_independent() {
    let folder = Folder::new();
    let scan = "scan toy.net --sample S0=1:3 --sample Gamma=0.01:100:log --samples";
    let table = folder.ok(&format!("{scan} 2000 --seed 7"));
    assert!(table.starts_with(&folder.ok(&format!("{scan} 10 --seed 7"))));
    assert!(!table.starts_with(&folder.ok(&format!("{scan} 10 --seed 8"))));
    let mut counts = [[0; 2]; 4];
    for (s0, gamma) in numbers(&table, "S0").into_iter().zip(numbers(&table, "Gamma")) {
        counts[(gamma.log10() + 2.0) as usize][(s0 - 1.0) as usize] += 1;
    }
    assert!(counts.as_flattened().iter().all(|count| (200..300).contains(count)), "{counts:?}");
}

#[test]
fn a_bad_point_gets_its_reason_and_the_scan_goes_on() {
    let run = Folder::new().run("scan toy.net --vary D_H=-2:1:4");
    let status = column(&run.stdout, "status");
    assert!(status[0].contains("must be") && status[3] == "ok", "{status:?}");
    assert_eq!(column(&run.stdout, "Y_B")[..3], [""; 3]);
    assert_eq!((run.status, run.stderr.lines().count()), (0, 2));
    assert!(run.stderr.contains("no Y_B for 3 of 4 points"));
}

#[test]
fn warnings_are_counted_and_can_be_a_column() {
    let run = Folder::new().run("scan toy.net --vary L_w=0.5:0.01:50 --column warnings");
    assert_eq!(column(&run.stdout, "warnings")[30..32], ["", "the wall is thin"]);
    assert_eq!(
        run.stderr,
        "warning: point 32: the wall is thin\n\
         warning: 19 of 50 points (`--column warnings` marks them): the wall is thin\n"
    );
}

#[test]
fn a_cancelling_point_is_reported() {
    let folder = Folder::new();
    let second = "source!(H : -x * exp(-z^2), name = second); param!(x = 0);";
    folder.write("two.net", format!("{MODEL}{second}"));
    let y_b = numbers(&folder.ok("scan two.net --vary x=0:1:2 --tol 1e-10"), "Y_B");
    let root = y_b[0] / (y_b[0] - y_b[1]);
    let run = folder.run(&format!("scan two.net --vary x={root}:1:2"));
    assert!(run.stderr.contains("point 1: Y_B is almost zero"), "{}", run.stderr);
    assert!(numbers(&run.stdout, "error")[0] > 1e-6);
}

#[test]
fn parameters_and_rates_can_be_columns() {
    let table = Folder::new()
        .ok("scan toy.net --vary Gamma=1:2:2 --column Γ_2 --column damping --column k(H) \
         --column symmetric(damping) --column mass(H)");
    assert_eq!(numbers(&table, "Γ_2"), [2.0, 4.0]);
    assert_eq!(numbers(&table, "damping"), [1.0, 2.0]);
    assert_eq!(numbers(&table, "symmetric(damping)"), [0.0; 2]);
    assert_eq!(numbers(&table, "k(H)"), [4.0; 2]);
    assert_eq!(column(&table, "mass(H)"), [""; 2]);
}

#[test]
fn a_profile_can_be_varied_as_a_constant() {
    let folder = Folder::new();
    let y_b = numbers(&folder.ok("scan toy.net --vary edge=1:2:2"), "Y_B")[1];
    assert_eq!(folder.run("solve toy.net --set edge=2 --json").json()["Y_B"], y_b);
}

#[test]
fn bad_requests_are_refused_before_any_output() {
    let folder = Folder::new();
    for (flags, status, message) in [
        ("", 2, "a scan needs"),
        ("--vary S0=1:2", 2, "expected NAME=LO:HI:N"),
        ("--vary S0=1:2:0", 2, "whole number"),
        ("--vary S0=nan:2:2", 2, "not a number"),
        ("--vary S0=-1:2:3:log", 2, "cannot include 0"),
        ("--vary S0=1:2:2 --vary S0=1:2:2", 2, "varied twice"),
        ("--vary S0=1:2:9999999999 --vary v_w=0:1:9999999999", 2, "too many"),
        ("--vary S0=1:2:2 --shard 4/3", 2, "I from 1 to N"),
        ("--sample S0=1:2", 2, "--samples"),
        ("--vary Gama=1:2:2", 1, "did you mean `Gamma`"),
        ("--vary S0=1:2:2 --column dampin", 1, "did you mean `damping`"),
        ("--vary S0=1:2:2 --column edge", 1, "depends on z"),
    ] {
        folder.fails(&format!("scan toy.net {flags}"), status, message);
    }
}

#[test]
fn a_closed_pipe_ends_the_scan_quietly() {
    let folder = Folder::new();
    let mut command = folder.command("scan toy.net --vary S0=1:2:1000000000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
