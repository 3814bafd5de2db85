//! An instance compiled for searching.

mod bounds;
mod evaluation;
mod graph;

use std::sync::Arc;

pub use evaluation::{Evaluator, Prefix};
pub use graph::Graph;

use crate::TooLarge;
use crate::instance::{Instance, Legs, Matrix, NodeId};
use crate::parameters::Parameters;
use crate::resources::slots::Automata;
use crate::resources::{Closings, Options};
use crate::risk::AnyLaw;

/// The limit on the kinds of truck times the square of the nodes that serve requests.
const MAX_ARCS: usize = 200_000_000;
const MAX_REQUEST_NODES: usize = 6_000;

/// How long a leg takes.
pub enum Travel {
    /// The minutes between all sites, a row for each origin, with infinity where there is no road.
    Fixed {
        sites: usize,
        minutes: Vec<f64>,
    },
    Uncertain(Arc<dyn AnyLaw>),
}

pub struct Network {
    pub instance: Instance,
    pub parameters: Parameters,
    /// `None` under fixed travel times, where the two graphs are the same.
    pub law: Option<Arc<dyn AnyLaw>>,
    /// The graph on which proofs rest. It refuses no valid route and, if it `bounds_costs`, overprices none.
    pub bounding: Arc<Graph>,
    /// The graph of realistic times, for heuristics.
    pub guiding: Arc<Graph>,
}

impl Network {
    pub fn new(mut instance: Instance, travel: Travel, parameters: Parameters) -> Result<Self, TooLarge> {
        let ways = instance.request_nodes().count();
        if ways > MAX_REQUEST_NODES || instance.trucks.len() * ways.pow(2) > MAX_ARCS {
            return Err(TooLarge::Arcs);
        }
        let requests = instance.requests();
        for truck in &mut instance.trucks {
            truck.count = if truck.max_stops > 0 && truck.max_trips > 0 { truck.count.min(requests) } else { 0 };
        }
        let automata = Arc::new(Automata::new(&instance)?);
        let graph = |legs, options| Arc::new(Graph::new(&instance, automata.clone(), legs, options));
        let by_the_minute = |minutes| Legs::billed_by_the_minute(minutes, instance.driving_cost);
        let (nodes, exact) = (instance.nodes.len(), Options::exact(&instance));
        let (law, bounding, guiding) = match travel {
            Travel::Fixed { sites, minutes } => {
                assert_eq!(minutes.len(), sites * sites);
                let site: Vec<usize> = instance.nodes.iter().map(|node| node.timing.site).collect();
                let leg = |from: usize, to: usize| if from == to { 0.0 } else { minutes[from * sites + to] };
                let minutes = Matrix::from_fn(nodes, |from, to| leg(site[from as usize], site[to as usize]));
                let own = graph(by_the_minute(minutes), exact);
                (None, own.clone(), own)
            }
            Travel::Uncertain(law) => {
                // A search replaces these graphs' times with the law's as it goes, so they must keep track of time.
                let timed = Options { keeps_time: true, ..exact };
                let typical = |from, to| law.typical_minutes(instance.timing(from), instance.timing(to));
                let guiding = graph(by_the_minute(Matrix::from_fn(nodes, typical)), timed);
                let bounding = match least_legs(&instance, &*law) {
                    Some((legs, waiting_cost)) => {
                        graph(legs, Options { waiting_cost, closings: Closings::Widened, ..timed })
                    }
                    None => graph(
                        by_the_minute(Matrix::from_fn(nodes, |_, _| 0.0)),
                        Options { waiting_cost: 0.0, closings: Closings::Ignored, ..timed },
                    ),
                };
                (Some(law), bounding, guiding)
            }
        };
        Ok(Self { instance, parameters, law, bounding, guiding })
    }

    /// Whether a route that is accepted may still be banned by sampling.
    pub fn needs_confirmation(&self) -> bool {
        self.law.as_ref().is_some_and(|law| law.needs_confirmation())
    }

    /// The bounding graph as a network of fixed times, if it bounds costs. No plan costs more there than here.
    pub fn relaxed(&self) -> Option<Self> {
        self.bounding.bounds_costs().then(|| Self {
            instance: Instance { waiting_cost: self.bounding.options.waiting_cost, ..self.instance.clone() },
            parameters: self.parameters,
            law: None,
            bounding: self.bounding.clone(),
            guiding: self.bounding.clone(),
        })
    }
}

/// The legs of the bounding graph and the rate at which it may charge for waiting, or `None` if the law has no bounds.
///
/// A leg that takes longer than its bound may save as much waiting, so waiting is charged at `w = min(waiting cost,
/// driving cost c)`. A route costs at least `(c - w)·driving + w·(driving + waiting)`. The first term is at least
/// `(c - w)` times the legs' bounds on driving. The second is the time spent outside service, so it is at least `w`
/// times the legs' bounds on minutes plus the waiting at those minutes.
fn least_legs(instance: &Instance, law: &dyn AnyLaw) -> Option<(Legs, f64)> {
    let (nodes, rate) = (instance.nodes.len(), instance.driving_cost);
    let waiting_cost = if law.bounds_waiting() { instance.waiting_cost.min(rate) } else { 0.0 };
    let bounds = |from: NodeId, to: NodeId| {
        let (from, to) = (instance.timing(from), instance.timing(to));
        // Labeling needs time to advance in both directions, so either service must outweigh a negative bound.
        law.leg_bounds(from, to).filter(|leg| leg.minutes + from.service.min(to.service) >= 0.0)
    };
    let (mut is_bounded, mut are_equal) = (true, true);
    let minutes = Matrix::from_fn(nodes, |from, to| {
        let leg = if is_bounded { bounds(from, to) } else { None };
        is_bounded = leg.is_some();
        are_equal &= leg.is_none_or(|leg| leg.minutes == leg.driving);
        leg.map_or(0.0, |leg| leg.minutes)
    });
    let mut legs = is_bounded.then(|| Legs::billed_by_the_minute(minutes, rate))?;
    if !are_equal {
        let share = if waiting_cost > 0.0 { waiting_cost / rate } else { 0.0 };
        let billed = |from, to| {
            let road = bounds(from, to).filter(|leg| leg.minutes.is_finite() && leg.driving.is_finite());
            road.map_or(f64::INFINITY, |leg| (1.0 - share) * leg.driving + share * leg.minutes)
        };
        legs.billed = Arc::new(Matrix::from_fn(nodes, billed));
    }
    Some((legs, waiting_cost))
}
