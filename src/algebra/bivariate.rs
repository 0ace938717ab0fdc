//! Polynomials in two variables with whole coefficients, expanded exactly around any point.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::descartes::shift;
use super::polynomial::Polynomial;
use super::rational::{Fuel, enclose_scaled};
use crate::interval::Interval;

/// An expansion takes time by the cube of the degree.
const MOST_DEGREE: u32 = 100;

/// It stands for all its multiples. Row `i` has the coefficients of `xⁱ·yʲ`.
#[derive(Clone, Debug)]
pub(crate) struct Bivariate(Vec<Vec<IBig>>);

/// The point `whole / 2^depth`, and the step `2^-depth`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GridPoint {
    pub(crate) whole: i64,
    pub(crate) depth: usize,
}

impl Bivariate {
    /// For a polynomial in the atoms 0 and 1.
    pub(crate) fn new(polynomial: &Polynomial) -> Option<Self> {
        (polynomial.degree() <= MOST_DEGREE && polynomial.atoms().all(|atom| atom < 2))
            .then_some(())?;
        let size = |atom| polynomial.terms().map(|term| term.0.exponent(atom) as usize + 1).max();
        let mut rows = vec![vec![IBig::ZERO; size(1)?]; size(0)?];
        for (monomial, coefficient) in polynomial.clone().primitive().terms() {
            rows[monomial.exponent(0) as usize][monomial.exponent(1) as usize] =
                coefficient.numerator().clone();
        }
        Some(Self(rows))
    }

    /// Each `[i, j]` with its coefficient, for a multiple of it in the steps from `center`.
    pub(crate) fn around<I: Interval>(
        &self,
        center: [GridPoint; 2],
    ) -> Option<Vec<([usize; 2], I)>> {
        let (mut rows, fuel) = (self.0.clone(), &mut Fuel(1_000_000));
        for GridPoint { whole, depth } in [center[1], center[0]] {
            for row in &mut rows {
                row.iter_mut()
                    .rev()
                    .zip(0..)
                    .for_each(|(coefficient, k)| *coefficient <<= depth * k);
                shift(row, &whole.into(), fuel)?;
            }
            let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect();
            rows = (0..rows[0].len()).map(column).collect();
        }
        let bits = rows.iter().flatten().map(BitTest::bit_len).max()? as isize;
        let terms = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, it)| ([i, j], it)));
        Some(
            terms
                .filter(|term| !term.1.is_zero())
                .map(|(powers, it)| (powers, enclose_scaled(it, -bits)))
                .collect(),
        )
    }
}
