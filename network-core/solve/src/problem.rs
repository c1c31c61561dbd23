//! What a solver is given.

use baryo_ir::kernel::{Constants, Kernel, Layout};
use baryo_ir::lower::Lowered;
use baryo_ir::network::Slot;

/// The slots of the equations whose entries may depend on z. A faulty mass is the likely cause of a
/// faulty rate, so it comes first.
const PROFILES: [Slot; 10] = [
    Slot::MassSquared,
    Slot::MassSlope,
    Slot::Twist,
    Slot::TwistSlope,
    Slot::TotalRate,
    Slot::Drive,
    Slot::LeftFactor,
    Slot::Rate,
    Slot::Source,
    Slot::SphaleronRate,
];

/// A network at one parameter point.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The names and vectors.
    pub layout: &'a Layout,
    /// The functions of z.
    pub kernel: &'a dyn Kernel,
    /// The same as a program, for where the kernel overflows.
    pub lowered: &'a dyn Lowered,
    /// The numbers.
    pub constants: &'a Constants,
    /// For each reaction, whether its rate is infinite.
    pub fast: &'a [bool],
}

/// One of a problem's numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    /// Its kind.
    pub slot: Slot,
    /// Its place among those of its kind.
    pub index: usize,
}

impl Problem<'_> {
    /// The inverse length over which baryons made ahead of the wall are washed out.
    pub(crate) fn washout(&self) -> f64 {
        let constants = self.constants;
        constants.scalar(Slot::Washout) * constants.scalar(Slot::SphaleronRate)
            / constants.velocity()
    }

    /// Y_B divided by the integral of n_left.
    pub(crate) fn yield_per_integral(&self) -> f64 {
        let [prefactor, rate, entropy] = [Slot::Prefactor, Slot::SphaleronRate, Slot::Entropy]
            .map(|slot| self.constants.scalar(slot));
        -prefactor * rate / (self.constants.velocity() * entropy)
    }

    /// Each entry of the equations that depends on z and is not zero: its factor and its shape.
    pub(crate) fn profiles(self) -> impl Iterator<Item = (Quantity, f64, usize)> {
        // A diffusion model has entries in the last three alone.
        let first = if self.layout.scheme.is_some() { 0 } else { PROFILES.len() - 3 };
        PROFILES[first..].iter().copied().flat_map(move |slot| {
            let entries = self.constants[slot].iter().zip(self.layout.shapes_of(slot)).enumerate();
            entries.filter_map(move |(index, (&factor, &shape))| {
                Some((Quantity { slot, index }, factor, shape.filter(|_| factor != 0.0)?))
            })
        })
    }

    /// A quantity in the user's terms.
    pub(crate) fn describe(&self, quantity: Quantity) -> String {
        self.layout.describe(quantity.slot, quantity.index)
    }
}
