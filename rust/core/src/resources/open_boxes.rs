//! The boxes on board on a network day: each is given up after it was got, they fit the slots, a special load rides
//! with no other loaded box, and a pair is not too heavy.
//!
//! A box's weight is stated at its request. A search may meet the box at its exchange first, and learn the weight only
//! later. Until then it notes the heaviest box that has ridden beside it, and tests the pair in hindsight.

use super::{Context, Resource};
use crate::instance::{Cargo, ClassId, Direction, Instance, Leg, NO_BOX, NodeId, Passage};
use crate::rounding::TOLERANCE;

/// A weight, as its place among the weights that differ in what they may ride with. 0 may ride with any.
type Rank = u16;

/// One slot of the truck. A box of 40 ft is held in one, and leaves no room for a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Held {
    class: ClassId,
    /// The box's own weight or, while that is unknown, the weight of its heaviest companion so far. Less is better.
    burden: Rank,
}

/// The boxes on board, sorted, so a free slot comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OnBoard([Held; 2]);

impl OnBoard {
    /// The classes on board in rising order, with [`NO_BOX`] for a free slot.
    #[inline(always)]
    pub fn classes(&self) -> [ClassId; 2] {
        self.0.map(|held| held.class)
    }
}

/// A class of box, as one direction of search meets it.
#[derive(Clone, Copy, Debug, Default)]
struct Class {
    cargo: Cargo,
    slots: u8,
    /// Whether it is loaded, and the search meets its exchange before its request.
    is_weighed_later: bool,
}

/// A node's [`crate::instance::Transfer`], in the direction of the search.
#[derive(Clone, Copy, Debug)]
struct Step {
    gives: ClassId,
    gets: ClassId,
    weight: Rank,
    is_too_heavy: bool,
}

#[derive(Debug, Default)]
pub struct OpenBoxes {
    /// One for each node. It is empty if no box has an end of its own, as on a port day.
    steps: Vec<Step>,
    classes: Vec<Class>,
    /// For each rank, the highest rank that it may ride with.
    heaviest_partners: Vec<Rank>,
    slots: u8,
    /// The nodes at which the search begins and ends. The truck is bare at both.
    ends: (NodeId, NodeId),
}

impl OpenBoxes {
    pub fn new(&Context { instance, truck, direction, .. }: &Context) -> Self {
        if !instance.has_open_boxes() {
            return Self::default();
        }
        let is_forward = direction == Direction::Forward;
        let met_at_its_exchange = if is_forward { Passage::ToRequest } else { Passage::FromRequest };
        let classes = instance.box_classes.iter().map(|class| Class {
            cargo: class.cargo,
            slots: class.slots,
            is_weighed_later: class.cargo > Cargo::Empty && class.passage == met_at_its_exchange,
        });
        let limit = truck.max_weight + TOLERANCE;
        let (ranks, heaviest_partners) = ranked_weights(instance, truck.slots, limit);
        let steps = instance.nodes.iter().zip(ranks).map(|(node, weight)| {
            let transfer = if is_forward { node.transfer } else { node.transfer.mirrored() };
            Step { gives: transfer.gives, gets: transfer.gets, weight, is_too_heavy: transfer.weight > limit }
        });
        let (steps, classes) = (steps.collect(), classes.collect());
        Self { steps, classes, heaviest_partners, slots: truck.slots, ends: truck.ends(direction) }
    }

    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.steps.is_empty()
    }

    /// The classes that the truck gives and gets at the node, in the direction of the search.
    #[inline(always)]
    pub fn transfer(&self, node: NodeId) -> [ClassId; 2] {
        self.steps.get(node as usize).map_or([NO_BOX; 2], |step| [step.gives, step.gets])
    }

    /// Whether a truck with these classes on board has a slot free.
    #[inline(always)]
    pub fn has_room(&self, [first, second]: [ClassId; 2]) -> bool {
        first == NO_BOX && self.classes[second as usize].slots < self.slots
    }

    /// The classes on board after a transfer, unless the rules other than that on weight refuse it.
    #[inline(always)]
    pub fn classes_after(&self, [first, second]: [ClassId; 2], [gives, gets]: [ClassId; 2]) -> Option<[ClassId; 2]> {
        let other = match gives {
            NO_BOX if gets == NO_BOX => return Some([first, second]),
            _ if gives == first => second,
            _ if gives == second && gives != NO_BOX => first,
            _ => return None,
        };
        self.ride_together(other, gets).then_some([other.min(gets), other.max(gets)])
    }

    /// Whether some load lets a truck do `from` and then `to`.
    pub fn may_follow(&self, from: NodeId, to: NodeId) -> bool {
        if !self.is_used() {
            return true;
        }
        // More boxes never help, so only the least load on the arc is tried: what `from` gets and what `to` needs.
        let (before, after) = (self.steps[from as usize], self.steps[to as usize]);
        let (carried, needed) = (before.gets, after.gives);
        let (also_before, also_after) = if carried == needed { (NO_BOX, NO_BOX) } else { (needed, carried) };
        !(before.is_too_heavy || after.is_too_heavy)
            && (from != self.ends.0 || needed == NO_BOX)
            && (to != self.ends.1 || carried == NO_BOX)
            && self.ride_together(before.gives, also_before)
            && self.ride_together(carried, also_before)
            && self.ride_together(after.gets, also_after)
    }

    #[inline(always)]
    fn ride_together(&self, first: ClassId, second: ClassId) -> bool {
        let (a, b) = (self.classes[first as usize], self.classes[second as usize]);
        a.slots + b.slots <= self.slots
            && (a.cargo.max(b.cargo) < Cargo::Special || a.cargo.min(b.cargo) <= Cargo::Empty)
    }

    #[inline(always)]
    fn fit(&self, weight: Rank, other: Rank) -> bool {
        other <= self.heaviest_partners[weight as usize]
    }

    #[inline(always)]
    fn is_weighed_later(&self, held: Held) -> bool {
        self.classes[held.class as usize].is_weighed_later
    }

    /// Gives up a box, and returns the other slot. Of two boxes that would do, the more burdened one goes.
    #[inline(always)]
    fn give(&self, [first, second]: [Held; 2], step: Step) -> Option<Held> {
        let is_weighed_here = self.classes[step.gives as usize].is_weighed_later;
        let will_do = |held: Held| held.class == step.gives && (!is_weighed_here || self.fit(step.weight, held.burden));
        let mut other = if will_do(second) { first } else { will_do(first).then_some(second)? };
        if is_weighed_here && self.is_weighed_later(other) {
            other.burden = other.burden.max(step.weight);
        }
        Some(other)
    }

    /// Puts a box beside `other`.
    #[inline(always)]
    fn get(&self, mut other: Held, step: Step) -> Option<[Held; 2]> {
        let (class, mut new) = (self.classes[step.gets as usize], Held { class: step.gets, burden: 0 });
        if class.is_weighed_later {
            new.burden = if self.is_weighed_later(other) { 0 } else { other.burden };
        } else if class.cargo > Cargo::Empty {
            new.burden = step.weight;
            if self.is_weighed_later(other) {
                other.burden = other.burden.max(step.weight);
            } else if !self.fit(step.weight, other.burden) {
                return None;
            }
        }
        self.ride_together(other.class, step.gets).then_some([other.min(new), other.max(new)])
    }

    fn transferred(&self, OnBoard(held): OnBoard, node: NodeId) -> Option<OnBoard> {
        let step = self.steps[node as usize];
        if step.gives == NO_BOX && step.gets == NO_BOX {
            return (node != self.ends.1 || held[1].class == NO_BOX).then_some(OnBoard(held));
        }
        let other = match step.gives {
            NO_BOX => (held[0].class == NO_BOX).then_some(held[1])?,
            _ => self.give(held, step)?,
        };
        self.get(other, step).filter(|_| !step.is_too_heavy).map(OnBoard)
    }
}

/// Each node's rank, and for each rank the highest that it may ride with. Weights that may ride with the same others
/// share a rank, so that more labels dominate each other.
fn ranked_weights(instance: &Instance, slots: u8, limit: f64) -> (Vec<Rank>, Vec<Rank>) {
    let weights = instance.nodes.iter().map(|node| {
        let size = |class: ClassId| instance.box_classes[class as usize].slots;
        let may_be_paired = size(node.transfer.gives).max(size(node.transfer.gets)) < slots;
        if may_be_paired && node.transfer.weight <= limit { node.transfer.weight } else { 0.0 }
    });
    let mut sorted: Vec<f64> = weights.clone().chain([0.0]).collect();
    sorted.sort_by(f64::total_cmp);
    // The sum of two numbers does not depend on their order, so this is the checker's own test.
    let partners = |weight: f64| sorted.partition_point(|other| weight + other <= limit);
    let mut lightest_of_rank = sorted.clone();
    lightest_of_rank.dedup_by_key(|weight| partners(*weight));
    let rank = |weight: f64| (lightest_of_rank.partition_point(|&lightest| lightest <= weight) - 1) as Rank;
    let heaviest_partners = lightest_of_rank.iter().map(|&weight| rank(sorted[partners(weight) - 1])).collect();
    (weights.map(rank).collect(), heaviest_partners)
}

impl Resource for OpenBoxes {
    type State = OnBoard;

    fn start(&self) -> OnBoard {
        OnBoard::default()
    }

    #[inline(always)]
    fn extend(&self, state: OnBoard, leg: Leg, _: &mut f64) -> Option<OnBoard> {
        if self.is_used() { self.transferred(state, leg.to) } else { Some(state) }
    }

    /// Only equal classes compare. Without the triangle inequality, a truck with fewer boxes cannot skip their stops.
    #[inline(always)]
    fn dominates(&self, OnBoard(own): OnBoard, OnBoard(other): OnBoard, _: &mut f64) -> bool {
        let is_no_worse = |slot: usize| own[slot].class == other[slot].class && own[slot].burden <= other[slot].burden;
        !self.is_used() || is_no_worse(0) && is_no_worse(1)
    }

    /// For each loaded box, one half knows its weight, and the other its heaviest companion in that half.
    #[inline(always)]
    fn join(&self, head: OnBoard, _: Leg, tail: OnBoard, _: &mut f64) -> bool {
        if !self.is_used() {
            return true;
        }
        // Two boxes of one class are matched crosswise, so that the greater burden of each half meets the lesser.
        let crosswise = usize::from(head.0[0].class == head.0[1].class);
        head.classes() == tail.classes()
            && (0..2).all(|slot| self.fit(head.0[slot].burden, tail.0[slot ^ crosswise].burden))
    }

    /// No load is best, as each enables other stops. [`Self::allows`] looks at the two nodes of an arc instead.
    fn best_at(&self, _: NodeId) -> Option<OnBoard> {
        Some(OnBoard::default())
    }

    fn allows(&self, _: OnBoard, leg: Leg) -> bool {
        self.may_follow(leg.from, leg.to)
    }
}
