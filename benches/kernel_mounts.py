#!/usr/bin/env python3
"""Compares the alias with GNU ls on Linux's own NFS and SMB clients.

Usage: benches/kernel_mounts.py BINARY [KIND,...]     KIND is nfs4, smb or nfs3

Server, client and the delay between them all run in one emulated machine without a network card,
which then runs this script as its first process. Its clock counts instructions, so a busy host
changes no figure. Needs root, and Debian's mmdebstrap, qemu-system-x86 and e2fsprogs. The machine
is kept in target/kernel-mounts. Exits with 1 if a listing breaks the rule below.
"""

import os
import pty
import re
import shutil
import subprocess
import sys
import termios
import time
from pathlib import Path

MORE_ROUND_TRIPS, MORE_REQUESTS = 2, 20
ROUND_TRIPS_MS = [0.3, 30]
PACKAGES = "linux-image-amd64,nfs-kernel-server,samba,cifs-utils,iproute2,mount,python3,git"

MOUNT = {
    "nfs4": "mount -t nfs -o vers=4 127.0.0.1:/ /mnt",
    "nfs3": "mount -t nfs -o vers=3,nolock 127.0.0.1:/srv /mnt",
    "smb": "mount -t cifs -o guest //127.0.0.1/srv /mnt",
}

SERVERS = """
mkdir -p /dev/pts; mount -t devpts devpts /dev/pts; ip link set lo up
modprobe -a nfsd nfs cifs; mount -t nfsd nfsd /proc/fs/nfsd
mkdir -p /run/rpcbind /run/samba; rpcbind
exportfs -o ro,fsid=0,no_root_squash,no_subtree_check 127.0.0.1:/srv
rpc.mountd; rpc.nfsd --grace-time 10 64
printf '[global]\\nmap to guest = bad user\\n[srv]\\npath = /srv\\nguest ok = yes\\n' >/etc/samba/smb.conf
smbd
"""

# Each is made in a directory of its name, three levels below the mount point.
FIXTURES = {
    "200 files": "seq 200 | factor | tr -d ' :' | tr 0-9 a-j | xargs touch",
    "3,000 files": "seq 3000 | factor | tr -d ' :' | tr 0-9 a-j | xargs touch",
    "60 directories": "seq 60 | tr 0-9 a-j | xargs mkdir",
    "a repository": "touch {a..j}; mkdir -p d{0..9}/e{0..19}; touch d{0..9}/e{0..19}/f{0..9}; "
    "git init -q; git add .; echo edit >a",
}


def shell(script, **options):
    subprocess.run(["bash", "-ec", script], check=True, **options)


def boot(binary, kinds):
    machine = Path(__file__).resolve().parent.parent / "target/kernel-mounts"
    root, disk = machine / "root", machine / "disk"
    if not (root / "initrd.img").exists():
        shutil.rmtree(root, ignore_errors=True)
        machine.mkdir(parents=True, exist_ok=True)
        shell(f"mmdebstrap --quiet --variant=apt --include={PACKAGES} bookworm root", cwd=machine)
    shutil.copy(binary, root / "usr/bin/wodilist")
    shutil.copy(__file__, root / "first.py")
    disk.unlink(missing_ok=True)
    shell("mkfs.ext4 -q -d root disk 2G >/dev/null", cwd=machine)

    arguments = "root=/dev/vda rw console=ttyS0 loglevel=0 mitigations=off panic=-1 fsck.mode=skip"
    emulator = subprocess.Popen(
        "qemu-system-x86_64 -icount shift=0,sleep=off -m 2G -nic none -nographic -no-reboot "
        "-kernel root/vmlinuz -initrd root/initrd.img -drive file=disk,format=raw,if=virtio".split()
        + ["-append", f"{arguments} quiet init=/first.py -- {kinds}"],
        cwd=machine, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
    )
    lines = []
    for line in emulator.stdout:
        lines.append(line.rstrip())
        if line.startswith("|"):
            print(lines[-1], flush=True)
    if "finished" not in lines:
        sys.exit("\n".join(["The machine stopped early:", *lines[-30:]]))
    sys.exit(any("MISSED" in line for line in lines))


def requests_so_far():
    nfs = re.findall(r"^rpc (\d+)", Path("/proc/net/rpc/nfs").read_text(), re.MULTILINE)
    smb = re.findall(r"^SMBs: (\d+)", Path("/proc/fs/cifs/Stats").read_text(), re.MULTILINE)
    return sum(map(int, nfs + smb))


def on_terminal(command):
    """Its milliseconds and requests."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    requests, start = requests_so_far(), time.perf_counter()
    lister = subprocess.Popen(command, stdout=terminal, stderr=terminal)
    os.close(terminal)
    try:
        while os.read(screen, 1 << 16):
            pass
    except OSError:  # Linux ends a closed terminal with an error.
        os.close(screen)
    assert lister.wait() == 0, command
    return (time.perf_counter() - start) * 1000, requests_so_far() - requests


def first_and_again(command, kind, round_trip, fixture):
    on_terminal([*command, "/usr"])  # Loads the program from the emulated disk.
    shell(f"tc qdisc replace dev lo root netem limit 99999 delay {round_trip / 2}ms; {MOUNT[kind]}")
    os.chdir(f"/mnt/home/user/{fixture}")
    first = on_terminal(command)
    time.sleep(0.5)
    again = on_terminal(command)
    os.chdir("/")
    shell("umount /mnt")
    return first, again


def medians(*case):
    """Of the first listings on three new mounts, and of the repeated ones."""
    mounts = [first_and_again(*case) for _ in range(3)]
    return [sorted(listings)[1] for listings in zip(*mounts)]


def compare(kind, fixture, flags):
    """The time beyond ls has two parts: work, which shows without any delay, and round trips."""
    for round_trip in [0, *ROUND_TRIPS_MS]:
        theirs = medians(["ls", "--color=auto", *flags], kind, round_trip, fixture)
        ours = medians(["wodilist", "--as-ls", *flags], kind, round_trip, fixture)
        beyond = [us[0] - them[0] for us, them in zip(ours, theirs)]
        if round_trip == 0:
            work = [max(it, 0) for it in beyond]
            continue
        trips = max(ms - own for ms, own in zip(beyond, work)) / round_trip
        requests = max(us[1] - them[1] for us, them in zip(ours, theirs))
        cells = [", ".join(f"{ms:.1f} ({count})" for ms, count in it) for it in (ours, theirs)]
        cells += [f"{max(work):.1f}", f"{trips:.2f}", str(requests)]
        verdict = "met" if trips <= MORE_ROUND_TRIPS and requests <= MORE_REQUESTS else "MISSED"
        case = " ".join([f"{kind}, {round_trip} ms, {fixture}", *flags])
        print("|", " | ".join([case, *cells, verdict]), "|", flush=True)


def measure(kinds):
    os.environ.clear()  # Python has set LC_CTYPE.
    os.environ.update(PATH="/usr/sbin:/usr/bin", HOME="/root", LANG="C.UTF-8", TERM="xterm")
    for name, script in FIXTURES.items():
        os.makedirs(f"/srv/home/user/{name}")
        shell(script, cwd=f"/srv/home/user/{name}")
    shell(SERVERS + "sync")
    time.sleep(100)  # Until the servers have settled. Idle time costs the host none.
    # Otherwise the one core may switch to the terminal's reader at each line, for either lister.
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    print("\n| case | wodilist: ms (requests), first and again | ls | more ms of work | more trips | more requests | |")
    for kind in kinds.split(","):
        for fixture in FIXTURES:
            for flags in [], ["-l"]:
                compare(kind, fixture, flags)
    print("finished", flush=True)
    time.sleep(1)


if os.getpid() == 1:
    measure(sys.argv[-1])
elif len(sys.argv) in (2, 3):
    boot(sys.argv[1], sys.argv[2] if len(sys.argv) == 3 else "nfs4,smb")
else:
    sys.exit(__doc__)
