//! What must hold of any input. The property tests and the fuzz targets call these.

use std::collections::HashSet;
use std::sync::LazyLock;

use rayon::ThreadPool;

use crate::base::parallel::thread_pool;
use crate::base::progress::Progress;
use crate::base::text_file::TextFile;
use crate::build::{Publisher, Teardown};
use crate::glob::Glob;
use crate::markup::Markup;
use crate::markup::html::tags;
use crate::module::Module;
use crate::options::{self, Options};
use crate::output::Memory;
use crate::project::Project;
use crate::project::encoding::decode;
use crate::project::setup::coq_project;
use crate::project::setup::dune::sexp;
use crate::syntax::Extent;
use crate::syntax::lexer::{Lexer, TokenKind};

const AFTER: &str = "\nDefinition after := 0.\n";

/// One thread, with the stack of a real run. More would only spend their time waking each other.
static POOL: LazyLock<ThreadPool> = LazyLock::new(|| thread_pool(Some(1)).expect("a thread"));

/// The page's content for a module `T`.
fn page(source: &[u8], glob: &[u8], markup: Markup, extent: Extent) -> (Module, String) {
    let (text, saved) = decode(source.to_vec(), None);
    let mut module = Module { name: "T".into(), ..Module::parse(text, extent, Some(markup)) };
    module.glob = Glob::parse(glob).swap_remove(0);
    module.glob_state = saved.fit(&module.text, &mut module.glob);
    let mut project = Project { modules: vec![module], ..Project::default() };

    let mut settings = options::settings(&Options::default()).expect("valid options");
    settings.pages.is_body_only = true;
    settings.appearance.heading = None;
    settings.content.markup = Some(markup);
    let (mut site, progress) = (Memory::default(), Progress::new(false));
    let last_written = &Default::default();
    let publisher = Publisher {
        settings: &settings,
        project: &project,
        toplevel: None,
        last_written,
        teardown: Teardown::Free,
    };
    POOL.install(|| publisher.publish(&mut site, &progress)).expect("memory can be written");
    (project.modules.remove(0), site.text("T.html"))
}

fn assert_balanced(html: &str) {
    let mut open = Vec::new();
    for tag in tags(html).filter(|tag| !["br", "hr", "img", "input"].contains(&tag.name)) {
        if tag.closes {
            assert_eq!(open.pop(), Some(tag.name), "{html}");
        } else if !html[tag.at..].split('>').next().is_some_and(|tag| tag.ends_with('/')) {
            open.push(tag.name);
        }
    }
    assert_eq!(open, [""; 0], "{html}");
}

/// The tokens of any bytes join back to them.
pub fn lexer_is_lossless(bytes: &[u8]) {
    let text = decode(bytes.to_vec(), None).0;
    assert_eq!(Lexer::new(&text).map(|token| token.text).collect::<String>(), text);
    if str::from_utf8(bytes).is_ok() && !bytes.contains(&b'\r') && !bytes.contains(&0) {
        assert_eq!(text.as_bytes(), bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes));
    }
}

/// Holds that any source and `.glob` give a page that shows the code, repeats no id and has no dead
/// link.
pub fn page_is_sound(source: &[u8], glob: &[u8]) {
    for extent in [Extent::Everything, Extent::Light] {
        let (module, html) = page(source, glob, Markup::Auto, extent);
        // The author's own HTML is held to account by `comment_is_contained`.
        let has_markup = module.text.contains("(**") || module.text.contains("(*|");
        if has_markup && module.text.contains('<') {
            continue;
        }
        assert_balanced(&html);
        let dom = scraper::Html::parse_fragment(&html);
        let ids = distinct_ids(&dom);
        // A Markdown link can name an anchor in other ways.
        if !module.text.contains("(**md") {
            assert_links_land(&html, &ids);
        }
        assert_eq!(code_shown(&dom), code_written(&module), "{html}");
    }
}

fn distinct_ids(dom: &scraper::Html) -> HashSet<&str> {
    let mut ids = HashSet::new();
    for id in dom.root_element().descendent_elements().filter_map(|element| element.attr("id")) {
        assert!(ids.insert(id), "{id} is repeated in {}", dom.html());
    }
    ids
}

fn assert_links_land(html: &str, ids: &HashSet<&str>) {
    for fragment in html.split("<a href=\"#").skip(1).filter_map(|rest| rest.split('"').next()) {
        let id = percent_encoding::percent_decode_str(fragment).decode_utf8_lossy();
        assert!(ids.contains(&*id), "{html}");
    }
}

/// The code that a page shows, without its blanks.
fn code_shown(dom: &scraper::Html) -> String {
    let is_no_code = |node: &scraper::Node| {
        node.as_element().is_some_and(|element| {
            element.classes().any(|class| ["doc", "docright", "comment", "ui"].contains(&class))
        })
    };
    let nodes = dom.tree.root().descendants();
    let code = nodes.filter(|node| !node.ancestors().any(|around| is_no_code(around.value())));
    let texts = code.filter_map(|node| node.value().as_text());
    texts.flat_map(|text| text.split_ascii_whitespace()).collect()
}

fn code_written(module: &Module) -> String {
    let code = Lexer::new(&module.text).filter(|token| {
        !matches!(token.kind, TokenKind::Comment | TokenKind::OpenComment)
            && !module.source.is_omitted(token.span.start)
    });
    let written: String = code.flat_map(|token| token.text.split_ascii_whitespace()).collect();
    written.replace('\0', "\u{fffd}")
}

/// Asserts that a comment's text does not affect the code after it. Gives its HTML in the default
/// dialect.
pub fn comment_is_contained(opener: &str, text: &str) -> String {
    // Rocq's own lexer decides where a comment ends.
    let text =
        text.replace('"', "'").replace("(*", "( *").replace("*)", "* )").replace("(*", "( *");
    let expected = page(AFTER.as_bytes(), b"", Markup::Auto, Extent::Everything).1;
    let closer = if opener == "(*|" { "|*)" } else { "*)" };
    let source = format!("{opener} {text} {closer}{AFTER}");
    let [.., html] = [Markup::Coqdoc, Markup::Coq2html, Markup::Auto].map(|markup| {
        let html = page(source.as_bytes(), b"", markup, Extent::Everything).1;
        let dom = scraper::Html::parse_fragment(&html);
        let blocks: Vec<_> = dom.root_element().child_elements().collect();
        // A `printing` rule is meant to change the code.
        if markup != Markup::Coqdoc || !text.contains("printing") {
            let alone = scraper::Html::parse_fragment(&expected)
                .root_element()
                .child_elements()
                .next()
                .map(|code| code.html());
            assert_eq!(blocks.last().map(|code| code.html()), alone, "{html}");
        }
        assert!(blocks.len() <= 2, "{html}");
        if !text.contains('<') {
            assert_balanced(&html);
        }
        html
    });
    html
}

/// Holds that any project file is read, or refused with its place.
pub fn project_files_are_read(bytes: &[u8]) {
    let text = decode(bytes.to_vec(), None).0;
    let project_file =
        coq_project::parse(TextFile { path: "_CoqProject".into(), text: text.clone() }).err();
    for fault in project_file.into_iter().chain(options::check_config(&text).err()) {
        assert!(fault.line.is_some_and(|line| line <= text.split('\n').count()), "{fault}");
    }
    // Whatever follows a theory, that theory is found.
    let dune_file = format!("(coq.theory (name First))\n{text}");
    let stanzas = sexp::parse(&dune_file).stanzas;
    let name =
        sexp::field(&stanzas, &["coq.theory"]).and_then(|theory| sexp::field(theory, &["name"]));
    assert_eq!(name.and_then(|name| name.first()?.atom()), Some("First"));
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Each list has `¦` between its pieces, which no dialect gives a meaning.
    const ROCQ: &str = "Lemma a : b. ¦Proof. ¦Qed. ¦Admitted. ¦Proof I. ¦Next Obligation. ¦auto. ¦- ¦{ ¦} ¦Module M. ¦End M. ¦\
        Section S. ¦Definition a := b. ¦Inductive t := A. ¦Notation \"a + b\" := a. ¦Ltac a := a. ¦Context (a : b). ¦Include M. ¦\
        Import M. ¦a ¦é⊕¦.¦\n¦(* c *)¦(** d *)¦(**r e *)¦(*¦*)¦\"¦(* begin hide *)¦(* end hide *)¦(* begin details *)¦\
        (* end details *)¦(* begin show *)¦(* end show *)¦(*****)\n¦(* f *)\n¦#[local] ¦match a with ¦| A b => ¦| _ => b ¦end ¦[a | b] ¦Inductive t := A | B. ¦(*|¦|*)¦#[local] ¦lp:{{¦}}";
    const CLASSIC: &str = "[¦]¦[[\n¦\n]]¦\n<<\n¦\n>>\n¦<<¦>>¦\n* ¦\n** ¦\n- ¦\n  - ¦\n-- ¦\n\n¦\n¦_¦ _¦_ ¦#¦$¦$$¦%¦\\¦   ¦\n-----\n¦é¦<¦>¦&¦https://a.b/¦ == ¦[[[\n¦\n]]]¦{{https://a.b/ ¦}}¦\n-¦:\n\n      ¦ := ¦\\]¦\n ** ¦ | ¦\n  | ";
    const RST: &str = "*¦**¦`¦``¦\n\n¦\n¦\n- ¦\n1. ¦\n   ¦\n====\n¦::\n\n  ¦\n\n.. note:: ¦\n.. [1] ¦\\¦é¦_¦ <¦>`_ ¦:a:` ¦|¦\n| ";
    const MARKDOWN: &str = "*¦**¦`¦\n```\n¦\n# ¦\n- ¦\n> ¦\n1. ¦\n\n¦\n¦$¦~~¦[¦]¦]: ¦<T>¦\n: ¦\n    ¦&¦é¦ | ¦\n\n| a | b |\n|---|:-:|\n| ¦ |\n| ";
    const HTML: &str = "#<b>#¦#</b>#¦#<div>#¦#</div>#¦#</main>#¦#<!--#¦#<script>#¦#<table>#¦#<textarea>#¦#<p #¦#<svg>#¦#<select>#¦<i>¦</details>¦<template>¦\n\n¦\n- ¦x";

    fn pieces(all: &'static str) -> impl Strategy<Value = Vec<&'static str>> {
        vec(select(all.split('¦').collect::<Vec<_>>()), 0..40)
    }

    fn glob() -> impl Strategy<Value = String> {
        let names = select(vec![
            "<> a",
            "M a",
            "<> S.a",
            "<> a:1",
            "<> :::x_'+'_x",
            "M <>",
            "<> <>",
            "<> t_ind",
        ]);
        let line = (
            0..120_u32,
            0..12_u32,
            names,
            select(vec!["def", "var", "binder", "not", "mod"]),
            any::<bool>(),
        );
        let line = line.prop_map(|(start, length, name, kind, is_use)| match is_use {
            true => format!("R{start}:{} T {name} {kind}\n", start + length),
            false => format!("{kind} {start}:{} {name}\n", start + length),
        });
        vec(line, 0..60).prop_map(|lines| format!("DIGEST NO\nFT\n{}", lines.concat()))
    }

    /// Puts a word of its own after each piece, and finds every word in the page.
    fn assert_keeps_words(opener: &str, pieces: &[&str]) {
        let word = |index| format!("w{index}x");
        let text: String = pieces
            .iter()
            .enumerate()
            .map(|(index, piece)| format!("{piece}{}", word(index)))
            .collect();
        let html = comment_is_contained(opener, &text);
        // A fence's first line names its language.
        let is_shown = |index: &usize| !text.contains(&format!("```{}", word(*index)));
        for index in (0..pieces.len()).filter(is_shown) {
            assert!(html.contains(&word(index)), "{} is lost from {text:?}: {html}", word(index));
        }
    }

    #[test]
    fn a_module_without_a_name() {
        page_is_sound(b"Module := a.", b"");
    }

    /// Enough cases to run often. `.ci/run` asks for more.
    fn cases() -> u32 {
        std::env::var("PROPTEST_CASES").map_or(200, |count| count.parse().unwrap())
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: cases(), rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_bytes(source in vec(any::<u8>(), 0..200), glob in vec(any::<u8>(), 0..200)) {
            lexer_is_lossless(&source);
            page_is_sound(&source, &glob);
            project_files_are_read(&source);
        }

        #[test]
        fn any_jumble_of_rocq(source in pieces(ROCQ), glob in glob()) {
            lexer_is_lossless(source.concat().as_bytes());
            page_is_sound(source.concat().as_bytes(), glob.as_bytes());
        }

        #[test]
        fn classic_markup_keeps_every_word(pieces in pieces(CLASSIC)) {
            assert_keeps_words("(**", &pieces);
        }

        #[test]
        fn markdown_keeps_every_word(pieces in pieces(MARKDOWN)) {
            assert_keeps_words("(**md", &pieces);
        }

        #[test]
        fn restructured_text_keeps_every_word(pieces in pieces(RST)) {
            assert_keeps_words("(*|", &pieces);
        }

        #[test]
        fn any_markup_stays_in_its_comment(classic in pieces(CLASSIC), html in pieces(HTML), text in ".{0,60}") {
            for opener in ["(**", "(**md", "(*|"] {
                for text in [&classic.concat(), &html.concat(), &text] {
                    comment_is_contained(opener, text);
                }
            }
        }
    }
}
