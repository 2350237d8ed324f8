//! The command against the stock `hts_engine`: same frames, same voicing, ln F0 within 1e-6.
//! Run with `--nocapture` for the largest differences.

use crate::common::speech::{corpus_folder, log_f0};
use crate::common::synthetic::{Field, WINDOWS, altered_htsvoice};
use crate::common::{
    ONA, SLT, assert_same_contour, files, floats, has_shared, hts_engine, intone, run, shared, synthetic,
};
use std::path::{Path, PathBuf};

/// Two steps of a 32-bit float at an ordinary ln F0.
const TOLERANCE: f32 = 1e-6;

/// hts_engine's options, and Intone's for the same thing.
const OPTIONS: &[(&str, &str)] = &[
    ("", "--timing model"),
    ("-vp", "--timing hts-align"),
    ("-r 1.7", "--timing model --speed 1.7"),
    ("-r 0.8", "--timing model --speed 0.8"),
    ("-fm -3.5", "--timing model --semitones -3.5"),
    ("-u 0.9", "--timing model --voicing-threshold 0.9"),
    ("-u 0.02", "--timing model --voicing-threshold 0.02"),
    ("-jf 1.6", "--timing model --gv-weight 1.6"),
    ("-vp -r 2 -fm 90 -jf 0.4", "--timing hts-align --speed 2 --semitones 90 --gv-weight 0.4"),
];

fn compare(voices: &[&Path], options: (&str, &str), labels: &Path) {
    compare_within(TOLERANCE, voices, options, labels);
}

fn compare_within(tolerance: f32, voices: &[&Path], (theirs, ours): (&str, &str), labels: &Path) {
    let expected = hts_engine(voices, &theirs.split_whitespace().collect::<Vec<_>>(), labels);
    let mut command = intone(["generate", "--format", "lf0"]);
    voices.iter().for_each(|voice| _ = command.arg("--voice").arg(voice));
    let actual = floats(&run(command.args(ours.split_whitespace()).arg(labels)));
    assert!(!expected.is_empty());
    let largest = actual.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    println!("{largest:e} with {voices:?} {theirs}");
    assert_same_contour(&actual, &expected, tolerance, &format!("{command:?}"));
}

/// Our own label files, and English and Japanese ones from `../shared` if it is there.
/// `INTONE_PARITY_FILES` asks for more than one per comparison.
fn label_files(pick: usize) -> Vec<PathBuf> {
    let count = std::env::var("INTONE_PARITY_FILES").map_or(1, |count| count.parse().unwrap());
    let corpora = if has_shared() { &["own", "en", "ja"][..] } else { &["own"] };
    let all = corpora.iter().map(|name| files(&corpus_folder(name).join("lab"), "lab"));
    all.flat_map(|files| files.into_iter().cycle().skip(pick * count).take(count)).collect()
}

fn compare_all(voices: &[PathBuf]) {
    let folder = tempfile::tempdir().unwrap();
    for (index, voice) in voices.iter().enumerate() {
        for (option, &options) in OPTIONS.iter().enumerate() {
            let labels = label_files(index * OPTIONS.len() + option);
            labels.iter().for_each(|labels| compare(&[voice], options, labels));
        }
        let imported = folder.path().join("voice.intone");
        run(intone(["import"]).arg(voice).arg("-o").arg(&imported));
        let labels = &label_files(index)[0];
        let [direct, mapped] =
            [voice, &imported].map(|voice| run(intone(["generate", "--voice"]).arg(voice).arg(labels)));
        assert_eq!(direct, mapped);
    }
}

#[test]
fn debian_voices() {
    compare_all(&[SLT.into(), ONA.into()]);
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn shared_voices() {
    let folder = shared("voices");
    compare_all(&files(&folder, "htsvoice"));
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn interpolated_voices() {
    let (folder, labels) = (shared("voices"), label_files(77));
    let [happy, normal, nitech] = ["mei_happy", "mei_normal", "nitech_jp_atr503_m001"]
        .map(|name| folder.join(name).with_extension("htsvoice"));
    // The weighted sums of means are in single precision.
    let tolerance = 2e-6;
    for labels in &labels {
        compare_within(
            tolerance,
            &[&happy, &normal],
            ("-i 2 0.3 0.7", "--timing model --weights 0.3,0.7"),
            labels,
        );
        compare_within(
            tolerance,
            &[&nitech, &normal],
            ("-i 2 0.5 0.5 -r 1.3", "--timing model --speed 1.3"),
            labels,
        );
        compare_within(
            tolerance,
            &[&happy, &nitech, &normal],
            ("-i 3 1 2 5 -vp", "--timing hts-align --weights 1,2,5"),
            labels,
        );
    }
}

#[test]
fn any_number_of_states_and_windows() {
    let shapes: [(usize, &[&str]); 6] = [
        (1, &["1 1.0"]),
        (3, &["1 1.0", "3 -1.0 1.0 0.0"]),
        (5, &["1 1.0", "3 -0.5 0.0 0.5", "3 0.25 -0.5 0.25"]),
        (7, &["1 1.0", "5 -0.2 -0.1 0.0 0.1 0.2", "5 0.285714 -0.142857 -0.285714 -0.142857 0.285714"]),
        (12, &["1 1.0", "3 -0.5 0.0 0.5", "3 1.0 -2.0 1.0", "7 -0.1 0 0 0 0 0 0.1"]),
        (2, &["3 0.05 0.9 0.05", "3 -0.5 0.0 0.5"]),
    ];
    let folder = tempfile::tempdir().unwrap();
    let labels = folder.path().join("labels.lab");
    for (seed, (states, windows)) in (0..).zip(shapes) {
        for gv in [false, true] {
            let voice = folder.path().join(format!("{states}-states-gv-{gv}.htsvoice"));
            std::fs::write(&voice, synthetic::htsvoice(seed, states, windows, gv)).unwrap();
            std::fs::write(&labels, synthetic::labels(seed, 80)).unwrap();
            OPTIONS[..8].iter().for_each(|&options| compare(&[&voice], options, &labels));
        }
    }
}

/// Compares a random voice in which every third number of one kind, or each GV number, is scaled by `factor`.
fn compare_scaled(field: Field, factor: f64, labels: usize, tolerance: f32) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("labels.lab");
    std::fs::write(&path, synthetic::labels(1, labels)).unwrap();
    for gv in [false, true] {
        let mut count = 0;
        let scale = |own, value| {
            count += usize::from(own == field);
            let is_chosen = count % 3 == 0 || matches!(field, Field::GvMean | Field::GvWeight);
            if own == field && is_chosen { value * factor } else { value }
        };
        let voice = folder.path().join(format!("{field:?}-times-{factor:e}-gv-{gv}.htsvoice"));
        std::fs::write(&voice, altered_htsvoice(1, 5, WINDOWS, gv, scale)).unwrap();
        OPTIONS[..6].iter().for_each(|&options| compare_within(tolerance, &[&voice], options, &path));
    }
}

/// A test for each kind of number, with values that training would not give.
macro_rules! unusual_values {
    ($($name:ident: $field:ident * $factors:expr;)*) => {$(
        #[test]
        fn $name() {
            $factors.into_iter().for_each(|factor| compare_scaled(Field::$field, factor, 40, TOLERANCE));
        }
    )*};
}

unusual_values! {
    unusual_duration_means: DurationMean * [0.0, -0.5, -5.0];
    unusual_duration_variances: DurationVariance * [0.0, 1e-14, 1e14, -0.2];
    unusual_static_means: StaticMean * [0.0];
    unusual_static_variances: StaticVariance * [1e6, 1e-8, 0.0, -30.0];
    unusual_dynamic_variances: DynamicVariance * [1e25, 1e-3, -1e4];
    unusual_voiced_weights: VoicedWeight * [0.0, -1.0, 3.0];
    unusual_gv_means: GvMean * [1e-6, 0.0];
    unusual_gv_weights: GvWeight * [0.0, 1e4, -1.0];
}

/// hts_engine has no answer here: it takes the root of the mean, and divides by the sum of the variances.
#[test]
fn a_negative_gv_mean_and_durations_without_variance_are_passed_over() {
    let text = synthetic::labels(1, 40);
    let labels: Vec<_> = text.lines().map(intone::Label::new).collect();
    let contour = |gv, field, number| {
        let bytes =
            altered_htsvoice(1, 5, WINDOWS, gv, |own, value| if own == field { number } else { value });
        log_f0(&intone::Voice::from_bytes(&bytes).unwrap(), &labels)
    };
    assert!(contour(true, Field::GvMean, -0.02) == contour(false, Field::GvMean, 0.02));
    assert!(contour(false, Field::DurationVariance, 0.0) == contour(false, Field::DurationVariance, 1.0));
}

/// Global variance works in single precision, so its error grows with how far it moves the contour.
#[test]
fn contours_of_many_octaves() {
    compare_scaled(Field::StaticMean, -1.0, 40, 2.5e-6);
    compare_scaled(Field::GvMean, 20.0, 40, 2.5e-6);
}

#[test]
fn a_state_may_last_over_a_minute() {
    compare_scaled(Field::DurationMean, 5_000.0, 1, TOLERANCE);
}

#[test]
fn imported_slt_is_small() {
    assert!(intone::Voice::open(SLT).unwrap().as_bytes().len() <= 400_000);
}
