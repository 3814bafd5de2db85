//! The master's duals, arranged so that they can be added up along a route.

use rustc_hash::FxHashMap;

use super::row::{Flow, Row};
use crate::instance::{Instance, NodeId, Route};
use crate::resources::{CutBits, SubsetRowDuals};

#[derive(Debug)]
pub struct Duals {
    /// Multiplies real costs. It is the master's scale when optimising, and 0 when testing for feasibility alone.
    pub cost_weight: f64,
    /// For each node, the dual of its group's row.
    pub of_nodes: Vec<f64>,
    /// The duals of the rows that count a single route. Labels cannot see them.
    pub of_routes: FxHashMap<Route, f64>,
    pub subset_rows: SubsetRowDuals,
    /// In a dive, how many requests of each group are still to be served. Labeling then serves no more than those.
    pub copies_left: Option<Vec<u8>>,
    /// For each arc, the sum of the duals of the flows that count it for every kind of truck.
    of_arcs: Vec<f64>,
    /// The flows that count one kind of truck, with their duals.
    truck_flows: Vec<(Flow, f64)>,
    /// The source and the sink of each kind of truck.
    ends: Vec<(NodeId, NodeId)>,
}

impl Duals {
    /// `values` has the duals of the groups first, then those of `rows`.
    ///
    /// # Panics
    /// If a subset-row cut has a positive dual, or too many have a negative one; see [`SubsetRowDuals::add`].
    pub fn new(instance: &Instance, rows: &[Row], values: &[f64], cost_weight: f64) -> Self {
        assert_eq!(values.len(), instance.groups.len() + rows.len());
        let nodes = instance.nodes.len();
        let mut duals = Self {
            cost_weight,
            of_nodes: instance.nodes.iter().map(|node| node.group().map_or(0.0, |group| values[group])).collect(),
            of_routes: FxHashMap::default(),
            subset_rows: SubsetRowDuals::new(nodes),
            copies_left: None,
            of_arcs: vec![0.0; nodes * nodes],
            truck_flows: Vec::new(),
            ends: instance.trucks.iter().map(|truck| (truck.source, truck.sink)).collect(),
        };
        for (row, &dual) in rows.iter().zip(&values[instance.groups.len()..]).filter(|(_, dual)| **dual != 0.0) {
            match row {
                Row::Flow(flow) if flow.truck.is_some() && instance.trucks.len() > 1 => {
                    duals.truck_flows.push((flow.clone(), dual))
                }
                Row::Flow(flow) => {
                    for from in flow.from.ones() {
                        flow.to.ones().for_each(|to| duals.of_arcs[from * nodes + to] += dual);
                    }
                }
                Row::Route(route) => *duals.of_routes.entry(route.clone()).or_default() += dual,
                Row::SubsetRow(cut) => duals.subset_rows.add(cut, dual),
            }
        }
        duals
    }

    #[inline]
    pub fn of_arc(&self, truck: usize, from: NodeId, to: NodeId) -> f64 {
        let shared = self.of_arcs[from as usize * self.of_nodes.len() + to as usize];
        if self.truck_flows.is_empty() {
            return shared;
        }
        let own = self.truck_flows.iter().filter(|(flow, _)| flow.counts(truck, from, to)).map(|(_, dual)| dual);
        shared + own.sum::<f64>()
    }

    /// The route's reduced cost, if it is below `limit`. Subset-row cuts can only add to it, so most routes are ruled
    /// out before those are looked at, and most others after a few of them.
    #[inline]
    pub fn reduced_cost_below(&self, route: &Route, limit: f64) -> Option<f64> {
        if self.truck_flows.is_empty() && self.of_routes.is_empty() {
            let (nodes, (source, sink)) = (self.of_nodes.len(), self.ends[route.truck]);
            let (mut rewards, mut row) = (0.0, source as usize * nodes);
            for to in route.nodes.iter().map(|&node| node as usize) {
                (rewards, row) = (rewards + (self.of_nodes[to] + self.of_arcs[row + to]), to * nodes);
            }
            let bound = self.cost_weight * route.cost - rewards - self.of_arcs[row + sink as usize];
            if bound >= limit || self.subset_rows.is_empty() {
                return (bound < limit).then_some(bound);
            }
            let (mut odd, mut with_cuts) = (CutBits::default(), bound);
            for &node in &route.nodes {
                with_cuts += self.subset_rows.visit(&mut odd, node);
                if with_cuts >= limit {
                    return None;
                }
            }
        }
        Some(self.reduced_cost(route)).filter(|&cost| cost < limit)
    }

    pub fn reduced_cost(&self, route: &Route) -> f64 {
        let (mut odd, mut reduced) = (CutBits::default(), self.cost_weight * route.cost);
        let (mut from, sink) = self.ends[route.truck];
        for &to in &route.nodes {
            let rewards = self.of_nodes[to as usize] + self.of_arc(route.truck, from, to);
            (reduced, from) = (reduced + self.subset_rows.visit(&mut odd, to) - rewards, to);
        }
        reduced -= self.of_arc(route.truck, from, sink);
        if self.of_routes.is_empty() { reduced } else { reduced - self.of_routes.get(route).unwrap_or(&0.0) }
    }
}
