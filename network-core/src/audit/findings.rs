//! An audit in sentences.

use super::bottlenecks::Bottleneck;
use super::charges::Charge;
use super::decays::Cause;
use super::pairs::PairStatus;
use super::result::{Audit, Status};
use super::structure::Structure;
use std::collections::HashSet;

/// A sentence names at most this many things,
const LISTED: usize = 8;
/// and at most this many bottlenecks get a sentence of their own.
const EXPLAINED: usize = 4;

pub fn of_audit(audit: &Audit) -> Vec<String> {
    let mut findings = of_drafts(&audit.structure);
    findings.push(asymmetry(audit));
    findings.extend(parameters(audit));
    findings.push(classes(audit));
    if !audit.vanishing.is_empty() {
        findings.push(format!("They force that of {} to zero.", list(&audit.vanishing)));
    }
    findings.extend(bottlenecks(audit));
    findings.extend(followers(audit));
    findings.extend(of_structure(&audit.structure));
    findings.extend(closed_decays(audit));
    findings.extend(droppable(audit));
    findings
}

pub fn of_drafts(structure: &Structure) -> Vec<String> {
    if structure.drafts.is_empty() {
        return Vec::new();
    }
    let (drafts, many) = (list(&structure.drafts), structure.drafts.len() > 1);
    let subject =
        format!("The written {} of {drafts}", if many { "equations" } else { "equation" });
    let ending = if many { "" } else { "s" };
    vec![match structure.differences.len() {
        0 => format!("{subject} agree{ending} with the network, term by term."),
        terms => format!("{subject} differ{ending} from the network in {}.", count(terms, "term")),
    }]
}

pub fn of_structure(structure: &Structure) -> Vec<String> {
    let Structure { conserved, components, unreached, irrelevant, .. } = structure;
    let mut findings = vec![format!(
        "The reactions conserve {} ahead of the wall, and {} behind it.",
        charges(&conserved.symmetric),
        charges(&conserved.broken)
    )];
    if components.len() > 1 {
        findings.push(format!("The network falls into {} unconnected parts.", components.len()));
    }
    if !unreached.is_empty() && unreached == irrelevant {
        findings.push(format!("Neither a source nor n_left is connected to {}.", list(unreached)));
        return findings;
    }
    if !unreached.is_empty() {
        findings.push(format!("No source reaches {}.", list(unreached)));
    }
    if !irrelevant.is_empty() {
        findings.push(format!("{} cannot affect n_left.", list(irrelevant)));
    }
    findings
}

pub fn of_bottleneck(bottleneck: &Bottleneck) -> String {
    let name = quoted(bottleneck.name.as_deref().unwrap_or_default());
    let reactions: Vec<_> = bottleneck.reactions.iter().map(|name| quoted(name)).collect();
    let relations = equalities(&bottleneck.relations);
    let reason = match bottleneck.cause {
        Cause::HeavySpecies if bottleneck.ratio == 0.0 => "it is so heavy that it decouples".into(),
        Cause::HeavySpecies => format!("it is heavy, which slows {}", list(&reactions)),
        Cause::ClosedDecay if bottleneck.ratio == 0.0 => "its decay is closed".into(),
        Cause::ClosedDecay => "a decay in its rate is closed, and what remains is slow".into(),
        Cause::SmallCoupling => "its coupling is small".into(),
        Cause::SwitchedOff | Cause::ZeroRate | Cause::NoReaction => return cut(&[bottleneck]),
    };
    let bound = if bottleneck.relations.len() > 1 { "≤" } else { "=" };
    let ratio = short(bottleneck.ratio);
    format!("{name} is a bottleneck of {relations} (τ_diff/τ_eq {bound} {ratio}): {reason}.")
}

/// One sentence for bottlenecks of one cause that leave no chain at all.
fn cut(bottlenecks: &[&Bottleneck]) -> String {
    let relations: Vec<_> = bottlenecks.iter().flat_map(|b| b.relations.clone()).collect();
    let names: Vec<_> =
        bottlenecks.iter().flat_map(|b| &b.reactions).map(|name| quoted(name)).collect();
    let (is, has) = if names.len() > 1 { ("are", "have") } else { ("is", "has") };
    let reason = match bottlenecks[0].cause {
        Cause::SwitchedOff => format!("{} {is} switched off", list(&names)),
        Cause::ZeroRate => format!("{} {has} no rate ahead of the wall", list(&names)),
        _ => "the model has no reaction that would complete one".into(),
    };
    format!("No chain leads to {}: {reason}.", equalities(&relations))
}

fn asymmetry(audit: &Audit) -> String {
    let y_b = format!("Y_B = {:.3e}", audit.y_b);
    if audit.near_zero {
        return format!("{y_b}, which is almost zero, so its sensitivities mean little.");
    }
    if audit.y_b == 0.0 {
        let structure = &audit.structure;
        let mut species = structure.components.iter().flatten();
        let reason = if species.clone().count() == structure.unreached.len() {
            ", because there is no source"
        } else if species
            .all(|s| structure.unreached.contains(s) || structure.irrelevant.contains(s))
        {
            ", because no source reaches n_left"
        } else {
            ""
        };
        return format!("Y_B = 0{reason}.");
    }
    match leaders(audit.reactions.iter().map(|reaction| (&*reaction.name, reaction.sensitivity))) {
        Some(leaders) => {
            format!("{y_b}. Its sensitivity d ln Y_B / d ln Γ is largest for {leaders}.")
        }
        None => format!("{y_b}. It hardly responds to a small change of any one rate."),
    }
}

fn parameters(audit: &Audit) -> Option<String> {
    let derivatives = audit.derivatives.as_ref()?.iter();
    let leaders = leaders(derivatives.filter_map(|d| Some((&*d.name, d.sensitivity?))))?;
    Some(format!("Among the parameters tried, d ln Y_B / d ln p is largest for {leaders}."))
}

/// The three largest that are worth a mention, with their values.
fn leaders<'a>(values: impl Iterator<Item = (&'a str, f64)>) -> Option<String> {
    let mut values: Vec<_> = values.filter(|entry| entry.1.abs() >= 1e-3).collect();
    values.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let named: Vec<_> =
        values.iter().take(3).map(|(name, x)| format!("{} ({x:+.3})", quoted(name))).collect();
    (!named.is_empty()).then(|| list(&named))
}

fn classes(audit: &Audit) -> String {
    let sets: Vec<_> =
        audit.classes.iter().map(|class| format!("{{{}}}", clipped(class).join(", "))).collect();
    let forced = match sets.len() {
        0 => "no two species to one chemical potential".to_owned(),
        1 => format!("one chemical potential on {}", sets[0]),
        _ => format!("one chemical potential on each of {}", list(&sets)),
    };
    format!("Ahead of the wall, the fast reactions force {forced}.")
}

fn bottlenecks(audit: &Audit) -> Vec<String> {
    const CUTS: [Cause; 3] = [Cause::SwitchedOff, Cause::ZeroRate, Cause::NoReaction];
    let slow: Vec<_> = audit.bottlenecks.iter().filter(|b| !CUTS.contains(&b.cause)).collect();
    let (first, rest) = slow.split_at(slow.len().min(EXPLAINED));
    let mut findings: Vec<_> = first.iter().map(|b| b.explanation.clone()).collect();
    if !rest.is_empty() {
        let names: Vec<_> =
            rest.iter().filter_map(|bottleneck| bottleneck.name.as_deref()).map(quoted).collect();
        findings.push(format!("Further bottlenecks: {}.", list(&names)));
    }
    for cause in CUTS {
        let alike: Vec<_> = audit.bottlenecks.iter().filter(|b| b.cause == cause).collect();
        findings.extend((!alike.is_empty()).then(|| cut(&alike)));
    }
    if findings.is_empty() && !audit.pairs.is_empty() {
        findings.push("No bottleneck keeps a pair apart.".to_owned());
    }
    findings
}

fn followers(audit: &Audit) -> Option<String> {
    let pairs = audit.pairs.iter().filter(|pair| pair.status == PairStatus::Follows);
    let pairs: Vec<_> = pairs.map(|pair| format!("{{{}}}", pair.species.join(", "))).collect();
    (!pairs.is_empty())
        .then(|| format!("The heavy species merely follows the light one in {}.", list(&pairs)))
}

fn closed_decays(audit: &Audit) -> Vec<String> {
    let closed: HashSet<_> = audit.closed_decays.iter().map(|decay| &decay.reaction).collect();
    let sentence = |is_off: bool, start: &str| {
        let chosen = audit.reactions.iter().filter(|reaction| {
            closed.contains(&reaction.name) && (reaction.status == Status::Off) == is_off
        });
        let names: Vec<_> = chosen.map(|reaction| quoted(&reaction.name)).collect();
        (!names.is_empty()).then(|| format!("{start} {}.", list(&names)))
    };
    let wholly = sentence(true, "A kinematically closed decay leaves no rate to");
    wholly.into_iter().chain(sentence(false, "A decay is closed, but a rate remains, in")).collect()
}

fn droppable(audit: &Audit) -> Option<String> {
    let droppable = audit.droppable.as_ref()?;
    let allowed = short(100.0 * droppable.tolerance);
    Some(match droppable.reactions.len() {
        0 => format!("No reaction was found that can be dropped within {allowed}% of Y_B."),
        dropped => format!(
            "{} can be dropped within {allowed}%: solving again changes Y_B by {}%.",
            count(dropped, "reaction"),
            short(100.0 * droppable.change)
        ),
    })
}

fn charges(charges: &[Charge]) -> String {
    let mut parts: Vec<_> = charges.iter().filter_map(|charge| charge.name.clone()).collect();
    match charges.len() - parts.len() {
        0 if parts.is_empty() => return "no charge".to_owned(),
        0 => {}
        accidental if parts.is_empty() => return count(accidental, "accidental charge"),
        accidental => parts.push(format!("{accidental} accidental")),
    }
    format!("{} ({})", count(charges.len(), "charge"), list(&parts))
}

fn equalities(relations: &[String]) -> String {
    list(&relations.iter().map(|relation| relation.replace("<=>", "=")).collect::<Vec<_>>())
}

/// A reaction without a name of its own is called by its equation, which a sentence would run into.
fn quoted(name: &str) -> String {
    if name.contains(' ') { format!("“{name}”") } else { name.to_owned() }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn clipped(items: &[String]) -> Vec<String> {
    if items.len() <= LISTED {
        return items.to_vec();
    }
    let more = format!("{} more", items.len() - (LISTED - 1));
    items[..LISTED - 1].iter().cloned().chain([more]).collect()
}

fn list(items: &[String]) -> String {
    match &clipped(items)[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        few => few.concat(),
    }
}

/// Two significant digits.
fn short(value: f64) -> String {
    let text = format!("{value:.1e}");
    match text.parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-3..1e4).contains(&rounded.abs()) => {
            rounded.to_string()
        }
        _ => text,
    }
}
