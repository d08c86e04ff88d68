//! What the copies of a machine share: the latest image, and the compiler that makes the next.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use super::code_image::CodeImage;
use super::compiler::Compiler;
use super::execution_profile::ExecutionProfile;
use super::guest::Guest;
use super::region_planner::RegionPlanner;

#[derive(Clone, Default)]
pub(super) struct CodeCache(Arc<Mutex<CacheContents>>);

/// It is never locked while anything is compiled.
#[derive(Default)]
struct CacheContents {
    image: Option<Arc<CodeImage>>,
    slot: CompileSlot,
}

#[derive(Default)]
enum CompileSlot {
    #[default]
    Unused,
    Idle(Box<Compiler>),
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

impl CodeCache {
    pub fn image(&self) -> Option<Arc<CodeImage>> {
        self.contents().image.clone()
    }

    /// Takes the survey, unless the compiler is busy, and starts that if there is work for it.
    /// Only tests `wait` for it.
    pub fn submit<G: Guest>(
        &self,
        guest: &G,
        profile: &mut ExecutionProfile,
        wait: bool,
    ) -> CompileStatus {
        let mut contents = self.contents();
        let mut compiler = match mem::replace(&mut contents.slot, CompileSlot::Busy) {
            CompileSlot::Unused => Box::new(Compiler::new(RegionPlanner::new(G::describe))),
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
        let compile_batch = move || {
            let image = compiler.compile_batch::<G::Lowering>();
            let mut contents = cache.contents();
            match image {
                Some(image) => {
                    *contents = CacheContents {
                        image: Some(image.into()),
                        slot: CompileSlot::Idle(compiler),
                    }
                }
                None => _ = contents.disable(),
            }
        };
        if wait {
            compile_batch();
        } else if thread::Builder::new().name("compiler".into()).spawn(compile_batch).is_err() {
            return self.contents().disable();
        }
        CompileStatus::Compiling
    }

    fn contents(&self) -> MutexGuard<'_, CacheContents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl CacheContents {
    fn disable(&mut self) -> CompileStatus {
        *self = Self { image: None, slot: CompileSlot::Disabled };
        CompileStatus::Unavailable
    }
}
