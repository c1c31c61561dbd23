//! The network as an SVG drawing.

use super::layout::{self, Position};
use crate::audit::{Audit, Reaction, Status};
use crate::plot::scientific;
use crate::{Error, Point};
use baryo_emit::mathml::escape;
use baryo_ir::network::Network;
use std::collections::HashMap;

/// More species and junctions than this make no readable picture.
const MOST_NODES: usize = 500;
/// The most characters of a species' name in its box.
const LONGEST_NAME: usize = 16;
/// From the bottom layer to the top.
const LAYERS: [Status; 5] =
    [Status::Off, Status::Behind, Status::Slow, Status::Fast, Status::Bottleneck];

/// The CSS class and the meaning of each role that a species may have.
const ROLES: [(&str, &str); 3] = [
    ("left", "in <i>n</i><sub>left</sub>"),
    ("sourced", "has a source"),
    ("heavy", "heavy bottleneck"),
];

/// The CSS class of a status, and its word.
pub fn look(status: Status) -> (&'static str, &'static str) {
    match status {
        Status::Fast => ("fast", "fast"),
        Status::Bottleneck => ("bottleneck", "bottleneck"),
        Status::Behind => ("behind", "only behind"),
        Status::Off => ("off", "no rate"),
        _ => ("slow", "slow"),
    }
}

/// The drawing and its key, for a point and its audit.
pub fn network(point: &mut Point, audit: &Audit) -> Result<String, Error> {
    let model = point.to_model()?;
    let mut sourced = vec![false; model.species().len()];
    model.network().forced_species().for_each(|species| sourced[species] = true);
    for z in point.profiles()?.grid(101) {
        sourced.iter_mut().zip(point.source(z)?).for_each(|(is, source)| *is |= source != 0.0);
    }
    Ok(figure(model.network(), audit, &sourced))
}

/// `sourced` tells whether each species feels a force, or has a source that is not zero.
fn figure(network: &Network, audit: &Audit, sourced: &[bool]) -> String {
    let half_width = |name: &str| 11.0 + 4.0 * name.chars().count().min(LONGEST_NAME) as f64;
    let mut radii: Vec<_> = network.species.iter().map(|s| [half_width(&s.name), 13.0]).collect();
    // Two species are joined by a line, and any other number meet at a junction.
    let (mut edges, mut junctions) = (Vec::new(), Vec::new());
    for reaction in &network.reactions {
        if let [(a, _), (b, _)] = reaction.legs[..] {
            edges.push((a.min(b), a.max(b)));
            junctions.push(None);
        } else {
            edges.extend(reaction.legs.iter().map(|leg| (leg.0, radii.len())));
            junctions.push(Some(radii.len()));
            radii.push([4.0, 4.0]);
        }
    }
    if radii.len() > MOST_NODES {
        return "<p>This network is too large to draw here. Its export to DOT suits Graphviz.</p>\n".into();
    }
    edges.sort_unstable();
    edges.dedup();
    let width = (140.0 * (radii.len() as f64).sqrt()).clamp(420.0, 2400.0).round();
    let size = [width, (0.62 * width).round()];
    let at = layout::place(&radii, network.species.len(), &edges, size);

    let mut parallels = HashMap::new();
    let mut drawn: Vec<_> = (network.reactions.iter().zip(junctions).zip(&audit.reactions))
        .map(|((reaction, junction), audited)| {
            let mut ends: Vec<_> = reaction.legs.iter().map(|leg| leg.0).collect();
            ends.sort_unstable();
            let earlier = *parallels.entry(ends.clone()).and_modify(|n| *n += 1).or_insert(0);
            let ends: Vec<_> = ends.into_iter().map(|species| at[species]).collect();
            (audited.status, link(audited, &ends, junction.map(|node| at[node]), earlier))
        })
        .collect();
    drawn.sort_by_key(|(status, _)| LAYERS.iter().position(|layer| layer == status));
    let roles: Vec<_> = (network.species.iter().enumerate())
        .map(|(i, species)| {
            let is_heavy = audit.bottlenecks.iter().any(|b| b.name.as_ref() == Some(&species.name));
            [network.sphaleron.left.iter().any(|term| term.species == i), sourced[i], is_heavy]
        })
        .collect();
    let boxes = network
        .species
        .iter()
        .enumerate()
        .map(|(i, s)| species(&s.name, roles[i], at[i], radii[i]));
    format!(
        "<figure><svg class=\"network\" role=\"img\" aria-label=\"The network\" width=\"{width}\" viewBox=\"0 0 {width} {}\">\n\
         {}</svg>\n<figcaption>{}</figcaption></figure>\n",
        size[1],
        drawn.into_iter().map(|(_, svg)| svg).chain(boxes).collect::<String>(),
        key(audit, &roles),
    )
}

/// `earlier` is the number of reactions between the same species that are drawn already.
fn link(
    reaction: &Reaction,
    ends: &[Position],
    junction: Option<Position>,
    earlier: u32,
) -> String {
    let (path, dot) = match (junction, ends) {
        (None, &[[x0, y0], [x1, y1]]) => {
            let side = if earlier % 2 == 1 { 1.0 } else { -1.0 };
            let bend =
                side * 24.0 * f64::from(earlier.div_ceil(2)) / (x1 - x0).hypot(y1 - y0).max(1.0);
            let (x, y) = (x0.midpoint(x1) - bend * (y1 - y0), y0.midpoint(y1) + bend * (x1 - x0));
            (format!("M{x0:.1} {y0:.1}Q{x:.1} {y:.1} {x1:.1} {y1:.1}"), String::new())
        }
        _ => {
            let [x, y] = junction.unwrap_or_default();
            let spokes = ends.iter().map(|[x1, y1]| format!("M{x:.1} {y:.1}L{x1:.1} {y1:.1}"));
            (spokes.collect(), format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\"/>"))
        }
    };
    let title = format!(
        "{}: {}, τ_diff/τ_eq = {}",
        reaction.name,
        reaction.equation,
        scientific(reaction.ratio, 2)
    );
    let class = look(reaction.status).0;
    format!(
        "<g class=\"link {class}\"><title>{}</title><path d=\"{path}\"/>{dot}</g>\n",
        escape(&title)
    )
}

fn species(name: &str, roles: [bool; 3], [x, y]: Position, [w, h]: Position) -> String {
    let held = ROLES.iter().zip(roles).filter(|(_, is_held)| *is_held);
    let classes: String = held.flat_map(|((class, _), _)| [" ", class]).collect();
    let mut label: String = name.chars().take(LONGEST_NAME - 1).collect();
    label += if name.chars().count() > LONGEST_NAME { "…" } else { &name[label.len()..] };
    format!(
        "<g class=\"species{classes}\"><title>{}</title>\
         <rect x=\"{:.1}\" y=\"{:.1}\" width=\"{}\" height=\"{}\" rx=\"{h}\"/>\
         <text x=\"{x:.1}\" y=\"{y:.1}\">{}</text></g>\n",
        escape(name),
        x - w,
        y - h,
        2.0 * w,
        2.0 * h,
        escape(&label),
    )
}

fn key(audit: &Audit, roles: &[[bool; 3]]) -> String {
    let entry = |class: &str, shape: &str, text: &str| {
        format!(
            "<span><svg width=\"34\" height=\"16\"><g class=\"{class}\">{shape}</g></svg> {text}</span>\n"
        )
    };
    let present =
        LAYERS.into_iter().rev().filter(|&layer| audit.reactions.iter().any(|r| r.status == layer));
    let lines = present
        .map(look)
        .map(|(class, word)| entry(&format!("link {class}"), "<path d=\"M0 8H34\"/>", word));
    let boxes = (0..ROLES.len()).filter(|&i| roles.iter().any(|held| held[i])).map(|i| ROLES[i]);
    let shape = "<rect x=\"2\" y=\"2\" width=\"30\" height=\"12\" rx=\"6\"/>";
    let boxes = boxes.map(|(class, text)| entry(&format!("species {class}"), shape, text));
    lines.chain(boxes).collect::<String>()
        + "<br>Fast means faster than diffusion ahead of the wall. A dot joins the species of one \
           reaction. Point at a line for its name."
}
