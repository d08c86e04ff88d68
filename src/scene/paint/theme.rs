//! Colours: the dim control room of a spaceship, with one warm accent and one cool.

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(pub(crate) [u8; 4]);

/// An opaque colour from `0xRRGGBB`.
pub(crate) const fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    Colour([red, green, blue, 255])
}

impl Colour {
    pub(crate) const WHITE: Self = rgb(0xffffff);
    pub(crate) const BLACK: Self = rgb(0x000000);

    pub(crate) fn opaque([red, green, blue]: [u8; 3]) -> Self {
        Self([red, green, blue, 255])
    }

    /// Multiplies the opacity.
    pub(crate) fn faded(mut self, fraction: f32) -> Self {
        self.0[3] = (f32::from(self.0[3]) * fraction.clamp(0.0, 1.0)) as u8;
        self
    }

    pub(crate) fn toward(self, other: Self, fraction: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f32::from(self.0[channel]), f32::from(other.0[channel]));
            (from + (to - from) * fraction.clamp(0.0, 1.0) + 0.5) as u8
        }))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Theme {
    /// The window's background.
    pub(crate) space: Colour,
    /// Bars, panels and cards.
    pub(crate) panel: Colour,
    /// Buttons, and the casing of hardware.
    pub(crate) casing: Colour,
    pub(crate) edge: Colour,
    /// The background of a screen or readout.
    pub(crate) display: Colour,
    pub(crate) text: Colour,
    pub(crate) dim: Colour,
    pub(crate) warm: Colour,
    pub(crate) cool: Colour,
    pub(crate) good: Colour,
    pub(crate) bad: Colour,
}

impl Theme {
    pub(crate) const USUAL: &Self = &Self {
        space: rgb(0x080c18),
        panel: rgb(0x0f1628),
        casing: rgb(0x1c2742),
        edge: rgb(0x31426b),
        display: rgb(0x040710),
        text: rgb(0xd5def2),
        dim: rgb(0x8595ba),
        warm: rgb(0xffb347),
        cool: rgb(0x4fd8e8),
        good: rgb(0x7fe39a),
        bad: rgb(0xff6b73),
    };

    pub(crate) const HIGH_CONTRAST: &Self = &Self {
        space: rgb(0x000000),
        panel: rgb(0x000000),
        casing: rgb(0x24242c),
        edge: rgb(0xb4b4c0),
        display: rgb(0x000000),
        text: rgb(0xffffff),
        dim: rgb(0xdcdce4),
        warm: rgb(0xffe000),
        cool: rgb(0x30f4ff),
        good: rgb(0x60ff80),
        bad: rgb(0xff8a8a),
    };
}
