//! What the names use that functors and `Include`s lend.
//!
//! Each uses what lends it. A functor's copy also uses what its arguments put in place of the
//! parameters, and the other copies that its text names.

use std::sync::OnceLock;

use super::edge::{Role, Use};
use super::owners::Owners;
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::xref::{Lender, Lent, Library, LocalId, Need, SymbolId, Target};

/// How many of a functor's hidden helpers are looked through for one name.
const MOST_HELPERS: usize = 64;

/// Finds the uses of lent names.
pub struct LentUses<'l, 'a> {
    library: &'l Library<'a>,
    /// What the declarations of each module need, in their order. Few modules are asked.
    needs: Vec<OnceLock<Vec<(LocalId, Role, Need<'a>)>>>,
}

impl<'l, 'a> LentUses<'l, 'a> {
    /// A finder that has looked at no functor yet.
    pub fn new(library: &'l Library<'a>) -> Self {
        LentUses { library, needs: library.module_ids().map(|_| OnceLock::new()).collect() }
    }

    /// Appends the uses of the names that a module is lent, in their order.
    pub fn add(&self, module: ModuleId, uses: &mut Vec<Use>) {
        let (mut name, mut own) = (String::new(), Vec::new());
        for (id, lent) in
            self.library.lending.in_module(module).filter(|(_, lent)| !lent.is_abstract)
        {
            if let Lender::Alias(lender) | Lender::Template(lender) = lent.lender {
                own.push((lender, Role::Loan));
            }
            if let Lender::Template(template) = lent.lender {
                self.add_substituted(module, lent, template, &mut name, &mut own);
            }
            own.extend(self.library.declaring_module(id).map(|assumed| (assumed, Role::Statement)));
            own.sort_unstable();
            own.dedup_by_key(|(used, _)| *used);
            let others = own.drain(..).filter(|&(used, _)| used != id);
            uses.extend(others.map(|(used, role)| Use {
                user: id.local,
                target: Target::Symbol(used),
                role,
            }));
        }
    }

    /// Adds what meets each need of a template. A helper that a signature hides has no copy, so its
    /// needs count as the template's.
    fn add_substituted(
        &self,
        borrower: ModuleId,
        lent: &Lent,
        template: SymbolId,
        name: &mut String,
        used: &mut Vec<(SymbolId, Role)>,
    ) {
        let mut texts = vec![template];
        let mut next = 0;
        while let Some(&text) = texts.get(next) {
            for (_, role, need) in self.needs_of(text) {
                match self.library.meet(need, borrower, lent.step, name) {
                    Some(copy) => used.push((copy, if next == 0 { *role } else { Role::Proof })),
                    None if need.target.module == template.module
                        && texts.len() < MOST_HELPERS
                        && !texts.contains(&need.target) =>
                    {
                        texts.push(need.target)
                    }
                    None => {}
                }
            }
            next += 1;
        }
    }

    fn needs_of(&self, id: SymbolId) -> &[(LocalId, Role, Need<'a>)] {
        let needs = self.needs[id.module].get_or_init(|| needs_in(self.library, id.module));
        let from_first = &needs[needs.partition_point(|&(user, ..)| user < id.local)..];
        &from_first[..from_first.iter().take_while(|&&(user, ..)| user == id.local).count()]
    }
}

/// What the declarations in a module's functors and signatures need, in the order of the users.
fn needs_in<'a>(library: &Library<'a>, module: ModuleId) -> Vec<(LocalId, Role, Need<'a>)> {
    let (source, text) = (&library.module(module).source, &library.module(module).text);
    let (mut owners, mut found) = (Owners::new(source), Vec::new());
    for link in library.links(module) {
        let Target::Symbol(target) = link.target() else { continue };
        let symbol = library.symbol(target);
        if (symbol.kind.is_term() || symbol.kind == Kind::Abbreviation)
            && let Some((owner, role)) = owners.of(link.span)
        {
            found.push((
                library.symbol_of(module, owner).local,
                target,
                link.span.of(text),
                role,
                link.span,
            ));
        }
    }
    // `X.t` and `Y.t` can link to one field of a signature, and be two needs.
    found.sort_unstable();
    found.dedup_by_key(|&mut (user, target, written, ..)| (user, target, written));
    found.retain(|&(_, target, ..)| library.is_in_template(target));
    found
        .into_iter()
        .map(|(user, target, _, role, span)| (user, role, library.need_at(module, span, target)))
        .collect()
}
