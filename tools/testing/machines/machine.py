# SPDX-License-Identifier: GPL-2.0-only
"""A QEMU machine with rigs in its device tree, driven through machines/guest/agent.c."""

import contextlib
import os
import re
import select
import shutil
import struct
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterable, Iterator, Mapping, Optional, Sequence, Union

from .cache import BedError, Unmet, run
from .initramfs import initramfs
from .kernels import Kernel
from .rigs import Rig

HEADER = struct.Struct("<qqII")
TROUBLE = re.compile(r"\b(BUG|WARNING|UBSAN|Oops|ODEBUG|INFO: task|nobody cared|"
                     r"duplicate filename)\b")


class Stopped(BedError):
    """The machine has crashed, hung, rebooted or powered off."""


class Machine:
    """Guest time passes only during a call, and by the instruction, unless real_time is set.

    tree is more device-tree text, options are more of the kernel's command line, devices are
    more of QEMU's, and modules are more of the kernel's own, for the guest to load.
    """

    def __init__(self, kernel: Kernel, rigs: Iterable[Rig], *, driver: Optional[Path] = None,
                 files: Optional[Mapping[str, Path]] = None, real_time: bool = False,
                 terminal: Optional[int] = None, symbols: bool = False, tree: str = "",
                 options: str = "", devices: Iterable[str] = (), modules: Sequence[str] = (),
                 memory_mb: int = 256) -> None:
        self.kernel = kernel
        self.rigs = set(rigs)
        self.timeout_s = 300.0
        self.began_ns = 0       # the guest's clock as the last call began
        self.spent = False      # left in a state that no other test should meet
        self._trouble: list[str] = []
        archive = initramfs(kernel, driver, files or {}, modules)
        self.folder = Path(tempfile.mkdtemp(prefix="ch45x-"))

        debug = kernel.has("KASAN")
        command = [*self._board(memory_mb), "-nodefaults", "-display", "none", "-no-reboot"]
        self._make_tree(command, symbols, tree)
        if not real_time:
            command += ["-icount", f"shift={0 if debug else 1},sleep=off", "-rtc", "clock=vm"]
        command += self._loader(
            archive, "console=ttyAMA0 loglevel=3 panic=-1 oops=panic fw_devlink=off "
            f"log_buf_len=4M printk.devkmsg=on cryptomgr.notests audit=0 {options}")
        command += ["-semihosting-config", "enable=on,userspace=on",
                    "-serial", "file:console" if terminal is None else "stdio", *devices]

        self._requests, self._replies = (self._fifo(name) for name in ("requests", "replies"))
        with open(self.folder / "qemu", "wb") as errors:
            self.qemu = subprocess.Popen(
                command, cwd=self.folder, stdout=terminal, stderr=errors,
                stdin=subprocess.DEVNULL if terminal is None else terminal)
        try:
            self._kmsg = self.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        except BaseException:
            self.stop()
            raise

    def _fifo(self, name: str) -> int:
        os.mkfifo(self.folder / name)
        return os.open(self.folder / name, os.O_RDWR)

    def _board(self, memory_mb: int) -> list[str]:
        arch, debug = self.kernel.arch, self.kernel.has("KASAN")
        return [arch.qemu, "-M", "virt", "-cpu", arch.cpu, "-m", str(1024 if debug else memory_mb),
                "-smp", "2" if debug else "1"]

    def _loader(self, archive: Path, command_line: str) -> list[str]:
        """QEMU's options for starting the kernel. Here QEMU loads it by itself."""
        return ["-dtb", "board.dtb", "-kernel", str(self.kernel.image), "-initrd", str(archive),
                "-append", command_line]

    def _make_tree(self, qemu: list[str], symbols: bool, more: str) -> None:
        run(*qemu, "-M", "dumpdtb=virt.dtb", cwd=self.folder)
        text = run("dtc", "-q", "-O", "dts", "virt.dtb", cwd=self.folder)
        text += f"/ {{ rigs {{ {''.join(sorted(rig.dts() for rig in self.rigs))} }}; }}; {more}"
        run("dtc", "-q", *["-@"] * symbols, "-o", "board.dtb", "-", cwd=self.folder, stdin=text)

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def stop(self) -> None:
        self.qemu.kill()
        self.qemu.wait()
        os.close(self._requests)
        os.close(self._replies)
        shutil.rmtree(self.folder)

    def console(self) -> str:
        paths = (self.folder / "console", self.folder / "qemu")
        return "".join(path.read_text(errors="replace") for path in paths if path.exists())

    def _receive(self, size: int) -> bytes:
        data = b""
        deadline = time.monotonic() + self.timeout_s
        while len(data) < size:
            if select.select([self._replies], [], [], 0.1)[0]:
                data += os.read(self._replies, size - len(data))
            elif self.qemu.poll() is not None or time.monotonic() > deadline:
                self.qemu.kill()
                raise Stopped(f"the machine has stopped:\n{self.console()[-8000:]}")
        return data

    def _call(self, op: str, number: int = 0, extra: int = 0, text: str = "",
              data: bytes = b"") -> tuple[int, bytes]:
        if self.qemu.poll() is not None:
            raise Stopped("the machine had already stopped")
        body = text.encode() + b"\0" + data
        os.write(self._requests, HEADER.pack(number, extra, ord(op), len(body)) + body)
        result, self.began_ns, _, size = HEADER.unpack(self._receive(HEADER.size))
        return result, self._receive(size)

    @staticmethod
    def _checked(result: int, name: object) -> int:
        if result < 0:
            raise OSError(-result, os.strerror(-result), name) from Unmet("the guest refused")
        return result

    def open(self, path: str, flags: int = os.O_RDWR) -> int:
        return self._checked(self._call("o", extra=flags, text=path)[0], path)

    def close(self, fd: int) -> None:
        self._checked(self._call("c", fd)[0], fd)

    @contextlib.contextmanager
    def opened(self, path: str, flags: int = os.O_RDWR) -> Iterator[int]:
        fd = self.open(path, flags)
        try:
            yield fd
        finally:
            began_ns = self.began_ns
            self.close(fd)
            self.began_ns = began_ns

    def send(self, fd: int, data: bytes) -> int:
        """One write()."""
        return self._checked(self._call("w", fd, data=data)[0], fd)

    def ioctl(self, fd: int, request: int, data: bytes) -> bytes:
        result, data = self._call("i", fd, request, data=data)
        self._checked(result, fd)
        return data

    def store(self, fd: int, data: bytes) -> None:
        """Write through a mapping, which lasts until the next call; no data only unmaps."""
        self._checked(self._call("m", fd, data=data)[0], fd)

    def receive(self, fd: int) -> bytes:
        """Read to the end."""
        result, data = self._call("r", fd)
        self._checked(result, fd)
        return data

    def receive_ready(self, fd: int) -> bytes:
        """Read what a file that does not block has ready."""
        return self._call("r", fd)[1]

    def read_bytes(self, path: str) -> bytes:
        with self.opened(path, os.O_RDONLY) as fd:
            return self.receive(fd)

    def read(self, path: str) -> str:
        return self.read_bytes(path).decode(errors="replace")

    def write(self, path: str, data: Union[str, bytes]) -> int:
        """One write() to a file that exists. A failure raises OSError."""
        with self.opened(path, os.O_WRONLY) as fd:
            return self.send(fd, data.encode() if isinstance(data, str) else data)

    def put(self, path: str, data: bytes) -> None:
        """Make an executable file."""
        with self.opened(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC) as fd:
            self.send(fd, data)

    def sleep(self, ms: int) -> None:
        self._call("s", ms)

    def now_ns(self) -> int:
        """The guest's clock, by a call that does next to nothing"""
        self._call("c", -1)
        return self.began_ns

    def attempt(self, command: str) -> tuple[int, str]:
        """Run a shell command, and return its status and all that it printed."""
        status, output = self._call("x", text=command)
        return status, output.decode(errors="replace")

    def sh(self, command: str) -> str:
        status, output = self.attempt(command)
        if status:
            raise Unmet(f"{command!r} ended with status {status}:\n{output}")
        return output

    def spawn(self, command: str, output: str = "/dev/null") -> int:
        """Start a program, give it time to get going, and return its process ID."""
        pid = int(self.sh(f"{command} >{output} 2>&1 & echo $!"))
        self.sleep(100)
        return pid

    def kill(self, pid: int, signal: str = "TERM") -> None:
        self.attempt(f"kill -{signal} {pid}")
        self.sleep(30)

    def new_log(self) -> list[str]:
        """What the kernel has logged since the last call."""
        records = self._call("r", self._kmsg)[1].decode(errors="replace").splitlines()
        lines = [record.split(";", 1)[1] for record in records if not record.startswith(" ")]
        for line in lines:
            if self._trouble or TROUBLE.search(line):
                self._trouble.append(line)
        return lines

    def check_health(self) -> None:
        """Raise if the kernel has warned of a bug since it booted."""
        self.new_log()
        if self._trouble:
            raise Unmet("the kernel reported a bug:\n" + "\n".join(self._trouble[:120]))
