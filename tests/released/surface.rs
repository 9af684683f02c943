//! Names every public item of release 0.1.0 with its exact type. That it compiles is the test.

use stepladder::{definition, engine, export, language, limits, link, notation, pace, sorting, study, syntax, term, text};

fn is<T>(_: T) {}

/// A public field of a struct that also has private ones.
macro_rules! field {
    ($owner:ty, $field:tt: $type:ty) => {
        const _: fn(&$owner) = |owner| is::<*const $type>(&raw const owner.$field);
    };
}

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$type>()
        };
    };
}

mod in_definition {
    use super::*;

    fn resolver_alias<'a>(alias: definition::Resolver<'a>) -> &'a dyn Fn(&str) -> Option<String> {
        alias
    }

    const _: fn(definition::Definition, definition::Resolver<'_>) -> Result<definition::Definition, Vec<text::Diagnostic>> = definition::flatten;
    const _: fn(&str) -> Vec<(text::Span, bool)> = definition::keywords_and_comments;
    const _: fn(&str, Option<(std::rc::Rc<str>, text::Span)>) -> Result<definition::Definition, Vec<text::Diagnostic>> = definition::read;
    const _: u32 = definition::VERSION;

    fn build_text(text: String, start: usize, inherited: Option<(std::rc::Rc<str>, text::Span)>) -> definition::Text {
        definition::Text { text, start, inherited }
    }
    implements!(definition::Text: Clone + Default + std::fmt::Debug);
    fn text_error<'s>(this: &'s definition::Text, message: impl Into<String>) -> text::Diagnostic {
        definition::Text::error(this, message)
    }
    fn text_warning<'s>(this: &'s definition::Text, message: impl Into<String>) -> text::Diagnostic {
        definition::Text::warning(this, message)
    }
    const _: for<'s> fn(&'s definition::Text, text::Diagnostic) -> text::Diagnostic = definition::Text::locate;
    const _: for<'s> fn(&'s definition::Text, usize, usize) -> definition::Text = definition::Text::slice;
    const _: for<'s> fn(&'s definition::Text, &definition::Text) -> bool = definition::Text::same_as;

    fn build_annotated(phrase: definition::Text, annotations: Vec<(definition::Text, definition::Text)>) -> definition::Annotated {
        definition::Annotated { phrase, annotations }
    }
    implements!(definition::Annotated: Clone + Default + std::fmt::Debug);
    fn annotated_all<'a>(this: &'a definition::Annotated, name: &'a str) -> impl Iterator<Item = &'a definition::Text> {
        definition::Annotated::all(this, name)
    }
    const _: for<'a> fn(&'a definition::Annotated, &'a str) -> Option<&'a definition::Text> = definition::Annotated::get;
    const _: for<'s> fn(&'s definition::Annotated, &str) -> bool = definition::Annotated::has;
    const _: for<'s> fn(&'s definition::Annotated, &[&str]) -> Result<(), text::Diagnostic> = definition::Annotated::allow;

    fn build_sort_declaration(stems: Vec<definition::Text>, noun: Option<String>, alternatives: Vec<definition::Annotated>) -> definition::SortDeclaration {
        definition::SortDeclaration { stems, noun, alternatives }
    }
    implements!(definition::SortDeclaration: Clone + std::fmt::Debug);

    fn match_associativity(value: definition::Associativity) {
        match value {
            definition::Associativity::Left => {}
            definition::Associativity::Right => {}
            definition::Associativity::None => {}
        }
    }
    implements!(definition::Associativity: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_rung(associativity: definition::Associativity, phrases: Vec<definition::Text>) -> definition::Rung {
        definition::Rung { associativity, phrases }
    }
    implements!(definition::Rung: Clone + std::fmt::Debug);

    fn build_rule_declaration(name: definition::Text, premises: Vec<definition::Text>, conditions: Option<definition::Text>, conclusion: definition::Annotated) -> definition::RuleDeclaration {
        definition::RuleDeclaration { name, premises, conditions, conclusion }
    }
    implements!(definition::RuleDeclaration: Clone + Default + std::fmt::Debug);

    fn build_function_declaration(signature: definition::Annotated, equations: Vec<definition::RuleDeclaration>) -> definition::FunctionDeclaration {
        definition::FunctionDeclaration { signature, equations }
    }
    implements!(definition::FunctionDeclaration: Clone + std::fmt::Debug);

    fn build_judgment_declaration(form: definition::Annotated, transition: bool) -> definition::JudgmentDeclaration {
        definition::JudgmentDeclaration { form, transition }
    }
    implements!(definition::JudgmentDeclaration: Clone + std::fmt::Debug);

    fn build_semantics_declaration(id: definition::Text, title: Option<String>, judgments: Vec<definition::JudgmentDeclaration>, runs: Vec<definition::RuleDeclaration>, rules: Vec<definition::RuleDeclaration>) -> definition::SemanticsDeclaration {
        definition::SemanticsDeclaration { id, title, judgments, runs, rules }
    }
    implements!(definition::SemanticsDeclaration: Clone + Default + std::fmt::Debug);

    fn build_language_option(name: String, values: Vec<String>, about: String) -> definition::LanguageOption {
        definition::LanguageOption { name, values, about }
    }
    implements!(definition::LanguageOption: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_example_declaration(title: String, about: String, program: definition::Annotated) -> definition::ExampleDeclaration {
        definition::ExampleDeclaration { title, about, program }
    }
    implements!(definition::ExampleDeclaration: Clone + std::fmt::Debug);

    fn build_theorem_declaration(title: definition::Annotated, words: Vec<definition::Text>) -> definition::TheoremDeclaration {
        definition::TheoremDeclaration { title, words }
    }
    implements!(definition::TheoremDeclaration: Clone + std::fmt::Debug);

    fn build_removal(kind: definition::Text, targets: Vec<definition::Text>, section: Option<String>) -> definition::Removal {
        definition::Removal { kind, targets, section }
    }
    implements!(definition::Removal: Clone + std::fmt::Debug);

    fn build_definition(id: definition::Text, title: String, course: String, about: String, extends: Option<definition::Text>, options: Vec<definition::LanguageOption>, sorts: Vec<definition::SortDeclaration>, ladder: Vec<definition::Rung>, brackets: Vec<definition::Text>, shorthands: Vec<(definition::Text, definition::Annotated)>, functions: Vec<definition::FunctionDeclaration>, semantics: Vec<definition::SemanticsDeclaration>, theorems: Vec<definition::TheoremDeclaration>, examples: Vec<definition::ExampleDeclaration>, removals: Vec<definition::Removal>) -> definition::Definition {
        definition::Definition { id, title, course, about, extends, options, sorts, ladder, brackets, shorthands, functions, semantics, theorems, examples, removals }
    }
    implements!(definition::Definition: Clone + Default + std::fmt::Debug);
}

mod in_definition_catalog {
    use super::*;

    fn ids() -> impl Iterator<Item = &'static str> {
        definition::catalog::ids()
    }

    const _: fn(&str) -> Option<&'static str> = definition::catalog::source;

    fn build_listing(id: &'static str, title: String, course: String, about: String) -> definition::catalog::Listing {
        definition::catalog::Listing { id, title, course, about }
    }
    implements!(definition::catalog::Listing: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    const _: fn() -> Vec<definition::catalog::Listing> = definition::catalog::listings;
}

mod in_engine {
    use super::*;

    fn build_attempt(bindings: Vec<(term::Symbol, term::SortId, term::Term)>, premises: Vec<engine::Tried>, calls: Vec<engine::Tried>, result: Result<engine::Answer, engine::Failure>) -> engine::Attempt {
        engine::Attempt { bindings, premises, calls, result }
    }
    implements!(engine::Attempt: Clone + std::fmt::Debug);
    const _: for<'s> fn(&'s engine::Attempt, term::Symbol) -> Option<&'s term::Term> = engine::Attempt::value_of;

    fn match_cause(value: engine::Cause) {
        match value {
            engine::Cause::Mismatch(a) => is::<term::Term>(a),
            engine::Cause::Unsolved => {}
            engine::Cause::OtherForm => {}
            engine::Cause::Call => {}
            engine::Cause::Unbound(a) => is::<term::Term>(a),
            engine::Cause::False => {}
            engine::Cause::Undefined => {}
            engine::Cause::NoInput => {}
        }
    }
    implements!(engine::Cause: Clone + std::fmt::Debug);

    fn build_failure(progress: usize, blame: language::Blame, cause: engine::Cause) -> engine::Failure {
        engine::Failure { progress, blame, cause }
    }
    implements!(engine::Failure: Clone + std::fmt::Debug);

    fn oracle_alias<'a>(alias: engine::Oracle<'a>) -> &'a dyn Fn(usize, &engine::Goal) -> Vec<(Option<engine::Answer>, Option<engine::Proof>)> {
        alias
    }

    fn build_tried(source: language::Source, goal: engine::Goal, answer: Option<engine::Answer>, proof: Option<engine::Proof>) -> engine::Tried {
        engine::Tried { source, goal, answer, proof }
    }
    implements!(engine::Tried: Clone + std::fmt::Debug);

    fn build_answer(form: u8, outputs: Vec<term::Term>, read: u32) -> engine::Answer {
        engine::Answer { form, outputs, read }
    }
    implements!(engine::Answer: Clone + Eq + PartialEq + std::fmt::Debug + std::hash::Hash);

    const _: Option<&engine::Derivation> = None;
    implements!(engine::Derivation: Clone + Default + std::fmt::Debug);

    fn build_goal(judgment: syntax::JudgmentId, star: bool, inputs: Vec<term::Term>, read: u32) -> engine::Goal {
        engine::Goal { judgment, star, inputs, read }
    }
    implements!(engine::Goal: Clone + Eq + PartialEq + std::fmt::Debug + std::hash::Hash);
    const _: for<'s> fn(&'s engine::Goal, &syntax::Grammar, Option<&engine::Answer>) -> term::Term = engine::Goal::instance;

    const _: Option<&engine::Proof> = None;
    implements!(engine::Proof: Clone + std::fmt::Debug);
    const _: for<'s> fn(&'s engine::Proof) -> engine::Status = engine::Proof::status;
    const _: for<'s> fn(&'s engine::Proof) -> bool = engine::Proof::is_star;
    const _: for<'s> fn(&'s engine::Proof) -> Option<language::RuleId> = engine::Proof::rule;
    const _: for<'s> fn(&'s engine::Proof, &syntax::Grammar) -> engine::Goal = engine::Proof::goal;
    const _: for<'s> fn(&'s engine::Proof) -> Option<engine::Answer> = engine::Proof::answer;
    const _: for<'s> fn(&'s engine::Proof) -> usize = engine::Proof::premise_count;
    const _: for<'s> fn(&'s engine::Proof, usize) -> engine::Proof = engine::Proof::premise;
    fn proof_premises<'s>(this: &'s engine::Proof) -> impl DoubleEndedIterator<Item = engine::Proof> {
        engine::Proof::premises(this)
    }
    fn proof_alternatives<'s>(this: &'s engine::Proof) -> impl Iterator<Item = engine::Proof> + use<> {
        engine::Proof::alternatives(this)
    }
    fn proof_spine<'s>(this: &'s engine::Proof) -> impl Iterator<Item = engine::Proof> + use<> {
        engine::Proof::spine(this)
    }
    const _: for<'s> fn(&'s engine::Proof, language::RuleId) -> bool = engine::Proof::uses;
    const _: for<'s> fn(&'s engine::Proof, &language::Language) -> Vec<u32> = engine::Proof::sizes;
    const _: for<'s> fn(&'s engine::Proof) -> usize = engine::Proof::index;
    const _: for<'s> fn(&'s engine::Proof) -> usize = engine::Proof::derivation_key;

    fn match_status(value: engine::Status) {
        match value {
            engine::Status::Proved => {}
            engine::Status::Failed => {}
            engine::Status::Loops => {}
            engine::Status::Recurs => {}
            engine::Status::Open => {}
        }
    }
    implements!(engine::Status: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_edge(from: usize, to: usize, pick: usize, label: Vec<term::Term>, rule: Option<language::RuleId>) -> engine::Edge {
        engine::Edge { from, to, pick, label, rule }
    }
    implements!(engine::Edge: Clone + std::fmt::Debug);

    field!(engine::Graph, problem: std::rc::Rc<engine::Problem>);
    field!(engine::Graph, vertices: Vec<engine::Vertex>);
    field!(engine::Graph, edges: Vec<engine::Edge>);
    field!(engine::Graph, expanded: usize);
    field!(engine::Graph, limit: Option<engine::Limit>);
    const _: fn(std::rc::Rc<engine::Problem>, u64) -> engine::Graph = engine::Graph::new;
    const _: for<'s> fn(&'s engine::Graph) -> bool = engine::Graph::is_complete;
    fn graph_finals<'s>(this: &'s engine::Graph) -> impl Iterator<Item = (&'s engine::Vertex, &'s engine::Ending)> {
        engine::Graph::finals(this)
    }
    const _: for<'s> fn(&'s mut engine::Graph, usize, u64) -> bool = engine::Graph::grow;
    const _: for<'s> fn(&'s engine::Graph, &engine::Edge) -> Vec<syntax::Token> = engine::Graph::label;
    const _: for<'s> fn(&'s engine::Graph, usize) -> Vec<usize> = engine::Graph::picks_through;

    fn build_vertex(configuration: engine::Configuration, depth: usize, reached_by: Option<usize>, ending: Option<engine::Ending>) -> engine::Vertex {
        engine::Vertex { configuration, depth, reached_by, ending }
    }
    implements!(engine::Vertex: Clone + std::fmt::Debug);

    fn build_configuration(form: u8, terms: Vec<term::Term>, read: u32) -> engine::Configuration {
        engine::Configuration { form, terms, read }
    }
    implements!(engine::Configuration: Clone + Eq + PartialEq + std::fmt::Debug + std::hash::Hash);

    fn build_ending(outcome: engine::Outcome, value: Option<(term::Term, term::SortId)>, store: Option<(term::Term, term::SortId)>) -> engine::Ending {
        engine::Ending { outcome, value, store }
    }
    implements!(engine::Ending: Clone + Eq + PartialEq + std::fmt::Debug);

    fn match_field(value: engine::Field) {
        match value {
            engine::Field::Program => {}
            engine::Field::State => {}
            engine::Field::Input => {}
            engine::Field::Settings => {}
        }
    }
    implements!(engine::Field: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_input_error(field: engine::Field, diagnostic: text::Diagnostic) -> engine::InputError {
        engine::InputError { field, diagnostic }
    }
    implements!(engine::InputError: Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display);
    const _: for<'s, 'a> fn(&'s engine::InputError, &'a language::Request) -> Option<(&'static str, &'a str)> = engine::InputError::source;

    field!(engine::Problem, rules: std::rc::Rc<language::RuleSet>);
    field!(engine::Problem, semantics: usize);
    field!(engine::Problem, program: term::Term);
    field!(engine::Problem, sort: term::SortId);
    field!(engine::Problem, state: term::Term);
    field!(engine::Problem, goal: engine::Goal);
    implements!(engine::Problem: std::fmt::Debug);
    const _: for<'s> fn(&'s engine::Problem, language::RuleId, &engine::Goal, engine::Oracle<'_>) -> Vec<engine::Attempt> = engine::Problem::attempts;
    const _: for<'s> fn(&'s engine::Problem, &engine::Proof) -> Option<engine::Attempt> = engine::Problem::instantiation;
    const _: fn(&std::rc::Rc<language::Language>, &language::Request) -> Result<engine::Problem, engine::InputError> = engine::Problem::new;
    async fn problem_new_paced(language: &std::rc::Rc<language::Language>, request: &language::Request) -> Result<engine::Problem, engine::InputError> {
        engine::Problem::new_paced(language, request).await
    }
    const _: fn(std::rc::Rc<language::RuleSet>, usize, term::Term, term::Term, std::rc::Rc<[term::Term]>) -> Option<engine::Problem> = engine::Problem::of_terms;
    const _: for<'s> fn(&'s engine::Problem) -> &'s std::rc::Rc<language::Language> = engine::Problem::language;
    const _: for<'s> fn(&'s engine::Problem) -> &'s syntax::Grammar = engine::Problem::grammar;
    const _: for<'s> fn(&'s engine::Problem) -> &'s std::rc::Rc<[term::Term]> = engine::Problem::input;
    const _: for<'s> fn(&'s engine::Problem) -> bool = engine::Problem::is_stepped;
    const _: for<'s> fn(&'s engine::Problem) -> Option<term::SortId> = engine::Problem::state_sort;
    const _: for<'s> fn(&'s engine::Problem, &term::Term) -> Option<text::Span> = engine::Problem::span;
    const _: for<'s> fn(&'s engine::Problem) = engine::Problem::refresh;
    const _: for<'s> fn(&'s engine::Problem, &engine::Goal, engine::Search) -> engine::Proof = engine::Problem::solve;
    const _: for<'s> fn(&'s engine::Problem, &engine::Goal, engine::Search) -> Vec<(Option<engine::Answer>, Option<engine::Proof>)> = engine::Problem::replies;
    const _: for<'s> fn(&'s engine::Problem) -> engine::Configuration = engine::Problem::initial;
    const _: for<'s> fn(&'s engine::Problem, &engine::Configuration) -> Option<engine::Goal> = engine::Problem::goal_at;
    const _: for<'s> fn(&'s engine::Problem, &engine::Answer) -> engine::Configuration = engine::Problem::after;
    const _: for<'s> fn(&'s engine::Problem, &engine::Configuration) -> term::Term = engine::Problem::show;
    const _: for<'s> fn(&'s engine::Problem, &engine::Proof) -> Option<language::RuleId> = engine::Problem::working_rule;
    const _: for<'s> fn(&'s engine::Problem, &[term::Term]) -> Vec<syntax::Token> = engine::Problem::label;
    const _: for<'s> fn(&'s engine::Problem, &engine::Configuration) -> Option<Vec<engine::Proof>> = engine::Problem::successors;
    const _: for<'s> fn(&'s engine::Problem, &engine::Goal) -> bool = engine::Problem::is_final;
    const _: for<'s> fn(&'s engine::Problem, &engine::Configuration) -> engine::Ending = engine::Problem::ending_at;
    const _: for<'s> fn(&'s engine::Problem, &(term::Term, term::SortId)) -> Vec<(String, String)> = engine::Problem::entries_of;

    field!(engine::Run, problem: std::rc::Rc<engine::Problem>);
    field!(engine::Run, recurrence: Option<u64>);
    const _: fn(std::rc::Rc<engine::Problem>, u64) -> engine::Run = engine::Run::new;
    fn run_picking(this: engine::Run, picks: impl IntoIterator<Item = (u64, usize)>) -> engine::Run {
        engine::Run::picking(this, picks)
    }
    const _: fn(engine::Run) -> engine::Run = engine::Run::finished;
    const _: for<'s> fn(&'s mut engine::Run, u64) -> bool = engine::Run::advance;
    const _: for<'s> fn(&'s mut engine::Run) = engine::Run::stop;
    const _: for<'s> fn(&'s mut engine::Run, u64) = engine::Run::extend;
    async fn run_discard(this: engine::Run) {
        engine::Run::discard(this).await
    }
    const _: for<'s> fn(&'s engine::Run) -> Option<&'s engine::Ending> = engine::Run::ending;
    const _: for<'s> fn(&'s engine::Run) -> Option<engine::Outcome> = engine::Run::outcome;
    const _: for<'s> fn(&'s engine::Run) -> Option<u64> = engine::Run::steps;
    const _: for<'s> fn(&'s engine::Run) -> u64 = engine::Run::nodes;
    const _: for<'s> fn(&'s engine::Run) -> u64 = engine::Run::spent;
    const _: for<'s> fn(&'s engine::Run) -> u64 = engine::Run::work;
    fn run_uses<'s>(this: &'s engine::Run) -> impl Iterator<Item = (language::RuleId, u64)> {
        engine::Run::uses(this)
    }
    fn run_notes<'s>(this: &'s engine::Run) -> impl Iterator<Item = &'s str> {
        engine::Run::notes(this)
    }
    const _: for<'s> fn(&'s engine::Run) -> Option<&'s engine::Proof> = engine::Run::proof;
    const _: for<'s> fn(&'s engine::Run) -> &'s engine::Configuration = engine::Run::current;
    fn run_steps_from<'s>(this: &'s engine::Run, first: u64) -> impl Iterator<Item = engine::Step> {
        engine::Run::steps_from(this, first)
    }
    const _: for<'s> fn(&'s engine::Run, u64) -> Option<engine::Step> = engine::Run::step;

    fn build_step(number: u64, before: engine::Configuration, after: engine::Configuration, proof: engine::Proof) -> engine::Step {
        engine::Step { number, before, after, proof }
    }
    implements!(engine::Step: Clone + std::fmt::Debug);

    fn match_search(value: engine::Search) {
        match value {
            engine::Search::First => {}
            engine::Search::All => {}
        }
    }
    implements!(engine::Search: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_outcome(value: engine::Outcome) {
        match value {
            engine::Outcome::Done => {}
            engine::Outcome::Stuck => {}
            engine::Outcome::Error => {}
            engine::Outcome::Loops => {}
            engine::Outcome::Limit(a) => is::<engine::Limit>(a),
        }
    }
    implements!(engine::Outcome: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(engine::Outcome) -> &'static str = engine::Outcome::name;

    fn match_limit(value: engine::Limit) {
        match value {
            engine::Limit::Budget => {}
            engine::Limit::Work => {}
            engine::Limit::Integer => {}
            engine::Limit::Term => {}
            engine::Limit::Subsets => {}
        }
    }
    implements!(engine::Limit: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(engine::Limit) -> bool = engine::Limit::is_budget;
    const _: fn(engine::Limit) -> String = engine::Limit::reason;
}

mod in_export {
    use super::*;

    fn match_block(value: export::Block) {
        match value {
            export::Block::Heading(a) => is::<String>(a),
            export::Block::Note(a) => is::<String>(a),
            export::Block::Tree(a) => is::<notation::Figure>(a),
            export::Block::Part(a, b) => is::<(Vec<syntax::Token>, notation::Figure)>((a, b)),
            export::Block::Rules(a) => is::<Vec<notation::Figure>>(a),
            export::Block::Lines(a) => is::<Vec<Vec<syntax::Token>>>(a),
        }
    }
    implements!(export::Block: Clone + Send + Sync + std::fmt::Debug);

    fn build_document(title: String, blocks: Vec<export::Block>) -> export::Document {
        export::Document { title, blocks }
    }
    implements!(export::Document: Clone + Default + Send + Sync + std::fmt::Debug);
    const _: fn(notation::Figure, &notation::Names, notation::Brevity) -> export::Document = export::Document::of_figure;
    async fn document_of_figure_paced(figure: notation::Figure, names: &notation::Names, brevity: notation::Brevity) -> export::Document {
        export::Document::of_figure_paced(figure, names, brevity).await
    }
    const _: fn(&engine::Run, &notation::Names, Option<u64>, Option<notation::Brevity>, export::Format) -> Result<export::Document, export::TooLarge> = export::Document::of_run;
    async fn document_of_run_paced(run: &engine::Run, names: &notation::Names, step: Option<u64>, brevity: Option<notation::Brevity>, format: export::Format) -> Result<export::Document, export::TooLarge> {
        export::Document::of_run_paced(run, names, step, brevity, format).await
    }
    const _: fn(&engine::Graph) -> export::Document = export::Document::of_graph;
    const _: fn(&language::RuleSet, &[usize]) -> export::Document = export::Document::of_rules;

    fn match_proof_package(value: export::ProofPackage) {
        match value {
            export::ProofPackage::Ebproof => {}
            export::ProofPackage::Bussproofs => {}
        }
    }
    implements!(export::ProofPackage: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_format(value: export::Format) {
        match value {
            export::Format::Text { columns } => is::<usize>(columns),
            export::Format::Latex { package, snippet } => is::<(export::ProofPackage, bool)>((package, snippet)),
            export::Format::Typst { snippet } => is::<bool>(snippet),
            export::Format::Svg => {}
        }
    }
    implements!(export::Format: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(export::Format) -> &'static str = export::Format::extension;
    const _: fn(export::Format, &export::Document) -> Result<String, export::TooLarge> = export::Format::render;
    async fn format_render_paced(this: export::Format, argument1: export::Document) -> Result<String, export::TooLarge> {
        export::Format::render_paced(this, argument1).await
    }

    fn match_too_large(value: export::TooLarge) {
        match value {
            export::TooLarge::Judgments => {}
            export::TooLarge::Bytes => {}
            export::TooLarge::Nodes => {}
        }
    }
    implements!(export::TooLarge: Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display);
}

mod in_export_json {
    use super::*;

    const _: u32 = export::json::VERSION;
    const _: fn(&engine::Run) -> serde_json::Value = export::json::summary;
    const _: fn(&notation::Tree, notation::NodeId) -> Result<String, export::TooLarge> = export::json::tree;

    async fn tree_paced(tree: &notation::Tree, root: notation::NodeId) -> Result<String, export::TooLarge> {
        export::json::tree_paced(tree, root).await
    }

    const _: fn(&engine::Run, Option<u64>) -> Result<String, export::TooLarge> = export::json::run;

    async fn run_paced(run: &engine::Run, step: Option<u64>) -> Result<String, export::TooLarge> {
        export::json::run_paced(run, step).await
    }

    const _: fn(&engine::Graph) -> serde_json::Value = export::json::graph_summary;
    const _: fn(&engine::Graph) -> Result<String, export::TooLarge> = export::json::graph;

    fn languages<'a>(languages: impl IntoIterator<Item = &'a language::Language>) -> serde_json::Value {
        export::json::languages(languages)
    }
}

mod in_language {
    use super::*;

    const _: fn(&syntax::Grammar, &term::Term) -> [Vec<(term::Term, term::SortId)>; 2] = language::split;

    field!(language::RuleSet, language: std::rc::Rc<language::Language>);
    field!(language::RuleSet, settings: Vec<usize>);
    implements!(language::RuleSet: std::fmt::Debug);
    const _: fn(std::rc::Rc<language::Language>, Vec<usize>) -> language::RuleSet = language::RuleSet::new;
    const _: for<'s> fn(&'s language::RuleSet) -> &'s syntax::Grammar = language::RuleSet::grammar;
    const _: for<'s> fn(&'s language::RuleSet, syntax::JudgmentId) -> usize = language::RuleSet::subject;
    const _: for<'s> fn(&'s language::RuleSet, syntax::JudgmentId, &[term::Term]) -> &'s [language::RuleId] = language::RuleSet::candidates;
    const _: for<'s> fn(&'s language::RuleSet) -> Vec<(String, String)> = language::RuleSet::options;
    const _: for<'s> fn(&'s language::RuleSet, usize) -> Vec<language::RuleId> = language::RuleSet::rules_of;

    const _: fn(u32) -> language::RuleId = language::RuleId;
    implements!(language::RuleId: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    const _: fn(Vec<(usize, Vec<usize>)>) -> language::Guard = language::Guard;
    implements!(language::Guard: Clone + Default + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s language::Guard, &[usize]) -> bool = language::Guard::allows;
    const _: for<'s> fn(&'s language::Guard, &language::Guard) -> bool = language::Guard::excludes;

    fn build_rule(name: String, judgment: syntax::JudgmentId, form: u8, premises: Vec<term::Term>, conditions: Vec<term::Term>, conclusion: term::Term, guard: language::Guard, added: bool, note: Option<String>, code: language::Code) -> language::Rule {
        language::Rule { name, judgment, form, premises, conditions, conclusion, guard, added, note, code }
    }
    implements!(language::Rule: std::fmt::Debug);

    fn build_entry(program: term::SortId, state: Option<term::SortId>, value: Option<term::SortId>, judgment: syntax::JudgmentId, pattern: term::Term, code: language::Code) -> language::Entry {
        language::Entry { program, state, value, judgment, pattern, code }
    }
    implements!(language::Entry: std::fmt::Debug);

    fn build_semantics(id: String, title: String, entries: Vec<language::Entry>) -> language::Semantics {
        language::Semantics { id, title, entries }
    }
    implements!(language::Semantics: std::fmt::Debug);

    fn build_example(title: String, about: String, request: language::Request) -> language::Example {
        language::Example { title, about, request }
    }
    implements!(language::Example: Clone + Default + Send + Sync + std::fmt::Debug);

    fn build_request(semantics: String, options: Vec<(String, String)>, program: String, state: String, input: String) -> language::Request {
        language::Request { semantics, options, program, state, input }
    }
    implements!(language::Request: Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_property(value: language::Property) {
        match value {
            language::Property::Deterministic(a) => is::<usize>(a),
            language::Property::Confluent(a) => is::<usize>(a),
            language::Property::Unstuck(a) => is::<usize>(a),
            language::Property::Agree(a, b) => is::<(usize, usize)>((a, b)),
            language::Property::Progress { steps, types } => is::<(usize, usize)>((steps, types)),
            language::Property::Preservation { steps, types } => is::<(usize, usize)>((steps, types)),
        }
    }
    implements!(language::Property: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_theorem(title: String, property: language::Property, guard: language::Guard) -> language::Theorem {
        language::Theorem { title, property, guard }
    }
    implements!(language::Theorem: Clone + Send + Sync + std::fmt::Debug);

    fn build_language(id: String, title: String, course: String, about: String, grammar: syntax::Grammar, options: Vec<definition::LanguageOption>, semantics: Vec<language::Semantics>, rules: Vec<language::Rule>, examples: Vec<language::Example>, theorems: Vec<language::Theorem>, warnings: Vec<text::Diagnostic>) -> language::Language {
        language::Language { id, title, course, about, grammar, options, semantics, rules, examples, theorems, warnings }
    }
    implements!(language::Language: std::fmt::Debug);
    const _: fn(&str) -> Result<language::Language, Vec<text::Diagnostic>> = language::Language::load;
    async fn language_load_paced(source: &str) -> Result<language::Language, Vec<text::Diagnostic>> {
        language::Language::load_paced(source).await
    }
    const _: fn(&str, definition::Resolver<'_>) -> Result<language::Language, Vec<text::Diagnostic>> = language::Language::load_with;
    const _: fn(&str) -> Option<syntax::Grammar> = language::Language::built_in_grammar;
    const _: fn(&str) -> Option<language::Language> = language::Language::built_in;
    const _: for<'s> fn(&'s language::Language, language::RuleId) -> &'s language::Rule = language::Language::rule;
    fn language_rule_ids<'s>(this: &'s language::Language) -> impl Iterator<Item = language::RuleId> + use<> {
        language::Language::rule_ids(this)
    }
    const _: for<'s> fn(&'s language::Language, &str) -> Result<usize, String> = language::Language::semantics_named;
    const _: for<'s> fn(&'s language::Language, &[(String, String)]) -> Result<Vec<usize>, String> = language::Language::settings;
    const _: for<'s> fn(&'s language::Language, usize) -> Vec<language::RuleId> = language::Language::rules_of;
    const _: for<'s> fn(&'s language::Language, usize) -> Vec<&'s definition::LanguageOption> = language::Language::options_of;
    const _: for<'s> fn(&'s language::Language, usize) -> bool = language::Language::takes_input;
    const _: for<'s> fn(&'s language::Language, usize) -> bool = language::Language::is_stepped;

    fn register_alias(alias: language::Register) -> usize {
        alias
    }

    fn build_place(register: language::Register, path: smallvec::SmallVec<[u8; 8]>) -> language::Place {
        language::Place { register, path }
    }
    implements!(language::Place: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_expression(value: language::Expression) {
        match value {
            language::Expression::Place(a) => is::<language::Place>(a),
            language::Expression::Constant(a) => is::<term::Term>(a),
            language::Expression::Make(a, b) => is::<(term::ConstructorId, Vec<language::Expression>)>((a, b)),
            language::Expression::Builtin(a, b) => is::<(syntax::Builtin, Vec<language::Expression>)>((a, b)),
        }
    }
    implements!(language::Expression: Clone + std::fmt::Debug);

    fn build_solve(judgment: syntax::JudgmentId, star: bool, form: u8, inputs: Vec<language::Register>, proof: language::Register, outputs: usize, function: bool, earlier: Vec<language::Register>) -> language::Solve {
        language::Solve { judgment, star, form, inputs, proof, outputs, function, earlier }
    }
    implements!(language::Solve: Clone + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s language::Solve, usize) -> language::Register = language::Solve::output;

    fn match_operation(value: language::Operation) {
        match value {
            language::Operation::HasConstructor(a, b) => is::<(language::Place, term::ConstructorId)>((a, b)),
            language::Operation::HasSort(a, b) => is::<(language::Place, term::SortId)>((a, b)),
            language::Operation::Equals(a, b) => is::<(language::Place, language::Expression)>((a, b)),
            language::Operation::Check(a) => is::<language::Expression>(a),
            language::Operation::Let(a, b) => is::<(language::Register, language::Expression)>((a, b)),
            language::Operation::Choose { target, set, subsets } => is::<(language::Register, language::Expression, bool)>((target, set, subsets)),
            language::Operation::Fresh(a, b) => is::<(language::Register, language::Expression)>((a, b)),
            language::Operation::Input(a) => is::<language::Register>(a),
            language::Operation::Solve(a) => is::<language::Solve>(a),
        }
    }
    implements!(language::Operation: Clone + std::fmt::Debug);

    fn match_source(value: language::Source) {
        match value {
            language::Source::Goal => {}
            language::Source::Premise(a) => is::<usize>(a),
            language::Source::Condition(a) => is::<usize>(a),
            language::Source::Result => {}
        }
    }
    implements!(language::Source: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_side(value: language::Side) {
        match value {
            language::Side::Whole => {}
            language::Side::Left => {}
            language::Side::Right => {}
            language::Side::Within => {}
        }
    }
    implements!(language::Side: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_blame(source: language::Source, pattern: term::Term, sort: term::SortId, side: language::Side) -> language::Blame {
        language::Blame { source, pattern, sort, side }
    }
    implements!(language::Blame: Clone + std::fmt::Debug);

    fn build_binding(name: term::Symbol, sort: term::SortId, place: language::Place, ready: usize) -> language::Binding {
        language::Binding { name, sort, place, ready }
    }
    implements!(language::Binding: Clone + Send + Sync + std::fmt::Debug);

    fn build_code(operations: Vec<language::Operation>, blames: Vec<language::Blame>, registers: usize, outputs: Vec<language::Register>, proofs: Vec<language::Register>, bindings: Vec<language::Binding>) -> language::Code {
        language::Code { operations, blames, registers, outputs, proofs, bindings }
    }
    implements!(language::Code: Clone + Default + std::fmt::Debug);
    fn code_goals<'s>(this: &'s language::Code) -> impl Iterator<Item = syntax::JudgmentId> {
        language::Code::goals(this)
    }
}

mod in_limits {
    use super::*;

    const _: usize = limits::SOURCE_BYTES;
    const _: u32 = limits::NESTING;
    const _: usize = limits::PARSER_WORK;
    const _: u64 = limits::INTEGER_BITS;
    const _: u32 = limits::TERM_SIZE;
    const _: u64 = limits::BUDGET;
    const _: u64 = limits::WORK_PER_STEP;
    const _: u64 = limits::RECORDS_PER_STEP;
    const _: usize = limits::SUBSET_ELEMENTS;
    const _: usize = limits::GRAPH_CONFIGURATIONS;
    const _: usize = limits::DRAWN_CONFIGURATIONS;
    const _: usize = limits::PRINTED_TOKENS;
    const _: usize = limits::EXPORT_NODES;
    const _: usize = limits::JSON_NODES;
    const _: usize = limits::EXPORT_BYTES;
    const _: usize = limits::OPEN_NODES;
    const _: usize = limits::EXERCISE_GOALS;
    const _: usize = limits::LINK_BYTES;
    const _: usize = limits::DEFINITION_BYTES;
    const _: usize = limits::SORTS;
    const _: usize = limits::PRODUCTIONS;
    const _: usize = limits::SYMBOLS;
    const _: usize = limits::LEVELS;
    const _: usize = limits::PATTERN_TOKENS;
    const _: usize = limits::ANCESTORS;
}

mod in_link {
    use super::*;

    const _: u32 = link::VERSION;

    fn build_work(language: String, definition: Option<String>, request: language::Request, step: u64, picks: Vec<(u64, usize)>, compare: Option<(String, Vec<(String, String)>)>, practice: Option<study::Level>, moves: Vec<study::Move>, embed: bool) -> link::Work {
        link::Work { language, definition, request, step, picks, compare, practice, moves, embed }
    }
    implements!(link::Work: Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s link::Work) -> String = link::Work::encode;
    const _: fn(&str) -> link::Decoded = link::Work::decode;

    fn build_decoded(work: link::Work, has_program: bool, complaint: Option<String>) -> link::Decoded {
        link::Decoded { work, has_program, complaint }
    }
    implements!(link::Decoded: Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
}

mod in_notation {
    use super::*;

    fn build_miss(rule: language::RuleId, attempt: engine::Attempt, score: (usize, u8, usize), deeper: Option<engine::Proof>) -> notation::Miss {
        notation::Miss { rule, attempt, score, deeper }
    }
    implements!(notation::Miss: Clone + std::fmt::Debug);
    const _: fn(&engine::Problem, language::RuleId, engine::Attempt) -> Option<notation::Miss> = notation::Miss::new;

    const _: fn(&engine::Problem, &engine::Proof) -> Vec<notation::Miss> = notation::near_misses;

    fn build_explanation(sentence: String, others: Vec<String>, trail: Vec<engine::Proof>, remedy: Option<notation::Remedy>) -> notation::Explanation {
        notation::Explanation { sentence, others, trail, remedy }
    }
    implements!(notation::Explanation: Clone + Default + std::fmt::Debug);

    fn match_remedy(value: notation::Remedy) {
        match value {
            notation::Remedy::Declare(a) => is::<Vec<String>>(a),
            notation::Remedy::MoreInput => {}
        }
    }
    implements!(notation::Remedy: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    const _: fn(&engine::Run) -> Option<notation::Explanation> = notation::explain;
    const _: fn(&engine::Graph) -> String = notation::graph_headline;
    const _: fn(&engine::Run) -> String = notation::headline;
    const _: fn(&engine::Problem, &notation::Miss) -> String = notation::miss_sentence;

    fn match_bar(value: notation::Bar) {
        match value {
            notation::Bar::None => {}
            notation::Bar::Solid => {}
            notation::Bar::Dashed => {}
        }
    }
    implements!(notation::Bar: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    fn build_drawn(id: notation::NodeId, children: Vec<usize>, depth: usize, judgment: Vec<syntax::Token>, bar: notation::Bar, rule: Option<language::RuleId>, label: String, conditions: Vec<Vec<syntax::Token>>, elided: Vec<syntax::Token>, standing: notation::Standing) -> notation::Drawn {
        notation::Drawn { id, children, depth, judgment, bar, rule, label, conditions, elided, standing }
    }
    implements!(notation::Drawn: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s notation::Drawn, usize) -> String = notation::Drawn::spoken;
    const _: for<'s> fn(&'s notation::Drawn) -> Vec<syntax::Token> = notation::Drawn::joined_conditions;
    const _: for<'s> fn(&'s notation::Drawn, &dyn notation::Metrics) -> Vec<Vec<syntax::Token>> = notation::Drawn::label_lines;

    fn build_figure(nodes: Vec<notation::Drawn>) -> notation::Figure {
        notation::Figure { nodes }
    }
    implements!(notation::Figure: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(&notation::Tree, notation::NodeId, &notation::Names, notation::Style) -> notation::Figure = notation::Figure::new;
    async fn figure_new_paced(tree: &notation::Tree, root: notation::NodeId, names: &notation::Names, style: notation::Style) -> notation::Figure {
        notation::Figure::new_paced(tree, root, names, style).await
    }
    fn figure_with(tree: &notation::Tree, root: notation::NodeId, draw: impl FnMut(notation::NodeId) -> notation::Drawn) -> notation::Figure {
        notation::Figure::with(tree, root, draw)
    }
    const _: fn(Vec<syntax::Token>) -> notation::Figure = notation::Figure::line;
    const _: fn(&notation::Node, &notation::Names, notation::Style) -> notation::Drawn = notation::Figure::draw;

    fn match_standing(value: notation::Standing) {
        match value {
            notation::Standing::Holds => {}
            notation::Standing::Unsettled => {}
            notation::Standing::Culprit => {}
        }
    }
    implements!(notation::Standing: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    fn build_style(brevity: notation::Brevity, limit: usize) -> notation::Style {
        notation::Style { brevity, limit }
    }
    implements!(notation::Style: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(notation::Brevity) -> notation::Style = notation::Style::screen;
    const _: fn(notation::Brevity) -> notation::Style = notation::Style::paper;

    fn build_framing(level: usize, room: f32) -> notation::Framing {
        notation::Framing { level, room }
    }
    implements!(notation::Framing: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);

    const _: fn(&mut notation::Tree, (notation::NodeId, notation::NodeId), &notation::Names, std::ops::RangeInclusive<usize>, notation::Arrangement, (f32, f32)) -> notation::Framing = notation::first_view;
    const _: fn() -> String = notation::font_faces;
    const _: fn() -> String = notation::symbol_face;

    fn build_graph_layout(centres: Vec<(f32, f32)>, width: f32, height: f32) -> notation::GraphLayout {
        notation::GraphLayout { centres, width, height }
    }
    implements!(notation::GraphLayout: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);

    const _: fn(&engine::Graph, &[f32], f32, f32) -> notation::GraphLayout = notation::lay_out_graph;
    const _: fn(&engine::Problem, &str) -> Option<text::Diagnostic> = notation::misleading_indentation;

    fn match_arrangement(value: notation::Arrangement) {
        match value {
            notation::Arrangement::Tree => {}
            notation::Arrangement::Outline => {}
        }
    }
    implements!(notation::Arrangement: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_layout(nodes: Vec<notation::Placed>, width: f32, height: f32) -> notation::Layout {
        notation::Layout { nodes, width, height }
    }
    implements!(notation::Layout: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(&notation::Figure, notation::Arrangement, f32, &dyn notation::Metrics) -> notation::Layout = notation::Layout::new;

    fn build_line(x: f32, y: f32, width: f32, tokens: Vec<syntax::Token>) -> notation::Line {
        notation::Line { x, y, width, tokens }
    }
    implements!(notation::Line: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_placed(x: f32, y: f32, width: f32, height: f32, lines: Vec<notation::Line>, bar: Option<(f32, f32, f32)>, label: Vec<notation::Line>, elided: Option<notation::Line>) -> notation::Placed {
        notation::Placed { x, y, width, height, lines, bar, label, elided }
    }
    implements!(notation::Placed: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s notation::Placed, &dyn notation::Metrics) -> (f32, f32, f32, f32) = notation::Placed::bounds;

    const _: fn(&[syntax::Token], f32, &dyn notation::Metrics) -> Vec<Vec<syntax::Token>> = notation::wrap;

    const _: notation::Cells = notation::Cells;
    implements!(notation::Cells: Send + Sync + notation::Metrics);

    fn match_face(value: notation::Face) {
        match value {
            notation::Face::Regular => {}
            notation::Face::Italic => {}
            notation::Face::Bold => {}
        }
    }
    implements!(notation::Face: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(syntax::Class) -> notation::Face = notation::Face::of;
    const _: fn(notation::Face, &str) -> f32 = notation::Face::width;

    struct OwnMetrics;
    impl notation::Metrics for OwnMetrics {
        fn width(&self, _: &syntax::Token) -> f32 {
            Default::default()
        }
        fn small(&self) -> f32 {
            Default::default()
        }
        fn line_height(&self) -> f32 {
            Default::default()
        }
        fn bar_height(&self) -> f32 {
            Default::default()
        }
        fn gaps(&self) -> (f32, f32) {
            Default::default()
        }
    }
    const _: &dyn notation::Metrics = &OwnMetrics;
    const _: for<'s> fn(&'s OwnMetrics, &syntax::Token) -> f32 = <OwnMetrics as notation::Metrics>::width;
    const _: for<'s> fn(&'s OwnMetrics) -> f32 = <OwnMetrics as notation::Metrics>::small;
    const _: for<'s> fn(&'s OwnMetrics) -> f32 = <OwnMetrics as notation::Metrics>::line_height;
    const _: for<'s> fn(&'s OwnMetrics) -> f32 = <OwnMetrics as notation::Metrics>::bar_height;
    const _: for<'s> fn(&'s OwnMetrics) -> (f32, f32) = <OwnMetrics as notation::Metrics>::gaps;
    const _: for<'s> fn(&'s OwnMetrics, &[syntax::Token]) -> f32 = <OwnMetrics as notation::Metrics>::line_width;

    const _: f32 = notation::SMALL;
    const _: f32 = notation::SUBSCRIPT;

    const _: notation::Typeset = notation::Typeset;
    implements!(notation::Typeset: Send + Sync + notation::Metrics);

    fn build_brevity(map: usize, phrase: usize) -> notation::Brevity {
        notation::Brevity { map, phrase }
    }
    implements!(notation::Brevity: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: notation::Brevity = notation::Brevity::NONE;
    const _: notation::Brevity = notation::Brevity::USUAL;
    const _: [notation::Brevity; 4] = notation::Brevity::LEVELS;

    fn legend_alias(alias: notation::Legend) -> Vec<(syntax::Token, Vec<syntax::Token>)> {
        alias
    }

    field!(notation::Names, problem: std::rc::Rc<engine::Problem>);
    const _: fn(std::rc::Rc<engine::Problem>) -> notation::Names = notation::Names::new;
    const _: fn(&engine::Run) -> notation::Names = notation::Names::of;
    const _: for<'s> fn(&'s notation::Names) -> &'s syntax::Grammar = notation::Names::grammar;
    const _: for<'s> fn(&'s notation::Names, &str) -> Option<term::Term> = notation::Names::meaning;
    const _: for<'s> fn(&'s notation::Names, &term::Term, syntax::Position, notation::Brevity, usize) -> Option<String> = notation::Names::abbreviation;
    const _: for<'s> fn(&'s notation::Names, &term::Term, term::SortId, notation::Brevity, &[syntax::Focus], usize) -> Vec<syntax::Token> = notation::Names::print;
    const _: for<'s> fn(&'s notation::Names, &term::Term, term::SortId, notation::Brevity) -> Vec<syntax::Token> = notation::Names::print_value;
    const _: for<'s> fn(&'s notation::Names, &str, &[String], notation::Brevity) -> Option<Vec<syntax::Token>> = notation::Names::definition;
    fn names_legend<'s, 'a>(this: &'s notation::Names, figures: impl IntoIterator<Item = &'a notation::Figure>, brevity: notation::Brevity, most: usize) -> notation::Legend {
        notation::Names::legend(this, figures, brevity, most)
    }

    const _: fn(&engine::Problem, &engine::Proof) -> [Vec<syntax::Focus>; 2] = notation::configuration_focus;

    fn build_sheet(grammar: Vec<(String, Vec<syntax::Token>)>, equations: Vec<(language::RuleId, Vec<syntax::Token>)>, rules: Vec<(String, Vec<(language::RuleId, notation::Figure)>)>) -> notation::Sheet {
        notation::Sheet { grammar, equations, rules }
    }
    implements!(notation::Sheet: Send + Sync);
    const _: fn(&language::RuleSet, &[usize]) -> notation::Sheet = notation::Sheet::new;

    const _: fn(&notation::Names, &engine::Goal, notation::Brevity) -> (Vec<syntax::Token>, Vec<engine::Goal>) = notation::calculation;
    const _: fn(&language::RuleSet, language::RuleId, Option<(&engine::Attempt, Option<(&notation::Names, notation::Brevity)>)>) -> notation::Figure = notation::rule_figure;

    fn match_kind(value: notation::Kind) {
        match value {
            notation::Kind::Proved => {}
            notation::Kind::Steps(a) => is::<std::ops::Range<usize>>(a),
            notation::Kind::Condition(a) => is::<usize>(a),
            notation::Kind::Failed => {}
            notation::Kind::Recurs => {}
            notation::Kind::Open => {}
        }
    }
    implements!(notation::Kind: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    field!(notation::Node, kind: notation::Kind);
    field!(notation::Node, goal: engine::Goal);
    field!(notation::Node, answer: Option<engine::Answer>);
    field!(notation::Node, proof: Option<engine::Proof>);
    field!(notation::Node, rule: Option<language::RuleId>);
    field!(notation::Node, attempt: Option<std::rc::Rc<engine::Attempt>>);
    field!(notation::Node, parent: Option<notation::NodeId>);
    field!(notation::Node, skipped: usize);
    field!(notation::Node, above: u32);
    field!(notation::Node, culprit: bool);
    field!(notation::Node, open: bool);
    implements!(notation::Node: Clone + std::fmt::Debug);
    const _: fn(notation::Kind, engine::Goal) -> notation::Node = notation::Node::new;
    const _: for<'s> fn(&'s notation::Node) -> notation::Node = notation::Node::unanswered;
    const _: for<'s> fn(&'s notation::Node, &engine::Problem) -> usize = notation::Node::premise_count;
    const _: for<'s> fn(&'s notation::Node) -> bool = notation::Node::has_premises;

    fn node_id_alias(alias: notation::NodeId) -> usize {
        alias
    }

    field!(notation::Tree, problem: std::rc::Rc<engine::Problem>);
    implements!(notation::Tree: Clone);
    const _: fn(std::rc::Rc<engine::Problem>) -> notation::Tree = notation::Tree::sketch;
    const _: fn(std::rc::Rc<engine::Problem>, &engine::Proof) -> notation::Tree = notation::Tree::new;
    const _: for<'s> fn(&'s notation::Tree, notation::NodeId) -> &'s notation::Node = notation::Tree::node;
    const _: for<'s> fn(&'s notation::Tree, notation::NodeId) -> Option<&'s notation::Node> = notation::Tree::get;
    const _: for<'s> fn(&'s mut notation::Tree, notation::Node) -> notation::NodeId = notation::Tree::attach;
    const _: for<'s> fn(&'s mut notation::Tree, &engine::Proof) -> u32 = notation::Tree::size;
    fn tree_ancestors<'s>(this: &'s notation::Tree, id: Option<notation::NodeId>) -> impl Iterator<Item = notation::NodeId> {
        notation::Tree::ancestors(this, id)
    }
    const _: for<'s> fn(&'s notation::Tree, notation::NodeId) -> notation::NodeId = notation::Tree::start_of;
    const _: for<'s> fn(&'s notation::Tree, notation::NodeId) -> &'s [notation::NodeId] = notation::Tree::visible_children;
    const _: for<'s> fn(&'s notation::Tree, notation::NodeId) -> Vec<notation::NodeId> = notation::Tree::visible;
    const _: for<'s> fn(&'s mut notation::Tree, notation::NodeId, bool) = notation::Tree::set_open;
    const _: for<'s> fn(&'s mut notation::Tree, notation::NodeId, usize, usize) -> bool = notation::Tree::open_to;
    const _: for<'s> fn(&'s mut notation::Tree, &[engine::Proof], usize) -> notation::NodeId = notation::Tree::reveal;
    const _: for<'s> fn(&'s mut notation::Tree, u32) -> Vec<engine::Proof> = notation::Tree::way_to;
    const _: for<'s> fn(&'s mut notation::Tree, language::RuleId, u32) -> Option<u32> = notation::Tree::find_use;
}

mod in_pace {
    use super::*;

    async fn pause() {
        pace::pause().await
    }

    fn finish<T>(work: impl Future<Output = T>) -> T {
        pace::finish(work)
    }
}

mod in_sorting {
    use super::*;

    fn sort_by_key<T, K: PartialOrd>(items: &mut Vec<T>, key: impl FnMut(&T) -> K) {
        sorting::sort_by_key(items, key)
    }
}

mod in_study {
    use super::*;

    fn match_agreement(value: study::Agreement) {
        match value {
            study::Agreement::Same => {}
            study::Agreement::Neither => {}
            study::Agreement::Different => {}
            study::Agreement::Unknown => {}
        }
    }
    implements!(study::Agreement: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    field!(study::Equivalence, tried: u64);
    field!(study::Equivalence, exercised: u64);
    field!(study::Equivalence, difference: Option<(String, [String; 2])>);
    const _: fn(&std::rc::Rc<language::Language>, &language::Request, &str, u64, u64) -> Result<study::Equivalence, (usize, engine::InputError)> = study::Equivalence::new;
    const _: for<'s> fn(&'s mut study::Equivalence) -> bool = study::Equivalence::advance;
    const _: for<'s> fn(&'s study::Equivalence) -> String = study::Equivalence::report;

    const _: fn(&engine::Run, &engine::Run) -> study::Agreement = study::agreement;
    const _: fn(&std::rc::Rc<language::RuleSet>, usize, u64, u64) -> Option<language::Request> = study::exercise;

    async fn exercise_paced(rules: &std::rc::Rc<language::RuleSet>, semantics: usize, nodes: u64, seed: u64) -> Option<language::Request> {
        study::exercise_paced(rules, semantics, nodes, seed).await
    }

    field!(study::Generator, names: Vec<term::Term>);
    const _: fn(std::rc::Rc<language::Language>, u64) -> study::Generator = study::Generator::new;
    const _: for<'s> fn(&'s mut study::Generator, usize) -> usize = study::Generator::below;
    const _: for<'s> fn(&'s mut study::Generator, &term::Term) = study::Generator::keep;
    const _: for<'s> fn(&'s mut study::Generator, term::SortId, u32) -> Option<term::Term> = study::Generator::term;
    const _: for<'s> fn(&'s mut study::Generator, term::SortId) -> String = study::Generator::state;

    fn match_level(value: study::Level) {
        match value {
            study::Level::Rules => {}
            study::Level::Results => {}
        }
    }
    implements!(study::Level: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(study::Level) -> &'static str = study::Level::name;
    const _: fn(&str) -> Option<study::Level> = study::Level::named;

    fn match_move(value: study::Move) {
        match value {
            study::Move::Rule(a) => is::<String>(a),
            study::Move::Result(a) => is::<usize>(a),
            study::Move::NoRule => {}
            study::Move::Finish => {}
        }
    }
    implements!(study::Move: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    const _: fn(&str) -> Option<study::Move> = study::Move::parse;

    field!(study::Practice, problem: std::rc::Rc<engine::Problem>);
    field!(study::Practice, moves: Vec<study::Move>);
    const _: fn(std::rc::Rc<engine::Problem>, study::Level, &[study::Move]) -> Result<study::Practice, String> = study::Practice::new;
    const _: for<'s> fn(&'s study::Practice) -> study::Task = study::Practice::task;
    const _: for<'s> fn(&'s study::Practice) -> Option<(&'s engine::Goal, Option<language::RuleId>)> = study::Practice::current;
    const _: for<'s> fn(&'s study::Practice) -> Vec<language::RuleId> = study::Practice::rules;
    const _: for<'s> fn(&'s mut study::Practice, study::Move) -> Result<(), String> = study::Practice::apply;
    const _: for<'s> fn(&'s mut study::Practice, &str, &notation::Names) -> Result<(), String> = study::Practice::answer;
    const _: for<'s> fn(&'s study::Practice) -> String = study::Practice::hint;
    const _: for<'s> fn(&'s study::Practice) -> usize = study::Practice::tree_count;
    const _: for<'s> fn(&'s study::Practice, usize) -> (notation::Tree, Option<notation::NodeId>) = study::Practice::tree;

    fn match_task(value: study::Task) {
        match value {
            study::Task::PickRule => {}
            study::Task::GiveResult => {}
            study::Task::Finished => {}
        }
    }
    implements!(study::Task: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_counterexample(request: language::Request, other: Option<String>, step: u64, reason: String, size: u32) -> study::Counterexample {
        study::Counterexample { request, other, step, reason, size }
    }
    implements!(study::Counterexample: Clone + Send + Sync + std::fmt::Debug);

    field!(study::Trial, theorem: language::Theorem);
    field!(study::Trial, tried: u64);
    field!(study::Trial, exercised: u64);
    const _: fn(std::rc::Rc<language::Language>, language::Theorem, u64, u64) -> study::Trial = study::Trial::new;
    const _: fn(study::Trial) -> study::Trial = study::Trial::finished;
    const _: for<'s> fn(&'s mut study::Trial) -> bool = study::Trial::advance;
    const _: for<'s> fn(&'s study::Trial) -> Option<study::Counterexample> = study::Trial::counterexample;
    const _: for<'s> fn(&'s study::Trial) -> String = study::Trial::report;
}

mod in_syntax {
    use super::*;

    const _: fn(&syntax::Grammar, &str) -> Vec<(text::Span, Option<syntax::Class>)> = syntax::highlight;

    field!(syntax::Parsed, term: term::Term);
    field!(syntax::Parsed, start: usize);
    implements!(syntax::Parsed: Clone + std::fmt::Debug);
    const _: for<'s> fn(&'s syntax::Parsed, term::Origin) -> Option<text::Span> = syntax::Parsed::span;

    fn build_reading<'a>(mode: syntax::Mode, start: syntax::Start<'a>, named: Option<&'a dyn Fn(&str) -> Option<term::Term>>) -> syntax::Reading<'a> {
        syntax::Reading { mode, start, named }
    }
    implements!(syntax::Reading<'static>: Clone + Copy);
    fn reading_new<'a>(mode: syntax::Mode, sorts: &'a [term::SortId]) -> syntax::Reading<'a> {
        syntax::Reading::new(mode, sorts)
    }

    fn match_start<'a>(value: syntax::Start<'a>) {
        match value {
            syntax::Start::Sorts(a) => is::<&'a [term::SortId]>(a),
            syntax::Start::Constructors(a) => is::<&'a [term::ConstructorId]>(a),
        }
    }
    implements!(syntax::Start<'static>: Clone + Copy + Send + Sync);

    fn match_class(value: syntax::Class) {
        match value {
            syntax::Class::Keyword => {}
            syntax::Class::Name => {}
            syntax::Class::Number => {}
            syntax::Class::Symbol => {}
            syntax::Class::Function => {}
            syntax::Class::Metavariable => {}
            syntax::Class::Abbreviation => {}
            syntax::Class::Space => {}
            syntax::Class::Gap => {}
        }
    }
    implements!(syntax::Class: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    fn build_focus(path: Vec<u8>, mark: syntax::Mark, keys: Vec<term::Term>) -> syntax::Focus {
        syntax::Focus { path, mark, keys }
    }
    implements!(syntax::Focus: Clone + std::fmt::Debug);

    fn match_mark(value: syntax::Mark) {
        match value {
            syntax::Mark::None => {}
            syntax::Mark::Redex => {}
            syntax::Mark::Reduct => {}
            syntax::Mark::Changed => {}
            syntax::Mark::Bound(a) => is::<u8>(a),
        }
    }
    implements!(syntax::Mark: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    fn build_position(sort: term::SortId, depth: usize, holds_focus: bool) -> syntax::Position {
        syntax::Position { sort, depth, holds_focus }
    }
    implements!(syntax::Position: Clone + Copy + Send + Sync + std::fmt::Debug);

    fn build_printer<'a>(grammar: &'a syntax::Grammar, limit: usize, all_brackets: bool, focus: &'a [syntax::Focus], abbreviate: Option<&'a dyn Fn(&term::Term, syntax::Position) -> Option<String>>, bind: Option<&'a dyn Fn(term::Symbol) -> (syntax::Mark, Option<term::Term>)>) -> syntax::Printer<'a> {
        syntax::Printer { grammar, limit, all_brackets, focus, abbreviate, bind }
    }
    implements!(syntax::Printer<'static>: Clone + Copy);
    fn printer_new<'a>(grammar: &'a syntax::Grammar) -> syntax::Printer<'a> {
        syntax::Printer::new(grammar)
    }
    fn printer_print<'a, 's>(this: &'s syntax::Printer<'a>, term: &term::Term, sort: term::SortId) -> Vec<syntax::Token> {
        syntax::Printer::print(this, term, sort)
    }

    fn build_token(text: String, class: syntax::Class, mark: syntax::Mark) -> syntax::Token {
        syntax::Token { text, class, mark }
    }
    implements!(syntax::Token: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);
    fn token_new(text: impl Into<String>, class: syntax::Class) -> syntax::Token {
        syntax::Token::new(text, class)
    }
    const _: for<'s> fn(&'s syntax::Token) -> bool = syntax::Token::is_space;
    const _: for<'s> fn(&'s syntax::Token) -> (String, &'s str, String) = syntax::Token::typeset;

    const _: fn(&[syntax::Token]) -> String = syntax::plain;
    const _: fn(&[syntax::Token]) -> String = syntax::unicode;
    const _: fn(&str) -> Option<(text::Span, text::Span)> = syntax::split_configuration;
    const _: term::SortId = syntax::ANY;
    const _: term::SortId = syntax::TRUTH;
    const _: term::SortId = syntax::NUMBER;
    const _: term::SortId = syntax::SET;
    const _: term::SortId = syntax::JUDGMENT;
    const _: term::SortId = syntax::EQUATION;

    fn match_mode(value: syntax::Mode) {
        match value {
            syntax::Mode::Program => {}
            syntax::Mode::Value => {}
            syntax::Mode::Rule => {}
        }
    }
    implements!(syntax::Mode: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    const _: Option<&syntax::Modes> = None;
    implements!(syntax::Modes: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: syntax::Modes = syntax::Modes::NONE;
    const _: syntax::Modes = syntax::Modes::PROGRAM;
    const _: syntax::Modes = syntax::Modes::VALUE;
    const _: syntax::Modes = syntax::Modes::RULE;
    const _: syntax::Modes = syntax::Modes::TYPED;
    const _: syntax::Modes = syntax::Modes::INTERNAL;
    const _: syntax::Modes = syntax::Modes::ALL;
    const _: fn(syntax::Modes, syntax::Mode) -> bool = syntax::Modes::contains;

    fn match_sort_kind(value: syntax::SortKind) {
        match value {
            syntax::SortKind::Syntax => {}
            syntax::SortKind::Integer => {}
            syntax::SortKind::Natural => {}
            syntax::SortKind::Name => {}
            syntax::SortKind::Location => {}
            syntax::SortKind::Collection(a) => is::<syntax::Collection>(a),
            syntax::SortKind::Hidden => {}
        }
    }
    implements!(syntax::SortKind: Clone + Eq + PartialEq + std::fmt::Debug);

    fn build_collection(key: term::SortId, value: Option<term::SortId>, open: String, separator: String, close: String, empty: String, store: bool, update: Option<term::ConstructorId>, readings: Vec<(term::SortId, term::Term)>) -> syntax::Collection {
        syntax::Collection { key, value, open, separator, close, empty, store, update, readings }
    }
    implements!(syntax::Collection: Clone + Eq + PartialEq + std::fmt::Debug);

    fn build_alternative(items: Vec<syntax::Item>, makes: syntax::Makes, internal: bool, added: bool) -> syntax::Alternative {
        syntax::Alternative { items, makes, internal, added }
    }
    implements!(syntax::Alternative: Clone + Send + Sync + std::fmt::Debug);

    fn match_makes(value: syntax::Makes) {
        match value {
            syntax::Makes::Sort(a) => is::<term::SortId>(a),
            syntax::Makes::Constructor(a) => is::<term::ConstructorId>(a),
        }
    }
    implements!(syntax::Makes: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_sort(stems: Vec<String>, noun: String, kind: syntax::SortKind, supersets: term::Sorts, alternatives: Vec<syntax::Alternative>) -> syntax::Sort {
        syntax::Sort { stems, noun, kind, supersets, alternatives }
    }
    implements!(syntax::Sort: Clone + std::fmt::Debug);

    fn match_comparison(value: syntax::Comparison) {
        match value {
            syntax::Comparison::Equal => {}
            syntax::Comparison::Unequal => {}
            syntax::Comparison::Less => {}
            syntax::Comparison::AtMost => {}
            syntax::Comparison::Greater => {}
            syntax::Comparison::AtLeast => {}
        }
    }
    implements!(syntax::Comparison: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_builtin(value: syntax::Builtin) {
        match value {
            syntax::Builtin::Arithmetic(a) => is::<term::Arithmetic>(a),
            syntax::Builtin::Compare(a) => is::<syntax::Comparison>(a),
            syntax::Builtin::And => {}
            syntax::Builtin::Or => {}
            syntax::Builtin::Not => {}
            syntax::Builtin::Apply => {}
            syntax::Builtin::Member => {}
            syntax::Builtin::NotMember => {}
            syntax::Builtin::Subset => {}
            syntax::Builtin::Lookup => {}
            syntax::Builtin::Update => {}
            syntax::Builtin::Override => {}
            syntax::Builtin::DisjointUnion => {}
            syntax::Builtin::Restrict => {}
            syntax::Builtin::Remove => {}
            syntax::Builtin::Domain => {}
            syntax::Builtin::Literal => {}
            syntax::Builtin::Entry => {}
            syntax::Builtin::Entries => {}
            syntax::Builtin::Substitute => {}
            syntax::Builtin::Input => {}
        }
    }
    implements!(syntax::Builtin: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    const _: fn(u16) -> syntax::JudgmentId = syntax::JudgmentId;
    implements!(syntax::JudgmentId: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    fn match_role(value: syntax::Role) {
        match value {
            syntax::Role::Syntax => {}
            syntax::Role::Builtin(a) => is::<syntax::Builtin>(a),
            syntax::Role::Call(a) => is::<syntax::JudgmentId>(a),
            syntax::Role::Form { judgment, form, star } => is::<(syntax::JudgmentId, u8, bool)>((judgment, form, star)),
            syntax::Role::Fragment => {}
        }
    }
    implements!(syntax::Role: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    field!(syntax::Constructor, role: syntax::Role);
    field!(syntax::Constructor, operands: Vec<term::SortId>);
    field!(syntax::Constructor, sorts: term::Sorts);
    field!(syntax::Constructor, refinements: Vec<(Vec<term::SortId>, term::Sorts)>);
    field!(syntax::Constructor, binders: Vec<(usize, usize)>);
    field!(syntax::Constructor, operator: Option<syntax::Builtin>);
    field!(syntax::Constructor, internal: bool);
    implements!(syntax::Constructor: Clone + Send + Sync + std::fmt::Debug);

    fn match_part(value: syntax::Part) {
        match value {
            syntax::Part::Terminal(a) => is::<usize>(a),
            syntax::Part::Operand(a) => is::<term::SortId>(a),
            syntax::Part::Metavariable(a) => is::<term::SortId>(a),
        }
    }
    implements!(syntax::Part: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_item(part: syntax::Part, text: String, spaced: bool) -> syntax::Item {
        syntax::Item { part, text, spaced }
    }
    implements!(syntax::Item: Clone + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s syntax::Item) -> Option<term::SortId> = syntax::Item::sort;

    fn match_judgment_kind(value: syntax::JudgmentKind) {
        match value {
            syntax::JudgmentKind::Relation => {}
            syntax::JudgmentKind::Transition { context } => is::<usize>(context),
            syntax::JudgmentKind::Function => {}
        }
    }
    implements!(syntax::JudgmentKind: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_form(constructor: term::ConstructorId, star: Option<term::ConstructorId>, result: term::ConstructorId, is_output: Vec<bool>, outputs: Vec<term::SortId>, error: bool) -> syntax::Form {
        syntax::Form { constructor, star, result, is_output, outputs, error }
    }
    implements!(syntax::Form: Clone + Send + Sync + std::fmt::Debug);

    fn build_judgment(kind: syntax::JudgmentKind, inputs: Vec<term::SortId>, labels: usize, forms: Vec<syntax::Form>, pending: Option<term::ConstructorId>, arrow: String) -> syntax::Judgment {
        syntax::Judgment { kind, inputs, labels, forms, pending, arrow }
    }
    implements!(syntax::Judgment: Clone + Send + Sync + std::fmt::Debug);
    const _: for<'s> fn(&'s syntax::Judgment) -> usize = syntax::Judgment::context;
    const _: for<'s> fn(&'s syntax::Judgment) -> bool = syntax::Judgment::is_transition;

    field!(syntax::Grammar, title: String);
    field!(syntax::Grammar, sorts: Vec<syntax::Sort>);
    field!(syntax::Grammar, constructors: Vec<syntax::Constructor>);
    field!(syntax::Grammar, judgments: Vec<syntax::Judgment>);
    field!(syntax::Grammar, truths: Vec<term::Term>);
    implements!(syntax::Grammar: Default + std::fmt::Debug);
    const _: for<'s> fn(&'s syntax::Grammar, term::SortId, term::Term, &term::Term, &term::Term) -> Option<term::Term> = syntax::Grammar::written_update;
    const _: fn(&definition::Definition) -> Result<syntax::Grammar, text::Diagnostic> = syntax::Grammar::new;
    fn grammar_entries<'a>(this: &'a syntax::Grammar, literal: &'a term::Term) -> impl Iterator<Item = &'a [term::Term]> {
        syntax::Grammar::entries(this, literal)
    }
    const _: for<'s> fn(&'s syntax::Grammar, term::SortId) -> &'s syntax::Sort = syntax::Grammar::sort;
    const _: for<'s> fn(&'s syntax::Grammar, term::ConstructorId) -> &'s syntax::Constructor = syntax::Grammar::constructor;
    const _: for<'s> fn(&'s syntax::Grammar, syntax::JudgmentId) -> &'s syntax::Judgment = syntax::Grammar::judgment;
    fn grammar_sort_ids<'s>(this: &'s syntax::Grammar) -> impl DoubleEndedIterator<Item = term::SortId> + use<> {
        syntax::Grammar::sort_ids(this)
    }
    const _: for<'s> fn(&'s syntax::Grammar, term::SortId, term::SortId) -> bool = syntax::Grammar::includes;
    const _: for<'s> fn(&'s syntax::Grammar, &term::Term) -> syntax::Role = syntax::Grammar::role;
    const _: for<'s> fn(&'s syntax::Grammar, term::ConstructorId) -> bool = syntax::Grammar::is_infix;
    const _: for<'s> fn(&'s syntax::Grammar, term::ConstructorId) -> bool = syntax::Grammar::is_unranked;
    const _: for<'s> fn(&'s syntax::Grammar, &term::Term) -> Option<&'s str> = syntax::Grammar::keyword;
    const _: for<'s> fn(&'s syntax::Grammar, &term::Term) -> bool = syntax::Grammar::is_list;
    const _: for<'s> fn(&'s syntax::Grammar, &str) -> Option<term::SortId> = syntax::Grammar::sort_of_metavariable;
    const _: for<'s> fn(&'s syntax::Grammar, term::SortId) -> Option<(term::SortId, &'s syntax::Collection)> = syntax::Grammar::collection;
    const _: for<'s> fn(&'s syntax::Grammar) -> bool = syntax::Grammar::has_only_naturals;
    const _: for<'s> fn(&'s syntax::Grammar, &term::Term) -> term::Sorts = syntax::Grammar::sorts_of;
    const _: for<'s> fn(&'s syntax::Grammar, term::ConstructorId, term::Operands, term::Origin) -> term::Term = syntax::Grammar::make;
    const _: for<'s> fn(&'s syntax::Grammar, bool) -> term::Term = syntax::Grammar::truth;
    const _: for<'s> fn(&'s syntax::Grammar, syntax::JudgmentId, bool, &[term::Term], Option<(u8, &[term::Term])>) -> term::Term = syntax::Grammar::instance;
    const _: for<'s> fn(&'s syntax::Grammar, syntax::JudgmentId, u8, &[term::Term]) -> term::Term = syntax::Grammar::result;
    const _: for<'s> fn(&'s syntax::Grammar, &str, &syntax::Reading<'_>) -> Result<syntax::Parsed, text::Diagnostic> = syntax::Grammar::parse;
    const _: for<'s> fn(&'s syntax::Grammar, &str) -> bool = syntax::Grammar::accepts;
    const _: for<'s> fn(&'s syntax::Grammar, &str, &syntax::Reading<'_>) -> Result<syntax::Parsed, text::Diagnostic> = syntax::Grammar::parse_clean;
    const _: for<'s> fn(&'s syntax::Grammar, &term::Term, term::SortId) -> String = syntax::Grammar::show;
    const _: for<'s> fn(&'s syntax::Grammar, &term::Term, term::SortId) -> String = syntax::Grammar::mention;
    const _: for<'s> fn(&'s syntax::Grammar, &[syntax::Item]) -> Vec<syntax::Token> = syntax::Grammar::written_items;
    const _: for<'s> fn(&'s syntax::Grammar, &str, term::SortId) -> Result<term::Term, text::Diagnostic> = syntax::Grammar::parse_state;
    const _: fn(&str) -> bool = syntax::Grammar::is_empty_state;
    const _: fn(&str) -> Result<Vec<term::Term>, text::Diagnostic> = syntax::Grammar::parse_input;
}

mod in_term {
    use super::*;

    const _: Option<&term::Map> = None;
    implements!(term::Map: Clone + Default + FromIterator<(term::Term, term::Term)> + std::fmt::Debug);
    fn map_set(elements: impl IntoIterator<Item = term::Term>) -> term::Map {
        term::Map::set(elements)
    }
    const _: for<'s> fn(&'s term::Map) -> usize = term::Map::len;
    const _: for<'s> fn(&'s term::Map) -> bool = term::Map::is_empty;
    const _: for<'s> fn(&'s term::Map, &term::Term) -> Option<&'s term::Term> = term::Map::get;
    const _: for<'s> fn(&'s term::Map, &term::Term) -> bool = term::Map::contains;
    fn map_iter<'s>(this: &'s term::Map) -> impl Iterator<Item = (&'s term::Term, &'s term::Term)> {
        term::Map::iter(this)
    }
    const _: for<'s> fn(&'s term::Map) -> Vec<(&'s term::Term, &'s term::Term)> = term::Map::sorted;
    const _: for<'s> fn(&'s mut term::Map, term::Term, term::Term) = term::Map::insert;
    const _: for<'s> fn(&'s mut term::Map, &term::Term) = term::Map::remove;
    const _: for<'s> fn(&'s term::Map, &term::Map) -> term::Map = term::Map::overridden;
    const _: for<'s> fn(&'s term::Map, &term::Map) -> term::Map = term::Map::without;
    const _: for<'s> fn(&'s term::Map, &term::Map) -> term::Map = term::Map::restricted;
    const _: for<'s> fn(&'s term::Map) -> term::Term = term::Map::fresh_location;

    fn match_arithmetic(value: term::Arithmetic) {
        match value {
            term::Arithmetic::Add => {}
            term::Arithmetic::Subtract => {}
            term::Arithmetic::Multiply => {}
            term::Arithmetic::Divide => {}
            term::Arithmetic::Remainder => {}
        }
    }
    implements!(term::Arithmetic: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(term::Arithmetic, &term::Term, &term::Term) -> Option<term::Term> = term::Arithmetic::apply;

    fn match_operands(value: term::Operands) {
        match value {
            term::Operands::One(a) => is::<[term::Term; 1]>(a),
            term::Operands::Two(a) => is::<[term::Term; 2]>(a),
            term::Operands::Three(a) => is::<[term::Term; 3]>(a),
            term::Operands::Other(a) => is::<Box<[term::Term]>>(a),
        }
    }
    implements!(term::Operands: Clone + Default + FromIterator<term::Term> + std::fmt::Debug + std::ops::Deref<Target = [term::Term]>);
    const _: for<'s> fn(&'s term::Operands, usize, term::Term) -> term::Operands = term::Operands::with;

    const _: Option<&term::Symbol> = None;
    implements!(term::Symbol: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);
    const _: fn(&str) -> term::Symbol = term::Symbol::new;
    const _: fn(term::Symbol) -> &'static str = term::Symbol::text;
    const _: fn(&str) -> (&str, &str, usize) = term::Symbol::parts;

    const _: fn(u16) -> term::ConstructorId = term::ConstructorId;
    implements!(term::ConstructorId: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + std::fmt::Debug + std::hash::Hash);

    const _: fn(u8) -> term::SortId = term::SortId;
    implements!(term::SortId: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash);

    const _: fn(u64) -> term::Sorts = term::Sorts;
    implements!(term::Sorts: Clone + Copy + Default + Eq + FromIterator<term::Sorts> + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash + std::ops::BitOrAssign);
    const _: fn(term::SortId) -> term::Sorts = term::Sorts::only;
    const _: fn(term::Sorts, term::SortId) -> bool = term::Sorts::contains;
    fn sorts_iter(this: term::Sorts) -> impl Iterator<Item = term::SortId> {
        term::Sorts::iter(this)
    }

    const _: fn(u32) -> term::Origin = term::Origin;
    implements!(term::Origin: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_term(value: term::Term) {
        match value {
            term::Term::Integer(a, b) => is::<(i64, term::Origin)>((a, b)),
            term::Term::Big(a) => is::<std::rc::Rc<num_bigint::BigInt>>(a),
            term::Term::Name(a, b) => is::<(term::Symbol, term::Origin)>((a, b)),
            term::Term::Location(a) => is::<u32>(a),
            term::Term::Atom(a, b) => is::<(term::ConstructorId, term::Origin)>((a, b)),
            term::Term::Node(a) => is::<std::rc::Rc<term::Node>>(a),
            term::Term::Map(a) => is::<std::rc::Rc<term::Map>>(a),
            term::Term::Meta(a, b) => is::<(term::Symbol, term::SortId)>((a, b)),
        }
    }
    implements!(term::Term: Clone + Eq + From<num_bigint::BigInt> + From<term::Map> + Ord + PartialEq + PartialOrd + std::fmt::Debug + std::hash::Hash);
    const _: for<'s> fn(&'s term::Term, &term::Term) -> Option<std::cmp::Ordering> = term::Term::compare_integers;
    const _: for<'s> fn(&'s term::Term) -> bool = term::Term::is_negative;
    const _: for<'s> fn(&'s term::Term, &term::Term) -> bool = term::Term::is_same;
    const _: fn(i64) -> term::Term = term::Term::integer;
    const _: fn(&str) -> term::Term = term::Term::name;
    const _: fn(term::ConstructorId) -> term::Term = term::Term::atom;
    const _: for<'s> fn(&'s term::Term) -> Option<term::ConstructorId> = term::Term::constructor;
    const _: for<'s> fn(&'s term::Term) -> &'s [term::Term] = term::Term::operands;
    const _: for<'s> fn(&'s term::Term) -> Option<&'s term::Map> = term::Term::as_map;
    const _: for<'s> fn(&'s term::Term) -> term::Origin = term::Term::origin;
    const _: for<'s> fn(&'s term::Term) -> u64 = term::Term::digest;
    const _: for<'s> fn(&'s term::Term) -> u32 = term::Term::size;
    const _: for<'s> fn(&'s term::Term) -> u32 = term::Term::height;
    fn term_subterms<'s>(this: &'s term::Term) -> impl Iterator<Item = &'s term::Term> {
        term::Term::subterms(this)
    }

    field!(term::Node, constructor: term::ConstructorId);
    field!(term::Node, operands: term::Operands);
    field!(term::Node, sorts: term::Sorts);
    implements!(term::Node: std::fmt::Debug);
}

mod in_text {
    use super::*;

    field!(text::Cleaned, text: String);
    implements!(text::Cleaned: Send + Sync + std::fmt::Debug);
    const _: fn(&str) -> text::Cleaned = text::Cleaned::program;
    const _: fn(&str) -> text::Cleaned = text::Cleaned::definition;
    const _: for<'s> fn(&'s text::Cleaned, text::Span) -> text::Span = text::Cleaned::original;

    const _: fn(&[u8]) -> String = text::decode;

    fn build_diagnostic(severity: text::Severity, message: String, span: text::Span) -> text::Diagnostic {
        text::Diagnostic { severity, message, span }
    }
    implements!(text::Diagnostic: Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display);
    fn diagnostic_error(span: text::Span, message: impl Into<String>) -> text::Diagnostic {
        text::Diagnostic::error(span, message)
    }
    fn diagnostic_warning(span: text::Span, message: impl Into<String>) -> text::Diagnostic {
        text::Diagnostic::warning(span, message)
    }
    const _: for<'s> fn(&'s text::Diagnostic) -> bool = text::Diagnostic::is_error;
    const _: for<'s> fn(&'s text::Diagnostic, &str) -> text::Place = text::Diagnostic::place;
    const _: for<'s> fn(&'s text::Diagnostic, &str, &str) -> String = text::Diagnostic::render;

    fn build_place(line: usize, column: usize, before: String, marked: String, after: String) -> text::Place {
        text::Place { line, column, before, marked, after }
    }
    implements!(text::Place: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn match_severity(value: text::Severity) {
        match value {
            text::Severity::Error => {}
            text::Severity::Warning => {}
        }
    }
    implements!(text::Severity: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);

    fn build_span(start: usize, end: usize) -> text::Span {
        text::Span { start, end }
    }
    implements!(text::Span: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    const _: fn(usize, usize) -> text::Span = text::Span::new;

    const _: fn(&str) -> String = text::printable;
    const _: fn(&str, usize) -> String = text::shortened;

    fn listed<S: AsRef<str>>(words: &[S], conjunction: &str) -> String {
        text::listed(words, conjunction)
    }

    const _: fn(&str) -> String = text::with_article;
    const _: fn(u64) -> String = text::grouped;
    const _: fn(u64, &str) -> String = text::counted;
}
