//! Prices one kind of truck by labeling. Capacity and breaks are left out at first, and enforced once they matter.

use super::bidirectional::{Bidirectional, Joined};
use super::graph::Setting;
use super::labeling::Labels;
use super::pricer::{Found, NEGATIVE, Pricer, PricingLevel, Query};
use crate::instance::{Direction, NodeId, Rest, Route};
use crate::rounding::TOLERANCE;

/// The work units for each node of a route whose breaks are to be placed.
const BREAKS_WORK: u64 = 100;

impl Pricer {
    pub(super) fn price_by_labels(
        &mut self,
        query: Query,
        truck: usize,
        most: usize,
        level: Option<PricingLevel>,
        work: &mut u64,
    ) -> Found {
        let per_node = 2 + 4 * most / self.network.instance.nodes.len();
        let is_bidirectional = self.splits[truck].time.is_finite() && level.is_none_or(|level| level.is_bidirectional);
        let labeling = self.labeling(self.setting(query, level), query, truck, level, is_bidirectional);
        let (mut joined, heads) = labeling.cheapest(NEGATIVE, per_node);
        *work += joined.work;
        // Backward labels may use the tolerance of a window to wait less, which makes a route a hair too cheap.
        let (efforts, hair) = (joined.efforts, labeling.forward.rules.time.waiting_cost() * 2.0 * TOLERANCE - NEGATIVE);
        let mut least = joined.least();
        let mut routes = self.evaluated(query, truck, std::mem::take(&mut joined.routes), work);
        let best = routes.iter().map(|route| route.0).fold(NEGATIVE, f64::min);
        if self.has_breaks(truck) && level.is_none() && joined.is_complete && least + hair < best {
            joined = self.with_breaks(query, truck, (&labeling, heads), best, per_node);
            *work += joined.work;
            least = joined.least().min(best);
            routes.extend(self.evaluated(query, truck, joined.routes, work));
        }
        if level.is_none() {
            let ([forward, backward], split) = (efforts.map(|work| work as f64), &mut self.splits[truck]);
            split.time += split.stride * (backward / forward).log2().clamp(-3.0, 3.0);
        }
        let best_is_invalid = least + hair < routes.iter().map(|route| route.0).fold(0.0, f64::min);
        if !best_is_invalid || level.is_some() || !joined.is_complete {
            (routes, joined.is_complete.then_some(least))
        } else if !std::mem::replace(&mut self.relaxed.tracks_demand, true) {
            self.price_by_labels(query, truck, most, level, work)
        } else {
            // The route breaks a limit by less than labeling allows for rounding. The bound that it gives is true, but
            // no column can ever meet it. The depth-first search makes the checker's own sums.
            self.price_depth_first(query, truck, most, level, work)
        }
    }

    /// Breaks multiply the labels, and few of the best routes need one. So exact pricing first leaves them out, and if
    /// that makes a difference, its labels prune a second search that places them. That looks only below `limit`.
    fn with_breaks(
        &self,
        query: Query,
        truck: usize,
        (relaxed, mut heads): (&Bidirectional, Labels),
        limit: f64,
        per_node: usize,
    ) -> Joined {
        let mut work = 0;
        heads.work = 0;
        let bounds = if relaxed.split.is_finite() {
            relaxed.completion_bounds_for(heads, limit, &mut work)
        } else {
            let both_ways = self.labeling(self.setting(query, None), query, truck, None, true);
            both_ways.completion_bounds_for(heads, limit, &mut work)
        };
        let exact =
            self.labeling(Setting { rest: Rest::Break, ..self.setting(query, None) }, query, truck, None, false);
        let joined = bounds.map(|bounds| exact.cheapest_within(&bounds, limit, per_node)).unwrap_or_default();
        Joined { work: joined.work + work, ..joined }
    }

    /// Under a law, a route's breaks are in its timetable, and are not left to be placed.
    fn has_breaks(&self, truck: usize) -> bool {
        self.network.law.is_none() && self.network.bounding.rules(truck, Direction::Forward).time.rests().len() > 1
    }

    /// A depth-first search meets a route once for each way to place its breaks, and may end before it meets the best.
    pub(super) fn with_best_breaks(&self, route: Route, work: &mut u64) -> Option<Route> {
        if !self.has_breaks(route.truck) {
            return Some(route);
        }
        *work += BREAKS_WORK * route.nodes.len() as u64;
        self.network.route(route.truck, route.nodes)
    }

    /// The valid routes among those that labeling has found. Their breaks may change their reduced costs.
    fn evaluated(
        &self,
        query: Query,
        truck: usize,
        found: Vec<(f64, Vec<NodeId>)>,
        work: &mut u64,
    ) -> Vec<(f64, Route)> {
        let has_breaks = self.has_breaks(truck);
        let evaluated = |(cost, nodes): (f64, Vec<NodeId>)| {
            *work += if has_breaks { BREAKS_WORK * nodes.len() as u64 } else { 0 };
            let route = self.network.route(truck, nodes)?;
            let cost = if has_breaks { query.duals.reduced_cost(&route) } else { cost };
            (cost < NEGATIVE).then_some((cost, route))
        };
        found.into_iter().filter_map(evaluated).collect()
    }
}
