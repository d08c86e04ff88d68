//! A peripheral's picture and readouts, as text.

use serde_json::Value;

use crate::device::Medium;
use crate::program::printable;
use crate::runtime::Session;

/// Returns an empty string for a peripheral that prints text or numbers.
pub(super) fn describe(session: &Session) -> String {
    if session.device().kind().profile().medium != Medium::Picture {
        return String::new();
    }
    let mut lines: Vec<String> = session.device().picture().lines().map(printable).collect();
    if let Value::Object(readouts) = session.summary().readouts {
        lines.extend(readouts.iter().filter_map(|(name, value)| match value {
            Value::Null => None,
            Value::String(text) => Some(format!("{name}: {}", printable(text))),
            _ => Some(format!("{name}: {value}")),
        }));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
