use proptest::prelude::*;

use super::*;
use crate::function::{Real, Regularity, System};
use crate::interval::F64;

/// Example 4.1 of Herbort and Ratz (1997). Its root is (1, 1, 1, 1).
struct Sparse;

impl System<4, 4> for Sparse {
    fn eval<T: Real>(&self, [x1, x2, x3, x4]: [T; 4]) -> [T; 4] {
        [(x2 - x1.sqr()) * 10, -x1 + 1, (x4 - x3.sqr()) * 10, -x3 + 1]
    }
}

/// With a kink, a pole, a jump and a hole, and a root at the given point.
struct Planted([i32; 3]);

impl System<3, 3> for Planted {
    fn eval<T: Real>(&self, x: [T; 3]) -> [T; 3] {
        let g = |[x, y, z]: [T; 3]| {
            [
                x.sqr() * z + (y - 1).abs(),
                y.sqr() + T::from(1) / (x - 0.5),
                z.floor() - z * 0.5 + (x + 9).sqrt(),
            ]
        };
        let (at_x, at_root) = (g(x), g(self.0.map(T::from)));
        [0, 1, 2].map(|i| at_x[i] - at_root[i])
    }
}

/// Hides the tape, as a function with derivatives by hand has none.
struct ByHand<F>(F);

impl<F: Function<F64>> Function<F64> for ByHand<F> {
    type Jacobian = F::Jacobian;
    type Slope = F::Slope;
    type Scratch = F::Scratch;

    fn variables(&self) -> usize {
        self.0.variables()
    }

    fn equations(&self) -> usize {
        self.0.equations()
    }

    fn new_jacobian(&self) -> F::Jacobian {
        self.0.new_jacobian()
    }

    fn new_slope(&self) -> F::Slope {
        self.0.new_slope()
    }

    fn eval_into(&self, x: &[F64], values: &mut [F64], scratch: &mut F::Scratch) -> Regularity {
        self.0.eval_into(x, values, scratch)
    }

    fn jacobian_into(
        &self,
        x: &[F64],
        j: &mut F::Jacobian,
        scratch: &mut F::Scratch,
    ) -> Regularity {
        self.0.jacobian_into(x, j, scratch)
    }

    fn slope_into(
        &self,
        center: &[F64],
        x: &[F64],
        at_center: &mut [F64],
        slope: &mut F::Slope,
        scratch: &mut F::Scratch,
    ) -> Regularity {
        self.0.slope_into(center, x, at_center, slope, scratch)
    }
}

fn from_one(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    pairs.iter().map(|&(i, j)| (i + 1, j + 1)).collect()
}

#[test]
fn the_index_lists_are_those_of_example_4_1() {
    let (function, start) = (Sparse.compile::<F64>().unwrap(), [F64::new(-10.0, 10.0); 4]);
    let lists = IndexLists::new(&function, &start, 4);
    assert_eq!(from_one(lists.ordinary()), [(1, 1), (2, 1), (1, 2), (3, 3), (4, 3), (3, 4)]);
    assert_eq!(from_one(lists.extended()), [(1, 1), (3, 3)]);
    assert_eq!(IndexLists::new(&ByHand(function), &start, 4), lists);
}

#[test]
fn max_f_keeps_the_first_equations_from_the_diagonal_on() {
    let function = Sparse.compile::<F64>().unwrap();
    let lists = IndexLists::new(&function, &[F64::new(-10.0, 10.0); 4], 1);
    assert_eq!(from_one(lists.ordinary()), [(1, 1), (1, 2), (3, 3), (3, 4)]);
}

#[test]
fn one_step_solves_example_4_1() {
    let (function, mut x) = (Sparse.compile::<F64>().unwrap(), [F64::new(-10.0, 10.0); 4]);
    let mut step = Componentwise::new(&function, IndexLists::new(&function, &x, 4));
    assert_eq!(step.contract(&mut x), Outcome::Unknown);
    assert!(x.iter().all(|side| F64::from_f64(1.0).is_subset(side) && side.width_f64() < 1e-14));
    x[0] = F64::new(2.0, 3.0);
    assert_eq!(step.contract(&mut x), Outcome::Empty);
}

#[test]
fn the_operator_leaves_a_gap_where_the_derivative_holds_zero() {
    let function = Sparse.compile::<F64>().unwrap();
    let mut x = [F64::new(-4.0, 4.0); 4];
    x[1] = F64::new(1.0, 2.0);
    let mut step = Componentwise::new(&function, IndexLists::new(&function, &x, 4));
    // 0 - [10, 20] / [-80, 80]
    assert_eq!(step.operator(&x, 0, 0), [F64::new(-4.0, -0.125), F64::new(0.125, 4.0)]);
    assert_eq!(step.operator(&x, 1, 0), [F64::from_f64(1.0), F64::empty()]);
}

#[test]
fn the_gauss_seidel_step_proves_what_the_operator_cannot() {
    struct Lines;
    impl System<2, 2> for Lines {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
            [x + y, x - y]
        }
    }
    let (function, start) = (Lines.compile::<F64>().unwrap(), [F64::new(-1.0, 1.0); 2]);
    let mut step = Componentwise::new(&function, IndexLists::new(&function, &start, 2));
    let mut x = start;
    assert_eq!((step.contract(&mut x), x), (Outcome::Unknown, start));
    assert_eq!(step.with_gauss_seidel().unwrap().contract(&mut x), Outcome::HoldsRoot);
    assert!(x.iter().all(|side| side.width_f64() < 1e-14));
}

/// Every box that three rounds of splitting leave, and the box after three plain steps.
fn remains<F: Function<F64>>(function: &F, start: [F64; 3], max_f: usize) -> [Vec<[F64; 3]>; 2] {
    let lists = IndexLists::new(function, &start, max_f);
    let mut step = Componentwise::new(function, lists).with_gauss_seidel().unwrap();
    let [mut split, mut plain] = [vec![start], vec![start]];
    for _ in 0..3 {
        let mut parts: Vec<[F64; 3]> = Vec::new();
        split.retain_mut(|x| {
            step.split(x, |part| parts.push(part.try_into().unwrap())) != Outcome::Empty
        });
        split.extend(parts);
        plain.retain_mut(|x| step.contract(x) != Outcome::Empty);
    }
    [split, plain]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::with_cases(2000)
    })]

    #[test]
    fn no_step_loses_a_planted_root(
        root in prop::array::uniform3(-5..5),
        reach in prop::array::uniform6(prop_oneof![
            1 => Just(0.0), 4 => 0.0..0.5, 4 => 0.0..12.0, 1 => Just(f64::INFINITY)
        ]),
        max_f in 1..=3usize,
    ) {
        let point = root.map(f64::from);
        let start = [0, 1, 2].map(|j| F64::new(point[j] - reach[j], point[j] + reach[j + 3]));
        let function = Planted(root).compile::<F64>().unwrap();
        let holds_root = |x: &[F64; 3]| crate::interval::boxes::is_subset(&point.map(F64::from_f64), x);
        for boxes in [remains(&function, start, max_f), remains(&ByHand(function), start, max_f)].concat() {
            prop_assert!(boxes.iter().any(holds_root), "{boxes:?}");
        }
    }
}
