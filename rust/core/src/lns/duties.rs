//! A truck under way has duties: its openings, and the requests whose boxes it has on board. They can be put into a
//! plan only together, so the search starts such a truck from the cheapest route that does nothing else.

use super::confirmed::Confirmed;
use super::solution::Solution;
use super::tour::Tour;
use crate::instance::{Direction, NO_BOX, NodeId, Passage};
use crate::network::Network;
use crate::resources::Segment;

/// The most partial routes that are tried for one truck. Only a day with very many depots has more.
const MOST_TRIED: usize = 200_000;

pub struct Duties {
    /// A route for each truck under way that can do its duties without a street turn.
    tours: Vec<Tour>,
}

impl Duties {
    pub fn new(network: &Network) -> Self {
        let trucks = network.instance.trucks.iter().enumerate().filter(|(_, truck)| !truck.openings.is_empty());
        let cheapest = |(truck, _)| {
            let mut search = Search { network, truck, nodes: Vec::new(), best: None, tried: 0 };
            search.go_on(network.evaluator(truck).start().segment);
            search.best
        };
        Self { tours: trucks.filter_map(cheapest).collect() }
    }

    /// Gives each truck under way that has lost its route the one for its duties, unless sampling has refused that.
    pub fn restore(&self, network: &Network, confirmed: &Confirmed, solution: &mut Solution) {
        for tour in &self.tours {
            let is_duty = |group: usize| tour.route.groups(&network.instance).any(|duty| duty == group);
            if solution.trucks_used[tour.route.truck] == 0 && !confirmed.is_hopeless(&tour.route) {
                solution.unserved.retain(|&group| !is_duty(group));
                solution.put(&network.instance, solution.vacancy(), Some(tour.clone()));
            }
        }
    }
}

struct Search<'a> {
    network: &'a Network,
    truck: usize,
    nodes: Vec<NodeId>,
    best: Option<Tour>,
    tried: usize,
}

impl Search<'_> {
    /// After the openings, each stop takes a box off the truck. A request may put one on, which then must go too.
    fn go_on(&mut self, head: Segment) {
        let (network, instance) = (self.network, &self.network.instance);
        let opening = instance.trucks[self.truck].openings.get(self.nodes.len());
        let on_board = head.state.open_boxes.classes();
        if opening.is_none() && on_board == [NO_BOX; 2] {
            let tour = Tour::new(network, self.truck, &self.nodes).ok();
            let is_better = |tour: &Tour| self.best.as_ref().is_none_or(|best| tour.route.cost < best.route.cost);
            self.best = tour.filter(is_better).or(self.best.take());
            return;
        }
        let is_next = |&node: &NodeId| {
            let gives = instance.nodes[node as usize].transfer.gives;
            let is_turned = instance.box_classes[gives as usize].passage == Passage::StreetTurn;
            opening.map_or(gives != NO_BOX && !is_turned && on_board.contains(&gives), |&group| {
                instance.group_of(node) == Some(group)
            })
        };
        let (rules, minutes) = (network.bounding.rules(self.truck, Direction::Forward), &network.bounding.minutes);
        for node in instance.stops().filter(is_next) {
            self.tried += 1;
            if let Some(longer) = head.extend(rules, node, minutes.between(head.node, node))
                && self.tried <= MOST_TRIED
            {
                self.nodes.push(node);
                self.go_on(longer);
                self.nodes.pop();
            }
        }
    }
}
