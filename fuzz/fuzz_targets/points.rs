//! Any bytes are refused by the survey, or give as many rows as it counted.

#![no_main]

#[path = "../../src/bin/baryo/scan/points/mod.rs"]
mod points;

use libfuzzer_sys::fuzz_target;
use points::{Decimal, Table};

const PARAMS: &[&str] = &["T", "v_w", "L_w", "tan_beta", "mu", "M1", "m_A", "S0", "Gamma", "Γ_2"];

fuzz_target!(|bytes: &[u8]| {
    let survey = |decimal| Table::survey(|| Ok(bytes), &|name| PARAMS.contains(&name), decimal);
    // A user who is told that the decimal mark is in doubt states it.
    let Ok(table) = survey(None).or_else(|_| survey(Some(Decimal::Comma))) else { return };
    assert!(table.columns.iter().any(|column| column.is_param));

    let (mut rows, mut count) = (table.rows(bytes).unwrap(), 0);
    while rows.advance().unwrap() {
        count += 1;
        for column in &table.columns {
            assert!(rows.number(column).map_or(true, f64::is_finite), "{}", rows.text(column));
        }
    }
    assert_eq!(count, table.len);
    // Each point, and the header, starts on a line of its own.
    let lines = bytes.split(|byte| b"\r\n".contains(byte)).count() as u64;
    assert!(count < lines);
    assert!([table.stray_line, table.legacy_line].iter().flatten().all(|&line| line <= lines));
});
