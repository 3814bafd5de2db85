//! A partial route under the rules, for the searches that need no duals.

use super::{Resource, Rules, State};
use crate::instance::{Leg, NodeId};

/// The part of a route from its source up to `node`, or backwards from its sink.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub state: State,
    /// What the rules have charged so far, such as paid waiting. The cost of the arcs is not included.
    pub charges: f64,
    pub node: NodeId,
}

impl Segment {
    /// `node` is the source, or the sink if `rules` run backwards.
    pub fn start(rules: &Rules, node: NodeId) -> Self {
        Self { state: rules.start(), charges: 0.0, node }
    }

    /// Goes on to `node`, and leaves the breaks to be placed later.
    #[inline(always)]
    pub fn extend(&self, rules: &Rules, node: NodeId, minutes: f64) -> Option<Self> {
        self.along(rules, Leg::new(self.node, node, minutes))
    }

    #[inline(always)]
    pub fn along(&self, rules: &Rules, leg: Leg) -> Option<Self> {
        let mut charges = self.charges;
        let state = rules.extend(self.state, leg, &mut charges)?;
        Some(Self { state, charges, node: leg.to })
    }

    /// The charges of the whole route that continues with a drive of `minutes` and then `tail`, if it keeps the rules.
    #[inline(always)]
    pub fn join(&self, rules: &Rules, minutes: f64, tail: &Self) -> Option<f64> {
        let (leg, mut charges) = (Leg::new(self.node, tail.node, minutes), self.charges + tail.charges);
        rules.join(self.state, leg, tail.state, &mut charges).then_some(charges)
    }
}
