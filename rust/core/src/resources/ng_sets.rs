//! The ng-route relaxation of Baldacci, Mingozzi and Roberti.
//!
//! Labels that had to remember every visit would hardly ever dominate each other. So each node has an ng-set, which is
//! a few nearby groups, and a label remembers a visit only for as long as it stays among nodes whose sets hold that
//! group. A route may then have cycles. The sets grow whenever such a cycle shows in the master's solution.

use super::Resource;
use crate::instance::{Activity, Direction, Instance, Leg, Matrix, Node, NodeId, Route};

const FORGOTTEN: u8 = u8::MAX;

/// Each node has up to 64 bits, one for each request of the groups in its set.
#[derive(Clone, Debug)]
pub struct NgSets {
    /// The number of each group's first request among all requests, and at the end their total.
    first_copy: Vec<usize>,
    /// For each node, the request that each bit stands for. The node's own group comes first.
    copy_of_bit: Vec<Vec<u16>>,
    /// For each node and request, its bit.
    bit_of_copy: Vec<u8>,
}

impl NgSets {
    /// Each request's set has its own group, then the groups in `everywhere`, then its `size` nearest groups,
    /// counting its own. An exchange has the nearest among the groups whose boxes it may move.
    pub fn new(instance: &Instance, minutes: &Matrix, size: usize, everywhere: &[usize]) -> Self {
        let mut first_copy = vec![0];
        for group in &instance.groups {
            first_copy.push(first_copy[first_copy.len() - 1] + group.copies as usize);
        }
        let nodes = instance.nodes.len();
        let bit_of_copy = vec![FORGOTTEN; nodes * instance.requests()];
        let mut sets = Self { first_copy, copy_of_bit: vec![Vec::new(); nodes], bit_of_copy };
        let mut node_of_group = vec![0; instance.groups.len()];
        instance.request_nodes().for_each(|(node, group)| node_of_group[group] = node);
        let mut of_class = vec![Vec::new(); instance.box_classes.len()];
        for (node, group) in instance.request_nodes().filter(|_| instance.has_open_boxes()) {
            let transfer = instance.nodes[node as usize].transfer;
            [transfer.gives, transfer.gets].iter().for_each(|&class| of_class[class as usize].push(group));
        }
        let all: Vec<usize> = (0..instance.groups.len()).collect();
        for node in instance.node_ids() {
            let own = instance.group_of(node);
            let distance = |other| minutes.between(node, other) + minutes.between(other, node);
            let Node { activity, transfer, .. } = instance.nodes[node as usize];
            let others = match activity {
                Activity::Request(_) => &all[..],
                Activity::Exchange => &of_class[transfer.gives.max(transfer.gets) as usize],
                _ => &[],
            };
            let mut nearest: Vec<_> = others.iter().map(|&group| (distance(node_of_group[group]), group)).collect();
            if nearest.len() > size {
                nearest.select_nth_unstable_by(size, |a, b| a.0.total_cmp(&b.0));
            }
            for &group in own.iter().chain(everywhere).chain(nearest.iter().take(size).map(|near| &near.1)) {
                sets.add(node, group);
            }
        }
        sets
    }

    /// Grows the sets until labeling refuses the route's cycles, as far as there are bits left. Returns whether any
    /// set has grown.
    pub fn forbid_cycles(&mut self, instance: &Instance, route: &Route) -> bool {
        let mut has_grown = false;
        for (start, &node) in route.nodes.iter().enumerate() {
            let Some(group) = instance.group_of(node) else { continue };
            let mut visits = (start..route.nodes.len()).filter(|&at| instance.group_of(route.nodes[at]) == Some(group));
            if let Some(excess) = visits.nth(instance.groups[group].copies as usize) {
                route.nodes[start..excess].iter().for_each(|&between| has_grown |= self.add(between, group));
            }
        }
        has_grown
    }

    /// The resource that enforces these sets. With `copies_left`, a route may serve only that many of each group.
    pub fn memory(&self, instance: &Instance, direction: Direction, copies_left: Option<&[u8]>) -> NgMemory<'_> {
        let copies = |group: usize| copies_left.map_or(instance.groups[group].copies, |left| left[group]);
        let own_bits = instance.nodes.iter().map(|node| node.group().map(|group| (1 << copies(group)) - 1)).collect();
        NgMemory { sets: self, own_bits, is_forward: direction == Direction::Forward }
    }

    fn requests(&self) -> usize {
        self.first_copy[self.first_copy.len() - 1]
    }

    fn add(&mut self, node: NodeId, group: usize) -> bool {
        let copies = self.first_copy[group]..self.first_copy[group + 1];
        let row = node as usize * self.requests();
        let bits = &mut self.copy_of_bit[node as usize];
        if self.bit_of_copy[row + copies.start] != FORGOTTEN || bits.len() + copies.len() > 64 {
            return false;
        }
        for copy in copies {
            self.bit_of_copy[row + copy] = bits.len() as u8;
            bits.push(copy as u16);
        }
        true
    }
}

/// The state has a bit for each visit that is remembered. Forward labels use a group's bits from the lowest and
/// backward labels from the highest, so two halves serve a group too often exactly when their bits overlap.
#[derive(Debug)]
pub struct NgMemory<'a> {
    sets: &'a NgSets,
    /// For each node that serves a request, the bits of its own group.
    own_bits: Vec<Option<u32>>,
    is_forward: bool,
}

impl NgMemory<'_> {
    /// What `to` remembers of the visits that are remembered at `from`.
    #[inline]
    pub fn carry(&self, mut bits: u64, from: NodeId, to: NodeId) -> u64 {
        let copies = &self.sets.copy_of_bit[from as usize];
        let places = &self.sets.bit_of_copy[to as usize * self.sets.requests()..];
        let mut carried = 0;
        while bits != 0 {
            let place = places[copies[bits.trailing_zeros() as usize] as usize];
            carried |= 1u64.checked_shl(place.into()).unwrap_or(0);
            bits &= bits - 1;
        }
        carried
    }

    /// Whether labeling could still generate the route. The memory must run forwards.
    pub fn allows(&self, instance: &Instance, route: &Route) -> bool {
        let extend = |bits, (from, to)| self.extend(bits, Leg::new(from, to, 0.0), &mut 0.0);
        route.arcs(instance).try_fold(0, extend).is_some()
    }
}

impl Resource for NgMemory<'_> {
    type State = u64;

    fn start(&self) -> u64 {
        0
    }

    #[inline(always)]
    fn extend(&self, bits: u64, leg: Leg, _: &mut f64) -> Option<u64> {
        let carried = self.carry(bits, leg.from, leg.to);
        let Some(own) = self.own_bits[leg.to as usize] else { return Some(carried) };
        let free = u64::from(own) & !carried;
        let bit = if self.is_forward { free.trailing_zeros() } else { free.checked_ilog2()? };
        (free != 0).then(|| carried | 1 << bit)
    }

    #[inline(always)]
    fn dominates(&self, bits: u64, other: u64, _: &mut f64) -> bool {
        bits & !other == 0
    }

    #[inline(always)]
    fn join(&self, head: u64, leg: Leg, tail: u64, _: &mut f64) -> bool {
        self.carry(head, leg.from, leg.to) & tail == 0
    }
}
