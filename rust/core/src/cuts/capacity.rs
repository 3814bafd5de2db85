//! Rounded capacity cuts: trucks must enter a set of groups often enough to carry what it needs.
//!
//! They hold because a truck takes and hands in its load only at nodes that serve no request, which are in no such set.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::instance::{Cargo, Instance, Node, Route, Truck};
use crate::master::row::Flow;
use crate::parameters::Parameters;
use crate::rounding::TOLERANCE;

/// Five requirements, each as a share of the largest truck: demand, imports, exports, boxes delivered minus boxes
/// collected, and the reverse.
type Shares = [f64; 5];

/// Each group's least requirements, over its ways of being served. A group that may go unserved has at most 0.
fn shares(instance: &Instance) -> Vec<Shares> {
    let trucks = || instance.trucks.iter().filter(|truck| truck.count > 0);
    let slots = trucks().map(|truck| truck.slots).max().unwrap_or(2) as f64;
    let capacity = trucks().map(|truck| truck.capacity).fold(0.0, f64::max) + TOLERANCE;
    let of_way = |node: &Node| {
        let (handling, size) = (node.handling, node.handling.slots as f64 / slots);
        let loaded = |cargo| match cargo {
            Cargo::Special => size.max(1.0),
            Cargo::Ordinary => size,
            _ => 0.0,
        };
        let held = |cargo| if cargo == Cargo::Nothing { 0.0 } else { size };
        let left = held(handling.gives) - held(handling.gets);
        [node.demand / capacity, loaded(handling.gives), loaded(handling.gets), left, -left]
    };
    let optional = |penalty: f64| if penalty.is_finite() { 0.0 } else { f64::INFINITY };
    let mut shares: Vec<Shares> = instance.groups.iter().map(|group| [optional(group.penalty); 5]).collect();
    for node in &instance.nodes {
        if let Some(group) = node.group() {
            let copies = instance.groups[group].copies as f64;
            shares[group] = combine(shares[group], of_way(node), |least, share| least.min(copies * share));
        }
    }
    shares
}

fn combine(a: Shares, b: Shares, operation: impl Fn(f64, f64) -> f64) -> Shares {
    std::array::from_fn(|index| operation(a[index], b[index]))
}

/// How often trucks must enter a set with these requirements. The margin is far more than the sum can be off by
/// rounding.
fn entries_for(shares: Shares) -> f64 {
    (shares.into_iter().fold(0.0, f64::max) - 1e-9).ceil().max(0.0)
}

/// No plan has fewer trips.
pub fn least_trips(instance: &Instance) -> f64 {
    let required = instance.groups.iter().any(|group| group.penalty.is_infinite());
    let total = shares(instance).into_iter().fold([0.0; 5], |sum, group| combine(sum, group, |a, b| a + b));
    entries_for(total).max(f64::from(u8::from(required)))
}

/// No plan has fewer trucks.
pub fn least_trucks(instance: &Instance) -> f64 {
    let most = |limit: fn(&Truck) -> usize| instance.trucks.iter().map(limit).max().unwrap_or(1).max(1) as f64;
    let required = instance.groups.iter().filter(|group| group.penalty.is_infinite()).map(|group| group.copies as f64);
    (least_trips(instance) / most(|truck| truck.max_trips))
        .max(required.sum::<f64>() / most(|truck| truck.max_stops))
        .ceil()
}

/// Violated cuts with their right-hand sides. A set is grown from each group, always along the heaviest flow.
pub fn separate(
    instance: &Instance,
    parameters: &Parameters,
    support: &[(&Route, f64)],
    most: usize,
) -> Vec<(Flow, f64)> {
    let shares = shares(instance);
    let mut entering = vec![0.0; shares.len()];
    let mut flows: Vec<FxHashMap<usize, f64>> = vec![FxHashMap::default(); shares.len()];
    for &(route, value) in support {
        for (from, to) in route.arcs(instance).map(|(from, to)| (instance.group_of(from), instance.group_of(to))) {
            let Some(to) = to.filter(|&to| from != Some(to)) else { continue };
            entering[to] += value;
            if let Some(from) = from {
                *flows[from].entry(to).or_default() += value;
                *flows[to].entry(from).or_default() += value;
            }
        }
    }
    let mut found: Vec<(f64, Vec<usize>, f64)> = Vec::new();
    for seed in 0..shares.len() {
        let (mut set, mut needed, mut entries) = (Vec::new(), [0.0; 5], 0.0);
        let mut attached = FxHashMap::from_iter([(seed, 0.0)]);
        let mut best = (parameters.capacity_cut_violation, 0, 0.0);
        while set.len() < parameters.capacity_cut_size {
            let gain = |(&group, &flow): (&usize, &f64)| (flow - entering[group], group);
            let Some((gain, group)) = attached.iter().map(gain).max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            attached.remove(&group);
            set.push(group);
            (needed, entries) = (combine(needed, shares[group], |a, b| a + b), entries - gain);
            for (&other, flow) in flows[group].iter().filter(|(other, _)| !set.contains(other)) {
                *attached.entry(other).or_default() += flow;
            }
            if entries_for(needed) - entries > best.0 + 1e-6 {
                best = (entries_for(needed) - entries, set.len(), entries_for(needed));
            }
        }
        if best.1 > 0 {
            set.truncate(best.1);
            set.sort_unstable();
            found.push((best.0, set, best.2));
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut seen = FxHashSet::default();
    let cut = |(_, set, least): &(f64, Vec<usize>, f64)| {
        let inside = |node| instance.group_of(node).is_some_and(|group| set.binary_search(&group).is_ok());
        (Flow::new(instance, None, |node| !inside(node), inside), *least)
    };
    found.iter().filter(|(_, set, _)| seen.insert(set)).take(most).map(cut).collect()
}
