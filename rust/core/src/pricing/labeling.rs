//! The labeling algorithm in one direction: it extends the earliest labels first, and drops dominated ones.
//!
//! What dominates what is for [`PricingGraph::dominates`] to say. This file only finds the candidates quickly.

use super::bucket_dominance::BucketDominance;
use super::fronts::FrontNumbers;
use super::graph::{Label, PricedArc, PricingGraph};
use super::queue::Queue;
use crate::deadline::Deadline;
use crate::instance::NodeId;
use crate::resources::Key;

/// The work units between two looks at the limits.
pub const WORK_BETWEEN_LOOKS: u64 = 200_000;
/// Room for one label an arc is reserved at the start, but not for more than this: a huge graph has far fewer labels.
const MOST_RESERVED: usize = 1 << 18;

/// The part of a label that settles most comparisons. It is small, so that a scan stays in the cache.
///
/// An `f32` is enough for a filter, because rounding never reverses two numbers.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub reduced_cost: f64,
    pub remembered: u64,
    pub ready: f32,
    pub id: u32,
    /// The demand, plus the driver's [`crate::resources::Time::shortfall`].
    burden: f32,
    /// The reduced cost, less the most that the label can save in waiting by being done late.
    credited: f32,
}

/// When one search gives up.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub deadline: &'a Deadline,
    pub work: u64,
    pub labels: usize,
    /// `None` for an exact search.
    pub heuristic: Option<HeuristicDominance>,
    /// Whether a label may not serve a group too often even where its ng-memory has forgotten the visits. Dominance
    /// does not see that, so it is for heuristics only.
    pub is_elementary: bool,
}

/// How heuristic pricing drops labels that exact dominance would keep.
#[derive(Clone, Copy, Debug)]
pub enum HeuristicDominance {
    /// Keeps one label for each node, each key and each of this many buckets of time.
    Buckets(usize),
    /// Drops a label once this many others beat it in cost, time and demand, whatever else they differ in.
    Rivals(usize),
}

pub struct Labels {
    labels: Vec<Label>,
    parents: Vec<u32>,
    alive: Vec<bool>,
    /// For each node and key, the undominated labels, cheapest first. Such a list is called a front.
    fronts: Vec<Vec<Entry>>,
    /// For each node, the keys that have had a label.
    keys: Vec<Vec<Key>>,
    pub numbers: FrontNumbers,
    most_rivals: usize,
    /// False if a limit cut the search short.
    pub is_complete: bool,
    pub work: u64,
}

impl Labels {
    /// `admit(parent, arc, child)` says which labels are wanted. It must admit whatever dominates a wanted label.
    pub fn grow(
        graph: &PricingGraph,
        limits: Limits,
        mut admit: impl FnMut(&Label, &PricedArc, &Label) -> bool,
    ) -> Self {
        // The lists double as they grow. From a power of two they end just above the usual limit of 4 million labels.
        let reserved = graph.arcs().min(MOST_RESERVED).next_power_of_two();
        let (numbers, fronts) = FrontNumbers::new(graph.nodes(), graph.rules.dense_keys());
        let mut all = Self {
            labels: Vec::with_capacity(reserved),
            parents: Vec::with_capacity(reserved),
            alive: Vec::with_capacity(reserved),
            fronts: vec![Vec::new(); fronts],
            keys: vec![Vec::new(); graph.nodes()],
            numbers,
            most_rivals: if let Some(HeuristicDominance::Rivals(most)) = limits.heuristic { most } else { usize::MAX },
            is_complete: false,
            work: 20 * (graph.arcs() + graph.nodes()) as u64,
        };
        all.is_complete = match limits.heuristic {
            None | Some(HeuristicDominance::Rivals(_)) => all.extend_all(graph, limits, &mut admit, None),
            Some(HeuristicDominance::Buckets(count)) => {
                let buckets = &mut BucketDominance::new(graph, count);
                let is_complete = all.extend_all(graph, limits, &mut admit, Some(buckets));
                all.sort_survivors(graph);
                is_complete
            }
        };
        all
    }

    /// Returns whether every label was extended before a limit was reached.
    #[inline(always)]
    fn extend_all(
        &mut self,
        graph: &PricingGraph,
        limits: Limits,
        admit: &mut impl FnMut(&Label, &PricedArc, &Label) -> bool,
        mut buckets: Option<&mut BucketDominance>,
    ) -> bool {
        let mut queue = Queue::new(graph.rules.time.span());
        queue.push(f64::NEG_INFINITY, 0);
        self.insert(graph, graph.root(), 0, buckets.as_deref_mut());
        let mut next_look = 0;
        while let Some(id) = queue.pop() {
            if self.work >= next_look {
                if limits.deadline.has_passed() || self.work > limits.work || self.labels.len() > limits.labels {
                    return false;
                }
                next_look = self.work + WORK_BETWEEN_LOOKS;
            }
            if !self.alive[id as usize] || self.drop_if_dominated_by_other_keys(graph, id, buckets.as_deref()) {
                continue;
            }
            let label = self.labels[id as usize];
            let handicapped = label.reduced_cost + BucketDominance::handicap(graph, &label);
            for (key, arcs) in graph.exits(&label) {
                self.work += 10 * arcs.len() as u64;
                for arc in arcs {
                    // Most extensions would lose their bucket, and a guess at their figures finds that out sooner.
                    let may_pass = |buckets: &BucketDominance| {
                        let cost = handicapped + arc.reduced_cost - graph.duals.of_nodes[arc.to as usize];
                        let ready = graph.arrival(&label, arc) + graph.rules.time.window(arc.to).service;
                        buckets.passes(arc.to, key, ready, label.state.demand(), cost)
                    };
                    if buckets.as_deref().is_none_or(may_pass)
                        && let Some(child) = graph.extend(&label, arc)
                        && admit(&label, arc, &child)
                        && !(limits.is_elementary && self.closes_a_cycle(graph, id, arc.to))
                        && self.insert(graph, child, id, buckets.as_deref_mut())
                    {
                        queue.push(child.state.ready(), self.labels.len() as u32 - 1);
                    }
                }
            }
        }
        true
    }

    /// Whether the label has already served all that may be served of the node's group.
    fn closes_a_cycle(&mut self, graph: &PricingGraph, id: u32, node: NodeId) -> bool {
        let Some(group) = graph.instance.group_of(node) else { return false };
        self.work += 30;
        let visits = self.path(id).filter(|&earlier| graph.instance.group_of(earlier) == Some(group)).count();
        visits
            >= graph.duals.copies_left.as_ref().map_or(graph.instance.groups[group].copies, |left| left[group]).into()
    }

    pub fn count(&self) -> usize {
        self.labels.len()
    }

    #[inline]
    pub fn get(&self, id: u32) -> &Label {
        &self.labels[id as usize]
    }

    /// The fronts by their [`FrontNumbers`].
    pub fn fronts(&self) -> &[Vec<Entry>] {
        &self.fronts
    }

    #[inline]
    pub fn front(&self, node: NodeId, key: Key) -> &[Entry] {
        self.numbers.find(node, key).map_or(&[], |number| &self.fronts[number])
    }

    #[inline]
    pub fn keys_at(&self, node: NodeId) -> &[Key] {
        &self.keys[node as usize]
    }

    pub fn entries_at(&self, node: NodeId) -> impl Iterator<Item = &Entry> {
        self.keys_at(node).iter().flat_map(move |&key| self.front(node, key))
    }

    /// The nodes from the label back to the root, which is left out.
    pub fn path(&self, id: u32) -> impl Iterator<Item = NodeId> + '_ {
        let ids = std::iter::successors(Some(id), |&id| Some(self.parents[id as usize]));
        ids.take_while(|&id| id != 0).map(|id| self.get(id).node)
    }

    /// Where the label belongs in the front of `key`, unless a label there dominates it.
    #[inline(always)]
    fn place_for(&mut self, graph: &PricingGraph, label: &Label, key: Key) -> Option<usize> {
        let (front, new) = (self.front(label.node, key), Entry::new(graph, label, 0));
        let (mut place, mut rivals) = (0, 0);
        let is_dominated = front.iter().take_while(|entry| entry.reduced_cost <= new.reduced_cost).any(|entry| {
            let is_rival = entry.rivals(&new);
            (place, rivals) = (place + 1, rivals + usize::from(is_rival));
            rivals >= self.most_rivals
                || is_rival & entry.may_dominate(&new) && graph.dominates(self.get(entry.id), label)
        });
        self.work += 10 + 2 * place as u64;
        (!is_dominated).then_some(place)
    }

    /// Returns whether the label is kept.
    #[inline(always)]
    fn insert(
        &mut self,
        graph: &PricingGraph,
        label: Label,
        parent: u32,
        buckets: Option<&mut BucketDominance>,
    ) -> bool {
        let id = self.labels.len() as u32;
        let is_kept = match buckets {
            Some(buckets) => buckets.admit(graph, &label, id, |replaced| self.alive[replaced as usize] = false),
            None => {
                let place = self.place_for(graph, &label, label.state.key());
                place.map(|place| self.enter(graph, &label, id, place)).is_some()
            }
        };
        if is_kept {
            self.work += 60;
            self.labels.push(label);
            self.parents.push(parent);
            self.alive.push(true);
        }
        is_kept
    }

    /// Puts the label at `place` in its front and, in the same pass, drops the dearer labels that it dominates.
    fn enter(&mut self, graph: &PricingGraph, label: &Label, id: u32, place: usize) {
        let new = Entry::new(graph, label, id);
        let number = self.number_for(label);
        let mut front = std::mem::take(&mut self.fronts[number]);
        self.work += 90 + 2 * (front.len() - place) as u64;
        let (mut pending, mut kept) = (new, place);
        for at in place..front.len() {
            let entry = front[at];
            if new.rivals(&entry) & new.may_dominate(&entry) && graph.dominates(label, self.get(entry.id)) {
                self.alive[entry.id as usize] = false;
            } else {
                front[kept] = std::mem::replace(&mut pending, entry);
                kept += 1;
            }
        }
        front.truncate(kept);
        front.push(pending);
        self.fronts[number] = front;
    }

    /// A label may also be dominated by one with a better key. Searching those fronts costs more, so it is done only
    /// once, just before the label would be extended.
    fn drop_if_dominated_by_other_keys(
        &mut self,
        graph: &PricingGraph,
        id: u32,
        buckets: Option<&BucketDominance>,
    ) -> bool {
        let label = self.labels[id as usize];
        let (Label { node, state, .. }, reduced_cost) =
            (label, label.reduced_cost + BucketDominance::handicap(graph, &label));
        let is_dominated =
            graph.rules.better_keys(state.key()).iter().map(|&key| Key::from(key)).any(|key| match buckets {
                Some(buckets) => !buckets.passes(node, key, state.ready(), state.demand(), reduced_cost),
                None => self.place_for(graph, &label, key).is_none(),
            });
        if is_dominated {
            self.alive[id as usize] = false;
            if let Some(number) = self.numbers.find(node, state.key()) {
                self.fronts[number].retain(|entry| entry.id != id);
            }
        }
        is_dominated
    }

    /// Bucket dominance keeps no fronts while it runs, but joining needs them, so they are filled afterwards.
    fn sort_survivors(&mut self, graph: &PricingGraph) {
        for id in 0..self.labels.len() {
            if self.alive[id] {
                let label = self.labels[id];
                let number = self.number_for(&label);
                let front = &mut self.fronts[number];
                front.insert(
                    front.partition_point(|entry| entry.reduced_cost <= label.reduced_cost),
                    Entry::new(graph, &label, id as u32),
                );
            }
        }
    }

    /// The number of the front that is about to get the label.
    fn number_for(&mut self, label: &Label) -> usize {
        let number = self.numbers.enter(label.node, label.state.key(), || self.fronts.push(Vec::new()));
        if self.fronts[number].capacity() == 0 {
            self.keys[label.node as usize].push(label.state.key());
        }
        number
    }
}

impl Entry {
    #[inline(always)]
    fn new(graph: &PricingGraph, &Label { reduced_cost, state, remembered, .. }: &Label, id: u32) -> Self {
        let time = &graph.rules.time;
        let burden = (state.demand() + time.shortfall(&state.time)) as f32;
        let credited = (reduced_cost - time.credit(&state.time)) as f32;
        Self { reduced_cost, remembered, ready: state.ready() as f32, id, burden, credited }
    }

    /// Whether it is no worse in time and burden.
    #[inline(always)]
    fn rivals(&self, other: &Self) -> bool {
        (self.ready <= other.ready) & (self.burden <= other.burden)
    }

    /// Whether a label that is no dearer than the other, and [`Self::rivals`] it, may dominate it.
    #[inline(always)]
    fn may_dominate(&self, other: &Self) -> bool {
        (self.remembered & !other.remembered == 0) & (self.credited <= other.credited)
    }
}
