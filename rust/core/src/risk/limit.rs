//! The risk that a route may run.

use crate::instance::Timing;

/// A limit on the chance of missing windows. It does not cover a window that has a [`Timing::epsilon`] of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Risk {
    /// Strictly between 0 and 1.
    pub epsilon: f64,
    /// Whether `epsilon` bounds the whole route, rather than each window.
    pub joint: bool,
    /// Whether the normal law conditions its moments on each arrival being in time.
    pub truncate: bool,
}

impl Risk {
    /// The most that this window's own chance of being missed can be in an accepted route.
    #[inline(always)]
    pub fn at(&self, stop: &Timing) -> f64 {
        stop.epsilon.unwrap_or(self.epsilon)
    }

    /// Whether this window shares `epsilon` with the route's other windows.
    #[inline(always)]
    pub fn is_shared_by(&self, stop: &Timing) -> bool {
        self.joint && stop.epsilon.is_none()
    }
}

/// The share of `days` that `misses` are. Every comparison with an epsilon divides in this way, as the checker does.
#[inline(always)]
pub fn share(misses: usize, days: usize) -> f64 {
    misses as f64 / days as f64
}
