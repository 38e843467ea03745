mod alias;
mod layouts;
mod notes;
mod order;
mod random_screens;
mod series;
