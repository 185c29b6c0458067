//! Walnut's formulas: from text to [`Formula`](crate::logic::Formula).
//!
//! The text goes through macro expansion, the lexer, the parser and lowering. All offsets in what comes out refer
//! to the text as it was written.

mod arithmetic;
mod atoms;
mod lexer;
mod lower;
mod macros;
mod parser;
mod scope;
mod tables;

use super::error::{Result, Warning};
use super::library::Library;
use super::scanner::Span;
use crate::logic::{Formula, Variable};
use lower::Lowering;
use parser::Node;

/// The meaning of a statement.
pub fn statement(source: Span, library: &Library, warnings: &mut Vec<Warning>) -> Result<Formula> {
    lowered(source, library, warnings, |lowering, tree| lowering.whole(tree))
}

/// The right side of a word's definition.
pub enum WordBody {
    /// For each output, the condition under which the word has it.
    Cases(Vec<(i64, Formula)>),
    /// A relation that holds when the variable is the word's output.
    Graph(Variable, Formula),
}

pub fn word_body(source: Span, library: &Library, warnings: &mut Vec<Warning>) -> Result<WordBody> {
    lowered(source, library, warnings, |lowering, tree| lowering.word_body(tree))
}

fn lowered<T>(
    source: Span,
    library: &Library,
    warnings: &mut Vec<Warning>,
    lower: impl FnOnce(&mut Lowering, &Node) -> Result<T>,
) -> Result<T> {
    let expansion = macros::expand(source.text, library).map_err(|error| error.moved(|at| source.at + at))?;
    let written = |offset| source.at + expansion.written_offset(offset);
    let mut lowering = Lowering::new(&expansion.text, library);
    let tree = lexer::tokens(&expansion.text, library).and_then(|tokens| parser::parse(&tokens));
    let meaning = tree.and_then(|tree| lower(&mut lowering, &tree));
    warnings.extend(lowering.warnings.into_iter().map(|w| Warning { offset: written(w.offset), ..w }));
    meaning.map_err(|error| error.moved(written))
}
