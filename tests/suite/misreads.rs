//! The command says what it passes over, keeps its inputs, and names causes with remedies that work.

use crate::common::{SLT, assert_same_contour, floats, hts_engine, intone, refusal, root, run};
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const HELLO: &str = "pau\nhh start=word pos=content stress=1 accent=1 end_tone=L-L%\nay\npau\n";

struct Folder(TempDir);

impl Folder {
    /// With `a.lab`, its F0 in `a.f0`, and the voice `v.intone`.
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.save("a.lab", fs::read(root().join("tests/voices/labels.lab")).unwrap());
        folder.save("v.intone", fs::read(root().join("tests/voices/mean-1.0.intone")).unwrap());
        run(&mut folder.command("generate a.lab -o a.f0"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn copy(&self, from: &str, to: &str) {
        to.split(' ').for_each(|name| self.save(name, fs::read(self.path(from)).unwrap()));
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = intone(arguments.split(' '));
        command.current_dir(&self.0);
        command
    }

    /// What a command that succeeds says on standard error.
    #[track_caller]
    fn told(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {said}");
        said
    }

    #[track_caller]
    fn assert_tells(&self, arguments: &str, words: &str) {
        let said = self.told(arguments);
        assert!(said.contains(words), "{arguments}: {said}");
    }

    #[track_caller]
    fn assert_refuses(&self, arguments: &str, cause: &str) {
        let message = refusal(&mut self.command(arguments));
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn no_command_overwrites_its_input() {
    let folder = Folder::new();
    folder.copy("a.f0", "f0.svg");
    folder.save("a.wav", fs::read(root().join("fuzz/seeds/wav/float.wav")).unwrap());
    symlink("a.lab", folder.path("link")).unwrap();
    let contents =
        || ["a.lab", "a.f0", "a.wav", "v.intone", "f0.svg"].map(|name| fs::read(folder.path(name)).unwrap());
    let before = contents();
    for arguments in [
        "generate a.lab -o ./a.lab",
        "generate link -o a.lab",
        "generate a.lab --voice v.intone -o v.intone",
        "import v.intone -o v.intone",
        "export v.intone --labels a.lab -o a.lab",
        "pitch a.wav -o a.wav",
        "fit --model momel a.f0 -o a.f0",
        "plot a.lab --reference f0.svg -o f0.svg",
        "train --method mean --corpus . -o a.f0",
    ] {
        folder.assert_refuses(arguments, "would destroy the input");
    }
    assert!(contents() == before);
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let folder = Folder::new();
    folder.save("hello.lab", HELLO);
    folder.save("typo.lab", HELLO.replace("L-L%", "h-h%"));
    folder.save("phone.lab", HELLO.replace("ay", "ai"));
    assert_eq!(folder.told("generate hello.lab --pin 0.3:200 -o out.f0"), "");
    folder.assert_tells("generate typo.lab", "never saw `end_tone=h-h%`; it is read as `H-H%`");
    folder.save("typo.lab", HELLO.replace("L-L%", "HH%"));
    folder.assert_tells("generate typo.lab", "never saw `end_tone=HH%`");
    folder.assert_tells("generate phone.lab", "never saw the phone `ai`");
    folder.assert_tells(
        "generate phone.lab --voice /usr/share/festival/f2bf0lr.scm",
        "never saw the phone `ai`",
    );
    folder.assert_tells("generate hello.lab --pin 0.01:300", "falls on an unvoiced frame");
    folder.assert_tells("generate hello.lab -o out.lf0", "--format lf0 writes that");
    assert_eq!(fs::read(folder.path("out.lf0")).unwrap(), run(&mut folder.command("generate hello.lab")));
}

#[test]
fn a_frame_period_in_seconds_is_told_its_milliseconds() {
    let folder = Folder::new();
    for command in ["generate a.lab", "fit --model momel a.f0", "eval --voice v.intone --corpus ."] {
        folder.assert_refuses(&format!("{command} --frame-period 0.005"), "write --frame-period 5");
    }
}

#[test]
fn training_names_what_it_passes_over_and_can_be_told_what_to_take() {
    let folder = Folder::new();
    let train =
        |options: &str| format!("train --method mean --trust-corpus -o new.intone --corpus c{options}");
    folder.copy("a.lab", "c/lab/a.lab c/lab/b.lab");
    folder.copy("a.f0", "c/f0/a.f0 c/f0/b.f0 c/f0/a.mat c/pitch-2/b.pv");
    for name in ["a.mat", "pitch-2/b.pv"] {
        folder.assert_tells(&train(""), name);
    }

    folder.copy("a.f0", "c/f0/unlabelled.f0");
    folder.assert_refuses(&train(""), "--skip-missing");
    folder.assert_tells(&train(" --skip-missing"), "left out unlabelled: its label file is missing");

    folder.copy("a.lab", "d/first/a.lab d/second/a.lab");
    folder.copy("a.f0", "elsewhere/a.f0");
    let train = |options: &str| train(options).replace("corpus c", "corpus d");
    folder.assert_refuses(&train(""), "--f0-dir");
    folder.told(&train(" --label-dir second --f0-dir elsewhere"));
}

#[test]
fn a_voices_folder_and_a_pointing_model_play_as_their_model_does() {
    let folder = Folder::new();
    let play = |voice: &str| run(&mut folder.command(&format!("generate a.lab --voice {voice}")));
    folder.save("anna/voice.info", "name=Anna\n");
    folder.save("anna/24000/voice.data", fs::read(SLT).unwrap());
    assert!(play("anna") == play(SLT));

    let pointer = |part| format!("(set! f0_lr_{part} f2b_f0_lr_{part})");
    let pointers = ["start", "mid", "end"].map(pointer).concat();
    folder.save("mine.scm", format!("(require 'f2bf0lr)\n(define (select) {pointers})"));
    assert!(play("mine.scm") == play("/usr/share/festival/f2bf0lr.scm"));
    folder.save("mine.scm", format!("(define (select) {pointers})"));
    folder.assert_refuses("import mine.scm -o new.intone", "its model is `f2b_f0_lr_start`");
    folder.told("import mine.scm --trees /usr/share/festival/f2bf0lr.scm -o new.intone");
}

#[test]
fn phones_that_share_a_notes_times_play_as_in_hts_engine() {
    let folder = Folder::new();
    let labels = fs::read_to_string(folder.path("a.lab")).unwrap();
    let line = |(index, line): (usize, &str)| {
        let (note, label) = (index.div_ceil(2), line.split_whitespace().last().unwrap());
        format!("{} {} {label}\n", note * 3_000_000, (note + 1) * 3_000_000)
    };
    folder.save("score.lab", String::from_iter(labels.lines().enumerate().map(line)));
    let generate = format!("generate score.lab --format lf0 --voice {SLT}");
    folder.assert_refuses(&generate, "--timing hts-align");
    let ours = floats(&run(&mut folder.command(&format!("{generate} --timing hts-align"))));
    assert_same_contour(
        &ours,
        &hts_engine(&[Path::new(SLT)], &["-vp"], &folder.path("score.lab")),
        1e-6,
        "a score",
    );
}
