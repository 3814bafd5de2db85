//! The slot rules as a table, so that extending a label takes one look-up.

use rustc_hash::FxHashMap;

use super::loading::Loading;
use crate::TooLarge;
use crate::instance::Handling;

/// A state of an [`Automaton`].
pub type SlotState = u16;
/// An index into the handlings that an automaton was built from.
pub type Class = u16;

/// The state on leaving the port.
pub const AT_PORT: SlotState = 0;
/// The class of the port itself, where every load is handed in.
pub const PORT_CLASS: Class = 0;

const REFUSED: SlotState = SlotState::MAX;
const MAX_STATES: usize = 5_000;

/// Reads the classes of a route's stops and refuses as soon as no load fits. Every state accepts.
#[derive(Debug)]
pub struct Automaton {
    classes: usize,
    next: Vec<SlotState>,
    /// For each state, a bit for each state of the opposite direction's automaton that can finish the route.
    joins: Vec<Vec<u64>>,
    /// For each state, the states that dominate it, sorted.
    better: Vec<Vec<SlotState>>,
}

impl Automaton {
    /// The automata that read a route forwards and backwards. `handlings[0]` stands for the port.
    pub fn pair(slots: u8, handlings: &[Handling]) -> Result<[Self; 2], TooLarge> {
        let mirrored: Vec<_> = handlings.iter().map(|handling| handling.mirrored()).collect();
        let (mut forward, forward_witnesses) = Self::explore(slots, handlings)?;
        let (mut backward, backward_witnesses) = Self::explore(slots, &mirrored)?;
        forward.compare_states(&backward_witnesses);
        backward.compare_states(&forward_witnesses);
        Ok([forward, backward])
    }

    pub fn states(&self) -> usize {
        self.next.len() / self.classes
    }

    #[inline]
    pub fn after(&self, state: SlotState, class: Class) -> Option<SlotState> {
        let next = self.next[state as usize * self.classes + class as usize];
        (next != REFUSED).then_some(next)
    }

    /// Whether a part of a route in state `state` and the rest, read from the other end, fit together.
    #[inline]
    pub fn joins(&self, state: SlotState, opposite: SlotState) -> bool {
        self.joins[state as usize][opposite as usize / 64] >> (opposite % 64) & 1 == 1
    }

    /// The states that allow every continuation that `state` allows, and more.
    pub fn better_than(&self, state: SlotState) -> &[SlotState] {
        &self.better[state as usize]
    }

    /// Whether `state` is among those that are `better_than` the `other`.
    #[inline]
    pub fn is_better(&self, state: SlotState, other: SlotState) -> bool {
        self.better_than(other).binary_search(&state).is_ok()
    }

    /// Finds all states, each with a shortest sequence of classes that leads to it.
    fn explore(slots: u8, handlings: &[Handling]) -> Result<(Self, Vec<Vec<Class>>), TooLarge> {
        let mut states = vec![Loading::at_port(slots)];
        let mut ids = FxHashMap::from_iter([(states[0], AT_PORT)]);
        let mut witnesses = vec![Vec::new()];
        let mut next = Vec::new();
        let mut current = 0;
        while current < states.len() {
            next.push(AT_PORT);
            for (class, &handling) in handlings.iter().enumerate().skip(1) {
                next.push(states[current].after(handling).map_or(REFUSED, |state| {
                    *ids.entry(state).or_insert_with(|| {
                        states.push(state);
                        witnesses.push([&witnesses[current][..], &[class as Class]].concat());
                        (states.len() - 1) as SlotState
                    })
                }));
            }
            if states.len() > MAX_STATES {
                return Err(TooLarge::Lines);
            }
            current += 1;
        }
        Ok((Self { classes: handlings.len(), next, joins: Vec::new(), better: Vec::new() }, witnesses))
    }

    /// Compares the states by the endings of a route that they allow. States that allow the same endings are merged,
    /// and a state that allows more endings dominates one that allows fewer.
    fn compare_states(&mut self, endings: &[Vec<Class>]) {
        let all = 0..self.states() as SlotState;
        self.joins = all.clone().map(|state| self.allowed_endings(state, endings)).collect();
        let mut first_alike = FxHashMap::default();
        let merged: Vec<SlotState> =
            all.clone().map(|state| *first_alike.entry(&self.joins[state as usize]).or_insert(state)).collect();
        for next in self.next.iter_mut().filter(|next| **next != REFUSED) {
            *next = merged[*next as usize];
        }
        let is_better = |other: SlotState, state: SlotState| {
            let mut words = self.joins[state as usize].iter().zip(&self.joins[other as usize]);
            other != state && merged[other as usize] == other && words.all(|(own, theirs)| own & !theirs == 0)
        };
        self.better = all.clone().map(|state| all.clone().filter(|&other| is_better(other, state)).collect()).collect();
    }

    fn allowed_endings(&self, state: SlotState, endings: &[Vec<Class>]) -> Vec<u64> {
        let mut bits = vec![0; endings.len().div_ceil(64)];
        for (index, ending) in endings.iter().enumerate() {
            if ending.iter().rev().try_fold(state, |state, &class| self.after(state, class)).is_some() {
                bits[index / 64] |= 1 << (index % 64);
            }
        }
        bits
    }
}
