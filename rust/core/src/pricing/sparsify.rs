//! Picks the few arcs that heuristic pricing tries.

use super::graph::Setting;
use crate::instance::{Direction, NodeId};

/// Keeps about `wanted` successors of each request, which are the cheapest of each class, and every arc to or from a
/// start, a finish or a reload.
pub fn sparsify(setting: Setting, truck: usize, successors: &[Vec<NodeId>], wanted: usize) -> Vec<Vec<NodeId>> {
    let Setting { instance, graph, duals, .. } = setting;
    if instance.has_open_boxes() {
        return successors.to_vec();
    }
    let (slots, rate) = (&graph.rules(truck, Direction::Forward).slots, duals.cost_weight * graph.legs[truck].rate);
    // Duals grow with the distance from the source, so only what exceeds that trend makes a node attractive.
    let from_source = graph.legs[truck].billed.row(Direction::Forward, instance.trucks[truck].source);
    let distances = from_source.iter().map(|&distance| if distance.is_finite() { distance } else { 0.0 });
    let trend = duals.of_nodes.iter().sum::<f64>() / distances.clone().sum::<f64>().max(f64::MIN_POSITIVE);
    let trend = trend.clamp(0.0, rate);
    let appeal: Vec<f64> =
        duals.of_nodes.iter().zip(distances).map(|(dual, distance)| dual - trend * distance).collect();

    let mut scored = Vec::new();
    let choose = |(from, successors): (NodeId, &Vec<NodeId>)| {
        if successors.len() <= wanted || !instance.is_request(from) {
            return successors.clone();
        }
        let billed = graph.legs[truck].billed.row(Direction::Forward, from);
        let score = |to: NodeId| rate * billed[to as usize] - appeal[to as usize] - duals.of_arc(truck, from, to);
        let mut chosen = Vec::new();
        for class in successors.chunk_by(|&a, &b| slots.class(a) == slots.class(b)) {
            let share = if instance.is_request(class[0]) {
                (wanted * class.len()).div_ceil(successors.len())
            } else {
                class.len()
            };
            scored.clear();
            scored.extend(class.iter().map(|&to| (score(to), to)));
            if scored.len() > share {
                scored.select_nth_unstable_by(share, |a: &(f64, NodeId), b| a.0.total_cmp(&b.0));
            }
            chosen.extend(scored.iter().take(share).map(|scored| scored.1));
        }
        chosen.sort_unstable();
        chosen
    };
    (0..).zip(successors).map(choose).collect()
}
