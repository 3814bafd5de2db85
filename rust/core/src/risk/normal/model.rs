//! The travel times of the normal law.

use crate::instance::Timing;
use crate::risk::scenarios::{Draws, add_row, combine};
use crate::risk::vector::dot;
use crate::risk::{Periods, RandomLegs};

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
    pub(super) periods: Periods,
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
        assert!(loadings.len() == factors * means.len());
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
        Self { sites, factors, periods: Periods::new(starts), legs, loadings, is_certain }
    }

    pub fn sites(&self) -> usize {
        self.sites
    }

    #[inline(always)]
    pub(super) fn leg(&self, period: usize, from: &Timing, to: &Timing) -> &LegLaw {
        &self.legs[self.index(period, [from.site, to.site])]
    }

    #[inline(always)]
    pub(super) fn loading(&self, period: usize, from: &Timing, to: &Timing) -> &[f64] {
        &self.loadings[self.index(period, [from.site, to.site]) * self.factors..][..self.factors]
    }

    #[inline(always)]
    fn index(&self, period: usize, [origin, destination]: [usize; 2]) -> usize {
        (period * self.sites + origin) * self.sites + destination
    }
}

impl RandomLegs for Traffic {
    fn periods(&self) -> &Periods {
        &self.periods
    }

    fn factors(&self) -> usize {
        self.factors
    }

    #[inline(always)]
    fn draw(&self, period: usize, ends: [usize; 2], factors: &[Draws], rest: impl FnOnce() -> Draws) -> (f64, Draws) {
        let index = self.index(period, ends);
        let mut noise = combine(self.loadings[index * self.factors..].iter().map(|&weight| weight as f32), factors);
        let leg = &self.legs[index];
        if leg.rest_sd > 0.0 {
            add_row(&mut noise, leg.rest_sd as f32, &rest());
        }
        (leg.mean, noise)
    }
}
