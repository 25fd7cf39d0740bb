//! A module as the front page, the contents, the graphs and the page of assumptions show it.

use std::cell::LazyCell;

use serde::{Deserialize, Serialize};

use super::names::NameList;
use crate::analysis::{Analysis, Assumed, Assumption};
use crate::base::assumption::Nature;
use crate::base::span::Lines;
use crate::module::ModuleId;
use crate::site::html::urls::Urls;
use crate::xref::{Library, SymbolId, Target};

#[derive(Serialize, Deserialize)]
pub struct Overview {
    pub name: String,
    /// Its page's.
    pub file: String,
    /// Its source's path within the project.
    pub source: String,
    pub summary: String,
    pub subtitle: Option<String>,
    /// The names of the modules of the site that it requires.
    pub imports: Vec<String>,
    pub assumptions: Vec<AssumptionRecord>,
    /// Whether the prover has said what its results rest on.
    pub is_exact: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub installed: Option<InstalledRecord>,
}

/// Of a module of another library.
#[derive(Clone, Serialize, Deserialize)]
pub struct InstalledRecord {
    /// Its page, on this site or on its own.
    pub url: Option<String>,
    pub is_included: bool,
}

#[derive(Serialize, Deserialize)]
pub struct AssumptionRecord {
    /// On the page of assumptions.
    pub id: Option<String>,
    pub admitted: bool,
    /// Whether it is a definition that escaped a check of the kernel.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_unchecked: bool,
    /// Whether it is declared outside the site, and only first used in this module.
    pub is_foreign: bool,
    pub own: NamedAnchor,
    /// The results that rest on it, by module.
    pub dependents: Vec<Dependents>,
    pub has_more: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Dependents {
    pub module: String,
    pub results: NameList,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct NamedAnchor {
    pub name: String,
    /// Empty for what is hidden or has no name.
    pub anchor: String,
}

impl Overview {
    pub fn new(library: &Library, analysis: &Analysis, urls: &Urls, id: ModuleId) -> Overview {
        let module = library.module(id);
        let named = |id: SymbolId| NamedAnchor {
            name: library.symbol(id).name.to_owned(),
            anchor: urls.anchor(id).to_owned(),
        };
        let lines = LazyCell::new(|| Lines::new(&module.text));
        let record = |assumption: &Assumption| {
            let without_anchor = |name: String| NamedAnchor { name, anchor: String::new() };
            let own = match &assumption.what {
                Assumed::Symbol(id) => named(*id),
                Assumed::Unnamed(at) => {
                    without_anchor(format!("an unnamed goal on line {}", lines.number(*at)))
                }
                Assumed::Foreign(name) => without_anchor(name.clone()),
            };
            let mut results = assumption.dependents.clone();
            results.sort_unstable();
            let of_one_module = |ids: &[SymbolId]| {
                let mut results = NameList::default();
                ids.iter().for_each(|&id| results.push(library.symbol(id), urls.anchor(id)));
                Dependents { module: library.module(ids[0].module).name.clone(), results }
            };
            AssumptionRecord {
                id: urls.assumption_id(assumption),
                admitted: assumption.nature == Nature::Admitted,
                is_unchecked: assumption.nature == Nature::Unchecked,
                is_foreign: matches!(assumption.what, Assumed::Foreign(_)),
                own,
                dependents: results
                    .chunk_by(|a, b| a.module == b.module)
                    .map(of_one_module)
                    .collect(),
                has_more: assumption.has_more,
            }
        };
        let own_imports =
            library.imports[id].iter().filter(|&&import| library.module(import).is_own());
        let imports = own_imports.map(|&import| library.module(import).name.clone());
        Overview {
            name: module.name.clone(),
            file: urls.file_name(id).to_owned(),
            source: module.project_path.clone(),
            summary: analysis.summaries[id].clone(),
            subtitle: analysis.titles[id].subtitle.clone(),
            imports: imports.collect(),
            installed: module.installed.as_ref().map(|installed| InstalledRecord {
                url: urls.of(None, Target::Page(id)),
                is_included: installed.is_included,
            }),
            is_exact: analysis.assumptions.is_exact[id],
            assumptions: analysis.assumptions.of_module(id).map(record).collect(),
        }
    }

    /// A copy with at most `most` results for each assumption.
    pub fn abridged(&self, most: usize) -> Overview {
        Overview {
            name: self.name.clone(),
            file: self.file.clone(),
            source: self.source.clone(),
            summary: self.summary.clone(),
            subtitle: self.subtitle.clone(),
            imports: self.imports.clone(),
            is_exact: self.is_exact,
            installed: self.installed.clone(),
            assumptions: self.assumptions.iter().map(|whole| whole.abridged(most)).collect(),
        }
    }
}

impl AssumptionRecord {
    fn abridged(&self, mut room: usize) -> AssumptionRecord {
        let count: usize = self.dependents.iter().map(|group| group.results.count()).sum();
        let has_more = self.has_more || count > room;
        let shortened = |Dependents { module, results }: &Dependents| {
            let results = results.first(room);
            room -= results.count();
            (results.count() > 0).then(|| Dependents { module: module.clone(), results })
        };
        AssumptionRecord {
            id: self.id.clone(),
            admitted: self.admitted,
            is_unchecked: self.is_unchecked,
            is_foreign: self.is_foreign,
            own: self.own.clone(),
            dependents: self.dependents.iter().map_while(shortened).collect(),
            has_more,
        }
    }
}
