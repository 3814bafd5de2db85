//! The standard normal variable `U`. All is computed with `libm`, so that every platform gives the same bits.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI};

/// `P(U > u)`, to full relative precision far into the upper tail.
pub fn tail(u: f64) -> f64 {
    0.5 * libm::erfc(u * FRAC_1_SQRT_2)
}

pub fn density(u: f64) -> f64 {
    0.5 * FRAC_2_SQRT_PI * FRAC_1_SQRT_2 * libm::exp(-0.5 * u * u)
}

/// The least `u` whose tail is at most `probability`.
pub fn tail_quantile(probability: f64) -> f64 {
    let (mut low, mut high) = (-40.0, 40.0);
    for _ in 0..64 {
        let middle = 0.5 * (low + high);
        if tail(middle) <= probability { high = middle } else { low = middle }
    }
    high
}

/// A point on the axis of `U`, with what it takes to integrate up to it.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub score: f64,
    /// The smaller of the two tails: differences of these keep their precision.
    outer: f64,
    density: f64,
}

/// `E[1]`, `E[U]` and `E[U²]` over an interval.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slice {
    pub weight: f64,
    pub first: f64,
    pub second: f64,
}

impl Point {
    /// Beyond this score lies a probability of 1e-17, which is taken as none.
    pub const EXTREME: f64 = 8.5;
    pub const BOTTOM: Self = Self { score: -Self::EXTREME, outer: 0.0, density: 0.0 };
    pub const TOP: Self = Self { score: Self::EXTREME, outer: 0.0, density: 0.0 };

    #[inline]
    pub fn at(score: f64) -> Self {
        if score <= -Self::EXTREME {
            Self::BOTTOM
        } else if score >= Self::EXTREME {
            Self::TOP
        } else {
            Self { score, outer: tail(score.abs()), density: density(score) }
        }
    }

    #[inline]
    pub fn up_to(self, high: Self) -> Slice {
        let weight = if high.score <= 0.0 {
            high.outer - self.outer
        } else if self.score > 0.0 {
            self.outer - high.outer
        } else {
            1.0 - self.outer - high.outer
        };
        let second = weight + self.score * self.density - high.score * high.density;
        Slice { weight, first: self.density - high.density, second }
    }
}
