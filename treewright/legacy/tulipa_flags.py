"""Every flag of TuLiPA, and what becomes of it."""

from treewright.legacy.flags import HELP, CommandLine, Flag

_RRG = "it belongs to the parser for Role and Reference Grammar, which Treewright does not have"
_ENGINE = "the parser is chosen by the grammar"
_FILTER = "trees are loaded on demand, and filtered by polarity for each sentence"
_WINDOW = "no window is opened"

TULIPA = CommandLine(
    "treewright tulipa -g FILE [-l FILE -m FILE] (-s TEXT | -b FILE | -i) [FLAGS]",
    (
        Flag("-s TEXT", "Parse one sentence."),
        Flag("-b FILE", "Parse each line; line i, from 0, goes to OUT_i.xml (RCG, CFG: OUTi.xml)."),
        Flag("-i", "Parse the lines of standard input, up to one that starts with -1."),
        Flag("-g FILE", "The grammar: XML, or a metagrammar."),
        Flag("-l FILE", "The lemmas: XML or text."),
        Flag("-m FILE", "The forms: XML or text."),
        Flag("-f FILE", "The lexical frames: XML, or a metagrammar."),
        Flag("-th FILE", "The type hierarchy: XML, or a metagrammar."),
        Flag("-a CAT", "The category of the root [default: v]."),
        Flag("-r", "The grammar is an RCG."),
        Flag("-lcfrs", "As -r, unless -c is given or the file's name ends in .cfg."),
        Flag("-c", "The grammar is a CFG."),
        Flag("-x", "Write the parses as XML; for an RCG or a CFG, the forest."),
        Flag("-xg", "Write the derived trees as a grammar in XML."),
        Flag("-o FILE", "Write here, not to standard output [with -b: a.out]."),
        Flag("-e FILE", "Write the RCG that was parsed as XML, and as text on standard error."),
        Flag("-d", "Also write dependencies.xml [with -b: dependencies_i.xml]."),
        Flag("-n", "List no scope readings."),
        Flag("-k N", "Allow N pending arguments of tree tuples."),
        Flag("-nofiltering", "Skip the polarity filter."),
        Flag("-builtinTokenizer MODE", "german (the default), whitespace or pre."),
        Flag("-fileTokenizer FILE", "Tokenise with this transducer."),
        Flag("--max N", "Write only N parses of a sentence."),
        Flag("--offset N", "Skip the first N parses."),
        Flag("-v", "Log each stage to standard error."),
        HELP,
        *(Flag(name, _ENGINE, "idle") for name in ("-cyktag", "-tag2rcg", "-full", "-earley -q2")),
        Flag("-z N", "the conversion needs no depth limit", "idle"),
        *(Flag(name, _FILTER, "idle") for name in ("-tag", "-global")),
        *(Flag(name, _WINDOW, "idle") for name in ("-w", "-gui", "-no-gui")),
        Flag("-t PROGRAM", "no tagger is run; without it, every reading is tried", "refused"),
        *(
            Flag(name, _RRG, "refused")
            for name in ("-rrg", "-rrgbrin", "-edgemismatch", "-brack2XML", "-omitPrint", "-port N")
        ),
    ),
    (
        (
            "One sentence, as XML",
            'tulipa -g english.mg -l english.lex -m english.mph -a s -s "John sleeps" -x',
        ),
        (
            "A batch, to out_0.xml and so on",
            "tulipa -g english.mg -l english.lex -m english.mph -a s -b sentences.txt -o out",
        ),
    ),
)
