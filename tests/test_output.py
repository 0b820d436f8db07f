"""Writing a file changes its content and nothing else, and a failure changes nothing."""

import json
import os
import subprocess
import sys

import pytest
from oracles import COMMAND

from reference import InputError
from reference.formats.output import write_whole

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")
CODE = {"tower": "rs", "q": 7, "m": 2, "k": 1}


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old"
    path.write_text("before")
    return path


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/dev/stderr", "link"])
def test_a_stream_that_appends_keeps_what_it_had(name, old, tmp_path):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "message").write_text("5")
    with old.open("ab") as log:
        arguments = [*COMMAND, "encode", "-", "message", "-o", name]
        code = json.dumps(CODE).encode()
        subprocess.run(arguments, input=code, stdout=log, stderr=log, cwd=tmp_path, check=True)
    assert json.loads(old.read_text().removeprefix("before")) == [[5, 5]] * 3
    assert old.read_text().startswith("before")


@pytest.mark.parametrize("content", ["new", "longer than before"])
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_all_names_of_a_file_stay_one_file(link, content, old, tmp_path):
    link(old, tmp_path / "other")
    write_whole(tmp_path / "other", content)
    assert old.read_text() == content and old.samefile(tmp_path / "other")


def test_the_mode_and_the_owner_stay(old):
    old.chmod(0o640)
    for owner in {os.getuid(), 12345 if os.getuid() == 0 else os.getuid()}:
        os.chown(old, owner, -1)
        os.utime(old, (0, 0))
        write_whole(old, "new")
        found = old.stat()
        assert (found.st_mode & 0o777, found.st_uid, old.read_text()) == (0o640, owner, "new")
        assert found.st_mtime > 0


@pytest.mark.parametrize("content", ["new", "longer than before"])
@pytest.mark.parametrize("linked", [False, True])
def test_a_full_disk_leaves_the_old_content(linked, content, old, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    if linked:
        os.link(old, tmp_path / "other")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_whole(old, content)
    assert old.read_text() == "before" and len(list(tmp_path.iterdir())) == 1 + linked


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("old", "read-only"),
        ("newdir/", "names a folder"),
        ("old/", "names a folder"),
        (".", "names a folder"),
        ("", "names a folder"),
        ("newdir/word", "does not exist"),
        ("input1.json", "replace the code file"),
    ],
)
def test_a_name_that_would_do_harm_is_refused_and_nothing_is_written(name, says, old, folded):
    old.chmod(0o444)
    outcome = folded("encode", CODE, "--random", "--save-message", "message", "-o", name)
    assert outcome.status == 2 and says in outcome.err
    assert sorted(os.listdir()) == ["input1.json", "old"] and old.read_text() == "before"


def test_two_names_of_one_file_cannot_take_two_outputs(old, folded):
    os.link(old, "other")
    assert folded("encode", CODE, "--random", "--save-message", old, "-o", "other").status == 2


def test_a_failing_case_is_not_saved_over_its_own_vector_file(folded, tmp_path):
    folded("vectors", CODE, "-o", "smallest-failure.json")
    before = (tmp_path / "smallest-failure.json").read_text()
    outcome = folded("crosscheck", "--vectors", "smallest-failure.json", "--", "true")
    assert outcome.status == 1 and (tmp_path / "smallest-failure.json").read_text() == before
