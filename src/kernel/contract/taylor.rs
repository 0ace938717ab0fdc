//! Contraction by Taylor models, for equations in which much cancels.
//!
//! **Theorem.** At a root, every linear combination of the equations is zero. So if
//! `a·tⱼ + q(t) + R` is a Taylor model of one, the root has `a·tⱼ ∈ -(q([-1, 1]ⁿ) + R)`.
//!
//! Any combinations are sound. Gauss-Jordan elimination on the linear terms chooses them, and since
//! it acts on whole polynomials, what nearly dependent equations share cancels at every order.

use crate::function::Tape;
use crate::function::taylor::{Algebra, TaylorModel, frame};
use crate::interval::Interval;
use crate::interval::size::Size;

/// The orders that are tried in turn, while the remainder is what holds the step back.
const ORDERS: [usize; 5] = [3, 6, 12, 24, 48];
/// The highest order, and the most products of coefficients in one step, for each 53 bits. More bits
/// let more cancel, which takes a higher order to see.
const REACH: (usize, usize) = (12, 100_000);
const MOST_STEPS: usize = 48;

/// What Taylor models show about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TaylorOutcome {
    /// It holds no solution. Its sides no longer mean anything.
    Empty,
    /// Rounding errors or interval constants are as large as the equations' change. A guess.
    Noise,
    Open,
}

/// Contracts `x` while that gains, and counts the steps. The unknowns are the leading variables, one
/// per equation.
pub(crate) fn expand<I: Interval>(tape: &Tape<I>, x: &mut [I], steps: &mut u64) -> TaylorOutcome {
    let (mut level, scale) = (0, (I::PRECISION as usize / 53).clamp(1, 4));
    for _ in 0..MOST_STEPS {
        let Some(&order) = ORDERS.get(level).filter(|&&order| order <= scale * REACH.0) else {
            break;
        };
        *steps += 1;
        let mut algebra = Algebra::new(x.len(), order, scale * REACH.1);
        let Some(rows) = tape.taylor_models(x, &mut algebra) else { break };
        let mut step = TaylorStep { algebra, rows, frames: x.iter().map(frame).collect() };
        let before = x.to_vec();
        if !step.narrow(x) {
            return TaylorOutcome::Empty;
        }
        let is_eliminated = step.eliminate().is_some();
        if !step.narrow(x) {
            return TaylorOutcome::Empty;
        }
        if x.iter()
            .zip(&before)
            .any(|(side, old)| (Size::width(side) / Size::width(old)).get() < 0.7)
        {
            // The orders beyond those of floats are dear, and a smaller box seldom needs them.
            level = if order > REACH.0 { 1 } else { level };
            continue;
        }
        if is_eliminated && step.is_noise(x) {
            return TaylorOutcome::Noise;
        }
        if !step.is_cut_short() {
            break;
        }
        level += 1;
    }
    TaylorOutcome::Open
}

struct TaylorStep<I> {
    algebra: Algebra<I>,
    /// Each is zero at every root.
    rows: Vec<TaylorModel<I>>,
    frames: Vec<[I; 2]>,
}

impl<I: Interval> TaylorStep<I> {
    /// The unknown that moves `row` most, with its coefficient.
    fn pivot<'a>(&self, row: &'a TaylorModel<I>) -> Option<(usize, &'a I)> {
        let candidates = row.linears(self.rows.len()).filter(|(_, a)| !a.contains_zero());
        candidates.max_by(|(_, a), (_, b)| Size::magnitude(*a).total_cmp(Size::magnitude(b)))
    }

    /// Solves each row for its pivot. False if `x` holds no solution.
    fn narrow(&self, x: &mut [I]) -> bool {
        self.rows.iter().all(|row| {
            row.range.contains_zero()
                && self.pivot(row).is_none_or(|(variable, coefficient)| {
                    let rest = self.algebra.variation(row, Some(variable));
                    let t = -(row.constant().plus(&row.remainder) + rest).over(coefficient);
                    let [center, radius] = &self.frames[variable];
                    x[variable] = x[variable].intersect(&center.plus(&radius.times(&t)));
                    !x[variable].is_empty()
                })
        })
    }

    /// `None` if the budget runs out part of the way, which leaves the rows valid.
    fn eliminate(&mut self) -> Option<()> {
        for source in 0..self.rows.len() {
            let Some((variable, pivot)) = self.pivot(&self.rows[source]) else { continue };
            let pivot = pivot.clone();
            for target in (0..self.rows.len()).filter(|&target| target != source) {
                let Some(entry) = self.rows[target].linear(variable) else { continue };
                let multiple = -entry.over(&pivot).mid();
                if multiple.is_bounded() && !multiple.is_zero() {
                    let parts = [(I::one(), &self.rows[target]), (multiple, &self.rows[source])];
                    self.rows[target] = self.algebra.combination(&parts)?;
                }
            }
        }
        Some(())
    }

    /// Whether no row changes by much more than its rounding errors, or those of its pivot.
    fn is_noise(&self, x: &[I]) -> bool {
        let last_digits = Size::half_to_the(f64::from(I::PRECISION) - 4.0);
        let is_spent = |side: &I| Size::width(side) <= last_digits * Size::magnitude(side);
        self.rows.iter().all(|row| {
            let change = self.algebra.variation(row, None).plus(&row.remainder);
            let is_drowned = Size::width(&change) <= Size::new(4.0) * Size::width(row.constant());
            (is_drowned && row.constant().is_bounded())
                || self.pivot(row).is_some_and(|(variable, _)| is_spent(&x[variable]))
        })
    }

    /// Whether a higher order could narrow some row by much.
    fn is_cut_short(&self) -> bool {
        self.rows.iter().any(|row| {
            let polynomial = row.constant().plus(&self.algebra.variation(row, None));
            Size::width(&row.remainder) > Size::new(0.25) * Size::width(&polynomial)
        })
    }
}
