//! From syntax to descriptions: looking up names, and spelling out lists.

use riffle_tdl::{Conjunction, Span, Tail, Term, Word};
use riffle_text::fold;
use riffle_tfs::{FeatureId, Hierarchy, Step, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::Diagnostic;
use crate::definitions::Part;
use crate::settings::Settings;
use crate::sources::{Site, Sources};

/// How long a path may be in a definition, counting each member of a list as a step.
const MAX_DEPTH: usize = 10_000;

/// Types and features by their folded names.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Names {
    pub types: FxHashMap<String, TypeId>,
    pub features: FxHashMap<String, FeatureId>,
}

impl Names {
    pub fn sort(&self, name: &str) -> Option<TypeId> {
        self.types.get(name).or_else(|| self.types.get(&fold(name))).copied()
    }

    pub fn feature(&self, name: &str) -> Option<FeatureId> {
        self.features.get(&fold(name)).copied()
    }

    /// A path as a setting writes it.
    pub fn path(&self, path: &str) -> Option<Vec<FeatureId>> {
        features_in(path).map(|name| self.feature(name)).collect()
    }

    pub fn undefined_type(&self, error: Diagnostic, name: &str) -> Diagnostic {
        error.suggesting(name, self.types.keys().map(String::as_str))
    }

    pub fn undefined_feature(&self, error: Diagnostic, name: &str) -> Diagnostic {
        let known: Vec<String> = self.features.keys().map(|known| known.to_uppercase()).collect();
        error.suggesting(name, known.iter().map(String::as_str))
    }
}

pub(crate) fn features_in(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', ' ']).filter(|name| !name.is_empty())
}

/// A definition or addendum as steps, with the place of each.
pub(crate) struct Resolved {
    pub file: usize,
    pub steps: Vec<Step>,
    pub spans: Vec<Span>,
    /// Whether every name in it was known.
    pub is_whole: bool,
}

impl Resolved {
    pub fn site(&self, step: usize) -> Site {
        Site { file: self.file, span: self.spans[step] }
    }

    /// Each step's position, with the path at which it is taken.
    pub fn visit(&self, mut visitor: impl FnMut(usize, &[FeatureId])) {
        let mut path = Vec::new();
        for (position, step) in self.steps.iter().enumerate() {
            visitor(position, &path);
            match step {
                Step::Enter(feature) => path.push(*feature),
                Step::Leave => drop(path.pop()),
                _ => {}
            }
        }
    }
}

pub(crate) struct Resolver<'a> {
    pub names: &'a Names,
    pub hierarchy: &'a mut Hierarchy,
    pub settings: &'a Settings,
    pub sources: &'a Sources,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// The unknown names that were reported, so that each is reported once.
    pub reported: Vec<String>,
    pub unread: &'a FxHashSet<String>,
}

/// The state within one definition.
struct Walk {
    resolved: Resolved,
    /// The tags' names, by their numbers. A difference list adds one without a name.
    tags: Vec<String>,
    depth: usize,
}

impl Walk {
    fn push(&mut self, step: Step, span: Span) {
        self.resolved.steps.push(step);
        self.resolved.spans.push(span);
    }

    fn leave_to(&mut self, depth: usize, span: Span) {
        (depth..self.depth).for_each(|_| self.push(Step::Leave, span));
        self.depth = depth;
    }
}

impl Resolver<'_> {
    /// A type's supertypes are in the hierarchy, so `is_type` leaves them out.
    pub fn resolve(&mut self, part: &Part, is_type: bool) -> Resolved {
        let resolved =
            Resolved { file: part.file, steps: Vec::new(), spans: Vec::new(), is_whole: true };
        let mut walk = Walk { resolved, tags: Vec::new(), depth: 0 };
        for term in &part.definition.body {
            match term {
                Term::Type(_) if is_type => {}
                Term::Text(word) | Term::Regex(word) if is_type => {
                    self.report(
                        &mut walk,
                        word.span,
                        "a string cannot be a supertype".into(),
                        |error| error,
                    );
                }
                _ => self.term(term, &mut walk),
            }
        }
        // A type keeps its top-level features, so that those below it can still be checked.
        if !walk.resolved.is_whole {
            let attributes = part
                .definition
                .body
                .iter()
                .flat_map(|term| if let Term::Avm(all, _) = term { &all[..] } else { &[] });
            walk.resolved.steps.clear();
            walk.resolved.spans.clear();
            for Word { text, span } in attributes.map(|attribute| &attribute.path[0]) {
                let steps =
                    self.names.feature(text).map(|feature| [Step::Enter(feature), Step::Leave]);
                steps.into_iter().flatten().for_each(|step| walk.push(step, *span));
            }
        }
        walk.resolved
    }

    fn report(
        &mut self,
        walk: &mut Walk,
        span: Span,
        message: String,
        improve: impl Fn(Diagnostic) -> Diagnostic,
    ) {
        walk.resolved.is_whole = false;
        if !self.reported.contains(&message) {
            self.reported.push(message.clone());
            self.diagnostics.push(improve(
                self.sources.error(Site { file: walk.resolved.file, span }, message),
            ));
        }
    }

    fn conjunction(&mut self, terms: &Conjunction, walk: &mut Walk) {
        terms.iter().for_each(|term| self.term(term, walk));
    }

    fn term(&mut self, term: &Term, walk: &mut Walk) {
        let (types, paths) = (&self.settings.types, &self.settings.paths);
        let depth = walk.depth;
        match term {
            Term::Type(Word { text, span }) => self.sort(text, *span, walk),
            Term::Text(word) | Term::Regex(word) => {
                walk.push(Step::Type(self.hierarchy.intern(&word.text)), word.span)
            }
            Term::Tag(word) => {
                let name = fold(&word.text);
                let number =
                    walk.tags.iter().position(|known| *known == name).unwrap_or_else(|| {
                        walk.tags.push(name);
                        walk.tags.len() - 1
                    });
                walk.push(Step::Tag(number as u32), word.span);
            }
            Term::Avm(attributes, span) => {
                for attribute in attributes {
                    attribute
                        .path
                        .iter()
                        .for_each(|feature| self.enter(&feature.text, feature.span, walk));
                    self.conjunction(&attribute.value, walk);
                    walk.leave_to(depth, *span);
                }
            }
            Term::List(items, tail, span) => {
                self.members(items, walk);
                match tail {
                    Tail::Closed => self.sort(&types.null, *span, walk),
                    Tail::Open => self.sort(&types.list, *span, walk),
                    Tail::Rest(rest) => self.conjunction(rest, walk),
                }
                walk.leave_to(depth, *span);
            }
            Term::DiffList(items, span) => {
                let end = Step::Tag(walk.tags.len() as u32);
                walk.tags.push(String::new());
                self.sort(&types.diff_list, *span, walk);
                self.enter(&paths.last, *span, walk);
                walk.push(end, *span);
                walk.leave_to(depth, *span);
                self.enter(&paths.list, *span, walk);
                self.members(items, walk);
                walk.push(end, *span);
                walk.leave_to(depth, *span);
            }
        }
    }

    /// Describes the members of a list, and stays at its tail.
    fn members(&mut self, items: &[Conjunction], walk: &mut Walk) {
        let settings = self.settings;
        for item in items {
            let (span, depth) = (item[0].span(), walk.depth);
            self.sort(&settings.types.cons, span, walk);
            self.enter(&settings.paths.first, span, walk);
            self.conjunction(item, walk);
            walk.leave_to(depth, span);
            self.enter(&settings.paths.rest, span, walk);
        }
    }

    fn sort(&mut self, name: &str, span: Span, walk: &mut Walk) {
        let (names, is_echo) = (self.names, || self.unread.contains(&fold(name)));
        match names.sort(name) {
            Some(sort) => walk.push(Step::Type(sort), span),
            None => {
                let is_echo = is_echo();
                self.report(walk, span, format!("undefined type `{name}`"), |e| {
                    names.undefined_type(e, name).echo_if(is_echo)
                });
            }
        }
    }

    fn enter(&mut self, name: &str, span: Span, walk: &mut Walk) {
        let names = self.names;
        walk.depth += 1;
        match names.feature(name) {
            Some(_) if walk.depth > MAX_DEPTH => {
                self.report(
                    walk,
                    span,
                    format!("a path or list is longer than {MAX_DEPTH}"),
                    |error| error,
                );
            }
            Some(feature) => walk.push(Step::Enter(feature), span),
            None => {
                let message = format!("no type introduces the feature `{name}`");
                let is_echo = self.unread.contains(&fold(name));
                self.report(walk, span, message, |error| {
                    names.undefined_feature(error, name).echo_if(is_echo)
                });
            }
        }
    }
}
