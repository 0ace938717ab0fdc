//! The `boxwise` command.

fn main() {}
