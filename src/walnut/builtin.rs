//! The words, automata and transducers that are there without a home, each built from its definition on demand.

use std::any::Any;
use std::sync::Arc;

use super::Session;
use super::error::Result;
use super::library::{Function, Shelved};
use super::transducer::Transducer;
use crate::logic::Word;

/// A name, what it is, and a script that defines it.
const WORDS: &[(&str, &str, &str)] = &[
    ("T", "Thue-Morse word", r#"morphism h "0->01 1->10"; promote T h;"#),
    ("F", "Fibonacci word", r#"reg one msd_fib "@1"; combine F one;"#),
    ("TR", "Tribonacci word", r#"reg one msd_trib "@1"; reg two msd_trib "@11"; combine TR one two;"#),
    ("NA", "Narayana word", r#"reg one msd_nara "@1"; reg two msd_nara "@10"; combine NA one two;"#),
    (
        "RS",
        "Rudin-Shapiro word: the parity of the number of blocks 11",
        r#"morphism h "0->01 1->02 2->31 3->32"; promote H h; RS[n] := H[n]/2;"#,
    ),
    ("PD", "period-doubling word, 1011...", "PD[n] := T[n] != T[n+1];"),
    ("P", "regular paperfolding word, 0010011...", r#"reg one msd_2 "@101*"; combine P one;"#),
    ("PR", "the same, in lsd_2", "reverse PR P;"),
    ("ZP", "the same, after a 0", r#"reg one msd_2 "@110*"; combine ZP one;"#),
    (
        "PF",
        "PF[f][n]: the paperfolding word of the instructions f over {-1,1}",
        r#"reg up {-1,1} lsd_2 "[*,0]*([1,1]([*,0]@)?|[-1,1][*,1]@)";
           reg folded {-1,1} lsd_2 "@[*,1]@"; combine PF folded=-1 up=1;"#,
    ),
    ("BS", "Baum-Sweet word", r#"reg even msd_2 "0*(1|100(00)*)*"; combine BS even;"#),
    ("VTM", "ternary Thue-Morse word, 210201...", "VTM[n] := T[n+1] - T[n] + 1;"),
    ("TTM", "twisted Thue-Morse word: the parity of the zeros", r#"reg odd msd_2 "0*1+0(1|01*0)*"; combine TTM odd;"#),
    ("T2", "T2[i][j] is 1 where T[i] = T[j]", "T2[i][j] := T[i] = T[j];"),
    ("P2", "1 at the powers of 2", r#"reg power msd_2 "0*10*"; combine P2 power;"#),
    ("FTM", "parity of the Zeckendorf digit sum", r#"reg odd msd_fib "0*1(0|10*1)*"; combine FTM odd;"#),
    ("MW", "Mephisto Waltz", r#"morphism h "0->001 1->110"; promote MW h;"#),
    ("CA", "Cantor word", r#"reg kept msd_3 "(0|2)*"; combine CA kept;"#),
    ("SC", "Stewart's choral word", r#"morphism h "0->001 1->011"; promote SC h;"#),
    ("SCA", "Sierpinski carpet", r#"reg kept msd_3 msd_3 "[^[1,1]]*"; combine SCA kept;"#),
    (
        "LE",
        "Leech's squarefree word",
        r#"morphism h "0->0121021201210 1->1202102012021 2->2010210120102"; promote LE h;"#,
    ),
    (
        "DEJ",
        "Dejean's word of exponent 7/4",
        r#"morphism h "0->0120212012102120210 1->1201020120210201021 2->2012101201021012102"; promote DEJ h;"#,
    ),
];

const FUNCTIONS: &[(&str, &str, &str)] =
    &[("shift", "$shift(x,y): y is x followed by a 0", r#"reg shift {0,1} {0,1} "([0,0]|[0,1][1,1]*[1,0])*";"#)];

const RUNNING_SUMS: [(&str, usize); 3] = [("RUNSUM2", 2), ("RUNSUM3", 3), ("RUNSUM4", 4)];

fn scripted(shelf: &str) -> &'static [(&'static str, &'static str, &'static str)] {
    match shelf {
        Word::SHELF => WORDS,
        Function::SHELF => FUNCTIONS,
        _ => &[],
    }
}

pub fn names(shelf: &str) -> impl Iterator<Item = &'static str> + use<> {
    let sums = if shelf == Transducer::SHELF { &RUNNING_SUMS[..] } else { &[] };
    scripted(shelf).iter().map(|entry| entry.0).chain(sums.iter().map(|entry| entry.0))
}

pub fn build<T: Shelved>(name: &str) -> Result<Option<Arc<T>>> {
    if let Some(&(_, modulus)) = RUNNING_SUMS.iter().find(|entry| entry.0 == name) {
        let transducer: Arc<dyn Any + Send + Sync> = Arc::new(Transducer::running_sum(modulus));
        return Ok(transducer.downcast().ok());
    }
    let Some((.., script)) = scripted(T::SHELF).iter().find(|entry| entry.0 == name) else { return Ok(None) };
    let mut session = Session::new();
    session.run("built-in definitions", script)?;
    session.library.find(name)
}

pub fn summary() -> String {
    let lines = WORDS.iter().chain(FUNCTIONS).map(|(name, meaning, _)| format!("{name:8} {meaning}\n"));
    lines.collect::<String>() + "RUNSUM2, RUNSUM3 and RUNSUM4 are transducers for running sums modulo 2, 3 and 4."
}
