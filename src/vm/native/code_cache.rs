//! What the clones of a machine share: the latest image, and the compiler that makes the next.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use super::code_image::CodeImage;
use super::compiler::Compiler;
use super::execution_profile::ExecutionProfile;
use super::guest::Guest;

pub(super) struct CodeCache<G>(Arc<Mutex<CacheContents<G>>>);

/// The mutex is not held during compilation.
struct CacheContents<G> {
    image: Option<Arc<CodeImage<G>>>,
    slot: CompileSlot<G>,
}

enum CompileSlot<G> {
    Unused,
    Idle(Box<Compiler<G>>),
    /// A thread has the compiler.
    Busy,
    Disabled,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CompileStatus {
    UpToDate,
    Compiling,
    /// This system has no back end, no executable memory or no threads.
    Unavailable,
}

impl<G: Guest> CodeCache<G> {
    pub fn image(&self) -> Option<Arc<CodeImage<G>>> {
        self.contents().image.clone()
    }

    /// Takes the profile unless the compiler is busy, and starts a batch on a thread if there is
    /// work. With `wait`, which only tests set, the batch runs on this thread.
    pub fn submit(&self, guest: &G, profile: &mut ExecutionProfile, wait: bool) -> CompileStatus {
        let mut contents = self.contents();
        let mut compiler = match mem::replace(&mut contents.slot, CompileSlot::Busy) {
            CompileSlot::Unused => Box::new(Compiler::new()),
            CompileSlot::Idle(compiler) => compiler,
            CompileSlot::Busy => return CompileStatus::Compiling,
            CompileSlot::Disabled => return contents.disable(),
        };
        if !compiler.add_profile(mem::take(profile), guest.shape()) {
            contents.slot = CompileSlot::Idle(compiler);
            return CompileStatus::UpToDate;
        }
        drop(contents);
        let cache = self.clone();
        let compile = move || {
            let image = compiler.compile_batch();
            let mut contents = cache.contents();
            match image {
                Some(image) => {
                    (contents.image, contents.slot) =
                        (Some(image.into()), CompileSlot::Idle(compiler))
                }
                None => _ = contents.disable(),
            }
        };
        if wait {
            compile();
        } else if thread::Builder::new().name("compiler".into()).spawn(compile).is_err() {
            return self.contents().disable();
        }
        CompileStatus::Compiling
    }

    fn contents(&self) -> MutexGuard<'_, CacheContents<G>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<G> Default for CodeCache<G> {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(CacheContents { image: None, slot: CompileSlot::Unused })))
    }
}

impl<G> Clone for CodeCache<G> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<G> CacheContents<G> {
    fn disable(&mut self) -> CompileStatus {
        *self = Self { image: None, slot: CompileSlot::Disabled };
        CompileStatus::Unavailable
    }
}
