//! Follows the manual's two pages on a user's own code, as they are written.

use std::process::Command;

use libtest_mimic::Trial;

use crate::common::Sandbox;

const VM: (&str, &str) = ("vm.py", include_str!("../../docs/examples/vm.py"));
const BOT: (&str, &str) = ("maze_bot.py", include_str!("../../docs/examples/maze_bot.py"));

/// They are ignored by default, since they need `python3` and `sh`.
pub fn trials() -> Vec<Trial> {
    let trials = trials![the_manuals_vm_is_mended, the_manuals_bot_maps_the_maze];
    trials.into_iter().map(|trial| trial.with_ignored_flag(true)).collect()
}

fn the_manuals_vm_is_mended() {
    assert_eq!(follow(include_str!("../../docs/your-vm.md"), VM), 8);
}

fn the_manuals_bot_maps_the_maze() {
    assert_eq!(follow(include_str!("../../docs/bots.md"), BOT), 1);
}

/// Checks the page's `python` block, applies its `diff` blocks, and runs its `console` blocks.
/// Returns how many commands it ran.
fn follow(page: &str, (name, source): (&str, &str)) -> usize {
    let (sandbox, mut source, mut count) = (Sandbox::new(), source.to_owned(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("python", text) => assert_eq!(text, source),
            ("diff", diff) => {
                let side = |other| {
                    let lines = diff.lines().filter(|line| !line.starts_with(other));
                    String::from_iter(lines.flat_map(|line| [&line[1..], "\n"]))
                };
                assert!(source.contains(&side('+')), "{diff}");
                source = source.replace(&side('+'), &side('-'));
            }
            ("console", text) => {
                std::fs::write(sandbox.path(name), &source).unwrap();
                for example in format!("\n{text}").split("\n$ ").skip(1) {
                    run(&sandbox, example);
                    count += 1;
                }
            }
            _ => {}
        }
    }
    count
}

/// The first line is a command. It must print each of the others in turn, except `...`.
fn run(sandbox: &Sandbox, example: &str) {
    let mut lines = example.lines();
    let script = format!("intcade() {{ \"$0\" \"$@\"; }}; {{ {}; }} 2>&1", lines.next().unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_intcade")]).current_dir(sandbox.path(""));
    let output = shell.env("INTCADE_HOME", sandbox.path("home")).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let mut rest = printed.lines();
    for line in lines.filter(|line| *line != "...") {
        assert!(rest.any(|it| it == line), "{script}\nlacks\n{line}\nin\n{printed}");
    }
}
