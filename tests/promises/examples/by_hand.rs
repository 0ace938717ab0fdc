//! A [`Function`] with derivatives by hand, and matrix types of its own.
//!
//! `cargo test --example by_hand --features proptest` puts it through the conformance suite.

use boxwise::function::{Function, Regularity};
use boxwise::interval::{F64, Interval};
use boxwise::linalg::IntervalMatrix;
use boxwise::{Error, Solutions};

/// Beads on a string, each on a stiffening spring under a unit load:
/// `2xᵢ - xᵢ₋₁ - xᵢ₊₁ + xᵢ³ = 1`, with both ends held at zero.
struct Chain {
    beads: usize,
}

/// The Jacobian. Every entry beside the diagonal is -1, so that is stored once.
struct Tridiagonal<I> {
    diagonal: Vec<I>,
    beside: I,
}

impl<I: Interval> IntervalMatrix<I> for Tridiagonal<I> {
    fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, &I)> {
        let columns = row.saturating_sub(1)..self.diagonal.len().min(row + 2);
        columns.map(move |j| (j, if j == row { &self.diagonal[row] } else { &self.beside }))
    }
}

/// A slope is valid from its centre only. With its own type, it cannot be taken for a Jacobian.
struct Slope<I>(Tridiagonal<I>);

impl<I: Interval> IntervalMatrix<I> for Slope<I> {
    fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, &I)> {
        self.0.row_entries(row)
    }
}

impl<I: Interval> Function<I> for Chain {
    type Jacobian = Tridiagonal<I>;
    type Slope = Slope<I>;
    type Scratch = ();

    fn variables(&self) -> usize {
        self.beads
    }

    fn equations(&self) -> usize {
        self.beads
    }

    fn new_jacobian(&self) -> Tridiagonal<I> {
        Tridiagonal { diagonal: vec![I::zero(); self.beads], beside: -I::one() }
    }

    fn new_slope(&self) -> Slope<I> {
        Slope(self.new_jacobian())
    }

    fn eval_into(&self, x: &[I], values: &mut [I], (): &mut ()) -> Regularity {
        let at = |bead: Option<usize>| bead.and_then(|i| x.get(i)).cloned().unwrap_or_else(I::zero);
        for (i, value) in values.iter_mut().enumerate() {
            let neighbours = at(i.checked_sub(1)) + at(Some(i + 1));
            *value = x[i].plus(&x[i]) - neighbours + x[i].powi(3) - I::one();
        }
        Regularity::Smooth
    }

    fn jacobian_into(&self, x: &[I], jacobian: &mut Tridiagonal<I>, (): &mut ()) -> Regularity {
        for (entry, x) in jacobian.diagonal.iter_mut().zip(x) {
            *entry = I::from_f64(2.0) + I::from_f64(3.0) * x.sqr();
        }
        Regularity::Smooth
    }

    fn slope_into(
        &self,
        center: &[I],
        x: &[I],
        at_center: &mut [I],
        slope: &mut Slope<I>,
        scratch: &mut (),
    ) -> Regularity {
        // x³ - c³ = ((x + c/2)² + ¾c²)·(x - c)
        for ((entry, x), c) in slope.0.diagonal.iter_mut().zip(x).zip(center) {
            let square = x.plus(&c.times(&I::from_f64(0.5))).sqr();
            *entry = I::from_f64(2.0) + square + I::from_f64(0.75) * c.sqr();
        }
        self.eval_into(center, at_center, scratch)
    }
}

const CHAIN: Chain = Chain { beads: 5 };

fn solve() -> Result<Solutions<F64>, Error> {
    boxwise::solve(&CHAIN, [[-3.0, 3.0]; CHAIN.beads])
}

fn main() -> Result<(), Error> {
    let found = solve()?;
    println!("{:?} after {} boxes", found.status(), found.stats().boxes);
    for root in found.roots() {
        println!("exactly one root in {:?}", root.enclosure());
    }
    Ok(())
}

#[test]
fn the_one_root_is_symmetric() {
    let found = solve().unwrap();
    assert_eq!((found.status(), found.roots().len()), (boxwise::Status::Complete, 1));
    let x = found.roots()[0].enclosure();
    assert!(x.iter().zip(x.iter().rev()).all(|(a, b)| a.overlaps(b) && a.width_f64() < 1e-14));
}

#[cfg(feature = "proptest")]
#[test]
fn the_chain_obeys_the_laws() {
    boxwise::conformance::check_function(&CHAIN, &[F64::new(-3.0, 3.0); CHAIN.beads]).unwrap();
}

// Added to run it as a test.
test_main!();
