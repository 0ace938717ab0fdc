//! Boxes on which even cuts would go on for long. Only Taylor models discard anything here.

use crate::function::Tape;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::taylor::{self, Expanded};
use crate::kernel::curve::{Lent, Prover, epsilon};

/// At the middle of the box, an equation must be this many times less exact than a number.
const CANCELLATION: f64 = 65_536.0;

/// Contracts `x` by Taylor models if the doubt in the gradient of an equation outweighs the gradient.
/// Near a singular point of an expanded polynomial, first-order forms then exclude nothing.
pub(super) fn expand_if_flat<I: Interval>(
    tape: &Tape<I>,
    prover: &mut Prover<I>,
    x: &mut [I],
    steps: &mut u64,
) -> Expanded {
    let Lent { function, matrix, values, .. } = prover.lend();
    let cancels = |value: &I| value.width_f64() > CANCELLATION * epsilon::<I>() * value.mag_f64();
    if !(function.values(&x.iter().map(I::mid).collect::<Vec<I>>(), values)
        && values.iter().any(cancels))
    {
        return Expanded::Open;
    }
    let excess =
        |(j, entry): &(usize, I)| (entry.width_f64() - entry.abs().to_f64s().0) * x[*j].width_f64();
    let is_flat = |row: &[(usize, I)]| row.iter().map(excess).sum::<f64>() > 0.0;
    if !(function.jacobian(x, matrix) && matrix.rows().any(is_flat)) {
        return Expanded::Open;
    }
    // A side at its last digits is the end for a root, but a curve may still run along the others.
    let is_spent = |(j, side): (usize, &I)| side.width_f64() <= 16.0 * prover.resolution(j, side);
    match taylor::expand(tape, x, steps) {
        Expanded::Noise if x.iter().enumerate().any(is_spent) => Expanded::Open,
        expanded => expanded,
    }
}

/// A variable whose side makes an equation unbounded wherever the others are, as that of `x` does
/// for `y = x·ln(x)` at zero. Cuts of the others would only multiply the boxes along that wall.
///
/// It is judged at two opposite corners of the others and between them. `remains` tells whether
/// contraction leaves anything of a box.
pub(super) fn wall<I: Interval>(
    prover: &mut Prover<I>,
    x: &[I],
    mut remains: impl FnMut(&mut [I]) -> bool,
) -> Option<usize> {
    let Lent { function, values, .. } = prover.lend();
    let mut is_unbounded = |x: &[I]| !function.values(x, values) && !boxes::is_bounded(values);
    (boxes::is_bounded(x) && is_unbounded(x)).then_some(())?;
    (0..x.len()).find(|&variable| {
        [I::mid, I::lower, I::upper].into_iter().all(|sample| {
            let mut probe: Vec<I> = x.iter().map(sample).collect();
            probe[variable] = x[variable].clone();
            is_unbounded(&probe) && remains(&mut probe)
        })
    })
}
