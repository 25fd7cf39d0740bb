//! Reads the nodes and edges of a DOT file, for our own layout.
//!
//! The crates that read all of DOT's grammar each bring a parser generator with them.

use rustc_hash::FxHashMap;

use super::{Edge, Graph, Vertex};
use crate::base::diagnostic::NESTING_LIMIT;
use crate::base::quoting::string_length;
use crate::markup::html::without_tags;

/// What is wrong with a DOT file, and where.
#[derive(Debug)]
pub struct SyntaxError {
    pub at: usize,
    pub reason: String,
}

type Parsed<T> = Result<T, SyntaxError>;

/// Reads a graph in the DOT language. A vertex has its `URL` as written.
pub fn read(text: &str) -> Parsed<Graph> {
    let mut reader =
        DotParser { text, at: 0, graph: Graph::default(), places: FxHashMap::default() };
    reader.take("strict");
    if !reader.take("digraph") && !reader.take("graph") {
        return Err(reader.expected("`digraph` or `graph`"));
    }
    reader.name();
    reader.block(0)?;
    Ok(reader.graph)
}

struct DotParser<'t> {
    text: &'t str,
    at: usize,
    graph: Graph,
    /// Each node's place among the vertices, by its name.
    places: FxHashMap<String, usize>,
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.' || !c.is_ascii()
}

/// The length of `<…>`, in which angle brackets nest.
fn html_length(text: &str) -> usize {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    };
    text.find(closes).map_or(text.len(), |closer| closer + 1)
}

impl<'t> DotParser<'t> {
    /// The next token, after blanks and comments. It is empty at the end.
    fn peek(&mut self) -> &'t str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            let through = |mark: &str| rest.find(mark).map_or(rest.len(), |at| at + mark.len());
            let word_after = |skipped: usize| {
                rest[skipped..].find(|c| !is_in_word(c)).map_or(rest.len(), |end| skipped + end)
            };
            match rest.as_bytes() {
                [] => return "",
                [b'#', ..] | [b'/', b'/', ..] => self.at += through("\n"),
                [b'/', b'*', ..] => self.at += through("*/"),
                [b'"', ..] => return &rest[..string_length(rest)],
                [b'<', ..] => return &rest[..html_length(rest)],
                [b'-', b'>' | b'-', ..] => return &rest[..2],
                [b'-', ..] => return &rest[..word_after(1)],
                _ => return &rest[..word_after(0).max(1)],
            }
        }
    }

    /// Passes the next token if it is `wanted`. Keywords have any case.
    fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.peek().eq_ignore_ascii_case(wanted);
        self.at += if is_there { wanted.len() } else { 0 };
        is_there
    }

    fn expected(&self, what: &str) -> SyntaxError {
        SyntaxError { at: self.at, reason: format!("expected {what}") }
    }

    /// A word, a number, HTML, or strings with `+` between them.
    fn name(&mut self) -> Option<String> {
        let mut name = String::new();
        loop {
            let token = self.peek();
            let inside = || token.get(1..token.len() - 1).unwrap_or("");
            name += &match token.chars().next()? {
                '"' => inside().replace("\\\"", "\"").replace("\\\n", "").replace("\\n", " "),
                '<' => without_tags(inside()),
                _ if token.ends_with(is_in_word) => token.to_owned(),
                _ => return None,
            };
            self.at += token.len();
            if !self.take("+") {
                return Some(name);
            }
        }
    }

    fn required_name(&mut self) -> Parsed<String> {
        self.name().ok_or_else(|| self.expected("a name"))
    }

    /// Reads `{ … }`, and gives the vertices that it names.
    fn block(&mut self, depth: usize) -> Parsed<Vec<usize>> {
        if depth > NESTING_LIMIT {
            let reason = format!("it is nested deeper than {NESTING_LIMIT}");
            return Err(SyntaxError { at: self.at, reason });
        }
        if !self.take("{") {
            return Err(self.expected("`{`"));
        }
        let mut named = Vec::new();
        while !self.take("}") {
            named.extend(self.statement(depth)?);
            while self.take(";") || self.take(",") {}
        }
        Ok(named)
    }

    /// Reads `a -> {b c} [color=red]`, `a [label=A]`, or a setting such as `rank=same` and `node
    /// [shape=box]`.
    fn statement(&mut self, depth: usize) -> Parsed<Vec<usize>> {
        if ["node", "edge", "graph"].iter().any(|keyword| self.take(keyword)) {
            return self.attributes().map(|_| Vec::new());
        }
        let start = self.at;
        if self.name().is_some() && self.take("=") {
            return self.required_name().map(|_| Vec::new());
        }
        self.at = start;

        let mut stops = vec![self.stop(depth)?];
        while self.take("->") || self.take("--") {
            stops.push(self.stop(depth)?);
        }
        for pair in stops.windows(2) {
            for &from in &pair[0] {
                self.graph.edges.extend(pair[1].iter().map(|&to| Edge { from, to }));
            }
        }
        let attributes = self.attributes()?;
        if let [only_stop] = &stops[..]
            && let [node] = only_stop[..]
        {
            describe(&mut self.graph.vertices[node], attributes);
        }
        Ok(stops.concat())
    }

    /// What an edge starts or ends at: a node, or all those of a block.
    fn stop(&mut self, depth: usize) -> Parsed<Vec<usize>> {
        if self.take("subgraph") {
            self.name();
            return self.block(depth + 1);
        } else if self.peek() == "{" {
            return self.block(depth + 1);
        }
        let name = self.required_name()?;
        // A port: `a:left:n`.
        while self.take(":") {
            self.required_name()?;
        }
        let vertices = &mut self.graph.vertices;
        let place = self.places.entry(name).or_insert_with_key(|name| {
            vertices.push(Vertex { label: name.clone(), title: name.clone(), ..Vertex::default() });
            vertices.len() - 1
        });
        Ok(vec![*place])
    }

    /// Reads `[key=value, …]` as often as it comes.
    fn attributes(&mut self) -> Parsed<Vec<(String, String)>> {
        let mut attributes = Vec::new();
        while self.take("[") {
            while !self.take("]") {
                let key = self.required_name()?;
                let value = if self.take("=") { self.required_name()? } else { String::new() };
                attributes.push((key, value));
                while self.take(";") || self.take(",") {}
            }
        }
        Ok(attributes)
    }
}

fn describe(vertex: &mut Vertex, attributes: Vec<(String, String)>) {
    for (key, value) in attributes {
        // `\N` stands for the node's name.
        let value = value.replace("\\N", &vertex.title);
        match key.as_str() {
            "label" => vertex.label = value,
            "URL" | "href" => vertex.url = Some(value),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_statement() {
        let text = "/* c */ strict DiGraph \"G\" { rankdir=LR; node [shape=box]\n# line\n\
                    a:p:n -> subgraph s { -1.5 \"b\" + \"c\" } -> é [label=edge] // why\n\
                    a [label=<<b>A</b>>, URL=\"\\N.html\"][x] }";
        let graph = read(text).unwrap();
        let labels: Vec<_> = graph.vertices.iter().map(|vertex| vertex.label.as_str()).collect();
        assert_eq!(labels, ["A", "-1.5", "bc", "é"]);
        assert_eq!(graph.vertices[0].url.as_deref(), Some("a.html"));
        let edges: Vec<_> = graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        assert_eq!(edges, [(0, 1), (0, 2), (1, 3), (2, 3)]);
    }

    #[test]
    fn what_is_cut_short_is_an_error() {
        let text = "digraph { a [label=\"é\"] -> <é> }";
        for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
            assert!(read(&text[..end]).is_err(), "{}", &text[..end]);
        }
    }
}
