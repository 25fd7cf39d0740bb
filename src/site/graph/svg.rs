//! Fits the SVG that Graphviz drew into a page.

use super::Linker;

/// Fits Graphviz's picture into a page. `id` starts each id within the picture, so that two
/// pictures can share a page.
pub fn fit(svg: &str, id: &str, safe: bool, link: Linker) -> String {
    let svg = svg
        .replace(" id=\"", &format!(" id=\"{id}-"))
        .replace("url(#", &format!("url(#{id}-"))
        .replacen("<svg", "<svg class=\"graphviz\"", 1)
        .replace(" xlink:href=", " href=")
        .replace(" xlink:title=", " aria-label=");
    let svg = with_links(&without_comments(&svg), link);
    if safe { sanitized(&svg) } else { svg }
}

/// A drawing without its comments, which repeat the names and hold nothing else.
fn without_comments(svg: &str) -> String {
    svg.split("<!--").map(|part| part.split_once("-->").map_or(part, |(_, rest)| rest)).collect()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

fn unescaped(xml: &str) -> String {
    scraper::Html::parse_fragment(xml).root_element().text().collect()
}

/// Links each node that has no `URL` of its own, by its name or else by its label.
fn with_links(svg: &str, link: Linker) -> String {
    const NODE: &str = " class=\"node\">";
    let mut parts = svg.split(NODE);
    let mut linked = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let (node, rest) = part.split_at(part.find("</g>").unwrap_or(0));
        let name = between(node, "<title>", "</title>").map(unescaped);
        let label = || Some(unescaped(between(node, "<text", "</text>")?.split_once('>')?.1));
        let url = name
            .and_then(|name| link(&name))
            .or_else(|| link(&label()?))
            .filter(|_| !node.contains("<a "));
        match url {
            Some(url) => linked.extend([NODE, "<a href=\"", &url, "\">", node, "</a>", rest]),
            None => linked.extend([NODE, part]),
        }
    }
    linked
}

/// Keeps the shapes, and of links only those that cannot run a script.
fn sanitized(svg: &str) -> String {
    const TAGS: &str = "svg g a title text path polygon polyline ellipse";
    const ATTRIBUTES: &str = "viewBox width height transform d points cx cy rx ry x y fill fill-opacity stroke \
        stroke-width stroke-dasharray text-anchor font-family font-size font-weight font-style href aria-label";
    let classes = ["graphviz", "graph", "node", "edge", "cluster"];
    let mut sanitizer = ammonia::Builder::empty();
    sanitizer.tags(TAGS.split(' ').collect()).generic_attributes(ATTRIBUTES.split(' ').collect());
    sanitizer.add_allowed_classes("svg", classes).add_allowed_classes("g", classes).link_rel(None);
    sanitizer.clean(svg).to_string()
}
