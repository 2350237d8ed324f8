//! Corpora in the layouts that other tools and public collections use.

use intone::corpus::transcripts::{Script, Transcripts, find};
use intone::corpus::{Corpus, Options};
use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use tempfile::TempDir;

const TIMED: &str = "0 1000000 a\n";
const GRID: &str = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0\n0.1\n<exists>\n1\n\
    \"IntervalTier\"\n\"phones\"\n0\n0.1\n1\n0\n0.1\n\"o\"\n";

/// A tenth of a second of silence.
fn silence() -> Vec<u8> {
    let header =
        b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0data\x40\x06\0\0";
    [&header[..], &[0; 1600]].concat()
}

/// A folder with `paths`, each filled as its extension suggests, and with `texts` as paths and contents.
fn folder(paths: &str, texts: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |path: &str, bytes: &[u8]| {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    };
    for path in paths.split_whitespace() {
        match path.rsplit_once('.').unwrap().1 {
            "lab" => write(path, TIMED.as_bytes()),
            "TextGrid" => write(path, GRID.as_bytes()),
            "f0" => write(path, "120\n".repeat(20).as_bytes()),
            _ => write(path, &silence()),
        }
    }
    texts.iter().for_each(|(path, text)| write(path, text.as_bytes()));
    folder
}

fn read(folder: &TempDir, list: Option<&str>) -> intone::Result<Corpus> {
    let mut options = Options::default();
    (options.list, options.trusted) = (list.map(|list| folder.path().join(list)), true);
    Corpus::read(folder, &options, &|_, _| ())
}

fn relative<'p>(path: &'p Path, folder: &TempDir) -> &'p str {
    path.strip_prefix(folder).unwrap().to_str().unwrap()
}

/// Each recording's name, speaker and audio.
fn summary(folder: &TempDir, list: Option<&str>) -> String {
    let recordings = read(folder, list).unwrap().recordings;
    let line = |it: &intone::corpus::Recording| {
        format!("{} {} {}", it.name, it.speaker, it.wav.as_ref().map_or("-", |path| relative(path, folder)))
    };
    recordings.iter().map(line).collect::<Vec<_>>().join(", ")
}

#[test]
fn labels_find_their_audio_in_any_layout() {
    for (paths, expected) in [
        ("lab/a.lab clips/a.mp3", "a 0 clips/a.mp3"),
        ("lab/a.lab wav/a.wav wav/a.flac other/a.wav", "a 0 wav/a.wav"),
        ("audio/a.lab audio/a.wav", "audio/a 0 audio/a.wav"),
        ("lab/a.lab f0/a.f0 one/a.wav two/a.wav", "a 0 -"),
        (
            "TextGrid/A/a.TextGrid TextGrid/B/b.TextGrid wavs/a.wav wavs/b.wav",
            "A/a 0 wavs/a.wav, B/b 1 wavs/b.wav",
        ),
        ("out/A/a.TextGrid out/B/a.TextGrid in/A/a.wav in/B/a.wav", "A/a 0 in/A/a.wav, B/a 1 in/B/a.wav"),
        ("label_phone_align/a.lab label_state_align/a.lab wav/a.wav", "a 0 wav/a.wav"),
        (
            "x/19/1/a.TextGrid x/19/1/a.flac x/19/2/b.TextGrid x/19/2/b.flac x/26/3/c.TextGrid x/26/3/c.flac",
            "19/a 0 x/19/1/a.flac, 19/b 0 x/19/2/b.flac, 26/c 1 x/26/3/c.flac",
        ),
        ("A/sad/a.lab A/sad/a.ogg B/sad/b.lab B/sad/b.ogg", "A/a 0 A/sad/a.ogg, B/b 1 B/sad/b.ogg"),
    ] {
        assert_eq!(summary(&folder(paths, &[]), None), expected, "{paths}");
    }
}

#[test]
fn the_richest_labels_win_and_what_is_passed_over_is_named() {
    let phone = |corpus: &Corpus| corpus.recordings[0].labels.labels()[0].text[0];
    let hts = folder("labels/full/a.lab labels/gen/z.lab lf0/a.f0", &[("labels/mono/a.lab", "0 1000000 m")]);
    let corpus = read(&hts, None).unwrap();
    assert!(corpus.recordings.len() == 1 && phone(&corpus) == b'a' && corpus.notes[0].contains("gen/z.lab"));
    let mfa = folder("aligned/a.TextGrid in/a.wav in/b.wav", &[("in/a.lab", "Oh"), ("in/b.lab", "2 of us")]);
    let corpus = read(&mfa, None).unwrap();
    assert!(corpus.recordings.len() == 1 && phone(&corpus) == b'o' && corpus.notes[0].contains("b.wav"));
}

#[test]
fn no_labels_get_another_speakers_audio() {
    for (paths, cause) in [
        (
            "out/A/a.lab out/A/b.lab out/B/b.lab in/B/a.wav in/A/b.wav in/B/b.wav",
            "A/a: its F0 file is missing",
        ),
        ("lab/A/a.lab lab/B/a.lab wavs/a.wav", "B/a: its F0 file is missing"),
        ("lab/a.lab one/a.wav two/a.wav", "it is in both"),
        ("lab/a.lab wav/a.wav wav/b.wav", "b: its label file is missing"),
    ] {
        let message = read(&folder(paths, &[]), None).map(drop).unwrap_err().to_string();
        assert!(message.contains(cause), "{paths}: {message}");
    }
}

#[test]
fn the_aligners_output_takes_the_lists_of_its_input() {
    let aligned = folder(
        "lab/A/a.lab f0/A/a.f0 audio/A/a.ogg textgrid/A/a.TextGrid",
        &[
            ("left-out.txt", "B/a: its text does not fit: too long\n"),
            ("metadata.csv", "B/a|One.\nA/a|Two.\n"),
            ("txt.done.data", "( A/a \"Two.\" )\n"),
        ],
    );
    for list in [None, Some("metadata.csv"), Some("txt.done.data")] {
        assert_eq!(summary(&aligned, list), "A/a 0 audio/A/a.ogg");
    }
    let corpus = read(&aligned, Some("metadata.csv")).unwrap();
    assert_eq!(corpus.recordings[0].labels.labels()[0].text[0], b'a');
    assert!(corpus.notes.len() == 1 && corpus.notes[0].contains("B/a (its text does not fit"));
}

#[test]
fn links_that_loop_are_not_followed() {
    let looped = folder("lab/a.lab wav/a.wav", &[]);
    for (target, link) in [(".", "again"), ("..", "wav/up"), ("../wav", "lab/over"), ("../lab", "wav/back")] {
        symlink(target, looped.path().join(link)).unwrap();
    }
    assert_eq!(summary(&looped, None), "a 0 wav/a.wav");
}

#[test]
fn text_without_labels_is_sent_to_the_aligner() {
    for text in
        [("a.txt", "Hello."), ("a.lab", "Hello there"), ("lab/a.lab", "Hello"), ("metadata.csv", "a|Hi")]
    {
        let message = read(&folder("a.wav", &[text]), None).map(drop).unwrap_err().to_string();
        assert!(
            message.contains("intone train --front-end") && message.contains("intone align"),
            "{message}"
        );
    }
}

fn texts(found: &Transcripts) -> String {
    let line = |it: &intone::corpus::transcripts::Transcribed| match &it.script {
        Script::Text(text) => format!("{} {} {text}", it.name, it.speaker),
        Script::Labels(_) => panic!("{} has labels", it.name),
    };
    found.recordings.iter().map(line).collect::<Vec<_>>().join(" + ")
}

#[test]
fn each_kind_of_transcript_gives_its_words_and_speakers() {
    let check = |paths, files: &[(&str, &str)], expected: &str| {
        let found = find(folder(paths, files).path(), None, true).unwrap();
        assert_eq!((texts(&found).as_str(), &found.left_out[..]), (expected, &[][..]), "{files:?}");
    };
    let flat = "wavs/a.wav wavs/b.flac";
    for (table, expected) in [
        ("b|Two.\r\n\r\na.wav|One, \"too\r\n", "a 0 One, \"too + b 0 Two."),
        ("a|\"Dr. No|\"Doctor No\nb|In 1.\"|In one.\"", "a 0 \"Doctor No + b 0 In one.\""),
        ("a|Yes|Yes\nb|No|", "a 0 Yes + b 0 No"),
        ("a||Yes\nb||No", "a 0 Yes + b 0 No"),
        ("a|zoe|Good morning.\nb|al|Good night.", "al/b 0 Good night. + zoe/a 1 Good morning."),
        ("a|In 1.|In one.|1.5\nb|No.|No.|0.7", "a 0 In one. + b 0 No."),
        ("text,file_name\n\"One, \"\"two\"\"\",wavs/a.wav\nNo,wavs/b.flac", "a 0 One, \"two\" + b 0 No"),
        ("a,One, two\nb,No", "a 0 One, two + b 0 No"),
    ] {
        check(flat, &[("metadata.csv", table)], expected);
    }
    check("audio/A/a.ogg audio/B/a.ogg", &[("metadata.csv", "B/a|Two\nA/a|One")], "A/a 0 One + B/a 1 Two");
    check("x/A/a.ogg x/B/b.ogg", &[("metadata.csv", "a|One\nb|Two")], "A/a 0 One + B/b 1 Two");
    let prompts = ("etc/txt.done.data", r#"( a "Say \"no\" (twice)." )"#);
    check("wav/a.wav lab/a.lab prompt-wav/a.wav", &[prompts], "a 0 Say \"no\" (twice).");
    check(flat, &[("wavs/a.txt", "One\nline"), ("wavs/b.lab", "1984 came")], "a 0 One line + b 0 1984 came");
    let chapters = [("1/7/1-7.trans.txt", "1-7-0 SO IT IS"), ("2/8/2-8.trans.txt", "2-8-0 NO")];
    check("1/7/1-7-0.flac 2/8/2-8-0.flac", &chapters, "1/1-7-0 0 SO IT IS + 2/2-8-0 1 NO");
    let voices = "client_id\tpath\tsentence\tup_votes\nf0e\ta.mp3\t\"Yes\t2\n0c1\tb.mp3\tNo\"\t3\n";
    let tables = [("validated.tsv", voices), ("train.tsv", "path\tsentence\na.mp3\tOther")];
    check("clips/a.mp3 clips/b.mp3", &tables, "0c1/b 0 No\" + f0e/a 1 \"Yes");
    check("a.wav out/audio/a.wav", &[("a.txt", "One"), ("out/left-out.txt", "")], "a 0 One");
}

#[test]
fn no_recording_or_text_is_dropped_in_silence() {
    let table = ("metadata.csv", "a|One\nb|\nc|Three\ne|Five\ne|Six\nf|Seven");
    let corpus = folder("a.wav b.wav d.wav e.wav f.wav", &[table, ("list", "f\nc\na.wav"), ("wrong", "z")]);
    let found = find(corpus.path(), None, true).unwrap();
    let reasons = [("b", "empty"), ("c", "no audio"), ("d", "no text"), ("e", "line 5")];
    assert_eq!(found.left_out.len(), reasons.len());
    assert!(found.left_out.iter().zip(reasons).all(|(it, (name, why))| it.0 == name && it.1.contains(why)));
    let listed = |list| find(corpus.path(), Some(&corpus.path().join(list)), true);
    let found = listed("list").unwrap();
    assert_eq!((texts(&found).as_str(), found.left_out.len()), ("f 0 Seven + a 0 One", 1));
    assert!(listed("wrong").unwrap_err().to_string().contains("line 1"));
}

#[test]
fn untimed_labels_are_paired_with_audio() {
    let corpus = folder("audio/a.ogg audio/b.ogg", &[("lab/a.lab", "pau\na stress=1\npau\n")]);
    let found = find(corpus.path(), None, false).unwrap();
    assert_eq!(found.recordings[0].script, Script::Labels(corpus.path().join("lab/a.lab")));
    assert_eq!(found.left_out, [("b".into(), "it has audio but no labels".into())]);
}
