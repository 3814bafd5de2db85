//! The nodes of the graph. A node is one thing that a truck can do, at a site and within a window.

use super::Transfer;

/// An index into [`super::Instance::nodes`].
pub type NodeId = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// A truck begins its route.
    Start,
    /// A truck ends its route.
    Finish,
    /// A truck hands in its whole load and takes a new one, between two trips.
    Reload,
    /// On a network day, a truck takes one box or hands one in.
    Exchange,
    /// A truck serves one request of this group. A group has a node for each way to serve it.
    Request(usize),
}

/// Where an activity takes place, when it may begin, and how long it lasts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    pub site: usize,
    /// The minutes that the activity takes.
    pub service: f64,
    /// Minus infinity if the window is open from the start.
    pub earliest: f64,
    /// Infinity if the window never closes. The tolerance is not included.
    pub latest: f64,
    /// Under a law of travel, the window's own limit on its chance of being missed. Without one, the route's covers it.
    pub epsilon: Option<f64>,
}

/// What a container holds, sorted by how much it restricts the other slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cargo {
    /// There is no container.
    #[default]
    Nothing,
    Empty,
    Ordinary,
    Special,
}

/// What a stop of a port day does to the load. A loaded box that the truck gives is an import, and one that it gets is
/// an export.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Handling {
    pub gives: Cargo,
    pub gets: Cargo,
    /// The slots that the box takes.
    pub slots: u8,
    /// The owner of the empty box, where one is involved.
    pub line: u32,
}

impl Handling {
    /// The same stop with time running backwards: imports become exports, and pick-ups become drops.
    pub fn mirrored(self) -> Self {
        Self { gives: self.gets, gets: self.gives, ..self }
    }

    /// Whether a trip can make any number of such stops. With a loaded box it cannot, because that box holds its slot
    /// from the start of the trip or until its end.
    pub fn is_repeatable(self) -> bool {
        self.gives.max(self.gets) <= Cargo::Empty
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub activity: Activity,
    pub timing: Timing,
    pub demand: f64,
    pub handling: Handling,
    /// The numbers of the skills that a truck must have to do this.
    pub needs: Vec<u32>,
    pub transfer: Transfer,
    /// For an exchange, the minutes that are added to it if it is the last of its call.
    pub turn: f64,
    /// True for the finish of an open route, which lies wherever the truck is. Its own site then counts for nothing.
    pub is_anywhere: bool,
}

impl Node {
    #[inline]
    pub fn group(&self) -> Option<usize> {
        if let Activity::Request(group) = self.activity { Some(group) } else { None }
    }
}
