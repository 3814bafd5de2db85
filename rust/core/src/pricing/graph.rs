//! The pricing graph: one kind of truck's arcs in one direction, at the current duals. Labels extend, dominate and
//! join here, by asking the rules, the ng-memory and the subset-row duals in turn.

use std::ops::Range;

use super::relaxed_rules::RelaxedRules;
use crate::instance::{Direction, Instance, Leg, NO_BOX, NodeId, Rest};
use crate::master::duals::Duals;
use crate::network::Graph;
use crate::resources::{CutBits, Effect, Key, NgMemory, Options, Resource, Rules, State};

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
    pub rest: Rest,
    /// The break is included.
    pub minutes: f64,
    /// The duals of the two nodes are not included.
    pub reduced_cost: f64,
}

/// The arcs from one node to nodes of equal effect. A key allows or refuses all of them together.
#[derive(Clone, Debug)]
struct Run {
    effect: Effect,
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
    /// With [`Rest::Break`], each arc is there twice: without a break and with one. Any other value is that of all arcs.
    pub rest: Rest,
}

pub struct PricingGraph<'a> {
    pub instance: &'a Instance,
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
    /// On a network day, each node's runs are sorted by their effect.
    runs: Vec<Run>,
    /// For each node its first run, and at the end the number of runs.
    first_runs: Vec<u32>,
    /// For each class of box, the last time at which any stop takes it off the truck. It is empty on a port day.
    last_chances: Vec<f64>,
}

impl<'a> PricingGraph<'a> {
    /// `successors` are in the forward direction, whatever `direction` is. If it is empty, the graph has no arcs.
    pub fn new(setting: Setting<'a>, truck: usize, direction: Direction, successors: &[Vec<NodeId>]) -> Self {
        let Setting { instance, graph, relaxed, duals, tracks_demand, rest } = setting;
        let (cost_weight, counts_stops) = (duals.cost_weight, relaxed.counts_stops);
        let options = Options { cost_weight, tracks_demand, counts_stops, ..graph.options };
        let (rules, kind) = (graph.rules_with(instance, truck, direction, options), &instance.trucks[truck]);
        let (nodes, (first, last), legs) = (instance.nodes.len(), kind.ends(direction), &graph.legs[truck]);

        let a_break = rules.time.rests().get(1).copied();
        let (rest, variant) =
            if rest == Rest::Break { (Rest::None, a_break) } else { (a_break.map_or(Rest::None, |_| rest), None) };
        let predecessors = (direction == Direction::Backward).then(|| transposed(successors, &rules));
        let mut arcs = Vec::with_capacity(successors.iter().map(Vec::len).sum());
        let (mut runs, mut first_runs, mut closing_arcs) = (Vec::new(), vec![0; nodes + 1], vec![None; nodes]);
        for (node, nexts) in (0..).zip(predecessors.as_deref().unwrap_or(successors)) {
            let (minutes, billed) = (legs.minutes.row(direction, node), legs.billed.row(direction, node));
            let first_run = runs.len();
            for alike in nexts.chunk_by(|&a, &b| rules.effect(a) == rules.effect(b)) {
                let start = arcs.len() as u32;
                for &next in alike.iter().filter(|&&next| billed[next as usize].is_finite()) {
                    let (from, to) = if direction == Direction::Forward { (node, next) } else { (next, node) };
                    let fixed_cost = if from == kind.source { kind.fixed_cost } else { 0.0 };
                    let cost = legs.rate * billed[next as usize] + fixed_cost;
                    let arc = PricedArc {
                        to: next,
                        rest,
                        minutes: minutes[next as usize],
                        reduced_cost: cost_weight * cost - duals.of_arc(truck, from, to),
                    };
                    if next == last { closing_arcs[node as usize] = Some(arc) } else { arcs.push(arc) }
                }
                if let Some((rest, pause)) = variant {
                    for index in start as usize..arcs.len() {
                        arcs.push(PricedArc { rest, minutes: arcs[index].minutes + pause, ..arcs[index] });
                    }
                }
                if start < arcs.len() as u32 {
                    runs.push(Run { effect: rules.effect(alike[0]), arcs: start..arcs.len() as u32 });
                }
            }
            if rules.open_boxes.is_used() {
                runs[first_run..].sort_by_key(|run| run.effect);
            }
            first_runs[node as usize + 1] = runs.len() as u32;
        }
        let memory = relaxed.ng_sets.memory(instance, direction, duals.copies_left.as_deref());
        let pace = if rules.time.is_tracked() { 1.0 } else { 0.0 };
        let last_chances = last_chances(instance, &rules, &arcs);
        Self {
            instance,
            truck,
            direction,
            rules,
            duals,
            memory,
            first,
            pace,
            closing_arcs,
            arcs,
            runs,
            first_runs,
            last_chances,
        }
    }

    pub fn nodes(&self) -> usize {
        self.closing_arcs.len()
    }

    pub fn arcs(&self) -> usize {
        self.arcs.len()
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
    #[inline(always)]
    pub fn exits(&self, label: &Label) -> Exits<'_> {
        let (node, key) = (label.node as usize, label.state.key());
        let runs = &self.runs[self.first_runs[node] as usize..self.first_runs[node + 1] as usize];
        let [runs, second, third] =
            if self.rules.open_boxes.is_used() { self.runs_open_to(key, runs) } else { [runs, &[], &[]] };
        Exits { graph: self, key, runs, later: [second, third] }
    }

    /// On a network day, the three parts of a node's runs that hold all that the key allows.
    #[inline(never)]
    fn runs_open_to<'r>(&self, key: Key, runs: &'r [Run]) -> [&'r [Run]; 3] {
        self.rules.effects_open_to(key).map(|effects| {
            let from_first = &runs[runs.partition_point(|run| run.effect < effects.start)..];
            &from_first[..from_first.partition_point(|run| run.effect < effects.end)]
        })
    }

    /// When the label gets to the end of the arc, on the scale of [`State::ready`].
    #[inline(always)]
    pub fn arrival(&self, label: &Label, arc: &PricedArc) -> f64 {
        label.state.ready() + self.pace * arc.minutes
    }

    /// The arc from `node` to the sink, or backwards to the source, if there is one. It has no break, as none is
    /// taken at the sink, and no search joins labels on a backward one.
    #[inline]
    pub fn closing_arc(&self, node: NodeId) -> Option<&PricedArc> {
        self.closing_arcs[node as usize].as_ref()
    }

    #[inline(always)]
    pub fn extend(&self, label: &Label, arc: &PricedArc) -> Option<Label> {
        let (leg, mut reduced_cost) = (leg_of(label, arc), label.reduced_cost);
        let state = self.rules.extend(label.state, leg, &mut reduced_cost)?;
        if !self.last_chances.is_empty() && self.is_stranded(&state) {
            return None;
        }
        let remembered = self.memory.extend(label.remembered, leg, &mut reduced_cost)?;
        reduced_cost += arc.reduced_cost - self.duals.of_nodes[arc.to as usize];
        let odd_cuts = self.duals.subset_rows.extend(label.odd_cuts, leg, &mut reduced_cost)?;
        Some(Label { reduced_cost, state, remembered, odd_cuts, node: arc.to })
    }

    /// Whether it is too late for the truck to get rid of one of its boxes.
    #[inline(always)]
    fn is_stranded(&self, state: &State) -> bool {
        state.open_boxes.classes().iter().any(|&class| state.ready() > self.last_chances[class as usize])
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

/// See [`PricingGraph::exits`]. A chain of the usual adapters is not inlined, which slows labeling by several percent.
pub struct Exits<'a> {
    graph: &'a PricingGraph<'a>,
    key: Key,
    runs: &'a [Run],
    later: [&'a [Run]; 2],
}

impl<'a> Iterator for Exits<'a> {
    type Item = (Key, &'a [PricedArc]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(run) = self.runs.split_off_first() {
                if let Some(key) = self.graph.rules.key_after(self.key, run.effect) {
                    return Some((key, &self.graph.arcs[run.arcs.start as usize..run.arcs.end as usize]));
                }
            } else if self.later.iter().all(|runs| runs.is_empty()) {
                return None;
            } else {
                (self.runs, self.later) = (self.later[0], [self.later[1], &[]]);
            }
        }
    }
}

#[inline(always)]
pub fn leg_of(label: &Label, arc: &PricedArc) -> Leg {
    Leg { from: label.node, to: arc.to, minutes: arc.minutes, rest: arc.rest }
}

/// Only the nodes that `arcs` lead to count. There are none if an arc takes negative time, as a law's bound may:
/// a truck that is too late could then catch up.
fn last_chances(instance: &Instance, rules: &Rules, arcs: &[PricedArc]) -> Vec<f64> {
    if !rules.open_boxes.is_used() || arcs.iter().any(|arc| arc.minutes < 0.0) {
        return Vec::new();
    }
    let mut is_reached = vec![false; instance.nodes.len()];
    arcs.iter().for_each(|arc| is_reached[arc.to as usize] = true);
    let mut chances = vec![f64::NEG_INFINITY; instance.box_classes.len()];
    for node in instance.stops().filter(|&node| is_reached[node as usize]) {
        let chance = &mut chances[rules.open_boxes.transfer(node)[0] as usize];
        *chance = chance.max(rules.time.window(node).closes);
    }
    chances[NO_BOX as usize] = f64::INFINITY;
    chances
}

/// The predecessors of each node. On a network day, those of equal effect under the backward `rules` are adjacent.
fn transposed(successors: &[Vec<NodeId>], rules: &Rules) -> Vec<Vec<NodeId>> {
    let typical = successors.iter().map(Vec::len).sum::<usize>() / successors.len().max(1);
    let mut predecessors: Vec<Vec<NodeId>> = successors.iter().map(|_| Vec::with_capacity(typical)).collect();
    let mut order: Vec<NodeId> = (0..successors.len() as NodeId).collect();
    order.sort_by_key(|&node| rules.open_boxes.transfer(node));
    for from in order {
        successors[from as usize].iter().for_each(|&to| predecessors[to as usize].push(from));
    }
    predecessors
}
