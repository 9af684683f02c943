//! The set-up does no harm: each route of `scripts/toolchain.sh`, on a pretended machine.
#![cfg(unix)]

mod machine;

use machine::Machine;

const QUESTION: &str = "Go on?";
const GET_RUSTUP: &str = "https://sh.rustup.rs | sh";
const ADD_TARGET: &str = "rustup target add wasm32-unknown-unknown";

#[test]
fn rustup_needs_no_root_and_a_second_run_installs_nothing() {
    let machine = Machine::with_rustup();
    machine
        .serve("")
        .served()
        .calling(ADD_TARGET)
        .saying("offline=false")
        .not_calling("sudo")
        .not_calling("apt-get");
    machine
        .serve("")
        .served()
        .not_calling(ADD_TARGET)
        .not_calling("cargo install");
}

#[test]
fn a_rust_that_has_the_target_needs_no_rustup() {
    let machine = Machine::with_rustup()
        .without("rustup")
        .file("own/wasm32-unknown-unknown/lib/libstd-0.rlib", "");
    machine.serve("").served().not_calling("apt-get");
}

#[test]
fn a_users_rust_is_never_removed() {
    for uid in ["0", "1000"] {
        let machine = Machine::new()
            .with("rustc cargo")
            .fact("rust", "1.63.0")
            .fact("conflicts", "rustc cargo")
            .fact("uid", uid)
            .variable("STEPLADDER_YES", "1");
        machine
            .serve("")
            .stopped()
            .saying("would remove rustc cargo")
            .saying(GET_RUSTUP)
            .not_calling("sudo")
            .not_calling("apt-get install");
        // The conflict shows only once the lists of packages are fetched.
        machine
            .fact("unlisted", "")
            .serve("")
            .stopped()
            .saying("remove is disabled")
            .saying(GET_RUSTUP);
    }
}

#[test]
fn sudo_waits_for_a_yes() {
    let machine = Machine::new()
        .variable("CI", "false")
        .variable("STEPLADDER_YES", "0");
    for typed in ["", "\n", "n\n", "yesterday\n"] {
        machine
            .serve(typed)
            .stopped()
            .saying("install rustc-web cargo-web")
            .saying("sudo apt-get update")
            .saying(QUESTION)
            .not_calling("sudo");
    }
    machine
        .serve("y\ny\n")
        .served()
        .saying("Setting up the packages")
        .calling("sudo cp");
    machine
        .serve("")
        .served()
        .not_calling("sudo")
        .not_calling("cargo build");
}

#[test]
fn the_commands_that_were_refused_can_be_run_by_hand() {
    let machine = Machine::new();
    let refused = machine.serve("y\nn\n").stopped().not_calling("sudo cp");
    assert!(!machine.has("debian"));
    let (_, asked) = refused.said.split_once("add the target").unwrap();
    for line in asked.lines().filter(|line| line.starts_with("    sudo ")) {
        assert!(machine.run(line, "").succeeded, "{line}");
    }
    machine.serve("").served().not_calling("sudo");
}

#[test]
fn root_ci_and_a_variable_need_no_question() {
    Machine::new()
        .fact("uid", "0")
        .serve("")
        .served()
        .not_saying(QUESTION)
        .not_calling("sudo");
    for (name, value) in [("CI", "true"), ("STEPLADDER_YES", "1")] {
        Machine::new()
            .variable(name, value)
            .serve("")
            .served()
            .saying("install rustc-web")
            .not_saying(QUESTION)
            .calling("sudo");
    }
}

#[test]
fn a_route_that_cannot_work_gives_the_commands_to_run() {
    Machine::new()
        .without("apt-get dpkg-query")
        .serve("")
        .stopped()
        .saying(GET_RUSTUP)
        .saying(ADD_TARGET);
    Machine::new()
        .without("sudo")
        .serve("")
        .stopped()
        .saying("as root")
        .saying("--no-remove --no-install-recommends rustc-web");
    Machine::with_rustup()
        .fact("rust", "1.94.1")
        .serve("")
        .stopped()
        .saying("rustup update stable");
    Machine::with_rustup()
        .fact("no-crates", "")
        .serve("")
        .stopped()
        .saying("cargo install trunk@");
    Machine::with_rustup()
        .fact("offline", "")
        .without("npm apt-get")
        .serve("")
        .stopped()
        .saying("Node.js and npm");
    Machine::new()
        .fact("uid", "0")
        .fact("debian-rust", "1.85.0")
        .serve("")
        .stopped()
        .saying("older than")
        .saying("apt-get install --no-remove rustc-web");
}

#[test]
fn debian_serves_when_rustup_cannot_add_the_target() {
    let machine = Machine::with_rustup().fact("no-targets", "");
    machine.serve("y\ny\n").served();
    assert!(machine.has("debian/wasm32-unknown-unknown/lib/libstd-0.rlib"));
    assert!(machine.has("debian/host/bin/rust-lld"));
}

#[test]
fn helpers_that_trunk_cannot_fetch_are_built_without_root() {
    let machine = Machine::with_rustup().fact("offline", "");
    machine
        .serve("")
        .served()
        .saying("installing wasm-bindgen-cli@")
        .calling("npm ci")
        .saying("offline=true")
        .not_calling("apt-get");
    machine
        .serve("")
        .served()
        .not_calling("curl")
        .not_calling("cargo install")
        .not_calling("npm");
}

#[test]
fn the_packaged_route_asks_nothing_of_rustup_or_github() {
    let machine = Machine::with_rustup()
        .fact("uid", "0")
        .variable("STEPLADDER_PACKAGED", "1");
    machine
        .serve("")
        .served()
        .saying("offline=true")
        .not_calling("rustup")
        .not_calling("curl");
}

#[test]
fn only_a_trunk_of_the_right_series_is_used() {
    for (found, used) in [
        ("0.17.5", "0.21.14"),
        ("0.21.9", "0.21.14"),
        ("0.22.0-beta.1", "0.21.14"),
        ("0.21.100", "0.21.100"),
    ] {
        Machine::with_rustup()
            .with("trunk")
            .fact("trunk", found)
            .serve("")
            .served()
            .saying(&format!("trunk {used} ran"));
    }
}

#[test]
fn no_color_reaches_trunk_as_it_wants_it() {
    for (value, passed) in [("1", "true"), ("yes", "true"), ("", "unset")] {
        Machine::with_rustup()
            .variable("NO_COLOR", value)
            .run("scripts/build", "")
            .saying(&format!(
                "ran build --release; offline=false; NO_COLOR={passed}"
            ));
    }
}
