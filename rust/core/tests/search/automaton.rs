//! The automaton against following physical boxes: sizes, lines, one slot, and calls at the port.

use std::sync::LazyLock;

use drayage_core::instance::{Cargo, Handling};
use drayage_core::resources::slots::{AT_PORT, Automaton, Class, PORT_CLASS, SlotState};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::random::{days, handlings};

static HANDLINGS: LazyLock<Vec<Handling>> = LazyLock::new(|| [vec![Handling::default()], handlings()].concat());
static AUTOMATA: LazyLock<[[Automaton; 2]; 2]> =
    LazyLock::new(|| [1, 2].map(|slots| Automaton::pair(slots, &HANDLINGS).unwrap()));

#[derive(Clone, Copy, PartialEq)]
struct Container {
    cargo: Cargo,
    slots: u8,
    line: u32,
    is_export: bool,
}

fn container(cargo: Cargo, stop: &Handling, is_got: bool) -> Option<Container> {
    let is_export = is_got && cargo != Cargo::Empty;
    (cargo != Cargo::Nothing).then_some(Container { cargo, slots: stop.slots, line: stop.line, is_export })
}

fn carries(mut load: Vec<Container>, trip: &[Handling], slots: u8) -> bool {
    let fits = |load: &[Container]| {
        let loaded = load.iter().filter(|held| held.cargo != Cargo::Empty).count();
        load.iter().map(|held| held.slots).sum::<u8>() <= slots
            && (loaded <= 1 || load.iter().all(|held| held.cargo != Cargo::Special))
    };
    fits(&load)
        && trip.iter().all(|stop| {
            if let Some(given) = container(stop.gives, stop, false) {
                let Some(place) = load.iter().position(|held| *held == given) else { return false };
                load.remove(place);
            }
            load.extend(container(stop.gets, stop, true));
            fits(&load)
        })
}

/// Whether each trip has some load from the port that allows it.
fn is_drivable(route: &[Class], slots: u8) -> bool {
    route.split(|&class| class == PORT_CLASS).all(|trip| {
        let trip: Vec<Handling> = trip.iter().map(|&class| HANDLINGS[class as usize]).collect();
        let wanted: Vec<_> = trip.iter().map(|stop| container(stop.gives, stop, false)).chain([None]).collect();
        let mut loads = wanted.iter().flat_map(|&first| wanted.iter().map(move |&second| [first, second]));
        loads.any(|load| carries(load.into_iter().flatten().collect(), &trip, slots))
    })
}

fn read<'a>(automaton: &Automaton, from: SlotState, mut classes: impl Iterator<Item = &'a Class>) -> Option<SlotState> {
    classes.try_fold(from, |load, &class| automaton.after(load, class))
}

/// Random stops are soon refused, so each is kept only if the route stays drivable. The last is kept in any case.
fn nearly_drivable() -> impl Strategy<Value = (u8, Vec<Class>)> {
    (1..=2u8, prop::collection::vec(0..HANDLINGS.len() as Class, 1..40), any::<bool>()).prop_map(
        |(slots, stops, is_from_the_end)| {
            let mut route = Vec::new();
            for (count, &stop) in (1..).zip(&stops) {
                let place = if is_from_the_end { 0 } else { route.len() };
                route.insert(place, stop);
                if count < stops.len() && !is_drivable(&route, slots) {
                    route.remove(place);
                }
            }
            (slots, route)
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5 * days().end as u32,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn halves_read_from_both_ends_join_exactly_when_the_route_is_drivable((slots, route) in nearly_drivable()) {
        let [forward, backward] = &AUTOMATA[slots as usize - 1];
        let expected = is_drivable(&route, slots);
        for cut in 0..=route.len() {
            let head = read(forward, AT_PORT, route[..cut].iter());
            let tail = read(backward, AT_PORT, route[cut..].iter().rev());
            prop_assert_eq!(head.zip(tail).is_some_and(|(head, tail)| forward.joins(head, tail)), expected);
            prop_assert_eq!(head.zip(tail).is_some_and(|(head, tail)| backward.joins(tail, head)), expected);
        }
    }

    #[test]
    fn a_better_load_allows_every_ending((slots, route) in nearly_drivable()) {
        let reversed: Vec<Class> = route.iter().rev().copied().collect();
        for (automaton, route) in AUTOMATA[slots as usize - 1].iter().zip([&route, &reversed]) {
            for cut in (0..route.len()).filter(|_| read(automaton, AT_PORT, route.iter()).is_some()) {
                for &better in automaton.better_than(read(automaton, AT_PORT, route[..cut].iter()).unwrap()) {
                    prop_assert!(read(automaton, better, route[cut..].iter()).is_some());
                }
            }
        }
    }
}
