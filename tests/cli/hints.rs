//! Slips that a new user makes, and what they are told.

use crate::common::folder::{Folder, MODEL};
use crate::common::{assert_close, baryo};

#[test]
fn each_slip_gets_the_hint_that_mends_it() {
    for (line, hint) in [
        ("solve tests/faults/pdf_minus.net", "write `-`, as in `6.2e-3`"),
        ("solve mssm --set v_w=5E–2", "write `-`, as in `5E-2`"),
        ("solve mssm --set mu=Im(M1)", "did you mean `im`?"),
        ("solve mssm --set mu=Conjugate(M1)", "did you mean `conj`?"),
        ("solve mssm --set mu=200j", "write `complex(0, 200)`"),
        ("solve mssm --set mu=200*exp(I*pi)", "`cis(phi)`"),
        ("solve mssm --set mu=200*cis(1)", "only a parameter that the model defines as complex"),
        ("solve mssm --set tanb=5", "did you mean `tan_beta`?"),
        ("solve mssm --set v_wall=0.1", "did you mean `v_w`?"),
        ("solve mssm --set M1=1,2,3", "use `scan` with `--vary M1=LO:HI:N`"),
        ("solve mssm --set M1=100:300:5", "use `scan`"),
        ("solve mssm --set v_w=0,05", "a decimal is written `0.05`"),
        ("scan mssm --vary M1=1,2,3", "--points"),
        ("scan mssm --vary Gamma_H=1:2:3", "To vary it, change a parameter in it (`c_H`)"),
        ("solve mssm --set S_Hino=0", "(`c_S_Hino`,"),
        ("scan mssm --vary yukawa=1:2:3", "it is a group"),
        ("solve examples/top.net --set v_w=z", "--> --set v_w=z:1:11"),
        ("solve mssm --set tan_beta=3 --set T=v", "--> --set T=v:1:9"),
    ] {
        let run = baryo(&line.split(' ').collect::<Vec<_>>());
        assert!(run.status != 0 && run.stderr.contains(hint), "{line}: {}", run.stderr);
        assert_eq!(run.stderr.matches("error: ").count(), 1, "{line}: {}", run.stderr);
    }
}

#[test]
fn check_says_that_a_written_equation_differs() {
    let run = baryo(&["check", "examples/paper_equations.net"]);
    assert!(run.stdout.contains("the `equation!` of l differs") && !run.stdout.contains("valid"));
    let json = baryo(&["check", "examples/paper_equations.net", "--json"]).json();
    assert_eq!(json["differences"].as_array().unwrap().len(), 4);

    let folder = Folder::new();
    let right = "equation!(H : -rate(damping) * n(H) / k(H) + source(H));";
    folder.write("toy.net", format!("{MODEL}{right}"));
    assert!(folder.ok("check toy.net").starts_with("toy is valid"));
}

#[test]
fn set_may_call_the_functions_of_a_model() {
    let params = |model, set| baryo(&["params", model, "--json", "--set", set]).json();
    assert_eq!(params("mssm", "m2_sq=signed_square(-M1)")["params"]["m2_sq"], -40000.0);
    assert_eq!(params("nmssm", "M2=rarest(M1, 3 * T) + cutoff(1, 1)")["params"]["M2"], 201.0);
}

#[test]
fn every_command_agrees_on_a_huge_source() {
    let run = |command: &str, set: &str, more: &[&str]| {
        let line = [command, "tests/faults/huge_source.net", "--json", "--set", set];
        baryo(&[&line, more].concat()).json()["Y_B"].as_f64().unwrap()
    };
    let folder = Folder::new();
    let profiles = folder.path("p.csv");
    for size in [1e200, -1e290, 1e-200] {
        let (set, expected) = (format!("s={size:e}"), size * run("solve", "s=1", &[]));
        assert_close(run("solve", &set, &[]), expected, 1e-6);
        assert_close(
            run("solve", &set, &["--profiles", profiles.to_str().unwrap()]),
            expected,
            1e-6,
        );
        assert_close(run("audit", &set, &[]), expected, 1e-6);
        assert!(!folder.read("p.csv").contains("NaN") && !folder.read("p.csv").contains("inf"));
    }
}
