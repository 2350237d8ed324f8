//! What training learns of a speaker's accents and endings. The speakers are real contours with known shapes added.

use crate::common::figures::assert_figure;
use crate::common::prosody::{Tune, median, spoken};
use crate::common::speech::{corpus, options, plain_english, trained};
use intone::corpus::{Corpus, Recording};
use intone::io::LabelFile;
use intone::{Family, Generator, Label, Voice};

fn note(voice: &Voice<'_>, shape: &str) -> String {
    voice.notes().find(|note| note.0 == format!("intonation of {shape}")).unwrap().1.into()
}

/// Our corpus in plain labels with no accents or tones. `change` may alter each utterance's labels and F0.
fn speaker(change: impl Fn(usize, &mut Vec<String>, &[std::ops::Range<usize>], &mut [f32])) -> Corpus {
    let rewrite = |(number, recording): (usize, Recording)| {
        let labels = recording.labels.labels();
        let frame = |time: Option<i64>| ((time.unwrap() + 25_000) / 50_000) as usize;
        let frames = Vec::from_iter(labels.iter().map(|label| frame(label.start)..frame(label.end)));
        let is_kept = |fact: &&str| !fact.starts_with("accent=") && !fact.starts_with("end_tone=");
        let bare = |line: &str| Vec::from_iter(line.split(' ').filter(is_kept)).join(" ");
        let (mut lines, mut f0) =
            (Vec::from_iter(plain_english(&labels).lines().map(bare)), recording.f0.clone());
        change(number, &mut lines, &frames, &mut f0);
        Recording::new(
            recording.name.clone(),
            LabelFile::parse(lines.join("\n").as_bytes(), "plain").unwrap(),
            f0,
        )
    };
    Corpus::from_recordings(
        corpus("own", "train", 60).recordings.into_iter().enumerate().map(rewrite).collect(),
        0.005,
    )
    .unwrap()
}

fn raise(f0: &mut [f32], semitones: impl Fn(f32) -> f32) {
    let length = f0.len() as f32;
    f0.iter_mut()
        .enumerate()
        .for_each(|(frame, hz)| *hz *= (semitones((frame as f32 + 0.5) / length) / 12.0).exp2());
}

#[test]
fn a_stray_tone_does_not_make_a_tone_language() {
    for (every, table) in [(20, "en"), (1, "tonal")] {
        let corpus = speaker(|number, lines, _, _| {
            if number % every == 0 {
                lines[1] += " tone=2";
            }
        });
        let voice = trained(&corpus, &options(Family::Mean));
        assert!(voice.notes().any(|note| note == ("intonation table", table)), "{table}");
    }
}

#[test]
fn questions_are_learned_from_a_speaker_who_has_them() {
    let corpus = speaker(|number, lines, frames, f0| {
        let last = lines.len() - 2;
        lines[last] += if number % 2 == 0 { " punctuation=?" } else { " punctuation=." };
        let syllable = lines[..=last].iter().rposition(|line| line.contains("start=")).unwrap();
        raise(&mut f0[frames[syllable].start..], |_| if number % 2 == 0 { 9.0 } else { 0.0 });
    });
    let voice = trained(&corpus, &options(Family::Mean));
    assert!(note(&voice, "question").starts_with("learned from 2"), "{}", note(&voice, "question"));
    assert!(note(&voice, "exclamation").starts_with("supplied: 0 examples"));
    let end = |text| Tune::of(&mut Generator::new(&voice), &spoken(text)).end();
    let rise = end("It is opening?") - end("It is opening.");
    assert!((7.5..10.5).contains(&rise), "{rise}");
}

#[test]
fn accents_are_learned_from_the_recorded_pitch() {
    let with_accents = |size: f32| {
        let corpus = speaker(|_, lines, frames, f0| {
            for first in (0..lines.len()).filter(|&label| lines[label].contains("stress=1 pos=content")) {
                let end = (first + 1..lines.len()).find(|&label| lines[label].contains("start=")).unwrap();
                raise(&mut f0[frames[first].start..frames[end].start], |place| size * (3.0 * place).min(1.0));
            }
        });
        trained(&corpus, &options(Family::Mean))
    };
    let (flat, marked) = (with_accents(0.0), with_accents(5.0));
    assert!(note(&flat, "L+H*").starts_with("supplied"), "{}", note(&flat, "L+H*"));
    assert!(note(&marked, "L+H*").starts_with("learned"), "{}", note(&marked, "L+H*"));
    let vowel =
        |text| median(Tune::of(&mut Generator::new(&marked), &spoken(text)).over(4..5).iter().copied());
    let lift = vowel("The door/accent=L+H* is opening.") - vowel("The door/accent=NONE is opening.");
    assert_figure("semitones of a learned accent", lift);
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn lexical_tones_survive_a_question() {
    let corpus = corpus("zh", "train", 20);
    let mut generator = Generator::new(&trained(&corpus, &options(Family::Ttilt)));
    for tone in 1..=4 {
        let mut say = |sign: &str| {
            let last = format!("m start=word tone={tone} punctuation={sign}");
            let lines =
                ["sil", "t start=word tone=1", "a1", &last, &format!("a{tone}"), "sil"].map(String::from);
            let labels: Vec<_> = (0..)
                .zip(&lines)
                .map(|(at, line)| Label::timed(line, at * 1_500_000, (at + 1) * 1_500_000))
                .collect();
            generator.generate(&labels).unwrap().log_f0()[125..145].to_vec()
        };
        let added =
            Vec::from_iter(say("？").iter().zip(say("。")).filter(|pair| pair.1 > 0.0).map(|(a, b)| a - b));
        assert!(
            added[0] > 0.1 && added.iter().all(|value| (value - added[0]).abs() < 0.005),
            "tone {tone}: {added:?}"
        );
    }
}
