//! Timing on a machine that others share.

use std::time::Instant;

/// The least seconds that each rival takes in interleaved rounds, which other load disturbs least.
pub fn least_seconds<const N: usize>(rounds: usize, mut rivals: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (rival, least) in rivals.iter_mut().zip(&mut least) {
            let start = Instant::now();
            rival();
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    least
}
