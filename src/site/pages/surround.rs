//! The user's header and footer. One written for coqdoc opens a whole document, which is taken apart.

use askama::filters::{Escaper, Html as HtmlEscaper};
use scraper::{ElementRef, Html};

use crate::base::diagnostic::Diagnostic;
use crate::markup::html::{attributes, tags};
use crate::project::HtmlFile;
use crate::site::html::escape::attribute;
use crate::site::html::raw_html;

const TITLE: &str = "@@TITLE@@";
/// What stands for the page's content while the two are parsed as one document.
const CONTENT: &str = "@@ROCQFOLD-CONTENT@@";
/// The files that style and rewrite coqdoc's markup, and would spoil ours.
const COQDOC_FILES: [&str; 4] = ["coqdoc.css", "coqdocjs.css", "coqdocjs.js", "config.js"];

/// All of it is HTML.
#[derive(Clone, Default)]
pub struct Surround {
    /// What goes into our `<head>`.
    pub head: String,
    /// The `onload` attribute of `<body>`, with a blank before it.
    pub on_load: String,
    pub before: String,
    pub after: String,
    /// Whether it was written to open and close a whole document.
    pub is_for_coqdoc: bool,
    /// A definition's anchor wins over these.
    ids: Vec<String>,
}

impl Surround {
    /// Makes the header and the footer fit our pages. With `is_body_only` there is no document of
    /// ours, so the user's stays whole.
    pub fn new(
        header: Option<&HtmlFile>,
        footer: Option<&HtmlFile>,
        is_body_only: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Surround {
        let text =
            |part: Option<&HtmlFile>| part.map(|part| part.file.text.clone()).unwrap_or_default();
        let as_written =
            Surround { before: text(header), after: text(footer), ..Surround::default() };
        let parts = || header.into_iter().chain(footer);
        let is_trusted = parts().all(|part| part.is_trusted);
        let is_document = !is_body_only && parts().any(|part| opens_document(&part.file.text));
        let taken = match is_trusted && !is_document {
            true => Some(as_written),
            false => as_written.taken_apart(is_trusted),
        };
        let Some(mut surround) = taken else {
            let message = "this HTML would swallow the page's content, so it is left out";
            let warnings = parts().take(1).map(|part| {
                let warning = Diagnostic::warning("header", message).in_file(&part.file.path);
                warning.at(1, 1).hint("close each comment, script and title, and nest less deeply")
            });
            diagnostics.extend(warnings);
            return Surround::default();
        };
        let both = [surround.before.as_str(), &surround.after].concat();
        let ids = both.split(" id=\"").skip(1).filter_map(|rest| rest.split('"').next());
        surround.is_for_coqdoc = is_document;
        surround.ids = ids.map(str::to_owned).collect();
        surround
    }

    fn taken_apart(&self, is_trusted: bool) -> Option<Surround> {
        // A page has one `<main>`.
        let whole = [&self.before, CONTENT, &self.after].concat();
        let whole = whole.replace("<main", "<div").replace("</main>", "</div>");
        if raw_html::is_too_deep(&whole) {
            return None;
        }
        let mut document = Html::parse_document(&whole);
        let elements = document.root_element().descendent_elements();
        let unwanted: Vec<_> = elements.filter(is_unwanted).map(|element| element.id()).collect();
        for id in unwanted {
            document.tree.get_mut(id)?.detach();
        }
        let part = |name| {
            document.root_element().child_elements().find(|part| part.value().name() == name)
        };
        let (head, body) = (part("head")?, part("body")?);
        if !holds_content(body) {
            return None;
        }
        let html = match is_trusted {
            true => without_focus_traps(&body.inner_html()),
            false => sanitised(&body.inner_html()),
        };
        let (before, after) =
            html.split_once(CONTENT).filter(|(_, after)| !after.contains(CONTENT))?;
        let on_load =
            body.attr("onload").filter(|script| is_trusted && !script.contains(".focus()"));
        let heads = head.child_elements().filter(|_| is_trusted);
        Some(Surround {
            head: heads.map(|element| format!("\n{}", element.html())).collect(),
            on_load: on_load
                .map(|script| format!(" onload=\"{}\"", attribute(script)))
                .unwrap_or_default(),
            before: before.to_owned(),
            after: after.to_owned(),
            ..Surround::default()
        })
    }

    /// Fills in the title of one page. `is_anchor` tells the ids that the page has itself.
    pub fn filled(&self, title: &str, is_anchor: impl Fn(&str) -> bool) -> Surround {
        let mut escaped = String::new();
        // Writing to a string cannot fail.
        let _ = HtmlEscaper.write_escaped_str(&mut escaped, title);
        let fill = |html: &str| {
            let taken = self.ids.iter().filter(|id| is_anchor(id));
            let html =
                taken.fold(html.to_owned(), |html, id| html.replace(&format!(" id=\"{id}\""), ""));
            html.replace(TITLE, &escaped)
        };
        Surround {
            head: self.head.replace(TITLE, &escaped),
            on_load: self.on_load.clone(),
            before: fill(&self.before),
            after: fill(&self.after),
            ..Surround::default()
        }
    }
}

/// Warns of the links in a header or a footer that lead nowhere. A header may link to coqdoc's
/// contents and index, which only some options write.
pub fn dead_links(part: &HtmlFile, has_file: impl Fn(&str) -> bool) -> Vec<Diagnostic> {
    let dead = attributes(&part.file.text, "a", "href").into_iter().filter_map(|link| {
        let file = link.value.trim_start_matches("./");
        let hint = match file {
            _ if has_file(file) => return None,
            "toc.html" => "add `--toc`",
            "indexpage.html" => "add `--index indexpage`",
            _ => return None,
        };
        let warning = Diagnostic::warning("dead-link", format!("the site has no file `{file}`"));
        Some(warning.in_file(&part.file.path).at_byte(&part.file.text, link.whole.start).hint(hint))
    });
    dead.collect()
}

fn opens_document(html: &str) -> bool {
    let is_outer =
        |name: &str| ["html", "head", "body"].iter().any(|outer| outer.eq_ignore_ascii_case(name));
    tags(html).any(|tag| is_outer(tag.name))
}

/// What our own page has already, and what only serves coqdoc's.
fn is_unwanted(element: &ElementRef) -> bool {
    let has = |name| element.attr(name).is_some();
    let file = element.attr("href").or(element.attr("src")).unwrap_or("");
    let file = file.split('?').next().and_then(|path| path.rsplit('/').next()).unwrap_or("");
    let is_in_head = || {
        element
            .parent()
            .and_then(ElementRef::wrap)
            .is_some_and(|head| head.value().name() == "head")
    };
    match element.value().name() {
        "title" | "base" => is_in_head(),
        "meta" => {
            has("charset")
                || has("http-equiv")
                || matches!(element.attr("name"), Some("viewport" | "generator"))
        }
        "link" | "script" => COQDOC_FILES.contains(&file),
        _ => element.attr("id") == Some("toggle-proofs"),
    }
}

/// Whether the content stands where a browser would show it.
fn holds_content(body: ElementRef) -> bool {
    body.descendent_elements().any(|element| {
        let is_raw = [
            "script", "style", "textarea", "title", "iframe", "noscript", "xmp", "noembed",
            "noframes",
        ];
        let mut texts = element.children().filter_map(|child| child.value().as_text());
        !is_raw.contains(&element.value().name()) && texts.any(|text| text.contains(CONTENT))
    })
}

/// A header without the attributes that hold the focus. coqdocjs keeps the focus on its content,
/// which would take it from our search field.
fn without_focus_traps(html: &str) -> String {
    let mut kept = String::new();
    let mut done = 0;
    for handler in attributes(html, "div", "onblur") {
        if handler.value.contains(".focus()") {
            kept.push_str(&html[done..handler.whole.start]);
            done = handler.whole.end;
        }
    }
    kept + &html[done..]
}

/// A title that is filled in later must not become part of a URL.
fn sanitised(html: &str) -> String {
    let mut cleaner = ammonia::Builder::default();
    cleaner.attribute_filter(|_, _, value| (!value.contains("@@")).then_some(value.into()));
    cleaner.clean(html).to_string()
}
