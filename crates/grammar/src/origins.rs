//! Where each type and instance is defined, and which line gave a node its value.

use riffle_text::fold;
use riffle_tfs::{Address, FeatureId, Signature, Step, TypeId, Unifier};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::compiler::{Compiler, Described};
use crate::definitions::Kind;

/// How far above a node a definition may start and still be found to give it its value.
const MAX_PATH_LENGTH: usize = 16;
const MAX_PATHS: usize = 20_000;

/// A definition, as the cause of something.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Source {
    /// The name of the type or instance.
    pub definition: String,
    /// `file:line`.
    pub place: String,
}

/// A line that gives a node a type.
#[derive(Debug, Clone)]
pub struct Contribution {
    /// The type.
    pub sort: TypeId,
    /// The line.
    pub source: Source,
    /// Where the line is a type's: the entry or rule that inherits it.
    pub heir: Option<Source>,
}

/// What a name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Category {
    /// A type.
    Type(TypeId),
    /// A phrasal or lexical rule.
    Rule,
    /// A lexical entry.
    Entry,
    /// Any other instance.
    Instance,
}

/// A type or instance as it is written.
#[derive(Debug)]
pub struct Definition {
    /// Its name.
    pub name: String,
    /// What it is.
    pub category: Category,
    /// Its docstrings.
    pub documentation: Vec<String>,
    /// The file and line of its name.
    site: (usize, u32),
    /// The definition and its addenda: each with its file, its steps, and each step's line.
    parts: Vec<(usize, Vec<Step>, Vec<u32>)>,
}

impl Definition {
    /// Builds its structure in `unifier`.
    pub fn build(&self, unifier: &mut Unifier<'_>) -> Option<Address> {
        if let Category::Type(sort) = self.category {
            return Some(unifier.fresh(sort));
        }
        let root = unifier.fresh(TypeId::TOP);
        self.parts.iter().all(|(_, steps, _)| unifier.describe(root, steps).is_ok()).then_some(root)
    }

    /// The types that it gives to the node at `wanted`, by name or by a feature, with file and line.
    fn types_at(&self, signature: &Signature, wanted: &[FeatureId]) -> Vec<(TypeId, (usize, u32))> {
        let mut found = Vec::new();
        for (file, steps, lines) in &self.parts {
            let mut path = Vec::new();
            for (&step, &line) in steps.iter().zip(lines) {
                let is_here = path == wanted;
                match step {
                    Step::Type(sort) if is_here => found.push((sort, (*file, line))),
                    Step::Enter(feature) => {
                        found.extend(
                            is_here.then(|| (signature.introducer(feature), (*file, line))),
                        );
                        path.push(feature);
                    }
                    Step::Leave => drop(path.pop()),
                    _ => {}
                }
            }
        }
        found
    }
}

/// All definitions of a mode.
#[derive(Debug, Default)]
pub struct Origins {
    /// The types in their order, and then the instances.
    definitions: Vec<Definition>,
    by_name: FxHashMap<String, Vec<usize>>,
    of_types: FxHashMap<TypeId, usize>,
    files: Vec<String>,
}

impl Origins {
    /// Every definition.
    pub fn all(&self) -> &[Definition] {
        &self.definitions
    }

    /// The definitions of this name: a type and instances may share one.
    pub fn named(&self, name: &str) -> impl Iterator<Item = &Definition> {
        self.by_name.get(&fold(name)).into_iter().flatten().map(|&number| &self.definitions[number])
    }

    /// The definition of this name and category.
    pub fn find(&self, name: &str, category: Category) -> Option<&Definition> {
        self.named(name).find(|definition| definition.category == category)
    }

    /// Where a definition starts, unless it is built in.
    pub fn place(&self, definition: &Definition) -> Option<String> {
        (definition.site.1 > 0).then(|| self.show(definition.site))
    }

    /// A definition's name with its place, unless it is built in.
    pub fn source(&self, definition: &Definition) -> Option<Source> {
        Some(Source { definition: definition.name.clone(), place: self.place(definition)? })
    }

    /// The source of the root, field or other plain instance of this name.
    pub fn instance(&self, name: &str) -> Option<Source> {
        self.source(self.find(name, Category::Instance)?)
    }

    fn show(&self, (file, line): (usize, u32)) -> String {
        format!("{}:{line}", self.files[file])
    }

    /// The lines that give the node `target` a type, the most specific type first.
    ///
    /// `instances` are all that went into the unifier's structure, each with its root.
    pub fn sources(
        &self,
        unifier: &Unifier<'_>,
        instances: &[(&Definition, Address)],
        target: Address,
    ) -> Vec<Contribution> {
        let (signature, types) = (unifier.signature(), unifier.signature().types());
        let mut parents: FxHashMap<Address, Vec<(Address, FeatureId)>> = FxHashMap::default();
        for (parent, feature, child) in unifier.arcs(instances.iter().map(|&(_, root)| root)) {
            parents.entry(child).or_default().push((parent, feature));
        }
        let mut above = vec![(unifier.identity(target), Vec::new())];
        let (mut found, mut asked, mut next) = (Vec::new(), FxHashSet::default(), 0);
        while let Some((node, path)) = above.get(next).filter(|_| next < MAX_PATHS).cloned() {
            next += 1;
            let sort = unifier.node(node).sort();
            let own: Vec<&Definition> = instances
                .iter()
                .filter(|(_, root)| unifier.identity(*root) == node)
                .map(|&(definition, _)| definition)
                .collect();
            let is_new =
                !path.is_empty() && (asked.insert((sort, path.clone())) || !own.is_empty());
            let inherited = types
                .types()
                .take(if is_new { sort.index() + 1 } else { 0 })
                .rev()
                .filter(|&t| types.subsumes(t, sort));
            let inherited = inherited.filter_map(|t| {
                let heir = own.iter().find(|own| {
                    own.types_at(signature, &[]).iter().any(|&(given, _)| types.subsumes(t, given))
                });
                Some((
                    &self.definitions[*self.of_types.get(&t)?],
                    heir.and_then(|heir| self.source(heir)),
                ))
            });
            for (definition, heir) in own.iter().map(|&own| (own, None)).chain(inherited) {
                found.extend(definition.types_at(signature, &path).into_iter().map(
                    |(sort, site)| Contribution {
                        sort,
                        source: Source {
                            definition: definition.name.clone(),
                            place: self.show(site),
                        },
                        heir: heir.clone(),
                    },
                ));
            }
            let longer =
                parents.get(&node).into_iter().flatten().filter(|_| path.len() < MAX_PATH_LENGTH);
            above.extend(
                longer.map(|&(parent, feature)| (parent, [&[feature], &path[..]].concat())),
            );
        }
        found.sort_by_key(|found| std::cmp::Reverse(found.sort));
        found
    }
}

impl Compiler<'_> {
    pub fn source(&self, instance: &Described<'_>) -> Source {
        let place = self.sources.locate(instance.defined.site()).to_string();
        Source { definition: instance.defined.name().to_owned(), place }
    }

    pub fn origins(&self) -> Origins {
        let files = 0..self.sources.len();
        let line_ends: Vec<Vec<usize>> = files
            .clone()
            .map(|f| self.sources.text(f).match_indices('\n').map(|(at, _)| at).collect())
            .collect();
        let line = |file: usize, offset: u32| {
            1 + line_ends[file].partition_point(|&end| end < offset as usize) as u32
        };
        let written = |described: &Described<'_>, category| {
            let site = described.defined.site();
            let parts = described.parts.iter().map(|p| {
                (
                    p.file,
                    p.steps.clone(),
                    p.spans.iter().map(|span| line(p.file, span.start)).collect(),
                )
            });
            Definition {
                name: described.defined.name().to_owned(),
                category,
                documentation: described
                    .defined
                    .parts
                    .iter()
                    .flat_map(|part| part.definition.documentation.clone())
                    .collect(),
                site: (site.file, line(site.file, site.span.start)),
                parts: parts.collect(),
            }
        };
        let types =
            self.signature.types().types().zip(&self.types).map(
                |(sort, described)| match described {
                    Some(described) => written(described, Category::Type(sort)),
                    None => {
                        let (name, category) = (self.signature.display(sort), Category::Type(sort));
                        Definition {
                            name,
                            category,
                            documentation: Vec::new(),
                            site: (0, 0),
                            parts: Vec::new(),
                        }
                    }
                },
            );
        let instances = self.instances.iter().map(|instance| {
            let category = match instance.defined.kind {
                Kind::Rule | Kind::LexicalRule => Category::Rule,
                Kind::Entry | Kind::GenericEntry => Category::Entry,
                _ => Category::Instance,
            };
            written(instance, category)
        });
        let mut origins =
            Origins { definitions: types.chain(instances).collect(), ..Origins::default() };
        origins.files = files.map(|file| self.sources.path(file).display().to_string()).collect();
        origins.of_types = self.signature.types().types().zip(0..).collect();
        for (number, definition) in origins.definitions.iter().enumerate() {
            origins.by_name.entry(fold(&definition.name)).or_default().push(number);
        }
        origins
    }
}
