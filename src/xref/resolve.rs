//! Turns one module's references into links that do not overlap.

use super::repair::{Found, NewAnchor, Query, Repairer, fits};
use super::spans::{CodeCutter, narrowest, spells, spells_notation, text_under};
use super::{Library, Link, SymbolId, Table, Tally, Target, tactics};
use crate::glob::{Reference, Referent, Sort};
use crate::module::{GlobState, Module};
use crate::name::short_name;
use crate::span::Span;

#[derive(Default)]
pub struct Resolved<'a> {
    pub links: Vec<Link>,
    /// The links, by index, that point to a page until their anchor is added.
    pub waiting: Vec<(usize, NewAnchor<'a>)>,
    pub tally: Tally,
}

/// In the order of preference, where several references have one span.
#[derive(Clone, Copy)]
enum Outcome {
    Recorded(Target),
    Repaired(SymbolId),
    /// One of the new anchors.
    Anchored(u32),
    PageOnly(u32),
}

impl Outcome {
    /// For a reference to `name` in `file` that leads to `found`.
    fn of(library: &Library, found: SymbolId, file: u32, name: &str) -> Outcome {
        match found.module == file && library.symbol(found).is_recorded_as(name) {
            true => Outcome::Recorded(Target::Symbol(found)),
            false => Outcome::Repaired(found),
        }
    }

    fn rank(self) -> u8 {
        match self {
            Self::Recorded(Target::External(_)) => 1,
            Self::Recorded(_) => 0,
            Self::Repaired(_) | Self::Anchored(_) => 2,
            Self::PageOnly(_) => 3,
        }
    }
}

/// What is known of a referent, whichever reference names it.
struct Prepared<'a> {
    sort: Sort,
    name: &'a str,
    short: &'a str,
    file: Option<u32>,
    /// Its outcome, unless that depends on where it is used.
    settled: Option<Outcome>,
}

struct Resolver<'l, 'a> {
    library: &'l Library<'a>,
    file: u32,
    module: &'a Module,
    repairer: Repairer<'l, 'a>,
    referents: Vec<Prepared<'a>>,
    anchors: Vec<NewAnchor<'a>>,
}

pub fn resolve<'a>(library: &Library<'a>, file: u32) -> Resolved<'a> {
    let module = library.module(file);
    let mut resolved = Resolved::default();
    if module.glob_state == GlobState::Alone {
        return resolved;
    }
    let files: Vec<_> =
        module.glob.libraries.iter().map(|name| library.referred_file(file, name)).collect();
    let referents = module.glob.referents.iter().zip(0..);
    let mut resolver = Resolver {
        library,
        file,
        module,
        repairer: Repairer::new(library, file),
        referents: referents
            .map(|(referent, index)| prepare(library, file, &files, referent, index))
            .collect(),
        anchors: Vec::new(),
    };
    let mut found: Vec<(Span, Outcome)> = Vec::with_capacity(module.glob.references.len());
    for reference in &module.glob.references {
        let outcome = resolver.outcome(reference);
        found.extend(outcome.map(|outcome| (reference.span, outcome)));
        *match outcome {
            Some(Outcome::Recorded(Target::External(_))) => &mut resolved.tally.external,
            Some(Outcome::Recorded(_)) => &mut resolved.tally.recorded,
            Some(Outcome::Repaired(_) | Outcome::Anchored(_)) => &mut resolved.tally.repaired,
            Some(Outcome::PageOnly(_)) => &mut resolved.tally.page_only,
            None => &mut resolved.tally.dropped,
        } += 1;
    }

    let tactics = tactics::uses(library, file);
    resolved.tally.tactics = tactics.len();
    found.extend(tactics.into_iter().map(|(span, tactic)| (span, Outcome::Repaired(tactic))));
    if module.glob_state != GlobState::Fresh {
        let required = library.required_in_source(file);
        found.extend(required.map(|(span, module)| (span, Outcome::PageOnly(module))));
    }
    found.sort_by_key(|(span, _)| span.start);

    resolved.links.reserve(found.len());
    let mut cutter = CodeCutter { text: &module.text, comments: &module.source.comments };
    narrowest(
        &found,
        |&(span, outcome)| (span, outcome.rank()),
        |piece, index| {
            cutter.cut(piece, |span| resolver.push(&mut resolved, span, found[index].1));
        },
    );
    resolved
}

/// `files` has the file of each library that the `.glob` of `from` names.
fn prepare<'a>(
    library: &Library<'a>,
    from: u32,
    files: &[Option<u32>],
    referent: &Referent,
    index: u32,
) -> Prepared<'a> {
    let (module, name) = library.module(from).glob.referent_name(referent);
    let (sort, file) = (referent.sort, files[referent.library as usize]);
    let short = short_name(if name.is_empty() { module } else { name });
    let settled = match file {
        None => Some(Outcome::Recorded(Target::External(index))),
        Some(file) if sort == Sort::Library => Some(Outcome::Recorded(Target::Page(file))),
        Some(file) => {
            let symbol = only_symbol(library.table(file), sort, name, file == from);
            symbol.map(|symbol| Outcome::of(library, SymbolId { module: file, symbol }, file, name))
        }
    };
    Prepared { sort, name, short, file, settled }
}

/// The symbol that a name means wherever it is used. `is_here` is whether that is in its own file.
fn only_symbol(table: &Table, sort: Sort, name: &str, is_here: bool) -> Option<u32> {
    if matches!(sort, Sort::Binder | Sort::Recursive) {
        return table.binder(name);
    }
    let &[only] = table.named(name) else { return None };
    let symbol = &table.symbols[only as usize];
    // Within its file, a name with namesakes may have lost its path.
    let may_be_cut = is_here
        && (sort == Sort::Term || (sort == Sort::Variable && symbol.until.is_none()))
        && table.with_short_name(short_name(name)).len() > 1;
    (fits(sort, symbol.kind) && !may_be_cut).then_some(only)
}

impl<'a> Resolver<'_, 'a> {
    fn outcome(&mut self, reference: &Reference) -> Option<Outcome> {
        let Prepared { sort, name, short, file, settled } =
            self.referents[reference.referent as usize];
        let written = text_under(&self.module.text, reference.span)?;
        let is_believed = match sort {
            Sort::Notation => {
                self.module.glob_state == GlobState::Fresh || spells_notation(written, name)
            }
            _ => spells(written, short),
        };
        if !is_believed {
            return None;
        }
        let is_here = file == Some(self.file);
        let names_another_path = is_here
            && sort == Sort::Term
            && written.len() > short.len()
            && !name.ends_with(written);
        if settled.is_some() && !names_another_path {
            return settled;
        }
        let file = file?;
        let written = if sort == Sort::Notation { short } else { written };
        let outcome =
            match self.repairer.find(Query { sort, span: reference.span, written, file, name }) {
                Some(Found::Symbol(id)) => Outcome::of(self.library, id, file, name),
                Some(Found::New(anchor)) => {
                    self.anchors.push(anchor);
                    Outcome::Anchored(self.anchors.len() as u32 - 1)
                }
                None => Outcome::PageOnly(file),
            };
        if !is_here || matches!(sort, Sort::Binder | Sort::Recursive) {
            self.referents[reference.referent as usize].settled = Some(outcome);
        }
        Some(outcome)
    }

    fn push(&self, resolved: &mut Resolved<'a>, span: Span, outcome: Outcome) {
        let target = match outcome {
            Outcome::Recorded(target) => target,
            Outcome::Repaired(id) => Target::Symbol(id),
            Outcome::PageOnly(file) => Target::Page(file),
            Outcome::Anchored(index) => {
                let anchor = self.anchors[index as usize];
                resolved.waiting.push((resolved.links.len(), anchor));
                Target::Page(anchor.file)
            }
        };
        resolved.links.push(Link { span, target });
    }
}
