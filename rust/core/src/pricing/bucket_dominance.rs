//! The dominance of the quickest heuristic pricing: one label is kept for each node, key and bucket of time.

use super::fronts::FrontNumbers;
use super::graph::{Label, PricingGraph};
use crate::instance::{Direction, NodeId};
use crate::resources::Key;

const NOBODY: u32 = u32::MAX;
/// What a driver's whole duty is taken to be worth, in the master's costs, of which a route has about 1,000.
const WORTH_OF_A_DUTY: f64 = 150.0;

pub struct BucketDominance {
    /// For each node, key and bucket, the lowest score of any label in that bucket or an earlier one.
    scores: Vec<f64>,
    /// The label that holds each bucket.
    holders: Vec<u32>,
    numbers: FrontNumbers,
    buckets: usize,
    earliest: f64,
    buckets_a_minute: f64,
    buckets_a_unit_of_demand: f64,
    waiting_cost: f64,
}

impl BucketDominance {
    /// Where time decides nothing, the buckets divide the capacity.
    pub fn new(graph: &PricingGraph, buckets: usize) -> Self {
        let (span, capacity) = (graph.rules.time.span(), graph.rules.capacity.limit());
        let (numbers, fronts) = FrontNumbers::new(graph.nodes(), graph.rules.dense_keys());
        let buckets = if span.is_some() || capacity.is_some() { buckets } else { 1 };
        // A truck that chooses its start avoids most waits, so being later is of no use to it.
        let truck = &graph.instance.trucks[graph.truck];
        let may_have_to_wait = graph.direction == Direction::Forward && truck.latest_start == truck.start;
        Self {
            scores: vec![f64::INFINITY; fronts * buckets],
            holders: vec![NOBODY; fronts * buckets],
            numbers,
            buckets,
            earliest: span.map_or(0.0, |span| span.0),
            buckets_a_minute: span.map_or(0.0, |(earliest, latest)| buckets as f64 / (latest - earliest)),
            buckets_a_unit_of_demand: capacity.filter(|_| span.is_none()).map_or(0.0, |limit| buckets as f64 / limit),
            waiting_cost: if may_have_to_wait { graph.rules.time.waiting_cost() } else { 0.0 },
        }
    }

    /// What is added to the label's reduced cost. A truck that sets out early has gathered more duals by any given
    /// time, and would otherwise crowd out those that set out late and may work longer.
    #[inline(always)]
    pub fn handicap(graph: &PricingGraph, label: &Label) -> f64 {
        WORTH_OF_A_DUTY * graph.rules.time.shortfall(&label.state.time)
    }

    /// Whether a label with these figures would be kept. `reduced_cost` includes its handicap.
    #[inline(always)]
    pub fn passes(&self, node: NodeId, key: Key, ready: f64, demand: f64, reduced_cost: f64) -> bool {
        let to_beat = |number: usize| self.scores[number * self.buckets + self.bucket(ready, demand)];
        self.numbers.find(node, key).is_none_or(|number| self.score(ready, reduced_cost) < to_beat(number))
    }

    /// Keeps the label if it passes, and hands the labels that it replaces to `retire`.
    #[inline(always)]
    pub fn admit(&mut self, graph: &PricingGraph, label: &Label, id: u32, mut retire: impl FnMut(u32)) -> bool {
        let number = self.numbers.enter(label.node, label.state.key(), || {
            self.scores.resize(self.scores.len() + self.buckets, f64::INFINITY);
            self.holders.resize(self.scores.len(), NOBODY);
        });
        let (first, ready) = (number * self.buckets, label.state.ready());
        let own = first + self.bucket(ready, label.state.demand());
        let score = self.score(ready, label.reduced_cost + Self::handicap(graph, label));
        if score >= self.scores[own] {
            return false;
        }
        for place in own..first + self.buckets {
            if self.scores[place] <= score {
                break;
            }
            self.scores[place] = score;
            let replaced = std::mem::replace(&mut self.holders[place], NOBODY);
            if replaced != NOBODY {
                retire(replaced);
            }
        }
        self.holders[own] = id;
        true
    }

    /// A later label gets credit for its time, because it has that much less waiting ahead of it.
    #[inline(always)]
    fn score(&self, ready: f64, reduced_cost: f64) -> f64 {
        if self.waiting_cost > 0.0 { reduced_cost - self.waiting_cost * ready } else { reduced_cost }
    }

    #[inline(always)]
    fn bucket(&self, ready: f64, demand: f64) -> usize {
        let progress = (ready - self.earliest) * self.buckets_a_minute + demand * self.buckets_a_unit_of_demand;
        (progress as u32 as usize).min(self.buckets - 1)
    }
}
