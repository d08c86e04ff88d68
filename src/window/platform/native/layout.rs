//! What the keys type. A key's place is named by what it types on a US keyboard.

/// Each row of places, after the PC scan code of its first key.
#[cfg(any(test, not(target_os = "macos")))]
const ROWS: [(u8, &str); 4] = [
    (0x02, "1234567890-="),
    (0x10, "qwertyuiop[]"),
    (0x1e, "asdfghjkl;'`"),
    (0x2b, "\\zxcvbnm,./"),
];

/// Places, each with what it types unshifted. Those that are not known are left out.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout(Vec<(char, char)>);

impl Layout {
    #[cfg(any(test, not(target_os = "macos")))]
    pub(super) fn from_scan_codes(mut typed_by: impl FnMut(u8) -> Option<char>) -> Self {
        let keys = ROWS.into_iter().flat_map(|(first, row)| row.chars().zip(first..));
        Self(keys.filter_map(|(place, code)| Some((place, lower_case(typed_by(code)?)))).collect())
    }

    pub(super) fn learn(&mut self, place: char, typed: char) {
        self.0.retain(|&(known, _)| known != place);
        self.0.push((place, lower_case(typed)));
    }

    pub(super) fn typed_at(&self, place: char) -> Option<char> {
        self.0.iter().find(|&&(known, _)| known == place).map(|&(_, typed)| typed)
    }

    pub(super) fn place_of(&self, typed: char) -> Option<char> {
        self.0.iter().find(|&&(_, known)| known == typed).map(|&(place, _)| place)
    }
}

pub(super) fn lower_case(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}
