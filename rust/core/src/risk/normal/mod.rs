//! The normal law: a leg takes `mean + F·z + rest`, where the factors `z` are standard normal and drawn once a day.
//!
//! A route is accepted by its moments, and then confirmed on sampled scenarios.

mod bounds;
mod departure;
mod factor_law;
mod model;
mod moments;
mod standard;

pub use model::Traffic;
pub use moments::{MomentModel, Moments};

use super::{Expected, Law, LegBounds, Sampler};
use crate::instance::Timing;

#[derive(Debug)]
pub struct NormalLaw {
    pub moments: MomentModel,
    /// `None` if routes are accepted by their moments alone.
    pub sampler: Option<Sampler>,
}

impl Law for NormalLaw {
    type State = Moments;

    fn work(&self) -> u64 {
        150
    }

    fn start(&self, time: f64) -> Moments {
        self.moments.start(time)
    }

    #[inline]
    fn extend(&self, state: &Moments, from: &Timing, to: &Timing, next: &mut Moments) -> bool {
        self.moments.extend(state, from, to, next)
    }

    fn expected(&self, state: &Moments) -> Expected {
        state.expected()
    }

    /// Every expected arrival of an accepted route is in time, so one number bounds both time and cost.
    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds> {
        self.moments.least_leg(from, to).map(|least| LegBounds { minutes: least, driving: least })
    }

    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64 {
        self.moments.typical_leg(from, to)
    }

    fn sampler(&self) -> Option<&Sampler> {
        self.sampler.as_ref()
    }
}
