//! Chooses when a truck leaves and where its driver rests, for a given sequence of stops under a law of travel.
//!
//! No choice dominates another. A later start or a break that the rule does not need may take a leg out of the rush hour.

use super::{AnyLaw, Driver, Expected, States};
use crate::instance::{Costs, Timetable, Timing};

/// The work units after which [`Effort::Exhaustive`] gives way to [`Effort::EveryStart`].
const EXHAUSTIVE_WORK: u64 = 50_000_000;
/// Costs and minutes are compared in steps of this size, so that rounding decides no tie.
const GRAIN: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Looks for the latest start that is accepted, by bisection.
    Quick,
    /// Tries every start, and for each the likely places for breaks.
    EveryStart,
    /// Tries every start with every set of breaks, unless those are too many.
    Exhaustive,
}

/// A sequence of stops, and who drives it.
#[derive(Clone, Copy)]
pub struct Walk<'a> {
    pub law: &'a dyn AnyLaw,
    pub driver: Driver,
    pub costs: Costs,
    /// From the source to the sink. A turn is part of the service before it.
    pub stops: &'a [Timing],
    /// No break can be taken at this many stops after the source; see [`crate::resources::Openings`].
    pub openings: usize,
}

/// A timetable that the law accepts, though sampling may yet refuse it.
#[derive(Clone, Debug)]
pub struct Timed {
    pub timetable: Timetable,
    /// The expected minutes.
    pub driving: f64,
    /// The expected minutes, breaks included.
    pub waiting: f64,
}

impl Walk<'_> {
    /// The accepted timetables that this effort finds: the cheapest first, then the shortest day, the fewest breaks and
    /// the earliest start. If there is none, the error is the position of the stop that none gets past.
    pub fn timetables(&self, effort: Effort, work: &mut u64) -> Result<Vec<Timed>, usize> {
        let mut search = Search::new(*self, effort == Effort::Exhaustive);
        match effort {
            Effort::Quick => search.bisect(),
            _ => (0..=self.driver.last_delay()).for_each(|delay| search.leave_after(delay)),
        }
        *work += search.work;
        if search.has_given_up() {
            return self.timetables(Effort::EveryStart, work);
        }
        let grains = |amount: f64| (amount / GRAIN).round();
        let rank = |&Timed { ref timetable, driving, waiting }: &Timed| {
            let cost = self.costs.driving * driving + self.costs.waiting * waiting;
            (grains(cost), grains(driving + waiting), timetable.breaks.len(), timetable.delay)
        };
        search.found.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("accepted routes have finite costs"));
        if search.found.is_empty() { Err(search.furthest) } else { Ok(search.found) }
    }

    /// The route under one timetable, if the law accepts it.
    pub fn timed(&self, timetable: Timetable) -> Option<Timed> {
        let is_at_a_stop = |position: &usize| (self.openings..self.stops.len() - 2).contains(position);
        let may_rest = |position: &usize| self.driver.breaks.is_some() && is_at_a_stop(position);
        if timetable.delay > self.driver.last_delay() || !timetable.breaks.iter().all(may_rest) {
            return None;
        }
        let mut stops = self.stops.to_vec();
        let mut states = self.law.states(self.driver.apply(&timetable, &mut stops));
        let (mut so_far, mut rested_at) = (Expected::default(), self.driver.first_rest());
        for (position, leg) in stops.windows(2).enumerate() {
            so_far = states.extend(position % 2, &leg[0], &leg[1], 1 - position % 2)?;
            self.driver.may_drive(so_far.driving, rested_at).then_some(())?;
            if timetable.breaks.contains(&position) {
                rested_at = so_far.driving;
            }
        }
        Some(self.finished(timetable, so_far))
    }

    fn finished(&self, timetable: Timetable, end: Expected) -> Timed {
        let waiting = end.waiting + self.driver.pause() * timetable.breaks.len() as f64;
        Timed { timetable, driving: end.driving, waiting }
    }
}

/// A depth-first search over the breaks, for one start at a time. Place `k` of `states` holds the first `k` legs.
struct Search<'a> {
    walk: Walk<'a>,
    is_exhaustive: bool,
    states: Box<dyn States + 'a>,
    timetable: Timetable,
    /// For each stop, the soonest departure so far after a break there. Only an exhaustive search goes on from later ones.
    rested_by: Vec<f64>,
    /// Whether a limit on driving has refused a leg since the truck left. Until then, only an exhaustive search rests.
    is_tired: bool,
    found: Vec<Timed>,
    /// The position of the furthest stop that has been refused.
    furthest: usize,
    work: u64,
}

impl<'a> Search<'a> {
    fn new(walk: Walk<'a>, is_exhaustive: bool) -> Self {
        let (states, rested_by) = (walk.law.states(walk.driver.start), vec![0.0; walk.stops.len()]);
        let (timetable, found) = (Timetable::default(), Vec::new());
        Self { walk, is_exhaustive, states, timetable, rested_by, is_tired: false, found, furthest: 0, work: 0 }
    }

    fn has_given_up(&self) -> bool {
        self.is_exhaustive && self.work > EXHAUSTIVE_WORK
    }

    /// A later start saves waiting, and may bring the day within its limit on duty. It goes on until a window is missed.
    fn bisect(&mut self) {
        let (driver, sink) = (self.walk.driver, self.walk.stops.len() - 2);
        let (mut low, mut high, mut delay) = (0, usize::from(driver.last_delay()) + 1, 0);
        while low < high {
            let (known, furthest) = (self.found.len(), std::mem::take(&mut self.furthest));
            self.leave_after(delay as u16);
            let is_too_long = self.furthest == sink
                && driver.departure(delay as u16) + driver.max_duration < self.walk.stops[sink + 1].latest;
            let waits = |timed: &Timed| timed.waiting > driver.pause() * timed.timetable.breaks.len() as f64 + GRAIN;
            match self.found.get(known) {
                Some(timed) if !waits(timed) => return,
                None if !is_too_long => high = delay,
                _ => low = delay + 1,
            }
            (self.furthest, delay) = (self.furthest.max(furthest), (low + high) / 2);
        }
    }

    fn leave_after(&mut self, delay: u16) {
        self.states.restart(self.walk.driver.departure(delay));
        self.rested_by.fill(f64::INFINITY);
        (self.timetable.delay, self.is_tired) = (delay, false);
        self.drive_on(0, self.walk.driver.first_rest());
    }

    /// Goes on to the stop at `position`, without a break and then with one.
    fn drive_on(&mut self, position: usize, rested_at: f64) {
        let Walk { driver, stops, openings, .. } = self.walk;
        let stop = stops[position + 1];
        if position + 2 == stops.len() {
            let sink = driver.finish(stop, driver.departure(self.timetable.delay));
            let end = self.arrive(position, &sink, rested_at);
            return self.found.extend(end.map(|end| self.walk.finished(self.timetable.clone(), end)));
        }
        if self.arrive(position, &stop, rested_at).is_some() {
            self.drive_on(position + 1, rested_at);
        }
        if driver.breaks.is_some()
            && position >= openings
            && (self.is_exhaustive || self.is_tired)
            && let Some(rested) = self.arrive(position, &driver.after_break(stop), rested_at)
            && (self.is_exhaustive || rested.departure < self.rested_by[position])
        {
            self.rested_by[position] = rested.departure;
            self.timetable.breaks.push(position);
            self.drive_on(position + 1, rested.driving);
            self.timetable.breaks.pop();
        }
    }

    fn arrive(&mut self, position: usize, stop: &Timing, rested_at: f64) -> Option<Expected> {
        if self.has_given_up() {
            return None;
        }
        self.work += self.walk.law.work();
        let reached = self.states.extend(position, &self.walk.stops[position], stop, position + 1);
        let allowed = reached.filter(|so_far| self.walk.driver.may_drive(so_far.driving, rested_at));
        if allowed.is_none() {
            self.is_tired |= reached.is_some();
            self.furthest = self.furthest.max(position);
        }
        allowed
    }
}
