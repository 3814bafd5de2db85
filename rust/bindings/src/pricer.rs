//! The searches for routes, with what they learn during one solve: the cycles to forbid and the routes to ban.

use drayage_core::instance::{Direction, Route};
use drayage_core::pricing::pool;
use drayage_core::pricing::pricer::{self, Query};
use drayage_core::risk::Confirmation;
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::master::{ColumnStore, Duals};
use crate::network::{Deadline, Network};
use crate::records::PricingLevel;
use crate::routes::{Arcs, Pool, Routes, Space};

#[pyclass(module = "drayage._core")]
pub struct Pricer {
    inner: pricer::Pricer,
    confirmation: Confirmation,
    deadline: Py<Deadline>,
    /// The work units spent so far.
    #[pyo3(get)]
    work: u64,
}

#[pymethods]
impl Pricer {
    #[new]
    fn new(py: Python<'_>, network: &Network, deadline: Py<Deadline>, in_parallel: bool) -> Self {
        let inner = py.detach(|| pricer::Pricer::new(network.0.clone(), deadline.get().0.clone(), in_parallel));
        Self { inner, confirmation: Confirmation::default(), deadline, work: 0 }
    }

    /// Routes of negative reduced cost. After an exact search that ran to its end, also a lower bound on the reduced
    /// cost for each kind of truck.
    #[pyo3(signature = (space, duals, most, level=None, work_limit=u64::MAX))]
    fn price(
        &mut self,
        py: Python<'_>,
        space: Space<'_>,
        duals: &Duals,
        most: usize,
        level: Option<PricingLevel>,
        work_limit: u64,
    ) -> (Routes, Option<Vec<f64>>) {
        let Self { inner, confirmation, .. } = self;
        let (duals, is_banned) = (&duals.0, |route: &Route| confirmation.is_banned(route));
        let priced = match space {
            Space::Pool(pool) => {
                let pool = &pool.get().0;
                py.detach(|| pool.price(&inner.network.instance, duals, most, &is_banned))
            }
            Space::Labeling(labeling) => {
                let (labeling, deadline) = (&labeling.get().0, &self.deadline.get().0);
                py.detach(|| labeling.price(&inner.network, duals, most, deadline))
            }
            Space::Arcs(arcs) => {
                let query = Query { arcs: &arcs.get().0, duals, is_banned: &is_banned, work_limit };
                py.detach(|| inner.price(query, most, level.map(PricingLevel::into_core)))
            }
        };
        self.work += priced.work;
        (Routes(priced.routes), priced.least)
    }

    /// Routes of negative reduced cost that tabu search finds from the `starts`.
    fn price_by_tabu(
        &mut self,
        py: Python<'_>,
        arcs: &Arcs,
        duals: &Duals,
        most: usize,
        starts: &Routes,
        steps: usize,
    ) -> Routes {
        let is_banned = |route: &Route| self.confirmation.is_banned(route);
        let query = Query { arcs: &arcs.0, duals: &duals.0, is_banned: &is_banned, work_limit: u64::MAX };
        let priced = py.detach(|| self.inner.price_by_tabu(query, &starts.0, steps, most));
        self.work += priced.work;
        Routes(priced.routes)
    }

    /// The arcs of the routes whose reduced cost is below `gap`, or `None` if the search gave up.
    fn fix_arcs(&mut self, py: Python<'_>, arcs: &Arcs, duals: &Duals, gap: f64, work_limit: u64) -> Option<Arcs> {
        let query = Query { arcs: &arcs.0, duals: &duals.0, is_banned: &|_| false, work_limit };
        py.detach(|| self.inner.fix_arcs(query, gap, &mut self.work)).map(Arcs)
    }

    /// The arcs of the routes below `margin` that heuristic pricing finds, or `None` if it gave up.
    fn promising_arcs(
        &mut self,
        py: Python<'_>,
        arcs: &Arcs,
        duals: &Duals,
        margin: f64,
        level: PricingLevel,
    ) -> Option<Arcs> {
        let query = Query { arcs: &arcs.0, duals: &duals.0, is_banned: &|_| false, work_limit: u64::MAX };
        py.detach(|| self.inner.arcs_below(query, margin, Some(level.into_core()), &mut self.work)).map(Arcs)
    }

    /// The pool's routes whose reduced cost is below `gap`.
    fn fix_routes(&mut self, py: Python<'_>, pool: &Pool, duals: &Duals, gap: f64) -> Pool {
        self.work += 60 * pool.0.count() as u64;
        let is_kept =
            |route: &Route| duals.0.reduced_cost_below(route, gap).is_some() && !self.confirmation.is_banned(route);
        Pool(py.detach(|| pool.0.filtered(is_kept)))
    }

    /// At most `most` routes, and the reduced cost up to which none is missing; `None` if the search gave up.
    fn enumerate(
        &mut self,
        py: Python<'_>,
        arcs: &Arcs,
        duals: &Duals,
        gap: f64,
        most: usize,
        work_limit: u64,
    ) -> Option<(Pool, f64)> {
        let is_banned = |route: &Route| self.confirmation.is_banned(route);
        let query = Query { arcs: &arcs.0, duals: &duals.0, is_banned: &is_banned, work_limit };
        let listed = py.detach(|| self.inner.enumerate(query, gap, most, &mut self.work));
        listed.map(|(routes, threshold)| (Pool(pool::Pool::new(routes)), threshold))
    }

    /// Every route of a small day with fixed times that a plan below `cutoff` may need; `None` if the search gave up.
    fn list_routes(&mut self, py: Python<'_>, arcs: &Arcs, cutoff: f64, work_limit: u64) -> Option<Pool> {
        py.detach(|| self.inner.list(&arcs.0, cutoff, work_limit, &mut self.work))
            .map(|routes| Pool(pool::Pool::new(routes)))
    }

    /// Grows the ng-sets so that later searches refuse the cycles of these routes. Returns whether any set has grown.
    fn forbid_cycles(&mut self, routes: &Routes) -> bool {
        let pricer::Pricer { network, relaxed, .. } = &mut self.inner;
        routes.0.iter().filter(|route| relaxed.ng_sets.forbid_cycles(&network.instance, route)).count() > 0
    }

    /// Samples the routes, and bans those that fail. Returns whether all pass, or `None` at the deadline.
    fn confirm(&mut self, py: Python<'_>, routes: &Routes) -> Option<bool> {
        let (network, cancelled) = (&self.inner.network, || self.deadline.get().0.has_passed());
        let mut confirm =
            |route| self.confirmation.confirm(&network.instance, network.law.as_deref(), route, &cancelled);
        py.detach(|| routes.0.iter().try_fold(true, |all, route| Some(confirm(route)? && all)))
    }

    /// For each column, whether pricing would no longer return it: it is banned, or has a cycle that is now forbidden.
    fn refused<'py>(&self, py: Python<'py>, columns: &ColumnStore) -> Bound<'py, PyArray1<bool>> {
        let instance = &self.inner.network.instance;
        let memory = self.inner.relaxed.ng_sets.memory(instance, Direction::Forward, None);
        let is_refused = |route| !memory.allows(instance, route) || self.confirmation.is_banned(route);
        PyArray1::from_iter(py, columns.inner.routes().iter().map(is_refused))
    }
}
