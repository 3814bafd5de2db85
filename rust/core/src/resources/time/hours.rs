//! A driver's limits on duty, on driving, and on driving without a break.
//!
//! They are a part of [`super::Time`], because a break delays the truck, and because a limit cannot bind once too
//! little of the day is left to reach it.

use std::sync::Arc;

use super::Schedule;
use crate::instance::{Breaks, Direction, Leg, Matrix, NodeId, Rest};
use crate::resources::{Closings, Context};
use crate::rounding::{TOLERANCE, widened};

/// What a partial route has used of the driver's hours.
#[derive(Clone, Copy, Debug, Default)]
pub struct Used {
    /// The latest time at which the truck can have set out.
    pub left_at: f64,
    pub driving: f64,
    /// The driving since the last break, in the search's own direction.
    pub stint: f64,
}

/// Each limit includes the tolerance, and may be infinite.
#[derive(Clone, Copy, Debug)]
struct Limits {
    duration: f64,
    driving: f64,
    stint: f64,
}

#[derive(Debug)]
pub struct Hours {
    limits: Limits,
    /// The limits for sums that are not the checker's own.
    wide: Limits,
    breaks: Option<Breaks>,
    /// The driving that is still to be added to the last stint of a backward search.
    driven_before: f64,
    /// When the day ends, in the search's own direction of time.
    horizon: f64,
    driving: Arc<Matrix>,
    direction: Direction,
    sink: NodeId,
}

impl Hours {
    /// Returns `None` if the driver's day is too short to reach any of the limits, or if the legs' times bound nothing.
    pub fn new(&Context { truck, direction, legs, options, .. }: &Context, horizon: f64) -> Option<Self> {
        if options.closings == Closings::Ignored {
            return None;
        }
        let scale = truck.latest_start.abs();
        let binding = |limit: f64, most: f64| if limit > widened(most, scale) { f64::INFINITY } else { limit };
        let duration = binding(truck.max_duration, truck.end - truck.start);
        let longest_day = duration.min(truck.end - truck.start);
        let driving = binding(truck.max_driving, longest_day);
        let breaks =
            truck.breaks.filter(|rule| binding(rule.after, rule.driven + driving.min(longest_day)).is_finite());
        let exact = [duration, driving, breaks.map_or(f64::INFINITY, |rule| rule.after)].map(|limit| limit + TOLERANCE);
        let limits = |[duration, driving, stint]: [f64; 3]| Limits { duration, driving, stint };
        let (is_forward, wide) = (direction == Direction::Forward, limits(exact.map(|limit| widened(limit, scale))));
        exact.iter().any(|limit| limit.is_finite()).then(|| Self {
            limits: if is_forward && options.closings == Closings::Exact { limits(exact) } else { wide },
            wide,
            breaks,
            driven_before: breaks.filter(|_| !is_forward).map_or(0.0, |rule| rule.driven),
            horizon,
            driving: legs.driving.clone(),
            direction,
            sink: truck.sink,
        })
    }

    /// The rule for breaks, if the driver can ever need one.
    #[inline(always)]
    pub fn breaks(&self) -> Option<Breaks> {
        self.breaks
    }

    /// The stint with which a search begins.
    pub fn first_stint(&self) -> f64 {
        self.breaks.map_or(0.0, |rule| rule.driven) - self.driven_before
    }

    /// Whether a stint that has lasted this long may not go on with `leg`.
    #[inline(always)]
    pub fn is_break_due(&self, stint: f64, leg: Leg) -> bool {
        stint + self.minutes_driven(leg) > self.limits.stint
    }

    /// See [`super::Time::shortfall`].
    #[inline(always)]
    pub fn shortfall(&self, state: &Schedule) -> f64 {
        ((self.horizon - state.used.left_at) / self.limits.duration - 1.0).max(0.0)
    }

    /// Fills in the hours of `next`, which is `state` after `leg` with its times already worked out.
    #[inline(always)]
    pub fn extend(&self, state: &Schedule, leg: Leg, next: &mut Schedule) -> bool {
        let (used, minutes) = (state.used, self.minutes_driven(leg));
        let (at_the_stop, stint) = match self.direction {
            Direction::Forward => (used.stint + minutes, 0.0),
            Direction::Backward => (used.stint, minutes),
        };
        // A break that cannot be needed would only make a second label that is no better.
        let is_needless = || at_the_stop == 0.0 || self.may_drive_on(used.stint, self.driving_left(state));
        if leg.rest == Rest::Break && (self.ends_at_the_sink(leg) || is_needless()) {
            return false;
        }
        next.used.driving = used.driving + minutes;
        next.used.stint = if matches!(leg.rest, Rest::None | Rest::WhenDue) { used.stint + minutes } else { stint };
        next.duration() <= self.limits.duration
            && next.used.driving <= self.limits.driving
            && at_the_stop.max(next.used.stint) <= self.limits.stint
    }

    /// For each limit, `state` has used no more than `other`, or cannot reach it in any way in which `other` goes on.
    /// `state` is ready no later.
    #[inline(always)]
    pub fn dominates(&self, state: &Schedule, other: &Schedule) -> bool {
        let (own, others) = (state.used, other.used);
        // A truck that cannot be done as late as the other may have to wait for the difference. It has no such wait
        // to fear beyond what it saves if it could also have set out as late.
        let is_shorter = state.duration() <= other.duration() && own.left_at >= others.left_at;
        let longest_day = || state.duration() + self.horizon - state.latest.min(other.ready);
        (is_shorter || self.limits.duration.is_infinite() || is_within(longest_day(), self.limits.duration))
            && (own.driving <= others.driving
                || self.limits.driving.is_infinite()
                || is_within(own.driving + self.time_left(other), self.limits.driving))
            && (own.stint <= others.stint || self.may_drive_on(own.stint, self.driving_left(other)))
    }

    /// `waiting` is the wait between the two parts that no choice of the start avoids.
    #[inline(always)]
    pub fn join(&self, head: &Schedule, leg: Leg, tail: &Schedule, waiting: f64) -> bool {
        let minutes = self.minutes_driven(leg);
        let stint = match (leg.rest, self.direction) {
            (Rest::None | Rest::WhenDue, _) => head.used.stint + tail.used.stint,
            (_, Direction::Forward) => head.used.stint,
            (_, Direction::Backward) => tail.used.stint,
        };
        head.duration() + leg.minutes + waiting + tail.duration() <= self.wide.duration
            && head.used.driving + minutes + tail.used.driving <= self.wide.driving
            && stint + minutes <= self.wide.stint
            && !(leg.rest == Rest::Break && self.ends_at_the_sink(leg))
    }

    /// Whether a route can have this leg, which takes at least `duration` with its two stops.
    #[inline(always)]
    pub fn allows(&self, leg: Leg, duration: f64) -> bool {
        duration <= self.wide.duration && self.minutes_driven(leg) <= self.wide.driving.min(self.wide.stint)
    }

    #[inline(always)]
    fn minutes_driven(&self, leg: Leg) -> f64 {
        self.driving.row(self.direction, leg.from)[leg.to as usize]
    }

    #[inline(always)]
    fn ends_at_the_sink(&self, leg: Leg) -> bool {
        self.sink == if self.direction == Direction::Forward { leg.to } else { leg.from }
    }

    #[inline(always)]
    fn time_left(&self, state: &Schedule) -> f64 {
        (self.horizon - state.ready).min(self.wide.duration - state.duration())
    }

    #[inline(always)]
    fn driving_left(&self, state: &Schedule) -> f64 {
        self.time_left(state).min(self.wide.driving - state.used.driving)
    }

    /// Whether this much more driving needs no break.
    #[inline(always)]
    fn may_drive_on(&self, stint: f64, more: f64) -> bool {
        self.breaks.is_none() || is_within(stint + more + self.driven_before, self.limits.stint)
    }
}

/// The tolerance in `limit` is left unused, as room for the rounding of `most`.
#[inline(always)]
fn is_within(most: f64, limit: f64) -> bool {
    most <= limit - TOLERANCE
}
