//! What has been released stays: the Rust API, the Cargo features and the command line. Additions pass.

#[path = "../released/api.rs"]
#[rustfmt::skip]
mod api;

use crate::common::{intone, run};

const COMMANDS: &str = include_str!("../released/commands.txt");

/// The lines of a list in `tests/released/`, without blank ones and comments.
fn lines(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

#[test]
fn every_command_line_is_still_understood() {
    // The files that the lines name are missing, so a command stops soon after reading its arguments.
    let folder = tempfile::tempdir().unwrap();
    let (mut command, mut refused) = ("", String::new());
    for line in lines(COMMANDS) {
        let options = if line.starts_with(' ') { line } else { "" };
        if options.is_empty() {
            command = line;
        }
        let arguments = command.split_whitespace().chain(options.split_whitespace());
        let output = intone(arguments).current_dir(&folder).output().unwrap();
        // Status 2 is a usage error, and 1 a failure of the work itself.
        if !matches!(output.status.code(), Some(0 | 1)) {
            refused += &format!("intone {command}{options}\n{}\n", String::from_utf8_lossy(&output.stderr));
        }
    }
    assert!(refused.is_empty(), "{refused}");
}

/// The words of a command's lines in the list, with each `--flag=value` also as `--flag`.
fn pinned_words(command: &str) -> Vec<&str> {
    let mut current = "";
    let own = lines(COMMANDS).filter(|line| {
        if !line.starts_with(' ') {
            current = line.split(' ').next().unwrap();
        }
        current == command
    });
    own.flat_map(str::split_whitespace).flat_map(|word| [word, word.split('=').next().unwrap()]).collect()
}

#[test]
#[ignore = "for a release: names what tests/released/commands.txt lacks"]
fn everything_in_the_help_is_pinned() {
    let help = |arguments: &[&str]| String::from_utf8(run(&mut intone(arguments))).unwrap();
    let (overview, mut missing) = (help(&["-h"]), Vec::new());
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    for command in commands.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help") {
        let (text, pinned, mut wanted) = (help(&[command, "-h"]), pinned_words(command), Vec::new());
        let mut flag = "";
        for line in text.lines() {
            for word in line.split_whitespace().take_while(|word| word.starts_with('-')) {
                flag = word.trim_end_matches(',');
                wanted.push(flag.to_string());
            }
            if let Some((_, values)) = line.split_once("[possible values: ") {
                let values = values.split(']').next().unwrap().split(", ");
                wanted.extend(values.map(|value| format!("{flag}={value}")));
            }
        }
        wanted.retain(|word| !pinned.contains(&word.as_str()));
        missing.extend(wanted.iter().map(|word| format!("{command} {word}")));
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

/// Whether a feature is another, or turns it on by any path.
fn turns_on(features: &toml::Value, feature: &str, other: &str) -> bool {
    let Some(toml::Value::Array(direct)) = features.get(feature) else { return false };
    feature == other || direct.iter().any(|next| turns_on(features, next.as_str().unwrap(), other))
}

#[test]
fn every_feature_still_turns_on_what_it_did() {
    let manifest: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    for line in lines(include_str!("../released/features.txt")) {
        let names: Vec<_> = line.split([':', ' ']).filter(|name| !name.is_empty()).collect();
        for name in &names {
            assert!(turns_on(&manifest["features"], names[0], name), "{name} is missing from `{line}`");
        }
    }
}
