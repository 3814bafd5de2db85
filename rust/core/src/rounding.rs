//! How a sum of floating-point numbers is compared with a limit.
//!
//! The checker adds up times and demands from the start of a route, and accepts a sum of at most `limit + TOLERANCE`.
//! A forward extension makes the same additions in the same order, so it reaches the same verdict, bit for bit.
//!
//! Any other sum rounds differently: one that runs backwards, one that joins two halves, or one over lower bounds. A
//! proof may rest on such a sum only if it is compared with a [`widened`] limit. It then accepts every route that the
//! checker accepts, and a few more, which are dropped when they are evaluated forwards.

/// The minutes, or units of demand, by which a limit may be exceeded. Users are promised 1e-6. The rest makes sure that
/// an excess of exactly 1e-6 is allowed however its sum rounds. Python's `TOLERANCE` must be the same number.
pub const TOLERANCE: f64 = 1.01e-6;

/// The longest route has 10,000 stops and two additions for each, and an addition errs by at most 1.2e-16 of its
/// result. Two such sums therefore differ by less than half of this share.
const ROUNDING: f64 = 1e-11;

/// Raises `limit` by more than rounding can add to a sum whose partial results are at most `|limit| + |scale|`.
#[inline]
pub fn widened(limit: f64, scale: f64) -> f64 {
    limit + ROUNDING * (limit.abs() + scale.abs())
}
