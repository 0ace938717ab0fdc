//! Products of variables, by number.

use hashbrown::HashMap;

/// The place of a monomial in [`Monomials`].
pub(super) type Monomial = usize;

/// The empty product.
pub(super) const ONE: Monomial = 0;

/// The monomials met so far: 1, then each variable, then the others.
pub(super) struct Monomials {
    /// Each one's variables in order, repeated as often as their exponents say.
    pub(super) factors: Vec<Vec<usize>>,
    by_factors: HashMap<Vec<usize>, Monomial>,
    products: HashMap<[Monomial; 2], Monomial>,
}

impl Monomials {
    pub(super) fn new(variables: usize) -> Self {
        let factors = [Vec::new()].into_iter().chain((0..variables).map(|j| vec![j])).collect();
        Self { factors, by_factors: HashMap::new(), products: HashMap::new() }
    }

    pub(super) fn of_variable(variable: usize) -> Monomial {
        variable + 1
    }

    pub(super) fn degree(&self, monomial: Monomial) -> usize {
        self.factors[monomial].len()
    }

    /// Whether all its exponents are even.
    pub(super) fn is_square(&self, monomial: Monomial) -> bool {
        self.factors[monomial].chunks(2).all(|pair| matches!(pair, [a, b] if a == b))
    }

    pub(super) fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        if a == ONE || b == ONE {
            return a.max(b);
        }
        *self.products.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            let mut factors = [&self.factors[a][..], &self.factors[b]].concat();
            factors.sort_unstable();
            *self.by_factors.entry(factors).or_insert_with_key(|factors| {
                self.factors.push(factors.clone());
                self.factors.len() - 1
            })
        })
    }
}
