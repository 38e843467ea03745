#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[path = "platform/unix/start.rs"]
mod start;

use wodilist::{Environment, Exit};

#[cfg(not(all(target_os = "linux", target_env = "gnu", not(test))))]
fn main() -> std::process::ExitCode {
    (run() as u8).into()
}

fn run() -> Exit {
    let args = std::env::args_os().skip(1).collect();
    let (mut stdout, mut stderr) = (wodilist::stdout(), std::io::stderr());
    wodilist::run(args, &Environment::capture(), &mut stdout, &mut stderr)
}
