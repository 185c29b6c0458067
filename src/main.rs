#[global_allocator]
static ALLOCATOR: pinyon::cli::Allocator = pinyon::cli::Allocator;

fn main() -> std::process::ExitCode {
    pinyon::cli::main()
}
