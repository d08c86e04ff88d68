//! The subcommands that do not run a program.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::{Value, json};

use super::arguments::{Arguments, ProgramArguments};
use super::failure::Failure;
use super::{input, print, results};
use crate::asm;
use crate::program::{Program, bundled, printable};
use crate::runtime::{FileError, FileKind, Setup, Store, debug, printable_path};
use crate::terminal::message;
use crate::vm::Kind;

pub(super) fn info(target: &ProgramArguments, json: bool) -> Result<(), Failure> {
    let loaded = input::program(&Store::locate().files, &target.program, target.vm)?;
    let opened = loaded.open(Setup::default())?;
    let (from_save, game) = (opened.is_save(), opened.finish()?);
    message::warn_of_guess(&game);
    let (vm, device) = (game.program().kind().name(), game.world().device.kind().name());
    let (name, words) = (game.program().name(), game.program().words().len());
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
    if (source.is_file() || input::is_standard_input(source)) && !Program::is_source(source) {
        return Err(
            FileError::new(source, "the name of a source file ends in .ints or .syns").into()
        );
    }
    let files = Store::locate().files;
    let program = input::program(&files, source, None)?.into_program();
    match output {
        Some(path) => {
            results::check_unused(&files, path, program.sources().iter().map(PathBuf::as_path))?;
            let kind = FileKind::Program(program.kind());
            if let Some(notice) = files.write_quietly(path, kind, &program.to_bytes())? {
                message::notice(notice);
            }
            Ok(())
        }
        None if program.kind() == Kind::Synacor && io::stdout().is_terminal() => {
            Err(Failure::usage("a Synacor program is binary; name a file for it with -o FILE"))
        }
        None => print(program.to_bytes()),
    }
}

pub(super) fn disassemble(target: &ProgramArguments, with_notes: bool) -> Result<(), Failure> {
    let store = Store::locate();
    let program = input::program(&store.files, &target.program, target.vm)?.into_program();
    let notes = with_notes.then(|| debug::annotations(&store, &program)).transpose()?;
    print(asm::disassemble_with(program.words(), program.kind(), &notes.unwrap_or_default()))
}

pub(super) fn source(name: &str, folder: Option<PathBuf>) -> Result<(), Failure> {
    let program = bundled::find(name).ok_or_else(|| {
        let (advice, name) = (bundled::advice(name), printable(name));
        Failure::new(format_args!("there is no bundled program `{name}`; {advice}"))
    })?;
    let (folder, texts) = (folder.unwrap_or_else(|| program.name.into()), program.sources()?);
    Store::locate().files.write_tree(&folder, &texts)?;
    print(
        texts.iter().map(|(path, _)| printable_path(&folder.join(path)) + "\n").collect::<String>(),
    )?;
    let main = printable_path(&folder.join(program.file));
    message::notice(format_args!("`intcade {main}` plays it, and reloads it as you edit."));
    Ok(())
}

pub(super) fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "intcade", &mut script);
    print(script)
}
