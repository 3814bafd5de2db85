//! Which rules labeling relaxes. It starts with as few labels as possible, and is tightened as the need shows.

use crate::instance::{Direction, NodeId};
use crate::network::Network;
use crate::resources::NgSets;

#[derive(Clone, Debug)]
pub struct RelaxedRules {
    /// They stand in for the rule that no request is served twice.
    pub ng_sets: NgSets,
    /// Whether labels count their stops, because nothing else ends a cycle of negative cost.
    pub counts_stops: bool,
    /// Whether labels keep to the capacity. They ignore it until a best route breaks it, unless it ends cycles.
    pub tracks_demand: bool,
}

impl RelaxedRules {
    pub fn new(network: &Network) -> Self {
        let (instance, parameters) = (&network.instance, &network.parameters);
        let endless_groups = |by_demand| {
            let nodes = instance.request_nodes().filter(|&(node, _)| can_recur_freely(network, node, by_demand));
            let mut groups: Vec<usize> = nodes.map(|(_, group)| group).collect();
            groups.sort_unstable();
            groups.dedup();
            groups
        };
        let endless = endless_groups(true);
        let tracks_demand = !parameters.relax_capacity || endless_groups(false).len() > endless.len();
        // A few such groups can be in every ng-set, which forbids their cycles. More of them would swell the labels.
        let copies: usize = endless.iter().map(|&group| instance.groups[group].copies as usize).sum();
        let counts_stops = copies > parameters.ng_everywhere;
        let everywhere = if counts_stops { &[][..] } else { &endless };
        let ng_sets = NgSets::new(instance, &network.bounding.legs.minutes, parameters.ng_size, everywhere);
        Self { ng_sets, counts_stops, tracks_demand }
    }
}

/// Whether slots, time and perhaps capacity all let some truck visit the node far more often than there are requests.
fn can_recur_freely(network: &Network, node: NodeId, by_demand: bool) -> bool {
    let (instance, graph) = (&network.instance, &network.bounding);
    let own = &instance.nodes[node as usize];
    if !own.handling.is_repeatable() {
        return false;
    }
    let visits = 2.0 * instance.groups.len() as f64 + 200.0;
    let comes_straight_back = own.group().is_some_and(|group| instance.groups[group].copies > 1);
    let legs = graph.legs.minutes.row(Direction::Backward, node).iter().zip(0..);
    let shortest =
        legs.filter(|&(_, from)| from != node || comes_straight_back).fold(f64::INFINITY, |a, b| a.min(*b.0));
    instance.trucks.iter().enumerate().filter(|(_, truck)| truck.count > 0).any(|(kind, truck)| {
        let time = &graph.rules(kind, Direction::Forward).time;
        let window = time.window(node);
        let out_of_time = time.is_tracked() && window.closes - window.opens < visits * (window.service + shortest);
        !out_of_time && (!by_demand || truck.capacity >= visits * own.demand)
    })
}
