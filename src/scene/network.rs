//! The network: fifty computers round the walls of a room, the NAT in the middle, and packets
//! flying between them.

use std::sync::LazyLock;

use super::curve::Curve;
use super::paint::{Align, Canvas, Colour, Point, Rect, SpriteSheet, pen, point};
use super::viewer::ease;
use super::{Ending, Gauge, Scene, Toggle, Viewer, hardware};
use crate::device::network::{COMPUTERS, Computer, NAT, Network, Packet};

static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../assets/sprites/network.txt")));

/// The number of computers along the top or bottom wall, corners included, and between those on
/// each side.
const ACROSS: u8 = 17;
const DOWN: u8 = 8;
/// Limits on what is drawn. More would hide the picture and slow the frame.
const MAX_LINKS: usize = 200;
const MAX_PACKETS: usize = 100;
const MAX_STACK: usize = 5;
/// Packets leave at random times within this fraction of a round, so that those on one route stay
/// apart.
const STAGGER: f32 = 0.3;

/// The positions of the computers and the NAT on the canvas.
#[derive(Clone, Copy)]
struct NetworkLayout {
    /// The rectangle that passes through the centre of every computer.
    wall: Rect,
    /// The size of a sprite's texel, in points.
    texel: f32,
    /// The long walls are the sides, as on an upright phone.
    is_tall: bool,
}

impl NetworkLayout {
    fn new(canvas: &Canvas, display: Rect) -> Self {
        let (long, short) = (15.0 * f32::from(ACROSS), 14.5 * f32::from(DOWN + 2));
        let is_tall = display.h > 1.2 * display.w;
        let (columns, rows) = if is_tall { (short, long) } else { (long, short) };
        let texel = canvas.cell_size(display, columns, rows);
        Self { wall: display.pad(6.0 * texel + 26.0, 6.0 * texel + 18.0), texel, is_tall }
    }

    /// A computer's position, and the direction from there into the room. Addresses run along a
    /// long wall from the top left.
    fn desk(self, address: u8) -> (Point, Point) {
        let along = address % (ACROSS + DOWN);
        let (fraction, inward) = match along.checked_sub(ACROSS) {
            None if along == 0 => (point(0.0, 0.0), point(1.0, 1.0)),
            None if along == ACROSS - 1 => (point(1.0, 0.0), point(-1.0, 1.0)),
            None => (point(f32::from(along) / f32::from(ACROSS - 1), 0.0), point(0.0, 1.0)),
            Some(down) => (point(1.0, f32::from(down + 1) / f32::from(DOWN + 1)), point(-1.0, 0.0)),
        };
        let [fraction, inward] =
            [fraction, inward].map(|at| if self.is_tall { point(at.y, at.x) } else { at });
        // The second half of the addresses is the first half rotated by 180 degrees.
        let half = if address == along { 1.0 } else { -1.0 };
        let offset = point((fraction.x - 0.5) * self.wall.w, (fraction.y - 0.5) * self.wall.h);
        (self.wall.centre() + offset * half, inward * half)
    }

    /// The point at which an address's packets start and end.
    fn port(self, address: u8) -> Point {
        if address == NAT {
            return self.wall.centre() - point(0.0, 10.0 * self.texel);
        }
        let (desk, inward) = self.desk(address);
        desk + inward * (8.0 * self.texel)
    }

    /// A packet's path. It curves inward and to one side, so that the return path does not overlap
    /// it.
    fn route(self, from: u8, to: u8) -> Curve {
        let (from, to) = (self.port(from), self.port(to));
        let aside = point(to.y - from.y, from.x - to.x) * 0.08;
        Curve { from, control: from.toward(to, 0.5).toward(self.wall.centre(), 0.55) + aside, to }
    }
}

impl Scene for Network {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        hardware::monitor(canvas, area, "Ship's network", |canvas, display| {
            let (theme, layout) = (canvas.theme, NetworkLayout::new(canvas, display));
            canvas.gradient(display, theme.display, theme.panel);
            canvas.outline(layout.wall.inset(-1.0), 2.0, theme.casing);
            let is_under = |pointer: Point, address| {
                (layout.desk(address).0 - pointer).length() < 9.0 * layout.texel
            };
            let hovered = (0..COMPUTERS as u8)
                .find(|&at| viewer.pointer.is_some_and(|pointer| is_under(pointer, at)));
            self.draw_links(canvas, layout, hovered);
            self.draw_nat(canvas, layout, viewer.phase);
            for (address, computer) in (0..).zip(&self.computers) {
                self.draw_computer(canvas, layout, address, computer);
            }
            self.draw_packets(canvas, layout, viewer);
            if let Some(address) = hovered {
                let Computer { sent, received, queue, .. } = &self.computers[usize::from(address)];
                let text =
                    format!("{address}: sent {sent}, read {received}, {} queued", queue.len());
                hardware::tag(canvas, layout.port(address) + layout.desk(address).1 * 24.0, &text);
            }
            hardware::scanlines(canvas, display, viewer);
        });
    }

    fn min_size(&self) -> (f32, f32) {
        (500.0, 300.0)
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![Gauge::maybe("First y", self.first_y), Gauge::maybe("Repeated y", self.repeated_y())]
    }

    fn panel(&self, canvas: &mut Canvas, area: &mut Rect, _viewer: &mut Viewer) {
        let theme = canvas.theme;
        hardware::caption(canvas, area, &format!("Round {}", self.round));
        let state = format!("{} idle\n{} queued", COMPUTERS - self.busy(), self.queued());
        canvas.paragraph(&state, area, pen(12.0, theme.text));
        area.cut_top(8.0);
        if !self.wakes.is_empty() {
            hardware::caption(canvas, area, "Sent by the NAT");
        }
        for (age, &y) in self.wakes.iter().rev().enumerate() {
            let (mark, colour) = match age {
                0 | 1 if self.repeated_y().is_some() => ('=', theme.good),
                0 => ('y', theme.warm),
                _ => ('y', theme.dim),
            };
            canvas.paragraph(&format!("{mark} {y}"), area, pen(12.0, colour));
        }
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("Ctrl+.", "one round")]
    }

    fn ending(&self) -> Option<Ending> {
        let y = self.repeated_y()?;
        Some(Ending::done("Settled", format!("The NAT sent y = {y} twice running.")))
    }
}

impl Network {
    /// Draws every route that has been used. Those of the hovered computer are highlighted.
    fn draw_links(&self, canvas: &mut Canvas, layout: NetworkLayout, hovered: Option<u8>) {
        let theme = canvas.theme;
        let links = || {
            (0..).zip(&self.computers).flat_map(|(from, one)| one.links().map(move |to| [from, to]))
        };
        let woken = (!self.wakes.is_empty()).then_some([NAT, 0]);
        for ends in woken.into_iter().chain(links().take(MAX_LINKS)) {
            let colour =
                if ends.contains(&NAT) { theme.warm.faded(0.4) } else { theme.cool.faded(0.2) };
            layout.route(ends[0], ends[1]).draw(canvas, 12, 1.0, colour);
        }
        for [from, to] in links().filter(|ends| hovered.is_some_and(|at| ends.contains(&at))) {
            layout.route(from, to).draw(canvas, 12, 1.5, theme.text);
        }
    }

    fn draw_nat(&self, canvas: &mut Canvas, layout: NetworkLayout, phase: f32) {
        let (theme, centre) = (canvas.theme, layout.port(NAT));
        let is_sending = self.flying.front().is_some_and(|packet| packet.from == NAT);
        let (sprite, colour, state) = match self.nat {
            _ if self.repeated_y().is_some() => ("nat-sending", theme.good, "same y twice".into()),
            _ if is_sending => ("nat-sending", theme.warm, "all idle: wake 0".into()),
            Some(Packet { y, .. }) => ("nat-holding", theme.cool, format!("holds y {y}")),
            None => ("nat-empty", theme.dim, "empty".into()),
        };
        let flare = if is_sending { 2.0 - phase } else { 1.0 };
        canvas.glow(centre, 40.0 * layout.texel * flare, colour.faded(0.35 * flare));
        canvas.figure(
            &SPRITES[sprite],
            centre,
            25.0 * (layout.texel * 1.4).round(),
            0.0,
            Colour::WHITE,
        );
        let name = Rect::around(
            centre + point(0.0, 24.0 * layout.texel),
            40.0 * layout.texel,
            7.0 * layout.texel,
        );
        canvas.heading("NAT", name, colour, Align::Centre);
        hardware::tag(canvas, point(centre.x, name.bottom() + 16.0), &state);
    }

    fn draw_computer(
        &self,
        canvas: &mut Canvas,
        layout: NetworkLayout,
        address: u8,
        computer: &Computer,
    ) {
        let (theme, (desk, inward)) = (canvas.theme, layout.desk(address));
        let is_busy = computer.busy_in == self.round;
        let sprite = match (self.round + u64::from(address)) % 2 {
            _ if !is_busy => "idle",
            0 => "busy-0",
            _ => "busy-1",
        };
        if is_busy {
            canvas.glow(desk, 18.0 * layout.texel, theme.cool.faded(0.55));
        }
        canvas.figure(&SPRITES[sprite], desk, 12.0 * layout.texel, 0.0, Colour::WHITE);
        let outward = if inward.y == 0.0 { inward * -1.2 } else { point(0.0, -inward.y) };
        let label = Rect::around(desk + outward * (5.5 * layout.texel + 8.0), 24.0, 14.0);
        let pen = pen(8.0 + layout.texel.round(), if is_busy { theme.text } else { theme.dim });
        canvas.text(&address.to_string(), label, pen.centred());

        let depth = computer.queue.len();
        let in_stack = |place: usize| {
            layout.port(address) + inward * ((3.0 + 3.0 * place as f32) * layout.texel)
        };
        for place in 0..depth.min(MAX_STACK) {
            canvas.figure(
                &SPRITES["packet"],
                in_stack(place),
                9.0 * packet_texel(layout),
                0.0,
                theme.warm,
            );
        }
        if depth > 1 {
            let beyond = in_stack(depth.min(MAX_STACK)) + inward * (2.0 * layout.texel + 6.0);
            hardware::tag(canvas, beyond, &depth.to_string());
        }
    }

    fn draw_packets(&self, canvas: &mut Canvas, layout: NetworkLayout, viewer: &Viewer) {
        let (theme, trail) = (canvas.theme, if viewer.is_on(Toggle::PARTICLES) { 6 } else { 0 });
        for (seed, packet) in (0..).zip(self.flying.iter().take(MAX_PACKETS)) {
            let route = layout.route(packet.from, packet.to);
            let is_nats = [packet.from, packet.to].contains(&NAT);
            let colour = if is_nats { theme.warm } else { theme.cool };
            let fraction =
                ease((viewer.phase - STAGGER * hardware::scatter(seed)) / (1.0 - STAGGER));
            route.draw(canvas, 12, 1.0, colour.faded(0.35));
            let behind = |steps: u8| route.at((fraction - 0.035 * f32::from(steps)).max(0.0));
            for step in 0..trail {
                let strength = 1.0 - f32::from(step) / f32::from(trail);
                canvas.line(
                    behind(step),
                    behind(step + 1),
                    1.0 + layout.texel * strength,
                    colour.faded(strength),
                );
            }
            canvas.glow(behind(0), 10.0 * layout.texel, colour.faded(0.5));
            let tint = colour.toward(Colour::WHITE, 0.6);
            canvas.figure(&SPRITES["packet"], behind(0), 9.0 * packet_texel(layout), 0.0, tint);
        }
    }
}

fn packet_texel(layout: NetworkLayout) -> f32 {
    (layout.texel * 0.75).round().max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::golden::{assert_scene, played};
    use crate::scene::paint::rect;

    #[test]
    fn it_matches_its_golden_picture() {
        assert_scene("network", &played("network", false, &[], 48).view_of_device());
    }

    #[test]
    fn no_two_computers_overlap() {
        let layout =
            NetworkLayout { wall: rect(0.0, 0.0, 400.0, 260.0), texel: 2.0, is_tall: false };
        for (one, other) in
            (0..COMPUTERS as u8).flat_map(|one| (0..one).map(move |other| (one, other)))
        {
            assert!(
                (layout.desk(one).0 - layout.desk(other).0).length() >= 24.0,
                "{one} and {other}"
            );
        }
    }
}
