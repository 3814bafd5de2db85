//! Algorithm 2: labels grow from each starting load, and Theorem 1 says which of them may dominate which.
//!
//! As printed it does not end when a cycle has a negative reduced cost, so labels also count their stops.

use drayage_core::deadline::Deadline;
use drayage_core::instance::{Direction, Leg, NodeId, Route};
use drayage_core::master::duals::Duals;
use drayage_core::network::Network;
use drayage_core::pricing::arcs::Arcs;
use drayage_core::pricing::pricer::{NEGATIVE, Priced};
use drayage_core::pricing::selection::varied;
use drayage_core::resources::{Resource, Schedule};

/// The most groups that elementary labels can remember.
pub const MOST_REMEMBERED: usize = u128::BITS as usize;
const MOST_LABELS: usize = 4_000_000;
/// The heuristic pass returns only columns below this. Otherwise it might keep finding one that is negative by
/// rounding alone, and the exact pass would never run.
const CLEARLY_NEGATIVE: f64 = 1e3 * NEGATIVE;
/// Stands for "no bound": it is below any reduced cost, yet finite when multiplied by a number of trucks.
const UNPROVEN: f64 = -1e200;

/// Table 2.2, over the states of both slots.
#[derive(Clone, Debug)]
pub struct SlotTable {
    pub starts: Vec<u8>,
    /// For each state and node, the next state.
    pub next: Vec<Vec<Option<u8>>>,
    /// For each state, those that may dominate it, itself included.
    pub dominators: Vec<Vec<u8>>,
}

/// It covers only single trips, with no capacity and no paid waiting. Every group must have one copy.
#[derive(Clone, Debug)]
pub struct Labeling {
    pub arcs: Arcs,
    pub table: SlotTable,
    pub heuristic_stops: usize,
    /// No elementary route has more stops than this.
    pub most_stops: usize,
    pub is_elementary: bool,
}

#[derive(Clone, Copy)]
struct Label {
    reduced_cost: f64,
    time: Schedule,
    served: u128,
    parent: u32,
    node: NodeId,
    state: u8,
}

impl Label {
    fn dominates(&self, other: &Self) -> bool {
        self.reduced_cost <= other.reduced_cost
            && self.time.ready <= other.time.ready
            && self.served & !other.served == 0
    }
}

impl Labeling {
    /// The heuristic pass, and the exact one if that finds nothing. The first proves no useful bound.
    pub fn price(&self, network: &Network, duals: &Duals, most: usize, deadline: &Deadline) -> Priced {
        let (instance, mut work) = (&network.instance, 0);
        let mut pass = |stops: usize, below: f64| {
            let (mut found, mut least) = (Vec::new(), Vec::new());
            for truck in 0..instance.trucks.len() {
                let labels = self.grow(network, duals, (truck, stops), deadline, &mut work)?;
                let mut routes = self.finish(network, duals, truck, &labels, (below, 8 * most));
                // Labels do not see a dual on a single route.
                let singled_out = duals.of_routes.keys().filter(|route| route.truck == truck);
                routes.extend(singled_out.map(|route| (duals.reduced_cost(route), route.clone())));
                least.push(routes.iter().map(|route| route.0).fold(below, f64::min));
                found.extend(routes.into_iter().filter(|(_, route)| duals.reduced_cost(route) < below));
            }
            Some((varied(instance, found, most), least))
        };
        let is_heuristic = (1..self.most_stops).contains(&self.heuristic_stops);
        let guessed = is_heuristic.then(|| pass(self.heuristic_stops, CLEARLY_NEGATIVE)).flatten();
        let (routes, least) = match guessed.filter(|(routes, _)| !routes.is_empty()) {
            Some((routes, least)) => (Some(routes), Some(vec![UNPROVEN; least.len()])),
            None => pass(self.most_stops, NEGATIVE).unzip(),
        };
        Priced { routes: routes.unwrap_or_default(), least, work }
    }

    /// All labels, in order of their stops, so that a label meets only rivals with no more stops. `None` if cut short.
    fn grow(
        &self,
        network: &Network,
        duals: &Duals,
        (truck, stops): (usize, usize),
        deadline: &Deadline,
        work: &mut u64,
    ) -> Option<Vec<Label>> {
        let (instance, states) = (&network.instance, self.table.next.len());
        let (source, time) =
            (instance.trucks[truck].source, network.bounding.rules(truck, Direction::Forward).time.start());
        let start = |&state| Label { reduced_cost: 0.0, time, served: 0, parent: 0, node: source, state };
        let mut labels: Vec<Label> = self.table.starts.iter().map(start).collect();
        // For each node and state, the undominated labels, each with whether it is yet to be extended.
        let mut fronts: Vec<Vec<(Label, bool)>> = vec![Vec::new(); instance.nodes.len() * states];
        let mut processed = 0;
        for _ in 0..stops.min(instance.trucks[truck].max_stops) {
            for (parent, label) in labels.iter().enumerate().skip(processed) {
                if parent % 64 == 0 && deadline.has_passed() {
                    return None;
                }
                for &node in self.arcs.0[truck][label.node as usize].iter().filter(|&&node| instance.is_request(node)) {
                    *work += 8;
                    let Some(state) = self.table.next[label.state as usize][node as usize] else { continue };
                    let own = instance.group_of(node).filter(|_| self.is_elementary).map_or(0, |group| 1 << group);
                    let time = drive(network, truck, label, node);
                    let Some(time) = time.filter(|_| label.served & own == 0) else { continue };
                    let reduced_cost = label.reduced_cost + leg_price(network, duals, truck, label.node, node);
                    let served = label.served | own;
                    let child = Label { reduced_cost, time, served, parent: parent as u32, node, state };
                    let at_node = &mut fronts[node as usize * states..][..states];
                    let mut rivals = self.table.dominators[state as usize].iter().flat_map(|&s| &at_node[s as usize]);
                    if !rivals.any(|(rival, _)| rival.dominates(&child)) {
                        at_node[state as usize].retain(|(rival, _)| !child.dominates(rival));
                        at_node[state as usize].push((child, true));
                    }
                }
            }
            processed = labels.len();
            for (label, is_new) in fronts.iter_mut().flatten() {
                labels.extend(std::mem::take(is_new).then_some(*label));
            }
            if labels.len() > MOST_LABELS {
                return None;
            }
        }
        Some(labels)
    }

    /// The best routes that return from a label to the port below a reduced cost.
    fn finish(
        &self,
        network: &Network,
        duals: &Duals,
        truck: usize,
        labels: &[Label],
        (below, most): (f64, usize),
    ) -> Vec<(f64, Route)> {
        let kind = &network.instance.trucks[truck];
        let home = |label: &Label| {
            let can_return =
                drive(network, truck, label, kind.sink).is_some() && self.arcs.allows(truck, label.node, kind.sink);
            can_return.then(|| label.reduced_cost + leg_price(network, duals, truck, label.node, kind.sink))
        };
        let mut ends: Vec<(f64, &Label)> =
            labels.iter().filter_map(|label| Some((home(label).filter(|&cost| cost < below)?, label))).collect();
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Several starting loads lead to the same route.
        ends.dedup_by(|a, b| a.0 == b.0 && a.1.node == b.1.node);
        let route = |(reduced_cost, last): (f64, &Label)| {
            let back = std::iter::successors(Some(last), |label| labels.get(label.parent as usize));
            let mut nodes: Vec<NodeId> = back.map(|label| label.node).take_while(|&node| node != kind.source).collect();
            nodes.reverse();
            let route = Route::new(truck, nodes, 0.0);
            let driving: f64 =
                route.arcs(&network.instance).map(|(from, to)| network.bounding.legs[route.truck].cost(from, to)).sum();
            (reduced_cost, Route::new(truck, route.nodes, kind.fixed_cost + driving))
        };
        ends.into_iter().take(most).map(route).collect()
    }
}

/// The label's time after it has served `to`, unless it is too late.
#[inline]
fn drive(network: &Network, truck: usize, label: &Label, to: NodeId) -> Option<Schedule> {
    let leg = Leg::new(label.node, to, network.bounding.minutes.between(label.node, to));
    network.bounding.rules(truck, Direction::Forward).time.extend(label.time, leg, &mut 0.0)
}

/// The reduced cost of the arc, with the dual of the node at its end.
#[inline]
fn leg_price(network: &Network, duals: &Duals, truck: usize, from: NodeId, to: NodeId) -> f64 {
    let kind = &network.instance.trucks[truck];
    let fixed_cost = if from == kind.source { kind.fixed_cost } else { 0.0 };
    let cost = fixed_cost + network.bounding.legs[truck].cost(from, to);
    duals.cost_weight * cost - duals.of_nodes[to as usize] - duals.of_arc(truck, from, to)
}
