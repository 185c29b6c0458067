//! Reads the Maple file of `def f n "..."` back: the vectors `v` and `w`, and a matrix `M_n_d` for each digit.

use std::collections::BTreeMap;

use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use crate::automata::Digits;
use crate::linear::{LinearRepresentation, Matrix, Vector};
use crate::support::limits;
use crate::walnut::error::{Result, fail};
use crate::walnut::scanner::{Scanner, is_name_character};

const MAX_ENTRY_DIGITS: usize = 10_000;

/// The representation as it is written, before any padding.
pub fn read_maple(text: &str) -> Result<LinearRepresentation> {
    let code: String = text.split_inclusive('\n').map(without_comment).collect();
    let (mut initial, mut terminal, mut matrices) = (None, None, BTreeMap::new());
    for (assignment, _) in code.match_indices(":=") {
        let before = code[..assignment].trim_end();
        let at = before.trim_end_matches(is_name_character).len();
        let mut scanner = Scanner::over(&code, assignment + 2..code.len());
        match (&before[at..], scanner.take_while(is_name_character).text) {
            ("v", "Vector") => initial = Some((at, vector(&mut scanner)?)),
            ("w", "Vector") => terminal = Some((at, vector(&mut scanner)?)),
            (name, "Matrix") if matrices.insert(digit(name, at)?, (at, rows(&mut scanner)?)).is_some() => {
                return fail(at, "a sequence needs one matrix a digit; list just one variable, as in `def f n`");
            }
            _ => {}
        }
    }
    let (Some((_, (rank, initial))), Some((at, (length, terminal))), false) = (initial, terminal, matrices.is_empty())
    else {
        return fail(
            0,
            "expected `v := Vector...`, `M_n_0 := Matrix...` and `w := Vector...`, as `def f n` writes them",
        );
    };
    let is_square = |rows: &[(usize, Vector)]| rows.len() == rank && rows.iter().all(|row| row.0 == rank);
    let misshapen = matrices.values().find(|(_, rows)| !is_square(rows)).map(|&(at, _)| at);
    if let Some(at) = misshapen.or((length != rank).then_some(at)) {
        return fail(at, format!("`v` has {rank} entries, so every row and column here needs as many"));
    }
    let digits = Digits::new(matrices.keys().copied());
    let matrices = matrices.into_values().map(|(_, rows)| Matrix::new(rows.into_iter().map(|row| row.1).collect()));
    Ok(LinearRepresentation::new(digits, initial, matrices.collect(), terminal))
}

/// Keeps the length, so that offsets stay right.
fn without_comment(line: &str) -> String {
    let code = line.split('#').next().unwrap_or_default();
    code.to_owned() + &" ".repeat(line.len() - code.len())
}

fn digit(name: &str, at: usize) -> Result<i32> {
    let digit = name.rsplit_once('_').and_then(|(_, digit)| digit.replace('m', "-").parse().ok());
    digit.map_or_else(|| fail(at, "the name of a matrix must end in its digit, as in M_n_0"), Ok)
}

fn vector(scanner: &mut Scanner) -> Result<(usize, Vector)> {
    scanner.take_while(|character| character != '(');
    scanner.expect("(")?;
    row(scanner)
}

fn rows(scanner: &mut Scanner) -> Result<Vec<(usize, Vector)>> {
    scanner.expect("(")?;
    scanner.expect("[")?;
    let mut rows = vec![row(scanner)?];
    while scanner.eat(",") {
        limits::check()?;
        rows.push(row(scanner)?);
    }
    scanner.expect("]").map(|()| rows)
}

/// The length and the entries of a list.
fn row(scanner: &mut Scanner) -> Result<(usize, Vector)> {
    scanner.expect("[")?;
    let (mut length, mut entries) = (0, Vec::new());
    while length == 0 || scanner.eat(",") {
        let entry = scanner.take_while(|character| character != ',' && character != ']');
        if entry.text != "0" {
            let Some(number) = fraction(entry.text) else { return fail(entry.at, "expected an integer or a fraction") };
            entries.push((length, number));
        }
        length += 1;
    }
    scanner.expect("]").map(|()| (length, Vector::from_entries(entries)))
}

fn fraction(text: &str) -> Option<RBig> {
    let (numerator, denominator) =
        (text.len() <= MAX_ENTRY_DIGITS).then(|| text.split_once('/').unwrap_or((text, "1")))?;
    let denominator = denominator.trim().parse::<UBig>().ok().filter(|number| !number.is_zero())?;
    Some(RBig::from_parts(numerator.trim().parse::<IBig>().ok()?, denominator))
}
