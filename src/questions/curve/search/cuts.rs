//! Where the search for curves cuts a box.

use super::strategy::FAMILY_SIZE;
use crate::function::Tape;
use crate::guess::cut::{Aim, cut_point, smears};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Contractor, Hc4, Outcome};
use crate::kernel::curve::{Components, Covered, Lent, Prover};
use crate::questions::curve::control::{StepControl, best};

/// A side up to this many times narrower than the widest is cut first, if it moves the equations
/// this many times more.
const RIVAL_NARROWER: f64 = 64.0;
const RIVAL_STRONGER: f64 = 2.0;

/// The greatest width of a side, over its magnitude or over its side of `outer` if that is less.
pub(super) fn relative_size<I: Interval>(x: &[I], outer: &[I]) -> f64 {
    let size = |(x, side): (&I, &I)| {
        let width = x.width_f64();
        if width.is_finite() { width / x.mag_f64().max(1.0).min(side.width_f64()) } else { width }
    };
    x.iter().zip(outer).map(size).fold(0.0, f64::max)
}

/// The side across a wall, or else one that is wide in the picture and can be cut. `probe` is made
/// from the tape if it is needed.
pub(super) fn cut<I: Interval>(
    prover: &mut Prover<I>,
    (tape, probe): (Option<&Tape<I>>, &mut Option<Hc4<I>>),
    control: &StepControl<I>,
    x: &[I],
) -> Option<(usize, I)> {
    let outer = &control.domain.outer;
    let remains = |x: &mut [I]| {
        tape.is_some_and(|it| {
            probe.get_or_insert_with(|| Hc4::new(it)).contract(x) != Outcome::Empty
        })
    };
    if let Some(j) = wall(prover, x, remains) {
        let is_open = relative_size(&x[j..=j], &outer[j..=j]) >= control.tolerance;
        return Some((j, cut_point(&x[j]).filter(|_| is_open)?));
    }
    let (scales, points): (_, Vec<Option<I>>) =
        (control.scales(x), x.iter().map(cut_point).collect());
    let width = |j: usize| if points[j].is_some() { x[j].width_f64() / scales[j] } else { 0.0 };
    let widest = best((0..x.len()).map(|j| (j, width(j))))?;
    // A long search box would give boxes that are as long, whatever the size of its curves.
    let rivals = (0..x.len()).filter(|&j| width(j) > width(widest) / RIVAL_NARROWER);
    let (mut choice, Lent { equations, matrix, values, .. }) = (widest, prover.lend());
    if relative_size(x, outer) > 10.0 * FAMILY_SIZE
        && rivals.clone().count() > 1
        && equations.jacobian(x, matrix)
        && matrix.rows().flatten().all(|(_, entry)| entry.is_bounded())
    {
        let mut scores = vec![0.0; x.len()];
        let aim = if values.len() > 1 { Aim::Nonlinearity } else { Aim::Spread };
        smears(matrix, values.len(), x, aim, &mut scores);
        let rival = best(rivals.map(|j| (j, scores[j])));
        choice = rival.filter(|&j| scores[j] > RIVAL_STRONGER * scores[widest]).unwrap_or(widest);
    }
    Some((choice, points[choice].clone()?))
}

/// A variable whose side makes an equation unbounded wherever the others are, as that of `x` does
/// for `y = x·ln(x)` at zero. Cuts of the others would only multiply the boxes along that wall.
///
/// It is judged at two opposite corners of the others and between them. `remains` tells whether
/// contraction leaves anything of a box.
fn wall<I: Interval>(
    prover: &mut Prover<I>,
    x: &[I],
    mut remains: impl FnMut(&mut [I]) -> bool,
) -> Option<usize> {
    let Lent { equations, values, .. } = prover.lend();
    let mut is_unbounded = |x: &[I]| !equations.values(x, values) && !boxes::is_bounded(values);
    (boxes::is_bounded(x) && is_unbounded(x)).then_some(())?;
    (0..x.len()).find(|&variable| {
        [I::mid, I::lower, I::upper].into_iter().all(|sample| {
            let mut probe: Vec<I> = x.iter().map(sample).collect();
            probe[variable] = x[variable].clone();
            is_unbounded(&probe) && remains(&mut probe)
        })
    })
}

/// A covered box that takes so much of `x` that the rest is best cut along its faces.
pub(super) fn cutter<'a, I: Interval>(known: &'a Components<I>, x: &[I]) -> Option<Covered<'a, I>> {
    let (middle, mut best, mut best_share) = (x.iter().map(I::mid).collect::<Vec<I>>(), None, 0.0);
    known.any_covered(&middle, |cutter| {
        let share = share(x, cutter.sides());
        if share > best_share {
            (best, best_share) = (Some(cutter), share);
        }
        share > 1.0
    });
    best
}

/// About the share of `x` that `cutter` takes: over 1 if all, and zero if cutting would not pay.
fn share<I: Interval>(x: &[I], cutter: &[I]) -> f64 {
    let (mut product, mut least, mut cuts) = (1.0, 1f64, 0);
    for (side, cutter) in x.iter().zip(cutter).filter(|(side, cutter)| !side.is_subset(cutter)) {
        let share = side.intersect(cutter).width_f64() / side.width_f64();
        (product, least, cuts) = (product * share, least.min(share), cuts + 1);
    }
    match cuts {
        0 => 2.0,
        1 if least > 0.05 => product,
        _ if product > 0.3 => product,
        _ => 0.0,
    }
}
