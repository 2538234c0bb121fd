import json

import pytest

from support.commands import run

FILES = {
    "two.clls": "[label(x may(h)) label(y not(k)) label(z gå) dom(h z) dom(k z)]",
    "none.clls": "[label(x f(h k)) label(z a)\n dom(h z) dom(x z)\n dom(k z)]",
    "broken.clls": "[label(x a)\n dom(x y]",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-16")
    return tmp_path


@pytest.mark.parametrize(
    ("options", "lines"),
    [
        ([], ["  1. may(not(gå))", "  2. not(may(gå))"]),
        (["--max", 0], []),
        (["--max", 1], ["  1. may(not(gå))", "For the next readings, add --offset 1"]),
        (["--offset", 1], ["  2. not(may(gå))"]),
        (["--offset", 2], ["--offset 2 is past the last reading"]),
    ],
)
def test_the_options_choose_readings_and_leave_the_count(folder, options, lines):
    done = run(folder, "scope", "two.clls", *options)
    assert (done.returncode, done.stdout.splitlines()) == (0, ["two.clls: 2 readings", *lines])


def test_a_conflict_has_its_places(folder):
    done = run(folder, "scope", "none.clls", "-", "--max", 0, input=FILES["two.clls"])
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        "none.clls: no reading",
        "none.clls:2:2: error: dom(h z) and dom(k z) cannot hold together [unsolvable]",
        "  none.clls:2:2: dom(h z)",
        "  none.clls:3:2: dom(k z)",
        "-: 2 readings",
    ]


def test_every_file_gets_its_line_of_json(folder):
    names = ["broken.clls", "missing.clls", "none.clls", "two.clls"]
    done = run(folder, "scope", *names, "--format", "json", "--max", 1)
    broken, missing, none, two = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 2
    assert two == {
        "file": "two.clls",
        "count": 2,
        "count_text": "2",
        "readings": ["may(not(gå))"],
        "problems": [],
    }
    assert [
        (each["count"], each["readings"], fault["code"], fault["line"], fault["column"])
        for each in (broken, missing, none)
        for fault in each["problems"]
    ] == [(None, [], "syntax", 2, 9), (None, [], "unreadable", 1, 1), (0, [], "unsolvable", 2, 2)]
