//! Threads whose floating-point modes are not the default, as a host program may leave them.
#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use std::arch::asm;
use std::thread;

use boxwise::interval::{Unsound, check_environment};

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
