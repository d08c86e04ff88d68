//! Tests of both machines through [`Machine`].

mod faults;
mod intcode;
mod lockstep;
mod machine_state;
mod memoiser;
#[cfg(native)]
mod native;
mod slices;
mod slow_paths;
mod synacor;

use super::*;

const R0: u16 = 32768;
const R1: u16 = R0 + 1;
const R2: u16 = R0 + 2;
const R7: u16 = R0 + 7;

fn int(text: &str) -> Int {
    text.trim().parse().unwrap()
}

fn intcode(text: &str) -> Machine {
    Machine::new(Kind::Intcode, &text.split(',').map(int).collect::<Vec<_>>()).unwrap()
}

fn synacor(words: &[u16]) -> Machine {
    let words: Vec<Int> = words.iter().map(|&word| i64::from(word).into()).collect();
    Machine::new(Kind::Synacor, &words).unwrap()
}

fn output(value: i64) -> Stop {
    Stop::Output(value.into())
}

fn work_budget(work: u64) -> Budget {
    Budget { steps: u64::MAX, work }
}
