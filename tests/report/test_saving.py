import errno
import os
from functools import partial
from pathlib import Path

import matplotlib
import pytest

from hullwatch.errors import HullwatchError
from hullwatch.report.files import save
from hullwatch.report.plots.picture import save_plot, titled_figure


def test_a_full_disk_leaves_the_earlier_file_and_nothing_else(tmp_path, monkeypatch):
    path = tmp_path / "report.html"
    path.write_text("earlier")

    def write_half(self, content):
        self.write_text("hal")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(HullwatchError, match=r"report\.html cannot be written \(No space"):
        save(path, b"half and more")
    assert path.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [path]


def test_replacing_keeps_a_link_and_the_permissions(tmp_path):
    private, link = tmp_path / "private.html", tmp_path / "latest.html"
    private.touch(mode=0o600)
    link.symlink_to(private)
    save(link, b"new")
    assert link.is_symlink()
    assert private.read_bytes() == b"new"
    assert private.stat().st_mode & 0o777 == 0o600


def test_what_is_not_a_file_is_not_replaced(tmp_path):
    pipe = tmp_path / "pipe.html"
    os.mkfifo(pipe)
    with pytest.raises(HullwatchError, match="not a writable file"):
        save(pipe, b"new")
    assert pipe.is_fifo()


def test_a_plot_is_the_same_whatever_the_users_matplotlib_settings(tmp_path):
    draw = partial(titled_figure, "Title", "Subtitle", 2.0)
    save_plot(tmp_path / "plain.svg", draw)
    with matplotlib.rc_context({"text.usetex": True, "svg.fonttype": "path", "font.size": 30}):
        save_plot(tmp_path / "styled.svg", draw)
    assert (tmp_path / "styled.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()
