//! `cargo bench --bench empirical`: a route over the drawn days, by the law's vector operations and by a scalar loop.

mod timing;

use std::sync::Arc;

use drayage_core::instance::Timing;
use drayage_core::risk::empirical::{DrawnDays, EmpiricalLaw, Quantiles, Traffic};
use drayage_core::risk::{Law, Periods, Risk, Sampler};
use drayage_core::rounding::TOLERANCE;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use timing::seconds;

const SITES: usize = 9;
const FACTORS: usize = 33;
const REPEATS: usize = 2_000;
const RISK: Risk = Risk { epsilon: 0.05, joint: true, truncate: false };

/// Synthetic legs of 10 to 40 minutes, skewed to the right, which share about half of their variance.
fn traffic(starts: &[f64]) -> Arc<Traffic> {
    let (mut random, legs) = (Xoshiro256PlusPlus::seed_from_u64(0), starts.len() * SITES * SITES);
    let means: Vec<f64> = (0..legs).map(|_| random.random_range(10.0..40.0)).collect();
    let scales: Vec<f64> = means.iter().map(|mean| 0.15 * mean).collect();
    let directions: Vec<f64> = (0..legs * FACTORS).map(|_| random.random_range(-0.09..0.34)).collect();
    let values: Vec<f64> = (-512..=512).map(|entry| 2.5 * (f64::from(entry) / 284.0).exp_m1()).collect();
    Arc::new(Traffic::new(SITES, starts, &means, &scales, &directions, Quantiles { values: &values, reach: 4.5 }))
}

/// One day after the other. `legs` has the minutes of each leg, in each period, on each day.
fn scalar(periods: &Periods, legs: &[Vec<Vec<f64>>], stops: &[Timing], now: &mut [f64], missed: &mut [bool]) -> f64 {
    now.fill(0.0);
    missed.fill(false);
    let (mut driving, mut waiting, mut misses) = (0.0, 0.0, 0);
    for (minutes, stop) in legs.iter().zip(&stops[1..]) {
        for (day, now) in now.iter_mut().enumerate() {
            let leg = minutes[periods.at(*now)][day];
            let arrival = *now + leg;
            if arrival > stop.latest + TOLERANCE && !std::mem::replace(&mut missed[day], true) {
                misses += 1;
            }
            let begins = if arrival > stop.earliest { arrival } else { stop.earliest };
            (driving, waiting, *now) = (driving + leg, waiting + (begins - arrival), begins + stop.service);
        }
    }
    assert!(f64::from(misses) <= RISK.epsilon * now.len() as f64);
    (driving + waiting) / now.len() as f64
}

fn compare(periods: usize, days: usize) {
    let starts: Vec<f64> = (0..periods).map(|hour| 60.0 * hour as f64).collect();
    let stop = |site: usize| {
        let earliest = 40.0 * site as f64 - 15.0;
        Timing { site, service: 15.0, earliest, latest: earliest + 90.0, epsilon: None }
    };
    let (stops, traffic): (Vec<Timing>, _) = ((0..SITES).map(stop).collect(), traffic(&starts));
    let drawn = Arc::new(DrawnDays::new(traffic.clone(), days, 0));
    let law = EmpiricalLaw::new(drawn.clone(), RISK, RISK.epsilon, None);

    let (start, mut states) = (law.start(0.0), [law.start(0.0), law.start(0.0)]);
    let mut by_vectors = || {
        let [state, next] = &mut states;
        for (position, leg) in stops.windows(2).enumerate() {
            assert!(law.extend(if position == 0 { &start } else { state }, &leg[0], &leg[1], next));
            std::mem::swap(state, next);
        }
        let end = law.expected(state);
        end.driving + end.waiting
    };
    let of_leg = |site| (0..periods).map(|period| drawn.minutes(period, [site, site + 1])).collect();
    let (legs, clock): (Vec<Vec<Vec<f64>>>, _) = ((0..SITES - 1).map(of_leg).collect(), Periods::new(&starts));
    let (mut now, mut missed) = (vec![0.0; days], vec![false; days]);
    let mut by_days = || scalar(&clock, std::hint::black_box(&legs), &stops, &mut now, &mut missed);
    assert!((by_vectors() - by_days()).abs() < 1e-9);

    let a_leg = |route: &mut dyn FnMut() -> f64| {
        1e9 * seconds(|| (0..REPEATS).map(|_| route()).sum::<f64>()) / (REPEATS * legs.len()) as f64
    };
    let (vector, scalar) = (a_leg(&mut by_vectors), a_leg(&mut by_days));
    let ratio = scalar / vector;
    println!(
        "{periods} periods, {days} days: a leg in {vector:.0} ns, scalar {scalar:.0} ns, {ratio:.1} times as long"
    );
    assert!(ratio > 1.5, "the legs are no longer vector operations");

    let sampler = Sampler::new(traffic, RISK, 100_000, 0);
    let time = seconds(|| sampler.shares(0.0, &stops[..8], &|| false));
    println!("{periods} periods: 7 legs on 100,000 days in {:.1} ms", 1e3 * time);
}

fn main() {
    for (periods, days) in [(1, 512), (13, 512), (1, 2_560), (13, 2_560)] {
        compare(periods, days);
    }
}
