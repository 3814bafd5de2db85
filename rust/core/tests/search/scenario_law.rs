//! A second law of travel, which shows that the searches need nothing but the `Law` interface.
//!
//! There are a few equally likely scenarios, and a route may be late in one of them. Unlike the normal law, it has
//! different lower bounds on time and on cost, and an accepted route may be late on average.

use drayage_core::instance::Timing;
use drayage_core::risk::{Expected, Law, LegBounds};
use drayage_core::rounding::TOLERANCE;

pub const SCENARIOS: usize = 3;

pub struct ScenarioLaw {
    pub sites: usize,
    /// For each pair of sites, the minutes in each scenario.
    pub minutes: Vec<[f64; SCENARIOS]>,
}

#[derive(Clone)]
pub struct Times {
    now: [f64; SCENARIOS],
    is_late: [bool; SCENARIOS],
    driving: f64,
    waiting: f64,
}

impl ScenarioLaw {
    fn leg(&self, from: &Timing, to: &Timing) -> [f64; SCENARIOS] {
        if from.site == to.site { [0.0; SCENARIOS] } else { self.minutes[from.site * self.sites + to.site] }
    }
}

fn mean(values: [f64; SCENARIOS]) -> f64 {
    values.iter().sum::<f64>() / SCENARIOS as f64
}

fn least(values: [f64; SCENARIOS]) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

impl Law for ScenarioLaw {
    type State = Times;

    const WORK: u64 = 20;
    const BOUNDS_WAITING: bool = false;

    fn start(&self, time: f64) -> Times {
        Times { now: [time; SCENARIOS], is_late: [false; SCENARIOS], driving: 0.0, waiting: 0.0 }
    }

    fn extend(&self, state: &Times, from: &Timing, to: &Timing, next: &mut Times) -> bool {
        let leg = self.leg(from, to);
        let arrivals: [f64; SCENARIOS] = std::array::from_fn(|scenario| state.now[scenario] + leg[scenario]);
        *next = Times {
            now: arrivals.map(|arrival| arrival.max(to.earliest) + to.service),
            is_late: std::array::from_fn(|s| state.is_late[s] || arrivals[s] > to.latest + TOLERANCE),
            driving: state.driving + mean(leg),
            waiting: state.waiting + mean(arrivals.map(|arrival| (to.earliest - arrival).max(0.0))),
        };
        mean(leg).is_finite() && next.is_late.iter().filter(|&&is_late| is_late).count() <= 1
    }

    fn expected(&self, state: &Times) -> Expected {
        Expected { departure: least(state.now), driving: state.driving, waiting: state.waiting }
    }

    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds> {
        Some(LegBounds { minutes: least(self.leg(from, to)), driving: mean(self.leg(from, to)) })
    }

    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64 {
        mean(self.leg(from, to))
    }

    fn needs_confirmation(&self) -> bool {
        false
    }

    fn confirms(&self, _: f64, _: &[Timing], _: &dyn Fn() -> bool) -> Option<bool> {
        Some(true)
    }
}
