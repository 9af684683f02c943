//! A pretended machine. Its PATH holds only stand-ins and a few plain tools, so no script can reach a real package.

use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PLAIN_TOOLS: &str = "bash cat cmp cp dirname env grep ln mkdir rm sed sort touch tr";
const PROJECT_FILES: &str = "Cargo.toml Cargo.lock package-lock.json \
    scripts/serve scripts/build scripts/toolchain.sh scripts/system.sh";

pub struct Machine {
    root: PathBuf,
    variables: Vec<(&'static str, &'static str)>,
}

/// What a script did.
pub struct Session {
    pub succeeded: bool,
    /// Standard error, then standard output.
    pub said: String,
    /// Each call of a stand-in, on a line.
    pub calls: String,
}

impl Machine {
    /// An ordinary user's Debian, online, with no Rust.
    pub fn new() -> Machine {
        let test = std::thread::current().name().unwrap().to_string();
        let root = Path::new(env!("CARGO_TARGET_TMPDIR"))
            .join("set up")
            .join(test);
        let _ = fs::remove_dir_all(&root);
        for folder in ["bin", "facts", "home", "project/scripts"] {
            fs::create_dir_all(root.join(folder)).unwrap();
        }
        // Links, since a file that was just written may be too busy to run.
        let project = Path::new(env!("CARGO_MANIFEST_DIR"));
        for file in PROJECT_FILES.split_whitespace() {
            symlink(project.join(file), root.join("project").join(file)).unwrap();
        }
        symlink(
            project.join("tests/setup/stand-in.sh"),
            root.join("stand-in.sh"),
        )
        .unwrap();
        let path = std::env::var_os("PATH").unwrap();
        for tool in PLAIN_TOOLS.split(' ') {
            let mut places = std::env::split_paths(&path).map(|folder| folder.join(tool));
            let real = places.find(|place| place.is_file()).expect(tool);
            symlink(real, root.join("bin").join(tool)).unwrap();
        }
        let machine = Machine {
            root,
            variables: Vec::new(),
        };
        machine
            .with("id sudo apt-get dpkg-query curl npm")
            .fact("uid", "1000")
            .fact("packages", "")
            .fact("targets", "")
            .fact("debian-rust", "1.999.0")
    }

    /// The same, with a recent Rust from rustup.
    pub fn with_rustup() -> Machine {
        Machine::new()
            .with("rustup rustc cargo")
            .fact("rust", "1.100.0")
    }

    pub fn with(self, commands: &str) -> Machine {
        for command in commands.split(' ') {
            symlink(
                self.root.join("stand-in.sh"),
                self.root.join("bin").join(command),
            )
            .unwrap();
        }
        self
    }

    pub fn without(self, commands: &str) -> Machine {
        for command in commands.split(' ') {
            fs::remove_file(self.root.join("bin").join(command)).unwrap();
        }
        self
    }

    /// Sets something that `stand-in.sh` goes by.
    pub fn fact(self, name: &str, value: &str) -> Machine {
        self.file(&format!("facts/{name}"), value)
    }

    pub fn file(self, path: &str, text: &str) -> Machine {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    pub fn variable(mut self, name: &'static str, value: &'static str) -> Machine {
        self.variables.push((name, value));
        self
    }

    pub fn has(&self, path: &str) -> bool {
        self.root.join(path).exists()
    }

    /// Runs a line of shell in the project, with `typed` on its standard input.
    pub fn run(&self, line: &str, typed: &str) -> Session {
        fs::write(self.root.join("log"), "").unwrap();
        let mut child = Command::new(self.root.join("bin/bash"))
            .args(["-c", line])
            .current_dir(self.root.join("project"))
            .env_clear()
            .env("PATH", self.root.join("bin"))
            .env("HOME", self.root.join("home"))
            .env("MACHINE", &self.root)
            .envs(self.variables.iter().copied())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // It may end without reading.
        let _ = child.stdin.take().unwrap().write_all(typed.as_bytes());
        let output = child.wait_with_output().unwrap();
        assert!(!self.has("removed"), "a package was removed");
        Session {
            succeeded: output.status.success(),
            said: String::from_utf8([output.stderr, output.stdout].concat()).unwrap(),
            calls: fs::read_to_string(self.root.join("log")).unwrap(),
        }
    }

    pub fn serve(&self, typed: &str) -> Session {
        self.run("scripts/serve", typed)
    }
}

impl Session {
    #[track_caller]
    fn expect(self, holds: bool, wanted: &str) -> Session {
        assert!(
            holds,
            "expected {wanted}.\nIt said:\n{}\nIt called:\n{}",
            self.said, self.calls
        );
        self
    }

    #[track_caller]
    pub fn served(self) -> Session {
        let holds = self.succeeded && self.said.contains("ran serve --release");
        self.expect(holds, "the page to be served")
    }

    #[track_caller]
    pub fn stopped(self) -> Session {
        let holds = !self.succeeded && !self.calls.contains("trunk serve");
        self.expect(holds, "it to stop")
    }

    #[track_caller]
    pub fn saying(self, text: &str) -> Session {
        let holds = self.said.contains(text);
        self.expect(holds, &format!("it to say `{text}`"))
    }

    #[track_caller]
    pub fn not_saying(self, text: &str) -> Session {
        let holds = !self.said.contains(text);
        self.expect(holds, &format!("it not to say `{text}`"))
    }

    #[track_caller]
    pub fn calling(self, start: &str) -> Session {
        let holds = self.calls.lines().any(|call| call.starts_with(start));
        self.expect(holds, &format!("a call of `{start}`"))
    }

    #[track_caller]
    pub fn not_calling(self, start: &str) -> Session {
        let holds = !self.calls.lines().any(|call| call.starts_with(start));
        self.expect(holds, &format!("no call of `{start}`"))
    }
}
