//! A problem in numbers: activities, the groups of requests that they serve, and the kinds of truck.

mod activity;
mod boxes;
mod legs;
mod route;
mod truck;

use std::sync::Arc;

pub use activity::{Activity, Cargo, Handling, Node, NodeId, Timing};
pub use boxes::{BoxClass, ClassId, NO_BOX, Passage, Transfer};
pub use legs::{Direction, Leg, Legs, Matrix, Rest};
pub use route::{Route, Timetable};
pub use truck::{Breaks, Costs, Truck};

/// Identical requests, merged so that the search does not waste time on telling them apart.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    /// The number of requests, from 1 to [`Group::MAX_COPIES`].
    pub copies: u8,
    /// The cost of each request that is left unserved. It is infinite if they must be served.
    pub penalty: f64,
}

impl Group {
    pub const MAX_COPIES: u8 = 16;
}

/// A number for each pair of sites, with a row for each origin.
#[derive(Debug)]
pub struct SiteMatrix {
    pub sites: usize,
    pub values: Vec<f64>,
}

impl SiteMatrix {
    /// It is 0 within a site, whatever is stored.
    #[inline]
    pub fn between(&self, from: usize, to: usize) -> f64 {
        if from == to { 0.0 } else { self.values[from * self.sites + to] }
    }
}

#[derive(Clone, Debug)]
pub struct Instance {
    /// The nodes may be in any order, but searches are fastest when those of equal handling and transfer are
    /// adjacent.
    pub nodes: Vec<Node>,
    pub groups: Vec<Group>,
    pub trucks: Vec<Truck>,
    /// The kilometres between the sites, if any truck pays for them.
    pub distances: Option<Arc<SiteMatrix>>,
    /// The first stands for [`NO_BOX`], and is the default. On a port day there are no others.
    pub box_classes: Vec<BoxClass>,
}

impl Instance {
    pub fn requests(&self) -> usize {
        self.groups.iter().map(|group| group.copies as usize).sum()
    }

    pub fn node_ids(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len() as NodeId
    }

    /// The group that the node serves, if it serves a request.
    #[inline]
    pub fn group_of(&self, node: NodeId) -> Option<usize> {
        self.nodes[node as usize].group()
    }

    #[inline]
    pub fn is_request(&self, node: NodeId) -> bool {
        self.group_of(node).is_some()
    }

    /// The nodes that serve requests, each with its group.
    pub fn request_nodes(&self) -> impl Iterator<Item = (NodeId, usize)> + '_ {
        self.node_ids().filter_map(|node| Some((node, self.group_of(node)?)))
    }

    /// Whether the node is a request or an exchange, and so open to every kind of truck.
    #[inline]
    pub fn is_stop(&self, node: NodeId) -> bool {
        matches!(self.activity(node), Activity::Request(_) | Activity::Exchange)
    }

    pub fn stops(&self) -> impl Iterator<Item = NodeId> + Clone + '_ {
        self.node_ids().filter(|&node| self.is_stop(node))
    }

    pub fn exchanges(&self) -> impl Iterator<Item = NodeId> + Clone + '_ {
        self.node_ids().filter(|&node| self.activity(node) == Activity::Exchange)
    }

    /// Whether some box has an end of its own, or must make a street turn.
    #[inline]
    pub fn has_open_boxes(&self) -> bool {
        self.box_classes.len() > 1
    }

    /// For each class of box, the exchanges that take it or hand it in.
    pub fn exchanges_by_class(&self) -> Vec<Vec<NodeId>> {
        let mut exchanges = vec![Vec::new(); self.box_classes.len()];
        for node in self.exchanges() {
            let transfer = self.nodes[node as usize].transfer;
            exchanges[transfer.gives.max(transfer.gets) as usize].push(node);
        }
        exchanges
    }

    /// For each group, its nodes: one for each way to serve it.
    pub fn nodes_by_group(&self) -> Vec<Vec<NodeId>> {
        let mut nodes = vec![Vec::new(); self.groups.len()];
        self.request_nodes().for_each(|(node, group)| nodes[group].push(node));
        nodes
    }

    #[inline]
    pub fn activity(&self, node: NodeId) -> Activity {
        self.nodes[node as usize].activity
    }

    #[inline]
    pub fn timing(&self, node: NodeId) -> &Timing {
        &self.nodes[node as usize].timing
    }

    /// The node's timing for one kind of truck, with the end of its shift or the length of its reload filled in.
    #[inline]
    pub fn timing_for(&self, truck: &Truck, node: NodeId) -> Timing {
        self.adapted(truck, node, *self.timing(node))
    }

    pub fn has_turns(&self) -> bool {
        self.nodes.iter().any(|node| node.turn > 0.0)
    }

    /// The turn that is spent between two nodes. There is none unless the first is the last exchange of its call.
    #[inline]
    pub fn turn_between(&self, from: NodeId, to: NodeId) -> f64 {
        let (from, to) = (&self.nodes[from as usize], &self.nodes[to as usize]);
        if to.activity == Activity::Exchange && to.timing.site == from.timing.site { 0.0 } else { from.turn }
    }

    /// The two stops of a leg, as a law of travel sees them: the service of the first includes any turn, and the finish
    /// of an open route is at the site of the first.
    #[inline]
    pub fn ends_of_leg(&self, from: NodeId, to: NodeId) -> (Timing, Timing) {
        let (first, second) = (*self.timing(from), *self.timing(to));
        let site = if self.nodes[to as usize].is_anywhere { first.site } else { second.site };
        (Timing { service: first.service + self.turn_between(from, to), ..first }, Timing { site, ..second })
    }

    /// Does the same as [`Self::ends_of_leg`], for one kind of truck.
    #[inline]
    pub fn ends_of_leg_for(&self, truck: &Truck, from: NodeId, to: NodeId) -> (Timing, Timing) {
        let (first, second) = self.ends_of_leg(from, to);
        (self.adapted(truck, from, first), self.adapted(truck, to, second))
    }

    /// The stops of a route from its source to its sink, as a law of travel sees them.
    pub fn stops_of(&self, truck: &Truck, nodes: &[NodeId]) -> Vec<Timing> {
        let (mut stops, mut from) = (Vec::with_capacity(nodes.len() + 2), truck.source);
        for &to in nodes {
            stops.push(self.ends_of_leg_for(truck, std::mem::replace(&mut from, to), to).0);
        }
        stops.extend(<[Timing; 2]>::from(self.ends_of_leg_for(truck, from, truck.sink)));
        stops
    }

    /// What an arc costs for its distance, its turn and the service at its end. None of that depends on traffic.
    #[inline]
    pub fn certain_cost(&self, truck: &Truck, from: NodeId, to: NodeId) -> f64 {
        let Costs { service, km, .. } = truck.costs;
        let working =
            if service > 0.0 { self.turn_between(from, to) + self.timing_for(truck, to).service } else { 0.0 };
        let distance = self.distances.as_ref().filter(|_| km > 0.0).map_or(0.0, |distances| {
            let (from, to) = self.ends_of_leg(from, to);
            distances.between(from.site, to.site)
        });
        service * working + km * distance
    }

    /// For each group, whether it is among the [`Truck::openings`] of some truck.
    pub fn opening_groups(&self) -> Vec<bool> {
        let mut is_opening = vec![false; self.groups.len()];
        self.trucks.iter().flat_map(|truck| &truck.openings).for_each(|&group| is_opening[group] = true);
        is_opening
    }

    #[inline]
    fn adapted(&self, truck: &Truck, node: NodeId, timing: Timing) -> Timing {
        match self.activity(node) {
            Activity::Finish => Timing { latest: timing.latest.min(truck.end), ..timing },
            Activity::Reload => Timing { service: truck.turn, ..timing },
            Activity::Start | Activity::Exchange | Activity::Request(_) => timing,
        }
    }

    /// Whether a route may have to pay for waiting. It cannot if it has no breaks, and every window is open when the
    /// truck sets out.
    pub fn has_paid_waiting(&self) -> bool {
        let last_opening = self.nodes.iter().map(|node| node.timing.earliest).fold(f64::NEG_INFINITY, f64::max);
        let may_wait = |truck: &Truck| truck.breaks.is_some() || last_opening > truck.start;
        self.trucks.iter().any(|truck| truck.costs.waiting > 0.0 && may_wait(truck))
    }
}
