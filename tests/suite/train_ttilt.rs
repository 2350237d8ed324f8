//! Fitting T-Tilt events, and training and playing `ttilt` voices.

use crate::common::figures::{assert_figure, assert_scores};
use crate::common::speech::{corpus, log_f0, options, plain_english, trained};
use crate::common::{Random, assert_same_contour, intone, refusal, root, run};
use intone::analysis::{TiltFit, evaluate, evaluate_events};
use intone::corpus::Corpus;
use intone::io::{LabelFile, read_f0};
use intone::train::{Options, train};
use intone::{ErrorKind, Family, Form, Generator, Label, Speaker, TiltShape, Timing, Voice};
use std::path::Path;
use std::process::Command;

const PERIOD: f64 = 0.005;

fn ttilt(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = options(Family::Ttilt);
    change(&mut options);
    options
}

fn rmse(voice: &Voice<'_>, corpus: &Corpus) -> f64 {
    evaluate(&mut Generator::new(voice), corpus).unwrap().total().rmse
}

fn released() -> (Voice<'static>, LabelFile) {
    let voice = Voice::open(root().join("tests/voices/ttilt-1.0.intone")).unwrap();
    (voice, LabelFile::read(root().join("demo/phrases.lab")).unwrap())
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn fits_and_predicts_mandarin_and_its_four_tones() {
    let (training, test) = (corpus("zh", "train", usize::MAX), corpus("zh", "test", usize::MAX));
    let voice = trained(&training, &ttilt(|_| ()));
    assert_scores("ttilt zh", &evaluate(&mut Generator::new(&voice), &test).unwrap().total());
    let scores = evaluate_events(&voice, &test).unwrap().unwrap();
    assert!(scores.fit.rmse_hz <= 10.0 && scores.fit.correlation >= 0.98, "{scores:?}");
    // With the voicing error, because a fit may not look good by leaving syllables out.
    for (name, fit) in [("ttilt fit zh", &scores.fit), ("ttilt baseline fit zh", &scores.baseline_fit)] {
        assert_scores(name, fit);
        assert_figure(&format!("{name}: RMSE in Hz"), fit.rmse_hz);
    }

    let tone = |name| scores.tones.iter().find(|tone| tone.name == name).unwrap().generated;
    let [high, rising, low, falling] = ["1", "2", "3", "4"].map(|name| tone(name).map(|hz| 12.0 * hz.log2()));
    let mean = 12.0 * voice.speaker().mean.log2();
    assert!(high.iter().all(|&part| part > mean + 2.0 && (part - high[2]).abs() < 0.5), "{scores:?}");
    assert!(
        rising[2..].is_sorted() && rising[4] > rising[0] + 0.5 && rising[4] > rising[1] + 1.0,
        "{scores:?}"
    );
    assert!(low[1..].iter().all(|&part| part < mean - 2.0), "{scores:?}");
    assert!([high, rising, falling].iter().all(|other| low[4] < other[4]), "{scores:?}");
    assert!(falling[..4].is_sorted_by(|a, b| a > b) && falling[4] < falling[0] - 1.0, "{scores:?}");
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn each_switch_makes_another_model_and_weighting_beats_the_likeliest() {
    let (training, test) = (corpus("zh", "train", 50), corpus("zh", "test", 10));
    let mut errors = Vec::new();
    for (shapes, clusters) in [(true, 32), (true, 0), (false, 32), (false, 0)] {
        let [weighted, likeliest] = [false, true].map(|likeliest| {
            let options = ttilt(|options| {
                (options.shapes, options.clusters) = (shapes, Some(clusters));
                (options.likeliest, options.states) = (likeliest, 1);
            });
            rmse(&trained(&training, &options), &test)
        });
        let what = format!("ttilt zh, shapes {shapes}, {clusters} clusters");
        assert!(weighted < likeliest, "{what}: {weighted} and {likeliest}");
        assert_figure(&format!("{what}, weighted: RMSE"), weighted);
        assert_figure(&format!("{what}, likeliest: RMSE"), likeliest);
        errors.extend([weighted, likeliest]);
    }
    errors.sort_by(f64::total_cmp);
    assert!(errors.is_sorted_by(|a, b| a < b), "{errors:?}");

    let too_many = train(&training, &ttilt(|options| options.clusters = Some(257)), &|_| ());
    assert_eq!(too_many.err().map(|error| error.kind()), Some(ErrorKind::InvalidArgument));
}

#[test]
fn the_thai_example_runs_and_gives_each_tone_its_shape() {
    let page = std::fs::read_to_string(root().join("docs/ttilt.md")).unwrap();
    let blocks = page.split_once("## A Thai example").unwrap().1.split("```sh\n").skip(1);
    let script: String = blocks.map(|block| block.split_once("```").unwrap().0).collect();
    let folder = tempfile::tempdir().unwrap();
    let mut shell = Command::new("bash");
    shell.arg("-ec").arg(format!("intone() {{ \"$INTONE\" \"$@\"; }}\n{script}"));
    run(shell.env("INTONE", env!("CARGO_BIN_EXE_intone")).current_dir(folder.path()));

    let f0 = read_f0(folder.path().join("dog.f0"), PERIOD).unwrap();
    // What the stand-in speaker says halfway through each syllable, and three frames from its end.
    let tones = [[161.0, 233.0], [226.0, 257.0], [254.0, 177.0], [200.0, 191.0], [165.0, 151.0]];
    for (syllable, spoken) in tones.into_iter().enumerate() {
        let own = [30, 57].map(|frame| f0[20 + 60 * syllable + frame]);
        assert!((0..2).all(|at| (own[at] / spoken[at] - 1.0_f32).abs() < 0.05), "{own:?}, not {spoken:?}");
    }
    assert_eq!(f0[210], 0.0, "/k/ is voiceless");
    let picture = folder.path().join("dog.svg");
    assert!(std::fs::read_to_string(&picture).unwrap().contains("หมา"));
    assert_eq!(shapes_in(&picture).len(), 5);

    let voice = Voice::open(folder.path().join("thai.intone")).unwrap();
    assert!(voice.describe_tree("shapes", 1).unwrap().contains("syllable.tone"));
    assert!(voice.describe_tree("events", 9).unwrap().contains(" Hz, "));
}

fn shapes_in(svg: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(svg).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let texts = document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text());
    texts.filter(|text| TiltShape::ALL.iter().any(|shape| shape.name() == *text)).map(Into::into).collect()
}

/// Three syllables of 40 frames: a rising valley, a voiceless one, and a hill with a gap in it.
fn known_events() -> (&'static str, Vec<f32>) {
    let hill = |x: f32| if x < 0.5 { 2.0 * x * x } else { 1.0 - 2.0 * (1.0 - x).powi(2) };
    let hz = |frame: u8| match (frame / 40, (f32::from(frame % 40) + 0.5) / 40.0) {
        (0, x) => 150.0 + 60.0 * x * x,
        (1, _) | (_, 0.6..0.75) => 0.0,
        (_, x @ ..0.4) => 200.0 + 30.0 * hill(x / 0.4),
        (_, x) => 230.0 - 90.0 * hill((x - 0.4) / 0.6),
    };
    ("0.0 0.2 a start=word\n0.2 0.4 i start=word\n0.4 0.6 u start=word\n", (0..120).map(hz).collect())
}

#[test]
fn fit_prints_and_draws_known_events() {
    let ((labels, f0), folder) = (known_events(), tempfile::tempdir().unwrap());
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("a.lab", labels);
    write("a.f0", &f0.iter().map(|hz| format!("{hz}\n")).collect::<String>());
    write("silent.f0", &"0\n".repeat(120));
    write("untimed.lab", "a start=word\n");
    let fit = |arguments: &str| {
        let mut command = intone(["fit", "--model", "ttilt"].into_iter().chain(arguments.split(' ')));
        command.current_dir(folder.path());
        command
    };
    let printed = String::from_utf8(run(&mut fit("a.f0 --labels a.lab --plot a.svg"))).unwrap();
    let expected = [("R+", [0.0, 0.2, 150.0, 60.0, 1.0, 0.2]), ("RF", [0.4, 0.2, 200.0, 120.0, -0.5, 0.08])];
    assert_eq!(printed.lines().count(), 2, "{printed}");
    for (line, (shape, values)) in printed.lines().zip(expected) {
        let mut fields: Vec<_> = line.split(' ').collect();
        assert_eq!(fields.remove(2), shape);
        let near =
            |(text, value): (&&str, f64)| (text.parse::<f64>().unwrap() - value).abs() <= 0.08 * value.abs();
        assert!(fields.len() == 6 && fields.iter().zip(values).all(near), "{line}");
    }
    assert_eq!(shapes_in(&folder.path().join("a.svg")), ["R+", "RF"]);

    assert!(refusal(&mut fit("a.f0")).contains("--labels"));
    assert!(refusal(&mut fit("a.f0 --labels untimed.lab")).contains("untimed.lab: line 1"));
    assert!(refusal(&mut fit("silent.f0 --labels a.lab")).contains("no syllable has a voiced frame"));
}

#[test]
fn only_the_baseline_places_an_event_inside_its_syllable() {
    let labels = [Label::timed("a start=word", 0, 5_000_000)];
    let rise = |frame: u8| 150.0 + 60.0 * ((f32::from(frame) - 29.5) / 40.0).clamp(0.0, 1.0).powi(2);
    let f0: Vec<f32> = (0..100).map(rise).collect();
    let [whole, inner] =
        [TiltFit::new, TiltFit::baseline].map(|fit| fit(&f0, PERIOD, &labels, None).unwrap().events[0]);
    assert_eq!((whole.time, whole.duration), (0.0, 0.5));
    assert!((inner.time - 0.15).abs() + (inner.duration - 0.2).abs() < 1e-9, "{inner:?}");
    assert_eq!(inner.shape, TiltShape::RiseValley);
}

#[test]
fn events_describe_the_contour_under_every_setting() {
    let (voice, file) = released();
    let settings: [fn(&mut Generator<'_>); 6] = [
        |_| (),
        |generator| generator.set_timing(Timing::Model),
        |generator| generator.set_timing(Timing::HtsAlign),
        |generator| generator.set_speed(0.7).and(generator.set_semitones(-7.0)).unwrap(),
        |generator| generator.set_speaker(Some(Speaker { mean: 105.0, deviation: 30.0 })).unwrap(),
        |generator| generator.set_frame_period(0.01).unwrap(),
    ];
    for (case, set) in settings.into_iter().enumerate() {
        let mut generator = Generator::new(&voice);
        set(&mut generator);
        let contour = generator.generate(&file.labels()).unwrap();
        let (hz, period, mut compared) = (contour.to_vec(Form::Hz), contour.frame_period(), 0);
        for event in contour.events() {
            let times = (0..hz.len())
                .filter(|&frame| hz[frame] > 0.0)
                .map(|frame| (frame, (frame as f64 + 0.5) * period));
            for (frame, time) in
                times.filter(|(_, time)| (0.065..event.duration - 0.005).contains(&(time - event.time)))
            {
                assert!(
                    (event.hz_at(time) - f64::from(hz[frame])).abs() < 0.3,
                    "case {case}: {frame}: {event:?}"
                );
                compared += 1;
            }
        }
        assert!(compared > hz.len() / 4, "case {case}: {compared} of {}", hz.len());
    }
}

#[test]
fn syllables_meet_without_a_step() {
    let (voice, file) = released();
    let mut generator = Generator::new(&voice);
    let contour = generator.generate(&file.labels()).unwrap();
    let (hz, events) = (contour.to_vec(Form::Hz), Vec::from_iter(contour.events()));
    let mut widest_gap = 0.0_f64;
    for pair in events.windows(2) {
        let frame = (pair[1].time / PERIOD).round() as usize;
        if hz[frame - 1] > 0.0 && hz[frame] > 0.0 {
            assert!((hz[frame] - hz[frame - 1]).abs() < 2.0, "{pair:?}");
            widest_gap = widest_gap.max((pair[0].hz_at(pair[1].time) - pair[1].start_hz).abs());
        }
    }
    assert!(widest_gap > 4.0, "the events meet by themselves");
}

#[test]
fn takes_plain_labels_and_utterances_with_nothing_to_say() {
    let (voice, file) = released();
    let plain = LabelFile::parse(plain_english(&file.labels()).as_bytes(), "plain").unwrap();
    assert_same_contour(
        &log_f0(&voice, &plain.labels()),
        &log_f0(&voice, &file.labels()),
        0.0,
        "plain labels",
    );

    let (mut generator, word) =
        (Generator::new(&voice), "aa start=word stress=1 accent=1 pos=content end_tone=L-L%");
    generator.set_voicing_threshold(0.0).unwrap();
    let instant = [
        Label::timed(word, 0, 0),
        Label::timed(word, 0, 1_000_000),
        Label::timed(word, 1_000_000, 1_000_000),
    ];
    for (labels, events) in [(&[][..], 0), (&[Label::new("pau")], 0), (&instant, 3)] {
        let contour = generator.generate(labels).unwrap();
        assert_eq!(contour.events().count(), events);
        assert!(contour.to_vec(Form::UnbrokenHz).iter().all(|hz| (100.0..300.0).contains(hz)));
    }
}

#[test]
fn no_damage_to_the_events_gives_a_crash_or_a_non_finite_value() {
    let english = corpus("own", "train", 15);
    let ((weighted, file), random) = (released(), &mut Random(7));
    for voice in
        [weighted, trained(&english, &ttilt(|options| (options.likeliest, options.states) = (true, 1)))]
    {
        let clean = voice.as_bytes();
        let entry = clean.windows(4).position(|tag| tag == b"TILT").unwrap();
        let [start, length] =
            [4, 8].map(|at| u32::from_le_bytes(clean[entry + at..][..4].try_into().unwrap()) as usize);
        let mut played = 0;
        for _ in 0..2000 {
            let mut bytes = clean.to_vec();
            for _ in 0..=random.below(4) {
                let word = [0.0, -1.0, 1e-40, 80.0, f32::MAX, f32::MIN, f32::NAN, 1.0][random.below(8)];
                bytes[start + 4 * random.below(length / 4)..][..4].copy_from_slice(&word.to_le_bytes());
            }
            let checksum = crc32fast::hash(&bytes[16..]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
            let Ok(voice) = Voice::from_vec(bytes) else { continue };
            let mut generator = Generator::new(&voice);
            let contour = generator.generate(&file.labels()).unwrap();
            assert!(contour.to_vec(Form::Hz).iter().all(|hz| hz.is_finite() && *hz >= 0.0));
            assert!(contour.events().all(|event| event.hz_at(event.time + event.peak).is_finite()));
            played += 1;
        }
        assert!(played > 100, "only {played} damaged voices reached the generator");
    }
}
