//! The Rust tests, as one program: that compiles several times faster than one for each file.

mod common;

mod audio;
mod controls;
mod corpus;
mod corpus_folders;
mod eval;
mod export;
mod expression;
mod expression_training;
mod f0_files;
mod fujisaki;
mod generator;
mod header;
mod hostile;
mod hts_parity;
mod interpolation;
mod label_files;
mod labels;
mod layering;
mod momel;
mod pitch;
mod plot;
mod readme;
mod released;
mod released_voices;
mod stream;
mod suiting;
mod targets;
mod train_boost;
mod train_hmm;
mod train_lr;
mod train_options;
mod train_ttilt;
mod untidy;
mod voice_file;
