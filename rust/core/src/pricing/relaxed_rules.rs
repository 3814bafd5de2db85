//! Which rules labeling relaxes. It starts with as few labels as possible, and is tightened as the need shows.

use crate::instance::{Activity, Direction, NO_BOX, Node, NodeId};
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
        let (cycles, is_opening) = (quickest_cycles(network), instance.opening_groups());
        let endless_groups = |by_demand| {
            let is_free = |node| {
                instance.is_stop(node)
                    && instance.group_of(node).is_none_or(|group| !is_opening[group])
                    && can_recur_freely(network, node, cycles[node as usize], by_demand)
            };
            let is_free: Vec<bool> = instance.node_ids().map(is_free).collect();
            // On a network day, a request recurs no more often than the other ends of its boxes do.
            let [mut is_supplied, mut is_taken_off] = [(); 2].map(|()| vec![false; instance.box_classes.len()]);
            (is_supplied[NO_BOX as usize], is_taken_off[NO_BOX as usize]) = (true, true);
            for (node, _) in instance.nodes.iter().zip(&is_free).filter(|pair| *pair.1) {
                (is_supplied[node.transfer.gets as usize], is_taken_off[node.transfer.gives as usize]) = (true, true);
            }
            let nodes = instance.request_nodes().filter(|&(node, _)| {
                let transfer = instance.nodes[node as usize].transfer;
                is_free[node as usize] && is_supplied[transfer.gives as usize] && is_taken_off[transfer.gets as usize]
            });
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
        let ng_sets = NgSets::new(instance, &network.bounding.minutes, parameters.ng_size, everywhere);
        Self { ng_sets, counts_stops, tracks_demand }
    }
}

/// Whether slots, time and perhaps capacity all let some truck visit the node far more often than there are requests.
/// It takes at least `cycle` minutes to come back.
fn can_recur_freely(network: &Network, node: NodeId, cycle: f64, by_demand: bool) -> bool {
    let (instance, graph) = (&network.instance, &network.bounding);
    let own = &instance.nodes[node as usize];
    if !own.handling.is_repeatable() {
        return false;
    }
    let visits = 2.0 * instance.groups.len() as f64 + 200.0;
    instance.trucks.iter().enumerate().filter(|(_, truck)| truck.count > 0).any(|(kind, truck)| {
        let time = &graph.rules(kind, Direction::Forward).time;
        let window = time.window(node);
        let out_of_time = time.is_tracked() && window.closes - window.opens < visits * (window.service + cycle);
        !out_of_time && (!by_demand || truck.capacity >= visits * own.demand)
    })
}

/// For each node, a lower bound on the minutes from leaving it until coming back.
fn quickest_cycles(network: &Network) -> Vec<f64> {
    let (instance, minutes) = (&network.instance, &network.bounding.minutes);
    let [to_request, from_request] =
        [Direction::Forward, Direction::Backward].map(|direction| minutes_to_a_request(network, direction));
    let quickest = |(node, own): (NodeId, &Node)| match own.activity {
        // After at most two visits to an exchange, its box is brought to a request or has come from one.
        Activity::Exchange if own.transfer.gets != NO_BOX => to_request[node as usize],
        Activity::Exchange => from_request[node as usize],
        _ if !own.handling.is_repeatable() => f64::INFINITY,
        _ => {
            let comes_straight_back = own.group().is_some_and(|group| instance.groups[group].copies > 1);
            let arcs = instance.node_ids().zip(minutes.row(Direction::Backward, node));
            arcs.filter(|&(from, _)| from != node || comes_straight_back)
                .map(|(_, &minutes)| minutes)
                .fold(f64::INFINITY, f64::min)
        }
    };
    instance.node_ids().zip(&instance.nodes).map(quickest).collect()
}

/// For each exchange, the least minutes to any request. A detour by other exchanges may be the quickest way, and a
/// truck makes at most four exchanges in a row.
fn minutes_to_a_request(network: &Network, direction: Direction) -> Vec<f64> {
    let instance = &network.instance;
    let mut least: Vec<f64> =
        instance.node_ids().map(|node| if instance.is_request(node) { 0.0 } else { f64::INFINITY }).collect();
    for exchange in (0..4).flat_map(|_| instance.exchanges()) {
        let ways = network.bounding.minutes.row(direction, exchange).iter().zip(&least);
        least[exchange as usize] =
            ways.map(|(minutes, onward)| minutes + onward).fold(least[exchange as usize], f64::min);
    }
    least
}
