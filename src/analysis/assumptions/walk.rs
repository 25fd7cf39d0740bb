//! What rests on a symbol through recorded references.

use crate::analysis::Uses;
use crate::xref::{Library, PerSymbol, SymbolId};

/// Follows uses backwards, many times over.
pub struct Walker<'a> {
    library: &'a Library<'a>,
    uses: &'a Uses,
    /// The number of the last walk that reached each symbol, so that nothing needs clearing.
    last_walk: PerSymbol<u32>,
    walks: u32,
}

impl<'a> Walker<'a> {
    /// A walker that has not walked yet.
    pub fn new(library: &'a Library<'a>, uses: &'a Uses) -> Self {
        Walker { library, uses, last_walk: PerSymbol::new(library), walks: 0 }
    }

    /// Gives whether this walk had not reached the symbol yet.
    fn visit(&mut self, id: SymbolId) -> bool {
        std::mem::replace(&mut self.last_walk[id], self.walks) != self.walks
    }

    /// The roots and what uses them, breadth first, each with its root's label. Stops past `most`.
    pub fn reach<Label: Copy>(
        &mut self,
        roots: Vec<(SymbolId, Label)>,
        most: usize,
    ) -> Vec<(SymbolId, Label)> {
        self.reach_within(roots, most, |_| true)
    }

    /// The same, through only those users that `may_enter` lets in.
    pub fn reach_within<Label: Copy>(
        &mut self,
        roots: Vec<(SymbolId, Label)>,
        most: usize,
        may_enter: impl Fn(SymbolId) -> bool,
    ) -> Vec<(SymbolId, Label)> {
        let Walker { library, uses, .. } = *self;
        self.walks += 1;
        let mut reached = roots;
        reached.retain(|&(root, _)| self.visit(root));
        let mut next = 0;
        while let Some(&(id, label)) = reached.get(next) {
            next += 1;
            for user in uses.users(id) {
                if self.last_walk[user.id] == self.walks || !may_enter(user.id) {
                    continue;
                }
                // A type, its constructors and its mutual partners stand or fall together.
                for together in [user.id].into_iter().chain(library.declared_with(user.id)) {
                    if self.visit(together) {
                        reached.push((together, label));
                    }
                    if reached.len() > most {
                        return reached;
                    }
                }
            }
        }
        reached
    }
}
