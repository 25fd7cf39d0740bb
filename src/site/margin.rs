//! The marks beside a declaration's line. The style sheet gives them their signs.

use super::escape::push_all;
use super::{Site, url};
use crate::span::Lines;
use crate::xref::SymbolId;

pub struct Margin<'s> {
    site: &'s Site<'s>,
    /// The source's URL and its lines, with `-doc-source-url`.
    source: Option<(String, Lines)>,
}

impl<'s> Margin<'s> {
    pub fn new(site: &'s Site<'s>, file: u32) -> Self {
        let text = &site.library.module(file).text;
        Self { site, source: site.urls.source(file).map(|url| (url, Lines::new(text))) }
    }

    pub fn push(&self, out: &mut String, id: SymbolId) {
        let (site, symbol) = (self.site, self.site.library.symbol(id));
        if let Some((url, lines)) = self.source.as_ref().filter(|_| symbol.kind.is_global()) {
            let line = lines.number(symbol.span.start);
            push_mark(out, "source", &format!("{url}#L{line}"), "Source");
        }
        // An admitted result is marked too, since its proof may be hidden or left out.
        if let Some((index, assumption)) = site.assumption_beneath(id) {
            let (class, title) = match assumption.admitted {
                true if assumption.symbol == Some(id) => ("rests admitted", "Admitted"),
                true => ("rests admitted", "Rests on an admitted proof"),
                false => ("rests", "Rests on an axiom"),
            };
            let url = format!("{}#{}", url::ASSUMPTIONS_PAGE, url::assumption_id(index));
            push_mark(out, class, &url, title);
        }
    }
}

fn push_mark(out: &mut String, class: &str, url: &str, title: &str) {
    push_all(out, ["<a class=\"ui ", class, "\" href=\"", url, "\" title=\"", title, "\"></a>"]);
}
