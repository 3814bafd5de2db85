//! An instance compiled for searching.

mod bounds;
mod breaks;
mod evaluation;
mod graph;
mod legs;
mod timed;
mod under_law;

use std::sync::Arc;

pub use evaluation::{Evaluation, Evaluator, Prefix};
pub use graph::Graph;

use crate::TooLarge;
use crate::instance::{Instance, SiteMatrix};
use crate::parameters::Parameters;
use crate::resources::slots::Automata;
use crate::resources::{Closings, Options, Waiting};
use crate::risk::AnyLaw;

/// The limit on the kinds of truck times the square of the nodes that are stops.
const MAX_ARCS: usize = 200_000_000;
const MAX_STOPS: usize = 6_000;

/// How long a leg takes.
pub enum Travel {
    /// The minutes between all sites, with infinity where there is no road.
    Fixed(SiteMatrix),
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
    has_turns: bool,
}

impl Network {
    pub fn new(mut instance: Instance, travel: Travel, parameters: Parameters) -> Result<Self, TooLarge> {
        let stops = instance.stops().count();
        if stops > MAX_STOPS || instance.trucks.len() * stops.pow(2) > MAX_ARCS {
            return Err(TooLarge::Arcs);
        }
        let requests = instance.requests();
        for truck in &mut instance.trucks {
            truck.count = if truck.max_stops > 0 && truck.max_trips > 0 { truck.count.min(requests) } else { 0 };
        }
        let automata = Arc::new(Automata::new(&instance)?);
        let graph = |legs, options| Arc::new(Graph::new(&instance, automata.clone(), legs, options));
        let exact = Options::exact();
        let (law, bounding, guiding) = match travel {
            Travel::Fixed(minutes) => {
                let own = graph(legs::at_minutes(&instance, |from, to| minutes.between(from.site, to.site))?, exact);
                (None, own.clone(), own)
            }
            Travel::Uncertain(law) => {
                // A search replaces these graphs' times with the law's as it goes, so they must keep track of time.
                let timed = Options { keeps_time: true, ..exact };
                let guiding = graph(legs::at_minutes(&instance, |from, to| law.typical_minutes(from, to))?, timed);
                let bounding = match legs::least(&instance, &*law) {
                    Some(legs) => graph(
                        legs?,
                        Options { waiting: Waiting::AtMostAsDriving, closings: Closings::Widened, ..timed },
                    ),
                    None => graph(
                        legs::at_minutes(&instance, |_, _| 0.0)?,
                        Options { waiting: Waiting::Free, closings: Closings::Ignored, ..timed },
                    ),
                };
                (Some(law), bounding, guiding)
            }
        };
        Ok(Self { has_turns: instance.has_turns(), instance, parameters, law, bounding, guiding })
    }

    /// Whether a route that is accepted may still be banned by sampling.
    pub fn needs_confirmation(&self) -> bool {
        self.law.as_ref().is_some_and(|law| law.sampler().is_some())
    }

    /// The bounding graph as a network of fixed times, if it bounds costs. No plan costs more there than here.
    pub fn relaxed(&self) -> Option<Self> {
        let mut instance = self.instance.clone();
        for truck in &mut instance.trucks {
            truck.costs.waiting = self.bounding.options.waiting.cost(truck.costs);
        }
        self.bounding.bounds_costs().then(|| Self {
            instance,
            parameters: self.parameters,
            law: None,
            bounding: self.bounding.clone(),
            guiding: self.bounding.clone(),
            has_turns: self.has_turns,
        })
    }
}
