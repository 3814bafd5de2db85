//! A law of travel and a limit on risk, compiled once for the searches and the checker.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use drayage_core::instance::{Timetable, Timing};
use drayage_core::risk::timetables::{self, Effort};
use drayage_core::risk::{AnyLaw, Driver};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::records::{Breaks, Costs, timing};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(30);

#[pyclass(frozen, module = "drayage._core")]
pub struct Traffic {
    pub law: Arc<dyn AnyLaw>,
    pub sites: usize,
}

/// A route as the checker has it.
#[derive(FromPyObject)]
struct Walk {
    /// Site, service, earliest, latest and epsilon, from the source to the sink.
    stops: Vec<(usize, f64, f64, f64, f64)>,
    /// The positions of the stops after the source that follow a break.
    rests: Vec<usize>,
    max_duration: f64,
    max_driving: f64,
    breaks: Option<Breaks>,
    costs: Costs,
}

/// The expected driving and waiting.
type Minutes = (f64, f64);

#[pymethods]
impl Traffic {
    /// The minutes of a route that the search accepts.
    fn drive(&self, start: f64, walk: Walk) -> PyResult<Option<Minutes>> {
        let (stops, timetable) = self.stops(&walk)?;
        let timed = self.walk(&walk, &stops, (start, start)).timed(timetable);
        Ok(timed.map(|timed| (timed.driving, timed.waiting)))
    }

    /// The starts and the breaks with which the search accepts the route, the best first. Its own `rests` are not used.
    fn timetables(
        &self,
        py: Python<'_>,
        start: f64,
        latest_start: f64,
        walk: Walk,
    ) -> PyResult<Vec<(f64, Vec<usize>, Minutes)>> {
        let stops = self.stops(&walk)?.0;
        let walk = self.walk(&walk, &stops, (start, latest_start));
        let found = py.detach(|| walk.timetables(Effort::Exhaustive, &mut 0)).into_iter().flatten();
        Ok(found
            .map(|t| (walk.driver.departure(t.timetable.delay), t.timetable.breaks, (t.driving, t.waiting)))
            .collect())
    }

    /// Whether sampling accepts the route; true if there is no sampling.
    fn confirms(&self, py: Python<'_>, start: f64, walk: Walk) -> PyResult<bool> {
        let (Some(sampler), stops) = (self.law.sampler(), self.timed_stops(start, &walk)?) else { return Ok(true) };
        Ok(interruptible(py, |cancelled| sampler.verdict(start, &stops, cancelled))? == Some(true))
    }

    /// The share of the sampled days with a miss at each stop after the first, and the share that epsilon bounds.
    fn shares(&self, py: Python<'_>, start: f64, walk: Walk) -> PyResult<Option<(Vec<f64>, f64)>> {
        let (Some(sampler), stops) = (self.law.sampler(), self.timed_stops(start, &walk)?) else { return Ok(None) };
        let shares = interruptible(py, |cancelled| sampler.shares(start, &stops, cancelled))?;
        Ok(shares.map(|shares| (shares.stops, shares.route)))
    }
}

impl Traffic {
    fn stops(&self, walk: &Walk) -> PyResult<(Vec<Timing>, Timetable)> {
        let is_at_a_stop = |position: &usize| position + 2 < walk.stops.len();
        if walk.stops.len() < 2
            || walk.stops.iter().any(|row| row.0 >= self.sites)
            || !walk.rests.iter().all(is_at_a_stop)
        {
            return Err(PyValueError::new_err("a stop or a break is out of range"));
        }
        Ok((walk.stops.iter().copied().map(timing).collect(), Timetable { delay: 0, breaks: walk.rests.clone() }))
    }

    fn timed_stops(&self, start: f64, walk: &Walk) -> PyResult<Vec<Timing>> {
        let (mut stops, timetable) = self.stops(walk)?;
        walk.driver((start, start)).apply(&timetable, &mut stops);
        Ok(stops)
    }

    fn walk<'a>(&'a self, walk: &Walk, stops: &'a [Timing], starts: (f64, f64)) -> timetables::Walk<'a> {
        timetables::Walk { law: &*self.law, driver: walk.driver(starts), costs: walk.costs.into(), stops, openings: 0 }
    }
}

impl Walk {
    fn driver(&self, (start, latest_start): (f64, f64)) -> Driver {
        let &Self { max_duration, max_driving, breaks, .. } = self;
        Driver { start, latest_start, max_duration, max_driving, breaks: breaks.map(Into::into) }
    }
}

/// Runs `work` without the GIL, and tells it to give up when a signal handler raises.
fn interruptible<R: Send>(py: Python<'_>, work: impl FnOnce(&dyn Fn() -> bool) -> R + Send) -> PyResult<R> {
    py.detach(|| {
        let (asked, raised) = (Cell::new(Instant::now()), OnceCell::new());
        let result = work(&|| {
            if asked.get().elapsed() >= SIGNAL_INTERVAL {
                asked.set(Instant::now());
                if let Err(error) = Python::attach(|py| py.check_signals()) {
                    raised.get_or_init(|| error);
                }
            }
            raised.get().is_some()
        });
        raised.into_inner().map_or(Ok(result), Err)
    })
}
