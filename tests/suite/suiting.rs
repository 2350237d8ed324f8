//! Which hosts a voice suits, and English in each alphabet.

use crate::common::speech::{corpus, log_f0, options, trained};
use crate::common::{SLT, assert_same_contour, intone, refusal, root, run};
use intone::io::LabelFile;
use intone::{Family, Label, Voice};

/// "She thinks", in three alphabets.
const SPELLINGS: [&str; 3] = ["sh iy th ih ng k s", "ʃ iː θ ɪ ŋ kʰ s", "S i: T I N k s"];

fn labels(spelling: &str) -> Vec<String> {
    let facts = [
        " start=word word=she stress=1",
        "",
        " start=word word=thinks stress=1 punctuation=.",
        "",
        "",
        "",
        "",
    ];
    let phones = spelling.split(' ').zip(facts).map(|(phone, facts)| format!("{phone}{facts}"));
    ["pau".into()].into_iter().chain(phones).chain(["pau".into()]).collect()
}

fn check(voice: &Voice<'_>, language: Option<&str>, phones: &str) -> Result<(), String> {
    let phones = Vec::from_iter(phones.split(' ').map(str::as_bytes));
    voice.check_host(language, &phones).map_err(|error| error.to_string())
}

#[test]
fn an_english_voice_reads_every_alphabet_alike() {
    let voice = Voice::built_in().unwrap();
    let [arpabet, ipa, espeak] =
        SPELLINGS.map(|spelling| log_f0(&voice, &Vec::from_iter(labels(spelling).iter().map(Label::new))));
    assert!(arpabet.iter().any(|&value| value > 0.0) && arpabet == ipa && arpabet == espeak);
}

#[test]
fn a_voice_trained_on_ipa_reads_arpabet() {
    let mut corpus = corpus("own", "train", 10);
    for recording in &mut corpus.recordings {
        let phones = "pau ɹ ʃ iː θ ɪ ŋ kʰ s".split(' ').cycle();
        let line = |(label, phone): (&Label<'_>, &str)| {
            format!("{} {} {phone}\n", label.start.unwrap(), label.end.unwrap())
        };
        let text: String = recording.labels.labels().iter().zip(phones).map(line).collect();
        recording.labels = LabelFile::parse(text.as_bytes(), "ipa").unwrap();
    }
    let voice = trained(&corpus, &options(Family::Mean));
    let [arpabet, ipa, _] =
        SPELLINGS.map(|spelling| log_f0(&voice, &Vec::from_iter(labels(spelling).iter().map(Label::new))));
    assert!(voice.language() == Some("en") && arpabet == ipa);
}

#[test]
fn language_and_phones_decide_whether_a_voice_suits() {
    let (english, russian) =
        (Voice::built_in().unwrap(), Voice::open(root().join("voices/russian.intone")).unwrap());
    for (language, phones) in ["americanenglish", "en-GB", "eng"].into_iter().zip(SPELLINGS) {
        assert_eq!(check(&english, Some(language), phones), Ok(()));
    }
    assert_eq!(check(&english, Some("czech"), "a n o").unwrap_err(), "its language is `en`, not `cs`");
    let polish = check(&english, None, "a ts cz sz rz o").unwrap_err();
    assert!(polish.contains("ts, cz, sz"), "{polish}");
    assert_eq!(check(&russian, Some("russian"), "pau aa tt sch"), Ok(()));
    assert!(check(&russian, Some("ru"), "A V t; S n").unwrap_err().contains("lacks 4 of the host's 5"));
    assert_eq!(Voice::open(SLT).unwrap().language(), Some("en"));
}

#[test]
fn sections_after_the_english_layout_are_passed_over() {
    let (text, voice) =
        (std::fs::read_to_string(root().join("demo/question.lab")).unwrap(), Voice::built_in().unwrap());
    let [usual, longer] = [text.clone(), text.replace('\n', "/K:0+1-x/L:7\n")]
        .map(|text| log_f0(&voice, &LabelFile::parse(text.as_bytes(), "labels").unwrap().labels()));
    assert_same_contour(&longer, &usual, 0.0, "RHVoice's labels");
}

#[test]
fn run_gives_a_program_its_preload_from_any_folder() {
    let folder = tempfile::tempdir().unwrap();
    let adapters = folder.path().join("two words");
    std::fs::create_dir(&adapters).unwrap();
    std::fs::write(adapters.join("preload-hts.so"), "").unwrap();
    let with = |arguments: &[&str]| {
        let mut command = intone(["run"]);
        command.args(arguments).env("INTONE_ADAPTERS", &adapters).current_dir(root());
        command
    };
    let seen = String::from_utf8(run(&mut with(&["--voice", "voices/russian.intone", "--", "env"]))).unwrap();
    assert!(seen.contains("\nLD_PRELOAD=preload-hts.so") && seen.contains("/two words"), "{seen}");
    assert!(seen.contains(&format!("INTONE_VOICE={}/voices/russian.intone", root().display())));
    assert!(refusal(&mut with(&["flite"])).contains("preload-flite.so"));
    assert!(refusal(&mut with(&["--voice", "absent.intone", "env"])).contains("absent.intone"));
    assert!(refusal(&mut with(&["no-such-program"])).contains("no-such-program"));
}
