"""What save() does to a file that exists."""

import errno
import os
import resource
import stat

import pytest

import ecspline
from ecspline import Space, Surface

LINE = Space([0, 1], degree=1)
SAVED = {"a.obj": lambda: Surface(LINE, LINE, [[0, 1], [1, 0]]).mesh(9),
         "a.vtu": lambda: Surface(LINE, LINE, [[0, 1], [1, 0]]).mesh(9),
         "a.svg": lambda: ecspline.plot(LINE),
         "a.html": lambda: ecspline.explore(Space([0, "b"], degree=1, parameters={"b": 1}), "b",
                                            lower=1, upper=2, steps=10)}


@pytest.mark.parametrize("name", SAVED)
def test_a_failed_save_keeps_the_older_file(name, tmp_path):
    subject, path = SAVED[name](), tmp_path / name
    path.write_text("older")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError) as caught:
            subject.save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (caught.value.errno, caught.value.filename) == (errno.EFBIG, str(path))
    assert path.read_text() == "older" and os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("name", SAVED)
def test_a_save_keeps_links_and_permissions_and_names_its_faults(name, tmp_path):
    subject, path, link = SAVED[name](), tmp_path / "target", tmp_path / name
    path.touch(0o600)
    link.symlink_to(path)
    subject.save(link)
    assert link.is_symlink() and stat.S_IMODE(path.stat().st_mode) == 0o600
    assert path.stat().st_size > 100
    with pytest.raises(FileNotFoundError):
        subject.save(tmp_path / "missing" / name)
    with pytest.raises(ecspline.InputError, match="end"):
        subject.save(tmp_path / "a.pdf")
