//! `intone._native`, on which the Python in `python/intone/` is built. `_native.pyi` gives its types.

mod background;
mod convert;
mod corpus;
mod files;
mod generator;
mod plot;
mod scores;
mod train;
mod voice;

use pyo3::prelude::*;

/// Runs the `intone` command, and says whether it succeeded.
#[pyfunction]
fn run_command(py: Python<'_>, command_line: Vec<std::ffi::OsString>) -> bool {
    py.detach(|| intone_command::succeeds(command_line))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        files::{read_audio, read_f0, read_labels, track_pitch, write_file},
        generator::Generator,
        plot::plot,
        run_command,
        scores::{evaluate, score},
        train::{align, train},
        voice::Voice,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
