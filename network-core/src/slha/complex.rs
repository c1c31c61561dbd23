//! An entry as a complex number, wherever the file has its phase.

use super::entries::{Entry, Lookup};
use super::file::Spectrum;
use super::generator::Generator;
use super::words::Key;
use num_complex::Complex64;

/// An imaginary part below this share of the real one is rounding noise.
pub const NOISE: f64 = 1e-6;
/// A phase below this is one that loops induce. To leave it out takes only a warning.
pub const SMALL_PHASE: f64 = 1e-2;
/// Within this share a running value is a copy of its input.
const COPIED: f64 = 1e-3;
/// Within this share it has run so little that it still has its input's phase.
const BARELY_RUN: f64 = 0.1;

/// A number, and what it was made of.
#[derive(Clone, Default)]
pub struct Quantity {
    pub value: Complex64,
    /// Every entry that went into it.
    pub entries: Vec<Entry>,
    /// Those of them that gave it a phase.
    pub phase_entries: Vec<Entry>,
    pub warnings: Vec<String>,
}

impl Quantity {
    pub fn real(entry: Entry) -> Self {
        Self { value: entry.value.into(), entries: vec![entry], ..Self::default() }
    }

    /// An entry that is itself a phase.
    pub fn angle(entry: Entry) -> Self {
        Self { phase_entries: vec![entry.clone()], ..Self::real(entry) }
    }

    pub fn of<'a>(value: impl Into<Complex64>, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Self { value: value.into(), ..Self::default() };
        for part in parts {
            add_new(&mut whole.entries, &part.entries);
            add_new(&mut whole.phase_entries, &part.phase_entries);
            add_new(&mut whole.warnings, &part.warnings);
        }
        whole
    }

    pub fn warn(mut self, warning: String) -> Self {
        self.warnings.push(warning);
        self
    }

    /// The phase that goes with [`modulus`](Self::modulus), from −π/2 to π/2.
    pub fn phase(&self) -> f64 {
        let Complex64 { re, im } = self.value;
        if self.phase_entries.is_empty() || (re, im) == (0.0, 0.0) { 0.0 } else { (im / re).atan() }
    }

    /// The modulus with the sign of the real part, so that a real number is itself.
    pub fn modulus(&self) -> f64 {
        self.value.re * self.phase().cos() + self.value.im * self.phase().sin()
    }

    /// The quotient, which for a real divisor is exactly that of real numbers.
    pub fn over(&self, divisor: &Self) -> Self {
        let Complex64 { re, im } = divisor.value;
        Self::of(
            if im == 0.0 { self.value / re } else { self.value / divisor.value },
            [self, divisor],
        )
    }
}

pub fn add_new<T: Clone + PartialEq>(list: &mut Vec<T>, items: &[T]) {
    for item in items {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}

impl Spectrum {
    pub(super) fn complex(&self, key: Key) -> Lookup<Quantity> {
        self.entry(key)?.map(|real| self.complete(real)).transpose()
    }

    /// The first of these that the file has.
    pub(super) fn first_complex(&self, keys: &[Key]) -> Lookup<Quantity> {
        keys.iter().find_map(|&key| self.complex(key).transpose()).transpose()
    }

    /// Adds the imaginary part, or else the phase of the input that the entry has run from.
    pub(super) fn complete(&self, real: Entry) -> Result<Quantity, String> {
        let (block, indices) = self.imaginary_key(real.key());
        if let Some(imaginary) = self.entry_beside((&block, &indices), &real)? {
            return Ok(from_parts(real, imaginary));
        }
        if let Some(Ok([real, imaginary])) =
            self.entries(&[real.key(), (&block, &indices)])?.map(<[_; 2]>::try_from)
            && imaginary.value.abs() > NOISE * real.value.abs()
        {
            return Ok(from_parts(real, imaginary));
        }
        // These give only the real part of λ⟨S⟩, for a real ⟨S⟩.
        let lambda = match (real.key(), self.generator()) {
            (("EXTPAR", [65]), Generator::NmssmTools) => self.complex(("EXTPAR", &[61]))?,
            (("NMSSMRUN", [5]), Generator::FlexibleSusy) if self.misfit(&real).is_none() => {
                self.complex(("NMSSMRUN", &[1]))?
            }
            _ => None,
        };
        if let Some(lambda) = lambda.filter(|lambda| lambda.value.im != 0.0) {
            let value = real.value * lambda.value / lambda.value.re;
            return Ok(Quantity::of(value, [&Quantity::real(real), &lambda]));
        }
        for (block, indices) in self.inputs(real.key()) {
            if let Some(input) = self.complex_input((&block, &indices))? {
                return self.with_phase_of(real, &input);
            }
        }
        Ok(Quantity::real(real))
    }

    fn imaginary_key(&self, (block, indices): Key) -> (String, Vec<i64>) {
        match (block, indices) {
            ("NMSSMRUN", &[index @ 1..=4])
                if self.generator() == Generator::FlexibleSusy && !self.has_block("IMNMSSMRUN") =>
            {
                (block.into(), vec![index + 10])
            }
            _ => (format!("IM{block}"), indices.into()),
        }
    }

    /// The places where the input of a running parameter may stand.
    fn inputs(&self, (block, indices): Key) -> Vec<(String, Vec<i64>)> {
        let extpar = |index| ("EXTPAR".to_owned(), vec![index]);
        let triscalar = |index| vec![extpar(index), (format!("{block}IN"), vec![3, 3])];
        match (block, indices) {
            ("MSOFT", &[index @ 1..=3]) => vec![extpar(index)],
            ("HMIX", [1]) if self.generator() == Generator::NmssmTools => vec![extpar(65)],
            ("HMIX", [1]) => vec![extpar(23)],
            ("AU", [3, 3]) => triscalar(11),
            ("AD", [3, 3]) => triscalar(12),
            ("AE", [3, 3]) => triscalar(13),
            // SARAH writes every imaginary part that is not 0, and its entries 3 to 5 are others.
            ("NMSSMRUN", &[index @ 1..=5]) if self.generator() != Generator::Sarah => {
                vec![extpar(60 + index)]
            }
            _ => Vec::new(),
        }
    }

    /// The input, if it has a phase. A real one is not needed, and so may hold anything.
    fn complex_input(&self, key: Key) -> Lookup<Quantity> {
        match self.complex(key) {
            Err(_) if !self.has((&format!("IM{}", key.0), key.1)) => Ok(None),
            input => Ok(input?.filter(|input| input.phase().abs() > NOISE)),
        }
    }

    /// A running value with no imaginary part, whose input has one: its modulus, or its real part?
    fn with_phase_of(&self, real: Entry, input: &Quantity) -> Result<Quantity, String> {
        let [off_modulus, off_real] =
            [(real.value.abs(), input.value.norm()), (real.value, input.value.re)]
                .map(|(running, input)| (running / input - 1.0).abs());
        let (running, place) = (Quantity::real(real.clone()), &input.phase_entries[0]);
        let as_modulus =
            Quantity::of(real.value.abs() * input.value / input.value.norm(), [&running, input]);
        if self.generator() == Generator::NmssmTools || off_modulus <= COPIED.min(off_real) {
            Ok(as_modulus)
        } else if off_real <= COPIED {
            Ok(Quantity::of(real.value * input.value / input.value.re, [&running, input]))
        } else if off_modulus <= BARELY_RUN {
            Ok(as_modulus.warn(format!(
                "{real} has no imaginary part, so it is taken as a modulus, with the phase from {place}"
            )))
        } else if input.phase().abs() <= SMALL_PHASE {
            Ok(running)
        } else {
            Err(format!(
                "{real} has no imaginary part, and it has run too far from its input to take the phase from {place}"
            ))
        }
    }
}

fn from_parts(real: Entry, imaginary: Entry) -> Quantity {
    let value = Complex64::new(real.value, imaginary.value);
    Quantity::of(value, [&Quantity::real(real), &Quantity::angle(imaginary)])
}
