//! Where results and messages go.

use intone::corpus::is_corpus_file;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Writes a result to a file, or to standard output. A reader that has gone away is no failure.
pub fn deliver(path: Option<&Path>, bytes: &[u8]) -> Outcome {
    if let Some(path) = path.filter(|path| *path != "-") {
        return Ok(intone::io::write_atomically(path, bytes)?);
    }
    let mut output = std::io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Fails if writing an output would destroy an input, or a file of a corpus that is one.
pub fn keep_inputs<'p>(
    outputs: impl IntoIterator<Item = &'p PathBuf>,
    inputs: impl IntoIterator<Item = &'p PathBuf>,
) -> Outcome {
    let inputs = Vec::from_iter(inputs);
    for output in outputs.into_iter().filter(|output| *output != Path::new("-")) {
        if let Some(input) = inputs.iter().find(|input| destroys(output, input)) {
            return Err(format!(
                "{}: writing it would destroy the input {}; name another output",
                output.display(),
                input.display()
            )
            .into());
        }
    }
    Ok(())
}

fn destroys(output: &Path, input: &Path) -> bool {
    let input = if input == "-" { Path::new("/dev/stdin") } else { input };
    let (Ok(real_output), Ok(real_input)) = (output.canonicalize(), input.canonicalize()) else {
        return false;
    };
    if output.is_dir() {
        return real_input.starts_with(real_output) && real_input.is_dir();
    }
    // A corpus may be made of links, so the path as it is written counts too.
    let is_inside = || {
        output
            .ancestors()
            .skip(1)
            .any(|folder| folder.join(".").canonicalize().is_ok_and(|it| it == real_input))
    };
    output.is_file()
        && (real_output == real_input
            || (is_corpus_file(output) && (real_output.starts_with(&real_input) || is_inside())))
}

/// Warns if a file's name promises a format other than the one written, which is binary lf0 or else text.
pub fn warn_of_name(path: Option<&Path>, is_lf0: bool) {
    let Some(path) = path else { return };
    let advice = match (&*path.extension().unwrap_or_default().to_string_lossy().to_lowercase(), is_lf0) {
        ("lf0", false) => "it gets text, but HTS tools read .lf0 files as binary; --format lf0 writes that",
        ("txt" | "csv" | "tsv", true) => "--format lf0 writes binary numbers, not text",
        ("npy" | "pitchtier" | "pitch" | "textgrid" | "est" | "json" | "wav", _) => {
            "its name does not choose its format; --format does"
        }
        _ => return,
    };
    warn(format_args!("{}: {advice}", path.display()));
}

pub fn warn(message: impl std::fmt::Display) {
    tell(format_args!("intone: warning: {message}"));
}

/// Writes a line to standard error. If that is closed, there is nowhere left to say so.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{}", printable(&message.to_string()));
}

/// Keeps text from a file from sending commands to the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && !"\n\t".contains(letter), "\u{fffd}")
}
