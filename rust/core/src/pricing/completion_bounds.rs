//! Completion bounds: the labels of one direction, used as the ways to finish a label of the other.

use super::fronts::FrontNumbers;
use super::graph::{Label, PricedArc, PricingGraph};
use super::labeling::{Entry, Labels};
use crate::instance::NodeId;
use crate::resources::Key;
use crate::resources::slots::SlotState;

const MOST_BUCKETS: usize = 24;
/// The table of bounds has fewer buckets where it would otherwise have more entries than this.
const LARGEST_TABLE: usize = 2_000_000;

pub struct CompletionBounds {
    /// The labels that finish a route.
    pub labels: Labels,
    /// For each node, each key of the label to finish and each bucket of time, the least reduced cost of any of
    /// `labels` that fits. It rules out most joins with one look-up.
    table: Vec<f64>,
    /// The rows of `table`. On a network day only equal keys join, so these are the numbers of the fronts.
    numbers: FrontNumbers,
    buckets: usize,
    earliest: f64,
    buckets_a_minute: f64,
}

impl CompletionBounds {
    /// `graph` is that of the labels to finish, and `labels` are of the other direction.
    pub fn new(graph: &PricingGraph, mut labels: Labels) -> Self {
        let (nodes, dense_keys) = (graph.nodes(), graph.rules.dense_keys());
        let (numbers, rows) = match dense_keys {
            Some(_) => FrontNumbers::new(nodes, dense_keys),
            None => (labels.numbers.clone(), labels.fronts().len()),
        };
        let times = (0..nodes as NodeId).flat_map(|node| labels.entries_at(node)).map(|entry| f64::from(entry.ready));
        let (earliest, latest) =
            times.filter(|time| time.is_finite()).fold((f64::MAX, f64::MIN), |(a, b), time| (a.min(time), b.max(time)));
        let affordable = (LARGEST_TABLE / rows).min(labels.count() / nodes);
        let buckets = if latest > earliest { affordable.clamp(1, MOST_BUCKETS) } else { 1 };
        let buckets_a_minute = if buckets > 1 { buckets as f64 / (latest - earliest) } else { 0.0 };
        let bucket = |time: f64| (((time - earliest) * buckets_a_minute) as usize).min(buckets - 1);
        let lower = |bounds: &mut [f64], cheapest: &[f64]| {
            for (bound, &cost) in bounds.iter_mut().zip(cheapest) {
                *bound = if cost < *bound { cost } else { *bound };
            }
        };
        let cheapest_in = |front: &[Entry]| {
            let mut cheapest = [f64::INFINITY; MOST_BUCKETS];
            front.iter().rev().for_each(|entry| cheapest[bucket(entry.ready.into())] = entry.reduced_cost);
            (1..buckets).for_each(|later| cheapest[later] = cheapest[later].min(cheapest[later - 1]));
            cheapest
        };

        let mut table = vec![f64::INFINITY; rows * buckets];
        let mut work = table.len();
        if let Some(keys) = dense_keys {
            let automaton = graph.rules.slots.automaton();
            for (node, of_node) in (0..).zip(table.chunks_mut(keys * buckets)) {
                for &key in labels.keys_at(node) {
                    let cheapest = cheapest_in(labels.front(node, key));
                    let rows = (0..).zip(of_node.chunks_mut(buckets));
                    rows.filter(|row| automaton.joins(row.0, key as SlotState)).for_each(|row| lower(row.1, &cheapest));
                    work += keys * (2 + buckets / 4);
                }
            }
        } else {
            table.chunks_mut(buckets).zip(labels.fronts()).for_each(|(row, front)| lower(row, &cheapest_in(front)));
        }
        labels.work += work as u64;
        Self { labels, table, numbers, buckets, earliest, buckets_a_minute }
    }

    /// A lower bound on the reduced cost of every route that takes `arc` after `label`.
    #[inline(always)]
    pub fn bound(&self, graph: &PricingGraph, label: &Label, arc: &PricedArc) -> f64 {
        let Some(row) = self.numbers.find(arc.to, label.state.key()) else { return f64::INFINITY };
        let left = f64::from(time_left(graph, label, arc));
        let bucket = (((left - self.earliest) * self.buckets_a_minute) as usize).min(self.buckets - 1);
        label.reduced_cost + arc.reduced_cost + self.table[row * self.buckets + bucket]
    }

    /// Calls `found(reduced cost, id)` for each way to finish `label` along `arc` below `limit`. What `found` returns
    /// is the limit from then on. Returns the work done.
    #[inline(always)]
    pub fn each(
        &self,
        graph: &PricingGraph,
        label: &Label,
        arc: &PricedArc,
        mut limit: f64,
        mut found: impl FnMut(f64, u32) -> f64,
    ) -> u64 {
        if self.bound(graph, label, arc) >= limit {
            return 5;
        }
        let (so_far, left) = (label.reduced_cost + arc.reduced_cost, time_left(graph, label, arc));
        let carried = graph.carry(label, arc);
        let mut work = 30;
        let (own, is_sparse) = ([label.state.key()], graph.rules.open_boxes.is_used());
        let joins = |key: Key| is_sparse || graph.rules.slots.automaton().joins(label.state.slots, key as SlotState);
        for &key in (if is_sparse { &own } else { self.labels.keys_at(arc.to) }).iter().filter(|&&key| joins(key)) {
            for entry in self.labels.front(arc.to, key) {
                work += 2;
                if so_far + entry.reduced_cost >= limit {
                    break;
                }
                if (entry.ready <= left) & (entry.remembered & carried == 0) {
                    work += 15;
                    if let Some(cost) = graph.join(label, arc, self.labels.get(entry.id), limit) {
                        limit = found(cost, entry.id);
                    }
                }
            }
        }
        work
    }

    /// Whether some route that takes `arc` after `label` stays below `limit`.
    #[inline]
    pub fn any(&self, graph: &PricingGraph, label: &Label, arc: &PricedArc, limit: f64, work: &mut u64) -> bool {
        let mut exists = false;
        *work += self.each(graph, label, arc, limit, |_, _| {
            exists = true;
            f64::NEG_INFINITY
        });
        exists
    }
}

/// The latest [`Entry::ready`] of a label that can finish this one. It is rounded as that is.
#[inline(always)]
fn time_left(graph: &PricingGraph, label: &Label, arc: &PricedArc) -> f32 {
    -graph.arrival(label, arc) as f32
}
