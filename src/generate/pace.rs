//! Shows a model its phones' frames at the pace that it was trained on.
//!
//! A speaker is higher where she hurries, and trees learn that. A host's rate setting means nothing of the kind.

use crate::label::utterance::Utterance;
use crate::model::plan::Plan;

/// A pace within this ratio of the usual one is left alone. From the second on, it is undone in full.
const ORDINARY: f32 = 1.15;
const FOREIGN: f32 = 1.3;

/// `usual` is in frames per phone of speech, or 0 to leave the frames as they are.
pub(super) fn set_frames(utterance: &mut Utterance<'_>, plan: &Plan<'_>, usual: f32) {
    let labels = || plan.states.chunks(plan.shape.states).map(|own| own[0].start..own[own.len() - 1].end());
    let (mut phones, mut frames) = (0_u32, 0);
    for (label, _) in labels().zip(utterance.phones()).filter(|(_, phone)| !phone.is_silence()) {
        (phones, frames) = (phones + 1, frames + (label.end - label.start));
    }
    let hurry = usual * phones as f32 / frames as f32;
    let strangeness = if hurry > 0.0 { hurry.max(1.0 / hurry) } else { 1.0 };
    let undone = ((strangeness - ORDINARY) / (FOREIGN - ORDINARY)).min(1.0);
    let (scale, origin) = (1.0 + undone * (hurry - 1.0), plan.states.first().map_or(0, |state| state.start));
    let seen = |frame: u32| if undone > 0.0 { ((frame - origin) as f32 * scale + 0.5) as u32 } else { frame };
    for (label, frames) in labels().enumerate().take(utterance.phones().len()) {
        utterance.set_frames(label, seen(frames.start)..seen(frames.end));
    }
}
