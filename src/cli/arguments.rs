//! The commands and their options. The comments here are the text of `--help`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint, value_parser};
use clap_complete::Shell;

use crate::device::options::{Phases, phases_from};
use crate::device::{self, DeviceKind, decimal};
use crate::program::Levels;
use crate::runtime::{ExecutionOptions, FileKind, Setup};
use crate::vm::{Int, Kind};

const AFTER_HELP: &str = "\
Examples:
  intcade                             Open the launcher
  intcade inputs/                     Put a folder of puzzle inputs on its shelf
  intcade day13.txt                   Play a program in the window
  intcade solve inputs/               Print the answers of a folder of puzzle inputs
  intcade run day09.txt --input 1     Run one with no window
  intcade run day13.txt --auto --json Let the autopilot play, and report the score
  intcade day15.txt --bot ./my-bot    Watch a program of your own play
  intcade check python3 vm.py         Find the slip in a VM of your own

Exit codes:
  0  The program halted or finished, or the player left
  1  A fault, a file that cannot be read or written, no display, a failed bot or a difference
  2  The command line is wrong
  3  Input ran out while the program waited or was paused
  4  --max-steps was reached";

const CHECK_HELP: &str = "\
COMMAND is run once for each program, with that file's path as its last argument.
  Intcode   The file is one comma-separated line. Read one number a line, and print each output.
  Synacor   The file is a binary. Read and print bytes.
Print nothing else on standard output, and exit with 0.

Examples:
  intcade check python3 vm.py
  intcade check --vm synacor target/release/my-vm
  intcade check --write cases/";

/// Plays Intcode and Synacor programs on the peripherals that they speak to
#[derive(Debug, Parser)]
#[command(name = "intcade", version, after_help = AFTER_HELP, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true)]
#[command(override_usage = "intcade [PROGRAM | FOLDER] [OPTIONS]\n       intcade <COMMAND>")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<CliCommand>,
    /// An Intcode file, a Synacor binary, source (.ints, .syns), a saved game or a bundled name.
    /// `-` is standard input. With none, the launcher opens; with a folder, it shows the puzzles in there
    #[arg(value_hint = ValueHint::AnyPath)]
    pub(super) program: Option<PathBuf>,
    #[command(flatten)]
    pub(super) play: PlayOptions,
}

#[derive(Debug, Subcommand)]
pub(super) enum CliCommand {
    /// Run a program with no window, at full speed
    #[command(after_help = AFTER_HELP)]
    Run(Box<RunArguments>),
    /// Print the answers of Advent of Code 2019 inputs, each known by how it behaves
    Solve {
        /// Puzzle inputs, or folders to search for them
        #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
        paths: Vec<PathBuf>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Check a VM of your own, on small programs that each test one rule
    #[command(after_help = CHECK_HELP)]
    Check(CheckArguments),
    /// Say which machine and peripheral a program needs
    Info {
        #[command(flatten)]
        target: ProgramArguments,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List the bundled programs
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Assemble source: Intcode to one comma-separated line, Synacor to a binary
    Asm {
        /// Intcode source (.ints) or Synacor source (.syns)
        source: PathBuf,
        /// Write to FILE, not to standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print source that assembles back to the same words
    Disasm {
        #[command(flatten)]
        target: ProgramArguments,
        /// Use the names and comments that you gave it in the debugger
        #[arg(long)]
        notes: bool,
    },
    /// Write out a bundled program's source and the library, as a start for your own
    Source {
        /// As `intcade list` shows it
        name: String,
        /// Write into FOLDER [default: NAME]
        #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
        output: Option<PathBuf>,
    },
    /// Print shell completions
    Completions {
        /// The shell that is to load them
        shell: Shell,
    },
}

#[derive(Debug, Args)]
pub(super) struct ProgramArguments {
    /// An Intcode file, a Synacor binary, source (.ints, .syns), a saved game or a bundled name.
    /// `-` is standard input
    pub(super) program: PathBuf,
    /// Override the guess at the machine
    #[arg(long, value_parser = vm_parser())]
    pub(super) vm: Option<Kind>,
}

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// The machine that yours should be
    #[arg(long, value_parser = vm_parser(), default_value = "intcode")]
    pub(super) vm: Kind,
    /// Print JSON
    #[arg(long, requires = "command")]
    pub(super) json: bool,
    /// Write the programs, with their inputs and expected outputs, into FOLDER
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub(super) write: Option<PathBuf>,
    /// Your VM and its arguments. It takes the rest of the line
    #[arg(trailing_var_arg = true, required_unless_present = "write")]
    #[arg(value_hint = ValueHint::CommandWithArguments)]
    pub(super) command: Vec<OsString>,
}

#[derive(Debug, Args)]
pub(super) struct RunArguments {
    /// An Intcode file, a Synacor binary, source (.ints, .syns), a saved game or a bundled name.
    /// `-` is standard input
    pub(super) program: PathBuf,
    #[command(flatten)]
    pub(super) play: PlayOptions,
    /// Give VALUE to a read past the end of input
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Input")]
    pub(super) eof: Option<Int>,
    /// Leave CRLF in piped input as it is
    #[arg(long, help_heading = "Input")]
    pub(super) raw: bool,
}

/// The options that are the same with and without the window.
#[derive(Clone, Debug, Args)]
#[command(about = None, long_about = None)]
pub(super) struct PlayOptions {
    /// Override the guess at the machine. With `synacor`, comma-separated text is read as its words
    #[arg(long, value_parser = vm_parser(), help_heading = "Machine")]
    pub(super) vm: Option<Kind>,
    /// Override the guess at the peripheral
    #[arg(long, value_name = "NAME", value_parser = device_parser(), help_heading = "Machine")]
    pub(super) device: Option<DeviceKind>,
    /// Write a cell before the start (repeatable)
    #[arg(long, value_name = "ADDR=VALUE", value_parser = parse_patch, help_heading = "Machine")]
    pub(super) set: Vec<(u64, Int)>,
    /// Start paused before the first instruction
    #[arg(long, help_heading = "Machine")]
    pub(super) debug: bool,
    /// Synacor: run every call in full
    #[arg(long, help_heading = "Machine")]
    pub(super) no_memo: bool,
    /// Interpret every instruction, and compile none to native code
    #[arg(long, help_heading = "Machine")]
    pub(super) no_jit: bool,
    /// Start at level N of a game that has levels, or at the lesson with that letter
    #[arg(long, value_name = "N", help_heading = "Machine", value_parser = Levels::parse)]
    level: Option<u32>,
    /// Stop after N instructions, counted from power-on
    #[arg(long, value_name = "N", help_heading = "Machine")]
    pub(super) max_steps: Option<u64>,
    /// Refuse guest memory past this size [default: 1024]
    #[arg(long, value_name = "MIB", help_heading = "Machine")]
    #[arg(value_parser = value_parser!(u64).range(1..=1 << 30))]
    pub(super) max_memory: Option<u64>,

    /// Numbers or joystick positions, used before any other input
    #[arg(long, value_name = "1,-2,3", allow_hyphen_values = true, help_heading = "Input")]
    #[arg(value_parser = decimal::parse)]
    pub(super) input: Vec<Vec<Int>>,
    /// Play FILE's lines as if typed, slash commands included. `-` is standard input
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub(super) script: Option<PathBuf>,
    /// Start with the autopilot on
    #[arg(long, help_heading = "Input")]
    pub(super) auto: bool,

    /// Let COMMAND play. It reads each value that the program writes, and answers each `?` with a
    /// line. It takes the rest of the command line
    #[arg(long, value_name = "COMMAND", num_args = 1.., allow_hyphen_values = true)]
    #[arg(conflicts_with = "auto", help_heading = "Your own code")]
    pub(super) bot: Vec<OsString>,
    /// Write a line for each instruction: the program counter, the registers and what it did
    #[arg(long, value_name = "FILE", help_heading = "Your own code")]
    pub(super) trace: Option<PathBuf>,
    /// Stop where the run differs from FILE, in which your own VM has logged its program counter
    #[arg(long, value_name = "FILE", help_heading = "Your own code")]
    pub(super) compare: Option<PathBuf>,

    /// Hull: the first panel is white
    #[arg(long, help_heading = "Peripherals")]
    pub(super) start_white: bool,
    /// Amplifiers: wire the last one back to the first
    #[arg(long, help_heading = "Peripherals")]
    pub(super) feedback: bool,
    /// Amplifiers: one phase order
    #[arg(long, value_name = "9,8,7,6,5", value_parser = parse_phases, help_heading = "Peripherals")]
    pub(super) phases: Option<Phases>,

    /// Print a JSON report, and nothing else, on standard output
    #[arg(long, help_heading = "At the end")]
    pub(super) json: bool,
    /// Write a saved game
    #[arg(long, value_name = "FILE", help_heading = "At the end")]
    pub(super) save: Option<PathBuf>,
    /// Write the last picture
    #[arg(long, value_name = "FILE", help_heading = "At the end")]
    pub(super) png: Option<PathBuf>,
    /// Write the run as an animation
    #[arg(long, value_name = "FILE", help_heading = "At the end")]
    pub(super) gif: Option<PathBuf>,
}

impl PlayOptions {
    pub(super) fn setup(&self) -> Setup {
        Setup {
            device: self.device,
            level: self.level,
            options: device::Options {
                start_white: self.start_white,
                feedback: self.feedback,
                phases: self.phases,
            },
            patches: self.set.clone(),
            memory_limit: self.max_memory.map(|mebibytes| mebibytes << 20),
            later_memory_limit: None,
        }
    }

    /// Whether the options change how the run starts, so that an autosave must not be continued.
    pub(super) fn customises_start(&self) -> bool {
        Setup { memory_limit: None, ..self.setup() } != Setup::default()
            || !self.input.is_empty()
            || self.script.is_some()
            || self.auto
            || self.debug
            || !self.bot.is_empty()
            || self.trace.is_some()
            || self.compare.is_some()
    }

    pub(super) fn needs_a_program(&self) -> bool {
        let limits = self.max_steps.or(self.max_memory);
        let is_tuned = self.no_memo || self.no_jit;
        self.customises_start() || self.vm.is_some() || is_tuned || limits.is_some()
    }

    /// The files to write at the end, the save first.
    pub(super) fn files(&self) -> impl Iterator<Item = (&Path, FileKind)> {
        let all =
            [(&self.save, FileKind::Save), (&self.png, FileKind::Png), (&self.gif, FileKind::Gif)];
        all.into_iter().filter_map(|(path, kind)| Some((path.as_deref()?, kind)))
    }

    pub(super) fn execution_options(&self) -> ExecutionOptions {
        let Self { max_steps, no_memo, no_jit, .. } = *self;
        ExecutionOptions { max_steps, no_memo, no_jit, few_snapshots: false }
    }
}

fn vm_parser() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new([Kind::Intcode.name(), Kind::Synacor.name()])
        .map(|name| if name == Kind::Synacor.name() { Kind::Synacor } else { Kind::Intcode })
}

fn device_parser() -> impl TypedValueParser<Value = DeviceKind> {
    PossibleValuesParser::new(DeviceKind::ALL.iter().map(|kind| PossibleValue::new(kind.name())))
        .try_map(|name| DeviceKind::from_name(&name).ok_or("there is no such peripheral"))
}

fn parse_patch(text: &str) -> Result<(u64, Int), &'static str> {
    let (address, value) = text.split_once('=').ok_or("write it as ADDR=VALUE, such as 0=2")?;
    Ok((
        address.trim().parse().map_err(|_| "the address must be a whole number of 0 or more")?,
        value.trim().parse().map_err(|_| "the value must be a whole number")?,
    ))
}

fn parse_phases(text: &str) -> Result<Phases, String> {
    phases_from(&decimal::parse(text)?)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    fn play(line: &str) -> PlayOptions {
        Arguments::try_parse_from(line.split(' ')).unwrap().play
    }

    #[test]
    fn clap_accepts_the_definitions() {
        Arguments::command().debug_assert();
    }

    #[test]
    fn only_options_that_change_the_run_rule_out_an_autosave() {
        assert!(!play("intcade game --json --max-memory 8 --png a.png").customises_start());
        for option in ["--set 0=2", "--input -1", "--script -", "--auto", "--debug", "--feedback"] {
            assert!(play(&format!("intcade game {option}")).customises_start(), "{option}");
        }
    }
}
