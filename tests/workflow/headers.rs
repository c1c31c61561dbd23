//! The header of a points file is matched to its cells, or the file is refused.

use crate::common::baryo;
use crate::common::folder::{Folder, MODEL, column, numbers};
use baryo::Unit;

const SCAN: &str = "scan toy.net --points p.csv";

/// The toy model with an angle, a mass squared, a parameter of no known unit, and near namesakes.
fn folder() -> Folder {
    let folder = Folder::new();
    let more = "param!(phi = 1, m2 = 4, c = 1, y_b = 1, Ab = 1, aB = 1, T = 100);
                reaction!(H <=> 0 : sqrt(m2) * sin(phi) + 0.3 * c, name = more);";
    folder.write("toy.net", format!("{MODEL}{more}"));
    folder
}

#[test]
fn units_row_names_and_mathematica_numbers_reach_the_mssm() {
    let scan = |file: &str| baryo(&["scan", "mssm", "--points", &format!("tests/faults/{file}")]);
    let tables = ["header_with_units.txt", "row_names.txt"].map(|file| scan(file).stdout);
    for table in &tables {
        assert_eq!((numbers(table, "M1"), numbers(table, "mu")), (vec![200.0], vec![-180.0]));
    }
    assert_eq!(numbers(&tables[0], "Y_B"), numbers(&tables[1], "Y_B"));
    assert_eq!(numbers(&scan("mathematica_number.tsv").stdout, "v_w"), [0.05]);
}

#[test]
fn every_spelling_gives_the_rows_of_the_plain_file() {
    let folder = folder();
    folder.write("p.csv", "Gamma,L_w\n70,0.5\n1500,0.25\n");
    let plain = folder.ok(SCAN);
    for text in [
        "Gamma [GeV],L_w [1/GeV]\n70,0.5\n1500,0.25\n",
        "Gamma(TeV);L_w(TeV^(-1))\n0,07;500\n1,5;250\n",
        "# Gamma [MeV] L_w (GeV⁻¹)\n70000 0.5\n1.5e6 0.25\n",
        "Gamma [ GeV / c^2 ]  L_w[GeV**-1]\n70 0.5\n1500 0.25\n",
        "Gamma / TeV  L_w GeV-1\n0.07 0.5\n1.5 0.25\n",
        "Gamma_TeV\tL_w in 1/GeV\n0.07\t0.5\n1.5\t0.25\n",
        "Gamma,L_w\nTeV,1/GeV\n0.07,0.5\n1.5,0.25\n",
        "# Gamma L_w\n# [TeV] [1/GeV]\n0.07 0.5\n1.5 0.25\n",
        "Gamma..TeV.,L_w（1/GeV）\n0.07,0.5\n1.5,0.25\n",
        "```csv\nGamma,L_w\n70,0.5\n1500,0.25\n```\n",
        "GAMMA [gev],l_w\n70,0.5\n1500,0.25\n",
        "Gamma\tL_w\n70.`\t1/2\n1.5`20.*^3\t2.5``12*^-1\n",
        "Gamma,L_w\n7*10^1,\"1/2\"\n15*^2,1/4\n",
    ] {
        folder.write("p.csv", text);
        assert_eq!(folder.ok(SCAN), plain, "{text}");
    }
}

#[test]
fn row_names_get_a_column_of_their_own() {
    let folder = folder();
    for (text, names) in [
        ("   Gamma  S0\n7     70   2\n3     80   4\n", ["7", "3"]),
        ("Gamma [GeV] S0\n1 70 2\n2 80 4\n", ["1", "2"]),
        ("\"Gamma\" \"S0\"\n\"5\" 70 2\n\"9\" 80 4\n", ["5", "9"]),
        ("\"Gamma\",\"S0\"\n\"1\",70,2\n\"2\",80,4\n", ["1", "2"]),
        ("Gamma\tS0\na\t70\t2\nb\t80\t4\n", ["a", "b"]),
        (",Gamma,S0\n0,70,2\n1,80,4\n", ["0", "1"]),
    ] {
        folder.write("p.csv", text);
        let table = folder.ok(SCAN);
        assert_eq!(column(&table, "column_1"), names, "{text}");
        assert_eq!([numbers(&table, "Gamma"), numbers(&table, "S0")], [[70., 80.], [2., 4.]]);
    }
}

#[test]
fn angles_squares_and_percentages_are_converted() {
    let folder = folder();
    folder.write("p.csv", "phi [deg],m2 [TeV^2],v_w [%]\n90,0.07,5\n");
    let table = folder.ok(SCAN);
    let values = ["phi", "m2", "v_w"].map(|name| numbers(&table, name)[0]);
    assert_eq!(values, [std::f64::consts::FRAC_PI_2, 7e4, 0.05]);
}

#[test]
fn an_unknown_unit_takes_numbers_only_as_they_stand_and_says_so() {
    let folder = folder();
    folder.write("p.csv", "c [GeV]\n2\n");
    let run = folder.run(SCAN);
    assert_eq!(numbers(&run.stdout, "c"), [2.0]);
    assert!(run.stderr.contains("does not show that `c` is in `GeV`"), "{}", run.stderr);
}

#[test]
fn a_header_that_does_not_fit_is_refused() {
    let folder = folder();
    for (text, message) in [
        ("m2 [GeV]\n1\n", "give it in GeV²"),
        ("v_w [GeV]\n1\n", "give it as a pure number"),
        ("L_w [1/T],S0\n1,2\n", "`L_w` in `1/T`, which is not a unit"),
        ("L_w\n1/T\n25\n", "`L_w` in `1/T`"),
        ("c [TeV]\n1\n", "does not show what to convert"),
        ("v_w [deg]\n1\n", "does not show what to convert"),
        ("ab\n1\n", "may be `Ab` or `aB`"),
        ("Gamma [GeV],gamma\n1,2\n", "two columns `Gamma`"),
        ("Gamma S0\nTeV\n1 2\n", "1 units for 2 columns"),
        ("Gamma S0\n70 2 3.2\n80 4 3.3\n", "line 2 has 3 cells, but the header on line 1 has 2"),
        ("id Gamma\n1 70 3.2\n2 80 3.3\n", "line 2 has 3 cells"),
        ("label,Gamma,v_w\na,70,0,05\nb,80,0,1\n", "line 2 has 4 cells"),
        ("Gamma,v_w\n1,0,05\n2,0,05\n3,0,05\n", "line 2 has 3 cells"),
        (
            "Higgs mass Gamma chi2\n125 70 3.2\n",
            "line 2 has 3 cells, but the header on line 1 has 4",
        ),
        ("   Gamma Higgs mass\n0  70 125\n1  80 125\n", "does not fit its rows"),
    ] {
        folder.write("p.csv", text);
        folder.fails(SCAN, 1, message);
    }
}

#[test]
fn a_gap_between_spaces_shifts_no_number() {
    let folder = folder();
    folder.write("p.csv", "Gamma S0 chi2\n70 2 3.2\n   4 3.3\n");
    let status = column(&folder.ok(SCAN), "status");
    assert!(status[0] == "ok" && status[1].contains("line 3 has 2 cells"), "{status:?}");
    folder.write("p.csv", "Gamma S0 note\n70 2 best\n80 4\n");
    assert_eq!(column(&folder.ok(SCAN), "status"), ["ok", "ok"]);
}

#[test]
fn a_row_of_totals_gets_a_warning() {
    let folder = folder();
    folder.write("p.csv", "label,S0\na,1\nb,2\nTotal,3\n");
    assert!(folder.run(SCAN).stderr.contains("line 4 seems to sum up the others"));
}

#[test]
fn a_first_row_of_several_lines_is_no_row_of_units() {
    let folder = folder();
    folder.write("p.csv", "label,S0\n\"two\nlines\",1\n");
    assert_eq!(column(&folder.ok(SCAN), "label"), ["two\nlines"]);
}

#[test]
fn what_only_resembles_a_parameter_stays_text() {
    let folder = folder();
    folder.write("p.csv", "Gamma,GAMMA,Gamma (old),t,T_c,Y_B\n70,1,2,first,110,1e-10\n");
    let header = "Gamma,GAMMA,Gamma (old),t,T_c,input_Y_B,Y_B,error,status\n";
    assert!(folder.ok(SCAN).starts_with(header));
}

/// The first release recorded the file's hash alone, and made a bad point of a fraction.
#[test]
fn a_scan_resumes_only_if_its_points_are_read_as_they_were() {
    let folder = folder();
    for (text, is_read_alike) in [
        ("S0 note\n1 a\n2\n", true),
        ("S0\n1\n1/2\n", false),
        ("S0 chi2\n1 2\n3\n", false),
        ("S0 [GeV^4]\n1\n", false),
    ] {
        folder.write("p.csv", text);
        folder.ok(&format!("{SCAN} --out r.csv --overwrite"));
        let mut record: serde_json::Value = folder.read("r.csv.scan.json").parse().unwrap();
        record["settings"]["--points"] =
            record["settings"]["--points"].as_str().unwrap()[..64].into();
        folder.write("r.csv.scan.json", record.to_string());
        let resume = format!("{SCAN} --out r.csv --resume");
        match is_read_alike {
            true => _ = folder.ok(&resume),
            false => folder.fails(&resume, 1, "read the same --points in another way"),
        }
    }
}

#[test]
fn the_inputs_of_the_shipped_models_have_their_units() {
    let units = [
        (
            Unit::GeV(1),
            "T v_T mu M1 M2 M3 m_A m_Z m_H A_t A_b A_tau m_t m_b m_tau gamma_t gamma_bino",
        ),
        (Unit::GeV(1), "four_body A_lambda A_kappa gamma_singlino Gamma_ws"),
        (Unit::GeV(2), "m2_sq m2_st_R m2_sb_R m2_sl m2_stau_R m2_su1"),
        (Unit::GeV(-1), "L_w D_Q D_L D_R D_H c_H12"),
        (Unit::NUMBER, "v_w tan_beta g1 g2 g3 y_t g_star lambda kappa c_re_t c_im_t c_im_tau"),
        (Unit::Radian, "phi_mu phi_kappa beta"),
    ];
    let mut wrong = Vec::new();
    for model in baryo::models::all() {
        for (unit, names) in units {
            let params = names.split(' ').filter_map(|name| Some((name, model.param(name).ok()?)));
            let others = params.filter(|(_, param)| param.unit() != Some(unit));
            wrong
                .extend(others.map(|(name, p)| format!("{} {name}: {:?}", model.name(), p.unit())));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
