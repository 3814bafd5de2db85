//! Finds the cheapest position for one request.

use rand::Rng;

use super::confirmed::Confirmed;
use super::links::Links;
use super::solution::Solution;
use super::tour::Tour;
use crate::instance::Direction::{Backward, Forward};
use crate::instance::{Legs, NodeId, Route};
use crate::network::Network;
use crate::resources::Rules;

pub struct Insertion<'a, R> {
    pub network: &'a Network,
    pub links: &'a Links,
    pub confirmed: &'a Confirmed,
    /// With a generator, a position is now and then overlooked, so that the search does not rebuild the same plan.
    pub random: Option<&'a mut R>,
    /// Only insertions that add less than this cost are of interest.
    pub cheapest: f64,
    /// The place of the tour that `best` would replace, once there is one.
    pub place: Option<usize>,
    pub best: &'a mut Route,
    /// Spare storage, so that trying a position allocates nothing.
    pub trial: &'a mut Route,
    pub work: u64,
}

impl<R: Rng> Insertion<'_, R> {
    /// Tries the node in every tour.
    pub fn try_tours(&mut self, solution: &Solution, node: NodeId) {
        for (place, tour) in solution.tours.iter().enumerate() {
            if let Some(tour) = tour {
                self.try_tour(place, tour, node);
            }
        }
    }

    /// Tries the node in the tours that serve one of the `near` groups.
    pub fn try_tours_of(&mut self, solution: &Solution, near: &[usize], node: NodeId) {
        // A bit stands for every 128th place, so a tour of a larger plan may be overlooked.
        let mut tried = 0u128;
        self.work += 4 * near.len() as u64;
        for &place in near.iter().flat_map(|&group| &solution.places[group]) {
            if let Some(tour) = solution.tours[place].as_ref().filter(|_| tried >> (place % 128) & 1 == 0) {
                tried |= 1 << (place % 128);
                self.try_tour(place, tour, node);
            }
        }
    }

    /// Tries the node at every position: alone, and with a reload before or after it if the truck has one.
    #[inline(always)]
    pub fn try_tour(&mut self, place: usize, tour: &Tour, node: NodeId) {
        let (graph, truck) = (&*self.network.guiding, &self.network.instance.trucks[tour.route.truck]);
        let (rules, Legs { billed, rate, .. }) =
            (graph.rules(tour.route.truck, Forward), &graph.legs[tour.route.truck]);
        let (into, out_of) = (billed.row(Backward, node), billed.row(Forward, node));
        // At best, the new stop fills all the time that was spent waiting, and so saves all of the tour's charges.
        let least = if tour.route.nodes.is_empty() { truck.fixed_cost } else { -tour.charges };
        if self.network.instance.has_open_boxes() {
            return self.try_with_links(place, tour, node, least);
        }
        self.work += 5 + 4 * tour.positions.len() as u64;
        let rate = *rate;
        let (there, onward) = (graph.minutes.row(Backward, node), graph.minutes.row(Forward, node));
        let (window, is_timed) = (*rules.time.window(node), rules.time.is_tracked());
        for (index, glance) in tour.glances.iter().enumerate() {
            let (from, to) = (glance.from as usize, glance.to as usize);
            let added = least + rate * (into[from] + out_of[to] - glance.billed);
            if added < self.cheapest {
                let departure = window.departure(glance.ready + there[from]);
                if !is_timed || departure.is_some_and(|time| time + onward[to] <= glance.due) {
                    self.try_position(rules, (place, tour, index), &[node], added);
                } else {
                    self.work += 4;
                }
            }
        }
        let Some(reload) = truck.reload else { return };
        let (to_reload, from_reload) = (billed.row(Backward, reload), billed.row(Forward, reload));
        let (out, back) = (from_reload[node as usize], to_reload[node as usize]);
        for (index, glance) in tour.glances.iter().enumerate() {
            let (at, from, to) = ((place, tour, index), glance.from as usize, glance.to as usize);
            let added = |detour: f64| least + rate * (detour - glance.billed);
            self.try_position(rules, at, &[reload, node], added(to_reload[from] + out + out_of[to]));
            self.try_position(rules, at, &[node, reload], added(into[from] + back + from_reload[to]));
        }
    }

    /// `added` is what the insertion adds to the cost if the new route is charged nothing.
    #[inline(always)]
    fn try_position(&mut self, rules: &Rules, at: (usize, &Tour, usize), inserted: &[NodeId], added: f64) {
        if added < self.cheapest {
            self.work += 4;
            let (place, tour, index) = at;
            if let Some(charges) = tour.positions[index].charges_with(self.network, rules, inserted) {
                let both = [inserted[0], inserted[inserted.len() - 1]].map(|node| (index, node));
                self.take((place, tour), &tour.route.nodes, &both[..inserted.len()], added + charges);
            }
        }
    }

    /// Considers replacing the tour by `nodes`, with each of `inserted` put before the node of its index.
    #[inline(never)]
    pub(super) fn take(
        &mut self,
        (place, tour): (usize, &Tour),
        nodes: &[NodeId],
        inserted: &[(usize, NodeId)],
        mut added: f64,
    ) {
        let (network, blink_chance) = (self.network, self.network.parameters.lns_blink_chance);
        let is_too_dear = network.law.is_none() && added >= self.cheapest;
        if is_too_dear || self.random.as_mut().is_some_and(|r| r.random::<f64>() < blink_chance) {
            return;
        }
        let (truck, mut copied) = (tour.route.truck, 0);
        self.trial.truck = truck;
        self.trial.nodes.clear();
        for &(index, node) in inserted {
            self.trial.nodes.extend_from_slice(&nodes[std::mem::replace(&mut copied, index)..index]);
            self.trial.nodes.push(node);
        }
        self.trial.nodes.extend_from_slice(&nodes[copied..]);
        let route = &self.trial;
        self.work += 20;
        // The guiding times are only a guess at a law's, and they leave the breaks out. So the evaluator has the last word.
        if network.law.is_some() || network.instance.trucks[truck].breaks.is_some() {
            self.work += network.evaluation_work(truck) * (route.nodes.len() as u64 + 3);
            let Ok(whole) = network.evaluate(truck, &route.nodes) else { return };
            added = whole.cost - tour.route.cost;
        }
        if added < self.cheapest && !self.confirmed.is_hopeless(route) {
            (self.cheapest, self.place) = (added, Some(place));
            std::mem::swap(self.best, self.trial);
        }
    }
}
