//! `--method boost`: ensembles for durations, pitch and voicing. `docs/boost.md` explains the design.

mod channels;
mod ensemble;
mod examples;
mod write;

use super::data::{Dataset, moments};
use super::factors;
use super::options::{Flag, Options};
use super::package::package;
use super::progress::{Progress, Reporter};
use super::trainer::Trainer;
use crate::Voice;
use crate::assemble::hmm::{Clusters, OwnedHmm, OwnedStream};
use crate::assemble::tree::Tree;
use crate::assemble::voice::OwnedQuestions;
use crate::corpus::Corpus;
use crate::error::Result;
use crate::family::boost::{Constants, PARTS};
use crate::label::feature::{NONE, Quantity, UNKNOWN};
use crate::model::stream::Role;
use crate::schema::Schema;
use crate::schema::inventory::Inventory;
use crate::schema::names::Named;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};
use ensemble::{Example, Fit, Loss, Problem, Recipe};
use std::prelude::rust_2024::*;
use write::{OwnedBoost, OwnedEnsemble};

/// Beyond the HMM's factors: wider windows, and what the labels' times tell.
const MORE_FACTORS: &str = "phone±3 syllable±2.accented,phones,break,duration,in_word_back syllable±3.stressed
    word±2.content,syllables,break phone±3.duration word±1.duration,pace phrase±1.end_tone,duration
    phone.since_pause,until_pause,pause_before,pause_after syllable.since_pause,until_pause word.since_pause,until_pause
    phone.in_word,in_word_back,time_in_syllable,time_in_syllable_back,time_in_word,time_in_word_back
    phone.time_in_phrase,time_in_phrase_back,time_in_utterance,time_in_utterance_back phrase.pace,break utterance.pace";

/// The trees of all three fit in a megabyte.
const PITCH: Recipe = Recipe {
    loss: Loss::Huber(1.3),
    depth: 6,
    most_trees: 1400,
    rate: 0.06,
    prior: 100.0,
    channel_share: 0.1,
    utterance_share: 0.6,
    drifting_outputs: PARTS,
};
const VOICING: Recipe = Recipe {
    loss: Loss::Logistic,
    most_trees: 300,
    rate: 0.12,
    prior: 10.0,
    channel_share: 0.2,
    drifting_outputs: 0,
    ..PITCH
};
const DURATIONS: Recipe = Recipe { loss: Loss::Huber(3.0), depth: 5, most_trees: 150, rate: 0.15, ..VOICING };

/// One utterance in this many is held out to say when to stop.
const HELD_OUT: usize = 8;
/// The share of the speaker's spread that the lively setting aims for. The last few percent cost most.
const LIVELY_SPREAD: f64 = 0.96;

fn usual_factors(inventory: &Inventory, schema: Option<&Schema>) -> Vec<Named> {
    [factors::all(inventory, schema, 2), Named::expand(MORE_FACTORS)].concat()
}

pub(super) const TRAINER: Trainer = Trainer { flags: &[Flag::Factors], train };

fn train(corpus: &Corpus, options: &Options, report: Reporter<'_>) -> Result<Voice<'static>> {
    let data = Dataset::new(corpus, options, usual_factors)?;
    let pitch: Vec<Example> = data.items.iter().map(|item| examples::pitch(&data, item)).collect();
    let voicing: Vec<Example> = data.items.iter().map(|item| examples::voicing(&data, item)).collect();
    let durations: Vec<Example> = data.items.iter().map(examples::duration).collect();
    let channels = channels::channels(&data, &pitch, &voicing);
    let columns: Vec<Vec<u8>> = channels
        .iter()
        .map(|channel| data.values.column(channel.feature).iter().map(|&value| channel.byte(value)).collect())
        .collect();

    let everything: Vec<Range<usize>> =
        data.utterances.iter().map(|utterance| utterance.items.clone()).collect();
    let part = |held: bool| {
        (1..)
            .zip(&everything)
            .filter(move |(number, _)| (number % HELD_OUT == 0) == held)
            .map(|(_, items)| items.clone())
    };
    let (training, held_out): (Vec<_>, Vec<_>) = (part(false).collect(), part(true).collect());
    let (done, total) =
        (AtomicUsize::new(0), 2 * (PITCH.most_trees + VOICING.most_trees + DURATIONS.most_trees));
    // Finds the number of trees on the held-out utterances, then grows a few more than that on all.
    let learn = |stage: &str, examples: &[Example], recipe: Recipe, timed: bool| -> (OwnedEnsemble, Fit) {
        let is_timed = |channel: &usize| {
            (Quantity::Duration..=Quantity::Pace)
                .contains(&data.features[channels[*channel].feature].quantity)
        };
        let usable_channels: Vec<usize> =
            (0..channels.len()).filter(|channel| timed || !is_timed(channel)).collect();
        let most = if usable_channels.is_empty() { 0 } else { recipe.most_trees };
        let problem = Problem { columns: &columns, usable_channels, examples, recipe, seed: options.seed };
        let grown = || report(Progress::Step { stage, done: done.fetch_add(1, Ordering::Relaxed), total });
        let trial =
            problem.fit(&training, &held_out, if held_out.is_empty() { most / 10 } else { most }, grown);
        let trees = (trial.ensemble.splits.len() / recipe.depth * 9 / 8).min(most);
        (problem.fit(&everything, &[], trees, grown).ensemble, trial)
    };
    let (mut duration_trees, trial) = learn("learning durations", &durations, DURATIONS, false);
    // The mean of a logarithm is short of the logarithm of the mean.
    let judged = if held_out.is_empty() { &training } else { &held_out };
    let total_frames = |log: &dyn Fn(usize) -> f32| {
        judged.iter().flat_map(Range::clone).map(|item| f64::from(log(item)).exp()).sum::<f64>()
    };
    duration_trees.base[0] += (total_frames(&|item| durations[item].targets[0])
        / total_frames(&|item| trial.predictions[item][0]))
    .ln() as f32;
    let (pitch_trees, trial) = learn("learning pitch", &pitch, PITCH, true);
    let (voicing_trees, _) = learn("learning voicing", &voicing, VOICING, true);

    let (centre, variance) = moments(data.log_f0.iter().map(|&value| value.into()));
    let levels =
        judged.iter().flat_map(Range::clone).flat_map(|item| (0..PARTS).map(move |part| (item, part)));
    let predicted = moments(levels.flat_map(|(item, part)| {
        core::iter::repeat_n(trial.predictions[item][part].into(), pitch[item].weights[part] as usize)
    }))
    .1;
    // The weights were chosen for 5 ms frames, and keep their meaning in time at any other period.
    let frames_per_5_ms = (0.005 / corpus.frame_period) as f32;
    let constants = Constants {
        centre: (centre as f32).into(),
        lively_scale: ((LIVELY_SPREAD * (variance / predicted.max(1e-12)).sqrt()).clamp(1.0, 2.5) as f32)
            .into(),
        movement_weight: (16.0 * frames_per_5_ms.powi(2)).into(),
        curvature_weight: (4.0 * frames_per_5_ms.powi(4)).into(),
        // Questions are the expression layer's.
        rise: 0.0.into(),
        rise_frames: 0.into(),
        rising_tone: UNKNOWN.into(),
        tone_key: NONE,
        reserved: 0,
    };
    let boost = OwnedBoost { constants, channels, ensembles: [duration_trees, pitch_trees, voicing_trees] };
    package(
        &data,
        options,
        &OwnedQuestions::Features(Vec::new()),
        &one_state(),
        Some(&boost),
        format!("seed {}, ", options.seed),
    )
}

/// Every voice has states. A boosted voice has one per label, whose numbers the ensembles replace,
/// and whose windows are the solver's: level, movement and curvature.
fn one_state() -> OwnedHmm {
    let windows = vec![vec![1.0], vec![-1.0, 1.0, 0.0], vec![1.0, -2.0, 1.0]];
    let single = |leaves| Clusters { trees: vec![Tree::single_leaf(0)], leaves };
    OwnedHmm {
        durations: single(vec![1.0, 1.0]),
        streams: vec![OwnedStream {
            states: single(vec![1.0]),
            windows,
            ..OwnedStream::plain(Role::Voicing, 0)
        }],
    }
}
