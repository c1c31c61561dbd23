//! Which phases a spectrum has, so that none is lost without a word.

use super::complex::NOISE;
use super::entries::Entry;
use super::file::Spectrum;
use super::words::{Key, first_word, label, number_in};
use std::collections::{BTreeMap, BTreeSet};

/// The blocks with parameters of the Lagrangian, in which a phase may change Y_B.
const PARAMETERS: [&str; 16] = [
    "MINPAR", "EXTPAR", "HMIX", "MSOFT", "NMSSMRUN", "AU", "AD", "AE", "TU", "TD", "TE", "MSQ2",
    "MSU2", "MSD2", "MSL2", "MSE2",
];
const MAX_LISTED: usize = 6;

/// The place of an imaginary part or a phase.
type Place = (String, Vec<i64>);

impl Spectrum {
    pub(super) fn violates_cp(&self) -> bool {
        self.number("MODSEL", 5) == Some(2.0) || !self.phase_places().is_empty()
    }

    /// Every imaginary part that is more than noise, and every angle that is not 0.
    pub(super) fn phase_places(&self) -> BTreeSet<Place> {
        let mut places = BTreeSet::new();
        for block in self.block_names() {
            let Some(real) = block.strip_prefix("IM") else { continue };
            if !PARAMETERS.contains(&real.strip_suffix("IN").unwrap_or(real)) {
                continue;
            }
            let sizes: BTreeMap<_, _> = self.numbers(real).collect();
            let complex = self.numbers(block).filter(|(indices, imaginary)| {
                let size = sizes.get(indices).copied().flatten().unwrap_or(0.0).abs();
                imaginary.is_none_or(|part| part.abs() > NOISE * size.max(NOISE))
            });
            places.extend(complex.map(|(indices, _)| (block.to_owned(), indices)));
        }
        for block in self.block_names().filter(|block| self.holds_angles(block)) {
            let angles = self.numbers(block).filter(|(_, angle)| *angle != Some(0.0));
            places.extend(angles.map(|(indices, _)| (block.to_owned(), indices)));
        }
        let angles = [self.vev_phase_key(), self.singlet_phase_key()].into_iter().flatten();
        let angles = angles.filter(|(block, indices)| self.is_nonzero(block, indices[0]));
        places.extend(angles.map(|(block, indices)| (block.to_owned(), indices.to_vec())));
        places
    }

    /// The indices and the value of each line in a block.
    fn numbers(&self, block: &str) -> impl Iterator<Item = (Vec<i64>, Option<f64>)> {
        let lines = self.lines((block, &[])).map(|line| split_indices(line.text));
        lines.map(|(indices, text)| (indices, number_in(text)))
    }

    /// The warning for the phases that none of the entries in `read` stands for.
    pub(super) fn lost_phases(&self, read: &[Entry], model: &str) -> Option<String> {
        let is_read = |key: Key| {
            let stands_for = |entry: &Entry| entry.value != 0.0 && is_same_phase(entry.key(), key);
            read.iter().any(|entry| entry.key() == key || stands_for(entry))
        };
        let places = self.phase_places();
        let lost = places.iter().map(|(block, indices)| (&**block, &**indices));
        let mut lost: Vec<_> = lost.filter(|&key| !is_read(key)).map(label).collect();
        if lost.len() > MAX_LISTED {
            let rest = format!("{} more", lost.len() - MAX_LISTED);
            lost.splice(MAX_LISTED.., [rest]);
        }
        let list = lost.join(", ");
        (!lost.is_empty()).then(|| format!("`{model}` leaves out the spectrum's phases in {list}"))
    }
}

/// Whether `other` is an input of `read`, or the same parameter in another form.
fn is_same_phase(read: Key, other: Key) -> bool {
    let sector = |(block, indices): Key| match (block.strip_suffix("IN").unwrap_or(block), indices)
    {
        ("IMAU" | "IMTU", [3, 3]) | ("IMEXTPAR", [11]) => Some('U'),
        ("IMAD" | "IMTD", [3, 3]) | ("IMEXTPAR", [12]) => Some('D'),
        ("IMAE" | "IMTE", [3, 3]) | ("IMEXTPAR", [13]) => Some('E'),
        _ => None,
    };
    match (read, other) {
        (("IMMSOFT", [own]), ("IMEXTPAR", [input])) => own == input,
        (("IMMSOFT", _), ("IMMINPAR", [2])) => true,
        (("IMHMIX", [1]), ("IMEXTPAR", [23]) | ("IMMINPAR", [4])) => true,
        (("IMNMSSMRUN", [own]), ("IMEXTPAR", [input])) => own + 60 == *input,
        // The vacuum conditions tie the phase of Bμ to that of the vevs.
        (("HMIX", [500]), ("IMHMIX", [101])) | (("HMIX", [501]), ("IMEXTPAR", [65])) => true,
        (_, ("IMMINPAR", [5])) => sector(read).is_some(),
        _ => sector(read).is_some_and(|own| sector(other) == Some(own)),
    }
}

/// The indices of a line, and the text of its value.
fn split_indices(mut text: &str) -> (Vec<i64>, &str) {
    let mut indices = Vec::new();
    while let (word, rest) = first_word(text)
        && let (Ok(index), false) = (word.parse(), rest.is_empty())
    {
        indices.push(index);
        text = rest;
    }
    (indices, text)
}
