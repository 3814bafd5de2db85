//! Builds the laws of travel from the arrays that Python has fitted.

use std::sync::Arc;

use drayage_core::risk::empirical::{self, EmpiricalLaw, Quantiles};
use drayage_core::risk::normal::{self, MomentModel, NormalLaw};
use drayage_core::risk::{RandomLegs, Risk, Sampler};
use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray3, PyReadonlyArray4, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::traffic::Traffic;

#[derive(FromPyObject)]
pub struct Acceptance {
    epsilon: f64,
    joint: bool,
    truncate: bool,
    samples: usize,
    seed: u64,
}

impl Acceptance {
    fn risk(&self) -> Risk {
        Risk { epsilon: self.epsilon, joint: self.joint, truncate: self.truncate }
    }

    fn sampler(&self, traffic: &Arc<impl RandomLegs + 'static>) -> Option<Sampler> {
        (self.samples > 0).then(|| Sampler::new(traffic.clone(), self.risk(), self.samples, self.seed))
    }
}

#[derive(FromPyObject)]
pub struct NormalFit<'py> {
    starts: PyReadonlyArray1<'py, f64>,
    means: PyReadonlyArray3<'py, f64>,
    variances: PyReadonlyArray3<'py, f64>,
    loadings: PyReadonlyArray4<'py, f64>,
}

#[pyfunction]
pub fn normal_traffic(py: Python<'_>, law: NormalFit<'_>, acceptance: Acceptance) -> PyResult<Traffic> {
    let (sites, starts, means) = (law.means.shape()[1], law.starts.as_slice()?, law.means.as_slice()?);
    let (variances, loadings) = (law.variances.as_slice()?, law.loadings.as_slice()?);
    let traffic = Arc::new(py.detach(|| normal::Traffic::new(sites, starts, means, variances, loadings.to_vec())));
    let sampler = acceptance.sampler(&traffic);
    Ok(Traffic { law: Arc::new(NormalLaw { moments: MomentModel::new(traffic, acceptance.risk()), sampler }), sites })
}

#[derive(FromPyObject)]
pub struct EmpiricalFit<'py> {
    starts: PyReadonlyArray1<'py, f64>,
    means: PyReadonlyArray3<'py, f64>,
    scales: PyReadonlyArray3<'py, f64>,
    directions: PyReadonlyArray4<'py, f64>,
    quantiles: PyReadonlyArray1<'py, f64>,
    reach: f64,
}

/// The search's own days under the empirical law.
#[pyclass(frozen, module = "drayage._core")]
pub struct DrawnDays(Arc<empirical::DrawnDays>);

#[pymethods]
impl DrawnDays {
    /// There may be a few more than `days`.
    #[new]
    fn new(py: Python<'_>, law: EmpiricalFit<'_>, days: usize, seed: u64) -> PyResult<Self> {
        let (sites, starts, means) = (law.means.shape()[1], law.starts.as_slice()?, law.means.as_slice()?);
        let (scales, directions) = (law.scales.as_slice()?, law.directions.as_slice()?);
        let quantiles = Quantiles { values: law.quantiles.as_slice()?, reach: law.reach };
        Ok(py.detach(|| {
            let traffic = empirical::Traffic::new(sites, starts, means, scales, directions, quantiles);
            Self(Arc::new(empirical::DrawnDays::new(Arc::new(traffic), days, seed)))
        }))
    }

    fn __len__(&self) -> usize {
        self.0.count()
    }

    /// For each factor, its value on each day.
    fn factors(&self) -> Vec<Vec<f32>> {
        (0..self.0.traffic().factors()).map(|factor| self.0.factor(factor).collect()).collect()
    }

    /// The time on each day of a leg that begins in `period`.
    fn minutes<'py>(
        &self,
        py: Python<'py>,
        period: usize,
        origin: usize,
        destination: usize,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let traffic = self.0.traffic();
        if period >= traffic.periods().count() || origin.max(destination) >= traffic.sites() {
            return Err(PyValueError::new_err("a period or a site is out of range"));
        }
        Ok(PyArray1::from_vec(py, self.0.minutes(period, [origin, destination])))
    }
}

/// No request may have an epsilon above `loosest_epsilon`.
#[pyfunction]
pub fn empirical_traffic(days: &DrawnDays, acceptance: Acceptance, loosest_epsilon: f64) -> Traffic {
    let (traffic, risk) = (days.0.traffic(), acceptance.risk());
    let law = EmpiricalLaw::new(days.0.clone(), risk, loosest_epsilon, acceptance.sampler(traffic));
    Traffic { law: Arc::new(law), sites: traffic.sites() }
}
