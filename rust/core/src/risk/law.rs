//! The interface between the searches and a law of travel times.
//!
//! A law is not a resource: it runs forwards only, and its states never dominate each other. So exact pricing under a
//! law is a depth-first search, which is pruned by labels on the law's lower bounds.

use crate::instance::Timing;

/// What a partial route has come to, once its last stop is served.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Expected {
    /// The time from which the law's [`LegBounds`] hold for the rest of the route.
    pub departure: f64,
    /// The expected minutes of driving so far.
    pub driving: f64,
    /// The expected minutes of waiting so far.
    pub waiting: f64,
}

/// Two lower bounds on a leg, which hold in every route that the law accepts. Proofs rest on them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LegBounds {
    /// A bound on time. Take an accepted route from its start, or from the [`Expected::departure`] at any of its stops,
    /// and drive the rest at these fixed minutes: it meets every window. Infinity means that no route has the leg.
    pub minutes: f64,
    /// A bound on cost: the expected driving time of the leg is at least this.
    pub driving: f64,
}

/// Extends a partial route by one leg, or refuses it because its risk is too high.
pub trait Law: Send + Sync {
    type State: Clone;

    /// The work units that one call of `extend` takes.
    const WORK: u64;

    /// Whether [`Expected::departure`] is the expected time, and no accepted route is expected back earlier than at the
    /// minutes of its [`LegBounds`]. Only then may the waiting at those minutes count towards a bound on cost.
    const BOUNDS_WAITING: bool;

    /// A truck that sets out at `time`.
    fn start(&self, time: f64) -> Self::State;

    /// Drives from `from`, where `state` ended, to `to` and serves it. The result overwrites `next`, so that nothing is
    /// allocated. On `false`, no accepted route begins this way, and `next` holds nothing of use. The verdict must not
    /// depend on the service of `to`, as a turn may yet be added to that.
    fn extend(&self, state: &Self::State, from: &Timing, to: &Timing, next: &mut Self::State) -> bool;

    fn expected(&self, state: &Self::State) -> Expected;

    /// `None` if the law can prove no bound for this leg. Searches are then exhaustive. All kinds of truck share the
    /// bounds, so a start, a finish and a reload come without their shifts and turns, and the bounds must hold for any.
    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds>;

    /// A realistic number of minutes for this leg. It guides the heuristics and proves nothing.
    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64;

    /// Whether a route that `extend` accepts must also pass `confirms`.
    fn needs_confirmation(&self) -> bool;

    /// A second test that is too slow for every route, such as sampling. `stops` run from the source to the sink.
    /// Returns `None` once `cancelled` says so.
    fn confirms(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<bool>;
}

/// A [`Law`] whose type of state is hidden, so that the searches are compiled once for all laws. Every law is one.
pub trait AnyLaw: Send + Sync {
    /// Storage for partial routes, in which place 0 holds a truck that sets out at `start`.
    fn states(&self, start: f64) -> Box<dyn States + '_>;
    fn work(&self) -> u64;
    fn bounds_waiting(&self) -> bool;
    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds>;
    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64;
    fn needs_confirmation(&self) -> bool;
    fn confirms(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<bool>;
}

/// Numbered places, each of which holds a partial route under a law.
pub trait States {
    /// Extends the partial route in place `state`, and stores the result in the different place `next`.
    fn extend(&mut self, state: usize, from: &Timing, to: &Timing, next: usize) -> Option<Expected>;
}

struct StatesOf<'a, L: Law> {
    law: &'a L,
    places: Vec<L::State>,
}

impl<L: Law> States for StatesOf<'_, L> {
    fn extend(&mut self, state: usize, from: &Timing, to: &Timing, next: usize) -> Option<Expected> {
        while self.places.len() <= next {
            self.places.push(self.places[state].clone());
        }
        let [state, next] = self.places.get_disjoint_mut([state, next]).expect("the two places differ");
        self.law.extend(state, from, to, next).then(|| self.law.expected(next))
    }
}

impl<L: Law> AnyLaw for L {
    fn states(&self, start: f64) -> Box<dyn States + '_> {
        Box::new(StatesOf { law: self, places: vec![self.start(start); 2] })
    }

    fn work(&self) -> u64 {
        L::WORK
    }

    fn bounds_waiting(&self) -> bool {
        L::BOUNDS_WAITING
    }

    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds> {
        Law::leg_bounds(self, from, to)
    }

    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64 {
        Law::typical_minutes(self, from, to)
    }

    fn needs_confirmation(&self) -> bool {
        Law::needs_confirmation(self)
    }

    fn confirms(&self, start: f64, stops: &[Timing], cancelled: &dyn Fn() -> bool) -> Option<bool> {
        Law::confirms(self, start, stops, cancelled)
    }
}
