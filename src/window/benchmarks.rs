//! What it costs to build one frame of 1280 by 800, up to the list of quads that goes to OpenGL.

use divan::Bencher;

use super::Launch;
use super::app::{App, Surface};
use crate::program::bundled;
use crate::runtime::Session;
use crate::runtime::benchmarks::session;
use crate::runtime::store::Store;

fn frames(bencher: Bencher, mut session: Session) {
    session.paused = true;
    let store = Store::at(std::env::temp_dir().join("intcade-benchmarks"));
    let mut app = App::new(Launch { session: Some(session), ..Launch::default() }, store);
    app.surface = Surface::new(1280, 800, 1.0);
    app.draw();
    bencher.bench_local(|| {
        app.update();
        app.draw()
    });
}

#[divan::bench(args = bundled::ALL.iter().map(|program| program.name))]
fn frame(bencher: Bencher, name: &str) {
    let (mut session, demo) = (session(name), bundled::find(name).expect("it is bundled").demo);
    session.play_through(demo.lines.is_empty(), demo.lines, demo.ticks);
    frames(bencher, session);
}

fn bench_program(file: &str) -> Session {
    session(&format!("{}/benches/programs/{file}", env!("CARGO_MANIFEST_DIR")))
}

#[divan::bench(args = [100, 100_000])]
fn frame_with_lines(bencher: Bencher, lines: u64) {
    let mut session = bench_program("chatter.ints");
    session.play_through(false, &[], lines);
    frames(bencher, session);
}

#[divan::bench(args = [1000, 1_000_000])]
fn frame_with_panels(bencher: Bencher, panels: u64) {
    let mut session = bench_program("sweeper.ints");
    while session.report().readouts["painted"].as_u64().expect("it is a hull") < panels {
        session.play_through(false, &[], session.ticks() + 100);
    }
    frames(bencher, session);
}
