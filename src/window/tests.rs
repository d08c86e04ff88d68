//! Whole screens, driven by events.
