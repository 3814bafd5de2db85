//! Estimates how many routes there are, without bias, by following a random sample of the partial routes.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::walk::{Conventions, Walk};
use drayage_core::deadline::Deadline;
use drayage_core::network::Network;
use drayage_core::pricing::arcs::Arcs;

#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    /// How many partial routes of each length are followed. Where there are no more, the count is exact.
    pub breadth: usize,
    pub seed: u64,
    /// Longer routes are not counted once there are this many.
    pub enough: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub routes: f64,
    pub routes_by_start: f64,
    pub is_sampled: bool,
}

/// `None` at the deadline. Every group must have one copy.
pub fn estimate(
    network: &Network,
    arcs: &Arcs,
    conventions: &Conventions,
    sampling: Sampling,
    deadline: &Deadline,
) -> Option<Estimate> {
    let (instance, mut total) = (&network.instance, Estimate::default());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(sampling.seed);
    for truck in 0..instance.trucks.len() {
        let mut walk = Walk::new(network, arcs, conventions, truck);
        let mut level = vec![(walk.root(), vec![0; walk.words])];
        // Two levels and one candidate are alive at a time, and each needs a place of its own in the evaluator.
        let (mut free_places, mut unused_places) = (Vec::new(), 1..);
        let mut spare = unused_places.next()?;
        // How many partial routes each one of the level stands for.
        let mut weight = 1.0;
        while !level.is_empty() && total.routes < sampling.enough {
            let (mut sample, mut seen) = (Vec::new(), 0);
            for (at, served) in &level {
                if deadline.has_passed() {
                    return None;
                }
                for (word, &served_in_word) in served.iter().enumerate() {
                    for node in walk.candidates(at, word, served_in_word) {
                        let Some(next) = walk.extend(at, node, spare).filter(|next| !next.is_barred) else { continue };
                        if node == walk.sink {
                            total.routes += weight;
                            total.routes_by_start += weight * f64::from(walk.starts(at));
                            continue;
                        }
                        // Reservoir sampling gives each partial route of the next level the same chance to be kept.
                        let index = if seen < sampling.breadth { seen } else { random.random_range(0..=seen) };
                        seen += 1;
                        if index < sampling.breadth {
                            let mut served = served.clone();
                            walk.toggle(&mut served, node);
                            sample.push((next, served));
                            if index + 1 < sample.len() {
                                free_places.push(sample.swap_remove(index).0.prefix.place());
                            }
                            spare = free_places.pop().or_else(|| unused_places.next())?;
                        }
                    }
                }
            }
            free_places.extend(level.iter().map(|(at, _)| at.prefix.place()));
            total.is_sampled |= seen > sample.len();
            weight *= seen as f64 / sample.len().max(1) as f64;
            level = sample;
        }
    }
    Some(total)
}
