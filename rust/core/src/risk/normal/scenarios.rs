//! The random numbers of the scenarios, which are sampled days. They are drawn when they are first needed.

use std::borrow::Cow;
use std::sync::OnceLock;

use rand::{Rng, RngCore, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// Scenarios are drawn and driven this many at a time.
pub(super) const BLOCK: usize = 64;

/// One standard normal variable on each scenario of a block.
pub(super) type Draws = [f32; BLOCK];

const MEMORY_BYTES: usize = 256 << 20;
/// This many streams are cached: one for the factors, and one for the rest of each of a route's first legs.
const KEPT_STREAMS: usize = 24;

/// Each block of each stream has a seed of its own. So what does not fit in memory is drawn again, and is the same.
#[derive(Debug)]
pub(super) struct Scenarios {
    seed: u64,
    factors: usize,
    kept: Vec<[OnceLock<Vec<Draws>>; KEPT_STREAMS]>,
}

impl Scenarios {
    pub fn new(seed: u64, factors: usize, blocks: usize) -> Self {
        let affordable = MEMORY_BYTES / ((factors + KEPT_STREAMS) * size_of::<Draws>());
        Self { seed, factors, kept: (0..blocks.min(affordable)).map(|_| Default::default()).collect() }
    }

    /// A row for each factor.
    pub fn factors(&self, block: usize) -> Cow<'_, [Draws]> {
        self.rows(block, 0, self.factors)
    }

    /// One row: the standardised rest of the leg at this position in its route.
    pub fn rest(&self, block: usize, position: usize) -> Cow<'_, [Draws]> {
        self.rows(block, 1 + position, 1)
    }

    fn rows(&self, block: usize, stream: usize, count: usize) -> Cow<'_, [Draws]> {
        let draw = || {
            let scramble = |seed: u64| SplitMix64::seed_from_u64(seed).next_u64();
            let seed = scramble(scramble(scramble(self.seed) ^ block as u64) ^ stream as u64);
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            (0..count).map(|_| std::array::from_fn(|_| random.sample(StandardNormal))).collect::<Vec<Draws>>()
        };
        match self.kept.get(block).and_then(|streams| streams.get(stream)) {
            Some(kept) => Cow::Borrowed(kept.get_or_init(draw)),
            None => Cow::Owned(draw()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_that_are_not_kept_are_drawn_the_same() {
        let (kept, forgotten) = (Scenarios::new(7, 3, 5), Scenarios::new(7, 3, 0));
        assert_eq!(kept.factors(4), forgotten.factors(4));
        assert_eq!(kept.rest(4, 2), forgotten.rest(4, 2));
        assert_ne!(kept.rest(4, 2), kept.rest(2, 4));
    }
}
