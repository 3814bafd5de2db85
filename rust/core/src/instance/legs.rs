//! The time and the cost of driving between any two nodes.

use std::sync::Arc;

use super::NodeId;

/// A forward search reads a route from its source, and a backward search from its sink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// One drive, as a search meets it. In a backward search the truck really drives from `to` to `from`.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub from: NodeId,
    pub to: NodeId,
    /// Infinity if there is no road. Under uncertainty it is a lower bound or, for a heuristic, a typical time.
    pub minutes: f64,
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

/// An arc takes `minutes` and costs `rate` times `billed`. The rate is kept apart so that an instance whose costs are
/// in proportion to its times needs only one matrix.
#[derive(Clone, Debug)]
pub struct Legs {
    /// Infinity where there is no road. An arc that leaves a call includes its turn.
    pub minutes: Arc<Matrix>,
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
