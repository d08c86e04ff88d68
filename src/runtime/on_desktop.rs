//! Keeps what only a desktop can do out of the browser's build, which has a limit on its size.

/// In a browser this has no value. A type that holds one cannot exist there, so the compiler drops
/// all the code that handles it.
#[derive(Clone, Copy, Debug)]
pub(super) struct OnDesktop(#[cfg(target_family = "wasm")] std::convert::Infallible);

impl OnDesktop {
    #[cfg(not(target_family = "wasm"))]
    pub(super) const HERE: Option<Self> = Some(Self());
    #[cfg(target_family = "wasm")]
    pub(super) const HERE: Option<Self> = None;

    pub(super) fn require() -> Result<Self, &'static str> {
        Self::HERE.ok_or("that needs the desktop program")
    }
}
