//! The part of evaluation that asks the law of travel, and holds the driver to the rules in expected minutes.

use crate::instance::{Activity, Instance, NodeId, Timing, Truck};
use crate::resources::{Schedule, Time};
use crate::risk::{AnyLaw, Driver, States};

/// The states of one kind of truck's prefixes, in numbered places.
pub(super) struct UnderLaw<'a> {
    instance: &'a Instance,
    truck: &'a Truck,
    driver: Driver,
    left_at: f64,
    states: Box<dyn States + 'a>,
    /// With turns the law has two states for each place: the call goes on, or it ends and its turn is spent.
    states_a_place: usize,
    ledgers: Vec<Ledger>,
}

/// What a prefix has come to beside the law's own state.
#[derive(Clone, Copy, Default)]
struct Ledger {
    /// For distance and service.
    certain_cost: f64,
    /// The minutes of the breaks.
    paused: f64,
    /// The expected driving up to the last break.
    rested_at: f64,
    lag: f64,
}

/// A prefix's time for the bounding graph, the expected cost of its truck and its arcs, and that of its waiting.
pub(super) type Outcome = (Schedule, f64, f64);

impl<'a> UnderLaw<'a> {
    pub fn new(instance: &'a Instance, truck: &'a Truck, law: &'a dyn AnyLaw, has_turns: bool) -> Self {
        let driver = Driver::of(truck);
        let ledgers = vec![Ledger { rested_at: driver.first_rest(), ..Ledger::default() }; 2];
        let (states, states_a_place) = (law.states(truck.start), 1 + usize::from(has_turns));
        Self { instance, truck, driver, left_at: truck.start, states, states_a_place, ledgers }
    }

    /// Puts a truck that leaves after this [`crate::instance::Timetable::delay`] into place 0.
    pub fn leave_after(&mut self, delay: u16) -> Schedule {
        self.left_at = self.driver.departure(delay);
        self.states.restart(self.left_at);
        self.ledgers[0] = Ledger { rested_at: self.driver.first_rest(), ..Ledger::default() };
        Time::pinned(self.left_at, self.left_at, 0.0, -self.driver.first_rest())
    }

    /// See [`crate::risk::Expected::lag`].
    pub fn lag(&self, place: usize) -> f64 {
        self.ledgers[place].lag
    }

    /// Extends the prefix in `place`, which ends at `from`, to `to`, and stores the result in `next`.
    #[inline(always)]
    pub fn extend(&mut self, place: usize, (from, to): (NodeId, NodeId), rests: bool, next: usize) -> Option<Outcome> {
        let (instance, truck, driver, mut ledger) = (self.instance, self.truck, &self.driver, self.ledgers[place]);
        let state = self.states_a_place * place + usize::from(instance.turn_between(from, to) > 0.0);
        let (node, next_state) = (&instance.nodes[to as usize], self.states_a_place * next);
        let (first, second) = instance.ends_of_leg_for(truck, from, to);
        let fitted = |stop: Timing| match node.activity {
            Activity::Finish => driver.finish(stop, self.left_at),
            _ if rests => driver.after_break(stop),
            _ => stop,
        };
        let expected = self.states.extend(state, &first, &fitted(second), next_state)?;
        if !driver.may_drive(expected.driving, ledger.rested_at) {
            return None;
        }
        if node.turn > 0.0 {
            let with_turn = fitted(Timing { service: second.service + node.turn, ..second });
            self.states.extend(state, &first, &with_turn, next_state + 1)?;
        }
        if rests {
            (ledger.paused, ledger.rested_at) = (ledger.paused + driver.pause(), expected.driving);
        }
        ledger.certain_cost += instance.certain_cost(truck, from, to);
        ledger.lag = if node.activity == Activity::Finish { 0.0 } else { expected.lag };
        if self.ledgers.len() <= next {
            self.ledgers.resize(next + 1, ledger);
        }
        self.ledgers[next] = ledger;
        let time =
            Time::pinned(self.left_at, expected.departure, expected.driving, expected.driving - ledger.rested_at);
        let travel_cost = truck.fixed_cost + truck.costs.driving * expected.driving + ledger.certain_cost;
        Some((time, travel_cost, truck.costs.waiting * (expected.waiting + ledger.paused)))
    }
}
