//! Racing methods that give the same answer at costs that cannot be foreseen.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::limits::{self, Alarm, Budget, LimitReached};
use super::parallel;

const STACK_BYTES: usize = 16 << 20;
const FIRST_SLICE: Duration = Duration::from_millis(2);
/// What a greedy method's table may take at first, and how often that doubles.
const FIRST_ALLOWANCE: f64 = 1e6;
const DOUBLING_SECONDS: f64 = 0.2;

/// One way to the answer. It may give up with `Ok(None)`, and must stop when its budget says so.
pub type Method<'a, T, E> = &'a (dyn Fn() -> Result<Option<T>, E> + Sync);

/// The first answer of any method. If none answers, the first method's error is returned.
pub fn race<T: Send, E: Send + From<LimitReached>>(methods: &[Method<T, E>]) -> Result<T, E> {
    let outcomes = if parallel::threads() > 1 { side_by_side(methods) } else { in_turns(methods) };
    let mut first_error = None;
    for outcome in outcomes {
        match outcome {
            Ok(Some(answer)) => return Ok(answer),
            Ok(None) => {}
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    limits::check()?;
    Err(first_error.unwrap_or_else(|| LimitReached::Memory.into()))
}

/// A race in which `greedy` gets its memory gradually, so that it wastes little where `frugal` wins soon.
pub fn race_frugally<T: Send, E: Send + From<LimitReached>>(
    greedy: Method<T, E>,
    frugal: Method<T, E>,
) -> Result<T, E> {
    let is_running = Arc::new(AtomicBool::new(false));
    let (has_rival, started) = (is_running.clone(), Instant::now());
    let allowance = move || FIRST_ALLOWANCE * (started.elapsed().as_secs_f64() / DOUBLING_SECONDS).exp2();
    let must_wait = move |bytes: usize| has_rival.load(Ordering::Relaxed) && bytes as f64 > allowance();
    let watched = || {
        is_running.store(true, Ordering::Relaxed);
        let outcome = frugal();
        is_running.store(false, Ordering::Relaxed);
        outcome
    };
    race(&[&|| Budget::current().with_brake(must_wait.clone()).run(greedy), &watched])
}

fn side_by_side<T: Send, E: Send>(methods: &[Method<T, E>]) -> Vec<Result<Option<T>, E>> {
    let finish = Alarm::default();
    let budget = Budget::current().with_alarm(finish.clone());
    let run = |method: &Method<T, E>| {
        let outcome = budget.run(method);
        if matches!(outcome, Ok(Some(_))) {
            finish.interrupt();
        }
        outcome
    };
    std::thread::scope(|scope| {
        let spawn =
            |method| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || run(method));
        let rivals: Vec<_> = methods.iter().skip(1).filter_map(|method| spawn(method).ok()).collect();
        let mut outcomes: Vec<_> = methods.first().map(run).into_iter().collect();
        outcomes.extend(
            rivals.into_iter().map(|rival| rival.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
        );
        outcomes
    })
}

/// On one thread the methods start again and again, with four times as long each round.
fn in_turns<T, E>(methods: &[Method<T, E>]) -> Vec<Result<Option<T>, E>> {
    let mut outcomes: Vec<Option<_>> = methods.iter().map(|_| None).collect();
    let mut slice = FIRST_SLICE;
    while outcomes.iter().any(Option::is_none) {
        for (at, method) in methods.iter().enumerate() {
            if outcomes[at].is_some() {
                continue;
            }
            let alone = outcomes.iter().filter(|outcome| outcome.is_none()).count() == 1;
            let budget = if alone { Budget::current() } else { Budget::current().with_time(slice) };
            match budget.run(method) {
                Ok(Some(answer)) => return vec![Ok(Some(answer))],
                Err(_) if budget.time_left() == Some(Duration::ZERO) && limits::check().is_ok() => {}
                outcome => outcomes[at] = Some(outcome),
            }
        }
        slice = slice.saturating_mul(4);
    }
    outcomes.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endless() -> Result<Option<u8>, LimitReached> {
        loop {
            limits::check()?;
        }
    }

    #[test]
    fn the_method_that_ends_wins_on_any_number_of_threads() {
        let methods: [Method<u8, LimitReached>; 3] = [&endless, &|| Ok(None), &|| Ok(Some(7))];
        assert!(side_by_side(&methods).contains(&Ok(Some(7))));
        assert_eq!(in_turns(&methods), [Ok(Some(7))]);
    }

    #[test]
    fn a_greedy_method_still_wins_where_its_rival_gives_up_or_never_ends() {
        let greedy = || (0..1000).try_for_each(|_| limits::reserve(3_000_000)).map(|()| Some(7));
        assert_eq!(race_frugally(&greedy, &|| Ok(None)), Ok(7));
        assert_eq!(race_frugally(&greedy, &endless), Ok(7));
    }

    #[test]
    fn the_outer_limit_ends_a_race_that_nobody_wins() {
        let methods: [Method<u8, LimitReached>; 2] = [&endless, &endless];
        let budget = || Budget::current().with_time(Duration::from_millis(5));
        assert_eq!(budget().run(|| race(&methods)), Err(LimitReached::Time));
        assert_eq!(budget().run(|| in_turns(&methods))[0], Err(LimitReached::Time));
    }
}
