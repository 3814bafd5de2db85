//! The tree of all routes of one kind of truck, which is walked one stop at a time.

use drayage_core::instance::NodeId;
use drayage_core::network::{Evaluator, Network, Prefix};
use drayage_core::pricing::arcs::Arcs;
use drayage_core::resources::slots::SlotState;

/// Which routes the thesis' heuristics keep, and how often the thesis counts each route.
#[derive(Clone, Debug)]
pub struct Conventions {
    /// Heuristic 1: a route has at most `most_empties` of the nodes that are marked here.
    pub is_empty: Vec<bool>,
    pub most_empties: u16,
    /// Heuristic 2: for each pair of nodes, row by row, whether the second may follow the first.
    pub is_near: Vec<bool>,
    /// For each state and node, the next state of an automaton that follows all starting loads at once.
    pub tallies: Vec<Vec<u8>>,
    /// For each state of that automaton, how many starting loads are left.
    pub starts_left: Vec<u8>,
}

/// A partial route, without the set of groups that it has served.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub prefix: Prefix,
    /// Whether a heuristic removes all routes that begin this way.
    pub is_barred: bool,
    tally: u8,
    empties: u16,
}

pub struct Walk<'a> {
    pub truck: usize,
    pub sink: NodeId,
    /// The number of 64-bit words in a set of nodes.
    pub words: usize,
    evaluator: Evaluator<'a>,
    conventions: &'a Conventions,
    /// Sets of nodes, one after another: those that may follow each node, and those that each slot state can serve.
    successors: Vec<u64>,
    servable: Vec<u64>,
    /// For each node, all nodes of its group.
    ways: Vec<Vec<NodeId>>,
}

impl<'a> Walk<'a> {
    pub fn new(network: &'a Network, arcs: &Arcs, conventions: &'a Conventions, truck: usize) -> Self {
        let (instance, evaluator) = (&network.instance, network.evaluator(truck));
        let (slots, words) = (&evaluator.rules.slots, instance.nodes.len().div_ceil(64));
        let set = |members: &[NodeId]| {
            let mut bits = vec![0; words];
            flip(&mut bits, members);
            bits
        };
        let servable_by = |state: SlotState| {
            let fits = |&node: &NodeId| slots.automaton().after(state, slots.class(node)).is_some();
            set(&instance.node_ids().filter(fits).collect::<Vec<_>>())
        };
        let of_group = instance.nodes_by_group();
        let ways_of = |node| instance.group_of(node).map_or(Vec::new(), |group| of_group[group].clone());
        let successors = arcs.0[truck].iter().flat_map(|heads| set(heads)).collect();
        let servable = (0..slots.automaton().states() as SlotState).flat_map(servable_by).collect();
        let (ways, sink) = (instance.node_ids().map(ways_of).collect(), instance.trucks[truck].sink);
        Self { truck, sink, words, evaluator, conventions, successors, servable, ways }
    }

    /// The truck at its source.
    pub fn root(&self) -> Branch {
        Branch { prefix: self.evaluator.start(), is_barred: false, tally: 0, empties: 0 }
    }

    /// The nodes that may come next as far as arcs and slots go, among one word of nodes, less those `served`.
    #[inline]
    pub fn candidates(&self, at: &Branch, word: usize, served: u64) -> impl Iterator<Item = NodeId> + use<> {
        let (row, segment) = (|sets: &[u64], index: u16| sets[index as usize * self.words + word], &at.prefix.segment);
        let mut open = row(&self.successors, segment.node) & row(&self.servable, segment.state.slots) & !served;
        std::iter::from_fn(move || {
            let bit = (open != 0).then(|| open.trailing_zeros())?;
            open &= open - 1;
            Some(64 * word as NodeId + bit as NodeId)
        })
    }

    /// Marks the group of `node` as served, or takes that mark away.
    #[inline]
    pub fn toggle(&self, served: &mut [u64], node: NodeId) {
        flip(served, &self.ways[node as usize]);
    }

    /// Goes on to `node`, if the rules allow. For `place`, see [`Evaluator::extend`].
    #[inline(always)]
    pub fn extend(&mut self, at: &Branch, node: NodeId, place: usize) -> Option<Branch> {
        let (conventions, from, to) = (self.conventions, at.prefix.segment.node as usize, node as usize);
        let prefix = self.evaluator.extend(&at.prefix, node, place)?;
        if node == self.sink {
            return Some(Branch { prefix, ..*at });
        }
        let empties = at.empties + u16::from(conventions.is_empty[to]);
        let is_near = conventions.is_near[from * conventions.is_empty.len() + to];
        let is_barred = at.is_barred | (empties > conventions.most_empties) | !is_near;
        Some(Branch { prefix, is_barred, tally: conventions.tallies[at.tally as usize][to], empties })
    }

    /// How many of the eight starting loads can drive a route that has come to `at`.
    #[inline]
    pub fn starts(&self, at: &Branch) -> u8 {
        self.conventions.starts_left[at.tally as usize]
    }
}

#[inline]
fn flip(set: &mut [u64], nodes: &[NodeId]) {
    nodes.iter().for_each(|&node| set[node as usize / 64] ^= 1 << (node % 64));
}
