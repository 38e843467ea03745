mod layouts;
mod notes;
mod random_screens;
