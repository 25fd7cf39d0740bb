//! The commands that make a toplevel print terms as a module's own text writes them.
//!
//! Importing a compiled module brings its notations, but not those that it imported, nor its local
//! ones. So the sentences that gave it those are run again, each at its place among the questions.

use rustc_hash::FxHashMap;

use super::script::{Action, Script};
use crate::base::id::Id;
use crate::base::name::qualify;
use crate::base::span::Offset;
use crate::module::Module;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Printing, ScopeId, ScopeKind};

/// Gives each command with the place in the source from which it is in force, in order.
pub fn commands_in_force(module: &Module, script: &Script) -> Vec<(Offset, String)> {
    let declarations = module.source.declarations.iter().filter(|it| it.kind.is_term());
    let declared = declarations.map(|it| (it.span.of(&module.text), it.span.start)).collect();
    let mut lister = CommandLister {
        module,
        declared,
        commands: Vec::new(),
        open: Vec::new(),
        is_imported: false,
    };
    script.opening.iter().for_each(|text| lister.add(0, ScopeId::FILE, text));
    for (sentence, action) in module.source.sentences.iter().zip(&script.actions) {
        let (at, scope) = (sentence.span.start, sentence.scope);
        match action {
            _ if sentence.in_proof || module.source.is_abstract(scope) => {}
            Action::Replace(texts) => texts.iter().for_each(|text| lister.add(at, scope, text)),
            _ => lister.add(at, scope, sentence.span.of(&module.text)),
        }
    }
    lister.commands
}

struct CommandLister<'m> {
    module: &'m Module,
    /// Where the module last declares a term of each name.
    declared: FxHashMap<&'m str, Offset>,
    commands: Vec<(Offset, String)>,
    /// The open modules and sections, the innermost last.
    open: Vec<ScopeId>,
    is_imported: bool,
}

impl CommandLister<'_> {
    fn add(&mut self, at: Offset, scope: ScopeId, sentence: &str) {
        let printing = Printing::of(sentence);
        // The module's own names come after those that its head imports, and hide them.
        if printing != Some(Printing::Import) && !std::mem::replace(&mut self.is_imported, true) {
            self.commands.push((at, format!("Import {}.", self.module.compiled_name())));
        }
        self.enter(at, scope);
        let is_repeated = match printing {
            Some(Printing::LocalSyntax) => self.means_the_same(at, scope, sentence),
            other => other.is_some(),
        };
        self.commands.extend(is_repeated.then(|| (at, sentence.to_owned())));
    }

    /// Has a module of the toplevel's stand for each scope, so that what is local to that ends with it.
    fn enter(&mut self, at: Offset, scope: ScopeId) {
        let source = &self.module.source;
        let mut wanted: Vec<ScopeId> = source.enclosing(scope).map(|(id, _)| id).collect();
        wanted.pop();
        wanted.reverse();
        let name = |id: ScopeId| format!("rocqfold_scope_{}", id.index());
        while !wanted.starts_with(&self.open)
            && let Some(left) = self.open.pop()
        {
            self.commands.push((at, format!("End {}.", name(left))));
        }
        for &entered in &wanted[self.open.len()..] {
            self.commands.push((at, format!("Module {}.", name(entered))));
            let scope = &source.scopes[entered];
            if scope.kind != ScopeKind::Section {
                let whole = qualify(self.module.compiled_name(), &scope.module_path);
                self.commands.push((at, format!("Import {whole}.")));
            }
        }
        self.open = wanted;
    }

    /// Whether the names in a sentence mean what they meant in the source. A section's have lost
    /// its variables since, and a name that the module declares later now hides the one meant.
    fn means_the_same(&self, at: Offset, scope: ScopeId, sentence: &str) -> bool {
        let is_declared_later = |name| self.declared.get(name).is_some_and(|&place| place > at);
        self.module.source.scopes[scope].kind != ScopeKind::Section
            && !Lexer::new(sentence).any(|token| is_declared_later(token.text))
    }
}
