//! Solves with the factors, for one right-hand side or many at once. For guesses only.

use super::Factors;
use crate::halt;

impl Factors {
    /// `right` has a row of `width` numbers per equation, and is used up. `solution` gets one per
    /// column. Zeros in the factors cost no row operation, so a bordered band stays cheap.
    pub(crate) fn substitute(&self, width: usize, right: &mut [f64], solution: &mut [f64]) {
        let span = |row: usize| row * width..(row + 1) * width;
        for &(row, pivot, multiple) in &self.steps {
            let rows = [span(row as usize), span(pivot as usize)];
            let [row, pivot] = right.get_disjoint_mut(rows).expect("no row is its own pivot");
            subtract(row, multiple, pivot);
            halt::poll(width / 16);
        }
        for (column, &pivot) in self.pivots.iter().enumerate().rev() {
            let upper = &self.rows[pivot].entries[column - self.rows[pivot].start..];
            let (own, later) = solution[column * width..].split_at_mut(width);
            own.copy_from_slice(&right[span(pivot)]);
            for (place, &entry) in upper[1..].iter().enumerate() {
                if entry != 0.0 {
                    subtract(own, entry, &later[span(place)]);
                }
            }
            halt::poll(width * upper.len() / 16);
            let inverse = 1.0 / upper[0];
            own.iter_mut().for_each(|entry| *entry *= inverse);
        }
        spoil!(floats, solution);
    }
}

#[inline(always)]
fn subtract(target: &mut [f64], multiple: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= multiple * source);
}
