mod lowering;
mod models;
mod programs;
mod theories;
