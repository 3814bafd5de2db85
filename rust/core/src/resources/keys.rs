//! A label's key says what the truck has on board. Labeling files its labels by node and key.
//!
//! On a port day a key is a state of the slots' automaton. There are few, and one may be better than another. On a
//! network day it is the classes of the open boxes. There are many, few of them occur at any one node, and only equal
//! ones compare.

use super::slots::SlotState;
use super::{Rules, State};
use crate::instance::{ClassId, NO_BOX, NodeId};

pub type Key = u32;

/// What a node does to a key. Nodes with equal effects can be allowed or refused together.
pub type Effect = u32;

#[inline(always)]
fn packed([high, low]: [ClassId; 2]) -> u32 {
    u32::from(high) << 16 | u32::from(low)
}

#[inline(always)]
fn unpacked(number: u32) -> [ClassId; 2] {
    [(number >> 16) as ClassId, number as ClassId]
}

impl State {
    /// A day uses either the automaton or the open boxes, and the other stays 0.
    #[inline(always)]
    pub fn key(&self) -> Key {
        Key::from(self.slots) | packed(self.open_boxes.classes())
    }
}

impl Rules {
    /// The number of keys, if they are few and numbered from 0.
    pub fn dense_keys(&self) -> Option<usize> {
        (!self.open_boxes.is_used()).then(|| self.slots.automaton().states())
    }

    #[inline(always)]
    pub fn effect(&self, node: NodeId) -> Effect {
        Effect::from(self.slots.class(node)) | packed(self.open_boxes.transfer(node))
    }

    /// The key after a node with this effect, unless the load refuses the node.
    #[inline(always)]
    pub fn key_after(&self, key: Key, effect: Effect) -> Option<Key> {
        if self.open_boxes.is_used() {
            self.open_boxes.classes_after(unpacked(key), unpacked(effect)).map(packed)
        } else {
            self.slots.automaton().after(key as SlotState, effect as u16).map(Key::from)
        }
    }

    /// On a network day, three ranges that hold every effect that the key allows: those that give nothing, and those
    /// that give one of its two boxes. No effect is in two of them.
    #[inline(always)]
    pub fn effects_open_to(&self, key: Key) -> [std::ops::Range<Effect>; 3] {
        let ([first, second], has_room) = (unpacked(key), self.open_boxes.has_room(unpacked(key)));
        let giving = |class: ClassId| packed([class, NO_BOX])..packed([class, ClassId::MAX]);
        [
            if has_room { giving(NO_BOX) } else { 0..1 },
            if first == NO_BOX { 0..0 } else { giving(first) },
            if second == first { 0..0 } else { giving(second) },
        ]
    }

    /// The other keys whose labels may dominate a label with this key.
    #[inline(always)]
    pub fn better_keys(&self, key: Key) -> &[SlotState] {
        if self.open_boxes.is_used() { &[] } else { self.slots.automaton().better_than(key as SlotState) }
    }
}
