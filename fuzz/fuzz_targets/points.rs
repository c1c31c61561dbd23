//! Any bytes are refused by the survey, or give as many rows as it counted.

#![no_main]

use baryo_tabular::{Decimal, Table, Wanted};
use libfuzzer_sys::fuzz_target;

const PARAMS: &[&str] = &["T", "v_w", "L_w", "tan_beta", "mu", "M1", "m_A", "S0", "Gamma", "Γ_2"];

fuzz_target!(|bytes: &[u8]| {
    let unit = |name: &str| (name.len() == 2).then_some(baryo::Unit::GeV(1));
    let wanted = Wanted::new(PARAMS.iter().copied(), &unit, &|name| name == "Y_B");
    let survey = |decimal| Table::survey(|| Ok(bytes), &wanted, decimal);
    // A user who is told that the decimal mark is in doubt states it.
    let Ok(table) = survey(None).or_else(|_| survey(Some(Decimal::Comma))) else { return };
    assert!(table.columns.iter().any(|column| column.is_wanted));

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
});
