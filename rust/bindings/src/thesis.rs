//! The thesis' own searches.

use drayage_core::pricing::{arcs, pool};
use drayage_thesis::enumeration::{self, Abandoned};
use drayage_thesis::estimate::{self, Sampling};
use drayage_thesis::labeling::{self, SlotTable};
use drayage_thesis::walk::Conventions;
use numpy::{PyArrayMethods, PyReadonlyArray2};
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;

use crate::network::{Deadline, Network};
use crate::routes::{Arcs, Pool};

/// Every route of a network that the heuristics leave.
#[pyclass(frozen, module = "drayage._core")]
pub struct RouteTree {
    network: Py<Network>,
    arcs: arcs::Arcs,
    conventions: Conventions,
}

#[pymethods]
impl RouteTree {
    /// The arguments after `arcs` are the fields of [`Conventions`].
    #[new]
    fn new(
        network: Py<Network>,
        arcs: &Arcs,
        is_empty: Vec<bool>,
        most_empties: u16,
        is_near: PyReadonlyArray2<'_, bool>,
        tallies: Vec<Vec<u8>>,
        starts_left: Vec<u8>,
    ) -> PyResult<Self> {
        let conventions = Conventions { is_empty, most_empties, is_near: is_near.to_vec()?, tallies, starts_left };
        Ok(Self { network, arcs: arcs.0.clone(), conventions })
    }

    /// The routes kept, how many there were in both conventions, and whether the heuristics removed any.
    /// `None` at the deadline; raises `OverflowError` past `most_kept`.
    fn list(&self, py: Python<'_>, most_kept: usize, deadline: &Deadline) -> PyResult<Option<(Pool, u64, u64, bool)>> {
        let (network, Self { arcs, conventions, .. }) = (&self.network.get().0, self);
        match py.detach(|| enumeration::list(network, arcs, conventions, most_kept, &deadline.0)) {
            Ok(all) => Ok(Some((Pool(pool::Pool::new(all.kept)), all.routes, all.routes_by_start, all.is_restricted))),
            Err(Abandoned::OutOfTime) => Ok(None),
            Err(Abandoned::TooManyKept) => Err(PyOverflowError::new_err("too many routes to keep")),
        }
    }

    /// The number of routes in both conventions, and whether it rests on a sample. `None` at the deadline.
    fn estimate(
        &self,
        py: Python<'_>,
        breadth: usize,
        seed: u64,
        enough: f64,
        deadline: &Deadline,
    ) -> Option<(f64, f64, bool)> {
        let (network, Self { arcs, conventions, .. }) = (&self.network.get().0, self);
        let sampling = Sampling { breadth, seed, enough };
        let found = py.detach(|| estimate::estimate(network, arcs, conventions, sampling, &deadline.0))?;
        Some((found.routes, found.routes_by_start, found.is_sampled))
    }
}

/// All routes over some arcs, as Algorithm 2 searches them. For fixed travel times only.
#[pyclass(frozen, module = "drayage._core")]
pub struct Labeling(pub labeling::Labeling);

#[pymethods]
impl Labeling {
    #[classattr]
    const MOST_REMEMBERED: usize = labeling::MOST_REMEMBERED;

    /// `table` has the fields of [`SlotTable`].
    #[new]
    fn new(arcs: &Arcs, table: TableRow, heuristic_stops: usize, most_stops: usize, is_elementary: bool) -> Self {
        let table = SlotTable { starts: table.0, next: table.1, dominators: table.2 };
        Self(labeling::Labeling { arcs: arcs.0.clone(), table, heuristic_stops, most_stops, is_elementary })
    }
}

type TableRow = (Vec<u8>, Vec<Vec<Option<u8>>>, Vec<Vec<u8>>);
