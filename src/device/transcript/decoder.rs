//! Decodes a program's bytes into characters and the few ANSI escapes that the console supports.

use std::fmt;

use anstyle_parse::{Params, Parser, Perform};
use serde::{Deserialize, Serialize};

use super::styled_line::{Rgb, Style};

/// An escape that runs on past this many bytes is dropped, so that it cannot swallow all text.
const LONGEST_ESCAPE: usize = 512;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Decoded {
    Print(char),
    /// A control character, such as a newline.
    Control(u8),
    /// `ESC [`, parameters and a letter.
    Sequence(Vec<Parameter>, u8),
}

/// A parameter of an escape: a number, and any subparameters after colons.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parameter {
    pub(crate) number: u16,
    subparameters: Vec<u16>,
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.number)?;
        self.subparameters.iter().try_for_each(|number| write!(f, ":{number}"))
    }
}

/// The parser's state cannot be saved, so the bytes that led to it are saved instead.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Vec<u8>", into = "Vec<u8>")]
pub(crate) struct Decoder {
    /// `Some` only in the middle of an escape or a character.
    parser: Option<Box<Parser>>,
    unfinished: Vec<u8>,
}

impl Decoder {
    pub(crate) fn push(&mut self, byte: u8, mut emit: impl FnMut(Decoded)) {
        let in_character = self.unfinished.first().is_some_and(|first| !first.is_ascii());
        if in_character && !(0x80..0xc0).contains(&byte) {
            // The parser would swallow this byte along with the broken character.
            emit(Decoded::Print(char::REPLACEMENT_CHARACTER));
            *self = Self::default();
        }
        if self.unfinished.is_empty() {
            match byte {
                b' '..=b'~' => return emit(Decoded::Print(byte.into())),
                0x1b | 0xc2..=0xf4 => {}
                0x80.. => return emit(Decoded::Print(char::REPLACEMENT_CHARACTER)),
                _ => return emit(Decoded::Control(byte)),
            }
        }
        let mut listener = Listener { emit, finished: false };
        self.parser.get_or_insert_default().advance(&mut listener, byte);
        self.unfinished.push(byte);
        if listener.finished && byte != 0x1b || self.unfinished.len() > LONGEST_ESCAPE {
            *self = Self::default();
        }
    }
}

impl PartialEq for Decoder {
    fn eq(&self, other: &Self) -> bool {
        self.unfinished == other.unfinished
    }
}

impl From<Vec<u8>> for Decoder {
    fn from(bytes: Vec<u8>) -> Self {
        let mut decoder = Self::default();
        for byte in bytes {
            decoder.push(byte, drop);
        }
        decoder
    }
}

impl From<Decoder> for Vec<u8> {
    fn from(decoder: Decoder) -> Self {
        decoder.unfinished
    }
}

struct Listener<F> {
    emit: F,
    finished: bool,
}

impl<F: FnMut(Decoded)> Perform for Listener<F> {
    fn print(&mut self, character: char) {
        self.finished = true;
        if !character.is_control() {
            (self.emit)(Decoded::Print(character));
        }
    }

    fn execute(&mut self, byte: u8) {
        (self.emit)(Decoded::Control(byte));
    }

    fn csi_dispatch(&mut self, params: &Params, intermediates: &[u8], ignore: bool, action: u8) {
        self.finished = true;
        if intermediates.is_empty() && !ignore {
            let parameters =
                (params.iter().filter_map(<[u16]>::split_first)).map(|(&number, subparameters)| {
                    Parameter { number, subparameters: subparameters.to_vec() }
                });
            (self.emit)(Decoded::Sequence(parameters.collect(), action));
        }
    }

    fn esc_dispatch(&mut self, _intermediates: &[u8], _ignore: bool, _byte: u8) {
        self.finished = true;
    }

    fn osc_dispatch(&mut self, _params: &[&[u8]], _bell_terminated: bool) {
        self.finished = true;
    }
}

/// Applies the parameters of an `ESC [ ... m`.
pub(super) fn restyle(style: &mut Style, parameters: &[Parameter]) {
    let mut parameters = parameters.iter();
    while let Some(Parameter { number, subparameters }) = parameters.next() {
        let mut colour = || match subparameters[..] {
            [] => extended_colour(parameters.by_ref().map(|parameter| parameter.number)),
            // The colon form of a 24-bit colour may have one more field, for a colour space.
            [2, _, red, green, blue, ..] => Some([red, green, blue].map(byte)),
            _ => extended_colour(subparameters.iter().copied()),
        };
        match byte(*number) {
            0 => *style = Style::default(),
            code @ (1 | 22) => style.bold = code == 1,
            // The subparameter is the underline's shape, where 0 is none.
            4 => style.underline = subparameters.first() != Some(&0),
            24 => style.underline = false,
            code @ (7 | 27) => style.inverse = code == 7,
            code @ 30..=37 => style.ink = Some(palette(code - 30)),
            code @ 90..=97 => style.ink = Some(palette(code - 90 + 8)),
            code @ 40..=47 => style.paper = Some(palette(code - 40)),
            code @ 100..=107 => style.paper = Some(palette(code - 100 + 8)),
            38 => style.ink = colour(),
            48 => style.paper = colour(),
            // The underline's colour is not shown, but its arguments must be consumed.
            58 => _ = colour(),
            39 => style.ink = None,
            49 => style.paper = None,
            _ => {}
        }
    }
}

/// Takes all of a colour's arguments, even in the forms that are not shown: CMY and CMYK.
fn extended_colour(arguments: impl Iterator<Item = u16>) -> Option<Rgb> {
    let mut arguments = arguments.map(byte);
    match arguments.next()? {
        5 => arguments.next().map(palette),
        2 => Some([arguments.next()?, arguments.next()?, arguments.next()?]),
        inks @ (3 | 4) => {
            arguments.take(inks.into()).for_each(drop);
            None
        }
        _ => None,
    }
}

fn byte(number: u16) -> u8 {
    u8::try_from(number).unwrap_or(u8::MAX)
}

fn palette(index: u8) -> Rgb {
    #[rustfmt::skip]
    const NAMED: [Rgb; 16] = [
        [22, 28, 44], [232, 88, 96], [96, 206, 128], [232, 190, 88],
        [92, 142, 240], [196, 122, 232], [76, 204, 216], [200, 208, 224],
        [108, 120, 146], [255, 128, 132], [140, 240, 168], [255, 222, 128],
        [136, 178, 255], [226, 162, 255], [132, 236, 244], [255, 255, 255],
    ];
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index {
        0..16 => NAMED[usize::from(index)],
        16..232 => [(index - 16) / 36, (index - 16) / 6 % 6, (index - 16) % 6].map(level),
        _ => [8 + 10 * (index - 232); 3],
    }
}
