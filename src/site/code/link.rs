//! The start of a link in code.

use crate::site::PageId;
use crate::site::html::escape::push_all;
use crate::site::html::urls::Urls;
use crate::xref::{Library, Target};

/// Appends `<a href="…`, with its last attribute left open, if the target has a URL or a preview.
#[inline(always)]
pub fn open(
    out: &mut String,
    library: &Library,
    urls: &Urls,
    from: PageId,
    target: Target,
) -> bool {
    match target {
        Target::Symbol(id) if urls.is_ordinary(id) => {
            out.push_str("<a href=\"");
            urls.push_symbol(out, from, id);
            true
        }
        _ => open_unusual(out, library, urls, from, target),
    }
}

/// The same for a target that is no anchor of a written declaration on this site.
fn open_unusual(
    out: &mut String,
    library: &Library,
    urls: &Urls,
    from: PageId,
    target: Target,
) -> bool {
    let mut open = |url: &String| push_all(out, ["<a href=\"", url]);
    match target {
        // The link leads to the text, and previews the name as it is written here.
        Target::Symbol(id) if library.symbol(id).is_lent() => {
            let text = urls.of(from, Target::Symbol(library.text_of(id)));
            match text.or_else(|| urls.of(from, target)) {
                Some(url) => push_all(out, ["<a href=\"", &url]),
                None => out.push_str("<a tabindex=\"0\" role=\"button"),
            }
            out.push_str("\" data-preview=\"");
            urls.push_symbol(out, from, id);
            true
        }
        Target::Symbol(id) if urls.is_elsewhere(id.module) => {
            match (urls.of(from, target), urls.preview_key(id)) {
                (Some(url), Some(key)) => {
                    push_all(out, ["<a href=\"", &url, "\" data-preview=\"", &key]);
                    true
                }
                (None, Some(key)) => {
                    push_all(out, ["<a tabindex=\"0\" role=\"button\" data-preview=\"", &key]);
                    true
                }
                (url, None) => url.inspect(open).is_some(),
            }
        }
        Target::Symbol(_) => false,
        Target::Page(_) | Target::External(_) => {
            urls.of(from, target).inspect(|url| open(url)).is_some()
        }
    }
}
