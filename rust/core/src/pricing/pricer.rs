//! Pricing, reduced-cost fixing of arcs and enumeration, over all kinds of truck.

use std::borrow::Cow;
use std::sync::Arc;

use super::arcs::Arcs;
use super::bidirectional::Bidirectional;
use super::depth_first::{Collector, CutShort, DepthFirst};
use super::graph::{PricingGraph, Setting};
use super::labeling::{HeuristicDominance, Limits};
use super::listing;
use super::relaxed_rules::RelaxedRules;
use super::selection::{CheapestRoutes, varied};
use super::sparsify::sparsify;
use super::tabu::Tabu;
use crate::deadline::Deadline;
use crate::instance::{Direction, NodeId, Rest, Route};
use crate::master::duals::Duals;
use crate::network::Network;
use crate::parallel::both;

/// Only reduced costs below this are worth a column. Costs are scaled so that a route's is about a thousand.
pub const NEGATIVE: f64 = -1e-6;

#[derive(Debug, Default)]
pub struct Priced {
    pub routes: Vec<Route>,
    /// For each kind of truck, a lower bound on the reduced cost of all its routes. Only an exact search that ran to
    /// its end gives one.
    pub least: Option<Vec<f64>>,
    pub work: u64,
}

/// One level of heuristic pricing: labeling on fewer arcs, with a dominance that drops more.
#[derive(Clone, Copy, Debug)]
pub struct PricingLevel {
    /// About how many arcs are kept out of each node.
    pub successors: usize,
    pub dominance: HeuristicDominance,
    pub is_bidirectional: bool,
}

/// What one call searches.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub arcs: &'a Arcs,
    pub duals: &'a Duals,
    pub is_banned: &'a (dyn Fn(&Route) -> bool + Sync),
    /// The work units after which a single labeling or depth-first search gives up.
    pub work_limit: u64,
}

pub struct Pricer {
    pub network: Arc<Network>,
    pub relaxed: RelaxedRules,
    /// For each kind of truck, where its two labelings meet.
    pub(super) splits: Vec<Split>,
    /// The kind of truck that heuristic pricing searches next, where they take turns.
    next_kind: usize,
    deadline: Arc<Deadline>,
    in_parallel: bool,
}

/// After each exact search the split moves by a few strides, to give both directions equal work.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub(super) time: f64,
    pub(super) stride: f64,
}

/// The routes of one kind of truck with their reduced costs, and a lower bound on those of all its routes.
pub(super) type Found = (Vec<(f64, Route)>, Option<f64>);

impl Pricer {
    pub fn new(network: Arc<Network>, deadline: Arc<Deadline>, in_parallel: bool) -> Self {
        let split = |truck| {
            let time = &network.guiding.rules(truck, Direction::Forward).time;
            let windows = || network.instance.stops().map(|node| time.window(node));
            let first = windows().map(|window| window.opens).fold(f64::INFINITY, f64::min);
            let ends = windows().map(|window| window.closes + window.service).filter(|end| end.is_finite());
            let nowhere = Split { time: f64::INFINITY, stride: 0.0 };
            let last = ends.reduce(f64::max).filter(|_| time.is_tracked());
            last.map_or(nowhere, |last| Split { time: (first + last) / 2.0, stride: (last - first) / 50.0 })
        };
        let splits = (0..network.instance.trucks.len()).map(split).collect();
        Self { relaxed: RelaxedRules::new(&network), splits, next_kind: 0, network, deadline, in_parallel }
    }

    /// Up to `most` routes of negative reduced cost. Without a `level` the search is exact, if it runs to its end.
    pub fn price(&mut self, query: Query, most: usize, level: Option<PricingLevel>) -> Priced {
        let network = self.network.clone();
        // Labels can neither carry a law's state nor leave out a route that has a dual of its own.
        let by_labels = network.law.is_none() && (query.duals.of_routes.is_empty() || level.is_some());
        let (mut found, mut least, mut work) = (Vec::new(), vec![None; self.splits.len()], 0);
        // Where the kinds of truck take turns, the first that has any routes lends them to the others.
        let (take_turns, count) = (self.takes_shortcuts(level), self.splits.len());
        let first = if take_turns { self.next_kind } else { 0 };
        let mut kinds = (0..count).map(|step| (first + step) % count);
        while let Some(truck) = kinds.next() {
            let (routes, bound) = if by_labels {
                self.price_by_labels(query, truck, most, level, &mut work)
            } else {
                self.price_depth_first(query, truck, most, level, &mut work)
            };
            found.extend(routes);
            least[truck] = bound.filter(|_| level.is_none());
            if take_turns && !found.is_empty() {
                self.next_kind = truck + 1;
                kinds.by_ref().for_each(|other| self.try_on(other, query, &mut found, &mut work));
            }
        }
        for route in query.duals.of_routes.keys().filter(|route| !(query.is_banned)(route)) {
            let reduced_cost = query.duals.reduced_cost(route);
            least[route.truck] = least[route.truck].map(|bound: f64| bound.min(reduced_cost));
            found.extend((reduced_cost < NEGATIVE).then(|| (reduced_cost, route.clone())));
        }
        Priced { routes: varied(&network.instance, found, most), least: least.into_iter().collect(), work }
    }

    /// Up to `most` routes of negative reduced cost that are within `steps` insertions and removals of the `starts`.
    pub fn price_by_tabu(&self, query: Query, starts: &[Route], steps: usize, most: usize) -> Priced {
        let (instance, mut found, mut work) = (&self.network.instance, Vec::new(), 0);
        for truck in (0..self.splits.len()).filter(|&truck| starts.iter().any(|start| start.truck == truck)) {
            let mut tabu = Tabu::new(&self.network, query.duals, truck);
            let starts = starts.iter().filter(|start| start.truck == truck);
            starts.take_while(|_| !self.deadline.has_passed()).for_each(|start| tabu.walk_from(start, steps));
            found.append(&mut tabu.found);
            work += tabu.work;
        }
        let memory = self.relaxed.ng_sets.memory(instance, Direction::Forward, None);
        found.retain(|(_, route)| {
            query.arcs.allows_route(instance, route) && memory.allows(instance, route) && !(query.is_banned)(route)
        });
        Priced { routes: varied(instance, found, most), least: None, work }
    }

    /// The arcs that lie on a route of reduced cost below `gap`, or `None` if that cannot be told.
    pub fn fix_arcs(&self, query: Query, gap: f64, work: &mut u64) -> Option<Arcs> {
        // A route with a dual of its own may be cheaper than its labels say.
        if !self.network.bounding.bounds_costs() || !query.duals.of_routes.is_empty() {
            return None;
        }
        self.arcs_below(query, gap, None, work)
    }

    /// The arcs of the routes below `gap` that labeling finds. With a `level` it may miss some, and proves nothing.
    pub fn arcs_below(&self, query: Query, gap: f64, level: Option<PricingLevel>, work: &mut u64) -> Option<Arcs> {
        let of_truck = |truck| {
            let labeling = self.labeling(self.setting(query, level), query, truck, level, true);
            labeling.useful_arcs(&labeling.completion_bounds(gap, work)?, gap, work)
        };
        (0..self.splits.len()).map(of_truck).collect::<Option<_>>().map(Arcs)
    }

    /// At most `most` routes by rising reduced cost, and the enumeration threshold, which is at most `gap`. For every
    /// route below the threshold, the list has one with the same kind of truck and the same groups that costs no more.
    /// Routes that have a dual of their own are appended.
    pub fn enumerate(&self, query: Query, gap: f64, most: usize, work: &mut u64) -> Option<(Vec<Route>, f64)> {
        let instance = &self.network.instance;
        // If sampling may yet ban the cheapest sequence of a set, the dearer ones are needed too.
        let one_per_set = !self.network.needs_confirmation();
        let mut cheapest = CheapestRoutes::new(gap, most, one_per_set, query.is_banned);
        for truck in 0..self.splits.len() {
            self.search(query, truck, None, one_per_set, &mut cheapest, work).ok()?;
        }
        let threshold = cheapest.limit();
        let singled_out = query.duals.of_routes.keys().filter(|route| route.is_elementary(instance)).cloned();
        let routes = cheapest.into_routes().into_iter().filter_map(|(_, route)| self.with_best_breaks(route, work));
        Some((routes.chain(singled_out).collect(), threshold))
    }

    /// Every route of a small instance with fixed times that a plan below `cutoff` may need; see [`listing::list`].
    pub fn list(&self, arcs: &Arcs, cutoff: f64, work_limit: u64, work: &mut u64) -> Option<Vec<Route>> {
        listing::list(&self.network, arcs, cutoff, self.limits(work_limit, None), work)
    }

    /// Labels are so many on a network day that its levels with buckets save work in two more ways. They refuse every
    /// cycle, which gives more varied routes and so fewer rounds, and the kinds of truck take turns.
    fn takes_shortcuts(&self, level: Option<PricingLevel>) -> bool {
        let has_buckets = level.is_some_and(|level| matches!(level.dominance, HeuristicDominance::Buckets(_)));
        has_buckets && self.network.instance.has_open_boxes() && self.network.parameters.pricing_shortcuts
    }

    /// Moves each of the `found` routes to another kind of truck, if that lowers its reduced cost.
    fn try_on(&self, truck: usize, query: Query, found: &mut [(f64, Route)], work: &mut u64) {
        if self.deadline.has_passed() {
            return;
        }
        for best in found {
            *work += (self.network.evaluation_work(truck) + 20) * best.1.nodes.len() as u64;
            let Some(route) = self.network.route(truck, best.1.nodes.clone()) else { continue };
            let reduced_cost = query.duals.reduced_cost(&route);
            if reduced_cost < best.0
                && query.arcs.allows_route(&self.network.instance, &route)
                && !(query.is_banned)(&route)
            {
                *best = (reduced_cost, route);
            }
        }
    }

    fn limits(&self, work: u64, level: Option<PricingLevel>) -> Limits<'_> {
        let (labels, heuristic) = (self.network.parameters.max_labels, level.map(|level| level.dominance));
        Limits { deadline: &self.deadline, work, labels, heuristic, is_elementary: self.takes_shortcuts(level) }
    }

    /// Hands the collector every route of one kind of truck that is below its limit.
    fn search(
        &self,
        query: Query,
        truck: usize,
        level: Option<PricingLevel>,
        skips_dominated: bool,
        collector: &mut CheapestRoutes,
        work: &mut u64,
    ) -> Result<(), CutShort> {
        let labeling = self.labeling(self.setting(query, level), query, truck, level, true);
        // Tracking demand costs a depth-first search nothing, and prunes it.
        let rest = if self.network.law.is_none() { Rest::Break } else { Rest::Assumed };
        let setting = Setting { tracks_demand: true, rest, ..self.setting(query, level) };
        let bounds = if setting.graph.bounds_costs() && collector.limit().is_finite() {
            Some(labeling.completion_bounds(collector.limit(), work).ok_or(CutShort)?)
        } else {
            None
        };
        let graph =
            PricingGraph::new(setting, truck, Direction::Forward, &successors(setting, query.arcs, truck, level));
        let priced = (&graph, &setting.graph.legs[truck]);
        let run = |half, collector: &mut CheapestRoutes| {
            let mut search = DepthFirst::new(&self.network, priced, bounds.as_ref(), labeling.limits, skips_dominated);
            (search.run(half, collector), search.work)
        };
        if self.network.law.is_none() {
            let (outcome, spent) = run(None, collector);
            *work += spent;
            return outcome;
        }
        // Under a law no prefix dominates another, so two halves of the search need nothing from each other.
        let mut others = collector.emptied();
        let (first, second) = both(self.in_parallel, || run(Some(0), collector), || run(Some(1), &mut others));
        collector.absorb(others);
        *work += first.1 + second.1;
        first.0.and(second.0)
    }

    pub(super) fn price_depth_first(
        &self,
        mut query: Query,
        truck: usize,
        most: usize,
        level: Option<PricingLevel>,
        work: &mut u64,
    ) -> Found {
        if level.is_some() {
            query.work_limit = query.work_limit.min(self.network.parameters.heuristic_search_work * most as u64);
        }
        let is_excluded = |route: &Route| query.duals.of_routes.contains_key(route) || (query.is_banned)(route);
        let mut cheapest = CheapestRoutes::new(NEGATIVE, 8 * most, false, &is_excluded);
        let outcome = self.search(query, truck, level, false, &mut cheapest, work);
        let routes = cheapest.into_routes();
        let least = routes.first().map_or(NEGATIVE, |route| route.0);
        let routes = routes.into_iter().filter_map(|(cost, route)| Some((cost, self.with_best_breaks(route, work)?)));
        (routes.collect(), outcome.ok().map(|()| least))
    }

    pub(super) fn setting<'a>(&'a self, query: Query<'a>, level: Option<PricingLevel>) -> Setting<'a> {
        Setting {
            instance: &self.network.instance,
            graph: if level.is_some() { &self.network.guiding } else { &self.network.bounding },
            relaxed: &self.relaxed,
            duals: query.duals,
            // A bucket holds one label, so enforcing capacity adds no labels.
            tracks_demand: self.relaxed.tracks_demand
                || level.is_some_and(|level| matches!(level.dominance, HeuristicDominance::Buckets(_))),
            rest: if level.is_some() { Rest::WhenDue } else { Rest::Assumed },
        }
    }

    pub(super) fn labeling<'a>(
        &'a self,
        setting: Setting<'a>,
        query: Query<'a>,
        truck: usize,
        level: Option<PricingLevel>,
        is_bidirectional: bool,
    ) -> Bidirectional<'a> {
        let successors = &*successors(setting, query.arcs, truck, level);
        Bidirectional {
            forward: PricingGraph::new(setting, truck, Direction::Forward, successors),
            backward: PricingGraph::new(
                setting,
                truck,
                Direction::Backward,
                if is_bidirectional { successors } else { &[] },
            ),
            split: if is_bidirectional { self.splits[truck].time } else { f64::INFINITY },
            limits: self.limits(query.work_limit, level),
            in_parallel: self.in_parallel,
        }
    }
}

fn successors<'a>(
    setting: Setting,
    arcs: &'a Arcs,
    truck: usize,
    level: Option<PricingLevel>,
) -> Cow<'a, [Vec<NodeId>]> {
    let all = &arcs.0[truck];
    level.map_or(Cow::Borrowed(all), |level| sparsify(setting, truck, all, level.successors).into())
}
