//! Each kernel stops at a limit, and not before it.

use super::*;
use crate::automata::automaton::check_growth;
use crate::automata::regex::Regex;
use crate::support::limits::Budget;

#[test]
fn every_kernel_heeds_the_memory_limit() {
    let factors = [151, 149].map(|modulus| multiples(modulus).unwrap());
    // The subset construction must remember the last 15 letters.
    let edge = |state: usize| (state, vec![(state == 0).then_some(1)], state + 1);
    let edges: Vec<_> = (0..15).map(edge).collect();
    let tail =
        Acceptor::from_patterns(vec![Digits::below(2)], &[0], &(0..16).map(|at| at == 15).collect::<Vec<_>>(), &edges);
    let any_start = Acceptor::universal(vec![Digits::below(2)]);
    let nfa =
        nfa::Nfa::projection(&tail.unwrap().reversed().unwrap().concat(&any_start).unwrap(), &[]).unwrap().reversed();
    let kernels: [&dyn Fn() -> Result<Acceptor, LimitReached>; 4] = [
        &|| multiples(151 * 149),
        &|| factors[0].and(&factors[1]),
        &|| Ok(list_subsets::list_subsets(&nfa, usize::MAX)?.unwrap()),
        &|| Ok(bit_subsets::BitSubsets::new(&nfa, None)?.run(usize::MAX)?.unwrap()),
    ];
    for (kernel, states) in kernels.into_iter().zip([151 * 149, 151 * 149, 1 << 15, 1 << 15]) {
        assert_eq!(Budget::current().with_memory(1 << 16).run(kernel).err(), Some(LimitReached::Memory));
        assert_eq!(Budget::current().with_memory(1 << 23).run(kernel).unwrap().state_count(), states);
    }
    assert!(list_subsets::list_subsets(&nfa, 1000).unwrap().is_none());
    assert!(bit_subsets::BitSubsets::new(&nfa, None).unwrap().run(1000).unwrap().is_none());
}

#[test]
fn a_table_may_not_outgrow_its_state_numbers() {
    assert!(matches!(check_growth("", 1 << 30, 3, 0), Err(LimitReached::Size { .. })));
    let within = |bytes| Budget::current().with_memory(bytes).run(|| check_growth("", 100, 10, 0));
    assert_eq!([within(3999), within(4000)], [Err(LimitReached::Memory), Ok(())]);
    let wide = Acceptor::explore(vec![Digits::below(6000); 2], (), |_, _| None, |_| true);
    assert!(matches!(wide, Err(LimitReached::Size { what: "classes of letters", .. })));
}

#[test]
fn brackets_side_by_side_do_not_nest_and_a_huge_expression_is_refused() {
    assert!(Regex::parse(&"(0)".repeat(500), 1).is_ok());
    let huge = Regex::parse(&format!("({})*", ["0"; 3000].join("|")), 1).unwrap();
    assert!(matches!(huge.acceptor(&[Digits::below(2)]), Err(LimitReached::Size { .. })));
}
