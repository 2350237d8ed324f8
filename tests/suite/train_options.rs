//! Every training option against every method: one that would be ignored is refused.

use crate::common::speech::options;
use crate::common::{intone, refusal, root, run};
use intone::corpus::Corpus;
use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// Each option, and the methods that read it.
const OPTIONS: &[(&str, &str)] = &[
    ("--factors phones", "hmm lr fujisaki ttilt boost"),
    ("--questions questions.hed", "hmm fujisaki"),
    ("--states 3", "hmm lr fujisaki ttilt"),
    ("--windows 2", "hmm fujisaki"),
    ("--gv", "hmm fujisaki"),
    ("--mdl-factor 0.01", "hmm lr fujisaki ttilt"),
    ("--spectrum", "hmm"),
    ("--accent-classes 1", "lr"),
    ("--no-language-features", "lr"),
    ("--z-score", "lr"),
    ("--hat", "lr"),
    ("--streams multi", "fujisaki"),
    ("--no-shapes", "ttilt"),
    ("--clusters 1", "ttilt"),
    ("--likeliest", "ttilt"),
];

/// A folder with one utterance, a question file and no audio.
fn corpus() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let labels = fs::read_to_string(root().join("tests/voices/labels.lab")).unwrap();
    let end: usize = labels.lines().last().unwrap().split_whitespace().nth(1).unwrap().parse().unwrap();
    let f0: String =
        (0..end / 50_000).map(|frame| format!("{}\n", 120 + (frame % 90).abs_diff(45))).collect();
    fs::write(folder.path().join("a.lab"), labels).unwrap();
    fs::write(folder.path().join("a.f0"), f0).unwrap();
    fs::write(folder.path().join("questions.hed"), "QS pause {*-pau+*}\n").unwrap();
    folder
}

fn train(folder: &TempDir, method: &str, options: &str) -> Command {
    let mut command = intone(["train", "--corpus", ".", "-o", "out.intone", "--method", method]);
    command.args(options.split_whitespace()).current_dir(folder);
    command
}

#[test]
fn a_method_takes_only_the_options_that_it_reads() {
    let folder = corpus();
    for method in intone::Family::ALL.iter().map(|method| method.name()) {
        for (option, methods) in OPTIONS {
            let mut command = train(&folder, method, option);
            if !methods.contains(method) {
                let (flag, methods) = (option.split(' ').next().unwrap(), methods.replace(' ', " or "));
                let expected = format!("{flag} needs --method {methods}; {method} has no such option");
                assert!(refusal(&mut command).contains(&expected), "{expected}");
            } else if *option == "--spectrum" {
                assert!(refusal(&mut command).contains("no WAV file"));
            } else {
                run(&mut command);
            }
        }
    }
}

#[test]
fn an_option_that_another_makes_idle_is_refused() {
    let folder = corpus();
    for method in ["hmm", "fujisaki"] {
        let message = refusal(&mut train(&folder, method, "--questions questions.hed --factors phones"));
        assert!(message.contains("--factors has no effect with --questions"), "{message}");
    }
    let mut options = options(intone::Family::Lr);
    (options.hat, options.accent_classes) = (true, 2);
    let corpus = Corpus::read(folder.path(), &Default::default(), &|_, _| ()).unwrap();
    let error = intone::train::train(&corpus, &options, &|_| ()).unwrap_err().to_string();
    assert!(error.contains("--accent-classes has no effect with --hat"), "{error}");
}
