//! Makes a guide's links lead into the site: by a name, to a source, or to another guide.

use super::GuideSummary;
use super::files::{Pointee, shared_folder};
use super::names::Named;
use super::resolver::Resolver;
use super::table::InRow;
use crate::base::diagnostic::some_of;
use crate::base::id::{only, with_ids};
use crate::base::path::is_markdown;
use crate::base::span::{Lines, Offset};
use crate::markup::html::attributes;
use crate::markup::paths::{WrittenPath, from_root};
use crate::markup::{Node, Tag, plain_text};
use crate::module::{Module, ModuleId};
use crate::project::NamedFile;
use crate::site::ListedModule;
use crate::site::html::escape::{attribute, push_all};
use crate::site::html::url;
use crate::syntax::lexer::is_name;
use crate::syntax::{CommentId, DeclarationId};

/// The names of files that a tutorial makes up.
const MADE_UP: &str = "bar example file filename foo input myfile name test yourfile";

/// Where a link leads.
enum Way {
    /// Into the site, with these attributes.
    To(String),
    /// To an address that is checked as a comment's is.
    Address(String),
    Nowhere,
}

impl<'r> Resolver<'r, '_> {
    /// A link in Markdown.
    pub(super) fn link(&mut self, url: &str, title: &str, text: &[Node]) -> Node {
        let (at, way) = (self.at, self.way(url, text));
        let was_in_link = std::mem::replace(&mut self.in_link, true);
        let text = self.nodes(text);
        self.in_link = was_in_link;
        match way {
            Way::To(mut attributes) if !was_in_link => {
                if !title.is_empty() {
                    push_all(&mut attributes, [" title=\"", &attribute(title), "\""]);
                }
                Node::Element(Tag::Resolved(attributes), text)
            }
            Way::Address(url) => Node::Element(Tag::Link { url, title: title.into(), at }, text),
            Way::To(_) | Way::Nowhere => self.grouped(text),
        }
    }

    /// The author's own HTML, with its links led into the site.
    pub(super) fn within_html(&mut self, html: &str) -> String {
        let (mut kept, mut done) = (String::new(), 0);
        for link in attributes(html, "a", "href") {
            kept.push_str(&html[done..link.whole.start]);
            done = link.whole.end;
            match self.way(link.value, &[]) {
                Way::To(attributes) => kept.push_str(&attributes),
                Way::Address(url) if url == link.value => kept.push_str(&html[link.whole]),
                Way::Address(url) => push_all(&mut kept, [" href=\"", &url::foreign(&url), "\""]),
                Way::Nowhere => {}
            }
        }
        kept + &html[done..]
    }

    /// A source's path in code or in a table's cell, as a link around `shown`.
    pub(super) fn source_in_text(&mut self, path: &WrittenPath, shown: Node) -> Node {
        let stem = path.path.trim_end_matches(".v").rsplit('/').next().unwrap_or("");
        let is_made_up = MADE_UP.split(' ').any(|name| name.eq_ignore_ascii_case(stem));
        let need_not_be_ours =
            (is_made_up && self.row.is_none()) || self.site.names.is_foreign_module(stem);
        let way = match self.site.files.find(&path.path, self.file) {
            Pointee::Unclear(fitting) if fitting.is_empty() && need_not_be_ours => Way::Nowhere,
            // What is not a link in the file needs no remark if it is none on the page.
            Pointee::Other(_) if self.site.source_base.is_none() => Way::Nowhere,
            pointee => self.way_to(pointee, path, &[]),
        };
        match way {
            Way::To(attributes) => Node::Element(Tag::Resolved(attributes), vec![shown]),
            Way::Address(_) | Way::Nowhere => shown,
        }
    }

    fn way(&mut self, url: &str, text: &[Node]) -> Way {
        if let Some(name) = url.strip_prefix("rocq:") {
            let name = percent_encoding::percent_decode_str(name).decode_utf8_lossy();
            let named = self.only_or_warn(&name, &self.site.names.anything(&name));
            return named.and_then(|named| self.cite(named)).map_or(Way::Nowhere, Way::To);
        }
        let local = from_root(url, self.site.source_base.as_deref());
        let Some(path) = WrittenPath::of_link(local) else { return Way::Address(url.into()) };
        let is_ours = path.is_source() || is_markdown(path.path.as_ref().as_ref());
        let leaves_site = path.path.starts_with('/') || path.path.split('/').any(|it| it == "..");
        let is_beside_pages = || !leaves_site && (self.site.has_file)(&path.path);
        match self.site.files.find(&path.path, self.file) {
            Pointee::Unclear(_) if !is_ours => Way::Address(url.into()),
            Pointee::Other(_) if local != url => Way::Address(url.into()),
            Pointee::Other(_) | Pointee::Unclear(_) if is_beside_pages() => {
                Way::Address(url.into())
            }
            pointee => self.way_to(pointee, &path, text),
        }
    }

    fn way_to(&mut self, pointee: Pointee<'r>, path: &WrittenPath, text: &[Node]) -> Way {
        match pointee {
            Pointee::Module(module) => self.way_into_module(module, path, text),
            Pointee::Guide(guide) => self.way_into_guide(guide, &path.fragment),
            Pointee::Folder(folder, modules) => {
                match self.site.front.as_ref().zip(shared_folder(&modules)) {
                    Some((front, name)) => {
                        Way::To(format!(" href=\"{front}#{}\"", url::folder_id(name)))
                    }
                    None => self.way_to_code_host(folder, path),
                }
            }
            Pointee::Other(file) => self.way_to_code_host(file, path),
            Pointee::Unclear(fitting) => {
                self.warn_of_path(path, &fitting);
                Way::Nowhere
            }
        }
    }

    fn warn_of_path(&mut self, written: &WrittenPath, fitting: &[&str]) {
        let path = &*written.path;
        let nearest = || self.site.files.nearest(path).filter(|_| written.is_source());
        let message = match fitting {
            [] => {
                let nearest = nearest().map(|it| format!("; the nearest is `{it}`"));
                format!("there is no file `{path}`{}", nearest.unwrap_or_default())
            }
            _ => format!("`{path}` fits several sources: {}", some_of(fitting)),
        };
        self.warn(path, message, "a path counts from this file's folder, or from the project's");
    }

    fn way_to_code_host(&mut self, file: &NamedFile, path: &WrittenPath) -> Way {
        let Some(base) = &self.site.source_base else {
            self.findings.unshown.push(path.path.to_string());
            return Way::Nowhere;
        };
        let mark = if path.fragment.is_empty() { "" } else { "#" };
        let url = [base, &url::to_path(&file.project_path), mark, &path.fragment].concat();
        Way::To(format!(" href=\"{}\"", url::foreign(&url)))
    }

    fn way_into_guide(&mut self, guide: &'r GuideSummary, fragment: &str) -> Way {
        // Of two titles that one fragment fits, the first holds.
        let all = || Vec::from_iter(guide.fragments()).into_iter().rev().collect();
        let ids = self.fragments.entry(&guide.page).or_insert_with(all);
        let id = ids.get(fragment).or_else(|| ids.get(&fragment.to_lowercase()));
        let url = match id {
            Some(id) if !fragment.is_empty() => url::to_anchor(&guide.url(), id),
            _ => guide.url(),
        };
        if id.is_none() && !fragment.is_empty() {
            let ids: Vec<&str> = guide.sections.iter().map(|it| it.title.as_str()).collect();
            let message =
                format!("{} has no title `#{fragment}`; it has: {}", guide.path, some_of(&ids));
            self.warn(fragment, message, "write the title in lower case, with `-` for each blank");
        }
        Way::To(format!(" href=\"{url}\""))
    }

    /// The link to a source. Its text is believed before its line, since lines move.
    fn way_into_module(
        &mut self,
        module: &'r ListedModule<'r>,
        path: &WrittenPath,
        text: &[Node],
    ) -> Way {
        let (names, words) = (&self.site.names, plain_text(text));
        let is_code = matches!(text, [Node::Element(Tag::Located(_), _)]);
        if path.line().is_none() && !path.fragment.is_empty() {
            return Way::Address(format!("{}#{}", module.url(), path.fragment));
        }
        let may_be_name =
            is_name(&words) && !words.ends_with(".v") && (is_code || words.contains('_'));
        let by_name =
            if may_be_name { names.declarations_in(&[module], &words) } else { Vec::new() };
        let by_line = path.line().zip(names.id_of(module));
        let by_line = by_line.and_then(|(lines, id)| self.declared_on(id, lines, path));
        let named = match by_name[..] {
            [only] => Some(only),
            [] if may_be_name && is_code && matches!(self.in_row(&words, true), InRow::Warned) => {
                None
            }
            _ => by_line.or(only(by_name.into_iter())),
        };
        self.cite(named.unwrap_or(Named::Module(module))).map_or(Way::Nowhere, Way::To)
    }

    /// The declaration on some lines of a module.
    fn declared_on(
        &mut self,
        id: ModuleId,
        (first, last): (usize, usize),
        path: &WrittenPath,
    ) -> Option<Named<'r>> {
        let library = self.site.names.model.library;
        let module = Some(library.module(id)).filter(|module| !module.text.is_empty())?;
        let lines = self.lines.entry(id).or_insert_with(|| Lines::new(&module.text));
        let end =
            lines.start(last.max(first).saturating_add(1)).unwrap_or(module.text.len() as Offset);
        let Some(start) = lines.start(first).filter(|&start| start < end) else {
            let message = format!("`{}` has no line {first}", path.path);
            self.warn(&path.path, message, "link to the name, as in `[words](rocq:name)`");
            return None;
        };
        let found = library.symbol_of(id, declaration_at(module, start, end)?);
        (!library.symbol(found).hidden).then_some(Named::Symbol(found))
    }
}

/// The first declaration that is named between two places, or else the one whose statement, proof or
/// documentation is there.
fn declaration_at(module: &Module, start: Offset, end: Offset) -> Option<DeclarationId> {
    let source = &module.source;
    let before = source.declarations.partition_point(|it| it.span.start < start);
    let (next_id, next) =
        with_ids(&source.declarations).skip(before).find(|(_, it)| !it.implied).unzip();
    let indent =
        module.text[start as usize..].len() - module.text[start as usize..].trim_start().len();
    let at = start + indent as Offset;
    let is_its_comment = |comment: CommentId| source.comments[comment].span.contains(at);
    if next.is_some_and(|next| next.span.start < end || next.doc.is_some_and(is_its_comment)) {
        return next_id;
    }
    source.sentence_near(at).filter(|it| it.span.contains(at) || it.in_proof)?.owner
}
