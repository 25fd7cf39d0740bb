//! A digest of all that an answer about a module rests on. It holds no comment and no path.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf, absolute};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::digest::md5_hex;
use crate::base::path::folder_of;
use crate::module::Module;
use crate::project::{Compiled, Files};
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::syntax::{Extent, Source};

#[derive(Clone, Default)]
pub struct Key {
    pub digest: String,
    /// Whether a source has changed since it was compiled. An answer would then be about the old one.
    pub is_outdated: bool,
}

/// One file, without what it requires.
#[derive(Default)]
struct Unit {
    own: Key,
    /// The modules of the project that it requires.
    requires: Vec<Compiled>,
}

/// One for each of `modules`. `prover` stands for its version and its flags.
pub fn of_modules(modules: &[&Module], files: &Files, prover: &str) -> Vec<Key> {
    let read = |module: &&Module| unit(&module.text, &module.source, &module.path, files);
    let asked: Vec<Unit> = modules.par_iter().map(read).collect();
    // Mostly, what the modules require is among them.
    let known = |(module, unit): (&&Module, &Unit)| {
        let compiled = absolute(module.path.with_extension("vo")).ok()?;
        let own = Key { is_outdated: module.is_outdated(), ..unit.own.clone() };
        Some((compiled, Unit { own, requires: unit.requires.clone() }))
    };
    let mut units: FxHashMap<PathBuf, Unit> =
        modules.iter().zip(&asked).filter_map(known).collect();
    let mut next: Vec<PathBuf> =
        asked.iter().flat_map(|unit| &unit.requires).map(|file| file.path.clone()).collect();
    while !next.is_empty() {
        next.sort();
        next.dedup();
        next.retain(|path| !units.contains_key(path));
        let read: Vec<Unit> = next.par_iter().map(|path| required_unit(path, files)).collect();
        let further =
            read.iter().flat_map(|unit| &unit.requires).map(|file| file.path.clone()).collect();
        units.extend(std::mem::replace(&mut next, further).into_iter().zip(read));
    }
    let key = |(module, unit): (&&Module, &Unit)| {
        let mut key = with_all_required(unit, &units);
        key.digest = md5_hex([prover, module.compiled_name(), &key.digest].join("\n"));
        key.is_outdated |= module.is_outdated();
        key
    };
    modules.par_iter().zip(&asked).map(key).collect()
}

fn with_all_required(unit: &Unit, units: &FxHashMap<PathBuf, Unit>) -> Key {
    let mut reached: FxHashMap<&Path, &Compiled> = FxHashMap::default();
    let mut pending: Vec<&Compiled> = unit.requires.iter().collect();
    while let Some(file) = pending.pop() {
        if reached.insert(&file.path, file).is_none() {
            pending.extend(&units[&file.path].requires);
        }
    }
    let mut lines: Vec<String> = reached
        .values()
        .map(|file| format!("{} {}", file.name, units[&file.path].own.digest))
        .collect();
    lines.sort();
    lines.dedup();
    let is_outdated = reached.keys().any(|&path| units[path].own.is_outdated);
    Key { digest: md5_hex(unit.own.digest.clone() + &lines.join("\n")), is_outdated }
}

/// By its source, since a comment changes the compiled file too.
fn required_unit(compiled: &Path, files: &Files) -> Unit {
    let path = compiled.with_extension("v");
    let Ok(bytes) = fs::read(&path) else {
        return Unit {
            own: Key { digest: compiled_digest(compiled), is_outdated: false },
            ..Unit::default()
        };
    };
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    let text = text.trim_start_matches('\u{feff}');
    let mut unit = unit(text, &Source::parse(text, Extent::Everything), &path, files);
    let mut first_line = [0; "DIGEST ".len() + 32];
    let is_recorded = File::open(compiled.with_extension("glob"))
        .and_then(|mut glob| glob.read_exact(&mut first_line))
        .is_ok();
    let is_digest = is_recorded && first_line[7..].iter().all(u8::is_ascii_hexdigit);
    unit.own.is_outdated = is_digest && !first_line.ends_with(md5_hex(&bytes).as_bytes());
    unit
}

fn unit(text: &str, source: &Source, path: &Path, files: &Files) -> Unit {
    let (mut code, mut requires) = (code_of(text), Vec::new());
    for requirement in &source.requirements {
        let (root, written) =
            (requirement.from.map_or("", |root| root.of(text)), requirement.library.of(text));
        let own = files.in_project(root, written);
        let installed = if own.is_empty() { files.installed(root, written) } else { Vec::new() };
        let mut digests: Vec<String> =
            installed.iter().map(|file| compiled_digest(&file.path)).collect();
        digests.sort();
        code.extend(digests);
        requires.extend(own);
    }
    for sentence in &source.sentences {
        let loaded = loaded_file(sentence.span.of(text), path).and_then(|file| fs::read(file).ok());
        code.extend(loaded.map(|bytes| code_of(&String::from_utf8_lossy(&bytes))));
    }
    Unit { own: Key { digest: md5_hex(code), is_outdated: false }, requires }
}

/// The file that a sentence such as `Load "./Part.v".` reads. The compiler ran in the current
/// folder, or in the source's.
pub fn loaded_file(sentence: &str, source: &Path) -> Option<PathBuf> {
    let rest =
        sentence.strip_prefix("Load").filter(|rest| rest.starts_with(char::is_whitespace))?;
    let name =
        rest.trim().trim_start_matches("Verbose ").strip_suffix('.')?.trim().trim_matches('"');
    let file = if name.ends_with(".v") { name.to_owned() } else { format!("{name}.v") };
    [Path::new(""), folder_of(source)]
        .iter()
        .map(|folder| folder.join(&file))
        .find(|path| path.is_file())
}

/// With one blank for each stretch of blanks and comments.
fn code_of(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for token in Lexer::new(text) {
        match token.kind {
            TokenKind::Blank | TokenKind::Comment if code.is_empty() || code.ends_with(' ') => {}
            TokenKind::Blank | TokenKind::Comment => code.push(' '),
            _ => code.push_str(token.text),
        }
    }
    code.truncate(code.trim_end().len());
    code
}

/// A compiled file ends in a digest of each of its parts, and those cover what it requires.
pub fn compiled_digest(path: &Path) -> String {
    const TAIL: u64 = 1024;
    let mut tail = Vec::new();
    // One that cannot be read cannot be loaded either, so no answer is kept under this key.
    let _ = File::open(path).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
        file.read_to_end(&mut tail)
    });
    md5_hex(tail)
}
