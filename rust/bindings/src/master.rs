//! The master's rows and columns, and what is read off its solutions.

use drayage_core::cuts::subset_row::Wanted;
use drayage_core::cuts::{capacity, subset_row};
use drayage_core::master::{branching, column_store, duals, row};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::network::Network;
use crate::routes::Routes;

type Sparse<'py> = (Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<f64>>);

fn to_numpy(py: Python<'_>, sparse: column_store::Sparse) -> Sparse<'_> {
    (
        PyArray1::from_vec(py, sparse.starts),
        PyArray1::from_vec(py, sparse.indices),
        PyArray1::from_vec(py, sparse.values),
    )
}

#[pyclass(frozen, eq, hash, module = "drayage._core")]
#[derive(PartialEq, Hash)]
pub struct Row(pub row::Row);

#[pymethods]
impl Row {
    #[getter]
    fn is_subset_row(&self) -> bool {
        matches!(self.0, row::Row::SubsetRow(_))
    }

    /// A subset-row cut that forgets nothing, and so counts the same for every sequence of the same stops.
    fn with_full_memory(&self) -> Self {
        let mut full = self.0.clone();
        if let row::Row::SubsetRow(cut) = &mut full {
            cut.memory.insert_range(..);
        }
        Self(full)
    }
}

/// Duals, ready for pricing.
#[pyclass(frozen, module = "drayage._core")]
pub struct Duals(pub duals::Duals);

#[pyclass(module = "drayage._core")]
pub struct ColumnStore {
    network: Py<Network>,
    pub(crate) inner: column_store::ColumnStore,
}

#[pymethods]
impl ColumnStore {
    #[new]
    fn new(network: Py<Network>) -> Self {
        Self { network, inner: column_store::ColumnStore::default() }
    }

    fn __len__(&self) -> usize {
        self.inner.routes().len()
    }

    /// The costs and columns of the routes that were new.
    fn add_routes<'py>(&mut self, py: Python<'py>, routes: &Routes) -> (Bound<'py, PyArray1<f64>>, Sparse<'py>) {
        let known = self.inner.routes().len();
        let columns = self.inner.add_routes(self.network.get().instance(), &routes.0);
        (PyArray1::from_iter(py, self.inner.routes()[known..].iter().map(|route| route.cost)), to_numpy(py, columns))
    }

    fn add_rows<'py>(&mut self, py: Python<'py>, rows: Vec<Bound<'py, Row>>) -> Sparse<'py> {
        let rows = rows.iter().map(|row| row.get().0.clone()).collect();
        to_numpy(py, py.detach(|| self.inner.add_rows(self.network.get().instance(), rows)))
    }

    fn drop_routes(&mut self, dropped: PyReadonlyArray1<'_, bool>) -> PyResult<()> {
        self.inner.drop_routes(dropped.as_slice()?);
        Ok(())
    }

    fn drop_rows(&mut self, dropped: Vec<bool>) {
        self.inner.drop_rows(&dropped);
    }

    /// For each route, whether it serves more requests of a group than are left.
    fn misfits<'py>(&self, py: Python<'py>, copies_left: PyReadonlyArray1<'_, f64>) -> Bound<'py, PyArray1<bool>> {
        let (instance, left) = (self.network.get().instance(), copies_left.as_array());
        let routes = self.inner.routes().iter();
        PyArray1::from_iter(py, routes.map(|route| !route.keeps_to(instance, |group| left[group] as usize)))
    }

    /// The routes at these indices, which may repeat.
    fn take(&self, indices: PyReadonlyArray1<'_, isize>) -> Routes {
        Routes(indices.as_array().iter().map(|&index| self.inner.routes()[index as usize].clone()).collect())
    }

    /// Arranges the duals for pricing. A dive passes `copies_left`, and pricing then proves no bound.
    #[pyo3(signature = (values, cost_weight, copies_left=None))]
    fn duals(
        &self,
        values: PyReadonlyArray1<'_, f64>,
        cost_weight: f64,
        copies_left: Option<Vec<u8>>,
    ) -> PyResult<Duals> {
        let mut duals =
            duals::Duals::new(self.network.get().instance(), self.inner.rows(), values.as_slice()?, cost_weight);
        duals.copies_left = copies_left;
        Ok(Duals(duals))
    }

    fn subset_row_cuts(
        &self,
        py: Python<'_>,
        values: PyReadonlyArray1<'_, f64>,
        most: usize,
        largest_set: usize,
        limited_memory: bool,
    ) -> PyResult<Vec<(Row, f64)>> {
        let (network, support) = (&self.network.get().0, self.inner.support(values.as_slice()?));
        let cuts = py.detach(|| {
            subset_row::separate(
                &network.instance,
                &network.parameters,
                &support,
                Wanted { cuts: most, largest_set, limited_memory },
            )
        });
        Ok(cuts.into_iter().map(|(cut, most)| (Row(row::Row::SubsetRow(cut)), most)).collect())
    }

    fn capacity_cuts(
        &self,
        py: Python<'_>,
        values: PyReadonlyArray1<'_, f64>,
        most: usize,
    ) -> PyResult<Vec<(Row, f64)>> {
        let (network, support) = (&self.network.get().0, self.inner.support(values.as_slice()?));
        let cuts = py.detach(|| capacity::separate(&network.instance, &network.parameters, &support, most));
        Ok(cuts.into_iter().map(|(cut, least)| (Row(row::Row::Flow(cut)), least)).collect())
    }

    fn fleet_row(&self, values: PyReadonlyArray1<'_, f64>, least: f64) -> PyResult<Option<(Row, f64)>> {
        let support = self.inner.support(values.as_slice()?);
        let found = branching::fleet_candidate(self.network.get().instance(), &support, least);
        Ok(found.map(|(row, value)| (Row(row), value)))
    }

    fn route_row(&self, values: PyReadonlyArray1<'_, f64>) -> PyResult<Option<(Row, f64)>> {
        Ok(branching::route_candidate(&self.inner.support(values.as_slice()?)).map(|(row, value)| (Row(row), value)))
    }

    fn flow_rows(&self, values: PyReadonlyArray1<'_, f64>, most: usize) -> PyResult<Vec<(Row, f64)>> {
        let found =
            branching::flow_candidates(self.network.get().instance(), &self.inner.support(values.as_slice()?), most);
        Ok(found.into_iter().map(|(row, value)| (Row(row), value)).collect())
    }
}
