% Lemmas. *SEM hands the predicate to the interface of the tree.

*ENTRY: dass
*CAT: c
*SEM:
*ACC: 1
*FAM: complementiser
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: lachen
*CAT: v
*SEM: predicate[rel = laugh]
*ACC: 1
*FAM: intransitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: reparieren
*CAT: v
*SEM: predicate[rel = repair]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: zeigen
*CAT: v
*SEM: predicate[rel = show]
*ACC: 1
*FAM: ditransitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: versprechen
*CAT: v
*SEM: predicate[rel = promise]
*ACC: 1
*FAM: subjectControl
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: versuchen
*CAT: v
*SEM: predicate[rel = try]
*ACC: 1
*FAM: subjectControl
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: Anna
*CAT: pn
*SEM: predicate[rel = anna]
*ACC: 1
*FAM: properName
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: es
*CAT: pro
*SEM: predicate[rel = it]
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: er
*CAT: pro
*SEM: predicate[rel = he]
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: Mechaniker
*CAT: n
*SEM: predicate[rel = mechanic]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: Kundin
*CAT: n
*SEM: predicate[rel = customer]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: Fahrrad
*CAT: n
*SEM: predicate[rel = bicycle]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: der
*CAT: d
*SEM:
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:
