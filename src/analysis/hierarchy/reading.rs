//! What the readers of structures, classes and instances share.

use super::{Instance, Named};
use crate::analysis::aliases::with_meanings;
use crate::analysis::{ContextTable, Line};
use crate::base::kind::Kind;
use crate::base::name::{qualify, split_name};
use crate::base::span::{Span, shortened};
use crate::module::{Module, ModuleId};
use crate::syntax::lexer::on_one_line;
use crate::syntax::{Premise, Signature, premises_at};
use crate::xref::{Library, Provenance, SymbolId, Target};

/// The numbers of bytes beyond which a type and a body are cut short. A body ends in proofs.
const LONGEST_TERM: usize = 160;
const LONGEST_BODY: usize = 60;

/// The names of the record that packs a type, or a function, with its class.
pub const RECORDS: [&str; 2] = ["type", "map"];

/// The symbol of a name in the module `path` of a file.
pub fn member(library: &Library, module: ModuleId, path: &str, name: &str) -> Option<SymbolId> {
    Some(SymbolId { module, local: *library.table(module).named(&qualify(path, name)).last()? })
}

/// Whether a symbol is the record of a packed class.
pub fn is_packed(library: &Library, id: SymbolId) -> bool {
    let symbol = library.symbol(id);
    let (path, short) = split_name(symbol.name);
    symbol.kind == Kind::Record
        && symbol.provenance == Provenance::Declared
        && RECORDS.contains(&short)
        && !path.is_empty()
        && member(library, id.module, path, "class").is_some()
}

/// One module that is being read.
#[derive(Clone, Copy)]
pub struct Reading<'l, 'a> {
    pub library: &'l Library<'a>,
    pub module: ModuleId,
    pub context: &'l ContextTable,
}

/// The parts of a declaration's statement.
pub fn signature_of(library: &Library, id: SymbolId) -> Signature {
    let Some(declared) = library.declaration(id) else { return Signature::default() };
    let Span { end, .. } = declared.statement;
    Signature::read(
        &library.module(id.module).text,
        Span { start: declared.span.end.min(end), end },
    )
}

impl<'a> Reading<'_, 'a> {
    /// The module itself.
    pub fn file(&self) -> &'a Module {
        self.library.module(self.module)
    }

    /// What the name at `span` means, and its kind, unless it is a variable.
    pub fn named_at(&self, span: Span) -> Option<(Named, Kind)> {
        match self.library.target_at(self.module, span)? {
            Target::Symbol(id) => {
                let kind = self.library.symbol(id).kind;
                kind.is_global().then_some((Named::Symbol(id), kind))
            }
            Target::External(referent) => {
                let (glob, referent) = (&self.file().glob, &self.file().glob.referents[referent]);
                let name = qualify(glob.referent_module(referent), glob.referent_name(referent));
                Some((Named::Foreign(name), referent.kind))
            }
            Target::Page(_) => None,
        }
    }

    /// The class or the structure that the name at `span` stands for, if it stands for one.
    pub fn structure_at(&self, span: Span) -> Option<Named> {
        let library = self.library;
        let is_structure = |&id: &SymbolId| match library.symbol(id).kind {
            Kind::Class | Kind::Structure => !library.symbol(id).is_lent(),
            Kind::Record => is_packed(library, id),
            _ => false,
        };
        match self.named_at(span)? {
            (Named::Symbol(id), _) => {
                with_meanings(library, id).find(is_structure).map(Named::Symbol)
            }
            // Of another library's abbreviation we know only the name, which by custom tells.
            (Named::Foreign(name), Kind::Abbreviation) if name.ends_with("Type") => {
                Some(Named::Foreign(name))
            }
            (foreign, kind) => (kind == Kind::Class).then_some(foreign),
        }
    }

    /// Some code on one line, cut short if it is long.
    pub fn text(&self, span: Span) -> String {
        shortened(on_one_line(span.of(&self.file().text)), LONGEST_TERM)
    }

    /// An instance of structures that a declaration's body gives. `signature` is its own.
    pub fn instance(&self, id: SymbolId, signature: &Signature) -> Instance {
        Instance {
            id,
            carrier: None,
            of: Vec::new(),
            strongest: 1,
            says: signature
                .body
                .as_ref()
                .map(|body| shortened(self.text(body.span), LONGEST_BODY))
                .unwrap_or_default(),
            given: self.given(id, signature),
            is_of_class: false,
            is_local: self.library.declaration(id).is_some_and(|declared| declared.is_local),
        }
    }

    /// The classes and structures that a declaration takes from its sections, and binds itself.
    pub fn given(&self, id: SymbolId, signature: &Signature) -> Vec<String> {
        let text = &self.file().text;
        let taken =
            self.library.symbol(id).declaration.map_or(&[][..], |it| self.context.taken_by(it));
        let mut given = Vec::new();
        for &line in taken {
            let Line::Bindings { groups, .. } = &self.context.lines[line as usize] else {
                continue;
            };
            for group in groups {
                // Of `(R S : ringType)`, only the names between the first and the last part count.
                let names = group.get(1..group.len() - 1).unwrap_or_default();
                let names = names.iter().map(|name| name.of(text)).collect::<Vec<_>>().join(" ");
                let premises = premises_at(text, group[0].to(group[group.len() - 1]));
                given.extend(premises.iter().filter_map(|premise| self.supposed(premise, &names)));
            }
        }
        given.extend(signature.premises.iter().filter_map(|premise| self.supposed(premise, "")));
        given
    }

    /// A premise as it is shown, if it is a class or a structure. `names` replaces its own, if any.
    fn supposed(&self, premise: &Premise, names: &str) -> Option<String> {
        let structure = premise.term.head.and_then(|head| self.structure_at(head));
        let is_class = match &structure {
            _ if premise.is_class => true,
            Some(Named::Symbol(id)) => self.library.symbol(*id).kind == Kind::Class,
            Some(Named::Foreign(name)) => !name.ends_with("Type"),
            // What stands left of an arrow is asked for, whatever it is.
            None => Some(true).filter(|_| premise.names.is_none())?,
        };
        let term = self.text(premise.term.span);
        Some(match premise.names.filter(|_| !is_class) {
            Some(own) if names.is_empty() => format!("{} : {term}", self.text(own)),
            Some(_) => format!("{names} : {term}"),
            None => term,
        })
    }
}
