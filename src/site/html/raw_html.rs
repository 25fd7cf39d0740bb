//! The author's own HTML: kept within its comment, and sanitised with `--safe`.

use std::borrow::Cow;

use crate::base::diagnostic::NESTING_LIMIT;
use crate::markup::html::tags;

/// Elements that need no closing tag, and so add no depth.
const SELF_ENDING: [&str; 14] =
    ["br", "hr", "img", "input", "wbr", "col", "p", "li", "dt", "dd", "tr", "td", "th", "option"];

/// One piece of an author's HTML, which may be a lone tag, as it may be shown.
pub fn admit(html: &str, safe: bool) -> Cow<'_, str> {
    if !safe {
        return html.into();
    }
    let clean = |html: &str| {
        if is_too_deep(html) { ammonia::clean_text(html) } else { ammonia::clean(html) }
    };
    let mut found = tags(html);
    match (found.next(), found.next()) {
        // The sanitiser would close a lone tag at once, though its partner is in a later piece.
        (Some(tag), None) if tag.at == 0 && html.ends_with('>') => {
            let closer = format!("</{}>", tag.name.to_ascii_lowercase());
            let cleaned =
                clean(&if tag.closes { closer.replace('/', "") } else { html.to_owned() });
            match (tag.closes, cleaned.strip_suffix(&closer)) {
                (true, kept) => kept.map_or("".into(), |_| closer.clone().into()),
                (false, opener) => opener.unwrap_or(&cleaned).to_owned().into(),
            }
        }
        _ => clean(html).into(),
    }
}

/// Whether HTML is nested too deeply to be parsed. The HTML parser takes quadratic time on deep
/// nesting.
pub fn is_too_deep(html: &str) -> bool {
    let mut open: Vec<&str> = Vec::new();
    let nesting = tags(html)
        .filter(|tag| !SELF_ENDING.iter().any(|name| name.eq_ignore_ascii_case(tag.name)));
    for tag in nesting {
        let rest = &html.as_bytes()[tag.at + 1..];
        let end = memchr::memchr2(b'<', b'>', rest).unwrap_or(0);
        if tag.closes {
            open.pop_if(|name| name.eq_ignore_ascii_case(tag.name));
        } else if !(rest[..end].ends_with(b"/")
            && open.iter().any(|name| matches!(*name, "svg" | "math")))
        {
            open.push(tag.name);
        }
        // Our own markup around the author's takes up to two elements a level.
        if open.len() > 3 * NESTING_LIMIT {
            return true;
        }
    }
    false
}

/// The same content with every element closed and no stray closing tag, as a browser reads it.
///
/// `None` if it is too deep, or if it would still swallow what follows, as an open `<!--` does.
pub fn balanced(html: &str) -> Option<String> {
    const END: &str = "<!--end-->";
    let swallows = ["script", "style", "textarea", "iframe", "noscript"].iter().any(|name| {
        let last = tags(html).filter(|tag| tag.name.eq_ignore_ascii_case(name)).last();
        last.is_some_and(|tag| !tag.closes)
    });
    let is_in_comment = html.rfind("<!--").is_some_and(|open| !html[open..].contains("-->"));
    if swallows || is_in_comment || is_too_deep(html) {
        return None;
    }
    let parse = |html: &str| scraper::Html::parse_fragment(html).root_element().inner_html();
    let mut balanced = html.to_owned();
    // Misnested HTML can read differently once it is written out, so it is read until it settles.
    for _ in 0..3 {
        // An element in a paragraph ends it, and the paragraph's own end then makes an empty one.
        balanced = parse(&balanced).replace("<p></p>", "");
        let enclosed = format!("<div>{balanced}</div>{END}");
        if parse(&enclosed) == enclosed {
            return Some(balanced);
        }
    }
    None
}

/// Whether following a link or loading an image cannot run a script.
pub fn is_safe_url(url: &str) -> bool {
    let scheme = url.split(['/', '?', '#']).next().and_then(|first| first.split_once(':'));
    scheme.is_none_or(|(scheme, _)| {
        ["http", "https", "mailto", "ftp"].contains(&scheme.to_ascii_lowercase().as_str())
    })
}
