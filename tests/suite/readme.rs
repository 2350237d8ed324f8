//! The README's figures are those of the pages that it sums up.

use crate::common::{root, run};
use std::process::Command;

#[test]
fn the_family_table_is_current() {
    run(Command::new(root().join("scripts/update-readme.sh")).arg("--check"));
}
