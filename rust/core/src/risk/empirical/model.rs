//! The travel times of the empirical law.

use crate::risk::scenarios::{BLOCK, Draws, combine};
use crate::risk::{Periods, RandomLegs};

/// A leg takes `mean + scale·Q(direction·z)`, where `z` are the day's factors.
#[derive(Debug)]
pub struct Traffic {
    sites: usize,
    periods: Periods,
    /// Indexed `[period][origin][destination]`. Infinity is no road, and a road is there in all periods or in none.
    means: Vec<f64>,
    scales: Vec<f32>,
    /// For each leg, a weight for each factor. They are multiplied by the table's entries for one unit of a score.
    directions: Vec<f32>,
    quantiles: Vec<f32>,
}

/// Q, as a table for evenly spaced scores from `-reach` to `reach`. A score takes the nearest entry.
pub struct Quantiles<'a> {
    /// They must not fall.
    pub values: &'a [f64],
    pub reach: f64,
}

impl Traffic {
    /// `means` and `scales` are indexed `[period][origin][destination]`, and `directions` by factor after that. Travel
    /// within a site takes no time whatever is given.
    pub fn new(
        sites: usize,
        starts: &[f64],
        means: &[f64],
        scales: &[f64],
        directions: &[f64],
        quantiles: Quantiles,
    ) -> Self {
        let arcs = sites * sites;
        assert!(!means.is_empty() && means.len() == starts.len() * arcs && scales.len() == means.len());
        assert!(directions.len().is_multiple_of(means.len()) && quantiles.values.is_sorted());
        assert!(means.iter().enumerate().all(|(leg, mean)| mean.is_finite() == means[leg % arcs].is_finite()));
        let on_roads = |(leg, &value): (usize, &f64)| if leg / sites % sites == leg % sites { 0.0 } else { value };
        let entries_a_unit = (quantiles.values.len() - 1) as f64 / (2.0 * quantiles.reach);
        Self {
            sites,
            periods: Periods::new(starts),
            means: means.iter().enumerate().map(on_roads).collect(),
            scales: scales.iter().enumerate().map(|leg| on_roads(leg) as f32).collect(),
            directions: directions.iter().map(|weight| (entries_a_unit * weight) as f32).collect(),
            quantiles: quantiles.values.iter().map(|&value| value as f32).collect(),
        }
    }

    pub fn sites(&self) -> usize {
        self.sites
    }

    /// How many legs there are, over all periods.
    pub(super) fn legs(&self) -> usize {
        self.means.len()
    }

    #[inline(always)]
    pub(super) fn leg(&self, period: usize, [origin, destination]: [usize; 2]) -> usize {
        (period * self.sites + origin) * self.sites + destination
    }

    #[inline(always)]
    pub(super) fn mean(&self, leg: usize) -> f64 {
        self.means[leg]
    }

    /// No day has a shorter time for this leg.
    pub(super) fn least(&self, leg: usize) -> f64 {
        (self.means[leg] + f64::from(self.scales[leg] * self.quantiles[0])).max(0.0)
    }

    /// The sum of all legs' directions, each weighted by its scale.
    pub(super) fn usual_direction(&self) -> Vec<f32> {
        let mut sum = vec![0.0; self.factors()];
        for (direction, scale) in self.directions.chunks_exact(self.factors()).zip(&self.scales) {
            sum.iter_mut().zip(direction).for_each(|(sum, weight)| *sum += scale * weight);
        }
        sum
    }

    /// What each day of a block adds to the leg's mean.
    #[inline(always)]
    pub(super) fn noise(&self, leg: usize, factors: &[Draws]) -> Draws {
        let (scale, last) = (self.scales[leg], self.quantiles.len() - 1);
        let mut noise = [0.0; BLOCK];
        if scale == 0.0 {
            return noise;
        }
        let scores = combine(self.directions[leg * factors.len()..].iter().copied(), factors);
        let middle = 0.5 * last as f32 + 0.5;
        for day in 0..BLOCK {
            // The cast rounds down, and turns what is negative into 0.
            noise[day] = scale * self.quantiles[((scores[day] + middle) as u32 as usize).min(last)];
        }
        noise
    }
}

impl RandomLegs for Traffic {
    fn periods(&self) -> &Periods {
        &self.periods
    }

    fn factors(&self) -> usize {
        self.directions.len() / self.means.len()
    }

    #[inline(always)]
    fn draw(&self, period: usize, ends: [usize; 2], factors: &[Draws], _: impl FnOnce() -> Draws) -> (f64, Draws) {
        let leg = self.leg(period, ends);
        (self.means[leg], self.noise(leg, factors))
    }
}
