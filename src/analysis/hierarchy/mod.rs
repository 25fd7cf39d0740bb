//! The structures and classes of a library: what each has, what it extends, and which types have it.

mod classes;
mod hierarchy_builder;
mod packed;
mod reading;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ContextTable;
use crate::base::id::Id;
use crate::base::kind::Kind;
use crate::base::parallel::heaviest_first;
use crate::module::ModuleId;
use crate::xref::{Library, SymbolId};
use hierarchy_builder::Labels;
use reading::Reading;

/// A structure, a class or a type, of this run or not.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Named {
    Symbol(SymbolId),
    /// It is another library's, and this is as much of its full name as is known.
    Foreign(String),
}

/// A structure of Hierarchy Builder's, a packed class, or a type class.
pub struct Structure {
    pub id: SymbolId,
    /// The name of its types, such as `ringType`.
    pub short_name: Option<SymbolId>,
    /// What it directly extends.
    pub parents: Vec<Named>,
    /// The operations and axioms that it adds to those of its parents.
    pub members: Vec<SymbolId>,
    /// The mixins, factories and constructors that make one.
    pub builders: Vec<SymbolId>,
    /// A number that is greater than that of each of its ancestors.
    pub strength: usize,
}

/// A declaration that gives a type some structures, or a class.
pub struct Instance {
    pub id: SymbolId,
    pub carrier: Option<Named>,
    /// What it is an instance of, the strongest first.
    pub of: Vec<Named>,
    /// How many of those no other of them extends.
    pub strongest: usize,
    /// Its type if it is a class's, and else its body.
    pub says: String,
    /// The classes and structures that it asks of its arguments.
    pub given: Vec<String>,
    pub is_of_class: bool,
    /// Whether it holds only within its file or its section.
    pub is_local: bool,
}

/// What one module declares, before it is related to the others.
#[derive(Default)]
struct Declared {
    /// Their `parents` may be any ancestors yet, and their `members` are mixins.
    structures: Vec<Structure>,
    instances: Vec<Instance>,
    /// Each factory with a structure that its builder makes.
    builds: Vec<(SymbolId, SymbolId)>,
}

/// The structures and instances of a library.
#[derive(Default)]
pub struct Hierarchy {
    structures: FxHashMap<SymbolId, Structure>,
    /// The instances of each module, in the order of their declarations.
    instances: Vec<Vec<Instance>>,
}

impl Structure {
    fn new(id: SymbolId) -> Self {
        Structure {
            id,
            short_name: None,
            parents: Vec::new(),
            members: Vec::new(),
            builders: Vec::new(),
            strength: 0,
        }
    }
}

impl Named {
    /// Its symbol, if it is of this run.
    pub fn symbol(&self) -> Option<SymbolId> {
        if let Named::Symbol(id) = *self { Some(id) } else { None }
    }
}

impl Hierarchy {
    /// Reads every module. `contexts` has an item for each.
    pub fn new(library: &Library, contexts: &[ContextTable]) -> Hierarchy {
        let labels = Labels::new(library);
        let of_module = |(): &mut (), index| {
            let reading =
                Reading { library, module: ModuleId::new(index), context: &contexts[index] };
            let mut declared = Declared::default();
            hierarchy_builder::read(&reading, &labels, &mut declared);
            classes::read(&reading, &mut declared);
            packed::read(&reading, &mut declared);
            declared.structures.sort_by_key(|structure| structure.id);
            declared
        };
        let mut declared = heaviest_first(library.sizes(), of_module);
        let mut relater = Relater::default();
        for module in library.imports_first() {
            std::mem::take(&mut declared[module].structures)
                .into_iter()
                .for_each(|it| relater.add(library, it));
        }
        for &(factory, built) in declared.iter().flat_map(|it| &it.builds) {
            let builders = relater.structures.get_mut(&built).map(|it| &mut it.builders);
            builders
                .into_iter()
                .filter(|known| !known.contains(&factory))
                .for_each(|known| known.push(factory));
        }
        let ordered = |Declared { mut instances, .. }| {
            instances.iter_mut().for_each(|instance| relater.order(instance));
            instances.sort_by_key(|instance| instance.id);
            instances
        };
        let instances = declared.into_iter().map(ordered).collect();
        Hierarchy { structures: relater.structures, instances }
    }

    /// The structure or the class that a symbol is, if it is one.
    pub fn structure(&self, id: SymbolId) -> Option<&Structure> {
        self.structures.get(&id)
    }

    /// The instances that a module declares.
    pub fn instances_in(&self, module: ModuleId) -> &[Instance] {
        &self.instances[module]
    }

    /// What one declaration makes instances of. `HB.saturate` can make them on many types.
    pub fn instances_by(&self, id: SymbolId) -> &[Instance] {
        let all = self.instances_in(id.module);
        &all[all.partition_point(|it| it.id < id)..all.partition_point(|it| it.id <= id)]
    }

    /// The types that have each structure and class.
    pub fn carriers(&self) -> FxHashMap<SymbolId, Vec<&Named>> {
        let mut carriers: FxHashMap<SymbolId, Vec<&Named>> = FxHashMap::default();
        for instance in self.instances.iter().flatten().filter(|it| !it.is_local) {
            for structure in instance.of.iter().filter_map(Named::symbol) {
                carriers.entry(structure).or_default().extend(&instance.carrier);
            }
        }
        carriers
    }
}

/// Relates structures to their ancestors, which it is given first.
#[derive(Default)]
struct Relater {
    structures: FxHashMap<SymbolId, Structure>,
    /// The ancestors and the mixins of each, as far as its own command names them.
    ancestors: FxHashMap<SymbolId, Vec<Named>>,
    mixins: FxHashMap<SymbolId, Vec<SymbolId>>,
}

impl Relater {
    fn add(&mut self, library: &Library, mut structure: Structure) {
        let (ancestors, mixins) =
            (structure.parents.clone(), std::mem::take(&mut structure.members));
        let known = || ancestors.iter().filter_map(Named::symbol);
        // A class names each of its superclasses on purpose.
        if library.symbol(structure.id).kind != Kind::Class {
            structure.parents = self.strongest_of(&ancestors);
        }
        let strengths = known().filter_map(|id| Some(self.structures.get(&id)?.strength + 1));
        structure.strength = strengths.max().unwrap_or(0).max(ancestors.len());
        let inherited: FxHashSet<SymbolId> =
            known().filter_map(|id| self.mixins.get(&id)).flatten().copied().collect();
        for &mixin in mixins.iter().filter(|mixin| !inherited.contains(mixin)) {
            let parts = library.declared_with(mixin).filter(|&id| library.whole_of(id) == mixin);
            structure.members.extend(parts.filter(|&id| library.symbol(id).kind == Kind::Field));
            structure.builders.extend((library.symbol(mixin).kind == Kind::Mixin).then_some(mixin));
        }
        self.ancestors.insert(structure.id, ancestors);
        self.mixins.insert(structure.id, mixins);
        self.structures.insert(structure.id, structure);
    }

    /// Those of some structures that no other of them extends.
    fn strongest_of(&self, all: &[Named]) -> Vec<Named> {
        let lists = all.iter().filter_map(|named| self.ancestors.get(&named.symbol()?));
        let extended: FxHashSet<&Named> = lists.flatten().collect();
        all.iter().filter(|named| !extended.contains(named)).cloned().collect()
    }

    /// Puts an instance's strongest structures first. The plugin records the weakest first.
    fn order(&self, instance: &mut Instance) {
        if instance.of.len() > 1 {
            let strongest = self.strongest_of(&instance.of);
            let strength = |named: &Named| {
                named.symbol().and_then(|id| self.structures.get(&id)).map(|it| it.strength)
            };
            instance.of.sort_by_cached_key(|named| (strongest.contains(named), strength(named)));
            instance.of.reverse();
            // How another library's structures are related is not known.
            instance.strongest = strongest.iter().filter_map(Named::symbol).count().max(1);
        }
    }
}
