//! Reads the rows of a table that maps a paper to the code: each row's source says which names
//! are meant, and its label is what the paper calls them.

use super::files::Pointee;
use super::names::Named;
use super::resolver::Resolver;
use super::row::{Row, Sources};
use crate::base::id::only;
use crate::base::name::short_name;
use crate::base::span::shortened;
use crate::markup::html::{attributes, without_tags};
use crate::markup::paths::{WrittenPath, from_root, words_in};
use crate::markup::{Node, Tag, walk};
use crate::syntax::lexer::is_name;

const LONGEST_LABEL: usize = 90;
/// A cell with more words outside its code is a remark, and no list of names.
const MOST_WORDS_AMONG_NAMES: usize = 5;
/// The most modules of a folder that a row's names are looked for in.
const MOST_SOURCES: usize = 200;

/// What a table's row says of a name.
pub enum InRow<'a> {
    Declared(Named<'a>),
    /// It is not where the row says, and a warning tells so.
    Warned,
    Unknown,
}

/// What one cell holds.
#[derive(Default)]
struct Cell<'c, 'a> {
    sources: Sources<'a>,
    /// Whether it names a source, which need not be there.
    has_path: bool,
    /// Each piece of code that is one name.
    names: Vec<&'c str>,
    /// The words outside its code and its paths.
    words: Vec<&'c str>,
}

fn children(node: &Node) -> &[Node] {
    if let Node::Element(_, children) = node { children } else { &[] }
}

impl<'r, 'a: 'r> Resolver<'r, 'a> {
    /// The rows of a table, of which the first is its head.
    pub(super) fn table(&mut self, rows: &[Node]) -> Vec<Node> {
        let read_row = |row| children(row).iter().map(|cell| self.read_cell(cell)).collect();
        let cells: Vec<Vec<Cell>> = rows.iter().map(read_row).collect();
        let sources = sources_by_row(&cells);
        let found: Vec<Vec<bool>> = (cells.iter().zip(&sources))
            .map(|(row, sources)| row.iter().map(|cell| self.has_names(cell, sources)).collect())
            .collect();
        let is_of_names = columns_of_names(&cells, &found);
        let has_such_column = is_of_names.contains(&true);

        let mut resolved = Vec::new();
        for (number, row) in rows.iter().enumerate() {
            let is_label = |column: usize| {
                let Cell { has_path, names, words, .. } = &cells[number][column];
                let is_code = !names.is_empty() && words.is_empty();
                !has_path && !is_of_names[column] && (has_such_column || !is_code)
            };
            let label = self.label(children(&rows[0]), children(row), is_label);
            let mut cell = |(column, node): (usize, &Node)| {
                let cell = &cells[number][column];
                self.row = (number > 0).then(|| Row {
                    sources: sources[number].clone(),
                    label: label.clone(),
                    expects_names: (is_of_names[column] || !has_such_column)
                        && cell.words.len() <= MOST_WORDS_AMONG_NAMES,
                    has_bare_names: found[number][column] && cell.names.is_empty(),
                });
                self.nodes(std::slice::from_ref(node)).remove(0)
            };
            resolved.push(Node::Element(
                Tag::Row,
                children(row).iter().enumerate().map(&mut cell).collect(),
            ));
        }
        self.row = None;
        resolved
    }

    fn read_cell<'c>(&self, node: &'c Node) -> Cell<'c, 'r> {
        let mut cell = Cell::default();
        walk(children(node), &mut |node| match node {
            Node::Element(Tag::Link { url, .. }, _) => self.add_url(&mut cell, url),
            Node::Html(html) => attributes(html, "a", "href")
                .iter()
                .for_each(|it| self.add_url(&mut cell, it.value)),
            Node::Code(code) => match WrittenPath::of_source(code.trim()) {
                Some(path) => self.add_path(&mut cell, &path),
                None if is_name(code.trim()) => self.add_name(&mut cell, code.trim()),
                None => {}
            },
            Node::Text(text) => {
                for (_, word) in words_in(text) {
                    match WrittenPath::of_source(word) {
                        Some(path) => self.add_path(&mut cell, &path),
                        None => cell.words.push(word),
                    }
                }
            }
            _ => {}
        });
        cell
    }

    fn add_url(&self, cell: &mut Cell<'_, 'r>, url: &str) {
        if let Some(path) = WrittenPath::of_link(from_root(url, self.site.source_base.as_deref())) {
            self.add_path(cell, &path);
        } else if url.split(['#', '?']).next().is_some_and(|path| path.ends_with(".v")) {
            // It may lead to another version of the source, or to another library.
            cell.sources.modules.extend(self.site.files.behind_url(url));
            (cell.has_path, cell.sources.is_partial) = (true, true);
        }
    }

    fn add_path(&self, cell: &mut Cell<'_, 'r>, path: &WrittenPath) {
        cell.has_path |= path.is_source();
        match self.site.files.find(&path.path, self.file) {
            Pointee::Module(module) => cell.sources.modules.push(module),
            Pointee::Folder(_, modules) => {
                cell.has_path = true;
                cell.sources.is_partial |= modules.len() > MOST_SOURCES;
                cell.sources.modules.extend(modules.into_iter().take(MOST_SOURCES));
            }
            _ => cell.sources.is_partial |= path.is_source(),
        }
    }

    /// A module's name says as much as its path.
    fn add_name<'c>(&self, cell: &mut Cell<'c, 'r>, name: &'c str) {
        match self.site.names.anything(name)[..] {
            [Named::Module(module)] if name.contains('.') => {
                cell.has_path = true;
                cell.sources.modules.push(module);
            }
            _ => cell.names.push(name),
        }
    }

    /// Whether a cell is a list of names that the row's sources declare.
    fn has_names(&self, cell: &Cell, sources: &Sources) -> bool {
        let names = &self.site.names;
        let is_found = |name: &&str| match sources.modules.is_empty() {
            true => !cell.names.is_empty() && names.declarations(name).len() == 1,
            false => !names.declarations_in(&sources.modules, name).is_empty(),
        };
        // A capital word is rather a label, which a section may share.
        let is_bare_name = |word: &&str| {
            (word.contains(['_', '.']) || word.starts_with(char::is_lowercase)) && is_found(word)
        };
        match cell.names.is_empty() {
            true => !cell.words.is_empty() && cell.words.iter().all(is_bare_name),
            false => cell.words.len() <= MOST_WORDS_AMONG_NAMES && cell.names.iter().any(is_found),
        }
    }

    /// What the paper calls a row: its cells before the first of paths or names, or else a later one
    /// with a number.
    fn label(
        &self,
        head: &[Node],
        row: &[Node],
        is_label: impl Fn(usize) -> bool,
    ) -> Option<String> {
        let text = |column: usize| self.label_text(&row[column]);
        let leading = (0..row.len()).take_while(|&column| is_label(column));
        let mut parts: Vec<(usize, String)> =
            leading.map(|column| (column, text(column))).collect();
        parts.retain(|(_, part)| part.contains(char::is_alphanumeric));
        if parts.is_empty() {
            let later = (0..row.len()).filter(|&column| is_label(column)).map(|it| (it, text(it)));
            parts.extend(later.into_iter().find(|(_, part)| part.contains(char::is_numeric)));
        }
        let mut label = String::new();
        for (column, part) in parts {
            let is_number = part.starts_with(char::is_numeric);
            // `3.1` under the heading `Theorem`.
            if is_number && label.is_empty() {
                label = head.get(column).map(|it| self.label_text(it)).unwrap_or_default();
            }
            label.extend([if is_number { " " } else { " · " }, &part]);
        }
        let label = label.trim_start_matches([' ', '·']);
        (!label.is_empty()).then(|| shortened(label.to_owned(), LONGEST_LABEL))
    }

    /// A cell's words, with its formulas as they read.
    fn label_text(&self, cell: &Node) -> String {
        let mut text = String::new();
        walk(children(cell), &mut |node| match node {
            Node::Text(words) | Node::Code(words) => text.push_str(words),
            Node::Math { tex, .. } => match self.site.math.render(tex, false) {
                Ok(mathml) => text.push_str(&text_of(&mathml)),
                Err(_) => text.push_str(tex),
            },
            Node::Html(html) if html.starts_with("<br") => text.push(' '),
            Node::Html(html) => text.push_str(&without_tags(html)),
            _ => {}
        });
        Vec::from_iter(text.split_whitespace()).join(" ")
    }

    /// The text of a cell, with its paths and its bare names linked.
    pub(super) fn cell_text(&mut self, text: &str) -> Node {
        let has_bare_names = self.row.as_ref().is_some_and(|row| row.has_bare_names);
        let (mut nodes, mut done) = (Vec::new(), 0);
        for (at, word) in words_in(text) {
            let shown = Node::Text(word.to_owned());
            let linked = if let Some(path) = WrittenPath::of_source(word) {
                self.source_in_text(&path, shown)
            } else if has_bare_names
                && let InRow::Declared(named) = self.in_row(word, false)
                && let Some(attributes) = self.cite(named)
            {
                Node::Element(Tag::Resolved(attributes), vec![shown])
            } else {
                continue;
            };
            nodes.extend([Node::Text(text[done..at].to_owned()), linked]);
            done = at + word.len();
        }
        nodes.push(Node::Text(text[done..].to_owned()));
        self.grouped(nodes)
    }

    /// Looks for a name in the sources of the row. `is_all` tells that it is all of its code, so that
    /// it must be there.
    pub(super) fn in_row(&mut self, name: &str, is_all: bool) -> InRow<'a> {
        let names = &self.site.names;
        let Some(Row { sources, expects_names, .. }) = &self.row else { return InRow::Unknown };
        let Sources { modules, is_partial } = sources;
        let found = names.declarations_in(modules, name);
        if let [only] = found[..] {
            return InRow::Declared(only);
        }
        // `wp_` and `Z.add` are a family of names, and another library's.
        let is_claimed = is_all
            && *expects_names
            && !is_partial
            && !modules.is_empty()
            && !name.ends_with('_')
            && name.chars().count() > 1
            && (!name.contains('.')
                || names.is_meant_as_own(name)
                || !names.declarations(name).is_empty());
        if !is_claimed {
            return InRow::Unknown;
        } else if !found.is_empty() {
            self.only_or_warn(name, &found);
            return InRow::Warned;
        } else if modules.iter().any(|module| names.has_word(module, short_name(name))) {
            return InRow::Unknown;
        }
        let home = only(modules.iter().copied());
        let place =
            home.map_or("this row's sources have".into(), |it| format!("`{}` has", it.name()));
        let message = format!("{place} no `{name}`{}", names.suggestion(name, home));
        self.warn(name, message, "correct the name or the file in this row");
        InRow::Warned
    }
}

/// For each column, whether it holds the library's names: no other has more of them, or most of its
/// code is such names. The paper's own names can be code too, and a few may happen to be declared.
fn columns_of_names(rows: &[Vec<Cell>], found: &[Vec<bool>]) -> Vec<bool> {
    let mut tallies = vec![(0, 0); rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (row, found) in rows.iter().zip(found).skip(1) {
        for ((cell, &is_found), (hits, misses)) in row.iter().zip(found).zip(&mut tallies) {
            *hits += usize::from(is_found);
            *misses += usize::from(!is_found && !cell.names.is_empty());
        }
    }
    let most = tallies.iter().map(|&(hits, _)| hits).max().unwrap_or(0);
    let is_of_names =
        |(hits, misses)| hits > 0 && (hits == most || (hits > 2 * misses && 2 * hits >= most));
    tallies.into_iter().map(is_of_names).collect()
}

/// The sources of each row. One whose cell for them is empty has those of the row above.
fn sources_by_row<'a>(rows: &[Vec<Cell<'_, 'a>>]) -> Vec<Sources<'a>> {
    let mut all: Vec<Sources> = Vec::new();
    let mut last_column = None;
    for row in rows {
        let mut sources = Sources::default();
        for cell in row {
            sources.modules.extend(&cell.sources.modules);
            sources.is_partial |= cell.sources.is_partial;
        }
        sources.modules.sort_by_key(|module| module.name());
        sources.modules.dedup_by_key(|module| module.name());
        let is_empty = |cell: &Cell| {
            cell.names.is_empty() && !cell.words.concat().contains(char::is_alphabetic)
        };
        if let Some(column) = row.iter().position(|cell| cell.has_path) {
            last_column = Some(column);
        } else if last_column.and_then(|column| row.get(column)).is_some_and(is_empty) {
            sources = Sources { is_partial: true, ..all.last().cloned().unwrap_or_default() };
        }
        all.push(sources);
    }
    all
}

/// The text of a formula's MathML.
fn text_of(mathml: &str) -> String {
    let shown = mathml.split("<annotation").next().unwrap_or(mathml);
    scraper::Html::parse_fragment(shown).root_element().text().collect()
}
