//! The hull of a box's part in a polytope.
//!
//! A simplex method in floats only chooses how to combine the rows. Each combination is then formed
//! and solved in intervals, so it holds whatever the floats were (Neumaier and Shcherbina, 2004).

use crate::guess::combinations::Combinations;
use crate::halt;
use crate::interval::Interval;
use crate::interval::lanes::{LaneBuffer, LaneTask, MAX_LANES, Pack, weights_in};

/// Rows `constant + Σ coefficient·z[column] = 0`, which hold for some points of their intervals.
pub(crate) struct Polytope<I> {
    entries: Vec<(usize, I)>,
    /// Each row's constant, and where its entries end.
    rows: Vec<(I, usize)>,
    guesses: Combinations,
    lanes: LaneBuffer,
}

impl<I: Interval> Polytope<I> {
    /// With room for this many entries and rows.
    pub(crate) fn new(entries: usize, rows: usize) -> Self {
        let (entries, rows) = (Vec::with_capacity(entries), Vec::with_capacity(rows));
        Self { entries, rows, guesses: Combinations::default(), lanes: LaneBuffer::default() }
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.rows.clear();
    }

    /// Adds to the row in the making, which must not yet have this column.
    #[inline]
    pub(crate) fn push_entry(&mut self, column: usize, coefficient: I) {
        if !coefficient.is_zero() {
            self.entries.push((column, coefficient));
        }
    }

    pub(crate) fn finish_row(&mut self, constant: I) {
        self.rows.push((constant, self.entries.len()));
    }

    /// What the last contraction cost, in about nanoseconds.
    pub(crate) fn work(&self) -> u64 {
        (self.guesses.work() + self.guesses.targets.len() * self.entries.len()) as u64
    }

    /// Shrinks the first `wanted` sides of `z`. False if no point of it satisfies the rows.
    pub(crate) fn contract(&mut self, z: &mut [I], wanted: usize) -> bool {
        self.guesses.start(z, wanted, self.rows.len());
        for row in 0..self.rows.len() {
            let entries = row_of(&self.entries, &self.rows, row);
            let constant = &mut self.rows[row].0;
            // Or a stray weight of the wrong sign would bring the infinite bound into a check.
            if self.guesses.add(row, entries, constant) && !constant.is_bounded() {
                let subtract =
                    |sum: I, (j, coefficient): &(usize, I)| sum - coefficient.times(&z[*j]);
                *constant = constant.intersect(&entries.iter().fold(I::zero(), subtract));
                if constant.is_empty() {
                    return false;
                }
            }
        }
        self.guesses.choose();
        self.guesses.targets.is_empty() || I::with_lanes(Check { polytope: self, z })
    }
}

#[inline(always)]
fn row_of<'a, I>(entries: &'a [(usize, I)], rows: &[(I, usize)], row: usize) -> &'a [(usize, I)] {
    &entries[row.checked_sub(1).map_or(0, |before| rows[before].1)..rows[row].1]
}

struct Check<'a, I> {
    polytope: &'a mut Polytope<I>,
    z: &'a mut [I],
}

impl<I: Interval> LaneTask<I> for Check<'_, I> {
    type Output = bool;

    #[inline(always)]
    fn run<P: Pack<I>>(self) -> bool {
        let (Polytope { entries, rows, guesses, lanes }, z) = (self.polytope, self.z);
        let (columns, others) = lanes.packs::<I, P>(2 * z.len()).split_at_mut(z.len());
        let zero = P::splat(&I::zero());
        for (targets, first) in guesses.targets.chunks(P::LANES).zip((0..).step_by(P::LANES)) {
            halt::poll(entries.len());
            columns.fill(zero.clone());
            let mut before = zero.clone();
            for (row, batch) in
                guesses.weights[first / MAX_LANES * rows.len()..][..rows.len()].iter().enumerate()
            {
                let Some(weights) = weights_in::<I, P>(batch, first) else { continue };
                before = before.plus(&weights.times(&P::splat(&rows[row].0)));
                for (column, coefficient) in row_of(entries, rows, row) {
                    columns[*column] =
                        columns[*column].plus(&weights.times(&P::splat(coefficient)));
                }
            }
            // `others[j]` becomes the sum of everything but column `j`.
            let mut after = zero.clone();
            for column in 0..z.len() {
                others[column] = before.clone();
                before = before.plus(&columns[column].times(&P::splat(&z[column])));
            }
            for column in (0..z.len()).rev() {
                others[column] = others[column].plus(&after);
                after = after.plus(&columns[column].times(&P::splat(&z[column])));
            }
            for (lane, &target) in targets.iter().enumerate() {
                z[target] =
                    (-others[target].lane(lane)).mul_rev(&columns[target].lane(lane), &z[target]);
                if z[target].is_empty() {
                    return false;
                }
            }
        }
        true
    }
}
