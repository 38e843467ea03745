mod as_ls;
mod colors;
mod differential;
mod flags;
mod on_terminal;
mod other_versions;
