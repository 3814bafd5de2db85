//! The demands of one trip add up to at most the truck's capacity.

use super::{Context, Resource};
use crate::instance::{Activity, Direction, Leg, Node};
use crate::rounding::{TOLERANCE, widened};

/// The state is the demand of the current trip.
#[derive(Debug)]
pub struct Capacity {
    /// Each node's demand, or `None` for a reload, which begins a new trip. It is empty if capacity is not enforced.
    demands: Vec<Option<f64>>,
    limit: f64,
    /// The limit for a sum that is not added up from the start of the trip.
    widened_limit: f64,
}

impl Capacity {
    pub fn new(&Context { instance, truck, direction, options, .. }: &Context) -> Self {
        let demand = |node: &Node| (node.activity != Activity::Reload).then_some(node.demand);
        let is_enforced = options.tracks_demand && truck.capacity.is_finite();
        let demands = if is_enforced { instance.nodes.iter().map(demand).collect() } else { Vec::new() };
        let (exact, widened_limit) = (truck.capacity + TOLERANCE, widened(truck.capacity + TOLERANCE, 0.0));
        Self { demands, limit: if direction == Direction::Forward { exact } else { widened_limit }, widened_limit }
    }

    /// The most demand in a trip, if capacity is enforced.
    pub fn limit(&self) -> Option<f64> {
        (!self.demands.is_empty()).then_some(self.limit)
    }
}

impl Resource for Capacity {
    type State = f64;

    fn start(&self) -> f64 {
        0.0
    }

    #[inline(always)]
    fn extend(&self, carried: f64, leg: Leg, _: &mut f64) -> Option<f64> {
        match self.demands.get(leg.to as usize) {
            None | Some(None) => Some(0.0),
            Some(Some(demand)) => Some(carried + demand).filter(|&sum| sum <= self.limit),
        }
    }

    #[inline(always)]
    fn dominates(&self, carried: f64, other: f64, _: &mut f64) -> bool {
        carried <= other
    }

    #[inline(always)]
    fn join(&self, head: f64, _: Leg, tail: f64, _: &mut f64) -> bool {
        head + tail <= self.widened_limit
    }
}
