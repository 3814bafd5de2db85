//! All the trips of one truck.

use std::hash::{Hash, Hasher};

use super::{Instance, NodeId};

/// When a truck leaves and where its driver rests. Under a law of travel these are a part of the route, because sampling
/// may refuse one timetable and accept another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Timetable {
    /// The truck leaves this many [`crate::risk::DEPARTURE_STEP`]s after its start.
    pub delay: u16,
    /// The positions in the route of the nodes that follow a break, in order.
    pub breaks: Vec<usize>,
}

static PLAIN: Timetable = Timetable { delay: 0, breaks: Vec::new() };

/// Two routes are equal when their kinds of truck, their nodes and their timetables are.
#[derive(Clone, Debug)]
pub struct Route {
    /// An index into [`Instance::trucks`].
    pub truck: usize,
    /// The nodes between the truck's source and its sink.
    pub nodes: Vec<NodeId>,
    pub cost: f64,
    /// `None` stands for the default. Nearly all routes have that, and pools hold millions.
    timetable: Option<Box<Timetable>>,
}

impl Route {
    pub fn new(truck: usize, nodes: Vec<NodeId>, cost: f64) -> Self {
        Self { truck, nodes, cost, timetable: None }
    }

    #[inline]
    pub fn with_timetable(self, timetable: &Timetable) -> Self {
        let is_plain = timetable.delay == 0 && timetable.breaks.is_empty();
        Self { timetable: (!is_plain).then(|| Box::new(timetable.clone())), ..self }
    }

    pub fn timetable(&self) -> &Timetable {
        self.timetable.as_deref().unwrap_or(&PLAIN)
    }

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
        self.truck == other.truck && self.nodes == other.nodes && self.timetable == other.timetable
    }
}

impl Eq for Route {}

impl Hash for Route {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.truck, &self.nodes).hash(state);
        self.timetable.iter().for_each(|timetable| timetable.hash(state));
    }
}
