//! The moment equations as mathematics.

use super::formula::{Equation, Typesetter, call, number, sum};
use super::tidy::tidy;
use super::tree::Mark;
use super::tree::Math::{self, Letter, Sign, Times};
use baryo_ir::network::Scheme;

fn product(factors: impl IntoIterator<Item = Math>) -> Math {
    Math::joined(factors, &Times)
}

fn prime(math: Math) -> Math {
    math.sup(Sign('′'))
}

fn total_rate() -> Math {
    Letter('Γ').sub(Math::word("tot"))
}

impl Typesetter<'_> {
    /// The rows that every species obeys, with C and S for what its reactions and sources make.
    pub(super) fn moment_rows(&self, scheme: &Scheme) -> Vec<Equation> {
        let (l, zero) = (|| Letter('l'), || number(0.0));
        let next = || Math::row([l(), Sign('+'), number(1.0)]);
        let (squared, u) = (|| Letter('m').sup(number(2.0)), || Letter('u'));
        let boost = || product([self.symbols.scalars[0].clone(), Letter('γ')]);
        let twist = || product([squared(), prime(Letter('θ'))]);
        let flows = Math::row([
            product([Letter('D').sub(next()), prime(u())]),
            Sign('+'),
            prime(Letter('j').sub(next())),
        ]);
        let squeezing =
            product([l(), prime(squared()), Math::Marked(Mark::Bar, Letter('R').into())]);
        let kappa = scheme.is_published.then_some(Letter('κ'));
        let damping =
            Math::row([squeezing, Sign('+'), product(kappa.into_iter().chain([total_rate()]))]);
        let equilibrium = || Letter('D').sub(l()).over(Letter('D').sub(zero()));
        let share = match scheme.is_published {
            true => product([Letter('κ'), Letter('K').sub(l())]).over(Letter('g')),
            false => equilibrium(),
        };
        let terms = [
            (1.0, Letter('σ').sub(next())),
            (-1.0, product([boost(), prime(squared()), Letter('Q').sub(next()), u()])),
            (-1.0, product([damping.parenthesised(), Letter('j').sub(l())])),
            (1.0, product([share, Letter('C')])),
            (1.0, product([equilibrium(), Letter('S')])),
        ];
        let average = |order| Letter('Q').sub(l()).sup(number(order));
        let force = Math::row([
            product([prime(twist()), average(8.0)]),
            Sign('−'),
            product([prime(squared()), twist(), average(9.0)]),
        ]);
        let per_potential = || Letter('T').sup(number(2.0)).over(number(6.0));
        let force = product([
            boost(),
            Letter('h'),
            per_potential(),
            Math::Fenced(['[', ']'], force.into()),
        ]);

        let [top, below] =
            [0, 1].map(|less| Letter('j').sub(number((scheme.moments - less) as f64)));
        let closure = self.network.transport.closure.iter().map(|ratio| self.factor(&tidy(ratio)));
        let diffusive =
            Letter('D').sub(number(2.0)).over(product([Letter('D').sub(zero()), Letter('D')]));
        vec![
            (flows, sum(terms.into_iter())),
            (Letter('σ').sub(l()), sum([(-1.0, force)].into_iter())),
            (u(), product([per_potential(), Letter('μ')])),
            (Letter('j').sub(zero()), zero()),
            (top, product(closure.chain([below]))),
            (total_rate(), diffusive),
        ]
    }

    /// The sum of potentials that a reaction states with `driven_by`.
    pub(super) fn drive(&self, reaction: usize) -> Math {
        let term =
            |(species, factor)| (1.0, product([self.factor(&tidy(factor)), self.of('u', species)]));
        sum(self.network.drive(reaction).map(term))
    }

    /// The phase, helicity, total rate and κ of a species, as far as it has them.
    pub(super) fn particle(&self, species: usize) -> Vec<Equation> {
        let transport = &self.network.transport;
        let Some(scheme) = &transport.scheme else { return Vec::new() };
        let (particle, helicity) = (&transport.particles[species], scheme.helicities[species]);
        let rate = total_rate().sup(self.symbols.species[species].clone());
        let formulas = [
            particle.phase.as_ref().map(|phase| (self.of('θ', species), phase)),
            particle.stated_twist().map(|twist| {
                (
                    product([self.of('m', species).sup(number(2.0)), prime(self.of('θ', species))]),
                    twist,
                )
            }),
            (!particle.total_rate.is_number(0.0)).then_some((rate, &particle.total_rate)),
            scheme.is_published.then(|| (self.of('κ', species), &particle.kappa)),
        ];
        let mut equations = self.definitions(formulas.into_iter().flatten());
        equations.extend((helicity != 0).then(|| (self.of('h', species), number(helicity.into()))));
        equations
    }

    /// Y_B where the sphaleron rate depends on z, or the wall's γ counts.
    pub(super) fn general_asymmetry(&self, left: Math) -> Math {
        let (network, [velocity, _, rate, entropy]) = (self.network, self.symbols.scalars.clone());
        let sphaleron = &network.sphaleron;
        let speed = || {
            product(
                [velocity.clone()]
                    .into_iter()
                    .chain(network.transport.scheme.is_some().then_some(Letter('γ'))),
            )
        };
        let end = if network.is_profile(&sphaleron.rate) { Sign('∞') } else { number(0.0) };
        let integral = |from: Math, variable: Math| {
            Math::row([Sign('∫').sub(from).sup(end.clone()), Math::word("d"), variable])
        };
        let depth = product([
            self.factor(&sphaleron.washout),
            integral(Letter('z'), prime(Letter('z'))),
            rate.clone().over(speed()),
        ]);
        let survival = call(Math::word("exp"), [Math::row([Sign('−'), depth])]);
        Math::row([
            Sign('−'),
            product([
                self.factor(&sphaleron.prefactor),
                integral(Math::row([Sign('−'), Sign('∞')]), Letter('z')),
                product([rate, left]).over(product([speed(), entropy])),
                survival,
            ]),
        ])
    }
}
