//! A pool is a list of enumerated routes. It is priced by inspection, that is, by looking at each route.

use std::sync::Arc;

use super::pricer::{NEGATIVE, Priced};
use super::selection::varied;
use crate::instance::{Instance, Route};
use crate::master::duals::Duals;

/// A pool that is filtered from another shares its storage.
#[derive(Clone, Debug)]
pub struct Pool {
    all: Arc<Vec<Route>>,
    members: Vec<u32>,
}

impl Pool {
    pub fn new(routes: Vec<Route>) -> Self {
        Self { members: (0..routes.len() as u32).collect(), all: Arc::new(routes) }
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.members.iter().map(|&member| &self.all[member as usize])
    }

    pub fn filtered(&self, keep: impl Fn(&Route) -> bool) -> Self {
        let members = self.members.iter().copied().filter(|&member| keep(&self.all[member as usize])).collect();
        Self { all: self.all.clone(), members }
    }

    pub fn price(&self, instance: &Instance, duals: &Duals, most: usize, is_banned: &dyn Fn(&Route) -> bool) -> Priced {
        let priced = self.routes().filter_map(|route| Some((duals.reduced_cost_below(route, NEGATIVE)?, route)));
        let mut negative: Vec<_> = priced.filter(|(_, route)| !is_banned(route)).collect();
        let mut least = vec![NEGATIVE; instance.trucks.len()];
        negative.iter().for_each(|(cost, route)| least[route.truck] = least[route.truck].min(*cost));
        if negative.len() > 8 * most {
            negative.select_nth_unstable_by(8 * most, |a, b| a.0.total_cmp(&b.0));
            negative.truncate(8 * most);
        }
        let routes = varied(instance, negative.into_iter().map(|(cost, route)| (cost, route.clone())).collect(), most);
        Priced { routes, least: Some(least), work: 60 * self.count() as u64 }
    }
}
