//! Fujisaki's model: extracting commands, training the three forms, and the layers and commands of a contour.

use crate::common::figures::{assert_figure, assert_scores};
use crate::common::speech::{average, corpus, english_corpora, options, plain_english, trained};
use crate::common::{Random, SLT, files, intone, refusal, root, run, shared};
use intone::analysis::{Fujisaki, Scores, evaluate, evaluate_time_aligned};
use intone::corpus::{Corpus, Recording};
use intone::io::LabelFile;
use intone::train::Streams;
use intone::{
    Command, CommandKind, Edit, ErrorKind, Family, Form, Generator, Label, Layer, UNVOICED_LOG_F0, Voice,
};
use std::collections::BTreeSet;

const PERIOD: f64 = 0.005;
const RELEASED: &str = "tests/voices/fujisaki-1.0.intone";

/// Fujisaki and Hirose's equations, apart from the library's.
fn response(command: &Command, time: f64) -> f64 {
    let impulse = |t: f64| 9.0 * t.max(0.0) * (-3.0 * t.max(0.0)).exp();
    let step = |t: f64| (1.0 - (1.0 + 20.0 * t.max(0.0)) * (-20.0 * t.max(0.0)).exp()).min(0.9);
    command.amplitude
        * match command.kind {
            CommandKind::Phrase => impulse(time - command.onset),
            _ => step(time - command.onset) - step(time - command.offset),
        }
}

fn time(frame: usize) -> f64 {
    (frame as f64 + 0.5) * PERIOD
}

fn accents(commands: &[Command]) -> impl Iterator<Item = &Command> {
    commands.iter().filter(|command| command.kind == CommandKind::Accent)
}

/// The text of a full-context label between `left` and `right`, after `section`.
fn field<'a>(label: &Label<'a>, section: &str, left: char, right: char) -> &'a str {
    let text = std::str::from_utf8(label.text).unwrap();
    text[text.find(section).unwrap()..].split_once(left).unwrap().1.split(right).next().unwrap()
}

/// Two phrases of two words, whose middle syllables are stressed. A third of the consonants are unvoiced, every
/// frame has 2% of noise, and three stretches of 30 ms are an octave out.
fn synthetic(random: &mut Random) -> (LabelFile, Vec<f32>, Vec<Command>) {
    let (mut text, mut voiced, mut commands) = (String::new(), Vec::new(), Vec::new());
    let mut add = |label: &str, frames: usize, is_voiced: bool| {
        let (start, index) = (voiced.len(), text.lines().count());
        voiced.resize(start + frames, is_voiced);
        text += &format!("{} {} {label}\n", start * 50_000, voiced.len() * 50_000);
        (start as f64 * PERIOD, index)
    };
    for syllable in 0..12 {
        if syllable % 6 == 0 {
            add("pau", 70, false);
        }
        let level = ["phrase", "syllable", "syllable", "word", "syllable", "syllable"][syllable % 6];
        let (stress, is_voiced) = (u8::from(syllable % 3 == 1), random.below(3) > 0);
        let consonant = if is_voiced { "m" } else { "t" };
        let (start, label) = add(&format!("{consonant} start={level} stress={stress}"), 14, is_voiced);
        add("a", 28, true);
        if level == "phrase" {
            let (onset, amplitude) = (start - random.between(0.15, 0.35), random.between(0.2, 0.5));
            commands.push(Command { kind: CommandKind::Phrase, onset, offset: onset, amplitude, label });
        } else if stress == 1 {
            let (onset, offset) = (start + random.between(-0.1, 0.05), start + random.between(0.2, 0.35));
            commands.push(Command {
                kind: CommandKind::Accent,
                onset,
                offset,
                amplitude: random.between(0.15, 0.45),
                label,
            });
        }
    }
    add("pau", 40, false);
    let clean = |frame| commands.iter().map(|command| response(command, time(frame))).sum::<f64>();
    let mut hz = |frame| (100.0 * (clean(frame) + 0.02 * random.normal()).exp()) as f32;
    let mut f0: Vec<f32> =
        (0..voiced.len()).map(|frame| if voiced[frame] { hz(frame) } else { 0.0 }).collect();
    for ratio in [2.0, 0.5, 2.0] {
        f0[random.below(voiced.len() - 6)..][..6].iter_mut().for_each(|hz| *hz *= ratio);
    }
    (LabelFile::parse(text.as_bytes(), "synthetic").unwrap(), f0, commands)
}

#[test]
fn known_commands_are_recovered_through_noise_gaps_and_octave_errors() {
    let (random, mut errors) = (&mut Random(5), [const { Vec::new() }; 6]);
    for _ in 0..40 {
        let (labels, f0, known) = synthetic(random);
        let fit = Fujisaki::fit(&f0, PERIOD, &labels.labels(), None).unwrap();
        let owners = |commands: &[Command]| commands.iter().map(|it| (it.kind, it.label)).collect::<Vec<_>>();
        assert_eq!(owners(fit.commands()), owners(&known));
        errors[0].push((fit.base_hz() / 100.0).ln().abs());
        for (found, known) in fit.commands().iter().zip(&known) {
            let first = if known.kind == CommandKind::Phrase { 1 } else { 3 };
            errors[first].push((found.amplitude - known.amplitude).abs());
            errors[first + 1].push((found.onset - known.onset).abs());
            errors[5].extend((first == 3).then_some((found.offset - known.offset).abs()));
        }
    }
    // Nine in ten are within these: ln Fb; a phrase's amplitude and onset; an accent's amplitude, onset and offset.
    let deciles = errors.map(|mut errors| {
        errors.sort_by(f64::total_cmp);
        errors[errors.len() * 9 / 10]
    });
    // A phrase's onset is the least sure, because it lies in the pause, where there is no F0.
    let names =
        ["base", "phrase amplitude", "phrase onset", "accent amplitude", "accent onset", "accent offset"];
    for (name, error) in names.iter().zip(deciles) {
        assert_figure(&format!("fujisaki fit, known commands: {name} error"), error);
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn real_speech_is_followed_with_at_most_one_accent_for_each_stressed_syllable() {
    for name in ["en", "ru"] {
        let speech = corpus(name, "test", usize::MAX);
        let mut sum = 0.0;
        for Recording { labels, f0, .. } in &speech.recordings {
            let labels = labels.labels();
            let fit = Fujisaki::fit(f0, PERIOD, &labels, None).unwrap();
            let mut owners = BTreeSet::new();
            for accent in accents(fit.commands()) {
                let label = &labels[accent.label];
                assert!(field(label, "/B:", ':', '-') == "1" && field(label, "^", '@', '_') == "1");
                assert!(owners.insert(accent.label) && accent.offset > accent.onset);
            }
            sum += Scores::between(&fit.contour(PERIOD, f0.len()), f0).correlation;
        }
        let mean = sum / speech.recordings.len() as f64;
        assert_figure(&format!("fujisaki fit {name}: correlation"), mean);
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn tones_get_commands_of_both_signs() {
    let (speech, mut least) = (corpus("zh", "test", 5), 1.0_f64);
    for Recording { labels, f0, .. } in &speech.recordings {
        let fit = Fujisaki::fit(f0, PERIOD, &labels.labels(), None).unwrap();
        let count = |sign: f64| accents(fit.commands()).filter(|tone| sign * tone.amplitude > 0.05).count();
        assert!(count(1.0) >= 3 && count(-1.0) >= 3, "{} and {}", count(1.0), count(-1.0));
        let correlation = Scores::between(&fit.contour(PERIOD, f0.len()), f0).correlation;
        assert!(correlation > 0.8, "{correlation}");
        least = least.min(correlation);
    }
    assert_figure("fujisaki fit zh: least correlation", least);
}

/// The F0 is synthetic: the nitech voice makes it from the JSUT labels.
#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn japanese_gets_a_command_for_each_accent_phrase_and_trains() {
    let (labels, nitech) = (shared("corpora/ja/lab"), shared("voices/nitech_jp_atr503_m001.htsvoice"));
    let mut nitech = average(&Voice::open(nitech).unwrap());
    let mut speak = |path| {
        let labels = LabelFile::read(path).unwrap();
        let f0 = nitech.generate(&labels.labels()).unwrap().to_vec(Form::Hz);
        Recording::new(format!("{path:?}"), labels, f0)
    };
    let paths = files(&labels, "lab");
    let mut training: Vec<_> = paths[..50].iter().map(&mut speak).collect();
    let (test, mut least) = (training.split_off(40), 1.0_f64);
    for Recording { labels, f0, .. } in &test {
        let labels = labels.labels();
        let fit = Fujisaki::fit(f0, PERIOD, &labels, None).unwrap();
        let mut phrases = BTreeSet::new();
        for accent in accents(fit.commands()) {
            // It starts on the second mora, unless the first is the nucleus.
            let label = &labels[accent.label];
            let (mora, nucleus) = (field(label, "/A:", '+', '+'), field(label, "/F:", '_', '#'));
            assert_eq!(mora, if nucleus == "1" { "1" } else { "2" });
            assert!(phrases.insert((field(label, "/I:", '@', '+'), field(label, "/F:", '@', '_'))));
        }
        let correlation = Scores::between(&fit.contour(PERIOD, f0.len()), f0).correlation;
        assert!(correlation > 0.9, "{correlation}");
        least = least.min(correlation);
    }
    assert_figure("fujisaki fit ja: least correlation", least);
    let [training, test] =
        [training, test].map(|recordings| Corpus::from_recordings(recordings, PERIOD).unwrap());
    let voice = trained(&training, &options(Family::Fujisaki));
    let scores = evaluate(&mut average(&voice), &test).unwrap().total();
    assert_scores("fujisaki ja", &scores);
}

/// `docs/results.md` has the whole corpora.
#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn the_default_form_is_no_worse_than_the_plain_hmm() {
    for (name, count) in [("en", 150), ("ru", 50)] {
        let (training, test) = (corpus(name, "train", count), corpus(name, "test", usize::MAX));
        let [fujisaki, hmm] = [Family::Fujisaki, Family::Hmm].map(|method| {
            evaluate(&mut average(&trained(&training, &options(method))), &test).unwrap().total()
        });
        assert!(fujisaki.rmse <= hmm.rmse, "{name}: {fujisaki:?} against {hmm:?}");
        assert_scores(&format!("fujisaki {name}, {count} sentences"), &fujisaki);
    }
}

fn layers(generator: &mut Generator<'_>) -> [Vec<f32>; 3] {
    [Layer::Phrase, Layer::Accent, Layer::Residual].map(|layer| {
        let mut frames = vec![f32::NAN; generator.contour().unwrap().len()];
        generator.write_layer(layer, &mut frames).unwrap();
        frames
    })
}

fn voiced(log_f0: &[f32]) -> impl Iterator<Item = usize> {
    (0..log_f0.len()).filter(|&frame| log_f0[frame] != UNVOICED_LOG_F0)
}

#[test]
fn in_every_form_the_layers_add_up_and_the_commands_describe_them() {
    for name in english_corpora() {
        let (training, test) = (corpus(name, "train", 40), corpus(name, "test", 8));
        for &streams in Streams::ALL {
            let mut options = options(Family::Fujisaki);
            options.streams = streams;
            let voice = trained(&training, &options);
            let mut generator = average(&voice);
            let (mut drawn, mut described) = (Vec::new(), Vec::new());
            for recording in &test.recordings {
                let labels = recording.labels.labels();
                generator.set_residual(false).unwrap();
                let smooth = generator.generate(&labels).unwrap().to_vec(Form::Log);
                generator.set_residual(true).unwrap();
                let whole = generator.generate(&labels).unwrap().to_vec(Form::Log);
                let [phrase, accent, residual] = layers(&mut generator);
                assert!(phrase.iter().all(|value| (100.0..300.0).contains(&value.exp())));
                assert!(voiced(&whole).eq((0..whole.len()).filter(|&frame| residual[frame] != 0.0)));
                let commands: Vec<_> = generator.commands().unwrap().collect();
                for frame in voiced(&whole) {
                    assert!((phrase[frame] + accent[frame] - smooth[frame]).abs() < 1e-5);
                    assert!((smooth[frame] + residual[frame] - whole[frame]).abs() < 1e-5);
                    drawn.push(accent[frame].exp());
                    described.push(
                        accents(&commands).map(|it| response(it, time(frame))).sum::<f64>().exp() as f32
                    );
                }
            }
            let correlation = Scores::between(&described, &drawn).correlation;
            let what = format!("fujisaki {name}, {streams:?} streams");
            assert_figure(&format!("{what}: commands' correlation"), correlation);
            let scores = evaluate(&mut generator, &test).unwrap().total();
            assert_scores(&what, &scores);
        }
    }
}

fn released() -> (Voice<'static>, LabelFile) {
    (Voice::open(root().join(RELEASED)).unwrap(), LabelFile::read(root().join("demo/phrases.lab")).unwrap())
}

#[test]
fn edited_commands_add_exactly_their_change_of_response() {
    let (voice, file) = released();
    let mut generator = average(&voice);
    for period in [PERIOD, 0.0125] {
        generator.set_frame_period(period).unwrap();
        let own = generator.generate(&file.labels()).unwrap().to_vec(Form::Log);
        let (commands, mut output) = (generator.commands().unwrap().collect::<Vec<_>>(), own.clone());
        generator.write_with_commands(&commands, Form::Log, &mut output).unwrap();
        assert_eq!(output, own);

        let mut edited = commands[1..].to_vec();
        edited[0].onset -= 0.05;
        edited.push(Command {
            kind: CommandKind::Accent,
            onset: 1.0,
            offset: 1.3,
            amplitude: -0.2,
            label: 0,
        });
        generator.write_with_commands(&edited, Form::Log, &mut output).unwrap();
        assert!(voiced(&output).eq(voiced(&own)) && output != own);
        for frame in voiced(&own) {
            let sum = |all: &[Command]| {
                all.iter().map(|it| response(it, (frame as f64 + 0.5) * period)).sum::<f64>()
            };
            assert!((f64::from(output[frame] - own[frame]) - sum(&edited) + sum(&commands)).abs() < 1e-3);
        }
        assert_eq!(generator.contour().unwrap().to_vec(Form::Log), own);
    }
}

#[test]
fn emphasis_scales_the_accent_command_and_leaves_the_rest() {
    let (voice, file) = released();
    let (mut generator, labels) = (average(&voice), file.labels());
    let contour = generator.generate(&labels).unwrap();
    let (plain, frames) = (contour.to_vec(Form::Log), contour.label_frames().collect::<Vec<_>>());
    let before: Vec<_> = generator.commands().unwrap().collect();
    assert!(accents(&before).count() >= 3);
    for accent in accents(&before) {
        let length: usize = field(&labels[accent.label], "^", '_', '/').parse().unwrap();
        let syllable = accent.label..accent.label + length;
        for (strength, amplitude) in
            [(2.0, accent.amplitude + accent.amplitude.max(0.15)), (-1.0, accent.amplitude / 2.0)]
        {
            generator.clear_edits();
            generator.add_edit(syllable.clone(), Edit::Emphasis(strength)).unwrap();
            let edited = generator.generate(&labels).unwrap().to_vec(Form::Log);
            let expected =
                before.iter().map(|it| if it == accent { Command { amplitude, ..*it } } else { *it });
            assert!(generator.commands().unwrap().eq(expected));
            let (added, span) = (
                Command { amplitude: amplitude - accent.amplitude, ..*accent },
                frames[syllable.start].start..frames[syllable.end - 1].end,
            );
            for frame in voiced(&plain) {
                assert!(
                    (f64::from(edited[frame] - plain[frame]) - response(&added, time(frame))).abs() < 1e-5
                );
                // The ramp that docs/fujisaki.md states.
                let is_near = (time(span.start) - 0.3..time(span.end) + 0.6).contains(&time(frame));
                assert!(is_near || edited[frame] == plain[frame]);
            }
            let moved = span.map(|frame| f64::from(edited[frame] - plain[frame]) / added.amplitude);
            assert!(moved.fold(0.0, f64::max) > 0.2, "{accent:?} misses its syllable");
        }
    }
}

#[test]
fn plain_labels_and_lent_memory_give_the_same_commands() {
    let (voice, _) = released();
    let file = LabelFile::read(root().join("tests/voices/labels.lab")).unwrap();
    let plain = LabelFile::parse(plain_english(&file.labels()).as_bytes(), "plain").unwrap();
    let mut memory = vec![u64::MAX; 8192];
    let mut generators = [(average(&voice), &file), (Generator::new_in(&voice, &mut memory), &plain)];
    let [full, plain] = generators.each_mut().map(|(generator, file)| {
        generator.generate(&file.labels()).unwrap();
        generator.commands().unwrap().collect::<Vec<_>>()
    });
    assert!(full.len() > 2 && full == plain);
}

#[test]
fn odd_utterances_have_layers_and_bad_requests_are_refused() {
    let (voice, file) = released();
    let (mut generator, labels) = (average(&voice), file.labels());
    assert_eq!(generator.commands().err().unwrap().kind(), ErrorKind::OutOfOrder);
    let retimed = |ticks: i64, gap: i64| -> Vec<_> {
        labels
            .iter()
            .zip(0..)
            .map(|(label, at)| Label::timed(label.text, at * (ticks + gap), at * (ticks + gap) + ticks))
            .collect()
    };
    for odd in [
        vec![],
        labels[..1].to_vec(),
        retimed(0, 0),
        retimed(20_000, 0),
        retimed(500_000, 900_000),
        retimed(30_000_000, 0),
    ] {
        generator.generate(&odd).unwrap();
        assert!(layers(&mut generator).iter().flatten().all(|value| value.abs() < 10.0));
        assert!(generator.commands().unwrap().all(|command| command.amplitude.abs() <= 1.5));
    }
    let mut output = generator.generate(&labels).unwrap().to_vec(Form::Hz);
    let good = Command { kind: CommandKind::Accent, onset: 0.5, offset: 0.7, amplitude: 0.1, label: 0 };
    for bad in [
        Command { amplitude: f64::NAN, ..good },
        Command { onset: f64::NAN, ..good },
        Command { offset: 0.4, ..good },
    ] {
        let error = generator.write_with_commands(&[bad], Form::Hz, &mut output).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    }
    let error = generator.write_with_commands(&vec![good; 20_000], Form::Hz, &mut output).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    assert_eq!(
        generator.write_layer(Layer::Accent, &mut output[1..]).unwrap_err().kind(),
        ErrorKind::BufferTooSmall
    );
}

#[test]
fn time_alignment_forgives_a_delay_and_not_a_wrong_level() {
    let (voice, _) = released();
    let file = LabelFile::read(root().join("tests/voices/labels.lab")).unwrap();
    let mut generator = average(&voice);
    let own = generator.generate(&file.labels()).unwrap().to_vec(Form::Hz);
    let mut scores = |f0: Vec<f32>| {
        let speech = Corpus::from_recordings(vec![Recording::new("one", file.clone(), f0)], PERIOD).unwrap();
        [evaluate, evaluate_time_aligned].map(|score| score(&mut generator, &speech).unwrap().total())
    };
    for delay in [4, own.len() - 4] {
        let mut late = own.clone();
        late.rotate_right(delay);
        let [plain, aligned] = scores(late);
        assert!(
            plain.rmse > 0.01 && aligned.rmse < 1e-9 && aligned.voicing_error == 0.0,
            "{plain:?} {aligned:?}"
        );
    }
    let [plain, aligned] = scores(own.iter().map(|hz| hz * 1.3).collect());
    assert!(aligned.rmse <= plain.rmse && aligned.rmse > 0.8 * plain.rmse, "{plain:?} {aligned:?}");
}

fn printed(arguments: &[&str]) -> String {
    String::from_utf8(run(intone(arguments).current_dir(root()))).unwrap()
}

fn refused(arguments: &[&str]) -> String {
    refusal(intone(arguments).current_dir(root()))
}

#[test]
fn the_command_fits_and_draws() {
    let (folder, labels) = (tempfile::tempdir().unwrap(), "tests/voices/labels.lab");
    let [f0, figure] = ["speech.f0", "fit.svg"].map(|name| folder.path().join(name).display().to_string());
    printed(&["generate", "--voice", RELEASED, "--no-residual", labels, "-o", &f0]);
    let fit = printed(&["fit", &f0, "--model", "fujisaki", "--labels", labels, "--plot", &figure]);
    assert!(
        fit.contains("correlation 0.9") && fit.contains("\nphrase ") && fit.contains("\naccent "),
        "{fit}"
    );
    for svg in
        [std::fs::read_to_string(figure).unwrap(), printed(&["plot", "--voice", RELEASED, labels, "-o", "-"])]
    {
        assert!([">phrase<", ">accent<", ">residual<", ">Commands<"].iter().all(|text| svg.contains(text)));
    }
    assert!(refused(&["fit", &f0, "--model", "fujisaki"]).contains("--labels"));
    assert!(
        refused(&["generate", "--voice", SLT, "--no-residual", labels]).contains("only a fujisaki voice")
    );
}

#[test]
fn info_shows_what_the_trees_ask() {
    let info = printed(&["info", RELEASED]);
    let phone_share = |stream: &str| -> u32 {
        let line = info.split_once(&format!("questions in {stream}: phone ")).unwrap().1;
        line.split('%').next().unwrap().parse().unwrap()
    };
    assert!(phone_share("residual") > phone_share("phrase"), "{info}");

    // The first rows of slt's own text for this tree, which numbers its states from 2.
    let text = String::from_utf8_lossy(&std::fs::read(SLT).unwrap()).into_owned();
    let tree =
        text.split("{*}[4]").find(|tree| tree.split('}').next().unwrap().contains("logF0_s4")).unwrap();
    let row = |node: &str| -> Vec<&str> {
        tree.lines()
            .map(|row| row.split_whitespace().collect::<Vec<_>>())
            .find(|row| row.first() == Some(&node))
            .unwrap()
    };
    let (top, rest) = (row("0"), "    yes: ...\n    no: ...\n");
    let expected = format!("F0:3\n  {}?\n    yes: ", top[1]);
    let shown = printed(&["info", SLT, "--tree", "f0:3", "--depth", "2"]);
    assert!(
        shown.starts_with(&expected) && shown.contains(&format!("\n    no: {}?\n", row(top[2])[1])),
        "{shown}"
    );
    assert!(shown.lines().nth(2).unwrap().ends_with("% voiced") && shown.lines().count() == 6, "{shown}");
    assert!(printed(&["info", SLT, "--tree", "durations", "--depth", "1"]).ends_with(rest));
    assert!(
        printed(&["info", "tests/voices/lr-1.0.intone", "--tree", "placement", "--depth", "99"])
            .contains(": accented\n")
    );
    let boosted = printed(&["info", "tests/voices/boost-1.0.intone", "--tree", "pitch:2", "--depth", "2"]);
    assert!(boosted.starts_with("pitch:2 of ") && boosted.lines().count() == 3, "{boosted}");
    let units = ["phone", "syllable", "word", "phrase", "utterance"];
    assert!(units.iter().any(|unit| boosted.contains(&format!("level 2: {unit}"))), "{boosted}");
    assert!(!printed(&["info", "tests/voices/boost-1.0.intone"]).contains(", other "));
    assert!(refused(&["info", RELEASED, "--tree", "F0"]).contains("phrase, accent, residual"));
    assert!(refused(&["info", RELEASED, "--tree", "accent:6"]).contains("from 1 to 5"));
}
