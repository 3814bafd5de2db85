//! `cargo bench --bench normal`: the dot product, the moments and the sampler, on a synthetic day.

mod timing;

use std::hint::black_box;
use std::sync::Arc;

use drayage_core::instance::Timing;
use drayage_core::risk::normal::{MomentModel, Traffic};
use drayage_core::risk::vector::{dot, widest};
use drayage_core::risk::{Risk, Sampler};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use timing::seconds;

const SITES: usize = 20;
const FACTORS: usize = 33;
const RISK: Risk = Risk { epsilon: 0.05, joint: true, truncate: false };

#[inline(always)]
fn repeat(vector: &[f64], product: impl Fn(&[f64], &[f64]) -> f64) {
    for _ in 0..100_000 {
        black_box(product(black_box(vector), black_box(vector)));
    }
}

fn dot_products(length: usize) {
    let vector = vec![1.5; length];
    let scalar = seconds(|| repeat(&vector, |left, right| left.iter().zip(right).map(|(a, b)| a * b).sum()));
    let portable = seconds(|| repeat(&vector, dot));
    let chosen = seconds(|| {
        widest(
            #[inline(always)]
            || repeat(&vector, dot),
        )
    });
    let [scalar, portable, chosen] = [scalar, portable, chosen].map(|seconds| 1e4 * seconds);
    println!("dot of {length}: scalar {scalar:.1} ns, portable lanes {portable:.1} ns, widest {chosen:.1} ns");
}

/// Counts the extensions that a depth-first search tries, and those that are accepted.
fn search(
    model: &MomentModel,
    stops: &[Timing],
    states: &mut [drayage_core::risk::normal::Moments],
    path: u32,
    at: usize,
) -> [u64; 2] {
    let (state, deeper) = states.split_first_mut().unwrap();
    let mut counts = [0, 0];
    for next in (1..SITES).filter(|next| path >> next & 1 == 0) {
        counts[0] += 1;
        if model.extend(state, &stops[at], &stops[next], &mut deeper[0]) {
            let [tried, accepted] = search(model, stops, deeper, path | 1 << next, next);
            counts = [counts[0] + tried, counts[1] + accepted + 1];
        }
    }
    counts
}

fn routes(periods: usize) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let legs = periods * SITES * SITES;
    let starts: Vec<f64> = (0..periods).map(|hour| 60.0 * hour as f64).collect();
    let means: Vec<f64> = (0..legs).map(|_| random.random_range(10.0..40.0)).collect();
    let loadings = (0..legs * FACTORS).map(|_| random.random_range(-0.5..1.5)).collect();
    let traffic = Arc::new(Traffic::new(SITES, &starts, &means, &vec![0.0; legs], loadings));
    let window = |site: usize| 60.0 * (site % 8) as f64;
    let stops: Vec<Timing> = (0..SITES)
        .map(|site| Timing { site, service: 15.0, earliest: window(site), latest: window(site) + 60.0, epsilon: None })
        .collect();

    let model = MomentModel::new(traffic.clone(), RISK);
    let (mut states, mut counts) = (vec![model.start(0.0); SITES + 1], [0, 0]);
    let time = seconds(|| counts = search(&model, &stops, &mut states, 0, 0));
    let [tried, accepted] = counts.map(|count| count as f64 / time / 1e6);
    println!("{periods} periods: {tried:.1} million extensions a second, {accepted:.1} million of them accepted");

    let sampler = Sampler::new(traffic, RISK, 100_000, 0);
    let time = seconds(|| sampler.shares(0.0, &stops[..8], &|| false));
    println!("{periods} periods: 7 legs on 100,000 days in {:.1} ms", 1e3 * time);
}

fn main() {
    [FACTORS, 400].into_iter().for_each(dot_products);
    [1, 13].into_iter().for_each(routes);
}
