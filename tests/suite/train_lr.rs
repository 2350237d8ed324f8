//! Training `lr` voices, on real speech and on contours whose accents are known.

use crate::common::figures::{assert_figure, assert_scores};
use crate::common::speech::{
    average, average_log_f0, corpus, english_corpora, options, plain_english, trained,
};
use crate::common::{Random, assert_same_contour, intone, refusal, run, shared};
use intone::analysis::{evaluate, evaluate_syllables};
use intone::corpus::{Corpus, Recording};
use intone::io::LabelFile;
use intone::train::{Options, train};
use intone::{Family, Voice};

fn lr(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = options(Family::Lr);
    change(&mut options);
    options
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn reaches_its_targets_with_its_own_accents_and_beats_the_hat_pattern() {
    for name in ["en", "ru"] {
        let (training, test) = (corpus(name, "train", usize::MAX), corpus(name, "test", usize::MAX));
        let voice = trained(&training, &lr(|_| ()));
        let hat = trained(&training, &lr(|options| (options.hat, options.states) = (true, 1)));
        let [own, hat] = [&voice, &hat].map(|voice| evaluate(&mut average(voice), &test).unwrap().total());
        assert!(own.rmse < 0.9 * hat.rmse, "{name}: {own:?}, and {hat:?} for the hat pattern");
        assert_scores(&format!("lr {name}"), &own);
        assert_scores(&format!("lr {name}, hat pattern"), &hat);

        let accents = evaluate_syllables(&voice, &test).unwrap().unwrap().accents.unwrap();
        let unaccented = accents.counts[3].iter().sum::<usize>() as f64;
        let chance = unaccented / accents.counts.iter().flatten().sum::<usize>() as f64;
        assert!(name != "ru" || accents.accuracy() > chance + 0.1, "{accents:?}");
        assert_figure(&format!("lr {name}: accent accuracy"), accents.accuracy());
    }
}

/// A fall, a peak and a rise, as Hz over the baseline at 0 to 1 through a word's two syllables.
const SHAPES: [fn(f64) -> f64; 3] =
    [|time| 25.0 * (4.0 * time).cos(), |time| -25.0 * (7.0 * time).cos(), |time| -25.0 * (4.0 * time).cos()];

/// A word of two 200 ms syllables, 0.7 s into the labels for each before it, then a pause.
fn word(index: usize, facts: &str) -> String {
    let time = |tenths: usize| (7 * index + tenths) * 1_000_000;
    let phones = [
        (0, 1, format!("m start=word stress=1 {facts}")),
        (1, 2, "a".into()),
        (2, 3, "m start=syllable stress=0".into()),
        (3, 4, "a".into()),
        (4, 7, "pau".into()),
    ];
    phones.map(|(start, end, text)| format!("{} {} {text}\n", time(start), time(end))).concat()
}

/// `facts` gives a word's label from its shape's number, and `scale` multiplies each utterance's F0.
fn spoken(utterances: usize, facts: impl Fn(usize) -> String, scale: impl Fn(usize) -> f64) -> Corpus {
    let mut random = Random(7);
    let recording = |utterance: usize| {
        let (mut text, mut f0) = (String::new(), Vec::new());
        for index in 0..6 {
            let shape = random.below(3);
            text += &word(index, &facts(shape));
            let hz = |frame: u8| scale(utterance) * (150.0 + SHAPES[shape](f64::from(frame) / 80.0));
            f0.extend((0..80).map(|frame| (hz(frame) + 0.3 * random.normal()) as f32).chain([0.0; 60]));
        }
        Recording::new(utterance.to_string(), LabelFile::parse(text.as_bytes(), "made").unwrap(), f0)
    };
    Corpus::from_recordings((0..utterances).map(recording).collect(), 0.005).unwrap()
}

/// Hz at the start, middle and end of the stressed syllable of a second word.
fn said(voice: &Voice<'_>, facts: &str) -> [f32; 3] {
    let text = word(0, "tone=a") + &word(1, facts) + &word(2, "tone=a");
    let contour = average_log_f0(voice, &LabelFile::parse(text.as_bytes(), "said").unwrap().labels());
    [141, 170, 179].map(|frame| contour[frame].exp())
}

fn tone(shape: usize) -> String {
    format!("tone={}", ["a", "b", "c"][shape])
}

#[test]
fn finds_names_and_predicts_known_shapes() {
    let corpus = spoken(40, tone, |_| 1.0);
    let voice = trained(&corpus, &lr(|_| ()));
    let scores = evaluate_syllables(&voice, &corpus).unwrap().unwrap();
    let accents = scores.accents.unwrap();
    assert_eq!(accents.classes, ["F", "LHL", "R", "NONE"]);
    assert!(
        accents.accuracy() > 0.97 && scores.points.iter().all(|point| point.rmse_hz < 2.0),
        "{accents:?}"
    );
    let (fall, rise) = (said(&voice, "tone=a"), said(&voice, "tone=c"));
    assert!(fall[0] > fall[2] + 20.0 && rise[2] > rise[0] + 20.0, "{fall:?}, {rise:?}");
}

#[test]
fn accents_in_labels_override_predicted_ones() {
    // Nothing in these labels foretells the shape.
    let voice = trained(&spoken(40, |_| String::new(), |_| 1.0), &lr(|_| ()));
    let (fall, rise) = (said(&voice, "accent=F"), said(&voice, "accent=R"));
    assert!(fall[0] > rise[0] + 15.0 && rise[2] > fall[2] + 5.0, "{fall:?}, {rise:?}");
    assert_eq!(said(&voice, "accent=1"), said(&voice, ""));
    assert_eq!(said(&voice, "accent=0"), said(&voice, "accent=NONE"));
}

#[test]
fn accents_named_in_training_are_the_classes() {
    let corpus = spoken(40, |shape| format!("accent={}", ["H+L*", "L+H*", "L*+H"][shape]), |_| 1.0);
    let voice = trained(&corpus, &lr(|_| ()));
    let accents = evaluate_syllables(&voice, &corpus).unwrap().unwrap().accents.unwrap();
    assert_eq!(accents.classes, ["H+L*", "L*+H", "L+H*", "NONE"]);
    // The shapes were drawn at random, so a tree that gets many right has seen the answers.
    assert!((0.6..0.8).contains(&accents.accuracy()), "{accents:?}");
    let (fall, rise) = (said(&voice, "accent=H+L*"), said(&voice, "accent=L*+H"));
    assert!(fall[0] > fall[2] + 20.0 && rise[2] > rise[0] + 20.0, "{fall:?}, {rise:?}");
}

#[test]
fn z_scores_remove_differences_between_utterances() {
    let corpus = spoken(40, tone, |utterance| [0.7, 1.4][utterance % 2]);
    let [plain, normalised] = [false, true].map(|z_score| {
        let voice = trained(&corpus, &lr(|options| options.z_score = z_score));
        evaluate_syllables(&voice, &corpus).unwrap().unwrap().points[0].correlation
    });
    assert!(plain < 0.6 && normalised > 0.8, "{plain}, {normalised}");
}

#[test]
fn the_hat_stands_on_stressed_syllables_of_content_words() {
    let corpus = spoken(10, |shape| format!("pos={}", ["content", "function"][shape % 2]), |_| 1.0);
    let voice = trained(&corpus, &lr(|options| options.hat = true));
    let (content, function) = (said(&voice, "pos=content"), said(&voice, "pos=function"));
    let height = f64::from(content[1] - function[1]) / voice.speaker().deviation;
    assert!(
        (0.9..=1.0).contains(&height) && (content[0] - function[0]).abs() < 2.0,
        "{content:?}, {function:?}"
    );
}

#[test]
fn threads_and_the_form_of_labels_change_nothing() {
    for name in english_corpora() {
        let corpus = corpus(name, "train", 60);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| trained(&corpus, &lr(|_| ())))
        });
        assert!(one.as_bytes() == three.as_bytes());
        for recording in &corpus.recordings[..10] {
            let full = recording.labels.labels();
            let plain = plain_english(&full).replace(" accent=0", "").replace(" accent=1", "");
            if plain.matches("start=sentence").count() > 1 {
                continue;
            }
            let plain = LabelFile::parse(plain.as_bytes(), "plain").unwrap();
            assert_same_contour(
                &average_log_f0(&one, &plain.labels()),
                &average_log_f0(&one, &full),
                0.0,
                &recording.name,
            );
        }
    }
}

#[test]
fn odd_corpora_give_an_error_or_a_working_voice() {
    let phones = [
        "pau",
        "a",
        "m",
        "a start=word",
        "t start=syllable stress=1",
        "a start=phrase accent=H*",
        "a accent=0",
        "a accent=1 word.x=-32000",
        "a word.accent=Z",
        "a start=word word.x=32000 pos=det",
        "i word.x=5",
    ];
    let (mut random, mut voices) = (Random(3), 0);
    for round in 0..150 {
        let (kinds, level) = (1 + random.below(phones.len()), random.below(3));
        let recordings = (0..1 + random.below(4)).map(|index| {
            let (mut text, mut frames) = (String::new(), 0);
            for _ in 0..1 + random.below(12) {
                let start = frames;
                frames += random.below(25);
                text += &format!("{} {} {}\n", start * 50_000, frames * 50_000, phones[random.below(kinds)]);
            }
            let silent = random.below(4) == 0;
            let hz = |frame: usize| [120.0, 100.0 + frame as f32, random.between(30.0, 900.0) as f32][level];
            let f0 = (0..frames).map(hz).map(|hz| if silent { 0.0 } else { hz }).collect();
            Recording::new(index.to_string(), LabelFile::parse(text.as_bytes(), "odd").unwrap(), f0)
        });
        let Ok(corpus) = Corpus::from_recordings(recordings.collect(), 0.005) else { continue };
        let options = lr(|options| {
            (options.hat, options.z_score) = (round % 5 == 0, round % 2 == 0);
            if !options.hat {
                options.accent_classes = 1 + round % 16;
            }
            options.factors = vec![["default", "all", "phones", "syllable.duration"][round % 4].into()];
        });
        let Ok(voice) = train(&corpus, &options, &|_| ()) else { continue };
        evaluate_syllables(&voice, &corpus).unwrap().unwrap();
        assert!(
            average_log_f0(&voice, &corpus.recordings[0].labels.labels())
                .iter()
                .all(|value| value.is_finite())
        );
        voices += 1;
    }
    assert!(voices > 75, "{voices}");
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn the_command_reports_accents_and_points() {
    let corpus = shared("corpora/ru");
    let folder = tempfile::tempdir().unwrap();
    let (voice, plot) = (folder.path().join("v.intone"), folder.path().join("accents.svg"));
    let command = |arguments: &[&str]| {
        let mut command = intone(arguments);
        command.arg("--corpus").arg(&corpus).arg("--list").arg(corpus.join("test.list"));
        command.arg(if arguments[0] == "train" { "-o" } else { "--voice" }).arg(&voice);
        command
    };
    run(&mut command(&[
        "train",
        "--method",
        "lr",
        "--accent-classes",
        "2",
        "--no-language-features",
        "--z-score",
    ]));
    let text = String::from_utf8(run(command(&["eval"]).arg("--plot-accents").arg(&plot))).unwrap();
    assert!(text.contains("\nmid ") && text.contains("\nNONE ") && text.contains("Total accuracy"), "{text}");
    assert!(std::fs::read_to_string(&plot).unwrap().contains("Semitones"));
    let json: serde_json::Value = serde_json::from_slice(&run(&mut command(&["eval", "--json"]))).unwrap();
    assert_eq!(json["syllables"]["accents"]["confusion"].as_array().unwrap().len(), 3);
    let correlation = json["syllables"]["mid"]["correlation"].as_f64().unwrap();
    assert_figure("lr ru, two classes: mid-point correlation", correlation);

    assert!(refusal(&mut command(&["train", "--method", "lr", "--accent-classes", "0"])).contains("1 to 16"));
    run(&mut command(&["train", "--method", "lr", "--hat"]));
    assert!(refusal(command(&["eval"]).arg("--plot-accents").arg(&plot)).contains("no accent classes"));
}
