__version__ = "0.1.0"


def version_and_form() -> str:
    """With whether the install has compiled the hot modules."""
    from metagrammar.solver import terms

    is_pure = str(terms.__file__).endswith((".py", ".pyc"))
    return f"{__version__} ({'pure Python' if is_pure else 'compiled with mypyc'})"
