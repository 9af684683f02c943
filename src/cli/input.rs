//! Reads the files and languages that a command names. Every failure is a finished message.

use super::arguments::{Choice, Job};
use std::{io::Read, path::Path, rc::Rc};
use stepladder::claim::{self, Input};
use stepladder::definition::catalog;
use stepladder::engine::{Field, InputError};
use stepladder::language::{Language, Request};
use stepladder::limits;
use stepladder::notation::misleading_indentation;
use stepladder::text::{Diagnostic, decode_with_warning, printable};

/// A message for standard error, and exit status 2.
pub struct BadInput(pub String);

impl BadInput {
    pub fn new(message: impl std::fmt::Display) -> BadInput {
        BadInput(format!("error: {}", printable(&message.to_string())))
    }
}

fn read(path: &Path) -> Result<String, BadInput> {
    // Enough to be sure that a text is past the limit, in any encoding, without reading an endless one.
    let (mut bytes, most) = (Vec::new(), 2 * limits::SOURCE_BYTES as u64 + 8);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| BadInput::new(format!("cannot read {}: {error}", path.display())))?;
    let (text, warning) = decode_with_warning(&bytes);
    if let Some(warning) = warning {
        eprintln!("{}", warning.render(&path.display().to_string(), &text));
    }
    Ok(text)
}

pub fn rendered(diagnostics: &[Diagnostic], name: &str, source: &str) -> String {
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.render(name, source))
        .collect::<Vec<_>>()
        .join("\n\n")
}

/// A built-in language or a file, whose warnings go to standard error.
pub fn language(name: &str) -> Result<Rc<Language>, BadInput> {
    let path = Path::new(name);
    let source = match catalog::source(name) {
        Some(source) => source.to_string(),
        None if name == "-" || path.exists() || path.extension().is_some() => read(path)?,
        None => {
            return Err(BadInput::new(format!(
                "there is no language `{name}`; `stepladder languages` lists them"
            )));
        }
    };
    let parent = |id: &str| match catalog::source(id) {
        Some(source) => Some(source.to_string()),
        None if id.ends_with(".sos") => read(&path.with_file_name(id)).ok(),
        None => None,
    };
    let language = Language::load_with(&source, &parent)
        .map_err(|errors| BadInput(rendered(&errors, name, &source)))?;
    if !language.warnings.is_empty() {
        eprintln!("{}", rendered(&language.warnings, name, &source));
    }
    Ok(Rc::new(language))
}

impl Choice {
    pub fn request(&self) -> Request {
        Request {
            semantics: self.semantics.clone().unwrap_or_default(),
            options: self.options.clone(),
            ..Request::default()
        }
    }
}

/// `name` is what to call the program's text.
pub fn refusal(error: &InputError, request: &Request, name: &str) -> BadInput {
    match error.source(request) {
        Some((field, text)) => BadInput(error.diagnostic.render(
            if error.field == Field::Program {
                name
            } else {
                field
            },
            text,
        )),
        None => BadInput::new(error),
    }
}

impl Job {
    /// What its text is, and that text.
    pub fn input(&self) -> Result<(Input, String), BadInput> {
        let language = language(&self.choice.language)?;
        let program = self
            .file
            .as_deref()
            .map_or(Ok(self.program.clone().unwrap_or_default()), read)?;
        let request = Request {
            program,
            state: self.state.clone(),
            input: self.input.clone(),
            ..self.choice.request()
        };
        let name = self
            .file
            .as_ref()
            .map(|path| path.display().to_string())
            .filter(|name| name != "-")
            .unwrap_or("program".into());
        let input = claim::read(&language, &request, claim::Choice::Fixed)
            .map_err(|error| refusal(&error, &request, &name))?;
        if let Some(warning) = misleading_indentation(&input.problem(), &request.program) {
            eprintln!("{}", warning.render(&name, &request.program));
        }
        Ok((input, request.program))
    }
}
