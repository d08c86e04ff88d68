//! Layout and files.
