//! The normal law and a limit on risk, compiled once for the searches and the checker.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use drayage_core::instance::Timing;
use drayage_core::risk::normal::{self, MomentModel, NormalLaw, Risk, Sampler};
use numpy::{PyReadonlyArray1, PyReadonlyArray3, PyReadonlyArray4, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Site, service, earliest and latest.
type TimingRow = (usize, f64, f64, f64);

const SIGNAL_INTERVAL: Duration = Duration::from_millis(30);

#[pyclass(frozen, module = "drayage._core")]
pub struct Traffic(pub Arc<NormalLaw>);

#[pymethods]
impl Traffic {
    #[new]
    #[pyo3(signature = (starts, means, variances, loadings, *, epsilon, joint, truncate, samples, seed))]
    #[allow(clippy::too_many_arguments)]
    fn new(
        py: Python<'_>,
        starts: PyReadonlyArray1<'_, f64>,
        means: PyReadonlyArray3<'_, f64>,
        variances: PyReadonlyArray3<'_, f64>,
        loadings: PyReadonlyArray4<'_, f64>,
        epsilon: f64,
        joint: bool,
        truncate: bool,
        samples: usize,
        seed: u64,
    ) -> PyResult<Self> {
        let (sites, risk) = (means.shape()[1], Risk { epsilon, joint, truncate });
        let (starts, means) = (starts.as_slice()?, means.as_slice()?);
        let (variances, loadings) = (variances.as_slice()?, loadings.as_slice()?);
        Ok(py.detach(|| {
            let traffic = Arc::new(normal::Traffic::new(sites, starts, means, variances, loadings.to_vec()));
            let sampler = (samples > 0).then(|| Sampler::new(traffic.clone(), risk, samples, seed));
            Self(Arc::new(NormalLaw { moments: MomentModel::new(traffic, risk), sampler }))
        }))
    }

    /// The expected driving and waiting of a route whose moments are accepted.
    fn drive(&self, start: f64, stops: Vec<TimingRow>) -> PyResult<Option<(f64, f64)>> {
        Ok(self.0.moments.drive(start, &self.stops(stops)?).map(|end| (end.driving, end.waiting)))
    }

    /// Whether sampling accepts the route; true if there is no sampling.
    fn confirms(&self, py: Python<'_>, start: f64, stops: Vec<TimingRow>) -> PyResult<bool> {
        let (Some(sampler), stops) = (&self.0.sampler, self.stops(stops)?) else { return Ok(true) };
        Ok(interruptible(py, |cancelled| sampler.verdict(start, &stops, cancelled))? == Some(true))
    }

    /// The share of the sampled days with a miss at each stop after the first, and the share that epsilon bounds.
    fn shares(&self, py: Python<'_>, start: f64, stops: Vec<TimingRow>) -> PyResult<Option<(Vec<f64>, f64)>> {
        let (Some(sampler), stops) = (&self.0.sampler, self.stops(stops)?) else { return Ok(None) };
        let shares = interruptible(py, |cancelled| sampler.shares(start, &stops, cancelled))?;
        Ok(shares.map(|shares| (shares.stops, shares.route)))
    }
}

impl Traffic {
    fn stops(&self, rows: Vec<TimingRow>) -> PyResult<Vec<Timing>> {
        if rows.iter().any(|row| row.0 >= self.0.moments.traffic().sites()) {
            return Err(PyValueError::new_err("a stop's site is out of range"));
        }
        Ok(rows
            .into_iter()
            .map(|(site, service, earliest, latest)| Timing { site, service, earliest, latest })
            .collect())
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
