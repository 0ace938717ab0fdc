//! A proved root.
//!
//! **Theorem.** Let `R` hold a root, and let `U ⊇ R` hold no other. If a box `X` lies in `U`, then the
//! root is the only solution that `X` can hold, and it holds none if it misses `R` or if an inequality
//! fails on all of `R`.

use super::contract::Newton;
use super::linear::BoxTree;
use super::live::{Live, Open};
use super::problem::Problem;
use super::prove::{Inflation, Uniqueness};
use super::undecided::{Reason, Undecided};
use crate::function::{Function, Truth};
use crate::guess::cut::gap;
use crate::interval::convert::{inward, outward_box};
use crate::interval::{F64, Interval, boxes};

/// How far, relative to a root's size, its region of uniqueness should reach at least.
const REACH: f64 = 1e-6;

/// A root that is proved to exist and to be unique. With interval constants, that holds for each of
/// their values.
#[derive(Clone, Debug, PartialEq)]
pub struct Root<I = F64> {
    /// The enclosure and then the region, in one allocation since there may be millions.
    sides: Box<[I]>,
    on_boundary: bool,
    /// `None` unless its stability was asked for, and then the number if it is proved.
    pub(super) unstable: Option<Option<u16>>,
}

impl<I> Root<I> {
    /// A box that holds exactly one root.
    pub fn enclosure(&self) -> &[I] {
        &self.sides[..self.sides.len() / 2]
    }

    /// A box around the enclosure that holds no other root.
    pub fn unique_in(&self) -> &[I] {
        &self.sides[self.sides.len() / 2..]
    }

    /// Whether the enclosure straddles the edge of the search box or of an inequality, so that the
    /// root may lie just outside.
    pub fn on_boundary(&self) -> bool {
        self.on_boundary
    }

    /// The number of eigenvalues of the Jacobian with a positive real part, none being on the
    /// imaginary axis. `None` unless that was asked for and proved.
    pub fn unstable(&self) -> Option<usize> {
        self.unstable.flatten().map(usize::from)
    }

    /// Whether its stability was asked for.
    pub fn has_stability(&self) -> bool {
        self.unstable.is_some()
    }
}

impl<I: Interval> Root<I> {
    /// Given that `enclosure` holds a root, that `unique_in` holds no other, and where in the first
    /// a root is a solution. `None` if it is none, or if the region does not hold all the enclosure.
    pub(super) fn new(enclosure: &[I], unique_in: &[I], is_solution: Truth) -> Option<Self> {
        (is_solution != Truth::Nowhere && boxes::is_subset(enclosure, unique_in)).then(|| Self {
            sides: [enclosure, unique_in].concat().into(),
            on_boundary: is_solution != Truth::Everywhere,
            unstable: None,
        })
    }

    pub(super) fn is_solution(&self) -> Truth {
        if self.on_boundary { Truth::Unknown } else { Truth::Everywhere }
    }

    pub(super) fn converted<J: Interval>(&self) -> Option<Root<J>> {
        let unique_in: Vec<J> = self.unique_in().iter().map(inward).collect();
        let root = Root::new(&outward_box(self.enclosure()), &unique_in, self.is_solution())?;
        Some(Root { unstable: self.unstable, ..root })
    }
}

/// How wide a root is expected to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Thickness {
    Point,
    /// As with an interval constant. It gets a second try, on slopes.
    Thick,
}

/// The working memory of [`Live::prove_root`].
pub(crate) struct RootProver<I> {
    inflation: Inflation<I>,
    uniqueness: Uniqueness<I>,
    region: Vec<I>,
}

impl<I: Interval> RootProver<I> {
    pub(crate) fn new(variables: usize) -> Self {
        Self {
            inflation: Inflation::new(variables),
            uniqueness: Uniqueness::new(variables),
            region: vec![I::zero(); variables],
        }
    }

    /// The root at a `point`, if there is one that may be a solution.
    pub(crate) fn root_at<F: Function<I>>(
        &mut self,
        point: &[I],
        problem: Problem<'_, I, F>,
        newton: &mut Newton<'_, I, F>,
    ) -> Option<Root<I>> {
        problem.check(newton.function);
        (boxes::is_bounded(point) && self.prove(newton, point, Thickness::Point)).then_some(())?;
        self.root_in(problem.search_box(), problem, newton)
    }

    /// After a proof, the root's enclosure and its region.
    pub(super) fn proved(&self) -> (&[I], &[I]) {
        (&self.inflation.root, &self.region)
    }

    /// The root that was just proved, if it may be a solution in `x`.
    fn root_in<F: Function<I>>(
        &self,
        x: &[I],
        problem: Problem<'_, I, F>,
        newton: &mut Newton<'_, I, F>,
    ) -> Option<Root<I>> {
        let root = Some(&self.inflation.root).filter(|root| boxes::overlap(root, x))?;
        Root::new(root, &self.region, problem.admits(root, &mut newton.scratch))
    }

    /// Whether a root near `x` is proved, and to be the only one in a region that holds `x`.
    pub(super) fn prove<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        x: &[I],
        thickness: Thickness,
    ) -> bool {
        if newton.function.equations() != x.len() {
            return false;
        }
        let Self { inflation, uniqueness, region } = self;
        let reach = 4.0 * boxes::size(x) + REACH;
        let is_near = &mut |guess: &[I]| gap(guess, x) <= reach;
        let is_isolated = inflation.at_midpoint(x).prove(newton, is_near);
        let exists = is_isolated
            || (thickness == Thickness::Thick
                && inflation.at_midpoint(x).prove_existence(newton, is_near));
        let Inflation { root, inflated, .. } = &*inflation;
        let core = if is_isolated { inflated } else { root };
        let mut is_alone = |reach: f64| {
            for ((region, side), near) in region.iter_mut().zip(x).zip(core) {
                let margin = match near.mag_f64().max(1.0) {
                    f64::INFINITY => near.times(&boxes::ball(reach)),
                    size => boxes::ball(reach * size),
                };
                *region = side.hull(&near.plus(&margin));
            }
            (is_isolated && boxes::is_subset(region, inflated))
                || uniqueness.holds(newton, root, region)
        };
        exists && (is_alone(REACH) || is_alone(0.0))
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Ends the box of a square system, if it is proved to hold no solution but one root that
    /// Newton's method finds from its middle.
    pub(crate) fn prove_root(
        self,
        prover: &mut RootProver<I>,
        newton: &mut Newton<'_, I, F>,
        thickness: Thickness,
    ) -> Open<'b, I, F> {
        let problem: Problem<'_, I, F> = self.problem;
        problem.check(newton.function);
        if !prover.prove(newton, self.sides(), thickness) {
            return Ok(self);
        }
        Err(self.end(|x, claims| claims.roots.extend(prover.root_in(x, problem, newton))))
    }
}

/// Drops each root that is proved to be listed already, and each undecided box that can hold no root
/// but a listed one. Of two roots that overlap and are not proved the same, one becomes undecided.
pub(super) fn list_once<I: Interval>(
    roots: &mut Vec<Root<I>>,
    undecided: &mut Vec<Undecided<I>>,
    is_only_root: &dyn Fn(&[I], &[I]) -> bool,
) {
    let is_within = |a: &Root<I>, b: &Root<I>| boxes::is_subset(a.enclosure(), b.unique_in());
    let is_same = |a: &Root<I>, b: &Root<I>| {
        is_within(a, b) || is_within(b, a) || {
            let mut both = a.enclosure().to_vec();
            boxes::include(&mut both, b.enclosure());
            is_only_root(a.enclosure(), &both)
        }
    };
    let mut order: Vec<(F64, usize)> = roots.iter().map(shadow).zip(0..).collect();
    order.sort_unstable_by(|(a, i), (b, j)| {
        a.lo().total_cmp(&b.lo()).then_with(|| boxes::compare(&roots[*i].sides, &roots[*j].sides))
    });
    // The listed roots whose shadows reach as far as the one in hand.
    let (mut near, mut is_listed) = (Vec::<(F64, usize)>::new(), vec![false; roots.len()]);
    for (shadow, index) in order {
        near.retain(|(other, _)| other.hi() >= shadow.lo());
        let (root, listed) = (&roots[index], near.iter().map(|&(_, other)| &roots[other]));
        let mut rivals =
            listed.filter(|other| boxes::overlap(other.enclosure(), root.enclosure())).peekable();
        if rivals.peek().is_none() {
            near.push((shadow, index));
            is_listed[index] = true;
        } else if !rivals.any(|other| is_same(other, root)) {
            undecided.push(Undecided::new(root.enclosure().to_vec(), Reason::Precision));
        }
    }
    let mut is_listed = is_listed.into_iter();
    roots.retain(|_| is_listed.next() == Some(true));
    roots.sort_unstable_by(|a, b| {
        let by_place = rounded(a).partial_cmp(rounded(b)).unwrap_or(std::cmp::Ordering::Equal);
        by_place.then_with(|| boxes::compare(a.enclosure(), b.enclosure()))
    });

    let (mut tree, mut is_open) = (BoxTree::default(), vec![true; undecided.len()]);
    undecided.iter().filter(|_| !roots.is_empty()).for_each(|part| tree.push(part.enclosure()));
    for root in roots.iter().filter(|_| !undecided.is_empty()) {
        tree.any(root.unique_in(), |part| {
            is_open[part] &= !boxes::is_subset(undecided[part].enclosure(), root.unique_in());
            false
        });
    }
    let mut is_open = is_open.into_iter();
    undecided.retain(|_| is_open.next() == Some(true));
}

/// A projection in a direction that few pairs of roots share. Boxes that overlap have shadows that
/// do.
fn shadow<I: Interval>(root: &Root<I>) -> F64 {
    let weighted = root.enclosure().iter().zip(2..).map(|(side, index)| {
        let (lo, hi) = side.to_f64s();
        F64::new(lo, hi) * F64::from_f64(f64::from(index).sqrt())
    });
    weighted.fold(F64::from_f64(0.0), |sum, term| sum + term)
}

/// Coordinates that are equal where only rounding errors tell them apart.
fn rounded<I: Interval>(root: &Root<I>) -> impl Iterator<Item = f32> {
    let sides = root.enclosure().iter();
    sides.map(|side| if side.contains_zero() { 0.0 } else { side.mid_f64() as f32 })
}
