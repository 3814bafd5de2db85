//! Turns the routes that the search likes into confirmed ones.

use rustc_hash::FxHashMap;

use crate::instance::{NodeId, Route};
use crate::network::Network;
use crate::risk::Confirmation;
use crate::risk::timetables::Effort;

/// The work units that it takes to sample one route.
const SAMPLING_WORK: u64 = 3_000_000;

#[derive(Debug, Default)]
pub struct Confirmed {
    confirmation: Confirmation,
    /// For a sequence of nodes, the kinds of truck for which sampling has refused every timetable that was found.
    hopeless: FxHashMap<Vec<NodeId>, Vec<usize>>,
}

impl Confirmed {
    /// The route under its best timetable that sampling accepts. `None` if there is none, or if `cancelled` came first.
    pub fn best(
        &mut self,
        network: &Network,
        route: &Route,
        cancelled: &dyn Fn() -> bool,
        work: &mut u64,
    ) -> Option<Route> {
        if self.is_hopeless(route) {
            return None;
        }
        let timed = match network.needs_timetables(route.truck) {
            true => network.timed_routes(route.truck, &route.nodes, Effort::EveryStart, work).unwrap_or_default(),
            false => vec![route.clone()],
        };
        for route in timed {
            let sampled = self.confirmation.sampled();
            let passes = self.confirmation.confirm(&network.instance, network.law.as_deref(), &route, cancelled)?;
            *work += SAMPLING_WORK * (self.confirmation.sampled() - sampled) as u64;
            if passes {
                return Some(route);
            }
        }
        self.hopeless.entry(route.nodes.clone()).or_default().push(route.truck);
        None
    }

    pub fn is_hopeless(&self, route: &Route) -> bool {
        self.hopeless.get(&route.nodes).is_some_and(|trucks| trucks.contains(&route.truck))
    }
}
