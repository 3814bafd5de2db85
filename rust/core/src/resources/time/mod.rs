//! Time windows, the shift, a free start, missing roads, the cost of waiting, and the driver's hours.
//!
//! A truck that may choose its start can be done with a partial route at any time from `ready` to `latest`, with the
//! least duration and the least waiting that the route allows. To be done later, it has to wait. These are the
//! segments of Vidal, Crainic, Gendreau and Prins (Computers & Operations Research, 2013).
//!
//! Backwards, time is negated and each window is mirrored, so the same code extends in both directions.

mod hours;

use self::hours::{Hours, Used};
use super::{Closings, Context, Resource};
use crate::instance::{Direction, Leg, NodeId, Rest};
use crate::rounding::{TOLERANCE, widened};

/// When an activity may begin, in the search's own direction of time. The tolerance is included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    pub opens: f64,
    pub closes: f64,
    pub service: f64,
    /// `closes` without the tolerance. A truck may be late by a hair, but never sets out later in order to be.
    due: f64,
}

impl Window {
    /// When a truck that arrives at `arrival` is done here, unless it is too late.
    #[inline(always)]
    pub fn departure(&self, arrival: f64) -> Option<f64> {
        let start = if arrival > self.opens { arrival } else { self.opens };
        (start <= self.closes).then_some(start + self.service)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// When the truck can first be done with its last node. Backwards, this is minus the latest arrival at that node.
    pub ready: f64,
    /// When it can last be done without waiting for that. It is kept up only if waiting is paid or hours are limited.
    latest: f64,
    /// It is kept up only if hours are limited.
    used: Used,
}

impl Schedule {
    /// The least time from setting out until the last node is done.
    #[inline(always)]
    fn duration(&self) -> f64 {
        self.latest - self.used.left_at
    }
}

#[derive(Debug)]
pub struct Time {
    windows: Vec<Window>,
    start: Schedule,
    /// False where time decides nothing. All labels then keep the same time, so that far more of them dominate.
    is_tracked: bool,
    /// Whether more than `ready` has to be kept up.
    counts_waiting: bool,
    waiting_cost: f64,
    hours: Option<Hours>,
    rests: Vec<(Rest, f64)>,
}

impl Time {
    pub fn new(context: &Context) -> Self {
        let &Context { instance, truck, direction, options, .. } = context;
        let (start, end) = (truck.start, truck.end.min(truck.latest_start + truck.max_duration));
        let is_forward = direction == Direction::Forward;
        let window = |node| {
            let timing = instance.timing_for(truck, node);
            let (opens, service) = (timing.earliest.max(start), timing.service);
            let widen = |limit| widened(limit, start.abs() + service);
            // No activity can begin so late that it ends after the shift. That subtraction is not the checker's.
            let closes = (timing.latest + TOLERANCE).min(widen(end + TOLERANCE) - service);
            let closes = match options.closings {
                Closings::Exact if is_forward => closes,
                Closings::Exact | Closings::Widened => widen(closes),
                Closings::Ignored => f64::INFINITY,
            };
            Window { opens, closes, service, due: timing.latest }
        };
        let mut windows: Vec<Window> = instance.node_ids().map(window).collect();
        let last = windows[truck.sink as usize].closes;
        let hours = Hours::new(context, if is_forward { last } else { -start });
        let breaks = hours.as_ref().and_then(Hours::breaks);

        let own_nodes = || instance.stops().chain(truck.reload).chain([truck.sink]);
        let can_wait = breaks.is_some() || own_nodes().any(|node| windows[node as usize].opens > start);
        let has_closing = own_nodes().any(|node| windows[node as usize].closes.is_finite());
        let waiting_cost = if can_wait { options.cost_weight * options.waiting.cost(truck.costs) } else { 0.0 };
        let counts_waiting = waiting_cost > 0.0 || hours.is_some();
        let is_tracked = options.keeps_time || has_closing || counts_waiting;
        for window in &mut windows {
            let Window { opens, closes, service, .. } = *window;
            if !is_tracked {
                *window = Window::default();
            } else if !is_forward {
                let due = -(opens + service);
                *window = Window { opens: -(closes + service), closes: due, service, due };
            }
        }
        let ready = windows[truck.ends(direction).0 as usize].opens;
        let latest = if is_forward { truck.latest_start } else { -start };
        let used = Used { left_at: latest, driving: 0.0, stint: hours.as_ref().map_or(0.0, Hours::first_stint) };
        let rests = [(Rest::None, 0.0)].into_iter().chain(breaks.map(|rule| (Rest::Break, rule.minutes))).collect();
        let start = Schedule { ready, latest, used };
        Self { windows, start, is_tracked, counts_waiting, waiting_cost, hours, rests }
    }

    /// The variants of an arc, each with the minutes that it adds: without a break and, if one can be needed, with it.
    #[inline(always)]
    pub fn rests(&self) -> &[(Rest, f64)] {
        &self.rests
    }

    /// Whether a route that has come this far may have needed a break.
    #[inline(always)]
    pub fn may_need_a_break(&self, state: &Schedule) -> bool {
        let breaks = self.hours.as_ref().and_then(Hours::breaks);
        breaks.is_some_and(|rule| widened(rule.driven + state.used.driving, 0.0) > rule.after)
    }

    #[inline(always)]
    pub fn window(&self, node: NodeId) -> &Window {
        &self.windows[node as usize]
    }

    pub fn is_tracked(&self) -> bool {
        self.is_tracked
    }

    /// The weighted cost of a minute of waiting. It is 0 if no truck of this kind can be early.
    pub fn waiting_cost(&self) -> f64 {
        self.waiting_cost
    }

    /// The first and the last time at which a window opens or closes, if they differ.
    pub fn span(&self) -> Option<(f64, f64)> {
        let times = self.windows.iter().flat_map(|window| [window.opens, window.closes]).filter(|t| t.is_finite());
        Some(times.fold((f64::MAX, f64::MIN), |(first, last), time| (first.min(time), last.max(time))))
            .filter(|(first, last)| last > first)
    }

    /// The forward state of a truck that has set out at `left_at`, and leaves its last node at `ready`. It has done
    /// `stint` of its `driving` since the last break.
    ///
    /// Dominance takes it that no truck has driven for longer than it has been out. Under a law `ready` is a lower bound,
    /// so the expected driving may be more than that, and is counted only up to it.
    #[inline(always)]
    pub fn pinned(left_at: f64, ready: f64, driving: f64, stint: f64) -> Schedule {
        Schedule { ready, latest: ready, used: Used { left_at, driving: driving.min(ready - left_at), stint } }
    }

    /// The cost of waiting from time 0 until the truck can last be done. A state that dominates another with some
    /// slack has a credit that is lower by no more than that slack.
    #[inline(always)]
    pub fn credit(&self, state: &Schedule) -> f64 {
        if self.waiting_cost > 0.0 { self.waiting_cost * state.latest } else { 0.0 }
    }

    /// By what share of `max_duration` the truck must finish before the day ends, for having set out early. A state has
    /// no more of it than one that it dominates.
    #[inline(always)]
    pub fn shortfall(&self, state: &Schedule) -> f64 {
        self.hours.as_ref().map_or(0.0, |hours| hours.shortfall(state))
    }

    /// Puts a break before a leg of [`Rest::WhenDue`] that needs one. `onward` is the stint after the leg.
    #[inline(always)]
    fn rest_if_due(&self, state: &mut Schedule, leg: &mut Leg, onward: &mut f64, cost: &mut f64) {
        if leg.rest == Rest::WhenDue
            && self.hours.as_ref().is_some_and(|hours| hours.is_break_due(state.used.stint + *onward, *leg))
        {
            let pause = self.rests[1].1;
            (state.used.stint, *onward) = (0.0, 0.0);
            leg.minutes += pause;
            *cost += self.waiting_cost * pause;
        }
    }

    #[inline(always)]
    fn pause(&self, leg: Leg) -> f64 {
        if leg.rest == Rest::Break { self.rests[1].1 } else { 0.0 }
    }
}

impl Resource for Time {
    type State = Schedule;

    fn start(&self) -> Schedule {
        self.start
    }

    #[inline(always)]
    fn extend(&self, mut state: Schedule, mut leg: Leg, cost: &mut f64) -> Option<Schedule> {
        if leg.minutes == f64::INFINITY {
            return None;
        }
        if !self.is_tracked {
            return Some(state);
        }
        self.rest_if_due(&mut state, &mut leg, &mut 0.0, cost);
        let (window, arrival) = (self.window(leg.to), state.ready + leg.minutes);
        let mut next = Schedule { ready: window.departure(arrival)?, ..state };
        if !self.counts_waiting {
            return Some(next);
        }
        let last_arrival = state.latest + leg.minutes;
        *cost += self.waiting_cost * ((window.opens - last_arrival).max(0.0) + self.pause(leg));
        let (last_start, due) = (last_arrival.max(window.opens), window.due.max(arrival.max(window.opens)));
        // A truck that would be too late here must set out that much earlier.
        next.used.left_at -= (last_start - due).max(0.0);
        next.latest = last_start.min(due) + window.service;
        self.hours.as_ref().is_none_or(|hours| hours.extend(&state, leg, &mut next)).then_some(next)
    }

    /// A truck that is ready earlier misses no window that a later one meets. But if it cannot be done as late, it may
    /// wait that much longer.
    #[inline(always)]
    fn dominates(&self, state: Schedule, other: Schedule, slack: &mut f64) -> bool {
        if !self.counts_waiting {
            return state.ready <= other.ready;
        }
        *slack -= self.waiting_cost * (other.latest - state.latest).max(0.0);
        state.ready <= other.ready
            && *slack >= 0.0
            && self.hours.as_ref().is_none_or(|hours| hours.dominates(&state, &other))
    }

    #[inline(always)]
    fn join(&self, mut head: Schedule, mut leg: Leg, mut tail: Schedule, cost: &mut f64) -> bool {
        self.rest_if_due(&mut head, &mut leg, &mut tail.used.stint, cost);
        let is_in_time = leg.minutes < f64::INFINITY && (!self.is_tracked || head.ready + leg.minutes <= -tail.ready);
        if !(is_in_time && self.counts_waiting) {
            return is_in_time;
        }
        let waiting = (-head.latest - tail.latest - leg.minutes).max(0.0);
        *cost += self.waiting_cost * (waiting + self.pause(leg));
        self.hours.as_ref().is_none_or(|hours| hours.join(&head, leg, &tail, waiting))
    }

    /// Only `ready` is filled in, as [`Self::allows`] works the hours out from the two nodes of an arc.
    fn best_at(&self, node: NodeId) -> Option<Schedule> {
        if !self.is_tracked {
            return Some(self.start);
        }
        Some(Schedule { ready: self.window(node).departure(self.start.ready)?, ..self.start })
    }

    #[inline(always)]
    fn allows(&self, best: Schedule, leg: Leg) -> bool {
        let (from, to) = (self.window(leg.from), self.window(leg.to));
        let least_duration = || (from.service + leg.minutes).max(to.opens - from.closes) + to.service;
        leg.minutes < f64::INFINITY
            && (!self.is_tracked || to.departure(best.ready + leg.minutes).is_some())
            && self.hours.as_ref().is_none_or(|hours| hours.allows(leg, least_duration()))
    }
}
