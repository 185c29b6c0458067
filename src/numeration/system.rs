//! A numeration system: a name, a reading order, and automata that are built when first needed and then shared.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use dashu::integer::IBig;
use rustc_hash::FxHashMap;

use super::Order;
use super::comparison::Linear;
use super::constraint::Tracks;
use super::custom::Custom;
use super::places::Places;
use super::{Comparison, Definition, NumerationError, greedy, induction, ostrowski};
use crate::automata::{Acceptor, Digits};

/// The caches are emptied when they pass these sizes, so that a long run does not grow.
const MAX_CACHED_CELLS: usize = 1 << 23;
const MAX_CACHED_SYSTEMS: usize = 32;
/// What a cached constraint costs beside its table, in cells.
const ENTRY_CELLS: usize = 256;

pub(super) enum Kind {
    /// A signed system has the places of its unsigned twin.
    Constructed(Definition, Places),
    Custom(Custom),
}

/// What the two orders of a system share.
struct Core {
    kind: Kind,
    digits: Digits,
    validity: [OnceLock<Option<Arc<Acceptor>>>; 2],
    /// Set once the induction has been run.
    broken_law: OnceLock<Option<&'static str>>,
    constraints: Mutex<Cache>,
}

#[derive(Default)]
struct Cache {
    acceptors: FxHashMap<(Order, Linear), Arc<Acceptor>>,
    cells: usize,
}

#[derive(Clone)]
pub struct System {
    name: Arc<str>,
    order: Order,
    core: Arc<Core>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Core {
    fn new(kind: Kind, digits: Digits) -> Arc<Self> {
        let (validity, broken_law, constraints) = Default::default();
        Arc::new(Self { kind, digits, validity, broken_law, constraints })
    }

    /// Equal definitions share their automata.
    fn of(definition: Definition) -> Result<Arc<Self>, String> {
        static KNOWN: LazyLock<Mutex<FxHashMap<Definition, Arc<Core>>>> = LazyLock::new(Mutex::default);
        if let Some(core) = lock(&KNOWN).get(&definition) {
            return Ok(core.clone());
        }
        let (places, radix) = match definition.unsigned() {
            Definition::Greedy { recurrence, initial } => greedy::places(&recurrence, &initial)?,
            Definition::Ostrowski { preperiod, period } => ostrowski::places(&preperiod, &period),
            Definition::Base(base) | Definition::NegativeBase(base) => (Places::of_base(base), base),
            Definition::NegativeFibonacci => return Err("it has no unsigned twin".into()),
        };
        let core = Self::new(Kind::Constructed(definition.clone(), places), Digits::below(radix as i32));
        let mut known = lock(&KNOWN);
        if known.len() >= MAX_CACHED_SYSTEMS {
            known.retain(|definition, core| definition.is_usual() && core.digits.len() <= 10);
        }
        Ok(known.entry(definition).or_insert(core).clone())
    }
}

impl System {
    /// A constructed system by its name, in full (`lsd_fib`) or short (`fib`, `msd5`, `3`).
    pub fn named(name: &str) -> Result<Self, NumerationError> {
        let (order, rest) = Order::split(name);
        let definition = Definition::parse(rest).ok_or_else(|| NumerationError::Unknown(name.into()))?;
        let bad = |reason| NumerationError::BadDefinition { name: name.into(), reason };
        Self::construct(order, definition).map_err(bad)
    }

    /// The system under the name from which [`named`](Self::named) rebuilds it.
    pub fn new(order: Order, definition: Definition) -> Result<Self, NumerationError> {
        let name = format!("{}_{}", order.prefix(), definition.name());
        Self::construct(order, definition).map_err(|reason| NumerationError::BadDefinition { name, reason })
    }

    fn construct(order: Order, definition: Definition) -> Result<Self, String> {
        let definition = definition.normalized()?;
        Ok(Self::assemble(order, &definition.name(), Core::of(definition)?))
    }

    fn assemble(order: Order, name: &str, core: Arc<Core>) -> Self {
        Self { name: format!("{}_{name}", order.prefix()).into(), order, core }
    }

    /// The system of `[0; preperiod, period, period, …]`, read as Walnut's `ost` reads it.
    pub fn ostrowski(order: Order, preperiod: &[u32], period: &[u32]) -> Result<Self, NumerationError> {
        Self::new(order, Definition::Ostrowski { preperiod: preperiod.to_vec(), period: period.to_vec() })
    }

    /// The greedy system of `U(n) = recurrence[0]·U(n-1) + recurrence[1]·U(n-2) + …` with these first values.
    pub fn greedy(order: Order, recurrence: &[i64], initial: &[i64]) -> Result<Self, NumerationError> {
        Self::new(order, Definition::Greedy { recurrence: recurrence.to_vec(), initial: initial.to_vec() })
    }

    /// A custom base from automata that read in the given order. If they are those of the constructed system of
    /// that name, it is that system. Nothing is verified until [`verify`](Self::verify) is called.
    pub fn custom(
        name: &str,
        order: Order,
        adder: Acceptor,
        validity: Option<Acceptor>,
        less_than: Option<Acceptor>,
    ) -> Result<Self, NumerationError> {
        let short = Order::split(name).1;
        let mirrored = |acceptor: Option<Acceptor>| acceptor.map(|acceptor| order.mirrored(acceptor)).transpose();
        let custom = Custom::new(short, order.mirrored(adder)?, mirrored(validity)?, mirrored(less_than)?)?;
        if let Ok(constructed) = Self::named(&format!("msd_{short}"))
            && custom.agrees_with(&constructed)?
        {
            return Ok(Self::assemble(order, short, constructed.core));
        }
        let digits = custom.digits().clone();
        Ok(Self::assemble(order, short, Core::new(Kind::Custom(custom), digits)))
    }

    /// The same system under another name, given with or without its `msd_` or `lsd_`.
    pub fn renamed(&self, name: &str) -> Self {
        let short = name.strip_prefix("msd_").or(name.strip_prefix("lsd_")).unwrap_or(name);
        Self::assemble(self.order, short, self.core.clone())
    }

    pub fn in_order(&self, order: Order) -> Self {
        if order == self.order { self.clone() } else { Self::assemble(order, self.short_name(), self.core.clone()) }
    }

    pub fn reversed(&self) -> Self {
        self.in_order(self.order.reversed())
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name without its `msd_` or `lsd_`.
    pub fn short_name(&self) -> &str {
        &self.name["msd_".len()..]
    }

    pub fn order(&self) -> Order {
        self.order
    }

    pub fn digits(&self) -> &Digits {
        &self.core.digits
    }

    pub(super) fn kind(&self) -> &Kind {
        &self.core.kind
    }

    /// `None` for a custom base.
    pub fn definition(&self) -> Option<&Definition> {
        match self.kind() {
            Kind::Constructed(definition, _) => Some(definition),
            Kind::Custom(_) => None,
        }
    }

    /// Whether it represents all integers, and not only the natural numbers.
    pub fn is_signed(&self) -> bool {
        match self.kind() {
            Kind::Constructed(definition, _) => !definition.magnitude().is_empty(),
            Kind::Custom(custom) => custom.signed,
        }
    }

    /// The valid representations with any padding; `None` if every string is one.
    pub fn validity(&self) -> Result<Option<Arc<Acceptor>>, NumerationError> {
        let cell = &self.core.validity[self.order as usize];
        if let Some(known) = cell.get() {
            return Ok(known.clone());
        }
        let validity = match (self.order, self.kind()) {
            (Order::Lsd, _) => self.reversed().validity()?.map(|validity| validity.reversed()).transpose()?,
            (_, Kind::Custom(custom)) => custom.validity.clone(),
            (_, Kind::Constructed(Definition::Base(_) | Definition::NegativeBase(_), _)) => None,
            (_, Kind::Constructed(Definition::Ostrowski { preperiod, period }, _)) => {
                Some(ostrowski::validity(preperiod, period, self.digits())?)
            }
            (_, Kind::Constructed(_, places)) => Some(greedy::validity(places, self.digits())?),
        };
        Ok(cell.get_or_init(|| validity.map(Arc::new)).clone())
    }

    /// Drops the words of an acceptor that are invalid on one track, which reads this system.
    pub fn valid_on(&self, acceptor: Acceptor, track: usize) -> Result<Acceptor, NumerationError> {
        let Some(validity) = self.validity()? else { return Ok(acceptor) };
        Ok(acceptor.and(&validity.arranged(&[track], acceptor.alphabets().to_vec())?)?)
    }

    /// The minimal acceptor of `Σ coefficients[i]·x[i] ⋈ constant`, on valid representations with any padding.
    pub fn constraint(
        &self,
        coefficients: &[IBig],
        comparison: Comparison,
        constant: &IBig,
    ) -> Result<Arc<Acceptor>, NumerationError> {
        if self.definition().is_some_and(|definition| !definition.is_usual()) {
            self.verify()?;
        }
        self.unverified(Linear::new(coefficients, comparison, constant))
    }

    /// Accepts `(x, y, z)` with `x + y = z`.
    pub fn adder(&self) -> Result<Arc<Acceptor>, NumerationError> {
        self.constraint(&[IBig::ONE, IBig::ONE, IBig::NEG_ONE], Comparison::Equal, &IBig::ZERO)
    }

    /// Proves by induction that the adder adds.
    pub fn verify(&self) -> Result<(), NumerationError> {
        if self.core.broken_law.get().is_none() {
            let system = self.in_order(Order::Msd);
            let sum = Linear::new(&[IBig::ONE, IBig::ONE, IBig::NEG_ONE], Comparison::Equal, &IBig::ZERO);
            let (adder, less_than) = match self.kind() {
                Kind::Custom(custom) => (custom.adder.clone(), custom.less_than.as_ref()),
                Kind::Constructed(..) => (Acceptor::clone(&*system.unverified(sum)?), None),
            };
            let law = induction::broken_law(&adder, system.validity()?.as_deref(), less_than, self.is_signed())?;
            self.core.broken_law.get_or_init(|| law);
        }
        match self.core.broken_law.get() {
            Some(&Some(law)) => Err(NumerationError::WrongAdder { system: self.name().into(), law }),
            _ => Ok(()),
        }
    }

    fn unverified(&self, linear: Linear) -> Result<Arc<Acceptor>, NumerationError> {
        let key = (self.order, linear);
        if let Some(known) = lock(&self.core.constraints).acceptors.get(&key) {
            return Ok(known.clone());
        }
        let linear = &key.1;
        let acceptor = Arc::new(match self.kind() {
            Kind::Custom(custom) => self.order.mirrored(custom.constraint(linear)?)?,
            Kind::Constructed(..) => self.build(linear, vec![self.is_signed(); linear.coefficients.len()])?,
        });
        let mut cache = lock(&self.core.constraints);
        if cache.cells > MAX_CACHED_CELLS {
            *cache = Cache::default();
        }
        cache.cells += acceptor.size() + ENTRY_CELLS;
        cache.acceptors.insert(key, acceptor.clone());
        Ok(acceptor)
    }

    fn build(&self, linear: &Linear, alternating: Vec<bool>) -> Result<Acceptor, NumerationError> {
        let Kind::Constructed(definition, places) = self.kind() else { return Err(self.lacks("place values")) };
        let validity = self.in_order(Order::Msd).validity()?;
        let magnitude = definition.magnitude();
        let tracks = Tracks { places, digits: self.digits(), validity: validity.as_deref(), alternating, magnitude };
        Ok(match (self.order, &validity) {
            (Order::Lsd, None) => tracks.least_significant_first(linear)?,
            _ => self.order.mirrored(tracks.most_significant_first(linear)?)?,
        })
    }

    /// For a constructed signed system: its unsigned twin, and the acceptor of `n` there beside `n` here.
    pub fn base_change(&self) -> Result<(Self, Acceptor), NumerationError> {
        let signed = self.definition().filter(|_| self.is_signed()).ok_or_else(|| self.lacks("base change"))?;
        let same = Linear::new(&[IBig::ONE, IBig::NEG_ONE], Comparison::Equal, &IBig::ZERO);
        Ok((Self::new(self.order, signed.unsigned())?, self.build(&same, vec![false, true])?))
    }

    pub(super) fn lacks(&self, what: &'static str) -> NumerationError {
        NumerationError::Unsupported { system: self.name().into(), what }
    }
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        let same_automata = || match (self.kind(), other.kind()) {
            (Kind::Constructed(left, _), Kind::Constructed(right, _)) => left == right,
            (Kind::Custom(left), Kind::Custom(right)) => left == right,
            _ => false,
        };
        self.name == other.name && (Arc::ptr_eq(&self.core, &other.core) || same_automata())
    }
}

impl Eq for System {}

impl Hash for System {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Display for System {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.name)
    }
}

impl fmt::Debug for System {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unusual_system_is_verified_before_its_first_constraint() {
        let system = System::named("ost_4_per_5").unwrap();
        system.constraint(&[IBig::ONE], Comparison::Less, &IBig::ONE).unwrap();
        assert_eq!(system.core.broken_law.get(), Some(&None));
    }
}
