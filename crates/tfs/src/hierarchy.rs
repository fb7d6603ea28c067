//! The type hierarchy.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::closure::{self, BitMatrix};

/// How many types a hierarchy may have, its greatest lower bounds included.
pub const MAX_TYPES: usize = 50_000;

/// A type, or a string. Each type has a higher number than its supertypes, and strings come last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TypeId(pub(crate) u32);

impl TypeId {
    /// The most general type.
    pub const TOP: Self = Self(0);

    /// The type's number, for use in tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why declared types do not make a hierarchy.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum HierarchyError {
    /// Positions of declarations, each a subtype of the next, and the last of the first.
    #[error("a type is its own supertype")]
    Cycle(Vec<usize>),
    /// The hierarchy would exceed [`MAX_TYPES`].
    #[error("the hierarchy needs more than {MAX_TYPES} types")]
    TooLarge,
}

/// Types under a partial order in which any two compatible ones have a greatest lower bound.
#[derive(Debug, Serialize, Deserialize)]
pub struct Hierarchy {
    names: Vec<String>,
    /// The declared supertypes; for a synthetic type, the lowest declared types above it.
    parents: Vec<Vec<TypeId>>,
    synthetic: Vec<bool>,
    /// Row `a` holds `a` and every type below it.
    descendants: BitMatrix,
    string_type: TypeId,
    strings: Strings,
}

/// The text of every string, in one buffer so that it loads at once.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Strings {
    text: String,
    ends: Vec<u32>,
    #[serde(skip)]
    interned: FxHashMap<String, TypeId>,
}

impl Hierarchy {
    /// Closes declared types under greatest lower bounds.
    ///
    /// Each declaration is a name with the positions of its supertypes; the first is the top.
    /// Strings lie below the declaration at `string_type`. Also returns each declaration's id.
    ///
    /// ```
    /// # use riffle_tfs::Hierarchy;
    /// let declared = [("top", vec![]), ("a", vec![0]), ("b", vec![0]), ("c", vec![1, 2])];
    /// let (types, id) = Hierarchy::new(&declared, 0).unwrap();
    /// assert_eq!(types.glb(id[1], id[2]), Some(id[3]));
    /// ```
    pub fn new(
        declared: &[(impl AsRef<str>, Vec<usize>)],
        string_type: usize,
    ) -> Result<(Self, Vec<TypeId>), HierarchyError> {
        let parents = declared.iter().enumerate().map(|(position, (_, parents))| {
            if parents.is_empty() && position > 0 { vec![0] } else { parents.clone() }
        });
        let closed = closure::close(&parents.collect::<Vec<_>>())?;
        let mut names = vec![String::new(); closed.parents.len()];
        let mut synthetic = vec![true; names.len()];
        for ((name, _), id) in declared.iter().zip(&closed.ids) {
            names[id.index()] = name.as_ref().to_owned();
            synthetic[id.index()] = false;
        }
        let unnamed = names.iter_mut().zip(&synthetic).filter(|(_, synthetic)| **synthetic);
        for (number, (name, _)) in unnamed.enumerate() {
            *name = format!("glbtype{}", number + 1);
        }
        let hierarchy = Self {
            names,
            parents: closed.parents,
            synthetic,
            descendants: closed.descendants,
            string_type: closed.ids[string_type],
            strings: Strings::default(),
        };
        Ok((hierarchy, closed.ids))
    }

    /// Every type, supertypes first. Strings are not among them.
    pub fn types(&self) -> impl DoubleEndedIterator<Item = TypeId> + ExactSizeIterator + use<> {
        (0..self.names.len() as u32).map(TypeId)
    }

    /// The type that stands for the string `text`.
    pub fn intern(&mut self, text: &str) -> TypeId {
        if let Some(&known) = self.strings.interned.get(text) {
            return known;
        }
        let id = self.unused_string(0);
        self.strings.text.push_str(text);
        self.strings.ends.push(self.strings.text.len() as u32);
        self.strings.interned.insert(text.to_owned(), id);
        id
    }

    /// The `number`th string that the hierarchy does not have. The caller keeps its text.
    pub fn unused_string(&self, number: usize) -> TypeId {
        TypeId((self.names.len() + self.strings.ends.len() + number) as u32)
    }

    /// Whether `sort` is a string.
    pub fn is_string(&self, sort: TypeId) -> bool {
        sort.index() >= self.names.len()
    }

    /// Whether `sort` was added as a greatest lower bound.
    pub fn is_synthetic(&self, sort: TypeId) -> bool {
        self.synthetic.get(sort.index()) == Some(&true)
    }

    /// A type's name or a string's text; empty for an [unused string](Self::unused_string).
    pub fn name(&self, sort: TypeId) -> &str {
        let Some(number) = sort.index().checked_sub(self.names.len()) else {
            return &self.names[sort.index()];
        };
        let Some(&end) = self.strings.ends.get(number) else { return "" };
        let start = number.checked_sub(1).map_or(0, |before| self.strings.ends[before]);
        &self.strings.text[start as usize..end as usize]
    }

    /// The declared supertypes, or for a synthetic type the lowest declared types above it.
    pub fn parents(&self, sort: TypeId) -> &[TypeId] {
        self.parents
            .get(sort.index())
            .map_or(std::slice::from_ref(&self.string_type), Vec::as_slice)
    }

    /// The type directly above every string.
    pub fn string_type(&self) -> TypeId {
        self.string_type
    }

    /// `sort` and every type below it, supertypes first.
    pub fn descendants(&self, sort: TypeId) -> impl Iterator<Item = TypeId> {
        let row = if self.is_string(sort) { &[] } else { self.descendants.row(sort.index()) };
        closure::ones(row).map(|index| TypeId(index as u32))
    }

    /// Whether `specific` is `general` or lies below it.
    #[inline]
    pub fn subsumes(&self, general: TypeId, specific: TypeId) -> bool {
        if general >= specific || self.is_string(general) {
            return general == specific;
        }
        let specific = if self.is_string(specific) { self.string_type } else { specific };
        self.descendants.get(general.index(), specific.index())
    }

    /// The most general type below both, if there is one.
    pub fn glb(&self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let (high, low) = (a.min(b), a.max(b));
        if self.subsumes(high, low) {
            return Some(low);
        }
        if self.is_string(low) {
            return None;
        }
        // Supertypes come first, so the first common descendant is the greatest.
        let first = low.index() / 64;
        let rows = self.descendants.row(high.index()).iter().zip(self.descendants.row(low.index()));
        rows.enumerate().skip(first).find_map(|(word, (a, b))| {
            (a & b != 0).then(|| TypeId(word as u32 * 64 + (a & b).trailing_zeros()))
        })
    }
}
