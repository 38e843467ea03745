mod as_ls;
mod colors;
mod differential;
mod flags;
