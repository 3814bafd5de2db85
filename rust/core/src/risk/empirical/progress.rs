//! A partial route on each of the drawn days. A leg is a few vector operations for each block of days.

use super::days::{CACHE_BYTES, DrawnDays};
use crate::instance::Timing;
use crate::risk::limit::share;
use crate::risk::scenarios::{BLOCK, Times};
use crate::risk::vector::{larger, smaller, widest};
use crate::risk::{RandomLegs, Risk};
use crate::rounding::TOLERANCE;

const LANES: usize = 4;

#[derive(Clone, Debug)]
pub struct Progress {
    blocks: Box<[Block]>,
    /// The days on which a window under the joint limit has been missed.
    missed: usize,
    /// The first and the last departure on any day.
    pub(super) span: (f64, f64),
    pub(super) mean_departure: f64,
    pub(super) driving: f64,
    pub(super) waiting: f64,
}

/// It is aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
struct Block {
    departures: Times,
    /// The last of them, which says how many periods the next leg needs.
    last: f64,
    /// A bit for each day on which a window under the joint limit has been missed.
    missed: u64,
}

#[repr(align(32))]
struct Aligned(Times);

/// What a leg has come to. Each lane has its share of the days, so that no addition waits for the one before it.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Lanes {
    driving: [f64; LANES],
    waiting: [f64; LANES],
    first_start: [f64; LANES],
    /// Of the last block alone.
    last_arrival: [f64; LANES],
}

impl Lanes {
    #[inline(always)]
    fn drive(&mut self, now: &Times, minutes: &Times, to: &Timing, departures: &mut Times) {
        let (&Timing { earliest, service, .. }, mut lanes) = (to, *self);
        lanes.last_arrival = [f64::NEG_INFINITY; LANES];
        let days = now.as_chunks::<LANES>().0.iter().zip(minutes.as_chunks::<LANES>().0);
        // A length that the compiler cannot see keeps this a loop. Unrolled, it is not vectorised as well.
        for ((now, minutes), departures) in days.zip(std::hint::black_box(departures.as_chunks_mut::<LANES>().0)) {
            let arrival = each(|lane| now[lane] + minutes[lane]);
            let start = each(|lane| larger(arrival[lane], earliest));
            *departures = each(|lane| start[lane] + service);
            lanes = Self {
                driving: each(|lane| lanes.driving[lane] + minutes[lane]),
                waiting: each(|lane| lanes.waiting[lane] + (start[lane] - arrival[lane])),
                first_start: each(|lane| smaller(lanes.first_start[lane], start[lane])),
                last_arrival: each(|lane| larger(lanes.last_arrival[lane], arrival[lane])),
            };
        }
        *self = lanes;
    }
}

#[inline(always)]
fn each(value: impl Fn(usize) -> f64) -> [f64; LANES] {
    [value(0), value(1), value(2), value(3)]
}

impl Progress {
    /// A truck that sets out at `time`.
    pub(super) fn new(blocks: usize, time: f64) -> Self {
        let blocks = vec![Block { departures: [time; BLOCK], last: time, missed: 0 }; blocks].into();
        Self { blocks, missed: 0, span: (time, time), mean_departure: time, driving: 0.0, waiting: 0.0 }
    }

    /// See [`crate::risk::Law::extend`]. It gives up as soon as too many days are late.
    pub(super) fn extend(&self, days: &DrawnDays, risk: &Risk, ends: [usize; 2], to: &Timing, next: &mut Self) -> bool {
        let (traffic, periods) = (&*days.traffic, days.traffic.periods());
        if traffic.mean(traffic.leg(0, ends)) == f64::INFINITY {
            return false;
        }
        let (is_shared, epsilon, closes) = (risk.is_shared_by(to), risk.at(to), to.latest + TOLERANCE);
        let (first, last) = (periods.at(self.span.0), periods.at(self.span.1));
        let legs: Vec<_> = (first..=last).map(|period| days.leg(traffic.leg(period, ends), CACHE_BYTES)).collect();
        let zeros = [0.0; LANES];
        let mut lanes =
            Lanes { driving: zeros, waiting: zeros, first_start: [f64::INFINITY; LANES], last_arrival: zeros };
        let (mut misses, mut last_departure) = (if is_shared { self.missed } else { 0 }, f64::NEG_INFINITY);
        let Aligned(minutes) = &mut Aligned([0.0; BLOCK]);
        for (index, (block, after)) in self.blocks.iter().zip(&mut next.blocks).enumerate() {
            let leg = |period: usize| (legs[period - first].0, &legs[period - first].1[index]);
            widest(
                #[inline(always)]
                || {
                    periods.minutes(&block.departures, (first, block.last), leg, minutes);
                    lanes.drive(&block.departures, minutes, to, &mut after.departures);
                },
            );
            let last_arrival = lanes.last_arrival.into_iter().fold(f64::NEG_INFINITY, larger);
            (after.last, after.missed) = (larger(last_arrival, to.earliest) + to.service, block.missed);
            last_departure = larger(last_departure, after.last);
            if last_arrival > closes {
                let is_late = |day: usize| block.departures[day] + minutes[day] > closes;
                let mut late = widest(
                    #[inline(always)]
                    || (0..BLOCK).fold(0, |late, day| late | u64::from(is_late(day)) << day),
                );
                if is_shared {
                    (late, after.missed) = (late & !block.missed, late | block.missed);
                }
                misses += late.count_ones() as usize;
                if share(misses, days.count()) > epsilon {
                    return false;
                }
            }
        }
        let [driving, waiting] =
            [lanes.driving, lanes.waiting].map(|sums| sums.iter().sum::<f64>() / days.count() as f64);
        next.missed = if is_shared { misses } else { self.missed };
        next.span = (lanes.first_start.into_iter().fold(f64::INFINITY, smaller) + to.service, last_departure);
        next.mean_departure = self.mean_departure + driving + waiting + to.service;
        (next.driving, next.waiting) = (self.driving + driving, self.waiting + waiting);
        true
    }
}
