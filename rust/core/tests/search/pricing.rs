//! Labeling, completion bounds, arc fixing and enumeration under random duals, against a look at every route.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use drayage_core::deadline::Deadline;
use drayage_core::instance::{Direction, Instance, Route, SiteMatrix, Truck};
use drayage_core::lns::annealing::Annealing;
use drayage_core::master::duals::Duals;
use drayage_core::master::row::{Flow, NodeSet, Row, SubsetRow};
use drayage_core::network::{Network, Travel};
use drayage_core::pricing::HeuristicDominance;
use drayage_core::pricing::arcs::Arcs;
use drayage_core::pricing::pool::Pool;
use drayage_core::pricing::pricer::{NEGATIVE, Pricer, PricingLevel, Query};
use drayage_core::rounding::TOLERANCE;

use crate::drivers::on_the_edge;
use crate::laws::{empirical_network, normal_network};
use crate::random::{
    Day, Dice, PARAMETERS, all_routes, both_kinds_of_day, fixed_network, groups_of, least_over_plans,
    network_with_hours, visits,
};

const ROUNDING: f64 = 1e-8;

/// A random day with all its routes, and the dice as they were left.
struct Known {
    seed: u64,
    dice: Dice,
    network: Arc<Network>,
    routes: Vec<Route>,
}

impl Known {
    fn new(seed: u64, network: fn(&mut Dice, Day) -> Network, day: Day) -> Self {
        let mut dice = Dice::new(seed);
        let mut network = network(&mut dice, day);
        let mut routes = all_routes(&network);
        let has_hours = |truck: &Truck| truck.breaks.is_some() || truck.max_duration.min(truck.max_driving).is_finite();
        let chosen = routes.get(dice.below(routes.len().max(1))).filter(|_| network.law.is_none() && dice.chance(0.3));
        if let Some(route) = chosen.filter(|route| has_hours(&network.instance.trucks[route.truck])) {
            network = on_the_edge(seed, &mut dice, &network, route);
            routes = all_routes(&network);
        }
        Self { seed, dice, network: Arc::new(network), routes }
    }
}

/// Port days and network days, with fixed travel times and under two laws. To find their routes takes far longer than
/// any test, so the tests share them.
static DAYS: LazyLock<Vec<Known>> = LazyLock::new(|| {
    let mut known = Vec::new();
    for (seed, day) in both_kinds_of_day() {
        known.push(Known::new(seed, fixed_network, day));
        known.push(Known::new(u64::MAX - seed, network_with_hours, day));
        if seed.is_multiple_of(3) {
            known.extend([Known::new(seed, normal_network, day), Known::new(seed + 1, empirical_network, day)]);
        }
    }
    known
});

struct Trial {
    seed: u64,
    dice: Dice,
    network: Arc<Network>,
    routes: &'static [Route],
    arcs: Arcs,
    rows: Vec<Row>,
    values: Vec<f64>,
    duals: Duals,
}

impl Trial {
    fn new(Known { seed, dice, network, routes }: &'static Known) -> Self {
        let (seed, mut dice, network) = (*seed, Dice(dice.0.clone()), network.clone());
        let instance = &network.instance;
        let (weight, unit) = dice.pick(&[(1.0, 1.0), (0.0, 1.0), (0.01, 0.01), (16.0, 16.0)]);
        let rows: Vec<Row> = (0..dice.pick(&[0, 3, 12])).map(|_| random_row(&mut dice, instance, routes)).collect();
        let mut values: Vec<f64> = instance.groups.iter().map(|_| unit * dice.within(-20.0..90.0)).collect();
        values.extend(
            rows.iter().map(|row| unit * dice.within(-40.0..if let Row::SubsetRow(_) = row { 0.0 } else { 40.0 })),
        );
        let (arcs, duals) = (Arcs::possible(&network), Duals::new(instance, &rows, &values, weight));
        Self { seed, dice, routes, arcs, rows, values, duals, network }
    }

    fn pricer(&self, seconds: f64) -> Pricer {
        Pricer::new(self.network.clone(), Arc::new(Deadline::after(seconds)), self.seed.is_multiple_of(2))
    }

    fn query(&self) -> Query<'_> {
        Query { arcs: &self.arcs, duals: &self.duals, is_banned: &|_| false, work_limit: u64::MAX }
    }

    /// From the route's column in the master, which is what pricing must agree with.
    fn reduced_cost(&self, route: &Route) -> f64 {
        let (node_duals, row_duals) = self.values.split_at(self.network.instance.groups.len());
        let node_duals = groups_of(&self.network.instance, route).into_iter().map(|group| node_duals[group]);
        let rows = self
            .rows
            .iter()
            .zip(row_duals)
            .map(|(row, dual)| row.coefficient(&self.network.instance, route) as f64 * dual);
        self.duals.cost_weight * route.cost - node_duals.chain(rows).sum::<f64>()
    }

    fn least(&self, truck: usize) -> f64 {
        let own = self.routes.iter().filter(|route| route.truck == truck);
        own.map(|route| self.reduced_cost(route)).fold(NEGATIVE, f64::min)
    }

    fn below(&self, gap: f64) -> impl Iterator<Item = &Route> {
        self.routes.iter().filter(move |route| self.reduced_cost(route) < gap - ROUNDING)
    }

    /// Just above the reduced cost of some route.
    fn random_gap(&mut self) -> f64 {
        let route = self.dice.below(self.routes.len().max(1));
        self.routes.get(route).map_or(0.0, |route| self.reduced_cost(route)) + 2.0 * ROUNDING
    }

    /// How far below the best route a bound may be. Read backwards, a free start may use a window's tolerance.
    fn looseness(&self) -> f64 {
        let free = self.network.instance.trucks.iter().filter(|truck| truck.latest_start > truck.start);
        self.duals.cost_weight * TOLERANCE * free.map(|truck| truck.costs.waiting).fold(0.0, f64::max)
    }

    /// Two ways to place the breaks may cost the same but for rounding, and so may two ways to add up a timetable.
    fn is_priced_right(&self, route: &Route) -> bool {
        let has_breaks = self.network.instance.trucks[route.truck].breaks.is_some();
        let rounding = if has_breaks || self.network.needs_timetables(route.truck) { ROUNDING } else { 0.0 };
        let own = match self.network.needs_timetables(route.truck) {
            true => self.network.route_at(route.truck, &route.nodes, route.timetable().clone()),
            false => self.network.route(route.truck, route.nodes.clone()),
        };
        own.is_some_and(|own| (own.cost - route.cost).abs() <= rounding)
    }

    fn assert_bounds(&self, least: &[f64]) {
        for (truck, &bound) in least.iter().enumerate() {
            assert!(bound <= self.least(truck) + ROUNDING, "day {}: {bound} > {}", self.seed, self.least(truck));
        }
    }
}

fn random_row(dice: &mut Dice, instance: &Instance, routes: &[Route]) -> Row {
    let (kind, truck) = (dice.below(20), dice.chance(0.3).then(|| dice.below(instance.trucks.len())));
    let chosen: Vec<bool> = instance.groups.iter().map(|_| dice.chance(0.5)).collect();
    let mut nodes = |keep: &mut dyn FnMut(&mut Dice, bool) -> bool| {
        let mut set = NodeSet::with_capacity(instance.nodes.len());
        for (index, node) in instance.nodes.iter().enumerate() {
            set.set(index, keep(dice, node.group().is_some_and(|group| chosen[group])));
        }
        set
    };
    if kind < 10 {
        let (from, to) = (nodes(&mut |dice, _| dice.chance(0.4)), nodes(&mut |dice, _| dice.chance(0.4)));
        Row::Flow(Flow { truck, from, to })
    } else if kind < 19 || routes.is_empty() {
        let memory = nodes(&mut |dice, is_member| is_member || dice.chance(0.5));
        Row::SubsetRow(SubsetRow { members: nodes(&mut |_, is_member| is_member), memory })
    } else {
        Row::Route(routes[dice.below(routes.len())].clone())
    }
}

/// Runs the body on each of the [`DAYS`].
macro_rules! on_random_days {
    ($name:ident, |$trial:ident| $body:block) => {
        #[test]
        fn $name() {
            fn run($trial: &mut Trial) $body
            DAYS.iter().for_each(|known| run(&mut Trial::new(known)));
        }
    };
}

on_random_days!(exact_pricing_bounds_every_route_and_returns_one_that_meets_the_bound, |trial| {
    let mut pricer = trial.pricer(f64::INFINITY);
    // Each round moves the meeting point of the two halves, and forbids some cycles. Where few routes are wanted, the
    // best is less often among those that are found before the breaks are placed.
    for most in [1, 20, 1, 20] {
        let priced = pricer.price(trial.query(), most, None);
        let least = priced.least.expect("nothing cuts the search short");
        trial.assert_bounds(&least);
        let best = priced.routes.iter().map(|route| trial.reduced_cost(route)).fold(NEGATIVE, f64::min);
        let bound = least.into_iter().fold(NEGATIVE, f64::min);
        assert!(
            (-ROUNDING..=ROUNDING + trial.looseness()).contains(&(best - bound)),
            "day {}: found {best}, bound {bound}",
            trial.seed
        );
        for route in &priced.routes {
            assert!(trial.is_priced_right(route), "day {}: {route:?}", trial.seed);
            pricer.relaxed.ng_sets.forbid_cycles(&trial.network.instance, route);
        }
    }
    let memory = pricer.relaxed.ng_sets.memory(&trial.network.instance, Direction::Forward, None);
    assert!(trial.routes.iter().all(|route| memory.allows(&trial.network.instance, route)), "day {}", trial.seed);
});

on_random_days!(pricing_that_is_cut_short_claims_no_false_bound, |trial| {
    assert!(trial.pricer(0.0).price(trial.query(), 20, None).least.is_none());
    let mut pricer = trial.pricer(f64::INFINITY);
    for dominance in [HeuristicDominance::Buckets(1), HeuristicDominance::Rivals(1)] {
        let level = PricingLevel { successors: 2, dominance, is_bidirectional: true };
        let priced = pricer.price(trial.query(), 20, Some(level));
        assert!(priced.least.is_none());
        for route in &priced.routes {
            // Labels do not see the dual of a single route.
            let is_useful = trial.reduced_cost(route) < 0.0 || trial.duals.of_routes.contains_key(route);
            assert!(is_useful && trial.is_priced_right(route), "day {}: {route:?}", trial.seed);
        }
    }
    for work_limit in [0, 10_000, 200_000, 400_000] {
        trial.assert_bounds(&pricer.price(Query { work_limit, ..trial.query() }, 20, None).least.unwrap_or_default());
    }
});

on_random_days!(a_pool_is_priced_exactly, |trial| {
    let least =
        Pool::new(trial.routes.to_vec()).price(&trial.network.instance, &trial.duals, 5, &|_| false).least.unwrap();
    assert!((0..least.len()).all(|truck| (least[truck] - trial.least(truck)).abs() <= ROUNDING), "day {}", trial.seed);
});

on_random_days!(arc_fixing_keeps_every_route_within_the_gap, |trial| {
    let gap = trial.random_gap();
    let keeps = |arcs: &Arcs, route: &Route| arcs.allows_route(&trial.network.instance, route);
    assert!(trial.routes.iter().all(|route| keeps(&trial.arcs, route)), "day {}", trial.seed);
    for work_limit in [u64::MAX, 100_000] {
        let fixed = trial.pricer(f64::INFINITY).fix_arcs(Query { work_limit, ..trial.query() }, gap, &mut 0);
        let may_decline =
            !trial.network.bounding.bounds_costs() || !trial.duals.of_routes.is_empty() || work_limit < u64::MAX;
        assert!(
            fixed.map_or(may_decline, |arcs| trial.below(gap).all(|route| keeps(&arcs, route))),
            "day {}",
            trial.seed
        );
    }
});

on_random_days!(enumeration_lists_a_route_as_cheap_as_any_within_its_threshold, |trial| {
    if trial.duals.cost_weight == 0.0 {
        return; // Such duals only ever test for feasibility.
    }
    let gap = if trial.dice.chance(0.2) { f64::INFINITY } else { trial.random_gap() };
    let (instance, pricer) = (&trial.network.instance, trial.pricer(f64::INFINITY));
    for (most, work_limit) in [(usize::MAX / 4, u64::MAX), (8, u64::MAX), (1_000, 100_000)] {
        let Some((listed, threshold)) = pricer.enumerate(Query { work_limit, ..trial.query() }, gap, most, &mut 0)
        else {
            assert!(work_limit < u64::MAX);
            continue;
        };
        assert!(threshold == gap || most < trial.routes.len());
        let mut cheapest = HashMap::new();
        for route in &listed {
            assert!(route.is_elementary(instance));
            assert!(trial.is_priced_right(route), "day {}: {route:?}", trial.seed);
            let known = cheapest.entry((route.truck, groups_of(instance, route))).or_insert(route.cost);
            *known = route.cost.min(*known);
        }
        for route in trial.below(threshold) {
            let cost = cheapest.get(&(route.truck, groups_of(instance, route)));
            assert!(cost.is_some_and(|&cost| cost <= route.cost + ROUNDING), "day {}: {route:?}, {cost:?}", trial.seed);
        }
    }
});

#[test]
fn enumeration_keeps_the_sequence_that_waits_less_however_costs_are_scaled() {
    let mut minutes = vec![f64::INFINITY; 25];
    for (from, to) in [(0, 1), (0, 2), (1, 2), (2, 1), (1, 3), (2, 3), (3, 4), (4, 0)] {
        minutes[5 * from + to] = if (from, to) == (0, 2) { 11.0 } else { 10.0 };
    }
    let mut instance = visits(4);
    instance.trucks[0].costs.waiting = 3.0;
    instance.nodes[3].timing.earliest = 500.0;
    // The dual favours the quicker start, which only makes the truck wait longer at its last stop.
    let rows = [Row::Flow(Flow::new(&instance, None, |from| from == instance.trucks[0].source, |to| to == 0))];
    let duals = Duals::new(&instance, &rows, &[0.0, 0.0, 0.0, 0.0, 1.0], 0.01);
    let network =
        Arc::new(Network::new(instance, Travel::Fixed(SiteMatrix { sites: 5, values: minutes }), PARAMETERS).unwrap());
    let arcs = Arcs::possible(&network);
    let query = Query { arcs: &arcs, duals: &duals, is_banned: &|_| false, work_limit: u64::MAX };
    let (routes, _) = Pricer::new(network, Arc::default(), false).enumerate(query, f64::INFINITY, 100, &mut 0).unwrap();
    assert_eq!(routes.iter().find(|route| route.nodes.len() == 4).unwrap().nodes, [1, 0, 2, 3]);
}

on_random_days!(the_lns_returns_only_valid_routes_and_serves_no_request_twice, |trial| {
    let mut annealing = Annealing::new(trial.network.clone(), Arc::default(), &[], trial.seed);
    annealing.run_until(200_000);
    let nodes = annealing.best().iter().flat_map(|route| route.nodes.clone()).collect();
    assert!(Route::new(0, nodes, 0.0).is_elementary(&trial.network.instance), "day {}", trial.seed);
    let is_right = |route: &Route| trial.routes.contains(route) && trial.is_priced_right(route);
    assert!(annealing.best().iter().all(is_right), "day {}", trial.seed);
    for (kind, truck) in trial.network.instance.trucks.iter().enumerate() {
        let used = annealing.best().iter().filter(|route| route.truck == kind).count();
        assert!(used <= truck.count, "day {}", trial.seed);
        let is_bare_minimum =
            |route: &Route| route.truck == kind && route.groups(&trial.network.instance).eq(truck.openings.clone());
        let is_duty_known = trial.network.law.is_none() && trial.routes.iter().any(is_bare_minimum);
        assert!(used == 1 || !is_duty_known, "day {}: a truck under way has no route", trial.seed);
    }
});

on_random_days!(no_route_costs_less_than_in_the_bounding_graph_or_than_the_least_cost_of_one_route, |trial| {
    let relaxed = trial.network.law.as_ref().and_then(|_| trial.network.relaxed());
    for (relaxed, route) in relaxed.iter().flat_map(|relaxed| trial.routes.iter().map(move |route| (relaxed, route))) {
        let bound = relaxed.route(route.truck, route.nodes.clone());
        assert!(bound.is_some_and(|bound| bound.cost <= route.cost + ROUNDING), "day {}: {route:?}", trial.seed);
    }
    let least = trial.network.costs_are_positive().then(|| trial.network.least_costs_of_routes());
    for route in least.iter().flat_map(|_| trial.routes) {
        assert!(least.as_ref().is_some_and(|least| least[0] <= route.cost + ROUNDING), "day {}: {route:?}", trial.seed);
    }
});

#[test]
fn listing_finds_the_cheapest_route_of_every_set() {
    for known in DAYS.iter().filter(|known| known.network.law.is_none()) {
        let (seed, trial) = (known.seed, Trial::new(known));
        let cheapest = |routes: &[Route]| {
            let mut costs = HashMap::new();
            for route in routes {
                let known = costs.entry((route.truck, groups_of(&trial.network.instance, route))).or_insert(route.cost);
                *known = route.cost.min(*known);
            }
            costs
        };
        let listed = trial.pricer(f64::INFINITY).list(&trial.arcs, f64::INFINITY, u64::MAX, &mut 0).unwrap();
        let (found, all) = (cheapest(&listed), cheapest(trial.routes));
        let is_right = |route: &Route| trial.routes.contains(route) && trial.is_priced_right(route);
        assert!(listed.iter().all(is_right), "day {seed}");
        // Nothing is listed if a request that must be served has no arc to it, because then there is no plan.
        let is_complete = all.iter().all(|(set, cost)| found.get(set).is_some_and(|own| own - cost <= ROUNDING));
        let is_served = |group: usize| all.keys().any(|(_, groups)| groups.contains(&group));
        assert!(is_complete || !(0..trial.network.instance.groups.len()).all(is_served), "day {seed}");
    }
}

#[test]
fn listing_keeps_a_cheapest_plan_under_a_cutoff_just_above_it() {
    let mut tried = 0;
    for known in DAYS.iter().filter(|known| known.network.law.is_none() && known.network.instance.requests() <= 6) {
        let (trial, instance) = (Trial::new(known), &known.network.instance);
        let penalty = |group: usize| Some(instance.groups[group].penalty).filter(|p| p.is_finite()).unwrap_or(0.0);
        let all_penalties: f64 =
            (0..instance.groups.len()).map(|group| f64::from(instance.groups[group].copies) * penalty(group)).sum();
        let net_cost = |route: &Route| route.cost - route.groups(instance).map(penalty).sum::<f64>();
        let cheapest_plan = |routes: &[Route]| all_penalties + least_over_plans(instance, routes, net_cost);
        let cutoff = cheapest_plan(trial.routes) + ROUNDING;
        if cutoff.is_finite() {
            let listed = trial.pricer(f64::INFINITY).list(&trial.arcs, cutoff, u64::MAX, &mut 0).unwrap();
            assert!(cheapest_plan(&listed) < cutoff, "day {}", trial.seed);
            tried += 1;
        }
    }
    assert!(tried > DAYS.len() / 10);
}
