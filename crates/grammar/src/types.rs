//! From type definitions to a signature.

use riffle_tdl::{Term, Word};
use riffle_text::{fold, nearest};
use riffle_tfs::{
    Conflict, FeatureId, Hierarchy, HierarchyError, MAX_FEATURES_PER_TYPE, SignatureError, Step,
    TypeDefinition, TypeId,
};
use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::compiler::{Compiler, Described};
use crate::definitions::{Defined, Definitions, Kind};
use crate::resolve::Names;
use crate::settings::Settings;
use crate::sources::{Site, Sources};

/// The features that the prelude gives to signs.
pub(crate) const ORDER: &str = "ORDER";
pub(crate) const RELATIONS: &str = "RELATIONS";

fn top_level_terms(defined: &Defined) -> impl Iterator<Item = (usize, &Term)> {
    defined.parts.iter().flat_map(|part| part.definition.body.iter().map(|term| (part.file, term)))
}

/// The hierarchy, and the names of all types and features. Undefined supertypes are reported and
/// left out, so that further errors can be found.
pub(crate) fn declare(
    definitions: &Definitions,
    settings: &Settings,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(Hierarchy, Names, Vec<String>), Diagnostic> {
    let top = fold(&settings.types.top);
    let types: Vec<&Defined> =
        definitions.all.iter().filter(|d| d.kind == Kind::Type && fold(d.name()) != top).collect();
    let mut names: Vec<String> =
        std::iter::once(top).chain(types.iter().map(|d| fold(d.name()))).collect();
    let string = fold(&settings.types.string);
    let string_type = names.iter().position(|name| *name == string).unwrap_or_else(|| {
        names.push(string);
        names.len() - 1
    });
    let mut positions: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    positions.entry("*top*").or_insert(0);

    let mut declared: Vec<(&str, Vec<usize>)> =
        names.iter().map(|name| (name.as_str(), Vec::new())).collect();
    let mut features: Vec<String> = Vec::new();
    for (defined, (_, parents)) in types.iter().zip(&mut declared[1..]) {
        for (file, term) in top_level_terms(defined) {
            match term {
                Term::Type(Word { text, span }) => match positions.get(fold(text).as_str()) {
                    Some(parent) if parents.contains(parent) => {}
                    Some(&parent) => parents.push(parent),
                    None => {
                        let error = sources
                            .error(Site { file, span: *span }, format!("undefined type `{text}`"));
                        diagnostics.push(
                            error
                                .suggesting(text, positions.keys().copied())
                                .echo_if(definitions.unread.contains(&fold(text))),
                        );
                    }
                },
                Term::Avm(attributes, _) => {
                    features.extend(attributes.iter().map(|a| fold(&a.path[0].text)))
                }
                _ => {}
            }
        }
    }
    let (hierarchy, ids) =
        Hierarchy::new(&declared, string_type).map_err(|error| match &error {
            HierarchyError::Cycle(cycle) => {
                let chain: Vec<&str> =
                    cycle.iter().chain(&cycle[..1]).map(|&t| declared[t].0).collect();
                let message = format!("a cycle in the type hierarchy: {}", chain.join(" := "));
                let error = sources.error(types[cycle[0] - 1].site(), message);
                let others =
                    cycle[1..].iter().take(5).map(|&t| sources.locate(types[t - 1].site()));
                others.fold(error, |error, location| {
                    error.with_related("part of the cycle", location)
                })
            }
            HierarchyError::TooLarge => {
                Diagnostic::error(error.to_string(), types.last().map(|t| sources.locate(t.site())))
            }
        })?;

    features.extend([ORDER, RELATIONS].map(fold).into_iter().filter(|_| definitions.has_prelude));
    let mut found = Names {
        types: positions.iter().map(|(&n, &p)| (n.to_owned(), ids[p])).collect(),
        ..Names::default()
    };
    let mut feature_names = Vec::new();
    for name in features {
        found.features.entry(name).or_insert_with_key(|name| {
            feature_names.push(name.to_uppercase());
            FeatureId(feature_names.len() as u32 - 1)
        });
    }
    Ok((hierarchy, found, feature_names))
}

/// Each type's descriptions, with the prelude's features added where the daughters come in.
pub(crate) fn descriptions(
    types: &[Option<Described<'_>>],
    names: &Names,
    settings: &Settings,
    has_prelude: bool,
) -> Vec<TypeDefinition> {
    let steps =
        |described: &Described<'_>| described.parts.iter().map(|part| part.steps.clone()).collect();
    let mut all: Vec<TypeDefinition> =
        types.iter().map(|t| t.as_ref().map(steps).unwrap_or_default()).collect();
    let daughters = names.path(&settings.paths.daughters).and_then(|path| path.first().copied());
    let sign = types.iter().position(|t| {
        t.as_ref().is_some_and(|t| daughters.is_some_and(|f| t.introduces(f).is_some()))
    });
    if let Some(sign) = sign.filter(|_| has_prelude) {
        let added = [ORDER, RELATIONS].into_iter().filter_map(|name| names.feature(name));
        all[sign].push(added.flat_map(|feature| [Step::Enter(feature), Step::Leave]).collect());
    }
    all
}

impl Described<'_> {
    /// Where the definition has `feature` at its top level.
    pub fn introduces(&self, feature: FeatureId) -> Option<Site> {
        self.find(|step, path| path.is_empty() && step == Step::Enter(feature))
    }
}

impl Compiler<'_> {
    fn type_site(&self, sort: TypeId) -> Option<Site> {
        let own = self.types[sort.index()].as_ref().map(|described| described.defined.site());
        // A synthetic type's fault is shown at the first declared type that it was made for.
        own.or_else(|| {
            self.signature
                .types()
                .descendants(sort)
                .find_map(|t| Some(self.types[t.index()].as_ref()?.defined.site()))
        })
    }

    fn type_name(&self, sort: TypeId) -> String {
        let types = self.signature.types();
        let declared = types.descendants(sort).find(|&below| !types.is_synthetic(below));
        types.name(declared.unwrap_or(sort)).to_owned()
    }

    fn type_error(&self, sort: TypeId, message: String) -> Diagnostic {
        Diagnostic::error(message, self.type_site(sort).map(|site| self.sources.locate(site)))
    }

    pub fn explain_signature_error(&self, error: SignatureError) -> Diagnostic {
        let feature_name = |feature| self.signature.feature_name(feature);
        match error {
            SignatureError::NotIntroduced(feature) => Diagnostic::error(
                format!("no type introduces the feature `{}`", feature_name(feature)),
                None,
            ),
            SignatureError::IntroducedTwice(feature, first, second) => {
                let at = |sort: TypeId| {
                    let site =
                        self.types[sort.index()].as_ref().and_then(|t| t.introduces(feature));
                    site.or(self.type_site(sort)).map(|site| self.sources.locate(site))
                };
                let name = feature_name(feature);
                let message = format!(
                    "`{}` introduces the feature `{name}`, but so does `{}`, which is not above it",
                    self.type_name(second),
                    self.type_name(first)
                );
                let error = Diagnostic::error(message, at(second))
                    .with_help("introduce it on a common supertype");
                let others = self.signature.features_of(second).iter().filter(|&&f| f != feature);
                let error = error.suggesting(name, others.map(|&f| feature_name(f)));
                at(first)
                    .into_iter()
                    .fold(error, |error, at| error.with_related("also introduced here", at))
            }
            SignatureError::TooManyFeatures(sort) => self.type_error(
                sort,
                format!(
                    "`{}` has more than {MAX_FEATURES_PER_TYPE} features",
                    self.type_name(sort)
                ),
            ),
            SignatureError::Inherits(sort, _, conflict) => {
                let message = format!(
                    "the supertypes of `{}` are inconsistent: {}",
                    self.type_name(sort),
                    self.cause(&conflict)
                );
                self.with_origins(self.type_error(sort, message), &[sort], &conflict, None)
            }
            SignatureError::Describes(sort, part, conflict) => match &self.types[sort.index()] {
                Some(described) if part < described.parts.len() => {
                    self.inconsistent(described, part, &conflict, &[sort])
                }
                _ => self.type_error(sort, self.cause(&conflict)),
            },
            SignatureError::Cyclic(sort) => self.type_error(
                sort,
                format!("`{}` is cyclic: a tag lies within its own value", self.type_name(sort)),
            ),
            SignatureError::Recursive(cycle) => {
                let chain: Vec<String> = cycle
                    .iter()
                    .chain(&cycle[..1])
                    .map(|&t| format!("`{}`", self.type_name(t)))
                    .collect();
                self.type_error(
                    cycle[0],
                    format!("{} would expand for ever: {}", chain[0], chain.join(" contains ")),
                )
            }
        }
    }

    /// Adds the places at which `roots` or types above them give the clashing values.
    pub fn with_origins(
        &self,
        mut error: Diagnostic,
        roots: &[TypeId],
        conflict: &Conflict,
        except: Option<Site>,
    ) -> Diagnostic {
        let riffle_tfs::Failure::Clash { present, added, .. } = conflict.failure else {
            return error;
        };
        let hierarchy = self.signature.types();
        for value in [present, added] {
            let above = hierarchy
                .types()
                .filter(|&t| roots.iter().any(|&root| hierarchy.subsumes(t, root)));
            let gives =
                |step, path: &[FeatureId]| step == Step::Type(value) && path == conflict.path;
            let origin = above
                .filter_map(|t| self.types[t.index()].as_ref()?.find(gives))
                .find(|&s| Some(s) != except);
            if let Some(site) = origin {
                let part = format!("`{}` comes from here", self.signature.display(value));
                error = error.with_related(part, self.sources.locate(site));
            }
        }
        error
    }

    /// Finds features that a type introduces by a slip: one letter away from a feature that the
    /// type inherits, and mentioned nowhere else.
    pub fn misspelt_features(&self) -> Vec<Diagnostic> {
        if self
            .types
            .iter()
            .flatten()
            .chain(&self.instances)
            .flat_map(|d| &d.parts)
            .any(|part| !part.is_whole)
        {
            return Vec::new();
        }
        let mut mentions = vec![0; self.signature.features().len()];
        let parts = self.types.iter().flatten().chain(&self.instances).flat_map(|d| &d.parts);
        for step in parts.flat_map(|part| &part.steps) {
            if let Step::Enter(feature) = step {
                mentions[feature.index()] += 1;
            }
        }
        let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
        let lone = self.signature.features().filter(|feature| mentions[feature.index()] == 1);
        let slips = lone.filter_map(|feature| {
            let (sort, name) =
                (self.signature.introducer(feature), self.signature.feature_name(feature));
            let inherited = self
                .signature
                .features_of(sort)
                .iter()
                .filter(|&&f| self.signature.introducer(f) != sort);
            let candidates = inherited.map(|&f| self.signature.feature_name(f));
            // ARG3 beside ARG2 is a series, and short names are all alike.
            let meant = nearest(
                name,
                candidates.filter(|c| letters(c) != letters(name) && c.len().max(name.len()) > 3),
            )?;
            let described = self.types[sort.index()].as_ref()?;
            let site = described.introduces(feature)?;
            // An addendum is how grammars usually declare a feature, often one that they never use.
            let is_added = !described.parts.first()?.steps.contains(&Step::Enter(feature));
            let message = format!("`{name}` would be a new feature, which nothing else mentions");
            let error =
                self.sources.error(site, message).with_help(format!("did you mean `{meant}`?"));
            let is_certain = !is_added && riffle_text::is_one_slip(name, meant);
            Some(if is_certain { error } else { error.into_warning() })
        });
        slips.collect()
    }
}
