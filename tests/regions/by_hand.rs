//! A function written by hand, with and without second derivatives.

use boxwise::Obstacle;
use boxwise::function::{Function, Regularity};
use boxwise::interval::{F64, Interval};
use nalgebra::DMatrix;

use crate::support::holds;

/// `x³ - x - s`, where `s` is the second variable, or zero if there is only one.
struct Cubic {
    variables: usize,
    has_hessian: bool,
}

impl Function<F64> for Cubic {
    type Jacobian = DMatrix<F64>;
    type Slope = DMatrix<F64>;
    type Scratch = ();

    fn variables(&self) -> usize {
        self.variables
    }

    fn equations(&self) -> usize {
        1
    }

    fn new_jacobian(&self) -> DMatrix<F64> {
        DMatrix::zeros(1, self.variables)
    }

    fn new_slope(&self) -> DMatrix<F64> {
        self.new_jacobian()
    }

    fn eval_into(&self, x: &[F64], values: &mut [F64], (): &mut ()) -> Regularity {
        values[0] = x[1..].iter().fold(x[0].powi(3) - x[0], |value, &s| value - s);
        Regularity::Smooth
    }

    fn jacobian_into(&self, x: &[F64], jacobian: &mut DMatrix<F64>, (): &mut ()) -> Regularity {
        jacobian.fill(F64::from_f64(-1.0));
        jacobian[0] += F64::from_f64(3.0) * x[0].sqr();
        Regularity::Smooth
    }

    fn slope_into(
        &self,
        center: &[F64],
        x: &[F64],
        at_center: &mut [F64],
        slope: &mut DMatrix<F64>,
        (): &mut (),
    ) -> Regularity {
        self.eval_into(center, at_center, &mut ());
        self.jacobian_into(x, slope, &mut ())
    }

    fn hessian_product_into(
        &self,
        x: &[F64],
        direction: &[F64],
        product: &mut DMatrix<F64>,
        (): &mut (),
    ) -> bool {
        product.fill(F64::from_f64(0.0));
        product[0] = F64::from_f64(6.0) * x[0] * direction[0];
        self.has_hessian
    }
}

#[test]
fn second_derivatives_widen_the_region_of_a_root() {
    let [without, with] = [false, true].map(|has_hessian| {
        let function = Cubic { variables: 1, has_hessian };
        boxwise::verify(&function, [-2.0..=2.0], &[1.2]).unwrap().into_proof().unwrap()
    });
    // The derivative vanishes at 1 - 0.42, and 2/(3·(1 + r)) = r at r = 0.457.
    assert_eq!(without.exclusion_radius(), None);
    assert!(
        holds(without.root().unique_in(), &[0.6]) && !holds(without.root().unique_in(), &[0.57])
    );
    assert!((0.45..0.458).contains(&with.exclusion_radius().unwrap()));
}

#[test]
fn a_region_needs_second_derivatives_and_a_paving_does_not() {
    let domain = [0.0..=2.0, -1.0..=1.0];
    let [without, with] = [false, true].map(|has_hessian| Cubic { variables: 2, has_hessian });
    let region = |function| boxwise::region(function, &domain, &[1], &[1.0, 0.0]).unwrap();
    let fold = 2.0 / 27f64.sqrt();
    assert_eq!(region(&without).proof().err(), Some(Obstacle::NotSmooth));
    assert!((0.2..fold).contains(&region(&with).proof().unwrap().mu()));

    let paving = boxwise::pave(&without, &domain, &[1], 1e-4).unwrap();
    let share = (1.0 + fold) / 2.0;
    assert!((share - 1e-3..share).contains(&paving.feasible_share()));
    assert!((0.999 - share..1.0 - share).contains(&paving.infeasible_share()));
}
