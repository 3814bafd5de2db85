//! The empirical law: a leg takes `max(0, mean + scale·Q(u·z))`, where the factors `z` are standard normal and drawn once
//! a day, and `Q` has the shape of observed errors.
//!
//! A route is accepted on the search's own drawn days, which give its cost, and then confirmed on others.

mod bounds;
mod days;
mod model;
mod progress;

use std::sync::{Arc, Mutex};

use self::bounds::{Bounds, most_misses};
pub use self::days::DrawnDays;
pub use self::model::{Quantiles, Traffic};
pub use self::progress::Progress;
use super::limit::share;
use super::{Expected, Law, LegBounds, RandomLegs, Risk, Sampler};
use crate::instance::Timing;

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

impl EmpiricalLaw {
    /// No window that the law is asked about may have an epsilon above `loosest_epsilon`.
    pub fn new(days: Arc<DrawnDays>, risk: Risk, loosest_epsilon: f64, sampler: Option<Sampler>) -> Self {
        assert!(0.0 < risk.epsilon && risk.epsilon <= loosest_epsilon && loosest_epsilon < 1.0 && !risk.truncate);
        let most_late_days = most_misses(loosest_epsilon, days.count());
        Self { days, sampler, risk, most_late_days, bounds: Mutex::default() }
    }
}

impl Law for EmpiricalLaw {
    type State = Progress;

    fn work(&self) -> u64 {
        50 + self.days.count() as u64
    }

    fn start(&self, time: f64) -> Progress {
        Progress::new(self.days.blocks(), time)
    }

    #[inline]
    fn extend(&self, state: &Progress, from: &Timing, to: &Timing, next: &mut Progress) -> bool {
        state.extend(&self.days, &self.risk, [from.site, to.site], to, next)
    }

    /// The bounds need a time that is no later than the mean departure over any `n - k` days; see [`bounds`]. Leaving
    /// `k` days out lowers that mean by no more than if they were all as late as the last.
    fn expected(&self, state: &Progress) -> Expected {
        let (first, last) = state.span;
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
