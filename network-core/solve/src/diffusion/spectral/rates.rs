//! The unsettled part M of the rates, between pairs of channels.
//!
//! A channel is *weak* if M hardly changes the potential in it. Its force then follows from the
//! solution without that force, and corrects the integral to first order. The elements solve only
//! for the forces in the other channels, the *strong* ones.

use super::blocks;
use crate::diffusion::system::System;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::Matrix;
use std::ops::Range;

#[derive(Default)]
pub struct Rates {
    /// The strong channels. The next two fields count channels by their places here.
    pub strong: Vec<usize>,
    /// The factor on each shape, by pair of channels and shape.
    pub factors: Matrix,
    /// For each channel, a range that holds all those that M links it to.
    pub bands: Vec<Range<usize>>,
    /// The terms of M in the weak channels.
    pub weak: Vec<WeakTerm>,
    /// By channel: the share by which M changes its potential, at most.
    strengths: Vec<f64>,
}

pub struct WeakTerm {
    pub channel: usize,
    pub shape: usize,
    pub factor: f64,
    /// The root of the largest potential that a unit force in the channel can cause.
    pub reach: f64,
}

impl Rates {
    /// A channel is weak if its strength is below `weakest`. `unsettled` bounds the integral of the
    /// unsettled part of a shape, and `green` gives a phase's G(0) in a channel.
    pub fn set(
        &mut self,
        system: System,
        weakest: f64,
        unsettled: impl Fn(usize) -> f64,
        green: impl Fn(Phase, usize) -> f64,
    ) {
        let System { problem, survey, plan, .. } = system;
        let terms = || {
            plan.reactions.iter().filter_map(|reaction| {
                let (shape, channels) = reaction.profile.as_ref()?;
                Some((
                    reaction.index,
                    *shape,
                    channels,
                    problem.constants[Slot::Rate][reaction.index],
                ))
            })
        };
        // Where all of these rates are off, the least damping leaves the largest G.
        let is_off = |&phase: &Phase| {
            terms().all(|(index, ..)| survey.settled_rate(problem, index, phase) == 0.0)
        };
        let undamped = Phase::BOTH.into_iter().find(is_off);
        let largest = |channel| undamped.map_or(f64::INFINITY, |phase| green(phase, channel));
        self.strengths.clear();
        self.strengths.resize(plan.channels.len(), 0.0);
        for (_, shape, channels, rate) in terms() {
            for &(c, x) in channels {
                let own = (rate * x * x).abs() * unsettled(shape) * largest(c);
                self.strengths[c] += if channels.len() == 1 { own } else { f64::INFINITY };
            }
        }
        let is_weak = |&channel: &usize| self.strengths[channel] < weakest;
        self.strong.clear();
        self.strong.extend((0..plan.channels.len()).filter(|channel| !is_weak(channel)));

        self.factors.reset(blocks::place(self.strong.len(), 0), problem.layout.shapes);
        self.bands.clear();
        self.bands.extend((0..self.strong.len()).map(|c| c..c + 1));
        self.weak.clear();
        for (_, shape, channels, rate) in terms() {
            for (&(channel, x), &(other, y)) in
                channels.iter().flat_map(|c| channels.iter().map(move |d| (c, d)))
            {
                let factor = rate * x * y;
                let [Ok(c), Ok(d)] = [channel, other].map(|c| self.strong.binary_search(&c)) else {
                    self.weak.push(WeakTerm {
                        channel,
                        shape,
                        factor,
                        reach: largest(channel).sqrt(),
                    });
                    continue;
                };
                self.bands[c] = self.bands[c].start.min(d)..self.bands[c].end.max(d + 1);
                if c >= d {
                    self.factors[(blocks::place(c, d), shape)] += factor;
                }
            }
        }
    }
}
