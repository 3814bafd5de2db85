//! All the trips of one truck.

use std::hash::{Hash, Hasher};

use super::{Instance, NodeId};

/// Two routes are equal when their kinds of truck and their nodes are.
#[derive(Clone, Debug)]
pub struct Route {
    /// An index into [`Instance::trucks`].
    pub truck: usize,
    /// The nodes between the truck's source and its sink.
    pub nodes: Vec<NodeId>,
    pub cost: f64,
}

impl Route {
    /// Every arc from the source to the sink.
    pub fn arcs(&self, instance: &Instance) -> impl Iterator<Item = (NodeId, NodeId)> + use<'_> {
        let (truck, nodes) = (&instance.trucks[self.truck], || self.nodes.iter().copied());
        std::iter::once(truck.source).chain(nodes()).zip(nodes().chain([truck.sink]))
    }

    /// The group of each request that the route serves.
    pub fn groups<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = usize> + 'a {
        self.nodes.iter().filter_map(|&node| instance.group_of(node))
    }

    /// Whether it serves no group more often than the group has requests.
    pub fn is_elementary(&self, instance: &Instance) -> bool {
        self.keeps_to(instance, |group| instance.groups[group].copies.into())
    }

    /// Whether no group is served more often than it has `copies`.
    pub fn keeps_to(&self, instance: &Instance, copies: impl Fn(usize) -> usize) -> bool {
        let mut groups: Vec<usize> = self.groups(instance).collect();
        groups.sort_unstable();
        groups.chunk_by(|a, b| a == b).all(|same| same.len() <= copies(same[0]))
    }
}

impl PartialEq for Route {
    fn eq(&self, other: &Self) -> bool {
        self.truck == other.truck && self.nodes == other.nodes
    }
}

impl Eq for Route {}

impl Hash for Route {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.truck, &self.nodes).hash(state);
    }
}
