//! Drivers' hours and costs by kind of truck: how the random days get them, and the rules in plain code.

use drayage_core::instance::{Breaks, Costs, Instance, Leg, NodeId, Rest, Route, SiteMatrix, Truck};
use drayage_core::network::{Network, Travel};
use drayage_core::resources::Resource;
use drayage_core::rounding::TOLERANCE;

use crate::random::{Dice, NEVER, PARAMETERS, SITES, all_routes, both_kinds_of_day, costs, days, fixed_times, visits};

/// Gives each kind of truck costs of its own. Few rates are drawn from, so that kinds often share a tariff.
pub fn add_tariffs(dice: &mut Dice, instance: &mut Instance) {
    let values = (0..SITES * SITES).map(|_| dice.below(20) as f64).collect();
    instance.distances = Some(SiteMatrix { sites: SITES, values }.into());
    let mut draw = || {
        let (Costs { driving, waiting, .. }, scale) = (costs(dice), dice.pick(&[1.0, 1.0, 0.75]));
        let (service, km) = (dice.pick(&[0.0, 0.5, 1.0]), dice.pick(&[0.0, 0.0, 1.5]));
        (Costs { driving: scale * driving, waiting, service: scale * service, km }, dice.chance(0.4))
    };
    let (common, _) = draw();
    for truck in &mut instance.trucks {
        let (own, keeps_to_the_common) = draw();
        truck.costs = if keeps_to_the_common { common } else { own };
    }
}

/// The limits are near the lengths of the shifts, where dominance asks whether they can still be reached.
pub fn add_hours(dice: &mut Dice, instance: &mut Instance) {
    for truck in &mut instance.trucks {
        truck.end = dice.pick(&[truck.end, truck.end, 160.0, 260.0]);
        truck.latest_start = truck.end.min(truck.start + dice.pick(&[0.0, 30.0, 100.0, 300.0]));
        truck.max_duration = dice.pick(&[NEVER, NEVER, 100.0, 140.0, 220.0]);
        truck.max_driving = dice.pick(&[NEVER, NEVER, 80.0, 130.0]);
        let (after, minutes) = (dice.pick(&[40.0, 60.0, 100.0]), dice.pick(&[5.0, 20.0]));
        truck.breaks = dice.chance(0.6).then_some(Breaks { after, minutes, driven: dice.pick(&[0.0, 0.0, 20.0]) });
    }
}

/// One kind of truck under fixed times. It reads neither the network's matrices nor its rules.
#[derive(Clone, Copy)]
pub struct Driver<'a> {
    pub instance: &'a Instance,
    pub truck: &'a Truck,
    pub times: &'a SiteMatrix,
}

/// What a walk takes if the truck sets out as late as it can.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timesheet {
    pub duration: f64,
    pub driving: f64,
    pub longest_stint: f64,
    /// The breaks are included.
    pub waiting: f64,
    pub service: f64,
}

impl Driver<'_> {
    /// The legs between the nodes, each with the rest that is given for its position.
    pub fn legs(&self, nodes: &[NodeId], mut rest: impl FnMut(usize) -> Rest) -> Vec<Leg> {
        let leg = |(position, pair): (usize, &[NodeId])| {
            let (from, to, rest) = (pair[0], pair[1], rest(position));
            let minutes = self.instance.turn_between(from, to) + self.between(self.times, from, to) + self.pause(rest);
            Leg { from, to, minutes, rest }
        };
        nodes.windows(2).enumerate().map(leg).collect()
    }

    fn between(&self, matrix: &SiteMatrix, from: NodeId, to: NodeId) -> f64 {
        let [from, to] = [from, to].map(|node| &self.instance.nodes[node as usize]);
        if to.is_anywhere { 0.0 } else { matrix.between(from.timing.site, to.timing.site) }
    }

    fn pause(&self, rest: Rest) -> f64 {
        self.truck.breaks.filter(|_| rest == Rest::Break).map_or(0.0, |rule| rule.minutes)
    }

    /// `None` if a window is missed. The limits on the driver's hours are not looked at.
    pub fn timesheet(&self, legs: &[Leg]) -> Option<Timesheet> {
        let (truck, mut sheet) = (self.truck, Timesheet::default());
        let timing = |leg: &Leg| self.instance.timing_for(truck, leg.to);
        // A later start never makes the day longer, and each window bounds it as if the truck never waited.
        let (mut now, mut busy, mut start) = (truck.start, 0.0, truck.latest_start);
        for leg in legs {
            let timing = timing(leg);
            (now, busy) = ((now + leg.minutes).max(timing.earliest), busy + leg.minutes);
            if now == NEVER || now > timing.latest + TOLERANCE {
                return None;
            }
            start = start.min(timing.latest.max(now) - busy);
            (now, busy) = (now + timing.service, busy + timing.service);
        }
        let (mut now, mut stint) = (start, truck.breaks.map_or(0.0, |rule| rule.driven));
        for leg in legs {
            let (timing, driving) = (timing(leg), self.between(self.times, leg.from, leg.to));
            sheet.waiting += (timing.earliest - now - leg.minutes).max(0.0) + self.pause(leg.rest);
            sheet.service += self.instance.turn_between(leg.from, leg.to) + timing.service;
            sheet.driving += driving;
            sheet.longest_stint = sheet.longest_stint.max(stint + driving);
            stint = if leg.rest == Rest::None { stint + driving } else { 0.0 };
            now = (now + leg.minutes).max(timing.earliest) + timing.service;
        }
        Some(Timesheet { duration: now - start, ..sheet })
    }

    /// The timesheet of a walk that keeps its windows and the driver's hours.
    pub fn within_hours(&self, legs: &[Leg]) -> Option<Timesheet> {
        self.timesheet(legs).filter(|sheet| {
            sheet.duration <= self.truck.max_duration + TOLERANCE
                && sheet.driving <= self.truck.max_driving + TOLERANCE
                && self.truck.breaks.is_none_or(|rule| sheet.longest_stint <= rule.after + TOLERANCE)
        })
    }

    /// The least cost of the route over every way to place its breaks, and the timesheet that has that cost.
    pub fn cheapest(&self, stops: &[NodeId]) -> Option<(f64, Timesheet)> {
        let (truck, costs) = (self.truck, self.truck.costs);
        let nodes = [&[truck.source], stops, &[truck.sink]].concat();
        let km = |all: &SiteMatrix| nodes.windows(2).map(|pair| self.between(all, pair[0], pair[1])).sum();
        let km: f64 = self.instance.distances.as_deref().map_or(0.0, km);
        let with_breaks = |set: usize| {
            let legs = self.legs(&nodes, |position| if set >> position & 1 == 1 { Rest::Break } else { Rest::None });
            let sheet = self.within_hours(&legs)?;
            let minutes = costs.driving * sheet.driving + costs.waiting * sheet.waiting + costs.service * sheet.service;
            Some((truck.fixed_cost + minutes + costs.km * km, sheet))
        };
        let sets = (0..if truck.breaks.is_some() { 1 << stops.len() } else { 1 }).step_by(1 << truck.openings.len());
        sets.filter_map(with_breaks).min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// Lowers the limits that the truck has until the timesheet exceeds each by `excess`.
pub fn tighten(truck: &mut Truck, sheet: Timesheet, excess: f64) {
    let lower = |limit: &mut f64, used: f64| *limit = if limit.is_finite() { (used - excess).max(0.0) } else { NEVER };
    lower(&mut truck.max_duration, sheet.duration);
    lower(&mut truck.max_driving, sheet.driving);
    if let Some(rule) = &mut truck.breaks {
        lower(&mut rule.after, sheet.longest_stint);
    }
}

/// The network of this seed with one of its routes on the limits of the driver's hours, or a rounding error beyond.
pub fn on_the_edge(seed: u64, dice: &mut Dice, network: &Network, route: &Route) -> Network {
    let (mut instance, times) = (network.instance.clone(), fixed_times(&mut Dice::new(seed)));
    let driver = Driver { instance: &instance, truck: &instance.trucks[route.truck], times: &times };
    let (_, sheet) = driver.cheapest(&route.nodes).unwrap();
    tighten(&mut instance.trucks[route.truck], sheet, dice.pick(&[0.0, 1e-6, TOLERANCE, TOLERANCE + 1e-10]));
    Network::new(instance, Travel::Fixed(times), PARAMETERS).unwrap()
}

/// The searches are compared with the evaluator, so this is what their tests rest on.
#[test]
fn the_evaluator_agrees_with_a_try_of_every_way_to_place_the_breaks() {
    let (mut refused, mut rested) = (0, 0);
    for (seed, day) in both_kinds_of_day() {
        let dice = &mut Dice::new(seed);
        let (times, mut instance) = (fixed_times(dice), day(dice));
        let network = |instance: &Instance| {
            Network::new(instance.clone(), Travel::Fixed(fixed_times(&mut Dice::new(seed))), PARAMETERS).unwrap()
        };
        instance.trucks.iter_mut().for_each(|truck| truck.max_stops = truck.max_stops.min(truck.openings.len() + 3));
        let routes = all_routes(&network(&instance));
        add_tariffs(dice, &mut instance);
        add_hours(dice, &mut instance);
        let network = network(&instance);
        let unit = network.cost_unit();
        for route in routes.iter().filter(|route| route.nodes.len() <= 8).step_by(1 + routes.len() / 40) {
            let truck = &instance.trucks[route.truck];
            let truth = Driver { instance: &instance, truck, times: &times }.cheapest(&route.nodes);
            let cost = network.route(route.truck, route.nodes.clone()).map(|route| route.cost);
            let at = || format!("day {seed}, {route:?}: {cost:?} against {truth:?}");
            assert_eq!(cost.is_some(), truth.is_some(), "{}", at());
            refused += usize::from(truth.is_none());
            if let Some((cost, (least, sheet))) = cost.zip(truth) {
                assert!((cost - least).abs() < 1e-8, "{}", at());
                assert!(unit == 0.0 || (cost - (cost / unit).round() * unit).abs() < 1e-8, "unit {unit}, {}", at());
                rested += usize::from(sheet.longest_stint < sheet.driving);
            }
        }
    }
    assert!(refused.min(rested) >= days().count(), "{refused} refused, {rested} with a break");
}

#[test]
fn each_kind_of_truck_pays_for_its_own_turn() {
    let mut instance = visits(2);
    let costs = Costs { driving: 1.0, service: 1.0, ..Costs::default() };
    let single = Truck { costs, turn: 10.0, ..instance.trucks[0].clone() };
    let reload = single.sink + 1;
    let reloading = |turn| Truck { reload: Some(reload), max_trips: 2, turn, ..single.clone() };
    instance.trucks = vec![single.clone(), reloading(0.0), reloading(4.0)];
    let times = SiteMatrix { sites: 3, values: vec![5.0; 9] };
    let network = Network::new(instance, Travel::Fixed(times), PARAMETERS).unwrap();
    assert_eq!([1, 2].map(|truck| network.route(truck, vec![0, reload, 1]).unwrap().cost), [20.0, 24.0]);
}

/// The truck that is done early had to set out early, so it would wait for the last window until its duty is over.
#[test]
fn a_start_that_must_be_early_does_not_dominate_a_late_one() {
    let mut instance = visits(4);
    let timings = [(0.0, 10.0), (110.0, NEVER), (0.0, NEVER), (140.0, NEVER)];
    for (node, window) in instance.nodes.iter_mut().zip(timings) {
        (node.timing.earliest, node.timing.latest) = window;
    }
    let truck = &mut instance.trucks[0];
    (truck.latest_start, truck.end, truck.max_duration) = (120.0, 160.0, 100.0);
    let times = SiteMatrix { sites: 5, values: vec![10.0; 25] };
    let network = Network::new(instance, Travel::Fixed(times), PARAMETERS).unwrap();
    assert_eq!([0, 1].map(|first| network.route(0, vec![first, 2, 3]).is_some()), [false, true]);
    let mut evaluator = network.evaluator(0);
    let start = evaluator.start();
    let [early, late] = [0, 1].map(|first| {
        [first, 2].iter().fold(start, |prefix, &node| evaluator.extend(&prefix, node, 0).unwrap()).segment.state
    });
    assert!(!evaluator.rules.dominates(early, late, &mut 1e4));
}
