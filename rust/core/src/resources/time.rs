//! Time windows, the shift, missing roads, and the cost of waiting.
//!
//! Backwards, time is negated and each window is mirrored, so the same code extends in both directions.

use super::{Closings, Context, Resource};
use crate::instance::{Direction, Leg, NodeId};
use crate::rounding::{TOLERANCE, widened};

/// When an activity may begin, in the search's own direction of time. The tolerance is included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    pub opens: f64,
    pub closes: f64,
    pub service: f64,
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
    /// When the truck is done with its last node. Backwards, this is minus the latest arrival at that node.
    pub ready: f64,
    /// A route that joins two parts still has to wait for `max(0, head.idle + tail.idle - minutes between them)`.
    /// Forwards, this is minus the departure. Backwards, it is the earliest arrival after which no stop is reached
    /// early. It is kept up only where waiting is paid.
    idle: f64,
}

#[derive(Debug)]
pub struct Time {
    windows: Vec<Window>,
    first: NodeId,
    is_forward: bool,
    /// False where time decides nothing. All labels then keep the same time, so that far more of them dominate.
    is_tracked: bool,
    waiting_cost: f64,
}

impl Time {
    pub fn new(&Context { instance, truck, direction, options, .. }: &Context) -> Self {
        let (start, end) = (truck.start, truck.end);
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
            Window { opens, closes, service }
        };
        let mut windows: Vec<Window> = instance.node_ids().map(window).collect();

        let own_nodes = || instance.stops().chain(truck.reload).chain([truck.sink]);
        let can_be_early = own_nodes().any(|node| windows[node as usize].opens > start);
        let has_closing = own_nodes().any(|node| windows[node as usize].closes.is_finite());
        let waiting_cost = if can_be_early { options.cost_weight * options.waiting_cost } else { 0.0 };
        let is_tracked = options.keeps_time || has_closing || waiting_cost > 0.0;
        for window in &mut windows {
            let Window { opens, closes, service } = *window;
            if !is_tracked {
                *window = Window::default();
            } else if !is_forward {
                *window = Window { opens: -(closes + service), closes: -(opens + service), service };
            }
        }
        Self { windows, first: truck.ends(direction).0, is_forward, is_tracked, waiting_cost }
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

    /// The forward state of a truck that leaves its last node at `ready`.
    #[inline(always)]
    pub fn leaving_at(ready: f64) -> Schedule {
        Schedule { ready, idle: -ready }
    }
}

impl Resource for Time {
    type State = Schedule;

    fn start(&self) -> Schedule {
        let window = self.window(self.first);
        if self.is_forward {
            Self::leaving_at(window.opens)
        } else {
            Schedule { ready: window.opens, idle: -window.closes }
        }
    }

    #[inline(always)]
    fn extend(&self, state: Schedule, leg: Leg, cost: &mut f64) -> Option<Schedule> {
        if leg.minutes == f64::INFINITY {
            return None;
        }
        if !self.is_tracked {
            return Some(state);
        }
        let (window, arrival) = (self.window(leg.to), state.ready + leg.minutes);
        let ready = window.departure(arrival)?;
        if self.waiting_cost == 0.0 {
            Some(Schedule { ready, ..state })
        } else if self.is_forward {
            *cost += self.waiting_cost * (window.opens - arrival).max(0.0);
            Some(Self::leaving_at(ready))
        } else {
            // How long a tail waits depends on when the truck arrives, so the join charges for it.
            Some(Schedule { ready, idle: (state.idle - leg.minutes).max(-window.closes) - window.service })
        }
    }

    /// A truck that is ready earlier misses no window that a later one meets, but it may wait that much longer.
    #[inline(always)]
    fn dominates(&self, state: Schedule, other: Schedule, slack: &mut f64) -> bool {
        if self.waiting_cost > 0.0 {
            *slack -= self.waiting_cost * (state.idle - other.idle).max(0.0);
        }
        state.ready <= other.ready && *slack >= 0.0
    }

    #[inline(always)]
    fn join(&self, head: Schedule, leg: Leg, tail: Schedule, cost: &mut f64) -> bool {
        if self.waiting_cost > 0.0 {
            *cost += self.waiting_cost * (head.idle + tail.idle - leg.minutes).max(0.0);
        }
        leg.minutes < f64::INFINITY && (!self.is_tracked || head.ready + leg.minutes <= -tail.ready)
    }
}
