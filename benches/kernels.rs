//! One small problem for each kernel, chosen so that the kernel takes most of the time.

use std::io;

use divan::Bencher;
use pinyon::{Integer, Sequence, Status};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    divan::main();
}

#[divan::bench_group(sample_count = 10)]
mod automata {
    fn run(script: &str) -> usize {
        pinyon::run_script(script).expect("the script is right").len()
    }

    /// Constraints are cached, so each run takes another constant.
    #[divan::bench]
    fn linear_constraint(bencher: divan::Bencher) {
        let mut constant = 0;
        bencher.bench_local(|| {
            constant += 1;
            run(&format!(r#"def f "?msd_fib y=61*x+{constant}";"#))
        });
    }

    #[divan::bench]
    fn product_and_minimization() -> usize {
        run(r#"def f "5*a+7*b<=11*c & 13*b+3*c<=17*a+19 & 7*a+5*c!=23*b";"#)
    }

    #[divan::bench]
    fn wide_alphabet() -> usize {
        run(r#"def f "?msd_10 a+b+c+d+e+f=g+h+i+j+k+l";"#)
    }

    #[divan::bench]
    fn subset_construction() -> usize {
        run(r#"reg f {0,1} "(0|1)*1.............1(0|1)*0";"#)
    }

    #[divan::bench]
    fn double_reversal() -> usize {
        run(r#"def f "?msd_fib Ex,y n=9*x+13*y";"#)
    }

    #[divan::bench]
    fn learning_and_induction() -> usize {
        run(r#"def f "?msd_trib Ak k<=n => TR[i+k]=TR[j+k]";"#)
    }

    #[divan::bench]
    fn search_for_a_witness() -> usize {
        run(r#"eval f "?lsd_2 Ea,b,c,d 5*a+7*b=11*c+d & 13*b+3*c=17*d+a+19 & 7*a+5*d>23*b+100";"#)
    }
}

const SEQUENCES: [&str; 4] = ["A362970", "A330037", "A000201", "A342089"];

#[divan::bench(args = SEQUENCES, sample_count = 10)]
fn million_terms(bencher: Bencher, id: &str) {
    let sequence = Sequence::from_catalogue(id).expect("it is in the catalogue");
    bencher.bench(|| sequence.write_bfile(1_000_000, io::sink()).expect("a sink cannot fail"));
}

#[divan::bench(args = SEQUENCES, sample_count = 10)]
fn far_term(bencher: Bencher, id: &str) {
    let sequence = Sequence::from_catalogue(id).expect("it is in the catalogue");
    let n: Integer = "10^1000".parse().expect("it is a number");
    bencher.bench(|| sequence.term(n.clone()).expect("the sequence is infinite"));
}

#[divan::bench(sample_count = 10)]
fn guess_and_prove() -> Sequence {
    Sequence::from_definition("a(0) = 0; a(n) = n - a(a(a(n-1)))").expect("it can be proved")
}

#[divan::bench(sample_count = 10)]
fn linear_algebra() {
    let verdict = pinyon::prove("A289749(F(k)) = F(k) for k >= 1", "").expect("the claim is well formed");
    assert_eq!(verdict.status(), Status::Proved);
}
