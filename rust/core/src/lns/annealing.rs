//! Ruin and recreate under simulated annealing. It runs in rounds of growing length, because it does not know how long
//! it may run. Each round starts hot, from the best plan so far, and cools down.

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::confirmed::Confirmed;
use super::duties::Duties;
use super::insertion::Insertion;
use super::links::Links;
use super::ruin::Ruin;
use super::solution::{Score, Solution};
use super::tail_swap;
use super::tour::Tour;
use crate::deadline::Deadline;
use crate::instance::{NodeId, Route};
use crate::network::Network;

/// The work units that inserting requests may take before it heeds the deadline.
const PATIENCE: u64 = 300_000_000;

pub struct Annealing {
    network: Arc<Network>,
    deadline: Arc<Deadline>,
    /// The nodes of each group.
    ways: Vec<Vec<NodeId>>,
    links: Links,
    duties: Duties,
    round_trips: Vec<f64>,
    unused_trucks: Vec<Tour>,
    ruin: Ruin,
    /// A request is first tried only in the tours of this many neighbours. It is 0 if trucks move boxes, as they then
    /// cross the whole region to fetch them, and any tour may pass by.
    near_groups: usize,
    random: Xoshiro256PlusPlus,
    confirmed: Confirmed,
    /// The unit of temperature.
    heat: f64,
    current: (Score, Solution),
    /// A plan that beats `best`, but has not yet been confirmed by sampling.
    candidate: Option<(Score, Vec<Route>)>,
    best: (Score, Vec<Route>),
    step: u64,
    round_length: u64,
    /// The work units spent so far.
    pub work: u64,
}

impl Annealing {
    /// Keeps what is valid of `routes`, and inserts the other requests. That gives a plan even if the deadline has
    /// passed.
    pub fn new(network: Arc<Network>, deadline: Arc<Deadline>, routes: &[Route], seed: u64) -> Self {
        let instance = &network.instance;
        let ways = instance.nodes_by_group();
        let ruin = Ruin::new(&network, &ways);
        let nothing = Score::of(instance, &[]);
        let moves_boxes = instance.has_open_boxes() || instance.nodes.iter().any(|node| node.handling.slots > 0);
        let mut search = Self {
            heat: ruin.cost_of_a_near_leg(&network, &ways),
            links: Links::new(instance, &ways),
            duties: Duties::new(&network),
            unused_trucks: (0..instance.trucks.len()).map(|truck| Tour::empty(&network, truck)).collect(),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            confirmed: Confirmed::default(),
            current: (nothing, Solution::new(&network, routes)),
            candidate: None,
            best: (nothing, Vec::new()),
            step: 0,
            round_length: 2 * instance.requests() as u64,
            work: 0,
            near_groups: if moves_boxes { 0 } else { network.parameters.lns_near_groups },
            round_trips: network.round_trips(),
            ways,
            ruin,
            deadline,
            network,
        };
        search.complete();
        search.confirm_candidate();
        search
    }

    /// The best confirmed plan.
    pub fn best(&self) -> &[Route] {
        &self.best.1
    }

    /// Searches on until `self.work` reaches `work`. Returns whether the best plan has improved.
    pub fn run_until(&mut self, work: u64) -> bool {
        let before = self.best.0;
        while self.work < work && !self.deadline.has_passed() {
            self.iterate();
            self.step += 1;
            if self.step >= self.round_length {
                self.confirm_candidate();
                let solution = Solution::new(&self.network, &self.best.1);
                (self.current, self.step) = ((self.best.0, solution), 0);
                self.round_length += self.round_length / 2 + 1;
            }
        }
        if !self.network.needs_confirmation() {
            self.confirm_candidate();
        }
        self.best.0 < before
    }

    fn iterate(&mut self) {
        let network = self.network.clone();
        let progress = self.step as f64 / self.round_length as f64;
        // A short round starts cooler, because it would have no time to repair what a hot start does.
        let parameters = &network.parameters;
        let hot = parameters.lns_first_temperature
            * (self.round_length as f64 / (40.0 * self.ways.len() as f64)).clamp(0.05, 1.0);
        let temperature = self.heat * hot * (parameters.lns_last_temperature / hot).powf(progress);

        let left_out = self.current.1.unserved.len();
        self.current.1.unserved.shuffle(&mut self.random);
        if !self.random.random_bool(parameters.lns_tail_swap_chance) {
            self.ruin.apply(&network, &mut self.current.1, &mut self.random);
        } else if network.instance.has_open_boxes() {
            self.work += tail_swap::at_equal_loads(&network, &mut self.current.1, self.heat, &mut self.random);
        } else {
            tail_swap::at_neighbours(&network, &self.ruin, &mut self.current.1, &mut self.random);
        }
        self.recreate(left_out.saturating_sub(parameters.lns_most_retried), true);
        self.work += 2_000 + 10 * self.current.1.tours.len() as u64;

        let (old, new) = (self.current.0, self.current.1.score(&network.instance));
        if new < (Score { cost: old.cost - temperature * self.random.random::<f64>().ln(), ..old }) {
            self.accept(new);
        } else {
            self.current.1.roll_back(&network.instance);
        }
    }

    fn complete(&mut self) {
        self.recreate(0, false);
        self.accept(self.current.1.score(&self.network.instance));
    }

    fn accept(&mut self, score: Score) {
        self.current.0 = score;
        self.current.1.commit();
        let record = self.candidate.as_ref().map_or(self.best.0, |candidate| candidate.0);
        if score < (Score { cost: record.cost * (1.0 - 1e-12), ..record }) {
            self.candidate = Some((score, self.current.1.routes().cloned().collect()));
        }
    }

    /// Inserts the unserved requests one by one, each where it is cheapest. The first `skipped` stay unserved. With
    /// `varies`, chance has a say in their order and their positions.
    fn recreate(&mut self, skipped: usize, varies: bool) {
        let (network, solution) = (&*self.network, &mut self.current.1);
        self.duties.restore(network, &self.confirmed, solution);
        let mut groups = solution.unserved.split_off(skipped.min(solution.unserved.len()));
        groups.shuffle(&mut self.random);
        let node = |group: usize| self.ways[group][0];
        let stop = |group: usize| &network.instance.nodes[node(group) as usize];
        let rule = if varies { self.random.random_range(0..10) } else { 0 };
        let urgency = |&group: &usize| match rule {
            0..3 => self.round_trips[group],
            3 => -self.round_trips[group],
            4 => stop(group).demand,
            5 => stop(group).timing.earliest - stop(group).timing.latest,
            _ => 0.0,
        };
        groups.sort_by(|a, b| urgency(b).total_cmp(&urgency(a)));
        // An eager pass inserts optional requests whatever they cost, because several of them may pay for a detour that
        // none of them pays for alone.
        let is_eager = varies && self.random.random_bool(network.parameters.lns_eager_chance);
        if !is_eager {
            groups.sort_by_key(|&group| network.instance.groups[group].penalty.is_finite());
        }

        // A new truck never looks cheap for a single request, but may be for the ones that follow it.
        let mut wants_truck = varies && self.random.random_bool(network.parameters.lns_new_truck_chance);
        let [mut best, mut trial] = [(); 2].map(|()| Route::new(0, Vec::with_capacity(32), 0.0));
        let work_before = self.work;
        for group in groups {
            // The first plan is finished even after the deadline. Where that is slow, new trucks finish it quickly.
            wants_truck |= network.law.is_some() && self.work > work_before + PATIENCE && self.deadline.has_passed();
            let mut insertion = Insertion {
                network,
                links: &self.links,
                confirmed: &self.confirmed,
                random: varies.then_some(&mut self.random),
                cheapest: if is_eager { f64::INFINITY } else { network.instance.groups[group].penalty },
                place: None,
                best: &mut best,
                trial: &mut trial,
                work: 300,
            };
            for &node in &self.ways[group] {
                for (truck, unused) in self.unused_trucks.iter().enumerate() {
                    if solution.trucks_used[truck] < network.instance.trucks[truck].count {
                        insertion.try_tour(usize::MAX, unused, node);
                    }
                }
                if !wants_truck || insertion.place.is_none() {
                    let near = self.ruin.neighbours(group);
                    insertion.try_tours_of(solution, &near[..near.len().min(self.near_groups)], node);
                    if self.near_groups == 0 || insertion.place.is_none() {
                        insertion.try_tours(solution, node);
                    }
                }
            }
            wants_truck = false;
            self.work += insertion.work;
            match insertion.place.and_then(|place| Some((place, Tour::new(network, best.truck, &best.nodes).ok()?))) {
                Some((place, tour)) => {
                    self.work += 2 * (network.evaluation_work(best.truck) + 15) * tour.positions.len() as u64;
                    solution.put(
                        &network.instance,
                        if place == usize::MAX { solution.vacancy() } else { place },
                        Some(tour),
                    );
                }
                None => solution.unserved.push(group),
            }
        }
    }

    /// Makes the candidate the best plan. Routes that sampling refuses are shortened, and what they lose is replanned.
    fn confirm_candidate(&mut self) {
        while let Some((score, candidates)) = self.candidate.take() {
            let has_plan = !self.best.1.is_empty();
            let cancelled = || has_plan && self.deadline.has_passed();
            let (mut routes, mut refused, mut is_as_found) = (Vec::new(), Vec::new(), true);
            for route in candidates {
                let confirmed = self.confirmed.best(&self.network, &route, &cancelled, &mut self.work);
                is_as_found &= confirmed.as_ref() == Some(&route);
                match confirmed {
                    Some(confirmed) => routes.push(confirmed),
                    None => refused.push(route),
                }
            }
            let score = if is_as_found { score } else { Score::of(&self.network.instance, &routes) };
            if score < self.best.0 {
                self.best = (score, routes.clone());
            }
            if refused.is_empty() || self.deadline.has_passed() {
                return;
            }
            for mut route in refused {
                route.nodes.remove(self.random.random_range(0..route.nodes.len()));
                routes.push(route);
            }
            self.current.1 = Solution::new(&self.network, &routes);
            self.complete();
        }
    }
}
