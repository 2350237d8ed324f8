//! Momel stylisation, on a known spline, on real speech and through `intone fit`.

use crate::common::figures::assert_figure;
use crate::common::speech::corpus;
use crate::common::{Random, intone, refusal, run, shared};
use intone::analysis::Momel;

const KNOWN: [(f64, f64); 7] =
    [(0.2, 150.0), (0.5, 210.0), (0.85, 140.0), (1.2, 190.0), (1.5, 130.0), (1.85, 170.0), (2.2, 110.0)];

/// The spline through `KNOWN` with jitter, a consonant's dip, a gap, and silence at both ends.
fn spoken(period: f64) -> Vec<f32> {
    let mut random = Random(1);
    let mut hz = |time: f64| {
        let pair = KNOWN.windows(2).find(|pair| (pair[0].0..pair[1].0).contains(&time))?;
        let part = (time - pair[0].0) / (pair[1].0 - pair[0].0);
        let eased = if part < 0.5 { 2.0 * part * part } else { 1.0 - 2.0 * (1.0 - part).powi(2) };
        let dip = if (1.17..1.21).contains(&time) { 0.8 } else { 1.0 };
        let hz = (pair[0].1 + (pair[1].1 - pair[0].1) * eased) * dip + 0.5 * random.normal();
        (!(0.64..0.7).contains(&time)).then_some(hz as f32)
    };
    (0..(2.5 / period) as usize).map(|frame| hz((frame as f64 + 0.5) * period).unwrap_or(0.0)).collect()
}

#[test]
fn recovers_known_targets_and_holds_the_boundary_values() {
    for period in [0.002, 0.005, 0.01] {
        let f0 = spoken(period);
        let momel = Momel::fit(&f0, period).unwrap();
        let targets: Vec<_> = momel.targets().collect();
        for (time, hz) in KNOWN {
            let near = |target: &(f64, f64)| (target.0 - time).abs() < 0.04 && (target.1 - hz).abs() < 5.0;
            assert!(targets.iter().any(near), "{period}: no target near {time} s in {targets:?}");
        }
        assert!(targets.len() <= KNOWN.len() + 4, "{period}: {targets:?}");
        let voiced: Vec<f64> = f0.iter().filter(|&&hz| hz > 0.0).map(|&hz| hz.into()).collect();
        assert_eq!((momel.hz_at(0.1), momel.hz_at(2.4)), (voiced[0], voiced[voiced.len() - 1]));
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn follows_real_speech_with_few_targets() {
    let corpus = corpus("en", "train", 50);
    let (mut errors, mut seconds, mut targets) = (Vec::new(), 0.0, 0);
    for recording in &corpus.recordings {
        let momel = Momel::fit(&recording.f0, 0.005).unwrap();
        let voiced = recording.f0.iter().enumerate().filter(|(_, hz)| **hz > 0.0);
        errors.extend(
            voiced.map(|(frame, &hz)| (momel.hz_at((frame as f64 + 0.5) * 0.005) / f64::from(hz)).ln().abs()),
        );
        seconds += recording.f0.len() as f64 * 0.005;
        targets += momel.targets().len();
    }
    // The median, because the spline is meant to miss consonants' dips and the tracker's leaps.
    errors.sort_by(f64::total_cmp);
    let (median, rate) = (errors[errors.len() / 2], targets as f64 / seconds);
    assert_figure("momel en: median error", median);
    assert_figure("momel en: targets a second", rate);
}

#[test]
fn any_contour_gives_ordered_positive_targets_or_an_error() {
    let mut random = Random(2);
    for _ in 0..500 {
        let values = [0.0, 100.0, 100.0, 101.0, 104.0, 400.0, f32::NAN, f32::MAX, 1e-30];
        let kinds = 1 + random.below(values.len());
        let f0: Vec<f32> = (0..random.below(120)).map(|_| values[random.below(kinds)]).collect();
        let Ok(momel) = Momel::fit(&f0, [0.0005, 0.005, 0.1][random.below(3)]) else {
            assert!(!f0.iter().any(|&hz| hz > 0.0));
            continue;
        };
        let targets: Vec<_> = momel.targets().collect();
        assert!(targets.is_sorted_by(|a, b| a.0 < b.0), "{targets:?}");
        assert!(targets.iter().all(|&(time, hz)| hz > 0.0 && momel.hz_at(time + 0.001).is_finite()));
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn the_command_prints_and_draws_targets() {
    let corpus = shared("corpora/en");
    let (folder, wav) =
        (tempfile::tempdir().unwrap(), crate::common::files(&corpus.join("wav"), "wav").remove(0));
    let (name, plot) = (wav.file_stem().unwrap().to_str().unwrap(), folder.path().join("fit.svg"));
    for input in [wav.clone(), corpus.join(format!("f0/{name}.f0"))] {
        let labels = corpus.join(format!("lab/{name}.lab"));
        let printed = run(intone(["fit", "--labels"]).arg(labels).arg("--plot").arg(&plot).arg(input));
        let printed = String::from_utf8(printed).unwrap();
        let hz: Vec<f64> =
            printed.lines().map(|line| line.split_once(' ').unwrap().1.parse().unwrap()).collect();
        assert!(hz.len() > 6 && hz.iter().all(|hz| (70.0..400.0).contains(hz)), "{printed}");
        assert!(std::fs::read_to_string(&plot).unwrap().contains("Momel spline"));
    }
    let silent = folder.path().join("silent.f0");
    std::fs::write(&silent, "0\n0\n0\n").unwrap();
    assert!(refusal(intone(["fit"]).arg(&silent)).contains("silent.f0: no frame is voiced"));
    assert!(refusal(intone(["fit", "--plot", "fit.pdf"]).arg(&wav)).contains(".svg or .png"));
}
