//! The settings of the window itself that are on or off.

use crate::scene::Toggle;

pub(super) const HIGH_CONTRAST: Toggle =
    Toggle { id: "high-contrast", label: "High contrast", key: None, default: false };
pub(super) const SOUND: Toggle = Toggle { id: "sound", label: "Sound", key: None, default: true };
