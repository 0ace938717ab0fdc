//! The real roots of a polynomial, each in a bracket of its own (Rouillier and Zimmermann, 2004).
//!
//! **Theorem** (Descartes). The roots in an open interval, counted by their orders, are as many as the
//! changes of sign in the Bernstein coefficients on it, or fewer by an even number.
//!
//! Intervals of floats enclose the coefficients. Where one has no clear sign, all are found anew from
//! the exact polynomial.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use num_traits::Zero;

use super::rational::{Fuel, Rational, enclose_scaled};
use super::univariate::Univariate;
use crate::halt;
use crate::interval::{F64, Interval};

/// About ten seconds.
const MOST_FUEL: usize = 100_000_000;

/// The open interval from `start` to `start + 1`, over `2^depth`.
#[derive(Clone, Debug)]
struct Dyadic {
    start: IBig,
    depth: usize,
}

#[derive(Clone, Debug)]
enum Isolation {
    /// The root is the start.
    At(Dyadic),
    /// With the polynomial's sign before the root.
    Around(Dyadic, Sign),
}

/// Every root in a range, in rising order, and perhaps some beside it.
#[derive(Clone, Debug)]
pub(crate) struct RealRoots {
    /// In the variable over `2^scale`, so that all its roots are between -1 and 1.
    coefficients: Vec<IBig>,
    scale: usize,
    brackets: Vec<Isolation>,
}

impl RealRoots {
    /// Each to so many significant `bits`. `None` stands for an infinite end of the `range`, and for far more
    /// work than a dense polynomial of this size takes: intervals do well on a sparse one.
    pub(crate) fn new(
        polynomial: &Univariate,
        range: &[Option<Rational>; 2],
        bits: usize,
    ) -> Option<Self> {
        let (degree, terms) = (polynomial.degree(), polynomial.0.iter().filter(|it| !it.is_zero()));
        let size: usize = terms.map(|it| degree + it.bit_len()).sum();
        let fuel = &mut Fuel(
            (200_000 + degree * size / 8).saturating_mul(1 + bits * bits / 10_000).min(MOST_FUEL),
        );
        let mut roots = Self::isolate(polynomial, range, fuel)?;
        for root in 0..roots.brackets.len() {
            if let Isolation::Around(cell, before) = roots.brackets[root].clone() {
                roots.brackets[root] = roots.narrowed((cell, before), bits, fuel)?;
            }
        }
        Some(roots)
    }

    /// A root that is not simple never gets a bracket.
    fn isolate(
        polynomial: &Univariate,
        range: &[Option<Rational>; 2],
        fuel: &mut Fuel,
    ) -> Option<Self> {
        let Univariate(coefficients) = polynomial.square_free();
        let scale = root_bound(&coefficients);
        fuel.spend(scale * coefficients.len().pow(2) / 1000)?;
        let coefficients = coefficients.iter().zip(0..).map(|(it, power)| it << (scale * power));
        let mut roots = Self { coefficients: coefficients.collect(), scale, brackets: Vec::new() };
        let half = |start: i8| (Dyadic { start: start.into(), depth: 0 }, None);
        let mut open = vec![half(0), half(-1)];
        // Each is the upper half of an interval, or the lower; the start of an upper half is new.
        while let Some((cell, inherited)) = open.pop() {
            let [lo, hi] = roots.ends(&cell);
            if range[0].as_ref().is_some_and(|it| hi < *it)
                || range[1].as_ref().is_some_and(|it| lo > *it)
            {
                continue;
            }
            let is_clear = |it: &Vec<F64>| it.iter().all(|it| it.is_zero() || !it.contains_zero());
            let form =
                Option::filter(inherited, is_clear).or_else(|| roots.bernstein(&cell, fuel))?;
            let is_upper = cell.start.bit(0) == (cell.depth > 0);
            if is_upper && form[0].contains_zero() && roots.value(&cell.start, cell.depth).is_zero()
            {
                roots.brackets.push(Isolation::At(cell.clone()));
            }
            let signs: Vec<bool> =
                form.iter().filter(|it| !it.is_zero()).map(F64::is_negative).collect();
            match signs.windows(2).filter(|pair| pair[0] != pair[1]).count() {
                0 if is_clear(&form) => {}
                1 if is_clear(&form) => {
                    roots.brackets.push(Isolation::Around(cell, signs[0].into()))
                }
                _ => {
                    fuel.spend(10 + form.len() * form.len() / 64)?;
                    let [lower, upper] = halves(form);
                    open.extend([
                        (cell.part(1, 1.into()), Some(upper)),
                        (cell.part(1, 0.into()), Some(lower)),
                    ]);
                }
            }
        }
        Some(roots)
    }

    pub(crate) fn len(&self) -> usize {
        self.brackets.len()
    }

    /// The ends of a closed interval that holds one of the roots. They are equal if they are the root.
    pub(crate) fn bounds(&self, root: usize) -> [Rational; 2] {
        match &self.brackets[root] {
            Isolation::At(cell) => [0, 0].map(|end| self.ends(cell)[end].clone()),
            Isolation::Around(cell, _) => self.ends(cell),
        }
    }

    /// By Abbott's (2014) secant method.
    fn narrowed(
        &self,
        (mut cell, before): (Dyadic, Sign),
        bits: usize,
        fuel: &mut Fuel,
    ) -> Option<Isolation> {
        let size =
            |cell: &Dyadic, end: u8| self.value(&(&cell.start + end), cell.depth).unsigned_abs();
        let (mut sizes, mut step) = ([size(&cell, 0), size(&cell, 1)], 2);
        while let Some(missing) = bits.checked_sub(cell.start.bit_len()).filter(|&it| it > 0) {
            step = step.min(missing);
            let (count, words) = (self.coefficients.len(), 1 + (cell.depth + step) / 64);
            fuel.spend(count * (1 + count * words * (1 + cell.start.bit_len() / 64) / 100))?;
            let last = (UBig::ONE << step) - 1u8;
            let place = (&sizes[0] << step) / (&sizes[0] + &sizes[1] + 1u8);
            let part = cell.part(step, place.clone().into());
            let values = [0u8, 1].map(|end| self.value(&(&part.start + end), part.depth));
            // An end of the bracket may be another root, so its own sign says nothing.
            let is_inner = [!place.is_zero(), place != last];
            if let Some(end) = (0..2).find(|&end| is_inner[end] && values[end].is_zero()) {
                return Some(Isolation::At(Dyadic { start: part.start + end, ..part }));
            }
            let is_after = is_inner[0] && values[0].sign() != before;
            let is_before = is_inner[1] && values[1].sign() == before;
            if !is_after && !is_before {
                (cell, sizes, step) = (part, values.map(UnsignedAbs::unsigned_abs), 2 * step);
            } else if step == 1 {
                cell = cell.part(1, u8::from(is_before).into());
                (sizes, step) = ([size(&cell, 0), size(&cell, 1)], 2);
            } else {
                step /= 2;
            }
        }
        Some(Isolation::Around(cell, before))
    }

    fn ends(&self, cell: &Dyadic) -> [Rational; 2] {
        let end = |end: u8| (&cell.start + end) << self.scale;
        [0, 1].map(|it| Rational::from_parts(end(it), UBig::ONE << cell.depth))
    }

    /// At `whole / 2^depth`, times `2^(depth·degree)`.
    fn value(&self, whole: &IBig, depth: usize) -> IBig {
        halt::poll(self.coefficients.len() * (16 + self.coefficients.len() * depth / 64));
        let terms = self.coefficients.iter().rev().zip(0..);
        terms.fold(IBig::ZERO, |sum, (coefficient, k)| sum * whole + (coefficient << (depth * k)))
    }

    /// Enclosures of a positive multiple of the Bernstein coefficients.
    fn bernstein(&self, cell: &Dyadic, fuel: &mut Fuel) -> Option<Vec<F64>> {
        let degree = self.coefficients.len() - 1;
        fuel.spend(1 + cell.depth * degree * degree / 2000)?;
        let scaled =
            self.coefficients.iter().zip(0..).map(|(it, k)| it << (cell.depth * (degree - k)));
        let mut exact: Vec<IBig> = scaled.collect();
        shift(&mut exact, &cell.start, fuel)?;
        exact.reverse();
        shift(&mut exact, &IBig::ONE, fuel)?;
        exact.reverse();
        // Those are the coefficients times the binomials.
        let binomials = (0..=degree).scan(IBig::ONE, |binomial, k| {
            let next = &*binomial * (degree - k) / (k + 1);
            Some(std::mem::replace(binomial, next))
        });
        let pairs: Vec<(IBig, IBig)> = exact.into_iter().zip(binomials).collect();
        let size =
            |(above, below): &(IBig, IBig)| above.bit_len() as isize - below.bit_len() as isize;
        let excess = pairs.iter().map(size).max()? - 900;
        let quotient = |(above, below): &(IBig, IBig)| {
            let bits = below.bit_len() as isize;
            enclose_scaled::<F64>(above, -bits - excess) / enclose_scaled::<F64>(below, -bits)
        };
        Some(pairs.iter().map(quotient).collect())
    }
}

impl Dyadic {
    /// One of its `2^bits` equal parts.
    fn part(&self, bits: usize, place: IBig) -> Self {
        Self { start: (&self.start << bits) + place, depth: self.depth + bits }
    }
}

/// Every root is smaller than two to this power, by Fujiwara's (1916) bound.
fn root_bound(coefficients: &[IBig]) -> usize {
    let bits = |it: &IBig| it.unsigned_abs().bit_len();
    let lead = coefficients.last().map_or(1, bits);
    let ratios = coefficients.iter().rev().zip(0..).skip(1);
    1 + ratios.map(|(it, k)| (bits(it) + 1).saturating_sub(lead).div_ceil(k)).max().unwrap_or(0)
}

/// From `p(x)` to `p(x + by)`.
pub(super) fn shift(coefficients: &mut [IBig], by: &IBig, fuel: &mut Fuel) -> Option<()> {
    for first in (0..coefficients.len()).filter(|_| !by.is_zero()) {
        let words = coefficients[first].bit_len() / 64 * (1 + by.bit_len() / 64);
        fuel.spend(1 + (coefficients.len() - first) * (16 + words) / 100)?;
        for place in (first + 1..coefficients.len()).rev() {
            let (lower, higher) = coefficients.split_at_mut(place);
            match by.is_one() {
                true => lower[place - 1] += &higher[0],
                false => lower[place - 1] += &higher[0] * by,
            }
        }
    }
    Some(())
}

/// The coefficients on each half of the interval, by de Casteljau's algorithm.
fn halves(mut upper: Vec<F64>) -> [Vec<F64>; 2] {
    let (mut lower, half) = (Vec::with_capacity(upper.len()), F64::from_f64(0.5));
    for count in (0..upper.len()).rev() {
        lower.push(upper[0]);
        (0..count).for_each(|k| upper[k] = (upper[k] + upper[k + 1]) * half);
    }
    [lower, upper]
}
