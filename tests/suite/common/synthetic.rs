//! Random `.htsvoice` files of shapes that no public voice has. The stock `hts_engine` plays them.

use super::Random;

const QUESTIONS: &str =
    "QS Vowel { \"*-a+*\",\"*-i+*\" }\nQS AfterStop { \"t-*\",\"k?-*\" }\nQS Last { \"*+*u\" }\n\n";
const LEAVES: usize = 4;

fn trees(states: usize) -> Vec<u8> {
    let rows = "{\n 0 Vowel -1 -2\n -1 Last \"s_1\" \"s_2\"\n -2 AfterStop \"s_3\" \"s_4\"\n}\n";
    (QUESTIONS.to_string()
        + &(0..states).map(|state| format!("{{*}}[{}]\n{rows}", state + 2)).collect::<String>())
        .into()
}

fn pdf(trees: usize, mut record: impl FnMut(usize) -> Vec<f64>) -> Vec<u8> {
    let values = (0..trees * LEAVES).flat_map(|leaf| record(leaf % LEAVES));
    let counts = (0..trees).map(|_| (LEAVES as u32).to_le_bytes());
    counts.chain(values.map(|value| (value as f32).to_le_bytes())).flatten().collect()
}

/// The usual static, delta and acceleration windows.
pub const WINDOWS: &[&str] = &["1 1.0", "3 -0.5 0.0 0.5", "3 1.0 -2.0 1.0"];

/// A kind of number in a voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    DurationMean,
    DurationVariance,
    StaticMean,
    DynamicMean,
    StaticVariance,
    DynamicVariance,
    VoicedWeight,
    GvMean,
    GvWeight,
}

/// A voice for the phones of `labels`. Each window is a count and its coefficients.
pub fn htsvoice(seed: u64, states: usize, windows: &[&str], gv: bool) -> Vec<u8> {
    altered_htsvoice(seed, states, windows, gv, |_, value| value)
}

/// The same, with each random number passed through `alter`.
pub fn altered_htsvoice(
    seed: u64,
    states: usize,
    windows: &[&str],
    gv: bool,
    mut alter: impl FnMut(Field, f64) -> f64,
) -> Vec<u8> {
    let mut random = Random(seed);
    let mut draw = |field, low, high| alter(field, random.between(low, high));
    let durations = pdf(1, |_| {
        let fields = [Field::DurationMean, Field::DurationVariance].map(|field| vec![field; states]).concat();
        fields.into_iter().map(|field| draw(field, 0.3, 30.0 / states as f64)).collect()
    });
    let pitch = pdf(states, |leaf| {
        let mut record = vec![draw(Field::StaticMean, 4.8, 5.4)];
        record.extend((1..windows.len()).map(|_| draw(Field::DynamicMean, -0.005, 0.005)));
        record.push(draw(Field::StaticVariance, 0.002, 0.02));
        record.extend((1..windows.len()).map(|_| draw(Field::DynamicVariance, 0.0001, 0.001)));
        record.push(draw(Field::VoicedWeight, if leaf >= 2 { 0.85 } else { 0.0 }, 1.0));
        record
    });
    let mut parts = vec![
        ("DURATION_PDF", vec![durations]),
        ("DURATION_TREE", vec![trees(1)]),
        ("STREAM_WIN[MCP]", vec![b"1 1.0\n".to_vec()]),
        ("STREAM_WIN[LF0]", windows.iter().map(|window| format!("{window}\n").into()).collect()),
        ("STREAM_PDF[MCP]", vec![pdf(states, |_| vec![1.0, 0.1, 0.1, 1.0, 1.0, 1.0])]),
        ("STREAM_PDF[LF0]", vec![pitch]),
        ("STREAM_TREE[MCP]", vec![trees(states)]),
        ("STREAM_TREE[LF0]", vec![trees(states)]),
    ];
    if gv {
        parts.push((
            "GV_PDF[LF0]",
            vec![pdf(1, |_| vec![draw(Field::GvMean, 0.01, 0.03), draw(Field::GvWeight, 1e-5, 50.0)])],
        ));
        parts.push(("GV_TREE[LF0]", vec![trees(1)]));
    }
    let mut header = format!(
        "[GLOBAL]\nHTS_VOICE_VERSION:1.0\nSAMPLING_FREQUENCY:16000\nFRAME_PERIOD:80\nNUM_STATES:{states}\nNUM_STREAMS:2\n\
         STREAM_TYPE:MCP,LF0\nFULLCONTEXT_FORMAT:TEST\nFULLCONTEXT_VERSION:1.0\nGV_OFF_CONTEXT:\"*-pau+*\"\nCOMMENT:\n\
         [STREAM]\nVECTOR_LENGTH[MCP]:3\nVECTOR_LENGTH[LF0]:1\nIS_MSD[MCP]:0\nIS_MSD[LF0]:1\nNUM_WINDOWS[MCP]:1\n\
         NUM_WINDOWS[LF0]:{}\nUSE_GV[MCP]:0\nUSE_GV[LF0]:{}\nOPTION[MCP]:ALPHA=0.42\nOPTION[LF0]:\n[POSITION]\n",
        windows.len(),
        u8::from(gv)
    );
    let mut data = Vec::new();
    for (key, parts) in parts {
        let ranges = parts.iter().map(|part| {
            data.extend(part);
            format!("{}-{}", data.len() - part.len(), data.len() - 1)
        });
        header += &format!("{key}:{}\n", ranges.collect::<Vec<_>>().join(","));
    }
    [header.as_bytes(), b"[DATA]\n", &data].concat()
}

/// A label file of `count` triphones, with times off the frame grid.
pub fn labels(seed: u64, count: usize) -> String {
    let random = &mut Random(seed);
    let phones: Vec<_> = (0..count + 2).map(|_| ["a", "i", "a", "t", "kh", "pau"][random.below(6)]).collect();
    let mut time = 0;
    let line = |phones: &[&str]| {
        let start = time;
        time += 25_000 * (1 + random.below(60));
        format!("{start} {time} {}-{}+{}\n", phones[0], phones[1], phones[2])
    };
    phones.windows(3).map(line).collect()
}
