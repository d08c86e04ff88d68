//! Adventures, played through the console.
