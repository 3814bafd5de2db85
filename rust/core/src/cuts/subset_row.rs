//! Finds violated subset-row cuts.
//!
//! Take some groups that have an odd number `b` of requests in all. The routes of a plan hold at most `(b - 1) / 2`
//! pairs of these requests. A fractional solution holds more exactly when the values of its routes with an odd number
//! of them, plus the requests that it leaves unserved, add up to less than 1. So the search is for a set of groups
//! whose "odd columns" are light, which is linear algebra modulo 2.

use fixedbitset::FixedBitSet;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use crate::instance::{Instance, Route};
use crate::master::row::{NodeSet, SubsetRow, node_set};
use crate::parameters::Parameters;

#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub cuts: usize,
    pub largest_set: usize,
    /// Remember an odd visit only where this solution needs it, which keeps labeling fast.
    pub limited_memory: bool,
}

/// Some groups, added up modulo 2.
#[derive(Clone)]
struct Sum {
    groups: FixedBitSet,
    odd_columns: FixedBitSet,
    odd_copies: bool,
}

impl Sum {
    fn add(&mut self, other: &Self) {
        self.groups ^= &other.groups;
        self.odd_columns ^= &other.odd_columns;
        self.odd_copies ^= other.odd_copies;
    }
}

struct Separator {
    /// The columns' values, heaviest first. An unserved share of a group counts as a column.
    weights: Vec<f64>,
    singles: Vec<Sum>,
    largest_set: usize,
    /// A cut whose odd columns weigh `w` is violated by `(1 - w) / 2`, so heavier sets are not worth a row.
    heaviest: f64,
    found: Vec<(f64, Vec<usize>)>,
}

/// Violated cuts with their right-hand sides, the most violated first.
pub fn separate(
    instance: &Instance,
    parameters: &Parameters,
    support: &[(&Route, f64)],
    wanted: Wanted,
) -> Vec<(SubsetRow, f64)> {
    let mut separator =
        Separator::new(instance, support, wanted.largest_set, 1.0 - 2.0 * parameters.subset_row_violation);
    separator.try_small_sets(parameters.subset_row_triples);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    for round in 0..parameters.subset_row_eliminations {
        separator.eliminate(&mut random, 0.2 * round as f64);
    }
    let mut found = separator.found;
    // Of two cuts that are equally violated, the smaller one is preferred, because its row is sparser.
    let rank = |(weight, groups): &(f64, Vec<usize>)| weight + 0.01 * groups.len() as f64;
    found.sort_by(|a, b| rank(a).total_cmp(&rank(b)));

    let mut uses = vec![0; instance.groups.len()];
    let mut seen = FxHashSet::default();
    let mut cuts = Vec::new();
    for (_, groups) in &found {
        // Cuts on the same few groups mostly cut off the same thing.
        let crowding: usize = groups.iter().map(|&group| uses[group]).sum();
        if crowding > 2 * groups.len() || !seen.insert(groups) {
            continue;
        }
        groups.iter().for_each(|&group| uses[group] += 1);
        let members = node_set(instance, |node| instance.group_of(node).is_some_and(|group| groups.contains(&group)));
        let memory =
            if wanted.limited_memory { needed_memory(&members, support) } else { node_set(instance, |_| true) };
        let copies: usize = groups.iter().map(|&group| instance.groups[group].copies as usize).sum();
        cuts.push((SubsetRow { members, memory }, (copies / 2) as f64));
        if cuts.len() >= wanted.cuts {
            break;
        }
    }
    cuts
}

/// The members, and whatever the solution's routes visit between the two of a pair.
fn needed_memory(members: &NodeSet, support: &[(&Route, f64)]) -> NodeSet {
    let mut memory = members.clone();
    for (route, _) in support {
        let visits: Vec<usize> = (0..route.nodes.len()).filter(|&at| members[route.nodes[at] as usize]).collect();
        let between = |visits: &[usize]| -> Vec<usize> {
            visits.chunks_exact(2).flat_map(|pair| &route.nodes[pair[0]..pair[1]]).map(|&node| node as usize).collect()
        };
        let mut needed = between(&visits);
        if visits.len() % 2 == 1 {
            needed = std::cmp::min_by_key(needed, between(&visits[1..]), Vec::len);
        }
        memory.extend(needed);
    }
    memory
}

impl Separator {
    fn new(instance: &Instance, support: &[(&Route, f64)], largest_set: usize, heaviest: f64) -> Self {
        let mut unserved: Vec<f64> = instance.groups.iter().map(|group| group.copies as f64).collect();
        let mut columns: Vec<(f64, Vec<usize>)> = Vec::new();
        for &(route, value) in support {
            let groups: Vec<usize> = route.groups(instance).collect();
            groups.iter().for_each(|&group| unserved[group] -= value);
            columns.push((value, groups));
        }
        columns.extend(unserved.iter().enumerate().filter(|(_, left)| **left > 1e-7).map(|(o, &left)| (left, vec![o])));
        columns.sort_by(|a, b| b.0.total_cmp(&a.0));

        let single = |group: usize| {
            let mut groups = FixedBitSet::with_capacity(instance.groups.len());
            groups.insert(group);
            let odd_copies = instance.groups[group].copies % 2 == 1;
            Sum { groups, odd_columns: FixedBitSet::with_capacity(columns.len()), odd_copies }
        };
        let mut singles: Vec<Sum> = (0..instance.groups.len()).map(single).collect();
        let mut fractional = vec![false; singles.len()];
        for (column, (value, groups)) in columns.iter().enumerate() {
            for &group in groups {
                singles[group].odd_columns.toggle(column);
                fractional[group] |= (value - value.round()).abs() > 1e-6;
            }
        }
        let singles = singles.into_iter().zip(fractional).filter_map(|(sum, keep)| keep.then_some(sum)).collect();
        Self {
            weights: columns.iter().map(|column| column.0).collect(),
            singles,
            largest_set,
            heaviest,
            found: Vec::new(),
        }
    }

    /// The weight of the odd columns, given word by word, if it is light enough for a cut.
    fn light_weight(&self, words: impl Iterator<Item = usize>) -> Option<f64> {
        let mut weight = 0.0;
        for (word, mut bits) in words.enumerate() {
            while bits != 0 {
                weight += self.weights[word * usize::BITS as usize + bits.trailing_zeros() as usize];
                if weight > self.heaviest {
                    return None;
                }
                bits &= bits - 1;
            }
        }
        Some(weight)
    }

    fn consider(&mut self, sum: &Sum) {
        if sum.odd_copies
            && let Some(weight) = self.light_weight(sum.odd_columns.as_slice().iter().copied())
            && sum.groups.count_ones(..) <= self.largest_set
        {
            self.found.push((weight, sum.groups.ones().collect()));
        }
    }

    /// Sets of up to three groups that share routes.
    fn try_small_sets(&mut self, most_triples: usize) {
        let singles = std::mem::take(&mut self.singles);
        let mut tried = 0;
        for (index, middle) in singles.iter().enumerate() {
            self.consider(middle);
            let shares = |other: usize| other != index && !singles[other].odd_columns.is_disjoint(&middle.odd_columns);
            let neighbours: Vec<&Sum> =
                (0..singles.len()).filter(|&other| shares(other)).map(|o| &singles[o]).collect();
            for (position, first) in neighbours.iter().enumerate().take(most_triples.saturating_sub(tried)) {
                let mut pair = middle.clone();
                pair.add(first);
                self.consider(&pair);
                tried += position;
                for second in neighbours[..position].iter().filter(|second| second.odd_copies != pair.odd_copies) {
                    let words = pair.odd_columns.as_slice().iter().zip(second.odd_columns.as_slice());
                    if self.light_weight(words.map(|(a, b)| a ^ b)).is_some() {
                        let mut triple = pair.clone();
                        triple.add(second);
                        self.consider(&triple);
                    }
                }
            }
        }
        self.singles = singles;
    }

    /// Gaussian elimination modulo 2 makes the heavy columns even, one after another; `noise` varies their order.
    fn eliminate(&mut self, random: &mut impl Rng, noise: f64) {
        let mut sums = self.singles.clone();
        sums.shuffle(random);
        let mut columns: Vec<(f64, usize)> =
            self.weights.iter().map(|weight| weight * (1.0 + noise * random.random::<f64>())).zip(0..).collect();
        columns.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, column) in columns {
            let odd = (0..sums.len()).filter(|&index| sums[index].odd_columns[column]);
            let Some(smallest) = odd.min_by_key(|&index| sums[index].groups.count_ones(..)) else { continue };
            let pivot = sums.swap_remove(smallest);
            for sum in sums.iter_mut().filter(|sum| sum.odd_columns[column]) {
                sum.add(&pivot);
                self.consider(sum);
            }
        }
    }
}
