//! Damaged input gets an answer or an error, never a panic. Pasted input gets the answer of the clean one.

use super::Transcript;
use crate::support::limits::Budget;
use crate::support::mutator::mutants;
use crate::walnut::files::{read_maple, read_relation, read_word};
use crate::walnut::library::Library;
use crate::walnut::morphism::Morphism;
use crate::walnut::transducer::Transducer;

/// Damage can make a hard problem out of an easy one, and that is not what these tests are about.
fn within_limits<T>(work: impl FnOnce() -> T) -> T {
    Budget::current().with_time(std::time::Duration::from_millis(50)).with_memory(1 << 22).run(work)
}

#[test]
fn damaged_scripts_fail_in_place() {
    let setup = r##"def f "x<y"; reg r msd_2 "0*1"; macro m "%0<%1"; morphism h "0->01 1->10"; minimize W T;"##;
    let samples = [
        r#"def a n "?msd_fib Ei i<n & F[i+1]=@1 => ~$f(i,2*n-1)":"#,
        r##"eval b "Ax,y #m(x,y/2) | `(W[x]*y>=_0) ^ Iz z>x"; # note"##,
        r#"reg c {0,-1} lsd_2 "([0,1]|[-1,0])*"; test c 2; inf c; regex c;"#,
        r#"morphism g "0->0[10], [10]->00"; promote V g; image U h V; transduce X RUNSUM2 W;"#,
        "combine V r=2 r; join U V[a] W[b]; convert X lsd_4 W; alphabet Y {0,1} $r; describe Y;",
        "[strategy 1 BRZ] ost o [0 1] [2]:: rsplit V [-] W; split U V [+]; export $r BA; help reg;",
        "G[n] := W[n]+1; concat c r r; leftquo l r r; rightquo q f f; fixtrailzero z r; reverse v $f;",
    ];
    let session = Transcript::of(setup).session;
    for script in mutants(&samples, 2).take(1500) {
        let run = within_limits(|| Transcript { session: session.clone(), ..Transcript::default() }.then(&script));
        assert!(run.errors.iter().all(|error| error.starts_with("script:")), "{script}: {:?}", run.errors);
    }
}

#[test]
fn damaged_files_fail_in_place() {
    let samples = [
        "# c\nmsd_fib {-1,1}\n\n0 1\n0 * -> 0\n1 -1 -> 1\n1 0\n0 1 -> 0\n",
        "lsd_3\n2 -5\n0 -> 2\n1 -> 7 2\n7 1\n",
        "{0, 1}\n0\n0 -> 0 / 0\n1 -> 1 / -1\n1\n* -> 0 / 1",
        "0 -> 01\n1 -> [12]0\n",
        "v := Vector[row]([1,0]);\nM_n_0 := Matrix([[1,0],\n[0,1/2]]); # x\nw := Vector[column]([0,1]);",
        "true",
    ];
    let library = Library::default();
    let mut accepted = 0;
    for text in mutants(&samples, 3).take(6000) {
        let outcomes = within_limits(|| {
            let (relation, word) = (read_relation(&text, &library).err(), read_word(&text, &library).err());
            [relation, word, Transducer::parse(&text).err(), Morphism::parse(&text).err(), read_maple(&text).err()]
        });
        accepted += outcomes.iter().filter(|error| error.is_none()).count();
        for error in outcomes.into_iter().flatten().filter(|error| error.limit().is_none()) {
            assert!(error.within("file", &text).to_string().starts_with("file:"), "{text}");
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn text_pasted_from_a_paper_means_the_same() {
    let pasted =
        "\u{feff}def a “?msd_ﬁb ∀k (k\u{a0}≤\u{a0}n−1 ∧ ˜(k ≠ 2)) ⇒ F[k]=@0 ∨ n ≥ 3”:\nmorphism h “0→01 1→10”;";
    let clean = "def a \"?msd_fib Ak (k <= n-1 & ~(k != 2)) => F[k]=@0 | n >= 3\":\nmorphism h \"0->01 1->10\";";
    let [pasted, clean] = [pasted, clean].map(|script| Transcript::in_home(&[], script));
    for file in ["Result/a.txt", "Result/h.txt"] {
        assert_eq!(pasted.file(file), clean.file(file));
    }
}
