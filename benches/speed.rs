//! The speed of both machines, on the programs in `benches/programs`. An item is one instruction.
//!
//! With the `benchmarks` feature, those in the crate's own `benchmarks.rs` files run too.

use divan::Bencher;
use divan::counter::ItemsCount;
use intcade::asm::assemble;
use intcade::vm::{Int, Kind, Machine, Stop};

const ECHOED: i64 = 100_000;

fn main() {
    divan::main();
}

/// Assembles a program, and queues the input that the `echo` programs read.
fn load(name: &str) -> Machine {
    let path = format!("{}/benches/programs/{name}", env!("CARGO_MANIFEST_DIR"));
    let source = std::fs::read_to_string(path).expect("the program should be readable");
    let kind = if name.ends_with(".syns") { Kind::Synacor } else { Kind::Intcode };
    let words = assemble(&source, kind).expect("the program should assemble");
    let mut machine = Machine::new(kind, &words).expect("the program should fit");
    if name.starts_with("echo") {
        for n in (1..ECHOED).map(|n| n % 100 + 1).chain([0]) {
            machine.push_input(n.into());
        }
    }
    machine
}

/// Returns the last output.
fn run_to_halt(machine: &mut Machine) -> Option<Int> {
    let mut last = None;
    loop {
        match machine.run(u64::MAX) {
            Stop::Output(value) => last = Some(value),
            Stop::Halted => return last,
            stop => panic!("the program stopped with {stop:?}"),
        }
    }
}

/// A program, and its last output.
struct Workload(&'static str, i64);

impl std::fmt::Display for Workload {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}

#[divan::bench(max_time = 2, args = [
    Workload("big.ints", 1),
    Workload("collatz.ints", 59542),
    Workload("echo.ints", 0),
    Workload("fibonacci.ints", 9_227_465),
    Workload("sort.ints", 1),
    Workload("sprawl.ints", 8190),
    Workload("echo.syns", 0),
    Workload("fibonacci.syns", 9_227_465 % 32_768),
    Workload("hash.syns", 18815),
    Workload("sort.syns", 1),
])]
fn run(bencher: Bencher, &Workload(name, answer): &Workload) {
    let machine = load(name);
    let mut finished = machine.clone();
    assert_eq!(run_to_halt(&mut finished), Some(answer.into()));
    bencher
        .counter(ItemsCount::new(finished.steps()))
        .with_inputs(|| machine.clone())
        .bench_refs(run_to_halt);
}

/// The cost of each snapshot that rewind takes.
#[divan::bench(args = ["sort.ints", "sort.syns"])]
fn snapshot(bencher: Bencher, name: &str) {
    let mut machine = load(name);
    run_to_halt(&mut machine);
    bencher.bench(|| machine.clone());
}

/// The cost of resuming from a snapshot, which starts with no caches.
#[divan::bench(args = ["sort.ints", "sort.syns"])]
fn resume(bencher: Bencher, name: &str) {
    let machine = load(name);
    bencher.bench(|| machine.clone().run(100));
}
