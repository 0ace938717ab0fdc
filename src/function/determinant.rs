//! Determinants and inverses of matrices of expressions, with no pivot and so no new hole.
//!
//! Laplace's expansion, with each minor built once, takes `n·2ⁿ⁻¹` products for a full matrix and
//! far fewer for a banded one. Where that is too many, the recurrence of Faddeev and LeVerrier takes
//! `n⁴`, and gives wider enclosures.

use std::collections::BTreeMap;

use super::symbolic::Field;

/// The most products that an expansion may take, for each determinant and for all of an inverse.
const EXPANDED_DETERMINANT: usize = 60_000;
const EXPANDED_INVERSE: usize = 300_000;

/// The largest matrix for the recurrence, which takes 5 million operations there.
pub(crate) const LARGEST_FULL: usize = 40;

/// Of the `n` by `n` matrix with these entries, row by row. `None` if it is too large.
pub(crate) fn determinant<F: Field>(
    field: &F,
    n: usize,
    entries: &[F::Element],
) -> Option<F::Element> {
    let matrix = Square { field, n, entries };
    let value = match matrix.minors(None, &mut { EXPANDED_DETERMINANT }) {
        Some(minors) => minors.into_values().next().unwrap_or_else(|| field.whole(0)),
        None => matrix.by_recurrence()?.0,
    };
    Some(matrix.with_holes(value))
}

/// Likewise. Each entry is undefined where the matrix is singular.
pub(crate) fn inverse<F: Field>(
    field: &F,
    n: usize,
    entries: &[F::Element],
) -> Option<Vec<F::Element>> {
    let matrix = Square { field, n, entries };
    let (divisor, adjugate) = match matrix.adjugate() {
        Some(adjugate) => (matrix.row_times_column(0, &adjugate, 0), adjugate),
        None => matrix.by_recurrence()?,
    };
    let divisor = matrix.with_holes(divisor);
    Some(adjugate.iter().map(|entry| field.over(entry, &divisor)).collect())
}

struct Square<'a, F: Field> {
    field: &'a F,
    n: usize,
    entries: &'a [F::Element],
}

/// Minors by their columns, in order. One that is missing is zero.
type Minors<E> = BTreeMap<Vec<usize>, E>;

impl<F: Field> Square<'_, F> {
    fn entry(&self, row: usize, column: usize) -> Option<&F::Element> {
        Some(&self.entries[row * self.n + column]).filter(|entry| !self.field.vanishes(entry))
    }

    /// An entry that met only zeros is no part of the value, but must still be defined.
    fn with_holes(&self, value: F::Element) -> F::Element {
        if !self.entries.iter().any(|entry| self.field.vanishes(entry)) {
            return value;
        }
        self.entries.iter().fold(value, |value, entry| self.field.with_holes_of(&value, entry))
    }

    /// The minors of all the rows but one that is `left_out`, each expanded along its last row.
    fn minors(&self, left_out: Option<usize>, room: &mut usize) -> Option<Minors<F::Element>> {
        let (field, n) = (self.field, self.n);
        let rows: Vec<usize> = (0..n).filter(|&row| Some(row) != left_out).collect();
        *room = room.checked_sub(n * n / 64)?;
        let last_use = |column| rows.iter().rfind(|&&row| self.entry(row, column).is_some());
        let last_uses: Vec<_> = (0..n).map(last_use).collect();
        let mut minors = Minors::from([(Vec::new(), field.whole(1))]);
        for (size, &row) in rows.iter().enumerate() {
            let terms: Vec<_> = (0..n).filter_map(|c| Some((c, self.entry(row, c)?))).collect();
            let passed: Vec<_> = (0..n).filter(|&c| last_uses[c] <= Some(&row)).collect();
            let mut larger = Minors::new();
            for (columns, minor) in &minors {
                for &(column, entry) in &terms {
                    let Err(place) = columns.binary_search(&column) else { continue };
                    let mut columns = columns.clone();
                    columns.insert(place, column);
                    // No later row can take a column that has passed.
                    let missed = passed.iter().filter(|c| columns.binary_search(c).is_err());
                    *room = room.checked_sub(1)?;
                    if missed.count() > n - rows.len() {
                        continue;
                    }
                    let sum = larger.entry(columns).or_insert_with(|| field.whole(0));
                    *sum = self.add_signed(sum, &field.times(entry, minor), size + place);
                }
            }
            minors = larger;
        }
        Some(minors)
    }

    fn adjugate(&self) -> Option<Vec<F::Element>> {
        let (n, zero, mut room) = (self.n, self.field.whole(0), EXPANDED_INVERSE);
        let mut adjugate = vec![zero.clone(); n * n];
        for row in 0..n {
            for (columns, minor) in self.minors(Some(row), &mut room)? {
                let column = (0..n).find(|&c| columns.get(c) != Some(&c))?;
                adjugate[column * n + row] = self.add_signed(&zero, &minor, row + column);
            }
        }
        Some(adjugate)
    }

    /// The determinant and the adjugate. With `M₁ = I`, `cₖ = tr(A·Mₖ)/k` and `Mₖ₊₁ = cₖ·I - A·Mₖ`,
    /// they are `cₙ` and `Mₙ`.
    fn by_recurrence(&self) -> Option<(F::Element, Vec<F::Element>)> {
        let (field, n) = (self.field, Some(self.n).filter(|&n| n <= LARGEST_FULL)?);
        let (zero, is_diagonal) = (field.whole(0), |place: usize| place.is_multiple_of(n + 1));
        let mut m: Vec<_> = (0..n * n).map(|at| field.whole(is_diagonal(at).into())).collect();
        let coefficient = |m: &[F::Element], k: usize| {
            let diagonal = (0..n).map(|row| self.row_times_column(row, m, row));
            let trace = diagonal.fold(zero.clone(), |sum, entry| field.plus(&sum, &entry));
            field.over(&trace, &field.whole(k as i32))
        };
        for k in 1..n {
            let c = coefficient(&m, k);
            let next = |at: usize| {
                let product = self.row_times_column(at / n, &m, at % n);
                field.minus(if is_diagonal(at) { &c } else { &zero }, &product)
            };
            m = (0..n * n).map(next).collect();
        }
        Some((coefficient(&m, n), m))
    }

    fn row_times_column(&self, row: usize, other: &[F::Element], column: usize) -> F::Element {
        let term = |k| Some(self.field.times(self.entry(row, k)?, &other[k * self.n + column]));
        (0..self.n).filter_map(term).fold(self.field.whole(0), |sum, it| self.field.plus(&sum, &it))
    }

    /// `sum + (-1)^power·term`
    fn add_signed(&self, sum: &F::Element, term: &F::Element, power: usize) -> F::Element {
        match power % 2 {
            0 => self.field.plus(sum, term),
            _ => self.field.minus(sum, term),
        }
    }
}
