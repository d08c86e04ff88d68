//! The window's own on/off settings. A scene declares its own.

use crate::scene::Toggle;

pub(super) const HIGH_CONTRAST: Toggle =
    Toggle { id: "high-contrast", label: "High contrast", key: None, default: false };
pub(super) const SOUND: Toggle = Toggle { id: "sound", label: "Sound", key: None, default: true };
/// These are off by default where the system asks for little motion.
pub(super) const MOTION_EFFECTS: [Toggle; 2] = [Toggle::MOTION, Toggle::PARTICLES];

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::program::bundled;
    use crate::scene::{self, golden::played};
    use crate::window::action::Action;
    use crate::window::keys;

    /// The ids are keys in `settings.json`, so a changed one would reset the player's choice.
    #[test]
    fn the_stored_ids_of_the_toggles_do_not_change() {
        let mut ids = BTreeSet::new();
        for binding in keys::bindings() {
            if let Action::Toggle(toggle) = binding.action {
                ids.insert(toggle.id);
            }
        }
        for program in bundled::ALL {
            let device = played(program.name, false, &[], 100).view_of_device();
            ids.extend(scene::of(&device).toggles().iter().map(|toggle| toggle.id));
        }
        let stored = [
            "book-face",
            "crt",
            "high-contrast",
            "map",
            "motion",
            "particles",
            "raw-ascii",
            "sound",
            "wide-map",
        ];
        assert_eq!(ids, stored.into());
    }
}
