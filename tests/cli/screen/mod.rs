mod layouts;
mod random_screens;
