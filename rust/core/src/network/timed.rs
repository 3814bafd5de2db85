//! Whole routes under a law of travel, for trucks that choose their start or their breaks.

use super::Network;
use crate::instance::{NodeId, Route, Timetable};
use crate::risk::Driver;
use crate::risk::timetables::{Effort, Timed, Walk};

impl Network {
    /// Whether this kind's routes need a [`Timetable`]. Under fixed times they never do: the best follows from the nodes.
    pub fn needs_timetables(&self, truck: usize) -> bool {
        self.law.is_some() && Driver::of(&self.instance.trucks[truck]).has_choice()
    }

    /// The route under each accepted timetable that `effort` finds, the best first. Only time and the driver's hours are
    /// looked at. The error is the position of the node that no timetable gets past.
    pub fn timed_routes(
        &self,
        truck: usize,
        nodes: &[NodeId],
        effort: Effort,
        work: &mut u64,
    ) -> Result<Vec<Route>, usize> {
        let found = self.with_walk(truck, nodes, |walk| walk.timetables(effort, work))?;
        Ok(found.into_iter().map(|timed| self.priced(truck, nodes, timed)).collect())
    }

    /// The route under one timetable, if it keeps every rule. Its kind of truck must [`Self::needs_timetables`].
    pub fn route_at(&self, truck: usize, nodes: &[NodeId], timetable: Timetable) -> Option<Route> {
        self.follow(self.evaluator_under(truck, None), nodes, |_| ()).ok()?;
        Some(self.priced(truck, nodes, self.with_walk(truck, nodes, |walk| walk.timed(timetable))?))
    }

    pub(super) fn with_walk<R>(&self, truck: usize, nodes: &[NodeId], action: impl FnOnce(Walk) -> R) -> R {
        let (kind, law) = (&self.instance.trucks[truck], self.law.as_deref().expect("only a law needs timetables"));
        let (stops, openings) = (&self.instance.stops_of(kind, nodes), kind.openings.len());
        action(Walk { law, driver: Driver::of(kind), costs: kind.costs, stops, openings })
    }

    pub(super) fn priced(&self, truck: usize, nodes: &[NodeId], timed: Timed) -> Route {
        let (kind, mut route) = (&self.instance.trucks[truck], Route::new(truck, nodes.to_vec(), 0.0));
        let certain: f64 = route.arcs(&self.instance).map(|(a, b)| self.instance.certain_cost(kind, a, b)).sum();
        route.cost =
            kind.fixed_cost + kind.costs.driving * timed.driving + certain + kind.costs.waiting * timed.waiting;
        route.with_timetable(&timed.timetable)
    }
}
