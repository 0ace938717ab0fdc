//! From a rough point to a proved one.

use super::control::best;
use super::walk::Walker;
use crate::error::Error;
use crate::interval::{Interval, boxes};
use crate::kernel::curve::{Lent, Point, Prover};

/// A curve further off than this share of the picture is not the one that was meant.
const NEAR: f64 = 0.25;

/// A proved point near `guess` that is not proved to be outside the box or an inequality. It is
/// travelled so that the last variable grows, where that is known.
pub(super) fn near<I: Interval>(walker: &mut Walker<I>, guess: &[I]) -> Result<Point<I>, Error> {
    let Walker { prover, control, .. } = walker;
    Error::check_length("the start", guess.len(), control.domain.outer.len())?;
    if !boxes::is_bounded(guess) {
        return Err(Error::Setting { what: "the start", needs: "made of finite numbers" });
    }
    let (scales, outer) = (control.scales(guess), &control.domain.outer);
    let reach = |(j, x): (usize, &I)| {
        x.plus(&boxes::ball(NEAR * scales[j].max(x.mag_f64().min(outer[j].width_f64()))))
    };
    let region: Vec<I> = guess.iter().enumerate().map(reach).collect();
    // An equation may be undefined just beyond a face, and then nothing is proved on the face.
    // Nor is anything proved on a kink, so a start there is nudged off it.
    let nudges = [1e-3, -1e-3].into_iter().filter(|_| prover.has_kinks());
    let tries: Vec<_> =
        [(0.0, 0.0), (1e-3, 0.0)].into_iter().chain(nudges.map(|it| (0.0, it))).collect();
    let point = tries.into_iter().find_map(|(depth, nudge)| {
        let inward = |j: usize| inside(&guess[j], &outer[j], depth * scales[j]);
        let nudged =
            |j: usize| guess[j].mid().plus(&I::from_f64(nudge * scales[j] / (j + 1) as f64)).mid();
        let start = (0..guess.len()).map(|j| if depth > 0.0 { inward(j) } else { nudged(j) });
        let mut point = project(prover, start.collect(), &scales, &region, 60)?;
        for _ in 0..guess.len() {
            let Some(j) = (0..guess.len()).find(|&j| !point.enclosure()[j].overlaps(&outer[j]))
            else {
                break;
            };
            let mut guess = point.center();
            guess[j] = inside(&guess[j], &outer[j], depth * scales[j]);
            point = prover.point(guess, j)?;
        }
        let point = prover.within_inequalities(point).filter(|it| prover.may_start_at(it, true))?;
        let x = point.enclosure();
        (boxes::overlap(x, outer) && boxes::overlap(x, &region)).then_some(point)
    });
    let point = point.ok_or(Error::NoCurve)?;
    Ok(if point.rises(guess.len() - 1) == Some(false) { point.reversed() } else { point })
}

/// The number nearest to `x` that is `depth` inside `side`.
fn inside<I: Interval>(x: &I, side: &I, depth: f64) -> I {
    let (x, depth) = (x.mid(), I::from_f64(depth));
    let core = I::new(side.plus(&depth).lo(), side.minus(&depth).hi());
    let core = if core.is_empty() { side } else { &core };
    match (x.hi() < core.lo(), core.hi() < x.lo()) {
        (true, _) => core.lower(),
        (_, true) => core.upper(),
        _ => x,
    }
}

/// The Gauss-Newton method from `x`, in at most so many `rounds` that stay near `region`, and then a
/// proof.
pub(super) fn project<I: Interval>(
    prover: &mut Prover<I>,
    mut x: Vec<I>,
    scales: &[f64],
    region: &[I],
    rounds: usize,
) -> Option<Point<I>> {
    let (mut parameter, mut strays) = (x.len() - 1, 0);
    for _ in 0..rounds {
        let mut lent = prover.lend();
        lent.equations.values(&x, lent.values).then_some(())?;
        let tangent = tangent(&mut lent, &x, scales, &mut parameter)?;
        let mut change = lent.section.guess(lent.values);
        let dot = |a: &[f64]| {
            (0..a.len()).map(|j| a[j] / scales[j] * (tangent[j] / scales[j])).sum::<f64>()
        };
        let along = dot(&change) / dot(&tangent);
        change.iter_mut().zip(&tangent).for_each(|(change, tangent)| *change -= along * tangent);
        let size = change
            .iter()
            .zip(scales)
            .map(|(change, scale)| (change / scale).abs())
            .fold(0.0, f64::max);
        let damping = (NEAR / size).min(1.0);
        x.iter_mut()
            .zip(&change)
            .for_each(|(x, change)| *x = x.minus(&I::from_f64(damping * change)).mid());
        if size < 1e-9 {
            break;
        }
        strays += usize::from(!boxes::overlap(&x, region));
        (strays <= rounds / 8).then_some(())?;
    }
    prover.point(x, parameter)
}

/// Roughly, the kernel of the Jacobian at `x`, which is left factorised for a good `parameter`.
fn tangent<I: Interval>(
    lent: &mut Lent<I>,
    x: &[I],
    scales: &[f64],
    parameter: &mut usize,
) -> Option<Vec<f64>> {
    lent.equations.jacobian(x, lent.matrix).then_some(())?;
    let mut kernel = |fixed: usize| {
        lent.section.factorise(lent.matrix, fixed).then_some(())?;
        let column = |row: &[(usize, I)]| {
            row.iter().find(|(j, _)| *j == fixed).map_or_else(I::zero, |(_, x)| x.negated())
        };
        let mut kernel = lent.section.guess(&lent.matrix.rows().map(column).collect::<Vec<I>>());
        kernel[fixed] = 1.0;
        kernel.iter().all(|x| x.is_finite()).then_some((fixed, kernel))
    };
    let (fixed, found) = std::iter::once(*parameter).chain(0..x.len()).find_map(&mut kernel)?;
    let score = |j: usize| (j, found[j].abs() / scales[j] * if j == fixed { 1.5 } else { 1.0 });
    *parameter = best((0..x.len()).map(score))?;
    if *parameter == fixed { Some(found) } else { Some(kernel(*parameter)?.1) }
}
