//! On a port day, the containers on board fit the truck's slots. This is the only rule that knows of the port,
//! where every trip takes its boxes and hands them in.
//!
//! [`loading`] states the rule, and an [`Automaton`] is the same rule as a table.

mod automaton;
pub mod loading;

use std::collections::hash_map::Entry;
use std::sync::Arc;

pub use automaton::{AT_PORT, Automaton, Class, PORT_CLASS, SlotState};
use rustc_hash::FxHashMap;

use super::{Context, Resource};
use crate::TooLarge;
use crate::instance::{Handling, Instance, Leg, NodeId};

/// The tables of one instance. They take long to build, so all kinds of truck and all searches share them.
#[derive(Debug)]
pub struct Automata {
    /// Nodes of equal handling have the same class.
    classes: Arc<[Class]>,
    /// The forward and the backward automaton, for each number of slots.
    by_slots: FxHashMap<u8, [Arc<Automaton>; 2]>,
}

impl Automata {
    pub fn new(instance: &Instance) -> Result<Self, TooLarge> {
        let mut handlings = vec![Handling::default()];
        let mut known = FxHashMap::default();
        let classes = instance.nodes.iter().map(|node| match node.group().filter(|_| !instance.has_open_boxes()) {
            None => PORT_CLASS,
            Some(_) => *known.entry(node.handling).or_insert_with(|| {
                handlings.push(node.handling);
                (handlings.len() - 1) as Class
            }),
        });
        let (classes, mut by_slots) = (classes.collect(), FxHashMap::default());
        for truck in &instance.trucks {
            if let Entry::Vacant(place) = by_slots.entry(truck.slots) {
                place.insert(Automaton::pair(truck.slots, &handlings)?.map(Arc::new));
            }
        }
        Ok(Self { classes, by_slots })
    }
}

#[derive(Debug)]
pub struct Slots {
    classes: Arc<[Class]>,
    automaton: Arc<Automaton>,
}

impl Slots {
    pub fn new(&Context { automata, truck, direction, .. }: &Context) -> Self {
        let automaton = automata.by_slots[&truck.slots][direction as usize].clone();
        Self { classes: automata.classes.clone(), automaton }
    }

    #[inline(always)]
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    #[inline(always)]
    pub fn class(&self, node: NodeId) -> Class {
        self.classes[node as usize]
    }
}

impl Resource for Slots {
    type State = SlotState;

    fn start(&self) -> SlotState {
        AT_PORT
    }

    #[inline(always)]
    fn extend(&self, state: SlotState, leg: Leg, _: &mut f64) -> Option<SlotState> {
        self.automaton.after(state, self.class(leg.to))
    }

    #[inline(always)]
    fn dominates(&self, state: SlotState, other: SlotState, _: &mut f64) -> bool {
        state == other || self.automaton.is_better(state, other)
    }

    #[inline(always)]
    fn join(&self, head: SlotState, _: Leg, tail: SlotState, _: &mut f64) -> bool {
        self.automaton.joins(head, tail)
    }
}
