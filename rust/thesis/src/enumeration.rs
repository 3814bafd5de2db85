//! Visits every route, with no bound and no dominance, and keeps the cheapest sequence of each set of groups.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use crate::walk::{Branch, Conventions, Walk};
use drayage_core::deadline::Deadline;
use drayage_core::instance::{NodeId, Route};
use drayage_core::network::Network;
use drayage_core::pricing::arcs::Arcs;

const STEPS_BETWEEN_LOOKS: u64 = 1 << 14;

#[derive(Debug, Default)]
pub struct Listing {
    /// The routes that are kept, the shortest first.
    pub kept: Vec<Route>,
    pub routes: u64,
    /// The thesis' count, which has each route once for every starting load that can drive it.
    pub routes_by_start: u64,
    /// Whether the heuristics removed any route.
    pub is_restricted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    OutOfTime,
    TooManyKept,
}

/// A route whose nodes lie in one shared list.
#[derive(Clone, Copy)]
struct Kept {
    cost: f64,
    first: u32,
    length: u16,
    truck: u16,
}

struct Lister<'a> {
    deadline: &'a Deadline,
    most_kept: usize,
    /// Sampling may yet ban the cheapest sequence of a set, and then the next is needed.
    keeps_every_sequence: bool,
    /// The sum over a route's nodes is a 128-bit hash of its set of groups.
    keys: Vec<u128>,
    served: Vec<u64>,
    path: Vec<NodeId>,
    cheapest: FxHashMap<u128, Kept>,
    nodes: Vec<NodeId>,
    listing: Listing,
    steps: u64,
    abandoned: Option<Abandoned>,
}

/// Every group must have one copy.
pub fn list(
    network: &Network,
    arcs: &Arcs,
    conventions: &Conventions,
    most_kept: usize,
    deadline: &Deadline,
) -> Result<Listing, Abandoned> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let of_group: Vec<u128> = network.instance.groups.iter().map(|_| random.random()).collect();
    let mut lister = Lister {
        deadline,
        most_kept,
        keeps_every_sequence: network.needs_confirmation(),
        keys: network.instance.nodes.iter().map(|node| node.group().map_or(0, |group| of_group[group])).collect(),
        served: Vec::new(),
        path: Vec::new(),
        cheapest: FxHashMap::default(),
        nodes: Vec::new(),
        listing: Listing::default(),
        steps: 0,
        abandoned: None,
    };
    for truck in 0..network.instance.trucks.len() {
        let mut walk = Walk::new(network, arcs, conventions, truck);
        lister.served = vec![0; walk.words];
        let root = walk.root();
        lister.descend(&mut walk, &root, random.random());
    }
    lister.finish()
}

impl Lister<'_> {
    fn descend(&mut self, walk: &mut Walk, at: &Branch, set: u128) {
        if self.steps.is_multiple_of(STEPS_BETWEEN_LOOKS) && self.deadline.has_passed() {
            self.abandoned = Some(Abandoned::OutOfTime);
        }
        self.steps += 1;
        let depth = self.path.len();
        for word in 0..walk.words {
            for node in walk.candidates(at, word, self.served[word]) {
                let Some(next) = walk.extend(at, node, depth + 1) else { continue };
                if node == walk.sink {
                    self.take(walk, at, set, next.prefix.cost());
                    continue;
                }
                // Barred routes are followed only until one is found that would have been valid.
                if self.abandoned.is_some() || (next.is_barred && self.listing.is_restricted) {
                    continue;
                }
                walk.toggle(&mut self.served, node);
                self.path.push(node);
                self.descend(walk, &next, set.wrapping_add(self.keys[node as usize]));
                self.path.pop();
                walk.toggle(&mut self.served, node);
            }
        }
    }

    #[inline]
    fn take(&mut self, walk: &Walk, last: &Branch, set: u128, cost: f64) {
        if last.is_barred {
            self.listing.is_restricted = true;
            return;
        }
        self.listing.routes += 1;
        self.listing.routes_by_start += u64::from(walk.starts(last));
        let key = if self.keeps_every_sequence { self.listing.routes.into() } else { set };
        let unseen = Kept { cost: f64::INFINITY, first: 0, length: 0, truck: walk.truck as u16 };
        let (kept, length) = (self.cheapest.entry(key).or_insert(unseen), self.path.len());
        if cost >= kept.cost {
            return;
        }
        if length <= kept.length.into() {
            self.nodes[kept.first as usize..][..length].copy_from_slice(&self.path);
        } else {
            kept.first = self.nodes.len() as u32;
            self.nodes.extend(&self.path);
        }
        (kept.cost, kept.length) = (cost, length as u16);
        if self.cheapest.len() > self.most_kept || self.nodes.len() > 16 * self.most_kept {
            self.abandoned = Some(Abandoned::TooManyKept);
        }
    }

    fn finish(self) -> Result<Listing, Abandoned> {
        if let Some(reason) = self.abandoned {
            return Err(reason);
        }
        let mut kept: Vec<Kept> = self.cheapest.into_values().collect();
        kept.sort_unstable_by_key(|kept| (kept.length, kept.first));
        let route = |kept: Kept| {
            let nodes = self.nodes[kept.first as usize..][..kept.length.into()].to_vec();
            Route::new(kept.truck.into(), nodes, kept.cost)
        };
        Ok(Listing { kept: kept.into_iter().map(route).collect(), ..self.listing })
    }
}
