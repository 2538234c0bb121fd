% Lemmas. *SEM names a word's concept, and lists its semantic features.
% A semantic feature in an equation is a restriction on what the word meets at that node.

% Verbs

*ENTRY: open
*CAT: v
*SEM: open[act = opening]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> artifact = +
*COANCHORS:

*ENTRY: unlock
*CAT: v
*SEM: open[act = opening]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> artifact = +
*COANCHORS:

*ENTRY: close
*CAT: v
*SEM: close[act = closing]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> artifact = +
*COANCHORS:

*ENTRY: shoot
*CAT: v
*SEM: shoot[act = killing]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> alive = +
*COANCHORS:

*ENTRY: take
*CAT: v
*SEM: take[act = taking]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> portable = +
*COANCHORS:

*ENTRY: pick
*CAT: v
*SEM: take[act = taking]
*ACC: 1
*FAM: phrasal
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> portable = +
*COANCHORS:
particle -> up/prt

*ENTRY: drop
*CAT: v
*SEM: drop[act = putting]
*ACC: 1
*FAM: transitive
*FILTERS: []
*EX: {}
*EQUATIONS:
object -> portable = +
*COANCHORS:

*ENTRY: go
*CAT: v
*SEM: go[act = moving]
*ACC: 1
*FAM: intransitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: run
*CAT: v
*SEM: run[act = moving]
*ACC: 1
*FAM: intransitive
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

% Nouns

*ENTRY: door
*CAT: n
*SEM: door[artifact = +, site = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: chest
*CAT: n
*SEM: chest[artifact = +, site = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: table
*CAT: n
*SEM: table[artifact = +, site = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: key
*CAT: n
*SEM: key[artifact = +, portable = +, telic = opening|closing]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: gun
*CAT: n
*SEM: gun[artifact = +, portable = +, telic = killing]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: skull
*CAT: n
*SEM: skull[ornament = +, portable = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: skull
*CAT: n
*SEM: skull[ornament = +]
*ACC: 1
*FAM: compound
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: star
*CAT: n
*SEM: star[ornament = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: star
*CAT: n
*SEM: star[ornament = +]
*ACC: 1
*FAM: compound
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: monster
*CAT: n
*SEM: monster[alive = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: room
*CAT: n
*SEM: room[site = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: corridor
*CAT: n
*SEM: corridor[site = +]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: iron
*CAT: n
*SEM: iron
*ACC: 1
*FAM: compound
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: laser
*CAT: n
*SEM: laser
*ACC: 1
*FAM: compound
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

% Determiners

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

% Adjectives and adverbs

*ENTRY: red
*CAT: a
*SEM: red
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: blue
*CAT: a
*SEM: blue
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: big
*CAT: a
*SEM: big
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: dark
*CAT: a
*SEM: dark
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: very
*CAT: deg
*SEM:
*ACC: 1
*FAM: degree
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: quickly
*CAT: adv
*SEM: quick
*ACC: 1
*FAM: adverb
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: quietly
*CAT: adv
*SEM: quiet
*ACC: 1
*FAM: adverb
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

% Prepositions and conjunctions

*ENTRY: with
*CAT: p
*SEM:
*ACC: 1
*FAM: instrumental
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: with
*CAT: p
*SEM:
*ACC: 1
*FAM: ornamental
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: in
*CAT: p
*SEM:
*ACC: 1
*FAM: locative
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: in
*CAT: p
*SEM:
*ACC: 1
*FAM: directional
*FILTERS: []
*EX: {}
*EQUATIONS:
target -> act = putting
*COANCHORS:

*ENTRY: on
*CAT: p
*SEM:
*ACC: 1
*FAM: locative
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: on
*CAT: p
*SEM:
*ACC: 1
*FAM: directional
*FILTERS: []
*EX: {}
*EQUATIONS:
target -> act = putting
*COANCHORS:

*ENTRY: near
*CAT: p
*SEM:
*ACC: 1
*FAM: locative
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: to
*CAT: p
*SEM:
*ACC: 1
*FAM: directional
*FILTERS: []
*EX: {}
*EQUATIONS:
target -> act = moving
*COANCHORS:

*ENTRY: then
*CAT: conj
*SEM:
*ACC: 1
*FAM: sequence
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:
