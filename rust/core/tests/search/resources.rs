//! The contract of a resource, written once and run for each: extending, joining, dominance and arc filtering all agree
//! with a plain evaluation of the whole route.
//!
//! A new rule needs a plain evaluation here, a line in `all_rules`, and a test of one line.

use std::cell::LazyCell;

use drayage_core::instance::Direction::{Backward, Forward};
use drayage_core::instance::{Activity, Instance, Leg, NodeId, Rest, Route, SiteMatrix, Truck};
use drayage_core::master::row::{Row, SubsetRow, node_set};
use drayage_core::network::{Network, Travel};
use drayage_core::resources::slots::loading::Loading;
use drayage_core::resources::{NgSets, Resource, Rules, SubsetRowDuals};
use drayage_core::rounding::TOLERANCE;

use crate::drivers::{Driver, tighten};
use crate::open_boxes::{boxes_fit, linked_stops, network_day};
use crate::random::{Day, Dice, PARAMETERS, days, fixed_network, fixed_times, network_with_hours, port_day};

const ROUNDING: f64 = 1e-7;

/// The legs of a would-be route, from the source to the sink. Its breaks are placed at random, or are all assumed.
type Walk = Vec<Leg>;

/// What a rule charges a whole walk, or `None` if the walk breaks the rule.
type Plain = fn(&Trial, &[Leg]) -> Option<f64>;

/// A random instance, and random walks of its first kind of truck.
struct Trial {
    seed: u64,
    dice: Dice,
    times: SiteMatrix,
    network: Network,
    walks: Vec<Walk>,
    /// Whether a limit has been put right on the sum of some walk, where rounding decides.
    is_on_the_edge: bool,
}

impl Trial {
    fn new(seed: u64, day: Day, has_hours: bool) -> Self {
        let (mut dice, times) = (Dice::new(seed), fixed_times(&mut Dice::new(seed)));
        let network = if has_hours { network_with_hours(&mut dice, day) } else { fixed_network(&mut dice, day) };
        let mut trial = Self { seed, dice, times, network, walks: Vec::new(), is_on_the_edge: seed.is_multiple_of(2) };
        trial.walks = (0..60).map(|_| trial.random_walk()).collect();
        if trial.is_on_the_edge {
            let instance = if has_hours { trial.with_hours_on_the_edge() } else { trial.with_limits_on_the_edge() };
            let travel = Travel::Fixed(fixed_times(&mut Dice::new(seed)));
            trial.network = Network::new(instance, travel, PARAMETERS).unwrap();
        }
        // Where the day is too short to need a break, no search offers one.
        if trial.rules()[0].time.rests().len() == 1 {
            trial.walks = trial.walks.iter().map(|walk| trial.driver().legs(&nodes(walk), |_| Rest::None)).collect();
        }
        trial
    }

    fn random_walk(&mut self) -> Walk {
        let (instance, dice) = (&self.network.instance, &mut self.dice);
        let truck = &instance.trucks[0];
        let stops: Vec<NodeId> = instance.request_nodes().map(|(node, _)| node).chain(truck.reload).collect();
        let mut inner: Vec<NodeId> = if instance.has_open_boxes() {
            linked_stops(dice, instance)
        } else {
            (0..1 + dice.below(5)).map(|_| dice.pick(&stops)).collect()
        };
        // Few walks in a random order keep their windows.
        if !instance.has_open_boxes() && dice.chance(0.3) {
            inner.sort_by(|&a, &b| instance.timing(a).earliest.total_cmp(&instance.timing(b).earliest));
        }
        let (is_assumed, share) = (dice.chance(0.15), dice.pick(&[0.1, 0.4, 0.7]));
        let rest = |position: usize| match (is_assumed, position < inner.len() && dice.chance(share)) {
            (true, _) => Rest::Assumed,
            (false, true) => Rest::Break,
            (false, false) => Rest::None,
        };
        Driver { instance, truck, times: &self.times }
            .legs(&[&[truck.source][..], &inner, &[truck.sink]].concat(), rest)
    }

    fn with_limits_on_the_edge(&self) -> Instance {
        let (mut instance, walk) = (self.instance().clone(), &self.walks[0]);
        instance.nodes.iter_mut().for_each(|node| node.timing.latest = f64::INFINITY);
        let mut now = instance.trucks[0].start;
        for leg in walk {
            now += leg.minutes;
            let service = instance.timing_for(&instance.trucks[0], leg.to).service;
            let timing = &mut instance.nodes[leg.to as usize].timing;
            if now > timing.earliest {
                timing.latest = now - TOLERANCE;
            }
            now = now.max(timing.earliest) + service;
        }
        instance.trucks[0].end = now - TOLERANCE;
        let demand: f64 = walk.iter().map(|leg| instance.nodes[leg.to as usize].demand).sum();
        instance.trucks[0].capacity = (demand - TOLERANCE).max(0.0);
        instance.trucks[0].max_weight -= TOLERANCE;
        instance
    }

    fn with_hours_on_the_edge(&self) -> Instance {
        let mut instance = self.instance().clone();
        if let Some(mut sheet) = self.walks.iter().find_map(|walk| self.driver().timesheet(walk)) {
            // The plain duration is another sum than the rule's, so it gets only the tolerance that users are promised.
            sheet.duration += TOLERANCE - 1e-6;
            tighten(&mut instance.trucks[0], sheet, TOLERANCE);
        }
        instance
    }

    fn instance(&self) -> &Instance {
        &self.network.instance
    }

    fn truck(&self) -> &Truck {
        &self.instance().trucks[0]
    }

    fn rules(&self) -> [&Rules; 2] {
        [Forward, Backward].map(|direction| self.network.bounding.rules(0, direction))
    }

    fn driver(&self) -> Driver<'_> {
        Driver { instance: self.instance(), truck: self.truck(), times: &self.times }
    }

    /// By how much two sums of a walk's charges may differ. Read backwards, a free start may use a window's tolerance.
    fn rounding(&self) -> f64 {
        let truck = self.truck();
        ROUNDING + if truck.latest_start > truck.start { truck.costs.waiting * TOLERANCE } else { 0.0 }
    }

    fn trips<'a>(&self, walk: &'a [Leg]) -> impl Iterator<Item = &'a [Leg]> {
        walk[..walk.len() - 1].split(|leg| !self.instance().is_stop(leg.to))
    }
}

fn nodes(walk: &[Leg]) -> Vec<NodeId> {
    std::iter::once(walk[0].from).chain(walk.iter().map(|leg| leg.to)).collect()
}

/// How often the checks met each kind of case. A check that never met one has shown nothing.
#[derive(Debug, Default)]
struct Seen {
    valid: usize,
    broken_or_charged: usize,
    dominated: usize,
    undominated: usize,
}

/// The state at the end of the legs, and what was charged on the way.
fn extended<R: Resource>(resource: &R, legs: &[Leg]) -> Option<(R::State, f64)> {
    let mut cost = 0.0;
    let state = legs.iter().try_fold(resource.start(), |state, &leg| resource.extend(state, leg, &mut cost))?;
    Some((state, cost))
}

fn reversed(legs: &[Leg]) -> Vec<Leg> {
    legs.iter().rev().map(|leg| Leg { from: leg.to, to: leg.from, ..*leg }).collect()
}

fn check_contract<R: Resource>(trial: &Trial, pair: [&R; 2], plain: impl Fn(&[Leg]) -> Option<f64>, seen: &mut Seen) {
    for walk in &trial.walks {
        let (truth, at) = (plain(walk), || format!("day {}, {walk:?}", trial.seed));
        seen.valid += usize::from(truth.is_some());
        seen.broken_or_charged += usize::from(truth != Some(0.0));
        // A walk may be refused if it does as well without one of its breaks.
        let is_needless = |position: usize| {
            let rest = |other: usize| if other == position { Rest::None } else { walk[other].rest };
            let without = || plain(&trial.driver().legs(&nodes(walk), rest));
            walk[position].rest == Rest::Break && without().zip(truth).is_some_and(|(a, b)| a <= b + ROUNDING)
        };
        let is_right = |found: Option<f64>, rounding: f64| match found {
            Some(cost) => truth.is_some_and(|truth| (cost - truth).abs() < rounding),
            None => truth.is_none() || (0..walk.len()).any(is_needless),
        };
        assert!(is_right(extended(pair[0], walk).map(|end| end.1), ROUNDING), "extending, {}", at());
        if let Some(truth) = truth {
            let assumed = trial.driver().legs(&nodes(walk), |_| Rest::Assumed);
            let passes = |leg: &Leg| pair[0].best_at(leg.from).is_some_and(|best| pair[0].allows(best, *leg));
            assert!(assumed.iter().all(passes), "arc filtering, {}", at());
            for (resource, legs) in [(pair[0], &assumed), (pair[1], &reversed(&assumed))] {
                let is_relaxed = extended(resource, legs).is_some_and(|end| end.1 < truth + trial.rounding());
                assert!(is_relaxed, "assuming the breaks, {}", at());
            }
        }
        for (own, opposite, legs) in [(pair[0], pair[1], walk), (pair[1], pair[0], &reversed(walk))] {
            for split in 0..legs.len() {
                let halves = extended(own, &legs[..split]).zip(extended(opposite, &reversed(&legs[split + 1..])));
                let joined = halves.and_then(|((head, head_cost), (tail, tail_cost))| {
                    let mut cost = head_cost + tail_cost;
                    own.join(head, legs[split], tail, &mut cost).then_some(cost)
                });
                // On the edge a join may accept what the rule refuses, but never the other way round.
                let holds = is_right(joined, trial.rounding()) || trial.is_on_the_edge && truth.is_none();
                assert!(holds, "joining at {split}: {joined:?} against {truth:?}, {}", at());
            }
        }
    }
    check_dominance(trial, pair[0], false, &plain, seen);
    if !trial.is_on_the_edge {
        check_dominance(trial, pair[1], true, &plain, seen);
    }
}

/// Wherever two walks meet, the beginning that dominates must do at least as well with the other's ending.
fn check_dominance<R: Resource>(
    trial: &Trial,
    resource: &R,
    is_backward: bool,
    plain: impl Fn(&[Leg]) -> Option<f64>,
    seen: &mut Seen,
) {
    let as_read = |walk: &[Leg]| if is_backward { reversed(walk) } else { walk.to_vec() };
    let walks: Vec<(Walk, Option<f64>)> = trial.walks.iter().map(|walk| (as_read(walk), plain(walk))).collect();
    let mut beginnings = vec![Vec::new(); trial.instance().nodes.len()];
    for (walk, cost) in &walks {
        for (head, tail) in (1..walk.len()).map(|end| walk.split_at(end)) {
            let beginning = extended(resource, head).map(|(state, paid)| (head, state, paid, tail, *cost));
            beginnings[tail[0].from as usize].extend(beginning);
        }
    }
    let pairs = beginnings.iter().flat_map(|met| met.iter().flat_map(move |a| met.iter().map(move |b| (a, b))));
    for (&(head, state, paid, ..), &(other_head, other, other_paid, tail, other_cost)) in pairs {
        let swapped = LazyCell::new(|| plain(&as_read(&[head, tail].concat())));
        for allowed in [0.0, 25.0, 1e4] {
            let mut slack = allowed;
            if !resource.dominates(state, other, &mut slack) {
                seen.undominated += 1;
                continue;
            }
            let Some(other_cost) = other_cost else { continue };
            let extra = swapped.map(|cost| (cost - paid) - (other_cost - other_paid));
            let holds = slack >= 0.0 && extra.is_some_and(|extra| extra <= allowed - slack + trial.rounding());
            assert!(holds, "dominance, day {}: {head:?} against {other_head:?}, then {tail:?}", trial.seed);
            seen.dominated += usize::from(!head.iter().map(|leg| leg.to).eq(other_head.iter().map(|leg| leg.to)));
        }
    }
}

/// A rule that does nothing on one kind of day is tested there only as a part of the bundle.
const BOTH_KINDS: &[Day] = &[port_day, network_day];

fn on_random_days(kinds: &[Day], check: impl Fn(&mut Trial, &mut Seen)) -> Seen {
    let mut seen = Seen::default();
    for (seed, &day) in days().flat_map(|seed| kinds.iter().map(move |day| (seed, day))) {
        check(&mut Trial::new(seed, day, seed % 8 >= 6), &mut seen);
    }
    assert!(seen.valid.min(seen.broken_or_charged).min(seen.dominated) >= days().count(), "{seen:?}");
    seen
}

fn check_rule<R: Resource>(kinds: &[Day], of: fn(&Rules) -> &R, plain: Plain) -> Seen {
    on_random_days(kinds, |trial, seen| check_contract(trial, trial.rules().map(of), |walk| plain(trial, walk), seen))
}

fn slots(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    let serve = |loading: Loading, leg: &Leg| loading.after(trial.instance().nodes[leg.to as usize].handling);
    let fits = |trip: &[Leg]| trip.iter().try_fold(Loading::at_port(trial.truck().slots), serve).is_some();
    trial.trips(walk).all(fits).then_some(0.0)
}

fn open_boxes(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    boxes_fit(trial.instance(), trial.truck(), &nodes(walk)).then_some(0.0)
}

fn time(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    trial.driver().within_hours(walk).map(|sheet| trial.truck().costs.waiting * sheet.waiting)
}

fn capacity(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    let demand = |trip: &[Leg]| trip.iter().map(|leg| trial.instance().nodes[leg.to as usize].demand).sum::<f64>();
    trial.trips(walk).all(|trip| demand(trip) <= trial.truck().capacity + TOLERANCE).then_some(0.0)
}

/// A truck that may serve every request has no limit, not even on a walk that serves some twice.
fn stops(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    let served = walk.iter().filter(|leg| trial.instance().is_request(leg.to)).count();
    (served <= trial.truck().max_stops || trial.truck().max_stops >= trial.instance().requests()).then_some(0.0)
}

fn trips(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    let most = trial.truck().max_trips.min(trial.instance().requests());
    (trial.trips(walk).count() <= most && trial.trips(walk).all(|trip| !trip.is_empty())).then_some(0.0)
}

fn skills(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    let mut needs = walk.iter().flat_map(|leg| &trial.instance().nodes[leg.to as usize].needs);
    needs.all(|need| trial.truck().skills.contains(need)).then_some(0.0)
}

fn openings(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    let is_opening = |group: &usize| trial.instance().trucks.iter().any(|truck| truck.openings.contains(group));
    let is_due = |(position, leg): (usize, &Leg)| {
        let opening = trial.instance().group_of(leg.to).filter(is_opening);
        opening.as_ref() == trial.truck().openings.get(position) && (opening.is_none() || leg.rest != Rest::Break)
    };
    walk.iter().enumerate().all(is_due).then_some(0.0)
}

fn all_rules(trial: &Trial, walk: &[Leg]) -> Option<f64> {
    [slots, time, capacity, stops, trips, skills, openings, open_boxes].iter().map(|rule| rule(trial, walk)).sum()
}

#[test]
fn the_slots_keep_the_contract() {
    check_rule(&[port_day], |rules| &rules.slots, slots);
}

#[test]
fn the_open_boxes_keep_the_contract() {
    check_rule(&[network_day], |rules| &rules.open_boxes, open_boxes);
}

#[test]
fn time_keeps_the_contract() {
    check_rule(BOTH_KINDS, |rules| &rules.time, time);
}

/// The limits on hours meet each other, the windows and the breaks in many ways, so they get days of their own.
#[test]
fn time_keeps_the_contract_with_a_drivers_hours() {
    let mut seen = Seen::default();
    for (seed, &day) in (0..4 * days().end).flat_map(|seed| BOTH_KINDS.iter().map(move |day| (seed, day))) {
        let trial = &Trial::new(seed, day, true);
        check_contract(trial, trial.rules().map(|rules| &rules.time), |walk| time(trial, walk), &mut seen);
    }
    assert!(seen.valid.min(seen.dominated).min(seen.undominated) >= days().count(), "{seen:?}");
}

#[test]
fn capacity_keeps_the_contract() {
    check_rule(BOTH_KINDS, |rules| &rules.capacity, capacity);
}

#[test]
fn the_count_of_stops_keeps_the_contract() {
    check_rule(BOTH_KINDS, |rules| &rules.stops, stops);
}

#[test]
fn the_trips_keep_the_contract() {
    check_rule(&[port_day], |rules| &rules.trips, trips);
}

#[test]
fn the_skills_keep_the_contract() {
    check_rule(&[port_day], |rules| &rules.skills, skills);
}

#[test]
fn the_openings_keep_the_contract() {
    check_rule(&[network_day], |rules| &rules.openings, openings);
}

#[test]
fn the_bundle_of_all_rules_keeps_the_contract() {
    assert!(check_rule(BOTH_KINDS, |rules| rules, all_rules).undominated > 0);
}

#[test]
fn the_ng_memory_keeps_the_contract() {
    on_random_days(BOTH_KINDS, |trial, seen| {
        let everywhere: Vec<usize> = (0..trial.instance().groups.len()).filter(|_| trial.dice.chance(0.5)).collect();
        let instance = trial.instance();
        let sets = NgSets::new(instance, &trial.network.bounding.minutes, 0, &everywhere);
        let plain = |walk: &[Leg]| {
            let walk = nodes(walk);
            let is_served_too_often = |group: usize| {
                let forgets = |&node: &NodeId| instance.group_of(node) != Some(group) && !everywhere.contains(&group);
                let visits = |nodes: &[NodeId]| nodes.iter().filter(|&&n| instance.group_of(n) == Some(group)).count();
                walk.split(forgets).any(|stretch| visits(stretch) > instance.groups[group].copies.into())
            };
            (!(0..instance.groups.len()).any(is_served_too_often)).then_some(0.0)
        };
        check_contract(trial, [Forward, Backward].map(|way| sets.memory(instance, way, None)).each_ref(), plain, seen);
    });
}

#[test]
fn the_subset_row_duals_keep_the_contract() {
    on_random_days(BOTH_KINDS, |trial, seen| {
        let (instance, dice) = (&trial.network.instance, &mut trial.dice);
        let (mut duals, mut cuts) = (SubsetRowDuals::new(instance.nodes.len()), Vec::new());
        for _ in 0..4 {
            let draws: Vec<f64> = instance.node_ids().map(|_| dice.within(0.0..1.0)).collect();
            let members = node_set(instance, |node| instance.is_request(node) && draws[node as usize] < 0.5);
            let cut = SubsetRow { members, memory: node_set(instance, |node| draws[node as usize] < 0.8) };
            let dual = dice.within(-30.0..-1.0);
            duals.add(&cut, dual);
            cuts.push((Row::SubsetRow(cut), dual));
        }
        let plain = |walk: &[Leg]| {
            let route = Route::new(0, walk[1..].iter().map(|leg| leg.from).collect(), 0.0);
            Some(cuts.iter().map(|(cut, dual)| -dual * cut.coefficient(instance, &route) as f64).sum())
        };
        check_contract(trial, [&duals, &duals], plain, seen);
    });
}

#[test]
fn a_route_cannot_use_the_start_finish_or_reload_of_another_kind_of_truck() {
    let mut tried = 0;
    for seed in days() {
        let network = fixed_network(&mut Dice::new(seed), port_day);
        let instance = &network.instance;
        let requests = || instance.request_nodes().map(|(node, _)| node);
        for foreign in
            instance.node_ids().filter(|&node| !instance.is_request(node) && Some(node) != instance.trucks[0].reload)
        {
            assert!(
                requests().all(|a| requests().all(|b| network.route(0, vec![a, foreign, b]).is_none())),
                "day {seed}"
            );
            tried += usize::from(instance.activity(foreign) == Activity::Reload);
        }
    }
    assert!(tried > 0);
}
