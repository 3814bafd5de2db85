//! Seeded days with wild periods, and routes through them.

use std::sync::Arc;

use drayage_core::instance::Timing;
use drayage_core::risk::normal::{MomentModel, Traffic};
use drayage_core::risk::{Expected, Risk};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub const SITES: usize = 5;
pub const PORT: Timing =
    Timing { site: 0, service: 0.0, earliest: f64::NEG_INFINITY, latest: f64::INFINITY, epsilon: None };

pub fn seeded(seed: u64) -> impl Rng {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub fn risk(epsilon: f64, joint: bool) -> Risk {
    Risk { epsilon, joint, truncate: false }
}

/// Periods of 40 minutes. `spread` is the largest loading, and `closed` the share of missing roads.
pub fn traffic(random: &mut impl Rng, periods: usize, factors: usize, spread: f64, closed: f64) -> Arc<Traffic> {
    let legs = periods * SITES * SITES;
    let starts: Vec<f64> = (0..periods).map(|period| 40.0 * period as f64).collect();
    let means: Vec<f64> = (0..legs)
        .map(|_| if random.random_bool(closed) { f64::INFINITY } else { random.random_range(10.0..40.0) })
        .collect();
    let variances: Vec<f64> = (0..legs).map(|_| spread * random.random::<f64>()).collect();
    let loadings = (0..legs * factors).map(|_| spread * random.random_range(-1.0..1.0)).collect();
    Arc::new(Traffic::new(SITES, &starts, &means, &variances, loadings))
}

/// From the port at time 0 and back. Windows often open just as a period does.
pub fn route(random: &mut impl Rng, stops: usize) -> Vec<Timing> {
    let mut route = vec![PORT];
    for position in 0..stops {
        let opens = 10.0 * (4 * position + random.random_range(0..6)) as f64;
        let width = [15.0, 40.0, 90.0, f64::INFINITY][random.random_range(0..4)];
        route.push(Timing {
            site: random.random_range(0..SITES),
            service: 5.0 * f64::from(random.random_range(0..3)),
            earliest: if random.random_bool(0.2) { f64::NEG_INFINITY } else { opens },
            latest: opens + width,
            epsilon: None,
        });
    }
    route.push(PORT);
    route
}

/// Two sites, one period, and the same law both ways.
pub fn one_road(mean: f64, sd: f64) -> Arc<Traffic> {
    Arc::new(Traffic::new(2, &[0.0], &[mean; 4], &[0.0; 4], vec![sd; 4]))
}

/// The end of a whole route, if the moments accept it. The truck leaves `stops[0]` at time 0.
pub fn drive(model: &MomentModel, stops: &[Timing]) -> Option<Expected> {
    let extend = |state, leg: &[Timing]| {
        let mut next = model.start(0.0);
        model.extend(&state, &leg[0], &leg[1], &mut next).then_some(next)
    };
    stops.windows(2).try_fold(model.start(0.0), extend).map(|end| end.expected())
}
