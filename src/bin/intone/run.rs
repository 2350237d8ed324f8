//! `intone run`.

use crate::output::Outcome;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each preload, and the beginnings of the names of the programs that need it.
const HOSTS: [(&str, &[&str]); 4] = [
    ("espeak", &["espeak", "speak-ng", "sd_espeak", "speech-dispatcher"]),
    ("festival", &["festival", "text2wave"]),
    ("flite", &["flite", "sd_flite"]),
    ("hts", &["hts_engine", "open_jtalk"]),
];

#[derive(clap::Args)]
pub struct Arguments {
    /// An .intone or .htsvoice file [default: an installed voice of the host's language]
    #[arg(long, value_name = "V")]
    voice: Option<PathBuf>,
    /// Whose pitch level and range apply [default: the host's; under hts_engine, a named voice's]
    #[arg(long, value_name = "WHOSE", value_parser = ["host", "voice"])]
    level: Option<String>,
    /// espeak-ng, festival, text2wave, flite, hts_engine, open_jtalk, or a program that uses one, and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "COMMAND")]
    command: Vec<OsString>,
}

/// The preloads for a program. One that is not known may use any host, so it gets all that are installed.
fn preloads(program: &Path, folder: &Path) -> Outcome<Vec<String>> {
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    let file = |host: &str| format!("preload-{host}.so");
    let Some((host, _)) = HOSTS.iter().find(|host| host.1.iter().any(|start| name.starts_with(start))) else {
        return Ok(HOSTS.iter().map(|host| file(host.0)).filter(|file| folder.join(file).exists()).collect());
    };
    if !folder.join(file(host)).exists() {
        let remedy = "install the host's development files, and build Intone again (docs/install.md)";
        return Err(
            format!("{name} needs {}, which is not in {}; {remedy}", file(host), folder.display()).into()
        );
    }
    Ok(vec![file(host)])
}

/// Puts some items before those that a variable of the environment lists already.
fn prepend(command: &mut Command, variable: &str, items: impl IntoIterator<Item = PathBuf>) -> Outcome {
    let before = std::env::var_os(variable).filter(|value| !value.is_empty());
    let all = items.into_iter().chain(before.iter().flat_map(std::env::split_paths));
    command.env(variable, std::env::join_paths(all).map_err(|error| format!("{variable}: {error}"))?);
    Ok(())
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let program = Path::new(&self.command[0]);
        let mut command = Command::new(program);
        command.args(&self.command[1..]).envs(self.level.iter().map(|level| ("INTONE_LEVEL", level)));
        if let Some(voice) = &self.voice {
            intone::Voice::open(voice)?;
            command.env("INTONE_VOICE", std::path::absolute(voice)?);
        }
        let folder = intone::adapter_folder()?;
        let files = preloads(program, &folder)?;
        // LD_PRELOAD ends a name at a space, so such a folder is searched instead.
        if folder.to_string_lossy().contains(' ') {
            prepend(&mut command, "LD_LIBRARY_PATH", [folder])?;
            prepend(&mut command, "LD_PRELOAD", files.iter().map(PathBuf::from))?;
        } else {
            prepend(&mut command, "LD_PRELOAD", files.iter().map(|file| folder.join(file)))?;
        }
        Err(format!("{}: {}", program.display(), become_the_program(command)).into())
    }
}

/// Returns only if the program cannot be started.
#[cfg(unix)]
fn become_the_program(mut command: Command) -> std::io::Error {
    std::os::unix::process::CommandExt::exec(&mut command)
}

#[cfg(not(unix))]
fn become_the_program(_: Command) -> std::io::Error {
    std::io::Error::other("this system has no preloading")
}
