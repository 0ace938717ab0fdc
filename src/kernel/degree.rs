//! That an undecided box holds a solution: by an exact point, or by the topological degree.
//!
//! **Theorem** (Kronecker; Kearfott, 1979). Let `f` be continuous on a box, with no root on its boundary. Its
//! degree is the count of the boundary points at which one equation is positive and the others are zero, each
//! with the sign of the others' Jacobian along its face, if those are regular. A box whose degree is not zero
//! holds a root.

use super::contract::{Linearisation, Newton};
use super::face::{AtPoint, at_point, with_values};
use super::linear::{Operator, Update, gauss};
use super::problem::Problem;
use super::undecided::{Reason, Undecided};
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity, Tape, Truth};
use crate::guess::cut::cut_point;
use crate::interval::{Interval, boxes};

/// The work grows with the fifth power of the variables.
const MOST_VARIABLES: usize = 16;
/// The most parts of the boundary, for one box and one choice of the equation.
const MOST_PARTS: usize = 600;
/// A box is widened until its boundary is clear of rounding errors, but not beyond this relative size.
const WIDEST: f64 = 2e-5;

impl<I: Interval> Undecided<I> {
    /// Tries to prove that it holds a solution, for which it may grow.
    pub(crate) fn prove_existence<F: Function<I>>(&mut self, problem: Problem<'_, I, F>) {
        let is_fit = !self.exists()
            && self.reason() != Reason::Surplus
            && boxes::is_bounded(self.enclosure());
        let Some(tape) = problem.function.tape().filter(|_| is_fit) else { return };
        let values = problem.guess_values(self.enclosure(), tape);
        let point = with_values(self.enclosure(), &values, tape);
        if let (AtPoint::Root(Truth::Everywhere), Truth::Everywhere) =
            (at_point(tape, &values), problem.contains(&point, &values))
        {
            return self.include_solution(&point);
        }
        let floor =
            0.5f64.powi(I::PRECISION.min(900) as i32 - 8).max(1e-3 * boxes::size(self.enclosure()));
        for factor in
            (0..12).map(|step| 0.1 * 16f64.powi(step)).filter(|_| point.len() <= MOST_VARIABLES)
        {
            // By different shares, so that a curve through two corners does not stay on the edges.
            let widened = |(side, j): (&I, u32)| {
                let width = side.width_f64().max(floor * side.mag_f64().max(1.0));
                side.plus(&boxes::ball(factor * width * (1.0 + (0.618_034 * f64::from(j)).fract())))
            };
            let x: Vec<I> = self.enclosure().iter().zip(0..).map(widened).collect();
            let is_sound = tape.values(&x).1 >= Regularity::Continuous
                && problem.admits(&x, &mut F::Scratch::default()) == Truth::Everywhere;
            if !is_sound || (factor > 1.0 && boxes::size(&x) > WIDEST) {
                return;
            }
            match (0..x.len() as u32).find_map(|positive| degree(tape, &x, positive)) {
                Some(0) => return,
                Some(_) => return self.include_solution(&x),
                None => {}
            }
        }
    }
}

/// Up to its sign. `None` if a point that may count is not regular, or not clear of a cut.
fn degree<I: Interval>(tape: &Tape<I>, x: &[I], positive: u32) -> Option<i32> {
    let all: Vec<u32> = (0..x.len() as u32).collect();
    let others: Vec<u32> = all.iter().copied().filter(|&row| row != positive).collect();
    let (others, _) = tape.restricted(&others, &all);
    let (mut newton, mut count, mut room) = (Newton::new(&others), 0, MOST_PARTS);
    for (fixed, is_upper) in (0..x.len()).flat_map(|j| [(j, false), (j, true)]) {
        let free: Vec<usize> = (0..x.len()).filter(|&j| j != fixed).collect();
        newton.sweeper.set_unknowns(free.iter().copied());
        let mut parts = vec![x.to_vec()];
        parts[0][fixed] = if is_upper { x[fixed].upper() } else { x[fixed].lower() };
        while let Some(part) = parts.pop() {
            room = room.checked_sub(1)?;
            let value = |x: &[I]| tape.values(x).0.swap_remove(positive as usize);
            if value(&part).is_negative() || !others.values(&part).0.iter().all(I::contains_zero) {
                continue;
            }
            let (mut point, how) = (part.clone(), (Operator::GaussSeidel, Update::Intersect));
            let sweep =
                (!free.is_empty()).then(|| newton.step(&mut point, Linearisation::Jacobian, how));
            if sweep.is_some_and(|it| it.is_empty) || value(&point).is_negative() {
                continue;
            }
            if sweep.is_none_or(|it| it.is_interior) {
                // It holds one such point, off its edges, and the Jacobian is regular throughout.
                let is_reversed = !free.is_empty() && is_reversed(&newton.jacobian, &free)?;
                for _ in (0..8).filter(|_| !free.is_empty()) {
                    (!newton.step(&mut point, Linearisation::Slope, how).is_empty).then_some(())?;
                }
                let value = Some(value(&point)).filter(|it| !it.contains_zero())?;
                count += i32::from(value.is_positive())
                    * if is_reversed ^ is_upper ^ (fixed % 2 == 1) { -1 } else { 1 };
                continue;
            }
            let share = |j: &usize| part[*j].width_f64() / x[*j].width_f64();
            let widest = free.iter().copied().max_by(|a, b| share(a).total_cmp(&share(b)))?;
            let cut = cut_point(&part[widest])
                .filter(|it| it.is_point() && it.is_interior(&part[widest]))?;
            for end in [part[widest].lower(), part[widest].upper()] {
                parts.push(part.clone());
                parts.last_mut()?[widest] = end.hull(&cut);
            }
        }
    }
    Some(count)
}

/// Whether the determinant of these `columns` is negative, given that it is nowhere zero.
fn is_reversed<I: Interval>(matrix: &impl IntervalMatrix<I>, columns: &[usize]) -> Option<bool> {
    let row = |i: usize| columns.iter().map(|&j| matrix.entry(i, j).mid()).collect();
    gauss::has_negative_determinant((0..columns.len()).map(row).collect())
}
