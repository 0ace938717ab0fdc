use boxwise::conformance::{check_function, planted_systems};
use boxwise::function::{Function, Regularity};
use boxwise::interval::{DoubleDouble, F64, Interval};
use boxwise::{DynSystem, Model, Real, Status, System};
use nalgebra::Matrix2;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn square() -> [F64; 2] {
    [F64::new(-2.0, 2.0); 2]
}

#[test]
fn every_operation_of_a_model_obeys_the_laws() {
    let expressions = "x*y - x^2*y^3; y^-3; x/y; sqrt(x*y); exp(x*y); ln(x + y); sin(x*y); \
        cos(x - y); tan(x*y); asin(x*y); acos(x/y); atan(x + y); sinh(x*y); cosh(x - y); tanh(x*y); \
        asinh(x - y); acosh(x + y); atanh(x*y); y^x; abs(x - y); min(x, y); max(x, y); atan2(x, y); \
        floor(y)*x; ceil(x) + y; sign(x)*y; chi(x - y, x*y, y); [1, 2]*x*y";
    for expression in expressions.split(';') {
        let text = format!("Variables x; y; Constraints {expression} = 0; sqrt(x) <= y;");
        let tape = text.parse::<Model>().unwrap().compile::<F64>().unwrap();
        check_function(&tape, &square()).unwrap_or_else(|error| panic!("{expression}: {error}"));
    }
}

struct Waves;

impl System<2, 2> for Waves {
    fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
        [(x * y).sin() - y, x.powi(3)]
    }
}

#[test]
fn a_generic_system_obeys_the_laws() {
    check_function(&Waves.compile::<F64>().unwrap(), &square()).unwrap();
    check_function(&Waves.compile().unwrap(), &[DoubleDouble::from_f64s(-2.0, 2.0); 2]).unwrap();
    #[cfg(feature = "mpfr")]
    {
        let region = [crate::refine::Fine::from_f64s(-2.0, 2.0); 2];
        check_function(&Waves.compile().unwrap(), &region).unwrap();
    }
}

/// `(x·y, x - y)`, by hand.
#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    JacobianSign,
    JacobianAtMidpoint,
    SlopeAtCenter,
    ValueAtMidpoint,
    HessianOfZero,
}

impl Function<F64> for Fault {
    type Jacobian = Matrix2<F64>;
    type Slope = Matrix2<F64>;
    type Scratch = ();

    fn variables(&self) -> usize {
        2
    }

    fn equations(&self) -> usize {
        2
    }

    fn new_jacobian(&self) -> Matrix2<F64> {
        Matrix2::zeros()
    }

    fn new_slope(&self) -> Matrix2<F64> {
        Matrix2::zeros()
    }

    fn eval_into(&self, x: &[F64], values: &mut [F64], (): &mut ()) -> Regularity {
        let first = if *self == Self::ValueAtMidpoint { x[0].mid() } else { x[0] };
        values.copy_from_slice(&[first * x[1], x[0] - x[1]]);
        Regularity::Smooth
    }

    fn jacobian_into(&self, x: &[F64], jacobian: &mut Matrix2<F64>, (): &mut ()) -> Regularity {
        let last = F64::from_f64(if *self == Self::JacobianSign { 1.0 } else { -1.0 });
        let first = if *self == Self::JacobianAtMidpoint { x[1].mid() } else { x[1] };
        *jacobian = Matrix2::new(first, x[0], F64::from_f64(1.0), last);
        Regularity::Smooth
    }

    fn slope_into(
        &self,
        center: &[F64],
        x: &[F64],
        at_center: &mut [F64],
        slope: &mut Matrix2<F64>,
        scratch: &mut (),
    ) -> Regularity {
        let first = if *self == Self::SlopeAtCenter { center[1] } else { x[1] };
        *slope = Matrix2::new(first, center[0], F64::from_f64(1.0), F64::from_f64(-1.0));
        Self::None.eval_into(center, at_center, scratch)
    }

    fn hessian_product_into(
        &self,
        _: &[F64],
        _: &[F64],
        product: &mut Matrix2<F64>,
        (): &mut (),
    ) -> bool {
        *product = Matrix2::zeros();
        *self == Self::HessianOfZero
    }
}

#[test]
fn each_fault_is_named() {
    check_function(&Fault::None, &square()).unwrap();
    for (fault, method) in [
        (Fault::JacobianSign, "`jacobian_into`"),
        (Fault::JacobianAtMidpoint, "`jacobian_into`"),
        (Fault::SlopeAtCenter, "`slope_into`"),
        (Fault::ValueAtMidpoint, "`eval_into`"),
        (Fault::HessianOfZero, "`hessian_product_into`"),
    ] {
        let violation = check_function(&fault, &square()).unwrap_err().to_string();
        assert!(violation.contains(method), "{violation}");
    }
}

#[test]
fn an_unbounded_region_is_refused() {
    let violation = check_function(&Fault::None, &[F64::entire(); 2]).unwrap_err();
    assert!(violation.to_string().contains("bounded"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn planted_roots_are_found_and_no_others(system in planted_systems(1..=3)) {
        let (found, roots) = (boxwise::solve(&system, system.domain()).unwrap(), system.roots());
        prop_assert_eq!((found.status(), found.roots().len()), (Status::Complete, roots.len()));
        let function = system.compile::<F64>().unwrap();
        for (root, planted) in found.roots().iter().zip(roots) {
            let point: Vec<_> = planted.into_iter().map(F64::from_f64).collect();
            prop_assert!(point.iter().zip(root.enclosure()).all(|(x, side)| x.is_subset(side)));
            prop_assert!(function.values(&point).0.iter().all(F64::contains_zero));
        }
    }
}
