//! Receives file drops on X11 by the XDND protocol, through a proxy window.
//!
//! miniquad takes only plain paths, which few file managers offer, and reads each file whole.

use std::error::Error;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt as _, EventMask, PropMode, Window,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{COPY_FROM_PARENT, NONE};

const VERSION: u32 = 5;
/// In units of four bytes.
const LONGEST_PROPERTY: u32 = 1 << 16;

type X11Result<T = ()> = Result<T, Box<dyn Error>>;

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        XdndActionCopy,
        XdndAware,
        XdndDrop,
        XdndEnter,
        XdndFinished,
        XdndPosition,
        XdndProxy,
        XdndSelection,
        XdndStatus,
        XdndTypeList,
        UTF8_STRING,
        URI_LIST: b"text/uri-list",
        UTF8_TEXT: b"text/plain;charset=utf-8",
        TEXT: b"text/plain",
    }
}

/// Returns a channel that receives the paths of each drop on `window`.
pub(super) fn listen(
    connection: Arc<RustConnection>,
    root: Window,
    window: Window,
) -> X11Result<Receiver<Vec<PathBuf>>> {
    let (atoms, proxy) = (Atoms::new(&connection)?.reply()?, connection.generate_id()?);
    let (class, attributes) = (WindowClass::INPUT_ONLY, &Default::default());
    connection.create_window(0, proxy, root, 0, 0, 1, 1, 0, class, COPY_FROM_PARENT, attributes)?;
    for (on, property, kind, value) in [
        (proxy, atoms.XdndAware, AtomEnum::ATOM, VERSION),
        (proxy, atoms.XdndProxy, AtomEnum::WINDOW, proxy),
        (window, atoms.XdndProxy, AtomEnum::WINDOW, proxy),
    ] {
        connection.change_property32(PropMode::REPLACE, on, property, kind, &[value])?.check()?;
    }
    let (drops, received) = mpsc::channel();
    let mut target = DropTarget { connection, atoms, window, proxy, source: NONE, format: None };
    std::thread::spawn(move || {
        while let Ok(event) = target.connection.wait_for_event() {
            // An error, such as a source that has exited, fails only the current drop.
            _ = target.handle(event, &drops);
        }
    });
    Ok(received)
}

struct DropTarget {
    connection: Arc<RustConnection>,
    atoms: Atoms,
    window: Window,
    proxy: Window,
    /// The source of the latest drag, and the best format that it offers.
    source: Window,
    format: Option<Atom>,
}

impl DropTarget {
    fn handle(&mut self, event: Event, drops: &Sender<Vec<PathBuf>>) -> X11Result {
        let atoms = self.atoms;
        match event {
            Event::ClientMessage(message) => match (message.type_, message.data.as_data32()) {
                (kind, [source, flags, formats @ ..]) if kind == atoms.XdndEnter => {
                    self.enter(source, flags & 1 == 1, &formats)
                }
                (kind, _) if kind == atoms.XdndPosition => {
                    let (accepts, action) = self.reply_fields(self.format.is_some());
                    self.send(atoms.XdndStatus, [self.window, accepts, 0, 0, action])
                }
                (kind, [_, _, time, ..]) if kind == atoms.XdndDrop => self.request_data(time),
                _ => Ok(()),
            },
            Event::SelectionNotify(notice) if notice.property == NONE => self.finish(false),
            Event::SelectionNotify(notice) => {
                let (any, most) = (AtomEnum::ANY, LONGEST_PROPERTY);
                let data =
                    self.connection.get_property(true, self.proxy, notice.property, any, 0, most);
                drops.send(paths_in(&data?.reply()?.value))?;
                self.finish(true)
            }
            _ => Ok(()),
        }
    }

    /// The message has room for three formats. A source with more lists them in a property.
    fn enter(&mut self, source: Window, has_list: bool, formats: &[Atom]) -> X11Result {
        (self.source, self.format) = (source, None);
        let (atoms, mut offered) = (self.atoms, formats.to_vec());
        if has_list {
            let (name, kind) = (atoms.XdndTypeList, AtomEnum::ATOM);
            let list = self.connection.get_property(false, source, name, kind, 0, LONGEST_PROPERTY);
            offered.extend(list?.reply()?.value32().into_iter().flatten());
        }
        let wanted = [atoms.URI_LIST, atoms.UTF8_STRING, atoms.UTF8_TEXT, atoms.TEXT];
        self.format = wanted.into_iter().find(|format| offered.contains(format));
        Ok(())
    }

    fn request_data(&self, time: u32) -> X11Result {
        let Some(format) = self.format else { return self.finish(false) };
        let selection = self.atoms.XdndSelection;
        Ok(self
            .connection
            .convert_selection(self.proxy, selection, format, selection, time)?
            .check()?)
    }

    fn finish(&self, is_taken: bool) -> X11Result {
        let (accepts, action) = self.reply_fields(is_taken);
        self.send(self.atoms.XdndFinished, [self.window, accepts, action, 0, 0])
    }

    /// The action is always a copy, so that the file manager leaves the file where it is.
    fn reply_fields(&self, accepts: bool) -> (u32, Atom) {
        if accepts { (1, self.atoms.XdndActionCopy) } else { (0, NONE) }
    }

    fn send(&self, kind: Atom, data: [u32; 5]) -> X11Result {
        let message = ClientMessageEvent::new(32, self.source, kind, data);
        Ok(self.connection.send_event(false, self.source, EventMask::NO_EVENT, message)?.check()?)
    }
}

/// Parses one path a line. A line that is not a `file:` URI is kept, so that an error can quote it.
fn paths_in(list: &[u8]) -> Vec<PathBuf> {
    let path = |line: &[u8]| {
        let Some(address) = line.strip_prefix(b"file:") else { return line.to_vec() };
        let after_host = |rest: &[u8]| rest.iter().position(|&byte| byte == b'/').map(|at| at + 2);
        let start = address.strip_prefix(b"//").and_then(after_host).unwrap_or(0);
        percent_encoding::percent_decode(&address[start..]).collect()
    };
    let lines = list.split(|byte| b"\r\n\0".contains(byte));
    let entries = lines.filter(|line| line.first().is_some_and(|&first| first != b'#'));
    entries.map(|line| OsString::from_vec(path(line)).into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_file_uri_gives_its_path() {
        for list in [
            "file:///my%20d%C3%ADa/9%25.txt\r\n",
            "# a comment\r\nfile://localhost/my%20día/9%25.txt\r\n\0",
            "file:/my día/9%25.txt",
            "/my día/9%.txt\n",
        ] {
            assert_eq!(paths_in(list.as_bytes()), [PathBuf::from("/my día/9%.txt")], "{list}");
        }
        assert_eq!(paths_in(b"file:///a\r\nsftp://b/c"), ["/a", "sftp://b/c"].map(PathBuf::from));
    }
}
