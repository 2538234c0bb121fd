"""What programs and scripts rely on. A release may add to it, and never take away or change."""

import inspect
import re
from pathlib import Path

import click
import pytest

import treewright
from treewright.cli.group import treewright as command_line
from treewright.legacy.lexconverter import LEXCONVERTER
from treewright.legacy.tulipa_flags import TULIPA
from treewright.legacy.xmg import XMG

ROOT = Path(__file__).parents[2]
PARSE = (
    "dependencies derivation_tree derived derived_tree frame readings semantics semantics_tokens "
    "tokens"
)
ATTRIBUTES = {
    "package": "Parse Problem Project Result Span TreewrightError convert load",
    "project": "check generate parse root show",
    "result": "count export_forest export_rcg parses partial paths problems repairs sentence "
    "to_json tokens",
    "parses": "",
    "parse": PARSE,
    "derived tree": "children is_word label token",
    "derivation tree": "address children family head operation token tree word",
    "dependencies": "",
    "dependency": "head label token",
    "frame": "",
    "readings": "count problems",
    "partial parse": "constituents gaps tokens",
    "constituent": f"{PARSE} category end start",
    "repairs": "complete",
    "repair": "count kind message new old span token",
    "trees": "count problems",
    "tree": "name plain_count",
    "problem": "code feature message related severity span suggestions tokens",
    "related": "message span",
    "span": "column end_column end_line file line",
    "error": "problem",
}
# All packages share these two classes. The manual leaves this much out, so it may change.
UNLISTED = {
    "problem": "clash layer pieces",
    "span": "contains of_line overlaps shares_a_line start_of",
}
SIGNATURES = {
    "load": "(path='.', *, grammar=None, lemmas=(), morphs=(), axiom=None, frames=None, "
    "types=None)",
    "convert": "(source, output=None)",
    "Project.check": "(self)",
    "Project.generate": "(self, length=None, *, semantics=None, seed=None, axiom=None)",
    "Project.parse": "(self, sentence, axiom=None, *, max_pending=None, partial=False, "
    "lattice=False)",
    "Project.show": "(self, name, *, unfold=False)",
    "Result.export_forest": "(self, format='text')",
    "Result.export_rcg": "(self, format='text')",
    "Result.to_json": "(self, max=10, offset=0, relative_to=None, *, repairs=False, "
    "max_readings=10)",
}
PROJECT = (
    "-p --project -g --grammar -l --lemmas -m --morphs --frames --types -a --axiom -v --verbose"
)
RUN = "-j --jobs --time-limit --scheduler --resume --progress --no-progress"
FLAGS = {
    "check": f"{PROJECT} -j --jobs --format text json",
    "compile": f"{PROJECT} -j --jobs -o --output --mac --type-info --unfold",
    "completion": "bash zsh fish",
    "convert": "-o --output",
    "format": f"{PROJECT} --check",
    "generate": f"{PROJECT} --length --sample --seed --semantics --examples --max",
    "init": "",
    "parse": f"{PROJECT} {RUN} -b --batch -o --output --max --offset --repairs --no-repairs -k "
    "--max-pending --max-readings --dependencies --partial --lattice --forest --rcg "
    "--format text json xml svg html latex conllu",
    "scope": "--max --offset --format text json",
    "show": f"{PROJECT} --max --offset --unfold --format text svg html latex",
    "test": f"{PROJECT} {RUN} --update --unused --junit --html --format text json",
    "lexconverter": "-L --lemmas -M --morph -t --tulipa -i -o -r --recode -h --help",
    "tulipa": "-s -b -i -g -l -m -f -th -a -r -lcfrs -c -x -xg -o -e -d -n -k -nofiltering "
    "-builtinTokenizer -fileTokenizer --max --offset -v -h --help -cyktag -tag2rcg -full -earley "
    "-q2 -z -tag -global -w -gui -no-gui",
    "xmg": "--force --more --xml -o -h --help --notype --latin",
}


@pytest.fixture(scope="module")
def objects():
    project = treewright.load(ROOT / "examples" / "english")
    result = project.parse("every man loves a woman")
    failure = project.parse("John love Mary", partial=True)
    parse, problem, trees = result.parses[0], failure.problems[0], project.show("loves")
    frames = treewright.load(ROOT / "examples" / "frames")
    return {
        "package": treewright,
        "project": project,
        "result": result,
        "parses": result.parses,
        "parse": parse,
        "derived tree": parse.derived_tree.children[0],
        "derivation tree": parse.derivation_tree.children[0],
        "dependencies": parse.dependencies,
        "dependency": parse.dependencies[0],
        "frame": frames.parse(next(frames.generate(4))).parses[0].frame,
        "readings": parse.readings,
        "partial parse": failure.partial,
        "constituent": failure.partial.constituents[0],
        "repairs": failure.repairs,
        "repair": next(iter(failure.repairs)),
        "trees": trees,
        "tree": trees[0],
        "problem": problem,
        "related": problem.related[0],
        "span": problem.related[0].span,
        "error": treewright.TreewrightError("message"),
    }


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_an_object_shows_what_the_manual_lists(objects, name):
    thing, listed = objects[name], set(ATTRIBUTES[name].split())
    assert thing is not None
    bases = [base for base in (tuple, list, dict, Exception) if isinstance(thing, base)]
    shown = {each for each in dir(thing) if each[0] != "_"}.difference(*map(dir, bases))
    assert shown - set(UNLISTED.get(name, "").split()) == listed
    assert listed <= set(re.findall(r"\w+", (ROOT / "docs" / "python.md").read_text("utf-8")))


def test_the_trees_of_a_parse(objects):
    derived, derivation = objects["parse"].derived_tree, objects["parse"].derivation_tree
    assert [derived.label, *(child.label for child in derived.children)] == ["s", "np", "vp"]
    assert (derivation.word, derivation.token, derivation.operation) == ("loves", 2, None)
    assert [child.operation for child in derivation.children] == ["subst", "subst"]
    assert derived == objects["result"].parses[0].derived_tree != derived.children[0]


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    function = treewright
    for part in name.split("."):
        function = getattr(function, part)
    parameters = inspect.signature(function).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    assert str(bare) == SIGNATURES[name]


def test_commands_and_flags():
    def words(parameter):
        choices = getattr(parameter.type, "choices", ())
        is_option = isinstance(parameter, click.Option)
        return [*parameter.opts, *parameter.secondary_opts, *choices] if is_option else choices

    found = {
        name: {word for parameter in command.params for word in words(parameter)}
        for name, command in command_line.commands.items()
    }
    for name, table in {"lexconverter": LEXCONVERTER, "tulipa": TULIPA, "xmg": XMG}.items():
        found[name] = {n for flag in table.flags if flag.fate != "refused" for n in flag.names}
    assert found == {name: set(flags.split()) for name, flags in FLAGS.items()}
