//! The pitch tracker against Praat's tracks and known signals, and the WAV reader.

use crate::common::figures::assert_figure;
use crate::common::{Random, files, floats, intone, refusal, run, shared};
use intone::analysis::{PitchRange, find_pitch_range, track_pitch};
use intone::io::{Audio, read_f0};
use std::f64::consts::TAU;
use std::fs;
use std::path::{Path, PathBuf};

const PERIOD: f64 = 0.005;
const RU_WAV: &str = "/usr/share/festival/voices/russian/msu_ru_nsh_clunits/wav";

/// What `intone pitch` does.
fn track(audio: &Audio) -> Vec<f32> {
    track_pitch(audio, find_pitch_range(&[audio]), PERIOD).unwrap()
}

/// The shares of gross errors and of voicing differences, over pairs of a track and its reference.
fn disagreement(pairs: impl Iterator<Item = (Vec<f32>, Vec<f32>)>) -> (f64, f64) {
    let frames: Vec<_> = pairs.flat_map(|(track, reference)| track.into_iter().zip(reference)).collect();
    let count = |test: fn(f32, f32) -> bool| frames.iter().filter(|&&(a, b)| test(a, b)).count() as f64;
    let gross = count(|a, b| a * b > 0.0 && (a / b - 1.0).abs() > 0.2) / count(|a, b| a * b > 0.0);
    let voicing = count(|a, b| (a > 0.0) != (b > 0.0)) / frames.len() as f64;
    (gross, voicing)
}

fn assert_agreement(what: &str, pairs: impl Iterator<Item = (Vec<f32>, Vec<f32>)>) {
    let (gross, voicing) = disagreement(pairs);
    assert_figure(&format!("pitch, {what}: gross errors"), gross);
    assert_figure(&format!("pitch, {what}: voicing differences"), voicing);
}

fn recording(corpus: &Path, wav: &Path) -> (Audio, Vec<f32>) {
    let reference = corpus.join("f0").join(wav.file_name().unwrap()).with_extension("f0");
    (Audio::read(wav).unwrap(), read_f0(reference, PERIOD).unwrap())
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn agrees_with_praat_on_russian() {
    let corpus = shared("corpora/ru");
    let list = fs::read_to_string(corpus.join("test.list")).unwrap();
    let recordings =
        list.lines().map(|name| recording(&corpus, &Path::new(RU_WAV).join(format!("{name}.wav"))));
    assert_agreement("ru", recordings.map(|(audio, reference)| (track(&audio), reference)));
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn agrees_with_praat_on_english_even_when_degraded() {
    let corpus = shared("corpora/en");
    let recordings: Vec<_> =
        files(&corpus.join("wav"), "wav").iter().map(|wav| recording(&corpus, wav)).collect();
    type Change = fn(f64, usize, f64) -> f64;
    let changes: [(&str, Change); 6] = [
        ("en", |sample, _, _| sample),
        ("60 dB quieter, with an offset", |sample, _, _| sample / 1000.0 + 0.1),
        ("white noise at 10 dB SNR", |sample, _, noise| sample + noise / 10_f64.sqrt()),
        ("rumble at 15 Hz", |sample, index, _| sample + 0.2 * (TAU * 15.0 * index as f64 / 16e3).sin()),
        ("quiet, with a click", |sample, index, _| if index == 800 { 1.0 } else { sample / 100.0 }),
        ("clipped", |sample, _, _| (sample * 4.0).clamp(-0.5, 0.5)),
    ];
    let mut random = Random(1);
    for (what, change) in changes {
        let pairs = recordings.iter().map(|(audio, reference)| {
            let samples = audio.samples.iter().map(|&sample| f64::from(sample));
            let rms = (samples.clone().map(|x| x * x).sum::<f64>() / samples.len() as f64).sqrt();
            let changed =
                samples.enumerate().map(|(index, x)| change(x, index, rms * random.normal()) as f32);
            (track(&Audio { samples: changed.collect(), ..*audio }), reference.clone())
        });
        assert_agreement(what, pairs);
    }
    let range = find_pitch_range(&recordings.iter().map(|pair| &pair.0).collect::<Vec<_>>());
    assert!((80.0..140.0).contains(&range.floor) && (300.0..500.0).contains(&range.ceiling), "{range:?}");
}

/// Two seconds: digital silence, a wavering tone of the harmonics from `first`, and noise. With its F0.
fn synthetic(sample_rate: u32, centre: f64, first: usize) -> (Audio, Vec<f32>) {
    let hz =
        |time: f64| if (0.3..1.7).contains(&time) { centre * (0.2 * (TAU * time).sin()).exp() } else { 0.0 };
    let (rate, mut phase, mut random) = (f64::from(sample_rate), 0.0, Random(2));
    let sample = |index| {
        let time = f64::from(index) / rate;
        phase += TAU * hz(time) / rate;
        let harmonics = (first..=(3000.0 / centre) as usize).map(|k| (k as f64 * phase).sin() / k as f64);
        match time {
            ..0.3 => 0.0,
            ..1.7 => 0.3 * harmonics.sum::<f64>() as f32,
            _ => 0.1 * random.normal() as f32,
        }
    };
    let audio = Audio { samples: (0..2 * sample_rate).map(sample).collect(), sample_rate };
    (audio, (0..400).map(|frame| hz((f64::from(frame) + 0.5) * PERIOD) as f32).collect())
}

#[test]
fn follows_known_pitch_for_any_voice_and_rate() {
    let mut worst_voicing = 0.0;
    for rate in [8_000, 11_025, 16_000, 44_100, 96_000] {
        for (centre, first) in [(60.0, 1), (110.0, 1), (110.0, 3), (220.0, 1), (400.0, 1), (650.0, 1)] {
            let what = format!("{centre} Hz from harmonic {first} at {rate} Hz");
            let (audio, truth) = synthetic(rate, centre, first);
            let track = track(&audio);
            assert_eq!(track.len(), truth.len());
            let worst = (70..330).map(|frame| (track[frame] / truth[frame] - 1.0).abs()).fold(0.0, f32::max);
            assert!(worst < 0.01, "{what}: off by {worst}");
            let errors = disagreement([(track, truth)].into_iter());
            assert_eq!(errors.0, 0.0, "{what}");
            worst_voicing = errors.1.max(worst_voicing);
        }
    }
    assert_figure("pitch, known tones: most voicing differences", worst_voicing);
}

#[test]
fn what_has_no_pitch_is_unvoiced() {
    let mut random = Random(3);
    let noise = (0..16_000).map(|_| random.normal() as f32).collect();
    for samples in [vec![], vec![0.5], vec![0.0; 16_000], vec![0.3; 16_000], vec![f32::MAX; 900], noise] {
        for sample_rate in [8_000, 22_050] {
            let track = track(&Audio { samples: samples.clone(), sample_rate });
            assert_eq!(
                track,
                vec![0.0; (samples.len() as f64 / f64::from(sample_rate) / PERIOD).round() as usize]
            );
        }
    }
}

#[test]
fn frames_of_any_length_are_timed_at_their_centres() {
    let (audio, _) = synthetic(16_000, 150.0, 1);
    for period in [0.001, 0.0125, 0.1] {
        let track = track_pitch(&audio, PitchRange { floor: 90.0, ceiling: 300.0 }, period).unwrap();
        let frame = (1.0 / period) as usize;
        let truth = 150.0 * (0.2 * (TAU * (frame as f64 + 0.5) * period).sin()).exp();
        assert!((f64::from(track[frame]) / truth - 1.0).abs() < 0.002, "{period}: {}", track[frame]);
    }
}

/// A 16 kHz file with an odd-sized chunk before its data. Encodings over 0xFFFF use the extensible header.
fn wav(encoding: u32, bits: u16, channels: u16, data: &[u8]) -> Vec<u8> {
    let (block, tag) = (channels * bits / 8, u16::try_from(encoding).unwrap_or(0xFFFE));
    let mut format = vec![tag, channels, 16_000, 0, 16_000_u16.wrapping_mul(block), block / 5, block, bits];
    if tag == 0xFFFE {
        format.extend([22, bits, 0, 0, encoding as u16, 0, 0, 0x10, 0x80, 0xAA00, 0x3800, 0x719B]);
    }
    let format: Vec<_> = format.into_iter().flat_map(u16::to_le_bytes).collect();
    let chunk = |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let chunks = [chunk(b"WAVEfmt ", &format), chunk(b"LIST", b"odd"), vec![0], chunk(b"data", data)];
    chunk(b"RIFF", &chunks.concat())
}

fn saved(folder: &tempfile::TempDir, bytes: &[u8]) -> PathBuf {
    let path = folder.path().join("a take.wav");
    fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn every_sample_format_reads_alike() {
    let folder = tempfile::tempdir().unwrap();
    let read = |bytes: &[u8]| Audio::read(saved(&folder, bytes)).unwrap();
    let expected = Audio { samples: vec![0.5, -1.0], sample_rate: 16_000 };
    let plain = wav(1, 16, 1, &[0, 0x40, 0, 0x80]);
    for bytes in [
        wav(1, 8, 1, &[0xC0, 0]),
        plain.clone(),
        wav(1, 24, 1, &[0, 0, 0x40, 0, 0, 0x80]),
        wav(0x1_0001, 32, 1, &[0, 0, 0, 0x40, 0, 0, 0, 0x80]),
        wav(3, 32, 1, &[0.5, -1.0].map(f32::to_le_bytes).concat()),
        wav(3, 64, 1, &[0.5, -1.0].map(f64::to_le_bytes).concat()),
        wav(0x1_0003, 32, 2, &[1.0, 0.0, -1.0, -1.0].map(f32::to_le_bytes).concat()),
    ] {
        assert_eq!(read(&bytes), expected);
    }
    assert_eq!(read(&wav(1, 8, 2, &[0xC0, 0x40])).samples[0].abs(), 0.5, "opposed channels");
    for unknown in [0, 0x7FFF_F000, u32::MAX].map(u32::to_le_bytes) {
        let streamed = [&plain[..4], &unknown, &plain[8..52], &unknown, &plain[56..]].concat();
        assert_eq!(read(&streamed), expected);
    }
}

#[test]
fn bad_wav_files_are_refused_by_name_and_none_panics() {
    let folder = tempfile::tempdir().unwrap();
    let good = wav(1, 16, 1, &[7; 400]);
    let patched = |at: usize, bytes: &[u8]| [&good[..at], bytes, &good[at + bytes.len()..]].concat();
    for (bytes, cause) in [
        (vec![], "not a WAV"),
        (good[..200].to_vec(), "cut short"),
        (patched(16, &[0xFF; 4]), "cut short"),
        (patched(24, &[1, 0]), "sample rate is 1 Hz"),
        (patched(32, &[0]), "blocks of 0 bytes"),
        (wav(1, 16, 0, &[0; 4]), "0 channels"),
        (wav(7, 8, 1, &[0; 4]), "compressed"),
        (wav(1, 16, 1, &[]), "no samples"),
        (wav(3, 32, 1, &f32::NAN.to_le_bytes()), "not a finite"),
    ] {
        let message = Audio::read(saved(&folder, &bytes)).unwrap_err().to_string();
        assert!(message.contains("a take.wav") && message.contains(cause), "{message}");
    }
    for (at, byte) in (0..56).flat_map(|at| [0, 3, 0x7F, 0xFF].map(|byte| (at, byte))) {
        if let Ok(audio) = Audio::read(saved(&folder, &patched(at, &[byte]))) {
            assert!(track(&audio).iter().all(|hz| hz.is_finite()));
        }
    }
}

#[test]
fn the_command_writes_both_formats_and_checks_its_options() {
    let folder = tempfile::tempdir().unwrap();
    let (audio, _) = synthetic(16_000, 150.0, 1);
    let data: Vec<_> = audio.samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    let (input, output) = (saved(&folder, &wav(3, 32, 1, &data)), folder.path().join("out.f0"));
    let pitch = |options: &str| {
        let mut command = intone(["pitch".as_ref(), input.as_os_str()]);
        command.args(options.split_whitespace());
        command
    };
    run(pitch("-o").arg(&output));
    assert_eq!(read_f0(&output, PERIOD).unwrap(), track(&audio));
    let lf0 = floats(&run(&mut pitch("--format lf0 --frame-period 10 --ceiling 160")));
    assert_eq!((lf0.len(), lf0[0]), (200, -1e10));
    assert!(lf0.iter().all(|log| log.exp() <= 160.01) && (lf0[100].exp() - 151.0).abs() < 1.0);
    for (options, cause) in [
        ("--floor 300 --ceiling 100", "floor"),
        ("--floor nan", "floor"),
        ("--frame-period 0", "frame period"),
    ] {
        assert!(refusal(&mut pitch(options)).contains(cause));
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn a_creaky_speakers_floor_lies_above_her_creak() {
    // She speaks at about 185 Hz, and a quarter of her frames have a doubled period.
    let paths = files(&shared("speech/pl/audio/MK0"), "ogg");
    let audio = Vec::from_iter(paths.iter().map(|path| Audio::read(path).unwrap()));
    let floor = find_pitch_range(&Vec::from_iter(&audio)).floor;
    assert!((100.0..115.0).contains(&floor), "{floor}");
}
