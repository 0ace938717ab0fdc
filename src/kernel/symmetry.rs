//! Searching one part of the box, and mapping what is found to the others.
//!
//! **Theorem.** Let a finite group of shuffles of the variables keep the search box, the roots and the
//! solutions. Call the point of an orbit that is last in lexicographic order its *leader*. If a shuffle
//! keeps the variables before `xₖ` and puts `±xⱼ` in its place, every leader has `±xⱼ ≤ xₖ`. And boxes that
//! hold every solution which is a leader hold, with their images, every solution.

use std::collections::BTreeSet;

use super::claims::Claims;
use super::live::{Live, Narrowed};
use super::problem::Problem;
use super::root::Root;
use super::undecided::{Reason, Undecided};
use crate::algebra::expansion::Expansion;
use crate::algebra::polynomial::Polynomial;
use crate::algebra::rational::Rational;
use crate::digest::Digest;
use crate::function::Function;
use crate::guess::symmetry::Shuffle;
use crate::interval::{Interval, boxes};

/// A stopped report lists each pending box so many times at most.
pub(crate) const MOST_SHUFFLES: usize = 720;

/// A group of shuffles that is proved to keep one problem.
#[derive(Debug)]
pub(crate) struct Symmetry {
    /// All but the identity.
    shuffles: Vec<Shuffle>,
    /// Each `k`, with a `±xⱼ` that no leader has above `xₖ`.
    orders: BTreeSet<(usize, (usize, bool))>,
}

impl Symmetry {
    /// The group of those `guesses` that are symmetries. `None` if it is trivial or too large.
    pub(crate) fn prove<I: Interval, F: Function<I>>(
        problem: Problem<'_, I, F>,
        expansion: &Expansion,
        mut guesses: Vec<Shuffle>,
    ) -> Option<Self> {
        problem.check_source(expansion.source());
        let (x, mut expansion) =
            (problem.search_box(), (!guesses.is_empty()).then(|| expansion.clone())?);
        guesses.retain(|shuffle| {
            let sources: BTreeSet<usize> = shuffle.iter().map(|it| it.0).collect();
            let is_permutation = shuffle.len() == x.len() && sources.into_iter().eq(0..x.len());
            is_permutation
                && boxes::is_subset(&image(shuffle, x), x)
                && expansion.is_invariant(&shuffle.iter().map(signed_variable).collect::<Vec<_>>())
        });
        Self::generated(&guesses, x.len())
    }

    fn generated(generators: &[Shuffle], variables: usize) -> Option<Self> {
        let identity: Shuffle = (0..variables).map(|it| (it, false)).collect();
        let (mut group, mut open) = (BTreeSet::from([identity.clone()]), vec![identity.clone()]);
        while let Some(shuffle) = open.pop() {
            for generator in generators {
                let through = |&(source, flips): &(usize, bool)| {
                    (generator[source].0, generator[source].1 != flips)
                };
                let product: Shuffle = shuffle.iter().map(through).collect();
                open.extend(group.insert(product.clone()).then_some(product));
            }
            (group.len() <= MOST_SHUFFLES).then_some(())?;
        }
        group.remove(&identity);
        let first_moved =
            |it: &Shuffle| it.iter().copied().enumerate().find(|&(k, to)| to != (k, false));
        let orders: BTreeSet<_> = group.iter().filter_map(first_moved).collect();
        (!group.is_empty()).then(|| Self { shuffles: group.into_iter().collect(), orders })
    }

    /// The size of the group.
    pub(crate) fn order(&self) -> usize {
        self.shuffles.len() + 1
    }

    /// It is the same for two symmetries only if their searches keep the same points.
    pub(crate) fn digest(&self) -> Digest {
        let numbers =
            self.shuffles.iter().flatten().map(|&(j, flips)| 2 * j as u64 + u64::from(flips));
        numbers.fold(Digest::new(), Digest::number)
    }

    /// Cuts off what holds no leader, and says whether any part is left.
    fn narrow<I: Interval>(&self, x: &mut [I]) -> bool {
        self.orders.iter().chain(self.orders.iter().rev()).all(|&(k, (j, is_negated))| {
            let signed = |side: I| if is_negated { -side } else { side };
            if j == k {
                x[k] = x[k].intersect(&I::nonnegative());
            } else {
                x[k] = x[k].intersect(&(signed(x[j].clone()) + I::nonnegative()));
                x[j] = x[j].intersect(&signed(x[k].minus(&I::nonnegative())));
            }
            !x[k].is_empty() && !x[j].is_empty()
        })
    }

    /// The shuffles that a box needs: none if it holds no leader.
    fn shuffles_for<I: Interval>(&self, x: &[I]) -> &[Shuffle] {
        if self.narrow(&mut x.to_vec()) { &self.shuffles } else { &[] }
    }

    /// Boxes that hold the other points of the orbit of each leader in `x`.
    pub(crate) fn images<I: Interval>(&self, x: &[I]) -> impl Iterator<Item = Vec<I>> {
        self.shuffles_for(x).iter().map(move |shuffle| image(shuffle, x))
    }

    /// Adds the images of the roots and of the undecided boxes.
    pub(crate) fn spread<I: Interval, F: Function<I>>(
        &self,
        problem: Problem<'_, I, F>,
        claims: &mut Claims<I>,
    ) {
        let (Claims { roots, undecided, .. }, scratch) = (claims, &mut F::Scratch::default());
        for part in undecided.clone() {
            undecided
                .extend(self.images(part.enclosure()).map(|x| Undecided::new(x, part.reason())));
        }
        for root in roots.clone() {
            for shuffle in self.shuffles_for(root.enclosure()) {
                let [enclosure, region] =
                    [root.enclosure(), root.unique_in()].map(|x| image(shuffle, x));
                // A number type may round a negation outward.
                let is_exact = [root.enclosure(), root.unique_in()]
                    .concat()
                    .iter()
                    .all(|it| -it.negated() == *it);
                match is_exact {
                    true => roots.extend(Root::new(
                        &enclosure,
                        &region,
                        problem.admits(&enclosure, scratch),
                    )),
                    false => undecided.push(Undecided::new(enclosure, Reason::Precision)),
                }
            }
        }
    }
}

fn signed_variable(&(variable, is_negated): &(usize, bool)) -> Polynomial {
    Polynomial::atom(variable as u32, if is_negated { Rational::NEG_ONE } else { Rational::ONE })
}

fn image<I: Interval>(shuffle: &Shuffle, x: &[I]) -> Vec<I> {
    shuffle
        .iter()
        .map(|&(j, is_negated)| if is_negated { x[j].negated() } else { x[j].clone() })
        .collect()
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Cuts off what holds no leader, if the driver will add the images of all that is left.
    pub(crate) fn keep_leaders(self) -> Narrowed<'b, I, F> {
        match self.problem.symmetry {
            Some(symmetry) => self.narrow(|x, _| symmetry.narrow(x)),
            None => Ok(self),
        }
    }
}
