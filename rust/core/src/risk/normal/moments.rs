//! Propagates the moments of a route's times: each arrival is refitted as jointly normal with the day's factors.
//!
//! With one period this is Algorithm 3 of Bomboi (2020); periods add Algorithm 4, and the joint limit Algorithm 5.

use std::sync::Arc;

use super::departure::Departure;
use super::factor_law::FactorLaw;
use super::model::Traffic;
use super::standard::{Point, tail, tail_quantile};
use crate::instance::Timing;
use crate::risk::vector::{dot, set_scaled, widest};
use crate::risk::{Expected, RandomLegs, Risk};
use crate::rounding::{TOLERANCE, widened};

/// An arrival with less variance than this is certain.
const LEAST_VARIANCE: f64 = 1e-18;

/// Accepts the routes whose chance of missing windows, by the normal approximation, is within a [`Risk`].
#[derive(Clone, Debug)]
pub struct MomentModel {
    pub(super) traffic: Arc<Traffic>,
    pub(super) risk: Risk,
    /// The standard deviations by which every expected arrival must precede the closing of its window.
    pub(super) margin: f64,
    /// With a margin of this many standard deviations, a window's risk is too small to change a sum near `epsilon`.
    safe_margin: f64,
}

/// A partial route under a [`MomentModel`].
#[derive(Clone, Debug)]
pub struct Moments {
    departure: Departure,
    /// The covariance of the factors with the standardised last arrival. Its Euclidean norm is at most 1.
    link: Box<[f64]>,
    law: FactorLaw,
    driving: f64,
    waiting: f64,
    /// The sum of the windows' risks so far; kept only under a joint limit.
    spent: f64,
}

/// The moments of the next arrival, without its covariance with the factors, which is computed later.
struct Arrival {
    driving: f64,
    variance: f64,
    /// How much of the old link carries over into that covariance.
    carried: f64,
}

impl MomentModel {
    pub fn new(traffic: Arc<Traffic>, risk: Risk) -> Self {
        assert!(0.0 < risk.epsilon && risk.epsilon < 1.0);
        Self { traffic, risk, margin: tail_quantile(risk.epsilon), safe_margin: tail_quantile(risk.epsilon * 1e-16) }
    }

    pub fn traffic(&self) -> &Arc<Traffic> {
        &self.traffic
    }

    /// A truck that sets out at `time`.
    pub fn start(&self, time: f64) -> Moments {
        Moments {
            departure: Departure::at(&self.traffic, time),
            link: vec![0.0; self.traffic.factors()].into(),
            law: FactorLaw::default(),
            driving: 0.0,
            waiting: 0.0,
            spent: 0.0,
        }
    }

    /// See [`crate::risk::Law::extend`].
    #[inline]
    pub fn extend(&self, state: &Moments, from: &Timing, to: &Timing, next: &mut Moments) -> bool {
        !self.is_hopeless(state, from, to)
            && widest(
                #[inline(always)]
                || self.advance(state, from, to, next),
            )
    }

    /// A quick test that saves most dot products: the road may be missing, or the truck is late on average even if the
    /// factors shorten the leg as much as they can.
    #[inline(always)]
    fn is_hopeless(&self, state: &Moments, from: &Timing, to: &Timing) -> bool {
        let mut soonest = state.departure.mean;
        for piece in state.departure.pieces() {
            let leg = self.traffic.leg(piece.period, from, to);
            if leg.mean == f64::INFINITY {
                return true;
            }
            soonest +=
                piece.u.weight * leg.mean - leg.shared_sd * (piece.u.first.abs() + piece.u.weight * state.law.drift);
        }
        self.risk.at(to) <= 0.5 && soonest > widened(to.latest + 2.0 * TOLERANCE, state.departure.mean)
    }

    /// Given the standardised last arrival `U`, a leg is normal with a mean of `mean + slope·U`.
    #[inline(always)]
    fn arrival(&self, state: &Moments, from: &Timing, to: &Timing) -> Arrival {
        // Means are taken from that of the likeliest period, so that small variances do not cancel away.
        let pieces = state.departure.pieces();
        let likeliest = pieces.iter().fold(&pieces[0], |best, p| if p.u.weight > best.u.weight { p } else { best });
        let origin = self.traffic.leg(likeliest.period, from, to).mean;
        let (mut shift, mut square, mut carried) = (0.0, 0.0, 0.0);
        for piece in pieces {
            let (leg, loading) =
                (self.traffic.leg(piece.period, from, to), self.traffic.loading(piece.period, from, to));
            let (rise, fall) = state.law.effect_on(loading);
            let (mean, slope, u) = (leg.mean - origin + rise, dot(loading, &state.link), piece.u);
            shift += mean * u.weight + slope * u.first;
            square += mean * (mean * u.weight + 2.0 * (slope * u.first + piece.delay))
                + slope * (slope * (u.second - u.weight) + 2.0 * piece.delay_by_u)
                + u.weight * (leg.variance - fall);
            carried += piece.delay_by_u + mean * u.first + slope * (u.second - u.weight);
        }
        Arrival { driving: origin + shift, variance: state.departure.variance + square - shift * shift, carried }
    }

    /// The risk spent once a window with `slack` after the expected arrival is added, unless that is too much.
    #[inline(always)]
    fn spend(&self, spent: f64, slack: f64, sd: f64, own_epsilon: Option<f64>) -> Option<f64> {
        if let Some(epsilon) = own_epsilon {
            return (if sd > 0.0 { tail(slack / sd) <= epsilon } else { slack >= 0.0 }).then_some(spent);
        }
        if slack < self.margin * sd {
            return None;
        }
        if !self.risk.joint || slack >= self.safe_margin * sd {
            return Some(spent);
        }
        Some(spent + tail(slack / sd)).filter(|&spent| spent <= self.risk.epsilon)
    }

    #[inline(always)]
    fn advance(&self, state: &Moments, from: &Timing, to: &Timing, next: &mut Moments) -> bool {
        let Arrival { driving, variance, carried } = self.arrival(state, from, to);
        let mut mean = state.departure.mean + driving;
        let mut sd = if variance > LEAST_VARIANCE { variance.sqrt() } else { 0.0 };
        let slack = to.latest + TOLERANCE - mean;
        let Some(spent) = self.spend(state.spent, slack, sd, to.epsilon) else { return false };

        let per_sd = if sd > 0.0 { 1.0 / sd } else { 0.0 };
        set_scaled(&mut next.link, carried * per_sd, &state.link);
        for piece in state.departure.pieces() {
            let loading = self.traffic.loading(piece.period, from, to);
            state.law.add_covariance(&mut next.link, piece.u.weight * per_sd, loading);
        }
        if self.risk.truncate {
            next.law.copy_from(&state.law);
            if slack < Point::EXTREME * sd && to.epsilon.is_none() {
                (mean, sd) = next.truncate(mean, sd, slack);
            }
        }
        next.waiting = state.waiting + next.departure.fit(&self.traffic, mean, sd, to);
        (next.driving, next.spent) = (state.driving + driving, spent);
        true
    }
}

impl Moments {
    pub fn expected(&self) -> Expected {
        Expected { departure: self.departure.mean, lag: 0.0, driving: self.driving, waiting: self.waiting }
    }

    /// Conditions on the arrival being at most `slack` after its mean. Returns its new mean and standard deviation.
    fn truncate(&mut self, mean: f64, sd: f64, slack: f64) -> (f64, f64) {
        let score = slack / sd;
        let in_time = Point::BOTTOM.up_to(Point::at(score));
        let shift = in_time.first / in_time.weight;
        let lost_variance = shift * (shift - score);
        self.law.condition(&self.link, shift, lost_variance);
        let shrink = (1.0 - lost_variance).sqrt();
        self.link.iter_mut().for_each(|entry| *entry *= shrink);
        (mean + sd * shift, sd * shrink)
    }
}
