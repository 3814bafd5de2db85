//! Seeded small network days, walks on them, and the rule for their boxes in plain code.

use drayage_core::instance::Cargo::{Empty, Ordinary, Special};
use drayage_core::instance::Passage::{FromRequest, StreetTurn, ToRequest};
use drayage_core::instance::{
    Activity, BoxClass, Cargo, ClassId, Group, Instance, NO_BOX, Node, NodeId, Passage, Timing, Transfer, Truck,
};
use drayage_core::rounding::TOLERANCE;

use crate::random::{Dice, NEVER, SITES, add_truck, costs, plain, without_nodes};

pub fn network_day(dice: &mut Dice) -> Instance {
    let (mut instance, costs) = (without_nodes(), costs(dice));
    let (requests, windows, turn) = (dice.pick(&[3, 4]), dice.pick(&[0.0, 0.4, 0.8]), dice.pick(&[0.0, 25.0]));
    let timing = |dice: &mut Dice, site: usize| {
        let (opens, width) = (10.0 * dice.below(25) as f64, dice.pick(&[40.0, 150.0, NEVER]));
        let (earliest, latest) = if dice.chance(windows) { (opens, opens + width) } else { (-NEVER, NEVER) };
        Timing { site, service: dice.pick(&[0.0, 15.0]), earliest, latest, epsilon: None }
    };
    while instance.requests() < requests {
        let (site, slots) = (dice.below(SITES), dice.pick(&[1, 1, 1, 2]));
        let (activity, timing) = (Activity::Request(instance.groups.len()), timing(dice, site));
        for _ in 0..dice.pick(&[1, 1, 1, 2]) {
            let transfer = transfer(dice, &mut instance.box_classes, slots);
            instance.nodes.push(Node { timing, transfer, demand: dice.pick(&[0.0, 2.5]), ..plain(activity, site) });
        }
        let copies = dice.pick(&[1, 1, 2]).min(requests - instance.requests()) as u8;
        instance.groups.push(Group { copies, penalty: dice.pick(&[NEVER, 50.0]) });
    }
    for (number, class) in (0..).zip(instance.box_classes.clone()).skip(1).filter(|pair| pair.1.passage != StreetTurn) {
        let taking = Transfer { gets: number, ..Transfer::default() };
        let transfer = if class.passage == ToRequest { taking } else { taking.mirrored() };
        // Exchanges keep to few sites, so that calls of several exchanges are common.
        for _ in 0..dice.pick(&[1, 1, 1, 2]) {
            let site = dice.below(3);
            let (timing, turn) = (timing(dice, site), turn * site as f64);
            instance.nodes.push(Node { timing, transfer, turn, ..plain(Activity::Exchange, site) });
        }
    }
    for _ in 0..dice.pick(&[1, 1, 2]) {
        let truck = add_truck(&mut instance, [(); 3].map(|()| dice.below(SITES)));
        (truck.capacity, truck.slots) = (dice.pick(&[NEVER, NEVER, 6.0]), dice.pick(&[1, 2, 2, 2]));
        (truck.max_weight, truck.fixed_cost) = (dice.pick(&[NEVER, 0.35, 0.5, 0.5]), dice.pick(&[0.0, 30.0]));
        (truck.start, truck.end) = (dice.pick(&[0.0, 20.0]), dice.pick(&[NEVER, 300.0, 500.0]));
        (truck.latest_start, truck.costs) = (truck.start, costs);
        let sink = truck.sink as usize;
        instance.nodes[sink].is_anywhere = dice.chance(0.3);
    }
    for truck in 0..instance.trucks.len() {
        if dice.chance(0.25) {
            set_under_way(dice, &mut instance, truck, timing);
        }
    }
    instance
}

/// Gives the truck one or two openings. A box on its way to a request has a class and a request of its own.
fn set_under_way(dice: &mut Dice, instance: &mut Instance, truck: usize, timing: impl Fn(&mut Dice, usize) -> Timing) {
    let home = instance.timing(instance.trucks[truck].source).site;
    let add_request = |instance: &mut Instance, node: Node| {
        instance.nodes.push(Node { activity: Activity::Request(instance.groups.len()), ..node });
        instance.groups.push(Group { copies: 1, penalty: NEVER });
        instance.groups.len() - 1
    };
    for _ in 0..dice.pick(&[1, 1, 2]) {
        let classes = (0..).zip(&instance.box_classes);
        let collected: Vec<ClassId> = classes.filter(|pair| pair.1.passage != ToRequest).map(|pair| pair.0).collect();
        let mut gets = dice.pick(&[&collected[..], &[NO_BOX]].concat());
        if dice.chance(0.3) {
            gets = instance.box_classes.len() as ClassId;
            instance.box_classes.push(BoxClass { passage: ToRequest, cargo: Ordinary, slots: 1 });
            let (site, transfer) = (dice.below(SITES), Transfer { gives: gets, gets: NO_BOX, weight: 0.2 });
            add_request(instance, Node { timing: timing(dice, site), transfer, ..plain(Activity::Start, site) });
        }
        let transfer = Transfer { gets, ..Transfer::default() };
        let opening = add_request(instance, Node { transfer, ..plain(Activity::Start, home) });
        instance.trucks[truck].openings.push(opening);
    }
    (instance.trucks[truck].count, instance.trucks[truck].max_stops) = (1, instance.requests());
}

/// Most boxes join a class that exists, so that boxes of one class but of different weights are common.
fn transfer(dice: &mut Dice, classes: &mut Vec<BoxClass>, slots: u8) -> Transfer {
    let (loaded, weight) = (dice.pick(&[Ordinary, Ordinary, Ordinary, Special]), 0.1 * dice.below(5) as f64);
    let (gives, gets) = dice.pick(&[(1, 0), (1, 0), (0, 1), (0, 1), (1, 2), (2, 1), (2, 0), (0, 2), (0, 0)]);
    let mut class = |kind: usize, passage: Passage| {
        let passage = if kind == 2 && dice.chance(0.5) { StreetTurn } else { passage };
        let cargo = [Cargo::Nothing, loaded, Empty][kind];
        let known =
            classes.iter().position(|class| (class.passage, class.cargo, class.slots) == (passage, cargo, slots));
        known.filter(|_| dice.chance(0.8)).unwrap_or_else(|| {
            classes.push(BoxClass { passage, cargo, slots });
            classes.len() - 1
        }) as ClassId
    };
    Transfer {
        gives: if gives == 0 { NO_BOX } else { class(gives, ToRequest) },
        gets: if gets == 0 { NO_BOX } else { class(gets, FromRequest) },
        weight: if gives == 1 || gets == 1 { weight } else { 0.0 },
    }
}

/// Random stops of the first kind of truck. Most begin with its openings, and give only boxes that are on board. They
/// pay no heed to the other rules.
pub fn linked_stops(dice: &mut Dice, instance: &Instance) -> Vec<NodeId> {
    let (mut stops, mut load, length) = (Vec::new(), Vec::new(), 1 + dice.below(7));
    let (is_opening, ways) = (instance.opening_groups(), instance.nodes_by_group());
    while stops.len() < length || !load.is_empty() && stops.len() < 12 {
        let (is_wild, must_unload) =
            (dice.chance(0.02), stops.len() >= length || load.len() >= dice.pick(&[2, 2, 2, 3]));
        let suits = |&node: &NodeId| match instance.nodes[node as usize].transfer.gives {
            NO_BOX => !must_unload,
            class => load.contains(&class),
        };
        let is_open = |&node: &NodeId| instance.group_of(node).is_none_or(|group| !is_opening[group]);
        let choices: Vec<NodeId> = match instance.trucks[0].openings.get(stops.len()) {
            Some(&group) => ways[group].clone(),
            None => instance.stops().filter(is_open).filter(suits).collect(),
        };
        let node = dice.pick(&if is_wild || choices.is_empty() { instance.stops().collect() } else { choices });
        let Transfer { gives, gets, .. } = instance.nodes[node as usize].transfer;
        load.iter().position(|&class| class == gives).inspect(|&slot| _ = load.remove(slot));
        load.extend((gets != NO_BOX).then_some(gets));
        stops.push(node);
    }
    stops
}

/// Whether the boxes can be named so that every load keeps the rules. It tries each choice of the box that is given.
pub fn boxes_fit(instance: &Instance, truck: &Truck, walk: &[NodeId]) -> bool {
    fn namings(
        instance: &Instance,
        walk: &[NodeId],
        load: Vec<usize>,
        rides: Vec<(usize, usize)>,
    ) -> Vec<Vec<(usize, usize)>> {
        let Some(&node) = walk.last() else { return if load.is_empty() { vec![rides] } else { Vec::new() } };
        // The walk is read from its end, and `load` has the positions at which the boxes on board get off.
        let (position, transfer) = (walk.len() - 1, |node: NodeId| instance.nodes[node as usize].transfer);
        let gives = (transfer(node).gives != NO_BOX).then_some(position);
        if transfer(node).gets == NO_BOX {
            return namings(instance, &walk[..position], load.into_iter().chain(gives).collect(), rides);
        }
        let choose = |&off: &usize| {
            let load = load.iter().copied().filter(|&other| other != off).chain(gives).collect();
            namings(instance, &walk[..position], load, [&rides[..], &[(position, off)]].concat())
        };
        load.iter().flat_map(choose).collect()
    }
    let transfer = |position: usize| instance.nodes[walk[position] as usize].transfer;
    let class = |&(on, _): &(usize, usize)| instance.box_classes[transfer(on).gets as usize];
    let weight = |&(on, off): &(usize, usize)| transfer(on).weight + transfer(off).weight;
    let keeps_the_rules = |rides: &Vec<(usize, usize)>| {
        let is_legal_after = |position: usize| {
            let load = || rides.iter().filter(move |ride| (ride.0..ride.1).contains(&position));
            let loaded = || load().filter(|ride| class(ride).cargo > Empty);
            load().map(|ride| class(ride).slots).sum::<u8>() <= truck.slots
                && (loaded().count() < 2 || loaded().all(|ride| class(ride).cargo == Ordinary))
                && loaded().map(weight).sum::<f64>() <= truck.max_weight + TOLERANCE
        };
        rides.iter().all(|&(on, off)| transfer(on).gets == transfer(off).gives) && (0..walk.len()).all(is_legal_after)
    };
    namings(instance, walk, Vec::new(), Vec::new()).iter().any(keeps_the_rules)
}
