//! Second-order slopes, and what rests on them: verified guesses, parameter regions and pavings.

mod by_hand;
mod maps;
mod pave;
mod region;
mod reports;
mod second_order;
mod support;
mod verify;
