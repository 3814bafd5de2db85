//! The arcs that a part of the search tree may still use.

use crate::instance::{Direction, Instance, Leg, NodeId, Route};
use crate::network::Network;
use crate::resources::Resource;

/// For each kind of truck and each node, the nodes that may follow it, sorted.
#[derive(Clone, Debug)]
pub struct Arcs(pub Vec<Vec<Vec<NodeId>>>);

impl Arcs {
    /// Arc filtering: keeps an arc if the best conceivable partial route at its first node can be extended along it.
    ///
    /// How the truck gets to that node is left open, because a detour may be faster than the direct road.
    pub fn possible(network: &Network) -> Self {
        let (instance, graph) = (&network.instance, &network.bounding);
        let of_truck = |truck: usize| {
            let rules = graph.rules(truck, Direction::Forward);
            let successors = |from: NodeId| {
                let Some(best) = rules.best_at(from).filter(|_| instance.trucks[truck].count > 0) else {
                    return Vec::new();
                };
                let minutes = graph.minutes.row(Direction::Forward, from);
                let single = instance.group_of(from).filter(|&group| instance.groups[group].copies == 1);
                let is_possible = |&to: &NodeId| {
                    rules.allows(best, Leg::new(from, to, minutes[to as usize]))
                        && (single.is_none() || instance.group_of(to) != single)
                };
                instance.node_ids().filter(is_possible).collect()
            };
            instance.node_ids().map(successors).collect()
        };
        Self((0..instance.trucks.len()).map(of_truck).collect())
    }

    pub fn count(&self) -> usize {
        self.0.iter().flatten().map(Vec::len).sum()
    }

    pub fn allows(&self, truck: usize, from: NodeId, to: NodeId) -> bool {
        self.0[truck][from as usize].binary_search(&to).is_ok()
    }

    pub fn allows_route(&self, instance: &Instance, route: &Route) -> bool {
        route.arcs(instance).all(|(from, to)| self.allows(route.truck, from, to))
    }

    /// Only the arcs between nodes that `is_open` accepts.
    pub fn restricted(&self, is_open: impl Fn(NodeId) -> bool) -> Self {
        let successors = |(from, successors): (usize, &Vec<NodeId>)| {
            successors.iter().copied().filter(|&to| is_open(from as NodeId) && is_open(to)).collect()
        };
        Self(self.0.iter().map(|of_truck| of_truck.iter().enumerate().map(successors).collect()).collect())
    }
}
