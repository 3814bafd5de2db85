//! The law of the travel times, and the risk that a route may run.

use crate::instance::Timing;
use crate::risk::vector::dot;
use crate::rounding::TOLERANCE;

/// A limit on the chance of missing windows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Risk {
    /// Strictly between 0 and 1.
    pub epsilon: f64,
    /// Whether `epsilon` bounds the whole route, rather than each window.
    pub joint: bool,
    /// Whether the moments are conditioned on each arrival being in time.
    pub truncate: bool,
}

/// The law of one leg in one period.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LegLaw {
    /// Infinity if there is no road.
    pub mean: f64,
    pub variance: f64,
    /// The standard deviations of the part that the factors explain, and of the rest.
    pub shared_sd: f64,
    pub rest_sd: f64,
}

/// Normal travel times that depend on the period in which a leg begins.
#[derive(Clone, Debug)]
pub struct Traffic {
    sites: usize,
    factors: usize,
    /// When each period but the first takes over.
    pub(super) changes: Vec<f64>,
    legs: Vec<LegLaw>,
    loadings: Vec<f64>,
    pub(super) is_certain: bool,
}

impl Traffic {
    /// `means` and the rest's `variances` are indexed `[period][origin][destination]`, and `loadings` by factor after
    /// that. `starts` rise; the first period reaches back without end. A mean of infinity is a missing road, and
    /// travel within a site takes no time whatever is given.
    pub fn new(sites: usize, starts: &[f64], means: &[f64], variances: &[f64], mut loadings: Vec<f64>) -> Self {
        assert!(!means.is_empty() && means.len() == starts.len() * sites * sites && variances.len() == means.len());
        let factors = loadings.len() / means.len();
        assert!(loadings.len() == factors * means.len() && starts.is_sorted());
        let legs: Vec<LegLaw> = (0..means.len())
            .map(|index| {
                let loading = &mut loadings[index * factors..][..factors];
                if index / sites % sites == index % sites {
                    loading.fill(0.0);
                    return LegLaw::default();
                }
                let (shared, rest) = (dot(loading, loading), variances[index]);
                LegLaw { mean: means[index], variance: shared + rest, shared_sd: shared.sqrt(), rest_sd: rest.sqrt() }
            })
            .collect();
        let is_certain = legs.iter().all(|leg| leg.variance == 0.0);
        let changes = starts[1..].iter().map(|start| start - TOLERANCE).collect();
        Self { sites, factors, changes, legs, loadings, is_certain }
    }

    pub fn sites(&self) -> usize {
        self.sites
    }

    pub fn factors(&self) -> usize {
        self.factors
    }

    pub fn periods(&self) -> usize {
        self.changes.len() + 1
    }

    /// The period of a truck that leaves at `time`.
    #[inline]
    pub fn period(&self, time: f64) -> usize {
        self.changes.partition_point(|&change| change <= time)
    }

    #[inline(always)]
    pub(super) fn leg(&self, period: usize, from: &Timing, to: &Timing) -> &LegLaw {
        &self.legs[self.index(period, from, to)]
    }

    #[inline(always)]
    pub(super) fn loading(&self, period: usize, from: &Timing, to: &Timing) -> &[f64] {
        &self.loadings[self.index(period, from, to) * self.factors..][..self.factors]
    }

    #[inline(always)]
    fn index(&self, period: usize, from: &Timing, to: &Timing) -> usize {
        (period * self.sites + from.site) * self.sites + to.site
    }
}
