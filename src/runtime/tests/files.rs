//! Tests of the overwrite policy.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;
use crate::runtime::{FileCommand, FileKind, Files, Origin};

fn folder_with(name: &str, bytes: &[u8]) -> (Files, PathBuf, TempDir) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    (Store::at(folder.path().join("home")).files, path, folder)
}

/// One of each kind of file that we write.
fn samples() -> [(FileKind, Vec<u8>); 6] {
    [
        (FileKind::Save, echo().game().to_save().encode().unwrap()),
        (FileKind::Png, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff".to_vec()),
        (FileKind::Gif, b"GIF89a\x01\0\x01\0\xff".to_vec()),
        (FileKind::Graphviz, b"digraph map {\n}\n".to_vec()),
        (FileKind::Program(crate::vm::Kind::Intcode), intcode(ECHO).to_bytes()),
        (FileKind::Transcript, b"You are in a hall.\n".to_vec()),
    ]
}

#[test]
fn a_file_replaces_only_an_empty_one_or_its_own_kind() {
    for (kind, new) in samples() {
        let (files, path, _folder) = folder_with("empty", b"");
        files.write(&path, kind, &new).unwrap();
        for (old_kind, old) in samples() {
            let (files, path, folder) = folder_with("old", &old);
            let is_text_kept = (kind, old_kind) == (FileKind::Transcript, FileKind::Graphviz);
            let outcome = files.write(&path, kind, &new);
            assert_eq!(outcome.is_ok(), kind == old_kind || is_text_kept, "{kind:?}, {old_kind:?}");
            let kept = if is_text_kept { folder.path().join("old~") } else { path };
            assert_eq!(fs::read(kept).unwrap(), old);
        }
    }
}

#[test]
fn nothing_replaces_source_or_a_read_only_file() {
    for (kind, bytes) in samples() {
        let (files, source, _folder) = folder_with("game.ints", b"HALT\n");
        assert!(files.check_writable(&source, kind).is_err(), "{kind:?}");

        let (files, path, _folder) = folder_with("locked", &bytes);
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(files.check_writable(&path, kind).unwrap_err().to_string().contains("read-only"));
    }
}

#[test]
fn text_that_a_transcript_replaces_gets_a_new_backup_each_time() {
    let (files, path, folder) = folder_with("notes", b"first\n");
    for text in ["second\n", "third\n", "third\nand more of it\n"] {
        files.write(&path, FileKind::Transcript, text.as_bytes()).unwrap();
    }
    let read = |name| fs::read_to_string(folder.path().join(name)).ok();
    assert_eq!(
        ["notes~", "notes~2", "notes~3"].map(read),
        [Some("first\n".into()), Some("second\n".into()), None]
    );
}

#[test]
fn a_transcript_is_kept_as_a_backup_unless_the_new_one_starts_with_all_of_it() {
    // The last two read as programs too.
    for line in ["You are in a hall.\n", "104\n", "1,0,0,0,\n"] {
        let (half, new) = (line.repeat(100), line.repeat(300));
        for (old, is_kept) in [
            (format!("{half}{half}"), false),
            (format!("{half}{half}my note\n"), true),
            (format!("{half}my note\n{half}"), true),
            (format!("{half}7\n{half}"), true),
            (line.repeat(400), true),
        ] {
            let (files, path, folder) = folder_with("log", old.as_bytes());
            files.check_writable(&path, FileKind::Transcript).unwrap();
            files.write(&path, FileKind::Transcript, new.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(path).unwrap(), new);
            assert_eq!(fs::read_to_string(folder.path().join("log~")).ok(), is_kept.then_some(old));
        }
    }
}

#[cfg(unix)]
#[test]
fn a_backup_keeps_its_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let (files, path, folder) = folder_with("notes", b"first\n");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    files.write(&path, FileKind::Transcript, b"second\n").unwrap();
    let kept = fs::metadata(folder.path().join("notes~")).unwrap();
    assert_eq!(kept.permissions().mode() & 0o777, 0o600);
}

#[test]
fn only_the_player_may_write_a_hidden_file() {
    let mut session = echo();
    play(&mut session, &["5"]);
    for name in [".profile.txt", "notes/../.profile.txt"] {
        let refusal = session.try_handle(FileCommand::Transcript(name.into()), Origin::Script);
        assert!(refusal.unwrap_err().to_string().contains("hidden"), "{name}");
    }
    assert!(session.store().files.is_absent(Path::new(".profile.txt")));
    assert!(play(&mut session, &["/transcript .profile.txt"]).starts_with("Wrote"));
}
