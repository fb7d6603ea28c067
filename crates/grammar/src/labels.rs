//! Node labels such as `NP` and `S/NP`, from the grammar's label instances.

use riffle_tfs::{Address, FeatureId, Structure, Unifier};
use serde::{Deserialize, Serialize};

use crate::compiler::Compiler;
use crate::definitions::Kind;
use crate::{Diagnostic, Root};

/// The templates by which signs are labelled. As in the LKB, the first that fits is taken.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Labels {
    plain: Vec<(String, Structure)>,
    /// Templates that put a second label between a prefix and a suffix.
    meta: Vec<([String; 2], Structure)>,
    /// Where that second label's subject lies in a sign, and where in a template.
    recursion: Option<[Vec<FeatureId>; 2]>,
}

impl Labels {
    /// Whether the grammar has no labels.
    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    /// The label of the sign at `sign`. The unifier is left as it was.
    pub fn label(&self, unifier: &mut Unifier<'_>, sign: Address) -> Option<String> {
        let mut label =
            self.plain.iter().find(|(_, template)| fits(unifier, template, &[], sign))?.0.clone();
        if let Some([in_sign, in_label]) = &self.recursion
            && let Some(inner) = unifier.follow(sign, in_sign)
            && let Some(([prefix, suffix], _)) =
                self.meta.iter().find(|(_, meta)| fits(unifier, meta, &[], sign))
        {
            let inner =
                self.plain.iter().find(|(_, template)| fits(unifier, template, in_label, inner));
            label = format!("{label}{prefix}{}{suffix}", inner.map_or("?", |(text, _)| text));
        }
        Some(label)
    }
}

/// A template's own type is no type of real signs, so only the values of its features count.
fn fits(
    unifier: &mut Unifier<'_>,
    template: &Structure,
    path: &[FeatureId],
    sign: Address,
) -> bool {
    let checkpoint = unifier.checkpoint();
    let root = unifier.load(template.cells());
    let fits = unifier.follow(root, path).is_some_and(|template| {
        unifier.signature().features_of(unifier.node(template).sort()).iter().all(
            |&feature| match (unifier.get(template, feature), unifier.get(sign, feature)) {
                (Some(wanted), Some(found)) => unifier.unify(wanted, found).is_ok(),
                _ => true,
            },
        )
    });
    unifier.rollback(checkpoint);
    fits
}

impl Compiler<'_> {
    /// Builds the instances without a status. One that is inconsistent and no root is a warning.
    pub fn labels(
        &self,
        unifier: &mut Unifier<'_>,
        roots: &[Root],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Labels {
        let paths = &self.settings.paths;
        let path = |text: &str| self.names.path(text).filter(|path| !path.is_empty());
        let recursion =
            path(&paths.label_recursion_in_sign).zip(path(&paths.label_recursion_in_label));
        let mut labels = Labels { recursion: recursion.map(Into::into), ..Labels::default() };
        for instance in self
            .instances_of(Kind::Other)
            .filter(|i| roots.iter().all(|r| r.name != i.defined.name()))
        {
            let template = match self.structure(unifier, instance) {
                Ok(template) => template,
                Err(error) => {
                    diagnostics.push(error.into_warning());
                    continue;
                }
            };
            let types = self.signature.types();
            let text = |at: &str| {
                let sort = template.root().at(self.signature, &path(at)?)?.sort();
                types.is_string(sort).then(|| types.name(sort).to_owned())
            };
            if let Some(label) = text(&paths.label) {
                labels.plain.push((label, template));
            } else if let Some(prefix) = text(&paths.label_prefix) {
                labels
                    .meta
                    .push(([prefix, text(&paths.label_suffix).unwrap_or_default()], template));
            }
        }
        labels
    }

    pub fn structure(
        &self,
        unifier: &mut Unifier<'_>,
        instance: &crate::compiler::Described<'_>,
    ) -> Result<Structure, Diagnostic> {
        let root = self.build(unifier, instance)?;
        unifier.snapshot(root).map_err(|_| self.cyclic(instance))
    }
}
