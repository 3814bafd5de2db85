//! The empirical law: a leg takes `max(0, mean + scale·Q(u·z))`, where the factors `z` are standard normal and drawn once
//! a day, and `Q` has the shape of observed errors.
//!
//! A route is accepted on the search's own drawn days, which give its cost, and then confirmed on others.

mod bounds;
mod days;
mod model;

use std::sync::{Arc, Mutex};

use self::bounds::{Bounds, most_misses};
use self::days::CACHE_BYTES;
pub use self::days::DrawnDays;
pub use self::model::{Quantiles, Traffic};
use super::limit::share;
use super::scenarios::{BLOCK, Times};
use super::vector::{extremes, larger, smaller, sum, widest};
use super::{Expected, Law, LegBounds, RandomLegs, Risk, Sampler};
use crate::instance::Timing;
use crate::rounding::TOLERANCE;

#[derive(Debug)]
pub struct EmpiricalLaw {
    days: Arc<DrawnDays>,
    /// `None` if routes are accepted on the search's days alone.
    sampler: Option<Sampler>,
    risk: Risk,
    /// The most days on which any one window may be missed.
    most_late_days: usize,
    bounds: Mutex<Bounds>,
}

/// A partial route on each of the drawn days.
#[derive(Clone, Debug)]
pub struct Progress {
    blocks: Box<[Block]>,
    /// The days on which a window under the joint limit has been missed.
    missed: usize,
    mean_departure: f64,
    driving: f64,
    waiting: f64,
}

#[derive(Clone, Copy, Debug)]
struct Block {
    departures: Times,
    /// The first and the last of them, which say what periods the next leg needs.
    span: (f64, f64),
    /// A bit for each day on which a window under the joint limit has been missed.
    missed: u64,
}

impl EmpiricalLaw {
    /// No window that the law is asked about may have an epsilon above `loosest_epsilon`.
    pub fn new(days: Arc<DrawnDays>, risk: Risk, loosest_epsilon: f64, sampler: Option<Sampler>) -> Self {
        assert!(0.0 < risk.epsilon && risk.epsilon <= loosest_epsilon && loosest_epsilon < 1.0 && !risk.truncate);
        let most_late_days = most_misses(loosest_epsilon, days.count());
        Self { days, sampler, risk, most_late_days, bounds: Mutex::default() }
    }

    /// Drives a block of days at a time, and gives up as soon as too many of them are late.
    #[inline(always)]
    fn advance(&self, state: &Progress, ends: [usize; 2], to: &Timing, next: &mut Progress) -> bool {
        let (traffic, days) = (&*self.days.traffic, self.days.count());
        let (is_shared, epsilon, closes) = (self.risk.is_shared_by(to), self.risk.at(to), to.latest + TOLERANCE);
        let (mut driving, mut waiting, mut misses) = (0.0, 0.0, if is_shared { state.missed } else { 0 });
        for (index, (block, after)) in state.blocks.iter().zip(&mut next.blocks).enumerate() {
            let minutes = traffic.periods().minutes(
                &block.departures,
                block.span,
                #[inline(always)]
                |period| self.days.block(traffic.leg(period, ends), index, CACHE_BYTES),
            );
            let (mut arrivals, mut waits) = ([0.0; BLOCK], [0.0; BLOCK]);
            for day in 0..BLOCK {
                arrivals[day] = block.departures[day] + minutes[day];
                let begins = larger(arrivals[day], to.earliest);
                (waits[day], after.departures[day]) = (begins - arrivals[day], begins + to.service);
            }
            let (first, last) = extremes(&arrivals);
            after.span = (larger(first, to.earliest) + to.service, larger(last, to.earliest) + to.service);
            after.missed = block.missed;
            if last > closes {
                let mut late = (0..BLOCK).fold(0, |late, day| late | u64::from(arrivals[day] > closes) << day);
                if is_shared {
                    (late, after.missed) = (late & !block.missed, late | block.missed);
                }
                misses += late.count_ones() as usize;
                if share(misses, days) > epsilon {
                    return false;
                }
            }
            driving += sum(&minutes);
            waiting += sum(&waits);
        }
        let (driving, waiting) = (driving / days as f64, waiting / days as f64);
        next.missed = if is_shared { misses } else { state.missed };
        next.mean_departure = state.mean_departure + driving + waiting + to.service;
        (next.driving, next.waiting) = (state.driving + driving, state.waiting + waiting);
        true
    }
}

impl Law for EmpiricalLaw {
    type State = Progress;

    fn work(&self) -> u64 {
        50 + self.days.count() as u64
    }

    fn start(&self, time: f64) -> Progress {
        let block = Block { departures: [time; BLOCK], span: (time, time), missed: 0 };
        let blocks = vec![block; self.days.blocks()].into();
        Progress { blocks, missed: 0, mean_departure: time, driving: 0.0, waiting: 0.0 }
    }

    #[inline]
    fn extend(&self, state: &Progress, from: &Timing, to: &Timing, next: &mut Progress) -> bool {
        let (traffic, ends) = (&*self.days.traffic, [from.site, to.site]);
        traffic.mean(traffic.leg(0, ends)) < f64::INFINITY
            && widest(
                #[inline(always)]
                || self.advance(state, ends, to, next),
            )
    }

    /// The bounds need a time that is no later than the mean departure over any `n - k` days; see [`bounds`]. Leaving
    /// `k` days out lowers that mean by no more than if they were all as late as the last.
    fn expected(&self, state: &Progress) -> Expected {
        let widen = |(first, last), block: &Block| (smaller(first, block.span.0), larger(last, block.span.1));
        let (first, last) = state.blocks.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        let (mean, odds) = (state.mean_departure, share(self.most_late_days, self.days.count() - self.most_late_days));
        let departure = first.max(mean - odds * (last - mean).max(0.0));
        Expected { departure, lag: mean - departure, driving: state.driving, waiting: state.waiting }
    }

    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds> {
        let (epsilon, days) = (self.risk.at(from), self.days.count());
        assert!(share(self.most_late_days + 1, days) > epsilon, "an epsilon is above the loosest");
        let mut bounds = self.bounds.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        Some(bounds.of(&self.days, from, to, epsilon, self.most_late_days))
    }

    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64 {
        let traffic = &*self.days.traffic;
        traffic.periods().typical(from, |period| traffic.mean(traffic.leg(period, [from.site, to.site])))
    }

    fn sampler(&self) -> Option<&Sampler> {
        self.sampler.as_ref()
    }
}
