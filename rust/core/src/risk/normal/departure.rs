//! When a truck leaves a stop, given a normal arrival. It is computed once for all legs from that stop.

use super::model::Traffic;
use super::standard::{Point, Slice};
use crate::instance::Timing;

/// Expectations over the event that the truck leaves in `period`. `U` is the standardised arrival, and `D` the
/// departure minus its mean.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    pub period: usize,
    pub u: Slice,
    /// `E[D]`
    pub delay: f64,
    /// `E[D·U]`
    pub delay_by_u: f64,
}

/// The law of `max(arrival, earliest) + service`, cut into the periods that it may fall in.
#[derive(Clone, Debug)]
pub(super) struct Departure {
    pub mean: f64,
    pub variance: f64,
    /// There is room for every period, so that refitting never allocates.
    pieces: Box<[Piece]>,
    used: usize,
}

impl Departure {
    pub fn at(traffic: &Traffic, time: f64) -> Self {
        let pieces = vec![Piece::default(); traffic.periods.count()].into();
        let mut departure = Self { mean: time, variance: 0.0, pieces, used: 0 };
        departure.fix(traffic, time);
        departure
    }

    #[inline(always)]
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces[..self.used]
    }

    /// Becomes the departure from `stop` after an arrival with this mean and `sd`. Returns the expected wait.
    #[inline]
    pub fn fit(&mut self, traffic: &Traffic, arrival: f64, sd: f64, stop: &Timing) -> f64 {
        // Times are taken from here, so that the variance of a truck that nearly always waits does not cancel away.
        let origin = arrival.max(stop.earliest);
        if sd == 0.0 || stop.earliest - arrival >= Point::EXTREME * sd {
            self.fix(traffic, origin + stop.service);
            return origin - arrival;
        }
        let opening = Point::at((stop.earliest - arrival) / sd);
        let mut period = traffic.periods.at((arrival - Point::EXTREME * sd).max(stop.earliest) + stop.service);

        // A truck that waited leaves at one known time, which is in the first piece.
        let mut waited = Point::BOTTOM.up_to(opening);
        let (held, lead) = (if waited.weight > 0.0 { stop.earliest - origin } else { 0.0 }, arrival - origin);
        let wait = (held - lead) * waited.weight - sd * waited.first;
        let (mut low, mut shift, mut square) = (opening, 0.0, held * held * waited.weight);
        self.used = 0;
        while low.score < Point::EXTREME {
            let change = traffic.periods.changes.get(period);
            let high = change.map_or(Point::TOP, |change| Point::at((change - stop.service - arrival) / sd));
            let Slice { weight, first, second } = low.up_to(high);
            let delay = held * waited.weight + lead * weight + sd * first;
            let delay_by_u = held * waited.first + lead * first + sd * second;
            let u =
                Slice { weight: weight + waited.weight, first: first + waited.first, second: second + waited.second };
            self.pieces[self.used] = Piece { period, u, delay, delay_by_u };
            self.used += 1;
            shift += delay;
            square += lead * lead * weight + 2.0 * lead * sd * first + sd * sd * second;
            (low, period, waited) = (high, period + 1, Slice::default());
        }
        for piece in &mut self.pieces[..self.used] {
            piece.delay -= shift * piece.u.weight;
            piece.delay_by_u -= shift * piece.u.first;
        }
        (self.mean, self.variance) = (origin + shift + stop.service, square - shift * shift);
        wait.max(0.0)
    }

    #[inline]
    fn fix(&mut self, traffic: &Traffic, time: f64) {
        self.pieces[0] =
            Piece { period: traffic.periods.at(time), u: Point::BOTTOM.up_to(Point::TOP), ..Piece::default() };
        (self.mean, self.variance, self.used) = (time, 0.0, 1);
    }
}
