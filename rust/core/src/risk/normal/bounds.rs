//! Fixed times that stand in for uncertain ones: a proven lower bound, and a realistic guess.

use super::moments::MomentModel;
use super::standard::{Point, tail_quantile};
use crate::instance::Timing;

/// `height + slope·u`
#[derive(Clone, Copy)]
struct Line {
    height: f64,
    slope: f64,
}

impl MomentModel {
    /// A lower bound on the expected driving time from `from` to `to` in any accepted route, or `None` without a
    /// proof. The truck must leave `from` as that stop says; for the first leg, `start` must lie in its window plus
    /// its service. The bound can be negative where standard deviations dwarf the means.
    ///
    /// Where there is a bound, each expected arrival of an accepted route is at least `max(previous expected arrival,
    /// earliest) + service + bound`, by Jensen's inequality, and at most `latest + TOLERANCE`.
    ///
    /// # Proof
    /// Let `U` be the standardised arrival at `from`, and `h` its covariance with the factors, so `|h| ≤ 1`. The
    /// period `P` rises with `U`, and the expected driving time is `E[t(P)]` with `t(p) = mean(p) + (F(p)·h) U`. For
    /// any two periods, `t(q) - t(p) ≤ mean(q) - mean(p) + |F(q) - F(p)| |U|`, and `E[t(p)] = mean(p)`. A truck that is
    /// in time leaves in one of the `usual` periods. A later one needs `U > margin`, which bounds what it can save over
    /// the last usual one. Among the usual periods the saving is bounded either change by change, each being an event
    /// `U > u`, or for each `U` against the period of the least mean.
    pub fn least_leg(&self, from: &Timing, to: &Timing) -> Option<f64> {
        let traffic = &*self.traffic;
        let mean = |period: usize| traffic.leg(period, from, to).mean;
        let (first, last) = traffic.periods.after(from);
        let open: Vec<usize> = (first..traffic.periods.count()).filter(|&period| mean(period).is_finite()).collect();
        let may_be_late_on_average = self.risk.at(from).max(self.risk.at(to)) > 0.5;
        if !open.is_empty() && !traffic.is_certain && (self.risk.truncate || may_be_late_on_average) {
            return None;
        }
        let (usual, late) = open.split_at(open.partition_point(|&period| period <= last));
        let Some(quickest) = usual.iter().copied().min_by(|&p, &q| mean(p).total_cmp(&mean(q))) else {
            return Some(f64::INFINITY);
        };
        if traffic.is_certain || open.len() == 1 {
            return Some(mean(quickest));
        }

        let saving = |base: usize, other: usize| {
            let pairs = traffic.loading(base, from, to).iter().zip(traffic.loading(other, from, to));
            Line { height: mean(base) - mean(other), slope: pairs.map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt() }
        };
        let savings =
            |base: usize, others: &[usize]| others.iter().map(|&other| saving(base, other)).collect::<Vec<_>>();
        let at_changes: f64 =
            usual.windows(2).map(|pair| expected_best(&[saving(pair[0], pair[1])], -Point::EXTREME)).sum();
        let pointwise = mean(quickest) - 2.0 * expected_best(&savings(quickest, usual), 0.0);
        let margin = from.epsilon.filter(|_| !late.is_empty()).map_or(self.margin, tail_quantile);
        let when_late = expected_best(&savings(usual[usual.len() - 1], late), margin);
        Some((mean(usual[0]) - at_changes).max(pointwise) - when_late)
    }

    /// The mean time from `from` to `to` for a truck that is served early in its window. It proves nothing.
    pub fn typical_leg(&self, from: &Timing, to: &Timing) -> f64 {
        self.traffic.periods.typical(from, |period| self.traffic.leg(period, from, to).mean)
    }
}

/// The integral from `low` upwards, under the standard normal law, of the highest of zero and the lines, whose slopes
/// must not be negative.
fn expected_best(lines: &[Line], mut low: f64) -> f64 {
    let (mut best, mut sum) = (Line { height: 0.0, slope: 0.0 }, 0.0);
    for &line in lines {
        if line.height + line.slope * low > best.height + best.slope * low {
            best = line;
        }
    }
    loop {
        let steeper = lines.iter().filter(|line| line.slope > best.slope);
        let crossings = steeper.map(|&line| (((best.height - line.height) / (line.slope - best.slope)).max(low), line));
        let crossing = crossings.min_by(|a, b| a.0.total_cmp(&b.0));
        let slice = Point::at(low).up_to(crossing.map_or(Point::TOP, |(score, _)| Point::at(score)));
        sum += best.height * slice.weight + best.slope * slice.first;
        let Some(next) = crossing else { return sum };
        (low, best) = next;
    }
}
