//! Edits and pins, on a voice of every family and on imported ones.

use crate::common::speech::plain_english;
use crate::common::{SLT, files, intone, refusal, root, run};
use intone::io::LabelFile;
use intone::{Edit, ErrorKind, Form, Generator, Voice};
use std::ops::Range;

const SEMITONE: f64 = std::f64::consts::LN_2 / 12.0;

/// ln F0 of each frame, NaN where unvoiced.
struct Frames(Vec<f64>);

impl Frames {
    fn voiced(&self, frames: Range<usize>) -> Vec<f64> {
        let voiced: Vec<f64> = self.0[frames].iter().copied().filter(|value| !value.is_nan()).collect();
        assert!(!voiced.is_empty());
        voiced
    }

    fn minus(&self, other: &Self) -> Self {
        assert!(self.0.iter().zip(&other.0).all(|(a, b)| a.is_nan() == b.is_nan()), "the voicing changed");
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a - b).collect())
    }

    fn all_near(&self, frames: Range<usize>, value: f64) -> bool {
        self.voiced(frames).iter().all(|own| (own - value).abs() < 1e-5)
    }

    fn largest_step(&self) -> f64 {
        self.0.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max)
    }
}

struct Case {
    voice: Voice<'static>,
    file: LabelFile,
    plain: Frames,
    /// The labels and frames of the second to fourth words, and of the third.
    outer: (Range<usize>, Range<usize>),
    inner: (Range<usize>, Range<usize>),
}

fn generate(
    voice: &Voice<'_>,
    file: &LabelFile,
    edit: impl FnOnce(&mut Generator<'_>) -> intone::Result<()>,
) -> Frames {
    let mut generator = Generator::new(voice);
    edit(&mut generator).unwrap();
    let hz = generator.generate(&file.labels()).unwrap().to_vec(Form::Hz);
    Frames(hz.into_iter().map(|hz| if hz > 0.0 { f64::from(hz).ln() } else { f64::NAN }).collect())
}

impl Case {
    fn edited(&self, edit: impl FnOnce(&mut Generator<'_>) -> intone::Result<()>) -> Frames {
        generate(&self.voice, &self.file, edit)
    }
}

fn cases() -> impl Iterator<Item = Case> {
    let paths = files(&root().join("tests/voices"), "intone")
        .into_iter()
        .chain([SLT.into(), "/usr/share/festival/f2bf0lr.scm".into()]);
    paths.map(|path| {
        println!("{}", path.display());
        let (voice, file) =
            (Voice::open(path).unwrap(), LabelFile::read(root().join("demo/phrases.lab")).unwrap());
        let ranges: Vec<_> =
            Generator::new(&voice).generate(&file.labels()).unwrap().label_frames().collect();
        let words = file.words().unwrap();
        let span =
            |labels: Range<usize>| (labels.clone(), ranges[labels.start].start..ranges[labels.end - 1].end);
        let (outer, inner) = (span(words[1].start..words[3].end), span(words[2].clone()));
        Case { plain: generate(&voice, &file, |_| Ok(())), voice, file, outer, inner }
    })
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

#[test]
fn spans_nest_keep_the_detail_and_have_smooth_edges() {
    for case in cases() {
        let (outer, inner, end) = (&case.outer.1, &case.inner.1, case.plain.0.len());
        let edited = case.edited(|generator| {
            generator.add_edit(case.inner.0.clone(), Edit::Semitones(-1.0))?;
            generator.add_edit(case.outer.0.clone(), Edit::Semitones(4.0))
        });
        let change = edited.minus(&case.plain);
        assert!(
            change.all_near(inner.start + 8..inner.end - 8, 3.0 * SEMITONE)
                && change.all_near(outer.end + 8..end, 0.0)
        );
        assert!(change.largest_step() < 0.5 * SEMITONE);
    }
}

#[test]
fn an_inner_mean_overrules_an_outer_one() {
    for case in cases() {
        let whole = case.edited(|generator| generator.add_edit(.., Edit::Mean(120.0)));
        assert!((mean(whole.voiced(0..whole.0.len()).into_iter().map(f64::exp)) - 120.0).abs() < 0.01);
        let nested = case.edited(|generator| {
            generator.add_edit(case.inner.0.clone(), Edit::Mean(150.0))?;
            generator.add_edit(.., Edit::Mean(120.0))
        });
        assert!((mean(nested.voiced(case.inner.1.clone()).into_iter().map(f64::exp)) - 150.0).abs() < 0.01);
    }
}

#[test]
fn hz_add_and_ranges_scale() {
    for case in cases() {
        let all = 0..case.plain.0.len();
        let (before, raised) =
            (case.plain.voiced(all.clone()), case.edited(|generator| generator.add_edit(.., Edit::Hz(25.0))));
        assert!(
            before
                .iter()
                .zip(raised.voiced(all.clone()))
                .all(|(a, b)| (b.exp() - a.exp() - 25.0).abs() < 0.01)
        );
        let (wide, centre) =
            (case.edited(|generator| generator.add_edit(.., Edit::Range(2.0))), mean(before.iter().copied()));
        assert!(
            before.iter().zip(wide.voiced(all)).all(|(a, b)| (b - centre - 2.0 * (a - centre)).abs() < 1e-5)
        );
    }
}

#[test]
fn emphasis_lifts_its_word_and_endings_move_as_asked() {
    for case in cases() {
        let peak = |frames: &Frames| frames.voiced(case.inner.1.clone()).into_iter().fold(0.0, f64::max);
        let [reduced, moderate, strong] = [-1.0, 1.0, 2.0].map(|strength| {
            peak(&case.edited(|generator| generator.add_edit(case.inner.0.clone(), Edit::Emphasis(strength))))
        });
        assert!(
            reduced < peak(&case.plain) && peak(&case.plain) + 0.5 * SEMITONE < moderate && moderate < strong
        );
        for semitones in [5.0, -5.0] {
            let ended = case.edited(|generator| generator.add_edit(.., Edit::Ending(semitones)));
            let voiced = ended.voiced(0..ended.0.len());
            assert!(
                (voiced[voiced.len() - 1] - voiced[voiced.len() - 41] - semitones * SEMITONE).abs() < 1e-4
            );
            assert!(ended.minus(&case.plain).all_near(0..case.outer.1.end, 0.0));
        }
    }
}

#[test]
fn pins_are_met_and_let_go() {
    for case in cases() {
        let voiced: Vec<usize> =
            (0..case.plain.0.len()).filter(|&frame| !case.plain.0[frame].is_nan()).collect();
        let pins = [(voiced[90], 150.0), (voiced[10], 260.0), (voiced[40], 220.0)];
        let pinned = case.edited(|generator| {
            pins.iter().try_for_each(|&(frame, hz)| generator.add_pin(frame as f64 * 0.005, hz))
        });
        assert!(pins.iter().all(|&(frame, hz)| (pinned.0[frame].exp() - hz).abs() < 0.01));
        let change = pinned.minus(&case.plain);
        assert!(change.all_near(voiced[90] + 31..change.0.len(), 0.0) && change.largest_step() < SEMITONE);
    }
}

#[test]
fn edits_reach_the_targets_and_can_be_cleared() {
    for case in cases() {
        let mut generator = Generator::new(&case.voice);
        generator.add_edit(.., Edit::Range(0.0)).unwrap();
        let targets: Vec<_> = generator.generate(&case.file.labels()).unwrap().targets().collect();
        assert!(targets.len() > 1 && targets.iter().all(|target| (target.hz - targets[0].hz).abs() < 0.01));
        generator.add_edit(2..999, Edit::Hz(1.0)).unwrap();
        assert_eq!(generator.generate(&case.file.labels()).err().unwrap().kind(), ErrorKind::InvalidArgument);
        generator.clear_edits();
        assert!(
            generator
                .generate(&case.file.labels())
                .unwrap()
                .targets()
                .any(|target| (target.hz - targets[0].hz).abs() > 2.0)
        );
    }
}

#[test]
fn the_emphasis_key_and_the_command_give_the_same_edit() {
    let (voice, path) = (Voice::built_in().unwrap(), root().join("demo/statement.lab"));
    let file = LabelFile::read(&path).unwrap();
    let word = file.words().unwrap()[2].clone();
    let expected = generate(&voice, &file, |generator| {
        generator.set_expression(0.0)?;
        generator.add_edit(word.clone(), Edit::Emphasis(2.0))
    });
    let mut lines: Vec<String> = plain_english(&file.labels()).lines().map(String::from).collect();
    lines[word.start] += " emphasis=2";
    // With expression, the key also makes its word the nucleus.
    let keyed = LabelFile::parse(lines.join("\n").as_bytes(), "plain").unwrap();
    let keyed = generate(&voice, &keyed, |generator| generator.set_expression(0.0));
    assert!(keyed.minus(&expected).all_near(0..keyed.0.len(), 0.0));

    let text =
        String::from_utf8(run(intone(["generate", "--expression", "0", "--emphasis", "2@w3"]).arg(&path)))
            .unwrap();
    let printed = Frames(
        text.lines()
            .map(|line| if line == "0" { f64::NAN } else { line.parse::<f64>().unwrap().ln() })
            .collect(),
    );
    assert!(printed.minus(&expected).all_near(0..printed.0.len(), 0.0));
    assert!(refusal(intone(["generate", "--shift", "-2st@w99"]).arg(&path)).contains("no word 99"));
    assert!(refusal(intone(["generate", "--mean", "nan"]).arg(&path)).contains("from 20 to 2000"));
}
