//! The options that give text in place of a label file.

use crate::output::Outcome;
use intone::io::LabelFile;
use intone::{FrontEnd, Voice};

#[derive(clap::Args)]
#[group(skip)]
pub struct Text {
    /// Text to take the labels from, in place of LABELS
    #[arg(long, conflicts_with = "labels", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// What reads the text: espeak:LANGUAGE, festival:VOICE, flite:VOICE or open-jtalk [default: the voice's]
    #[arg(long, value_name = "F", requires = "text", conflicts_with = "labels")]
    front_end: Option<FrontEnd>,
}

impl Text {
    /// The text's labels, for this voice or else the built-in one.
    pub fn labels(&self, voice: Option<&Voice<'_>>) -> Outcome<LabelFile> {
        let front_end = match (&self.front_end, voice) {
            (Some(named), _) => named.clone(),
            (None, Some(voice)) => FrontEnd::of_voice(voice)?,
            (None, None) => FrontEnd::of_voice(&Voice::built_in()?)?,
        };
        let mut files = front_end.labels(&[self.text.as_deref().unwrap_or_default()])?;
        Ok(files.pop().ok_or("the front end gave no labels")??)
    }
}
