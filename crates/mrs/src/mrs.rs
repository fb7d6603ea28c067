//! The structure itself.

/// A meaning. Variables are referred to by their positions in `variables`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Mrs {
    /// The top handle.
    pub top: Option<usize>,
    /// The main event or individual.
    pub index: Option<usize>,
    /// The elementary predications.
    pub relations: Vec<Predication>,
    /// The handle constraints.
    pub hcons: Vec<Constraint>,
    /// The individual constraints, where the grammar has them.
    pub icons: Option<Vec<Constraint>>,
    /// The variables.
    pub variables: Vec<Variable>,
}

/// A variable.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    /// Its type, such as `h`, `e` or `x`.
    pub sort: String,
    /// Names and values of its properties.
    pub properties: Vec<(String, String)>,
}

/// An elementary predication.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Predication {
    /// The predicate, without quotes.
    pub predicate: String,
    /// Whether the grammar gave the predicate as a string, not as a type.
    pub is_string: bool,
    /// Roles and their values, the label first under `LBL`.
    pub roles: Vec<(String, Value)>,
}

impl Predication {
    /// The predicate as it is compared: in lower case, and without `_rel`.
    pub fn normal_predicate(&self) -> String {
        let folded = riffle_text::fold(&self.predicate);
        folded.strip_suffix("_rel").map_or_else(|| folded.clone(), str::to_owned)
    }

    /// The variable in `role`, if there is one.
    pub fn variable(&self, role: &str) -> Option<usize> {
        self.roles.iter().find_map(|(name, value)| match value {
            Value::Variable(variable) if name == role => Some(*variable),
            _ => None,
        })
    }
}

/// The value of a role.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    /// A variable.
    Variable(usize),
    /// A constant, such as a name.
    Constant(String),
}

/// A handle constraint or an individual constraint.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    /// The first variable.
    pub left: usize,
    /// The relation, such as `qeq`.
    pub relation: String,
    /// The second variable.
    pub right: usize,
}

impl Mrs {
    /// The handle constraints, and then the individual ones.
    pub fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.hcons.iter().chain(self.icons.iter().flatten())
    }
}
