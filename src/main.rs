use std::process::ExitCode;

use wodilist::Environment;

fn main() -> ExitCode {
    let args = std::env::args_os().skip(1).collect();
    let (mut stdout, mut stderr) = (wodilist::stdout(), std::io::stderr());
    let exit = wodilist::run(args, &Environment::capture(), &mut stdout, &mut stderr);
    ExitCode::from(exit as u8)
}
