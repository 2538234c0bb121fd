% Lemmas. *SEM names the lexical frame, a class of frames.mg.

*ENTRY: Ada
*CAT: pn
*SEM: Ada
*ACC: 1
*FAM: properName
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

*ENTRY: crow
*CAT: n
*SEM: Crow
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: apple
*CAT: n
*SEM: Apple
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: fork
*CAT: n
*SEM: Fork
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: garden
*CAT: n
*SEM: Garden
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: eat
*CAT: v
*SEM: Eat
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: walk
*CAT: v
*SEM: Walk
*ACC: 1
*FAM: intransitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: fly
*CAT: v
*SEM: Fly
*ACC: 1
*FAM: intransitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: to
*CAT: p
*SEM: To
*ACC: 1
*FAM: preposition
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: with
*CAT: p
*SEM: With
*ACC: 1
*FAM: preposition
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:
