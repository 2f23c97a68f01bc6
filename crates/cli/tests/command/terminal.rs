use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;
use std::thread;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use crate::harness::{command, feed};

/// The screen of a new terminal, and the end that a program writes to.
fn terminal() -> (File, File) {
    let screen =
        pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&screen).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    (screen.into(), rustix::fs::open(name, flags, Mode::empty()).unwrap().into())
}

fn on_terminal(arguments: &str) -> (Command, File) {
    let (screen, line) = terminal();
    let mut command = command(arguments);
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    command.stdout(line.try_clone().unwrap()).stderr(line);
    (command, screen)
}

fn shown((mut command, mut screen): (Command, File), input: &str) -> String {
    thread::scope(|scope| {
        scope.spawn(move || feed(&mut command, input.as_bytes()));
        let mut bytes = Vec::new();
        // Linux tells of the last writer's leaving with an error.
        screen.read_to_end(&mut bytes).ok();
        String::from_utf8(bytes).unwrap().replace("\r\n", "\n")
    })
}

#[test]
fn errors_are_coloured_unless_that_is_unwanted() {
    assert!(shown(on_terminal("check"), "?").contains("\x1b[1;31merror:"));
    let (mut command, screen) = on_terminal("check");
    command.env("NO_COLOR", "1");
    let plain = shown((command, screen), "?");
    assert!(plain.contains(" error: ") && !plain.contains('\x1b'));
}

#[test]
fn output_cannot_steer_the_terminal() {
    let input = r#""é\u001b[2J\u009b\u202e\u007f\r\n""#;
    assert_eq!(shown(on_terminal("fmt"), input), format!("{input}\n"));
    let raw = shown(on_terminal("get '' --raw"), input);
    assert_eq!(raw, "é\\u001b[2J\\u009b\\u202e\\u007f\\r\n\n");
}

#[test]
fn a_character_that_is_cut_between_writes_is_still_escaped() {
    let count = 400_000;
    let shown = shown(on_terminal("fmt --lines"), &format!("\"{}\"", "\u{202E}".repeat(count)));
    assert!(shown == format!("\"{}\"\n", "\\u202e".repeat(count)));
}

#[test]
fn long_work_shows_progress() {
    let (mut command, mut screen) = on_terminal("check");
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut stdin = child.stdin.take().unwrap();
    let watcher = thread::spawn(move || {
        let mut seen = Vec::new();
        while !seen.ends_with(b" read") {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            seen.extend(byte);
        }
        screen
    });
    // The work lasts until the bar is seen, however slow the machine.
    while !watcher.is_finished() {
        stdin.write_all(b"    ").unwrap();
        thread::sleep(std::time::Duration::from_millis(10));
    }
    stdin.write_all(b"1").unwrap();
    drop(stdin);
    let mut rest = Vec::new();
    watcher.join().unwrap().read_to_end(&mut rest).ok();
    assert!(child.wait().unwrap().success());
    assert!(rest.ends_with(b"\x1b[2K"), "the bar is left on the screen: {rest:?}");
}
