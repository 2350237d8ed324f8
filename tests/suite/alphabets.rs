//! How bare phones are read: their alphabet, and the symbols that are not plain phones.

use crate::common::{intone, run};
use intone::Voice;
use intone::io::{Alphabet, LabelFile};
use std::fs;

fn file(phones: &str) -> LabelFile {
    LabelFile::parse(phones.replace(' ', "\n").as_bytes(), "test").unwrap()
}

fn labels(file: &LabelFile) -> String {
    Vec::from_iter(file.labels().iter().map(|label| str::from_utf8(label.text).unwrap())).join(", ")
}

#[test]
fn marks_and_suffixes_do_not_change_the_phones_around_them() {
    for mark in ["br", "{NS}", "<laugh>", "[NOISE]", "+BREATH+", "SIL_S"] {
        let text = if mark.ends_with("_S") { format!("{mark} M_B AA1_E") } else { format!("{mark} M AA1") };
        assert_eq!(labels(&file(&text)), "pau, m start=word stress=1, aa", "{mark}");
    }
    assert_eq!(labels(&file("AH0_S M_B AE1_I N_E")), "ax start=word stress=0, m start=word stress=1, ae, n");
    assert_eq!(labels(&file("b \\sw n \\'1\\ae")), "b start=word stress=0, ə, n start=syllable stress=1, æ");
}

#[test]
fn aishells_finals_keep_their_tones() {
    assert_eq!(
        labels(&file("sh iii4 y i1 h ua1 rr")),
        "sh start=word tone=4, iii4, y start=syllable tone=1, i1, h start=syllable tone=1, ua1, rr"
    );
}

#[test]
fn the_user_can_overrule_the_alphabet() {
    let mut phones = file("m a1 m a2");
    assert_eq!(labels(&phones), "m start=word tone=1, a1, m start=syllable tone=2, a2");
    phones.set_alphabet(Alphabet::IpaStress);
    assert_eq!(labels(&phones), "m start=word stress=1, a, m start=syllable stress=2, a");
}

#[test]
fn a_corpus_has_one_alphabet_which_its_voice_keeps() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    // Alone, the last would pass for ARPAbet.
    let recordings =
        [("a", "zh ang1 x iao3 q ing4 uo2"), ("b", "j ia1 c ong2 sh i4 ei3"), ("c", "m ao1 l ao2 b ao1 n")];
    assert_eq!(file(recordings[2].1).alphabet(), Some(Alphabet::Arpabet));
    for (name, phones) in recordings {
        let line = |(index, phone)| format!("0.{index} 0.{} {phone}\n", index + 1);
        fs::write(path(&format!("{name}.lab")), String::from_iter(phones.split(' ').enumerate().map(line)))
            .unwrap();
        fs::write(path(&format!("{name}.f0")), "200\n210\n".repeat(70)).unwrap();
    }
    let train = |options: &[&str]| {
        let mut command =
            intone(["train", "--method", "mean", "--trust-corpus", "--corpus", ".", "-o", "v.intone"]);
        let said =
            String::from_utf8(command.args(options).current_dir(&folder).output().unwrap().stderr).unwrap();
        let voice = Voice::load(path("v.intone")).expect(&said);
        let kept = voice.notes().find(|note| note.0 == "alphabet").unwrap().1.to_string();
        assert!(said.contains(&format!("read as {kept}")), "{said}");
        let read =
            run(intone(["generate", "--voice", "v.intone", "--format", "labels", "c.lab"])
                .current_dir(&folder));
        (kept, String::from_utf8(read).unwrap())
    };
    let (alphabet, read) = train(&[]);
    assert!(
        alphabet == "pinyin" && read.contains("tone=2") && !read.contains("stress"),
        "{alphabet}: {read}"
    );
    assert_eq!(train(&["--alphabet", "ipa"]).0, "ipa");
}
