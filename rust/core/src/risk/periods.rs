//! The periods of the day. The one in which a leg begins holds for all of it.

use super::scenarios::{BLOCK, Draws, Times};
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

    /// The minutes of a leg on each day of a block, for trucks that leave at `now`, from `soonest` to `last`. `leg` gives
    /// a period's mean, and what each day adds to it. A negative leg takes no time.
    #[inline(always)]
    pub(super) fn minutes(
        &self,
        now: &Times,
        (soonest, last): (f64, f64),
        mut leg: impl FnMut(usize) -> (f64, Draws),
    ) -> Times {
        let first = self.at(soonest);
        let mut minutes = minutes_of(leg(first));
        // Each later period overwrites the days that leave in it or later still.
        for (&begins, period) in self.changes[first..].iter().take_while(|&&begins| begins <= last).zip(first + 1..) {
            let later = minutes_of(leg(period));
            for day in 0..BLOCK {
                minutes[day] = if now[day] >= begins { later[day] } else { minutes[day] };
            }
        }
        minutes
    }
}

#[inline(always)]
pub(super) fn minutes_of((mean, noise): (f64, Draws)) -> Times {
    let mut minutes = [0.0; BLOCK];
    for day in 0..BLOCK {
        minutes[day] = larger(mean + f64::from(noise[day]), 0.0);
    }
    minutes
}
