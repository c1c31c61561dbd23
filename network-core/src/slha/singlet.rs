//! The Higgs sector of the NMSSM, from each generator's entries to one convention.
//!
//! W = (μ₀ + λS) H_u·H_d + κS³/3 + μ′S²/2 + ξ_F S. The terms μ₀, μ′ and ξ_F, and a soft m₃² H_u·H_d,
//! break Z3.

use super::complex::{NOISE, Quantity};
use super::entries::Lookup;
use super::file::Spectrum;
use super::generator::{Generator, Misfit};
use super::words::Key;
use num_complex::Complex64;
use std::f64::consts::SQRT_2;

const M_W: f64 = 80.38;
const VEV: f64 = 174.0;
/// A running value differs from its input at the weak scale by less than this share.
const SAME_QUANTITY: f64 = 0.1;

/// The value of a lookup; or else the function returns that the file lacks it.
macro_rules! need {
    ($lookup:expr) => {
        match $lookup? {
            Some(found) => found,
            None => return Ok(None),
        }
    };
}

impl Spectrum {
    pub(super) fn has_singlet(&self) -> bool {
        self.is_nonzero("NMSSMRUN", 1) || self.is_nonzero("EXTPAR", 61)
    }

    pub(super) fn lambda(&self) -> Lookup<Quantity> {
        self.singlet_entry(1)
    }

    pub(super) fn kappa(&self) -> Lookup<Quantity> {
        let is_left_out = self.has_singlet()
            && !(self.is_nonzero("NMSSMRUN", 4) || self.is_nonzero("EXTPAR", 64))
            // A model of SUSY breaking has κ as a result, so its input has none either.
            && !self.is_nonzero("MODSEL", 1);
        Ok(self.singlet_entry(2)?.or_else(|| is_left_out.then(|| taken_as_zero("κ"))))
    }

    /// Re A_κ, with the phases of κ and ⟨S⟩³ taken into it.
    pub(super) fn a_kappa(&self) -> Lookup<Quantity> {
        let Some(a) = self.a_term(4)? else {
            let vanishes = self.kappa()?.is_some_and(|kappa| kappa.value == Complex64::ZERO);
            return Ok(vanishes.then(|| taken_as_zero("A_κ")));
        };
        let phases = self.singlet_phases()?;
        let angle = phases.kappa + 3.0 * (phases.lambda_s - phases.lambda);
        Ok(Some(self.real_part(&a, angle, &phases)))
    }

    /// The Higgsino's mass μ₀ + λ⟨S⟩.
    pub(super) fn higgsino_mass(&self) -> Lookup<Quantity> {
        let lambda_s = need!(self.lambda_s());
        let Some(bare) = self.bare_mu()? else { return Ok(Some(lambda_s)) };
        let warning = format!(
            "by {} the spectrum has a bare μ, which breaks Z3; `mu` is its sum with λ⟨S⟩",
            bare.entries[0]
        );
        Ok(Some(Quantity::of(lambda_s.value + bare.value, [&lambda_s, &bare]).warn(warning)))
    }

    /// By how much the Higgsino's signed modulus exceeds that of λ⟨S⟩.
    pub(super) fn mu_excess(&self) -> Lookup<Quantity> {
        need!(self.bare_mu());
        let (whole, part) = (need!(self.higgsino_mass()), need!(self.lambda_s()));
        Ok(Some(Quantity::of(whole.modulus() - part.modulus(), [&whole])))
    }

    /// The phase of the singlino's mass 2κ⟨S⟩, once λ and the vevs are made real.
    pub(super) fn singlino_phase(&self) -> Result<Quantity, String> {
        let Phases { lambda, kappa, lambda_s, vevs, origin } = self.singlet_phases()?;
        Ok(Quantity::of(kappa + lambda_s - 3.0 * lambda - 2.0 * vevs, [&origin]))
    }

    /// The mass squared of the doublets' pseudoscalar.
    pub(super) fn m2_a(&self) -> Lookup<Quantity> {
        let symmetric = self.symmetric_m2_a()?;
        let breaking = self.breaking_m2_a()?;
        let is_symmetric = breaking.is_none() && self.singlet_entry(2)?.is_some();
        if is_symmetric && symmetric.is_some() {
            return Ok(symmetric);
        }
        if let Some(stated) = self.stated_m2_a()? {
            return Ok(Some(stated));
        }
        if let Some(part) = symmetric {
            let rest = breaking.unwrap_or_default();
            return Ok(Some(Quantity::of(part.value + rest.value, [&part, &rest])));
        }
        let charged = need!(self.first_complex(&[("EXTPAR", &[27]), ("MASS", &[37])]));
        let lambda = need!(self.lambda());
        let m2 = charged.value.re.powi(2) - M_W * M_W + (lambda.modulus() * VEV).powi(2);
        Ok(Some(Quantity::of(m2, [&charged, &lambda])))
    }

    /// What the terms that break Z3 add to it.
    pub(super) fn m2_a_excess(&self) -> Lookup<Quantity> {
        let (whole, part) = (need!(self.m2_a()), need!(self.symmetric_m2_a()));
        let excess = Quantity::of(whole.value - part.value, [&whole, &part]);
        Ok(Some(excess).filter(|excess| excess.value != Complex64::ZERO))
    }

    pub(super) fn vev_phase(&self) -> Result<Quantity, String> {
        self.stated_phase(self.vev_phase_key())
    }

    fn stated_phase(&self, key: Option<Key>) -> Result<Quantity, String> {
        let entry = key.map(|key| self.entry(key)).transpose()?.flatten();
        Ok(entry.map(Quantity::angle).unwrap_or_default())
    }

    /// An entry of NMSSMRUN, or else its input.
    fn singlet_entry(&self, index: i64) -> Lookup<Quantity> {
        self.first_complex(&[("NMSSMRUN", &[index]), ("EXTPAR", &[60 + index])])
    }

    /// A_λ or A_κ, by its index in NMSSMRUN.
    fn a_term(&self, index: i64) -> Lookup<Quantity> {
        let stated = need!(self.singlet_entry(index));
        if self.misfit(&stated.entries[0]).is_none() {
            return Ok(Some(stated));
        }
        let coupling = need!(self.singlet_entry(index - 2));
        if [stated.value, coupling.value] == [Complex64::ZERO; 2] {
            return Ok(Some(stated));
        }
        Ok(Some(stated.over(&coupling)))
    }

    /// Re(A exp(i angle)). The vacuum conditions fix the imaginary part.
    fn real_part(&self, a: &Quantity, angle: f64, phases: &Phases) -> Quantity {
        let is_whole = !a.phase_entries.is_empty() || self.misfit(&a.entries[0]).is_some();
        if self.generator() == Generator::NmssmTools || angle.abs() <= NOISE {
            Quantity::of(a.value.re, [a])
        } else if is_whole {
            Quantity::of((a.value * Complex64::cis(angle)).re, [a, &phases.origin])
        } else {
            a.clone().warn(format!(
                "{} has no imaginary part, so it is taken to include the singlet's phases, as in NMSSMTools",
                a.entries[0]
            ))
        }
    }

    fn lambda_s(&self) -> Lookup<Quantity> {
        let Some(stated) = self.singlet_entry(5)? else { return self.accord_mu() };
        let entry = &stated.entries[0];
        let real_vev = match self.misfit(entry) {
            Some(Misfit::Vev) => {
                let lambda = need!(self.lambda());
                Quantity::of(lambda.value * stated.value / SQRT_2, [&stated, &lambda])
            }
            Some(_) => {
                let lambda = need!(self.lambda());
                let value = stated.value * lambda.value / lambda.value.re / SQRT_2;
                Quantity::of(value, [&stated, &lambda])
            }
            None => {
                self.check_alignment(&stated)?;
                self.compare_with_hmix(stated)
            }
        };
        let phase = self.stated_phase(self.singlet_phase_key())?;
        Ok(Some(Quantity::of(real_vev.value * Complex64::cis(phase.value.re), [&real_vev, &phase])))
    }

    /// Beside a complex λ, a lone real part may mean that ⟨S⟩ is real or that λ⟨S⟩ is.
    fn check_alignment(&self, lambda_s: &Quantity) -> Result<(), String> {
        match self.lambda() {
            Ok(Some(lambda))
                if lambda.phase().abs() > NOISE && lambda_s.phase_entries.is_empty() =>
            {
                Err(format!(
                    "λ is complex by {}, so {} needs its imaginary part too, even if that is 0",
                    lambda.phase_entries[0], lambda_s.entries[0]
                ))
            }
            _ => Ok(()),
        }
    }

    /// Warns if HMIX(1) is neither known to be a bare μ nor a copy of λ⟨S⟩.
    fn compare_with_hmix(&self, lambda_s: Quantity) -> Quantity {
        let is_unclear = |mu: &Quantity| {
            let ratio = mu.value.norm() / lambda_s.value.norm();
            !self.has_bare_terms() && ratio != 0.0 && (ratio - 1.0).abs() > SAME_QUANTITY
        };
        match self.accord_mu().ok().flatten().filter(is_unclear) {
            Some(mu) => lambda_s.warn(format!(
                "{} is not λ⟨S⟩, and is left out; if it is a bare μ, which breaks Z3, give it as EXTPAR(23) too",
                mu.entries[0]
            )),
            None => lambda_s,
        }
    }

    fn accord_mu(&self) -> Lookup<Quantity> {
        self.first_complex(&[("HMIX", &[1]), ("EXTPAR", &[23])])
    }

    /// Whether HMIX holds μ₀ and m₃², and not the effective values that include ⟨S⟩.
    fn has_bare_terms(&self) -> bool {
        match self.generator() {
            Generator::SoftSusy | Generator::Sarah => true,
            Generator::NmssmTools => false,
            _ => self.is_nonzero("EXTPAR", 23) || self.is_nonzero("IMEXTPAR", 23),
        }
    }

    fn bare_mu(&self) -> Lookup<Quantity> {
        if !self.has_bare_terms() || self.singlet_entry(5)?.is_none() {
            return Ok(None);
        }
        Ok(self.accord_mu()?.filter(|mu| mu.value != Complex64::ZERO))
    }

    fn singlet_phases(&self) -> Result<Phases, String> {
        let [lambda, kappa, lambda_s] = [self.lambda()?, self.singlet_entry(2)?, self.lambda_s()?]
            .map(Option::unwrap_or_default);
        let vevs = self.vev_phase()?;
        let complex = [&lambda, &kappa, &lambda_s, &vevs].into_iter();
        Ok(Phases {
            origin: Quantity::of(0.0, complex.filter(|part| !part.phase_entries.is_empty())),
            lambda: lambda.phase(),
            kappa: kappa.phase(),
            lambda_s: lambda_s.phase(),
            vevs: vevs.value.re,
        })
    }

    /// 2/sin 2β.
    fn beta_factor(&self) -> Lookup<Quantity> {
        let places: [Key; 3] = [("HMIX", &[2]), ("EXTPAR", &[25]), ("MINPAR", &[3])];
        let tan_beta = need!(self.first_complex(&places));
        Ok(Some(Quantity::of(tan_beta.value.re + 1.0 / tan_beta.value.re, [&tan_beta])))
    }

    /// 2λ⟨S⟩ (A_λ + κ⟨S⟩)/sin 2β, with the real part of each term.
    fn symmetric_m2_a(&self) -> Lookup<Quantity> {
        let (lambda, kappa) = (need!(self.lambda()), need!(self.kappa()));
        let (a, lambda_s) = (need!(self.a_term(3)), need!(self.lambda_s()));
        let (factor, phases) = (need!(self.beta_factor()), self.singlet_phases()?);
        let a = self.real_part(&a, phases.lambda_s + phases.vevs, &phases);
        let angle = phases.kappa + 2.0 * phases.lambda_s - 3.0 * phases.lambda - phases.vevs;
        let kappa_s = kappa.modulus() * lambda_s.modulus() / lambda.modulus();
        let m2 = lambda_s.modulus() * (a.value.re + kappa_s * angle.cos()) * factor.value.re;
        Ok(Some(Quantity::of(m2, [&lambda, &kappa, &a, &lambda_s, &factor, &phases.origin])))
    }

    /// 2 (m₃² + λ ξ_F + λ⟨S⟩ μ′)/sin 2β, if any of these terms is there.
    fn breaking_m2_a(&self) -> Lookup<Quantity> {
        let (lambda, lambda_s) = (need!(self.lambda()), need!(self.lambda_s()));
        let factor = need!(self.beta_factor());
        let soft = match self.has_bare_terms() {
            true => self.first_complex(&[("HMIX", &[4]), ("EXTPAR", &[24])])?,
            false => None,
        };
        let weight = factor.value.re;
        let m3 = match soft {
            Some(soft) => (Some(soft), Complex64::ONE),
            None => (self.first_complex(&[("HMIX", &[101]), ("EXTPAR", &[72])])?, weight.into()),
        };
        // A model of SARAH's has its own entries in NMSSMRUN from 6 on.
        let stated = |index| match self.generator() {
            Generator::Sarah => Ok(None),
            _ => self.singlet_entry(index),
        };
        let terms =
            [m3, (stated(6)?, lambda.value * weight), (stated(8)?, lambda_s.value * weight)];
        let present = terms.iter().filter_map(|(term, weight)| Some((term.as_ref()?, weight)));
        let present: Vec<_> = present.filter(|(term, _)| term.value != Complex64::ZERO).collect();
        let sum: Complex64 = present.iter().map(|(term, weight)| term.value * *weight).sum();
        let sum = Quantity::of(sum.re, present.iter().map(|(term, _)| *term));
        Ok(Some(sum).filter(|_| !present.is_empty()))
    }

    fn stated_m2_a(&self) -> Lookup<Quantity> {
        let is_only_a_part = self.has_bare_terms() && self.a_term(3)?.is_some();
        if let Some(m2) = self.complex(("HMIX", &[4]))?.filter(|_| !is_only_a_part) {
            return Ok(Some(m2));
        }
        // The input of NMSSMTools.
        let mass = need!(self.complex(("EXTPAR", &[124])));
        Ok(Some(Quantity::of(mass.value * mass.value, [&mass])))
    }
}

/// The phases that go with the signed moduli.
struct Phases {
    lambda: f64,
    kappa: f64,
    lambda_s: f64,
    vevs: f64,
    /// The entries that they are from.
    origin: Quantity,
}

fn taken_as_zero(name: &str) -> Quantity {
    Quantity::default().warn(format!("the spectrum does not give {name}, so it is 0"))
}
