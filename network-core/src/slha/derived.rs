//! The entries that a rule may name although no file has them, such as `ARG_MSOFT(1)`.

use super::complex::Quantity;
use super::entries::Lookup;
use super::file::Spectrum;
use super::words::{Key, label};
use num_complex::Complex64;

/// The part of a complex number that a block's name asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// The number itself, which should be real.
    Whole,
    Modulus,
    Phase,
}

/// The part, and the rest of the name.
pub fn part(block: &str) -> (Part, &str) {
    let modulus = block.strip_prefix("MOD_").map(|rest| (Part::Modulus, rest));
    let phase = block.strip_prefix("ARG_").map(|rest| (Part::Phase, rest));
    modulus.or(phase).unwrap_or((Part::Whole, block))
}

/// A quantity that takes several entries, or a choice among them.
#[derive(Clone, Copy)]
enum Derived<'a> {
    /// T/Y, in the sector `U`, `D` or `E`.
    Triscalar(&'a str),
    PseudoscalarMass,
    Lambda,
    Kappa,
    AKappa,
    Mu,
    MuBare,
    M2A,
    M2ABare,
}

impl<'a> Derived<'a> {
    fn named(name: &'a str) -> Option<Self> {
        Some(match name {
            "TU_OVER_Y" | "TD_OVER_Y" | "TE_OVER_Y" => Self::Triscalar(&name[1..2]),
            "PSEUDOSCALAR_MASS" => Self::PseudoscalarMass,
            "NMSSM_LAMBDA" => Self::Lambda,
            "NMSSM_KAPPA" => Self::Kappa,
            "NMSSM_A_KAPPA" => Self::AKappa,
            "NMSSM_MU" => Self::Mu,
            "NMSSM_MU_BARE" => Self::MuBare,
            "NMSSM_M2_A" => Self::M2A,
            "NMSSM_M2_A_BARE" => Self::M2ABare,
            _ => return None,
        })
    }
}

/// What a file must have to give this entry.
pub fn needs((block, indices): Key) -> String {
    let name = part(block).1;
    let places = match Derived::named(name) {
        None => return label((name, indices)),
        Some(Derived::Triscalar(sector)) => {
            return ["T", "Y"]
                .map(|kind| label((&format!("{kind}{sector}"), indices)))
                .join(" with ");
        }
        Some(Derived::PseudoscalarMass) => "MASS(36)",
        Some(Derived::Lambda) => "NMSSMRUN(1) or EXTPAR(61)",
        Some(Derived::Kappa) => "NMSSMRUN(2) or EXTPAR(62)",
        Some(Derived::AKappa) => "NMSSMRUN(4) or EXTPAR(64)",
        Some(Derived::Mu | Derived::MuBare) => "NMSSMRUN(5) or EXTPAR(65) or HMIX(1) or EXTPAR(23)",
        Some(Derived::M2A | Derived::M2ABare) => {
            "λ, κ, λ⟨S⟩ and tan β with NMSSMRUN(3) or EXTPAR(63); or HMIX(4), EXTPAR(124), EXTPAR(27) or MASS(37)"
        }
    };
    places.into()
}

impl Spectrum {
    /// A block of the file wins over the derived entries of its name.
    pub(super) fn is_derived(&self, block: &str) -> bool {
        let (part, name) = part(block);
        !self.has_block(block) && (part != Part::Whole || Derived::named(name).is_some())
    }

    /// The value of a derived entry. A modulus does not count as having read the phase.
    pub(super) fn derived(&self, (block, indices): Key) -> Lookup<Quantity> {
        let (part, name) = part(block);
        let found = match (part, name) {
            (Part::Phase, "VEVS") => self.vev_phase().map(Some),
            (Part::Phase, "SINGLINO") => self.singlino_phase().map(Some),
            _ => self.whole(name, indices).map(|found| found.map(|whole| take(part, whole))),
        };
        // The rule for the modulus reports a bad entry, unless the user has set that parameter.
        match found {
            Err(_) if part == Part::Phase && self.phase_places().is_empty() => {
                Ok(Some(Quantity::default()))
            }
            found => found,
        }
    }

    fn whole(&self, name: &str, indices: &[i64]) -> Lookup<Quantity> {
        // The rules for μ and m_A report a bad entry, likewise.
        let or_zero =
            |excess: Lookup<Quantity>| Ok(Some(excess.ok().flatten().unwrap_or_default()));
        match Derived::named(name) {
            None => self.complex((name, indices)),
            Some(Derived::Triscalar(sector)) => self.triscalar(sector, indices),
            // With CP violation or a singlet, the code 36 is another state's.
            Some(Derived::PseudoscalarMass) if self.violates_cp() || self.has_singlet() => Ok(None),
            Some(Derived::PseudoscalarMass) => self.complex(("MASS", &[36])),
            Some(Derived::Lambda) => self.lambda(),
            Some(Derived::Kappa) => self.kappa(),
            Some(Derived::AKappa) => self.a_kappa(),
            Some(Derived::Mu) => self.higgsino_mass(),
            Some(Derived::MuBare) => or_zero(self.mu_excess()),
            Some(Derived::M2A) => self.m2_a(),
            Some(Derived::M2ABare) => or_zero(self.m2_a_excess()),
        }
    }

    /// A = T/Y. A file that makes the fermion massless has both 0, or leaves out one of the zeros.
    fn triscalar(&self, sector: &str, indices: &[i64]) -> Lookup<Quantity> {
        let blocks = ["T", "Y"].map(|kind| format!("{kind}{sector}"));
        let keys = [(&*blocks[0], indices), (&*blocks[1], indices)];
        let parts = match self.entries(&keys)? {
            Some(entries) => entries,
            None if self.has_block(keys[0].0) && self.has_block(keys[1].0) => {
                self.entry(keys[0])?.into_iter().chain(self.entry(keys[1])?).collect()
            }
            None => return Ok(None),
        };
        let parts = parts.into_iter().map(|entry| self.complete(entry));
        Ok(match &*parts.collect::<Result<Vec<_>, _>>()? {
            parts @ [_, ..] if parts.iter().all(|part| part.value == Complex64::ZERO) => {
                let [t, y] = keys.map(label);
                let warning =
                    format!("{t} and {y} are 0, so their ratio, the A-term, is taken as 0");
                Some(Quantity::of(0.0, parts).warn(warning))
            }
            [t, y] => Some(t.over(y)),
            _ => None,
        })
    }
}

fn take(part: Part, whole: Quantity) -> Quantity {
    match part {
        Part::Whole => whole,
        Part::Modulus => {
            Quantity { value: whole.modulus().into(), phase_entries: Vec::new(), ..whole }
        }
        Part::Phase if whole.phase_entries.is_empty() => Quantity::default(),
        Part::Phase => Quantity { value: whole.phase().into(), ..whole },
    }
}
