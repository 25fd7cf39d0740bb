//! Loads a compiled module, so that its names can be asked about.

use std::path::Path;

use super::dialogue::{Dialogue, plain};
use super::failure::Failure;
use super::session::Subject;
use crate::module::ModuleId;
use crate::syntax::lexer::is_name;
use crate::xref::{Library, Symbol, SymbolId};

/// Gives a toplevel that has loaded the module's own compiled file, and has not imported it.
pub fn load(subject: &Subject) -> Result<Dialogue, Failure> {
    let name = subject.module.compiled_name();
    if !is_name(name) {
        return Err(Failure::Refused(format!("`{name}` is no module name")));
    }
    // The usual name of the toplevel's own module, `Top`, may be a library's.
    let mut dialogue = subject.dialogue(&["-w", "-all", "-top", "RocqfoldQuery"])?;
    dialogue.succeed("Set Printing Width 100000.")?;
    dialogue.succeed(&format!("Require {name}."))?;
    // An installed version of the library would answer for other code.
    let located = plain(&dialogue.succeed(&format!("Locate Library {name}."))?);
    let file = Path::new(located.split_once("from file").map_or("", |(_, file)| file.trim()));
    match subject.basis.module.is_compiled_as(file) {
        true => Ok(dialogue),
        false => Err(Failure::OtherCopy(file.to_owned())),
    }
}

/// The terms of a module that have a name once it is compiled, hidden or not.
pub fn constants<'l>(
    library: &'l Library,
    module: ModuleId,
) -> impl Iterator<Item = (SymbolId, &'l Symbol<'l>)> {
    let source = &library.module(module).source;
    library.symbols_of(module).filter(move |(_, symbol)| {
        symbol.kind.is_term()
            && !symbol.implied
            && !symbol.aborted
            && is_name(symbol.name)
            && !source.is_abstract(source.scope_id_at(symbol.span.start))
    })
}
