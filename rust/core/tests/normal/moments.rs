use std::sync::Arc;

use drayage_core::instance::Timing;
use drayage_core::risk::normal::{MomentModel, Traffic};
use drayage_core::risk::{Expected, Risk};
use drayage_core::rounding::TOLERANCE;
use rand::Rng;

use crate::random::{PORT, SITES, drive, one_road, risk, route, seeded, traffic};

#[test]
fn without_variance_every_risk_limit_gives_the_fixed_times() {
    let (random, mut accepted) = (&mut seeded(0), 0);
    let minutes: Vec<f64> = (0..SITES * SITES).map(|_| 10.0 * f64::from(random.random_range(0..9))).collect();
    let traffic = Arc::new(Traffic::new(SITES, &[0.0], &minutes, &[0.0; SITES * SITES], vec![0.0; SITES * SITES]));
    for epsilon in [1e-300, 0.05, 1.0 - 1e-16] {
        let model = MomentModel::new(traffic.clone(), Risk { epsilon, joint: true, truncate: true });
        for _ in 0..500 {
            let stops = route(random, 4);
            let expected = stops.windows(2).try_fold(Expected::default(), |state, pair| {
                let (from, to) = (pair[0], pair[1]);
                let leg = if from.site == to.site { 0.0 } else { minutes[from.site * SITES + to.site] };
                let (arrival, driving) = (state.departure + leg, state.driving + leg);
                let start = arrival.max(to.earliest);
                let waiting = state.waiting + (start - arrival);
                (arrival <= to.latest + TOLERANCE).then_some(Expected {
                    lag: 0.0,
                    departure: start + to.service,
                    driving,
                    waiting,
                })
            });
            assert_eq!(drive(&model, &stops), expected);
            accepted += usize::from(expected.is_some());
        }
    }
    assert!((100..1400).contains(&accepted));
}

#[test]
fn a_window_is_accepted_from_the_quantile_on() {
    for joint in [false, true] {
        let model = MomentModel::new(one_road(30.0, 10.0), risk(0.05, joint));
        let accepts = |latest| drive(&model, &[PORT, Timing { site: 1, latest, ..PORT }]).is_some();
        assert!(accepts(46.4486) && !accepts(46.4485));
    }
}

#[test]
fn a_joint_limit_adds_up_the_risks_of_the_windows() {
    // Each window is missed with a chance of 2.3%.
    let stops = [PORT, Timing { site: 1, latest: 50.0, ..PORT }, Timing { latest: 100.0, ..PORT }];
    let accepts = |risk| drive(&MomentModel::new(one_road(30.0, 10.0), risk), &stops).is_some();
    assert!(accepts(risk(0.03, false)) && !accepts(risk(0.045, true)) && accepts(risk(0.046, true)));
}

#[test]
fn far_tails_and_extreme_limits_give_finite_times() {
    let mut accepted = 0;
    for seed in 0..300 {
        let random = &mut seeded(seed);
        let traffic = traffic(random, 4, 3, [1e-12, 1e-6, 3.0, 1e6, 1e12][seed as usize % 5], 0.0);
        let epsilon = [1e-300, 0.5, 1.0 - 1e-16][seed as usize % 3];
        let model = MomentModel::new(traffic, Risk { epsilon, joint: true, truncate: seed % 2 == 0 });
        for end in (0..30).filter_map(|_| drive(&model, &route(random, 4))) {
            assert!(end.departure.is_finite() && end.driving.is_finite() && end.waiting >= 0.0, "seed {seed}");
            accepted += 1;
        }
    }
    assert!(accepted > 1000);
}
