//! The kinds of truck.

use super::{Direction, NodeId};

/// What a minute of each kind costs, and a kilometre.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Costs {
    pub driving: f64,
    /// A break counts as waiting.
    pub waiting: f64,
    /// A turn counts as service.
    pub service: f64,
    pub km: f64,
}

/// A driver may drive `after` minutes without a break. A break is taken on arrival at a stop, and lasts `minutes`.
#[derive(Clone, Copy, Debug)]
pub struct Breaks {
    pub after: f64,
    pub minutes: f64,
    /// The minutes that a truck under way has already driven since its last break.
    pub driven: f64,
}

/// A kind of truck. Kinds that start, finish or reload at the same site should name the same node, because every node
/// adds to the work for every kind. The times are therefore kept here, and not in those nodes.
#[derive(Clone, Debug)]
pub struct Truck {
    pub count: usize,
    /// The [`super::Activity::Start`] at which its routes begin.
    pub source: NodeId,
    /// The [`super::Activity::Finish`] at which its routes end.
    pub sink: NodeId,
    /// The [`super::Activity::Reload`] between two of its trips, if it may make several.
    pub reload: Option<NodeId>,
    /// When it may first leave its source.
    pub start: f64,
    /// When it must have left. It is finite, and lies from `start` to `end`.
    pub latest_start: f64,
    /// When it must be at its sink. It may be infinite.
    pub end: f64,
    /// The most minutes from leaving to finishing. It may be infinite.
    pub max_duration: f64,
    /// The most minutes of driving. It may be infinite.
    pub max_driving: f64,
    pub breaks: Option<Breaks>,
    /// The minutes that its reload takes.
    pub turn: f64,
    /// The most requests in a route, its `openings` included.
    pub max_stops: usize,
    pub max_trips: usize,
    /// The most demand in a trip. It may be infinite.
    pub capacity: f64,
    /// Its container slots of 20 ft.
    pub slots: u8,
    pub fixed_cost: f64,
    pub costs: Costs,
    /// The numbers of the skills that it has.
    pub skills: Vec<u32>,
    /// The most that the loaded boxes on board may weigh, on a network day. It may be infinite.
    pub max_weight: f64,
    /// For a truck under way, the groups with which its route begins, in order; see [`crate::resources::Openings`].
    pub openings: Vec<usize>,
}

impl Truck {
    /// The node at which a search in this direction begins, and the node at which it ends.
    pub fn ends(&self, direction: Direction) -> (NodeId, NodeId) {
        if direction == Direction::Forward { (self.source, self.sink) } else { (self.sink, self.source) }
    }
}
