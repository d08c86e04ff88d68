//! The `intcade` command.

fn main() {}
