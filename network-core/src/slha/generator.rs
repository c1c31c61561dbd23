//! Which program a spectrum is from, where that changes what its entries mean.

use super::entries::Entry;
use super::file::Spectrum;

#[derive(Clone, Copy, PartialEq)]
pub enum Generator {
    FlexibleSusy,
    NmssmTools,
    /// SPheno, with code that SARAH wrote.
    Sarah,
    SoftSusy,
    Other,
}

/// What an entry of the singlet's holds, where the accord has A_λ, A_κ or λ⟨S⟩.
#[derive(Clone, Copy, PartialEq)]
pub enum Misfit {
    LambdaTimesA,
    KappaTimesA,
    /// v_S = √2 ⟨S⟩.
    Vev,
    LambdaTimesVev,
}

impl Misfit {
    pub fn meaning(self) -> &'static str {
        match self {
            Self::LambdaTimesA => "λ A_λ, not A_λ",
            Self::KappaTimesA => "κ A_κ, not A_κ",
            Self::Vev => "the singlet's vev √2 ⟨S⟩, not λ⟨S⟩",
            Self::LambdaTimesVev => "√2 λ⟨S⟩, not λ⟨S⟩",
        }
    }
}

impl Spectrum {
    pub(super) fn generator(&self) -> Generator {
        let name = self.lines(("SPINFO", &[1])).next().map(|line| line.text.to_ascii_uppercase());
        let known = [
            ("FLEXIBLESUSY", Generator::FlexibleSusy),
            ("NMSSMTOOLS", Generator::NmssmTools),
            ("SARAH", Generator::Sarah),
            ("SOFTSUSY", Generator::SoftSusy),
        ];
        // An input file has no SPINFO, but a block of settings with the program's name.
        let fits = |word| name.as_ref().map_or(self.has_block(word), |name| name.contains(word));
        known.into_iter().find(|&(word, _)| fits(word)).map_or(Generator::Other, |known| known.1)
    }

    /// By the entry's comment, or else by the generator.
    pub(super) fn misfit(&self, entry: &Entry) -> Option<Misfit> {
        self.misfit_by_comment(entry).or_else(|| match entry.key() {
            _ if self.generator() != Generator::Sarah => None,
            ("NMSSMRUN", [3]) => Some(Misfit::LambdaTimesA),
            ("NMSSMRUN", [4]) => Some(Misfit::KappaTimesA),
            ("NMSSMRUN", [5]) => Some(Misfit::Vev),
            _ => None,
        })
    }

    pub(super) fn misfit_by_comment(&self, entry: &Entry) -> Option<Misfit> {
        match (entry.key(), &*self.comment(entry).to_ascii_lowercase()) {
            (("NMSSMRUN", [3]), "tlam" | "tlambdax") => Some(Misfit::LambdaTimesA),
            (("NMSSMRUN", [4]), "tk" | "tkappa") => Some(Misfit::KappaTimesA),
            (("NMSSMRUN", [5]), "vs") | (("EXTPAR", [65]), "vsinput") => Some(Misfit::Vev),
            (("EXTPAR", [65]), "lambdatimesvsinput" | "lambdasinput") => {
                Some(Misfit::LambdaTimesVev)
            }
            _ => None,
        }
    }

    /// Whether the block holds angles that no imaginary part in the file repeats.
    pub(super) fn holds_angles(&self, block: &str) -> bool {
        match block {
            "CMPLX" => true,
            "PHASES" => self.generator() == Generator::NmssmTools && !self.has_block("IMEXTPAR"),
            _ => false,
        }
    }

    /// The phase of v_u v_d, which only the models of SARAH have apart from that of μ.
    pub(super) fn vev_phase_key(&self) -> Option<(&'static str, &'static [i64])> {
        self.model_phase_key(&[500], &[100])
    }

    /// The phase of ⟨S⟩, likewise.
    pub(super) fn singlet_phase_key(&self) -> Option<(&'static str, &'static [i64])> {
        self.model_phase_key(&[501], &[101])
    }

    fn model_phase_key(
        &self,
        running: &'static [i64],
        input: &'static [i64],
    ) -> Option<(&'static str, &'static [i64])> {
        // The accord leaves these inputs free, so only the comment tells what they are.
        let is_named = self.lines(("EXTPAR", input)).any(|line| line.comment.starts_with("eta"));
        let input = is_named.then_some(("EXTPAR", input));
        Some(("HMIX", running)).filter(|&key| self.has(key)).or(input)
    }
}
