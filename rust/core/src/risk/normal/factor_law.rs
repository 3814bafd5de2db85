//! What the arrivals that were in time say about the day's factors.

use crate::risk::vector::{add_scaled, dot};

/// The factors are normal with mean `mean` and covariance `I - Σ r r'`, over the rows `r` of `reductions`. Both
/// are empty until the first truncation.
#[derive(Clone, Debug, Default)]
pub(super) struct FactorLaw {
    mean: Vec<f64>,
    reductions: Vec<f64>,
    /// The Euclidean norm of `mean`.
    pub drift: f64,
}

impl FactorLaw {
    /// Allocates only when the route is longer than any that this value has held.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.mean.clone_from(&other.mean);
        self.reductions.clone_from(&other.reductions);
        self.drift = other.drift;
    }

    /// By how much the mean of a leg with this loading has risen, and its variance fallen.
    #[inline(always)]
    pub fn effect_on(&self, loading: &[f64]) -> (f64, f64) {
        if self.mean.is_empty() {
            return (0.0, 0.0);
        }
        let fall = self.reductions.chunks_exact(loading.len()).map(|row| dot(row, loading).powi(2)).sum();
        (dot(&self.mean, loading), fall)
    }

    /// Adds `weight` times the covariance of the factors with a leg of this loading.
    #[inline(always)]
    pub fn add_covariance(&self, sum: &mut [f64], weight: f64, loading: &[f64]) {
        add_scaled(sum, weight, loading);
        if !self.mean.is_empty() {
            for row in self.reductions.chunks_exact(loading.len()) {
                add_scaled(sum, -weight * dot(row, loading), row);
            }
        }
    }

    /// A standard normal variable, whose covariance with the factors is `link`, turns out to have this mean and to
    /// have lost this much of its variance.
    pub fn condition(&mut self, link: &[f64], mean: f64, lost_variance: f64) {
        self.mean.resize(link.len(), 0.0);
        add_scaled(&mut self.mean, mean, link);
        let scale = lost_variance.sqrt();
        self.reductions.extend(link.iter().map(|entry| scale * entry));
        self.drift = dot(&self.mean, &self.mean).sqrt();
    }
}
