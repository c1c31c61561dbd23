//! The words and numbers of a line.

/// A block's name and indices.
pub type Key<'a> = (&'a str, &'a [i64]);

/// An entry as a rule spells it.
pub fn label((block, indices): Key) -> String {
    format!("{block}({})", indices.iter().map(i64::to_string).collect::<Vec<_>>().join(", "))
}

/// A finite number, also as Fortran writes it: `1.0D+03`, or `1.0-100` for 10⁻¹⁰⁰.
pub fn number_in(text: &str) -> Option<f64> {
    let mut text = text.replace(['d', 'D'], "e").replace('−', "-");
    if let Some(sign) = text.rfind(['+', '-'])
        && text[..sign].contains('.')
        && !text.contains(['e', 'E'])
    {
        text.insert(sign, 'e');
    }
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Text from the file, made fit for a message.
pub fn excerpt(text: &str) -> String {
    text.chars().take(120).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

pub fn split_comment(line: &str) -> (&str, &str) {
    let (data, comment) = line.split_once('#').unwrap_or((line, ""));
    // Files that were joined may have a byte-order mark in the middle.
    (data.trim_start_matches('\u{feff}').trim(), comment.trim())
}

pub fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}
