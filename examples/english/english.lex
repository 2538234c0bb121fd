% Lemmas: each entry gives a lemma, its category, and a family of trees.

*ENTRY: John
*CAT: pn
*SEM:
*ACC: 1
*FAM: name
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: Mary
*CAT: pn
*SEM:
*ACC: 1
*FAM: name
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: she
*CAT: pro
*SEM:
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: they
*CAT: pro
*SEM:
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: man
*CAT: n
*SEM:
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: telescope
*CAT: n
*SEM:
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: park
*CAT: n
*SEM:
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: the
*CAT: d
*SEM:
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: a
*CAT: d
*SEM:
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: these
*CAT: d
*SEM:
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: old
*CAT: a
*SEM:
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: with
*CAT: p
*SEM:
*ACC: 1
*FAM: preposition
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: in
*CAT: p
*SEM:
*ACC: 1
*FAM: preposition
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: love
*CAT: v
*SEM:
*ACC: 1
*FAM: n0Vn1
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: see
*CAT: v
*SEM:
*ACC: 1
*FAM: n0Vn1
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: sleep
*CAT: v
*SEM:
*ACC: 1
*FAM: n0V
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:
