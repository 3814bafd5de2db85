//! The bundle of all the rules that a route must keep. A new rule is one more line in it.

use super::slots::Automata;
use super::{Capacity, OpenBoxes, Openings, Resource, Skills, Slots, Stops, Time, Trips};
use crate::instance::{Costs, Direction, Instance, Leg, Legs, NodeId, Truck};

/// What a resource is built from.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub instance: &'a Instance,
    pub automata: &'a Automata,
    pub truck: &'a Truck,
    pub legs: &'a Legs,
    pub direction: Direction,
    pub options: Options,
}

/// How one search departs from the rules as the instance states them.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Multiplies whatever a resource charges.
    pub cost_weight: f64,
    pub waiting: Waiting,
    pub closings: Closings,
    /// Keeps track of time even where no window closes and no wait is paid for.
    pub keeps_time: bool,
    /// If false, capacity is not enforced. That is a relaxation with far fewer labels.
    pub tracks_demand: bool,
    /// Counts stops even for a truck that may serve every request. That puts an end to cycles of negative cost.
    pub counts_stops: bool,
}

/// How the closing of a window is enforced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closings {
    /// As the checker does. This is for the true travel times.
    Exact,
    /// With room for rounding. This is for lower bounds on the travel times.
    Widened,
    /// Not at all. This is for a law of travel that has no lower bounds.
    Ignored,
}

/// What a minute of waiting is charged. A lower bound may charge less than the truck pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waiting {
    InFull,
    AtMostAsDriving,
    Free,
}

impl Waiting {
    pub fn cost(self, costs: Costs) -> f64 {
        match self {
            Self::InFull => costs.waiting,
            Self::AtMostAsDriving => costs.waiting.min(costs.driving),
            Self::Free => 0.0,
        }
    }
}

impl Options {
    /// Every rule as stated, at its real cost.
    pub fn exact() -> Self {
        Self {
            cost_weight: 1.0,
            waiting: Waiting::InFull,
            closings: Closings::Exact,
            keeps_time: false,
            tracks_demand: true,
            counts_stops: false,
        }
    }
}

/// Defines `Rules` and its `State`, each with a field for every resource, and makes `Rules` a resource that asks all
/// of them in turn. The calls are static and inlined, so the bundle is as fast as one hand-written function.
macro_rules! bundle {
    ($($name:ident: $resource:ty,)*) => {
        /// All rules, for one kind of truck and one direction.
        #[derive(Debug)]
        pub struct Rules {
            $(pub $name: $resource,)*
        }

        /// A partial route under all rules.
        #[derive(Clone, Copy, Debug)]
        pub struct State {
            $(pub $name: <$resource as Resource>::State,)*
        }

        impl Rules {
            pub fn new(context: &Context) -> Self {
                Self { $($name: <$resource>::new(context),)* }
            }
        }

        impl Resource for Rules {
            type State = State;

            fn start(&self) -> State {
                State { $($name: self.$name.start(),)* }
            }

            #[inline(always)]
            fn extend(&self, state: State, leg: Leg, cost: &mut f64) -> Option<State> {
                Some(State { $($name: self.$name.extend(state.$name, leg, cost)?,)* })
            }

            #[inline(always)]
            fn dominates(&self, state: State, other: State, slack: &mut f64) -> bool {
                $(self.$name.dominates(state.$name, other.$name, slack))&&*
            }

            #[inline(always)]
            fn join(&self, head: State, leg: Leg, tail: State, cost: &mut f64) -> bool {
                $(self.$name.join(head.$name, leg, tail.$name, cost))&&*
            }

            fn best_at(&self, node: NodeId) -> Option<State> {
                Some(State { $($name: self.$name.best_at(node)?,)* })
            }

            #[inline(always)]
            fn allows(&self, best: State, leg: Leg) -> bool {
                $(self.$name.allows(best.$name, leg))&&*
            }
        }
    };
}

// The rules that refuse most often come first.
bundle! {
    slots: Slots,
    time: Time,
    open_boxes: OpenBoxes,
    capacity: Capacity,
    stops: Stops,
    trips: Trips,
    skills: Skills,
    openings: Openings,
}

/// Labeling files and sorts its labels by their key and these two figures, to find the few that are worth a full
/// comparison. They are only an index: a rule that is missing from them is still enforced.
impl State {
    /// When the truck is done with its last node, in the search's own direction of time.
    #[inline(always)]
    pub fn ready(&self) -> f64 {
        self.time.ready
    }

    /// The demand of the current trip.
    #[inline(always)]
    pub fn demand(&self) -> f64 {
        self.capacity
    }
}
