//! The second step of accepting a route under uncertainty, which is sampling. It is too slow for every route, so only
//! the routes that are about to be used are confirmed, and those that fail are banned from then on.

use rustc_hash::FxHashMap;

use super::{AnyLaw, Driver};
use crate::instance::{Instance, Route};

#[derive(Debug, Default)]
pub struct Confirmation {
    verdicts: FxHashMap<Route, bool>,
}

impl Confirmation {
    /// Whether the route passes, or `None` if `cancelled` came first. Without a `law`, every route does.
    pub fn confirm(
        &mut self,
        instance: &Instance,
        law: Option<&dyn AnyLaw>,
        route: &Route,
        cancelled: &dyn Fn() -> bool,
    ) -> Option<bool> {
        let Some(sampler) = law.and_then(AnyLaw::sampler) else { return Some(true) };
        if !self.verdicts.contains_key(route) {
            let truck = &instance.trucks[route.truck];
            let mut stops = instance.stops_of(truck, &route.nodes);
            let start = Driver::of(truck).apply(route.timetable(), &mut stops);
            self.verdicts.insert(route.clone(), sampler.verdict(start, &stops, cancelled)?);
        }
        Some(self.verdicts[route])
    }

    pub fn is_banned(&self, route: &Route) -> bool {
        !self.verdicts.is_empty() && self.verdicts.get(route) == Some(&false)
    }

    /// How many routes have been sampled.
    pub fn sampled(&self) -> usize {
        self.verdicts.len()
    }
}
