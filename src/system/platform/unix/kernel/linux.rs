//! What only Linux offers for processes and threads.

use std::os::fd::OwnedFd;
use std::process::Child;

use rustix::process::{Pid, PidfdFlags, pidfd_open};
use rustix::thread::{
    CpuSet, SecureComputingMode, sched_getaffinity, sched_getcpu, sched_setaffinity,
    secure_computing_mode,
};

/// A descriptor that becomes readable when the child exits.
pub fn exit_descriptor(child: &Child) -> Option<OwnedFd> {
    pidfd_open(Pid::from_child(child), PidfdFlags::empty()).ok()
}

pub fn current_core() -> usize {
    sched_getcpu()
}

/// Moves this thread off `core` if it is there, and leaves it free to go anywhere afterwards.
pub fn leave_core(core: usize) {
    // A seccomp filter can kill the process for this call, so skip it under one.
    let is_filtered = secure_computing_mode() != Ok(SecureComputingMode::Disabled);
    if is_filtered || core >= CpuSet::MAX_CPU {
        return;
    }
    let Ok(allowed) = sched_getaffinity(None) else {
        return;
    };
    let mut others = allowed;
    others.unset(core);
    if sched_setaffinity(None, &others).is_ok() {
        let _ = sched_setaffinity(None, &allowed);
    }
}
