//! Tells whether a file in the output folder could run a script that we did not write.

use scraper::{ElementRef, Html};

use super::html::{raw_html, url};
use super::pages::assets::{DATA_START, EARLY_SCRIPT, REDIRECT_SCRIPT, RELEASED_DATA_START};

/// The elements that bring other content in, or change where the page's own comes from.
const EMBEDDING: [&str; 9] =
    ["iframe", "frame", "object", "embed", "base", "form", "applet", "set", "animate"];

/// Whether a browser would run something in this file. `content` reads it, and fails for a link.
pub fn can_run_script(name: &str, content: impl FnOnce() -> Option<Vec<u8>>) -> bool {
    let is_harmless: fn(&str) -> bool =
        match name.rsplit('.').next().unwrap_or("").to_ascii_lowercase().as_str() {
            "js" | "mjs" => is_only_data,
            "html" | "htm" => has_only_our_scripts,
            "svg" | "svgz" | "xhtml" | "xht" | "xml" | "shtml" => |_| false,
            _ => return false,
        };
    !content().is_some_and(|bytes| str::from_utf8(&bytes).is_ok_and(is_harmless))
}

/// Whether a script does nothing but give data. Previews are put into a page as HTML, so each
/// string of the data must be harmless too.
fn is_only_data(script: &str) -> bool {
    let json =
        [DATA_START, RELEASED_DATA_START].iter().find_map(|start| script.strip_prefix(start));
    let value = json
        .and_then(|json| serde_json::from_str::<serde_json::Value>(json.strip_suffix(";\n")?).ok());
    value.is_some_and(|value| {
        let pieces =
            ["html", "lines"].into_iter().filter_map(|key| value[key].as_array()).flatten();
        pieces.into_iter().all(|piece| piece.as_str().is_some_and(has_only_our_scripts))
    })
}

fn has_only_our_scripts(html: &str) -> bool {
    !raw_html::is_too_deep(html)
        && Html::parse_document(html).tree.nodes().filter_map(ElementRef::wrap).all(is_harmless)
}

fn is_harmless(element: ElementRef) -> bool {
    let is_harmless_attribute = |(name, value): (&str, &str)| match name {
        "href" | "src" => raw_html::is_safe_url(value) || value == "data:,",
        _ => !name.starts_with("on"),
    };
    let is_ours = || match element.attr("src") {
        Some(source) => source == url::SCRIPT,
        None => [EARLY_SCRIPT, REDIRECT_SCRIPT].contains(&&*String::from_iter(element.text())),
    };
    let name = element.value().name();
    !EMBEDDING.contains(&name)
        && (name != "script" || is_ours())
        && element.value().attrs().all(is_harmless_attribute)
}
