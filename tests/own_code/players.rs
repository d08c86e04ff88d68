//! The bots and the VMs that stand for a user's.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Command, ExitCode};
use std::time::Duration;

use crate::plain_vms::{self, Written};

pub fn play(role: &[&str]) -> ExitCode {
    match role {
        ["vm", kind, slips, file] => return vm(kind, slips, file),
        ["fail"] => return ExitCode::FAILURE,
        ["arcade"] => arcade(),
        ["maze"] => maze(),
        ["say", lines @ ..] => say(lines),
        ["repeat", text] => while io::stdout().write_all(text.as_bytes()).is_ok() {},
        ["crash", last_words] => {
            (0..50_000).for_each(|number| eprintln!("line {number}"));
            eprint!("{last_words}");
            return ExitCode::from(7);
        }
        // The lock shows whether a process that the bot has started still runs.
        ["wrapper"] => {
            _ = Command::new(std::env::current_exe().unwrap()).args(["--as", "lock"]).status();
        }
        ["lock"] => {
            let file = File::create("lock").unwrap();
            file.lock().unwrap();
            println!("0");
            std::thread::sleep(Duration::from_secs(120));
        }
        _ => panic!("there is no role {role:?}"),
    }
    ExitCode::SUCCESS
}

/// The values up to the next `?`. `None` at the end of input.
fn listen() -> Option<Vec<i64>> {
    let mut values = Vec::new();
    for line in io::stdin().lines() {
        match &*line.unwrap() {
            "?" => return Some(values),
            value => values.push(value.parse().unwrap()),
        }
    }
    eprintln!("at the end {values:?}");
    None
}

fn arcade() {
    let (mut paddle, mut ball) = (0, 0);
    while let Some(values) = listen() {
        for &[x, _, tile] in values.as_chunks().0 {
            match tile {
                3 if x >= 0 => paddle = x,
                4 if x >= 0 => ball = x,
                _ => {}
            }
        }
        println!("{}", i64::signum(ball - paddle));
    }
}

/// Goes where it has been least.
fn maze() {
    let (mut visits, mut here, mut ahead) = (HashMap::new(), (0, 0), (0, 0));
    while let Some(reply) = listen() {
        let is_wall = reply == [0];
        *visits.entry(ahead).or_insert(0) += if is_wall { 1_000_000 } else { 1 };
        here = if is_wall { here } else { ahead };
        let cells = [(0, -1), (0, 1), (-1, 0), (1, 0)].map(|(x, y)| (here.0 + x, here.1 + y));
        let (way, cell) = (1..).zip(cells).min_by_key(|(_, it)| visits.get(it).copied()).unwrap();
        ahead = cell;
        println!("{way}");
    }
}

/// Reports what it hears before each line, as text if it is that.
fn say(lines: &[&str]) {
    for line in lines.iter().map(Some).chain([None]) {
        let Some(values) = listen() else { return };
        let text = values.iter().map(|&value| u8::try_from(value).ok().filter(|it| *it >= 10));
        match text.collect::<Option<Vec<u8>>>() {
            Some(text) => eprintln!("heard {:?}", String::from_utf8_lossy(&text).lines().last()),
            None => eprintln!("heard {values:?}"),
        }
        line.inspect(|line| println!("{line}"));
    }
}

fn vm(kind: &str, slips: &str, file: &str) -> ExitCode {
    let (mut input, mut written) = (String::new(), Written::default());
    io::stdin().read_to_string(&mut input).unwrap();
    let (slips, file) = (Vec::from_iter(slips.split(',')), std::fs::read(file).unwrap());
    let end = plain_vms::run(kind == "synacor", &slips, &file, &input, &mut written);
    io::stdout().write_all(&written.output).unwrap();
    match end {
        Ok(()) => return ExitCode::SUCCESS,
        Err(plain_vms::ENDLESS) => std::thread::sleep(Duration::from_secs(120)),
        Err(cause) => eprintln!("\x1b[2J{cause}"),
    }
    ExitCode::FAILURE
}
