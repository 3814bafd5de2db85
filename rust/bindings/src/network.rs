//! The compiled instance, and the deadline of its solve.

use std::sync::Arc;

use drayage_core::cuts::capacity;
use drayage_core::instance::{Instance, NodeId, Route, Timetable};
use drayage_core::master::branching::Quantity;
use drayage_core::pricing::arcs;
use drayage_core::{deadline, network};
use numpy::PyReadonlyArray2;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;

use crate::master::Row;
use crate::records::{self, read_parameters};
use crate::routes::{Arcs, Routes};
use crate::traffic::Traffic;

#[pyclass(frozen, module = "drayage._core")]
pub struct Deadline(pub Arc<deadline::Deadline>);

#[pymethods]
impl Deadline {
    #[new]
    fn new(seconds: f64) -> Self {
        Self(Arc::new(deadline::Deadline::after(seconds)))
    }

    fn cancel(&self) {
        self.0.cancel();
    }

    fn seconds_left(&self) -> f64 {
        self.0.seconds_left()
    }

    fn has_passed(&self) -> bool {
        self.0.has_passed()
    }
}

#[derive(FromPyObject)]
enum Travel<'py> {
    Uncertain(Bound<'py, Traffic>),
    Fixed(PyReadonlyArray2<'py, f64>),
}

/// Its methods are those of the core's `Network`, which documents them.
#[pyclass(frozen, module = "drayage._core")]
pub struct Network(pub Arc<network::Network>);

impl Network {
    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }
}

#[pymethods]
impl Network {
    /// Raises `OverflowError` if the instance is too large.
    #[new]
    fn new(
        py: Python<'_>,
        instance: records::Instance<'_>,
        travel: Travel<'_>,
        parameters: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let (instance, parameters) = (instance.into_core()?, read_parameters(parameters)?);
        let travel = match travel {
            Travel::Fixed(minutes) => network::Travel::Fixed(records::site_matrix(&minutes)?),
            Travel::Uncertain(traffic) => network::Travel::Uncertain(traffic.get().law.clone()),
        };
        let network = py.detach(|| network::Network::new(instance, travel, parameters));
        network.map(|network| Self(Arc::new(network))).map_err(|error| PyOverflowError::new_err(error.to_string()))
    }

    fn relaxed(&self) -> Option<Self> {
        self.0.relaxed().map(|network| Self(Arc::new(network)))
    }

    fn least_costs_of_routes(&self) -> Vec<f64> {
        self.0.least_costs_of_routes()
    }

    fn round_trips(&self) -> Vec<f64> {
        self.0.round_trips()
    }

    fn costs_are_positive(&self) -> bool {
        self.0.costs_are_positive()
    }

    fn leg_work(&self) -> u64 {
        self.0.leg_work()
    }

    fn has_paid_waiting(&self) -> bool {
        self.instance().has_paid_waiting()
    }

    fn cost_unit(&self, py: Python<'_>) -> f64 {
        py.detach(|| self.0.cost_unit())
    }

    /// The kinds of truck that are marked as idle get no arcs.
    #[pyo3(signature = (idle_trucks=Vec::new()))]
    fn possible_arcs(&self, py: Python<'_>, idle_trucks: Vec<bool>) -> Arcs {
        let mut arcs = py.detach(|| arcs::Arcs::possible(&self.0));
        for (successors, _) in arcs.0.iter_mut().zip(idle_trucks).filter(|(_, is_idle)| *is_idle) {
            successors.iter_mut().for_each(Vec::clear);
        }
        Arcs(arcs)
    }

    /// The rows that count trucks and trips, each with the least that a plan needs.
    fn least_trucks_and_trips(&self) -> Vec<(Row, f64)> {
        let instance = self.instance();
        let mut rows = vec![(Row(Quantity::Trucks(None).row(instance)), capacity::least_trucks(instance))];
        if instance.trucks.iter().any(|truck| truck.reload.is_some()) {
            rows.push((Row(Quantity::Trips.row(instance)), capacity::least_trips(instance)));
        }
        rows
    }

    /// The row that counts the trucks of one kind, or of all.
    #[pyo3(signature = (truck=None))]
    fn trucks_row(&self, truck: Option<usize>) -> Row {
        Row(Quantity::Trucks(truck).row(self.instance()))
    }

    /// Evaluates routes, each given as a kind of truck and nodes. One that breaks a rule costs infinity.
    ///
    /// A route that needs a timetable takes the one that is given for it, as a delay and breaks, or else a quick choice.
    #[pyo3(signature = (routes, timetables=Vec::new()))]
    fn routes(
        &self,
        routes: Vec<(usize, Vec<NodeId>)>,
        timetables: Vec<Option<(u16, Vec<usize>)>>,
    ) -> PyResult<Routes> {
        let (instance, mut timetables) = (self.instance(), timetables.into_iter());
        let evaluated = |(truck, nodes): (usize, Vec<NodeId>)| {
            if truck >= instance.trucks.len() || nodes.iter().any(|&node| node as usize >= instance.nodes.len()) {
                return Err(PyValueError::new_err("a truck or a node is out of range"));
            }
            let route = match timetables.next().flatten().filter(|_| self.0.needs_timetables(truck)) {
                Some((delay, breaks)) => self.0.route_at(truck, &nodes, Timetable { delay, breaks }),
                None => self.0.route(truck, nodes.clone()),
            };
            Ok(route.unwrap_or_else(|| Route::new(truck, nodes, f64::INFINITY)))
        };
        routes.into_iter().map(evaluated).collect::<PyResult<_>>().map(Routes)
    }

    /// For each route its delay and its breaks, or `None` if those follow from its nodes.
    fn timetables(&self, routes: &Routes) -> Vec<Option<(u16, Vec<usize>)>> {
        let stated = |route: &Route| {
            let Timetable { delay, breaks } = route.timetable();
            self.0.needs_timetables(route.truck).then(|| (*delay, breaks.clone()))
        };
        routes.0.iter().map(stated).collect()
    }
}
