def read_suite(path):
    """Each sentence with its number of parses; None for any number but 0."""
    lines = [line.strip() for line in path.read_text(encoding="utf-8").splitlines()]
    cases = [line.partition("=>") for line in lines if line and line[0] not in "%@"]
    return {
        sentence.strip("* "): 0 if sentence[0] == "*" else int(count) if count else None
        for sentence, _, count in cases
    }
