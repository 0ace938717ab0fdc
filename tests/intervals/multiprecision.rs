//! What is particular to MPFR intervals: storage, conversions, and exponents far beyond `f64`.

use std::cell::Cell;
use std::ffi::c_void;

use boxwise::interval::{Decimal, Elementary, Interval, Mp, Precision, U256, U1024};
use gmp_mpfr_sys::gmp;
use num_traits::Zero;
use rug::Float;
use rug::float::{Constant, Round, Special};
use typenum::{U2, U64, U65, U200};

use crate::support::{ELEMENTARY, forward};

fn decimal<P: Precision>(text: &str) -> Mp<P> {
    Mp::from_decimal(&text.parse().unwrap())
}

fn converts_exactly<P: Precision>() {
    let rounded = |round| Float::with_val_round(P::U32, Float::parse("-0.1").unwrap(), round).0;
    let tenth = decimal::<P>("-0.1");
    assert_eq!(tenth.to_floats(), Some((rounded(Round::Down), rounded(Round::Up))));
    assert_eq!(Mp::from_floats(&rounded(Round::Down), &rounded(Round::Up)), tenth);
    assert!(decimal::<P>("0.375").is_point() && decimal::<P>("0").is_point());

    let finer = Float::with_val(P::U32 + 100, Constant::Pi);
    assert_eq!(Mp::<P>::from_floats(&finer, &finer), Mp::pi());

    let [lo, hi] = tenth.outer_decimals().map(|bound| Mp::<P>::from_decimal(&bound.unwrap()));
    assert_eq!(lo.upper().hull(&hi.lower()), tenth, "printing loses less than one float");
    assert!(tenth.is_subset(&lo.hull(&hi)));
}

#[test]
fn conversions_keep_every_bit_at_any_precision() {
    converts_exactly::<U2>();
    converts_exactly::<U64>();
    converts_exactly::<U65>();
    converts_exactly::<U200>();
    converts_exactly::<U1024>();
}

#[test]
fn floats_with_no_real_between_them_give_the_empty_interval() {
    let [nan, infinity] = [Special::Nan, Special::Infinity].map(|x| Float::with_val(53, x));
    let one = Float::with_val(300, 1);
    let barely_more = one.clone() + 1e-85;
    for (lo, hi) in [(&nan, &one), (&one, &nan), (&infinity, &infinity), (&barely_more, &one)] {
        assert_eq!(Mp::<U256>::from_floats(lo, hi).to_floats(), None);
    }
    assert_eq!(Mp::<U256>::nonnegative().outer_decimals(), [Some(Decimal::from(0)), None]);
}

#[test]
fn giant_exponents_take_no_giant_work() {
    let texts = ["3e100000000", "3e-100000000", "1e999999999", "1e-999999999", "3", "1"];
    let operands: Vec<Mp<U256>> =
        texts.map(decimal).into_iter().flat_map(|x| [x, -x, x.upper(), x.lower()]).collect();
    for &x in operands.iter().filter(|x| !x.is_empty() && !x.is_zero()) {
        for name in ELEMENTARY.into_iter().chain(["floor", "sqrt", "pown", "rootn"]) {
            let partial =
                ["log", "asin", "acos", "acosh", "atanh", "sqrt", "rootn"].contains(&name);
            let result = forward(name, &[x], i32::MAX).unwrap();
            assert!(partial || !result.is_empty(), "{name} of {x:?}");
        }
        for &y in operands.iter().filter(|y| y.is_positive()) {
            for name in ["add", "mul", "div", "atan2", "pow"] {
                assert!(!forward(name, &[y, x], 0).unwrap().is_empty(), "{name} of {y:?}, {x:?}");
            }
        }
        let [lo, hi] = x.outer_decimals();
        assert!(lo.is_some() || hi.is_some());
    }
    let huge = decimal::<U256>("1e100000000");
    assert_eq!(huge.lower().sin(), Mp::from_f64s(-1.0, 1.0));
    assert!(huge.exp().is_positive() && !huge.exp().is_bounded());
    assert!(huge.ln().overlaps(&(Mp::from_f64(10.0).ln() * Mp::from_f64(1e8))));
}

thread_local!(static GMP_ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

extern "C" fn counting_malloc(size: usize) -> *mut c_void {
    unsafe extern "C" {
        safe fn malloc(size: usize) -> *mut c_void;
    }
    GMP_ALLOCATIONS.set(GMP_ALLOCATIONS.get() + 1);
    malloc(size)
}

#[test]
fn arithmetic_allocates_nothing() {
    // SAFETY: GMP's own functions are `malloc`, `realloc` and `free`, so blocks stay compatible.
    unsafe { gmp::set_memory_functions(Some(counting_malloc), None, None) };
    let x = Mp::<U1024>::pi().hull(&decimal("-0.1"));
    let before = GMP_ALLOCATIONS.get();
    assert!(before > 0, "computing π allocates, so the counter works");
    let result = ((x * x - x).sqr() / (x + Mp::from_f64(1.0))).sqrt().mid();
    assert!(result.is_point());
    assert_eq!(GMP_ALLOCATIONS.get(), before);
}
