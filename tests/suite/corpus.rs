//! Reading and checking corpora.

use crate::common::figures::assert_figure;
use crate::common::{intone, run};
use intone::corpus::{Corpus, Options, Recording};

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn rejection_keeps_ordinary_speech_and_catches_faults() {
    for name in ["en", "ru", "zh"] {
        let folder = crate::common::shared(&format!("corpora/{name}"));
        let mut corpus = Corpus::read(folder, &Options::default(), &|_, _| {}).unwrap();
        let (count, rejected) = (corpus.recordings.len(), corpus.reject_faulty().len());
        for recording in &mut corpus.recordings {
            let run = recording.f0.split_mut(|&hz| hz == 0.0).max_by_key(|run| run.len()).unwrap();
            let middle = run.len() / 2;
            run[middle..].iter_mut().for_each(|hz| *hz *= 2.0);
        }
        let caught = corpus.reject_faulty().len();
        assert_figure(&format!("corpus {name}: sound recordings rejected"), rejected as f64);
        assert_figure(&format!("corpus {name}: octave faults caught"), caught as f64 / count as f64);
    }
}

/// Writes a second of `a` at a steady pitch.
fn write_utterance(folder: &std::path::Path, name: &str, hz: f32, frames: usize) {
    for (kind, text) in [("lab", "0 10000000 a\n".to_string()), ("f0", format!("{hz}\n").repeat(frames))] {
        std::fs::create_dir_all(folder.join(kind)).unwrap();
        std::fs::write(folder.join(kind).join(name).with_extension(kind), text).unwrap();
    }
}

#[test]
fn speakers_are_brought_to_one_log_mean() {
    let folder = tempfile::tempdir().unwrap();
    write_utterance(&folder.path().join("low voice"), "one", 100.0, 200);
    write_utterance(&folder.path().join("high"), "one", 225.0, 200);
    let mut corpus = Corpus::read(folder.path(), &Options::default(), &|_, _| {}).unwrap();
    assert_eq!(corpus.speakers.len(), 2);
    corpus.normalise_speakers();
    assert!(corpus.recordings.iter().flat_map(|recording| &recording.f0).all(|hz| (hz - 150.0).abs() < 0.01));
}

#[test]
fn faults_are_named_before_training_and_leave_the_output_alone() {
    let folder = tempfile::tempdir().unwrap();
    for (name, frames) in [("good", 200), ("halved", 100), ("orphan", 200)] {
        write_utterance(folder.path(), name, 120.0, frames);
    }
    std::fs::remove_file(folder.path().join("f0/orphan.f0")).unwrap();
    let output = folder.path().join("voice.intone");
    std::fs::write(&output, "old").unwrap();
    for faulty in ["orphan", "halved"] {
        let message =
            crate::common::refusal(intone(["train", "--corpus"]).arg(folder.path()).arg("-o").arg(&output));
        assert!(message.contains(faulty) && !message.contains("good"), "{message}");
        std::fs::remove_file(folder.path().join("lab").join(faulty).with_extension("lab")).unwrap();
    }
    assert_eq!(std::fs::read(output).unwrap(), b"old");
}

#[test]
fn a_range_of_four_octaves_is_rejected() {
    let labels = intone::io::LabelFile::parse(b"0 10000000 a", "glide").unwrap();
    let glide = |octaves: f32| (0..200).map(|frame| 50.0 * (octaves * frame as f32 / 199.0).exp2()).collect();
    let recordings = [("wide", 4.6), ("ordinary", 2.0)]
        .map(|(name, octaves)| Recording::new(name, labels.clone(), glide(octaves)));
    let rejected = Corpus::from_recordings(recordings.into(), 0.005).unwrap().reject_faulty();
    assert_eq!(rejected.iter().map(|rejected| &rejected.0[..]).collect::<Vec<_>>(), ["wide"]);
}

/// Forty recordings of a real corpus, copied so that a test can spoil them.
struct Sample {
    folder: tempfile::TempDir,
    clean: Corpus,
}

impl Sample {
    fn of(name: &str) -> Self {
        let clean = crate::common::speech::corpus(name, "test", 40);
        let sample = Self { folder: tempfile::tempdir().unwrap(), clean };
        for recording in &sample.clean.recordings {
            let source = crate::common::shared(&format!("corpora/{name}/lab/{}.lab", recording.name));
            std::fs::copy(source, sample.path(&recording.name, "lab")).unwrap();
        }
        sample
    }

    fn path(&self, name: &str, extension: &str) -> std::path::PathBuf {
        self.folder.path().join(format!("{name}.{extension}"))
    }

    /// Reads it with the text that `f0` gives for each recording's index and contour.
    fn read_text(&self, f0: impl Fn(usize, &[f32]) -> String) -> intone::Result<Corpus> {
        for (index, recording) in self.clean.recordings.iter().enumerate() {
            std::fs::write(self.path(&recording.name, "f0"), f0(index, &recording.f0)).unwrap();
        }
        Corpus::read(&self.folder, &Options::default(), &|_, _| {})
    }

    fn read(&self, f0: impl Fn(usize, &[f32]) -> Vec<f32>) -> intone::Result<Corpus> {
        self.read_text(|index, clean| f0(index, clean).iter().map(|hz| format!("{hz}\n")).collect())
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str, f0: impl Fn(usize, &[f32]) -> Vec<f32>) {
        let message = self.read(f0).map(drop).expect_err(cause).to_string();
        assert!(message.contains(cause), "{cause}: {message}");
    }
}

fn in_unit(unit: fn(f32) -> f32) -> impl Fn(usize, &[f32]) -> Vec<f32> {
    move |_, f0| f0.iter().map(|&hz| if hz > 0.0 { unit(hz) } else { 0.0 }).collect()
}

/// `length` frames, which take the values at the places that `source` gives.
fn moved(f0: &[f32], length: usize, source: impl Fn(usize) -> usize) -> Vec<f32> {
    (0..length).map(|frame| f0.get(source(frame)).copied().unwrap_or(0.0)).collect()
}

/// The next recording's F0, stretched to this one's length so that its pauses still fit.
fn of_another(corpus: &Corpus, index: usize) -> Vec<f32> {
    let [own, other] = [0, 1].map(|next| &corpus.recordings[(index + next) % corpus.recordings.len()].f0);
    moved(other, own.len(), |frame| frame * other.len() / own.len())
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn f0_that_does_not_mean_what_it_seems_is_refused_with_the_cause() {
    for name in ["en", "ru", "zh"] {
        let sample = Sample::of(name);
        sample.read(in_unit(|hz| hz)).unwrap();
        sample
            .assert_refused("period of 10 ms would fit", |_, f0| moved(f0, f0.len() / 2, |frame| 2 * frame));
        sample.assert_refused("frame period", |_, f0| moved(f0, f0.len(), |frame| 2 * frame));
        sample.assert_refused("frame period", |_, f0| moved(f0, f0.len(), |frame| frame * 9 / 10));
        sample.assert_refused("ms after", |_, f0| moved(f0, f0.len(), |frame| frame.wrapping_sub(12)));
        sample.assert_refused("ms before", |_, f0| moved(f0, f0.len(), |frame| frame + 20));
        sample.assert_refused("other recordings", |index, _| of_another(&sample.clean, index));
        sample.assert_refused("interpolated", |_, f0| f0.iter().map(|hz| hz.max(130.0)).collect());
        sample.assert_refused("ln F0", in_unit(f32::ln));
        sample.assert_refused("semitones", in_unit(|hz| 12.0 * hz.log2()));
        sample.assert_refused("MIDI", in_unit(|hz| 69.0 + 12.0 * (hz / 440.0).log2()));
        sample.assert_refused("cents", in_unit(|hz| 1200.0 * (hz / 55.0).log2().max(0.1)));
        run(intone(["train", "--method", "mean", "-o", "-", "--trust-corpus", "--corpus"])
            .arg(sample.folder.path()));
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn f0_files_are_compared_with_the_audio_beside_them() {
    let sample = Sample::of("ru");
    for Recording { name, .. } in &sample.clean.recordings {
        let wav = format!("/usr/share/festival/voices/russian/msu_ru_nsh_clunits/wav/{name}.wav");
        std::os::unix::fs::symlink(wav, sample.path(name, "wav")).unwrap();
    }
    sample.read(in_unit(|hz| hz)).unwrap();
    sample.assert_refused("mels", in_unit(|hz| 550.0 * (hz / 550.0).ln_1p()));
    sample.assert_refused("periods", in_unit(|hz| 16_000.0 / hz));
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn a_listing_of_voiced_points_alone_fills_its_recording() {
    let sample = Sample::of("zh");
    let listing = |f0: &[f32]| {
        let voiced = f0.iter().zip(0..).filter(|(hz, _)| **hz > 0.0);
        voiced.map(|(hz, frame)| format!("{:.4} {hz}\n", (f64::from(frame) + 0.5) * 0.005)).collect()
    };
    let read = sample.read_text(|_, f0| listing(f0)).unwrap();
    assert!(read.recordings.iter().zip(&sample.clean.recordings).all(|(a, b)| a.f0 == b.f0));
    assert!(sample.read_text(|_, f0| listing(&f0[..f0.len() / 2])).is_err());
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn single_recordings_with_anothers_f0_are_left_out() {
    for name in ["en", "ru", "zh"] {
        let mut corpus = crate::common::speech::corpus(name, "train", usize::MAX);
        let misfits = |corpus: &Corpus| {
            let rejected = corpus.clone().reject_faulty();
            rejected.iter().filter(|(_, reason)| reason.contains("does not follow")).count()
        };
        assert_eq!(misfits(&corpus), 0, "{name}");
        let spoiled = (0..corpus.recordings.len()).step_by(5);
        spoiled.clone().for_each(|index| corpus.recordings[index].f0 = of_another(&corpus, index));
        let caught = misfits(&corpus) as f64 / spoiled.len() as f64;
        assert_figure(&format!("corpus {name}: swapped contours caught"), caught);
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn labels_of_a_second_phone_set_or_layout_are_named() {
    for (other, count) in [("ru", 1), ("ru", 8), ("ru", 40), ("zh", 1)] {
        let (sample, strangers) = (Sample::of("en"), Sample::of(other));
        strangers.read(in_unit(|hz| hz)).unwrap();
        for Recording { name, .. } in
            &strangers.clean.recordings[..count.min(strangers.clean.recordings.len())]
        {
            _ = ["lab", "f0"]
                .map(|kind| std::fs::copy(strangers.path(name, kind), sample.path(name, kind)).unwrap());
        }
        let message = sample.read(in_unit(|hz| hz)).map(drop).unwrap_err().to_string();
        let first = &strangers.clean.recordings[0].name;
        assert!(message.contains("two phone sets") && (count > 1 || message.contains(first)), "{message}");
    }
}
