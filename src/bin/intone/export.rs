//! `intone export`.

use crate::output::{Outcome, deliver, keep_inputs, tell};
use intone::export;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The voice [default: the built-in English voice]
    voice: Option<PathBuf>,
    /// The file to write: NAME.htsvoice or NAME.c; with --labels, any name or -
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Write this voice with only its F0 model replaced
    #[arg(long, value_name = "EXISTING.htsvoice", conflicts_with_all = ["labels", "name"])]
    into: Option<PathBuf>,
    /// Write these labels as the exported .htsvoice needs them, in place of the voice
    #[arg(long, value_name = "LABELS", conflicts_with = "name")]
    labels: Option<PathBuf>,
    /// The C array's name; its size is SYMBOL_size [default: intone_voice_data]
    #[arg(long, value_name = "SYMBOL")]
    name: Option<String>,
    #[command(flatten)]
    spelling: crate::inputs::Spelling,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        keep_inputs([&self.output], [&self.voice, &self.into, &self.labels].into_iter().flatten())?;
        let voice = crate::voices::open(self.voice.as_ref())?;
        let source =
            self.voice.as_ref().map_or("the built-in voice".into(), |path| path.display().to_string());
        let extension =
            self.output.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase);
        let refuse = |cause: &str| Err(format!("{}: {cause}", self.output.display()).into());
        let bytes = match (extension.as_deref(), &self.labels, &self.into) {
            (Some("c" | "htsvoice" | "intone"), Some(_), _) => {
                return refuse("--labels writes labels, not a voice");
            }
            (_, Some(labels), _) => export::hts_labels(&voice, &self.spelling.read(labels, Some(&voice))?)?,
            (Some("c"), _, Some(_)) => return refuse("--into writes an .htsvoice"),
            (Some("c"), ..) => {
                export::c_source(&voice, self.name.as_deref().unwrap_or("intone_voice_data"))?.into()
            }
            (Some("htsvoice"), ..) if self.name.is_some() => return refuse("--name is for a .c file"),
            (Some("htsvoice"), _, Some(existing)) => {
                export::into_htsvoice(&voice, &intone::io::read(existing)?)
                    .map_err(|error| error.within(format_args!("{source} into {}", existing.display())))?
            }
            (Some("htsvoice"), ..) => {
                let exported = export::htsvoice(&voice).map_err(|error| error.within(&source))?;
                if exported.needs_own_labels {
                    tell(format_args!(
                        "note: no usual layout has all that this voice asks about, so make its labels with \
                         `intone export {source} --labels IN -o OUT.lab`"
                    ));
                }
                exported.bytes
            }
            _ => return refuse("the name must end in .htsvoice or .c"),
        };
        deliver(Some(&self.output), &bytes)
    }
}
