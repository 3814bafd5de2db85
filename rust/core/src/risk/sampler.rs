//! Confirms routes by driving them on many scenarios, none of which the search has seen.

use std::fmt::Debug;
use std::sync::Arc;

use super::limit::{Risk, share};
use super::periods::Periods;
use super::scenarios::{BLOCK, Draws, Scenarios, Times};
use super::vector::{larger, smaller, widest};
use crate::instance::Timing;
use crate::rounding::TOLERANCE;

/// The sampler asks whether it is cancelled after this many blocks.
const BLOCKS_PER_POLL: usize = 8;

/// Travel times that follow from a day's standard normal factors.
pub trait RandomLegs: Debug + Send + Sync {
    fn periods(&self) -> &Periods;

    fn factors(&self) -> usize;

    /// The mean of a leg that begins in `period`, which is infinite without a road, and what each day of a block adds to
    /// it. `factors` has a row for each factor, and `rest` gives standard normal numbers that no other leg shares.
    fn draw(&self, period: usize, ends: [usize; 2], factors: &[Draws], rest: impl FnOnce() -> Draws) -> (f64, Draws);
}

/// Hides the type of [`RandomLegs`]. A whole block is driven in one call, so that the legs are still inlined.
trait AnyLegs: Debug + Send + Sync {
    fn drive_block(&self, sampler: &Sampler, block: usize, start: f64, stops: &[Timing], misses: &mut [usize])
    -> usize;
}

impl<T: RandomLegs> AnyLegs for T {
    fn drive_block(
        &self,
        sampler: &Sampler,
        block: usize,
        start: f64,
        stops: &[Timing],
        misses: &mut [usize],
    ) -> usize {
        widest(
            #[inline(always)]
            || sampler.drive_block(self, block, start, stops, misses),
        )
    }
}

/// Drives every route on the same scenarios. A negative leg takes no time, and a missing road is a miss.
#[derive(Debug)]
pub struct Sampler {
    traffic: Arc<dyn AnyLegs>,
    risk: Risk,
    samples: usize,
    scenarios: Scenarios,
}

/// The shares of the scenarios on which a route missed windows.
#[derive(Clone, Debug, PartialEq)]
pub struct Shares {
    /// For each stop after the first.
    pub stops: Vec<f64>,
    /// What the route's epsilon bounds: the share with any miss under a joint limit, and otherwise the largest of
    /// `stops`. Windows with an epsilon of their own do not count.
    pub route: f64,
}

impl Sampler {
    pub fn new(traffic: Arc<impl RandomLegs + 'static>, risk: Risk, samples: usize, seed: u64) -> Self {
        assert!(samples > 0);
        let scenarios = Scenarios::new(seed, traffic.factors(), samples.div_ceil(BLOCK));
        Self { traffic, risk, samples, scenarios }
    }

    /// Whether the route keeps its limits, or `None` once `cancelled` says so. That is asked every few hundred scenarios.
    /// `stops[0]` is the source, which is left at `start`, and the last stop is the return.
    pub fn verdict(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<bool> {
        let (misses, shared) = self.tally(start, stops, true, cancelled)?;
        Some(self.is_within_limits(stops, &misses, shared))
    }

    pub fn shares(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<Shares> {
        let (misses, shared) = self.tally(start, stops, false, cancelled)?;
        let covered = misses.iter().zip(stops.iter().skip(1)).filter(|(_, stop)| stop.epsilon.is_none());
        let route = share(covered.map(|(&misses, _)| misses).fold(shared, usize::max), self.samples);
        Some(Shares { stops: misses.into_iter().map(|misses| share(misses, self.samples)).collect(), route })
    }

    fn is_within_limits(&self, stops: &[Timing], misses: &[usize], shared: usize) -> bool {
        let mut each = misses.iter().zip(stops.iter().skip(1));
        share(shared, self.samples) <= self.risk.epsilon
            && each.all(|(&misses, stop)| share(misses, self.samples) <= self.risk.at(stop))
    }

    /// The misses of each stop, and the scenarios on which any window under a joint limit is missed.
    fn tally(
        &self,
        start: f64,
        stops: &[Timing],
        ends_once_refused: bool,
        cancelled: &dyn Fn() -> bool,
    ) -> Option<(Vec<usize>, usize)> {
        let (mut misses, mut shared) = (vec![0; stops.len().saturating_sub(1)], 0);
        for block in 0..self.samples.div_ceil(BLOCK) {
            if block % BLOCKS_PER_POLL == 0 {
                if cancelled() {
                    return None;
                }
                if ends_once_refused && !self.is_within_limits(stops, &misses, shared) {
                    break;
                }
            }
            shared += self.traffic.drive_block(self, block, start, stops, &mut misses);
        }
        Some((misses, shared))
    }

    /// Adds to each stop's misses, and returns the number of scenarios with a miss under the joint limit.
    #[inline(always)]
    fn drive_block(
        &self,
        traffic: &impl RandomLegs,
        block: usize,
        start: f64,
        stops: &[Timing],
        misses: &mut [usize],
    ) -> usize {
        let (periods, factors) = (traffic.periods(), self.scenarios.factors(block));
        let days = BLOCK.min(self.samples - block * BLOCK);
        let (mut now, mut minutes, mut missed) = ([start; BLOCK], [0.0; BLOCK], [0; BLOCK]);
        for (position, pair) in stops.windows(2).enumerate() {
            let (ends, to) = ([pair[0].site, pair[1].site], &pair[1]);
            let (soonest, last) = if periods.count() == 1 { (start, start) } else { extremes(&now) };
            periods.minutes(
                &now,
                (periods.at(soonest), last),
                #[inline(always)]
                |period| traffic.draw(period, ends, &factors, || self.scenarios.rest(block, position)[0]),
                &mut minutes,
            );
            let (is_shared, mut count) = (usize::from(self.risk.is_shared_by(to)), 0);
            for day in 0..days {
                let no_road = minutes[day] == f64::INFINITY;
                let arrival = now[day] + if no_road { 0.0 } else { minutes[day] };
                let miss = usize::from(no_road | (arrival > to.latest + TOLERANCE));
                count += miss;
                missed[day] |= miss & is_shared;
                now[day] = larger(arrival, to.earliest) + to.service;
            }
            misses[position] += count;
        }
        missed.iter().sum()
    }
}

#[inline(always)]
fn extremes(times: &Times) -> (f64, f64) {
    times.iter().fold((times[0], times[0]), |(low, high), &time| (smaller(low, time), larger(high, time)))
}
