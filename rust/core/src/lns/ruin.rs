//! Takes strings of consecutive stops out of neighbouring tours.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::solution::Solution;
use crate::instance::{Instance, NodeId};
use crate::network::Network;

pub struct Ruin {
    /// For each group, the nearest groups, itself among them.
    neighbours: Vec<Vec<usize>>,
}

impl Ruin {
    /// `ways` has the nodes of each group.
    pub fn new(network: &Network, ways: &[Vec<NodeId>]) -> Self {
        let (legs, count) = (&network.guiding.minutes, network.parameters.lns_neighbours);
        let nearest = |own: &Vec<NodeId>| {
            let distance = |other: &Vec<NodeId>| legs.between(own[0], other[0]).min(legs.between(other[0], own[0]));
            let mut others: Vec<(f64, usize)> = ways.iter().map(distance).zip(0..).collect();
            if others.len() > count {
                others.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
                others.truncate(count);
            }
            others.sort_by(|a, b| a.0.total_cmp(&b.0));
            others.into_iter().map(|other| other.1).collect()
        };
        Self { neighbours: ways.iter().map(nearest).collect() }
    }

    /// The typical cost of driving from a group to one of its near neighbours, plus that of waiting as long. The kind
    /// with the most trucks sets the rates.
    pub fn cost_of_a_near_leg(&self, network: &Network, ways: &[Vec<NodeId>]) -> f64 {
        let median = |of_arc: &dyn Fn(NodeId, NodeId) -> f64| {
            let leg = |group: usize, other: usize| of_arc(ways[group][0], ways[other][0]);
            let near =
                (0..).zip(&self.neighbours).flat_map(|(group, near)| near.iter().take(10).map(move |&o| (group, o)));
            let mut legs: Vec<f64> =
                near.map(|(a, b)| leg(a, b)).filter(|leg| leg.is_finite() && *leg > 1e-9).collect();
            legs.sort_by(f64::total_cmp);
            legs.get(legs.len() / 2).copied().unwrap_or(1.0)
        };
        let kinds = network.instance.trucks.iter().zip(&network.guiding.legs);
        let Some((truck, legs)) = kinds.max_by_key(|(truck, _)| truck.count) else { return 0.0 };
        let waiting_cost = truck.costs.waiting;
        // Every plan pays for the service, so it is left out.
        let service = |to| {
            if truck.costs.service > 0.0 {
                truck.costs.service * network.instance.timing(to).service / legs.rate
            } else {
                0.0
            }
        };
        let driving = legs.rate * median(&|from, to| legs.billed.between(from, to) - service(to));
        driving
            + if waiting_cost > 0.0 { waiting_cost * median(&|from, to| legs.minutes.between(from, to)) } else { 0.0 }
    }

    pub fn neighbours(&self, group: usize) -> &[usize] {
        &self.neighbours[group]
    }

    pub fn apply(&self, network: &Network, solution: &mut Solution, random: &mut impl Rng) {
        let instance = &network.instance;
        let (tours, nodes) =
            solution.routes().fold((0, 0), |(tours, nodes), route| (tours + 1, nodes + route.nodes.len()));
        let longest = network.parameters.lns_longest_string.min(1.5 * nodes as f64 / tours.max(1) as f64).max(1.0);
        let strings = (1.0
            + random.random::<f64>() * (4.0 * network.parameters.lns_mean_removed / (1.0 + longest) - 1.0))
            as usize;
        // Half of the time the ruin is centred on an unserved request, to make room for it.
        let left_out = solution.unserved.choose(random).copied().filter(|_| random.random());
        let centre = left_out.unwrap_or_else(|| random.random_range(0..instance.groups.len()));

        let mut ruined = Vec::new();
        for &group in &self.neighbours[centre] {
            for _ in 0..solution.places[group].len() {
                let Some(&place) = solution.places[group].choose(random).filter(|place| !ruined.contains(*place))
                else {
                    continue;
                };
                let Some(tour) = &solution.tours[place] else { continue };
                let (truck, mut nodes) = (tour.route.truck, tour.route.nodes.clone());
                let at = nodes.iter().position(|&node| instance.group_of(node) == Some(group)).unwrap_or(0);
                let removed = remove_string(instance, &mut nodes, at, longest, random);
                solution.unserved.extend(removed.into_iter().filter_map(|node| instance.group_of(node)));
                let tour = solution.salvage(network, Self::any_truck(network, solution, truck, random), nodes);
                solution.put(instance, place, tour);
                ruined.push(place);
                if ruined.len() >= strings {
                    return;
                }
            }
        }
    }

    /// Picks the kind of truck for a ruined tour: mostly its own, and now and then another kind that has a truck free.
    fn any_truck(network: &Network, solution: &Solution, own: usize, random: &mut impl Rng) -> usize {
        let other = random.random_range(0..network.instance.trucks.len());
        let is_under_way = |truck: usize| !network.instance.trucks[truck].openings.is_empty();
        let is_free = solution.trucks_used[other] < network.instance.trucks[other].count;
        if is_free && !is_under_way(own) && !is_under_way(other) && random.random_bool(0.2) { other } else { own }
    }
}

/// Removes a string of stops around index `at`, and returns them. Half of the time a stretch inside the string stays,
/// and half of the time its reloads stay.
fn remove_string(
    instance: &Instance,
    nodes: &mut Vec<NodeId>,
    at: usize,
    longest: f64,
    random: &mut impl Rng,
) -> Vec<NodeId> {
    let length = ((1.0 + random.random::<f64>() * longest.min(nodes.len() as f64)) as usize).min(nodes.len());
    let spare = nodes.len() - length;
    let kept = if length > 1 && spare > 0 && random.random() { random.random_range(1..=spare) } else { 0 };
    let span = length + kept;
    let start = random.random_range((at + 1).saturating_sub(span)..=at.min(nodes.len() - span));
    let keep_from = start + random.random_range(0..length);
    let keeps_reloads: bool = random.random();
    let (mut position, mut removed) = (0, Vec::with_capacity(length));
    nodes.retain(|&node| {
        let goes = (start..start + span).contains(&position)
            && !(keep_from..keep_from + kept).contains(&position)
            && (instance.is_request(node) || !keeps_reloads);
        position += 1;
        removed.extend(goes.then_some(node));
        !goes
    });
    removed
}
