//! `mssm_paper` against the paper's table and the reference code.

use crate::common::{assert_close, path};
use crate::support::{point, quarks_only, with, y_b};
use std::collections::BTreeSet;

#[test]
fn the_26_rates_are_within_their_bounds() {
    let text = std::fs::read_to_string(path("tests/cases/paper_rates.json")).unwrap();
    let rows: Vec<serde_json::Value> = serde_json::from_str(&text).unwrap();
    assert_eq!(rows.len(), 26);
    let rates = point("mssm_paper", &[]).rates().unwrap().reactions;
    for row in rows {
        let legs: BTreeSet<_> = row["legs"].as_str().unwrap().split(' ').collect();
        let found: Vec<_> = rates
            .iter()
            .filter(|rate| legs == rate.stoichiometry.iter().map(|leg| &*leg.0).collect())
            .collect();
        assert_eq!(found.len(), 1, "{legs:?}");
        let [paper, within] = ["paper", "within"].map(|key| row[key].as_f64().unwrap());
        assert_close(found[0].symmetric, paper, within);
    }
}

#[test]
fn y_b_is_that_of_the_frozen_benchmark() {
    assert_close(y_b("mssm_paper", &[]), -8.717e-10, 1e-4);
    let frozen = baryo::load(path("tests/cases/mssm_frozen.net")).unwrap().point().solve().unwrap();
    assert_close(y_b("mssm_paper", &[]), frozen.y_b, 1e-5);
}

#[test]
fn the_tan_beta_table_holds_in_all_four_columns() {
    // In units of −8.8e-11: full, without leptons in n_left, supergauge fast, supergauge off.
    let table = [
        (1.5, [28.8, 40.9, 31.2, 63.3]),
        (5.0, [18.1, 42.0, 17.6, 53.4]),
        (15.0, [9.91, 42.7, 7.05, 43.2]),
        (20.0, [8.55, 42.8, 5.32, 41.0]),
    ];
    let [full, mut fast, mut off] = [(); 3].map(|()| point("mssm_paper", &[]));
    fast.fast("supergauge").unwrap();
    off.off("supergauge").unwrap();
    let columns = [full, quarks_only("mssm_paper"), fast, off];
    for (tan_beta, row) in table {
        for (column, expected) in columns.iter().zip(row) {
            let solution = with(column.clone(), &[("tan_beta", tan_beta)]).solve().unwrap();
            assert_close(solution.y_b / -8.8e-11, expected, 0.01);
        }
    }
}

#[test]
fn the_terms_that_the_paper_leaves_out_can_be_switched_on() {
    let benchmark = y_b("mssm_paper", &[]);
    let names = ["c_S_st", "c_S_sb", "c_S_stau", "c_M_st", "c_M_sb", "c_M_stau", "c_H12"];
    for name in names {
        assert_eq!(point("mssm_paper", &[]).get(name).unwrap(), Some(0.0));
        let mut light = point("mssm_paper", &[("m2_sq", 9e4), ("m2_sl", 9e4)]);
        let before = light.solve().unwrap().y_b;
        let after = light.set(name, 1.0).unwrap().solve().unwrap().y_b;
        assert!((after - before).abs() > 1e-3 * benchmark.abs(), "{name}");
    }
}
