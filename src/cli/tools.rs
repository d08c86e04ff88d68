//! The commands that look at a program without playing it.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::{Value, json};

use super::arguments::{Arguments, Target};
use super::failure::Failure;
use super::{print, results};
use crate::asm;
use crate::program::bundled;
use crate::runtime::Setup;
use crate::runtime::files::{self, FileError};
use crate::runtime::open::{Opened, open, open_program};
use crate::vm::Kind;

pub(super) fn info(target: &Target, json: bool) -> Result<(), Failure> {
    let Opened { game, from_save } = open(&target.program, target.vm, Setup::default())?;
    let (vm, device) = (game.program.kind().name(), game.device_kind().name());
    let (name, words) = (game.program.name(), game.program.words().len());
    if json {
        return print(format!("{}\n", json!({ "vm": vm, "device": device, "words": words })));
    }
    let what = if from_save { " (a saved game)" } else { "" };
    print(format!("program  {name}{what}\nvm       {vm}\ndevice   {device}\nwords    {words}\n"))
}

pub(super) fn list(json: bool) -> Result<(), Failure> {
    let rows = bundled::ALL.iter().map(|row| (row.name, row.kind().name(), row.device, row.about));
    if json {
        let entry = |(name, vm, device, about)| json!({ "name": name, "vm": vm, "device": device, "about": about });
        return print(format!("{}\n", rows.map(entry).collect::<Value>()));
    }
    let width = bundled::ALL.iter().map(|row| row.name.len()).max().unwrap_or_default();
    let line = |(name, vm, device, about)| format!("{name:width$}  {vm:7}  {device:7}  {about}\n");
    print([("NAME", "VM", "DEVICE", "ABOUT")].into_iter().chain(rows).map(line).collect::<String>())
}

pub(super) fn assemble(source: &Path, output: Option<&Path>) -> Result<(), Failure> {
    let is_source = |extension: &str| ["ints", "syns"].contains(&&*extension.to_lowercase());
    if source.is_file() && !source.extension().and_then(|name| name.to_str()).is_some_and(is_source)
    {
        return Err(
            FileError::new(source, "the name of a source file ends in .ints or .syns").into()
        );
    }
    let program = open_program(source, None)?;
    match output {
        Some(path) => {
            results::check_target(path, program.sources().iter().map(PathBuf::as_path))?;
            Ok(files::write(path, &program.to_bytes())?)
        }
        None if program.kind() == Kind::Synacor && io::stdout().is_terminal() => {
            Err(Failure::usage("a Synacor program is binary; name a file for it with -o FILE"))
        }
        None => print(program.to_bytes()),
    }
}

pub(super) fn disassemble(target: &Target) -> Result<(), Failure> {
    let program = open_program(&target.program, target.vm)?;
    print(asm::disassemble(program.words(), program.kind()))
}

pub(super) fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "intcade", &mut script);
    print(script)
}
