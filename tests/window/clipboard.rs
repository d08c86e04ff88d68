//! Copy and paste between the window and other programs.

use crate::common::Sandbox;
use crate::harness::Window;
use crate::other_program::OtherProgram;

#[test]
#[ignore = "needs Xvfb"]
fn what_another_program_copied_is_pasted() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "factorial --json");
    window.tool("printf 12 | xclip -selection clipboard >/dev/null 2>&1");
    window.press("ctrl+v Return");
    window.screenshot();
    assert_eq!(window.report()["readouts"]["outputs"][0], 479_001_600);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_copy_can_be_pasted_into_any_program() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "bricks");
    window.press("ctrl+c");
    window.screenshot();
    assert!(window.tool("xclip -selection clipboard -out").lines().count() > 10);
    // Qt asks this first, and pastes nothing if it is refused.
    assert!(window.tool("xclip -selection clipboard -out -target TARGETS").contains("UTF8_STRING"));
    window.quit();
}

#[test]
#[ignore = "needs Xvfb"]
fn a_paste_after_copying_nothing_types_nothing_and_leaves_the_clipboard_unowned() {
    for keys in ["ctrl+c", "ctrl+x"] {
        let sandbox = Sandbox::new();
        let window = Window::open(&sandbox, "factorial --json");
        window.press(&format!("{keys} ctrl+v 5 Return"));
        window.screenshot();
        assert!(!OtherProgram::on(&window).is_owned("CLIPBOARD"));
        assert_eq!(window.report()["readouts"]["outputs"][0], 120);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn copying_nothing_keeps_what_another_program_copied() {
    for key in ["c", "x"] {
        let sandbox = Sandbox::new();
        let window = Window::open(&sandbox, "factorial --json");
        window.tool("printf 5 | xclip -selection clipboard >/dev/null 2>&1");
        window.screenshot();
        window.xdotool(&format!("keydown ctrl sleep 1 keydown {key} sleep 0.15 keyup {key} ctrl"));
        window.screenshot();
        assert_eq!(window.tool("xclip -selection clipboard -out"), "5");
        window.press("ctrl+v Return");
        window.screenshot();
        assert_eq!(window.report()["readouts"]["outputs"][0], 120);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_copy_is_pasted_though_v_goes_down_before_c_is_up() {
    let sandbox = Sandbox::new().with("echo.txt", "3,7,4,7,1105,1,0,0");
    let window = Window::open(&sandbox, "echo.txt --device console --json");
    window.press("7 Return");
    window.screenshot();
    // A drag from below the text to the corner selects all of it.
    window.xdotool("mousemove 500 400 mousedown 1 sleep 0.15 mousemove 0 0 sleep 0.15 mouseup 1");
    window.xdotool("keydown ctrl keydown c sleep 0.15 keydown v sleep 0.15 keyup c v ctrl");
    window.screenshot();
    assert_eq!(window.tool("xclip -selection clipboard -out"), "7\n7");
    assert_eq!(window.report()["readouts"]["text"], "7\n".repeat(6));
}

#[test]
#[ignore = "needs Xvfb"]
fn keys_typed_behind_a_slow_paste_land_after_it() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "factorial --json");
    let owner = OtherProgram::on(&window);
    owner.own("CLIPBOARD");
    window.press("ctrl+v 2");
    owner.answer_with(b"1");
    window.press("Return");
    window.screenshot();
    assert_eq!(window.report()["readouts"]["outputs"][0], 479_001_600);
}

#[test]
#[ignore = "needs Xvfb"]
fn an_owner_that_answers_too_late_pastes_nothing_and_loses_no_key() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "factorial --json");
    let owner = OtherProgram::on(&window);
    owner.own("CLIPBOARD");
    window.press("ctrl+v 5");
    window.screenshot();
    owner.answer_with(b"1");
    window.press("Return");
    window.screenshot();
    assert_eq!(window.report()["readouts"]["outputs"][0], 120);
}
