//! Whole games: building a frame, seeking, and playing to the end.
//!
//! These reach into the crate, so they stand beside what they measure, in files named `benchmarks.rs`.

fn main() {
    intcade::run_benchmarks();
}
