//! Random days under both laws of travel, with windows that have limits of their own and with drivers' hours.

use std::sync::Arc;

use drayage_core::instance::{Activity, Instance, NodeId, Rest, Route, SiteMatrix, Timetable};
use drayage_core::master::duals::Duals;
use drayage_core::network::{Evaluator, Network, Prefix, Travel};
use drayage_core::pricing::arcs::Arcs;
use drayage_core::pricing::pricer::{Pricer, Query};
use drayage_core::risk::empirical::{self, DrawnDays, EmpiricalLaw, Quantiles};
use drayage_core::risk::normal::{self, MomentModel, NormalLaw};
use drayage_core::risk::timetables::Effort;
use drayage_core::risk::{AnyLaw, Driver, Risk};

use crate::drivers::add_hours;
use crate::random::{Day, Dice, PARAMETERS, SITES, all_routes, both_kinds_of_day, minutes, visits, with_any_tariffs};

const EPSILONS: [f64; 5] = [0.02, 0.05, 0.3, 0.5, 0.7];

pub fn normal_network(dice: &mut Dice, day: Day) -> Network {
    let ((starts, means), spread) = (periods(dice), dice.pick(&[0.0, 0.05, 0.3, 2.0]));
    let mut deviations = || means.iter().map(|mean| spread * dice.within(0.0..1.0) * mean.min(70.0)).collect();
    let (variances, loadings): (Vec<f64>, Vec<f64>) = (deviations(), deviations());
    let traffic = Arc::new(normal::Traffic::new(SITES, starts, &means, &variances, loadings));
    let law = NormalLaw { moments: MomentModel::new(traffic, risk(dice)), sampler: None };
    network(uncertain_day(dice, day), law)
}

/// With the longer tail, an accepted route is often late on average.
pub fn empirical_network(dice: &mut Dice, day: Day) -> Network {
    let ((starts, means), spread) = (periods(dice), dice.pick(&[0.0, 0.1, 0.3, 1.0]));
    let scales: Vec<f64> = means.iter().map(|mean| spread * dice.within(0.2..1.0) * mean.min(70.0)).collect();
    let angles: Vec<f64> = means.iter().map(|_| dice.within(-1.5..1.5)).collect();
    let directions: Vec<f64> = angles.iter().flat_map(|angle| [angle.cos(), angle.sin()]).collect();
    let values = [-1.5, -1.0, -0.5, -0.2, 0.0, 0.4, 1.0, 2.0, dice.pick(&[3.0, 40.0])];
    let quantiles = Quantiles { values: &values, reach: 2.0 };
    let traffic = Arc::new(empirical::Traffic::new(SITES, starts, &means, &scales, &directions, quantiles));
    let (days, risk, instance) =
        (DrawnDays::new(traffic, dice.pick(&[64, 128]), 0), risk(dice), uncertain_day(dice, day));
    let loosest = instance.nodes.iter().filter_map(|node| node.timing.epsilon).fold(risk.epsilon, f64::max);
    network(instance, EmpiricalLaw::new(Arc::new(days), risk, loosest, None))
}

fn network(instance: Instance, law: impl AnyLaw + 'static) -> Network {
    Network::new(instance, Travel::Uncertain(Arc::new(law)), PARAMETERS).unwrap()
}

/// The starts of the periods, and the mean of each leg in each.
fn periods(dice: &mut Dice) -> (&'static [f64], Vec<f64>) {
    let (starts, usual) = (&[0.0, 60.0, 120.0][..dice.pick(&[1, 3])], minutes(dice));
    (starts, starts.iter().flat_map(|_| &usual).map(|leg| leg * dice.within(0.6..1.4)).collect())
}

fn risk(dice: &mut Dice) -> Risk {
    Risk { epsilon: dice.pick(&EPSILONS[1..]), joint: dice.chance(0.5), truncate: false }
}

/// A route has a timetable for each start and each set of breaks, so a day with hours gets few starts and short routes.
fn uncertain_day(dice: &mut Dice, day: Day) -> Instance {
    let (mut instance, own_limits) = (with_any_tariffs(dice, day), dice.pick(&[0.0, 0.0, 0.4]));
    for node in instance.nodes.iter_mut().filter(|node| node.timing.latest.is_finite()) {
        node.timing.epsilon = dice.chance(own_limits).then(|| dice.pick(&EPSILONS));
    }
    if dice.chance(0.4) {
        add_hours(dice, &mut instance);
        let most_stops = if instance.has_open_boxes() || instance.requests() > 6 { 2 } else { 3 };
        for truck in &mut instance.trucks {
            truck.latest_start = truck.latest_start.min(truck.start + 50.0);
            truck.max_stops = truck.max_stops.min(most_stops.max(truck.openings.len()));
        }
    }
    instance
}

/// Every elementary route of this kind of truck, with every timetable that is accepted.
pub fn all_timed_routes(network: &Network, truck: usize) -> Vec<Route> {
    fn grow(
        (network, evaluator): (&Network, &mut Evaluator),
        prefix: &Prefix,
        (route, timetable): (&mut Route, &mut Timetable),
        found: &mut Vec<Route>,
    ) {
        let (kind, position) = (&network.instance.trucks[route.truck], route.nodes.len());
        if let Some(whole) = evaluator.extend(prefix, kind.sink, position + 1) {
            found.push(Route::new(route.truck, route.nodes.clone(), whole.cost()).with_timetable(timetable));
        }
        let a_break = kind.breaks.filter(|_| position >= kind.openings.len()).map(|rule| (Rest::Break, rule.minutes));
        for node in network.instance.node_ids().filter(|&node| network.instance.activity(node) != Activity::Finish) {
            route.nodes.push(node);
            let is_elementary = route.is_elementary(&network.instance);
            for rest in [(Rest::None, 0.0)].into_iter().chain(a_break).filter(|_| is_elementary) {
                timetable.breaks.extend((rest.0 == Rest::Break).then_some(position));
                if let Some(longer) = evaluator.extend_with(prefix, node, rest, position + 1) {
                    grow((network, evaluator), &longer, (route, timetable), found);
                }
                timetable.breaks.retain(|&earlier| earlier < position);
            }
            route.nodes.pop();
        }
    }
    let (mut found, mut evaluator) = (Vec::new(), network.evaluator(truck));
    for delay in 0..=Driver::of(&network.instance.trucks[truck]).last_delay() {
        let (start, mut timetable) = (evaluator.start_after(delay), Timetable { delay, breaks: Vec::new() });
        let mut route = Route::new(truck, Vec::new(), 0.0);
        grow((network, &mut evaluator), &start, (&mut route, &mut timetable), &mut found);
    }
    found
}

/// The evaluator also holds a route against the bounding graph, and the search for timetables asks the law alone. So
/// this fails if a bound refuses a route that the law accepts.
#[test]
fn the_evaluator_accepts_the_same_timetables_as_the_law_alone() {
    let mut compared = 0;
    for ((seed, day), law) in
        both_kinds_of_day().zip([normal_network, empirical_network, empirical_network].iter().cycle())
    {
        let dice = &mut Dice::new(seed);
        let network = law(dice, day);
        // Without any law or window, these are the sequences that keep all other rules.
        let mut untimed = network.instance.clone();
        untimed.nodes.iter_mut().for_each(|node| node.timing.latest = f64::INFINITY);
        for truck in &mut untimed.trucks {
            (truck.end, truck.max_duration, truck.max_driving) = (f64::INFINITY, f64::INFINITY, f64::INFINITY);
            (truck.breaks, truck.max_stops) = (None, truck.max_stops.min(2));
        }
        let no_time = SiteMatrix { sites: SITES, values: vec![0.0; SITES * SITES] };
        let sequences = all_routes(&Network::new(untimed, Travel::Fixed(no_time), PARAMETERS).unwrap());
        for Route { truck, nodes, .. } in sequences.iter().step_by(1 + sequences.len() / 30) {
            let by_law = network.timed_routes(*truck, nodes, Effort::Exhaustive, &mut 0).unwrap_or_default();
            for route in &by_law {
                let cost = by_evaluator(&network, *truck, nodes, route.timetable());
                assert!(cost.is_some_and(|cost| (cost - route.cost).abs() < 1e-8), "day {seed}: {route:?}, {cost:?}");
                compared += 1;
            }
            let quick = network.timed_routes(*truck, nodes, Effort::Quick, &mut 0).unwrap_or_default();
            assert!(quick.iter().all(|route| by_law.contains(route)), "day {seed}: {nodes:?}");
        }
    }
    assert!(compared > 1_000);
}

fn by_evaluator(network: &Network, truck: usize, nodes: &[NodeId], timetable: &Timetable) -> Option<f64> {
    let (mut evaluator, kind) = (network.evaluator(truck), &network.instance.trucks[truck]);
    let mut prefix = evaluator.start_after(timetable.delay);
    for (position, &node) in nodes.iter().chain([&kind.sink]).enumerate() {
        let pause =
            kind.breaks.filter(|_| timetable.breaks.contains(&position)).map(|rule| (Rest::Break, rule.minutes));
        prefix = evaluator.extend_with(&prefix, node, pause.unwrap_or((Rest::None, 0.0)), position + 1)?;
    }
    Some(prefix.cost())
}

/// The only roads go from the port by sites 1 and 2 and back. The first takes 30 minutes, but 130 on about one day in six.
/// The others take 30, or from minute 100 on the minutes `later`. Any window may be missed on three days in ten.
fn one_bad_road(instance: Instance, later: f64) -> (Arc<Network>, Route) {
    let (mut means, mut scales) = ([f64::INFINITY; 18], [0.0; 18]);
    (means[1], means[5], means[6], scales[1]) = (30.0, 30.0, 30.0, 100.0);
    (means[10], means[14], means[15], scales[10]) = (30.0, later, later, 100.0);
    let quantiles = Quantiles { values: &[0.0, 0.0, 1.0], reach: 2.0 };
    let traffic = Arc::new(empirical::Traffic::new(3, &[0.0, 100.0], &means, &scales, &[1.0; 18], quantiles));
    let risk = Risk { epsilon: 0.3, joint: true, truncate: false };
    let network = network(instance, EmpiricalLaw::new(Arc::new(DrawnDays::new(traffic, 256, 0)), risk, 0.3, None));
    let route = network.route(0, vec![0, 1]).unwrap();
    (Arc::new(network), route)
}

#[test]
fn a_bound_on_cost_allows_for_a_truck_that_is_late_and_finds_empty_roads() {
    let mut instance = visits(2);
    (instance.nodes[0].timing.latest, instance.nodes[1].timing.earliest) = (40.0, 500.0);
    let (network, route) = one_bad_road(instance, 1.0);
    assert!(network.relaxed().unwrap().route(0, route.nodes).unwrap().cost <= route.cost + 1e-9);
}

#[test]
fn a_wait_is_not_charged_for_the_minutes_that_bad_days_have_used() {
    let mut instance = visits(2);
    (instance.nodes[1].timing.earliest, instance.trucks[0].costs.waiting) = (500.0, 1.0);
    let duals = Duals::new(&instance, &[], &[0.0; 2], 1.0);
    let (network, route) = one_bad_road(instance, 30.0);
    let arcs = Arcs::possible(&network);
    let query = Query { arcs: &arcs, duals: &duals, is_banned: &|_| false, work_limit: u64::MAX };
    let listed = Pricer::new(network, Arc::default(), false).enumerate(query, route.cost + 1e-6, 10, &mut 0);
    assert_eq!(listed.unwrap().0, [route]);
}
