//! What other pages of the site have to say of a declaration, for its preview and its margin.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

/// One line of a preview.
pub struct Note {
    pub html: String,
    pub mark: Option<Mark>,
}

/// A sign in the margin, which leads to another page. The style sheet gives each class its sign.
pub struct Mark {
    pub class: &'static str,
    pub url: String,
    pub title: Cow<'static, str>,
}

/// The notes on one module's declarations, by their anchors.
pub type ModuleNotes = FxHashMap<String, Vec<Note>>;

/// The notes on every declaration. They go by names, since a guide of an earlier run has some.
#[derive(Default)]
pub struct Notes(FxHashMap<String, ModuleNotes>);

impl Notes {
    /// Adds a note after those that the declaration has.
    pub fn add(&mut self, module: &str, anchor: &str, note: Note) {
        self.0.entry(module.into()).or_default().entry(anchor.into()).or_default().push(note);
    }

    /// The notes on a module, if it has any.
    pub fn of_module(&self, module: &str) -> Option<&ModuleNotes> {
        self.0.get(module)
    }
}
