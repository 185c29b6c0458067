//! The commands. Each reads all its operands, then works, then saves its result, so a failure changes nothing.

mod define;
mod help;
mod inspect;
mod job;
mod languages;
mod systems;
mod words;

pub use job::Job;

use super::error::{Result, fail};
use super::scanner::{Scanner, Span, is_name_character};
use super::{Answer, Report};

/// What the session is to do once a command has been read.
pub enum Request<'a> {
    Report(Report),
    Load(Span<'a>),
}

pub struct Command {
    /// Begins with the command's name.
    usage: &'static str,
    summary: &'static str,
    run: fn(&mut Job) -> Result<Report>,
}

macro_rules! commands {
    ($($usage:literal, $run:expr, $summary:literal;)*) => {
        const COMMANDS: &[Command] = &[$(Command { usage: $usage, summary: $summary, run: $run }),*];
    };
}

commands! {
    "def f [v ...] \"formula\"", define::formula, "the acceptor of a formula; listed variables ask for matrices";
    "eval f [v ...] \"formula\"", define::formula, "the same; a sentence is decided";
    "reg f ALPHABET ... \"regex\"", define::regular_expression, "the acceptor of a regular expression";
    "macro m \"text\"", define::template, "text to be used as #m(a,b), with %0 and %1 replaced";
    "morphism h \"0->01 1->10\"", define::morphism, "a morphism; a letter above 9 is written as [10]";
    "promote W h", words::promote, "the fixed point of a morphism, starting with 0";
    "image W h V", words::image, "a word under a uniform morphism";
    "combine W f[=a] g[=b] ...", words::combine, "the output of the last acceptor that accepts, else 0";
    "join W U[a][b] V[b][c] ...", words::join, "the first output that is not 0";
    "transduce W t [$]X", words::transduce, "what a transducer emits on a word";
    "minimize W V", words::minimize, "the minimal automaton of a word";
    "reverse Y [$]X", systems::reverse, "reads its input backwards; msd and lsd swap";
    "convert [$]Y SYSTEM [$]X", systems::convert, "the same sequence in another order or power of the base";
    "alphabet Y ALPHABET ... [$]X", systems::alphabet, "the same automaton under a new header";
    "split Y X [+][-][]", systems::split, "a word over a negative base, at n or -n";
    "rsplit Y [+][-][] X", systems::rsplit, "the converse of split, with 0 for the other sign";
    "ost name [0 3 1] [1 2]", systems::ostrowski, "the Ostrowski system msd_name of a preperiod and a period";
    "union f g ...", languages::union, "the words that some operand accepts";
    "intersect f g ...", languages::intersect, "the words that every operand accepts";
    "concat f g h ...", languages::concat, "the concatenation";
    "star f g", languages::star, "the Kleene star";
    "rightquo f g h", languages::right_quotient, "the words w with wx in g for some x in h";
    "leftquo f g h", languages::left_quotient, "the words w with xw in g for some x in h";
    "fixleadzero f g", languages::fix_leading_zeros, "accepts with more or fewer leading zeros";
    "fixtrailzero f g", languages::fix_trailing_zeros, "accepts with more or fewer trailing zeros";
    "test f n", inspect::test, "the first n accepted words, and their values";
    "inf f", inspect::infinite, "whether infinitely many values are accepted";
    "regex [$]X", inspect::regex, "a regular expression for an acceptor, or for each output of a word";
    "describe [$]X", inspect::describe, "the tracks and the size";
    "export [$]X GV|BA|TXT", inspect::export, "writes an automaton to Result/, or prints it if there is no home";
    "draw [$]X", inspect::draw, "the same as export with GV";
    "load file.txt", |_| Ok(Report::unnamed(Answer::Nothing)), "runs a file from Command Files, or from beside the script";
    "help [topic]", help::help, "this list; topics are commands, formulas, regex, systems and words";
    "clear", |job| job.bare(Answer::ClearScreen), "clears the screen";
    "cls", |job| job.bare(Answer::ClearScreen), "the same";
    "exit", |job| job.bare(Answer::Exit), "ends the script or the session";
    "quit", |job| job.bare(Answer::Exit), "the same";
}

impl Command {
    fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(Command::name)
}

pub fn find(name: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.name() == name)
}

pub fn run<'a>(job: &mut Job<'a, '_>) -> Result<Request<'a>> {
    while job.scanner.eat("[") {
        skip_prefix(&mut job.scanner)?;
    }
    let keyword = job.scanner.name("a command")?;
    if keyword.text == "load" {
        let file = job.scanner.take_while(|character| character != '\n');
        job.finish()?;
        return Ok(Request::Load(Span { text: file.text.trim_end().trim_matches('"'), ..file }));
    }
    let report = match find(keyword.text) {
        _ if job.scanner.peek() == Some('[') && job.scanner.rest().contains(":=") => define::word(job, keyword),
        Some(command) => {
            job.usage = command.usage;
            (command.run)(job)
        }
        None => fail(keyword.at, format!("there is no command `{}`; `help;` lists them", keyword.text)),
    };
    report.map(Request::Report)
}

/// `[strategy N S]` and `[export N F]` never change a result, and the method is chosen automatically.
fn skip_prefix(scanner: &mut Scanner) -> Result<()> {
    if !scanner.eat("strategy") && !scanner.eat("export") {
        return Err(scanner.unexpected("`strategy` or `export`"));
    }
    scanner.take_while(|character| is_name_character(character) || " *-".contains(character));
    scanner.expect("]")
}
