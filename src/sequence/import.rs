//! Walnut's automata and Maple files as sequences.
//!
//! A file does not say which track is the index, nor whether a set stands for its members. The usual reading is
//! taken, and suffixes such as `:members` choose another.

use std::io::Read;
use std::path::Path;

use dashu::integer::IBig;

use super::{Form, Sequence};
use crate::automata::{Acceptor, StateId, WordAutomaton};
use crate::linear::{LinearError, LinearRepresentation, Matrix, Regular, Vector};
use crate::logic::{Relation, Word};
use crate::numeration::{NumerationError, Order, System, Track};
use crate::support::limits::LimitReached;
use crate::support::text;
use crate::walnut::{Session, Stored, StoredFile, WalnutError};

/// Enough of a file to get past its opening comments.
const SNIFFED_BYTES: u64 = 1 << 14;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    #[error("{file} is no sequence as it stands: {reason}")]
    Unsuitable { file: String, reason: String },
    #[error("{0}")]
    Walnut(#[from] WalnutError),
    #[error("{0}")]
    Linear(#[from] LinearError),
    #[error("{0}")]
    Numeration(#[from] NumerationError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

type Result<T> = std::result::Result<T, ImportError>;

/// The tracks are numbered from 0 here, and from 1 in a suffix.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Usual,
    Members,
    Count(usize),
    Function(usize),
}

pub struct WalnutSource {
    file: StoredFile,
    suffixes: Vec<String>,
}

impl WalnutSource {
    /// Recognizes `FILE`, `HOME/name`, and either with suffixes.
    pub fn recognize(argument: &str) -> Option<Self> {
        let (mut path, mut suffixes) = (argument, Vec::new());
        let file = loop {
            if let Some(file) = StoredFile::find(Path::new(path)) {
                break file;
            }
            let (shorter, suffix) = path.rsplit_once(':')?;
            suffixes.push(suffix.to_owned());
            path = shorter;
        };
        let mut head = Vec::new();
        std::fs::File::open(&file.path).ok()?.take(SNIFFED_BYTES).read_to_end(&mut head).ok()?;
        let is_maple = file.path.extension().is_some_and(|extension| extension == "mpl");
        let is_walnut =
            is_maple || file.path != Path::new(path) || StoredFile::is_format_of(&text::plain(&text::decode(&head)));
        is_walnut.then_some(Self { file, suffixes })
    }

    fn name(&self) -> String {
        self.file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn unsuitable<T>(&self, reason: impl Into<String>) -> Result<T> {
        Err(ImportError::Unsuitable { file: self.file.path.display().to_string(), reason: reason.into() })
    }

    /// The sequence, and a remark if the file could have been read in another way.
    pub fn read(&self) -> Result<(Sequence, Option<String>)> {
        let (mut reading, mut system) = (Reading::Usual, None);
        for suffix in &self.suffixes {
            let (word, track) = suffix.split_once('=').unwrap_or((suffix, "1"));
            match (word, track.parse::<usize>().ok().and_then(|track| track.checked_sub(1))) {
                ("members", _) => reading = Reading::Members,
                ("count", Some(track)) => reading = Reading::Count(track),
                ("function", Some(track)) => reading = Reading::Function(track),
                _ if word.starts_with("msd") || word.starts_with("lsd") => system = Some(self.file.system(word)?),
                _ => {
                    return self
                        .unsuitable(format!("`:{suffix}` is none of :members, :count=K, :function=K and :msd_NAME"));
                }
            }
        }
        let stored = match self.file.read()? {
            Stored::Acceptor(relation) if reading == Reading::Usual && relation.tracks.len() > 1 => {
                self.file.matrices_of(&relation).unwrap_or(Stored::Acceptor(relation))
            }
            stored => stored,
        };
        match (stored, reading) {
            (Stored::Acceptor(relation), _) => self.of_acceptor(self.typed(relation, system)?, reading),
            (Stored::Word(word), Reading::Usual) => Ok((self.of_word(&word, system)?, None)),
            (Stored::Word(word), _) => {
                let automaton = match &word.tracks[..] {
                    [track] => ignoring_padding(&word.automaton, self.system_of(track, system.as_ref())?.order())?,
                    _ => word.automaton,
                };
                let support = Relation::new(word.tracks, automaton.where_output(|output| output != 0)?);
                self.of_acceptor(self.typed(support, system)?, reading)
            }
            (Stored::Matrices(matrices, tracks), Reading::Usual) => self.of_matrices(&matrices, &tracks, system),
            (Stored::Matrices(..), _) => {
                self.unsuitable("matrices can be read only as a count; name the automaton's file")
            }
        }
    }

    fn system_of(&self, track: &Track, given: Option<&System>) -> Result<System> {
        match track.system().or(given) {
            Some(system) if system.digits() == track.digits() => Ok(system.clone()),
            _ => self.unsuitable("a plain track is no number; name a system with its digits, as in FILE:msd_2"),
        }
    }

    /// Gives the plain tracks the system that was named, and allows any padding.
    fn typed(&self, relation: Relation, given: Option<System>) -> Result<Relation> {
        let retyped =
            |track: &Track| self.system_of(track, given.as_ref()).map_or_else(|_| track.clone(), Track::Number);
        let relation = Relation::new(relation.tracks.iter().map(retyped).collect(), relation.acceptor);
        let mut orders = relation.tracks.iter().filter_map(Track::system).map(System::order);
        match orders.next() {
            None if relation.tracks.is_empty() => self.unsuitable("it is the answer to a sentence"),
            None => self.system_of(&relation.tracks[0], None).map(|_| relation),
            Some(order) if orders.any(|other| other != order) => {
                self.unsuitable("it has both msd and lsd tracks; put them in one order")
            }
            Some(order) => Ok(crate::walnut::on_padded_numbers(&relation, order)?),
        }
    }

    fn of_word(&self, word: &Word, given: Option<System>) -> Result<Sequence> {
        let [track] = &word.tracks[..] else {
            return self.unsuitable("the word has several indices; fix all but one, as in `G[n] := W[n][0];`");
        };
        let system = self.system_of(track, given.as_ref())?;
        let automaton = ignoring_padding(&word.automaton, system.order())?;
        Ok(Sequence { offset: 0, form: Form::Automatic(system, automaton) })
    }

    fn of_acceptor(&self, relation: Relation, reading: Reading) -> Result<(Sequence, Option<String>)> {
        let Relation { tracks, acceptor } = &relation;
        let system = |track: usize| match tracks.get(track) {
            Some(track) => self.system_of(track, None),
            None => self.unsuitable(format!("it has only {} track(s)", tracks.len())),
        };
        let (offset, form, remark) = match (reading, tracks.len()) {
            (Reading::Usual, 1) => (
                0,
                Form::indicator(system(0)?, acceptor)?,
                Some("as 1 where it accepts and 0 elsewhere; add :members to list those n"),
            ),
            (Reading::Members, 1) => (1, Form::Members(system(0)?, acceptor.clone()), None),
            (Reading::Members, _) => return self.unsuitable("only an automaton with one track has members"),
            (Reading::Count(track), _) => (0, Regular::count(&system(track)?, acceptor, track)?.into(), None),
            (Reading::Usual | Reading::Function(_), 2) => {
                return self.of_pairs(&relation, [system(0)?, system(1)?], reading);
            }
            _ => return self.unsuitable("it is no function of one track; add :count=K to count for each n on track K"),
        };
        Ok((Sequence { offset, form }, remark.map(|remark| format!("{} is read {remark}", self.name()))))
    }

    fn of_pairs(&self, pairs: &Relation, systems: [System; 2], reading: Reading) -> Result<(Sequence, Option<String>)> {
        let mut session = Session::new();
        session.define("f", pairs.clone());
        systems.iter().for_each(|system| session.define_system(system.clone()));
        let mut candidates = Vec::new();
        for index in (0..2).filter(|&index| reading == Reading::Usual || reading == Reading::Function(index)) {
            let call =
                |n: &str, value: &str| if index == 0 { format!("$f({n},{value})") } else { format!("$f({value},{n})") };
            let holds = |text: String| session.evaluate(&text).map(|answer| answer.relation.truth() == Some(true));
            let (input, output) = (&systems[index], &systems[1 - index]);
            if !holds(format!("?{output} En,x,y {} & {} & x!=y", call("n", "x"), call("n", "y")))? {
                let gaps = format!(
                    "?{input} Em,n m<n & (Ex {}) & (Ex {}) & ~Ex {}",
                    call("m", "x"),
                    call("n", "x"),
                    call("m+1", "x")
                );
                candidates.push((holds(gaps)?, index));
            }
        }
        let Some(&(_, index)) = candidates.iter().min() else {
            return self
                .unsuitable("some n has two values; add :count=1 or :count=2 to count them, with n on that track");
        };
        let (input, output) = (&systems[index], &systems[1 - index]);
        let digits = vec![input.digits().clone(), output.digits().clone()];
        let pairs = pairs.acceptor.arranged(&[index, 1 - index], digits)?.minimized()?;
        let offset = least_index(&pairs, input)?;
        let form = if input == output {
            Form::Synchronized(input.clone(), pairs)
        } else {
            Regular::weighted_sum(input, &pairs, 0, &[(1, Regular::identity(output)?.representation())])?.into()
        };
        let swapped = reading == Reading::Usual && index == 1;
        Ok((Sequence { offset, form }, swapped.then(|| format!("{} is read with n on its second track", self.name()))))
    }

    fn of_matrices(
        &self,
        matrices: &LinearRepresentation,
        tracks: &[Track],
        given: Option<System>,
    ) -> Result<(Sequence, Option<String>)> {
        let mut fitting = tracks.iter().filter_map(Track::system).filter(|system| system.digits() == matrices.digits());
        let (system, remark) = match (given, fitting.next()) {
            (Some(given), _) => (given, None),
            (None, Some(first)) if fitting.all(|other| other == first) => (first.clone(), None),
            (None, Some(_)) => {
                return self.unsuitable("its automaton has several systems; name that of n, as in FILE:msd_fib");
            }
            (None, None) => {
                let system = self.file.system(&likely_system(matrices))?;
                let remark = format!(
                    "{} names no system, so {system} is assumed; add a suffix such as :lsd_2 for another",
                    self.name()
                );
                (system, Some(remark))
            }
        };
        if system.digits() != matrices.digits() {
            return self
                .unsuitable(format!("its matrices are not those of the digits of {system}; name another system"));
        }
        let from_the_top = if system.order() == Order::Msd { matrices.clone() } else { matrices.transposed() };
        let Ok(padded) = from_the_top.padded()? else {
            return self.unsuitable("the count is infinite for some n; bound the other variables, or exclude that n");
        };
        Ok((Sequence { offset: 0, form: Regular::new(&system.in_order(Order::Msd), &padded)?.into() }, remark))
    }
}

fn ignoring_padding(automaton: &WordAutomaton, order: Order) -> Result<WordAutomaton> {
    match order {
        Order::Msd => skipping_zeros(automaton),
        Order::Lsd => Ok(skipping_zeros(&automaton.reversed()?)?.reversed()?),
    }
}

/// The same values on words without leading zeros, and so on all.
fn skipping_zeros(automaton: &WordAutomaton) -> Result<WordAutomaton> {
    let step = |state: &Option<StateId>, letter: &[i32]| match state {
        None if letter == [0] => Some(None),
        _ => automaton.step(state.unwrap_or(StateId::START), letter).map(Some),
    };
    let output = |state: &Option<StateId>| automaton.output(state.unwrap_or(StateId::START));
    Ok(WordAutomaton::explore(automaton.alphabets().to_vec(), None, step, output)?.minimized()?)
}

fn least_index(pairs: &Acceptor, system: &System) -> Result<i64> {
    let indices = pairs.without_tracks(&[1])?;
    let indices = if system.order() == Order::Msd {
        indices.with_leading_zeros()?
    } else {
        indices.with_trailing_zeros_dropped()?
    };
    let least = Relation::new(vec![Track::Number(system.clone())], indices).least_member()?;
    let least = least.filter(|_| !system.is_signed()).map_or(Ok(IBig::ZERO), |digits| system.decode(&digits[0]))?;
    Ok(i64::try_from(least).unwrap_or(0))
}

/// Two binary matrices that allow no 11, or no 111, are almost surely those of Fibonacci or Tribonacci numeration.
fn likely_system(matrices: &LinearRepresentation) -> String {
    let (Some(one), 2) = (matrices.matrix(1), matrices.digits().len()) else {
        return format!("msd_{}", matrices.digits().len());
    };
    let vanishes = |power: &Matrix| power.rows().iter().all(Vector::is_zero);
    let square = one.times(one);
    (if vanishes(&square) {
        "msd_fib"
    } else if vanishes(&square.times(one)) {
        "msd_trib"
    } else {
        "msd_2"
    })
    .to_owned()
}
