//! Follows one `slha!` rule.

use super::complex::{Quantity, add_new};
use super::derived::{self, Part};
use super::entries::{Entry, Lookup};
use super::file::Spectrum;
use super::words::Key;
use baryo_ir::network::{Expr, Network, Node, SlhaRule};

/// What a rule has read.
pub struct Followed {
    pub result: Quantity,
    /// The numbers of which it took only the real part.
    pub taken_as_real: Vec<Quantity>,
    /// The entries that it names as they stand in the file.
    pub stated: Vec<Entry>,
    /// Whether it fell back on a number.
    pub is_default: bool,
}

impl Spectrum {
    /// The first alternative whose entries exist. A bad entry is an error, not a reason to go on.
    pub(super) fn follow(&self, rule: &SlhaRule, network: &Network) -> Result<Followed, String> {
        for alternative in &rule.alternatives {
            let Some(followed) = self.try_alternative(alternative)? else { continue };
            if followed.result.value.re.is_finite() {
                return Ok(followed);
            }
            let given = followed.result.entries.iter().map(|e| format!("{e} is {}", e.value));
            let (formula, given) = (network.show(alternative), given.collect::<Vec<_>>());
            return Err(format!("{formula} has no finite value, as {}", given.join(" and ")));
        }
        // An alternative that needs all of another and more is not worth naming.
        let wanted: Vec<_> = rule.alternatives.iter().map(keys).collect();
        let covers = |more: &[Key], less: &[Key]| {
            less.len() < more.len() && less.iter().all(|key| more.contains(key))
        };
        let mut names = Vec::new();
        for keys in wanted.iter().filter(|more| !wanted.iter().any(|less| covers(more, less))) {
            let parts: Vec<_> = keys.iter().copied().map(derived::needs).collect();
            add_new(&mut names, &[parts.join(" with ")]);
        }
        Err(format!("missing; it needs {}", names.join(" or ")))
    }

    fn try_alternative(&self, alternative: &Expr) -> Lookup<Followed> {
        let (derived, stated): (Vec<_>, Vec<_>) =
            keys(alternative).into_iter().partition(|key| self.is_derived(key.0));
        let Some(entries) = self.entries(&stated)? else { return Ok(None) };
        let (mut values, mut taken_as_real) = (Vec::new(), Vec::new());
        for key in derived {
            let Some(mut found) = self.derived(key)? else { return Ok(None) };
            if found.value.im != 0.0 {
                taken_as_real.push(found.clone());
                found.phase_entries.clear();
            }
            values.push((key, found));
        }
        for (&key, entry) in stated.iter().zip(&entries) {
            if !stated.contains(&(&format!("IM{}", key.0), key.1)) {
                taken_as_real.push(self.complete(entry.clone())?);
            }
            values.push((key, self.as_stated(entry.clone())?));
        }
        let value = alternative.evaluate(&|node, _| {
            let Node::SlhaEntry(block, indices) = node else { return f64::NAN };
            let found = values.iter().find(|(key, _)| *key == (&**block, &**indices));
            found.map_or(f64::NAN, |(_, found)| found.value.re)
        });
        let result = Quantity::of(value, values.iter().map(|(_, found)| found));
        Ok(Some(Followed { result, taken_as_real, stated: entries, is_default: values.is_empty() }))
    }

    /// An entry that a rule names as it stands in the file.
    fn as_stated(&self, entry: Entry) -> Result<Quantity, String> {
        if let Some(misfit) = self.misfit_by_comment(&entry) {
            return Err(format!("by its comment, {entry} is {}", misfit.meaning()));
        }
        if let Some(misfit) = self.misfit(&entry) {
            let warning = format!("in a spectrum from SARAH, {entry} is {}", misfit.meaning());
            return Ok(Quantity::real(entry).warn(warning));
        }
        let angles = [self.vev_phase_key(), self.singlet_phase_key()];
        let is_phase = entry.block.starts_with("IM")
            || self.holds_angles(&entry.block)
            || angles.contains(&Some(entry.key()));
        Ok(if is_phase { Quantity::angle(entry) } else { Quantity::real(entry) })
    }
}

/// Whether the rule gives a phase, which is 0 wherever the file has none.
pub fn gives_phase(rule: &SlhaRule) -> bool {
    rule.alternatives.iter().flat_map(keys).any(|key| derived::part(key.0).0 == Part::Phase)
}

/// The distinct entries that an expression reads.
pub fn keys(expr: &Expr) -> Vec<Key<'_>> {
    let mut keys = Vec::new();
    for node in expr.nodes() {
        if let Node::SlhaEntry(block, indices) = node {
            add_new(&mut keys, &[(&**block, &**indices)]);
        }
    }
    keys
}
