//! The rules of a route. Each rule is written once, as a [`Resource`].
//!
//! [`Rules`] bundles the resources that every route must keep. Labeling, enumeration, arc filtering, insertion, tabu
//! search and evaluation all extend and join partial routes through that bundle. Labeling adds two resources of its
//! own, which depend on the state of the search: [`NgMemory`] and [`SubsetRowDuals`].

mod capacity;
mod keys;
mod ng_sets;
mod open_boxes;
mod openings;
mod rules;
mod segment;
mod skills;
pub mod slots;
mod stops;
mod subset_rows;
mod time;
mod trips;

pub use capacity::Capacity;
pub use keys::{Effect, Key};
pub use ng_sets::{NgMemory, NgSets};
pub use open_boxes::{OnBoard, OpenBoxes};
pub use openings::Openings;
pub use rules::{Closings, Context, Options, Rules, State, Waiting};
pub use segment::Segment;
pub use skills::Skills;
pub use slots::Slots;
pub use stops::Stops;
pub use subset_rows::{CutBits, MAX_SUBSET_ROWS, SubsetRowDuals};
pub use time::{Schedule, Time, Window};
pub use trips::Trips;

use crate::instance::{Leg, NodeId};

/// One rule, for one kind of truck and one direction of search.
///
/// A state sums up a partial route, its last node included. The forward resource is the definition of the rule: a
/// route keeps the rule if it can be extended from its source to its sink, and it pays what those extensions add to
/// the cost. The other operations may accept a little more because of rounding, and never less; see
/// [`crate::rounding`].
///
/// The test `resources.rs` checks this contract for every resource.
pub trait Resource {
    type State: Copy;

    /// The state at the node where the search begins: the source, or backwards the sink.
    fn start(&self) -> Self::State;

    /// The state after driving `leg` and doing the activity at its end, or `None` if that breaks the rule. Whatever
    /// the rule charges is added to `cost`, and is never negative.
    fn extend(&self, state: Self::State, leg: Leg, cost: &mut f64) -> Option<Self::State>;

    /// Whether every way to finish `other` is also open to `state`, and charges it at most `slack` more. Both are
    /// at the same node. The most that it may be charged more is taken off `slack`.
    fn dominates(&self, state: Self::State, other: Self::State, slack: &mut f64) -> bool;

    /// Whether `head`, `leg` and `tail` make a route that keeps the rule. `tail` is a state of the opposite direction,
    /// at the end of the leg. Whatever the route pays beyond the charges of its two parts is added to `cost`.
    fn join(&self, head: Self::State, leg: Leg, tail: Self::State, cost: &mut f64) -> bool;

    /// A state that can go on in every way that any partial route at `node` can, or `None` if no route gets there.
    /// Arc filtering extends it to rule out arcs.
    ///
    /// The default goes straight from the start to the node, in no time. That is right for a rule that earlier stops
    /// can only make harder to keep. A rule under which one stop enables another must override it.
    fn best_at(&self, node: NodeId) -> Option<Self::State> {
        self.extend(self.start(), Leg::new(node, node, 0.0), &mut 0.0)
    }

    /// Whether some route may drive `leg`, given the state that is [`Self::best_at`] its first node. A rule that has no
    /// best state must override this.
    #[inline(always)]
    fn allows(&self, best: Self::State, leg: Leg) -> bool {
        self.extend(best, leg, &mut 0.0).is_some()
    }
}
