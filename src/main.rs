use std::process::ExitCode;

// The analysis makes many small values, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    telltale::cli::run(std::env::args_os().collect())
}
