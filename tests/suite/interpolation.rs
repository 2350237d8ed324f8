//! What interpolation does beyond hts_engine's `-i`.

use crate::common::{ONA, SLT, assert_same_contour, root, synthetic};
use intone::io::LabelFile;
use intone::{ErrorKind, Form, Generator, Speaker, Voice};

fn random_voice(seed: u64, delta: &str) -> Voice<'static> {
    Voice::from_vec(synthetic::htsvoice(seed, 5, &["1 1.0", delta], true)).unwrap()
}

#[test]
fn another_speaker_is_mapped_from_the_blend_and_not_from_the_first_voice() {
    let file = LabelFile::parse(synthetic::labels(1, 60).as_bytes(), "labels").unwrap();
    let (a, b) = (random_voice(3, "3 -0.5 0.0 0.5"), random_voice(4, "3 -0.5 0.0 0.5"));
    assert!((a.speaker().mean - b.speaker().mean).abs() > 0.1, "the voices must differ");
    let mapped = |mut generator: Generator<'_>| {
        generator.set_speaker(Some(Speaker { mean: 300.0, deviation: 20.0 })).unwrap();
        generator.generate(&file.labels()).unwrap().to_vec(Form::Log)
    };
    let mixed = mapped(Generator::interpolating(&[(&a, 0.0), (&b, 1.0)]).unwrap());
    assert_same_contour(&mixed, &mapped(Generator::new(&b)), 1e-6, "all of the second voice");
}

#[test]
fn voices_with_other_window_coefficients_do_not_mix() {
    let (a, b) = (random_voice(3, "3 -0.5 0.0 0.5"), random_voice(4, "3 -1.0 1.0 0.0"));
    let error = Generator::interpolating(&[(&a, 1.0), (&b, 1.0)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);

    let (slt, ona) = (Voice::open(SLT).unwrap(), Voice::open(ONA).unwrap());
    let file = LabelFile::read(root().join("demo/question.lab")).unwrap();
    let mut generator = Generator::interpolating(&[(&slt, 1.0), (&ona, 1.0)]).unwrap();
    assert!(generator.generate(&file.labels()).unwrap().log_f0().iter().any(|&value| value > 5.0));
}
