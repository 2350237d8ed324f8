//! Timing, forms and memory, through the Rust API.

use crate::common::synthetic;
use intone::io::LabelFile;
use intone::{ErrorKind, Form, Generator, Label, Timing, UNVOICED_LOG_F0, Voice};

fn voice() -> Voice<'static> {
    Voice::from_vec(synthetic::htsvoice(3, 5, &["1 1.0", "3 -0.5 0.0 0.5", "3 1.0 -2.0 1.0"], true)).unwrap()
}

fn labels(count: usize) -> LabelFile {
    LabelFile::parse(synthetic::labels(1, count).as_bytes(), "labels").unwrap()
}

fn label_frames(generator: &mut Generator<'_>, labels: &[Label<'_>]) -> Vec<std::ops::Range<usize>> {
    generator.generate(labels).unwrap().label_frames().collect()
}

#[test]
fn boundaries_are_rounded_and_lengths_are_not() {
    let (file, mut generator) = (labels(300), Generator::new(&voice()));
    let labels = file.labels();
    for (seconds, ticks, speed) in
        [(0.005, 50_000, 1), (0.01, 100_000, 1), (0.0016, 16_000, 1), (0.005, 50_000, 2)]
    {
        generator.set_frame_period(seconds).unwrap();
        generator.set_speed(speed as f64).unwrap();
        let frame = |time: Option<i64>| ((time.unwrap() + ticks * speed / 2) / (ticks * speed)) as usize;
        let expected: Vec<_> = labels.iter().map(|label| frame(label.start)..frame(label.end)).collect();
        assert_eq!(label_frames(&mut generator, &labels), expected);
        let contour = generator.contour().unwrap();
        let states: Vec<_> = contour.state_frames().collect();
        assert!(states.windows(2).all(|pair| pair[0].end == pair[1].start));
        assert_eq!(contour.len(), expected[299].end);
    }
}

#[test]
fn gaps_are_unvoiced_but_rounding_is_no_gap() {
    let mut generator = Generator::new(&voice());
    generator.set_voicing_threshold(0.0).unwrap();
    let vowel = |start, end| Label::timed("a-a+a", start, end);
    let labels = [vowel(500_000, 1_024_999), vowel(1_025_000, 1_500_000), vowel(2_000_000, 2_500_000)];
    assert_eq!(label_frames(&mut generator, &labels), [10..20, 20..30, 40..50]);
    let voiced: Vec<bool> =
        generator.contour().unwrap().to_vec(Form::Hz).iter().map(|&hz| hz > 0.0).collect();
    assert_eq!(voiced, (0..50).map(|frame| frame >= 10 && !(30..40).contains(&frame)).collect::<Vec<_>>());
}

#[test]
fn labels_without_times_share_the_time_up_to_the_next() {
    let mut generator = Generator::new(&voice());
    let alone = label_frames(&mut generator, &[Label::new("a-a+a")])[0].len();
    let labels = [
        Label::new("a-a+a"),
        Label::new("a-a+a"),
        Label::timed("a-t+a", 5_000_000, 6_000_000),
        Label::new("a-a+a"),
    ];
    assert_eq!(label_frames(&mut generator, &labels), [0..50, 50..100, 100..120, 120..120 + alone]);
}

#[test]
fn times_may_lead_the_text_as_festival_writes_them() {
    let mut generator = Generator::new(&voice());
    let expected = generator.generate(&[Label::timed("t-a+a", 0, 900_000)]).unwrap().to_vec(Form::Hz);
    assert_eq!(
        generator.generate(&[Label::new("         0     900000 t-a+a\n")]).unwrap().to_vec(Form::Hz),
        expected
    );
}

#[test]
fn bad_times_name_their_label() {
    let mut generator = Generator::new(&voice());
    for (start, end, kind) in [
        (900_000, 2_000_000, ErrorKind::BadTimes),
        (2_000_000, 1_500_000, ErrorKind::BadTimes),
        (-5, 2_000_000, ErrorKind::BadTimes),
        (1_000_000, 1 << 45, ErrorKind::LimitExceeded),
        (1_000_000, 1 << 62, ErrorKind::LimitExceeded),
    ] {
        // hts_engine's alignment reads only the ends, and so lets labels overlap.
        let timings =
            if start == 900_000 { &[Timing::Labels][..] } else { &[Timing::Labels, Timing::HtsAlign] };
        for &timing in timings {
            generator.set_timing(timing);
            let error =
                generator.generate(&[Label::timed("a-a+a", 0, 1_000_000), Label::timed("a-a+a", start, end)]);
            let error = error.err().unwrap();
            assert_eq!((error.kind(), error.label()), (kind, Some(1)), "{error}");
        }
    }
}

#[test]
fn another_frame_period_samples_the_same_contour() {
    let (file, mut generator) = (labels(40), Generator::new(&voice()));
    let own = generator.generate(&file.labels()).unwrap().to_vec(Form::Log);
    generator.set_frame_period(0.015).unwrap();
    let coarse = generator.generate(&file.labels()).unwrap().to_vec(Form::Log);
    let centres: Vec<f32> = own.iter().copied().skip(1).step_by(3).collect();
    crate::common::assert_same_contour(&coarse, &centres, 1e-6, "15 ms frames");
}

#[test]
fn the_unbroken_contour_keeps_voiced_frames_and_bridges_the_rest() {
    let (file, mut generator) = (labels(40), Generator::new(&voice()));
    let contour = generator.generate(&file.labels()).unwrap();
    let (log, unbroken) = (contour.to_vec(Form::Log), contour.to_vec(Form::UnbrokenLog));
    assert!(log.contains(&UNVOICED_LOG_F0));
    for frame in 1..log.len() - 1 {
        let expected = if log[frame] == UNVOICED_LOG_F0 {
            (unbroken[frame - 1] + unbroken[frame + 1]) / 2.0
        } else {
            log[frame]
        };
        assert!((unbroken[frame] - expected).abs() < 1e-5, "frame {frame}");
    }
}

#[test]
fn the_hosts_durations_are_kept() {
    let (file, mut generator) = (labels(4), Generator::new(&voice()));
    let durations: Vec<u32> = (0..20).map(|state| state % 7).collect();
    for period in [0.005, 0.004] {
        generator.set_frame_period(period).unwrap();
        let contour = generator.generate_with_durations(&file.labels(), &durations).unwrap();
        assert_eq!(contour.state_frames().map(|frames| frames.len() as u32).collect::<Vec<_>>(), durations);
        let contour = generator.generate_with_durations(&file.labels(), &durations[..8]).unwrap();
        assert_eq!(contour.label_frames().collect::<Vec<_>>(), [0..1, 1..6, 6..15, 15..21]);
    }
    let uneven = generator.generate_with_durations(&file.labels(), &durations[..7]);
    assert_eq!(uneven.err().unwrap().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn lent_memory_gives_the_same_contour_or_an_error() {
    let (voice, file) = (voice(), labels(30));
    let expected = Generator::new(&voice).generate(&file.labels()).unwrap().to_vec(Form::Log);
    let mut outcomes = Vec::new();
    for words in (0..12_000).step_by(300) {
        let mut memory = vec![u64::MAX; words];
        let outcome = Generator::new_in(&voice, &mut memory)
            .generate(&file.labels())
            .map(|contour| contour.to_vec(Form::Log));
        outcomes.push(outcome.map(|contour| assert_eq!(contour, expected)).map_err(|error| error.kind()));
    }
    outcomes.dedup();
    assert_eq!(outcomes, [Err(ErrorKind::OutOfMemory), Ok(())]);
}
