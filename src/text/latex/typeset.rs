//! From tokens to the characters that they set.

use super::flow::Flow;
use super::proofs::{self, Stack};
use super::tokens::{Cursor, Kind, Token, spelled, too_deep};
use super::{macros::DEFINERS, symbols};
use crate::limits;
use crate::text::sketch::{Inference, Over};
use crate::text::{Diagnostic, Excerpt, Sketch};

pub(super) type Done<T = ()> = Result<T, Diagnostic>;

/// Where some tokens stand, which decides what the end of a line and `&` do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Document,
    Premises,
    Phrase,
}

/// What a command does, unless it sets a symbol or builds a tree.
#[derive(Clone, Copy)]
enum Action {
    Space,
    Gap,
    Line,
    /// Sets nothing, and takes this many arguments. With any, it may also take a star and an option.
    Skip(usize),
    /// Sets its last argument, after this many others.
    Last(usize),
    /// Sets its argument as a word of its own.
    Keyword,
    Accent(char),
    Special,
}

/// Each action with the names of its commands.
const ACTIONS: &[(Action, &str)] = &[
    (
        Action::Space,
        ", ; : > space enspace enskip thinspace medspace thickspace nobreakspace xspace fCenter",
    ),
    (Action::Gap, "quad qquad and hfill hfil ( )"),
    (
        Action::Line,
        "newline par cr linebreak item [ ] medskip smallskip bigskip newpage",
    ),
    (
        Action::Skip(0),
        "/ - @ relax displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag noindent \
         indent centering raggedright allowbreak nobreak nopagebreak protect strut mathstrut negthinspace \
         big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr middle \
         tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge \
         rm bf it sf tt sc em cal rmfamily sffamily ttfamily bfseries itshape scshape upshape normalfont boldmath \
         dashedLine dottedLine solidLine singleLine doubleLine EnableBpAbbreviations qed qedhere maketitle \
         allowdisplaybreaks",
    ),
    (
        Action::Skip(1),
        "label tag color vspace phantom hphantom vphantom usepackage documentclass pagestyle thispagestyle \
         newsavebox ebproofset rewrite caption cline",
    ),
    (Action::Skip(2), "setlength addtolength delims"),
    (
        Action::Last(0),
        "mathit textit emph textsl mathnormal mathcal mathscr mathfrak ensuremath underline boxed fbox smash \
         mathrel mathbin mathord mathop mathopen mathclose mathpunct mathclap mathllap mathrlap rlap llap \
         underbrace overbrace substack centerline lefteqn shortstack fitted",
    ),
    (
        Action::Last(1),
        "textcolor colorbox scalebox raisebox adjustbox",
    ),
    (Action::Last(2), "resizebox multicolumn"),
    (
        Action::Keyword,
        "mathbf mathrm mathsf mathtt text textbf textrm textsf texttt textsc textup textnormal mbox hbox makebox \
         operatorname boldsymbol bm pmb intertext TirName RightTirName LeftTirName kw",
    ),
    (
        Action::Special,
        "\\ ! begin end not left right hline hspace hskip kern mkern mskip rule char verb mathbb textcircled \
         xrightarrow xRightarrow xlongrightarrow stackrel overset underset section subsection paragraph",
    ),
];

/// Environments that set their lines apart, each with the number of its arguments.
const ALIGNMENTS: &[(&str, usize)] = &[
    ("array", 1),
    ("tabular", 1),
    ("alignat", 1),
    ("alignedat", 1),
    ("aligned", 0),
    ("align", 0),
    ("flalign", 0),
    ("eqnarray", 0),
    ("gather", 0),
    ("gathered", 0),
    ("split", 0),
    ("multline", 0),
    ("matrix", 0),
];

fn action(name: &str) -> Option<Action> {
    if name.trim().is_empty() {
        return Some(Action::Space);
    }
    let listed = |(_, names): &&(Action, &str)| names.split_whitespace().any(|known| known == name);
    let accent = || symbols::accent(name).map(Action::Accent);
    ACTIONS
        .iter()
        .find(listed)
        .map(|entry| entry.0)
        .or_else(accent)
}

pub(super) fn is_known(name: &str) -> bool {
    symbols::symbol(name).is_some()
        || action(name).is_some()
        || proofs::Command::named(name).is_some()
        || DEFINERS.contains(&name)
}

/// An environment that has begun.
struct Environment {
    name: String,
    aligns: bool,
    /// The size of the flow when it began.
    start: (usize, usize),
    /// What stands over its last `\hline`.
    over_line: Option<Vec<usize>>,
}

pub(super) struct Typesetter {
    pub sketch: Sketch,
    pub stack: Stack,
    /// Whether `\infer` takes its premises before its conclusion, as mathpartir's does.
    pub premises_first: bool,
    setting: Setting,
    environments: Vec<Environment>,
    depth: usize,
    /// The command that set the last keyword, and the length of the text after it.
    keyword: Option<(String, usize)>,
}

pub(super) fn document(tokens: &[Token], premises_first: bool) -> Done<Sketch> {
    let mut typesetter = Typesetter {
        sketch: Sketch::default(),
        stack: Stack::default(),
        premises_first,
        setting: Setting::Document,
        environments: Vec::new(),
        depth: 0,
        keyword: None,
    };
    let mut flow = Flow::default();
    typesetter.set(body(tokens), &mut flow)?;
    typesetter.display(&mut flow)?;
    flow.into_document(&mut typesetter.sketch);
    Ok(typesetter.sketch)
}

/// A whole document without its preamble.
fn body<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let find = |command: &str| {
        (0..tokens.len()).find(|at| {
            tokens[*at].kind == Kind::Command(command)
                && Cursor(&tokens[at + 1..])
                    .argument(&tokens[*at])
                    .is_ok_and(|name| spelled(name) == "document")
        })
    };
    let start = find("begin").unwrap_or(0);
    &tokens[start
        ..find("end")
            .filter(|end| *end > start)
            .unwrap_or(tokens.len())]
}

impl Typesetter {
    fn set(&mut self, tokens: &[Token], flow: &mut Flow) -> Done {
        let mut input = Cursor(tokens);
        while let Some(token) = input.next() {
            let plain = self.setting == Setting::Document && self.depth == 0;
            let aligned = self.environments.last().is_some_and(|inner| inner.aligns);
            match token.kind {
                Kind::Open | Kind::Close => {}
                Kind::Newline { indented } if plain && !aligned => {
                    flow.push(if indented { "\n " } else { "\n" }, token.span);
                }
                Kind::Dollar if plain => flow.push("\t", token.span),
                Kind::Dollar => {}
                Kind::Character('&') if self.setting == Setting::Premises && !aligned => {
                    flow.push("\t", token.span);
                }
                // Outside a table, a bare `&` can only be the language's own.
                Kind::Character('&') if self.environments.is_empty() && plain => {
                    flow.push("&", token.span);
                }
                Kind::Space | Kind::Newline { .. } | Kind::Character('~' | '&') => {
                    flow.space(token.span);
                }
                Kind::Character('_') => self.subscript(&token, &mut input, flow)?,
                Kind::Character('^') => {
                    let raised = self.phrase(input.argument(&token)?, &token)?;
                    superscript(&raised, &token, flow);
                }
                // The quote that starts an argument, as in `\textit{'a}`, is no prime of what stands before it.
                Kind::Character('\'') if input.0.len() + 1 < tokens.len() || input.0.is_empty() => {
                    flow.take_last(|space| space == ' ');
                    flow.push("'", token.span);
                }
                Kind::Character(character) => {
                    flow.push(character.encode_utf8(&mut [0; 4]), token.span);
                }
                Kind::Command(name) => self.command(name, &token, &mut input, flow)?,
            }
        }
        Ok(())
    }

    /// Sets an argument where its command stands.
    fn inline(&mut self, tokens: &[Token], command: &Token, flow: &mut Flow) -> Done {
        if self.depth == limits::LATEX_NESTING {
            return Err(too_deep(command));
        }
        self.depth += 1;
        self.set(tokens, flow)?;
        self.depth -= 1;
        Ok(())
    }

    /// Sets an argument by itself.
    pub fn apart(&mut self, tokens: &[Token], setting: Setting, command: &Token) -> Done<Flow> {
        let mut flow = Flow::default();
        let setting = std::mem::replace(&mut self.setting, setting);
        let environments = std::mem::take(&mut self.environments);
        let (stack, keyword) = (std::mem::take(&mut self.stack), self.keyword.take());
        self.inline(tokens, command, &mut flow)?;
        self.display(&mut flow)?;
        (self.setting, self.environments) = (setting, environments);
        (self.stack, self.keyword) = (stack, keyword);
        Ok(flow)
    }

    /// Sets an argument that must hold no tree.
    pub fn phrase(&mut self, tokens: &[Token], command: &Token) -> Done<Excerpt> {
        let flow = self.apart(tokens, Setting::Phrase, command)?;
        match flow.trees.first() {
            None => Ok(flow.text),
            Some((_, root)) => Err(Diagnostic::error(
                self.sketch.inferences[*root].place,
                "a derivation can stand only over a bar",
            )),
        }
    }

    fn command(&mut self, name: &str, token: &Token, input: &mut Cursor, flow: &mut Flow) -> Done {
        if let Some(symbol) = symbols::symbol(name) {
            // The sign in `τ(∗, …)` opens no comment.
            if name == "ast" && flow.text.ends_with('(') {
                flow.push(" ", token.span);
            }
            flow.push(symbol, token.span);
            return Ok(());
        }
        if let Some(command) = proofs::Command::named(name) {
            return self.build(command, token, input, flow);
        }
        let unknown = || {
            token.error(format!(
                "unknown macro {}: paste its \\newcommand with it, or write what it stands for",
                token.name()
            ))
        };
        match action(name).ok_or_else(unknown)? {
            Action::Space => flow.space(token.span),
            Action::Gap => flow.push("\t", token.span),
            Action::Line => flow.push("\n", token.span),
            Action::Skip(0) => {}
            Action::Skip(count) => skip(count, token, input)?,
            Action::Last(count) => {
                skip(count, token, input)?;
                self.inline(input.argument(token)?, token, flow)?;
            }
            Action::Keyword => {
                skip(0, token, input)?;
                self.keyword(name, input.argument(token)?, token, flow)?;
            }
            Action::Accent(mark) => {
                let letter = self.phrase(input.argument(token)?, token)?;
                match letter.trim() {
                    "" if mark == '\u{302}' => flow.push("^", token.span),
                    "" if mark == '\u{303}' => flow.push("~", token.span),
                    letter => flow.push(&format!("{letter}{mark}"), token.span),
                }
            }
            Action::Special => self.special(name, token, input, flow)?,
        }
        Ok(())
    }

    /// A change of font parts two words as a space does, but two pieces in one font are one word.
    fn keyword(&mut self, font: &str, tokens: &[Token], token: &Token, flow: &mut Flow) -> Done {
        if let Some(character) = symbols::coded(&spelled(tokens)) {
            flow.word_ended = false;
            flow.push(character.encode_utf8(&mut [0; 4]), token.span);
            return Ok(());
        }
        let is_digit = |token: &Token| matches!(token.kind, Kind::Character('0'..='9'));
        let is_word = tokens.len() > 1;
        let continues = self.keyword.take() == Some((font.into(), flow.text.len()));
        let in_number = tokens.first().is_some_and(is_digit);
        flow.word_ended = !continues && (flow.word_ended || (is_word && !in_number));
        self.inline(tokens, token, flow)?;
        flow.word_ended = is_word;
        self.keyword = Some((font.into(), flow.text.len()));
        Ok(())
    }

    /// `l_1` and `e'_1` are the names `l1` and `e1'`. An index on a symbol stays an index.
    fn subscript(&mut self, token: &Token, input: &mut Cursor, flow: &mut Flow) -> Done {
        let lowered = self.phrase(input.argument(token)?, token)?.trimmed();
        flow.take_last(|space| space == ' ' || space == '\t');
        let primes = flow.take_last(|prime| prime == '\'');
        let on_word = flow.text.ends_with(char::is_alphanumeric);
        let (before, after) = match () {
            _ if on_word && lowered.chars().all(|digit| digit.is_ascii_digit()) => ("", ""),
            _ if on_word && lowered.chars().all(char::is_alphanumeric) => ("_", ""),
            _ => ("_{", "}"),
        };
        flow.text.push(before, token.span);
        flow.text.append(&lowered);
        flow.text.push(after, token.span);
        flow.text.append(&primes);
        flow.word_ended = true;
        Ok(())
    }

    fn special(&mut self, name: &str, token: &Token, input: &mut Cursor, flow: &mut Flow) -> Done {
        match name {
            "\\" => {
                // A length may follow in brackets, but so may a state.
                input.eat_option(is_length);
                let apart = self.setting == Setting::Premises && self.environments.is_empty();
                flow.push(if apart { "\t" } else { "\n" }, token.span);
            }
            "!" => tighten(token, input, flow),
            "begin" => self.begin(token, input, flow)?,
            "end" => self.end(token, input, flow)?,
            "hline" => self.rule_off(token, flow, true),
            "not" => {
                let symbol = self.phrase(input.argument(token)?, token)?;
                flow.push(&symbols::negated(symbol.trim()), token.span);
            }
            "left" | "right" => {
                if input.eat(Kind::Character('<')) {
                    flow.push("⟨", token.span);
                } else if input.eat(Kind::Character('>')) {
                    flow.push("⟩", token.span);
                } else {
                    input.eat(Kind::Character('.'));
                }
            }
            "hspace" => {
                skip(1, token, input)?;
                flow.push("\t", token.span);
            }
            "hskip" | "kern" | "mkern" | "mskip" => {
                let length = (1..input.0.len().min(12) + 1)
                    .find(|count| is_length(&spelled(&input.0[..*count])));
                input.0 = &input.0[length.unwrap_or(0)..];
                flow.push(if name == "hskip" { "\t" } else { " " }, token.span);
            }
            "rule" => {
                input.option(token)?;
                let width = spelled(input.argument(token)?);
                input.argument(token)?;
                // A rule with no width is a strut; any other is an underscore.
                flow.push(if width == "0pt" { "" } else { "_" }, token.span);
            }
            "char" => {
                let is_digit = |token: &&Token| matches!(token.kind, Kind::Character('0'..='9'));
                let (digits, rest) = input
                    .0
                    .split_at(input.0.iter().take_while(is_digit).count());
                let character = spelled(digits).parse().ok().and_then(char::from_u32);
                let character =
                    character.ok_or_else(|| token.error("`\\char` needs a decimal code"))?;
                flow.push(character.encode_utf8(&mut [0; 4]), token.span);
                input.0 = rest;
            }
            "verb" => {
                let verbatim = input
                    .next()
                    .and_then(|delimiter| input.until(delimiter.kind));
                for token in verbatim.ok_or_else(|| token.error("this `\\verb` is never closed"))? {
                    flow.push(&verbatim_text(token), token.span);
                }
            }
            "mathbb" => {
                let letter = self.phrase(input.argument(token)?, token)?;
                flow.push(symbols::blackboard(&letter), token.span);
            }
            "xrightarrow" | "xRightarrow" | "xlongrightarrow" => {
                input.option(token)?;
                flow.push(if name == "xRightarrow" { "⇒" } else { "→" }, token.span);
                superscript(&self.phrase(input.argument(token)?, token)?, token, flow);
            }
            "stackrel" | "overset" | "underset" => {
                let over = self.phrase(input.argument(token)?, token)?;
                self.inline(input.argument(token)?, token, flow)?;
                if name != "underset" && !flow.text.trim_end().ends_with('=') {
                    superscript(&over, token, flow);
                }
            }
            // Headings and circled numbers say nothing about the judgments.
            _ => skip(1, token, input)?,
        }
        Ok(())
    }

    fn begin(&mut self, token: &Token, input: &mut Cursor, flow: &mut Flow) -> Done {
        let name = spelled(input.argument(token)?);
        let bare = name.trim_end_matches('*');
        let alignment = ALIGNMENTS.iter().find(|(known, _)| *known == bare);
        input.eat_option(|option| bare == "prooftree" || ["t", "b", "c"].contains(&option));
        for _ in 0..alignment.map_or(usize::from(bare == "minipage"), |(_, count)| *count) {
            input.argument(token)?;
        }
        if self.environments.len() == limits::LATEX_NESTING {
            return Err(too_deep(token));
        }
        self.environments.push(Environment {
            aligns: alignment.is_some(),
            name,
            start: (flow.text.len(), flow.trees.len()),
            over_line: None,
        });
        Ok(())
    }

    fn end(&mut self, token: &Token, input: &mut Cursor, flow: &mut Flow) -> Done {
        let name = spelled(input.argument(token)?);
        if self
            .environments
            .last()
            .is_none_or(|inner| inner.name != name)
        {
            let name = crate::text::shortened(&name, 30);
            return Err(token.error(format!("this `\\end{{{name}}}` has no `\\begin` to match")));
        }
        self.rule_off(token, flow, false);
        self.environments.pop();
        if name.starts_with("prooftree") {
            self.display(flow)?;
        }
        Ok(())
    }

    /// In a table, an `\hline` is the bar of an inference. Concludes the last one, and perhaps starts another.
    fn rule_off(&mut self, token: &Token, flow: &mut Flow, again: bool) {
        let Some(table) = self.environments.last_mut() else {
            return;
        };
        if let Some(premises) = table.over_line.take() {
            let conclusion = flow.split_off(table.start).text;
            let inference = Inference::new(&conclusion, Over::Bar, premises, token.span);
            flow.add_tree(self.sketch.add(inference));
        }
        if again {
            table.over_line = Some(flow.split_off(table.start).into_premises(&mut self.sketch));
        }
    }
}

/// Passes over a command's star, its options and some of its arguments.
fn skip(count: usize, token: &Token, input: &mut Cursor) -> Done {
    let mut ahead = *input;
    // In `\mathbin*`, the star is the argument.
    if ahead.eat(Kind::Character('*'))
        && matches!(
            ahead.next(),
            Some(Token {
                kind: Kind::Open,
                ..
            })
        )
    {
        input.eat(Kind::Character('*'));
    }
    while input.eat_option(|_| true) {}
    (0..count).try_for_each(|_| input.argument(token).map(drop))
}

fn is_length(text: &str) -> bool {
    let unit =
        text.trim_start_matches(|digit: char| digit.is_ascii_digit() || "-+.".contains(digit));
    unit.len() < text.len() && ["pt", "em", "ex", "mm", "cm", "in", "mu"].contains(&unit)
}

fn verbatim_text(token: &Token) -> String {
    match token.kind {
        Kind::Command(name) => format!("\\{name}"),
        Kind::Character(character) => character.into(),
        Kind::Space | Kind::Newline { .. } => " ".into(),
        Kind::Open => "{".into(),
        Kind::Close => "}".into(),
        Kind::Dollar => "$".into(),
    }
}

/// A negative space joins two brackets into one symbol, as in `[\![`.
fn tighten(token: &Token, input: &mut Cursor, flow: &mut Flow) {
    for (first, second, symbol) in [
        ('[', '[', "⟦"),
        (']', ']', "⟧"),
        ('(', '|', "⦇"),
        ('|', ')', "⦈"),
    ] {
        let last_tree = flow.trees.last().map_or(0, |(offset, _)| *offset);
        if flow.text[last_tree..].ends_with(first) && input.eat(Kind::Character(second)) {
            flow.text.split_off(flow.text.len() - 1);
            flow.push(symbol, token.span);
            return;
        }
    }
}

fn superscript(raised: &Excerpt, token: &Token, flow: &mut Flow) {
    let (raised, place) = (raised.trim(), token.span);
    flow.take_last(|space| space == ' ' || space == '\t');
    match raised {
        "" => {}
        "*" | "∗" | "⋆" | "★" => flow.push("*", place),
        _ if raised.chars().all(|prime| prime == '\'') => flow.push(raised, place),
        _ => flow.push(&format!("^{{{raised}}}"), place),
    }
}
