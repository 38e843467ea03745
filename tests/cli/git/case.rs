//! Under `core.ignorecase`, a directory on disk can differ in case from that in the index.

use crate::support::Sandbox;

/// On a disk that minds case, hard links under the other spelling stand in for one that does not.
fn renamed_in_case() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir -p web/parts; touch web/parts/old web/parts/same");
    sandbox.sh(
        "git config core.ignorecase true; echo 1 > web/parts/old; mkdir -p web/Parts; \
         for it in old same; do test -e web/Parts/$it || ln web/parts/$it web/Parts; done",
    );
    sandbox
}

#[test]
fn an_edit_shows_in_the_directory_however_that_is_spelled() {
    let sandbox = renamed_in_case();
    assert_eq!(sandbox.marks("web/Parts"), "M old");
    assert_eq!(sandbox.marks("web/Parts/old"), "M web/Parts/old");
}

#[test]
fn an_untracked_file_in_the_spelling_of_the_disk_does_not_hide_it() {
    let sandbox = renamed_in_case();
    sandbox.write("web/Parts/new", "");
    assert_eq!(sandbox.marks("web/Parts"), "? new, M old");
    assert_eq!(sandbox.json_entry("web", "Parts")["git_status"], "M");
}
