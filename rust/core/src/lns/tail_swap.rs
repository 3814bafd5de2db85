//! Two tours exchange their ends, which string removals cannot do for long tours.

use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::ruin::Ruin;
use super::solution::Solution;
use super::tour::{Position, Tour};
use crate::instance::{Direction, Route};
use crate::network::Network;

/// A tour's place, its route, and the index of the first node of its end.
type Parting = (usize, Route, usize);

/// Swaps at neighbouring stops. Whatever then breaks a rule becomes unserved.
pub fn at_neighbours(network: &Network, ruin: &Ruin, solution: &mut Solution, random: &mut impl Rng) {
    let instance = &network.instance;
    let locate = |group: usize, place: usize| {
        let route = &solution.tours[place].as_ref()?.route;
        Some((place, route.clone(), route.nodes.iter().position(|&node| instance.group_of(node) == Some(group))?))
    };
    let centre = random.random_range(0..instance.groups.len());
    let Some((place, first, at)) = solution.places[centre].choose(random).and_then(|&place| locate(centre, place))
    else {
        return;
    };
    let elsewhere = |&group: &usize| Some((group, *solution.places[group].iter().find(|&&other| other != place)?));
    let near = ruin.neighbours(centre).iter().filter_map(elsewhere).nth(random.random_range(0..8));
    let unused = (solution.trucks_used[first.truck] < instance.trucks[first.truck].count && random.random_bool(0.2))
        .then(|| (solution.vacancy(), Route::new(first.truck, Vec::new(), 0.0), 0));
    if let Some(second) = unused.or_else(|| near.and_then(|(group, place)| locate(group, place))) {
        swap(network, solution, (place, first, at + 1), second);
    }
}

/// Swaps where the loads and the times of both tours fit. On a network day that is rare at neighbouring stops. So
/// one position is drawn, and its cheapest partner is looked for, with costs blurred by up to `noise`.
/// Returns the work.
pub fn at_equal_loads(network: &Network, solution: &mut Solution, noise: f64, random: &mut impl Rng) -> u64 {
    let tours = || solution.tours.iter().enumerate().filter_map(|(place, tour)| Some((place, tour.as_ref()?)));
    let openings = |tour: &Tour| network.instance.trucks[tour.route.truck].openings.len();
    let Some((place, first)) = tours().choose(random) else { return 0 };
    let (legs, at) =
        (&network.guiding.legs[first.route.truck], random.random_range(openings(first)..first.positions.len()));
    let (own, is_timed) =
        (&first.positions[at], network.guiding.rules(first.route.truck, Direction::Forward).time.is_tracked());
    // The rules cannot join the states of two kinds of truck, so only the load and the time are compared here.
    let link = |Position { head, .. }: &Position, Position { tail, is_open, .. }: &Position| {
        let is_in_time =
            || !is_timed || head.state.ready() + legs.minutes.between(head.node, tail.node) <= -tail.state.ready();
        (*is_open && head.state.key() == tail.state.key() && is_in_time()).then(|| legs.cost(head.node, tail.node))
    };
    let (mut best, mut least, mut work) = (None, f64::INFINITY, 0);
    for (other_place, second) in tours().filter(|other| other.0 != place) {
        work += 5 * second.positions.len() as u64;
        for (other_at, other) in second.positions.iter().enumerate().skip(openings(second)) {
            let changes_nothing = at == first.route.nodes.len() && other_at == second.route.nodes.len();
            if !changes_nothing && let Some(links) = link(own, other).and_then(|one| Some(one + link(other, own)?)) {
                let cost = links - legs.cost(other.head.node, other.tail.node) + noise * random.random::<f64>();
                if cost < least {
                    (best, least) = (Some((other_place, &second.route, other_at)), cost);
                }
            }
        }
    }
    if let Some((other_place, second, other_at)) = best {
        let (first, second) = ((place, first.route.clone(), at), (other_place, second.clone(), other_at));
        swap(network, solution, first, second);
    }
    work
}

fn swap(network: &Network, solution: &mut Solution, first: Parting, second: Parting) {
    let ((head, tail), (other_head, other_tail)) = (first.1.nodes.split_at(first.2), second.1.nodes.split_at(second.2));
    for (&(place, Route { truck, .. }, _), nodes) in [(&first, [head, other_tail]), (&second, [other_head, tail])] {
        let tour = solution.salvage(network, truck, nodes.concat());
        solution.put(&network.instance, place, tour);
    }
}
