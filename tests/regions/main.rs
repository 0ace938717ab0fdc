//! Second-order slopes, and what rests on them: verified guesses, parameter regions and pavings.

mod second_order;
mod support;
