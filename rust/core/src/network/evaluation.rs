//! The one judge of a route: it extends the rules forwards and, under uncertainty, the law of travel with them.

use super::{Network, breaks};
use crate::instance::{Direction, Instance, Leg, Legs, NodeId, Rest, Route, Timing};
use crate::resources::{Rules, Segment, Time};
use crate::risk::States;

/// The work units of one leg under fixed travel times.
const FIXED_WORK: u64 = 10;

/// A valid beginning of a route, with its real cost. Under uncertainty its time and its costs are expected ones.
#[derive(Clone, Copy, Debug)]
pub struct Prefix {
    pub segment: Segment,
    /// The truck's fixed cost and the cost of the arcs.
    travel_cost: f64,
    /// The part of that which is for distance and service. It is kept up only under a law.
    certain_cost: f64,
    /// Where the evaluator stores the law's state for this prefix.
    place: usize,
}

impl Prefix {
    #[inline(always)]
    pub fn cost(&self) -> f64 {
        self.travel_cost + self.segment.charges
    }

    pub fn place(&self) -> usize {
        self.place
    }
}

/// Extends the prefixes of one kind of truck's routes.
pub struct Evaluator<'a> {
    instance: &'a Instance,
    truck: usize,
    legs: &'a Legs,
    pub rules: &'a Rules,
    states: Option<Box<dyn States + 'a>>,
    /// The law's states for each place. With turns there are two: the call goes on, or it ends and its turn is spent.
    states_a_place: usize,
}

impl Evaluator<'_> {
    /// The truck at its source. Its place is 0.
    pub fn start(&self) -> Prefix {
        let truck = &self.instance.trucks[self.truck];
        let segment = Segment::start(self.rules, truck.source);
        Prefix { segment, travel_cost: truck.fixed_cost, certain_cost: 0.0, place: 0 }
    }

    /// Goes on to `node`, unless no valid route begins that way. Any breaks are left to be placed later.
    ///
    /// A law's states are too large to copy, so they are stored in numbered places. The result is stored in `place`,
    /// which must differ from that of `prefix`. Whichever prefix had that place before can no longer be extended.
    #[inline(always)]
    pub fn extend(&mut self, prefix: &Prefix, node: NodeId, place: usize) -> Option<Prefix> {
        self.extend_with(prefix, node, (Rest::Assumed, 0.0), place)
    }

    /// Does the same as [`Self::extend`], with one of the [`Time::rests`].
    #[inline(always)]
    pub fn extend_with(
        &mut self,
        prefix: &Prefix,
        node: NodeId,
        (rest, pause): (Rest, f64),
        place: usize,
    ) -> Option<Prefix> {
        let (instance, from) = (self.instance, prefix.segment.node);
        let leg = Leg { from, to: node, minutes: self.legs.minutes.between(from, node) + pause, rest };
        let mut segment = prefix.segment.along(self.rules, leg)?;
        let Some(states) = &mut self.states else {
            let travel_cost = prefix.travel_cost + self.legs.rate * self.legs.billed.between(from, node);
            return Some(Prefix { segment, travel_cost, certain_cost: 0.0, place });
        };
        let truck = &instance.trucks[self.truck];
        let certain_cost = prefix.certain_cost + instance.certain_cost(truck, from, node);
        let state = self.states_a_place * prefix.place + usize::from(instance.turn_between(from, node) > 0.0);
        let (next, turn) = (self.states_a_place * place, instance.nodes[node as usize].turn);
        let (from, to) = instance.ends_of_leg_for(truck, from, node);
        let expected = states.extend(state, &from, &to, next)?;
        if turn > 0.0 {
            states.extend(state, &from, &Timing { service: to.service + turn, ..to }, next + 1)?;
        }
        segment.state.time = Time::leaving_at(expected.departure);
        segment.charges = truck.costs.waiting * expected.waiting;
        let travel_cost = truck.fixed_cost + truck.costs.driving * expected.driving + certain_cost;
        Some(Prefix { segment, travel_cost, certain_cost, place })
    }
}

impl Network {
    #[inline]
    pub fn evaluator(&self, truck: usize) -> Evaluator<'_> {
        Evaluator {
            instance: &self.instance,
            truck,
            legs: &self.bounding.legs[truck],
            rules: self.bounding.rules(truck, Direction::Forward),
            states: self.law.as_ref().map(|law| law.states(self.instance.trucks[truck].start)),
            states_a_place: 1 + usize::from(self.has_turns),
        }
    }

    /// Drives from the truck's source through `nodes` to its sink, with the breaks placed best. The error is the
    /// position at which a rule breaks.
    ///
    /// Serving a group too often is not an error here, because ng-routes do that.
    pub fn evaluate(&self, truck: usize, nodes: &[NodeId]) -> Result<Prefix, usize> {
        self.evaluate_each(truck, nodes, |_| ())
    }

    /// Does the same as [`Self::evaluate`], and shows each prefix to `look` before it is extended. Those
    /// prefixes have no breaks yet.
    #[inline(always)]
    pub fn evaluate_each(
        &self,
        truck: usize,
        nodes: &[NodeId],
        mut look: impl FnMut(&Prefix),
    ) -> Result<Prefix, usize> {
        let mut evaluator = self.evaluator(truck);
        let mut prefix = evaluator.start();
        let kind = &self.instance.trucks[truck];
        let onward = || nodes.iter().copied().chain([kind.sink]);
        for (position, node) in onward().enumerate() {
            look(&prefix);
            prefix = evaluator.extend(&prefix, node, 1 - prefix.place).ok_or(position)?;
        }
        if evaluator.rules.time.may_need_a_break(&prefix.segment.state.time) {
            let minutes = &self.bounding.minutes;
            prefix.segment.charges = breaks::least_charges(evaluator.rules, minutes, kind.source, onward())?;
        }
        Ok(prefix)
    }

    /// The route with its cost, if [`Self::evaluate`] accepts it.
    pub fn route(&self, truck: usize, nodes: Vec<NodeId>) -> Option<Route> {
        let cost = self.evaluate(truck, &nodes).ok()?.cost();
        Some(Route { truck, nodes, cost })
    }

    /// The work units that it takes to evaluate one leg.
    pub fn leg_work(&self) -> u64 {
        self.law.as_ref().map_or(FIXED_WORK, |law| law.work())
    }
}
