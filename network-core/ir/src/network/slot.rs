//! The named lists of numbers that a kernel computes, and the expressions behind them.
//!
//! The program, the interpreter and the generated code treat all slots alike. A formalism that
//! needs another constant or profile adds a slot here, and reads it from the constants.

use super::definition::Network;
use super::expr::Expr;

/// Declares each slot once: its meaning, and where a network holds its expressions. `one` is a
/// field, and `each` a field of every item of a list; either may be optional.
macro_rules! slots {
    ($($(#[$doc:meta])* $slot:ident: $form:ident $($path:ident).+ $(=> $field:ident)?,)*) => {
        /// A list of a model's numbers, in powers of GeV.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Slot {
            $($(#[$doc])* $slot,)*
        }

        impl Slot {
            /// Every slot, in the order in which a kernel writes them.
            pub const ALL: &[Self] = &[$(Self::$slot),*];
        }

        impl Network {
            /// The expression of each entry of a slot; `None` where the model states none.
            pub fn slot(&self, slot: Slot) -> Vec<Option<&Expr>> {
                match slot {
                    $(Slot::$slot => slots!(@$form (self $(.$path)+) $($field)? [iter &]),)*
                }
            }

            /// The same, to change them.
            pub fn slot_mut(&mut self, slot: Slot) -> Vec<Option<&mut Expr>> {
                match slot {
                    $(Slot::$slot => slots!(@$form (self $(.$path)+) $($field)? [iter_mut &mut]),)*
                }
            }
        }
    };
    (@one $place:tt [$iter:ident $($borrow:tt)+]) => { vec![($($borrow)+ $place).into()] };
    (@each $list:tt $field:ident [$iter:ident $($borrow:tt)+]) => {
        $list.$iter().map(|item| ($($borrow)+ item.$field).into()).collect()
    };
}

slots! {
    /// Each parameter; NaN for a profile.
    Param: each params => value,
    /// Each species' mass. It, k and D are NaN where they depend on z.
    Mass: each species => mass,
    /// Each species' statistical factor.
    K: each species => k,
    /// Each species' statistical factor at m = 0.
    MasslessK: each species => massless_k,
    /// Each species' diffusion constant.
    Diffusion: each species => diffusion,
    /// Each reaction's rate.
    Rate: each reactions => rate,
    /// Each source.
    Source: each sources => value,
    /// The wall's velocity.
    Velocity: one wall.velocity,
    /// The scale on which profiles change.
    Width: one wall.width,
    /// τ_diff.
    DiffusionTime: one wall.diffusion_time,
    /// The field that tells the phases apart.
    OrderParameter: one wall.order_parameter,
    /// The coefficient of each term of n_left that is not a plain number.
    LeftFactor: each sphaleron.left => factor,
    /// The weak sphaleron rate Γ_ws.
    SphaleronRate: one sphaleron.rate,
    /// The multiple of Γ_ws that washes baryons out.
    Washout: one sphaleron.washout,
    /// The entropy density.
    Entropy: one sphaleron.entropy,
    /// The factor before the Y_B integral.
    Prefactor: one sphaleron.prefactor,
    /// The temperature. This slot and those down to `Drive` serve the moment equations alone.
    Temperature: one transport.temperature,
    /// R in the closure j_n = R j_(n−1).
    Closure: one transport.closure,
    /// Each species' number of Weyl fermions.
    Fermions: each transport.particles => fermions,
    /// Each species' number of complex scalars.
    Scalars: each transport.particles => scalars,
    /// Each species' |m|².
    MassSquared: each transport.particles => mass_squared,
    /// Its derivative by z.
    MassSlope: each transport.particles => mass_slope,
    /// Each species' phase θ, which enters only through the next two.
    Phase: each transport.particles => phase,
    /// Each species' |m|² θ′.
    Twist: each transport.particles => twist,
    /// Its derivative by z.
    TwistSlope: each transport.particles => twist_slope,
    /// Each species' Γ_tot, or 0 where it follows from D.
    TotalRate: each transport.particles => total_rate,
    /// Each species' factor κ on its collision terms.
    Kappa: each transport.particles => kappa,
    /// The coefficient of each term of a `driven_by`.
    Drive: each transport.drives => factor,
    /// The smaller side of each `warn!`.
    Smaller: each cautions => smaller,
    /// The larger side of each `warn!`.
    Larger: each cautions => larger,
}

impl Slot {
    /// Whether its entries are profiles: each a constant times a shape in z, if it has one.
    pub fn is_profile(self) -> bool {
        matches!(
            self,
            Self::Rate
                | Self::Source
                | Self::OrderParameter
                | Self::LeftFactor
                | Self::SphaleronRate
                | Self::MassSquared
                | Self::MassSlope
                | Self::Twist
                | Self::TwistSlope
                | Self::TotalRate
                | Self::Drive
        )
    }

    /// Whether the equations or the Y_B integral read it. A mass enters only through others.
    pub fn enters_y_b(self) -> bool {
        !matches!(
            self,
            Self::Param
                | Self::Mass
                | Self::Phase
                | Self::DiffusionTime
                | Self::OrderParameter
                | Self::Smaller
                | Self::Larger
        )
    }
}

impl Network {
    /// Whether an entry of a slot may depend on z in this model.
    pub fn may_vary(&self, slot: Slot, entry: usize) -> bool {
        let particle = self.transport.particles.get(entry);
        match slot {
            Slot::Param | Slot::Phase => true,
            Slot::Mass | Slot::K => particle.is_some(),
            Slot::Diffusion => particle.is_some_and(|particle| !particle.total_rate.is_number(0.0)),
            Slot::LeftFactor => self.transport.scheme.is_some(),
            Slot::SphaleronRate => self.sphaleron.weighting.reaction().is_none(),
            _ => slot.is_profile(),
        }
    }

    /// The expressions of the slots that are `wanted`.
    pub fn expressions(&self, wanted: impl Fn(Slot) -> bool) -> impl Iterator<Item = &Expr> {
        let slots = Slot::ALL.iter().copied().filter(move |&slot| wanted(slot));
        slots.flat_map(|slot| self.slot(slot)).flatten()
    }
}
