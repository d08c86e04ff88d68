//! What it costs to build one frame of 1280 by 800, up to the list of quads that goes to OpenGL.

use divan::Bencher;

use super::Launch;
use super::app::App;
use super::surface::Surface;
use crate::program::bundled;
use crate::runtime::benchmarks::session;
use crate::runtime::{ExecutionOptions, Session, play_through};

fn frames(bencher: Bencher, mut session: Session) {
    session.pause_for_debugger();
    let store = session.store().clone();
    let launch = Launch {
        start: super::Start::Now(session.into()),
        target: "".into(),
        may_continue: false,
        debug: false,
        record: false,
    };
    let mut app = App::new(Some(launch), store);
    app.shell.surface = Surface::new(1280, 800, 1.0);
    app.draw();
    bencher.bench_local(|| {
        app.update();
        app.draw()
    });
}

#[divan::bench(args = bundled::ALL.iter().map(|program| program.name))]
fn frame(bencher: Bencher, name: &str) {
    let (mut session, demo) = (
        session(name, ExecutionOptions::default()),
        bundled::find(name).expect("it is bundled").demo,
    );
    play_through(&mut session, demo.lines.is_empty(), demo.lines, demo.ticks);
    frames(bencher, session);
}

fn bench_program(file: &str) -> Session {
    session(
        &format!("{}/benches/programs/{file}", env!("CARGO_MANIFEST_DIR")),
        ExecutionOptions::default(),
    )
}

#[divan::bench(args = [100, 100_000])]
fn frame_with_lines(bencher: Bencher, lines: u64) {
    let mut session = bench_program("chatter.ints");
    play_through(&mut session, false, &[], lines);
    frames(bencher, session);
}

#[divan::bench(args = [1000, 1_000_000])]
fn frame_with_panels(bencher: Bencher, panels: u64) {
    let mut session = bench_program("sweeper.ints");
    while session.summary().readouts["painted"].as_u64().expect("it is a hull") < panels {
        let ticks = session.game().world().now.ticks;
        play_through(&mut session, false, &[], ticks + 100);
    }
    frames(bencher, session);
}
