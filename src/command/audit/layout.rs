//! Lines that fit a terminal, and short numbers.

/// The width of a line, before it is indented.
const WIDTH: usize = 96;
/// The furthest that later lines hang under a label.
const MARGIN: usize = 12;

/// The sections that are not empty, each indented under its title.
pub fn sections<const N: usize>(sections: [(&str, String); N]) -> String {
    let filled = sections.iter().filter(|section| !section.1.trim().is_empty());
    filled.map(|(title, body)| format!("{title}\n{}\n", indented(body))).collect()
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

/// Nothing if there are no names.
pub fn listing(label: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { wrap(label, &names.join(", ")) }
}

/// The first line starts with `label`, and the rest hang under it.
pub fn wrap(label: &str, text: &str) -> String {
    let (mut lines, mut column) = (label.to_owned(), label.chars().count());
    let margin = if column <= MARGIN { column } else { 4 };
    for (index, phrase) in phrases(text).into_iter().enumerate() {
        let length = phrase.chars().count();
        if index > 0 && column + 1 + length > WIDTH {
            lines += &format!("\n{:margin$}", "");
            column = margin;
        } else if index > 0 {
            lines.push(' ');
            column += 1;
        }
        lines += &phrase;
        column += length;
    }
    lines + "\n"
}

/// The words, with each equation or bracket kept together unless it is long.
fn phrases(text: &str) -> Vec<String> {
    let is_operator = |word: &str| matches!(word, "+" | "-" | "=" | "<=>");
    let (mut phrases, mut depth, mut last) = (Vec::<String>::new(), 0, "");
    for word in text.split(' ') {
        let follows_factor = is_operator(last) || last.parse::<u32>().is_ok() || last.contains('/');
        match phrases.last_mut() {
            Some(phrase) if follows_factor => phrase.extend([" ", word]),
            Some(phrase) if (depth > 0 || is_operator(word)) && phrase.len() < WIDTH / 3 => {
                phrase.extend([" ", word]);
            }
            _ => phrases.push(word.to_owned()),
        }
        depth +=
            word.matches(['{', '(']).count() as isize - word.matches(['}', ')']).count() as isize;
        last = word;
    }
    phrases
}

/// Three significant digits.
pub fn number(value: f64) -> String {
    let text = format!("{value:.2e}");
    match text.parse::<f64>() {
        Ok(x) if x == 0.0 || (1e-2..1e4).contains(&x.abs()) => x.to_string(),
        _ => text,
    }
}

pub fn signed(value: f64) -> String {
    if value.abs() < 5e-5 { " 0.0000".to_owned() } else { format!("{value:+.4}") }
}

pub fn percent(share: f64) -> String {
    // Adding 0 drops the sign of what rounds to nothing.
    format!("{:.1}%", (1e3 * share).round() / 10.0 + 0.0)
}
