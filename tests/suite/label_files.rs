//! Label files in each format.

use crate::common::{intone, root, run};
use intone::io::LabelFile;
use std::process::Command;

fn read(text: &str) -> Vec<String> {
    let file = LabelFile::parse(text.as_bytes(), "test").unwrap();
    let line = |label: &intone::Label<'_>| {
        format!("{} {}", label.end.unwrap_or(0), str::from_utf8(label.text).unwrap())
    };
    file.labels().iter().map(line).collect()
}

#[test]
fn formats_agree() {
    for text in [
        "0 1000000 sil -3.5\n1000000 2000000 AH0 -1\n",
        "\u{feff}0\t0,1\tsil\r0,1\t0,2\tAH0",
        "0 500000 sil[2] sil\n500000 1000000 sil[3]\n1000000 2000000 AH0[2]\n",
        "#!MLF!#\n\"*/a.lab\"\n0 1000000 sil\n1000000 2000000 AH0\n.\n",
        "0 1000000 'sil'\n1000000 2000000 \\101H0\n",
        "0 1000000 silB\n1000000 2000000 AH0\n",
        r#""Praat chronological TextGrid text file" 0 0.2 1 "IntervalTier" "MAU" 0 0.2 1 0 0.1 "<p:>" 1 0.1 0.2 "AH0""#,
        ";; a comment\nutt-1 1 0.00 0.10 SIL\nutt-1 1 0.10 0.10 AH0_S 0.98\n",
        "utt A 0.10 0.10 AH0\n",
        "0.000000\t0.100000\t\n\\\t80.000000\t900.000000\n0.100000\t0.200000\tAH0\n",
        "0.000000\t0.000000\tsil\n0.100000\t0.100000\tAH0\n0.200000\t0.200000\t\n",
        "start end phone\n0.0 0.1 sil\n0.1 0.2 AH0\n",
        "separator ;\n#\n0.1 125 pau\n0.2 125 AH0\n",
        r#""ooTextFile" "TextGrid" 0 0.2 <exists> 1 "IntervalTier" "phones" 0 0.2 2 0 0.1 "" 0.1 0.2 "AH0""#,
    ] {
        assert_eq!(read(text), ["1000000 pau", "2000000 ax start=word stress=0"], "{text}");
    }
}

#[test]
fn a_higher_level_names_the_words() {
    let labels = read("0 900000 AY1 \"i\\303\\247e cream\"\n900000 2000000 S\n2000000 3000000 IY1 \\042e\n");
    assert!(
        labels[0].contains(" word=içe_cream ") && labels[2].contains("start=word word=\"e "),
        "{labels:?}"
    );
    // X-SAMPA's marks are not HTK's.
    assert_eq!(read("r\\\n\"a"), ["0 r\\ start=word stress=1", "0 a"]);
}

#[test]
fn syllables_take_legal_onsets() {
    assert_eq!(read("EH1\nK\nS\nT\nR\nAH0")[1..4], ["0 k", "0 s start=syllable stress=0", "0 t"]);
}

#[test]
fn what_is_not_phone_labels_is_refused_by_name() {
    for (text, cause) in [
        ("0 80 a\n80 150 b\n150 300 a", "milliseconds"),
        ("; speech\n_ 100\nh 60\nou 200 50 120\n", "MBROLA"),
        ("u1 1 0.00 0.10 7\nu1 1 0.10 0.20 12\n", "int2sym.pl"),
        ("u1 1 0.00 0.10 a\nu2 1 0.00 0.20 b\n", "it holds 2 utterances"),
        ("u1 rec 0.0 1.5\nu2 rec 1.5 3.0\n", "Kaldi `segments`"),
        ("1\n00:00:01,000 --> 00:00:02,000\nHello\n", "SubRip"),
        ("<?xml version=\"1.0\"?>\n<a/>", "XML"),
        ("{\"words\": []}", "JSON"),
        ("Hello there, how are you?", "must first be aligned"),
        ("n/a 0.1 sil\n0.1 0.2 a\n0.2 0.3 b\n", "line 1: its start and end must be numbers"),
        ("0.0 0.1 sil\n0.1 O.2 a\n0.2 0.3 b\n", "line 2: its start and end must be numbers"),
        ("EST_File utterance\nStream_Items\n", "cut short"),
    ] {
        let error = LabelFile::parse(text.as_bytes(), "test").unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

/// A TextGrid of tiers, each a name and its intervals' texts, a tenth of a second each unless they give an end.
fn grid(tiers: &[(&str, &str)]) -> String {
    let tier = |(name, texts): &(&str, &str)| {
        let mut start = 0.0;
        let intervals = texts.split('|').map(|text| {
            let (text, end) =
                text.split_once('@').map_or((text, start + 0.1), |(text, end)| (text, end.parse().unwrap()));
            format!("{} {end} \"{text}\"\n", std::mem::replace(&mut start, end))
        });
        let intervals = Vec::from_iter(intervals);
        format!("\"IntervalTier\" \"{name}\" 0 {start} {}\n{}", intervals.len(), intervals.concat())
    };
    format!(
        "\"ooTextFile\" \"TextGrid\" 0 1 <exists> {}\n{}",
        tiers.len(),
        String::from_iter(tiers.iter().map(tier))
    )
}

#[test]
fn words_come_from_their_tier_also_after_a_gap() {
    for tier in ["words", "ORT", "ORT-MAU", "speaker - words"] {
        let labels = read(&grid(&[(tier, "oh@0.1|no!@0.33"), ("MAU", "o|@0.13|n|o")]));
        assert_eq!(labels[0], "1000000 o start=word word=oh", "{tier}");
        assert_eq!(labels[2], "2300000 n start=word word=no punctuation=!", "{tier}");
    }
}

#[test]
fn a_wrong_interval_count_is_named() {
    let text = grid(&[("phones", "a|b|a")]).replace(" 3\n", " 2\n");
    let file = LabelFile::parse(text.as_bytes(), "test").unwrap();
    assert_eq!(file.labels().len(), 3);
    assert!(file.warnings().any(|warning| warning.contains("is given as 2, but it has 3")));
}

#[test]
fn praat_agrees_on_every_backslash_spelling() {
    let table = std::fs::read_to_string(root().join("tables/praat-trigraphs.txt")).unwrap();
    let spellings =
        Vec::from_iter(table.lines().skip(1).flat_map(|line| line.split(' ')).map(|entry| &entry[..3]));
    let quoted = spellings.join("-").replace('"', "\"\"");
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, format!("writeInfo: backslashTrigraphsToUnicode$ (\"{quoted}\")")).unwrap();
    let converted =
        run(Command::new("praat").args(["--no-pref-files", "--utf8", "--run"]).arg(script.path()));
    let text = grid(&[("words", "WORD"), ("phones", "a")]).replace("WORD", &quoted);
    assert_eq!(
        read(&text),
        [format!("1000000 a start=word word={}", String::from_utf8(converted).unwrap().trim())]
    );
}

#[test]
fn a_festival_utterance_gives_what_festival_says_of_it() {
    let saved = tempfile::NamedTempFile::new().unwrap();
    let script = format!(
        r#"(begin (voice_kal_diphone) (set! u (utt.synth (Utterance Text "Yes, is the window open?"))) (utt.save u {:?})
        (mapcar (lambda (s) (format t "%s %f %s %s\n" (item.name s) (item.feat s "end")
            (item.feat s "R:SylStructure.parent.stress") (item.feat s "syl_initial"))) (utt.relation.items u 'Segment)))"#,
        saved.path()
    );
    let listing = String::from_utf8(run(Command::new("festival").args(["-b", &script]))).unwrap();
    let file = LabelFile::read(saved.path()).unwrap();
    assert_eq!(file.labels().len(), listing.lines().count());
    for (label, line) in file.labels().iter().zip(listing.lines()) {
        let [phone, end, stress, is_first] = Vec::from_iter(line.split(' '))[..] else { panic!("{line}") };
        let words = Vec::from_iter(str::from_utf8(label.text).unwrap().split(' '));
        assert_eq!(words[0], phone);
        assert!((label.end.unwrap() as f64 / 1e7 - end.parse::<f64>().unwrap()).abs() < 1e-4, "{line}");
        assert_eq!(
            words.contains(&&*format!("stress={stress}")),
            is_first == "1" && phone != "pau",
            "{line}"
        );
    }
    let all = read(&std::fs::read_to_string(&saved).unwrap()).join("\n");
    for facts in
        ["word=Yes pos=content punctuation=,", "word=the pos=det", "word=open pos=content punctuation=?"]
    {
        assert!(all.contains(facts), "{all}");
    }
    run(intone(["generate"]).arg(saved.path()));
}

#[test]
fn praats_own_textgrids_read_alike_in_each_form() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        Create TextGrid: 0, 0.8, "words phones", ""
        phones$# = {"", "HH", "AH0", "L", "OW1", "Y", "UW1", "sil"}
        for i to 8
            if i < 8
                Insert boundary: 2, i / 10
            endif
            Set interval text: 2, i, phones$#[i]
        endfor
        Insert boundary: 1, 0.1
        Insert boundary: 1, 0.5
        Insert boundary: 1, 0.7
        Set interval text: 1, 2, "héllo"
        Set interval text: 1, 3, "you"
        Save as text file: "long.TextGrid"
        Save as short text file: "short.TextGrid"
        Save as chronological text file: "chronological.TextGrid"
    "#;
    std::fs::write(folder.path().join("make.praat"), script).unwrap();
    let mut praat = Command::new("praat");
    assert!(
        praat
            .args(["--no-pref-files", "--run"])
            .arg(folder.path().join("make.praat"))
            .status()
            .unwrap()
            .success()
    );
    for name in ["long.TextGrid", "short.TextGrid", "chronological.TextGrid"] {
        let file = LabelFile::read(folder.path().join(name)).unwrap();
        let texts: Vec<_> =
            file.labels().iter().map(|label| String::from_utf8_lossy(label.text).into_owned()).collect();
        let has = |index: usize, words: &str| {
            words.split(' ').all(|word| texts[index].split(' ').any(|own| own == word))
        };
        assert!(has(0, "pau") && has(1, "hh start=word word=héllo stress=0") && has(2, "ax"), "{texts:?}");
        assert!(
            has(3, "l start=syllable stress=1") && has(5, "y start=word word=you") && has(7, "pau"),
            "{texts:?}"
        );
        assert_eq!(file.labels()[7].end, Some(8_000_000));
    }
}
