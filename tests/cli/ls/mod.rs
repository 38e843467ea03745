mod colors;
mod differential;
mod flags;
