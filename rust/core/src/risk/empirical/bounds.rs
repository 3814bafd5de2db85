//! Lower bounds on a leg, which hold for the drawn days.
//!
//! # Proof
//! An accepted route misses any one window on at most `k` of the `n` drawn days, where `k` is what the loosest epsilon
//! allows. So for each window there is a set of `n - k` days on all of which it is met, and it is met by their mean
//! arrival. Waiting is convex, so by Jensen's inequality that mean is no earlier than the arrival at fixed minutes, if
//! those are at most each leg's mean over the set. The set is not known, but no leg's mean over it is below the mean of
//! that leg's `n - k` shortest days. Such trimmed means add up along a route, as quantiles would not.
//!
//! On a day on which the truck has reached a stop in time, it leaves in one of the usual periods, and the leg takes at
//! least the shortest time among those. Only on the few days on which it may be late can a later period save more.

use rustc_hash::FxHashMap;

use super::days::{CACHE_BYTES, DrawnDays};
use crate::instance::Timing;
use crate::risk::limit::share;
use crate::risk::periods::minutes_of;
use crate::risk::vector::{smaller, widest};
use crate::risk::{LegBounds, RandomLegs};

/// The work units that all bounds may take, because no time limit can cut them short. The legs that come after that
/// get the least time that the law allows at all.
const MOST_WORK: u64 = 600_000_000;

/// All that a leg's bounds depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Question {
    ends: [usize; 2],
    /// The first and the last of the usual periods.
    usual: (usize, usize),
    /// On how many days the truck may have been late at the leg's first stop.
    late_days: usize,
}

/// Many pairs of nodes ask the same, so the answers are kept.
#[derive(Debug, Default)]
pub(super) struct Bounds {
    known: FxHashMap<Question, LegBounds>,
    work: u64,
}

impl Bounds {
    /// `epsilon` limits the window of `from`, and `trimmed` is the `k` of the proof.
    pub fn of(&mut self, days: &DrawnDays, from: &Timing, to: &Timing, epsilon: f64, trimmed: usize) -> LegBounds {
        let (traffic, ends) = (&*days.traffic, [from.site, to.site]);
        let usual = traffic.periods().after(from);
        let legs = (usual.0..traffic.periods().count()).map(|period| traffic.leg(period, ends));
        let question = Question { ends, usual, late_days: most_misses(epsilon, days.count()) };
        if let Some(&known) = self.known.get(&question) {
            return known;
        }
        if self.work > MOST_WORK || traffic.mean(traffic.leg(0, ends)) == f64::INFINITY {
            let least = legs.map(|leg| traffic.least(leg)).fold(f64::INFINITY, f64::min);
            return LegBounds { minutes: least, driving: least };
        }
        let a_day = legs.map(|leg| if days.is_kept(leg) { 1 } else { 2 + traffic.factors() / 8 }).sum::<usize>();
        self.work += ((a_day + 10) * days.count()) as u64;
        *self.known.entry(question).or_insert(answer(days, question, trimmed))
    }
}

/// The most days out of `days` on which a window with this epsilon may be missed.
pub(super) fn most_misses(epsilon: f64, days: usize) -> usize {
    let near = (epsilon * days as f64) as usize;
    (0..=near + 1).rev().find(|&misses| share(misses, days) <= epsilon).unwrap_or(0)
}

fn answer(days: &DrawnDays, Question { ends, usual, late_days }: Question, trimmed: usize) -> LegBounds {
    let mut in_time = vec![f64::INFINITY; days.count()];
    (usual.0..=usual.1).for_each(|period| lower_to(&mut in_time, days, period, ends));
    let mut if_late = in_time.clone();
    (usual.1 + 1..days.traffic.periods().count()).for_each(|period| lower_to(&mut if_late, days, period, ends));
    let mut savings: Vec<f64> = in_time.iter().zip(if_late).map(|(usual, late)| usual - late).collect();
    let saved: f64 = split_off_largest(&mut savings, late_days).1.iter().sum();
    let (shortest, longest) = split_off_largest(&mut in_time, trimmed);
    let least = (shortest.iter().sum::<f64>() - saved).max(0.0);
    let driving = (shortest.iter().chain(longest).sum::<f64>() - saved).max(0.0) / days.count() as f64;
    LegBounds { minutes: driving.min(least / shortest.len() as f64), driving }
}

/// Lowers each day's minutes to those of this period.
fn lower_to(minutes: &mut [f64], days: &DrawnDays, period: usize, ends: [usize; 2]) {
    // Most of these legs are never driven, so half of the cache is left to the search.
    let (mean, blocks) = days.leg(days.traffic.leg(period, ends), CACHE_BYTES / 2);
    widest(
        #[inline(always)]
        || {
            for (least, &noise) in minutes.iter_mut().zip(blocks.as_flattened()) {
                *least = smaller(*least, minutes_of(mean, noise));
            }
        },
    );
}

/// The values without the `count` largest, and those.
fn split_off_largest(values: &mut [f64], count: usize) -> (&[f64], &[f64]) {
    let rest = values.len() - count;
    values.select_nth_unstable_by(rest - 1, f64::total_cmp);
    values.split_at(rest)
}
