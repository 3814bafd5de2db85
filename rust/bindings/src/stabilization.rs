//! Dual stabilization.

use drayage_core::master::{column_store, stabilization};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

type Floats<'py> = PyReadonlyArray1<'py, f64>;
type Sparse<'py> = (PyReadonlyArray1<'py, i32>, PyReadonlyArray1<'py, i32>, Floats<'py>);

#[pyclass(module = "drayage._core")]
pub struct AugmentedLagrangian(stabilization::AugmentedLagrangian);

#[pymethods]
impl AugmentedLagrangian {
    #[new]
    fn new(targets: Floats<'_>, groups: usize, duals: Floats<'_>) -> PyResult<Self> {
        Ok(Self(stabilization::AugmentedLagrangian::new(targets.to_vec()?, groups, duals.to_vec()?)))
    }

    fn add_columns(&mut self, costs: Floats<'_>, entries: Sparse<'_>) -> PyResult<()> {
        let (starts, indices, values) = (entries.0.to_vec()?, entries.1.to_vec()?, entries.2.to_vec()?);
        self.0.add_columns(costs.as_slice()?, &column_store::Sparse { starts, indices, values });
        Ok(())
    }

    /// The new duals, and the work done.
    fn refine<'py>(&mut self, py: Python<'py>, steps: usize, stride: f64) -> (Bound<'py, PyArray1<f64>>, u64) {
        let work = py.detach(|| self.0.refine(steps, stride));
        (PyArray1::from_slice(py, self.0.duals()), work)
    }

    fn fix(&mut self, column: usize) -> bool {
        self.0.fix(column)
    }

    fn drop_misfits(&mut self) {
        self.0.drop_misfits();
    }

    fn values<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.0.values())
    }

    fn reduced_costs<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.0.reduced_costs())
    }
}
