//! Users' text where only one plain line fits.

/// A user's text on one line, without the characters that act on a display or that XML forbids.
pub fn one_line(text: &str) -> String {
    let acts = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(acts, " ")
}
