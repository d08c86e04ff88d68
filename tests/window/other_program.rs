//! Another client of the window's display: the owner of a selection, or the source of a drag.

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt as _, EventMask, PropMode,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use crate::harness::Window;

pub struct OtherProgram<'a> {
    window: &'a Window<'a>,
    connection: RustConnection,
    id: u32,
}

impl<'a> OtherProgram<'a> {
    pub fn on(window: &'a Window) -> Self {
        let (connection, screen) = x11rb::connect(Some(&window.display)).unwrap();
        let (root, id) = (connection.setup().roots[screen].root, connection.generate_id().unwrap());
        let (class, attributes) = (WindowClass::INPUT_ONLY, &Default::default());
        connection.create_window(0, id, root, 0, 0, 1, 1, 0, class, 0, attributes).unwrap();
        Self { window, connection, id }
    }

    pub fn is_owned(&self, selection: &str) -> bool {
        let request = self.connection.get_selection_owner(self.atom(selection)).unwrap();
        request.reply().unwrap().owner != NONE
    }

    pub fn own(&self, selection: &str) {
        let selection = self.atom(selection);
        self.connection.set_selection_owner(self.id, selection, CURRENT_TIME).unwrap();
        self.connection.sync().unwrap();
    }

    /// Waits for a request for a selection, and answers it.
    pub fn answer_with(&self, data: &[u8]) {
        let request = self.window.wait_for("a request for the selection", || {
            match self.connection.poll_for_event().unwrap()? {
                Event::SelectionRequest(request) => Some(request),
                _ => None,
            }
        });
        let (requestor, target, property) = (request.requestor, request.target, request.property);
        self.connection
            .change_property8(PropMode::REPLACE, requestor, property, target, data)
            .unwrap();
        let notice = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            selection: request.selection,
            requestor,
            target,
            property,
            ..Default::default()
        };
        self.connection.send_event(false, requestor, EventMask::NO_EVENT, notice).unwrap();
        self.connection.sync().unwrap();
    }

    /// Drags `data` onto the window as a file manager does. Returns whether the drop was accepted.
    pub fn drop_data(&self, format: &str, data: &str) -> bool {
        let target: u32 = self.window.id.parse().unwrap();
        let request = self.connection.get_property(
            false,
            target,
            self.atom("XdndProxy"),
            AtomEnum::WINDOW,
            0,
            1,
        );
        let proxy =
            request.unwrap().reply().unwrap().value32().and_then(|mut values| values.next());
        let send = |kind, data: [u32; 5]| {
            let message = ClientMessageEvent::new(32, target, self.atom(kind), data);
            let to = proxy.unwrap_or(target);
            self.connection.send_event(false, to, EventMask::NO_EVENT, message).unwrap();
            self.connection.sync().unwrap();
        };
        self.own("XdndSelection");
        send("XdndEnter", [self.id, 5 << 24, self.atom(format), NONE, NONE]);
        send("XdndPosition", [self.id, 0, 0, CURRENT_TIME, self.atom("XdndActionCopy")]);
        if !self.is_accepted_in("XdndStatus", target) {
            return false;
        }
        send("XdndDrop", [self.id, 0, CURRENT_TIME, 0, 0]);
        self.answer_with(data.as_bytes());
        self.is_accepted_in("XdndFinished", target)
    }

    fn is_accepted_in(&self, reply: &str, target: u32) -> bool {
        let message =
            self.window.wait_for(reply, || match self.connection.poll_for_event().unwrap()? {
                Event::ClientMessage(message) => Some(message),
                _ => None,
            });
        let [sender, flags, ..] = message.data.as_data32();
        assert_eq!((message.type_, sender), (self.atom(reply), target));
        flags & 1 == 1
    }

    fn atom(&self, name: &str) -> Atom {
        self.connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }
}
