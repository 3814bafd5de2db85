//! The interface between the searches and a law of travel times.
//!
//! A law is not a resource: it runs forwards only, and its states never dominate each other. So exact pricing under a
//! law is a depth-first search, which is pruned by labels on the law's lower bounds.

use super::Sampler;
use crate::instance::Timing;

/// What a partial route has come to, once its last stop is served.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Expected {
    /// The time from which the law's [`LegBounds`] hold for the rest of the route.
    pub departure: f64,
    /// By how much the expected departure is later than that.
    pub lag: f64,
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
    /// A bound on cost: the expected driving time of the leg is at least this. It is no less than `minutes`, so by
    /// Jensen's inequality no truck is expected anywhere sooner than at those minutes. That bounds its waiting.
    pub driving: f64,
}

/// Extends a partial route by one leg, or refuses it because its risk is too high.
pub trait Law: Send + Sync {
    type State: Clone;

    /// The work units that one call of `extend` takes.
    fn work(&self) -> u64;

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

    /// The second test of a route that `extend` accepts, if there is one. It is too slow for every route.
    fn sampler(&self) -> Option<&Sampler>;
}

/// A [`Law`] whose type of state is hidden, so that the searches are compiled once for all laws. Every law is one.
pub trait AnyLaw: Send + Sync {
    /// Storage for partial routes, in which place 0 holds a truck that sets out at `start`.
    fn states(&self, start: f64) -> Box<dyn States + '_>;
    fn work(&self) -> u64;
    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds>;
    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64;
    fn sampler(&self) -> Option<&Sampler>;
}

/// Numbered places, each of which holds a partial route under a law.
pub trait States {
    /// Puts a truck that sets out at `start` into place 0.
    fn restart(&mut self, start: f64);

    /// Extends the partial route in place `state`, and stores the result in the different place `next`.
    fn extend(&mut self, state: usize, from: &Timing, to: &Timing, next: usize) -> Option<Expected>;
}

struct StatesOf<'a, L: Law> {
    law: &'a L,
    places: Vec<L::State>,
}

impl<L: Law> States for StatesOf<'_, L> {
    fn restart(&mut self, start: f64) {
        self.places[0] = self.law.start(start);
    }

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
        Law::work(self)
    }

    fn leg_bounds(&self, from: &Timing, to: &Timing) -> Option<LegBounds> {
        Law::leg_bounds(self, from, to)
    }

    fn typical_minutes(&self, from: &Timing, to: &Timing) -> f64 {
        Law::typical_minutes(self, from, to)
    }

    fn sampler(&self) -> Option<&Sampler> {
        Law::sampler(self)
    }
}
