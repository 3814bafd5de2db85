//! Confirms routes by driving them on scenarios, which needs no normal approximation of the arrivals.

use std::sync::Arc;

use super::model::{Risk, Traffic};
use super::scenarios::{BLOCK, Draws, Scenarios};
use crate::instance::Timing;
use crate::risk::vector::widest;
use crate::rounding::TOLERANCE;

/// The sampler asks whether it is cancelled after this many blocks.
const BLOCKS_PER_POLL: usize = 8;

/// Drives every route on the same scenarios. A negative leg takes no time, and a missing road is a miss.
#[derive(Debug)]
pub struct Sampler {
    traffic: Arc<Traffic>,
    risk: Risk,
    samples: usize,
    scenarios: Scenarios,
}

/// The shares of the scenarios on which a route missed windows.
#[derive(Clone, Debug, PartialEq)]
pub struct Shares {
    /// For each stop after the first.
    pub stops: Vec<f64>,
    /// What epsilon bounds: the share with any miss under a joint limit, and otherwise the largest of `stops`.
    pub route: f64,
}

impl Sampler {
    pub fn new(traffic: Arc<Traffic>, risk: Risk, samples: usize, seed: u64) -> Self {
        assert!(samples > 0);
        let scenarios = Scenarios::new(seed, traffic.factors(), samples.div_ceil(BLOCK));
        Self { traffic, risk, samples, scenarios }
    }

    /// `stops[0]` is the source, which is left at `start`, and the last stop is the return.
    pub fn accepts(&self, start: f64, stops: &[Timing]) -> bool {
        self.verdict(start, stops, &|| false) == Some(true)
    }

    /// As [`Self::accepts`], or `None` once `cancelled` says so. It is asked every few hundred scenarios.
    pub fn verdict(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<bool> {
        self.tally(start, stops, self.risk.epsilon, cancelled).map(|shares| shares.route <= self.risk.epsilon)
    }

    pub fn shares(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<Shares> {
        self.tally(start, stops, 1.0, cancelled)
    }

    /// Stops counting once the route's share is over `enough`.
    fn tally(&self, start: f64, stops: &[Timing], enough: f64, cancelled: &dyn Fn() -> bool) -> Option<Shares> {
        let share = |days: u64| days as f64 / self.samples as f64;
        let (mut misses, mut bounded) = (vec![0; stops.len().saturating_sub(1)], 0);
        for block in 0..self.samples.div_ceil(BLOCK) {
            if block % BLOCKS_PER_POLL == 0 && cancelled() {
                return None;
            }
            let with_any = widest(
                #[inline(always)]
                || self.drive_block(block, start, stops, &mut misses),
            );
            bounded = if self.risk.joint { bounded + with_any } else { misses.iter().copied().max().unwrap_or(0) };
            if share(bounded) > enough {
                break;
            }
        }
        Some(Shares { stops: misses.into_iter().map(share).collect(), route: share(bounded) })
    }

    /// Adds to each stop's misses, and returns the number of scenarios with any.
    #[inline(always)]
    fn drive_block(&self, block: usize, start: f64, stops: &[Timing], misses: &mut [u64]) -> u64 {
        let (traffic, factors) = (&*self.traffic, self.scenarios.factors(block));
        let days = BLOCK.min(self.samples - block * BLOCK);
        let (mut now, mut missed) = ([start; BLOCK], [0; BLOCK]);
        for (position, pair) in stops.windows(2).enumerate() {
            let (from, to) = (&pair[0], &pair[1]);
            let (mut minutes, mut rest) = ([0.0; BLOCK], None);
            // Each period overwrites the scenarios that leave in it or later.
            let (soonest, last) = if traffic.periods() == 1 { (start, start) } else { extremes(&now) };
            for period in traffic.period(soonest)..=traffic.period(last) {
                let leg = traffic.leg(period, from, to);
                let mut noise = combine(traffic.loading(period, from, to), &factors);
                if leg.rest_sd > 0.0 {
                    let rest = rest.get_or_insert_with(|| self.scenarios.rest(block, position));
                    add_row(&mut noise, leg.rest_sd, &rest[0]);
                }
                let begins = period.checked_sub(1).map_or(f64::NEG_INFINITY, |before| traffic.changes[before]);
                for day in 0..BLOCK {
                    minutes[day] = if now[day] >= begins { leg.mean + f64::from(noise[day]) } else { minutes[day] };
                }
            }
            for day in 0..days {
                let no_road = minutes[day] == f64::INFINITY;
                let arrival = now[day] + if no_road { 0.0 } else { larger(minutes[day], 0.0) };
                let miss = u64::from(no_road | (arrival > to.latest + TOLERANCE));
                misses[position] += miss;
                missed[day] |= miss;
                now[day] = larger(arrival, to.earliest) + to.service;
            }
        }
        missed.iter().sum()
    }
}

#[inline(always)]
fn combine(loading: &[f64], factors: &[Draws]) -> Draws {
    let mut sum = [0.0; BLOCK];
    for (&weight, row) in loading.iter().zip(factors) {
        add_row(&mut sum, weight, row);
    }
    sum
}

#[inline(always)]
fn add_row(sum: &mut Draws, weight: f64, row: &Draws) {
    for day in 0..BLOCK {
        sum[day] += weight as f32 * row[day];
    }
}

/// One instruction, unlike `f64::max` with its care for NaN.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn extremes(times: &[f64; BLOCK]) -> (f64, f64) {
    times.iter().fold((times[0], times[0]), |(low, high), &time| (low.min(time), high.max(time)))
}
