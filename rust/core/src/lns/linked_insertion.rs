//! Inserts a request of a network day together with the other ends of its boxes: its exchanges, or a street turn.

use rand::Rng;

use super::insertion::Insertion;
use super::tour::{Position, Tour, unfinished_positions};
use crate::instance::Direction::Forward;
use crate::instance::{ClassId, Leg, NO_BOX, NodeId, Passage};
use crate::resources::{Resource, Rules, Segment};

/// A tour, or a changed copy of it, and what is to be put into it.
struct Target<'a> {
    place: usize,
    tour: &'a Tour,
    rules: &'a Rules,
    nodes: &'a [NodeId],
    positions: &'a [Position],
    /// How many of the positions, from the first, have a valid head.
    heads: usize,
    /// The stops to insert, in their order. For each there is a choice of nodes.
    stops: &'a [&'a [NodeId]],
}

/// For each stop that has been inserted, the index of its position and its node.
type Chosen = [(usize, NodeId); 3];

impl<R: Rng> Insertion<'_, R> {
    /// `least` is what an insertion adds to the cost if it takes no detour and the new route is charged nothing.
    pub(super) fn try_with_links(&mut self, place: usize, tour: &Tour, node: NodeId, least: f64) {
        let (network, links, own) = (self.network, self.links, [node]);
        let (instance, truck) = (&network.instance, tour.route.truck);
        let transfer = instance.nodes[node as usize].transfer;
        let is_turned = |class: ClassId| instance.box_classes[class as usize].passage == Passage::StreetTurn;
        let is_exchanged = |class: ClassId| class != NO_BOX && !is_turned(class);
        let stops = [links.exchanges(transfer.gives), &own, links.exchanges(transfer.gets)];
        let stops = &stops[usize::from(!is_exchanged(transfer.gives))..2 + usize::from(is_exchanged(transfer.gets))];
        let (rules, nodes, positions) = (network.guiding.rules(truck, Forward), &tour.route.nodes, &tour.positions);
        let target = Target { place, tour, rules, nodes, positions, heads: positions.len(), stops };
        if !is_turned(transfer.gives) && !is_turned(transfer.gets) {
            return self.try_first_stop(&target, least);
        }
        self.work += 5 + nodes.len() as u64;
        for (at, &partner) in nodes.iter().enumerate() {
            let Some(turned) = links.turned(partner) else { continue };
            let transfer_at = |node: NodeId| instance.nodes[node as usize].transfer;
            let (old, new) = (transfer_at(partner), transfer_at(turned));
            // The partner's empty needs no exchange any more.
            let spared = if is_turned(transfer.gives) && new.gets == transfer.gives {
                (at..nodes.len()).find(|&later| transfer_at(nodes[later]).gives == old.gets)
            } else if is_turned(transfer.gets) && new.gives == transfer.gets {
                (0..at).rfind(|&earlier| transfer_at(nodes[earlier]).gets == old.gives)
            } else {
                None
            };
            let Some(spared) = spared else { continue };
            let mut nodes = nodes.clone();
            nodes[at] = turned;
            nodes.remove(spared);
            let (changed, heads) = unfinished_positions(network, truck, &nodes);
            self.work += 100 + 30 * changed.len() as u64;
            let billed = |positions: &[Position]| positions.iter().map(|position| position.billed).sum::<f64>();
            let added = least + network.guiding.legs.rate * (billed(&changed) - billed(positions));
            self.try_first_stop(&Target { nodes: &nodes, positions: &changed, heads, ..target }, added);
        }
    }

    fn try_first_stop(&mut self, target: &Target, added: f64) {
        let rate = self.network.guiding.legs.rate;
        for (index, position) in target.positions[..target.heads].iter().enumerate() {
            self.try_stop(target, (0, &mut [(0, 0); 3]), (index, &position.head), added - rate * position.billed);
        }
    }

    /// Tries the next of the target's stops right after `head`, which ends in the position `index`, and the others from
    /// there on. `added` does not include the arc that leaves `head`.
    fn try_stop(
        &mut self,
        target: &Target,
        (stop, chosen): (usize, &mut Chosen),
        (index, head): (usize, &Segment),
        added: f64,
    ) {
        let (legs, rules, position) = (&self.network.guiding.legs, target.rules, &target.positions[index]);
        let (next, is_last) = (position.tail.node, stop + 1 == target.stops.len());
        for &node in target.stops[stop] {
            self.work += 6;
            let Some(longer) = head.extend(rules, node, legs.minutes.between(head.node, node)) else { continue };
            let (added, head) = (added + legs.cost(head.node, node), longer);
            let (onward, minutes) = (legs.cost(node, next), legs.minutes.between(node, next));
            chosen[stop] = (index, node);
            self.work += 10;
            if is_last {
                if added + onward < self.cheapest
                    && position.is_open
                    && let Some(charges) = head.join(rules, minutes, &position.tail)
                {
                    let at = (target.place, target.tour);
                    self.take(at, target.nodes, &chosen[..=stop], added + onward + charges);
                }
            } else if onward == f64::INFINITY
                || added + onward < self.cheapest && is_in_time(rules, &head, minutes, position)
            {
                // More stops rarely make a route cheaper or quicker, except where they bridge a missing road.
                self.try_later_stops(target, (stop + 1, chosen), (index, head), added);
            }
        }
    }

    /// Does the same as [`Self::try_stop`], at `head` and at every later position that the truck can get to.
    fn try_later_stops(
        &mut self,
        target: &Target,
        (stop, chosen): (usize, &mut Chosen),
        (first, mut head): (usize, Segment),
        mut added: f64,
    ) {
        let legs = &self.network.guiding.legs;
        self.try_stop(target, (stop, chosen), (first, &head), added);
        for (index, &node) in (first + 1..).zip(&target.nodes[first..]) {
            self.work += 10;
            added += legs.cost(head.node, node) - legs.rate * target.positions[index].billed;
            let Some(longer) = head.extend(target.rules, node, legs.minutes.between(head.node, node)) else { return };
            head = longer;
            self.try_stop(target, (stop, chosen), (index, &head), added);
        }
    }
}

/// Whether the rest of the route keeps its windows after `head` and a drive of `minutes`, as far as that is known.
#[inline(always)]
fn is_in_time(rules: &Rules, head: &Segment, minutes: f64, position: &Position) -> bool {
    let leg = Leg { from: head.node, to: position.tail.node, minutes };
    !position.is_open || rules.time.join(head.state.time, leg, position.tail.state.time, &mut 0.0)
}
