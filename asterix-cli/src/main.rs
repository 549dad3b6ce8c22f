//! The `asterix` program.

fn main() {}
