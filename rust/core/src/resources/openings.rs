//! A truck under way begins its route with its openings, and no other truck may make them.
//!
//! An opening is a required request at the truck's home, which takes no time. There is one for each box on board, at
//! which the truck gets that box, or a single one if it is bare. So every search can take a truck to start bare and to
//! serve a request, and the master sees to it that the truck has a route.

use super::{Context, Resource};
use crate::instance::{Direction, Leg, NodeId, Rest};

/// The rule concerns one arc at a time, so it needs no state.
#[derive(Debug)]
pub struct Openings {
    /// For each node, its group if it is an opening of any truck, and the opening that this truck must make next.
    /// It is empty if no truck is under way.
    links: Vec<(Option<usize>, Option<usize>)>,
    own: Vec<usize>,
    is_forward: bool,
}

impl Openings {
    pub fn new(&Context { instance, truck, direction, .. }: &Context) -> Self {
        let (is_opening, own) = (instance.opening_groups(), truck.openings.clone());
        let link = |node: NodeId| {
            let group = instance.group_of(node).filter(|&group| is_opening[group]);
            let next = match own.iter().position(|&opening| Some(opening) == group) {
                Some(position) => own.get(position + 1),
                None => own.first().filter(|_| node == truck.source),
            };
            (group, next.copied())
        };
        let links = if is_opening.contains(&true) { instance.node_ids().map(link).collect() } else { Vec::new() };
        Self { links, own, is_forward: direction == Direction::Forward }
    }

    /// An opening is no real stop, so no break can be taken there.
    #[inline(always)]
    fn permits(&self, leg: Leg) -> bool {
        if self.links.is_empty() {
            return true;
        }
        let (from, to) = if self.is_forward { (leg.from, leg.to) } else { (leg.to, leg.from) };
        let (due, opening) = (self.links[from as usize].1, self.links[to as usize].0);
        due == opening && (opening.is_none() || leg.rest != Rest::Break)
    }
}

impl Resource for Openings {
    type State = ();

    fn start(&self) {}

    #[inline(always)]
    fn extend(&self, (): (), leg: Leg, _: &mut f64) -> Option<()> {
        self.permits(leg).then_some(())
    }

    #[inline(always)]
    fn dominates(&self, (): (), (): (), _: &mut f64) -> bool {
        true
    }

    #[inline(always)]
    fn join(&self, (): (), leg: Leg, (): (), _: &mut f64) -> bool {
        self.permits(leg)
    }

    fn best_at(&self, node: NodeId) -> Option<()> {
        let opening = self.links.get(node as usize).and_then(|link| link.0);
        opening.is_none_or(|group| self.own.contains(&group)).then_some(())
    }
}
