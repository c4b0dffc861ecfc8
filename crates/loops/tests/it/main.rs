mod definitions;
mod example;
mod formulas;
mod gebser;
mod papers;
mod rules;
mod scale;
