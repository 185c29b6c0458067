//! Runs Walnut scripts in Pinyon and in other provers, side by side, and prints the ratios as a Markdown table.
//!
//! Every run is one whole process in a fresh copy of the home. See `docs/performance.md`.

#[cfg(unix)]
fn main() -> std::io::Result<()> {
    unix::main()
}

#[cfg(not(unix))]
fn main() {
    eprintln!("this benchmark needs a Unix shell");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::process::CommandExt;
    use std::path::{Path, PathBuf};
    use std::process::{Command, Stdio};
    use std::sync::mpsc;
    use std::time::{Duration, Instant};
    use std::{fs, io};

    use clap::Parser;

    #[derive(Parser)]
    struct Options {
        /// Scripts, or folders of `.txt` scripts
        scripts: Vec<PathBuf>,
        /// A Walnut home; give several to lay them over each other
        #[arg(long)]
        home: Vec<PathBuf>,
        /// A shell command that runs the script `$SCRIPT` in the current folder, which is the home
        #[arg(long, value_name = "NAME=COMMAND")]
        peer: Vec<String>,
        /// Seconds after which a run is stopped
        #[arg(long, default_value_t = 120)]
        limit: u64,
        /// The best of this many runs counts; a run that takes over three seconds is not repeated
        #[arg(long, default_value_t = 5)]
        runs: usize,
        /// Passed by `cargo bench`
        #[arg(long, hide = true)]
        bench: bool,
    }

    #[derive(Clone, Copy)]
    struct Measure {
        seconds: f64,
        megabytes: f64,
    }

    pub fn main() -> io::Result<()> {
        let options = Options::parse();
        if options.scripts.is_empty() {
            eprintln!("compare: no scripts given, so nothing to compare");
            return Ok(());
        }
        let own = format!("exec '{}' run \"$SCRIPT\" --home .", env!("CARGO_BIN_EXE_pinyon"));
        let mut provers = vec![("Pinyon", own.as_str())];
        for peer in &options.peer {
            provers.push(peer.split_once('=').ok_or_else(|| io::Error::other("write --peer NAME=COMMAND"))?);
        }
        let names: Vec<&str> = provers.iter().map(|&(name, _)| name).collect();
        println!(
            "| script | {} | fastest peer / Pinyon |\n|---|{}",
            names.join(" | "),
            "---:|".repeat(names.len() + 1)
        );
        let mut ratios = Vec::new();
        for script in scripts(&options.scripts)? {
            let measures =
                provers.iter().map(|(_, command)| best(command, &script, &options)).collect::<io::Result<Vec<_>>>()?;
            let fastest_peer = measures[1..].iter().flatten().map(|measure| measure.seconds).min_by(f64::total_cmp);
            let ratio = fastest_peer.zip(measures[0]).map(|(peer, own)| peer / own.seconds);
            ratios.extend(ratio);
            let cell = |measure: &Option<Measure>| {
                measure.map_or("no answer".into(), |Measure { seconds, megabytes }| {
                    format!("{seconds:.3} s, {megabytes:.0} MB")
                })
            };
            let name = script.file_stem().unwrap_or_default().to_string_lossy();
            let cells: Vec<String> = measures.iter().map(cell).collect();
            println!(
                "| `{name}` | {} | {} |",
                cells.join(" | "),
                ratio.map_or("".into(), |ratio| format!("{ratio:.1}"))
            );
        }
        if !ratios.is_empty() {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!("\nGeometric mean of {} ratios: {mean:.1}", ratios.len());
        }
        Ok(())
    }

    fn scripts(given: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
        let mut scripts = Vec::new();
        for path in given {
            let path = path.canonicalize()?;
            if path.is_file() {
                scripts.push(path);
                continue;
            }
            let mut found = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
            found.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
            found.sort();
            scripts.append(&mut found);
        }
        Ok(scripts)
    }

    fn best(command: &str, script: &Path, options: &Options) -> io::Result<Option<Measure>> {
        let mut measures = Vec::new();
        for _ in 0..options.runs {
            let home = tempfile::tempdir()?;
            options.home.iter().try_for_each(|layer| copy(layer, home.path()))?;
            let Some(measure) = run(command, script, home.path(), Duration::from_secs(options.limit))? else { break };
            measures.push(measure);
            if measure.seconds > 3.0 {
                break;
            }
        }
        Ok(measures.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)))
    }

    fn copy(from: &Path, to: &Path) -> io::Result<()> {
        if from.is_file() {
            return fs::write(to, fs::read(from)?);
        }
        fs::create_dir_all(to)?;
        fs::read_dir(from)?
            .try_for_each(|entry| entry.and_then(|entry| copy(&entry.path(), &to.join(entry.file_name()))))
    }

    /// `None` if the command failed or ran out of time.
    fn run(command: &str, script: &Path, home: &Path, limit: Duration) -> io::Result<Option<Measure>> {
        let mut shell = Command::new("sh");
        shell.args(["-c", command]).env("SCRIPT", script).current_dir(home).process_group(0);
        shell.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let started = Instant::now();
        let process = shell.spawn()?.id() as libc::pid_t;
        let (done, wait) = mpsc::channel::<()>();
        let stopper = std::thread::spawn(move || {
            if wait.recv_timeout(limit) == Err(mpsc::RecvTimeoutError::Timeout) {
                // SAFETY: this only signals the process group that was started above.
                unsafe { libc::killpg(process, libc::SIGKILL) };
            }
        });
        let mut status = 0;
        // SAFETY: `rusage` is plain data, and `wait4` gets pointers to live locals.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::wait4(process, &mut status, 0, &mut usage);
            usage
        };
        let seconds = started.elapsed().as_secs_f64();
        drop(done);
        let _ = stopper.join();
        let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
        Ok((status == 0).then_some(Measure { seconds, megabytes: usage.ru_maxrss as f64 * unit / 1e6 }))
    }
}
