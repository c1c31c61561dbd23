//! Cells of the result. Each function appends one to a row, with the comma after it.

use std::fmt::{Display, Write};

/// For text that needs no quotes.
pub fn plain(row: &mut String, value: impl Display) {
    let _ = write!(row, "{value},");
}

/// The shortest text that reads back as `value`.
pub fn number(row: &mut String, value: f64) {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        plain(row, value + 0.0);
    } else {
        plain(row, format_args!("{value:e}"));
    }
}

/// Text that no CSV reader splits and no spreadsheet takes for a formula.
pub fn text(row: &mut String, text: &str) {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let guard = if is_formula { "'" } else { "" };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        plain(row, format_args!("\"{guard}{}\"", text.replace('"', "\"\"")));
    } else {
        plain(row, format_args!("{guard}{text}"));
    }
}

/// Turns the last comma into the end of the row.
pub fn end_row(row: &mut String) {
    row.pop();
    row.push('\n');
}
