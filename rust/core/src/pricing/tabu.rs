//! Heuristic pricing by tabu search from known routes, after Desaulniers, Lessard and Hadjar (Transportation Science,
//! 2008). A master of long routes has many optimal duals. Close variants of its routes pin them down soonest.

use super::pricer::NEGATIVE;
use crate::instance::Direction::{Backward, Forward};
use crate::instance::{Matrix, Node, NodeId, Route};
use crate::lns::tour::{Position, Tour};
use crate::master::duals::Duals;
use crate::network::Network;

#[derive(Clone, Copy)]
enum Move {
    Remove(usize),
    Insert(usize, NodeId),
}

pub struct Tabu<'a> {
    network: &'a Network,
    duals: &'a Duals,
    /// The reduced cost of each arc, without the duals of its nodes.
    arcs: Matrix,
    pub found: Vec<(f64, Route)>,
    pub work: u64,
}

impl<'a> Tabu<'a> {
    pub fn new(network: &'a Network, duals: &'a Duals, truck: usize) -> Self {
        let (nodes, legs) = (network.instance.nodes.len(), &network.guiding.legs[truck]);
        let reduced_cost = |from, to| match legs.cost(from, to) {
            f64::INFINITY => f64::INFINITY,
            cost => duals.cost_weight * cost - duals.of_arc(truck, from, to),
        };
        let arcs = Matrix::from_fn(nodes, reduced_cost);
        Self { network, duals, arcs, found: Vec::new(), work: 2 * (nodes * nodes) as u64 }
    }

    /// Takes the best move that is not tabu, `steps` times, and notes the routes of negative reduced cost.
    pub fn walk_from(&mut self, start: &Route, steps: usize) {
        let instance = &self.network.instance;
        let Ok(mut tour) = Tour::new(self.network, start.truck, &start.nodes) else { return };
        let mut tabu_until = vec![0; instance.groups.len()];
        let mut now = self.duals.reduced_cost(start);
        let mut least = now;
        for step in 0..steps {
            // A tabu move is allowed all the same if it leads to the best route so far.
            let is_allowed = |group: usize, change: f64| tabu_until[group] <= step || now + change < least + NEGATIVE;
            let Some(best) = self.best_move(&tour, is_allowed) else { return };
            let mut nodes = tour.route.nodes.clone();
            let moved = match best {
                Move::Remove(position) => nodes.remove(position),
                Move::Insert(position, node) => {
                    nodes.insert(position, node);
                    node
                }
            };
            instance
                .group_of(moved)
                .inspect(|&group| tabu_until[group] = step + self.network.parameters.tabu_tenure + step % 5);
            self.work += 300 + (self.network.evaluation_work(start.truck) + 30) * nodes.len() as u64;
            if let Ok(next) = Tour::new(self.network, start.truck, &nodes) {
                now = self.duals.reduced_cost(&next.route);
                self.found.extend((now < NEGATIVE).then(|| (now, next.route.clone())));
                (tour, least) = (next, least.min(now));
            }
        }
    }

    /// Moves are compared without the rules' charges and the subset-row duals, which do not add up arc by arc.
    fn best_move(&mut self, tour: &Tour, is_allowed: impl Fn(usize, f64) -> bool) -> Option<Move> {
        let (network, instance) = (self.network, &self.network.instance);
        let rules = network.guiding.rules(tour.route.truck, Forward);
        let mut copies_left: Vec<i32> = instance.groups.iter().map(|group| group.copies.into()).collect();
        let (mut best, mut least) = (None, f64::INFINITY);
        for (position, &node) in tour.route.nodes.iter().enumerate() {
            let Some(group) = instance.group_of(node) else { continue };
            copies_left[group] -= 1;
            let without = Position { head: tour.positions[position].head, ..tour.positions[position + 1] };
            let (from, to) = (without.head.node, without.tail.node);
            let detour = self.arcs.between(from, node) + self.arcs.between(node, to);
            let change = self.arcs.between(from, to) - detour + self.duals.of_nodes[node as usize];
            if change < least && is_allowed(group, change) && without.charges_with(network, rules, &[]).is_some() {
                (best, least) = (Some(Move::Remove(position)), change);
            }
        }
        let is_left = |node: &Node| node.group().is_some_and(|group| copies_left[group] > 0);
        let node_duals: Vec<f64> = instance
            .nodes
            .iter()
            .zip(&self.duals.of_nodes)
            .map(|(node, &dual)| if is_left(node) { dual } else { f64::NEG_INFINITY })
            .collect();
        self.work += (tour.positions.len() as u64 + 2) * node_duals.len() as u64;
        for (index, position) in tour.positions.iter().enumerate() {
            let direct = self.arcs.between(position.head.node, position.tail.node);
            let detours =
                self.arcs.row(Forward, position.head.node).iter().zip(self.arcs.row(Backward, position.tail.node));
            for (node, ((into, out_of), dual)) in (0..).zip(detours.zip(&node_duals)) {
                let change = into + out_of - direct - dual;
                if change < least
                    && position.charges_with(network, rules, &[node]).is_some()
                    && instance.group_of(node).is_some_and(|group| is_allowed(group, change))
                {
                    (best, least) = (Some(Move::Insert(index, node)), change);
                }
            }
        }
        best
    }
}
