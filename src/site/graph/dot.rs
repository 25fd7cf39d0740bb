//! Draws a DOT file: by Graphviz where that is installed, else by our own layout.

use graphviz_rust::dot_structures as ast;
use rustc_hash::FxHashMap;

use super::{Graph, Vertex, graphviz, layout};
use crate::diagnostic::{Diagnostic, NESTING_LIMIT, Result};
use crate::project::TextFile;
use crate::quoting::string_length;
use crate::site::{raw_html, url};

/// Gives the URL of what a node names.
pub type Linker<'a> = &'a dyn Fn(&str) -> Option<String>;

pub fn syntax_error(file: &TextFile, reason: &str, line: usize, column: usize) -> Box<Diagnostic> {
    let fault =
        Diagnostic::error("graph", format!("this is no DOT graph: {reason}")).in_file(&file.path);
    fault.at(line, column).hint("a graph looks like `digraph { a -> b; }`").into()
}

/// `id` starts each id within the picture.
pub fn draw(
    file: &TextFile,
    id: &str,
    safe: bool,
    link: Linker,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String> {
    if let Some(svg) = graphviz::draw(file, id, safe, link, diagnostics)? {
        return Ok(svg);
    }
    let parsed = graphviz_rust::parse(&with_named_groups(file)?).map_err(|error| {
        let place =
            error.split_once("--> ").and_then(|(_, rest)| rest.lines().next()?.split_once(':'));
        let number = |text: &str| text.trim().parse().unwrap_or(1);
        let (line, column) = place.map_or((1, 1), |(line, column)| (number(line), number(column)));
        syntax_error(
            file,
            error.rsplit_once("= ").map_or("it cannot be read", |(_, reason)| reason),
            line,
            column,
        )
    })?;
    let (ast::Graph::Graph { stmts, .. } | ast::Graph::DiGraph { stmts, .. }) = parsed;
    let mut reader = Reader { graph: Graph::default(), numbers: FxHashMap::default(), safe };
    reader.statements(&stmts);
    for vertex in reader.graph.vertices.iter_mut().filter(|vertex| vertex.url.is_none()) {
        vertex.url = link(&vertex.title).or_else(|| link(&vertex.label));
    }
    Ok(layout::draw(&reader.graph, id))
}

/// The parser wants `subgraph` before every inner `{`, and quotes around names beyond ASCII.
fn with_named_groups(file: &TextFile) -> Result<String> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut out = String::new();
    let mut rest = file.text.as_str();
    let (mut depth, mut last_words) = (0_usize, ["", ""]);
    while let Some(first) = rest.chars().next() {
        let end = |mark: &str, from: usize| {
            rest[from..].find(mark).map_or(rest.len(), |at| from + at + mark.len())
        };
        let length = match first {
            '"' => string_length(rest),
            '#' => end("\n", 1),
            '/' if rest.starts_with("//") => end("\n", 2),
            '/' if rest.starts_with("/*") => end("*/", 2),
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        match token {
            "{" if depth > NESTING_LIMIT => {
                return Err(syntax_error(
                    file,
                    "it is nested deeper than 100",
                    out.lines().count(),
                    1,
                ));
            }
            "{" if depth > 0 && !last_words.contains(&"subgraph") => out.push_str(" subgraph {"),
            _ if is_word(first) && !token.is_ascii() => out.extend(["\"", token, "\""]),
            _ => out.push_str(token),
        }
        depth = (depth + usize::from(token == "{")).saturating_sub(usize::from(token == "}"));
        if !first.is_whitespace() {
            last_words = [if token == "{" { "" } else { last_words[1] }, token];
        }
        rest = after;
    }
    Ok(out)
}

struct Reader {
    graph: Graph,
    numbers: FxHashMap<String, usize>,
    safe: bool,
}

fn text(id: &ast::Id) -> String {
    match id {
        ast::Id::Escaped(quoted) => {
            quoted[1..quoted.len() - 1].replace("\\\"", "\"").replace("\\n", " ")
        }
        ast::Id::Html(html) => crate::comment::html::without_tags(&html[1..html.len() - 1]),
        ast::Id::Plain(word) | ast::Id::Anonymous(word) => word.clone(),
    }
}

impl Reader {
    fn vertex(&mut self, id: &ast::NodeId) -> usize {
        *self.numbers.entry(text(&id.0)).or_insert_with_key(|name| {
            self.graph.vertices.push(Vertex {
                label: name.clone(),
                title: name.clone(),
                ..Vertex::default()
            });
            self.graph.vertices.len() - 1
        })
    }

    /// Gives the vertices that they name.
    fn statements(&mut self, statements: &[ast::Stmt]) -> Vec<usize> {
        let mut named = Vec::new();
        for statement in statements {
            match statement {
                ast::Stmt::Node(node) => named.push(self.node(node)),
                ast::Stmt::Subgraph(group) => named.extend(self.statements(&group.stmts)),
                ast::Stmt::Edge(edge) => named.extend(match &edge.ty {
                    ast::EdgeTy::Pair(from, to) => self.chain([from, to].into_iter()),
                    ast::EdgeTy::Chain(stops) => self.chain(stops.iter()),
                }),
                ast::Stmt::Attribute(_) | ast::Stmt::GAttribute(_) => {}
            }
        }
        named
    }

    fn node(&mut self, node: &ast::Node) -> usize {
        let number = self.vertex(&node.id);
        let vertex = &mut self.graph.vertices[number];
        for ast::Attribute(key, value) in &node.attributes {
            let value = text(value).replace("\\N", &vertex.title);
            match text(key).as_str() {
                "label" => vertex.label = value,
                "URL" | "href" if !self.safe || raw_html::is_safe_url(&value) => {
                    vertex.url = Some(url::foreign(&value))
                }
                _ => {}
            }
        }
        number
    }

    fn chain<'a>(&mut self, stops: impl Iterator<Item = &'a ast::Vertex>) -> Vec<usize> {
        let stop = |stop: &ast::Vertex| match stop {
            ast::Vertex::N(id) => vec![self.vertex(id)],
            ast::Vertex::S(group) => self.statements(&group.stmts),
        };
        let stops: Vec<Vec<usize>> = stops.map(stop).collect();
        for pair in stops.windows(2) {
            self.graph
                .edges
                .extend(pair[0].iter().flat_map(|&from| pair[1].iter().map(move |&to| (from, to))));
        }
        stops.concat()
    }
}
