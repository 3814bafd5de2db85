//! The drivers' rules under a law of travel.
//!
//! A route's start and its breaks are chosen once, for all days. The limit on duty is one more window that can be
//! missed. The limits on driving count expected minutes.

use crate::instance::{Breaks, Timetable, Timing, Truck};
use crate::rounding::TOLERANCE;

/// A truck leaves at its start, or a multiple of this many minutes later.
pub const DEPARTURE_STEP: f64 = 15.0;

/// The fields are those of [`Truck`].
#[derive(Clone, Copy, Debug)]
pub struct Driver {
    pub start: f64,
    pub latest_start: f64,
    pub max_duration: f64,
    pub max_driving: f64,
    pub breaks: Option<Breaks>,
}

impl Driver {
    pub fn of(&Truck { start, latest_start, max_duration, max_driving, breaks, .. }: &Truck) -> Self {
        Self { start, latest_start, max_duration, max_driving, breaks }
    }

    /// The greatest [`Timetable::delay`].
    pub fn last_delay(&self) -> u16 {
        ((self.latest_start - self.start + TOLERANCE) / DEPARTURE_STEP) as u16
    }

    /// Whether a sequence of stops can have more than one timetable.
    pub fn has_choice(&self) -> bool {
        self.breaks.is_some() || self.last_delay() > 0
    }

    pub fn departure(&self, delay: u16) -> f64 {
        self.start + DEPARTURE_STEP * f64::from(delay)
    }

    /// The end of the route, for a truck that has left at `left_at`.
    #[inline(always)]
    pub fn finish(&self, sink: Timing, left_at: f64) -> Timing {
        Timing { latest: sink.latest.min(left_at + self.max_duration), ..sink }
    }

    /// A stop that follows a break. To be served at 10:00 after a break of 30 minutes is to be there at 09:30 and to stay
    /// that much longer, so a law needs to know nothing of breaks. Its waiting then leaves them out.
    #[inline(always)]
    pub fn after_break(&self, stop: Timing) -> Timing {
        let pause = self.pause();
        Timing { earliest: stop.earliest - pause, latest: stop.latest - pause, service: stop.service + pause, ..stop }
    }

    /// The minutes of a break.
    #[inline(always)]
    pub fn pause(&self) -> f64 {
        self.breaks.map_or(0.0, |rule| rule.minutes)
    }

    /// The route's driving at the last break before it begins. It is negative for a truck under way.
    pub fn first_rest(&self) -> f64 {
        self.breaks.map_or(0.0, |rule| -rule.driven)
    }

    /// Whether the driver may have driven this much in all, having taken the last break after `rested_at` of it.
    #[inline(always)]
    pub fn may_drive(&self, driving: f64, rested_at: f64) -> bool {
        driving <= self.max_driving + TOLERANCE
            && self.breaks.is_none_or(|rule| driving - rested_at <= rule.after + TOLERANCE)
    }

    /// Fits `stops`, which run from the source to the sink, to a timetable. Returns when the truck leaves.
    pub fn apply(&self, timetable: &Timetable, stops: &mut [Timing]) -> f64 {
        let (left_at, last) = (self.departure(timetable.delay), stops.len() - 1);
        for &position in &timetable.breaks {
            stops[1 + position] = self.after_break(stops[1 + position]);
        }
        stops[last] = self.finish(stops[last], left_at);
        left_at
    }
}
