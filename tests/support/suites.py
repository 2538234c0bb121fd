def read_cases(path):
    """Each sentence with its axiom, if given, and its number of parses; None for any but 0."""
    axiom = None
    for line in map(str.strip, path.read_text(encoding="utf-8").splitlines()):
        if line.startswith("@axiom"):
            axiom = line.split()[1]
        elif line and line[0] not in "%@":
            sentence, _, count = line.partition("=>")
            yield (
                sentence.strip("* "),
                axiom,
                0 if line[0] == "*" else int(count) if count else None,
            )


def read_suite(path):
    """Each sentence with its number of parses, for a suite that has one axiom."""
    return {sentence: count for sentence, _, count in read_cases(path)}
