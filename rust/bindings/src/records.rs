//! The records that Python hands over. Their fields are read by name, so their order does not matter.

use drayage_core::instance::{self, Activity, Cargo, NodeId, Timing};
use drayage_core::parameters::Parameters;
use drayage_core::pricing::HeuristicDominance;
use drayage_core::pricing::pricer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub struct Instance {
    nodes: Vec<Node>,
    groups: Vec<Group>,
    trucks: Vec<Truck>,
    driving_cost: f64,
    waiting_cost: f64,
}

#[derive(FromPyObject)]
struct Node {
    activity: String,
    group: usize,
    site: usize,
    service: f64,
    earliest: f64,
    latest: f64,
    demand: f64,
    handling: Handling,
    needs: Vec<u32>,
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
}

impl Instance {
    pub fn into_core(self) -> PyResult<instance::Instance> {
        Ok(instance::Instance {
            nodes: self.nodes.into_iter().map(Node::into_core).collect::<PyResult<_>>()?,
            groups: self
                .groups
                .into_iter()
                .map(|Group { copies, penalty }| instance::Group { copies, penalty })
                .collect(),
            trucks: self.trucks.into_iter().map(Truck::into_core).collect(),
            driving_cost: self.driving_cost,
            waiting_cost: self.waiting_cost,
        })
    }
}

impl Node {
    fn into_core(self) -> PyResult<instance::Node> {
        let Self { activity, group, site, service, earliest, latest, demand, handling, needs } = self;
        let Handling { gives, gets, slots, line } = handling;
        let activity = match activity.as_str() {
            "start" => Activity::Start,
            "finish" => Activity::Finish,
            "reload" => Activity::Reload,
            "request" => Activity::Request(group),
            other => return Err(PyValueError::new_err(format!("unknown activity {other:?}"))),
        };
        let cargo = [Cargo::Nothing, Cargo::Empty, Cargo::Ordinary, Cargo::Special];
        let handling = instance::Handling { gives: cargo[gives], gets: cargo[gets], slots, line };
        Ok(instance::Node { activity, timing: Timing { site, service, earliest, latest }, demand, handling, needs })
    }
}

impl Truck {
    fn into_core(self) -> instance::Truck {
        let Self {
            count,
            source,
            sink,
            reload,
            start,
            end,
            turn,
            max_stops,
            max_trips,
            capacity,
            slots,
            fixed_cost,
            skills,
        } = self;
        instance::Truck {
            count,
            source,
            sink,
            reload,
            start,
            end,
            turn,
            max_stops,
            max_trips,
            capacity,
            slots,
            fixed_cost,
            skills,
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
