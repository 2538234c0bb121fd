import pytest


@pytest.fixture
def entry():
    """Writes a whole lemma entry; a field given as None is left out."""

    def write(lemma="go", cat="v", fam="n0V", **others):
        fields = {"entry": lemma, "cat": cat, "sem": "", "acc": "1", "fam": fam}
        fields |= {"filters": "[]", "ex": "{}", "equations": "", "coanchors": ""} | others
        lines = [f"*{key.upper()}: {text}\n" for key, text in fields.items() if text is not None]
        return "".join(lines) + "\n"

    return write


@pytest.fixture(scope="session")
def cut():
    """The text that a span covers."""

    def covered(text, span):
        lines = text.replace("\r\n", "\n").split("\n")[span.line - 1 : span.end_line]
        lines[-1] = lines[-1][: span.end_column - 1]
        return "\n".join(lines)[span.column - 1 :]

    return covered
