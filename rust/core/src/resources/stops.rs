//! A route serves at most the truck's `max_stops` requests.

use super::{Context, Resource};
use crate::instance::{Leg, Node};

/// The state is the number of requests served. It stays 0 where the limit cannot bind, so that more labels dominate.
#[derive(Debug)]
pub struct Stops {
    /// Whether each node counts. It is empty if stops are not counted.
    counts: Vec<bool>,
    limit: u16,
}

impl Stops {
    pub fn new(&Context { instance, truck, options, .. }: &Context) -> Self {
        let is_counted = options.counts_stops || truck.max_stops < instance.requests();
        let counts = |node: &Node| node.group().is_some();
        let counts = if is_counted { instance.nodes.iter().map(counts).collect() } else { Vec::new() };
        Self { counts, limit: truck.max_stops.min(instance.requests()) as u16 }
    }
}

impl Resource for Stops {
    type State = u16;

    fn start(&self) -> u16 {
        0
    }

    #[inline(always)]
    fn extend(&self, stops: u16, leg: Leg, _: &mut f64) -> Option<u16> {
        let Some(&counts) = self.counts.get(leg.to as usize) else { return Some(0) };
        Some(stops + u16::from(counts)).filter(|&stops| stops <= self.limit)
    }

    #[inline(always)]
    fn dominates(&self, stops: u16, other: u16, _: &mut f64) -> bool {
        stops <= other
    }

    #[inline(always)]
    fn join(&self, head: u16, _: Leg, tail: u16, _: &mut f64) -> bool {
        head + tail <= self.limit
    }
}
