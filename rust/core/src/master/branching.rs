//! The candidates for branching: quantities that are whole in every plan and fractional in the master's solution.

use std::collections::{BTreeMap, BTreeSet};

use super::row::{Flow, Row};
use crate::instance::{Activity, Instance, NodeId, Route};

/// A value counts as fractional from this distance to a whole number.
const FRACTIONAL: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    /// The trucks in use, of one kind or of all.
    Trucks(Option<usize>),
    Trips,
    /// The routes whose last stop opens no earlier than this node does. Where waiting is paid, those are the dear ones.
    LateReturns(NodeId),
    /// The arcs that enter two sites, or one if both are equal, from elsewhere. Where several groups share a site,
    /// their nodes can stand in for each other, and branching on a single one of them gains nothing.
    Arrivals(usize, usize),
    /// The visits to a node, by one kind of truck or by all.
    Visits(Option<usize>, NodeId),
    /// The arcs between two nodes, in either direction. `None` stands for every node that serves no request.
    Edge(Option<NodeId>, Option<NodeId>),
    /// The uses of one arc by one kind of truck.
    Arc(usize, NodeId, NodeId),
}

impl Quantity {
    pub fn row(self, instance: &Instance) -> Row {
        let is = |activity| move |node| instance.activity(node) == activity;
        Row::Flow(match self {
            Self::Trucks(truck) => Flow::new(instance, truck, is(Activity::Start), |_| true),
            Self::Trips => Flow::new(instance, None, |from| !instance.is_request(from), |_| true),
            Self::LateReturns(node) => {
                let is_late = |from| instance.timing(from).earliest >= instance.timing(node).earliest;
                Flow::new(instance, None, is_late, is(Activity::Finish))
            }
            Self::Arrivals(a, b) => {
                let is_inside = |node| [a, b].contains(&instance.timing(node).site);
                Flow::new(instance, None, |from| !is_inside(from), is_inside)
            }
            Self::Visits(truck, node) => Flow::new(instance, truck, |_| true, |to| to == node),
            Self::Edge(a, b) => {
                let is_an_end = |node| [a, b].contains(&if_request(instance, node));
                Flow::new(instance, None, is_an_end, is_an_end)
            }
            Self::Arc(truck, a, b) => Flow::new(instance, Some(truck), |from| from == a, |to| to == b),
        })
    }

    /// A higher priority tends to move the bound more.
    fn priority(self) -> f64 {
        match self {
            Self::Trucks(None) => 2.0,
            Self::Trucks(_) | Self::Trips | Self::LateReturns(_) => 1.0,
            Self::Arrivals(a, b) if a == b => 0.5,
            Self::Arrivals(..) => 0.25,
            Self::Visits(..) | Self::Edge(..) => 0.0,
            Self::Arc(..) => -1.0,
        }
    }
}

fn if_request(instance: &Instance, node: NodeId) -> Option<NodeId> {
    instance.is_request(node).then_some(node)
}

/// The sites that have more than one group, or a group and a start, finish or reload.
fn shared_sites(instance: &Instance) -> BTreeSet<usize> {
    let mut first_at = BTreeMap::new();
    let nodes = instance.nodes.iter().map(|node| (node.timing.site, node.group()));
    nodes.filter(|&(site, group)| *first_at.entry(site).or_insert(group) != group).map(|(site, _)| site).collect()
}

fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// The fractional quantities with their values, the most promising first.
fn ranked(instance: &Instance, support: &[(&Route, f64)]) -> Vec<(Quantity, f64)> {
    let (opens, site) = (|node| instance.timing(node).earliest, |node| instance.timing(node).site);
    let has_trips = instance.trucks.iter().any(|truck| truck.reload.is_some());
    let mut values: BTreeMap<Quantity, f64> = BTreeMap::new();
    let mut last_stops: Vec<NodeId> = support.iter().filter_map(|(route, _)| route.nodes.last().copied()).collect();
    let has_paid_waiting = instance.has_paid_waiting();
    last_stops.retain(|&node| has_paid_waiting && opens(node).is_finite());
    last_stops.sort_by(|&a, &b| opens(a).total_cmp(&opens(b)));
    last_stops.dedup_by_key(|node| opens(*node));
    let shared = shared_sites(instance);
    for &(route, value) in support {
        let mut count = |quantity| *values.entry(quantity).or_default() += value;
        let kinds = [None, Some(route.truck)];
        let kinds = &kinds[..instance.trucks.len().min(2)];
        kinds.iter().for_each(|&truck| count(Quantity::Trucks(truck)));
        let last = opens(route.nodes[route.nodes.len() - 1]);
        last_stops.iter().take_while(|&&node| opens(node) <= last).for_each(|&node| count(Quantity::LateReturns(node)));
        for (from, to) in route.arcs(instance) {
            if instance.is_request(to) {
                kinds.iter().for_each(|&truck| count(Quantity::Visits(truck, to)));
            } else if has_trips {
                count(Quantity::Trips);
            }
            let (origin, at) = (site(from), site(to));
            if origin != at && (instance.is_request(to) || shared.contains(&at)) {
                count(Quantity::Arrivals(at, at));
            }
            if origin != at && (shared.contains(&origin) || shared.contains(&at)) {
                count(Quantity::Arrivals(origin.min(at), origin.max(at)));
            }
            let (a, b) = (if_request(instance, from), if_request(instance, to));
            count(Quantity::Edge(a.min(b), a.max(b)));
            count(Quantity::Arc(route.truck, from, to));
        }
    }
    let mut ranked: Vec<_> = values.into_iter().filter(|&(_, value)| fractionality(value) > FRACTIONAL).collect();
    let promise = |&(quantity, value): &(Quantity, f64)| quantity.priority() + fractionality(value);
    ranked.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    ranked
}

/// A count of trucks, trips or late returns that is more than `least` from a whole number, with its value.
///
/// Kinds of truck are counted apart only where their fixed costs differ. Otherwise the master just moves the fraction
/// from one kind to another, and the bound stays where it was. For the same reason, late returns count only if a
/// request that late must be served: the master would dodge the split by paying a part of a penalty.
pub fn fleet_candidate(instance: &Instance, support: &[(&Route, f64)], least: f64) -> Option<(Row, f64)> {
    let fixed_costs_differ = instance.trucks.windows(2).any(|pair| pair[0].fixed_cost != pair[1].fixed_cost);
    let required = instance.request_nodes().filter(|&(_, group)| instance.groups[group].penalty.is_infinite());
    let last_required = required.map(|(node, _)| instance.timing(node).earliest).fold(f64::NEG_INFINITY, f64::max);
    let mut counts = ranked(instance, support).into_iter().filter(|(quantity, _)| match quantity {
        Quantity::Trucks(kind) => kind.is_none() || fixed_costs_differ,
        Quantity::LateReturns(node) => instance.timing(*node).earliest <= last_required,
        other => *other == Quantity::Trips,
    });
    counts.find(|&(_, value)| fractionality(value) > least).map(|(quantity, value)| (quantity.row(instance), value))
}

/// Up to `most` flows to branch on, with their values, the most promising first.
pub fn flow_candidates(instance: &Instance, support: &[(&Route, f64)], most: usize) -> Vec<(Row, f64)> {
    // A row may count more arcs than `ranked` did, such as those between two requests of one group. So the values are
    // taken from the rows.
    let valued = |row: Row| {
        let value: f64 = support.iter().map(|(route, value)| row.coefficient(instance, route) as f64 * value).sum();
        (row, value)
    };
    let rows = ranked(instance, support).into_iter().map(|(quantity, _)| valued(quantity.row(instance)));
    rows.filter(|(_, value)| fractionality(*value) > FRACTIONAL).take(most).collect()
}

/// The last resort, for when all flows are whole: the most fractional route. `None` only if every route is whole.
pub fn route_candidate(support: &[(&Route, f64)]) -> Option<(Row, f64)> {
    let &(route, value) = support.iter().max_by(|a, b| fractionality(a.1).total_cmp(&fractionality(b.1)))?;
    (fractionality(value) > 1e-6).then(|| (Row::Route(route.clone()), value))
}
