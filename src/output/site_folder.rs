//! Writes a site into a sink by its manifest, so that only our own files are replaced or removed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use memchr::memmem;

use super::Sink;
use super::manifest::{MANIFEST, Manifest, StoredModule};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::digest::quick_digest;
use crate::base::file_role::FileRole;

/// A page with one of these was generated: by us, or by a tool that we replace.
const GENERATORS_MARKS: [&str; 7] = [
    "<meta name=\"generator\" content=\"rocqfold",
    "<div class=\"code\"",
    "coqdoc.css",
    ">coqdoc</a>",
    "coq2html",
    "rocqnavi",
    "Rocqnavi",
];

/// A folder during one run on a site.
pub struct SiteFolder<'s> {
    sink: &'s dyn Sink,
    /// The files that were there before the run.
    names: BTreeSet<String>,
    /// The manifest as the run before left it.
    pub before: Manifest,
    progress: Mutex<Written>,
}

#[derive(Default)]
struct Written {
    files: BTreeMap<String, (FileRole, String)>,
    /// What there is to say about the files that were replaced, by their names.
    remarks: BTreeMap<String, Diagnostic>,
}

impl<'s> SiteFolder<'s> {
    /// Reads the folder's manifest. `adopt` makes the manifest of a folder that has none, from the
    /// names of its files.
    pub fn open(sink: &'s dyn Sink, adopt: impl FnOnce(&BTreeSet<String>) -> Manifest) -> Self {
        let names: BTreeSet<String> = sink.names().into_iter().collect();
        let stored = sink.read(MANIFEST).and_then(|json| Manifest::parse(&json));
        let mut before = stored.unwrap_or_else(|| adopt(&names));
        before.files.retain(|name, _| names.contains(name));
        SiteFolder { sink, names, before, progress: Mutex::default() }
    }

    /// Whether the folder had this file, which may lie in a sub-folder.
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name) || (name.contains(std::path::is_separator) && self.sink.has(name))
    }

    /// The role of a file that is ours, and is still as we wrote it.
    pub fn role_of(&self, name: &str) -> Option<FileRole> {
        let (role, digest) = self.before.files.get(name)?;
        (quick_digest(&self.sink.read(name)?) == *digest).then_some(*role)
    }

    /// Writes one file of the site.
    pub fn write(&self, name: &str, role: FileRole, content: &[u8]) -> Result<()> {
        let digest = quick_digest(content);
        let there =
            (name.ends_with(".html") && self.names.contains(name)).then(|| self.sink.read(name));
        match there.flatten() {
            Some(there) if there == content => self.sink.keep(name),
            Some(there) => {
                self.make_way(name, &there)?;
                self.sink.write(name, content)?;
            }
            None => self.sink.write(name, content)?,
        }
        self.progress().files.insert(name.to_owned(), (role, digest));
        Ok(())
    }

    /// Keeps a copy of a page that is about to be replaced, if it is the user's own.
    fn make_way(&self, name: &str, there: &[u8]) -> Result<()> {
        let recorded = self.before.files.get(name).map(|(_, digest)| digest);
        let is_generated =
            || GENERATORS_MARKS.iter().any(|mark| memmem::find(there, mark.as_bytes()).is_some());
        let remark = if recorded == Some(&quick_digest(there)) || there.trim_ascii().is_empty() {
            return Ok(());
        } else if !is_generated() {
            let copy = self.name_for_copy(name);
            self.sink.write(&copy, there)?;
            let message = format!(
                "this page was not generated, so it is kept as `{copy}`, and ours takes its place"
            );
            Diagnostic::warning("replaced", message)
                .hint("write elsewhere with `-d`, or name the front page with `--index`")
        } else if recorded.is_some() {
            Diagnostic::note(
                "replaced",
                "this page was changed after it was generated, and is written anew",
            )
            .hint("add to the pages with `--with-header`, `--with-footer` or `--front-page`")
        } else {
            return Ok(());
        };
        self.progress().remarks.insert(name.to_owned(), remark.in_file(self.path_of(name)));
        Ok(())
    }

    fn name_for_copy(&self, name: &str) -> String {
        let names = (1..).map(|count| {
            if count == 1 { format!("{name}.orig") } else { format!("{name}.orig{count}") }
        });
        names.into_iter().find(|copy| !self.names.contains(copy)).unwrap_or_default()
    }

    /// A file's path, for a message.
    fn path_of(&self, name: &str) -> PathBuf {
        self.sink.location().unwrap_or_default().join(name)
    }

    /// The names of the files that this run has written.
    pub fn written(&self) -> BTreeSet<String> {
        self.progress().files.keys().cloned().collect()
    }

    /// Removes those of our files that the run has not written and that are stale, and writes the
    /// manifest. Gives what there is to say about replaced files.
    pub fn finish(
        &self,
        modules: Vec<StoredModule>,
        is_stale: impl Fn(&str, FileRole) -> bool,
    ) -> Result<Vec<Diagnostic>> {
        let mut progress = self.progress();
        let mut files = progress.files.clone();
        for (name, (role, digest)) in &self.before.files {
            if files.contains_key(name) {
                continue;
            } else if !is_stale(name, *role) {
                files.insert(name.clone(), (*role, digest.clone()));
            } else if self.role_of(name).is_some() {
                self.sink.remove(name)?;
            }
        }
        self.sink.write(MANIFEST, &Manifest::new(files, modules).to_json())?;
        Ok(std::mem::take(&mut progress.remarks).into_values().collect())
    }

    fn progress(&self) -> MutexGuard<'_, Written> {
        // An insertion cannot be left half done.
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
