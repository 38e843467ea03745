//! A FUSE mount that shows another directory is as near or as far as that directory.
#![cfg(target_os = "linux")]

use crate::slow_mount::mount;
use crate::support::slow_mount::{Server, keep_mounts_to_this_thread};
use crate::support::{OnTerminal, Run, Sandbox, is_installed, requires};

const EDITED: &str = "git init -q; touch f; git add f; git commit -qm one; echo >f";

struct Bound<'a>(&'a Sandbox, &'a str);

impl<'a> Bound<'a> {
    fn new(sandbox: &'a Sandbox, source: &str, mount_point: &'a str) -> Self {
        sandbox.sh(&format!(
            "mkdir -p {mount_point}; bindfs {source} {mount_point}"
        ));
        Self(sandbox, mount_point)
    }
}

impl Drop for Bound<'_> {
    fn drop(&mut self) {
        self.0.command("umount").args(["-l", self.1]).run();
    }
}

/// With no timeout in its config, since that would ask for git on any mount.
fn sandbox() -> Option<Sandbox> {
    let may_mount = keep_mounts_to_this_thread().is_ok() && std::fs::exists("/dev/fuse").ok()?;
    if !(requires("bindfs") && is_installed("a FUSE that mounts", may_mount)) {
        return None;
    }
    let sandbox = Sandbox::new();
    sandbox.config("");
    Some(sandbox)
}

fn counts_as_network(sandbox: &Sandbox, dir: &str) -> bool {
    let screen = sandbox.wodilist(dir).on_terminal(80, 24);
    screen.last_line().starts_with("network mount")
}

#[test]
fn over_a_disk_it_is_local() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.sh(&format!("mkdir 'a dir'; cd 'a dir'; {EDITED}"));
    let _bound = Bound::new(&sandbox, "'a dir'", "bound");
    assert!(!counts_as_network(&sandbox, "bound"));
}

#[test]
fn over_a_share_it_is_a_network_mount() {
    let Some(sandbox) = sandbox() else { return };
    let Some(_share) = mount(&sandbox, "far", Server::default(), EDITED) else {
        return;
    };
    let _bound = Bound::new(&sandbox, "far", "bound");
    assert!(counts_as_network(&sandbox, "bound"));
}
