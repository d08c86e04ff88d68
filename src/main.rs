//! The `intcade` command.

fn main() -> std::process::ExitCode {
    intcade::run_command_line()
}
