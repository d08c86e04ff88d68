//! Files and folders, dropped as file managers drop them.

use crate::common::Sandbox;
use crate::harness::Window;
use crate::other_program::OtherProgram;

fn until_recent_files_hold(window: &Window, sandbox: &Sandbox, words: &str) {
    let recent = || std::fs::read_to_string(sandbox.path("home/recent.json")).ok();
    window.wait_for(&format!("`{words}` in recent.json"), || {
        recent().filter(|text| text.contains(words))
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn a_dropped_uri_opens_its_file_after_drops_that_cannot_be_opened() {
    let sandbox = Sandbox::new().with("my día.txt", "104,42,99");
    let window = Window::open(&sandbox, "--json");
    let source = OtherProgram::on(&window);
    assert!(!source.drop_data("image/png", ""));
    assert!(source.drop_data("UTF8_STRING", "/dev/zero"));
    let uri = format!("file://{}\r\n", sandbox.path("my%20d%C3%ADa.txt").display());
    assert!(source.drop_data("text/uri-list", &uri));
    until_recent_files_hold(&window, &sandbox, "my día.txt");
    window.screenshot();
    assert_eq!(window.report()["readouts"]["outputs"][0], 42);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_dropped_folder_becomes_the_shelf() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("inputs")).unwrap();
    sandbox.intcade("asm amplifiers -o inputs/7.txt").exits(0);
    let window = Window::open(&sandbox, "");
    let uri = format!("file://{}", sandbox.path("inputs").display());
    assert!(OtherProgram::on(&window).drop_data("text/uri-list", &uri));
    until_recent_files_hold(&window, &sandbox, "inputs");
    window.quit();
}
