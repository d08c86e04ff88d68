//! All calls from the browser build to JavaScript. `assets/web/page.js` implements them.

use std::path::Path;
use std::time::Duration;

/// The folder of the player's own files. `assets/web/opening.js` puts each set that is opened in a
/// folder there whose name begins with a dot.
pub(crate) const OPENED_FILES: &str = "/files";

// WebAssembly imports are `unsafe extern`, and take bytes only as pointers.
#[allow(unsafe_code)]
mod imports {
    #[link(wasm_import_module = "env")]
    unsafe extern "C" {
        pub(super) safe fn intcade_milliseconds() -> f64;

        /// Returns the reply's length, or for an error, the bitwise NOT of its message's length.
        fn intcade_ask(request: *const u8, length: usize, data: *const u8, size: usize) -> isize;

        fn intcade_copy_reply(buffer: *mut u8, length: usize);
    }

    pub(super) fn ask(request: &str, data: &[u8]) -> Result<Vec<u8>, Vec<u8>> {
        // SAFETY: the page reads only within these two slices, and not after it has returned.
        let outcome =
            unsafe { intcade_ask(request.as_ptr(), request.len(), data.as_ptr(), data.len()) };
        let mut reply = vec![0; outcome.max(!outcome).cast_unsigned()];
        // SAFETY: the page writes at most that many bytes.
        unsafe { intcade_copy_reply(reply.as_mut_ptr(), reply.len()) };
        if outcome < 0 { Err(reply) } else { Ok(reply) }
    }
}

/// Sends a synchronous request to the page. An error is a message for the player.
pub(crate) fn ask(verb: &str, argument: &str, data: &[u8]) -> Result<Vec<u8>, String> {
    imports::ask(&format!("{verb} {argument}"), data)
        .map_err(|message| String::from_utf8_lossy(&message).into_owned())
}

/// Sends a request that cannot fail, or whose result arrives later as an event.
pub(crate) fn tell(verb: &str, argument: &str) {
    _ = ask(verb, argument, &[]);
}

pub(crate) fn since_start() -> Duration {
    Duration::try_from_secs_f64(imports::intcade_milliseconds() / 1000.0).unwrap_or_default()
}

/// Requests a frame within `delay`. Input causes a frame without this.
pub(crate) fn wake_after(delay: Duration) {
    tell("wake", &delay.as_millis().to_string());
}

/// The path that an opened file had on the player's device, from the folder that they chose.
pub(crate) fn own_path(path: &Path) -> &Path {
    let inside = path.strip_prefix(OPENED_FILES).unwrap_or(path);
    let mut parts = inside.iter();
    let set = parts.next().and_then(|name| name.to_str()?.strip_prefix('.')?.parse::<u64>().ok());
    if set.is_some() { parts.as_path() } else { inside }
}
