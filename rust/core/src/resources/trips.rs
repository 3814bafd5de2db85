//! The shape of a route: it runs from the truck's own source to its own sink, in at most `max_trips` trips that each
//! serve a request, with the truck's own reload between them.

use super::{Context, Resource};
use crate::instance::{Leg, NodeId};

/// What a node is to this kind of truck, in the direction of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    First,
    /// A request or an exchange.
    Stop,
    Reload,
    Last,
    /// The start, finish or reload of another kind of truck.
    Foreign,
}

/// The state is the number of reloads. At the end of the route it is set above the limit, so that nothing can follow.
#[derive(Debug)]
pub struct Trips {
    roles: Vec<Role>,
    most_reloads: u16,
}

impl Trips {
    pub fn new(&Context { instance, truck, direction, .. }: &Context) -> Self {
        let role = |node| if instance.is_stop(node) { Role::Stop } else { Role::Foreign };
        let mut roles: Vec<Role> = instance.node_ids().map(role).collect();
        let (first, last) = truck.ends(direction);
        (roles[first as usize], roles[last as usize]) = (Role::First, Role::Last);
        truck.reload.inspect(|&reload| roles[reload as usize] = Role::Reload);
        Self { roles, most_reloads: truck.max_trips.min(instance.requests()).saturating_sub(1) as u16 }
    }

    #[inline(always)]
    fn is_stop(&self, node: NodeId) -> bool {
        self.roles[node as usize] == Role::Stop
    }
}

impl Resource for Trips {
    type State = u16;

    fn start(&self) -> u16 {
        0
    }

    #[inline(always)]
    fn extend(&self, reloads: u16, leg: Leg, _: &mut f64) -> Option<u16> {
        if self.is_stop(leg.to) {
            return (reloads <= self.most_reloads).then_some(reloads);
        }
        match self.roles[leg.to as usize] {
            Role::Reload if reloads < self.most_reloads && self.is_stop(leg.from) => Some(reloads + 1),
            Role::Last if self.is_stop(leg.from) => Some(self.most_reloads + 1),
            _ => None,
        }
    }

    #[inline(always)]
    fn dominates(&self, reloads: u16, other: u16, _: &mut f64) -> bool {
        reloads <= other
    }

    #[inline(always)]
    fn join(&self, head: u16, leg: Leg, tail: u16, _: &mut f64) -> bool {
        head + tail <= self.most_reloads && (self.is_stop(leg.from) || self.is_stop(leg.to))
    }

    /// The default would find no state at a reload, because a reload must follow a stop.
    fn best_at(&self, node: NodeId) -> Option<u16> {
        match self.roles[node as usize] {
            Role::First | Role::Stop => Some(0),
            Role::Reload => (self.most_reloads > 0).then_some(1),
            Role::Last | Role::Foreign => None,
        }
    }
}
