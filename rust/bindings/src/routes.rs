//! Routes and sets of routes, which cross to Python whole and never one by one.

use drayage_core::instance::{NodeId, Route};
use drayage_core::pricing::{arcs, pool};
use numpy::PyArray1;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::network::Network;

#[pyclass(frozen, module = "drayage._core")]
pub struct Routes(pub Vec<Route>);

#[pymethods]
impl Routes {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __add__(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0].concat())
    }

    /// The routes at these indices.
    fn select(&self, indices: Vec<usize>) -> PyResult<Self> {
        let routes = indices.into_iter().map(|index| self.0.get(index).cloned()).collect::<Option<_>>();
        routes.map(Self).ok_or_else(|| PyIndexError::new_err("there is no such route"))
    }

    fn costs<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.0.iter().map(|route| route.cost))
    }

    /// How many requests of each group the routes serve.
    fn served<'py>(&self, py: Python<'py>, network: &Network) -> Bound<'py, PyArray1<f64>> {
        let mut served = vec![0.0; network.instance().groups.len()];
        self.0.iter().flat_map(|route| route.groups(network.instance())).for_each(|group| served[group] += 1.0);
        PyArray1::from_vec(py, served)
    }

    fn tolist(&self) -> Vec<(usize, Vec<NodeId>)> {
        self.0.iter().map(|route| (route.truck, route.nodes.clone())).collect()
    }
}

/// The arcs that pricing may use.
#[pyclass(frozen, module = "drayage._core")]
pub struct Arcs(pub arcs::Arcs);

#[pymethods]
impl Arcs {
    fn __len__(&self) -> usize {
        self.0.count()
    }

    /// The same arcs, without those at the nodes of the groups that are marked as closed.
    fn without(&self, network: &Network, closed: Vec<bool>) -> Self {
        Self(self.0.restricted(|node| network.instance().group_of(node).is_none_or(|group| !closed[group])))
    }
}

/// Enumerated routes.
#[pyclass(frozen, module = "drayage._core")]
pub struct Pool(pub pool::Pool);

#[pymethods]
impl Pool {
    fn __len__(&self) -> usize {
        self.0.count()
    }

    /// An enumerated pool starts with the routes of least reduced cost.
    fn first(&self, count: usize) -> Routes {
        Routes(self.0.routes().take(count).cloned().collect())
    }
}

/// The routes that pricing chooses from.
#[derive(FromPyObject)]
pub enum Space<'py> {
    Arcs(Bound<'py, Arcs>),
    Pool(Bound<'py, Pool>),
    Labeling(Bound<'py, crate::thesis::Labeling>),
}
