//! All roots of a polynomial system, proved by counting them.
//!
//! **Theorem** (Bézout, as in Fulton, 1984). The complex solutions of `n` polynomials in `n`
//! variables have at most as many irreducible components as the product of the degrees. A root where the
//! Jacobian is regular is a component by itself. So once that many are proved, in boxes that do not meet,
//! there is no other solution, and each real one lies in a box whose imaginary sides hold zero.
//!
//! The coefficients are real, so the conjugate of a root is one too.

use std::sync::Arc;

use super::contract::{Linearisation, Newton};
use super::linear::{BoxTree, Operator, Update};
use super::live::{Live, Narrowed};
use crate::algebra::descartes::RealRoots;
use crate::algebra::eliminate::Projection;
use crate::algebra::expansion::Expansion;
use crate::algebra::rational::enclose;
use crate::algebra::univariate::Univariate;
use crate::function::graph::Constraints;
use crate::function::{Arithmetic, Function, Tape};
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};

/// The radii that are tried around a guess, beside its size.
const RADII: [f64; 4] = [1e-10, 1e-13, 1e-8, 1e-6];

/// A projection over the complex numbers, as a real system of twice the size.
pub(crate) struct ComplexSystem<'a> {
    projection: &'a Projection<'a>,
    tape: Tape<F64>,
}

/// A box that holds a regular root of one system.
pub(crate) struct ComplexRoot<'a> {
    of: &'a Tape<F64>,
    sides: Vec<F64>,
}

impl<'a> ComplexSystem<'a> {
    pub(crate) fn new(projection: &'a Projection<'a>) -> Option<Self> {
        let tape =
            Tape::build(&Arc::new(projection.over_complex_numbers()), Arithmetic::elementary());
        Some(Self { projection, tape: tape.ok()? })
    }

    /// Proves roots at guesses, by the theorem of [`Inflation`](super::prove::Inflation).
    pub(crate) fn prover<'s>(&'s self) -> impl FnMut(&[f64]) -> Option<ComplexRoot<'s>> {
        let mut newton = Newton::new(&self.tape);
        move |guess| {
            let size = guess.iter().fold(1e-100, |most, it| it.abs().max(most));
            // A root at zero has no size of its own.
            [size, 1.0].into_iter().flat_map(|size| RADII.map(|it| (size, it))).find_map(
                |(size, radius)| {
                    let own =
                        |parts: &[f64]| radius * (parts[0].abs() + parts[1].abs() + 1e-2 * size);
                    let around = |parts: &[f64]| {
                        [0, 1].map(|k| F64::from_f64(parts[k]) + boxes::ball(own(parts)))
                    };
                    let mut sides: Vec<F64> = guess.chunks_exact(2).flat_map(around).collect();
                    let how = (Operator::GaussSeidel, Update::Replace);
                    let is_proved = boxes::is_bounded(&sides)
                        && newton.step(&mut sides, Linearisation::Jacobian, how).is_interior;
                    is_proved.then_some(ComplexRoot { of: &self.tape, sides })
                },
            )
        }
    }

    /// `None` unless these roots and their conjugates fill enough boxes that lie apart.
    pub(crate) fn census(&self, roots: Vec<ComplexRoot<'_>>) -> Option<Census> {
        let (mut tree, mut real) = (BoxTree::default(), Vec::new());
        for ComplexRoot { of, sides } in roots {
            assert!(std::ptr::eq(of, &self.tape), "the root is of other equations");
            let may_be_real = sides.chunks(2).all(|parts| parts[1].contains_zero());
            let conjugate =
                (!may_be_real).then(|| sides.chunks(2).flat_map(|it| [it[0], -it[1]]).collect());
            for x in [sides].into_iter().chain(conjugate) {
                if !tree.any(&x, |_| true) {
                    real.extend(may_be_real.then(|| x.iter().copied().step_by(2).collect()));
                    tree.push(&x);
                }
            }
        }
        (tree.len() == self.projection.bound()).then(|| {
            Census::new(self.projection.expansion(), self.projection.variables().to_vec(), real)
        })
    }
}

/// Small boxes over some of the variables, in one of which each solution has those.
#[derive(Clone, Debug)]
pub(crate) struct Census {
    source: Arc<Constraints>,
    variables: Vec<u32>,
    boxes: Vec<Vec<F64>>,
}

impl Census {
    pub(super) fn new(of: &Expansion, variables: Vec<u32>, boxes: Vec<Vec<F64>>) -> Self {
        Self { source: of.source().clone(), variables, boxes }
    }

    /// By Descartes' rule, if one variable is left.
    pub(crate) fn on_a_line(projection: &Projection) -> Option<Self> {
        let (&[variable], [row]) = (projection.variables(), projection.rows()) else { return None };
        Self::of_roots(projection.expansion(), variable, &Univariate::new(row, variable)?)
    }

    /// For a `polynomial` that is zero at the `variable` of every root.
    pub(super) fn of_roots(of: &Expansion, variable: u32, polynomial: &Univariate) -> Option<Self> {
        let roots = RealRoots::new(polynomial, &[None, None], F64::PRECISION as usize)?;
        let enclosure =
            |root| roots.bounds(root).iter().map(enclose::<F64>).reduce(|a, b| a.hull(&b));
        Some(Self::new(
            of,
            vec![variable],
            (0..roots.len()).map(|root| Vec::from_iter(enclosure(root))).collect(),
        ))
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Shrinks it to its part in one box of the census. Its parts in the others are searched later.
    pub(crate) fn keep_counted(self, census: &Census) -> Narrowed<'b, I, F> {
        self.problem.check_source(&census.source);
        self.narrow(|x, parts| {
            let places = || census.variables.iter().map(|&place| place as usize);
            let own: Vec<F64> =
                outward_box(&places().map(|place| x[place].clone()).collect::<Vec<_>>());
            let mut found: Vec<Vec<I>> = Vec::new();
            for counted in census.boxes.iter().filter(|counted| boxes::overlap(counted, &own)) {
                let mut part = x.to_vec();
                places()
                    .zip(outward_box::<F64, I>(counted))
                    .for_each(|(j, side)| part[j] = part[j].intersect(&side));
                found.extend(Some(part).filter(|part| !part.iter().any(I::is_empty)));
            }
            // A part that is still the whole box would come back for ever.
            if found.iter().any(|part| part == x) {
                return true;
            }
            let last = found.pop();
            parts.extend(found.into_iter().flatten());
            last.map(|last| x.clone_from_slice(&last)).is_some()
        })
    }
}
