//! The system calls alone: two threads take turns at `getdents64` and each `statx` their batch.
//! Then a listing that was made beforehand is written out.

use std::hint::black_box;
use std::io::Write;
use std::thread;

use rustix::fs::{self, AtFlags, Mode, OFlags, RawDir, StatxFlags};

pub const FLAG: &str = "--floor";

pub fn run(listing: Option<&String>) {
    let dir = fs::open(".", OFlags::RDONLY | OFlags::DIRECTORY, Mode::empty()).unwrap();
    let wanted = StatxFlags::TYPE | StatxFlags::MODE | StatxFlags::SIZE | StatxFlags::MTIME;
    // The kernel makes reads of one descriptor take turns.
    let work = || {
        let mut buffer = Vec::with_capacity(32 << 10);
        let mut reader = RawDir::new(&dir, buffer.spare_capacity_mut());
        while let Some(entry) = reader.next() {
            let flags = AtFlags::SYMLINK_NOFOLLOW | AtFlags::NO_AUTOMOUNT;
            black_box(fs::statx(&dir, entry.unwrap().file_name(), flags, wanted).unwrap());
        }
    };
    thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
    if let Some(listing) = listing {
        std::io::stdout()
            .write_all(&std::fs::read(listing).unwrap())
            .unwrap();
    }
}
