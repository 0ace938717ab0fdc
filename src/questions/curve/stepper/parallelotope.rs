//! Steps in parallelotopes: find the next point first, then prove a tube along the chord to it.

use serde::{Deserialize, Serialize};

use super::{Departure, Stride};
use crate::interval::Interval;
use crate::kernel::curve::{Piece, Prover, saved};
use crate::questions::curve::control::best;

/// After so many shorter tries in a row, another variable is tried as the parameter.
const PATIENCE: u32 = 4;
/// Steps are sized for this contraction in the proof, and for at most this [`thickness`].
const STRAIN: f64 = 0.35;
const THICKNESS: f64 = 0.15;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Parallelotopes {
    /// How much each variable is favoured as the parameter, beyond its speed across the picture.
    #[serde(with = "saved::floats")]
    weights: Vec<f64>,
    last: Option<LastStep>,
    setbacks: u32,
    has_failed: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct LastStep {
    /// Where it began.
    #[serde(with = "saved::floats")]
    tangent: Vec<f64>,
    #[serde(with = "saved::floats")]
    change: Vec<f64>,
}

impl Parallelotopes {
    pub(super) fn new(variables: usize) -> Self {
        Self { weights: vec![1.0; variables], last: None, setbacks: 0, has_failed: false }
    }

    /// Steps that keep shrinking may be nearing a turn or a kink of the parameter alone. Then some
    /// other variable is gaining speed on it, or at least is next best.
    fn rival(&self, tangent: &[f64], scores: &[f64], parameter: usize) -> Option<usize> {
        let gains = |j: usize| {
            self.last.as_ref().is_some_and(|LastStep { tangent: old, .. }| {
                (tangent[j] * old[parameter]).abs() > 1.1 * (old[j] * tangent[parameter]).abs()
            })
        };
        let others = || scores.iter().copied().enumerate().filter(|&(j, _)| j != parameter);
        best(others().filter(|&(j, _)| gains(j))).or_else(|| best(others()))
    }

    /// One stride along the tangent, bent as the last step was.
    fn predict<I: Interval>(&self, start: &Departure<I>, stride: &Stride) -> Vec<f64> {
        let (mut change, (p, new)) = (start.extent(stride), (stride.parameter, &start.tangent));
        if let Some(LastStep { tangent: old, change: step }) = &self.last
            && (0.2..5.0).contains(&(change[p] / step[p]))
            && old[p] * new[p] > 0.0
        {
            let weight = 0.5 * change[p] / step[p] * change[p];
            (0..change.len())
                .for_each(|j| change[j] += weight * (new[j] / new[p] - old[j] / old[p]));
        }
        change
    }

    pub(super) fn attempt<I: Interval>(
        &mut self,
        prover: &mut Prover<I>,
        start: &Departure<I>,
        stride: &mut Stride,
    ) -> Option<Piece<I>> {
        let (tangent, from) = (&start.tangent, start.point);
        let score = |j: usize| self.weights[j] * tangent[j].abs() / start.scales[j];
        let scores: Vec<f64> = (0..tangent.len()).map(score).collect();
        let favourite = best(scores.iter().copied().enumerate()).unwrap_or(from.parameter());
        start.turn(stride, favourite);
        let (mut tried, mut rival) = (*stride, None);
        if self.setbacks >= PATIENCE {
            (self.setbacks, rival) = (0, self.rival(tangent, &scores, favourite));
            tried.length *= if rival.is_some() { 3.0 } else { 1.0 };
            start.turn(&mut tried, rival.unwrap_or(favourite));
        }

        let proved = start.land(prover, tried.parameter, &self.predict(start, &tried));
        let proved =
            proved.and_then(|to| prover.join([from, &to], (tried.parameter, &I::entire())));
        let Some((piece, strain)) = proved else {
            if rival.is_none() {
                stride.length *= 0.5;
                (self.setbacks, self.has_failed) = (self.setbacks + 1, true);
            }
            return None;
        };
        if let Some(rival) = rival {
            self.weights[rival] *= 2.0 * scores[favourite] / scores[rival];
            let greatest = self.weights.iter().copied().fold(0.0, f64::max);
            self.weights.iter_mut().for_each(|weight| *weight = (*weight / greatest).max(1e-100));
        }
        let change = |(to, from): (&I, &I)| to.mid().minus(&from.mid()).mid_f64();
        let change: Vec<f64> =
            piece.end().enclosure().iter().zip(from.enclosure()).map(change).collect();
        let most = if std::mem::take(&mut self.has_failed) { 1.1 } else { 2.0 };
        let growth = (STRAIN / strain)
            .powf(0.7)
            .min(THICKNESS / thickness(&piece, &change, start))
            .clamp(0.6, most);
        *stride = Stride { length: tried.length * growth, ..tried };
        self.setbacks = if growth < 1.0 {
            self.setbacks + 1
        } else {
            self.setbacks.saturating_sub(u32::from(growth > 1.2))
        };
        self.last = Some(LastStep { tangent: tangent.clone(), change });
        Some(piece)
    }
}

/// The radius of a tube over its length, in the picture. Thick tubes are valid, but say little about
/// the curve inside. What a single point already has does not count.
fn thickness<I: Interval>(piece: &Piece<I>, change: &[f64], start: &Departure<I>) -> f64 {
    let greatest = |size: &dyn Fn(usize) -> f64| {
        (0..change.len()).map(|j| size(j) / start.scales[j]).fold(0.0, f64::max)
    };
    let radius = |j: usize| {
        0.5 * piece.offsets()[j].width_f64() - 2.0 * piece.end().enclosure()[j].width_f64()
    };
    greatest(&radius) / greatest(&|j| change[j].abs())
}
