//! The search's own drawn days, and the time of each leg on them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::model::Traffic;
use crate::risk::RandomLegs;
use crate::risk::periods::minutes_of;
use crate::risk::scenarios::{BLOCK, Draws, mirrored_days};
use crate::risk::vector::widest;

/// The legs that are kept take at most this much memory. Any other is worked out again whenever it is driven.
pub(super) const CACHE_BYTES: usize = 512 << 20;

#[derive(Debug)]
pub struct DrawnDays {
    pub(super) traffic: Arc<Traffic>,
    /// For each block of days, a row for each factor.
    factors: Vec<Vec<Draws>>,
    /// For each leg, what each day adds to its mean.
    kept: Vec<OnceLock<Box<[Draws]>>>,
    kept_bytes: AtomicUsize,
}

impl DrawnDays {
    /// `days` is rounded up to whole blocks.
    pub fn new(traffic: Arc<Traffic>, days: usize, seed: u64) -> Self {
        assert!(days > 0);
        let factors = (0..days.div_ceil(BLOCK)).map(|block| mirrored_days(seed, block, traffic.factors())).collect();
        let kept = (0..traffic.legs()).map(|_| OnceLock::new()).collect();
        Self { traffic, factors, kept, kept_bytes: AtomicUsize::new(0) }
    }

    pub fn traffic(&self) -> &Arc<Traffic> {
        &self.traffic
    }

    pub fn count(&self) -> usize {
        BLOCK * self.blocks()
    }

    pub(super) fn blocks(&self) -> usize {
        self.factors.len()
    }

    /// The values of one factor on all days.
    pub fn factor(&self, factor: usize) -> impl Iterator<Item = f32> {
        self.factors.iter().flat_map(move |rows| rows[factor])
    }

    /// The minutes on all days of a leg that begins in `period`.
    pub fn minutes(&self, period: usize, ends: [usize; 2]) -> Vec<f64> {
        let leg = self.traffic.leg(period, ends);
        (0..self.blocks()).flat_map(|block| minutes_of(self.block(leg, block, CACHE_BYTES))).collect()
    }

    pub(super) fn is_kept(&self, leg: usize) -> bool {
        self.kept[leg].get().is_some()
    }

    /// A leg's mean, and what each day of a block adds to it. The leg is kept if the cache holds less than `room` bytes.
    #[inline(always)]
    pub(super) fn block(&self, leg: usize, block: usize, room: usize) -> (f64, Draws) {
        let noise = self.kept[leg].get().map_or_else(|| self.draw(leg, block, room), |blocks| blocks[block]);
        (self.traffic.mean(leg), noise)
    }

    #[inline(never)]
    fn draw(&self, leg: usize, block: usize, room: usize) -> Draws {
        let noise = |factors: &Vec<Draws>| {
            widest(
                #[inline(always)]
                || self.traffic.noise(leg, factors),
            )
        };
        if self.kept_bytes.load(Ordering::Relaxed) >= room {
            return noise(&self.factors[block]);
        }
        self.kept[leg].get_or_init(|| {
            self.kept_bytes.fetch_add(self.blocks() * size_of::<Draws>(), Ordering::Relaxed);
            self.factors.iter().map(noise).collect()
        })[block]
    }
}

#[cfg(test)]
mod tests {
    use super::super::Quantiles;
    use super::*;

    #[test]
    fn a_leg_that_is_not_kept_takes_the_same_time() {
        let quantiles = Quantiles { values: &[-1.0, 0.0, 0.5, 4.0], reach: 2.0 };
        let traffic = Arc::new(Traffic::new(2, &[0.0], &[30.0; 4], &[5.0; 4], &[0.6, 0.8].repeat(4), quantiles));
        let days = DrawnDays::new(traffic, 200, 7);
        let afresh = days.block(1, 2, 0);
        assert!(!days.is_kept(1));
        assert_eq!(days.block(1, 2, CACHE_BYTES), afresh);
        assert!(days.is_kept(1) && days.block(1, 1, 0) != afresh);
    }
}
