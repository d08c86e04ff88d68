//! The serialised form is stable, loses nothing, and is checked on reading.

use proptest::prelude::*;
use serde_json::{Value, from_value, json, to_value};

use super::slices::{any_machine, play};
use super::*;
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_restored_machine_runs_on_as_the_original_does(mut machine in any_machine(), steps in 0..100_u64) {
        play(&mut machine, steps, u64::MAX);
        let mut bytes = vec![];
        ciborium::into_writer(&machine, &mut bytes).unwrap();
        let mut restored: Machine = ciborium::from_reader(&bytes[..]).unwrap();
        prop_assert_eq!(play(&mut restored, 200, u64::MAX), play(&mut machine, 200, u64::MAX));
        prop_assert_eq!(restored.footprint(), machine.footprint());
        prop_assert_eq!(restored, machine);
    }
}

fn page(first: &[Value]) -> Vec<Value> {
    first.iter().cloned().chain(std::iter::repeat(json!(0))).take(256).collect()
}

fn saved_intcode() -> Value {
    json!({"steps": 2, "input": ["18446744073709551616"], "processor": {"intcode": {
        "pc": 6,
        "relative_base": -4,
        "memory_limit": 1 << 30,
        "memory": page(&[109, -4, 1101, 3, 4, 1 << 30].map(Value::from)),
        "pages": [{"start": 1 << 30, "cells": page(&[json!(7)])}],
    }}})
}

fn saved_synacor() -> Value {
    json!({"steps": 2, "input": [], "processor": {"synacor": {
        "pc": 5,
        "registers": [0, 9, 0, 0, 0, 0, 0, 0],
        "stack": [9],
        "memory_limit": 1 << 30,
        "memory": [1, R1, 9, 2, R1],
    }}})
}

#[test]
fn the_format_is_stable() {
    let mut first = intcode("109,-4,1101,3,4,1073741824");
    first.push_input(int("18446744073709551616"));
    for (mut machine, saved) in
        [(first, saved_intcode()), (synacor(&[1, R1, 9, 2, R1]), saved_synacor())]
    {
        machine.run(2);
        assert_eq!(to_value(&machine).unwrap(), saved);
        assert_eq!(from_value::<Machine>(saved).unwrap(), machine);
    }
}

#[test]
fn invalid_state_is_refused() {
    let far = |start: u64| json!({"start": start, "cells": page(&[])});
    for (kind, field, value, complaint) in [
        ("intcode", "pc", json!(u64::MAX), "program counter"),
        ("intcode", "relative_base", json!("12x"), "not a whole number"),
        ("intcode", "memory", json!(["9".repeat(400_000)]), "too large"),
        ("intcode", "pages", json!([far(0)]), "out of place"),
        ("intcode", "pages", json!([far(1000)]), "out of place"),
        ("intcode", "pages", json!([far(1 << 63)]), "out of place"),
        ("intcode", "pages", json!([far(1024), far(1024)]), "out of place"),
        ("intcode", "pages", json!([{"start": 1024, "cells": [1]}]), "out of place"),
        ("synacor", "pc", json!(32769), "program counter"),
        ("synacor", "registers", json!([0]), "length"),
        ("synacor", "stack", json!([65536]), "65536"),
        ("synacor", "memory", json!(vec![0; 32769]), "32769 words"),
    ] {
        let mut saved = if kind == "intcode" { saved_intcode() } else { saved_synacor() };
        saved["processor"][kind][field] = value;
        let error = from_value::<Machine>(saved).unwrap_err().to_string();
        assert!(error.contains(complaint), "{kind} {field}: {error}");
    }
}
