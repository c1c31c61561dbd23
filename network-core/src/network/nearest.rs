//! Suggestions for misspelt names.

/// The candidate that `name` most likely misspells, if any is close. The first wins a tie.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |text: &str| text.to_lowercase().replace('_', "");
    let length = name.chars().count();
    let allowed = (length / 3).clamp(1, 4);
    let wanted = plain(name);
    let score = |candidate: &'a str| {
        let other = plain(candidate);
        if other.len().abs_diff(wanted.len()) > 2 * allowed {
            return None;
        }
        // Case and underscores only break ties. One letter is not a misspelling of another.
        let distance = strsim::osa_distance(&wanted, &other);
        let close = distance <= allowed && 2 * distance <= length.min(other.chars().count());
        close.then(|| ((distance, strsim::osa_distance(name, candidate)), candidate))
    };
    candidates.into_iter().filter_map(score).min_by_key(|scored| scored.0).map(|scored| scored.1)
}
