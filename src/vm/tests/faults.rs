//! Every fault names its cause and place, and leaves the machine as it was.

use super::*;

/// Runs to a fault, checks that trying again changes nothing, and returns its message.
fn fault(mut machine: Machine) -> String {
    let mut replay = machine.clone();
    let Stop::Fault(fault) = machine.run(1_000_000) else { panic!("no fault in {machine:?}") };
    assert_eq!(fault.address(), machine.pc());
    replay.run(machine.steps());
    assert_eq!(machine, replay, "the faulting instruction changed something");
    assert_eq!((machine.run(10), machine), (Stop::Fault(fault.clone()), replay));
    fault.to_string()
}

#[test]
fn intcode_faults_name_the_cause_the_address_and_the_instruction() {
    for (program, message) in [
        ("109,1,42", "unknown opcode 42, at address 2 (instruction 42)"),
        ("-1", "unknown opcode -1, at address 0 (instruction -1)"),
        ("1105,1,5000", "unknown opcode 0, at address 5000 (instruction 0)"),
        ("301,0,0,0", "unknown parameter mode 3, at address 0 (instruction 301,0,0,0)"),
        ("11101,1,1,0", "a write in immediate mode, at address 0 (instruction 11101,1,1,0)"),
        ("4,-1", "address -1 is out of range, at address 0 (instruction 4,-1)"),
        (
            "109,-5,21101,1,1,2",
            "address -3 is out of range, at address 2 (instruction 21101,1,1,2)",
        ),
        ("1105,1,-7", "address -7 is out of range, at address 0 (instruction 1105,1,-7)"),
    ] {
        assert_eq!(fault(intcode(program)), message);
    }
}

#[test]
fn the_last_intcode_address_is_just_under_2_to_the_63() {
    assert_eq!(intcode("1101,1,2,9223372036854775807,4,9223372036854775807").run(9), output(3));
    let past = "address 9223372036854775808 is out of range";
    assert!(fault(intcode("4,9223372036854775808")).starts_with(past));
    assert!(
        fault(intcode("1101,0,4,9223372036854775807,1105,1,9223372036854775807")).starts_with(past)
    );
}

#[test]
fn mode_digits_that_are_not_used_are_ignored() {
    assert_eq!(intcode("99104,7").run(10), output(7));
    assert_eq!(intcode("9105,0,0,100000000000000000000099").run(10), Stop::Halted);
}

#[test]
fn a_faulting_read_keeps_its_input() {
    let (mut first, mut second) = (intcode("103,0"), synacor(&[20, R0]));
    first.push_input(1.into());
    second.push_input(32768.into());
    assert!(fault(first).starts_with("a write in immediate mode"));
    assert!(fault(second).starts_with("the input 32768 is outside 0 to 32767"));
}

#[test]
fn a_number_squared_for_ever_faults_at_the_limit() {
    let message = fault(intcode("2,7,7,7,1106,0,0,2"));
    assert!(message.starts_with("a number is too large: the limit is 1048576 bits"), "{message}");
}

#[test]
fn filling_memory_faults_at_the_limit() {
    // Near pages, far pages and big values each count.
    for program in [
        "109,4096,21101,1,1,0,1105,1,0",
        "109,1000000000,21101,1,1,0,1105,1,0",
        "109,1,21101,1,99999999999999999999,20,1105,1,0",
    ] {
        let mut machine = intcode(program);
        machine.set_memory_limit(1 << 20);
        assert!(fault(machine.clone()).starts_with("the memory limit of 1 MiB is reached"));
        machine.run(u64::MAX);
        assert!(machine.footprint() < (1 << 20) + 1024);
    }
}

#[test]
fn synacor_faults_name_the_cause_the_address_and_the_instruction() {
    let cases: [(&[u16], &str); 10] = [
        (&[21, 3, R0], "pop from an empty stack, at address 1 (instruction 3,32768)"),
        (&[11, R0, 1, R1], "mod by zero, at address 0 (instruction 11,32768,1,32769)"),
        (&[22], "unknown opcode 22, at address 0 (instruction 22)"),
        (&[19, 32776], "operand 32776 is neither a number nor a register, at address 0"),
        (&[1, 5, 1], "the destination 5 is a literal, not a register, at address 0"),
        (&[15, R0, 1, 15, R1, R0], "address 32768 is out of range, at address 3"),
        (&[15, R0, 1, 16, R0, 1], "address 32768 is out of range, at address 3"),
        (&[15, R0, 1, 6, R0], "address 32768 is out of range, at address 3"),
        (&[15, R0, 1, 17, R0], "address 32768 is out of range, at address 3"),
        (&[15, R0, 1, 2, R0, 18], "address 32768 is out of range, at address 5"),
    ];
    for (words, message) in cases {
        let found = fault(synacor(words));
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
fn running_off_the_end_of_synacor_memory_faults() {
    let mut words = vec![21; 32768];
    assert_eq!(
        fault(synacor(&words)),
        "address 32768 is out of range, at address 32768 (instruction missing)"
    );
    words[32767] = 19;
    assert_eq!(
        fault(synacor(&words)),
        "address 32768 is out of range, at address 32767 (instruction 19)"
    );
}

#[test]
fn endless_recursion_faults_at_the_limit() {
    let mut machine = synacor(&[17, 0]);
    machine.set_memory_limit(1 << 17);
    assert!(fault(machine.clone()).starts_with("the stack has reached the memory limit"));
    machine.run(u64::MAX);
    assert_eq!(machine.stack().len(), 32768);
}

#[test]
fn bad_programs_and_edits_are_refused() {
    let refusal = |words: &[Int]| Machine::new(Kind::Synacor, words).unwrap_err().to_string();
    assert!(refusal(&[65536.into()]).contains("does not fit"));
    assert!(refusal(&vec![Int::default(); 32769]).contains("32769 words"));
    for mut machine in [intcode("99"), synacor(&[21])] {
        let before = machine.clone();
        assert!(machine.write(u64::MAX, 1.into()).is_err());
        assert!(machine.set_register("pc", (-1).into()).is_err());
        assert!(machine.set_register("r8", 1.into()).is_err());
        assert_eq!(machine, before);
    }
}
