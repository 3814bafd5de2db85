//! Enumeration: visits every elementary route below a limit on reduced cost.
//!
//! Each step is judged by the [`Evaluator`], so the routes are valid under any law of travel, and the search is also
//! the exact pricing of uncertain days. Completion bounds prune it. Under a law it visits each route with
//! each of its timetables.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::completion_bounds::CompletionBounds;
use super::graph::{Label, PricedArc, PricingGraph, leg_of};
use super::labeling::{Limits, WORK_BETWEEN_LOOKS};
use crate::instance::{Activity, Legs, NO_BOX, NodeId, Rest, Timetable};
use crate::network::{Evaluator, Network, Prefix};
use crate::resources::{Key, Resource};
use crate::risk::Driver;

/// A finished route.
pub struct Find<'a> {
    pub truck: usize,
    pub nodes: &'a [NodeId],
    pub timetable: &'a Timetable,
    pub cost: f64,
    /// The duals on single routes are not included.
    pub reduced_cost: f64,
    /// A 128-bit hash of the groups served, which does not depend on their order.
    pub groups: u128,
}

pub trait Collector {
    /// Only routes below this reduced cost are wanted. It may fall as routes come in.
    fn limit(&self) -> f64;

    fn take(&mut self, find: Find);
}

/// The search gave up at a limit.
#[derive(Debug)]
pub struct CutShort;

/// A prefix that the search has been at. `previous` is the one before it with the same groups, node and key.
struct Seen {
    label: Label,
    cost: f64,
    previous: Option<u32>,
}

pub struct DepthFirst<'a> {
    network: &'a Network,
    evaluator: Evaluator<'a>,
    graph: &'a PricingGraph<'a>,
    /// The legs from which `graph` was priced.
    legs: &'a Legs,
    bounds: Option<&'a CompletionBounds>,
    limits: Limits<'a>,
    /// Skips a prefix that another with the same groups dominates. A cheapest route for each set is still found.
    skips_dominated: bool,
    hashes: Vec<u128>,
    copies_left: Vec<u8>,
    /// For each class of box, the groups that can be brought one.
    receivers: Vec<Vec<usize>>,
    half: Option<usize>,
    path: Vec<NodeId>,
    timetable: Timetable,
    /// Under a law, the minutes of a break, if the driver takes any. Under fixed times a break is a variant of an arc.
    pause: Option<f64>,
    /// The extensions that wait their turn, for all depths, each with a bound on its reduced cost.
    pending: Vec<(f64, PricedArc, Label)>,
    seen: Vec<Seen>,
    last_seen: FxHashMap<(u128, NodeId, Key), u32>,
    leg_work: u64,
    next_look: u64,
    pub work: u64,
}

impl<'a> DepthFirst<'a> {
    pub fn new(
        network: &'a Network,
        (graph, legs): (&'a PricingGraph<'a>, &'a Legs),
        bounds: Option<&'a CompletionBounds>,
        limits: Limits<'a>,
        skips_dominated: bool,
    ) -> Self {
        let groups = &network.instance.groups;
        let mut receivers = vec![Vec::new(); network.instance.box_classes.len()];
        for (node, group) in network.instance.request_nodes().filter(|_| network.instance.has_open_boxes()) {
            receivers[network.instance.nodes[node as usize].transfer.gives as usize].push(group);
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        Self {
            network,
            evaluator: network.evaluator(graph.truck),
            graph,
            legs,
            bounds,
            limits,
            skips_dominated: skips_dominated && network.law.is_none(),
            hashes: groups.iter().map(|_| random.random()).collect(),
            copies_left: groups.iter().map(|group| group.copies).collect(),
            receivers,
            half: None,
            path: Vec::new(),
            timetable: Timetable::default(),
            pause: network.law.as_ref().and(network.instance.trucks[graph.truck].breaks).map(|rule| rule.minutes),
            pending: Vec::new(),
            seen: Vec::new(),
            last_seen: FxHashMap::default(),
            leg_work: network.leg_work(),
            next_look: 0,
            work: 0,
        }
    }

    /// With a `half`, 0 or 1, it visits only that half of the routes.
    pub fn run(&mut self, half: Option<usize>, collector: &mut impl Collector) -> Result<(), CutShort> {
        self.half = half;
        if self.network.law.is_none() {
            return self.descend(&self.graph.root(), &self.evaluator.start(), 0, collector);
        }
        (0..=Driver::of(&self.network.instance.trucks[self.graph.truck]).last_delay()).try_for_each(|delay| {
            let (mut root, start) = (self.graph.root(), self.evaluator.start_after(delay));
            (root.state.time, self.timetable.delay) = (start.segment.state.time, delay);
            self.descend(&root, &start, 0, collector)
        })
    }

    fn descend(
        &mut self,
        label: &Label,
        prefix: &Prefix,
        groups: u128,
        collector: &mut impl Collector,
    ) -> Result<(), CutShort> {
        if self.work >= self.next_look {
            if self.limits.deadline.has_passed() || self.work > self.limits.work {
                return Err(CutShort);
            }
            self.next_look = self.work + WORK_BETWEEN_LOOKS;
        }
        let first = self.pending.len();
        self.list_extensions(label, collector.limit());
        for index in first..self.pending.len() {
            let ((bound, arc, child), limit) = (self.pending[index], collector.limit());
            if bound >= limit {
                break;
            }
            if self.is_in_other_half(arc.to)
                || self.bounds.is_some_and(|bounds| !bounds.any(self.graph, label, &arc, limit, &mut self.work))
            {
                continue;
            }
            let rest = self.graph.rules.time.rests()[usize::from(arc.rest == Rest::Break)];
            self.step((label, prefix, groups), (&arc, child), rest, collector)?;
            if let Some(pause) = self.pause.filter(|_| self.evaluator.may_rest_at(prefix, arc.to)) {
                self.timetable.breaks.push(self.path.len());
                self.step((label, prefix, groups), (&arc, child), (Rest::Break, pause), collector)?;
                self.timetable.breaks.pop();
            }
        }
        self.pending.truncate(first);
        Ok(())
    }

    /// A route's half follows from its first two nodes. The first alone would split the work unevenly, because most routes
    /// begin with one of the few earliest stops.
    #[inline(always)]
    fn is_in_other_half(&self, node: NodeId) -> bool {
        matches!((&self.path[..], self.half), (&[first], Some(half)) if usize::from(first ^ node) % 2 != half)
    }

    /// Takes the arc, whose label in the graph is `child`, and searches on from its end.
    #[inline(always)]
    fn step(
        &mut self,
        (label, prefix, groups): (&Label, &Prefix, u128),
        (arc, mut child): (&PricedArc, Label),
        rest: (Rest, f64),
        collector: &mut impl Collector,
    ) -> Result<(), CutShort> {
        let (instance, truck) = (&self.network.instance, self.graph.truck);
        self.work += self.leg_work;
        let Some(longer) = self.evaluator.extend_with(prefix, arc.to, rest, self.path.len() + 1) else { return Ok(()) };
        if self.network.law.is_some() {
            child.reduced_cost += self.underestimate(label, arc, prefix, &longer);
            child.state.time = longer.segment.state.time;
        }
        if arc.to == instance.trucks[truck].sink {
            if child.reduced_cost < collector.limit() {
                let (nodes, timetable, cost) = (&self.path, &self.timetable, longer.cost());
                collector.take(Find { truck, nodes, timetable, cost, reduced_cost: child.reduced_cost, groups });
                self.work += 150;
            }
            return Ok(());
        }
        let group = instance.group_of(arc.to);
        let groups = groups.wrapping_add(group.map_or(0, |group| self.hashes[group]));
        if self.skips_dominated && self.path.len() >= 2 && self.is_dominated(&child, &longer, groups) {
            return Ok(());
        }
        group.inspect(|&group| self.copies_left[group] -= 1);
        self.path.push(arc.to);
        self.descend(&child, &longer, groups, collector)?;
        self.path.pop();
        group.inspect(|&group| self.copies_left[group] += 1);
        Ok(())
    }

    /// Adds the label's extensions to `pending`. The most promising come first, so that the limit falls early.
    fn list_extensions(&mut self, label: &Label, limit: f64) {
        let (graph, first) = (self.graph, self.pending.len());
        let closing = graph.closing_arc(label.node).map(std::slice::from_ref);
        for arcs in closing.into_iter().chain(graph.exits(label).map(|(_, arcs)| arcs)) {
            self.work += 8 * arcs.len() as u64;
            for arc in arcs {
                let bound = self.bounds.map_or(f64::NEG_INFINITY, |bounds| bounds.bound(graph, label, arc));
                if bound < limit
                    && self.is_wanted(label, arc.to)
                    && let Some(child) = graph.extend(label, arc)
                {
                    self.pending.push((bound, *arc, child));
                }
            }
        }
        if self.bounds.is_some() {
            self.pending[first..].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        }
    }

    /// Whether a request is left for the node to serve or, if it takes a box, to bring that box to.
    #[inline(always)]
    fn is_wanted(&self, label: &Label, node: NodeId) -> bool {
        let node = &self.network.instance.nodes[node as usize];
        match node.activity {
            Activity::Request(group) => self.copies_left[group] > 0,
            Activity::Exchange if node.transfer.gets != NO_BOX => {
                let left = self.receivers[node.transfer.gets as usize].iter().map(|&group| self.copies_left[group]);
                let held = usize::from(label.state.open_boxes.classes().contains(&node.transfer.gets));
                left.flat_map(|copies| 0..copies).nth(held).is_some()
            }
            _ => true,
        }
    }

    /// By how much the graph's fixed times understate the weighted cost of the arc from `prefix` to `longer`.
    ///
    /// A label's time may lie before the expected one. The graph would then charge waiting for minutes that the prefix
    /// has paid for already, so those are taken off until the route ends.
    fn underestimate(&self, label: &Label, arc: &PricedArc, prefix: &Prefix, longer: &Prefix) -> f64 {
        let (time, mut charges) = (&self.graph.rules.time, 0.0);
        time.extend(label.state.time, leg_of(label, arc), &mut charges);
        charges += time.waiting_cost() * (self.evaluator.lag(longer) - self.evaluator.lag(prefix));
        self.graph.duals.cost_weight * (longer.cost() - prefix.cost() - self.legs.cost(label.node, arc.to)) - charges
    }

    /// A prefix must dominate in real cost as well as in reduced cost. Branching rows and cuts may favour the dearer of
    /// two sequences, and a pool must hold the cheaper one.
    fn is_dominated(&mut self, label: &Label, prefix: &Prefix, groups: u128) -> bool {
        // Prefixes with the same groups have the same elementary endings, whatever their ng-memory holds.
        let (label, cost) = (Label { state: prefix.segment.state, remembered: 0, ..*label }, prefix.cost());
        let key = (groups, label.node, label.state.key());
        let previous = self.last_seen.get(&key).copied();
        let mut rival = previous;
        self.work += 100;
        while let Some(seen) = rival.map(|index| &self.seen[index as usize]) {
            if seen.cost <= cost
                && self.evaluator.rules.dominates(seen.label.state, label.state, &mut (cost - seen.cost))
                && self.graph.dominates(&seen.label, &label)
            {
                return true;
            }
            self.work += 20;
            rival = seen.previous;
        }
        if self.seen.len() < self.network.parameters.max_prefixes {
            self.last_seen.insert(key, self.seen.len() as u32);
            self.seen.push(Seen { label, cost, previous });
        }
        false
    }
}
