from pathlib import PurePosixPath, PureWindowsPath

import pytest

from treewright_server.documents import file_name, path_of


@pytest.mark.parametrize(
    ("name", "uris"),
    [
        (
            r"C:\Grammars\é 1.lex",
            [
                "file:///c%3A/Grammars/%C3%A9%201.lex",
                "file:///C%3a/Grammars/é 1.lex",
                "file:/c:/Grammars/sub/../é%201.lex",
                "file://c:/Grammars/é%201.lex",
                "FILE://LOCALHOST/C|/Grammars/é%201.lex",
                "file:///c:%5CGrammars%5Cé%201.lex",
            ],
        ),
        ("D:\\", ["file:///d%3A", "file:///D:/"]),
        (
            r"\\nas\share\a#b.mg",
            [
                "file://nas/share/a%23b.mg",
                "file:////nas/share/a#b.mg",
                "file://///nas/share/a#b.mg",
            ],
        ),
        (r"\\wsl$\Debian\a.mg", ["file://wsl%24/Debian/a.mg"]),
    ],
)
def test_the_spellings_of_a_windows_file(name, uris):
    uris = [*uris, PureWindowsPath(name).as_uri()]
    assert [file_name(uri, windows=True) for uri in uris] == [name] * len(uris)


@pytest.mark.parametrize("uri", ["file:///a.mg", "file:///c:a.mg", "file://nas/", "git:/c:/a.mg"])
def test_what_is_no_windows_file(uri):
    assert file_name(uri, windows=True) is None


def test_posix_files():
    name = "/c:/100% a?#\\é.lex"
    for uri in PurePosixPath(name).as_uri(), "file:////c%3A/100%25 a?#\\é.lex":
        assert file_name(uri, windows=False) == name
    assert file_name("file://nas/share/a.mg", windows=False) is None
    assert path_of("file:///c:/a%00.mg") is None
