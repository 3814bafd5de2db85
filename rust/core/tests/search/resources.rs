//! The contract of a resource, written once and run for each: extending, joining, dominance and arc filtering all agree
//! with a plain evaluation of the whole route.
//!
//! A new rule needs a plain evaluation here, a line in `all_rules`, and a test of one line.

use drayage_core::instance::Direction::{Backward, Forward};
use drayage_core::instance::{Activity, Instance, Leg, NodeId, Route, Truck};
use drayage_core::master::row::{Row, SubsetRow, node_set};
use drayage_core::network::Network;
use drayage_core::resources::slots::loading::Loading;
use drayage_core::resources::{NgSets, Resource, Rules, SubsetRowDuals};
use drayage_core::rounding::TOLERANCE;

use crate::open_boxes::{boxes_fit, linked_stops, network_day};
use crate::random::{Day, Dice, PARAMETERS, days, fixed_network, fixed_times, port_day};

const ROUNDING: f64 = 1e-7;

/// The nodes of a would-be route, from the source to the sink.
type Walk = Vec<NodeId>;

/// A random instance, and random walks of its first kind of truck.
struct Trial {
    seed: u64,
    dice: Dice,
    network: Network,
    walks: Vec<Walk>,
    /// Whether a limit has been put right on the sum of the first walk, where rounding decides.
    is_on_the_edge: bool,
}

impl Trial {
    fn new(seed: u64, day: Day) -> Self {
        let mut dice = Dice::new(seed);
        let network = fixed_network(&mut dice, day);
        let truck = &network.instance.trucks[0];
        let stops: Vec<NodeId> = network.instance.request_nodes().map(|(node, _)| node).chain(truck.reload).collect();
        let mut walk = |_| {
            let inner: Vec<NodeId> = if network.instance.has_open_boxes() {
                linked_stops(&mut dice, &network.instance)
            } else {
                (0..1 + dice.below(5)).map(|_| dice.pick(&stops)).collect()
            };
            [&[truck.source][..], &inner, &[truck.sink]].concat()
        };
        let walks = (0..60).map(&mut walk).collect();
        let mut trial = Self { seed, dice, network, walks, is_on_the_edge: seed.is_multiple_of(2) };
        if trial.is_on_the_edge {
            trial.put_limits_on_the_edge();
        }
        trial
    }

    fn put_limits_on_the_edge(&mut self) {
        let (mut instance, walk) = (self.network.instance.clone(), &self.walks[0]);
        instance.nodes.iter_mut().for_each(|node| node.timing.latest = f64::INFINITY);
        let mut now = instance.trucks[0].start;
        for leg in self.legs(walk) {
            now += leg.minutes;
            let service = instance.timing_for(&instance.trucks[0], leg.to).service;
            let timing = &mut instance.nodes[leg.to as usize].timing;
            if now > timing.earliest {
                timing.latest = now - TOLERANCE;
            }
            now = now.max(timing.earliest) + service;
        }
        instance.trucks[0].end = now - TOLERANCE;
        let demand: f64 = walk.iter().map(|&node| instance.nodes[node as usize].demand).sum();
        instance.trucks[0].capacity = (demand - TOLERANCE).max(0.0);
        instance.trucks[0].max_weight -= TOLERANCE;
        self.network = Network::new(instance, fixed_times(&mut Dice::new(self.seed)), PARAMETERS).unwrap();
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

    fn legs(&self, walk: &[NodeId]) -> Vec<Leg> {
        let minutes = &self.network.bounding.minutes;
        walk.windows(2).map(|pair| Leg::new(pair[0], pair[1], minutes.between(pair[0], pair[1]))).collect()
    }

    fn trips<'a>(&self, walk: &'a [NodeId]) -> impl Iterator<Item = &'a [NodeId]> {
        walk[1..walk.len() - 1].split(|&node| !self.instance().is_stop(node))
    }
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

/// `plain` gives what the rule charges a whole walk, or `None` if the walk breaks the rule.
fn check_contract<R: Resource>(
    trial: &Trial,
    pair: [&R; 2],
    plain: impl Fn(&[NodeId]) -> Option<f64>,
    seen: &mut Seen,
) {
    let is_close =
        |a: Option<f64>, b: Option<f64>| a.zip(b).map_or(a.is_none() && b.is_none(), |(a, b)| (a - b).abs() < ROUNDING);
    for walk in &trial.walks {
        let (legs, truth, at) = (trial.legs(walk), plain(walk), format!("day {}, {walk:?}", trial.seed));
        seen.valid += usize::from(truth.is_some());
        seen.broken_or_charged += usize::from(truth != Some(0.0));
        assert!(is_close(extended(pair[0], &legs).map(|end| end.1), truth), "extending, {at}");
        if truth.is_some() {
            let passes = |leg: &Leg| pair[0].best_at(leg.from).is_some_and(|best| pair[0].allows(best, *leg));
            assert!(legs.iter().all(passes), "arc filtering, {at}");
        }
        for (own, opposite, legs) in [(pair[0], pair[1], legs.clone()), (pair[1], pair[0], reversed(&legs))] {
            for split in 0..legs.len() {
                let halves = extended(own, &legs[..split]).zip(extended(opposite, &reversed(&legs[split + 1..])));
                let joined = halves.and_then(|((head, head_cost), (tail, tail_cost))| {
                    let mut cost = head_cost + tail_cost;
                    own.join(head, legs[split], tail, &mut cost).then_some(cost)
                });
                // On the edge a join may accept what the rule refuses, but never the other way round.
                assert!(is_close(joined, truth) || trial.is_on_the_edge && truth.is_none(), "joining at {split}, {at}");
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
    plain: impl Fn(&[NodeId]) -> Option<f64>,
    seen: &mut Seen,
) {
    let as_read =
        |walk: &[NodeId]| -> Walk { if is_backward { walk.iter().rev().copied().collect() } else { walk.to_vec() } };
    let mut beginnings = Vec::new();
    for walk in &trial.walks {
        let legs = if is_backward { reversed(&trial.legs(walk)) } else { trial.legs(walk) };
        for end in 1..legs.len() {
            beginnings.extend(extended(resource, &legs[..end]).map(|(state, paid)| (as_read(walk), end, state, paid)));
        }
    }
    for (walk, end, state, paid) in &beginnings {
        for (other_walk, other_end, other, other_paid) in
            beginnings.iter().filter(|other| other.0[other.1] == walk[*end])
        {
            for allowed in [0.0, 25.0, 1e4] {
                let mut slack = allowed;
                if !resource.dominates(*state, *other, &mut slack) {
                    seen.undominated += 1;
                    continue;
                }
                let Some(other_cost) = plain(&as_read(other_walk)) else { continue };
                let swapped = as_read(&[&walk[..*end], &other_walk[*other_end..]].concat());
                let extra = plain(&swapped).map(|cost| (cost - paid) - (other_cost - other_paid));
                let holds = slack >= 0.0 && extra.is_some_and(|extra| extra <= allowed - slack + ROUNDING);
                assert!(holds, "dominance, day {}: {swapped:?} against {other_walk:?}", trial.seed);
                seen.dominated += usize::from(walk[..*end] != other_walk[..*other_end]);
            }
        }
    }
}

/// A rule that does nothing on one kind of day is tested there only as a part of the bundle.
const BOTH_KINDS: &[Day] = &[port_day, network_day];

fn on_random_days(kinds: &[Day], check: impl Fn(&mut Trial, &mut Seen)) -> Seen {
    let mut seen = Seen::default();
    for (seed, &day) in days().flat_map(|seed| kinds.iter().map(move |day| (seed, day))) {
        check(&mut Trial::new(seed, day), &mut seen);
    }
    assert!(seen.valid.min(seen.broken_or_charged).min(seen.dominated) >= days().count(), "{seen:?}");
    seen
}

fn check_rule<R: Resource>(kinds: &[Day], of: fn(&Rules) -> &R, plain: fn(&Trial, &[NodeId]) -> Option<f64>) -> Seen {
    on_random_days(kinds, |trial, seen| check_contract(trial, trial.rules().map(of), |walk| plain(trial, walk), seen))
}

fn slots(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    let serve = |loading: Loading, &node: &NodeId| loading.after(trial.instance().nodes[node as usize].handling);
    let fits = |trip: &[NodeId]| trip.iter().try_fold(Loading::at_port(trial.truck().slots), serve).is_some();
    trial.trips(walk).all(fits).then_some(0.0)
}

fn open_boxes(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    boxes_fit(trial.instance(), trial.truck(), walk).then_some(0.0)
}

fn time(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    let (instance, mut waiting) = (trial.instance(), 0.0);
    let mut now = instance.trucks[0].start;
    for leg in trial.legs(walk) {
        let timing = instance.timing_for(trial.truck(), leg.to);
        now += leg.minutes;
        if now == f64::INFINITY || now > timing.latest + TOLERANCE {
            return None;
        }
        waiting += (timing.earliest - now).max(0.0);
        now = now.max(timing.earliest) + timing.service;
    }
    Some(trial.truck().costs.waiting * waiting)
}

fn capacity(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    let demand = |trip: &[NodeId]| trip.iter().map(|&node| trial.instance().nodes[node as usize].demand).sum::<f64>();
    trial.trips(walk).all(|trip| demand(trip) <= trial.truck().capacity + TOLERANCE).then_some(0.0)
}

/// A truck that may serve every request has no limit, not even on a walk that serves some twice.
fn stops(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    let (served, limit) =
        (walk.iter().filter(|&&node| trial.instance().is_request(node)).count(), trial.truck().max_stops);
    (served <= limit || limit >= trial.instance().requests()).then_some(0.0)
}

fn trips(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    let most = trial.truck().max_trips.min(trial.instance().requests());
    (trial.trips(walk).count() <= most && trial.trips(walk).all(|trip| !trip.is_empty())).then_some(0.0)
}

fn skills(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    let mut needs = walk.iter().flat_map(|&node| &trial.instance().nodes[node as usize].needs);
    needs.all(|need| trial.truck().skills.contains(need)).then_some(0.0)
}

fn all_rules(trial: &Trial, walk: &[NodeId]) -> Option<f64> {
    [slots, open_boxes, time, capacity, stops, trips, skills].iter().map(|rule| rule(trial, walk)).sum()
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
fn the_bundle_of_all_rules_keeps_the_contract() {
    assert!(check_rule(BOTH_KINDS, |rules| rules, all_rules).undominated > 0);
}

#[test]
fn the_ng_memory_keeps_the_contract() {
    on_random_days(BOTH_KINDS, |trial, seen| {
        let everywhere: Vec<usize> = (0..trial.instance().groups.len()).filter(|_| trial.dice.chance(0.5)).collect();
        let instance = trial.instance();
        let sets = NgSets::new(instance, &trial.network.bounding.minutes, 0, &everywhere);
        let plain = |walk: &[NodeId]| {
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
        let plain = |walk: &[NodeId]| {
            let route = Route { truck: 0, nodes: walk[1..walk.len() - 1].to_vec(), cost: 0.0 };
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
