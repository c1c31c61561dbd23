//! An audit in sentences.

use super::bottlenecks::Bottleneck;
use super::charges::Charge;
use super::decays::Cause;
use super::leaks::Leak;
use super::pairs::{Pair, PairStatus};
use super::result::{Audit, Status};
use super::structure::Structure;
use super::wording::{clipped, count, equalities, list, percent, quoted, short};
use std::collections::HashSet;

/// At most this many bottlenecks, and as many leaks, get a sentence of their own.
const EXPLAINED: usize = 4;
/// A pair whose solved profiles differ by more than this is not in step, whatever its rates say.
const OUT_OF_STEP: f64 = 0.3;
/// A source with less than this share of Y_B gets no mention.
const MINOR: f64 = 0.01;

pub fn of_audit(audit: &Audit) -> Vec<String> {
    let mut findings = of_drafts(&audit.structure);
    findings.push(asymmetry(audit));
    findings.extend(rates(audit));
    findings.extend(parameters(audit));
    findings.extend(sphaleron(audit));
    findings.push(classes(audit));
    if !audit.vanishing.is_empty() {
        findings.push(format!("They force that of {} to zero.", list(&audit.vanishing)));
    }
    findings.extend(bottlenecks(audit));
    findings.extend(followers(audit));
    findings.extend(out_of_step(audit));
    findings.extend(of_structure(&audit.structure));
    findings.extend(audit.leaks.iter().take(EXPLAINED).map(leak));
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
    format!(
        "{name} is a bottleneck of {relations} (τ_diff/τ_eq {bound} {ratio}, and equilibrium needs more than 1): {reason}."
    )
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
    format!("{y_b}. {}", origins(audit))
}

fn origins(audit: &Audit) -> String {
    let mut main: Vec<_> =
        audit.sources.iter().filter(|source| source.share.abs() >= MINOR).collect();
    main.sort_by(|a, b| b.share.abs().total_cmp(&a.share.abs()));
    if let [only] = main[..] {
        let is_alone = audit.sources.iter().all(|source| source.y_b == 0.0 || source == only);
        return format!(
            "{} of it comes from the source {}.",
            if is_alone { "All" } else { "Nearly all" },
            quoted(&only.name)
        );
    }
    let shares: Vec<_> = main
        .iter()
        .map(|source| format!("{} gives {:.0}%", quoted(&source.name), 100.0 * source.share))
        .collect();
    let opposed = main
        .iter()
        .any(|source| source.share < 0.0)
        .then_some("; a negative share works against the others");
    format!("Of the sources, {}{}.", list(&shares), opposed.unwrap_or_default())
}

fn rates(audit: &Audit) -> Option<String> {
    let sensitivities =
        audit.reactions.iter().map(|reaction| (&*reaction.name, reaction.sensitivity));
    (audit.y_b != 0.0 && !audit.near_zero).then(|| match leaders(sensitivities) {
        Some(leaders) => format!("A rate that is 1% larger changes |Y_B| most for {leaders}."),
        None => "Y_B hardly responds to a small change of any one rate.".to_owned(),
    })
}

fn sphaleron(audit: &Audit) -> Option<String> {
    let ratio = audit.sphaleron_ratio.filter(|ratio| (ratio / 0.4 - 1.0).abs() > 1e-3)?;
    let fault = match ratio.is_finite() {
        true => format!("The sphaleron's prefactor is {} times its washout", short(ratio)),
        false => "The sphaleron has no washout".to_owned(),
    };
    Some(format!(
        "{fault}, but the transitions that make baryons also erase them, so with the Standard Model's doublets the ratio should be 2/5. With Γ_ws = 120 α_w⁵ T, the pair is 3/4 and 15/8."
    ))
}

fn parameters(audit: &Audit) -> Option<String> {
    let derivatives = audit.derivatives.as_ref()?.iter();
    let leaders = leaders(derivatives.filter_map(|d| Some((&*d.name, d.sensitivity?))))?;
    Some(format!(
        "Among the parameters tried, one that is 1% larger changes |Y_B| most for {leaders}."
    ))
}

/// The three largest that are worth a mention, with their values.
fn leaders<'a>(values: impl Iterator<Item = (&'a str, f64)>) -> Option<String> {
    let mut values: Vec<_> = values.filter(|entry| entry.1.abs() >= 1e-3).collect();
    values.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let named: Vec<_> =
        values.iter().take(3).map(|(name, x)| format!("{} ({x:+.3}%)", quoted(name))).collect();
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
    format!(
        "Ahead of the wall, the reactions that act before the wall arrives (the fast ones) force {forced}."
    )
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

fn is_out_of_step(pair: &Pair) -> bool {
    pair.mismatch.is_some_and(|mismatch| mismatch > OUT_OF_STEP)
}

fn braced(pair: &Pair) -> String {
    format!("{{{}}}", pair.species.join(", "))
}

fn followers(audit: &Audit) -> Option<String> {
    let follows = |pair: &&Pair| pair.status == PairStatus::Follows && !is_out_of_step(pair);
    let pairs: Vec<_> = audit.pairs.iter().filter(follows).collect();
    let largest = pairs.iter().filter_map(|pair| pair.mismatch).reduce(f64::max);
    let within = largest.map(|largest| format!(", to within {}", percent(largest)));
    (!pairs.is_empty()).then(|| format!(
"In {}, the heavy species is too rare to affect the light one, and takes on its chemical potential{}.",
list(&pairs.into_iter().map(braced).collect::<Vec<_>>()), within.unwrap_or_default()))
}

/// Where the solution belies what the rates ahead of the wall predict.
fn out_of_step(audit: &Audit) -> Option<String> {
    let is_tied =
        |pair: &&Pair| matches!(pair.status, PairStatus::Equilibrium | PairStatus::Follows);
    let pairs = audit.pairs.iter().filter(is_tied).filter(|pair| is_out_of_step(pair));
    let pairs: Vec<_> = pairs
        .filter_map(|pair| Some(format!("{} in {}", percent(pair.mismatch?), braced(pair))))
        .collect();
    (!pairs.is_empty()).then(|| format!(
"The solved chemical potentials differ by {}, though the rates alone would make them equal: a source, or the change across the wall, drives them apart faster than that.", list(&pairs)))
}

fn leak(leak: &Leak) -> String {
    format!(
        "The published collision terms leak {}, most of all in {}. They {} {} of the largest flux of it, that of {}.",
        quoted(&leak.charge),
        quoted(&leak.reaction),
        if leak.share > 0.0 { "add" } else { "remove" },
        percent(leak.share.abs()),
        leak.species
    )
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
    let wholly = sentence(
        true,
        "No particle is heavy enough to decay to the other two, which leaves no rate to",
    );
    let partly =
        sentence(false, "The masses forbid one decay, but another process gives a rate, in");
    wholly.into_iter().chain(partly).collect()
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
