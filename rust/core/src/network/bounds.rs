//! Simple facts about the cost of any plan, which sharpen the bounds of the master.

use std::iter::repeat_n;

use super::Network;
use crate::instance::{ClassId, Direction, Legs, NO_BOX, NodeId, Transfer, Truck};

impl Network {
    /// Whether no route can cost less than nothing. A lower bound on an uncertain leg may be negative.
    pub fn costs_are_positive(&self) -> bool {
        let is_positive = |legs: &&Legs| legs.billed.all().iter().all(|&billed| billed >= 0.0);
        self.bounding.bounds_costs() && self.bounding.distinct_legs().iter().all(is_positive)
    }

    /// An amount that divides the cost of every plan, or 0 if none is found. A bound within less than that amount of a
    /// plan proves the plan optimal. Only multiples of the cost of a hundredth of a minute are tried.
    pub fn cost_unit(&self) -> f64 {
        let (instance, mut paid) = (&self.instance, self.bounding.distinct_legs());
        if self.law.is_some() || instance.has_paid_waiting() {
            return 0.0;
        }
        paid.retain(|legs| legs.rate > 0.0);
        let rate = paid.first().map(|legs| legs.rate).filter(|&rate| paid.iter().all(|legs| legs.rate == rate));
        let rate = rate.unwrap_or(1.0);
        let billed = paid.iter().flat_map(|legs| legs.billed.all().iter().map(move |billed| legs.rate / rate * billed));
        let penalties = instance.groups.iter().map(|group| group.penalty);
        let fees = instance.trucks.iter().map(|truck| truck.fixed_cost).chain(penalties);
        let amounts = billed.chain(fees.map(|fee| fee / rate));
        let mut unit = 0;
        for hundredths in amounts.filter(|amount| amount.is_finite()).map(|amount| 100.0 * amount) {
            let whole = hundredths.round();
            if !(0.0..9e15).contains(&hundredths) || (hundredths - whole).abs() > (1e-14 * hundredths).min(1e-7) {
                return 0.0;
            }
            unit = greatest_common_divisor(whole as u64, unit);
        }
        0.01 * unit as f64 * rate
    }

    /// The least that one route costs, that two routes cost together, and so on. It holds if `costs_are_positive`.
    ///
    /// Each route pays a fixed cost, the way from its source to its first request and the way from its last request to
    /// its sink, and no two routes share a request.
    pub fn least_costs_of_routes(&self) -> Vec<f64> {
        let instance = &self.instance;
        let cheapest = |direction: Direction| {
            let mut costs = vec![f64::INFINITY; instance.groups.len()];
            for (truck, legs) in instance.trucks.iter().zip(&self.bounding.legs) {
                let fee = if direction == Direction::Forward { truck.fixed_cost } else { 0.0 };
                let ways = self.least_costs_past_exchanges(legs, direction, truck.ends(direction).0);
                for (node, group) in instance.request_nodes() {
                    costs[group] = costs[group].min(fee + ways[node as usize]);
                }
            }
            let copies = costs.iter().zip(&instance.groups).flat_map(|(&cost, g)| repeat_n(cost, g.copies.into()));
            let mut costs: Vec<f64> = copies.filter(|cost| cost.is_finite()).collect();
            costs.sort_by(f64::total_cmp);
            costs
        };
        let (first_arcs, last_arcs) = (cheapest(Direction::Forward), cheapest(Direction::Backward));
        let add = |total: &mut f64, (first, last): (f64, f64)| {
            *total += first + last;
            Some(*total)
        };
        first_arcs.into_iter().zip(last_arcs).scan(0.0, add).collect()
    }

    /// For each node, the least cost of getting there from `first` with no other stops than exchanges. A bare truck can
    /// make at most two before its first request, and likewise after its last, because it holds at most two boxes.
    fn least_costs_past_exchanges(&self, legs: &Legs, direction: Direction, first: NodeId) -> Vec<f64> {
        let instance = &self.instance;
        let cost = |from, to| if direction == Direction::Forward { legs.cost(from, to) } else { legs.cost(to, from) };
        let mut least: Vec<f64> = instance.node_ids().map(|node| cost(first, node)).collect();
        for exchange in instance.exchanges().chain(instance.exchanges()) {
            let (so_far, billed) = (least[exchange as usize], legs.billed.row(direction, exchange));
            for (known, billed) in least.iter_mut().zip(billed).filter(|(_, billed)| billed.is_finite()) {
                *known = known.min(so_far + legs.rate * billed);
            }
        }
        least
    }

    /// For each group, a realistic number of minutes to serve it with a truck of its own, service aside.
    pub fn round_trips(&self) -> Vec<f64> {
        let (instance, minutes) = (&self.instance, &self.guiding.minutes);
        let (mut round_trips, exchanges) = (vec![f64::INFINITY; instance.groups.len()], instance.exchanges_by_class());
        let by_way_of = |class: ClassId, from: NodeId, to: NodeId| match class {
            NO_BOX => minutes.between(from, to),
            _ => (exchanges[class as usize].iter())
                .map(|&exchange| minutes.between(from, exchange) + minutes.between(exchange, to))
                .fold(f64::INFINITY, f64::min),
        };
        for (node, group) in instance.request_nodes() {
            let Transfer { gives, gets, .. } = instance.nodes[node as usize].transfer;
            let by = |truck: &Truck| by_way_of(gives, truck.source, node) + by_way_of(gets, node, truck.sink);
            round_trips[group] = instance.trucks.iter().map(by).fold(round_trips[group], f64::min);
        }
        round_trips
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
