//! Real network filesystems with their default options, and a delay between client and server.
//! Nothing leaves this machine. The benchmark uses this too.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::slow_mount::keep_mounts_to_this_thread;

pub const SFTP_SERVER: &str = "/usr/lib/openssh/sftp-server";

#[derive(Clone, Copy)]
pub enum Client {
    Sshfs,
    /// Over WebDAV, as a cloud drive would be.
    Rclone,
}

/// Only the thread that made it sees it, and the programs that this thread starts.
pub struct NetworkMount {
    mount_point: PathBuf,
    programs: Vec<Child>,
    wire: Wire,
    /// Keeps rclone away from the user's config and cache.
    home: tempfile::TempDir,
}

#[derive(Clone)]
struct Wire {
    round_trip: Duration,
    requests: Arc<AtomicUsize>,
}

impl NetworkMount {
    /// Shows `source` at `mount_point`. It takes root and `/dev/fuse`.
    pub fn new(
        client: Client,
        round_trip: Duration,
        source: &Path,
        mount_point: &Path,
    ) -> io::Result<Self> {
        keep_mounts_to_this_thread()?;
        let beneath = mount_point.metadata()?.dev();
        let mut mount = Self {
            mount_point: mount_point.to_owned(),
            programs: Vec::new(),
            wire: Wire {
                round_trip,
                requests: Arc::default(),
            },
            home: tempfile::tempdir()?,
        };
        match client {
            Client::Sshfs => mount.start_sshfs(source)?,
            Client::Rclone => mount.start_rclone(source)?,
        }
        wait_until(|| {
            mount_point
                .metadata()
                .is_ok_and(|metadata| metadata.dev() != beneath)
        })?;
        Ok(mount)
    }

    /// How many the server has had since this was last called.
    pub fn take_requests(&self) -> usize {
        self.wire.requests.swap(0, SeqCst)
    }

    fn start_sshfs(&mut self, source: &Path) -> io::Result<()> {
        let (client, near) = UnixStream::pair()?;
        let (far, server) = UnixStream::pair()?;
        self.wire
            .carry(near.try_clone()?, far.try_clone()?, sftp_packets());
        self.wire.carry(far, near, |_| 0);

        let mut sshfs = Command::new("sshfs");
        sshfs.args(["-f", "-o", "passive", &format!(":{}", source.display())]);
        sshfs.arg(&self.mount_point);
        for (mut command, socket) in [(Command::new(SFTP_SERVER), server), (sshfs, client)] {
            let socket = OwnedFd::from(socket);
            self.start(command.stdin(socket.try_clone()?).stdout(socket))?;
        }
        Ok(())
    }

    fn start_rclone(&mut self, source: &Path) -> io::Result<()> {
        let listen = || TcpListener::bind((Ipv4Addr::LOCALHOST, 0));
        let front = listen()?;
        let server = listen()?.local_addr()?;
        let mut serve = Command::new("rclone");
        serve.args(["serve", "webdav", "--addr", &server.to_string()]);
        self.start(serve.arg(source))?;
        wait_until(|| TcpStream::connect(server).is_ok())?;

        let url = format!("http://{}", front.local_addr()?);
        let wire = self.wire.clone();
        thread::spawn(move || -> io::Result<()> {
            loop {
                let near = front.accept()?.0;
                let far = TcpStream::connect(server)?;
                near.set_nodelay(true).and(far.set_nodelay(true))?;
                wire.carry(near.try_clone()?, far.try_clone()?, http_requests);
                wire.carry(far, near, |_| 0);
            }
        });
        let mut mount = Command::new("rclone");
        mount.args(["mount", "--webdav-url", &url, ":webdav:"]);
        self.start(mount.arg(&self.mount_point))
    }

    fn start(&mut self, command: &mut Command) -> io::Result<()> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        command.env_clear().env("PATH", path);
        command.env("HOME", self.home.path()).stderr(Stdio::null());
        command.spawn().map(|child| self.programs.push(child))
    }
}

impl Drop for NetworkMount {
    fn drop(&mut self) {
        let mut umount = Command::new("umount");
        let _ = umount.arg("-l").arg(&self.mount_point).output();
        for program in &mut self.programs {
            let _ = program.kill().and_then(|()| program.wait());
        }
    }
}

impl Wire {
    /// One direction. Any amount can be on its way at once, as on a real network.
    fn carry(
        &self,
        mut from: impl Read + Send + 'static,
        mut to: impl Write + Send + 'static,
        mut count_requests: impl FnMut(&[u8]) -> usize + Send + 'static,
    ) {
        let wire = self.clone();
        let (sender, on_the_way) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(length @ 1..) = from.read(&mut buffer) {
                let bytes = &buffer[..length];
                wire.requests.fetch_add(count_requests(bytes), SeqCst);
                let _ = sender.send((Instant::now() + wire.round_trip / 2, bytes.to_vec()));
            }
        });
        thread::spawn(move || {
            for (arrival, bytes) in on_the_way {
                thread::sleep(arrival.saturating_duration_since(Instant::now()));
                let _ = to.write_all(&bytes);
            }
        });
    }
}

/// Each packet starts with its length.
fn sftp_packets() -> impl FnMut(&[u8]) -> usize {
    let mut pending = Vec::new();
    move |bytes| {
        pending.extend_from_slice(bytes);
        let mut packets = 0;
        while let Some(&length) = pending.first_chunk()
            && let end = 4 + u32::from_be_bytes(length) as usize
            && end <= pending.len()
        {
            pending.drain(..end);
            packets += 1;
        }
        packets
    }
}

fn http_requests(bytes: &[u8]) -> usize {
    const END_OF_FIRST_LINE: &[u8] = b" HTTP/1.1\r\n";
    let windows = bytes.windows(END_OF_FIRST_LINE.len());
    windows
        .filter(|&window| window == END_OF_FIRST_LINE)
        .count()
}

fn wait_until(holds: impl Fn() -> bool) -> io::Result<()> {
    for _ in 0..3000 {
        if holds() {
            return Ok(());
        }
        thread::sleep(Duration::from_millis(5));
    }
    Err(io::Error::other("the mount did not come up"))
}
