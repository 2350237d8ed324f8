//! Training `mean` and `hmm` voices, on real speech and on samples from a known model.

use crate::common::figures::{assert_figure, assert_scores};
use crate::common::speech::{average, average_log_f0, corpus, english_corpora, options, trained};
use crate::common::{Random, intone, refusal, run, shared};
use intone::analysis::evaluate;
use intone::corpus::{Corpus, Recording};
use intone::io::LabelFile;
use intone::train::{Progress, train};
use intone::{Family, Form, Generator, Label};
use std::sync::Mutex;

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn reaches_its_targets_and_the_likelihood_never_falls() {
    for name in ["en", "ru", "zh"] {
        let (training, test) = (corpus(name, "train", usize::MAX), corpus(name, "test", usize::MAX));
        let rounds = Mutex::new(Vec::new());
        let voice = train(&training, &options(Family::Hmm), &|progress| {
            if let Progress::Likelihood { pass, per_frame } = progress {
                rounds.lock().unwrap().push((pass, per_frame));
            }
        });
        let rounds = rounds.into_inner().unwrap();
        let pairs: Vec<_> = rounds.windows(2).filter(|pair| pair[0].0 == pair[1].0).collect();
        assert!(pairs.len() >= 3 && pairs.iter().all(|pair| pair[1].1 >= pair[0].1), "{name}: {rounds:?}");

        let voices = [voice.unwrap(), trained(&training, &options(Family::Mean))];
        let [hmm, mean] = voices.map(|voice| evaluate(&mut average(&voice), &test).unwrap().total());
        assert_scores(&format!("hmm {name}"), &hmm);
        assert_scores(&format!("mean {name}"), &mean);
    }
}

/// Mean frames, mean Hz and the chance of voicing, for each state of `a`, of `a` after `t`, and of `t`.
const KNOWN: [[(f64, f64, f64); 3]; 3] = [
    [(6.0, 120.0, 1.0), (14.0, 150.0, 1.0), (9.0, 110.0, 1.0)],
    [(6.0, 190.0, 1.0), (14.0, 150.0, 1.0), (9.0, 110.0, 1.0)],
    [(5.0, 100.0, 0.9), (11.0, 100.0, 0.0), (7.0, 170.0, 0.8)],
];

fn sample(random: &mut Random, name: usize) -> Recording {
    let (mut text, mut f0, mut previous) = (String::new(), Vec::new(), "a");
    for _ in 0..20 {
        let (phone, start) = (["a", "a", "t"][random.below(3)], f0.len());
        for (frames, hz, voicing) in KNOWN[if phone == "t" { 2 } else { usize::from(previous == "t") }] {
            for _ in 0..(frames + 1.5 * random.normal()).round().max(1.0) as usize {
                let value = hz * (0.03 * random.normal()).exp();
                f0.push(if random.between(0.0, 1.0) < voicing { value as f32 } else { 0.0 });
            }
        }
        text += &format!("{} {} {phone} start=word\n", start * 50_000, f0.len() * 50_000);
        previous = phone;
    }
    Recording::new(name.to_string(), LabelFile::parse(text.as_bytes(), "sample").unwrap(), f0)
}

#[test]
fn recovers_a_known_model() {
    let random = &mut Random(7);
    let corpus = Corpus::from_recordings((0..150).map(|name| sample(random, name)).collect(), 0.005).unwrap();
    let mut options = options(Family::Hmm);
    (options.states, options.windows) = (3, 1);
    let mut generator = average(&trained(&corpus, &options));
    let labels =
        ["a start=word", "a start=word", "t start=word", "a start=word", "a start=word"].map(Label::new);
    let contour = generator.generate(&labels).unwrap();
    let (hz, states) = (contour.to_vec(Form::Hz), contour.state_frames().skip(3));
    for (frames, (length, mean, voicing)) in states.zip([KNOWN[0], KNOWN[2], KNOWN[1]].concat()) {
        let expected = if voicing > 0.5 { mean } else { 0.0 };
        assert_eq!(frames.len(), length as usize);
        assert!(
            (f64::from(hz[frames.start]) - expected).abs() <= 0.01 * expected,
            "{} for {expected}",
            hz[frames.start]
        );
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    for name in english_corpora() {
        let corpus = corpus(name, "train", 60);
        for &method in Family::ALL {
            let [one, three] = [1, 3].map(|threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| trained(&corpus, &options(method)))
            });
            assert!(one.as_bytes() == three.as_bytes(), "{method:?}");
        }
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn global_variance_restores_the_spread() {
    let (training, test) = (corpus("en", "train", 200), corpus("en", "test", 40));
    let mut generator = average(&trained(&training, &options(Family::Hmm)));
    // Global variance is the variance within an utterance.
    let spread = |generator: &mut Generator<'_>| {
        let evaluation = evaluate(generator, &test).unwrap();
        evaluation.utterances().map(|(_, scores)| scores.spread).sum::<f64>() / test.recordings.len() as f64
    };
    let flat = spread(&mut generator);
    generator.set_gv(true);
    let restored = spread(&mut generator);
    assert_figure("hmm en, 200 sentences: spread", flat);
    assert_figure("hmm en, 200 sentences: spread with global variance", restored);
}

#[test]
fn the_mean_model_is_level_but_for_diphthongs() {
    for name in english_corpora() {
        let corpus = corpus(name, "train", 200);
        let labels = [
            Label::timed("aa", 0, 1_000_000),
            Label::timed("ay", 1_000_000, 2_000_000),
            Label::timed("s", 2_000_000, 3_000_000),
        ];
        let contour = average_log_f0(&trained(&corpus, &options(Family::Mean)), &labels);
        assert!((contour[0] - contour[19]).abs() < 1e-5 && (contour[20] - contour[39]).abs() > 1e-3);
        assert!(
            (contour[30] - (contour[25] + contour[35]) / 2.0).abs() < 1e-5
                && contour[50] == intone::UNVOICED_LOG_F0
        );
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn a_question_file_trains_and_its_silent_questions_are_named() {
    let (corpora, questions) = (shared("corpora"), shared("questions"));
    let folder = tempfile::tempdir().unwrap();
    let voice = folder.path().join("voice.intone");
    let command = |name: &str, file: &str| {
        let mut command = intone(["train", "--method", "hmm", "--corpus"]);
        command.arg(corpora.join(name)).arg("--list").arg(corpora.join(name).join("test.list"));
        command.arg("--questions").arg(questions.join(file)).arg("-o").arg(&voice);
        command
    };
    for (name, file, silent) in
        [("en", "merlin_radio_dnn_416.hed", "C-axr"), ("zh", "merlin_mandarin.hed", "C-POS==h")]
    {
        let output = command(name, file).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && message.contains("never fire") && message.contains(silent),
            "{message}"
        );
        let mut generator = average(&intone::Voice::open(&voice).unwrap());
        let rmse = evaluate(&mut generator, &corpus(name, "train", 50)).unwrap().total().rmse;
        assert_figure(&format!("hmm {name}, question file: RMSE"), rmse);
    }
    let before = run(intone(["info"]).arg(&voice));
    assert!(refusal(command("en", "../README.md").arg("--keep-all")).contains("README.md: line 3"));
    assert_eq!(run(intone(["info"]).arg(&voice)), before);
}
