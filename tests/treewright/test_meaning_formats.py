import html
import json
from pathlib import Path

import conllu
import pytest
from lxml import etree

import treewright
from support.commands import run
from support.lexicons import lemma, write_project
from treewright.output.conllu_format import conllu_blocks
from treewright.output.dependency_formats import dependencies_xml
from treewright.output.html_format import results_html
from treewright.output.svg_format import results_svg
from treewright.output.text_format import TextFormat
from treewright.output.xml_format import result_xml
from treewright.output.xml_streams import derived_grammar_xml

EXAMPLES = Path(__file__).parents[2] / "examples"


def xml(text):
    return etree.fromstring(text.encode())


def every_format(result):
    text = TextFormat(None, Path.read_text).result(result, 1, 0)
    others = (write([result], 1, 0) for write in (results_svg, results_html))
    return [text, json.dumps(result.to_json()), result_xml(result, 1, 0), *others]


def test_a_batch_as_conllu():
    lines = "John sees the man with the telescope\nJohn love Mary\nJohn loves Mary\n"
    done = run(EXAMPLES / "english", "parse", "-b", "-", "--format", "conllu", input=lines)
    blocks = conllu.parse(done.stdout)
    assert [each.metadata["sent_id"] for each in blocks] == ["1-1", "1-2", "3-1"]
    assert {each[4]["head"] for each in blocks[:2]} == {2, 4}
    assert blocks[2].metadata["text"] == "John loves Mary"
    verb = blocks[2].to_tree().token
    assert (verb["lemma"], verb["xpos"], verb["feats"]["num"]) == ("love", "v", "sg")
    assert done.returncode == 0
    assert "sentence 2 has no block: no parse" in done.stderr


def test_odd_tokens_and_values_stay_intact(tmp_path):
    trees = "verb: (s #' _x' v<> 1-2' a&b')"
    write_project(tmp_path, trees, lemma("go", "v", "verb"), "")
    (tmp_path / "morph.xml").write_text(
        '<mcgrammar><morphs><morph lex="go"><lemmaref name="go" cat="v"><fs>'
        '<f name="case"><vAlt><sym value="b"/><sym value="a"/></vAlt></f>'
        '<f name="agr"><fs><f name="odd"><sym value="a=b"/></f></fs></f>'
        "</fs></lemmaref></morph></morphs></mcgrammar>"
    )
    result = treewright.load(tmp_path, morphs=[tmp_path / "morph.xml"]).parse("# _x  go\t1-2 a&b")
    (block,) = conllu.parse("".join(conllu_blocks(result, range(1), 1)))
    assert [each["form"] for each in block] == ["#", "_x", "go", "1-2", "a&b"]
    assert block[2]["feats"] == {"case": "a,b", "agr.odd": "a%3Db"}
    assert xml(dependencies_xml(result, [0])).xpath("//@form") == result.tokens


@pytest.mark.parametrize("flags", [["--format", "conllu"], ["--dependencies"]])
def test_a_cfg_has_no_dependencies(tmp_path, flags):
    (tmp_path / "a.cfg").write_text("# nonterm S\nS -> a\n")
    done = run(tmp_path, "parse", "a", *flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert "only a tree grammar gives dependencies" in done.stderr
    assert "dependencies" not in treewright.load(tmp_path).parse("a").to_json()["parses"][0]


def test_the_one_analysis_of_tulipa_that_unifies(grammars):
    folder = grammars / "german-scrambling"
    theirs = etree.parse(folder / "expected" / "dependencies-sample.xml").getroot()
    done = run(folder, "parse", theirs.get("sentence"), "--dependencies", "--format", "xml")
    (ours,) = xml(done.stdout)
    assert [dict(word.attrib) for word in ours] == [dict(word.attrib) for word in theirs[1]]


def test_frames_are_those_of_tulipa(grammars):
    def unfolded(root):
        def value(element, frames):
            element = frames.get(element.get("varname"), element)
            attributes = {f.get("name"): value(f[0], frames) for f in element.findall("f")}
            return [element.get("value"), sorted(element.xpath("ctype/type/@val")), attributes]

        return sorted(
            json.dumps(
                [value(top, {fs.get("coref"): fs for fs in frame.iter("fs")}) for top in frame],
                sort_keys=True,
            )
            for frame in root.iter("frame")
        )

    folder = grammars / "alternations"
    expected = folder / "expected"
    theirs = etree.parse(expected / "parse-sample.xml").getroot()
    project = treewright.load(
        folder,
        grammar=expected / "syn_dimension.xml",
        lemmas=[expected / "lemma.xml"],
        morphs=[expected / "morph.xml"],
        frames=expected / "frame_dimension.xml",
        types=expected / "frame_dimension_more.mac",
    )
    result = project.parse(theirs[0].get("name").split("_")[0])
    assert unfolded(xml("".join(derived_grammar_xml(result, range(result.count))))) == unfolded(
        theirs
    )
    assert unfolded(xml(result_xml(result, 10, 0))) == unfolded(theirs)


def test_readings_everywhere():
    result = treewright.load(EXAMPLES / "english").parse("every man loves a woman")
    parse = result.parses[0]
    assert parse.readings.count == len(set(parse.readings)) == 2
    assert all(each in text for each in parse.readings for text in every_format(result))
    (first,) = result.to_json(max_readings=1)["parses"]
    assert (first["readings"], first["reading_count"]) == (parse.readings[:1], 2)
    words = dict(zip(first["semantics"], first["semantics_tokens"], strict=True))
    assert [tokens for formula, tokens in words.items() if "love(" in formula] == [[2]]
    assert "frame" not in first


def test_constraints_that_conflict_are_named_everywhere(tmp_path):
    def sym(name):
        return f'<sym varname="@{name}"/>'

    write_project(tmp_path, "verb: (s v<>)", lemma("go", "v", "verb"), "go go [pos=v]\n")
    formulas = "".join(
        f'<literal negated="no"><label>{sym(own)}</label><predicate><sym value="p"/></predicate>'
        f'<arg>{sym(own + "h")}</arg></literal><semdominance op="ge">{sym(own + "h")}{sym(other)}'
        "</semdominance>"
        for own, other in ("ab", "ba")
    )
    file = tmp_path / "grammar.xml"
    file.write_text(
        file.read_text().replace("</entry>", f"<semantics>{formulas}</semantics></entry>")
    )
    result = treewright.load(tmp_path).parse("go")
    readings = result.parses[0].readings
    assert (readings.count, list(readings)) == (0, [])
    start = " ".join(readings.problems[0].message.split()[:3])
    assert all(start in html.unescape(text) for text in every_format(result))


def test_a_frame_everywhere():
    result = treewright.load(EXAMPLES / "frames").parse("Ada eats the apple")
    parse = result.parses[0]
    assert parse.frame["frames"][0]["attributes"]["actor"]["attributes"] == {"name": "ada"}
    assert parse.readings is None
    for text in (*every_format(result), parse.frame._repr_svg_()):
        assert "eating" in text
        assert "!type" not in text
    assert xml(parse.dependencies._repr_svg_()).xpath("count(//*[@class='arc'])") == 4
