//! F0 files as people and other tools save them.

use crate::common::{Random, root, run};
use intone::io::read_f0;
use std::{fs, process::Command};

const CLEAN: [f32; 5] = [0.0, 120.5, 131.25, 0.0, 99.0];

fn read_at(bytes: impl AsRef<[u8]>, frame_period: f64) -> intone::Result<Vec<f32>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a take.f0");
    fs::write(&path, bytes).unwrap();
    read_f0(path, frame_period)
}

fn read(bytes: impl AsRef<[u8]>) -> intone::Result<Vec<f32>> {
    read_at(bytes, 0.005)
}

#[track_caller]
fn assert_close(actual: &[f32], expected: &[f32]) {
    crate::common::assert_same_contour(actual, expected, 0.01, "F0");
}

fn lf0() -> Vec<u8> {
    CLEAN.map(|hz| if hz > 0.0 { hz.ln() } else { -1e10 }.to_le_bytes()).concat()
}

fn npy(header: &str) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat()
}

#[test]
fn every_spelling_gives_the_clean_result() {
    for text in [
        "0\n120.5\n131.25\n0\n99\n",
        "\u{feff}F0\r\n 0\r\n\r\n\t1.205e2\r131.25\n-1\n99",
        "# made by a tracker\nnan\n120,5\n131,25\n--undefined--\n99\n",
        "0,0\n120,5\n131,25\n0,0\n99,0\n",
        "0,,\n120.5,,\n131.25,,\n0,,\n99,,\n,,\n",
        "0 0\n0.005 120.5\n0.01 131.25\n0.015 0\n0.02 99\n",
        "Time_s   F0_Hz\n0.0025 --undefined--\n0.0075 120.5\n0.0125 131.25\n0.0175 NaN\n0.0225 99\n",
        "0,000\t0\n0,005\t120,5\n0,010\t131,25\n0,015\t0\n0,020\t99\n",
        "Take 1\ntime;f0\n0;0\n0,005;120,5\n0,01;131,25\n0,015;NA\n0,02;99\n",
        "time,f0\n0,\n0.005,120.5\n0.01, 131.25\n0.015,\n0.02,99\n",
        "\"0\",\"0\"\n\"0,005\",\"120,5\"\n\"0,01\",\"131,25\"\n\"0,015\",\"0\"\n\"0,02\",\"99\"\n",
        "time (ms),F0\n0,0\n5,120.5\n10,131.25\n15,0\n20,99\n",
        "# shift 5 ms\n0 0\n0.005 120.5\n0.01 131.25\n0.015 0\n0.02 99\n",
        "EST_File Track\nDataType ascii\nNumFrames 5\nNumChannels 1\nFrameShift 0.00000\nVoicingEnabled true\n\
         EST_Header_End\n0 0 -1\n0.005 1 120.5\n0.01 1 131.25\n0.015 0 -1\n0.02 1 99\n",
        "0.0075 120.5\n0.0125 131.25\n0.0225 99\n",
        // CREPE, pYIN's flag and its negative guesses, a pandas index, and columns in another order.
        "time,frequency,confidence\n0,80,0.1\n0.005,120.5,0.9\n0.01,131.25,0.8\n0.015,300,0.4\n0.02,99,0.7\n",
        "f0,voiced_flag,voiced_prob\n80,False,0.6\n120.5,True,0.3\n131.25,True,1\n,False,0\n99,True,1\n",
        "0,-80\n0.005,120.5\n0.01,131.25\n0.015,-131\n0.02,99\n",
        ",time,f0\n0,0,\n1,0.005,120.5\n2,0.01,131.25\n3,0.015,\n4,0.02,99\n",
        ",0\n0,0\n1,120.5\n2,131.25\n3,0\n4,99\n",
        "Pitch (Hz);energy;Time (ms)\n0;3;0\n120,5;9;5\n131,25;8;10\n0;2;15\n99;7;20\n",
    ] {
        assert_eq!(read(text).expect(text), CLEAN, "{text}");
        let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(utf16).expect(text), CLEAN, "{text}");
    }
    assert_close(&read(lf0()).unwrap(), &CLEAN);
    // NumPy wrote these.
    for name in ["column.npy", "pairs.npy"] {
        assert_eq!(read_f0(root().join("fuzz/seeds/f0").join(name), 0.005).unwrap(), CLEAN, "{name}");
    }
}

#[test]
fn praats_objects_give_the_values_that_praat_lists() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        Read from file: "/usr/share/festival/voices/russian/msu_ru_nsh_clunits/wav/ru_0002.wav"
        To Pitch: 0.005, 60, 300
        Save as text file: "long.Pitch"
        Save as short text file: "short.Pitch"
        frames = Get number of frames
        for frame to frames
            time = Get time from frame number: frame
            hz = Get value in frame: frame, "Hertz"
            appendInfoLine: time, " ", hz
        endfor
        Down to PitchTier
        Save as text file: "long.PitchTier"
        Save as short text file: "short.PitchTier"
        Save as PitchTier spreadsheet file: "spreadsheet.PitchTier"
        Create PitchTier: "stylised", 0, 0.4
        Add point: 0.1, 100
        Add point: 0.3, 200
        Save as text file: "stylised.PitchTier"
    "#;
    let path = |name: &str| folder.path().join(name);
    fs::write(path("make.praat"), script).unwrap();
    let listing = run(Command::new("praat").args(["--no-pref-files", "--run"]).arg(path("make.praat")));
    let listed = read(listing).unwrap();
    assert!(listed.iter().filter(|&&hz| hz > 0.0).count() > 300);
    for name in ["long.Pitch", "short.Pitch", "long.PitchTier", "short.PitchTier", "spreadsheet.PitchTier"] {
        // A PitchTier ends at its last voiced frame.
        let mut frames = read_f0(path(name), 0.005).unwrap();
        frames.resize(listed.len(), 0.0);
        assert_close(&frames, &listed);
    }
    assert_close(&read_f0(path("stylised.PitchTier"), 0.1).unwrap(), &[100.0, 125.0, 175.0, 200.0]);
}

#[test]
fn times_are_resampled() {
    let text = "0.005 100\n0.015 200\n0.025 0\n0.035 150\n";
    assert_close(&read(text).unwrap(), &[100.0, 118.92, 168.18, 200.0, 0.0, 0.0, 150.0, 150.0]);
    assert_close(&read_at("0.005 100\n0.015 400\n0.025 0\n0.035 0\n", 0.02).unwrap(), &[200.0, 0.0]);
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    let text = [
        ("", "no F0 values"),
        ("time f0\n", "no F0 values"),
        ("0\n4.79\n", "line 2: 4.79 looks like ln F0"),
        ("-1e10\n4.79\n", "looks like ln F0"),
        ("12O.5\n121\n", "line 1: \"12O.5\" is not a number"),
        ("time,f0\nabout 0,120\n0.005,121\n", "line 2"),
        ("120\n#DIV/0!\n121\n", "line 2"),
        ("１２０\n121\n", "line 1"),
        ("120\ninf\n", "line 2"),
        ("0,120\n5,121\n10,122\n", "decimals or columns"),
        ("0 120\n1 121\n2 122\n", "not the seconds"),
        ("0.01 120\n0.005 121\n", "must rise"),
        ("0 120\n121\n", "line 2: it has one column"),
        ("120 1 0.5 0.9\n", "more than two columns"),
        ("Time_s F0_st__1Hz\n0 85\n", "must be in Hz"),
        ("F0 (semitones re 1 Hz)\n85\n", "must be in Hz"),
        ("EST_File Track\nDataType binary2\nEST_Header_End\n\0", "binary2"),
        ("time mel\n0 120\n", "must be in Hz"),
        ("time,f0_midi\n0,60\n", "must be in Hz"),
        ("time,f0_raw,f0_smooth\n0,120,121\n", "may be its F0"),
        (",f0\n0,120\n7,121\n", "not numbered one by one"),
        ("\"ooTextFile\"\n\"Intensity 2\"\n0 1", "it is a Praat Intensity"),
        ("\"ooTextFile\"\n\"PitchTier\"\n0 1 1e12", "over the limit"),
        ("0 120\n0.005 120\n0.01 120\n1e18 120\n", "over the limit"),
        ("EST_File Track\nNumFrames 99999999999\nNumChannels 1\nEST_Header_End\n", "over the limit"),
        ("EST_File Track\nNumFrames 2\nNumChannels 1\nEST_Header_End\n0 1 100\n", "declares 2 frames"),
    ];
    let binary = [
        (CLEAN.map(f32::to_le_bytes).concat(), "float32 Hz"),
        (CLEAN.map(|hz| f64::from(hz).to_le_bytes()).concat(), "float64 Hz"),
        ([-1e10, 4.8].map(f32::to_be_bytes).concat(), "big-endian"),
        (lf0()[..19].to_vec(), "neither binary lf0 nor text"),
        (npy("'descr': '<f4', 'shape': (80, 300)"), "has the shape [80, 300]"),
        (npy("'descr': '|O', 'shape': (3,)"), "not of plain numbers"),
        (npy("'descr': '<f4', 'shape': (3,)"), "declares 3 numbers"),
        (npy("'descr': '<f4', 'shape': (99999999999,)"), "over the limit"),
    ];
    for (bytes, cause) in text.map(|(text, cause)| (text.into(), cause)).into_iter().chain(binary) {
        let message = read(bytes).expect_err(cause).to_string();
        assert!(message.contains("a take.f0") && message.contains(cause), "{cause}: {message}");
    }
}

#[test]
#[ignore = "needs speech-tools; `make test-platforms` runs it"]
fn other_tools_tracks_from_the_speech_tools_match_their_own_listing() {
    let folder = tempfile::tempdir().unwrap();
    let tool = |line: &str| {
        let words: Vec<_> = line.split(' ').collect();
        run(Command::new(words[0]).args(&words[1..]).current_dir(&folder))
    };
    tool("pda /usr/share/festival/voices/russian/msu_ru_nsh_clunits/wav/ru_0002.wav -otype est -o pda.est");
    // The first point is at 5 ms, where frame 1 starts.
    let expected = [vec![0.0], read(tool("ch_track pda.est -otype ascii")).unwrap()].concat();
    assert!(expected.iter().filter(|&&hz| hz > 0.0).count() > 300);
    tool("ch_track pda.est -otype est_binary -o binary.est");
    let mut random = Random(1);
    for name in ["pda.est", "binary.est"] {
        let bytes = fs::read(folder.path().join(name)).unwrap();
        assert_close(&read(&bytes).unwrap(), &expected);
        assert!(read(&bytes[..bytes.len() / 2]).unwrap_err().to_string().contains("declares"));
        for _ in 0..300 {
            let mut damaged = bytes.clone();
            damaged[random.below(400)] = random.bits() as u8;
            assert!(read(damaged).unwrap_or_default().iter().all(|hz| (0.0..=5000.0).contains(hz)));
        }
    }
}
