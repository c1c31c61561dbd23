//! Suggestions for misspelt names.

/// Longer stretches of difference are not compared, since the cost grows with their square.
const LONGEST_STRETCH: usize = 16;
/// Nor are names of more bytes than this, so that a search through thousands stays quick.
const LONGEST_NAME: usize = 64;

/// The candidate that `name` most likely misspells, if any is close. The first wins a tie.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |text: &str| text.to_lowercase().replace('_', "");
    let length = name.chars().count();
    let allowed = (length / 3).clamp(1, 4);
    let wanted = plain(name);
    // Case and underscores only break ties. One letter is not a misspelling of another.
    let score = |candidate: &'a str| {
        let other = plain(candidate);
        let edits = distance(&wanted, &other, allowed)?;
        let close = 2 * edits <= length.min(other.chars().count());
        close.then(|| {
            ((edits, distance(name, candidate, usize::MAX).unwrap_or(usize::MAX)), candidate)
        })
    };
    let candidates =
        candidates.into_iter().filter(|other| other.len().max(name.len()) <= LONGEST_NAME);
    let candidates: Vec<_> = candidates.collect();
    let misspelt = candidates.iter().copied().filter_map(score).min_by_key(|scored| scored.0);
    misspelt.map(|scored| scored.1).or_else(|| {
        let mut fitting = candidates
            .into_iter()
            .filter(|other| abbreviates(name, other) || abbreviates(other, name));
        fitting.next().filter(|_| fitting.next().is_none())
    })
}

/// Whether `short` is `long` with its words cut short, as `tanb` and `tb` are for `tan_beta`, and
/// `v_w` is for `v_wall`.
fn abbreviates(short: &str, long: &str) -> bool {
    let (short, long) = (short.to_lowercase().replace('_', ""), long.to_lowercase());
    let Some((first, second)) = long.split_once('_') else { return false };
    short.char_indices().skip(1).any(|(at, _)| {
        let (head, tail) = short.split_at(at);
        (head == first || (at == 1 && first.starts_with(head))) && second.starts_with(tail)
    })
}

/// The number of edits between two texts, if it is at most `allowed`.
fn distance(a: &str, b: &str, allowed: usize) -> Option<usize> {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|pair| pair.0.len_utf8()).sum()
    }
    let prefix = shared(a.chars(), b.chars());
    let (a, b) = (&a[prefix..], &b[prefix..]);
    let suffix = shared(a.chars().rev(), b.chars().rev());
    let (a, b) = (&a[..a.len() - suffix], &b[..b.len() - suffix]);
    let (first, second) = (a.chars().count(), b.chars().count());
    let comparable = first.abs_diff(second) <= allowed && first.max(second) <= LONGEST_STRETCH;
    comparable.then(|| strsim::osa_distance(a, b)).filter(|&edits| edits <= allowed)
}
