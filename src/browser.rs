//! The one door between the browser build and its page, whose side is `assets/web/page.js`.

use std::time::Duration;

// A WebAssembly import can only be declared unsafely, and bytes can only cross as pointers.
#[allow(unsafe_code)]
mod imports {
    #[link(wasm_import_module = "env")]
    unsafe extern "C" {
        pub(super) safe fn intcade_milliseconds() -> f64;

        /// Gives the length of the reply, or for an error, the complement of its message's length.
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

/// Has the page do something at once. An error is a message for the player.
pub(crate) fn ask(verb: &str, argument: &str, data: &[u8]) -> Result<Vec<u8>, String> {
    imports::ask(&format!("{verb} {argument}"), data)
        .map_err(|message| String::from_utf8_lossy(&message).into_owned())
}

/// For a request that cannot fail, or whose outcome comes later as news.
pub(crate) fn tell(verb: &str, argument: &str) {
    _ = ask(verb, argument, &[]);
}

pub(crate) fn since_start() -> Duration {
    Duration::try_from_secs_f64(imports::intcade_milliseconds() / 1000.0).unwrap_or_default()
}

/// Sees that a frame comes no later than that. Input brings one anyway.
pub(crate) fn wake_after(delay: Duration) {
    tell("wake", &delay.as_millis().to_string());
}
