"""Reads the CPU quota that Linux's control groups set for this process, as in a container.

A quota grants so much processor time in each period. It hides no core, so a process that starts a
thread for each core spends its time early, and is then stopped until the next period.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# These files of a group hold its quota and then its period. The keys are the types of the file
# systems of cgroups v1 and v2.
_QUOTA_FILES = {"cgroup": ["cpu.cfs_quota_us", "cpu.cfs_period_us"], "cgroup2": ["cpu.max"]}

# A line of /proc/self/mountinfo. `top` is the group that the mounted folder shows.
_MOUNT = re.compile(
    r"(?:\S+ ){3}(?P<top>\S+) (?P<folder>/\S*) .* - (?P<version>cgroup2?) \S* (?P<options>\S+)"
)


def cpu_quota(root: Path = Path("/")) -> int | None:
    """How many cores' worth of time this process may use, rounded up, or None if there is no limit.

    A file that is missing, unreadable or malformed sets no limit. Every path is taken from `root`.
    """
    quotas = [_quota_of(folder, version) for folder, version in _group_folders(root)]
    return min((quota for quota in quotas if quota is not None), default=None)


def _quota_of(folder: Path, version: str) -> int | None:
    text = " ".join(_read(folder / name) for name in _QUOTA_FILES[version])
    try:
        quota, period = map(int, text.split())
    except ValueError:  # For no limit, v2 writes "max".
        return None
    if quota <= 0 or period <= 0:  # For no limit, v1 writes -1.
        return None
    return (quota + period - 1) // period


def _group_folders(root: Path) -> Iterator[tuple[Path, str]]:
    """The folders of this process's group and of those above it, whose quotas bind it too."""
    own_groups = _own_groups(root)
    for line in _read(root / "proc/self/mountinfo").splitlines():
        mount = _MOUNT.fullmatch(line)
        if mount is None or mount["version"] not in own_groups:
            continue
        version, top = mount["version"], _unescaped(mount["top"])
        if version == "cgroup" and "cpu" not in mount["options"].split(","):
            continue
        # A container often mounts only a part of the tree, which need not hold this process.
        group = own_groups[version]
        if not group.is_relative_to(top) or ".." in group.relative_to(top).parts:
            continue
        mounted = root / _unescaped(mount["folder"]).lstrip("/")
        inside = group.relative_to(top)
        for path in [inside, *inside.parents]:
            yield mounted / path, version


def _own_groups(root: Path) -> dict[str, PurePosixPath]:
    """The group that governs this process's CPU time, in each version of cgroups."""
    groups = {}
    for line in _read(root / "proc/self/cgroup").splitlines():
        # Version 1 has a tree for each set of controllers. Version 2 has one, and lists none.
        match line.split(":", 2):
            case [_, "", path]:
                groups["cgroup2"] = PurePosixPath(path)
            case [_, controllers, path] if "cpu" in controllers.split(","):
                groups["cgroup"] = PurePosixPath(path)
    return groups


def _unescaped(path: str) -> str:
    """In the list of mounts, a space or a backslash is a backslash and three octal digits."""
    return re.sub(r"\\([0-7]{3})", lambda escape: chr(int(escape[1], 8)), path)


def _read(file: Path) -> str:
    try:
        return os.fsdecode(file.read_bytes())
    except (OSError, ValueError):  # A path with a null byte is a ValueError.
        return ""
