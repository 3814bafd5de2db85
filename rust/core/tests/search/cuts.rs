//! No cut removes a plan, and every fractional solution can be split.

use drayage_core::cuts::subset_row::Wanted;
use drayage_core::cuts::{capacity, subset_row};
use drayage_core::instance::{Instance, Route};
use drayage_core::master::branching::{Quantity, flow_candidates, route_candidate};
use drayage_core::master::row::Row;

use crate::random::{
    Dice, PARAMETERS, all_routes, both_kinds_of_day, days, fixed_network, groups_of, least_over_plans,
};

/// Halves and thirds of routes that serve no group too often.
fn fractional_solution<'a>(dice: &mut Dice, instance: &Instance, routes: &'a [Route]) -> Vec<(&'a Route, f64)> {
    let mut left: Vec<f64> = instance.groups.iter().map(|group| f64::from(group.copies)).collect();
    let mut support: Vec<(&Route, f64)> = Vec::new();
    // Halves of pairs make the odd cycles that subset-row cuts are about.
    let (most_stops, values) = dice.pick(&[(2, [0.5, 0.5]), (2, [0.5, 0.5]), (9, [0.5, 1.0 / 3.0])]);
    let is_short = |route: &&Route| (2..=most_stops).contains(&route.groups(instance).count());
    let routes: Vec<&Route> = routes.iter().filter(is_short).collect();
    for _ in 0..(5 * routes.len()).min(200) {
        let (route, value) = (dice.pick(&routes), dice.pick(&values));
        let mut rest = left.clone();
        groups_of(instance, route).into_iter().for_each(|group| rest[group] -= value);
        if rest.iter().all(|&copies| copies > -1e-9) && support.iter().all(|known| known.0 != route) {
            left = rest;
            support.push((route, value));
        }
    }
    support
}

fn activity(instance: &Instance, row: &Row, support: &[(&Route, f64)]) -> f64 {
    support.iter().map(|(route, value)| row.coefficient(instance, route) as f64 * value).sum()
}

/// Each day with its routes and a fractional solution; `test` returns how many rows it looked at.
fn on_random_days(test: impl Fn(u64, &Instance, &[Route], &[(&Route, f64)]) -> usize) {
    let looked_at = both_kinds_of_day().map(|(seed, day)| {
        let mut dice = Dice::new(seed);
        let network = fixed_network(&mut dice, day);
        let routes = all_routes(&network);
        test(seed, &network.instance, &routes, &fractional_solution(&mut dice, &network.instance, &routes))
    });
    assert!(looked_at.sum::<usize>() >= days().count() / 4, "too few rows came up to show anything");
}

#[test]
fn subset_row_cuts_cut_off_the_solution_and_no_plan() {
    on_random_days(|seed, instance, routes, support| {
        let cuts = subset_row::separate(
            instance,
            &PARAMETERS,
            support,
            Wanted { cuts: 3, largest_set: 9, limited_memory: seed.is_multiple_of(2) },
        );
        let check = |(cut, most)| {
            let row = Row::SubsetRow(cut);
            assert!(activity(instance, &row, support) > most, "day {seed}");
            assert!(
                -least_over_plans(instance, routes, |route| -(row.coefficient(instance, route) as f64)) <= most,
                "day {seed}"
            );
        };
        cuts.into_iter().map(check).count()
    });
}

#[test]
fn capacity_cuts_cut_off_the_solution_and_no_plan() {
    on_random_days(|seed, instance, routes, support| {
        let check = |(flow, least)| {
            let row = Row::Flow(flow);
            assert!(activity(instance, &row, support) < least, "day {seed}");
            assert!(
                least_over_plans(instance, routes, |route| row.coefficient(instance, route) as f64) >= least,
                "day {seed}"
            );
        };
        capacity::separate(instance, &PARAMETERS, support, 3).into_iter().map(check).count()
    });
}

#[test]
fn no_plan_has_fewer_trucks_or_trips_than_the_least() {
    on_random_days(|seed, instance, routes, _| {
        let trips = Quantity::Trips.row(instance);
        let fewest_trips = least_over_plans(instance, routes, |route| trips.coefficient(instance, route) as f64);
        assert!(capacity::least_trips(instance) <= fewest_trips, "day {seed}");
        assert!(capacity::least_trucks(instance) <= least_over_plans(instance, routes, |_| 1.0), "day {seed}");
        usize::from(fewest_trips.is_finite())
    });
}

#[test]
fn a_fractional_solution_has_a_fractional_row_to_branch_on() {
    on_random_days(|seed, instance, _, support| {
        let mut rows = flow_candidates(instance, support, 5);
        rows.extend(route_candidate(support));
        assert_eq!(rows.is_empty(), support.is_empty(), "day {seed}");
        for (row, value) in &rows {
            assert!(
                (activity(instance, row, support) - value).abs() < 1e-9 && (value - value.round()).abs() > 0.1,
                "day {seed}"
            );
        }
        rows.len()
    });
}
