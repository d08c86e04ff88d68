//! Reads the puzzle's answers from each peripheral, once they are final.

use crate::device::Device;
use crate::device::spring::script::Gait;
use crate::vm::Int;

pub(super) fn of(device: &Device, has_halted: bool) -> [Option<String>; 2] {
    match device {
        Device::Numbers(numbers) => numbers.mode.answers().map(|answer| number(answer.as_ref())),
        Device::Amps(amps) => {
            let best = amps.best().filter(|_| amps.has_reached_target());
            let best = number(best.map(|(_, signal)| signal));
            if amps.feedback { [None, best] } else { [best, None] }
        }
        Device::Hull(_) if !has_halted => [None, None],
        Device::Hull(hull) if hull.start_white => [None, hull.letters()],
        Device::Hull(hull) => [Some(hull.painted().to_string()), None],
        Device::Arcade(arcade) => {
            [text(arcade.blocks_at_start), number(arcade.won().then(|| arcade.score()).as_ref())]
        }
        Device::Droid(droid) => [text(droid.distance()), text(droid.fill_minutes())],
        Device::Camera(camera) => [
            text(camera.alignment.filter(|_| camera.over)),
            number(camera.dust.as_ref().filter(|_| camera.over && camera.swept_all())),
        ],
        Device::Beam(beam) => {
            [text(beam.survey_radius().is_none().then(|| beam.lit())), text(beam.square())]
        }
        Device::Spring(spring) => [
            number(spring.damage_walking.as_ref()),
            number(spring.damage.as_ref().filter(|_| spring.gait == Gait::Run)),
        ],
        Device::Network(network) => [text(network.first_y), text(network.repeated_y())],
        Device::Console(console) => {
            let codes = console.adventure().into_iter().flat_map(|adventure| &adventure.codes);
            let mut codes = codes.map(|code| &code.text);
            [codes.rfind(|code| code.bytes().all(|byte| byte.is_ascii_digit())).cloned(), None]
        }
    }
}

fn text(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

/// No puzzle has an answer past 64 bits, and formatting a huge value would take long.
fn number(value: Option<&Int>) -> Option<String> {
    text(value.and_then(Int::to_i64))
}
