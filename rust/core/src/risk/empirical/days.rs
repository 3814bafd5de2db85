//! The search's own drawn days, and the time of each leg on them.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::model::Traffic;
use crate::risk::RandomLegs;
use crate::risk::periods::minutes_of;
use crate::risk::scenarios::{BLOCK, Draws, combine, mirrored_days};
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
        let drawn: Vec<_> =
            (0..days.div_ceil(BLOCK)).map(|block| mirrored_days(seed, block, traffic.factors())).collect();
        let factors = worst_first(&drawn, &traffic.usual_direction());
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
        let (mean, blocks) = self.leg(self.traffic.leg(period, ends), CACHE_BYTES);
        blocks.iter().flatten().map(|&noise| minutes_of(mean, noise)).collect()
    }

    pub(super) fn is_kept(&self, leg: usize) -> bool {
        self.kept[leg].get().is_some()
    }

    /// A leg's mean, and what each day adds to it. The leg is kept if the cache holds less than `room` bytes.
    #[inline(always)]
    pub(super) fn leg(&self, leg: usize, room: usize) -> (f64, Cow<'_, [Draws]>) {
        let noise = self.kept[leg].get().map_or_else(|| self.draw(leg, room), |kept| Cow::Borrowed(&**kept));
        (self.traffic.mean(leg), noise)
    }

    #[inline(never)]
    fn draw(&self, leg: usize, room: usize) -> Cow<'_, [Draws]> {
        let of_block = |factors: &Vec<Draws>| {
            widest(
                #[inline(always)]
                || self.traffic.noise(leg, factors),
            )
        };
        let noise: Vec<Draws> = self.factors.iter().map(of_block).collect();
        if self.kept_bytes.load(Ordering::Relaxed) >= room {
            return Cow::Owned(noise);
        }
        self.kept_bytes.fetch_add(size_of_val(&*noise), Ordering::Relaxed);
        Cow::Borrowed(self.kept[leg].get_or_init(|| noise.into()))
    }
}

/// Sorts the days by how bad their traffic is, the worst first. A route that is too risky is then refused within the
/// first blocks, and the days of a block leave in fewer periods.
fn worst_first(blocks: &[Vec<Draws>], usual_direction: &[f32]) -> Vec<Vec<Draws>> {
    let scores: Vec<f32> = blocks.iter().flat_map(|rows| combine(usual_direction.iter().copied(), rows)).collect();
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    let row = |days: &[usize; BLOCK], factor: usize| days.map(|day| blocks[day / BLOCK][factor][day % BLOCK]);
    order
        .as_chunks()
        .0
        .iter()
        .map(|days| (0..usual_direction.len()).map(|factor| row(days, factor)).collect())
        .collect()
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
        let afresh = days.leg(1, 0);
        assert!(!days.is_kept(1));
        assert_eq!(days.leg(1, CACHE_BYTES), afresh);
        assert!(days.is_kept(1) && afresh.1[0] != afresh.1[1]);
    }
}
