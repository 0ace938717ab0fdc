//! Threads whose floating-point modes are not the default, as a host program may leave them.
#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use std::arch::asm;
use std::f64::consts::{PI, TAU};
use std::thread;

use boxwise::interval::{F64, Interval, Unsound, check_environment};
use boxwise::{Error, Model, Solutions, Solver, Status};

/// Bits of the control register, and what is wrong when they are set.
#[cfg(target_arch = "x86_64")]
const MODES: &[(u32, Unsound)] = &[
    (1 << 15, Unsound::Subnormals),
    (1 << 6, Unsound::Subnormals),
    (1 << 15 | 1 << 6, Unsound::Subnormals),
    (1 << 13, Unsound::Rounding),
    (2 << 13, Unsound::Rounding),
    (3 << 13, Unsound::Rounding),
];
#[cfg(target_arch = "aarch64")]
const MODES: &[(u32, Unsound)] = &[
    (1 << 24, Unsound::Subnormals),
    (1 << 22, Unsound::Rounding),
    (2 << 22, Unsound::Rounding),
    (3 << 22, Unsound::Rounding),
];

/// Gives this thread the default modes, but for these bits.
fn set_mode(bits: u32) {
    // SAFETY: only the control register changes, and exceptions stay masked. Rust assumes the
    // default modes; this breaks that on purpose, as foreign code does, on a thread of the test's.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("ldmxcsr [{}]", in(reg) &(0x1f80 | bits), options(nostack));
        #[cfg(target_arch = "aarch64")]
        asm!("msr fpcr, {}", in(reg) u64::from(bits), options(nostack));
    }
}

fn on_new_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| scope.spawn(work).join().unwrap())
}

#[test]
fn each_mode_is_noticed_for_as_long_as_it_is_set() {
    on_new_thread(|| {
        for &(bits, cause) in MODES {
            assert_eq!(check_environment(), Ok(()));
            set_mode(bits);
            assert_eq!(check_environment(), Err(cause), "{bits:#x}");
            set_mode(0);
        }
    });
}

/// `sin(x) = 0.5`, or `sin(x) = 0` if the subnormal product is lost. It has enough roots for the
/// search to spread over threads.
fn through_a_subnormal() -> Model {
    let text = "Variables x in [0, 4000*pi]; y in [0, 1];
        Constraints sin(x)*1e-10 = abs(abs(y*1e-300)*1e-10)*1e300; y = 0.5;";
    text.parse().unwrap()
}

#[track_caller]
fn assert_right(found: &Solutions) {
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, 4000));
    for (index, root) in found.roots().iter().enumerate() {
        let x = [PI / 6.0, 5.0 * PI / 6.0][index % 2] + TAU * (index / 2) as f64;
        assert!((root.enclosure()[0].mid_f64() - x).abs() < 1e-9, "{root:?} for {x}");
    }
}

#[test]
fn every_question_is_refused_on_such_a_thread() {
    let square = through_a_subnormal();
    let circle: Model = "Variables x; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse().unwrap();
    let (solver, domain) = (Solver::<F64>::new().threads(1), circle.domain());
    for &(bits, cause) in MODES {
        on_new_thread(|| {
            set_mode(bits);
            let refusals = [
                solver.solve(&square, square.domain()).err(),
                solver.verify(&square, square.domain(), &[0.5, 0.5]).err(),
                solver.cover(&circle, domain, 0.5).err(),
                solver.trace(&circle, domain, &[0.6, 0.8]).err(),
                solver.steps(&circle, domain, &[0.6, 0.8]).err(),
                solver.curves(&circle, domain).err(),
                solver.region(&circle, domain, &[1], &[0.6, 0.8]).err(),
                solver.pave(&circle, domain, &[1], 0.5).err(),
            ];
            for (question, refusal) in refusals.into_iter().enumerate() {
                let message = refusal.map(|error| error.to_string()).unwrap_or_default();
                assert!(message.contains(&cause.to_string()), "{question}, {bits:#x}: {message}");
            }
        });
    }
}

/// The only test that uses rayon's global pool.
#[test]
fn workers_that_flush_to_zero_give_no_wrong_answer() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3);
    pool.start_handler(|_| set_mode(MODES[0].0)).build_global().unwrap();
    let model = through_a_subnormal();
    match boxwise::solve(&model, model.domain()) {
        Ok(found) => assert_right(&found),
        Err(error) => assert!(matches!(error, Error::Environment { .. }), "{error}"),
    }
}

#[test]
fn a_model_that_is_read_on_such_a_thread_keeps_its_meaning() {
    let model = on_new_thread(|| {
        set_mode(MODES[0].0);
        through_a_subnormal()
    });
    assert_right(&Solver::<F64>::new().threads(1).solve(&model, model.domain()).unwrap());
}

/// Stands in for the C library's `fma`, which a build for any x86-64 calls.
#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[cfg(not(target_feature = "fma"))]
mod library_fma {
    use std::cell::Cell;
    use std::sync::LazyLock;

    use super::*;

    thread_local!(static ROUNDS_TWICE: Cell<bool> = const { Cell::new(false) });

    type Fma = extern "C" fn(f64, f64, f64) -> f64;

    // SAFETY: this has the signature of the function that it replaces.
    #[unsafe(no_mangle)]
    extern "C" fn fma(a: f64, b: f64, c: f64) -> f64 {
        // SAFETY: both names end in a zero, and the symbol is a function of this type or null.
        static REAL: LazyLock<Option<Fma>> = LazyLock::new(|| unsafe {
            let library = libc::dlopen(c"libm.so.6".as_ptr(), libc::RTLD_NOW);
            std::mem::transmute(libc::dlsym(library, c"fma".as_ptr()))
        });
        if ROUNDS_TWICE.get() { a * b + c } else { REAL.expect("libm has fma")(a, b, c) }
    }

    #[test]
    fn one_that_rounds_twice_is_noticed() {
        on_new_thread(|| {
            assert_eq!(check_environment(), Ok(()));
            ROUNDS_TWICE.set(true);
            assert_eq!(check_environment(), Err(Unsound::Fma));
        });
    }
}
