//! Places the breaks of a route. A route is only its nodes, and it costs what it does with its breaks placed best.

use crate::instance::{Leg, Matrix, NodeId, Rest};
use crate::resources::{Resource, Rules, Schedule};

/// The least that time is charged on a walk from the source to the sink, over all ways to place its breaks. The error
/// is the position of the first node that none of them reaches.
pub fn least_charges(
    rules: &Rules,
    minutes: &Matrix,
    mut from: NodeId,
    onward: impl Iterator<Item = NodeId>,
) -> Result<f64, usize> {
    let time = &rules.time;
    let dominates = |a: &(Schedule, f64), b: &(Schedule, f64)| a.1 <= b.1 && time.dominates(a.0, b.0, &mut (b.1 - a.1));
    let (mut ways, mut longer) = (Vec::with_capacity(8), Vec::with_capacity(8));
    ways.push((time.start(), 0.0));
    for (position, to) in onward.enumerate() {
        for &(rest, pause) in time.rests() {
            let leg = Leg { from, to, minutes: minutes.between(from, to) + pause, rest };
            if rest == Rest::Break && !rules.openings.allows((), leg) {
                continue;
            }
            for &(state, mut charges) in &ways {
                let Some(way) = time.extend(state, leg, &mut charges).map(|state| (state, charges)) else { continue };
                if !longer.iter().any(|other| dominates(other, &way)) {
                    longer.retain(|other| !dominates(&way, other));
                    longer.push(way);
                }
            }
        }
        if longer.is_empty() {
            return Err(position);
        }
        std::mem::swap(&mut ways, &mut longer);
        longer.clear();
        from = to;
    }
    Ok(ways.iter().map(|way| way.1).fold(f64::INFINITY, f64::min))
}
