//! Inserts a request of a network day together with the other ends of its boxes: its exchanges, or a street turn.
//!
//! More stops rarely make a route cheaper or quicker. So the exchanges are tried only around the positions where the
//! request would pay and be in time without them.

use rand::Rng;

use super::insertion::Insertion;
use super::tour::{Position, Tour, unfinished_positions};
use crate::instance::Direction::{Backward, Forward};
use crate::instance::{ClassId, Legs, NO_BOX, NodeId, Passage};
use crate::resources::{Rules, Segment};

/// A tour, or a changed copy of it, and what is to be put into it.
#[derive(Clone, Copy)]
struct Target<'a> {
    place: usize,
    tour: &'a Tour,
    rules: &'a Rules,
    legs: &'a Legs,
    nodes: &'a [NodeId],
    positions: &'a [Position],
    request: NodeId,
    /// The exchanges that can supply the request's box. There is no list if it needs none.
    takes: Option<&'a [NodeId]>,
    hand_ins: Option<&'a [NodeId]>,
}

impl Target<'_> {
    /// The cost of the arc at a position.
    #[inline(always)]
    fn arc_cost(&self, index: usize) -> f64 {
        self.legs.rate * self.positions[index].billed
    }
}

/// The new route, up to some position of the target.
#[derive(Clone, Copy)]
struct Draft {
    head: Segment,
    index: usize,
    /// What it adds to the cost, if the arc that leaves `head` is free and nothing is charged.
    added: f64,
    /// For each stop that has been inserted, the index of its position and its node.
    inserted: [(usize, NodeId); 3],
    count: usize,
}

impl<R: Rng> Insertion<'_, R> {
    /// `least` is what an insertion adds to the cost if it takes no detour and the new route is charged nothing.
    pub(super) fn try_with_links(&mut self, place: usize, tour: &Tour, request: NodeId, least: f64) {
        let (network, links, truck) = (self.network, self.links, tour.route.truck);
        let transfer_at = |node: NodeId| network.instance.nodes[node as usize].transfer;
        let is_turned = |class: ClassId| network.instance.box_classes[class as usize].passage == Passage::StreetTurn;
        let exchanges = |class: ClassId| (class != NO_BOX && !is_turned(class)).then(|| links.exchanges(class));
        let (own, rules, nodes) = (transfer_at(request), network.guiding.rules(truck, Forward), &tour.route.nodes);
        let (takes, hand_ins) = (exchanges(own.gives), exchanges(own.gets));
        let legs = &network.guiding.legs[truck];
        let target = Target { place, tour, rules, legs, nodes, positions: &tour.positions, request, takes, hand_ins };
        if !is_turned(own.gives) && !is_turned(own.gets) {
            return self.try_positions(&target, 0..tour.positions.len(), tour.positions.len(), least);
        }
        self.work += 5 + 2 * nodes.len() as u64;
        for (at, &partner) in nodes.iter().enumerate() {
            let Some(turned) = links.turned(partner) else { continue };
            let (old, new) = (transfer_at(partner), transfer_at(turned));
            // The partner's empty needs no exchange any more.
            let (spared, indices) = if is_turned(own.gives) && new.gets == own.gives {
                ((at..nodes.len()).find(|&later| transfer_at(nodes[later]).gives == old.gets), at + 1..nodes.len())
            } else if is_turned(own.gets) && new.gives == own.gets {
                ((0..at).rfind(|&earlier| transfer_at(nodes[earlier]).gets == old.gives), 0..at)
            } else {
                continue;
            };
            let Some(spared) = spared else { continue };
            let mut nodes = nodes.clone();
            nodes[at] = turned;
            nodes.remove(spared);
            let (positions, heads) = unfinished_positions(network, truck, &nodes);
            self.work += 200 + 60 * positions.len() as u64;
            let billed = |all: &[Position]| all.iter().map(|position| position.billed).sum::<f64>();
            let added = least + legs.rate * (billed(&positions) - billed(&tour.positions));
            self.try_positions(&Target { nodes: &nodes, positions: &positions, ..target }, indices, heads, added);
        }
    }

    /// Tries the request at the positions of these indices. Only the first `heads` positions have a valid head.
    fn try_positions(&mut self, target: &Target, indices: std::ops::Range<usize>, heads: usize, added: f64) {
        let (legs, request) = (target.legs, target.request);
        let (into, out_of) = (legs.minutes.row(Backward, request), legs.minutes.row(Forward, request));
        self.work += 10 + 6 * indices.len() as u64;
        for index in indices.start..indices.end.min(heads) {
            let position = &target.positions[index];
            let (from, to) = (position.head.node, position.tail.node);
            // An exchange may bridge a missing road.
            let or_none = |value: f64| if value < f64::INFINITY { value } else { 0.0 };
            // It may also join the call that the truck is leaving, so that turn is not counted.
            let there = or_none(into[from as usize]) - self.network.instance.nodes[from as usize].turn;
            if !is_in_time(target.rules, position, request, there.max(0.0), or_none(out_of[to as usize])) {
                continue;
            }
            self.work += 15;
            let detour = or_none(target.legs.cost(from, request)) + or_none(target.legs.cost(request, to));
            if added + detour - target.arc_cost(index) < self.cheapest {
                self.try_takes(target, index, added);
            }
        }
    }

    /// Tries each way to have the request's box on board at the position `index`.
    fn try_takes(&mut self, target: &Target, index: usize, added: f64) {
        let draft_at = |index: usize| {
            let (head, added) = (target.positions[index].head, added - target.arc_cost(index));
            Draft { head, index, added, inserted: [(0, 0); 3], count: 0 }
        };
        let Some(takes) = target.takes else { return self.try_request(target, draft_at(index)) };
        let has_room =
            |&first: &usize| target.rules.open_boxes.has_room(target.positions[first].head.state.open_boxes.classes());
        for first in (0..=index).rev().take_while(has_room) {
            for &take in takes {
                let taken = self.insert(target, draft_at(first), take);
                let taken = taken.filter(|draft| first == index || self.is_promising(target, draft));
                if let Some(draft) = (first..index).fold(taken, |draft, _| self.advance(target, draft?)) {
                    self.try_request(target, draft);
                }
            }
        }
    }

    /// Serves the request next, and tries each way to hand its box in.
    fn try_request(&mut self, target: &Target, draft: Draft) {
        let mut served = self.insert(target, draft, target.request);
        let Some(hand_ins) = target.hand_ins else {
            return served.into_iter().for_each(|draft| self.finish(target, draft));
        };
        while let Some(draft) = served {
            for &hand_in in hand_ins {
                self.insert(target, draft, hand_in).into_iter().for_each(|draft| self.finish(target, draft));
            }
            served = self.is_promising(target, &draft).then(|| self.advance(target, draft)).flatten();
        }
    }

    #[inline(always)]
    fn insert(&mut self, target: &Target, draft: Draft, node: NodeId) -> Option<Draft> {
        let mut draft = self.extended(target, draft, node)?;
        (draft.inserted[draft.count], draft.count) = ((draft.index, node), draft.count + 1);
        Some(draft)
    }

    /// Goes on to the target's next node.
    #[inline(always)]
    fn advance(&mut self, target: &Target, draft: Draft) -> Option<Draft> {
        let (index, draft) = (draft.index + 1, self.extended(target, draft, *target.nodes.get(draft.index)?)?);
        Some(Draft { index, added: draft.added - target.arc_cost(index), ..draft })
    }

    #[inline(always)]
    fn extended(&mut self, target: &Target, draft: Draft, node: NodeId) -> Option<Draft> {
        self.work += 30;
        let from = draft.head.node;
        let head = draft.head.extend(target.rules, node, target.legs.minutes.between(from, node))?;
        Some(Draft { head, added: draft.added + target.legs.cost(from, node), ..draft })
    }

    /// Whether the draft would be cheap enough and in time if it went straight on with the rest of the target.
    #[inline(always)]
    fn is_promising(&self, target: &Target, draft: &Draft) -> bool {
        let position = &target.positions[draft.index];
        let (from, to) = (draft.head.node, position.tail.node);
        let arrival = draft.head.state.ready() + target.legs.minutes.between(from, to);
        let is_in_time =
            !position.is_open || !target.rules.time.is_tracked() || arrival <= -position.tail.state.ready();
        is_in_time && draft.added + target.legs.cost(from, to) < self.cheapest
    }

    fn finish(&mut self, target: &Target, draft: Draft) {
        let position = &target.positions[draft.index];
        let (from, to) = (draft.head.node, position.tail.node);
        let added = draft.added + target.legs.cost(from, to);
        self.work += 15;
        if added < self.cheapest
            && position.is_open
            && let Some(charges) = draft.head.join(target.rules, target.legs.minutes.between(from, to), &position.tail)
        {
            self.take((target.place, target.tour), target.nodes, &draft.inserted[..draft.count], added + charges);
        }
    }
}

/// Whether the route keeps its windows with `node` at this position, as far as that is known.
#[inline(always)]
fn is_in_time(rules: &Rules, position: &Position, node: NodeId, there: f64, onward: f64) -> bool {
    let departure = || rules.time.window(node).departure(position.head.state.ready() + there);
    let suits_the_tail = |time: f64| !position.is_open || time + onward <= -position.tail.state.ready();
    !rules.time.is_tracked() || departure().is_some_and(suits_the_tail)
}
