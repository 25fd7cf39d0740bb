//! Writes spans of code as HTML, with their highlights, links and anchors. This is the hot path.

use super::Site;
use super::escape::{push_all, push_attribute, push_text};
use super::margin::Margin;
use super::printing::Replacement;
use super::url;
use crate::source::{Highlight, Kind, Style};
use crate::span::Span;
use crate::xref::{Link, SymbolId, Target};

pub fn class(style: Style) -> &'static str {
    match style {
        Style::Command => "cmd",
        Style::Admitted => "cmd admitted",
        Style::End => "cmd end",
        Style::Keyword => "kw",
        Style::Tactic => "tac",
        Style::String => "str",
        Style::Number => "num",
        Style::Attribute => "attr",
        Style::Comment => "comment",
    }
}

/// Appends a span of `text` with the highlights that lie in it.
pub fn push_highlighted(out: &mut String, text: &str, span: Span, highlights: &[Highlight]) {
    let first = highlights.partition_point(|highlight| highlight.span.end <= span.start);
    let mut at = span.start;
    for highlight in
        highlights[first..].iter().take_while(|highlight| highlight.span.start < span.end)
    {
        let styled =
            Span { start: highlight.span.start.max(at), end: highlight.span.end.min(span.end) };
        push_text(out, Span { start: at, end: styled.start }.of(text));
        push_all(out, ["<span class=\"", class(highlight.style), "\">"]);
        push_text(out, styled.of(text));
        out.push_str("</span>");
        at = styled.end;
    }
    push_text(out, Span { start: at, ..span }.of(text));
}

/// Takes spans in the order of the text. Each list holds what has not been passed yet.
pub struct CodeWriter<'s> {
    site: &'s Site<'s>,
    file: u32,
    text: &'s str,
    highlights: &'s [Highlight],
    links: &'s [Link],
    replacements: &'s [Replacement],
    /// Up to here the text can be copied as it is.
    plain_until: u32,
    has_nul: bool,
    /// The next one last.
    anchors: Vec<(Span, u32)>,
    /// The URL of each external referent, once it has been asked for.
    external: Vec<Option<Option<String>>>,
    margin: Margin<'s>,
}

/// Drops the items that end by `at`, and gives the span of the next.
#[inline]
fn advance<T>(items: &mut &[T], at: u32, span: impl Fn(&T) -> Span) -> Span {
    while let [first, rest @ ..] = items {
        if span(first).end > at {
            return span(first);
        }
        *items = rest;
    }
    Span { start: u32::MAX, end: u32::MAX }
}

impl<'s> CodeWriter<'s> {
    pub fn new(site: &'s Site<'s>, file: u32, replacements: &'s [Replacement]) -> Self {
        let (library, module) = (site.library, site.library.module(file));
        let shown = library.symbols_of(file).filter(|(_, symbol)| !symbol.hidden);
        let mut anchors: Vec<_> = shown.map(|(id, symbol)| (symbol.span, id.symbol)).collect();
        anchors.sort_by_key(|(span, _)| span.start);
        anchors.reverse();
        Self {
            site,
            file,
            text: &module.text,
            highlights: &module.source.highlights,
            links: library.links(file),
            replacements,
            plain_until: 0,
            has_nul: memchr::memchr(0, module.text.as_bytes()).is_some(),
            anchors,
            external: vec![None; module.glob.referents.len()],
            margin: Margin::new(site, file),
        }
    }

    /// Cuts the span into pieces that each have one link or none, and one style or none.
    pub fn write(&mut self, out: &mut String, span: Span) {
        let mut at = span.start;
        while at < span.end {
            let link = advance(&mut self.links, at, |link| link.span);
            let highlight = advance(&mut self.highlights, at, |highlight| highlight.span);
            let anchor = self.anchors.last().map_or(u32::MAX, |(span, _)| span.start);
            let plain_end = span.end.min(link.start).min(highlight.start).min(anchor);
            self.push_text(out, Span { start: at, end: plain_end.max(at) });
            at = at.max(plain_end);
            if at == span.end {
                break;
            }
            let here = self.anchors.iter().rev().take_while(|(span, _)| span.start <= at).count();
            let later = self.anchors.len() - here;
            let mut end = span
                .end
                .min(later.checked_sub(1).map_or(u32::MAX, |next| self.anchors[next].0.start));
            let is_linked = link.start <= at;
            end = end.min(if is_linked { link.end } else { link.start });
            if here > 0 && !is_linked {
                end = end.min(
                    self.anchors[later..]
                        .iter()
                        .map(|(span, _)| span.end)
                        .filter(|&end| end > at)
                        .max()
                        .unwrap_or(end),
                );
            } else if !is_linked {
                end = end.min(highlight.end);
            }
            let piece = Span { start: at, end };
            let style = highlight.covers(piece).then(|| self.highlights[0].style);
            let target = is_linked.then(|| self.links[0].target);
            if here == 0 {
                self.push_piece(out, piece, style, target);
            } else {
                let mut anchors = std::mem::take(&mut self.anchors);
                self.push_anchored(out, piece, style, target, &anchors[later..]);
                anchors.truncate(later);
                self.anchors = anchors;
            }
            at = end;
        }
    }

    #[inline(always)]
    fn push_text(&mut self, out: &mut String, span: Span) {
        if span.end <= self.plain_until {
            out.push_str(span.of(self.text));
        } else {
            self.push_special(out, span);
        }
    }

    /// Appends text that may need escaping or replacing, and finds where that is next so.
    fn push_special(&mut self, out: &mut String, mut span: Span) {
        while let next = advance(&mut self.replacements, span.start, |replacement| replacement.span)
            && next.start < span.end
        {
            if span.covers(next) {
                push_text(out, Span { end: next.start, ..span }.of(self.text));
                out.push_str(&self.replacements[0].html);
                span.start = next.end;
            }
            self.replacements = &self.replacements[1..];
        }
        push_text(out, span.of(self.text));
        if self.replacements.is_empty() && !self.has_nul {
            let rest = &self.text.as_bytes()[span.end as usize..];
            self.plain_until =
                span.end + memchr::memchr3(b'<', b'>', b'&', rest).unwrap_or(rest.len()) as u32;
        }
    }

    fn push_piece(
        &mut self,
        out: &mut String,
        piece: Span,
        style: Option<Style>,
        target: Option<Target>,
    ) {
        let closer = match (target.is_some_and(|target| self.open_link(out, target)), style) {
            (true, None) => {
                out.push_str("\">");
                "</a>"
            }
            (true, Some(style)) => {
                push_all(out, ["\" class=\"", class(style), "\">"]);
                "</a>"
            }
            (false, Some(style)) => {
                push_all(out, ["<span class=\"", class(style), "\">"]);
                "</span>"
            }
            (false, None) => "",
        };
        self.push_text(out, piece);
        out.push_str(closer);
    }

    /// Appends `<a href="…`, if the target has a URL.
    fn open_link(&mut self, out: &mut String, target: Target) -> bool {
        let (urls, from) = (&self.site.urls, Some(self.file));
        let of_page;
        let url = match target {
            Target::Symbol(id) if urls.anchor(id).is_empty() => None,
            Target::Symbol(id) => {
                out.push_str("<a href=\"");
                urls.push_symbol(out, from, id);
                return true;
            }
            Target::Page(_) => {
                of_page = urls.of(from, target);
                of_page.as_deref()
            }
            Target::External(referent) => self.external[referent as usize]
                .get_or_insert_with(|| urls.of(from, target))
                .as_deref(),
        };
        url.inspect(|url| push_all(out, ["<a href=\"", url])).is_some()
    }

    /// A declared name is its own permalink. Other anchors at its place wrap it.
    fn push_anchored(
        &mut self,
        out: &mut String,
        piece: Span,
        style: Option<Style>,
        target: Option<Target>,
        anchors: &[(Span, u32)],
    ) {
        let (site, module) = (self.site, self.file);
        let ids = anchors.iter().rev().map(|&(_, symbol)| SymbolId { module, symbol });
        let is_binder = |id: SymbolId| site.library.symbol(id).kind == Kind::Binder;
        let target = target
            .filter(|&target| ids.clone().all(|id| target != Target::Symbol(id) || is_binder(id)));
        let is_declared = |id: &SymbolId| !site.library.symbol(*id).implied && !is_binder(*id);
        let declared = ids.clone().find(is_declared);
        let permalink = declared.filter(|_| target.is_none());
        declared.into_iter().for_each(|id| self.margin.push(out, id));
        let mut wrappers = 0;
        for id in ids {
            let own = Some(site.urls.anchor(id)).filter(|_| permalink != Some(id));
            for anchor in own.into_iter().chain(url::plain_anchor(site.library.symbol(id))) {
                out.push_str("<span id=\"");
                push_attribute(out, anchor);
                out.push_str("\">");
                wrappers += 1;
                // A faulty `.glob` can put any number of names in one place.
                if wrappers > 16 {
                    out.push_str("</span>");
                    wrappers -= 1;
                }
            }
        }
        match permalink {
            Some(id) => {
                out.push_str("<a id=\"");
                push_attribute(out, site.urls.anchor(id));
                out.push_str("\" href=\"");
                site.urls.push_symbol(out, Some(module), id);
                let opens = if self.opens_scope(id) { " opens" } else { "" };
                push_all(
                    out,
                    ["\" class=\"def ", site.library.symbol(id).kind.word(), opens, "\">"],
                );
                self.push_text(out, piece);
                out.push_str("</a>");
            }
            None => self.push_piece(out, piece, style, target),
        }
        (0..wrappers).for_each(|_| out.push_str("</span>"));
    }

    /// Whether it is a module or a section that an `End` closes.
    fn opens_scope(&self, id: SymbolId) -> bool {
        let sentences = &self.site.library.module(self.file).source.sentences;
        let declaration =
            self.site.library.declaration(id).filter(|declaration| declaration.kind.is_scope());
        declaration.is_some_and(|declaration| match &sentences[declaration.sentence as usize..] {
            [own, next, ..] => own.scope != next.scope,
            _ => false,
        })
    }
}
