//! The fold that lists the names which an `Include` or a functor gives to a module.

use crate::base::diagnostic::counted;
use crate::base::name::{last_part, split_name, within};
use crate::module::ModuleId;
use crate::site::PageId;
use crate::site::html::escape::{push_all, push_attribute, push_text};
use crate::site::html::url;
use crate::site::html::urls::Urls;
use crate::xref::{Fold, Library, LocalId, SymbolId, Target};

/// Appends the fold of one command of a module.
pub fn push_fold(out: &mut String, library: &Library, urls: &Urls, module: ModuleId, fold: &Fold) {
    if let Some(count) = fold.left_out {
        let words = format!(
            "It gives about {}, which this site has no room to list.",
            counted(count, "name")
        );
        return push_all(out, ["<span class=\"ui lent\">", &words, "</span>"]);
    }
    let more = if fold.has_unknown { ", and more from another library" } else { "" };
    let count = counted(fold.names.len(), "name");
    push_all(
        out,
        ["<details class=\"ui lent\"><summary>It gives ", &count, more, "</summary><dl>"],
    );
    let symbol = |&local: &LocalId| SymbolId { module, local };
    let start = library.symbol(symbol(&fold.names[0])).span.start;
    let source = &library.module(module).source;
    // The sentence of `Module N := M` stands outside `N`, so there the names keep their `N.`
    let path = &source.scope_at(start).module_path;
    for names in
        fold.names.chunk_by(|a, b| home_of(library, symbol(a)) == home_of(library, symbol(b)))
    {
        out.push_str("<dt>");
        push_text(out, home_of(library, symbol(&names[0])));
        out.push_str("<dd>");
        names.iter().for_each(|local| push_name(out, library, urls, symbol(local), path));
    }
    out.push_str("</dl></details>");
}

/// What the module is called that has the text of a lent name.
fn home_of<'l>(library: &'l Library, id: SymbolId) -> &'l str {
    let text = library.text_of(id);
    match (library.foreign_lender(id), split_name(library.symbol(text).name).0) {
        (Some(("", _)), _) => "Another library",
        (Some((file, _)), _) => file,
        (None, "") => last_part(&library.module(text.module).name),
        (None, path) => path,
    }
}

/// Appends one name with its anchor, as a link to its text.
fn push_name(out: &mut String, library: &Library, urls: &Urls, id: SymbolId, path: &str) {
    let (from, symbol) = (PageId::Module(id.module), library.symbol(id));
    if let Some(plain) = url::plain_anchor(symbol) {
        push_all(out, ["<span id=\"", plain, "\"></span>"]);
    }
    out.push_str("<a id=\"");
    push_attribute(out, urls.anchor(id));
    out.push_str("\" href=\"");
    let text = library.text_of(id);
    let elsewhere = match library.foreign_lender(id) {
        Some((file, path)) => urls.foreign(file, path).filter(|_| !file.is_empty()),
        None => {
            urls.is_elsewhere(text.module).then(|| urls.of(from, Target::Symbol(text))).flatten()
        }
    };
    match elsewhere {
        Some(url) => out.push_str(&url),
        None => urls.push_symbol(out, from, if urls.is_elsewhere(text.module) { id } else { text }),
    }
    out.push_str("\">");
    push_text(out, within(path, symbol.name));
    out.push_str("</a> ");
}
