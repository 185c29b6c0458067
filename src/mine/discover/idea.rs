//! A statement that the data suggest, before it is settled, and when one makes another needless.

use super::view::Lens;

/// What a statement is about. One finding is kept for each.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Topic {
    /// Every term, by floors or in closed form.
    Formula(Lens),
    Bounds(Lens),
    Values(Lens),
    /// Where a value is taken, by a formula.
    Level(Lens, i64),
    /// Where a value is taken, by another sequence.
    LevelIn(Lens, i64, String),
    Frequency(Lens, i64),
    Runs(Lens, i64),
    Residues,
    Records,
    /// The values along a family of indices.
    Family(String),
    /// The sequence within itself, or with its index halved.
    SelfSimilar(&'static str),
    Identity(Vec<String>),
    Composition(String),
    Inequality(String),
    /// Agreement with published terms.
    Match(String),
}

#[derive(Debug, Clone)]
pub struct Idea {
    pub topic: Topic,
    /// Ways to say it, the strongest first. The first that is not refuted counts.
    pub claims: Vec<String>,
    /// Definitions beyond the subject's own.
    pub helpers: Vec<String>,
    /// About 10 for a formula that says all, and 0 for what is not worth a line.
    pub score: f64,
    pub remark: Option<String>,
    /// The number of published terms that it fits, if it speaks of an entry of the OEIS.
    pub published: Option<usize>,
    /// The definition says as much.
    pub is_given: bool,
}

impl Idea {
    pub fn new(topic: Topic, score: f64, claim: String) -> Self {
        Self { topic, claims: vec![claim], helpers: Vec::new(), score, remark: None, published: None, is_given: false }
    }
}

impl Topic {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Formula(_) => "formula",
            Self::Bounds(_) => "bounds",
            Self::Values(_) => "values",
            Self::Level(..) | Self::LevelIn(..) => "level set",
            Self::Frequency(..) => "frequency",
            Self::Runs(..) => "runs",
            Self::Residues => "residues",
            Self::Records => "records",
            Self::Family(_) => "family",
            Self::SelfSimilar(_) => "recurrence",
            Self::Identity(_) => "identity",
            Self::Composition(_) => "composition",
            Self::Inequality(_) => "inequality",
            Self::Match(_) => "match",
        }
    }

    /// How many findings of this kind are worth showing. Beside a formula, one relative stands for all.
    pub fn quota(&self, has_formula: bool) -> usize {
        match self {
            Self::Identity(_) if has_formula => 1,
            Self::Family(_) | Self::Level(..) | Self::LevelIn(..) => 4,
            Self::Identity(_) | Self::Inequality(_) | Self::Match(_) => 3,
            _ => 2,
        }
    }

    /// The other sequences that a statement brings in.
    fn partners(&self) -> &[String] {
        match self {
            Self::Identity(partners) => partners,
            Self::LevelIn(.., partner)
            | Self::Composition(partner)
            | Self::Inequality(partner)
            | Self::Match(partner) => std::slice::from_ref(partner),
            _ => &[],
        }
    }

    /// Whether a statement on this topic would follow at once from one on `known`, or repeat it.
    pub fn follows_from(&self, known: &Self) -> bool {
        let shares_partner = self.partners().iter().any(|partner| known.partners().contains(partner));
        match (self, known) {
            _ if self == known || shares_partner => true,
            (Self::Identity(_) | Self::LevelIn(Lens::Plain | Lens::Member, ..) | Self::Match(_), Self::Formula(_)) => {
                false
            }
            (Self::Family(_) | Self::SelfSimilar("composition"), Self::Formula(_)) => false,
            (_, Self::Formula(Lens::Plain)) => true,
            (Self::Bounds(lens) | Self::Frequency(lens, _), Self::Formula(formula)) => {
                lens == formula || *formula == Lens::Sums
            }
            (Self::Frequency(lens, value) | Self::Runs(lens, value), Self::Level(level_lens, level)) => {
                (lens, value) == (level_lens, level) || (lens == level_lens && matches!(self, Self::Runs(..)))
            }
            (Self::Formula(Lens::Sums) | Self::Bounds(Lens::Sums), Self::Level(Lens::Plain, _)) => true,
            (Self::Bounds(lens), Self::Values(values)) => lens == values,
            _ => false,
        }
    }
}
