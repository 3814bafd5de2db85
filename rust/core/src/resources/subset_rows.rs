//! The duals of the subset-row cuts, which a route pays at every second visit to a cut's members.
//!
//! The cuts are those of Jepsen, Petersen, Spoorendonk and Pisinger, with the limited memory of Pecin, Pessoa, Poggi
//! and Uchoa. [`crate::cuts::subset_row`] finds them.

use super::Resource;
use crate::instance::{Leg, NodeId};
use crate::master::row::SubsetRow;

/// How many subset-row cuts may have a dual at once.
pub const MAX_SUBSET_ROWS: usize = 256;

/// A bit for each subset-row cut that has a dual.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CutBits([u64; MAX_SUBSET_ROWS / 64]);

impl CutBits {
    #[inline(always)]
    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| operation(self.0[word], other.0[word])))
    }

    fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }
}

/// The cuts of which a node is a member, and those whose memory holds it.
#[derive(Clone, Copy, Debug, Default)]
struct NodeCuts {
    member: CutBits,
    remembered: CutBits,
}

/// The state is the set of cuts whose members the route has visited an odd number of times. The same value serves
/// both directions.
#[derive(Debug)]
pub struct SubsetRowDuals {
    nodes: Vec<NodeCuts>,
    /// What a pair of visits costs in each cut: minus its dual.
    charges: Vec<f64>,
}

impl SubsetRowDuals {
    pub fn new(nodes: usize) -> Self {
        Self { nodes: vec![NodeCuts::default(); nodes], charges: Vec::new() }
    }

    /// # Panics
    /// If `dual` is not negative, or there are already [`MAX_SUBSET_ROWS`] cuts.
    pub fn add(&mut self, cut: &SubsetRow, dual: f64) {
        assert!(dual < 0.0, "dominance assumes that a cut makes routes dearer");
        let bit = self.charges.len();
        cut.members.ones().for_each(|node| self.nodes[node].member.insert(bit));
        cut.memory.ones().for_each(|node| self.nodes[node].remembered.insert(bit));
        self.charges.push(-dual);
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.charges.is_empty()
    }

    /// Updates `odd` for a visit to `node`, and returns the charge for the pairs that this completes.
    #[inline(always)]
    pub fn visit(&self, odd: &mut CutBits, node: NodeId) -> f64 {
        if self.is_empty() {
            return 0.0;
        }
        let cuts = &self.nodes[node as usize];
        let kept = odd.combine(cuts.remembered, |a, b| a & b);
        *odd = kept.combine(cuts.member, |a, b| a ^ b);
        let paired = kept.combine(cuts.member, |a, b| a & b);
        if paired.0.iter().all(|&word| word == 0) { 0.0 } else { self.charge(paired, f64::INFINITY) }
    }

    /// The sum of the charges of `cuts`. It stops adding once the sum is over `enough`.
    #[inline]
    fn charge(&self, cuts: CutBits, enough: f64) -> f64 {
        let mut sum = 0.0;
        for (word, mut bits) in cuts.0.into_iter().enumerate() {
            while bits != 0 {
                sum += self.charges[64 * word + bits.trailing_zeros() as usize];
                if sum > enough {
                    return sum;
                }
                bits &= bits - 1;
            }
        }
        sum
    }
}

impl Resource for SubsetRowDuals {
    type State = CutBits;

    fn start(&self) -> CutBits {
        CutBits::default()
    }

    #[inline(always)]
    fn extend(&self, mut odd: CutBits, leg: Leg, cost: &mut f64) -> Option<CutBits> {
        *cost += self.visit(&mut odd, leg.to);
        Some(odd)
    }

    /// A route may pay once more for each cut in which it is odd and the other is not.
    #[inline(always)]
    fn dominates(&self, odd: CutBits, other: CutBits, slack: &mut f64) -> bool {
        if !self.is_empty() {
            *slack -= self.charge(odd.combine(other, |a, b| a & !b), *slack);
        }
        *slack >= 0.0
    }

    /// Two odd halves make one more pair.
    #[inline(always)]
    fn join(&self, head: CutBits, _: Leg, tail: CutBits, cost: &mut f64) -> bool {
        if !self.is_empty() {
            *cost += self.charge(head.combine(tail, |a, b| a & b), f64::INFINITY);
        }
        true
    }
}
