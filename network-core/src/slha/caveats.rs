//! What can make a spectrum mean something else than the rules assume.

use super::derived;
use super::entries::{self, Entry};
use super::file::Spectrum;
use super::reading::Value;
use super::rule::keys;
use super::words::{excerpt, label};
use baryo_ir::network::Network;
use std::collections::BTreeSet;

/// Above this scale in GeV, running parameters differ much from those at the phase transition.
const HIGH_SCALE: f64 = 1e5;
const MAX_FLAGS: usize = 10;

/// The warnings and errors that the generator wrote. Some put the text in the comment.
pub(super) fn generator_flags(spectrum: &Spectrum) -> Vec<String> {
    let kinds: [(&[i64], _); 2] = [(&[4], "an error"), (&[3], "a warning")];
    let flags = kinds.into_iter().flat_map(|(index, kind)| {
        // Older releases of SARAH put their version where errors belong.
        let lines = spectrum.lines(("SPINFO", index));
        lines.filter(|line| !line.comment.starts_with("version number")).map(move |line| {
            let text = excerpt(if line.text.is_empty() { line.comment } else { line.text });
            format!("the spectrum's generator reports {kind} in SPINFO: {text}")
        })
    });
    flags.take(MAX_FLAGS).collect()
}

/// Which blocks had several scales to choose from, and which values are from a high one.
pub(super) fn scales(spectrum: &Spectrum, values: &[Value]) -> Vec<String> {
    let entries = values.iter().flat_map(|value| &value.entries);
    let repeated = entries.filter(|entry| {
        entries::scales(&spectrum.lines(entry.key()).collect::<Vec<_>>()).len() > 1
    });
    let repeated = repeated.filter_map(|e| Some(format!("{} at Q = {}", e.block, e.scale?)));
    let repeated: Vec<_> = repeated.collect::<BTreeSet<_>>().into_iter().collect();

    // Without EXTPAR(0), the models of SUSY breaking in MODSEL(1) take their inputs at a high scale.
    let has_high_inputs = match spectrum.number("EXTPAR", 0) {
        Some(scale) => scale > HIGH_SCALE,
        None => spectrum.number("MODSEL", 1).is_some_and(|model| model != 0.0),
    };
    let is_high = |entry: &Entry| match (entry.scale, &*entry.block, &*entry.indices) {
        (Some(scale), ..) => scale > HIGH_SCALE,
        // Pole masses.
        (None, "EXTPAR", [26 | 27]) => false,
        (None, block, _) => {
            has_high_inputs
                && (block.ends_with("EXTPAR")
                    || ["2IN", "AUIN", "ADIN", "AEIN"].iter().any(|end| block.ends_with(end)))
        }
    };
    let high = values.iter().filter(|value| value.entries.iter().any(is_high));
    let high: Vec<_> = high.map(|value| format!("`{}`", value.param)).collect();

    let lists = [
        ("of the spectrum's several scales, the lowest is used", repeated),
        ("the spectrum gives these only far above the weak scale, and they are not run down", high),
    ];
    let lists = lists.into_iter().filter(|(_, list)| !list.is_empty());
    lists.map(|(what, list)| format!("{what}: {}", list.join(", "))).collect()
}

/// Physics that the spectrum has and that no rule of the model reads.
pub(super) fn unread(spectrum: &Spectrum, network: &Network) -> Vec<String> {
    let signs = [
        ("violates R-parity", vec![("MODSEL", 4)]),
        ("has a singlet", vec![("NMSSMRUN", 1), ("EXTPAR", 61)]),
        (
            "has singlet terms that break Z3",
            (6..=9)
                .flat_map(|index| [("NMSSMRUN", index), ("EXTPAR", 60 + index)])
                .chain([("EXTPAR", 72)])
                .chain((30..=33).map(|index| ("HMIX", index)))
                .collect(),
        ),
    ];
    let alternatives = network.slha.iter().flat_map(|rule| &rule.alternatives);
    let mut read: Vec<_> = alternatives.flat_map(keys).collect();
    if read.iter().any(|key| derived::part(key.0).1 == "NMSSM_LAMBDA") {
        read.extend([("NMSSMRUN", &[1][..]), ("EXTPAR", &[61])]);
    }
    let warnings = signs.into_iter().filter_map(|(physics, entries)| {
        let (block, index) = entries.into_iter().find(|&(block, index)| {
            spectrum.is_nonzero(block, index) && !read.contains(&(block, &[index]))
        })?;
        let entry = label((block, &[index]));
        Some(format!("by {entry} the spectrum {physics}, which `{}` leaves out", network.name))
    });
    warnings.collect()
}

/// That a value is from the code 36, where this is not the doublets' pseudoscalar.
pub(super) fn other_pseudoscalar(spectrum: &Spectrum, values: &[Value]) -> Option<String> {
    let uses_it = |value: &&Value| value.entries.iter().any(|e| e.key() == ("MASS", &[36]));
    let param = &values.iter().find(uses_it)?.param;
    (spectrum.violates_cp() || spectrum.has_singlet()).then(|| {
        format!(
            "`{param}` is from MASS(36), which with CP violation or a singlet is not the doublets' \
             pseudoscalar; the charged mass in MASS(37) would be a better guide"
        )
    })
}
