mod answer_sets;
mod conflicts;
