//! Trunk's hook: adds the manual to the built site, packs the download, and tells the loader how large that is.
//!
//! It is a package of its own so that it builds without the library.

mod functions;
mod manual;
mod markdown;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

type Result<T> = std::result::Result<T, String>;

const PROGRAM: &str = "stepladder_bg.wasm";

fn main() -> ExitCode {
    match finish() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn finish() -> Result<()> {
    let folder = |name| {
        let path = env::var_os(name).map(PathBuf::from);
        path.ok_or(format!("{name} is not set; Trunk runs this program"))
    };
    let (source, site) = (folder("TRUNK_SOURCE_DIR")?, folder("TRUNK_STAGING_DIR")?);
    manual::build(&source, &site.join("manual"))?;
    if env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "release") {
        pack(&site.join(PROGRAM))?;
    }
    record_size(&site)
}

fn pack(path: &Path) -> Result<()> {
    let packed = functions::reordered(&read(path)?);
    write(
        path,
        &packed.map_err(|error| format!("{}: {error}", path.display()))?,
    )
}

/// A server that compresses does not say how many bytes the loader will read.
fn record_size(site: &Path) -> Result<()> {
    let bytes = read(&site.join(PROGRAM))?.len();
    let page = site.join("index.html");
    // A minifier may have taken the quotes off.
    let html = read_text(&page)?.replacen(" data-bytes=\"\"", " data-bytes", 1);
    let sized = html.replacen(" data-bytes", &format!(" data-bytes=\"{bytes}\""), 1);
    write(&page, sized.as_bytes())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|error| format!("{}: {error}", path.display()))
}

/// With plain line ends, whatever git has made of them.
fn read_text(path: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&read(path)?).replace("\r\n", "\n"))
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(path, bytes))
        .map_err(|error| format!("{}: {error}", path.display()))
}
