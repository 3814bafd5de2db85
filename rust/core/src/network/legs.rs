//! Works out the minutes and the cost of every arc, from the times between sites or from a law of travel.
//!
//! The turn of a call is part of the minutes of the arcs that leave the call. An arc's cost includes that turn, and the
//! service at its end.

use std::sync::Arc;

use crate::TooLarge;
use crate::instance::{Costs, Instance, Legs, Matrix, NodeId, Timing, Truck};
use crate::resources::Waiting;
use crate::risk::AnyLaw;

/// The limit on the entries of the matrices of costs, beyond the first. They take about 500 MB.
const MAX_COSTS: usize = 30_000_000;

/// The minutes of the arcs, and the legs of each kind of truck.
pub type AllLegs = (Arc<Matrix>, Vec<Legs>);

/// Legs whose driving takes `minutes`, given the two stops as [`Instance::ends_of_leg`] has them.
pub fn at_minutes(instance: &Instance, minutes: impl Fn(&Timing, &Timing) -> f64) -> Result<AllLegs, TooLarge> {
    let driving = Matrix::from_fn(instance.nodes.len(), |from, to| {
        let (from, to) = instance.ends_of_leg(from, to);
        minutes(&from, &to)
    });
    let driving = Arc::new(driving);
    finished(instance, driving.clone(), driving, Waiting::Free)
}

/// The legs of the bounding graph, or `None` if the law has no bounds.
///
/// A leg that takes longer than its bound may save as much waiting, so waiting is charged at `w = min(waiting cost,
/// driving cost c)`. A route costs at least `(c - w)·driving + w·(driving + waiting)`. The first term is at least
/// `(c - w)` times the legs' bounds on driving. The second is the time spent outside service and turns, so it is at
/// least `w` times the legs' bounds on minutes plus the waiting at those minutes.
pub fn least(instance: &Instance, law: &dyn AnyLaw) -> Option<Result<AllLegs, TooLarge>> {
    let nodes = instance.nodes.len();
    // The rules for a driver's hours take it that no leg gives time back.
    let has_hours = instance.trucks.iter().any(|t| t.breaks.is_some() || t.max_duration.min(t.max_driving).is_finite());
    let bounds = |from: NodeId, to: NodeId| {
        // Labeling needs time to advance in both directions, so either service must outweigh a negative bound.
        let spare = instance.turn_between(from, to) + instance.timing(from).service.min(instance.timing(to).service);
        let (from, to) = instance.ends_of_leg(from, to);
        law.leg_bounds(&from, &to).filter(|leg| leg.minutes + if has_hours { 0.0 } else { spare } >= 0.0)
    };
    let (mut is_bounded, mut are_equal) = (true, true);
    let minutes = Matrix::from_fn(nodes, |from, to| {
        let leg = if is_bounded { bounds(from, to) } else { None };
        is_bounded = leg.is_some();
        are_equal &= leg.is_none_or(|leg| leg.minutes == leg.driving);
        leg.map_or(0.0, |leg| leg.minutes)
    });
    let minutes = is_bounded.then(|| Arc::new(minutes))?;
    let billed = |from, to| {
        let road = bounds(from, to).filter(|leg| leg.minutes.is_finite() && leg.driving.is_finite());
        road.map_or(f64::INFINITY, |leg| leg.driving)
    };
    let billed = if are_equal { minutes.clone() } else { Arc::new(Matrix::from_fn(nodes, billed)) };
    Some(finished(instance, minutes, billed, Waiting::AtMostAsDriving))
}

/// What decides a kind of truck's matrix of costs. Kinds with equal tariffs share one.
#[derive(Clone, Copy, PartialEq)]
struct Tariff {
    /// In units of the legs' rate. Waiting is only kept as far as it moves a bound; see [`least`].
    costs: Costs,
    /// The minutes of a reload, if they are paid for.
    turn: f64,
}

impl Tariff {
    const DRIVING_ALONE: Self = Self { costs: Costs { driving: 1.0, waiting: 0.0, service: 0.0, km: 0.0 }, turn: 0.0 };

    /// Also returns the rate.
    fn of(truck: &Truck, waiting: Waiting) -> (Self, f64) {
        let Costs { driving, service, km, .. } = truck.costs;
        if driving + service + km == 0.0 {
            return (Self::DRIVING_ALONE, 0.0);
        }
        let rate = if km == 0.0 && driving > 0.0 && (service / driving).is_finite() { driving } else { 1.0 };
        let costs =
            Costs { driving: driving / rate, waiting: waiting.cost(truck.costs) / rate, service: service / rate, km };
        (Self { costs, turn: if service > 0.0 && truck.reload.is_some() { truck.turn } else { 0.0 } }, rate)
    }
}

/// Adds the turns to the minutes of `driving`, and prices the arcs. Driving is charged for the `billed` minutes.
fn finished(
    instance: &Instance,
    driving: Arc<Matrix>,
    billed: Arc<Matrix>,
    waiting: Waiting,
) -> Result<AllLegs, TooLarge> {
    let nodes = instance.nodes.len();
    let with_turn = |from, to| instance.turn_between(from, to) + driving.between(from, to);
    let minutes = if instance.has_turns() { Arc::new(Matrix::from_fn(nodes, with_turn)) } else { driving.clone() };
    let waiting = if Arc::ptr_eq(&driving, &billed) { Waiting::Free } else { waiting };
    let mut matrices = vec![(Tariff::DRIVING_ALONE, billed.clone())];
    let mut of_truck = |truck: &Truck| {
        let (tariff, rate) = Tariff::of(truck, waiting);
        let known = matrices.iter().position(|(known, _)| *known == tariff).unwrap_or(matrices.len());
        if known == matrices.len() {
            if (known - 1) * nodes * nodes > MAX_COSTS {
                return Err(TooLarge::Costs);
            }
            let (costs, truck) = (tariff.costs, Truck { costs: tariff.costs, turn: tariff.turn, ..truck.clone() });
            let cost = |from, to| match billed.between(from, to) {
                f64::INFINITY => f64::INFINITY,
                billed => {
                    let time = (costs.driving - costs.waiting) * billed + costs.waiting * driving.between(from, to);
                    time + instance.certain_cost(&truck, from, to)
                }
            };
            matrices.push((tariff, Arc::new(Matrix::from_fn(nodes, cost))));
        }
        Ok(Legs { minutes: minutes.clone(), driving: driving.clone(), billed: matrices[known].1.clone(), rate })
    };
    let legs = instance.trucks.iter().map(&mut of_truck).collect::<Result<_, _>>()?;
    Ok((minutes, legs))
}
