//! The rows of the master other than those that serve the groups: limits on the fleet, cuts and branching decisions.

use fixedbitset::FixedBitSet;

use crate::instance::{Instance, NodeId, Route};

pub type NodeSet = FixedBitSet;

pub fn node_set(instance: &Instance, contains: impl Fn(NodeId) -> bool) -> NodeSet {
    let mut set = NodeSet::with_capacity(instance.nodes.len());
    set.extend((0..instance.nodes.len()).filter(|&node| contains(node as NodeId)));
    set
}

/// Counts the arcs from one set of nodes to another. Trucks, trips, visits, edges and capacity cuts are all flows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Flow {
    /// The kind of truck whose arcs count, or `None` for every kind.
    pub truck: Option<usize>,
    pub from: NodeSet,
    pub to: NodeSet,
}

impl Flow {
    pub fn new(
        instance: &Instance,
        truck: Option<usize>,
        from: impl Fn(NodeId) -> bool,
        to: impl Fn(NodeId) -> bool,
    ) -> Self {
        Self { truck, from: node_set(instance, from), to: node_set(instance, to) }
    }

    #[inline]
    pub fn counts(&self, truck: usize, from: NodeId, to: NodeId) -> bool {
        self.truck.is_none_or(|kind| kind == truck) && self.from[from as usize] && self.to[to as usize]
    }
}

/// A subset-row cut counts every second visit to `members`, which are the nodes of some groups. A visit that is not yet
/// part of a pair is forgotten when the route leaves the nodes in `memory`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SubsetRow {
    pub members: NodeSet,
    pub memory: NodeSet,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    Flow(Flow),
    SubsetRow(SubsetRow),
    /// Counts one route: the branching rule of last resort, which can split any fractional solution.
    Route(Route),
}

impl Row {
    pub fn coefficient(&self, instance: &Instance, route: &Route) -> usize {
        match self {
            Self::Flow(flow) => route.arcs(instance).filter(|&(from, to)| flow.counts(route.truck, from, to)).count(),
            Self::Route(counted) => usize::from(counted == route),
            Self::SubsetRow(cut) => {
                let (mut pairs, mut odd) = (0, false);
                for node in route.nodes.iter().map(|&node| node as usize) {
                    odd &= cut.memory[node];
                    if cut.members[node] {
                        pairs += usize::from(odd);
                        odd = !odd;
                    }
                }
                pairs
            }
        }
    }
}
