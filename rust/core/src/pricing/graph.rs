//! The pricing graph: one kind of truck's arcs in one direction, at the current duals. Labels extend, dominate and
//! join here, by asking the rules, the ng-memory and the subset-row duals in turn.

use std::ops::Range;

use super::relaxed_rules::RelaxedRules;
use crate::instance::{Direction, Instance, Leg, NodeId};
use crate::master::duals::Duals;
use crate::network::Graph;
use crate::resources::slots::{Automaton, Class, SlotState};
use crate::resources::{CutBits, NgMemory, Options, Resource, Rules, State};

/// A partial route, reduced to what matters for the rest of it.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub reduced_cost: f64,
    pub state: State,
    /// The state of the [`NgMemory`].
    pub remembered: u64,
    /// The state of the subset-row duals.
    pub odd_cuts: CutBits,
    pub node: NodeId,
}

#[derive(Clone, Copy, Debug)]
pub struct PricedArc {
    pub to: NodeId,
    pub minutes: f64,
    /// The duals of the two nodes are not included.
    pub reduced_cost: f64,
}

/// The arcs from one node to the nodes of one class. The slots allow or refuse all of them together.
#[derive(Clone, Debug)]
struct Run {
    class: Class,
    arcs: Range<u32>,
}

/// What the pricing graphs of all kinds of truck have in common.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub instance: &'a Instance,
    pub graph: &'a Graph,
    pub relaxed: &'a RelaxedRules,
    pub duals: &'a Duals,
    pub tracks_demand: bool,
}

pub struct PricingGraph<'a> {
    pub truck: usize,
    pub direction: Direction,
    pub rules: Rules,
    pub duals: &'a Duals,
    memory: NgMemory<'a>,
    first: NodeId,
    /// 1 if time is tracked, and 0 if all labels keep the same time.
    pace: f64,
    /// For each node, the arc that ends the route from there. These are not among `arcs`.
    closing_arcs: Vec<Option<PricedArc>>,
    arcs: Vec<PricedArc>,
    runs: Vec<Run>,
    /// For each node its first run, and at the end the number of runs.
    first_runs: Vec<u32>,
}

impl<'a> PricingGraph<'a> {
    /// `successors` are in the forward direction, whatever `direction` is. If it is empty, the graph has no arcs.
    pub fn new(setting: Setting<'a>, truck: usize, direction: Direction, successors: &[Vec<NodeId>]) -> Self {
        let Setting { instance, graph, relaxed, duals, tracks_demand } = setting;
        let (cost_weight, counts_stops) = (duals.cost_weight, relaxed.counts_stops);
        let options = Options { cost_weight, tracks_demand, counts_stops, ..graph.options };
        let (rules, kind) = (graph.rules_with(instance, truck, direction, options), &instance.trucks[truck]);
        let (nodes, (first, last)) = (instance.nodes.len(), kind.ends(direction));

        let predecessors = (direction == Direction::Backward).then(|| transposed(successors));
        let mut arcs = Vec::with_capacity(successors.iter().map(Vec::len).sum());
        let (mut runs, mut first_runs, mut closing_arcs) = (Vec::new(), vec![0; nodes + 1], vec![None; nodes]);
        for (node, nexts) in (0..).zip(predecessors.as_deref().unwrap_or(successors)) {
            let (minutes, billed) = (graph.legs.minutes.row(direction, node), graph.legs.billed.row(direction, node));
            for alike in nexts.chunk_by(|&a, &b| rules.slots.class(a) == rules.slots.class(b)) {
                let start = arcs.len() as u32;
                for &next in alike.iter().filter(|&&next| billed[next as usize].is_finite()) {
                    let (from, to) = if direction == Direction::Forward { (node, next) } else { (next, node) };
                    let fixed_cost = if from == kind.source { kind.fixed_cost } else { 0.0 };
                    let cost = graph.legs.rate * billed[next as usize] + fixed_cost;
                    let arc = PricedArc {
                        to: next,
                        minutes: minutes[next as usize],
                        reduced_cost: cost_weight * cost - duals.of_arc(truck, from, to),
                    };
                    if next == last { closing_arcs[node as usize] = Some(arc) } else { arcs.push(arc) }
                }
                if start < arcs.len() as u32 {
                    runs.push(Run { class: rules.slots.class(alike[0]), arcs: start..arcs.len() as u32 });
                }
            }
            first_runs[node as usize + 1] = runs.len() as u32;
        }
        let memory = relaxed.ng_sets.memory(instance, direction, duals.copies_left.as_deref());
        let pace = if rules.time.is_tracked() { 1.0 } else { 0.0 };
        Self { truck, direction, rules, duals, memory, first, pace, closing_arcs, arcs, runs, first_runs }
    }

    pub fn nodes(&self) -> usize {
        self.closing_arcs.len()
    }

    pub fn arcs(&self) -> usize {
        self.arcs.len()
    }

    /// The automaton whose states are the labels' keys.
    #[inline(always)]
    pub fn keys(&self) -> &Automaton {
        self.rules.slots.automaton()
    }

    /// The label at the source, or backwards at the sink.
    pub fn root(&self) -> Label {
        Label {
            reduced_cost: 0.0,
            state: self.rules.start(),
            remembered: self.memory.start(),
            odd_cuts: self.duals.subset_rows.start(),
            node: self.first,
        }
    }

    /// The arcs out of the label's node that its key allows, in runs, each with the key that it leads to.
    #[inline]
    pub fn exits(&self, label: &Label) -> impl Iterator<Item = (SlotState, &[PricedArc])> + use<'_, 'a> {
        let (node, key) = (label.node as usize, label.state.key());
        self.runs[self.first_runs[node] as usize..self.first_runs[node + 1] as usize].iter().filter_map(move |run| {
            Some((self.keys().after(key, run.class)?, &self.arcs[run.arcs.start as usize..run.arcs.end as usize]))
        })
    }

    /// When the label gets to the end of the arc, on the scale of [`State::ready`].
    #[inline(always)]
    pub fn arrival(&self, label: &Label, arc: &PricedArc) -> f64 {
        label.state.ready() + self.pace * arc.minutes
    }

    /// The arc from `node` to the sink, or backwards to the source, if there is one.
    #[inline]
    pub fn closing_arc(&self, node: NodeId) -> Option<&PricedArc> {
        self.closing_arcs[node as usize].as_ref()
    }

    #[inline(always)]
    pub fn extend(&self, label: &Label, arc: &PricedArc) -> Option<Label> {
        let (leg, mut reduced_cost) = (leg_of(label, arc), label.reduced_cost);
        let state = self.rules.extend(label.state, leg, &mut reduced_cost)?;
        let remembered = self.memory.extend(label.remembered, leg, &mut reduced_cost)?;
        reduced_cost += arc.reduced_cost - self.duals.of_nodes[arc.to as usize];
        let odd_cuts = self.duals.subset_rows.extend(label.odd_cuts, leg, &mut reduced_cost)?;
        Some(Label { reduced_cost, state, remembered, odd_cuts, node: arc.to })
    }

    /// Whether every way to finish `other` is also open to `label`, and gives it no greater reduced cost.
    #[inline(always)]
    pub fn dominates(&self, label: &Label, other: &Label) -> bool {
        let slack = &mut (other.reduced_cost - label.reduced_cost);
        *slack >= 0.0
            && self.memory.dominates(label.remembered, other.remembered, slack)
            && self.rules.dominates(label.state, other.state, slack)
            && self.duals.subset_rows.dominates(label.odd_cuts, other.odd_cuts, slack)
    }

    /// The reduced cost of the route that is made of `head`, `arc` and `tail`, if it is valid and below `limit`. `tail`
    /// is a label of the other direction at the end of the arc.
    #[inline(always)]
    pub fn join(&self, head: &Label, arc: &PricedArc, tail: &Label, limit: f64) -> Option<f64> {
        let (leg, mut cost) = (leg_of(head, arc), head.reduced_cost + arc.reduced_cost + tail.reduced_cost);
        let is_wanted = self.rules.join(head.state, leg, tail.state, &mut cost)
            && self.duals.subset_rows.join(head.odd_cuts, leg, tail.odd_cuts, &mut cost)
            && cost < limit
            && self.memory.join(head.remembered, leg, tail.remembered, &mut cost);
        is_wanted.then_some(cost)
    }

    /// The visits that the label still remembers at the end of the arc. No tail that shares one of them can join it.
    #[inline]
    pub fn carry(&self, label: &Label, arc: &PricedArc) -> u64 {
        self.memory.carry(label.remembered, label.node, arc.to)
    }
}

#[inline(always)]
pub fn leg_of(label: &Label, arc: &PricedArc) -> Leg {
    Leg { from: label.node, to: arc.to, minutes: arc.minutes }
}

fn transposed(successors: &[Vec<NodeId>]) -> Vec<Vec<NodeId>> {
    let typical = successors.iter().map(Vec::len).sum::<usize>() / successors.len().max(1);
    let mut predecessors: Vec<Vec<NodeId>> = successors.iter().map(|_| Vec::with_capacity(typical)).collect();
    for (from, heads) in (0..).zip(successors) {
        heads.iter().for_each(|&to| predecessors[to as usize].push(from));
    }
    predecessors
}
