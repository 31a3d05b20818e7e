"""Real full and read-only disks, which only the process under test can see."""

import subprocess
import sys

import pytest

_UNSHARE = ["unshare", "--map-root-user", "--mount"]
_SMALL_DISK = """
import os, pathlib, shutil, subprocess, sys
source, disk = map(pathlib.Path, sys.argv[1:3])
subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400m", "none", disk], check=True)
folder = shutil.copytree(source, disk / "study", symlinks=True)

def leave(free):
    size = shutil.disk_usage(disk).used + free
    subprocess.run(["mount", "-o", f"remount,size={size}", disk], check=True)
"""


def with_private_mounts(script, *arguments, **options):
    """Runs Python that may mount what it likes. It must end well, and print no traceback.

    Gives the last line printed: DuckDB may draw a progress bar before it.
    """
    try:
        subprocess.run(
            [*_UNSHARE, "mount", "-t", "tmpfs", "none", "/tmp"], check=True, capture_output=True
        )
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs a private mount namespace, which this system does not allow")
    command = [*_UNSHARE, sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done.stdout.splitlines()[-1]


def on_a_small_disk(study, mount_point, script):
    """The script gets `folder`, a copy of the study, and `leave(free_bytes)` for its disk."""
    return with_private_mounts(_SMALL_DISK + script, study, mount_point)
