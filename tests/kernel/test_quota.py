"""The CPU quota of cgroups, read from files like those that Linux shows."""

import os

import pytest

from zkpoly._kernel.quota import cpu_quota

OTHER_MOUNTS = [
    "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw",
    "32 22 0:29 / /sys/fs/cgroup rw - tmpfs tmpfs rw,mode=755",
    "35 32 0:32 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset",
]
V1_FOLDER, V2_FOLDER = "sys/fs/cgroup/cpu,cpuacct", "sys/fs/cgroup"


def v1_mount(top="/"):
    return f"33 32 0:30 {top} /{V1_FOLDER} rw shared:9 master:2 - cgroup cgroup rw,cpu,cpuacct"


def v2_mount(top="/", folder=V2_FOLDER):
    return f"42 32 0:39 {top} /{folder} rw,nosuid - cgroup2 cgroup2 rw,nsdelegate"


@pytest.fixture
def write(tmp_path):
    def write(name, *lines):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(os.fsencode("".join(f"{line}\n" for line in lines)))

    return write


@pytest.fixture(params=["v1", "v2"])
def quota_in(request, tmp_path, write):
    """Gives the quota of a process in `group`, where the mount shows the tree from `top` down.

    `limits` has the quota and the period of each folder of that mount.
    """

    def quota_in(group, limits, top="/"):
        if request.param == "v1":
            write("proc/self/mountinfo", *OTHER_MOUNTS, v1_mount(top))
            write("proc/self/cgroup", f"4:cpu,cpuacct:{group}", "3:cpuset:/other", "0::/other")
            for folder, (quota, period) in limits.items():
                write(f"{V1_FOLDER}/{folder}/cpu.cfs_quota_us", -1 if quota is None else quota)
                write(f"{V1_FOLDER}/{folder}/cpu.cfs_period_us", period)
        else:
            write("proc/self/mountinfo", *OTHER_MOUNTS, v2_mount(top))
            write("proc/self/cgroup", f"0::{group}", "1:name=systemd:/other")
            for folder, (quota, period) in limits.items():
                limit = "max" if quota is None else quota
                write(f"{V2_FOLDER}/{folder}/cpu.max", f"{limit} {period}")
        return cpu_quota(tmp_path)

    return quota_in


@pytest.mark.parametrize(
    ("quota", "period", "cores"),
    [
        (200_000, 100_000, 2),
        (200_001, 100_000, 3),
        (150_000, 100_000, 2),
        (1000, 100_000, 1),
        (200_000, 25_000, 8),
        (None, 100_000, None),
    ],
)
def test_a_quota_is_rounded_up(quota_in, quota, period, cores):
    assert quota_in("/", {".": (quota, period)}) == cores


@pytest.mark.parametrize("quotas", [(3, 5, 7), (7, 3, 5), (7, 5, 3), (None, 3, None)])
def test_the_least_quota_of_nested_groups_holds(quota_in, quotas):
    folders = [".", "pods", "pods/mine"]
    limits = {folder: (quota, 1) for folder, quota in zip(folders, quotas, strict=True)}
    unrelated = {"other": (1, 1), "pods/other": (1, 1), "pods/mine/child": (1, 1)}
    assert quota_in("/pods/mine", limits | unrelated) == 3


def test_a_group_with_no_files_is_bound_by_its_parent(quota_in):
    assert quota_in("/pods/mine", {"pods": (3, 1)}) == 3


@pytest.mark.parametrize(("group", "cores"), [("/docker/abc", 4), ("/docker/abc/job", 2)])
def test_a_container_mounts_only_its_own_group(quota_in, group, cores):
    limits = {".": (4, 1), "job": (2, 1), "docker/abc": (1, 1), "..": (1, 1)}
    assert quota_in(group, limits, top="/docker/abc") == cores


@pytest.mark.parametrize(("group", "top"), [("/docker/abcd", "/docker/abc"), ("/../other", "/")])
def test_a_mount_that_does_not_hold_the_process_is_ignored(quota_in, group, top):
    assert quota_in(group, {".": (1, 1), "../other": (1, 1)}, top) is None


def test_odd_names(quota_in):
    assert quota_in("/a b\\x2d/c:d", {"c:d": (3, 1)}, top=r"/a\040b\134x2d") == 3


def test_both_versions_at_once(tmp_path, write):
    write("proc/self/mountinfo", v1_mount(), v2_mount(folder=r"the\040second"), "1 1 0:1 / /\udcff")
    write("proc/self/cgroup", "1:cpu,cpuacct:/one", "0::/two")
    write(f"{V1_FOLDER}/one/cpu.cfs_quota_us", 5)
    write(f"{V1_FOLDER}/one/cpu.cfs_period_us", 1)
    assert cpu_quota(tmp_path) == 5
    write("the second/two/cpu.max", "4 1")
    assert cpu_quota(tmp_path) == 4


@pytest.mark.parametrize(
    "limit", [("", ""), (2, ""), ("", 2), (2, 0), (0, 1), (-2, -1), (1.5, 1), ("\udcff", "1 1")]
)
def test_a_malformed_quota_is_passed_over(quota_in, limit):
    assert quota_in("/mine", {".": (6, 1), "mine": limit}) == 6


def test_an_unreadable_quota_is_passed_over(tmp_path, quota_in):
    for name in f"{V1_FOLDER}/mine/cpu.cfs_quota_us", f"{V2_FOLDER}/mine/cpu.max":
        (tmp_path / name).mkdir(parents=True)  # Even root cannot read a folder as a file.
    assert quota_in("/mine", {".": (6, 1)}) == 6


@pytest.mark.parametrize("name", ["proc/self/cgroup", "proc/self/mountinfo"])
def test_a_malformed_or_missing_list_sets_no_limit(tmp_path, write, quota_in, name):
    assert quota_in("/mine", {"mine": (6, 1)}) == 6
    write(name, "", "0:", "0::mine", "1:cpu:/\0", "- cgroup2", "\udcff")
    assert cpu_quota(tmp_path) is None
    (tmp_path / name).unlink()
    assert cpu_quota(tmp_path) is None
