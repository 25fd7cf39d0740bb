//! The fence `rocq-quote`, which shows statements as the sources have them.

use super::names::Named;
use super::resolver::Resolver;
use crate::base::span::Offset;
use crate::markup::Node;
use crate::site::code::{ExcerptWriter, mark_of_assumption};
use crate::site::html::escape::{push_all, push_text};
use crate::xref::SymbolId;

impl Resolver<'_, '_> {
    /// The statement of the name on each line.
    pub(super) fn quotes(&mut self, lines: &str) -> Node {
        let mut html = String::new();
        for name in lines.lines().map(str::trim) {
            // The fence's first line is its opener.
            let rest = self.file.file.text.get(self.at as usize..).unwrap_or("");
            self.at += rest.find('\n').map_or(0, |end| end + 1) as Offset;
            if name.is_empty() {
                continue;
            }
            match self.quotable(name) {
                Some(id) => self.push_quote(&mut html, id),
                None => {
                    html.push_str("<pre class=\"verbatim\">");
                    push_text(&mut html, name);
                    html.push_str("</pre>\n");
                }
            }
        }
        Node::Rendered(html)
    }

    /// The declaration that a name means, if this run has its text.
    fn quotable(&mut self, name: &str) -> Option<SymbolId> {
        let names = &self.site.names;
        let library = names.model.library;
        let named = self.only_or_warn(name, &names.declarations(name))?;
        match named {
            Named::Symbol(id) if library.declaration(library.text_of(id)).is_some() => Some(id),
            _ => {
                let message = format!("this run has no source of `{}`", names.full_name(named));
                self.warn(name, message, "give its source or its .glob too");
                None
            }
        }
    }

    fn push_quote(&mut self, out: &mut String, id: SymbolId) {
        let names = &self.site.names;
        let (model, urls) = (names.model, names.urls);
        let excerpt = model.excerpt(id);
        let entry = &excerpt.entry;
        out.push_str("<figure class=\"quote\">");
        ExcerptWriter::new(model, urls).push(out, &excerpt);
        out.push_str("<figcaption>");
        let attributes = self.cite(Named::Symbol(id));
        push_all(out, ["<a", attributes.as_deref().unwrap_or(""), ">"]);
        push_text(out, &names.full_name(Named::Symbol(id)));
        out.push_str("</a>");
        if entry.text != entry.id {
            out.push_str(" <span>has this text from ");
            push_text(out, &names.full_name(Named::Symbol(entry.text)));
            out.push_str("</span>");
        }
        let mark = mark_of_assumption(&model.analysis.assumptions, urls, entry.id);
        if let Some(mark) = mark.filter(|_| model.analysis.is_in_site[id.module]) {
            push_all(
                out,
                [
                    " <a class=\"ui ",
                    mark.class,
                    "\" href=\"",
                    &mark.url,
                    "\">",
                    &mark.title,
                    "</a>",
                ],
            );
        } else if let Some(word) = entry.standing.word() {
            push_all(out, [" <span class=\"admitted\">", word, "</span>"]);
        }
        out.push_str("</figcaption></figure>\n");
    }
}
