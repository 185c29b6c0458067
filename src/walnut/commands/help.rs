//! The `help` command.

use super::{COMMANDS, Job, find};
use crate::walnut::error::{Result, fail};
use crate::walnut::{Answer, Report, builtin};

const COMMANDS_END: &str = "\
W[n] := term                   a word, from a term such as T[2*n+1]

A command ends with `;`, or with `:` to see how long it took. f, g, h are acceptors, and U, V, W words.
[$]X is a word, or an acceptor after a `$`. An ALPHABET is a number system, or a set such as {-1,0,1}.";

const FORMULAS: &str = "\
Tightest first; all binary operators group to the left.
  _x                   minus x, in a negative base
  * /                  by a constant or a word; division rounds down
  + -                  a-b has no value if a < b, and its comparison is then false
  = != < <= > >=       no chains
  ~ `                  not, reversal
  & | ^                and, or, exclusive or, ALL ON ONE LEVEL
  =>, then <=>
  Ex,y  Ax,y  Ix,y     exists, for all, for infinitely many; they reach as far right as they can
Also: T[n] a word, @-1 a constant output, $f(x,y+1) a call, #m(a,b) a macro, ?msd_fib the system from here on.
The tracks of a result are its free variables in alphabetical order.
Example: eval squares \"?msd_fib Ei,n n>0 & Ak k<n => F[i+k]=F[i+n+k]\";";

const REGEX: &str = "\
Letters: a digit, [10], [-1], or a tuple [1,0] with one digit for each alphabet; `.` is any letter.
Loosest first: | (or), & (and), concatenation, * + ? (repeats), ~ (complement).
Also: () the empty word, # no word, @ any word, [1-3] a range, [^1] any other letter.
Example: reg power2 msd_2 \"0*10*\";   The command `regex $power2;` goes the other way.";

const SYSTEMS: &str = "\
msd_k and lsd_k for a base k; msd_neg_k for base -k; msd_fib, msd_neg_fib, msd_pell, msd_trib, msd_nara;
each also with lsd_. `ost` makes an Ostrowski system, and a home may have more in `Custom Bases`.
The default is msd_2. An annotation such as ?msd_fib holds to the end of the enclosing brackets.";

pub fn help(job: &mut Job) -> Result<Report> {
    let topic = job.scanner.take_while(|_| true);
    let line = |command: &super::Command| format!("{:30} {}", command.usage, command.summary);
    let text = match topic.text.trim() {
        "" | "commands" => COMMANDS.iter().map(line).chain([COMMANDS_END.to_owned()]).collect::<Vec<_>>().join("\n"),
        "formula" | "formulas" => FORMULAS.to_owned(),
        "systems" => SYSTEMS.to_owned(),
        "words" => builtin::summary(),
        name => match (find(name), name) {
            (Some(command), "def" | "eval") => format!("{}\n\n{FORMULAS}", line(command)),
            (Some(command), "reg" | "regex") => format!("{}\n\n{REGEX}", line(command)),
            (Some(command), _) => line(command),
            (None, _) => {
                return fail(topic.at, "there is no such topic; try a command, formulas, regex, systems or words");
            }
        },
    };
    Ok(Report::unnamed(Answer::Text(text)))
}
