//! Whole runs whose work is counted.
