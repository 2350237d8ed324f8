//! Pictures, read back by an XML parser and a PNG decoder.

use crate::common::{SLT, intone, refusal, root, run, shared};
use intone::plot::{Band, Figure, Panel, Series};
use roxmltree::Document;
use std::fs;
use tempfile::TempDir;
use tiny_skia::Pixmap;

const FIRST_COLOUR: &str = "#0072b2";

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().into()).collect()
}

/// The lines of one colour, without the legend's sample.
fn lines(svg: &str, colour: &str) -> Vec<Vec<(f64, f64)>> {
    let document = Document::parse(svg).unwrap();
    let point =
        |text: &str| text.split_once(',').map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).unwrap();
    let lines = document.descendants().filter(|node| node.attribute("stroke") == Some(colour)).skip(1);
    lines.map(|node| node.attribute("points").unwrap().split(' ').map(point).collect()).collect()
}

fn plot(command: &mut std::process::Command) -> String {
    String::from_utf8(run(command.args(["-o", "-"]))).unwrap()
}

#[test]
fn both_formats_put_a_contour_at_its_ticks_and_keep_its_gaps() {
    let series = Series::contour("voice", &[100.0, 100.0, 0.0, 200.0, 200.0], 0.1);
    let figure = Figure::new("").size(640, 400).panel(Panel::new("Hz").logarithmic().series(series));
    let (svg, png) = (figure.to_svg().unwrap(), Pixmap::decode_png(&figure.to_png().unwrap()).unwrap());
    assert_eq!((png.width(), png.height()), (640, 400));
    let (document, lines) = (Document::parse(&svg).unwrap(), lines(&svg, FIRST_COLOUR));
    assert_eq!(lines.len(), 2);
    for (line, hz) in lines.iter().zip(["100", "200"]) {
        let tick = document.descendants().find(|node| node.text() == Some(hz)).unwrap();
        let baseline: f64 = tick.attribute("y").unwrap().parse().unwrap();
        assert!((0.0..6.0).contains(&(baseline - line[0].1)));
        let pixel = png.pixel((line[0].0 + line[1].0) as u32 / 2, line[0].1 as u32).unwrap();
        assert!(pixel.red() < 80 && pixel.blue() > 150, "{pixel:?}");
    }
}

#[test]
fn markup_and_control_characters_stay_text() {
    let text = "<script>\"'&amp;]]>\0\x1b\u{ffff}";
    let panel = Panel::new(text).alone(text).series(Series::dots(text, [(0.5, 1.0)]));
    let figure = Figure::new(text).panel(panel.band(Band::new("<b>").interval(0.0..1.0, text)));
    let texts = texts(&figure.to_svg().unwrap());
    let shown = "<script>\"'&amp;]]>\u{fffd}\u{fffd}\u{fffd}";
    assert_eq!(texts.iter().filter(|text| *text == shown).count(), 5);
    assert!(texts.contains(&"<b>".into()) && figure.to_png().is_ok());
}

#[test]
fn the_font_has_latin_ipa_and_cyrillic() {
    let png = |title| Figure::new(title).size(200, 200).panel(Panel::new("")).to_png().unwrap();
    let lacking = png("\u{10fffd}");
    assert!(["ė", "ʃ", "ɕ", "ж"].into_iter().all(|title| png(title) != lacking));
}

#[test]
fn extreme_values_give_a_sound_picture() {
    let values = [0.0, 1.0, 1.0 + 1e-15, -1e99, 1e-320, f64::MAX, f64::NAN, f64::NEG_INFINITY];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let panel = Panel::new("y")
            .series(Series::line("line", [(a, b), (b, a)]))
            .series(Series::stems("stems", [(a, b)]))
            .series(Series::steps("steps", [(a..b, a)]))
            .band(Band::new("band").with_guides().interval(a..b, "text"));
        let figure =
            Figure::new("").size(200, 300).panel(panel.clone()).panel(panel.logarithmic().alone("x"));
        let svg = figure.to_svg().unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.len() < 50_000, "{a}, {b}");
        figure.to_png().unwrap();
    }
}

#[test]
fn plain_labels_show_their_words() {
    let folder = TempDir::new().unwrap();
    let (labels, f0) = (folder.path().join("a.lab"), folder.path().join("a.f0"));
    fs::write(&labels, "0 1000000 sil\n1000000 2000000 d word=<да>\n2000000 4000000 a stress=1\n").unwrap();
    fs::write(&f0, "120\n".repeat(80)).unwrap();
    let texts = texts(&plot(intone(["plot", "--title", "Yes", "--contour"]).arg(f0).arg(labels)));
    for expected in ["Yes", "a.f0", "sil", "d", "a", "<да>", "F0 (Hz)"] {
        assert!(texts.contains(&expected.into()), "{expected} is not in {texts:?}");
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn a_long_utterance_wraps_and_keeps_its_phones() {
    let corpus = shared("corpora/ru");
    let labels = crate::common::files(&corpus.join("lab"), "lab");
    let longest = labels.iter().max_by_key(|path| path.metadata().unwrap().len()).unwrap();
    let texts = texts(&plot(intone(["plot", "--corpus"]).arg(&corpus).arg(longest.file_stem().unwrap())));
    assert!(texts.iter().filter(|text| *text == "Time (s)").count() > 1);
    let mut shown = texts.iter();
    for line in fs::read_to_string(longest).unwrap().lines() {
        let phone = line.split(['-', '+']).nth(1).unwrap();
        assert!(shown.any(|text| text == phone), "{phone} is missing");
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn a_recording_is_tracked_and_drawn_under_the_voice() {
    let corpus = shared("corpora/en");
    let wav = &crate::common::files(&corpus.join("wav"), "wav")[0];
    let labels = corpus.join("lab").join(wav.file_name().unwrap()).with_extension("lab");
    let svg = plot(intone(["plot", "--voice", SLT, "--reference"]).arg(wav).arg(labels));
    assert!(["#b4b4b4", FIRST_COLOUR].iter().all(|colour| lines(&svg, colour).concat().len() > 100));
}

#[test]
fn untimed_labels_take_the_voices_times_or_are_refused() {
    let folder = TempDir::new().unwrap();
    let (labels, f0) = (folder.path().join("a.lab"), folder.path().join("a.f0"));
    let timed = fs::read_to_string(root().join("demo/question.lab")).unwrap();
    let untimed: Vec<_> = timed.lines().filter_map(|line| line.split_whitespace().last()).collect();
    fs::write(&labels, untimed.join("\n")).unwrap();
    assert!(texts(&plot(intone(["plot", "--voice", SLT]).arg(&labels))).contains(&"pau".into()));
    fs::write(&f0, "120\n").unwrap();
    let message = refusal(intone(["plot", "-o", "-", "--contour"]).arg(f0).arg(labels));
    assert!(message.contains("a.lab: line 1") && message.contains("no times"), "{message}");
}

#[test]
fn bad_requests_leave_no_file() {
    let folder = TempDir::new().unwrap();
    for (name, size, cause) in
        [("a.pdf", "800x400", ".svg or .png"), ("a.png", "99999x400", "8000"), ("a.svg", "big", "1200x500")]
    {
        let mut command = intone(["plot", "--voice", SLT, "--size", size, "-o"]);
        assert!(
            refusal(command.arg(folder.path().join(name)).arg(root().join("demo/question.lab")))
                .contains(cause)
        );
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
