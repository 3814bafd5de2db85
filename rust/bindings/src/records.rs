//! The records that Python hands over. Their fields are read by name, so their order does not matter.

use std::sync::Arc;

use drayage_core::instance::{self, Activity, Cargo, ClassId, NodeId, Passage, SiteMatrix, Timing};
use drayage_core::parameters::Parameters;
use drayage_core::pricing::HeuristicDominance;
use drayage_core::pricing::pricer;
use numpy::{PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

const CARGOES: [Cargo; 4] = [Cargo::Nothing, Cargo::Empty, Cargo::Ordinary, Cargo::Special];
const PASSAGES: [Passage; 3] = [Passage::ToRequest, Passage::FromRequest, Passage::StreetTurn];

#[derive(FromPyObject)]
pub struct Instance<'py> {
    nodes: Vec<Node>,
    groups: Vec<Group>,
    trucks: Vec<Truck>,
    distances: Option<PyReadonlyArray2<'py, f64>>,
    box_classes: Vec<BoxClass>,
}

#[derive(FromPyObject)]
struct Node {
    activity: String,
    group: usize,
    site: usize,
    service: f64,
    earliest: f64,
    latest: f64,
    epsilon: f64,
    demand: f64,
    handling: Handling,
    needs: Vec<u32>,
    transfer: Option<Transfer>,
    turn: f64,
    is_anywhere: bool,
}

#[derive(FromPyObject)]
struct Transfer {
    gives: ClassId,
    gets: ClassId,
    weight: f64,
}

#[derive(FromPyObject)]
struct BoxClass {
    passage: usize,
    cargo: usize,
    slots: u8,
}

#[derive(FromPyObject)]
struct Handling {
    gives: usize,
    gets: usize,
    slots: u8,
    line: u32,
}

#[derive(FromPyObject)]
struct Group {
    copies: u8,
    penalty: f64,
}

#[derive(FromPyObject)]
struct Truck {
    count: usize,
    source: NodeId,
    sink: NodeId,
    reload: Option<NodeId>,
    start: f64,
    end: f64,
    turn: f64,
    max_stops: usize,
    max_trips: usize,
    capacity: f64,
    slots: u8,
    fixed_cost: f64,
    skills: Vec<u32>,
    max_weight: f64,
    latest_start: f64,
    max_duration: f64,
    max_driving: f64,
    breaks: Option<Breaks>,
    costs: Costs,
    openings: Vec<usize>,
}

#[derive(Clone, Copy, FromPyObject)]
pub struct Breaks {
    after: f64,
    minutes: f64,
    driven: f64,
}

#[derive(Clone, Copy, FromPyObject)]
pub struct Costs {
    driving: f64,
    waiting: f64,
    service: f64,
    km: f64,
}

impl From<Breaks> for instance::Breaks {
    fn from(Breaks { after, minutes, driven }: Breaks) -> Self {
        Self { after, minutes, driven }
    }
}

impl From<Costs> for instance::Costs {
    fn from(Costs { driving, waiting, service, km }: Costs) -> Self {
        Self { driving, waiting, service, km }
    }
}

/// Python has an epsilon of 0 for a window that has none of its own.
pub fn timing((site, service, earliest, latest, epsilon): (usize, f64, f64, f64, f64)) -> Timing {
    Timing { site, service, earliest, latest, epsilon: (epsilon > 0.0).then_some(epsilon) }
}

pub fn site_matrix(array: &PyReadonlyArray2<'_, f64>) -> PyResult<SiteMatrix> {
    Ok(SiteMatrix { sites: array.shape()[0], values: array.to_vec()? })
}

impl Instance<'_> {
    pub fn into_core(self) -> PyResult<instance::Instance> {
        Ok(instance::Instance {
            nodes: self.nodes.into_iter().map(Node::into_core).collect::<PyResult<_>>()?,
            groups: self
                .groups
                .into_iter()
                .map(|Group { copies, penalty }| instance::Group { copies, penalty })
                .collect(),
            trucks: self.trucks.into_iter().map(Truck::into_core).collect(),
            distances: self.distances.as_ref().map(site_matrix).transpose()?.map(Arc::new),
            box_classes: self.box_classes.into_iter().map(BoxClass::into_core).collect(),
        })
    }
}

impl BoxClass {
    fn into_core(self) -> instance::BoxClass {
        instance::BoxClass { passage: PASSAGES[self.passage], cargo: CARGOES[self.cargo], slots: self.slots }
    }
}

impl Node {
    fn into_core(self) -> PyResult<instance::Node> {
        let Self { activity, group, site, service, earliest, latest, demand, handling, needs, turn, .. } = self;
        let Handling { gives, gets, slots, line } = handling;
        let activity = match activity.as_str() {
            "start" => Activity::Start,
            "finish" => Activity::Finish,
            "reload" => Activity::Reload,
            "exchange" => Activity::Exchange,
            "request" => Activity::Request(group),
            other => return Err(PyValueError::new_err(format!("unknown activity {other:?}"))),
        };
        let handling = instance::Handling { gives: CARGOES[gives], gets: CARGOES[gets], slots, line };
        let transfer = self.transfer.map(|Transfer { gives, gets, weight }| instance::Transfer { gives, gets, weight });
        let (timing, transfer) =
            (timing((site, service, earliest, latest, self.epsilon)), transfer.unwrap_or_default());
        Ok(instance::Node { activity, timing, demand, handling, needs, transfer, turn, is_anywhere: self.is_anywhere })
    }
}

impl Truck {
    fn into_core(self) -> instance::Truck {
        instance::Truck {
            count: self.count,
            source: self.source,
            sink: self.sink,
            reload: self.reload,
            start: self.start,
            end: self.end,
            turn: self.turn,
            max_stops: self.max_stops,
            max_trips: self.max_trips,
            capacity: self.capacity,
            slots: self.slots,
            fixed_cost: self.fixed_cost,
            skills: self.skills,
            max_weight: self.max_weight,
            latest_start: self.latest_start,
            max_duration: self.max_duration,
            max_driving: self.max_driving,
            breaks: self.breaks.map(Into::into),
            costs: self.costs.into(),
            openings: self.openings,
        }
    }
}

#[derive(FromPyObject)]
pub struct PricingLevel {
    successors: usize,
    buckets: usize,
    rivals: usize,
    is_bidirectional: bool,
}

impl PricingLevel {
    pub fn into_core(self) -> pricer::PricingLevel {
        let Self { successors, buckets, rivals, is_bidirectional } = self;
        let dominance =
            if buckets > 0 { HeuristicDominance::Buckets(buckets) } else { HeuristicDominance::Rivals(rivals) };
        pricer::PricingLevel { successors, dominance, is_bidirectional }
    }
}

macro_rules! define_reader {
    ($($name:ident: $type:ty,)*) => {
        /// Copies the fields that the core needs out of Python's `Parameters`.
        pub fn read_parameters(all: &Bound<'_, PyAny>) -> PyResult<Parameters> {
            Ok(Parameters { $($name: all.getattr(pyo3::intern!(all.py(), stringify!($name)))?.extract()?,)* })
        }
    };
}

drayage_core::with_parameter_fields!(define_reader);
