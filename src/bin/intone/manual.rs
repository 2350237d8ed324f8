//! Manual pages and shell completions, made from the definitions of the arguments.

use crate::output::{Outcome, deliver};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell that will read it
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, command: clap::Command) -> Outcome {
        // The generators would offer hidden commands too.
        let shown = command.get_subcommands().filter(|subcommand| !subcommand.is_hide_set()).cloned();
        let mut shown = clap::Command::new("intone").version(env!("CARGO_PKG_VERSION")).subcommands(shown);
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut shown, "intone", &mut script);
        deliver(None, &script)
    }
}

#[derive(clap::Args)]
pub struct Pages {
    /// The folder for intone.1 and a page for each command
    folder: PathBuf,
}

impl Pages {
    pub fn run(self, command: clap::Command) -> Outcome {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        for page in command.get_subcommands().chain([&command]).filter(|page| !page.is_hide_set()) {
            let page =
                clap_mangen::Man::new(page.clone()).source(concat!("Intone ", env!("CARGO_PKG_VERSION")));
            let mut text = Vec::new();
            page.render(&mut text)?;
            deliver(Some(&self.folder.join(page.get_filename())), &text)?;
        }
        Ok(())
    }
}
