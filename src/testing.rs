//! Fixtures and proptest strategies that the unit tests share.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::device::grid::{Cell, Direction};
use crate::device::{Bus, Device, DeviceKind, DeviceOutput, Pacing, Rack, WalkStep};
use crate::program::{Program, bundled};
use crate::runtime::{
    Command, Game, Input, LinesCommand, Message, Origin, Scheduler, Session, Setup, Store, Time,
    TransportCommand, play_through, slash,
};
use crate::scene::paint::{Canvas, Theme, point};
use crate::scene::{self, Viewer};
use crate::vm::{Int, Machine};

/// A proptest configuration with a fixed seed and no regression files.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2019), failure_persistence: None, ..Config::default() }
}

/// Every bundled program with its peripheral, assembled once.
pub(crate) static BUNDLED: LazyLock<Vec<(Program, DeviceKind)>> = LazyLock::new(|| {
    let load =
        |entry: &bundled::Bundled| Some((entry.load().ok()?, DeviceKind::from_name(entry.device)?));
    bundled::ALL.iter().map(|entry| load(entry).expect(entry.name)).collect()
});

/// A session whose files are kept in memory.
pub(crate) fn session_on(program: &Program, device: DeviceKind) -> Session {
    session_in(&Store::in_memory(), program, device)
}

pub(crate) fn session_in(store: &Store, program: &Program, device: DeviceKind) -> Session {
    let setup = Setup { device: Some(device), memory_limit: Some(64 << 20), ..Setup::default() };
    Session::new(Game::new(program.clone(), setup, device).unwrap(), store.clone())
}

/// Shortcuts that drive a session as a front end does.
impl Session {
    pub(crate) fn offer(&mut self, input: Input) {
        self.handle(input, Origin::Terminal);
    }

    /// Handles a command and runs its job to the end. The program does not run otherwise.
    pub(crate) fn command(&mut self, command: impl Into<Command>) {
        self.command_within(command, usize::MAX);
    }

    /// Like [`Self::command`], but cancels the job after `slices` slices.
    pub(crate) fn command_within(&mut self, command: impl Into<Command>, slices: usize) {
        let mut scheduler = Scheduler::flat_out();
        self.handle(command, Origin::Terminal);
        for slice in 0.. {
            if self.job_progress().is_none() {
                break;
            } else if slice == slices {
                scheduler.send(TransportCommand::Cancel);
            }
            scheduler.advance(self, Time::default());
        }
    }

    /// Handles a typed line at once, bypassing the line queue.
    pub(crate) fn play(&mut self, line: &str) {
        self.play_within(line, usize::MAX);
    }

    pub(crate) fn play_within(&mut self, line: &str, slices: usize) {
        match slash::parse(line) {
            Ok(Command::Lines(LinesCommand::Text(text))) => self.offer(Input::Line(text)),
            Ok(command) => self.command_within(command, slices),
            Err(problem) => self.outbox.problem(problem),
        }
    }

    pub(crate) fn play_through(&mut self, autopilot: bool, lines: &[&str], ticks: u64) {
        play_through(self, autopilot, lines, ticks);
    }

    pub(crate) fn view_of_device(&self) -> Device {
        self.game().view_of_device()
    }

    /// Takes the messages from the outbox, and returns them one to a line.
    pub(crate) fn said(&mut self) -> String {
        let text = |message| match message {
            Message::Notice(text) | Message::Reply(text) => Some(text),
            Message::Difference(text) | Message::Verdict(text) => Some(text),
            Message::Failure(cause) | Message::BotFailure(cause) => Some(format!("error: {cause}")),
            Message::Guidance(hint) => Some(hint.to_string()),
            Message::Problem(problem) => Some(format!("error: {problem}")),
            Message::Map(..) | Message::Draft(_) | Message::Suggestion(_) | Message::Quit => None,
        };
        self.outbox.take_messages().into_iter().filter_map(text).collect::<Vec<_>>().join("\n")
    }
}

pub(crate) fn bundled(name: &str) -> Session {
    let (program, device) = BUNDLED.iter().find(|(program, _)| program.name() == name).unwrap();
    session_on(program, *device)
}

/// Assembles a mock puzzle input from `tests/programs`, and drops its debug info.
pub(crate) fn puzzle(name: &str) -> Program {
    let source = format!("{}/tests/programs/{name}.ints", env!("CARGO_MANIFEST_DIR"));
    Program::from_bytes(name, &Program::open(source, None).unwrap().to_bytes(), None).unwrap()
}

pub(crate) fn intcode(text: &str) -> Program {
    Program::from_bytes("test", text.as_bytes(), None).unwrap()
}

/// Owns the parts of a [`Bus`], for a test that calls a peripheral directly.
pub(crate) struct TestBus {
    rack: Rack,
    boot: Machine,
    output: DeviceOutput,
}

impl TestBus {
    pub(crate) fn new(program: &Program) -> Self {
        let boot = program.machine();
        Self { rack: Rack::new(boot.clone()), boot, output: DeviceOutput::default() }
    }

    pub(crate) fn bus(&mut self) -> Bus<'_> {
        Bus { rack: &mut self.rack, boot: &self.boot, output: &mut self.output }
    }
}

/// Mostly the small values that protocols use, and sometimes a boundary value or a big integer.
pub(crate) fn any_number() -> impl Strategy<Value = Int> {
    const EDGES: &[i64] = &[i64::MIN, -256, 255, 256, 1023, 1024, 9999, 1 << 32, i64::MAX];
    prop_oneof![
        12 => (0..=4_i64).prop_map(Int::from),
        4 => (-2..60_i64).prop_map(Int::from),
        2 => select(EDGES).prop_map(Int::from),
        1 => "-?[1-9][0-9]{19,60}".prop_map(|digits| digits.parse().unwrap()),
    ]
}

/// The switch ids of every peripheral, and one unknown id.
static SWITCHES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let switches = DeviceKind::ALL
        .iter()
        .flat_map(|kind| kind.build(&Default::default()).situation().switches);
    switches.map(|switch| switch.id).chain(["none"]).collect()
});

/// Any input. Most of its lines are valid for some peripheral.
pub(crate) fn any_input() -> impl Strategy<Value = Input> {
    const LINES: &[&str] = &[
        "",
        "1",
        "7",
        "-1 0 1",
        "30 40",
        "4,3,2,1,0",
        "9,7,8,5,6",
        "n",
        "y",
        "east",
        "take torch",
        "inv",
        "NOT A J",
        "AND D J",
        "WALK",
        "RUN",
        "A,B,C",
        "L,4,R,2",
    ];
    let coordinate = || any_number().prop_map(|number| number.to_i64().unwrap_or(-1));
    prop_oneof![
        8 => select(LINES).prop_map(|line| Input::Line(line.into())),
        2 => select(LINES).prop_map(|line| Input::BotLine(line.into())),
        1 => any::<String>().prop_map(Input::Line),
        1 => any::<Vec<u8>>().prop_map(Input::Bytes),
        2 => prop::collection::vec(any_number(), 0..6).prop_map(Input::Numbers),
        6 => prop::option::weighted(0.8, select(&Direction::ALL[..])).prop_map(Input::Steer),
        1 => Just(Input::ReleaseControls),
        1 => any::<i8>().prop_map(Input::Joystick),
        1 => (select(&Pacing::ALL[..]), any::<u32>())
            .prop_map(|(pacing, seconds)| Input::Played { pacing, seconds }),
        2 => (coordinate(), coordinate()).prop_map(|(x, y)| Input::Point(Cell::new(x, y))),
        1 => (coordinate(), coordinate()).prop_map(|(x, y)| Input::Put(Cell::new(x, y))),
        1 => prop::collection::vec(select(LINES).prop_map(|line| WalkStep::Command(line.into())), 0..3).prop_map(Input::Walk),
        1 => select(&SWITCHES[..]).prop_map(|id| Input::Flip(id.into())),
        4 => prop::bool::weighted(0.7).prop_map(Input::Autopilot),
        1 => Just(Input::Restart),
        2 => Just(Input::Assist),
        1 => Just(Input::ShowRoom),
        1 => select(LINES).prop_map(|text| Input::Fill { line: None, text: text.into() }),
        1 => (proptest::option::of(0..7_usize), ".*").prop_map(|(line, text)| Input::Fill { line, text }),
        1 => (1..64_u64).prop_map(|mebibytes| Input::MemoryLimit(mebibytes << 20)),
        1 => (0..3_usize, 0..400_u64, any_number())
            .prop_map(|(machine, address, value)| Input::SetCell { machine, address, value }),
    ]
}

/// Queries and draws a session as a front end does, to check that nothing panics.
pub(crate) fn present(session: &Session) {
    let device = session.view_of_device();
    assert!(session.summary().readouts.is_object());
    _ = (
        device.picture(),
        device.situation().final_score,
        device.typing_aid().map(|aid| aid.completions("t")),
        session.game().span(),
    );
    for (width, height, scale, phase) in
        [(600, 400, 1.0, 0.4), (30, 9, 1.0, 1.0), (2, 90, 0.25, 0.5), (0, 0, 1.0, 0.0)]
    {
        // The default choices leave the effects on, as in a window.
        let (pointer, choices) = (Some(point(300.0, 200.0)), Default::default());
        let viewer =
            Viewer { phase, since_tick: phase / 10.0, pointer, choices, ..Viewer::still() };
        show(&device, Canvas::new(width, height, scale, Theme::USUAL), viewer);
    }
}

/// Calls each method of a scene, and checks that its quads are few and have finite coordinates.
pub(crate) fn show(device: &Device, mut canvas: Canvas, mut viewer: Viewer) {
    const MAX_QUADS: usize = 100_000;
    let (scene, area) = (scene::of(device), canvas.area());
    _ = (scene.gauges(), scene.controls(), scene.hint(), scene.ending());
    _ = ["x", "1"].map(|line| scene.why_invalid(line));
    scene::draw(device, &mut canvas, area, &mut viewer);
    scene.panel(&mut canvas, &mut { area }, &mut viewer);
    let quads = canvas.quads();
    assert!(quads.len() < MAX_QUADS, "{} quads in {area:?}", quads.len());
    let invalid = quads.iter().filter(|quad| !(quad.area.right() + quad.area.bottom()).is_finite());
    assert_eq!(invalid.count(), 0, "{:?} in {area:?}", device.kind());
}
