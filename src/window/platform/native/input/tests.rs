//! Each system's raw input, in the order and form that miniquad's source sends it.

use macroquad::miniquad::KeyCode as Code;

use super::input_translator::InputTranslator;
use super::raw_event::{Modifiers, RawEvent};
use crate::scene::paint::point;
use crate::window::event::{Chord, Event, Key};
use crate::window::keys;
use crate::window::platform::native::keyboard_layout::KeyboardLayout;
use crate::window::platform::native::window_system::WindowSystem::{
    self, MacOs, Wayland, Windows, X11,
};

const BARE: Modifiers =
    Modifiers { shift: false, ctrl: false, alt: false, logo: false, repeat: false };
const CTRL: Modifiers = Modifiers { ctrl: true, ..BARE };
const ALT: Modifiers = Modifiers { alt: true, ..BARE };
const CMD: Modifiers = Modifiers { logo: true, ..BARE };

/// What the keys type, in the order of their scan codes.
const US: &str = "1234567890-=qwertyuiop[]asdfghjkl;'`\\zxcvbnm,./";
const FRENCH: &str = "&é\"'(-è_çà)=azertyuiop^$qsdfghjklmù²*wxcvbn,;:!";
const GERMAN: &str = "1234567890ß´qwertzuiopü+asdfghjklöä^#yxcvbnm,.-";
const SWISS: &str = "1234567890'^qwertzuiopü¨asdfghjklöä§$yxcvbnm,.-";
const TURKISH: &str = "1234567890*-qwertyuıopğüasdfghjklşi\",zxcvbnmöç.";
const DVORAK: &str = "1234567890[]',.pyfgcrl/=aoeuidhtns-`\\;qjkxbmwvz";
const RUSSIAN: &str = "1234567890-=йцукенгшщзхъфывапролджэё\\ячсмитьбю.";
const UNKNOWN: &str = "";

struct Fixture(WindowSystem, InputTranslator);

fn fixture(system: WindowSystem, keys: &str) -> Fixture {
    let (mut translator, mut keys) = (InputTranslator::new(system), keys.chars());
    translator.keyboard.layout = KeyboardLayout::from_scan_codes(|_| keys.next());
    Fixture(system, translator)
}

impl Fixture {
    fn feed(&mut self, raw: &[RawEvent]) -> Vec<Event> {
        self.1.translate(raw, 2.0)
    }

    fn press(&mut self, mods: Modifiers, code: Code, typed: impl Into<Option<char>>) -> Vec<Event> {
        let mut raw = vec![RawEvent::KeyDown(code, mods)];
        if let Some(typed) = typed.into() {
            raw.insert(usize::from(self.0 != X11), RawEvent::Char(typed, mods));
        }
        self.feed(&raw)
    }
}

fn down(chord: Chord) -> Event {
    Event::Key { chord, repeat: false }
}

fn physical(name: char) -> Key {
    Key::Char(name)
}

fn text(character: char) -> Event {
    Event::Text { character, repeat: false }
}

#[test]
fn shortcuts_use_the_letter_of_the_layout() {
    for (system, keys, mods, code, typed, letter) in [
        (Windows, FRENCH, CTRL, Code::Q, '\u{1}', 'a'),
        (Windows, FRENCH, CTRL, Code::Semicolon, '\r', 'm'),
        (Windows, GERMAN, CTRL, Code::Y, '\u{1a}', 'z'),
        (Windows, GERMAN, CTRL, Code::Z, '\u{19}', 'y'),
        (Windows, RUSSIAN, CTRL, Code::C, '\u{3}', 'c'),
        (MacOs, UNKNOWN, CMD, Code::Q, 'a', 'a'),
        (MacOs, UNKNOWN, CMD, Code::Period, 'v', 'v'),
        (MacOs, UNKNOWN, CTRL, Code::Y, '\u{1a}', 'z'),
        (MacOs, UNKNOWN, CTRL, Code::Period, '.', '.'),
        (X11, FRENCH, CTRL, Code::A, 'a', 'a'),
        (X11, FRENCH, CTRL, Code::Unknown, 'é', '2'),
        (X11, RUSSIAN, CTRL, Code::Unknown, 'с', 'c'),
        // With two layouts installed, the code comes from the first and the character from the
        // second.
        (X11, US, CTRL, Code::C, 'с', 'c'),
        (X11, US, CTRL, Code::Y, 'z', 'z'),
        (Wayland, UNKNOWN, CTRL, Code::Z, 'Z', 'z'),
    ] {
        let events = fixture(system, keys).press(mods, code, typed);
        assert_eq!(events, [down(Chord::ctrl(letter))], "{system:?} {code:?}");
    }
}

#[test]
fn every_shortcut_with_a_character_can_be_pressed() {
    for chord in keys::bindings().filter_map(|binding| binding.key) {
        let Key::Char(typed) = chord.key else { continue };
        let events = fixture(X11, US).press(CTRL, Code::Unknown, typed);
        assert_eq!(events, [down(chord)]);
    }
}

#[test]
fn punctuation_on_the_physical_q_key_does_not_quit() {
    assert_eq!(fixture(Windows, DVORAK).press(CTRL, Code::Q, None), []);
    assert_eq!(fixture(MacOs, UNKNOWN).press(CMD, Code::Q, '\''), []);
    assert_eq!(fixture(X11, DVORAK).press(CTRL, Code::Apostrophe, '\''), []);
}

#[test]
fn text_size_has_its_keys_on_any_layout() {
    for (system, keys, larger, smaller) in [
        (Windows, US, (Code::Equal, None), (Code::Minus, None)),
        (Windows, GERMAN, (Code::RightBracket, Some('\u{1d}')), (Code::Slash, None)),
        (Windows, FRENCH, (Code::Equal, None), (Code::Key6, None)),
        (Windows, SWISS, (Code::Equal, None), (Code::Minus, None)),
        (Windows, TURKISH, (Code::Minus, None), (Code::Equal, None)),
        (Windows, DVORAK, (Code::KpAdd, None), (Code::KpSubtract, None)),
        (MacOs, UNKNOWN, (Code::RightBracket, Some('+')), (Code::Slash, Some('-'))),
        (X11, GERMAN, (Code::Unknown, Some('+')), (Code::Minus, Some('-'))),
        (Wayland, UNKNOWN, (Code::Unknown, Some('+')), (Code::Minus, Some('-'))),
    ] {
        for ((code, typed), sign) in [(larger, '='), (smaller, '-')] {
            let events = fixture(system, keys).press(CTRL, code, typed);
            assert_eq!(events, [down(Chord::ctrl(sign))], "{system:?} {keys} {code:?}");
        }
    }
}

#[test]
fn steering_uses_the_physical_key_and_text_uses_the_layout() {
    for (system, keys, code, typed) in [
        (Windows, FRENCH, Code::W, 'z'),
        (MacOs, UNKNOWN, Code::W, ','),
        (X11, FRENCH, Code::Z, 'z'),
        (X11, DVORAK, Code::Comma, ','),
        (X11, RUSSIAN, Code::Unknown, 'Ц'),
    ] {
        let mut fixture = fixture(system, keys);
        assert_eq!(
            fixture.press(BARE, code, typed),
            [down(Chord::bare(physical('w'))), text(typed)]
        );
        assert_eq!(fixture.feed(&[RawEvent::KeyUp(code)]), [Event::KeyUp(physical('w'))]);
    }
}

#[test]
fn alt_letters_follow_the_layout_though_no_letter_comes_with_them() {
    assert_eq!(fixture(Windows, FRENCH).press(ALT, Code::Z, None), [down(Chord::alt('w'))]);
    let mut mac = fixture(MacOs, UNKNOWN);
    let alt_w_or =
        |character| Event::KeyOrText { chord: Chord::alt('w'), character, repeat: false };
    assert_eq!(mac.press(ALT, Code::W, '∑'), [alt_w_or('∑')]);
    mac.press(BARE, Code::Z, 'w');
    assert_eq!(mac.press(ALT, Code::Z, '‹'), [alt_w_or('‹')]);
}

#[test]
fn alt_gr_and_input_methods_only_type() {
    let mut windows = fixture(Windows, GERMAN);
    assert_eq!(windows.press(Modifiers { alt: true, ..CTRL }, Code::Q, '@'), [text('@')]);
    let composed = [RawEvent::Char('日', BARE), RawEvent::Char('本', BARE)];
    assert_eq!(windows.feed(&composed), [text('日'), text('本')]);
}

#[test]
fn named_keys_type_nothing() {
    for (system, mods, code, typed, key) in [
        (Windows, BARE, Code::Enter, Some('\r'), Key::Enter),
        (Windows, BARE, Code::F12, None, Key::F(12)),
        (MacOs, BARE, Code::Up, Some('\u{f700}'), Key::Up),
        (MacOs, Modifiers { ctrl: true, ..CMD }, Code::F, Some('\u{6}'), Key::F(11)),
        (X11, BARE, Code::F1, None, Key::F(1)),
    ] {
        assert_eq!(fixture(system, US).press(mods, code, typed), [down(Chord::bare(key))]);
    }
    assert_eq!(fixture(X11, US).press(CTRL, Code::LeftShift, None), []);
}

#[test]
fn a_character_stays_with_its_own_key_in_fast_typing() {
    let (up, a) = (RawEvent::KeyDown(Code::Up, CTRL), RawEvent::KeyDown(Code::Q, CTRL));
    let expected = [down(Chord { key: Key::Up, ..Chord::ctrl(' ') }), down(Chord::ctrl('a'))];
    assert_eq!(fixture(X11, US).feed(&[up, RawEvent::Char('a', CTRL), a]), expected);
    assert_eq!(fixture(Windows, US).feed(&[up, a, RawEvent::Char('\u{1}', CTRL)]), expected);
}

#[test]
fn a_missing_release_is_synthesised_once() {
    let mut fixture = fixture(Windows, US);
    assert_eq!(fixture.feed(&[RawEvent::Press(point(8.0, 4.0))]), [Event::Press(point(4.0, 2.0))]);
    let checks =
        [true, false, false, false].map(|is_down| fixture.1.button.release_if_missed(is_down));
    assert_eq!(checks, [None, None, Some(Event::Release), None]);
    assert_eq!(fixture.feed(&[RawEvent::Release]), []);
}

#[test]
fn a_second_press_ends_the_first() {
    let (raw, press) = (RawEvent::Press(point(0.0, 0.0)), Event::Press(point(0.0, 0.0)));
    assert_eq!(fixture(X11, US).feed(&[raw, raw]), [press.clone(), Event::Release, press]);
}

#[test]
fn the_wheel_turns_by_whole_notches() {
    for (system, distances, notches) in [
        (Windows, &[120.0, -240.0][..], &[1.0, -2.0][..]),
        (Windows, &[15.0; 17], &[1.0, 1.0]),
        (Windows, &[90.0, -120.0], &[-1.0]),
        (MacOs, &[-2.5; 9], &[-1.0, -1.0]),
        (Wayland, &[15.0, 15.0, 10.0], &[1.0, 1.0, 1.0]),
        (X11, &[1.0, 0.0], &[1.0]),
    ] {
        let raw: Vec<RawEvent> = distances.iter().copied().map(RawEvent::Wheel).collect();
        let expected: Vec<Event> = notches.iter().copied().map(Event::Wheel).collect();
        assert_eq!(fixture(system, US).feed(&raw), expected, "{system:?} {distances:?}");
    }
}

#[test]
fn only_on_macos_does_the_pointer_bring_the_focus_back() {
    for (system, regained) in [(MacOs, true), (Windows, false)] {
        let mut fixture = fixture(system, US);
        assert_eq!(fixture.feed(&[RawEvent::Focus(false)]), [Event::FocusLost]);
        fixture.feed(&[RawEvent::Move(point(1.0, 1.0))]);
        assert_eq!(fixture.1.has_focus, regained);
    }
}
