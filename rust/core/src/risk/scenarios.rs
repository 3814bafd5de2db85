//! The random numbers of the scenarios, which are sampled days. They are drawn when they are first needed.

use std::borrow::Cow;
use std::sync::OnceLock;

use rand::{Rng, RngCore, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// Scenarios are drawn and driven this many at a time.
pub const BLOCK: usize = 64;

/// One standard normal variable on each scenario of a block.
pub type Draws = [f32; BLOCK];

/// Minutes, or a time of day, on each scenario of a block.
pub type Times = [f64; BLOCK];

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
        let draw = || draw(self.seed, block, stream as u64, count);
        match self.kept.get(block).and_then(|streams| streams.get(stream)) {
            Some(kept) => Cow::Borrowed(kept.get_or_init(draw)),
            None => Cow::Owned(draw()),
        }
    }
}

/// A block of the days on which a search works, with a row for each factor. They are none of the [`Scenarios`].
///
/// The second half of the block has the factors of the first with their signs changed. Such antithetic pairs make a mean
/// over few days far more exact.
pub(super) fn mirrored_days(seed: u64, block: usize, factors: usize) -> Vec<Draws> {
    let mut rows = draw(seed, block, u64::MAX, factors);
    for row in &mut rows {
        (0..BLOCK / 2).for_each(|day| row[BLOCK / 2 + day] = -row[day]);
    }
    rows
}

fn draw(seed: u64, block: usize, stream: u64, rows: usize) -> Vec<Draws> {
    let scramble = |seed: u64| SplitMix64::seed_from_u64(seed).next_u64();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(scramble(scramble(scramble(seed) ^ block as u64) ^ stream));
    (0..rows).map(|_| std::array::from_fn(|_| random.sample(StandardNormal))).collect()
}

/// The sum of the rows, each times its weight.
#[inline(always)]
pub(super) fn combine(weights: impl Iterator<Item = f32>, rows: &[Draws]) -> Draws {
    let mut sum = [0.0; BLOCK];
    for (weight, row) in weights.zip(rows) {
        add_row(&mut sum, weight, row);
    }
    sum
}

#[inline(always)]
pub(super) fn add_row(sum: &mut Draws, weight: f32, row: &Draws) {
    for day in 0..BLOCK {
        sum[day] += weight * row[day];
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
