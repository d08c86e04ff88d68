//! What the copies of a machine share: the latest image, and the compiler that makes the next.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use super::atlas::Atlas;
use super::compiler::Compiler;
use super::guest::Guest;
use super::image::Image;
use super::survey::Survey;

#[derive(Clone, Default)]
pub(super) struct Library(Arc<Mutex<Shelf>>);

/// It is never locked while anything is compiled.
#[derive(Default)]
struct Shelf {
    image: Option<Arc<Image>>,
    desk: Desk,
}

#[derive(Default)]
enum Desk {
    #[default]
    Unused,
    Idle(Box<Compiler>),
    /// A thread has the compiler.
    Busy,
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    UpToDate,
    Compiling,
    /// This system has no back end, no executable memory or no threads.
    Unavailable,
}

impl Library {
    pub fn image(&self) -> Option<Arc<Image>> {
        self.shelf().image.clone()
    }

    /// Takes the survey, unless the compiler is busy, and starts that if there is work for it.
    /// Only tests `wait` for it.
    pub fn submit<G: Guest>(&self, guest: &G, survey: &mut Survey, wait: bool) -> Status {
        let mut shelf = self.shelf();
        let mut compiler = match mem::replace(&mut shelf.desk, Desk::Busy) {
            Desk::Unused => Box::new(Compiler::new(Atlas::new(G::layout))),
            Desk::Idle(compiler) => compiler,
            Desk::Busy => return Status::Compiling,
            Desk::Closed => return shelf.close(),
        };
        if !compiler.learn(mem::take(survey), guest.shape()) {
            shelf.desk = Desk::Idle(compiler);
            return Status::UpToDate;
        }
        drop(shelf);
        let library = self.clone();
        let round = move || {
            let image = compiler.round::<G::Lowering>();
            let mut shelf = library.shelf();
            match image {
                Some(image) => {
                    *shelf = Shelf { image: Some(image.into()), desk: Desk::Idle(compiler) }
                }
                None => _ = shelf.close(),
            }
        };
        if wait {
            round();
        } else if thread::Builder::new().name("compiler".into()).spawn(round).is_err() {
            return self.shelf().close();
        }
        Status::Compiling
    }

    fn shelf(&self) -> MutexGuard<'_, Shelf> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Shelf {
    fn close(&mut self) -> Status {
        *self = Self { image: None, desk: Desk::Closed };
        Status::Unavailable
    }
}
