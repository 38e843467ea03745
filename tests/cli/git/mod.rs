mod branch;
mod calls;
mod guard;
mod layouts;
mod marks;
mod random_edits;
mod trouble;
