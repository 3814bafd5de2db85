//! Lists a cheapest route for every set of requests of a small instance with fixed travel times.
//!
//! This is dynamic programming over sets, as Held and Karp's. It needs no duals, and compares a prefix only with
//! those that serve the same set. So it does not suffer where few labels dominate each other.

use std::iter::repeat;

use rustc_hash::FxHashMap;

use super::arcs::Arcs;
use super::labeling::Limits;
use crate::instance::{NodeId, Route};
use crate::network::{Evaluator, Network, Prefix};
use crate::resources::Resource;

/// A number in a mixed radix, with one digit for each group: how many of its requests are served.
type Set = u64;

/// For each set of one size, the undominated prefixes that serve it, grouped by their last node. Each has the index of
/// the step before its last node. A step is a node and the index of the step before it; routes are rebuilt from steps.
type Level = FxHashMap<Set, Vec<(Prefix, u32)>>;

/// The routes that can be in a plan that costs less than `cutoff`, one for each kind of truck and set of requests.
/// Returns `None` if a limit was reached.
///
/// # Panics
/// If travel is uncertain, or the instance has more than 2^64 sets.
pub fn list(network: &Network, arcs: &Arcs, cutoff: f64, limits: Limits, work: &mut u64) -> Option<Vec<Route>> {
    assert!(network.law.is_none(), "the prefixes of a law do not dominate each other");
    let mut units: Vec<Set> = vec![1];
    for group in &network.instance.groups {
        units.push(units[units.len() - 1].checked_mul(1 + Set::from(group.copies)).expect("there are too many sets"));
    }
    let (least_costs, steps, routes) = (least_costs(network), Vec::new(), Vec::new());
    let mut listing = Listing { network, arcs, cutoff, limits, units, least_costs, steps, routes, work: 0 };
    let is_complete = (0..network.instance.trucks.len()).all(|truck| listing.list(truck).is_some());
    *work += listing.work;
    is_complete.then_some(listing.routes)
}

struct Listing<'a> {
    network: &'a Network,
    arcs: &'a Arcs,
    cutoff: f64,
    limits: Limits<'a>,
    /// The value of each group's digit in a [`Set`].
    units: Vec<Set>,
    least_costs: Vec<f64>,
    /// The last step of each prefix that has been extended.
    steps: Vec<(NodeId, u32)>,
    routes: Vec<Route>,
    work: u64,
}

impl Listing<'_> {
    fn list(&mut self, truck: usize) -> Option<()> {
        let mut evaluator = self.network.evaluator(truck);
        let mut level = Level::from_iter([(0, vec![(evaluator.start(), 0)])]);
        self.steps.clear();
        while !level.is_empty() {
            let (mut next, mut alive) = (Level::default(), 0);
            for (set, prefixes) in level {
                alive += self.extend_all(&mut evaluator, truck, set, prefixes, &mut next);
                if self.work > self.limits.work || alive > self.limits.labels || self.limits.deadline.has_passed() {
                    return None;
                }
            }
            level = next;
        }
        Some(())
    }

    /// Extends the prefixes of one set, and notes its cheapest route. Returns by how many prefixes `next` has grown.
    fn extend_all(
        &mut self,
        evaluator: &mut Evaluator,
        truck: usize,
        set: Set,
        prefixes: Vec<(Prefix, u32)>,
        next: &mut Level,
    ) -> usize {
        let (instance, kind) = (&self.network.instance, &self.network.instance.trucks[truck]);
        let left =
            |group: usize| Set::from(instance.groups[group].copies) - set % self.units[group + 1] / self.units[group];
        let left: Vec<Set> = (0..instance.groups.len()).map(left).collect();
        // Whatever is not served yet costs at least this much more, on this route or elsewhere in the plan.
        let rest: f64 = left.iter().zip(&self.least_costs).filter(|pair| *pair.0 > 0).map(|(&n, c)| n as f64 * c).sum();
        let (mut own, mut grown) = (self.numbered(prefixes), 0);
        // Reloads and exchanges leave the set as it is. The rules allow only a few of them in a row.
        let mut newest = 0..own.len();
        while !newest.is_empty() {
            for node in kind.reload.into_iter().chain(instance.exchanges()) {
                let mut longer = Vec::new();
                self.extend(evaluator, truck, &own[newest.clone()], (node, rest), &mut longer);
                own.extend(self.numbered(longer));
            }
            newest = newest.end..own.len();
        }
        for (node, group) in instance.request_nodes().filter(|&(_, group)| left[group] > 0) {
            let mut longer = Vec::new();
            self.extend(evaluator, truck, &own, (node, rest - self.least_costs[group]), &mut longer);
            if !longer.is_empty() {
                grown += longer.len();
                next.entry(set + self.units[group]).or_default().extend(longer);
            }
        }
        let mut whole = Vec::new();
        self.extend(evaluator, truck, &own, (kind.sink, rest), &mut whole);
        if let Some(&(route, last)) = whole.iter().min_by(|a, b| a.0.cost().total_cmp(&b.0.cost())) {
            let steps = std::iter::successors(Some(last), |&step| Some(self.steps[step as usize].1));
            let mut nodes: Vec<NodeId> =
                steps.take_while(|&step| step != 0).map(|step| self.steps[step as usize].0).collect();
            nodes.reverse();
            self.routes.push(Route::new(truck, nodes, route.cost()));
        }
        grown
    }

    /// Stores each prefix's last step, so that its extensions can point to it.
    fn numbered(&mut self, mut prefixes: Vec<(Prefix, u32)>) -> Vec<(Prefix, u32)> {
        for (prefix, step) in &mut prefixes {
            self.steps.push((prefix.segment.node, *step));
            *step = self.steps.len() as u32 - 1;
        }
        prefixes
    }

    /// Extends the prefixes to `node`, after which the plan costs at least `rest` more. Keeps the undominated ones.
    fn extend(
        &mut self,
        evaluator: &mut Evaluator,
        truck: usize,
        prefixes: &[(Prefix, u32)],
        (node, rest): (NodeId, f64),
        kept: &mut Vec<(Prefix, u32)>,
    ) {
        let rules = evaluator.rules;
        let dominates = |a: &Prefix, b: &Prefix| {
            a.cost() <= b.cost() && rules.dominates(a.segment.state, b.segment.state, &mut (b.cost() - a.cost()))
        };
        self.work += 50;
        for alike in prefixes.chunk_by(|a, b| a.0.segment.node == b.0.segment.node) {
            if !self.arcs.allows(truck, alike[0].0.segment.node, node) {
                continue;
            }
            for ((prefix, step), &rest_there) in alike.iter().flat_map(|one| repeat(one).zip(rules.time.rests())) {
                self.work += 15;
                let Some(longer) = evaluator.extend_with(prefix, node, rest_there, 0) else { continue };
                if longer.cost() + rest < self.cutoff {
                    self.work += 3 * kept.len() as u64;
                    if !kept.iter().any(|(other, _)| dominates(other, &longer)) {
                        kept.retain(|(other, _)| !dominates(&longer, other));
                        kept.push((longer, *step));
                    }
                }
            }
        }
    }
}

/// What a request of each group adds to the cost of any plan at least: its penalty, or the cheapest arc to it.
fn least_costs(network: &Network) -> Vec<f64> {
    let (instance, legs) = (&network.instance, network.bounding.distinct_legs());
    let mut costs: Vec<f64> = instance.groups.iter().map(|group| group.penalty).collect();
    for (node, group) in instance.request_nodes() {
        let may_precede = |&from: &NodeId| instance.groups[group].copies > 1 || instance.group_of(from) != Some(group);
        let arcs =
            instance.node_ids().filter(may_precede).flat_map(|from| legs.iter().map(move |l| l.cost(from, node)));
        costs[group] = arcs.fold(costs[group], f64::min);
    }
    costs
}
