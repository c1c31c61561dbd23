//! Templates, and the breaking of long lines.

/// The column that a line should not pass.
const WIDTH: usize = 100;

/// Replaces each `«key»` in one pass, so that a user's text is never searched for keys.
/// A key that has a line to itself takes whole lines, or none.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let (mut text, mut rest) = (String::new(), template);
    while let Some((before, after)) = rest.split_once('«') {
        let (key, after) = after.split_once('»').expect("a template closes each key");
        let value = values.iter().find(|entry| entry.0 == key).expect("each key has a value").1;
        text.push_str(before);
        let is_alone = text.ends_with('\n') && after.starts_with('\n');
        text.push_str(value);
        rest = if is_alone { &after[1..] } else { after };
    }
    text + rest
}

/// One statement, broken before its outermost operators where it is too long.
pub fn statement(indent: usize, text: &str) -> String {
    let (mut lines, mut rest, mut margin) = (String::new(), text, indent);
    while margin + rest.len() > WIDTH {
        let Some(end) = best_break(rest, WIDTH - margin) else { break };
        lines += &format!("{:margin$}{}\n", "", &rest[..end]);
        (rest, margin) = (&rest[end + 1..], indent + 4);
    }
    lines + &format!("{:margin$}{rest}\n", "")
}

/// The space before an operator at which to end a line of at most `room` bytes, if possible.
fn best_break(text: &str, room: usize) -> Option<usize> {
    let (mut depth, mut best) = (0, None);
    for (at, window) in text.as_bytes().windows(3).enumerate() {
        match window {
            [b'(' | b'[', ..] => depth += 1,
            [b')' | b']', ..] => depth -= 1,
            [b' ', operator @ (b'+' | b'-' | b'*' | b'/'), b' '] if at > room / 3 => {
                if at > room {
                    return Some(best.map_or(at, |(_, at)| at));
                }
                let cost = 2 * depth + i32::from(matches!(operator, b'*' | b'/'));
                best = best.filter(|&(least, _)| least < cost).or(Some((cost, at)));
            }
            _ => {}
        }
    }
    best.map(|(_, at)| at)
}

/// The items with commas, on as few lines as hold them.
pub fn list(indent: usize, items: impl IntoIterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut().filter(|line| line.len() + item.len() + 2 <= WIDTH) {
            Some(line) => *line += &format!(" {item},"),
            None => lines.push(format!("{:indent$}{item},", "")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
