//! Statements as text, for people to read.

use crate::ast::{Form, Kind, Statement, Subject, Tree};
use crate::lagrangian::DERIVED;
use crate::linear;
use crate::session::one_line;
use std::cmp::Reverse;

const WIDTH: usize = 110;

/// One .net file, in sections. The order within each kind of statement is kept.
pub fn statements<'a>(all: impl Iterator<Item = &'a Statement>, has_lagrangian: bool) -> String {
    const TITLES: [&str; 9] = [
        "",
        "Parameters and functions",
        "Parameters and functions that follow from the Lagrangian",
        "Species",
        "Reactions",
        "Sources",
        "The wall and the weak sphaleron",
        "Checks and rules",
        "Uncertainties",
    ];
    let mut sections = [const { String::new() }; TITLES.len()];
    for statement in all {
        let section = match statement.kind {
            Kind::Model | Kind::Transport | Kind::Charge => 0,
            Kind::Param | Kind::Function if has_lagrangian && statement.layer == DERIVED => 2,
            Kind::Param | Kind::Function => 1,
            Kind::Species => 3,
            Kind::Reaction => 4,
            Kind::Source => 5,
            Kind::Wall | Kind::Profiles | Kind::Sphaleron => 6,
            Kind::Uncertain | Kind::UncertainScale => 8,
            _ => 7,
        };
        let comment =
            statement.doc.lines().map(|line| format!("/// {line}").trim_end().to_owned() + "\n");
        let text = comment.collect::<String>()
            + &wrapped(&format!("{}!({});", statement.kind.keyword(), body(statement)));
        let at = if statement.kind == Kind::Model { 0 } else { sections[section].len() };
        sections[section].insert_str(at, &text);
    }
    let titled = TITLES.into_iter().zip(sections).filter(|section| !section.1.is_empty());
    titled
        .map(
            |(title, text)| {
                if title.is_empty() { text } else { format!("\n// ---- {title}\n\n{text}") }
            },
        )
        .collect()
}

fn body(statement: &Statement) -> String {
    let joined =
        |trees: &[Tree], sign| trees.iter().map(Tree::to_string).collect::<Vec<_>>().join(sign);
    let subject = match &statement.subject {
        Subject::Densities(sum) => format!("species: {sum}"),
        Subject::Sides(sides) => joined(&sides[..], " <=> "),
        Subject::One(group) if statement.kind == Kind::UncertainScale => format!("scale({group})"),
        _ => joined(statement.subject_trees(), ", "),
    };
    let options = statement.options.iter().map(|(key, value)| match linear::constant(value) {
        Ok(_) => format!("{} = {}", key.text, value.to_string().replace(" / ", "/")),
        Err(_) => match &value.form {
            Form::Text(text) if &*key.text == "reason" => format!("reason = {:?}", one_line(text)),
            _ => format!("{} = {value}", key.text),
        },
    });
    let values = statement.values.iter().map(Tree::to_string);
    let rest = values.chain(options).collect::<Vec<_>>().join(", ");
    match statement.kind {
        _ if subject.is_empty() || rest.is_empty() => subject + &rest,
        Kind::Charge | Kind::Param | Kind::Function | Kind::Slha | Kind::Shorthand => {
            format!("{subject} = {}", joined(&statement.values, " | "))
        }
        Kind::Warn => format!("{}, {subject}", joined(&statement.values, " < ")),
        Kind::Profiles | Kind::Conserved | Kind::Equilibrium => format!("{subject}, {rest}"),
        _ => format!("{subject} : {rest}"),
    }
}

/// Breaks a long statement where the fewest brackets are open, at a comma or a sum if it can.
fn wrapped(statement: &str) -> String {
    let mut breaks = Vec::new();
    let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
    for (at, c) in statement.char_indices() {
        match c {
            '"' if !is_escaped => in_string = !in_string,
            _ if in_string => {}
            '(' => depth += 1,
            ')' => depth -= 1,
            ' ' if statement[..at].ends_with(',') => breaks.push((at, (depth, 0))),
            ' ' if statement[at..].starts_with(" + ") || statement[at..].starts_with(" - ") => {
                breaks.push((at, (depth, 1)))
            }
            ' ' if statement[at..].starts_with(" * ") => breaks.push((at, (depth, 2))),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    let (mut text, mut start, mut indent) = (String::new(), 0, 0);
    loop {
        let room = WIDTH - indent;
        let later = &breaks[breaks.partition_point(|place| place.0 <= start + room / 4)..];
        let in_reach = later.iter().take_while(|place| place.0 <= start + room);
        let best = in_reach.min_by_key(|place| (place.1, Reverse(place.0))).or(later.first());
        let Some(&(end, (depth, _))) = best.filter(|_| statement.len() > start + room) else {
            return text + &statement[start..] + "\n";
        };
        indent = 4 * depth.min(8);
        text += &format!("{}\n{:indent$}", &statement[start..end], "");
        start = end + 1;
    }
}
