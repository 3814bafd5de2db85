//! The plan that the search is working on. Its changes can be rolled back.

use super::links::drop_unlinked;
use super::tour::Tour;
use crate::instance::{Instance, NodeId, Route};
use crate::network::Network;

/// Plans are compared first by the number of required requests that they leave out, and then by cost.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    pub missing: usize,
    pub cost: f64,
}

impl Score {
    /// The routes must not serve any request twice.
    pub fn of(instance: &Instance, routes: &[Route]) -> Self {
        let mut left: Vec<usize> = instance.groups.iter().map(|group| group.copies.into()).collect();
        routes.iter().flat_map(|route| route.groups(instance)).for_each(|group| left[group] -= 1);
        let unserved = left.iter().enumerate().flat_map(|(group, &left)| std::iter::repeat_n(group, left));
        Self::with_unserved(instance, routes.iter(), unserved)
    }

    fn with_unserved<'a>(
        instance: &Instance,
        routes: impl Iterator<Item = &'a Route>,
        unserved: impl Iterator<Item = usize> + Clone,
    ) -> Self {
        let penalties = unserved.map(|group| instance.groups[group].penalty);
        let paid: f64 = penalties.clone().filter(|penalty| penalty.is_finite()).sum();
        let missing = penalties.filter(|penalty| penalty.is_infinite()).count();
        Self { missing, cost: paid + routes.map(|route| route.cost).sum::<f64>() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// An index into this list is called a place. A tour keeps its place for as long as it exists.
    pub tours: Vec<Option<Tour>>,
    /// The group of each request that is not served.
    pub unserved: Vec<usize>,
    /// For each group, the tour of each served copy.
    pub places: Vec<Vec<usize>>,
    /// For each kind of truck, how many are in use.
    pub trucks_used: Vec<usize>,
    replaced: Vec<(usize, Option<Tour>)>,
    unserved_before: Vec<usize>,
}

impl Solution {
    /// Keeps as much of `routes` as the rules and the size of the fleet allow.
    pub fn new(network: &Network, routes: &[Route]) -> Self {
        let instance = &network.instance;
        let (places, trucks_used) = (vec![Vec::new(); instance.groups.len()], vec![0; instance.trucks.len()]);
        let mut solution = Self { places, trucks_used, ..Self::default() };
        let mut left: Vec<u8> = instance.groups.iter().map(|group| group.copies).collect();
        for route in routes {
            if solution.trucks_used[route.truck] < instance.trucks[route.truck].count {
                let mut is_left = |group: usize| left[group].checked_sub(1).map(|rest| left[group] = rest).is_some();
                let nodes =
                    route.nodes.iter().copied().filter(|&node| instance.group_of(node).is_none_or(&mut is_left));
                let tour = solution.salvage(network, route.truck, nodes.collect());
                solution.put(instance, solution.tours.len(), tour);
            }
        }
        solution
            .unserved
            .extend(left.iter().enumerate().flat_map(|(group, &left)| std::iter::repeat_n(group, left.into())));
        solution.commit();
        solution
    }

    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.tours.iter().flatten().map(|tour| &tour.route)
    }

    pub fn score(&self, instance: &Instance) -> Score {
        Score::with_unserved(instance, self.routes(), self.unserved.iter().copied())
    }

    pub fn vacancy(&self) -> usize {
        self.tours.iter().position(Option::is_none).unwrap_or(self.tours.len())
    }

    /// Replaces the tour at `place`. The caller must update `unserved`.
    pub fn put(&mut self, instance: &Instance, place: usize, tour: Option<Tour>) {
        let old = self.swap(instance, place, tour);
        self.replaced.push((place, old));
    }

    /// Makes a valid tour of these nodes, by removing each stop at which a rule breaks. Those stops become unserved,
    /// and so do the requests that lose the other end of a box.
    pub fn salvage(&mut self, network: &Network, truck: usize, mut nodes: Vec<NodeId>) -> Option<Tour> {
        let instance = &network.instance;
        // The nodes may come from another kind of truck, which has a reload of its own.
        if let Some(reload) = instance.trucks[truck].reload {
            nodes.iter_mut().filter(|node| !instance.is_request(**node)).for_each(|node| *node = reload);
        }
        loop {
            // A reload that would begin or end a trip without requests is dropped.
            let mut follows_stop = false;
            nodes.retain(|&node| std::mem::replace(&mut follows_stop, instance.is_stop(node)) || follows_stop);
            nodes.pop_if(|last| !instance.is_stop(*last));
            drop_unlinked(instance, &mut nodes, &mut self.unserved);
            if nodes.is_empty() {
                return None;
            }
            match Tour::new(network, truck, &nodes) {
                Ok(tour) => return Some(tour),
                Err(position) => self.unserved.extend(instance.group_of(nodes.remove(position.min(nodes.len() - 1)))),
            }
        }
    }

    pub fn commit(&mut self) {
        self.replaced.clear();
        self.unserved_before.clone_from(&self.unserved);
    }

    pub fn roll_back(&mut self, instance: &Instance) {
        while let Some((place, tour)) = self.replaced.pop() {
            self.swap(instance, place, tour);
        }
        self.unserved.clone_from(&self.unserved_before);
    }

    fn swap(&mut self, instance: &Instance, place: usize, tour: Option<Tour>) -> Option<Tour> {
        if place == self.tours.len() {
            self.tours.push(None);
        }
        let old = std::mem::replace(&mut self.tours[place], tour);
        if let Some(Tour { route, .. }) = &old {
            self.trucks_used[route.truck] -= 1;
            for group in route.nodes.iter().filter_map(|&node| instance.group_of(node)) {
                self.places[group].retain(|&other| other != place);
            }
        }
        if let Some(Tour { route, .. }) = &self.tours[place] {
            self.trucks_used[route.truck] += 1;
            route
                .nodes
                .iter()
                .filter_map(|&node| instance.group_of(node))
                .for_each(|group| self.places[group].push(place));
        }
        old
    }
}
