//! An English corpus that needs only Debian's packages: our sentences, Festival's labels and the slt voice's F0.

use super::{SLT, root, run};
use intone::io::LabelFile;
use intone::{Form, Generator, Voice};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Festival's front end, without the synthesis.
const DUMP: &str = "(voice_cmu_us_slt_arctic_hts)
(define (dump utterance file)
  (mapcar (lambda (step) (step utterance))
          (list Initialize Text Token_POS Token POS Phrasify Word Pauses Intonation PostLex Duration))
  (hts_dump_feats utterance hts_feats_list file))
";

/// Written afresh in each run. Every fourth sentence is in `test.list`.
pub static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("own-corpus");
    _ = fs::remove_dir_all(&folder);
    ["lab", "f0"].iter().for_each(|kind| fs::create_dir_all(folder.join(kind)).unwrap());

    let text = fs::read_to_string(root().join("tests/hosts/festival-sentences.txt")).unwrap();
    let sentences: Vec<_> = text.lines().filter(|line| line.split(' ').count() >= 5).collect();
    let name = |index: usize| format!("own_{index:03}");
    let mut script = DUMP.to_string();
    for (index, sentence) in sentences.iter().enumerate() {
        script += &format!("(dump (Utterance Text {sentence:?}) \"lab/{}.lab\")\n", name(index));
    }
    fs::write(folder.join("dump.scm"), script).unwrap();
    run(Command::new("festival").args(["-b", "dump.scm"]).current_dir(&folder));

    let (mut slt, mut lists) = (Generator::new(&Voice::open(SLT).unwrap()), [String::new(), String::new()]);
    for index in 0..sentences.len() {
        let labels = LabelFile::read(folder.join(format!("lab/{}.lab", name(index)))).unwrap();
        let f0 = slt.generate(&labels.labels()).unwrap().to_vec(Form::Hz);
        let lines: String = f0.iter().map(|hz| format!("{hz}\n")).collect();
        fs::write(folder.join(format!("f0/{}.f0", name(index))), lines).unwrap();
        lists[usize::from(index % 4 == 3)] += &(name(index) + "\n");
    }
    fs::write(folder.join("train.list"), &lists[0]).unwrap();
    fs::write(folder.join("test.list"), &lists[1]).unwrap();
    folder
});
