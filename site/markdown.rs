//! One Markdown file as HTML, with the anchors that GitHub gives it.

use pulldown_cmark::{
    CodeBlockKind, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd, html,
};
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
    pub sections: Vec<Section>,
    pub html: String,
}

/// A heading of the second level, or a minor one of the third.
pub struct Section {
    pub anchor: String,
    pub title: String,
    pub minor: bool,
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

/// The events before an end tag.
fn until<'a, 'b>(events: &'a [Event<'b>], end: TagEnd) -> &'a [Event<'b>] {
    let mut parts = events.split(|event| *event == Event::End(end));
    parts.next().unwrap_or_default()
}

fn text_until(events: &[Event], end: TagEnd) -> String {
    until(events, end)
        .iter()
        .filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(&**text),
            Event::SoftBreak => Some(" "),
            _ => None,
        })
        .collect()
}

/// It may scroll, so it takes the focus, for the keys to do that.
fn code(kind: &CodeBlockKind, text: &str) -> String {
    let html = match kind {
        CodeBlockKind::Fenced(language) if &**language == "sos" => definition(text),
        _ => escaped(text),
    };
    format!("<pre tabindex=\"0\"><code>{html}</code></pre>\n")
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

/// Turns the events that need more than the usual HTML into HTML of their own.
struct Renderer<'a> {
    links: &'a mut dyn Links,
    article: Article,
    anchors: HashSet<String>,
    /// The names of the present table's columns.
    columns: Vec<String>,
    /// The cells of that table that have been closed, with those of its head.
    cells: usize,
}

impl Renderer<'_> {
    /// `events` starts with the one to render. `None` leaves it to pulldown-cmark.
    fn html(&mut self, events: &[Event]) -> Option<String> {
        Some(match &events[0] {
            Event::Start(Tag::Heading { level, .. }) => {
                self.heading(*level, text_until(events, TagEnd::Heading(*level)))
            }
            Event::Start(Tag::Link {
                link_type,
                dest_url,
                ..
            }) if *link_type != LinkType::Email => {
                format!("<a href=\"{}\">", escaped(&self.links.address(dest_url)))
            }
            Event::Start(Tag::Image { dest_url, .. }) => {
                self.picture(dest_url, &text_until(events, TagEnd::Image))
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                code(kind, &text_until(events, TagEnd::CodeBlock))
            }
            Event::Start(Tag::Table(_)) => self.table(until(events, TagEnd::TableHead)),
            Event::End(TagEnd::Table) => "</tbody></table></div>\n".into(),
            Event::Start(Tag::TableCell) => match self.cell() {
                (tag, "") | (tag @ "th", _) => format!("<{tag}>"),
                // A phone shows a row as a list, so each cell carries its column's name.
                (tag, column) => format!("<{tag} data-column=\"{}\">", escaped(column)),
            },
            Event::End(TagEnd::TableCell) => {
                let closing = format!("</{}>", self.cell().0);
                self.cells += 1;
                closing
            }
            // In these pages `<name>` is notation, never markup.
            Event::Html(text) | Event::InlineHtml(text) if !text.starts_with("<!--") => {
                escaped(text)
            }
            _ => return None,
        })
    }

    fn heading(&mut self, level: HeadingLevel, title: String) -> String {
        let anchor = anchor(&title, &mut self.anchors);
        let minor = level > HeadingLevel::H2;
        let mut html = format!("<{level} id=\"{anchor}\">");
        if level == HeadingLevel::H2 {
            html.insert_str(0, "</section>\n<section>");
        }
        match level {
            HeadingLevel::H1 => self.article.title = title,
            HeadingLevel::H2 | HeadingLevel::H3 => self.article.sections.push(Section {
                anchor,
                title,
                minor,
            }),
            _ => {}
        }
        html
    }

    /// It links to itself, so that a phone can show it at full size.
    fn picture(&mut self, target: &str, words: &str) -> String {
        let (source, words) = (escaped(&self.links.address(target)), escaped(words));
        let size = self.links.size(target);
        let size = size.map(|(across, down)| format!(" width=\"{across}\" height=\"{down}\""));
        let size = size.unwrap_or_default();
        format!("<a href=\"{source}\"><img src=\"{source}\" alt=\"{words}\"{size}></a>")
    }

    fn table(&mut self, head: &[Event]) -> String {
        let cells = head.split(|event| *event == Event::Start(Tag::TableCell));
        let names = cells
            .skip(1)
            .map(|cell| text_until(cell, TagEnd::TableCell));
        (self.columns, self.cells) = (names.collect(), 0);
        let class = match self.columns.len() {
            _ if self.columns.concat().is_empty() => " headless",
            3.. => " wide",
            _ => "",
        };
        format!("<div class=\"table{class}\" tabindex=\"0\"><table>")
    }

    /// The present cell's tag, and its column's name. The parser gives every row all its cells.
    fn cell(&self) -> (&'static str, &str) {
        let column = &self.columns[self.cells % self.columns.len()];
        let heads = self.cells < self.columns.len() && !column.is_empty();
        (if heads { "th" } else { "td" }, column)
    }
}

pub fn render(markdown: &str, links: &mut dyn Links) -> Article {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let events = Vec::from_iter(Parser::new_ext(markdown, options));
    let mut renderer = Renderer {
        links,
        article: Article::default(),
        anchors: HashSet::new(),
        columns: Vec::new(),
        cells: 0,
    };
    let (mut output, mut rest) = (vec![Event::Html("<section>".into())], &events[..]);
    while let Some(event) = rest.first() {
        let html = renderer.html(rest);
        output.push(html.map_or_else(|| event.clone(), |html| Event::Html(html.into())));
        // These two are rendered whole, with what is in them.
        let inside = match event {
            Event::Start(tag @ (Tag::Image { .. } | Tag::CodeBlock(_))) => {
                until(rest, tag.to_end()).len()
            }
            _ => 0,
        };
        rest = &rest[inside + 1..];
    }
    output.push(Event::Html("</section>".into()));
    html::push_html(&mut renderer.article.html, output.into_iter());
    renderer.article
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
            Vec::from_iter(anchors.iter().map(|section| &section.anchor)),
            [
                "1-the-sos-file",
                "from-λ-calculus-a--b",
                "size",
                "size-1",
                "size-2"
            ]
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
