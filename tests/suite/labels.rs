//! The two forms of label, schemas, and what a voice refuses.

use crate::common::speech::{
    average, average_log_f0, corpus, corpus_folder, english_corpora, log_f0, options, plain_english, trained,
};
use crate::common::{Random, SLT, assert_same_contour, files, has_shared, root};
use intone::corpus::{Corpus, Recording};
use intone::io::LabelFile;
use intone::{ErrorKind, Family, Form, Generator, Label, Schema, Voice};

fn parsed(text: &str) -> LabelFile {
    LabelFile::parse(text.as_bytes(), "labels").unwrap()
}

fn rewritten(corpus: &Corpus, rewrite: impl Fn(&[Label<'_>]) -> String) -> Corpus {
    let recording = |old: &Recording| {
        Recording::new(old.name.clone(), parsed(&rewrite(&old.labels.labels())), old.f0.clone())
    };
    Corpus::from_recordings(corpus.recordings.iter().map(recording).collect(), corpus.frame_period).unwrap()
}

fn replaced(labels: &[Label<'_>], change: impl Fn(&str) -> String) -> String {
    let line = |label: &Label<'_>| {
        format!(
            "{} {} {}\n",
            label.start.unwrap(),
            label.end.unwrap(),
            change(str::from_utf8(label.text).unwrap())
        )
    };
    labels.iter().map(line).collect()
}

/// Festival wrote the fields, so this tests Intone's derivation of them.
#[test]
fn either_form_gives_the_same_contour() {
    for name in english_corpora() {
        let (training, test) = (corpus(name, "train", 150), corpus(name, "test", usize::MAX));
        let hmm = options(Family::Hmm);
        for voice in [
            trained(&training, &hmm),
            trained(&rewritten(&training, plain_english), &hmm),
            Voice::open(SLT).unwrap(),
        ] {
            for recording in &test.recordings {
                let labels = recording.labels.labels();
                let text = plain_english(&labels);
                // A trained voice takes each sentence of plain labels alone, but fields count across them.
                // It also gives a tone to a last phrase that has none.
                let lacks_tone = text.rsplit("end_tone=").next().unwrap().starts_with("NONE");
                if (lacks_tone || text.matches("start=sentence").count() > 1)
                    && voice.notes().any(|note| note.0 == "settings")
                {
                    continue;
                }
                let plain = log_f0(&voice, &parsed(&text).labels());
                assert_same_contour(&plain, &log_f0(&voice, &labels), 0.0, &recording.name);
            }
        }
    }
}

#[test]
fn the_hts_demos_spelling_reads_like_festivals() {
    for name in english_corpora() {
        let corpus = corpus(name, "train", 40);
        let (voice, labels) = (trained(&corpus, &options(Family::Hmm)), corpus.recordings[0].labels.labels());
        let demo = replaced(&labels, |text| {
            text.split_once("/H:").map(|(a, b)| format!("{a}/H:{}", b.replace('@', "^"))).unwrap()
        });
        assert_eq!(log_f0(&voice, &parsed(&demo).labels()), log_f0(&voice, &labels));
    }
}

#[test]
fn other_layouts_phone_sets_and_missing_facts_are_refused() {
    let english = corpus("own", "train", 100);
    let mut generator = average(&trained(&english, &options(Family::Hmm)));
    let file = |name: &str| LabelFile::read(&files(&corpus_folder(name).join("lab"), "lab")[0]).unwrap();
    let plain = plain_english(&english.recordings[0].labels.labels());
    let mut cases = vec![
        (parsed(&plain.replace("stress=", "strength=")), "stress"),
        (parsed(&plain.replace("stress=1", "stress=yes")), "whole number"),
        (parsed(&plain.replace("start=word", "start=clause")), "clause"),
        (parsed(&plain.replace("pos=content", "content")), "key=value"),
    ];
    if has_shared() {
        cases.extend([(file("ja"), "layout"), (file("zh"), "layout"), (file("ru"), "phone set")]);
    }
    for (labels, cause) in cases {
        let error = generator.generate(&labels.labels()).err().unwrap();
        assert!(error.kind() == ErrorKind::BadLabel && error.to_string().contains(cause), "{error}");
    }
    let rare = parsed(&plain.replacen(" ao ", " zzz ", 1).replace(" pau ", " sil "));
    generator.generate(&rare.labels()).unwrap();
}

#[test]
fn an_extra_key_becomes_a_feature() {
    for name in english_corpora() {
        let english = corpus(name, "train", 120);
        let mut corpus = rewritten(&english, plain_english);
        let excited = |labels: &[Label<'_>]| {
            parsed(&replaced(labels, |text| {
                text.replace("start=sentence", "start=sentence utterance.mood=excited")
            }))
        };
        for recording in corpus.recordings.iter_mut().step_by(2) {
            recording.labels = excited(&recording.labels.labels());
            recording.f0.iter_mut().for_each(|hz| *hz *= 1.5);
        }
        let mut generator = average(&trained(&corpus, &options(Family::Hmm)));
        let mut level = |labels: &[Label<'_>]| {
            generator.generate(labels).unwrap().to_vec(Form::UnbrokenHz).iter().sum::<f32>()
        };
        let calm = corpus.recordings[1].labels.labels();
        let ratio = level(&excited(&calm).labels()) / level(&calm);
        assert!((ratio - 1.5).abs() < 0.05, "{ratio}");
    }
}

#[test]
fn a_schema_file_describes_another_layout() {
    for name in english_corpora() {
        let english = corpus(name, "train", 60);
        let schema = r#"
        layouts = ["<{phone}>/{phone.in_syllable}/{syllable.stress}/{syllable.in_word}/{}"]
        syllable = { first = "phone.in_syllable" }
        word = { first = "syllable.in_word" }
        phrase = "after-pause"
    "#;
        let custom = rewritten(&english, |labels| {
            replaced(labels, |text| {
                let fields: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
                format!("<{}>/{}/{}/{}/unread", fields[2], fields[5], fields[12], fields[15])
            })
        });
        let mut options = options(Family::Hmm);
        assert!(
            intone::train::train(&custom, &options, &|_| ())
                .unwrap_err()
                .to_string()
                .contains("needs a schema")
        );
        options.schema = Some(Schema::parse(schema.as_bytes()).unwrap());
        let voice = trained(&custom, &options);
        let plain = plain_english(&english.recordings[0].labels.labels())
            .replace("pau start=word", "pau")
            .replace("start=phrase", "start=word")
            .replace("start=sentence", "start=word");
        assert_eq!(
            average_log_f0(&voice, &parsed(&plain).labels()),
            average_log_f0(&voice, &custom.recordings[0].labels.labels())
        );

        let error = Schema::parse(schema.replace("phrase =", "clause =").as_bytes()).unwrap_err().to_string();
        assert!(error.contains("line 5") && error.contains("clause"), "{error}");
    }
}

/// A generator with memory of its own remembers words and phones between calls. One with lent memory does not.
#[test]
fn what_came_before_never_changes_a_contour() {
    let original = LabelFile::read(root().join("tests/voices/labels.lab")).unwrap();
    let plain = parsed(&plain_english(&original.labels()));
    let endings = [
        " stress=1",
        "\tstress=0",
        "  accent=1",
        " syllable.accent=0",
        " word=what",
        " word.word=lemons",
        " word=",
        " word=twenty-four-bytes-or-more",
        " vowel=0",
        " vowel=1",
        " break=3",
        " break=9",
        " emphasis=2",
        " start=phrase",
        " phone=aa",
        " aa",
        "\0",
        "\u{1} stress=1",
        "é",
    ];
    let (mut random, mut memory) = (Random(7), vec![0; 1 << 18]);
    for path in files(&root().join("tests/voices"), "intone").into_iter().chain([SLT.into()]) {
        let voice = Voice::open(&path).unwrap();
        let (mut remembering, mut accepted) = (Generator::new(&voice), 0);
        for _ in 0..200 {
            let vary = |label: &Label<'_>| {
                let ending = match random.below(12) {
                    0 => endings[random.below(endings.len())].to_owned(),
                    // Enough different words to evict the common ones.
                    1 | 2 => format!(" unknown={}", random.bits() >> random.below(64)),
                    _ => String::new(),
                };
                [label.text, ending.as_bytes()].concat()
            };
            let texts: Vec<_> = plain.labels().iter().map(vary).collect();
            let labels: Vec<_> =
                plain.labels().iter().zip(&texts).map(|(label, text)| Label { text, ..*label }).collect();
            let outcome = |generator: &mut Generator<'_>| {
                let contour = generator.generate(&labels).map_err(|error| error.to_string());
                contour.map(|contour| contour.to_vec(Form::Log))
            };
            let expected = outcome(&mut Generator::new_in(&voice, &mut memory));
            assert_eq!(outcome(&mut remembering), expected, "{}", path.display());
            accepted += usize::from(expected.is_ok());
        }
        assert!((100..200).contains(&accepted), "{}: {accepted}", path.display());
    }
}

#[test]
fn a_spelling_starts_a_word_only_after_another_spelling() {
    for (labels, words) in [
        ("h start=word,e word=he,i start=word,z word=is", [0..2, 2..4]),
        ("h start=word word=he,e,i start=word,z word.word=is", [0..2, 2..4]),
        ("h word=he,e word=he,i word=is,z word=is", [0..2, 2..4]),
        ("h,e word=he,i word=is,z", [0..2, 2..4]),
        ("h word=he,e,pau word=silence,i,z word=is", [0..2, 3..5]),
        ("h word=he,sp start=syllable word=silence,e word=he,i word=is", [0..3, 3..4]),
    ] {
        assert_eq!(parsed(&labels.replace(',', "\n")).words().unwrap(), words, "{labels}");
    }
}
