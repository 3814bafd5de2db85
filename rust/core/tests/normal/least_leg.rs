use std::sync::Arc;

use drayage_core::instance::Timing;
use drayage_core::risk::Risk;
use drayage_core::risk::normal::{MomentModel, Traffic};
use drayage_core::rounding::TOLERANCE;
use rand::Rng;

use crate::random::{PORT, drive, one_road, risk, route, seeded, traffic};

#[test]
fn no_accepted_leg_is_quicker_than_its_bound() {
    let (mut legs, mut nearly_tight) = (0, 0);
    for seed in 0..600 {
        let random = &mut seeded(seed);
        let (periods, factors) = (random.random_range(2..7), random.random_range(0..4));
        let traffic = traffic(random, periods, factors, [0.0, 2.0, 8.0, 25.0][seed as usize % 4], 0.03);
        let epsilon = [0.5, 0.3, 0.05, 1e-4][random.random_range(0..4)];
        let model = MomentModel::new(traffic, risk(epsilon, random.random()));
        for _ in 0..100 {
            let mut state = model.start(0.0);
            for pair in route(random, 5).windows(2) {
                let (from, to, mut next) = (&pair[0], &pair[1], model.start(0.0));
                if !model.extend(&state, from, to, &mut next) {
                    break;
                }
                let (before, after) = (state.expected(), next.expected());
                let (driving, bound) = (after.driving - before.driving, model.least_leg(from, to).unwrap());
                assert!(driving >= bound - 1e-9, "seed {seed}: {driving} is below {bound}");
                let arrival = before.departure + driving;
                assert!(arrival <= to.latest + TOLERANCE + 1e-9);
                assert!(after.departure >= arrival.max(to.earliest) + to.service - 1e-9);
                legs += 1;
                nearly_tight += usize::from(from.site != to.site && driving < bound + 0.5);
                state = next;
            }
        }
    }
    assert!(legs > 100_000 && nearly_tight > legs / 20, "{nearly_tight} of {legs}");
}

#[test]
fn the_bound_allows_for_early_trucks_meeting_quick_roads() {
    // The way back has a mean of 30 in both periods, and is quicker than that whichever one the truck meets.
    let loadings = vec![0.0, 10.0, 5.0, 0.0, 0.0, 10.0, -5.0, 0.0];
    let traffic = Traffic::new(2, &[0.0, 30.0], &[30.0; 8], &[0.0; 8], loadings);
    let (model, customer) = (MomentModel::new(Arc::new(traffic), risk(0.05, true)), Timing { site: 1, ..PORT });
    let back = drive(&model, &[PORT, customer, PORT]).unwrap().driving - 30.0;
    assert!((back - (30.0 - 10.0 * 0.398_942_280_4)).abs() < 1e-6);
    assert!((model.least_leg(&customer, &PORT).unwrap() - back).abs() < 1e-6);
}

#[test]
fn with_one_period_the_bound_is_the_mean_where_there_is_a_proof() {
    let bound = |risk| MomentModel::new(one_road(30.0, 4.0), risk).least_leg(&PORT, &Timing { site: 1, ..PORT });
    assert_eq!(bound(risk(0.5, true)), Some(30.0));
    assert_eq!(bound(risk(0.51, false)), None);
    assert_eq!(bound(Risk { truncate: true, ..risk(0.05, true) }), None);
}

#[test]
fn only_the_periods_that_a_window_allows_count() {
    let means = [[5.0; 4], [f64::INFINITY; 4], [20.0; 4]].concat();
    let traffic = Traffic::new(2, &[0.0, 60.0, 120.0], &means, &[1.0; 12], vec![]);
    let model = MomentModel::new(Arc::new(traffic), risk(0.05, true));
    let leaving = |earliest, latest| Timing { site: 1, service: 10.0, earliest, latest, epsilon: None };
    assert_eq!(model.least_leg(&leaving(50.0, 100.0), &PORT), Some(f64::INFINITY));
    assert_eq!(model.least_leg(&leaving(50.0, 115.0), &PORT), Some(20.0));
    assert_eq!(model.typical_leg(&leaving(50.0, 115.0), &PORT), 20.0);
    assert_eq!(model.typical_leg(&leaving(0.0, 115.0), &PORT), 5.0);
}
