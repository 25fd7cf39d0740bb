//! A declaration's code on a page that is not its module's: with links, and with no anchors.

use super::highlight::class;
use super::link;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span, advance, column};
use crate::model::{Code, ContextLine, Excerpt, Fragment, Model};
use crate::module::ModuleId;
use crate::site::PageId;
use crate::site::html::SCROLLS;
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::urls::Urls;
use crate::xref::{SymbolId, Target};

/// Writes excerpts.
#[derive(Clone, Copy)]
pub struct ExcerptWriter<'a> {
    pub model: Model<'a>,
    pub urls: &'a Urls<'a>,
    /// Whether comments and hidden parts are shown too.
    pub is_whole: bool,
    /// The id of the place on this page that shows a symbol, if there is one.
    pub place_of: &'a dyn Fn(SymbolId) -> Option<String>,
}

impl<'a> ExcerptWriter<'a> {
    /// A writer of statements as their previews have them.
    pub fn new(model: Model<'a>, urls: &'a Urls<'a>) -> Self {
        ExcerptWriter { model, urls, is_whole: false, place_of: &|_| None }
    }

    /// Appends a block with the context and the code, and what else is known of the statement.
    pub fn push(self, out: &mut String, excerpt: &Excerpt) {
        let home = excerpt.entry.text.module;
        push_all(out, ["<pre class=\"rocq\"", SCROLLS, ">"]);
        self.push_lines(out, home, &excerpt.context);
        self.push_code(out, home, excerpt.entry.statement, Some(excerpt.entry.text));
        out.push_str("</pre>");
        if let Some(inferred) = excerpt.inferred_type.filter(|_| is_unclear(excerpt)) {
            out.push_str("<pre class=\"rocq inferred\">");
            push_text(out, inferred);
            out.push_str("</pre>");
        } else if !excerpt.doubtful.is_empty() {
            out.push_str("<p class=\"doubtful\">Its proof may also use:</p>");
            push_all(out, ["<pre class=\"rocq\"", SCROLLS, ">"]);
            self.push_lines(out, home, &excerpt.doubtful);
            out.push_str("</pre>");
        }
    }

    /// Appends lines of context, each with its line break.
    pub fn push_lines<'l>(
        self,
        out: &mut String,
        home: ModuleId,
        lines: impl IntoIterator<Item = &'l ContextLine<'l>>,
    ) {
        for ContextLine(fragments) in lines {
            out.push_str("<span class=\"taken\">");
            for fragment in fragments {
                match *fragment {
                    Fragment::Code(code) => self.push_code(out, home, code, None),
                    Fragment::Joint(joint) => out.push_str(joint),
                }
            }
            out.push_str("</span>\n");
        }
    }

    /// Appends code without the indentation of its first line. The name of `declared` leads to its
    /// place in its module.
    pub fn push_code(
        self,
        out: &mut String,
        home: ModuleId,
        code: Code,
        declared: Option<SymbolId>,
    ) {
        let (text, mut html) = (code.module.text.as_str(), String::new());
        let mut done = code.span.start;
        for stretch in
            if self.is_whole { code.between_comments() } else { code.stretches().collect() }
        {
            let comment =
                Span { start: std::mem::replace(&mut done, stretch.end), end: stretch.start };
            if self.is_whole && !comment.is_empty() {
                html.push_str("<span class=\"comment\">");
                push_text(&mut html, comment.of(text));
                html.push_str("</span>");
            } else if stretch.of(text).starts_with(|c: char| c.is_ascii_whitespace()) {
                // The blanks before a comment go with it.
                html.truncate(html.trim_ascii_end().len());
            }
            let mut at = stretch.start;
            for (span, target) in self.links_in(home, stretch, declared) {
                self.push_styled(&mut html, home, Span { start: at, end: span.start });
                let is_declared = declared.map(Target::Symbol) == Some(target);
                let is_link = (!is_declared && self.open_link_on_page(&mut html, target))
                    || self.open_link(&mut html, home, target);
                html.push_str(if is_link && is_declared { "\" class=\"declared" } else { "" });
                html.push_str(if is_link { "\">" } else { "" });
                self.push_styled(&mut html, home, span);
                html.push_str(if is_link { "</a>" } else { "" });
                at = span.end;
            }
            self.push_styled(&mut html, home, Span { start: at, end: stretch.end });
        }
        let indent = if html.contains('\n') { column(text, code.span.start) } else { 0 };
        out.push_str(&html.replace(&format!("\n{}", " ".repeat(indent)), "\n"));
    }

    /// The links that lie within a span, in order. A bound variable needs none.
    fn links_in(
        self,
        home: ModuleId,
        span: Span,
        declared: Option<SymbolId>,
    ) -> Vec<(Span, Target)> {
        let library = self.model.library;
        let name = declared.map(|id| (library.symbol(id).span, Target::Symbol(id)));
        let used = library.links_in(home, span).iter().map(|link| (link.span, link.target()));
        let mut links: Vec<(Span, Target)> = name.into_iter().chain(used).collect();
        links.sort_by_key(|(own, _)| own.start);
        let mut end = span.start;
        links.retain(|&(own, target)| {
            let is_bound = matches!(target, Target::Symbol(id)
                if matches!(library.symbol(id).kind, Kind::Binder | Kind::Variable));
            let is_kept = !is_bound && !own.is_empty() && own.start >= end && span.covers(own);
            end = if is_kept { own.end } else { end };
            is_kept
        });
        links
    }

    fn open_link_on_page(self, out: &mut String, target: Target) -> bool {
        let Target::Symbol(id) = target else { return false };
        let Some(place) = (self.place_of)(id) else { return false };
        push_all(out, ["<a href=\"#", &place]);
        let has_preview = self.model.analysis.is_in_site[id.module];
        if let Some(key) = self.urls.preview_key(id).filter(|_| has_preview) {
            push_all(out, ["\" data-preview=\"", &key]);
        }
        true
    }

    /// Appends `<a href="…`, with its last attribute left open, if the target has a URL or a preview.
    pub fn open_link(self, out: &mut String, home: ModuleId, target: Target) -> bool {
        let Model { library, analysis, .. } = self.model;
        let is_in_site = |id: SymbolId| {
            analysis.is_in_site[id.module] && analysis.is_in_site[library.text_of(id).module]
        };
        match target {
            // Another library's module that is not part of the site has no previews.
            Target::Symbol(id) if !is_in_site(id) => {
                let url = self.urls.anywhere(target);
                url.inspect(|url| push_all(out, ["<a href=\"", url])).is_some()
            }
            Target::External(_) => {
                link::open(out, library, self.urls, PageId::Module(home), target)
            }
            _ => link::open(out, library, self.urls, PageId::Front, target),
        }
    }

    /// Appends a span with its highlights. They have classes, since they may stand within prose.
    fn push_styled(self, out: &mut String, home: ModuleId, span: Span) {
        let module = self.model.library.module(home);
        let all = &module.source.highlights;
        let mut highlights = &all[all.partition_point(|it| it.span().end <= span.start)..];
        let mut at = span.start;
        while at < span.end {
            let next = advance(&mut highlights, at, |highlight| highlight.span());
            let within = |offset: Offset| offset.clamp(at, span.end);
            let styled = Span { start: within(next.start), end: within(next.end) };
            push_text(out, Span { start: at, end: styled.start }.of(&module.text));
            if !styled.is_empty() {
                push_all(out, ["<span class=\"", class(highlights[0].style()), "\">"]);
                push_text(out, styled.of(&module.text));
                out.push_str("</span>");
            }
            at = styled.end;
        }
    }
}

/// Whether the source alone leaves in doubt what is stated.
fn is_unclear(excerpt: &Excerpt) -> bool {
    !excerpt.doubtful.is_empty() || excerpt.entry.text != excerpt.entry.id
}
