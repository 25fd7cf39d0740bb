//! What a name in a functor's text means in one of the functor's applications.

use super::outline::{ParameterUse, parameter_use};
use super::route::{Argument, StepId, argument_of, around};
use crate::base::id::only;
use crate::base::name::{is_under, within};
use crate::base::span::Span;
use crate::module::ModuleId;
use crate::xref::paths::{Place, Search};
use crate::xref::{Library, SymbolId};

/// How many copies of one text are looked at.
const MOST_COPIES: usize = 64;

/// A use, within a functor or a signature, of a name that each application has its own copy of.
#[derive(Clone, Copy)]
pub struct Need<'a> {
    /// The declaration that the use links to.
    pub target: SymbolId,
    /// Its name as it is recorded there.
    name: &'a str,
    /// Its name as it is written, with what the recorded path lacks.
    written: &'a str,
    /// The parameter that it is a field of, if it is one.
    parameter: Option<ParameterUse<'a>>,
}

impl<'a> Library<'a> {
    /// The need that a link at `span` stands for.
    pub fn need_at(&self, from: ModuleId, span: Span, target: SymbolId) -> Need<'a> {
        let module = self.module(from);
        let recorded = module.glob.referent_at(span).map(|it| module.glob.referent_name(it));
        let written = span.of(&module.text);
        let name = recorded.unwrap_or(written);
        Need { target, name, written, parameter: parameter_use(self, from, span.start, name) }
    }

    /// What meets a need in the copy that `borrower` has got at a step. `name` is room to work in.
    pub fn meet(
        &self,
        need: &Need,
        borrower: ModuleId,
        step: StepId,
        name: &mut String,
    ) -> Option<SymbolId> {
        let routes = &self.lending.routes;
        let mut field = |file: ModuleId, path: &str, within: &str| {
            name.clear();
            name.extend([path, if path.is_empty() { "" } else { "." }, within]);
            let own = || Search::new(self).own_member(Place::file(file), name);
            self.lending.named(file, name).or_else(own)
        };
        if let Some(used) = need.parameter {
            let Argument::Known { file, path, place } =
                argument_of(routes, step, used.functor, used.index)?
            else {
                return None;
            };
            return field(file, path, used.within)
                .or_else(|| Search::new(self).member(place?, used.within));
        }
        let by_name = around(routes, step).find_map(|outer| {
            let path = self.scope(outer.place).module_path.as_str();
            let recorded = within(path, need.name);
            let spellings = [recorded, need.written]
                .into_iter()
                .take(1 + usize::from(recorded != need.written));
            let mut copies = spellings.filter_map(|within| field(borrower, outer.prefix, within));
            copies.find(|&copy| self.text_of(copy) == need.target)
        });
        // An `Import` hides which module within the functor a name is from, so it must be the only one.
        by_name.or_else(|| {
            let prefix = around(routes, step).last()?.prefix;
            let copies = self.lending.with_text(borrower, need.target).iter().take(MOST_COPIES);
            let copies = copies.map(|&local| SymbolId { module: borrower, local });
            only(copies.filter(|&copy| is_under(self.symbol(copy).name, prefix)))
        })
    }
}
