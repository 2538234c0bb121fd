"""Finds the codes of problems in the source: the strings that go where a `code` is expected."""

import ast
import re
from collections import ChainMap, defaultdict

from support.manual import ROOT

PACKAGES = ("parser_core", "lexconverter", "metagrammar", "treewright", "server")

COMPOSED = {
    "unknown-*": ("predicate", "nonterminal", "template", "path"),
    "unreachable-*": ("predicate", "nonterminal"),
    "unproductive-*": ("predicate", "nonterminal"),
    "duplicate-*": ("clause", "rule"),
    "*-resource": ("missing", "unused"),
}
"""What fills each f-string. One that is not listed comes out with its star, and so is noticed."""


def codes_in_source():
    paths = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    modules = [list(ast.walk(ast.parse(path.read_bytes()))) for path in paths]
    positions = defaultdict(set)
    found = set()
    for nodes in modules:
        for node in nodes:
            for name, fields in _signatures(node):
                if "code" in (names := [field for field, _ in fields]):
                    positions[name].add(names.index("code"))
                    found.update(_strings(dict(fields)["code"], {}))
    constants = _assignments(node for module, *_ in modules for node in module.body)
    for scope in (node for nodes in modules for node in nodes if isinstance(node, ast.FunctionDef)):
        nodes = list(ast.walk(scope))
        assigned = ChainMap(_assignments(nodes), constants)
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
            given = [call.args[at] for at in positions.get(name, ()) if at < len(call.args)]
            given += [keyword.value for keyword in call.keywords if keyword.arg == "code"]
            found.update(text for value in given for text in _strings(value, assigned))
    return {
        text.replace("*", part)
        for text in found
        if re.fullmatch(r"(?!\*$)[a-z*]+(-[a-z*]+)*", text)
        for part in COMPOSED.get(text, "*")
    }


def _signatures(node):
    """The name by which it is called, with its parameters or fields and their defaults."""
    if isinstance(node, ast.FunctionDef) and node.name != "__init__":
        yield node.name, _parameters(node.args)
    elif isinstance(node, ast.ClassDef):
        fields = [each for each in node.body if isinstance(each, ast.AnnAssign)]
        yield node.name, [(each.target.id, each.value) for each in fields]
        for method in node.body:
            if isinstance(method, ast.FunctionDef) and method.name == "__init__":
                yield node.name, _parameters(method.args)


def _parameters(arguments):
    names = [each.arg for each in (*arguments.posonlyargs, *arguments.args)]
    defaults = [None] * (len(names) - len(arguments.defaults)) + arguments.defaults
    return [pair for pair in zip(names, defaults, strict=True) if pair[0] not in ("self", "cls")]


def _assignments(nodes):
    assigned = defaultdict(list)
    for node in nodes:
        if isinstance(node, ast.Assign):
            target = node.targets[0]
            for value in _branches(node.value):
                if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
                    pairs = zip(target.elts, value.elts, strict=False)
                else:
                    pairs = [(target, value)]
                for name, part in pairs:
                    assigned[getattr(name, "id", None)].append(part)
    return dict(assigned)


def _branches(node):
    if isinstance(node, ast.IfExp):
        return [*_branches(node.body), *_branches(node.orelse)]
    return node.values if isinstance(node, ast.BoolOp) else [node]


def _strings(expression, assigned):
    for node in _branches(expression):
        match node:
            case ast.Constant(str(text)):
                yield text
            case ast.JoinedStr(parts):
                yield "".join(p.value if isinstance(p, ast.Constant) else "*" for p in parts)
            case ast.Name(name):
                for value in assigned.get(name, ()):
                    yield from _strings(value, {})
