//! An audit for the terminal: the findings, and then the tables behind them.

use super::layout::{indented, listing, number, percent, sections, signed, wrap};
use crate::command::output::table;
use baryo::audit::{
    Audit, Cause, Chain, Charge, Derivative, Pair, PairStatus, Proof, Reaction, Status, Structure,
};

/// What `baryo audit` prints.
pub fn audit(audit: &Audit) -> String {
    let origin =
        if audit.diffusion_time_stated { "as the model states" } else { "from the mean D" };
    let reactions =
        format!("Reactions (τ_diff = {} / GeV, {origin})", number(audit.diffusion_time));
    let dropped = audit.droppable.iter().map(|droppable| wrap("", &droppable.reactions.join(", ")));
    sections([
        ("Findings", bullets(&audit.findings)),
        ("Written equations", differences(&audit.structure)),
        ("Sources", sources(audit)),
        ("Pairs ahead of the wall", pairs(&audit.pairs)),
        ("Chains of fast reactions", audit.pairs.iter().filter_map(fast_chain).collect()),
        ("Resistance between the pairs that are apart", resistances(&audit.pairs)),
        (&reactions, self::reactions(&audit.reactions)),
        ("Parameters", audit.derivatives.as_deref().map(derivatives).unwrap_or_default()),
        ("Reactions that can be dropped together", dropped.collect()),
        (
            "Closed decays: the heaviest of three is lighter than the other two together (GeV)",
            closed_decays(audit),
        ),
        ("Conserved charges", charges(&audit.structure)),
        ("Graph", graph(&audit.structure)),
    ])
}

/// What it prints with `--structure`.
pub fn structure(structure: &Structure) -> String {
    sections([
        ("Findings", bullets(&structure.findings())),
        ("Written equations", differences(structure)),
        ("Conserved charges", charges(structure)),
        ("Graph", graph(structure)),
    ])
}

/// What it prints with `--prove`.
pub fn proof(proof: &Proof) -> String {
    let relation = proof.relation.replace("<=>", "=");
    let mut text = String::new();
    if let Some(chain) = &proof.chain {
        let steps = chain.steps.iter().map(|step| {
            let sign = if step.coefficient > 0.0 { "+" } else { "" };
            [format!("{sign}{}", step.fraction), step.equation.clone(), step.reaction.clone()]
        });
        let steps = indented(&table(["times", "equation", "reaction"], steps));
        text += &format!("The reactions force {relation}. It is the sum of:\n\n{steps}\n");
        text += &wrap(
            "",
            &needs(chain).map_or_else(
                || "No single reaction or other species is needed by every chain.".to_owned(),
                |needs| format!("Every chain needs {needs}."),
            ),
        );
    }
    if let Some(charge) = &proof.obstacle {
        text += &format!("The reactions do not force {relation}. ");
        text += "Its two sides differ in a charge that they conserve:\n\n";
        text += &indented(&wrap("", &definition(charge)));
    }
    if !proof.ignored.is_empty() {
        text += &format!(
            "\n{}",
            wrap("", &format!("Left out, with no rate: {}.", proof.ignored.join(", ")))
        );
    }
    text
}

fn bullets(findings: &[String]) -> String {
    findings.iter().map(|finding| wrap("- ", finding)).collect()
}

fn differences(structure: &Structure) -> String {
    let entries = structure.differences.iter().map(|difference| {
        let term = difference.name.as_deref().unwrap_or("a term that belongs to no reaction");
        let [written, expected] = [&difference.written, &difference.expected]
            .map(|term| term.as_deref().unwrap_or("nothing"));
        format!("{}, {term}:\n  written  {written}\n  network  {expected}\n", difference.species)
    });
    entries.collect()
}

/// Nothing if there is only one.
fn sources(audit: &Audit) -> String {
    if audit.sources.len() < 2 {
        return String::new();
    }
    let rows = audit
        .sources
        .iter()
        .map(|source| [source.name.clone(), number(source.y_b), percent(source.share)]);
    table(["source", "its Y_B", "share"], rows)
}

fn pairs(pairs: &[Pair]) -> String {
    if pairs.is_empty() {
        return String::new();
    }
    let rows = pairs.iter().map(|pair| {
        let status = match pair.status {
            PairStatus::Equilibrium => "equal",
            PairStatus::Follows => "follows",
            PairStatus::Disconnected => "no chain",
            _ => "apart",
        };
        let cause = pair.cause.map_or("", |cause| match cause {
            Cause::HeavySpecies => " (heavy)",
            Cause::ClosedDecay => " (closed decay)",
            Cause::SmallCoupling => " (small coupling)",
            Cause::SwitchedOff => " (off)",
            Cause::ZeroRate => " (no rate)",
            _ => "",
        });
        [
            pair.species.join(", "),
            number(pair.effective_rate),
            number(pair.ratio),
            status.to_owned(),
            pair.mismatch.map_or_else(|| "-".to_owned(), percent),
            format!("{}{cause}", pair.limited_by.as_deref().unwrap_or("-")),
        ]
    });
    table(["pair", "Γ_eff/GeV", "τ_diff/τ_eq", "predicted", "solved mismatch", "limited by"], rows)
}

fn fast_chain(pair: &Pair) -> Option<String> {
    let chain = pair.chain.as_ref()?;
    let steps = chain.steps.iter().map(|step| {
        let sign = if step.coefficient < 0.0 { '-' } else { '+' };
        match step.fraction.trim_start_matches('-') {
            "1" => format!("{sign} {}", bracketed(&step.reaction)),
            size => format!("{sign} {size} {}", bracketed(&step.reaction)),
        }
    });
    let sum = steps.collect::<Vec<_>>().join(" ");
    let needs = needs(chain).filter(|_| chain.steps.len() > 1);
    let needs = needs.map(|needs| format!("; every chain needs {needs}")).unwrap_or_default();
    let label = format!("{}: ", pair.species.join(" = "));
    Some(wrap(&label, &format!("{}{needs}", sum.trim_start_matches("+ "))))
}

/// A reaction without a name of its own is called by its equation, which a sum would run into.
fn bracketed(reaction: &str) -> String {
    if reaction.contains(' ') { format!("({reaction})") } else { reaction.to_owned() }
}

fn needs(chain: &Chain) -> Option<String> {
    let reactions = match chain.needs_reactions.len() {
        0 => None,
        1 if chain.steps.len() == 1 => Some("this reaction".to_owned()),
        all if all == chain.steps.len() => Some("all of these".to_owned()),
        _ => Some(chain.needs_reactions.join(", ")),
    };
    let species = (!chain.needs_species.is_empty())
        .then(|| format!("the species {}", chain.needs_species.join(", ")));
    reactions.into_iter().chain(species).reduce(|a, b| format!("{a}, and {b}"))
}

fn resistances(pairs: &[Pair]) -> String {
    let apart = pairs.iter().filter(|pair| pair.status == PairStatus::Apart).map(|pair| {
        let shares = pair.shares.iter().enumerate().filter(|(i, share)| *i == 0 || share.1 >= 0.01);
        let shares: Vec<_> = shares.map(|(_, s)| format!("{} {}", percent(s.1), s.0)).collect();
        wrap(&format!("{}: ", pair.species.join(", ")), &shares.join(", "))
    });
    apart.collect()
}

fn reactions(reactions: &[Reaction]) -> String {
    let mut sorted: Vec<_> = reactions.iter().filter(|r| r.status != Status::Off).collect();
    // Rounded, so that noise does not decide the order of equal ones.
    sorted.sort_by_key(|reaction| {
        std::cmp::Reverse((reaction.sensitivity.abs() * 1e4).round() as u64)
    });
    let rows = sorted.iter().map(|reaction| {
        let status = match reaction.status {
            Status::Fast => "fast",
            Status::Bottleneck => "bottleneck",
            Status::Behind => "behind",
            _ => "slow",
        };
        let ahead =
            |value| if reaction.status == Status::Behind { "-".into() } else { number(value) };
        let equation = if reaction.name == reaction.equation { "" } else { &reaction.equation };
        [
            reaction.name.clone(),
            signed(reaction.sensitivity),
            status.to_owned(),
            ahead(reaction.ratio),
            ahead(reaction.follow_ratio),
            equation.to_owned(),
        ]
    });
    let header = ["reaction", "sensitivity", "status", "τ_diff/τ_eq", "for the rarest", ""];
    let off = reactions.iter().filter(|r| r.status == Status::Off).map(|r| r.name.clone());
    let rows = if sorted.is_empty() { String::new() } else { table(header, rows) };
    rows + &listing("No rate: ", &off.collect::<Vec<_>>())
}

fn derivatives(derivatives: &[Derivative]) -> String {
    let rows = derivatives.iter().map(|entry| {
        let sensitivity = entry.sensitivity.map_or_else(|| "-".to_owned(), signed);
        let mut derivative = number(entry.derivative);
        if entry.error > 1e-3 * entry.derivative.abs() {
            derivative += &format!(" ± {:.0e}", entry.error);
        }
        [entry.name.clone(), number(entry.value), sensitivity, derivative]
    });
    table(["p", "value", "d ln Y_B/d ln p", "dY_B/dp"], rows)
}

fn closed_decays(audit: &Audit) -> String {
    let lines = audit.closed_decays.iter().map(|decay| {
        let ([a, b, c], [heaviest, second, third]) = (&decay.legs, decay.masses);
        let lack = second + third - heaviest;
        format!(
            "{}: {a} = {heaviest:.1} is {} short of {b} + {c} = {second:.1} + {third:.1}\n",
            decay.reaction,
            number(lack)
        )
    });
    lines.collect()
}

fn charges(structure: &Structure) -> String {
    let (ahead, behind) = (&structure.conserved.symmetric, &structure.conserved.broken);
    let line = |charge: &Charge| match &charge.name {
        Some(name) => format!("declared    {name}\n"),
        None => wrap("accidental  ", &charge.formula),
    };
    let chosen = |from: &[Charge], others: &[Charge], shared: bool| -> String {
        from.iter().filter(|charge| others.contains(charge) == shared).map(line).collect()
    };
    let parts = [
        ("On both sides of the wall:", chosen(ahead, behind, true)),
        ("Ahead of the wall:", chosen(ahead, behind, false)),
        ("Behind the wall:", chosen(behind, ahead, false)),
    ];
    let parts = parts.iter().filter(|part| !part.1.is_empty());
    parts.map(|(title, body)| format!("{title}\n{}", indented(body))).collect()
}

fn definition(charge: &Charge) -> String {
    let name = charge.name.as_ref().map(|name| format!("{name} = "));
    name.unwrap_or_default() + &charge.formula
}

fn graph(structure: &Structure) -> String {
    let parts = structure.components.iter().map(|part| format!("{{{}}}", part.join(", ")));
    let parts: Vec<_> = parts.filter(|_| structure.components.len() > 1).collect();
    [
        listing("Parts: ", &parts),
        listing("Species whose loss splits it: ", &structure.cut_species),
        listing("Reactions whose loss splits it: ", &structure.cut_reactions),
        listing("Reactions that no chain replaces: ", &structure.irreplaceable),
        listing("Reached by no source: ", &structure.unreached),
        listing("Without effect on n_left: ", &structure.irrelevant),
    ]
    .concat()
}
