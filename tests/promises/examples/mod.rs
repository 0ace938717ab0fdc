//! The examples of release 0.1.0, byte for byte but for the marked lines at the end of each. They
//! are never edited: if one fails, the library must change.

macro_rules! test_main {
    () => {
        #[test]
        fn runs() {
            main().unwrap();
        }
    };
}

/// For an example that draws to the file that its argument names, which must not be one of the
/// test harness's own arguments.
mod std_with_an_argument {
    pub use std::*;

    pub mod env {
        pub fn args() -> impl Iterator<Item = String> {
            ["", concat!(env!("CARGO_TARGET_TMPDIR"), "/example.svg")].map(String::from).into_iter()
        }
    }
}

#[path = "branch_jump/main.rs"]
mod branch_jump;
mod by_hand;
mod circle_parabola;
mod herbort_ratz;
mod rationals;
mod stirred_tank;
mod stream_cover;
mod two_surfaces;
mod workspace;
