//! Has Graphviz draw a DOT file, and fits its SVG into a page.

use std::process::Command;
use std::time::Duration;

use super::dot::{Linker, syntax_error};
use crate::diagnostic::{Diagnostic, Result};
use crate::process;
use crate::project::TextFile;

const LIMIT: Duration = Duration::from_secs(30);

/// `None` if our own layout must serve.
pub fn draw(
    file: &TextFile,
    id: &str,
    safe: bool,
    link: Linker,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<String>> {
    let Ok(program) = which::which("dot") else { return Ok(None) };
    let mut command = Command::new(program);
    command.args(["-Tsvg", "-Gbgcolor=transparent", "-Nfontname=sans-serif"]);
    if safe {
        // Graphviz then reads no image file that the graph names.
        command.env("SERVER_NAME", "rocqfold").env_remove("GV_FILE_PATH");
    }
    let reason = match process::run(command, file.text.clone(), LIMIT) {
        Ok(finished) => {
            match (finished.stderr.split_once("syntax error in line "), picture(&finished.stdout)) {
                (Some((_, rest)), _) => {
                    let (line, near) = rest
                        .lines()
                        .next()
                        .unwrap_or("")
                        .split_once(' ')
                        .unwrap_or((rest.trim(), ""));
                    return Err(syntax_error(
                        file,
                        format!("a syntax error {near}").trim_end(),
                        line.parse().unwrap_or(1),
                        1,
                    ));
                }
                (None, Some(svg)) if finished.succeeded => {
                    let svg = svg
                        .replace(" id=\"", &format!(" id=\"{id}-"))
                        .replace("url(#", &format!("url(#{id}-"));
                    let svg = with_links(&svg, link);
                    return Ok(Some(if safe { sanitized(&svg) } else { svg }));
                }
                _ => finished.stderr.lines().next().unwrap_or("it drew nothing").to_owned(),
            }
        }
        Err(error) => error.to_string(),
    };
    let warning = Diagnostic::warning(
        "graph",
        format!("`dot` failed, so this graph has a simpler layout: {reason}"),
    );
    diagnostics.push(warning.in_file(&file.path).hint("try `dot -Tsvg` on it"));
    Ok(None)
}

/// The first `<svg>` element, without the XML around it.
fn picture(document: &str) -> Option<&str> {
    let svg = &document[document.find("<svg")?..];
    Some(&svg[..svg.find("</svg>")? + "</svg>".len()])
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
    let svg = svg
        .replacen("<svg", "<svg class=\"graphviz\"", 1)
        .replace(" xlink:href=", " href=")
        .replace(" xlink:title=", " aria-label=");
    // Its comments repeat the names, and hold nothing else.
    let svg: String = svg
        .split("<!--")
        .map(|part| part.split_once("-->").map_or(part, |(_, rest)| rest))
        .collect();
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
