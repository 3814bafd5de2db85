//! A problem in numbers: activities, the groups of requests that they serve, and the kinds of truck.

mod activity;
mod boxes;
mod legs;
mod route;

use std::sync::Arc;

pub use activity::{Activity, Cargo, Handling, Node, NodeId, Timing};
pub use boxes::{BoxClass, ClassId, NO_BOX, Passage, Transfer};
pub use legs::{Direction, Leg, Legs, Matrix};
pub use route::Route;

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

/// A kind of truck. Kinds that start, finish or reload at the same site should name the same node, because every node
/// adds to the work for every kind. The times are therefore kept here, and not in those nodes.
#[derive(Clone, Debug)]
pub struct Truck {
    pub count: usize,
    /// The [`Activity::Start`] at which its routes begin.
    pub source: NodeId,
    /// The [`Activity::Finish`] at which its routes end.
    pub sink: NodeId,
    /// The [`Activity::Reload`] between two of its trips, if it may make several.
    pub reload: Option<NodeId>,
    /// When it leaves its source.
    pub start: f64,
    /// When it must be at its sink. It may be infinite.
    pub end: f64,
    /// The minutes that its reload takes.
    pub turn: f64,
    /// The most requests in a route.
    pub max_stops: usize,
    pub max_trips: usize,
    /// The most demand in a trip. It may be infinite.
    pub capacity: f64,
    /// Its container slots of 20 ft.
    pub slots: u8,
    pub fixed_cost: f64,
    /// The numbers of the skills that it has.
    pub skills: Vec<u32>,
    /// The most that the loaded boxes on board may weigh, on a network day. It may be infinite.
    pub max_weight: f64,
}

impl Truck {
    /// The node at which a search in this direction begins, and the node at which it ends.
    pub fn ends(&self, direction: Direction) -> (NodeId, NodeId) {
        if direction == Direction::Forward { (self.source, self.sink) } else { (self.sink, self.source) }
    }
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
    /// The cost of a minute of driving.
    pub driving_cost: f64,
    /// The cost of a minute of waiting.
    pub waiting_cost: f64,
    /// What the distance between two sites costs, if distance is paid for.
    pub distance_costs: Option<Arc<SiteMatrix>>,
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

    #[inline]
    pub fn distance_cost(&self, from: NodeId, to: NodeId) -> f64 {
        let Some(costs) = &self.distance_costs else { return 0.0 };
        let (from, to) = self.ends_of_leg(from, to);
        costs.between(from.site, to.site)
    }

    #[inline]
    fn adapted(&self, truck: &Truck, node: NodeId, timing: Timing) -> Timing {
        match self.activity(node) {
            Activity::Finish => Timing { latest: timing.latest.min(truck.end), ..timing },
            Activity::Reload => Timing { service: truck.turn, ..timing },
            Activity::Start | Activity::Exchange | Activity::Request(_) => timing,
        }
    }

    /// Whether a route may have to pay for waiting. It cannot if every window is open when the trucks set out.
    pub fn has_paid_waiting(&self) -> bool {
        let first_start = self.trucks.iter().map(|truck| truck.start).fold(f64::INFINITY, f64::min);
        self.waiting_cost > 0.0 && self.nodes.iter().any(|node| node.timing.earliest > first_start)
    }
}
