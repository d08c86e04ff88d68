//! Benchmarks of whole games on autopilot, and of seeking.

use std::path::Path;

use divan::Bencher;
use divan::counter::ItemsCount;

use super::{ExecutionOptions, Origin, Session, Store, open, play_through};
use crate::runtime::TransportCommand;
use crate::runtime::debug::DebugCommand;

/// Bundled programs, then any files listed in `$INTCADE_BENCH` as in `$PATH`.
pub(crate) fn targets(bundled: &[&str]) -> Vec<String> {
    let listed = std::env::var_os("INTCADE_BENCH").unwrap_or_default();
    let files = std::env::split_paths(&listed).filter(|path| path.is_file());
    bundled
        .iter()
        .map(|&name| name.to_owned())
        .chain(files.map(|path| path.display().to_string()))
        .collect()
}

pub(crate) fn session(target: &str, options: ExecutionOptions) -> Session {
    let store = Store::at(std::env::temp_dir().join("intcade-benchmarks"));
    let opened = open::open(&store.files, Path::new(target));
    let mut game = opened.and_then(open::Opened::finish).expect("it should open");
    game.set_options(options);
    Session::new(game, store)
}

/// Loading, guessing the peripheral and playing to the end, as `run --auto` does.
#[divan::bench(sample_count = 10, args = targets(&["bricks", "scaffold", "maze", "beam", "springdroid", "amplifiers", "network"]))]
fn autopilot(target: &str) -> Session {
    let mut session =
        session(target, ExecutionOptions { few_snapshots: true, ..ExecutionOptions::default() });
    play_through(&mut session, true, &[], u64::MAX);
    session
}

/// One jump of the timeline, between scattered moments of a finished game.
#[divan::bench(sample_count = 500, sample_size = 1, args = targets(&["bricks"]))]
fn seek(bencher: Bencher, target: &str) {
    const LARGE_PRIME: u64 = 2_654_435_761;
    let mut session = session(target, ExecutionOptions::default());
    play_through(&mut session, true, &[], u64::MAX);
    let (length, mut position) = (session.game().span().length.max(1), 0);
    bencher.bench_local(|| {
        position = (position + LARGE_PRIME) % length;
        session.handle(TransportCommand::Seek(position), Origin::Window);
        while session.job_progress().is_some() {
            session.advance_job();
        }
        session.game().view_of_device()
    });
}

/// The window's view of an adventure that waits, with the things in its text found by trial.
#[divan::bench(sample_count = 50)]
fn links(bencher: Bencher) {
    let mut session = session("lighthouse", ExecutionOptions::default());
    play_through(&mut session, false, &["n, n, x book"], u64::MAX);
    bencher.bench_local(|| session.coached_view());
}

/// Writing the trace of a game on autopilot to a temporary file. An item is one line.
#[divan::bench(sample_count = 5, args = targets(&["maze", "lighthouse"]))]
fn trace(bencher: Bencher, target: &str) {
    let folder = tempfile::tempdir().expect("there should be a temporary folder");
    let play = || {
        let mut session = session(target, ExecutionOptions::default());
        session.handle(DebugCommand::Trace(Some(folder.path().join("trace"))), Origin::Terminal);
        play_through(&mut session, true, &["look"; 50], u64::MAX);
        session.game().world().steps()
    };
    bencher.counter(ItemsCount::new(play())).bench(play);
}
