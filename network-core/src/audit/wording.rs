//! Lists and numbers within a sentence.

/// A sentence names at most this many things.
const LISTED: usize = 8;

pub fn equalities(relations: &[String]) -> String {
    list(&relations.iter().map(|relation| relation.replace("<=>", "=")).collect::<Vec<_>>())
}

/// A reaction without a name of its own is called by its equation, which a sentence would run into.
pub fn quoted(name: &str) -> String {
    if name.contains(' ') { format!("“{name}”") } else { name.to_owned() }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn clipped(items: &[String]) -> Vec<String> {
    if items.len() <= LISTED {
        return items.to_vec();
    }
    let more = format!("{} more", items.len() - (LISTED - 1));
    items[..LISTED - 1].iter().cloned().chain([more]).collect()
}

pub fn list(items: &[String]) -> String {
    match &clipped(items)[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        few => few.concat(),
    }
}

/// Two significant digits.
pub fn short(value: f64) -> String {
    let text = format!("{value:.1e}");
    match text.parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-3..1e4).contains(&rounded.abs()) => {
            rounded.to_string()
        }
        _ => text,
    }
}

pub fn percent(share: f64) -> String {
    format!("{}%", short(100.0 * share))
}
