//! Files as people save them give the command's result for the clean file.

use crate::common::{SLT, intone, refusal, root, run, shared};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::with_prefix("my ünïcode files ").unwrap())
    }

    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.path().join(name), bytes).unwrap();
        self
    }

    /// An argument that starts with `@` is a file in the folder.
    fn command(&self, arguments: &str) -> Command {
        let path = |word: &str| word.strip_prefix('@').map_or(word.into(), |name| self.0.path().join(name));
        intone(arguments.split(' ').map(path))
    }

    fn output(&self, arguments: &str) -> Vec<u8> {
        run(&mut self.command(arguments))
    }

    #[track_caller]
    fn assert_any_saving_reads_alike(&self, name: &str, text: &str, arguments: &str) {
        let expected = self.save(name, text).output(arguments);
        assert!(expected.len() > 100);
        let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
        // The names inside quotes keep their spaces.
        let tabbed = text.split('"').zip([true, false].iter().cycle());
        let tabbed =
            tabbed.map(|(part, &outside)| if outside { part.replace(' ', "\t") } else { part.into() });
        let savings: [(_, Vec<u8>); 10] = [
            ("a byte-order mark", marked.clone().into()),
            ("UTF-16 and CRLF", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
            ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
            ("CRLF", windows.into()),
            ("CR", text.replace('\n', "\r").into()),
            ("tabs", tabbed.collect::<Vec<String>>().join("\"").into()),
            ("spaces around lines", format!("  {}", text.replace('\n', " \n  ")).into()),
            ("blank lines", format!("\n\n{}", text.replace('\n', "\n \n")).into()),
            ("no final newline", text.trim_end().into()),
        ];
        for (saving, bytes) in savings {
            assert!(self.save(name, bytes).output(arguments) == expected, "{name} with {saving}");
        }
        self.save(name, text);
    }
}

fn text(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

const TRAIN: &str = "train --method hmm --corpus @ -o - --states 2 --mdl-factor 0.1";

#[test]
fn every_text_reader_takes_any_saving() {
    let folder = Folder::new();
    let without_kind = |path| text(path).split_once('\n').unwrap().1.to_string();
    folder.assert_any_saving_reads_alike("a.lab", &text("demo/question.lab"), "generate @a.lab");
    folder.assert_any_saving_reads_alike("plain", &text("fuzz/seeds/labels/plain.lab"), "generate @plain");
    folder.assert_any_saving_reads_alike(
        "scheme",
        &text("fuzz/seeds/import/model.scm"),
        "import @scheme -o -",
    );
    let f0 = String::from_utf8(folder.output("generate @a.lab")).unwrap();
    folder.assert_any_saving_reads_alike("a.f0", &f0, TRAIN);
    // Enough for a tree to ask the file's questions.
    for name in ["b", "c", "d", "e", "f"] {
        folder.save(&format!("{name}.lab"), text("demo/question.lab")).save(&format!("{name}.f0"), &f0);
    }
    for (option, text) in [
        ("list", "# Recordings\na\n".into()),
        ("questions", without_kind("fuzz/seeds/corpus/questions")),
        ("schema", without_kind("fuzz/seeds/corpus/classes")),
    ] {
        folder.assert_any_saving_reads_alike(option, &text, &format!("{TRAIN} --{option} @{option}"));
    }
    let licence: Vec<_> = "\u{feff}© Me\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.save("voice", folder.save("terms", licence).output(&format!("{TRAIN} --licence @terms")));
    assert!(String::from_utf8(folder.output("info @voice")).unwrap().contains("licence: © Me\n"));
}

#[test]
fn phones_beyond_ascii_train_and_play_from_any_saving() {
    let folder = Folder::new();
    let grid = text("fuzz/seeds/labels/long.TextGrid").replace("\"HH\"", "\"ʃ\"").replace("AY1", "ˈɛː");
    folder.save("a.f0", ["0\n".repeat(60), "150\n".repeat(60), "0\n".repeat(80)].concat());
    let train = "train --method mean --corpus @ -o -";
    folder.assert_any_saving_reads_alike("a.TextGrid", &grid, train);
    let contour = folder
        .save("voice", folder.output(train))
        .output("generate --expression 0 --voice @voice @a.TextGrid");
    let hz: Vec<f32> = String::from_utf8(contour).unwrap().lines().map(|hz| hz.parse().unwrap()).collect();
    assert!(hz.len() == 200 && hz[40] == 0.0 && (hz[90] - 150.0).abs() < 0.1, "{hz:?}");
}

#[test]
fn every_form_of_label_file_gives_the_same_contour() {
    let (folder, clean) = (Folder::new(), text("demo/question.lab"));
    let rows: Vec<Vec<&str>> = clean.lines().map(|line| line.split_whitespace().collect()).collect();
    let form = |line: &dyn Fn(i64, i64, &str) -> String| -> String {
        rows.iter().map(|row| line(row[0].parse().unwrap(), row[1].parse().unwrap(), row[2]) + "\n").collect()
    };
    let generate = |text: &str| String::from_utf8(folder.save("a", text).output("generate @a")).unwrap();
    // On the grid, so that no boundary lies halfway between frames.
    let snap = |time: i64| (time + 25_000) / 50_000 * 50_000;
    let form = |line: &dyn Fn(i64, i64, &str) -> String| form(&|a, b, label| line(snap(a), snap(b), label));
    let seconds = |time: i64| format!("{:.3}", time as f64 / 1e7);
    let states = |a: i64, b: i64, label: &str| {
        let state =
            |n: i64| format!("{} {} {label}[{}]", a + (b - a) * n / 5, a + (b - a) * (n + 1) / 5, n + 2);
        format!("{} {label}\n{}", state(0), [1, 2, 3, 4].map(state).join("\n"))
    };
    let timed = form(&|a, b, label| format!("{a} {b} {label}"));
    let expected = generate(&timed);
    for text in [
        format!("#!MLF!#\n\"*/a.lab\"\n{timed}.\n"),
        format!("{timed}///\n0 100000 other\n"),
        form(&|a, b, label| format!("{a} {b} {label} -123.45")),
        form(&|a, b, label| format!("{a} {b} {label} word")),
        form(&|a, b, label| format!("{a} {b} \"{label}\" -1.5 'a word' -20")),
        form(&|a, b, label| format!("\"{a}\"\t\"{b}\"\t\"{label}\"")),
        form(&states),
        form(&|a, b, label| format!("{} {} {label}", seconds(a), seconds(b))),
        form(&|a, b, label| format!("{}\t{}\t{label}", seconds(a), seconds(b)).replace('.', ",")),
        form(&|a, b, label| format!("{:e} {:e} {label}", a as f64, b as f64)),
        form(&|a, b, label| format!("{a} {} {label}", b - 1)),
        form(&|a, b, label| format!("-1 {b} {label} {a}")),
        format!("#\n{}", form(&|_, b, label| format!("{} 125 {label}", seconds(b)))),
    ] {
        assert!(generate(&text) == expected, "{text:.300}");
    }
    let untimed = form(&|_, _, label| label.into());
    assert!(generate(&form(&|_, _, label| format!("0 0 {label}"))) == generate(&untimed));

    let (lines, frames): (Vec<_>, _) = (timed.lines().collect(), expected.lines().count());
    let partly = [&lines[..3], &untimed.lines().collect::<Vec<_>>()[3..6], &lines[6..]].concat().join("\n");
    assert_eq!(generate(&partly).lines().count(), frames);
    let gapped = generate(&[&lines[..2], &lines[3..]].concat().join("\n"));
    let gap = (snap(rows[2][0].parse().unwrap()) / 50_000) as usize + 5;
    assert!(gapped.lines().count() == frames && gapped.lines().nth(gap) == Some("0"));
    assert_ne!(expected.lines().nth(gap), Some("0"));

    folder.save("a", form(&|a, b, label| format!("{a},{b},{label}")));
    assert!(refusal(&mut folder.command("generate @a")).contains("spaces or tabs"));
    for per_second in [100.0, 200.0, 1e3, 16e3, 96e3] {
        for decimals in [0, 1] {
            let time = |time: i64| format!("{:.decimals$}", time as f64 / 1e7 * per_second);
            folder.save("a", form(&|a, b, label| format!("{} {} {label}", time(a), time(b))));
            assert!(refusal(&mut folder.command("generate @a")).contains("milliseconds, frames or samples"));
        }
    }
}

#[test]
fn a_textgrid_that_lacks_facts_is_told_what_to_do_and_that_works() {
    let folder = Folder::new();
    folder.save("a", text("fuzz/seeds/labels/long.TextGrid"));
    let message =
        refusal(folder.command("generate @a --voice").arg(root().join("tests/voices/boost-1.0.intone")));
    assert!(
        ["accent, pos", "intone train", "intone import"].iter().all(|part| message.contains(part)),
        "{message}"
    );
    folder.output("import /usr/share/festival/f2bf0lr.scm --trees /usr/share/festival/tobi.scm -o @voice");
    assert!(String::from_utf8(folder.output("generate --voice @voice @a")).unwrap().contains('.'));
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn an_imported_voice_warns_of_labels_that_are_not_its_own() {
    let shared = shared("");
    let japanese = shared.join("voices/mei_normal.htsvoice");
    for (voice, corpus, warning) in [
        (SLT.as_ref(), "en", ""),
        (SLT.as_ref(), "ru", "another set"),
        (SLT.as_ref(), "ja", "another set"),
        (SLT.as_ref(), "zh", "another layout"),
        (japanese.as_path(), "ja", ""),
        (japanese.as_path(), "en", "another layout"),
    ] {
        let voice = intone::Voice::open(voice).unwrap();
        for path in
            crate::common::files(&shared.join("corpora").join(corpus).join("lab"), "lab").iter().step_by(20)
        {
            let doubt = voice.doubt(&intone::io::LabelFile::read(path).unwrap().labels()).unwrap_or_default();
            assert!(doubt.contains(warning) && doubt.is_empty() == warning.is_empty(), "{path:?}: {doubt}");
        }
    }
    let output = intone(["generate", "--voice"]).arg(japanese).arg(root().join("demo/question.lab")).output();
    assert!(String::from_utf8(output.unwrap().stderr).unwrap().contains("warning: "));
}

#[test]
fn recordings_that_sox_converted_give_the_same_pitch() {
    let original = "/usr/share/festival/voices/russian/msu_ru_nsh_clunits/wav/ru_0002.wav";
    let folder = Folder::new();
    let pitch = |format: &str| -> Vec<f32> {
        let mut sox = Command::new("sox");
        let wav = run(sox
            .args(["-R", original])
            .args(format.split(' '))
            .args(["-t", "wav", "-", "trim", "0", "3"]));
        let track = String::from_utf8(folder.save("a", wav).output("pitch @a")).unwrap();
        track.lines().map(|hz| hz.parse().unwrap()).collect()
    };
    let expected = pitch("-b 16");
    assert!(expected.iter().filter(|&&hz| hz > 0.0).count() > 200);
    for format in
        ["-r 8000 -b 8", "-r 22050 -c 2", "-r 44100 -b 24 -c 2", "-r 48000 -e float -b 32", "-r 96000 -b 32"]
    {
        let track = pitch(format);
        let same = track.iter().zip(&expected).filter(|(a, b)| (*a - *b).abs() <= 0.02 * *b).count();
        assert!(track.len() == expected.len() && same * 100 >= expected.len() * 97, "{format}: {same}");
    }
}

#[test]
fn fitting_warns_of_f0_with_another_frame_period() {
    let folder = Folder::new();
    folder.save("a.lab", text("demo/question.lab"));
    for (period, warns) in [(5, false), (10, true)] {
        folder.save("a.f0", folder.output(&format!("generate @a.lab --frame-period {period}")));
        let output = folder.command("fit --model ttilt --labels @a.lab @a.f0").output().unwrap();
        assert_eq!(String::from_utf8(output.stderr).unwrap().contains("10 ms would fit"), warns);
    }
}
