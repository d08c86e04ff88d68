//! Maps physical keys to characters. A physical key is named by its character on a US keyboard.

/// Each row of physical keys, with the PC scan code of its first key.
#[cfg(any(test, not(target_os = "macos")))]
const ROWS: [(u8, &str); 4] = [
    (0x02, "1234567890-="),
    (0x10, "qwertyuiop[]"),
    (0x1e, "asdfghjkl;'`"),
    (0x2b, "\\zxcvbnm,./"),
];

/// Pairs of a physical key and its unshifted character. Unknown keys are left out.
#[derive(Clone, Debug, Default)]
pub(super) struct KeyboardLayout(Vec<(char, char)>);

impl KeyboardLayout {
    #[cfg(any(test, not(target_os = "macos")))]
    pub(super) fn from_scan_codes(mut typed_by: impl FnMut(u8) -> Option<char>) -> Self {
        let keys = ROWS.into_iter().flat_map(|(first, row)| row.chars().zip(first..));
        Self(
            keys.filter_map(|(physical, code)| Some((physical, lower_case(typed_by(code)?))))
                .collect(),
        )
    }

    pub(super) fn learn(&mut self, physical: char, typed: char) {
        self.0.retain(|&(known, _)| known != physical);
        self.0.push((physical, lower_case(typed)));
    }

    pub(super) fn character_at(&self, physical: char) -> Option<char> {
        self.0.iter().find(|&&(known, _)| known == physical).map(|&(_, typed)| typed)
    }

    pub(super) fn physical_key_of(&self, typed: char) -> Option<char> {
        self.0.iter().find(|&&(_, known)| known == typed).map(|&(physical, _)| physical)
    }
}

pub(super) fn lower_case(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}
