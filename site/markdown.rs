//! One Markdown file as HTML, with the anchors that GitHub gives it.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};
use std::collections::HashSet;

/// What a file's links and pictures become in the site.
pub trait Links {
    fn address(&mut self, target: &str) -> String;
    /// A picture's width and height, so that the text does not move as it loads.
    fn size(&self, target: &str) -> Option<(u32, u32)>;
}

#[derive(Default)]
pub struct Article {
    pub title: String,
    /// The anchor and the text of each second-level heading.
    pub sections: Vec<(String, String)>,
    pub html: String,
}

pub fn escaped(text: &str) -> String {
    let mut html = String::new();
    pulldown_cmark_escape::escape_html(&mut html, text).expect("a string takes any text");
    html
}

/// GitHub's anchor for a heading: lower case, no punctuation, and a number if it is taken.
fn anchor(heading: &str, taken: &mut HashSet<String>) -> String {
    let kept = |c: &char| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_');
    let stem = String::from_iter(heading.to_lowercase().chars().filter(kept)).replace(' ', "-");
    let (mut name, mut count) = (stem.clone(), 0);
    while !taken.insert(name.clone()) {
        count += 1;
        name = format!("{stem}-{count}");
    }
    name
}

/// The plain text from the start of some events to an end tag.
fn text_until(events: &[Event], end: TagEnd) -> String {
    let inside = events.iter().take_while(|event| **event != Event::End(end));
    inside
        .filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(&**text),
            Event::SoftBreak => Some(" "),
            _ => None,
        })
        .collect()
}

/// A definition, with its comments and annotations marked.
fn definition(source: &str) -> String {
    let line = |line: &str| {
        let starts_comment = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with(' ');
        let comment = line.match_indices("# ").find(starts_comment);
        let (code, comment) = line.split_at(comment.map_or(line.len(), |(at, _)| at));
        let word = |word: &str| match word.len() > 1 && word.starts_with('@') {
            true => format!("<span class=\"annotation\">{}</span>", escaped(word)),
            false => escaped(word),
        };
        let code = Vec::from_iter(code.split(' ').map(word)).join(" ");
        match comment {
            "" => format!("{code}\n"),
            _ => format!(
                "{code}<span class=\"comment\">{}</span>\n",
                escaped(comment)
            ),
        }
    };
    source.lines().map(line).collect()
}

pub fn render(markdown: &str, links: &mut dyn Links) -> Article {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let events = Vec::from_iter(Parser::new_ext(markdown, options));
    let (mut article, mut anchors) = (Article::default(), HashSet::new());
    let (mut output, mut columns, mut column) = (Vec::new(), Vec::new(), 0);
    let (mut index, mut in_head) = (0, false);
    while let Some(event) = events.get(index) {
        let rest = &events[index..];
        let past = |end| rest.iter().take_while(|e| **e != Event::End(end)).count();
        let html = match event {
            Event::Start(Tag::Heading { level, .. }) => {
                let text = text_until(rest, TagEnd::Heading(*level));
                let id = anchor(&text, &mut anchors);
                let mut opening = "";
                match level {
                    HeadingLevel::H1 => article.title = text,
                    HeadingLevel::H2 => {
                        article.sections.push((id.clone(), text));
                        opening = "</section>\n<section>";
                    }
                    _ => {}
                }
                Some(format!("{opening}<{level} id=\"{id}\">"))
            }
            Event::Start(Tag::Link {
                link_type,
                dest_url,
                ..
            }) if *link_type != pulldown_cmark::LinkType::Email => Some(format!(
                "<a href=\"{}\">",
                escaped(&links.address(dest_url))
            )),
            Event::Start(Tag::Image { dest_url, .. }) => {
                index += past(TagEnd::Image);
                let source = escaped(&links.address(dest_url));
                let words = escaped(&text_until(rest, TagEnd::Image));
                let size = links.size(dest_url);
                let size =
                    size.map(|(across, down)| format!(" width=\"{across}\" height=\"{down}\""));
                let size = size.unwrap_or_default();
                Some(format!(
                    "<a href=\"{source}\"><img src=\"{source}\" alt=\"{words}\"{size}></a>"
                ))
            }
            // What scrolls must take the focus, for the keys to scroll it.
            Event::Start(Tag::CodeBlock(kind)) => {
                index += past(TagEnd::CodeBlock);
                let code = text_until(rest, TagEnd::CodeBlock);
                let code = match kind {
                    CodeBlockKind::Fenced(language) if &**language == "sos" => definition(&code),
                    _ => escaped(&code),
                };
                Some(format!("<pre tabindex=\"0\"><code>{code}</code></pre>\n"))
            }
            Event::Start(Tag::Table(_)) => {
                let head = &rest[..past(TagEnd::TableHead)];
                let cells = (0..head.len()).filter(|&at| head[at] == Event::Start(Tag::TableCell));
                columns =
                    Vec::from_iter(cells.map(|at| text_until(&head[at..], TagEnd::TableCell)));
                let (wide, headless) = (columns.len() > 2, columns.concat().is_empty());
                let classes = [("table", true), ("wide", wide), ("headless", headless)];
                let classes = classes
                    .iter()
                    .filter(|(_, has)| *has)
                    .map(|(class, _)| *class);
                let classes = Vec::from_iter(classes).join(" ");
                let opening = format!("<div class=\"{classes}\" tabindex=\"0\">");
                output.push(Event::Html(opening.into()));
                None
            }
            Event::End(TagEnd::Table) => Some("</tbody></table></div>\n".into()),
            Event::Start(Tag::TableHead | Tag::TableRow) => {
                (column, in_head) = (0, *event == Event::Start(Tag::TableHead));
                None
            }
            // A phone shows a row as a list, so each cell carries its column's name.
            Event::Start(Tag::TableCell) => {
                let name = escaped(columns.get(column).map_or("", |name| name));
                column += 1;
                Some(match (in_head, name.is_empty()) {
                    (true, false) => "<th>".into(),
                    (_, true) => "<td>".into(),
                    (false, false) => format!("<td data-column=\"{name}\">"),
                })
            }
            Event::End(TagEnd::TableCell) => {
                let named = in_head && !columns[column - 1].is_empty();
                Some(if named { "</th>" } else { "</td>" }.into())
            }
            // In these pages `<name>` is notation, never markup.
            Event::Html(text) | Event::InlineHtml(text) if !text.starts_with("<!--") => {
                Some(escaped(text))
            }
            _ => None,
        };
        output.push(html.map_or_else(|| event.clone(), |html| Event::Html(html.into())));
        index += 1;
    }
    article.html.push_str("<section>");
    html::push_html(&mut article.html, output.into_iter());
    article.html.push_str("</section>");
    article
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Unchanged;

    impl Links for Unchanged {
        fn address(&mut self, target: &str) -> String {
            target.into()
        }

        fn size(&self, _: &str) -> Option<(u32, u32)> {
            None
        }
    }

    #[test]
    fn anchors_are_githubs() {
        let text = "## 1. The `.sos` file\n## From λ-calculus: a & b\n## Size\n### Size\n## Size";
        let anchors = render(text, &mut Unchanged).sections;
        assert_eq!(
            Vec::from_iter(anchors.iter().map(|(anchor, _)| anchor)),
            ["1-the-sos-file", "from-λ-calculus-a--b", "size", "size-2"]
        );
    }

    #[test]
    fn notation_stays_text() {
        let text = "A <name>.\n\n```sos\nx ::= <name> \"#1\"  @quoted  # <b>\n```";
        let html = render(text, &mut Unchanged).html;
        assert!(html.contains("A &lt;name&gt;."), "{html}");
        let code = "x ::= &lt;name&gt; &quot;#1&quot;  <span class=\"annotation\">@quoted</span>  \
                    <span class=\"comment\"># &lt;b&gt;</span>";
        assert!(html.contains(code), "{html}");
    }

    #[test]
    fn a_cell_knows_its_column() {
        let html = render("| | `B` |\n|---|---|\n| x | `a \\| b` |", &mut Unchanged).html;
        let row = "<td>x</td><td data-column=\"B\"><code>a | b</code></td>";
        assert!(html.contains(row), "{html}");
    }
}
