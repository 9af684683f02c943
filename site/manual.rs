//! The manual: a page for each file of `docs/`, and a front page from the README.

use crate::markdown::{Article, Links, Section, escaped, render};
use crate::{Result, read, read_text, write};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// The README's section that lists the pages, in the order that the navigation takes.
const CONTENTS: &str = "Manual\n";
const FONT: &str = "style/fonts/bold.woff2";

struct Page {
    name: String,
    article: Article,
}

/// The links of one file, and the files other than pages that they lead to.
struct Targets<'a> {
    root: &'a Path,
    folder: &'a str,
    files: &'a mut BTreeSet<String>,
}

impl Links for Targets<'_> {
    fn address(&mut self, target: &str) -> String {
        let (path, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        if path.is_empty() || path.contains(':') {
            return target.into();
        }
        let path = resolved(self.folder, path);
        let address = published(&path) + anchor;
        if !path.ends_with(".md") {
            self.files.insert(path);
        }
        address
    }

    fn size(&self, target: &str) -> Option<(u32, u32)> {
        let png = fs::read(self.root.join(resolved(self.folder, target))).ok()?;
        let header = png.strip_prefix(b"\x89PNG")?;
        let number = |at| Some(u32::from_be_bytes(*header.get(at..)?.first_chunk()?));
        number(12).zip(number(16))
    }
}

/// A link's path from the root of the repository.
fn resolved(folder: &str, path: &str) -> String {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// Where a file of the repository goes in the manual. Sources and licences are served as text.
fn published(path: &str) -> String {
    match path.strip_prefix("docs/") {
        Some(doc) => doc
            .strip_suffix(".md")
            .map_or(doc.into(), |name| format!("{name}.html")),
        None if path == "README.md" => "index.html".into(),
        None => format!("files/{path}.txt"),
    }
}

/// The README for one who has the page already: without the commands that build it, and with the
/// list of pages first.
fn front_page(readme: &str) -> String {
    let mut sections = Vec::from_iter(readme.split("\n## "));
    sections[0] = sections[0].split("\n```").next().unwrap_or_default();
    sections[1..].sort_by_key(|section| !section.starts_with(CONTENTS));
    sections.join("\n## ")
}

/// The name and text of each file of `docs/`, in the order of the README's list.
fn docs(root: &Path, readme: &str) -> Result<Vec<(String, String)>> {
    let (folder, mut docs) = (root.join("docs"), Vec::new());
    let entries =
        fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    for entry in entries.flatten() {
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(".md") {
            docs.push((name.to_string(), read_text(&entry.path())?));
        }
    }
    let list = readme
        .split("\n## ")
        .find(|part| part.starts_with(CONTENTS));
    docs.sort_by_cached_key(|(name, _)| {
        let place = list.and_then(|list| list.find(&format!("(docs/{name}.md)")));
        (place.unwrap_or(usize::MAX), name.clone())
    });
    Ok(docs)
}

/// Every page, with the sections of the one that is open.
fn navigation(pages: &[Page], open: &Page) -> String {
    let section = |section: &Section| {
        let class = if section.minor {
            " class=\"minor\""
        } else {
            ""
        };
        let (anchor, title) = (&section.anchor, escaped(&section.title));
        format!("<li{class}><a href=\"#{anchor}\">{title}</a></li>")
    };
    let entry = |Page { name, article }: &Page| {
        let title = escaped(&article.title);
        if *name != open.name {
            return format!("<li><a href=\"{name}.html\">{title}</a></li>\n");
        }
        let sections = String::from_iter(article.sections.iter().map(section));
        format!(
            "<li><a href=\"{name}.html\" aria-current=\"page\">{title}</a><ul>{sections}</ul></li>\n"
        )
    };
    pages.iter().map(entry).collect()
}

/// A template with each `{{name}}` replaced. What is put in is not searched again.
fn filled(template: &str, values: &[(&str, &str)]) -> String {
    let piece = |piece: &str| {
        let value = |(name, rest)| Some((values.iter().find(|(key, _)| *key == name)?.1, rest));
        let found = piece.split_once("}}").and_then(value);
        found.map_or(piece.into(), |(value, rest)| format!("{value}{rest}"))
    };
    template.split("{{").map(piece).collect()
}

pub fn build(root: &Path, manual: &Path) -> Result<()> {
    let text = |path| read_text(&root.join(path));
    let (readme, mut files) = (text("README.md")?, BTreeSet::new());
    let mut page = |name: &str, folder, markdown: &str| {
        let files = &mut files;
        Page {
            name: name.into(),
            article: render(
                markdown,
                &mut Targets {
                    root,
                    folder,
                    files,
                },
            ),
        }
    };
    let mut pages = vec![page("index", "", &front_page(&readme))];
    pages[0].article.title = "Overview".into();
    for (name, markdown) in docs(root, &readme)? {
        pages.push(page(&name, "docs", &markdown));
    }
    let (template, script) = (text("site/manual.html")?, text("site/manual.js")?);
    let style = text("style/colours.css")? + &text("style/manual.css")?;
    for page in &pages {
        let values = [
            ("name", page.name.as_str()),
            ("title", &escaped(&page.article.title)),
            ("style", &style),
            ("script", &script),
            ("navigation", &navigation(&pages, page)),
            ("article", &page.article.html),
        ];
        let path = manual.join(format!("{}.html", page.name));
        write(&path, filled(&template, &values).as_bytes())?;
    }
    write(&manual.join("bold.woff2"), &read(&root.join(FONT))?)?;
    for file in files {
        // The pictures are taken from a built site, so one that is missing must not stop the build.
        match read(&root.join(&file)) {
            Ok(bytes) => write(&manual.join(published(&file)), &bytes)?,
            Err(error) => eprintln!("warning: the manual links to {error}"),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_lead_to_where_their_files_are_published() {
        for (folder, target, address) in [
            ("docs", "limits.md#size", "limits.html#size"),
            ("docs", "../README.md", "index.html"),
            ("docs", "#size", "#size"),
            (
                "docs",
                "https://example.org/a.md",
                "https://example.org/a.md",
            ),
            ("", "docs/pictures/steps.png", "pictures/steps.png"),
            ("", "./LICENSE", "files/LICENSE.txt"),
        ] {
            let (root, files) = (Path::new(""), &mut BTreeSet::new());
            assert_eq!(
                Targets {
                    root,
                    folder,
                    files
                }
                .address(target),
                address
            );
        }
    }

    #[test]
    fn the_front_page_starts_with_the_contents() {
        let readme = "# S\nAbout.\n```sh\nmake\n```\nIt builds.\n## Uses\nMany.\n## Manual\nPages.";
        assert_eq!(
            front_page(readme),
            "# S\nAbout.\n## Manual\nPages.\n## Uses\nMany."
        );
    }
}
