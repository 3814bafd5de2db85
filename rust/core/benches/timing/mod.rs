//! What the benchmarks have in common.

use std::hint::black_box;
use std::time::Instant;

/// The least of five timings.
pub fn seconds<R>(mut work: impl FnMut() -> R) -> f64 {
    let timings = (0..5).map(|_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    });
    timings.fold(f64::INFINITY, f64::min)
}
