//! Large neighbourhood search, which finds plans without a proof.

use std::sync::Mutex;

use drayage_core::lns::annealing::Annealing;
use drayage_core::lns::background::Background;
use pyo3::prelude::*;

use crate::network::{Deadline, Network};
use crate::routes::Routes;

#[pyclass(frozen, module = "drayage._core")]
pub struct Lns {
    background: Mutex<Background>,
    /// The first plan: what is valid of the given routes, completed by cheapest insertion.
    #[pyo3(get)]
    first: Py<Routes>,
}

impl Lns {
    fn with<R: Send>(&self, py: Python<'_>, action: impl FnOnce(&mut Background) -> R + Send) -> R {
        py.detach(|| action(&mut self.background.lock().unwrap_or_else(|poisoned| poisoned.into_inner())))
    }
}

#[pymethods]
impl Lns {
    #[new]
    fn new(py: Python<'_>, network: &Network, deadline: &Deadline, start: &Routes, seed: u64) -> PyResult<Self> {
        let (first, background) = py.detach(|| {
            let annealing = Annealing::new(network.0.clone(), deadline.0.clone(), &start.0, seed);
            (annealing.best().to_vec(), Background::new(annealing))
        });
        Ok(Self { background: Mutex::new(background), first: Py::new(py, Routes(first))? })
    }

    /// Goes on searching on a thread of its own.
    fn detach(&self, py: Python<'_>) {
        self.with(py, Background::detach);
    }

    /// The best plan after this much work, if it is new. Once the deadline has passed, the best of all.
    fn plan_at(&self, py: Python<'_>, work: u64) -> Option<Routes> {
        self.with(py, |background| background.plan_at(work)).map(Routes)
    }

    fn close(&self, py: Python<'_>) {
        self.with(py, Background::close);
    }
}
