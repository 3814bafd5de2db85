//! Works out the minutes and the cost of every arc, from the times between sites or from a law of travel.
//!
//! The turn of a call is part of the minutes of the arcs that leave the call. It is not billed, as it is not driving.

use std::sync::Arc;

use crate::instance::{Instance, Legs, Matrix, NodeId, Timing};
use crate::risk::AnyLaw;

/// Legs whose driving takes `minutes`, given the two stops as [`Instance::ends_of_leg`] has them.
pub fn at_minutes(instance: &Instance, minutes: impl Fn(&Timing, &Timing) -> f64) -> Legs {
    let driving = Matrix::from_fn(instance.nodes.len(), |from, to| {
        let (from, to) = instance.ends_of_leg(from, to);
        minutes(&from, &to)
    });
    let driving = Arc::new(driving);
    finished(instance, driving.clone(), driving)
}

/// The legs of the bounding graph and the rate at which it may charge for waiting, or `None` if the law has no bounds.
///
/// A leg that takes longer than its bound may save as much waiting, so waiting is charged at `w = min(waiting cost,
/// driving cost c)`. A route costs at least `(c - w)·driving + w·(driving + waiting)`. The first term is at least
/// `(c - w)` times the legs' bounds on driving. The second is the time spent outside service and turns, so it is at
/// least `w` times the legs' bounds on minutes plus the waiting at those minutes.
pub fn least(instance: &Instance, law: &dyn AnyLaw) -> Option<(Legs, f64)> {
    let (nodes, rate) = (instance.nodes.len(), instance.driving_cost);
    let waiting_cost = if law.bounds_waiting() { instance.waiting_cost.min(rate) } else { 0.0 };
    let bounds = |from: NodeId, to: NodeId| {
        // Labeling needs time to advance in both directions, so either service must outweigh a negative bound.
        let spare = instance.turn_between(from, to) + instance.timing(from).service.min(instance.timing(to).service);
        let (from, to) = instance.ends_of_leg(from, to);
        law.leg_bounds(&from, &to).filter(|leg| leg.minutes + spare >= 0.0)
    };
    let (mut is_bounded, mut are_equal) = (true, true);
    let minutes = Matrix::from_fn(nodes, |from, to| {
        let leg = if is_bounded { bounds(from, to) } else { None };
        is_bounded = leg.is_some();
        are_equal &= leg.is_none_or(|leg| leg.minutes == leg.driving);
        leg.map_or(0.0, |leg| leg.minutes)
    });
    let minutes = is_bounded.then(|| Arc::new(minutes))?;
    let share = if waiting_cost > 0.0 { waiting_cost / rate } else { 0.0 };
    let billed = |from, to| {
        let road = bounds(from, to).filter(|leg| leg.minutes.is_finite() && leg.driving.is_finite());
        road.map_or(f64::INFINITY, |leg| (1.0 - share) * leg.driving + share * leg.minutes)
    };
    let billed = if are_equal { minutes.clone() } else { Arc::new(Matrix::from_fn(nodes, billed)) };
    Some((finished(instance, minutes, billed), waiting_cost))
}

/// Adds the turns to the minutes of driving, and the cost of distance to that of the `billed` minutes.
fn finished(instance: &Instance, driving: Arc<Matrix>, billed: Arc<Matrix>) -> Legs {
    let (nodes, rate) = (instance.nodes.len(), instance.driving_cost);
    let with_turn = |from, to| instance.turn_between(from, to) + driving.between(from, to);
    let minutes = if instance.has_turns() { Arc::new(Matrix::from_fn(nodes, with_turn)) } else { driving };
    let by_the_minute = Legs { minutes, billed, rate };
    if instance.distance_costs.is_none() {
        return by_the_minute;
    }
    let cost = |from, to| by_the_minute.cost(from, to) + instance.distance_cost(from, to);
    Legs { billed: Arc::new(Matrix::from_fn(nodes, cost)), rate: 1.0, minutes: by_the_minute.minutes }
}
