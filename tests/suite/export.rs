//! The spectrum and `intone export`, checked against SPTK and by the programs that take the output.

use crate::common::figures::assert_figure;
use crate::common::speech::{average, corpus, corpus_folder, options, plain_english, trained};
use crate::common::{
    ONA, Random, SLT, assert_same_contour, files, floats, has_shared, hts_engine, intone, refusal, root, run,
    shared,
};
use intone::analysis::{MelCepstrum, Window};
use intone::corpus::{Corpus, Recording};
use intone::io::{Audio, LabelFile};
use intone::train::{Options, train};
use intone::{Family, Form, Timing, Voice, export};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[test]
fn a_c_array_holds_the_voice_and_keeps_its_licence_as_text() {
    let corpus = corpus_folder("own");
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let licence = "Свободно */ #error out /* ??/\n*\\\n/ #error spliced\r*/*/ \u{202e} */\n#error last \\";
    fs::write(path("licence"), licence).unwrap();
    let names = fs::read_to_string(corpus.join("train.list")).unwrap();
    fs::write(path("list"), names.lines().take(3).collect::<Vec<_>>().join("\n")).unwrap();
    let inside = |arguments: &str| {
        let mut command = intone(arguments.split(' '));
        command.current_dir(folder.path());
        command
    };
    run(inside("train --method mean --list list --licence licence -o v.intone --corpus").arg(&corpus));
    run(&mut inside("export v.intone -o v.c --name my_voice"));
    assert!(fs::read_to_string(path("v.c")).unwrap().contains(" * licence: Свободно * / #error out"));

    let main = "#include <stdint.h>\n#include <stdio.h>\n#include \"intone.h\"\n#include \"v.c\"\n\
        int main(void) { fwrite(my_voice, 1, my_voice_size, stdout); return (uintptr_t)my_voice % 8; }\n";
    fs::write(path("main.c"), main).unwrap();
    for (compiler, standard) in [("cc", "-std=c99"), ("c++", "-std=c++11")] {
        let flags = [standard, "-Wall", "-Wextra", "-Werror", "-pedantic", "main.c", "-o", "main", "-I"];
        run(Command::new(compiler).current_dir(folder.path()).args(flags).arg(root().join("include")));
        assert!(run(&mut Command::new(path("main"))) == fs::read(path("v.intone")).unwrap());
    }

    for name in ["9lives", "a;b", "int", "голос"] {
        assert!(refusal(inside("export v.intone -o bad.c --name").arg(name)).contains(name));
    }
    assert!(refusal(&mut inside("export v.intone -o bad.txt")).contains("must end in"));
    assert!(!path("bad.c").exists() && !path("bad.txt").exists());
}

const RUSSIAN: &str = "/usr/share/festival/voices/russian/msu_ru_nsh_clunits";
const SPTK: &str = "/usr/libexec/sptk/bin";

fn wav(name: &str) -> PathBuf {
    Path::new(RUSSIAN).join("wav").join(name).with_extension("wav")
}

/// A part of the `ru` corpus, with the package's audio.
fn russian(list: &str, count: usize) -> Corpus {
    let mut corpus = corpus("ru", list, count);
    corpus.recordings.iter_mut().for_each(|recording| recording.wav = Some(wav(&recording.name)));
    corpus
}

fn with_spectrum(order: usize) -> Options {
    let (mut options, mut analysis) = (options(Family::Hmm), MelCepstrum::default());
    analysis.order = order;
    options.spectrum = Some(analysis);
    options
}

/// The mel-cepstral distortion of each frame in dB, from coefficient `first` on.
fn distortions(a: &[f32], b: &[f32], width: usize, first: usize) -> Vec<f32> {
    let frame = |(a, b): (&[f32], &[f32])| {
        let squares: f32 = a.iter().zip(b).skip(first).map(|(a, b)| (a - b).powi(2)).sum();
        10.0 / 10_f32.ln() * (2.0 * squares).sqrt()
    };
    a.chunks(width).zip(b.chunks(width)).map(frame).collect()
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::write(&path, bytes).unwrap();
        path
    }
}

fn timed(labels: &Path, voice: &Voice<'_>, timing: Timing) -> Vec<f32> {
    let mut generator = average(voice);
    generator.set_timing(timing);
    generator.generate(&LabelFile::read(labels).unwrap().labels()).unwrap().to_vec(Form::Log)
}

/// Checks that hts_engine, and the voice imported again, give the contours that the voice itself gives.
fn check_parity(voice: &Voice<'_>, files: &[PathBuf], own_labels: bool) -> Vec<u8> {
    let (exported, folder) = (export::htsvoice(voice).unwrap(), Folder::new());
    assert_eq!(exported.needs_own_labels, own_labels, "{:?}", files[0]);
    let path = folder.write("v.htsvoice", &exported.bytes);
    let imported = Voice::open(&path).unwrap();
    for (index, file) in files.iter().enumerate() {
        let what = file.display().to_string();
        let mut labels = file.clone();
        if own_labels || index == 0 || !fs::read_to_string(file).unwrap().contains("/A:") {
            labels =
                folder.write("l.lab", export::hts_labels(voice, &LabelFile::read(file).unwrap()).unwrap());
        }
        for (timing, flags) in [(Timing::Model, &[][..]), (Timing::HtsAlign, &["-vp"])] {
            let expected = timed(file, voice, timing);
            assert!(expected.iter().any(|&value| value > 0.0));
            assert_same_contour(&timed(&labels, &imported, timing), &expected, 0.0, &what);
            if index == 0 {
                assert_same_contour(&hts_engine(&[&path], flags, &labels), &expected, 1e-6, &what);
            }
        }
    }
    exported.bytes
}

#[test]
#[ignore = "needs sptk; `make test-platforms` runs it"]
fn other_tools_the_analysis_agrees_with_sptk() {
    let mut audio = Audio::read(wav("ru_0011")).unwrap();
    audio.samples.truncate(32_000);
    // The paper's settings, then others. SPTK's numbers for the tapers follow.
    for (order, window, number, length, shift, alpha) in [
        (25, Window::Hann, 2, 400, 160, 0.42),
        (34, Window::Blackman, 0, 512, 320, 0.5),
        (12, Window::Hamming, 1, 320, 400, 0.0),
    ] {
        let mut analysis = MelCepstrum::default();
        (analysis.order, analysis.window, analysis.warping) = (order, window, Some(alpha));
        analysis.window_length = length as f64 / 16e3;
        let ours = analysis.analyse(&audio, shift as f64 / 16e3).unwrap();
        // Zeros in front put each window's middle on its frame's.
        let padded = std::iter::repeat_n(0.0, (length - shift.min(length)) / 2).chain(
            audio.samples.iter().skip(shift.saturating_sub(length) / 2).map(|sample| sample * 32_768.0),
        );
        let folder = Folder::new();
        let input = folder.write("samples", padded.flat_map(f32::to_le_bytes).collect::<Vec<_>>());
        let pipeline = format!(
            "{SPTK}/frame -n -l {length} -p {shift} {input:?} | {SPTK}/window -l {length} -L 512 -w {number} | \
             {SPTK}/mcep -l 512 -m {order} -a {alpha} -e 0.01"
        );
        let theirs = floats(&run(Command::new("sh").args(["-c", &pipeline])));
        let distortions = distortions(&ours, &theirs, order + 1, 0);
        let worst = distortions.iter().copied().fold(0.0, f32::max);
        println!("order {order}: mean {} dB, worst {worst} dB", mean(&distortions));
        assert!(distortions.len() + 2 >= 32_000 / shift && mean(&distortions) < 0.1 && worst < 0.1);
    }
}

#[test]
fn the_analysis_of_silence_and_pure_tones_is_finite() {
    let signals: [fn(f32) -> f32; 4] =
        [|_| 0.0, |_| 1.0, |n| (0.3 * n).sin(), |n| 1e30 * (0.01 * n).sin().signum()];
    for signal in signals {
        let audio = Audio { samples: (0..1600).map(|n| signal(n as f32)).collect(), sample_rate: 16_000 };
        let cepstra = MelCepstrum::default().analyse(&audio, 0.005).unwrap();
        assert!(cepstra.len() == 20 * 26 && cepstra.iter().all(|value| value.abs() < 100.0), "{cepstra:?}");
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn hts_engine_speaks_with_a_voice_trained_on_recordings() {
    let (train, test) = (russian("train", 40), russian("test", 4));
    let mut options = with_spectrum(25);
    options.gv = true;
    let voice = trained(&train, &options);
    let all = files(&shared("corpora/ru/lab"), "lab");
    let exported = check_parity(&voice, &all, false);
    assert!(export::c_source(&voice, "v").unwrap().len() < 6 * voice.as_bytes().len() / 2);

    let analyse =
        |name: &str| MelCepstrum::default().analyse(&Audio::read(wav(name)).unwrap(), 0.005).unwrap();
    let phones = |labels: &LabelFile| -> Vec<String> {
        let mut frames = Vec::new();
        for label in labels.labels() {
            let phone = str::from_utf8(label.text).unwrap().split(['-', '+']).nth(1).unwrap();
            frames.resize(((label.end.unwrap() + 25_000) / 50_000) as usize, phone.to_string());
        }
        frames
    };
    let mut sums = BTreeMap::<String, (f32, [f32; 26])>::new();
    for recording in &train.recordings {
        for (phone, frame) in phones(&recording.labels).into_iter().zip(analyse(&recording.name).chunks(26)) {
            let (count, sum) = sums.entry(phone).or_default();
            (*count, *sum) = (*count + 1.0, std::array::from_fn(|m| sum[m] + frame[m]));
        }
    }

    let folder = Folder::new();
    let with_gv = folder.write("gv.htsvoice", &exported);
    let mut smooth = exported.clone();
    smooth[exported.windows(12).position(|text| text == b"USE_GV[MCP]:").unwrap() + 12] = b'0';
    let (smooth, output) = (folder.write("smooth.htsvoice", smooth), folder.write("output", ""));
    let engine = |voice: &Path, flags: &[&str], name: &str| {
        let labels = shared("corpora/ru/lab").join(name).with_extension("lab");
        run(Command::new("hts_engine").arg("-m").arg(voice).args(flags).arg(&output).arg(labels));
    };
    let (mut model, mut baseline, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
    for recording in &test.recordings {
        let (natural, phones) = (analyse(&recording.name), phones(&recording.labels));
        let speech = |cepstra: &[f32]| -> Vec<f32> {
            let frames = distortions(cepstra, &natural, 26, 1).into_iter().zip(&phones);
            frames.filter(|(_, phone)| *phone != "pau").map(|(distortion, _)| distortion).collect()
        };
        engine(&smooth, &["-vp", "-om"], &recording.name);
        model.extend(speech(&floats(&fs::read(&output).unwrap())));
        let means = phones.iter().flat_map(|phone| sums[phone].1.map(|sum| sum / sums[phone].0));
        baseline.extend(speech(&means.collect::<Vec<_>>()));

        engine(&with_gv, &["-ow"], &recording.name);
        let (spoken, recorded) = (Audio::read(&output).unwrap(), Audio::read(wav(&recording.name)).unwrap());
        let level =
            |audio: &Audio| mean(&audio.samples.iter().map(|sample| sample * sample).collect::<Vec<_>>());
        let decibels = 10.0 * (level(&spoken) / level(&recorded)).log10();
        assert!(spoken.sample_rate == 16_000 && decibels.abs() < 6.0, "{decibels} dB");
        lengths.push((spoken.samples.len() as f32 / 80.0 / phones.len() as f32 - 1.0).abs());
    }
    assert!(mean(&model) < 0.9 * mean(&baseline));
    assert_figure("spectrum ru: distortion in dB", mean(&model));
    assert_figure("spectrum ru: length error", mean(&lengths));
}

#[test]
fn a_voice_trained_on_bare_phones_gets_labels_of_its_own() {
    let folder = Folder::new();
    let labels = files(&Path::new(RUSSIAN).join("lab"), "lab");
    let names: Vec<_> = labels[..6].iter().map(|path| path.file_name().unwrap().to_str().unwrap()).collect();
    let (list, voice) = (folder.write("list", names.join("\n")), folder.write("v.intone", ""));
    let arguments = "train --spectrum --spectrum-order 8 --frame-period 10 --mdl-factor 0.3 --corpus";
    run(intone(arguments.split(' ')).args([RUSSIAN, "--list"]).arg(list).arg("-o").arg(&voice));
    let info = String::from_utf8(run(intone(["info"]).arg(&voice))).unwrap();
    assert!(info.contains("family: hmm") && info.contains("order 8, warping 0.42, at 16000 Hz"), "{info}");
    assert!(info.contains("questions in spectrum: phone "), "{info}");
    let tree = run(intone(["info", "--tree", "spectrum:3", "--depth", "99"]).arg(&voice));
    let tree = String::from_utf8(tree).unwrap();
    assert!(tree.starts_with("spectrum:3\n  phone ") && tree.contains("yes: c0 "), "{tree}");
    check_parity(&Voice::open(&voice).unwrap(), &labels[6..26], true);
}

/// Labels with made-up F0 and another speaker's audio, which is enough to grow trees that ask about everything.
fn made_up(files: &[PathBuf], edit: impl Fn(&LabelFile) -> Option<String>) -> Corpus {
    let random = &mut Random(1);
    let recordings = files.iter().map(|path| {
        let file = LabelFile::read(path).unwrap();
        let file = edit(&file).map_or(file, |text| LabelFile::parse(text.as_bytes(), "edited").unwrap());
        let mut f0 = Vec::new();
        for label in file.labels() {
            f0.resize(((label.end.unwrap() + 25_000) / 50_000) as usize, random.between(150.0, 250.0) as f32);
        }
        let mut recording = Recording::new("made up", file, f0);
        recording.wav = Some(wav("ru_0001"));
        recording
    });
    Corpus::from_recordings(recordings.collect(), 0.005).unwrap()
}

#[test]
fn globs_answer_as_the_questions_do_in_every_layout() {
    let mut options = with_spectrum(2);
    (options.states, options.mdl_factor) = (2, 0.05);
    let real = if has_shared() { &[("en", false), ("ja", false), ("zh", true)][..] } else { &[] };
    for &(name, own_labels) in [("own", false)].iter().chain(real) {
        let mut all = files(&corpus_folder(name).join("lab"), "lab");
        all.truncate(if own_labels { 20 } else { 100 });
        let voice = trained(&made_up(&all[..10], |_| None), &options);
        check_parity(&voice, &all, own_labels);
    }

    // The HTS demo's spelling of the English layout, and plain labels.
    let (english, folder) = (files(&corpus_folder("own").join("lab"), "lab"), Folder::new());
    let demo = |line: &str| {
        let (head, tail) = line.split_once("/H:").unwrap();
        format!("{head}/H:{}\n", tail.replacen('@', "^", 1))
    };
    let others = english[10..20].iter().enumerate().flat_map(|(index, path)| {
        let text: String = fs::read_to_string(path).unwrap().lines().map(demo).collect();
        let plain = plain_english(&LabelFile::read(path).unwrap().labels());
        [folder.write(&format!("demo{index}"), text), folder.write(&format!("plain{index}"), plain)]
    });
    let others: Vec<_> = others.collect();
    check_parity(&trained(&made_up(&english[..10], |_| None), &options), &others, false);

    let plain = made_up(&english[..10], |file| Some(plain_english(&file.labels())));
    check_parity(&trained(&plain, &options), &others, true);
    options.factors = vec!["hts".into()];
    check_parity(&trained(&plain, &options), &others, false);

    options.factors.clear();
    options.questions =
        Some(folder.write("q.hed", "QS \"a\" {*-a?+*,*-iy+*}\nQS \"b\" {*/B:1-*}\nQS \"c\" {*@1_*}\n"));
    check_parity(&trained(&made_up(&english[..10], |_| None), &options), &others, false);
}

#[test]
fn an_existing_voice_gets_the_new_f0_and_keeps_the_rest() {
    let english = corpus("own", "train", 40);
    let (mut options, folder) = (options(Family::Hmm), Folder::new());
    let labels = &files(&corpus_folder("own").join("lab"), "lab")[3];
    let spectrum = |voice: &Path| {
        let output = folder.write("output", "");
        run(Command::new("hts_engine").arg("-m").arg(voice).arg("-om").arg(&output).arg(labels));
        fs::read(output).unwrap()
    };
    for gv in [false, true] {
        (options.gv, options.credit) = (gv, Some("CMU ARCTIC".into()));
        let voice = trained(&english, &options);
        let (source, merged) = (folder.write("v.intone", voice.as_bytes()), folder.write("v.htsvoice", ""));
        run(intone(["export", "--into", SLT]).arg(source).arg("-o").arg(&merged));
        assert!(spectrum(&merged) == spectrum(SLT.as_ref()));
        assert!(String::from_utf8_lossy(&fs::read(&merged).unwrap()).contains("\ncredit: CMU ARCTIC\n"));

        let (slt, file) = (Voice::open(SLT).unwrap(), LabelFile::read(labels).unwrap());
        let mut generator = average(&slt);
        generator.set_timing(Timing::Model);
        let states = generator.generate(&file.labels()).unwrap().state_frames();
        let lengths: Vec<u32> = states.map(|frames| frames.len() as u32).collect();
        let mut generator = average(&voice);
        let expected = generator.generate_with_durations(&file.labels(), &lengths).unwrap().to_vec(Form::Log);
        assert_same_contour(&hts_engine(&[&merged], &[], labels), &expected, 1e-6, "the merged voice");
    }

    // An imported voice's own globs, into a voice with a third stream.
    let (ona, bytes) = (Voice::open(ONA).unwrap(), fs::read(ONA).unwrap());
    let merged = folder.write("ona.htsvoice", export::into_htsvoice(&ona, &bytes).unwrap());
    assert_same_contour(
        &hts_engine(&[&merged], &[], labels),
        &hts_engine(&[ONA.as_ref()], &[], labels),
        0.0,
        "ona",
    );
}

#[test]
fn what_the_format_cannot_hold_is_refused_with_the_reason() {
    let (english, folder) = (corpus("own", "train", 8), Folder::new());
    let refused = |corpus: &Corpus, change: fn(&mut Options), into: Option<&str>, reason: &str| {
        let mut options = options(Family::Hmm);
        change(&mut options);
        let voice = folder.write("v.intone", trained(corpus, &options).as_bytes());
        let output = folder.write("old.htsvoice", "old");
        let mut command = intone(["export"]);
        command.arg(voice).arg("-o").arg(&output).args(into.iter().flat_map(|into| ["--into", into]));
        let message = refusal(&mut command);
        assert!(message.contains(reason) && message.contains("v.intone"), "{message}");
        assert_eq!(fs::read(output).unwrap(), b"old");
    };
    refused(&english, |_| (), None, "no spectrum");
    refused(&english, |options| options.method = Family::Mean, None, "mean family");
    refused(&english, |options| options.method = Family::Lr, Some(SLT), "lr family");
    refused(&english, |options| options.states = 3, Some(SLT), "--states 5");
    refused(
        &english,
        |options| options.factors = vec!["syllable.in_utterance".into()],
        Some(SLT),
        "no field",
    );
    refused(
        &english,
        |options| options.factors = vec!["phone.duration".into()],
        Some(SLT),
        "before they have times",
    );
    refused(&english, |_| (), Some("/bin/sh"), "not an .htsvoice");
    if has_shared() {
        refused(&russian("train", 3), |_| (), Some(SLT), "another phone set");
        let japanese = made_up(&files(&shared("corpora/ja/lab"), "lab")[..3], |_| None);
        refused(&japanese, |_| (), Some(SLT), "another layout");
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn audio_that_cannot_give_a_spectrum_is_refused_with_the_reason() {
    let (english, folder) = (corpus("en", "train", 8), Folder::new());
    let fault = |corpus: &Corpus, options: &Options| train(corpus, options, &|_| ()).unwrap_err().to_string();
    let (mut mixed, mut options) = (russian("train", 2), with_spectrum(25));
    assert!(fault(&english, &options).contains("no WAV file"));
    assert!(fault(&mixed, &with_spectrum(0)).contains("order"));
    let mut short = mixed.clone();
    let mut audio = fs::read(wav("ru_0001")).unwrap()[..32_044].to_vec();
    audio[40..44].copy_from_slice(&32_000_u32.to_le_bytes());
    short.recordings[0].wav = Some(folder.write("short.wav", audio));
    assert!(fault(&short, &options).contains("short.wav: it lasts 1.00 s"));
    let mut audio = fs::read(wav(&mixed.recordings[1].name)).unwrap();
    audio[24..28].copy_from_slice(&8000_u32.to_le_bytes());
    mixed.recordings[1].wav = Some(folder.write("slow.wav", audio));
    assert!(fault(&mixed, &options).contains("slow.wav: its sample rate is 8000 Hz"));
    options.method = Family::Mean;
    assert!(fault(&mixed, &options).contains("needs --method hmm"));
}

#[test]
fn a_rate_that_does_not_divide_into_frames_keeps_its_timing() {
    let (labels, folder) = (files(&corpus_folder("own").join("lab"), "lab"), Folder::new());
    let mut audio = fs::read(wav("ru_0001")).unwrap();
    audio[24..28].copy_from_slice(&22_050_u32.to_le_bytes());
    let mut corpus = made_up(&labels[..2], |_| None);
    let path = folder.write("fast.wav", audio);
    corpus.recordings.iter_mut().for_each(|recording| recording.wav = Some(path.clone()));
    let exported = check_parity(&trained(&corpus, &with_spectrum(4)), &labels[2..3], false);
    assert!(String::from_utf8_lossy(&exported).contains("SAMPLING_FREQUENCY:22000\nFRAME_PERIOD:110\n"));
}
