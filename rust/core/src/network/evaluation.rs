//! The one judge of a route: it extends the rules forwards and, under uncertainty, the law of travel with them.

use super::under_law::UnderLaw;
use super::{Network, breaks};
use crate::instance::{Direction, Instance, Leg, Legs, NodeId, Rest, Route, Timetable};
use crate::resources::{Resource, Rules, Segment};
use crate::risk::AnyLaw;
use crate::risk::timetables::Effort;

/// The work units of one leg under fixed travel times.
const FIXED_WORK: u64 = 10;

/// A valid beginning of a route, with its real cost. Under uncertainty its time and its costs are expected ones.
#[derive(Clone, Copy, Debug)]
pub struct Prefix {
    pub segment: Segment,
    /// The truck's fixed cost and the cost of the arcs.
    travel_cost: f64,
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

/// What a valid route comes to.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub cost: f64,
    /// The part of the cost that the rules charge, such as paid waiting.
    pub charges: f64,
    pub timetable: Timetable,
}

/// Extends the prefixes of one kind of truck's routes.
pub struct Evaluator<'a> {
    instance: &'a Instance,
    truck: usize,
    legs: &'a Legs,
    pub rules: &'a Rules,
    under_law: Option<UnderLaw<'a>>,
}

impl Evaluator<'_> {
    /// The truck at its source. Its place is 0.
    pub fn start(&self) -> Prefix {
        let truck = &self.instance.trucks[self.truck];
        let segment = Segment::start(self.rules, truck.source);
        Prefix { segment, travel_cost: truck.fixed_cost, place: 0 }
    }

    /// Under a law, the truck at its source if it leaves after this [`Timetable::delay`]. It takes over place 0.
    pub fn start_after(&mut self, delay: u16) -> Prefix {
        let mut start = self.start();
        if let Some(under_law) = &mut self.under_law {
            start.segment.state.time = under_law.leave_after(delay);
        }
        start
    }

    /// Under a law, by how much the prefix is expected to be done later than its time says.
    pub fn lag(&self, prefix: &Prefix) -> f64 {
        self.under_law.as_ref().map_or(0.0, |under_law| under_law.lag(prefix.place))
    }

    /// Whether the driver may take a break at `node` after the prefix, for all that the kind of stop has to say.
    pub fn may_rest_at(&self, prefix: &Prefix, node: NodeId) -> bool {
        let leg = Leg { from: prefix.segment.node, to: node, minutes: 0.0, rest: Rest::Break };
        node != self.instance.trucks[self.truck].sink && self.rules.openings.allows((), leg)
    }

    /// Goes on to `node`, unless no valid route begins that way. Under fixed times any breaks are left to be
    /// placed later, and under a law none is taken.
    ///
    /// A law's states are too large to copy, so they are stored in numbered places. The result is stored in `place`,
    /// which must differ from that of `prefix`. Whichever prefix had that place before can no longer be extended.
    #[inline(always)]
    pub fn extend(&mut self, prefix: &Prefix, node: NodeId, place: usize) -> Option<Prefix> {
        self.extend_with(prefix, node, (Rest::Assumed, 0.0), place)
    }

    /// Does the same as [`Self::extend`], with one of the [`crate::resources::Time::rests`].
    #[inline(always)]
    pub fn extend_with(
        &mut self,
        prefix: &Prefix,
        node: NodeId,
        (rest, pause): (Rest, f64),
        place: usize,
    ) -> Option<Prefix> {
        let from = prefix.segment.node;
        let leg = Leg { from, to: node, minutes: self.legs.minutes.between(from, node) + pause, rest };
        let Some(under_law) = &mut self.under_law else {
            let segment = prefix.segment.along(self.rules, leg)?;
            let travel_cost = prefix.travel_cost + self.legs.rate * self.legs.billed.between(from, node);
            return Some(Prefix { segment, travel_cost, place });
        };
        // The rules would refuse a break that is needless at their own times, and under a law none is.
        let mut segment = prefix.segment.along(self.rules, Leg { rest: Rest::Assumed, ..leg })?;
        let travel_cost;
        (segment.state.time, travel_cost, segment.charges) =
            under_law.extend(prefix.place, (from, node), rest == Rest::Break, place)?;
        Some(Prefix { segment, travel_cost, place })
    }
}

impl Network {
    #[inline]
    pub fn evaluator(&self, truck: usize) -> Evaluator<'_> {
        self.evaluator_under(truck, self.law.as_deref())
    }

    /// Without a `law`, it has the times of the bounding graph.
    #[inline]
    pub(super) fn evaluator_under<'a>(&'a self, truck: usize, law: Option<&'a dyn AnyLaw>) -> Evaluator<'a> {
        let instance = &self.instance;
        Evaluator {
            instance,
            truck,
            legs: &self.bounding.legs[truck],
            rules: self.bounding.rules(truck, Direction::Forward),
            under_law: law.map(|law| UnderLaw::new(instance, &instance.trucks[truck], law, self.has_turns)),
        }
    }

    /// Drives from the truck's source through `nodes` to its sink. The error is the position at which a rule breaks.
    ///
    /// Under fixed times the start and the breaks are the best. Under a law they are a quick choice, which may miss
    /// better ones or all. Serving a group too often is not an error here, because ng-routes do that.
    pub fn evaluate(&self, truck: usize, nodes: &[NodeId]) -> Result<Evaluation, usize> {
        self.evaluate_each(truck, nodes, |_| ())
    }

    /// Does the same as [`Self::evaluate`], and shows each prefix to `look` before it is extended. Those prefixes have no
    /// breaks yet. If the route [`Self::needs_timetables`], they have the times of the bounding graph.
    #[inline(always)]
    pub fn evaluate_each(
        &self,
        truck: usize,
        nodes: &[NodeId],
        look: impl FnMut(&Prefix),
    ) -> Result<Evaluation, usize> {
        let (kind, needs_timetable) = (&self.instance.trucks[truck], self.needs_timetables(truck));
        let evaluator = self.evaluator_under(truck, self.law.as_deref().filter(|_| !needs_timetable));
        let rules = evaluator.rules;
        let mut whole = self.follow(evaluator, nodes, look)?;
        if needs_timetable {
            let best = self.with_walk(truck, nodes, |walk| walk.timetables(Effort::Quick, &mut 0))?.swap_remove(0);
            let (charges, timetable) = (kind.costs.waiting * best.waiting, best.timetable.clone());
            return Ok(Evaluation { cost: self.priced(truck, nodes, best).cost, charges, timetable });
        }
        if rules.time.may_need_a_break(&whole.segment.state.time) {
            let onward = nodes.iter().copied().chain([kind.sink]);
            whole.segment.charges = breaks::least_charges(rules, &self.bounding.minutes, kind.source, onward)?;
        }
        Ok(Evaluation { cost: whole.cost(), charges: whole.segment.charges, timetable: Timetable::default() })
    }

    #[inline(always)]
    pub(super) fn follow(
        &self,
        mut evaluator: Evaluator,
        nodes: &[NodeId],
        mut look: impl FnMut(&Prefix),
    ) -> Result<Prefix, usize> {
        let (mut prefix, sink) = (evaluator.start(), self.instance.trucks[evaluator.truck].sink);
        for (position, node) in nodes.iter().copied().chain([sink]).enumerate() {
            look(&prefix);
            prefix = evaluator.extend(&prefix, node, 1 - prefix.place).ok_or(position)?;
        }
        Ok(prefix)
    }

    /// The route with its cost, if [`Self::evaluate`] accepts it.
    pub fn route(&self, truck: usize, nodes: Vec<NodeId>) -> Option<Route> {
        let whole = self.evaluate(truck, &nodes).ok()?;
        Some(Route::new(truck, nodes, whole.cost).with_timetable(&whole.timetable))
    }

    /// The work units for each leg that [`Self::evaluate`] takes. A quick choice of timetable drives a leg several times.
    pub fn evaluation_work(&self, truck: usize) -> u64 {
        self.leg_work() * if self.needs_timetables(truck) { 8 } else { 1 }
    }

    /// The work units that it takes to evaluate one leg.
    pub fn leg_work(&self) -> u64 {
        self.law.as_ref().map_or(FIXED_WORK, |law| law.work())
    }
}
