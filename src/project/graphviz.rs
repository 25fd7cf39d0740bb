//! Has Graphviz draw a DOT file.

use std::process::Command;
use std::time::Duration;

use crate::base::process::{self, Finished};

const LIMIT: Duration = Duration::from_secs(30);

/// What Graphviz made of a graph.
pub enum Drawing {
    /// The `<svg>` element, without the XML around it.
    Svg(String),
    /// The graph is malformed. `near` is what Graphviz says of the place: `near ';'`.
    SyntaxError {
        line: usize,
        near: String,
    },
    Failure(String),
}

/// Has Graphviz draw a graph. Gives `None` if it is not installed.
pub fn draw(dot: &str, safe: bool) -> Option<Drawing> {
    let mut command = Command::new(which::which("dot").ok()?);
    command.args(["-Tsvg", "-Gbgcolor=transparent", "-Nfontname=sans-serif"]);
    if safe {
        // Graphviz then reads no image file that the graph names.
        command.env("SERVER_NAME", "rocqfold").env_remove("GV_FILE_PATH");
    }
    Some(match process::run(command, dot.to_owned(), LIMIT) {
        Ok(finished) => drawing_of(&finished),
        Err(error) => Drawing::Failure(error.to_string()),
    })
}

fn drawing_of(finished: &Finished) -> Drawing {
    if let Some((_, rest)) = finished.stderr.split_once("syntax error in line ") {
        let place = rest.lines().next().unwrap_or("");
        let (line, near) = place.split_once(' ').unwrap_or((place, ""));
        return Drawing::SyntaxError { line: line.parse().unwrap_or(1), near: near.to_owned() };
    }
    match svg_element(&finished.stdout) {
        Some(svg) if finished.succeeded => Drawing::Svg(svg.to_owned()),
        _ => {
            Drawing::Failure(finished.stderr.lines().next().unwrap_or("it drew nothing").to_owned())
        }
    }
}

fn svg_element(document: &str) -> Option<&str> {
    let svg = &document[document.find("<svg")?..];
    Some(&svg[..svg.find("</svg>")? + "</svg>".len()])
}
