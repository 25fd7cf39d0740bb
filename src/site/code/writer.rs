//! Writes spans of code as HTML, with their highlights, links and anchors. This is the hot path.

use super::highlight::{class, push_styled};
use super::margin::Margin;
use super::printing::Replacement;
use super::tally::Tally;
use super::text::Text;
use super::{lent, link};
use crate::base::id::Id;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span, advance};
use crate::model::Model;
use crate::module::ModuleId;
use crate::site::PageId;
use crate::site::html::escape::{push_all, push_attribute};
use crate::site::html::url;
use crate::site::html::urls::Urls;
use crate::syntax::{Declaration, Highlight, Style};
use crate::xref::{Fold, Library, Link, SymbolId, Target};

/// A faulty `.glob` can put any number of names in one place. Beyond these, anchors stand side by side.
const MOST_NESTED_ANCHORS: usize = 16;

/// Takes spans in the order of the text. Each list holds what has not been passed yet.
pub struct CodeWriter<'a> {
    model: Model<'a>,
    library: &'a Library<'a>,
    urls: &'a Urls<'a>,
    module: ModuleId,
    margin: Margin<'a>,
    text: Text<'a>,
    highlights: &'a [Highlight],
    links: &'a [Link],
    /// The next one last.
    anchors: Vec<Anchor>,
    /// The URL of each external referent, once it has been asked for.
    external: Vec<Option<Option<String>>>,
    pub tally: Tally,
}

#[derive(Clone, Copy)]
struct Anchor {
    span: Span,
    symbol: SymbolId,
}

/// A stretch of code with one link or none, and one style or none.
#[derive(Clone, Copy)]
struct Piece {
    span: Span,
    style: Option<Style>,
    link: Option<Link>,
}

/// The elements around a piece that only carry its anchors.
#[derive(Default)]
struct Wrappers {
    open: usize,
}

impl Wrappers {
    fn open(&mut self, out: &mut String, push_anchor: impl FnOnce(&mut String)) {
        out.push_str("<span id=\"");
        push_anchor(out);
        out.push_str("\">");
        match self.open < MOST_NESTED_ANCHORS {
            true => self.open += 1,
            false => out.push_str("</span>"),
        }
    }

    fn close(self, out: &mut String) {
        (0..self.open).for_each(|_| out.push_str("</span>"));
    }
}

fn start_of_next(anchors: &[Anchor]) -> Offset {
    anchors.last().map_or(Offset::MAX, |next| next.span.start)
}

impl<'a> CodeWriter<'a> {
    /// Starts at the beginning of a module.
    pub fn new(
        model: Model<'a>,
        urls: &'a Urls<'a>,
        id: ModuleId,
        margin: Margin<'a>,
        replacements: &'a [Replacement],
    ) -> Self {
        let (library, module) = (model.library, model.library.module(id));
        let shown = library.symbols_of(id).filter(|(_, it)| !it.hidden && !it.is_lent());
        let mut anchors: Vec<_> =
            shown.map(|(id, symbol)| Anchor { span: symbol.span, symbol: id }).collect();
        anchors.sort_by_key(|anchor| anchor.span.start);
        anchors.reverse();
        Self {
            model,
            library,
            urls,
            module: id,
            margin,
            text: Text::new(&module.text, replacements),
            highlights: &module.source.highlights,
            links: library.links(id),
            anchors,
            tally: Tally::default(),
            external: vec![None; module.glob.referents.len()],
        }
    }

    /// Appends a span of code, with its links, anchors and highlights.
    pub fn write(&mut self, out: &mut String, span: Span) {
        let mut at = span.start;
        while at < span.end {
            let before_anchor = start_of_next(&self.anchors).clamp(at, span.end);
            self.write_unanchored(out, Span { start: at, end: before_anchor });
            at = before_anchor;
            if at < span.end {
                at = self.write_anchored(out, Span { start: at, ..span });
            }
        }
    }

    /// Appends a span in which no anchor starts.
    fn write_unanchored(&mut self, out: &mut String, Span { start: mut at, end }: Span) {
        while at < end {
            let link = advance(&mut self.links, at, |link| link.span);
            let highlight = advance(&mut self.highlights, at, |highlight| highlight.span());
            let start = link.start.min(highlight.start).min(end).max(at);
            if at < start {
                self.text.push(out, Span { start: at, end: start });
            }
            if start == end {
                return;
            } else if link.start <= start {
                at = link.end.min(end);
                let span = Span { start, end: at };
                let style = highlight.covers(span).then(|| self.highlights[0].style());
                self.push_link(out, span, style, self.links[0]);
                // So `advance` need not guess which list has gone on.
                self.links = &self.links[usize::from(at == link.end)..];
            } else {
                at = highlight.end.min(link.start).min(end);
                push_styled(
                    out,
                    &mut self.text,
                    Span { start, end: at },
                    self.highlights[0].style(),
                );
                self.highlights = &self.highlights[usize::from(at == highlight.end)..];
            }
        }
    }

    /// Appends the piece that a span starts with, which has anchors. Gives where that ends.
    fn write_anchored(&mut self, out: &mut String, Span { start, end }: Span) -> Offset {
        let link = advance(&mut self.links, start, |link| link.span);
        let highlight = advance(&mut self.highlights, start, |highlight| highlight.span());
        let mut anchors = std::mem::take(&mut self.anchors);
        let starting = anchors.iter().rev().take_while(|next| next.span.start <= start).count();
        let (later, here) = anchors.split_at(anchors.len() - starting);
        // A link decides where the piece ends; else an anchor does.
        let is_linked = link.start <= start;
        let ends = here.iter().map(|anchor| anchor.span.end).filter(|&end| end > start);
        let own_end =
            if is_linked { link.end } else { ends.max().unwrap_or(Offset::MAX).min(link.start) };
        let span = Span { start, end: own_end.min(start_of_next(later)).min(end) };
        let style = highlight.covers(span).then(|| self.highlights[0].style());
        self.push_anchored(
            out,
            Piece { span, style, link: is_linked.then(|| self.links[0]) },
            here,
        );
        anchors.truncate(later.len());
        self.anchors = anchors;
        span.end
    }

    /// Appends the names that a command gives to its module.
    pub fn write_fold(&self, out: &mut String, fold: &Fold) {
        lent::push_fold(out, self.library, self.urls, self.module, fold);
    }

    fn push_piece(&mut self, out: &mut String, Piece { span, style, link }: Piece) {
        match (link, style) {
            (Some(link), _) => self.push_link(out, span, style, link),
            (None, Some(style)) => push_styled(out, &mut self.text, span, style),
            (None, None) => self.text.push(out, span),
        }
    }

    #[inline(always)]
    fn push_link(&mut self, out: &mut String, span: Span, style: Option<Style>, link: Link) {
        let is_link = self.open_link(out, link.target());
        self.tally.count(link, is_link);
        if !is_link {
            return self.push_unlinked(out, Piece { span, style, link: None }, link.target());
        } else if let Some(style) = style {
            push_all(out, ["\" class=\"", class(style)]);
        }
        out.push_str("\">");
        self.text.push(out, span);
        out.push_str("</a>");
    }

    /// A name whose target has no URL.
    fn push_unlinked(&mut self, out: &mut String, piece: Piece, target: Target) {
        match target {
            Target::Symbol(hidden) if self.library.symbol(hidden).kind != Kind::Binder => {
                self.push_unshown(out, piece, hidden)
            }
            _ => self.push_piece(out, piece),
        }
    }

    /// A name whose definition is on no page. It is no link, but it tells why.
    fn push_unshown(&mut self, out: &mut String, piece: Piece, hidden: SymbolId) {
        let style = piece.style.map_or("", class);
        push_all(out, ["<span class=\"unshown", if style.is_empty() { "" } else { " " }, style]);
        push_all(
            out,
            [
                "\" title=\"This ",
                self.library.symbol(hidden).kind.word(),
                " is in a hidden part of ",
            ],
        );
        push_attribute(out, &self.library.module(hidden.module).name);
        out.push_str("\">");
        self.text.push(out, piece.span);
        out.push_str("</span>");
    }

    /// Appends `<a href="…`, if the target has a URL.
    #[inline(always)]
    fn open_link(&mut self, out: &mut String, target: Target) -> bool {
        let (urls, from) = (self.urls, PageId::Module(self.module));
        let Target::External(referent) = target else {
            return link::open(out, self.library, urls, from, target);
        };
        let url = self.external[referent].get_or_insert_with(|| urls.of(from, target));
        url.as_ref().inspect(|url| push_all(out, ["<a href=\"", url])).is_some()
    }

    /// Writes a piece of code with its anchors. A declared name is its own permalink. Other anchors
    /// at its place wrap it, as `tree_ind` wraps `tree`. `anchors` has the first one last.
    fn push_anchored(&mut self, out: &mut String, mut piece: Piece, anchors: &[Anchor]) {
        let library = self.library;
        let symbols = || anchors.iter().rev().map(|anchor| anchor.symbol);
        let is_binder = |id: SymbolId| library.kind(id) == Kind::Binder;
        let links_to_itself = |id| {
            piece.link.is_some_and(|link| link.target() == Target::Symbol(id)) && !is_binder(id)
        };
        if symbols().any(links_to_itself) {
            piece.link = None;
        }
        let declared = symbols().find(|&id| !is_binder(id) && !library.symbol(id).implied);
        if let Some(id) = declared {
            self.margin.push(out, id);
        }
        let permalink = declared.filter(|_| piece.link.is_none());

        let mut wrappers = Wrappers::default();
        for id in symbols() {
            if permalink != Some(id) {
                wrappers.open(out, |out| self.urls.push_anchor(out, id));
            }
            if !self.urls.is_anchor_its_name(id)
                && let Some(plain) = url::plain_anchor(library.symbol(id))
            {
                wrappers.open(out, |out| push_attribute(out, plain));
            }
        }
        match permalink {
            Some(id) => self.push_permalink(out, piece.span, id),
            None => self.push_piece(out, piece),
        }
        wrappers.close(out);
    }

    fn push_permalink(&mut self, out: &mut String, name: Span, id: SymbolId) {
        out.push_str("<a id=\"");
        self.urls.push_anchor(out, id);
        out.push_str("\" href=\"");
        self.urls.push_symbol(out, PageId::Module(self.module), id);
        if self.library.symbol(id).kind == Kind::Instance
            && let Some(label) = self.model.label(id)
        {
            out.push_str("\" title=\"");
            push_attribute(out, &label);
        }
        let opens = if self.opens_scope(id) { " opens" } else { "" };
        push_all(out, ["\" class=\"def ", self.library.symbol(id).kind.word(), opens, "\">"]);
        self.text.push(out, name);
        out.push_str("</a>");
    }

    /// Whether it is a module or a section that an `End` closes.
    fn opens_scope(&self, id: SymbolId) -> bool {
        let sentences = &self.library.module(self.module).source.sentences;
        let opens = |written: &Declaration| {
            let from_own = &sentences[written.sentence.index()..];
            written.kind.is_scope()
                && matches!(from_own, [own, next, ..] if own.scope != next.scope)
        };
        self.library.kind(id).is_scope() && self.library.declaration(id).is_some_and(opens)
    }
}
