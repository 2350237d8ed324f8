//! Scores, against arithmetic done by hand and a figure measured without Intone.

use crate::common::figures::assert_figure;
use crate::common::{SLT, intone, refusal, run, shared};
use intone::analysis::Scores;
use serde_json::Value;
use std::fs;
use std::path::Path;
use tempfile::TempDir;

fn eval(corpus: &Path, options: &[&str]) -> Value {
    let output = run(intone(["eval", "--json", "--voice", SLT, "--corpus"]).arg(corpus).args(options));
    serde_json::from_slice(&output).unwrap()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= tolerance, "{value} is not {expected}");
}

/// The demo's sentences, as slt itself would say them with these options.
fn own_speech(options: &[&str]) -> TempDir {
    let corpus = TempDir::new().unwrap();
    ["lab", "f0"].iter().for_each(|folder| fs::create_dir(corpus.path().join(folder)).unwrap());
    for name in ["phrases", "question", "statement"] {
        let source = crate::common::root().join(format!("demo/{name}.lab"));
        let labels = corpus.path().join(format!("lab/{name}.lab"));
        run(intone(["generate", "--voice", SLT, "--format", "labels", "-o"]).arg(&labels).arg(source));
        let f0 = corpus.path().join(format!("f0/{name}.f0"));
        run(intone(["generate", "--voice", SLT, "-o"]).arg(f0).args(options).arg(labels));
    }
    corpus
}

#[test]
fn two_contours_score_as_worked_by_hand() {
    // In octaves above 100 Hz, the frames voiced in both are 0, 2, 4 against 0, 2, 1.
    let scores = Scores::between(&[100.0, 400.0, 1600.0, 0.0, 90.0], &[100.0, 400.0, 200.0, 0.0, 0.0, 80.0]);
    let actual = [scores.rmse, scores.rmse_hz, scores.correlation, scores.spread, scores.voicing_error];
    let expected = [3_f64.sqrt() * 2_f64.ln(), 1400.0 / 3_f64.sqrt(), 0.5, 2.0, 2.0 / 6.0];
    assert!(actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{scores:?}");
    assert_eq!((scores.frames, scores.voiced_frames), (6, 3));

    let flat = Scores::between(&[123.4; 3], &[100.0, 110.0, 120.0]);
    assert!(flat.spread == 0.0 && flat.correlation.is_nan());
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn slt_gets_its_known_score() {
    let corpus = shared("corpora/en");
    let report = eval(&corpus, &["--list", corpus.join("test.list").to_str().unwrap()]);
    assert_near(&report["rmse"], 0.061, 0.0005);
    assert_eq!(report["utterances"], 113);
}

#[test]
fn an_octave_costs_ln_2_and_nothing_else() {
    let report = eval(own_speech(&["--semitones", "12"]).path(), &[]);
    assert_near(&report["rmse"], 2_f64.ln(), 1e-5);
    assert_near(&report["correlation"], 1.0, 1e-6);
    assert_near(&report["spread"], 1.0, 1e-4);
    assert_near(&report["voicing_error"], 0.0, 0.0);
}

#[test]
fn other_durations_are_stretched_back_to_the_labels() {
    let report = eval(own_speech(&[]).path(), &["--timing", "model", "--speed", "0.6"]);
    assert_figure("eval, stretched: correlation", report["correlation"].as_f64().unwrap());
    assert_figure("eval, stretched: voicing error", report["voicing_error"].as_f64().unwrap());
}

#[test]
fn an_unvoiced_voice_gives_null_and_names_each_utterance() {
    let corpus = own_speech(&[]);
    let mut command =
        intone(["eval", "--json", "--voice", SLT, "--against", SLT, "--voicing-threshold", "1"]);
    let output = command.arg("--corpus").arg(corpus.path()).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!([&report["rmse"], &report["against"]["spread"], &report["t_test"]], [&Value::Null; 3]);
    assert!(report["voicing_error"].as_f64().unwrap() > 0.3 && report["utterances"] == 3);
    assert!(String::from_utf8_lossy(&output.stderr).contains("question: no frame is voiced"));
}

#[test]
fn the_t_test_is_over_each_utterances_rmse() {
    let corpus = own_speech(&[]);
    // A worse voice: the same one, with its questions about the phone spoilt.
    let other = corpus.path().join("other.htsvoice");
    let mut bytes = fs::read(SLT).unwrap();
    for at in 0..bytes.len() - 4 {
        if &bytes[at..at + 3] == b"\"*-" {
            bytes[at + 2] = b'~';
        }
    }
    fs::write(&other, bytes).unwrap();
    let report = eval(corpus.path(), &["--each", "--against", other.to_str().unwrap()]);
    let rmse = |report: &Value, index: usize| report["each"][index]["rmse"].as_f64().unwrap();
    let differences = [0, 1, 2].map(|index| rmse(&report, index) - rmse(&report["against"], index));
    let mean = differences.iter().sum::<f64>() / 3.0;
    let t = mean / (differences.iter().map(|d| (d - mean).powi(2)).sum::<f64>() / 6.0).sqrt();
    assert!(t < 0.0 && report["t_test"]["degrees_of_freedom"] == 2);
    assert_near(&report["t_test"]["t"], t, 1e-6);
    // The closed form for two degrees of freedom.
    assert_near(&report["t_test"]["p"], 1.0 + t / (2.0 + t * t).sqrt(), 1e-9);
}

#[test]
fn speakers_are_moved_to_their_common_mean() {
    let corpus = TempDir::new().unwrap();
    for (name, shift) in [("low", "-5"), ("high", "5")] {
        fs::rename(own_speech(&["--semitones", shift]).keep(), corpus.path().join(name)).unwrap();
    }
    let report = eval(corpus.path(), &[]);
    assert_near(&report["rmse"], 0.0, 1e-5);
    assert_eq!(report["utterances"], 6);
}

#[test]
fn a_missing_contour_is_refused_by_name() {
    let corpus = own_speech(&[]);
    fs::remove_file(corpus.path().join("f0/question.f0")).unwrap();
    assert!(refusal(intone(["eval", "--voice", SLT, "--corpus"]).arg(corpus.path())).contains("question"));
}
