//! Sums and products of Taylor models, cut off at an order.

use super::monomials::{Monomial, Monomials, ONE};
use crate::function::listen::spend;
use crate::interval::Interval;

/// A function's value at each `t` in `[-1, 1]ⁿ` lies in the polynomial at `t` plus the remainder.
#[derive(Clone, Debug)]
pub(crate) struct TaylorModel<I> {
    /// Each monomial at most once, and [`ONE`] first.
    terms: Vec<(Monomial, I)>,
    /// What the order cut off. Rounding errors are in the coefficients.
    pub(crate) remainder: I,
    /// Holds the value at every `t`.
    pub(crate) range: I,
}

impl<I: Interval> TaylorModel<I> {
    pub(super) fn of_constant(value: I) -> Self {
        Self { terms: vec![(ONE, value.clone())], remainder: I::zero(), range: value }
    }

    /// A function of which only the range is known.
    pub(crate) fn of_range(range: &I) -> Self {
        Self { terms: vec![(ONE, I::zero())], remainder: range.clone(), range: range.clone() }
    }

    /// `center + radius·t`, which takes its values in `side`.
    pub(super) fn of_variable(variable: usize, side: &I, [center, radius]: &[I; 2]) -> Self {
        let linear = (Monomials::of_variable(variable), radius.clone());
        let terms = vec![(ONE, center.clone()), linear];
        Self { terms, remainder: I::zero(), range: side.clone() }
    }

    pub(crate) fn constant(&self) -> &I {
        &self.terms[0].1
    }

    /// The coefficient of one variable, if it has one.
    pub(crate) fn linear(&self, variable: usize) -> Option<&I> {
        let wanted = Monomials::of_variable(variable);
        self.terms.iter().find(|(monomial, _)| *monomial == wanted).map(|(_, factor)| factor)
    }

    /// Those of the first `count` variables that have a coefficient, each with it.
    pub(crate) fn linears(&self, count: usize) -> impl Iterator<Item = (usize, &I)> {
        let terms = self.terms[1..].iter().map(|(monomial, factor)| (monomial - 1, factor));
        terms.filter(move |&(variable, _)| variable < count)
    }

    pub(crate) fn shifted(mut self, shift: &I) -> Self {
        self.terms[0].1 = self.constant().plus(shift);
        self.range = self.range.plus(shift);
        self
    }

    /// With another enclosure of its values taken into account.
    pub(super) fn within(mut self, range: &I) -> Self {
        self.range = self.range.intersect(range);
        self
    }
}

/// The operations return `None` once the budget is spent.
pub(crate) struct Algebra<I> {
    pub(super) order: usize,
    /// How many more products of coefficients may be formed.
    budget: usize,
    monomials: Monomials,
    /// The terms of the result so far, and per monomial its place among them.
    sum: Vec<(Monomial, I)>,
    places: Vec<Option<usize>>,
    /// The ranges of a monomial that is a square, and of any other.
    square_range: I,
    signed_range: I,
}

impl<I: Interval> Algebra<I> {
    pub(crate) fn new(variables: usize, order: usize, budget: usize) -> Self {
        assert!(order >= 1, "a variable is a model of order 1");
        Self {
            order,
            budget,
            monomials: Monomials::new(variables),
            sum: Vec::new(),
            places: Vec::new(),
            square_range: I::from_f64s(0.0, 1.0),
            signed_range: I::from_f64s(-1.0, 1.0),
        }
    }

    /// The range of the terms other than the constant and the linear one of `except`.
    pub(crate) fn variation(&self, model: &TaylorModel<I>, except: Option<usize>) -> I {
        let left_out = except.map(Monomials::of_variable);
        let terms = model.terms[1..].iter().filter(|term| Some(term.0) != left_out);
        terms.fold(I::zero(), |sum, term| sum + self.range_of(term))
    }

    /// The sum of the models, each times its factor.
    pub(crate) fn combination(&mut self, parts: &[(I, &TaylorModel<I>)]) -> Option<TaylorModel<I>> {
        self.start();
        let mut remainder = I::zero();
        for (factor, model) in parts {
            self.budget = self.budget.checked_sub(model.terms.len())?;
            spend::<I>(model.terms.len());
            for (monomial, coefficient) in &model.terms {
                self.add(*monomial, coefficient.times(factor));
            }
            remainder = remainder + model.remainder.times(factor);
        }
        Some(self.finish(remainder))
    }

    /// `(p + r)·(q + s) = p·q + r·(q + s) + p·s`, and the part of `p·q` above the order is bounded.
    pub(crate) fn product(
        &mut self,
        a: &TaylorModel<I>,
        b: &TaylorModel<I>,
    ) -> Option<TaylorModel<I>> {
        // The terms of `b` by degree, and the range of those from each degree on.
        let mut levels = vec![Vec::new(); self.order + 1];
        let mut tails = vec![I::zero(); self.order + 2];
        b.terms.iter().for_each(|term| levels[self.monomials.degree(term.0)].push(term));
        for (degree, level) in levels.iter().enumerate().rev() {
            let higher = tails[degree + 1].clone();
            tails[degree] = level.iter().fold(higher, |sum, term| sum + self.range_of(term));
        }
        self.start();
        let mut remainder = a.remainder.times(&b.range);
        for term @ (monomial, coefficient) in a.terms.iter().filter(|term| !term.1.is_zero()) {
            spend::<I>(b.terms.len());
            let room = self.order - self.monomials.degree(*monomial);
            for (other, factor) in levels[..=room].iter().flatten() {
                self.budget = self.budget.checked_sub(1)?;
                let product = self.monomials.product(*monomial, *other);
                self.add(product, coefficient.times(factor));
            }
            remainder = remainder + self.range_of(term) * tails[room + 1].plus(&b.remainder);
        }
        Some(self.finish(remainder).within(&a.range.times(&b.range)))
    }

    /// The polynomial with these coefficients, the constant first, at `x`.
    pub(super) fn polynomial(
        &mut self,
        mut coefficients: Vec<I>,
        x: &TaylorModel<I>,
    ) -> Option<TaylorModel<I>> {
        /// From here on Horner's rule, whose work is the square of the order, is too dear.
        const LONG: usize = 14;
        match &x.terms[..] {
            [(_, constant), (monomial, factor)]
                if coefficients.len() >= LONG
                    && constant.is_zero()
                    && x.remainder.is_zero()
                    && self.monomials.degree(*monomial) * (coefficients.len() - 1)
                        <= self.order =>
            {
                self.budget = self.budget.checked_sub(coefficients.len())?;
                self.start();
                let (mut power, mut scale) = (ONE, I::one());
                for coefficient in &coefficients {
                    self.add(power, coefficient.times(&scale));
                    (power, scale) =
                        (self.monomials.product(power, *monomial), scale.times(factor));
                }
                Some(self.finish(I::zero()))
            }
            _ => {
                let mut sum = TaylorModel::of_constant(coefficients.pop().unwrap_or_else(I::zero));
                for coefficient in coefficients.iter().rev() {
                    sum = self.product(&sum, x)?.shifted(coefficient);
                }
                Some(sum)
            }
        }
    }

    #[cfg(test)]
    pub(super) fn at(&self, model: &TaylorModel<I>, t: &[I]) -> I {
        model.terms.iter().fold(model.remainder.clone(), |sum, (monomial, coefficient)| {
            let factors = self.monomials.factors[*monomial].iter();
            sum + factors
                .fold(coefficient.clone(), |product, &variable| product.times(&t[variable]))
        })
    }

    fn range_of(&self, (monomial, coefficient): &(Monomial, I)) -> I {
        match *monomial {
            ONE => coefficient.clone(),
            _ if self.monomials.is_square(*monomial) => coefficient.times(&self.square_range),
            _ => coefficient.times(&self.signed_range),
        }
    }

    fn start(&mut self) {
        self.sum.drain(..).for_each(|(monomial, _)| self.places[monomial] = None);
        self.add(ONE, I::zero());
    }

    fn add(&mut self, monomial: Monomial, coefficient: I) {
        if self.places.len() <= monomial {
            self.places.resize(monomial + 1, None);
        }
        if let Some(place) = self.places[monomial] {
            self.sum[place].1 = self.sum[place].1.plus(&coefficient);
        } else {
            self.places[monomial] = Some(self.sum.len());
            self.sum.push((monomial, coefficient));
        }
    }

    fn finish(&self, remainder: I) -> TaylorModel<I> {
        let range = self.sum.iter().fold(remainder.clone(), |sum, term| sum + self.range_of(term));
        TaylorModel { terms: self.sum.clone(), remainder, range }
    }
}
