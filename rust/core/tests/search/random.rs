//! Seeded small instances, and all their routes.

use std::collections::HashMap;
use std::ops::Range;

use drayage_core::instance::Cargo::{Empty, Nothing, Ordinary, Special};
use drayage_core::instance::{
    Activity, BoxClass, Costs, Group, Handling, Instance, Node, NodeId, Route, SiteMatrix, Timing, Transfer, Truck,
};
use drayage_core::network::{Network, Travel};
use drayage_core::parameters::Parameters;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::drivers::{add_hours, add_tariffs};
use crate::laws::all_timed_routes;
use crate::open_boxes::network_day;

pub const SITES: usize = 8;
pub const NEVER: f64 = f64::INFINITY;

/// The ng-sets are small, so that even these instances have cycles.
pub const PARAMETERS: Parameters = Parameters {
    ng_size: 4,
    ng_everywhere: 10,
    relax_capacity: true,
    max_labels: 4_000_000,
    max_prefixes: 2_000_000,
    heuristic_search_work: 2_000_000,
    pricing_shortcuts: true,
    tabu_tenure: 4,
    capacity_cut_violation: 0.05,
    capacity_cut_size: 60,
    subset_row_violation: 0.02,
    subset_row_eliminations: 4,
    subset_row_triples: 2_000_000,
    lns_first_temperature: 2.5,
    lns_last_temperature: 0.07,
    lns_new_truck_chance: 0.1,
    lns_tail_swap_chance: 0.15,
    lns_eager_chance: 0.3,
    lns_blink_chance: 0.01,
    lns_most_retried: 20,
    lns_mean_removed: 10.0,
    lns_longest_string: 10.0,
    lns_neighbours: 80,
    lns_near_groups: 40,
};

pub fn days() -> Range<u64> {
    0..std::env::var("DRAYAGE_TEST_DAYS").map_or(200, |count| count.parse().unwrap())
}

pub struct Dice(pub Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    pub fn within(&mut self, range: Range<f64>) -> f64 {
        self.0.random_range(range)
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end)
    }
}

/// A plain visit, and the ten types in two sizes and of two lines.
pub fn handlings() -> Vec<Handling> {
    let halves = [(Nothing, Empty), (Nothing, Ordinary), (Nothing, Special), (Empty, Ordinary), (Empty, Special)];
    let sized = |(gives, gets)| [(1, 1), (1, 2), (2, 1)].map(|(slots, line)| Handling { gives, gets, slots, line });
    let stops = halves.into_iter().flat_map(sized).flat_map(|stop| [stop, stop.mirrored()]);
    std::iter::once(Handling::default()).chain(stops).collect()
}

/// Makes a port day or a network day.
pub type Day = fn(&mut Dice) -> Instance;

pub fn both_kinds_of_day() -> impl Iterator<Item = (u64, Day)> {
    days().flat_map(|seed| [(seed, port_day as Day), (seed, network_day)])
}

pub fn fixed_network(dice: &mut Dice, day: Day) -> Network {
    let travel = Travel::Fixed(fixed_times(dice));
    Network::new(with_any_tariffs(dice, day), travel, PARAMETERS).unwrap()
}

pub fn network_with_hours(dice: &mut Dice, day: Day) -> Network {
    let (times, mut instance) = (fixed_times(dice), with_any_tariffs(dice, day));
    add_hours(dice, &mut instance);
    Network::new(instance, Travel::Fixed(times), PARAMETERS).unwrap()
}

pub fn with_any_tariffs(dice: &mut Dice, day: Day) -> Instance {
    let mut instance = day(dice);
    if dice.chance(0.4) {
        add_tariffs(dice, &mut instance);
    }
    instance
}

/// These are the first thing that a network of fixed times draws, so fresh dice of the same seed give them again.
pub fn fixed_times(dice: &mut Dice) -> SiteMatrix {
    SiteMatrix { sites: SITES, values: minutes(dice) }
}

/// Every elementary route that keeps the rules.
pub fn all_routes(network: &Network) -> Vec<Route> {
    fn grow(network: &Network, route: &mut Route, found: &mut Vec<Route>) {
        for node in network.instance.node_ids().filter(|&node| network.instance.activity(node) != Activity::Finish) {
            route.nodes.push(node);
            let is_prefix =
                |nodes: &[NodeId]| network.evaluate(route.truck, nodes).err().is_none_or(|at| at == nodes.len());
            if route.is_elementary(&network.instance) && is_prefix(&route.nodes) {
                found.extend(network.route(route.truck, route.nodes.clone()));
                grow(network, route, found);
            }
            route.nodes.pop();
        }
    }
    let mut found = Vec::new();
    for truck in 0..network.instance.trucks.len() {
        match network.needs_timetables(truck) {
            true => found.extend(all_timed_routes(network, truck)),
            false => grow(network, &mut Route::new(truck, Vec::new(), 0.0), &mut found),
        }
    }
    found
}

/// The least sum of `weight` over the routes of any plan; infinity if there is none.
pub fn least_over_plans(instance: &Instance, routes: &[Route], weight: impl Fn(&Route) -> f64) -> f64 {
    type Known = HashMap<Vec<u8>, f64>;
    fn least(instance: &Instance, sets: &HashMap<Vec<usize>, f64>, left: Vec<u8>, known: &mut Known) -> f64 {
        let Some(first) = left.iter().position(|&copies| copies > 0) else { return 0.0 };
        if let Some(&sum) = known.get(&left) {
            return sum;
        }
        let (alone, unserved) =
            (vec![first], if instance.groups[first].penalty.is_finite() { 0.0 } else { f64::INFINITY });
        let mut best = f64::INFINITY;
        for (groups, weight) in sets.iter().filter(|(groups, _)| groups[0] == first).chain([(&alone, &unserved)]) {
            let mut rest = left.clone();
            if groups.iter().all(|&group| rest[group].checked_sub(1).map(|copies| rest[group] = copies).is_some()) {
                best = best.min(weight + least(instance, sets, rest, known));
            }
        }
        *known.entry(left).or_insert(best)
    }
    let mut sets = HashMap::new();
    for route in routes {
        let known = sets.entry(groups_of(instance, route)).or_insert(f64::INFINITY);
        *known = weight(route).min(*known);
    }
    least(instance, &sets, instance.groups.iter().map(|group| group.copies).collect(), &mut Known::new())
}

/// The groups that the route serves, sorted.
pub fn groups_of(instance: &Instance, route: &Route) -> Vec<usize> {
    let mut groups: Vec<usize> = route.groups(instance).collect();
    groups.sort_unstable();
    groups
}

/// An activity that takes no time, has no window and moves no box.
pub fn plain(activity: Activity, site: usize) -> Node {
    let timing = Timing { site, service: 0.0, earliest: -NEVER, latest: NEVER, epsilon: None };
    let (handling, transfer) = (Handling::default(), Transfer::default());
    Node { activity, timing, demand: 0.0, handling, needs: Vec::new(), transfer, turn: 0.0, is_anywhere: false }
}

pub fn without_nodes() -> Instance {
    let (nodes, groups, trucks, box_classes) = (Vec::new(), Vec::new(), Vec::new(), vec![BoxClass::default()]);
    Instance { nodes, groups, trucks, distances: None, box_classes }
}

pub fn costs(dice: &mut Dice) -> Costs {
    let (driving, waiting) = dice.pick(&[(1.0, 0.0), (1.0, 0.0), (1.0, 0.5), (1.0, 3.0), (0.0, 1.0)]);
    Costs { driving, waiting, ..Costs::default() }
}

/// Adds a kind of truck with no limits, which has a source, a sink and a reload of its own at these sites.
pub fn add_truck(instance: &mut Instance, [start, finish, reload]: [usize; 3]) -> &mut Truck {
    let (source, count) = (instance.nodes.len() as NodeId, instance.requests());
    instance.nodes.extend([
        plain(Activity::Start, start),
        plain(Activity::Finish, finish),
        plain(Activity::Reload, reload),
    ]);
    let (sink, reload, capacity) = (source + 1, None, NEVER);
    instance.trucks.push(Truck {
        count,
        source,
        sink,
        reload,
        start: 0.0,
        latest_start: 0.0,
        end: NEVER,
        max_duration: NEVER,
        max_driving: NEVER,
        breaks: None,
        turn: 0.0,
        max_stops: count,
        max_trips: 1,
        capacity,
        slots: 2,
        fixed_cost: 0.0,
        costs: Costs { driving: 1.0, ..Costs::default() },
        skills: Vec::new(),
        max_weight: NEVER,
        openings: Vec::new(),
    });
    instance.trucks.last_mut().unwrap()
}

/// Node `i` is a plain visit to site `i + 1`, and one kind of truck is at home at site 0.
pub fn visits(count: usize) -> Instance {
    let mut instance = Instance {
        nodes: (0..count).map(|group| plain(Activity::Request(group), group + 1)).collect(),
        groups: vec![Group { copies: 1, penalty: NEVER }; count],
        ..without_nodes()
    };
    add_truck(&mut instance, [0; 3]);
    instance
}

pub fn minutes(dice: &mut Dice) -> Vec<f64> {
    let (grain, closed) = (dice.pick(&[1e-3, 20.0]), dice.pick(&[0.0, 0.2]));
    let leg = |_| if dice.chance(closed) { NEVER } else { (dice.within(0.0..50.0) / grain).round() * grain };
    (0..SITES * SITES).map(leg).collect()
}

pub fn port_day(dice: &mut Dice) -> Instance {
    let (requests, max_stops, max_trips) = dice.pick(&[(3, 9, 9), (5, 9, 2), (6, 9, 1), (6, 4, 3), (11, 3, 1)]);
    let (windows, most_copies) = (dice.pick(&[0.0, 0.5, 1.0]), dice.pick(&[1, 3]));
    let handlings = &handlings()[..dice.pick(&[1, 3, 7, 31, 31])];
    let (mut instance, costs) = (without_nodes(), costs(dice));
    while instance.requests() < requests {
        let (opens, width) = (10.0 * dice.below(25) as f64, dice.pick(&[0.0, 40.0, 150.0, NEVER]));
        let (earliest, latest) = if dice.chance(windows) { (opens, opens + width) } else { (-NEVER, NEVER) };
        let (activity, site) = (Activity::Request(instance.groups.len()), dice.below(SITES));
        let needs: Vec<u32> = (0..2).filter(|_| dice.chance(0.1)).collect();
        let demand = 0.1 * dice.below(50) as f64;
        for _ in 0..dice.pick(&[1, 1, 1, 1, 2]) {
            let timing = Timing { site, service: dice.pick(&[0.0, 15.0]), earliest, latest, epsilon: None };
            instance.nodes.push(Node {
                timing,
                demand,
                handling: dice.pick(handlings),
                needs: needs.clone(),
                ..plain(activity, site)
            });
        }
        let copies = (1 + dice.below(most_copies)).min(requests - instance.requests()) as u8;
        instance.groups.push(Group { copies, penalty: dice.pick(&[NEVER, NEVER, NEVER, 50.0]) });
    }
    for _ in 0..dice.pick(&[1, 1, 2]) {
        // Half of the kinds start, finish and reload at three different sites, which no search may mind.
        let sites = if dice.chance(0.5) { [0; 3] } else { [(); 3].map(|()| dice.below(SITES)) };
        let (truck, max_trips) = (add_truck(&mut instance, sites), dice.pick(&[max_trips, max_trips, max_trips, 1]));
        (truck.max_stops, truck.max_trips) = (max_stops, max_trips);
        (truck.capacity, truck.slots) = (dice.pick(&[NEVER, NEVER, 6.0]), dice.pick(&[1, 2, 2]));
        (truck.reload, truck.fixed_cost) = ((max_trips > 1).then_some(truck.sink + 1), dice.pick(&[0.0, 30.0]));
        truck.skills = (0..2).filter(|_| dice.chance(0.7)).collect();
        (truck.start, truck.end) = (dice.pick(&[0.0, 20.0]), dice.pick(&[NEVER, 200.0, 400.0]));
        (truck.latest_start, truck.turn, truck.costs) = (truck.start, dice.pick(&[0.0, 10.0]), costs);
    }
    instance
}
