//! The time and the cost of driving between any two nodes.

use std::sync::Arc;

use super::NodeId;

/// A forward search reads a route from its source, and a backward search from its sink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Whether the driver takes a break at the stop at which a leg really ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    None,
    Break,
    /// The driver is taken to be rested there, in no time. That refuses no route whose breaks can be placed, and
    /// overprices none, so it serves wherever they are yet to be placed.
    Assumed,
    /// If the leg would pass the limit on driving, the driver first takes a break, wherever the truck is. That is a
    /// guess at what the breaks will cost, for heuristics only.
    WhenDue,
}

/// One drive, as a search meets it. In a backward search the truck really drives from `to` to `from`.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub from: NodeId,
    pub to: NodeId,
    /// Infinity if there is no road. Under uncertainty it is a lower bound or, for a heuristic, a typical time. Any
    /// turn and any break are included.
    pub minutes: f64,
    pub rest: Rest,
}

impl Leg {
    /// A leg of a route whose breaks are yet to be placed.
    #[inline(always)]
    pub fn new(from: NodeId, to: NodeId, minutes: f64) -> Self {
        Self { from, to, minutes, rest: Rest::Assumed }
    }
}

/// A number for each pair of nodes. It is also stored transposed, so that both directions read it row by row.
#[derive(Debug)]
pub struct Matrix {
    nodes: usize,
    values: [Vec<f64>; 2],
}

impl Matrix {
    pub fn from_fn(nodes: usize, mut value: impl FnMut(NodeId, NodeId) -> f64) -> Self {
        let mut forward = Vec::with_capacity(nodes * nodes);
        for from in 0..nodes as NodeId {
            forward.extend((0..nodes as NodeId).map(|to| value(from, to)));
        }
        let backward = (0..nodes).flat_map(|to| forward[to..].iter().step_by(nodes).copied()).collect();
        Self { nodes, values: [forward, backward] }
    }

    /// The values of the arcs that leave `node`, or backwards of those that enter it.
    #[inline]
    pub fn row(&self, direction: Direction, node: NodeId) -> &[f64] {
        &self.values[direction as usize][node as usize * self.nodes..][..self.nodes]
    }

    #[inline]
    pub fn between(&self, from: NodeId, to: NodeId) -> f64 {
        self.values[0][from as usize * self.nodes + to as usize]
    }

    pub fn all(&self) -> &[f64] {
        &self.values[0]
    }
}

/// For one kind of truck, an arc takes `minutes` and costs `rate` times `billed`. The rate is kept apart so that kinds
/// whose costs are in proportion to the times, or to each other's costs, can share a matrix.
#[derive(Clone, Debug)]
pub struct Legs {
    /// Infinity where there is no road. An arc that leaves a call includes its turn.
    pub minutes: Arc<Matrix>,
    /// The part of `minutes` that is driving.
    pub driving: Arc<Matrix>,
    pub billed: Arc<Matrix>,
    pub rate: f64,
}

impl Legs {
    /// The cost of an arc, which is infinite if there is no road, even where driving is free.
    #[inline]
    pub fn cost(&self, from: NodeId, to: NodeId) -> f64 {
        let billed = self.billed.between(from, to);
        if billed < f64::INFINITY { self.rate * billed } else { billed }
    }
}
