//! The periods of the day. The one in which a leg begins holds for all of it.

use std::borrow::Borrow;

use super::scenarios::{Draws, Times};
use super::vector::larger;
use crate::instance::Timing;
use crate::rounding::{TOLERANCE, widened};

#[derive(Clone, Debug)]
pub struct Periods {
    /// When each period but the first takes over.
    pub(super) changes: Vec<f64>,
}

impl Periods {
    /// `starts` rise. The first period reaches back without end.
    pub fn new(starts: &[f64]) -> Self {
        assert!(starts.is_sorted());
        Self { changes: starts[1..].iter().map(|start| start - TOLERANCE).collect() }
    }

    pub fn count(&self) -> usize {
        self.changes.len() + 1
    }

    /// The period of a truck that leaves at `time`.
    #[inline]
    pub fn at(&self, time: f64) -> usize {
        self.changes.partition_point(|&change| change <= time)
    }

    /// The first period in which a truck can leave the stop, and the last in which it can if it was there in time.
    pub(super) fn after(&self, stop: &Timing) -> (usize, usize) {
        let first = self.at(stop.earliest + stop.service);
        (first, self.at(widened(stop.latest + 2.0 * TOLERANCE + stop.service, 0.0)).max(first))
    }

    /// The `mean` time of a leg for a truck that is served early in its window at `from`. It proves nothing.
    pub(super) fn typical(&self, from: &Timing, mean: impl Fn(usize) -> f64) -> f64 {
        let likely = from.earliest + 0.25 * (from.latest - from.earliest) + from.service;
        if likely.is_finite() && mean(self.at(likely)).is_finite() {
            return mean(self.at(likely));
        }
        let periods = self.at(from.earliest + from.service)..=self.at(from.latest + from.service);
        let open: Vec<f64> = periods.map(mean).filter(|mean| mean.is_finite()).collect();
        if open.is_empty() { f64::INFINITY } else { open.iter().sum::<f64>() / open.len() as f64 }
    }

    /// Sets the minutes of a leg on each day of a block, for trucks that leave at `now`: from period `first` on, and by `last`.
    /// `leg` gives a period's mean, and what each day adds to it. A negative leg takes no time.
    #[inline(always)]
    pub(super) fn minutes<D: Borrow<Draws>>(
        &self,
        now: &Times,
        (first, last): (usize, f64),
        mut leg: impl FnMut(usize) -> (f64, D),
        minutes: &mut Times,
    ) {
        let (mean, noise) = leg(first);
        minutes.iter_mut().zip(noise.borrow()).for_each(|(minutes, &noise)| *minutes = minutes_of(mean, noise));
        // Each later period overwrites the days that leave in it or later still.
        for (&begins, period) in self.changes[first..].iter().take_while(|&&begins| begins <= last).zip(first + 1..) {
            let (mean, noise) = leg(period);
            for ((minutes, &noise), &now) in minutes.iter_mut().zip(noise.borrow()).zip(now) {
                *minutes = if now >= begins { minutes_of(mean, noise) } else { *minutes };
            }
        }
    }
}

#[inline(always)]
pub(super) fn minutes_of(mean: f64, noise: f32) -> f64 {
    larger(mean + f64::from(noise), 0.0)
}
