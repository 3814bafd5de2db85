//! Labeling from both ends of the day, which meets at a split time.
//!
//! Forward labels, or heads, are kept while they leave their node by the split. Backward labels, or tails, are kept
//! while they could leave it later. Every route is then a head, one arc and a tail, or is dominated by such a route.

use super::completion_bounds::CompletionBounds;
use super::graph::{Label, PricedArc, PricingGraph};
use super::labeling::{Labels, Limits};
use super::pricer::NEGATIVE;
use crate::instance::NodeId;
use crate::parallel::both;
use crate::rounding::widened;

/// Starting a thread takes longer than the work on fewer arcs or labels than these.
const ARCS_WORTH_A_THREAD: usize = 1_500;
const LABELS_WORTH_A_THREAD: usize = 2_000;

pub struct Bidirectional<'a> {
    pub forward: PricingGraph<'a>,
    pub backward: PricingGraph<'a>,
    /// With infinity, the search runs forwards only.
    pub split: f64,
    pub limits: Limits<'a>,
    pub in_parallel: bool,
}

#[derive(Default)]
pub struct Joined {
    /// A few of the best routes through each node, with their reduced costs.
    pub routes: Vec<(f64, Vec<NodeId>)>,
    pub is_complete: bool,
    pub work: u64,
    /// The work of the forward half and that of the backward half.
    pub efforts: [u64; 2],
}

impl Joined {
    /// The least reduced cost of its routes, or [`NEGATIVE`] if that is less.
    pub fn least(&self) -> f64 {
        self.routes.iter().map(|route| route.0).fold(NEGATIVE, f64::min)
    }
}

impl Bidirectional<'_> {
    /// The routes below `limit`, at most `per_node` for each node at which a head ends. Also returns the heads.
    pub fn cheapest(&self, limit: f64, per_node: usize) -> (Joined, Labels) {
        let (heads, tails) = self.halves();
        (self.join(&heads, tails, limit, per_node), heads)
    }

    /// Does the same as [`Self::cheapest`] for a search that runs forwards only. It extends only the labels that the
    /// `bounds` of a relaxed search can finish below `limit`.
    pub fn cheapest_within(&self, bounds: &CompletionBounds, limit: f64, per_node: usize) -> Joined {
        let mut work = 0;
        let completes =
            |parent: &Label, arc: &PricedArc, _: &Label| bounds.any(&self.forward, parent, arc, limit, &mut work);
        let mut heads = Labels::grow(&self.forward, self.limits, completes);
        heads.work += work;
        self.join(&heads, self.backward_half(), limit, per_node)
    }

    fn join(&self, heads: &Labels, tails: Labels, limit: f64, per_node: usize) -> Joined {
        let efforts = [heads.work, tails.work];
        let tails = CompletionBounds::new(&self.forward, tails);
        let join_from = |first: usize| {
            let mut joined = Joined { is_complete: true, ..Joined::default() };
            for node in (first..self.forward.nodes()).step_by(2) {
                self.join_at(node as NodeId, heads, &tails, (limit, per_node), &mut joined);
            }
            joined
        };
        let in_parallel = self.in_parallel && heads.count() > LABELS_WORTH_A_THREAD && self.split.is_finite();
        let (even, odd) = both(in_parallel, || join_from(0), || join_from(1));
        Joined {
            routes: [even.routes, odd.routes].concat(),
            is_complete: heads.is_complete && tails.labels.is_complete && even.is_complete && odd.is_complete,
            work: heads.work + tails.labels.work + even.work + odd.work,
            efforts,
        }
    }

    /// Tails over the whole day, enough to finish any head within `limit`; `None` if the search was cut short.
    ///
    /// Before the split, a tail is kept only if some head can join it within the limit.
    pub fn completion_bounds(&self, limit: f64, work: &mut u64) -> Option<CompletionBounds> {
        self.completion_bounds_for(self.forward_half(), limit, work)
    }

    /// Does the same as [`Self::completion_bounds`], given the heads.
    pub fn completion_bounds_for(&self, heads: Labels, limit: f64, work: &mut u64) -> Option<CompletionBounds> {
        let heads = CompletionBounds::new(&self.backward, heads);
        *work += heads.labels.work;
        if !heads.labels.is_complete {
            return None;
        }
        let tails = Labels::grow(&self.backward, self.limits, |parent, arc, child| {
            self.is_in_backward_half(child) || heads.any(&self.backward, parent, arc, limit, work)
        });
        let tails = CompletionBounds::new(&self.forward, tails);
        *work += tails.labels.work;
        tails.labels.is_complete.then_some(tails)
    }

    /// Reduced-cost fixing of arcs: for each node, the successors that it has on some route below `limit`. Returns
    /// `None` if the search was cut short.
    pub fn useful_arcs(&self, tails: &CompletionBounds, limit: f64, work: &mut u64) -> Option<Vec<Vec<NodeId>>> {
        let nodes = self.forward.nodes();
        let mut useful = vec![false; nodes * nodes];
        let heads = Labels::grow(&self.forward, self.limits, |parent, arc, _| {
            let completes = tails.any(&self.forward, parent, arc, limit, work);
            useful[parent.node as usize * nodes + arc.to as usize] |= completes;
            completes
        });
        for node in 0..nodes as NodeId {
            if let Some(arc) = self.forward.closing_arc(node) {
                let completes = |id| tails.any(&self.forward, heads.get(id), arc, limit, work);
                useful[node as usize * nodes + arc.to as usize] =
                    heads.entries_at(node).map(|entry| entry.id).any(completes);
            }
        }
        *work += heads.work;
        let successors = |row: &[bool]| (0..nodes as NodeId).filter(|&to| row[to as usize]).collect();
        heads.is_complete.then(|| useful.chunks(nodes).map(successors).collect())
    }

    /// The halves overlap a little, so that rounding cannot let a route fall between them.
    fn is_in_backward_half(&self, label: &Label) -> bool {
        let service = self.backward.rules.time.window(label.node).service;
        widened(service - label.state.ready(), service) > self.split
    }

    fn forward_half(&self) -> Labels {
        Labels::grow(&self.forward, self.limits, |_, _, child| child.state.ready() <= self.split)
    }

    fn backward_half(&self) -> Labels {
        Labels::grow(&self.backward, self.limits, |_, _, child| self.is_in_backward_half(child))
    }

    fn halves(&self) -> (Labels, Labels) {
        let in_parallel = self.in_parallel && self.split.is_finite() && self.forward.arcs() > ARCS_WORTH_A_THREAD;
        both(in_parallel, || self.forward_half(), || self.backward_half())
    }

    /// Joins the heads at `node` along the arcs that end the route or cross the split.
    fn join_at(
        &self,
        node: NodeId,
        heads: &Labels,
        tails: &CompletionBounds,
        wanted: (f64, usize),
        joined: &mut Joined,
    ) {
        let (mut limit, most) = wanted;
        let mut best: Vec<(f64, u32, u32)> = Vec::new();
        for (count, entry) in heads.entries_at(node).enumerate() {
            if count % 256 == 0 && self.limits.deadline.has_passed() {
                joined.is_complete = false;
                break;
            }
            let label = heads.get(entry.id);
            let mut join = |arc: &PricedArc| {
                joined.work += tails.each(&self.forward, label, arc, limit, |cost, tail| {
                    best.insert(best.partition_point(|known| known.0 <= cost), (cost, entry.id, tail));
                    best.truncate(most);
                    limit = best.get(most - 1).map_or(limit, |worst| worst.0);
                    limit
                });
            };
            self.forward.closing_arc(node).into_iter().for_each(&mut join);
            if self.split.is_finite() {
                let crosses = |arc: &&PricedArc| {
                    let departure = self.forward.rules.time.window(arc.to).departure(self.forward.arrival(label, arc));
                    departure.is_some_and(|time| time > self.split)
                };
                self.forward.exits(label).for_each(|(_, arcs)| arcs.iter().filter(crosses).for_each(&mut join));
            }
        }
        for (cost, head, tail) in best {
            let mut nodes: Vec<NodeId> = heads.path(head).collect();
            nodes.reverse();
            nodes.extend(tails.labels.path(tail));
            joined.routes.push((cost, nodes));
        }
    }
}
