//! Keeps the routes of least reduced cost.

use rustc_hash::FxHashMap;

use super::depth_first::{Collector, Find};
use crate::instance::{Instance, Route};

/// Holds every route that is offered below its limit. When those would be too many, it lowers the limit.
pub struct CheapestRoutes<'a> {
    routes: Vec<(f64, Route, u128)>,
    /// Where the route for each truck and set of groups is, if only the cheapest sequence is kept.
    by_groups: Option<FxHashMap<(usize, u128), usize>>,
    is_excluded: &'a (dyn Fn(&Route) -> bool + Sync),
    most: usize,
    limit: f64,
}

impl<'a> CheapestRoutes<'a> {
    pub fn new(limit: f64, most: usize, one_per_set: bool, is_excluded: &'a (dyn Fn(&Route) -> bool + Sync)) -> Self {
        Self { routes: Vec::new(), by_groups: one_per_set.then(FxHashMap::default), is_excluded, most, limit }
    }

    /// The routes by rising reduced cost. Where a set of groups keeps only its cheapest sequence, it is given the least
    /// reduced cost of any of its sequences.
    pub fn into_routes(mut self) -> Vec<(f64, Route)> {
        self.routes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        // Copying them now lays them out in memory as a pool will read them.
        self.routes.iter().map(|(reduced_cost, route, _)| (*reduced_cost, route.clone())).collect()
    }

    /// A collection with the same limits, and no routes.
    pub fn emptied(&self) -> Self {
        Self::new(self.limit, self.most, self.by_groups.is_some(), self.is_excluded)
    }

    /// Takes the routes of another collection. It then has all that either was offered below the lower of their limits.
    pub fn absorb(&mut self, other: Self) {
        self.limit = self.limit.min(other.limit);
        for (reduced_cost, route, groups) in other.routes {
            // After ties, even the best route may lie right at the limit, and a bound rests on it.
            if reduced_cost <= self.limit && !self.has_as_cheap(route.truck, groups, route.cost, reduced_cost) {
                self.keep(reduced_cost, route, groups);
            }
        }
    }

    /// Whether a sequence of the same set is known that costs no more. That one then stands for both.
    #[inline]
    fn has_as_cheap(&mut self, truck: usize, groups: u128, cost: f64, reduced_cost: f64) -> bool {
        let place = self.by_groups.as_ref().and_then(|places| places.get(&(truck, groups)));
        let known = place.map(|&place| &mut self.routes[place]).filter(|known| known.1.cost <= cost);
        known.map(|known| known.0 = known.0.min(reduced_cost)).is_some()
    }

    fn keep(&mut self, reduced_cost: f64, route: Route, groups: u128) {
        let new = self.routes.len();
        let place = self.by_groups.as_mut().map_or(new, |places| *places.entry((route.truck, groups)).or_insert(new));
        if let Some(known) = self.routes.get_mut(place) {
            (known.0, known.1) = (known.0.min(reduced_cost), route);
        } else {
            self.routes.push((reduced_cost, route, groups));
            if self.routes.len() > self.most {
                self.shrink();
            }
        }
    }

    fn shrink(&mut self) {
        let kept = self.most * 3 / 4;
        self.limit = self.limit.min(self.routes.select_nth_unstable_by(kept, |a, b| a.0.total_cmp(&b.0)).1.0);
        self.routes.truncate(kept);
        if let Some(places) = &mut self.by_groups {
            places.clear();
            places.extend(self.routes.iter().enumerate().map(|(at, (_, route, groups))| ((route.truck, *groups), at)));
        }
    }
}

impl Collector for CheapestRoutes<'_> {
    fn limit(&self) -> f64 {
        self.limit
    }

    fn take(&mut self, find: Find) {
        // Most finds are dearer sequences of a known set, and are not worth a copy.
        if self.has_as_cheap(find.truck, find.groups, find.cost, find.reduced_cost) {
            return;
        }
        let route = Route::new(find.truck, find.nodes.to_vec(), find.cost).with_timetable(find.timetable);
        if !(self.is_excluded)(&route) {
            self.keep(find.reduced_cost, route, find.groups);
        }
    }
}

/// Picks up to `most` routes of low reduced cost that spread over the groups, because near copies of one route teach
/// the master little.
pub fn varied(instance: &Instance, mut routes: Vec<(f64, Route)>, most: usize) -> Vec<Route> {
    routes.sort_by(|a, b| a.0.total_cmp(&b.0));
    routes.dedup_by(|a, b| a.1 == b.1);
    let visits: usize = routes.iter().take(most).map(|(_, route)| route.nodes.len()).sum();
    let allowed = 2 + 3 * visits / instance.groups.len().max(1);
    let mut uses = vec![0; instance.groups.len()];
    let spreads = |route: &Route| {
        let groups = || route.groups(instance);
        let is_fresh = groups().map(|group| uses[group]).sum::<usize>() < allowed * groups().count();
        groups().for_each(|group| uses[group] += usize::from(is_fresh));
        is_fresh
    };
    routes.into_iter().map(|(_, route)| route).filter(spreads).take(most).collect()
}
