//! The automaton against Table 2.2 of F. Bomboi, "New Routing Problems with possibly correlated travel times", 2020.

use drayage_core::instance::Cargo::{Nothing, Ordinary, Special};
use drayage_core::instance::{Cargo, Handling};
use drayage_core::resources::slots::{AT_PORT, Automaton, SlotState};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    Absent,
    Empty,
    InitialO,
    InitialS,
    ClosedO,
    ClosedS,
}
use Slot::*;

const SPECIAL: &[Slot] = &[ClosedS, InitialS];
const LOADED: &[Slot] = &[ClosedO, ClosedS, InitialO, InitialS];

/// The slot before and after, what the other slot must not hold, and the same stop as given and got.
const TABLE: [(Slot, Slot, &[Slot], Cargo, Cargo); 10] = [
    (Absent, Empty, &[], Nothing, Cargo::Empty),       // PE
    (Empty, Absent, &[], Cargo::Empty, Nothing),       // DE
    (Absent, ClosedO, SPECIAL, Nothing, Ordinary),     // PLO
    (Absent, ClosedS, LOADED, Nothing, Special),       // PLS
    (InitialO, Absent, &[], Ordinary, Nothing),        // DLO
    (InitialS, Absent, &[], Special, Nothing),         // DLS
    (Empty, ClosedO, SPECIAL, Cargo::Empty, Ordinary), // PLSWO
    (Empty, ClosedS, LOADED, Cargo::Empty, Special),   // PLSWS
    (InitialO, Empty, &[], Ordinary, Cargo::Empty),    // DLSWO
    (InitialS, Empty, &[], Special, Cargo::Empty),     // DLSWS
];

const STARTS: [[Slot; 2]; 8] = [
    [Absent, Absent],
    [Absent, Empty],
    [Empty, Empty],
    [Absent, InitialO],
    [Empty, InitialO],
    [InitialO, InitialO],
    [Absent, InitialS],
    [Empty, InitialS],
];

/// Tries every type after a sequence that may have left the slots in any of `states`, and counts by length.
fn compare(automaton: &Automaton, load: SlotState, states: &[[Slot; 2]], counts: &mut [usize]) {
    let Some((count, longer)) = counts.split_first_mut() else { return };
    for (class, (before, after, forbidden, ..)) in (1..).zip(TABLE) {
        let either_slot = states.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        let allowed = either_slot.filter(|[used, other]| *used == before && !forbidden.contains(other));
        let mut next: Vec<_> = allowed.map(|[_, other]| [after, other]).collect();
        next.sort();
        next.dedup();
        assert_eq!(automaton.after(load, class).is_some(), !next.is_empty());
        if let Some(load) = automaton.after(load, class) {
            *count += 1;
            compare(automaton, load, &next, longer);
        }
    }
}

#[test]
fn accepts_exactly_the_sequences_of_the_table() {
    let mut handlings = vec![Handling::default()];
    handlings.extend(TABLE.map(|(.., gives, gets)| Handling { gives, gets, slots: 1, line: 0 }));
    let [forward, _] = Automaton::pair(2, &handlings).unwrap();
    let mut counts = [0; 8];
    compare(&forward, AT_PORT, &STARTS, &mut counts);
    // Appendix A has a term for each sequence of up to two, and up to eight stops.
    assert_eq!([2, 8].map(|stops| counts[..stops].iter().sum::<usize>()), [74, 9_068]);
}
