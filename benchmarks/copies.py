"""XTAG at several times its size: each class, mutex set and family again under other names."""

import re
import shutil
from pathlib import Path

from parsing import XTAG

_DEFINED = re.compile(r"\b(?:class|mutex)\s+([\w-]+)")
# Beside `=`, a name is a feature or a value, though a class may be called the same.
_NAME = re.compile(r"((?<!\+)=\s*)?([\w-]+)(\s*=)?")


def write_copies(folder: Path, times: int) -> None:
    folder.mkdir()
    for path in filter(Path.is_file, XTAG.iterdir()):
        shutil.copyfile(path, folder / path.name)
    main = (XTAG / "valuation.mg").read_text("utf-8")
    header, *parts = (
        re.sub("%.*", "", (XTAG / name).read_text("utf-8"))
        for name in re.findall(r"^include (\S+)", main, re.MULTILINE)
    )
    rest = re.findall(r"^(?:mutex|value) [^%\n]*", f"{header}\n{main}", re.MULTILINE)
    text = "\n".join([*parts, *rest])
    defined = set(_DEFINED.findall(text))
    for number in range(1, times):

        def renamed(match: re.Match[str], number: int = number) -> str:
            is_class = match[2] in defined and not match[1] and not match[3]
            return f"{match[0]}Copy{number}" if is_class else match[0]

        (folder / f"copy{number}.mg").write_text(_NAME.sub(renamed, text), "utf-8")
        main += f"\ninclude copy{number}.mg"
    (folder / "valuation.mg").write_text(main, "utf-8")
