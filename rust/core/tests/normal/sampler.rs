use std::cell::Cell;
use std::sync::Arc;

use drayage_core::instance::Timing;
use drayage_core::risk::Sampler;
use drayage_core::risk::normal::Traffic;

use crate::random::{PORT, one_road, risk, route, seeded, traffic};

const OUT_AND_BACK: [Timing; 3] = [PORT, Timing { site: 1, latest: 40.0, ..PORT }, Timing { latest: 100.0, ..PORT }];

#[test]
fn shares_follow_the_normal_law_with_and_without_correlation() {
    let independent = Arc::new(Traffic::new(2, &[0.0], &[30.0; 4], &[100.0; 4], vec![]));
    for (traffic, late_back) in [(one_road(30.0, 10.0), 0.022_75), (independent, 0.002_34)] {
        let sampler = Sampler::new(traffic, risk(0.05, false), 200_001, 3);
        let shares = sampler.shares(0.0, &OUT_AND_BACK, &|| false).unwrap();
        for (share, chance) in shares.stops.iter().zip([0.158_66, late_back]) {
            assert!((share - chance).abs() < 4.0 * f64::sqrt(chance / 200_000.0), "{share} for {chance}");
        }
    }
}

#[test]
fn a_day_with_two_misses_counts_once() {
    let sampler = Sampler::new(one_road(30.0, 10.0), risk(0.05, true), 1000, 0);
    let shares = sampler.shares(0.0, &OUT_AND_BACK, &|| false).unwrap();
    assert!(shares.stops[1] > 0.0 && shares.route == shares.stops[0]);
}

#[test]
fn stopping_early_gives_the_verdict_of_the_whole_count() {
    let (random, mut accepted) = (&mut seeded(1), 0);
    for joint in [false, true] {
        let sampler = Sampler::new(traffic(random, 5, 3, 4.0, 0.02), risk(0.1, joint), 700, 5);
        for _ in 0..200 {
            let stops = route(random, 3);
            let expected = sampler.shares(0.0, &stops, &|| false).unwrap().route <= 0.1;
            assert_eq!(sampler.verdict(0.0, &stops, &|| false), Some(expected));
            accepted += usize::from(expected);
        }
    }
    assert!((40..360).contains(&accepted));
}

#[test]
fn a_cancel_midway_gives_no_verdict() {
    let (sampler, polls) = (Sampler::new(one_road(3.0, 1.0), risk(0.05, true), 100_000, 0), Cell::new(0));
    assert_eq!(sampler.verdict(0.0, &OUT_AND_BACK, &|| polls.replace(polls.get() + 1) == 3), None);
    assert_eq!(polls.get(), 4);
}
