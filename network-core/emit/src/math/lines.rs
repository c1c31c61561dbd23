//! Breaks a long formula into lines.

use super::tree::Math;

/// The share of a line beyond which something in parentheses may be split.
const WIDEST_UNBROKEN: f64 = 0.8;

/// Lines of about `room` em at most. Each after the first starts with its operator.
pub fn lines(math: &Math, room: f64) -> Vec<Math> {
    let mut atoms = Vec::new();
    flatten(math, 0, room * WIDEST_UNBROKEN, &mut atoms);
    let (mut lines, mut rest) = (Vec::new(), &atoms[..]);
    while !rest.is_empty() {
        let (line, after) = rest.split_at(line_length(rest, room));
        let mut line: Vec<_> = line.iter().map(|(atom, _)| atom.clone()).collect();
        if line[0] == Math::Times {
            line[0] = Math::Sign('×');
        }
        lines.push(Math::Row(line));
        rest = after;
    }
    lines
}

/// The parts that stay whole, each with the number of open parentheses around it.
fn flatten(math: &Math, depth: usize, widest: f64, atoms: &mut Vec<(Math, usize)>) {
    match math {
        Math::Row(items) => items.iter().for_each(|item| flatten(item, depth, widest, atoms)),
        Math::Fenced([open, close], inner) if math.width() > widest => {
            atoms.push((Math::Fence(*open, inner.is_tall()), depth));
            flatten(inner, depth + 1, widest, atoms);
            atoms.push((Math::Fence(*close, inner.is_tall()), depth));
        }
        Math::Scripts(base, sub, sup) if matches!(**base, Math::Fenced(..)) => {
            flatten(base, depth, widest, atoms);
            if let Some((last, _)) = atoms.last_mut() {
                *last = Math::Scripts(last.clone().into(), sub.clone(), sup.clone());
            }
        }
        _ => atoms.push((math.clone(), depth)),
    }
}

/// Prefers the outermost sum, and then the latest place.
fn line_length(atoms: &[(Math, usize)], room: f64) -> usize {
    let (mut used, mut best) = (0.0, None::<(usize, usize)>);
    for (index, (atom, depth)) in atoms.iter().enumerate() {
        let follows_operand = index > 0 && !matches!(atoms[index - 1].0, Math::Fence('(', _));
        let cost = match atom {
            Math::Sign('+' | '−' | '⇌') if follows_operand => Some(2 * depth),
            Math::Times | Math::Sign('×' | '/' | ',') if follows_operand => Some(2 * depth + 3),
            _ => None,
        };
        if let Some(cost) = cost {
            let cost = if used < room / 3.0 { cost + 2 } else { cost };
            best = best.filter(|&(least, _)| least < cost).or(Some((cost, index)));
        }
        used += atom.width();
        if let Some((_, index)) = best.filter(|_| used > room) {
            return index;
        }
    }
    atoms.len()
}
