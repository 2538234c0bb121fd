% Lemmas: each entry gives a lemma, its category, and a family of trees.
% The families are the classes that english.mg values. *SEM fills in a class of semantics.mg.

%%% Verbs

*ENTRY: sleep
*CAT: v
*SEM: Unary[rel = sleep]
*ACC: 1
*FAM: n0V
*FILTERS: []
*EX: {John sleeps}
*EQUATIONS:
*COANCHORS:

*ENTRY: love
*CAT: v
*SEM: Binary[rel = love]
*ACC: 1
*FAM: n0Vn1
*FILTERS: []
*EX: {John loves Mary}
*EQUATIONS:
*COANCHORS:

*ENTRY: see
*CAT: v
*SEM: Binary[rel = see]
*ACC: 1
*FAM: n0Vn1
*FILTERS: []
*EX: {John sees Mary}
*EQUATIONS:
*COANCHORS:

% A filter keeps the trees whose interface fits it: this verb has no passive.
*ENTRY: resemble
*CAT: v
*SEM: Binary[rel = resemble]
*ACC: 1
*FAM: n0Vn1
*FILTERS: [voice = active]
*EX: {John resembles Mary}
*EQUATIONS:
*COANCHORS:

% An equation adds a feature to a named node: this verb needs a plural subject.
*ENTRY: gather
*CAT: v
*SEM: Unary[rel = gather]
*ACC: 1
*FAM: n0V
*FILTERS: []
*EX: {the men gather}
*EQUATIONS:
subject -> top.num = pl
*COANCHORS:

% A coanchor puts a second word under a named node. That word needs no entry.
*ENTRY: wait
*CAT: v
*SEM: Binary[rel = wait]
*ACC: 1
*FAM: n0Vpn1
*FILTERS: []
*EX: {John waits for Mary}
*EQUATIONS:
*COANCHORS:
prep -> for/p

*ENTRY: do
*CAT: aux
*SEM:
*ACC: 1
*FAM: auxiliaryDo
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: be
*CAT: aux
*SEM:
*ACC: 1
*FAM: auxiliaryBe
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

%%% Names, pronouns and nouns

*ENTRY: John
*CAT: pn
*SEM: Name[rel = john, arg0 = j]
*ACC: 1
*FAM: properName
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: Mary
*CAT: pn
*SEM: Name[rel = mary, arg0 = m]
*ACC: 1
*FAM: properName
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: he
*CAT: pro
*SEM: Unary[rel = he]
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: she
*CAT: pro
*SEM: Unary[rel = she]
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: they
*CAT: pro
*SEM: Unary[rel = they]
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: who
*CAT: pro
*SEM: Unary[rel = who]
*ACC: 1
*FAM: pronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: who
*CAT: rel
*SEM:
*ACC: 1
*FAM: relativePronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: which
*CAT: rel
*SEM:
*ACC: 1
*FAM: relativePronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: that
*CAT: rel
*SEM:
*ACC: 1
*FAM: relativePronoun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: man
*CAT: n
*SEM: Unary[rel = man]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: woman
*CAT: n
*SEM: Unary[rel = woman]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: park
*CAT: n
*SEM: Unary[rel = park]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: telescope
*CAT: n
*SEM: Unary[rel = telescope]
*ACC: 1
*FAM: noun
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

%%% Determiners

*ENTRY: the
*CAT: d
*SEM: Unary[rel = the]
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: a
*CAT: d
*SEM: Quantifier[rel = a]
*ACC: 1
*FAM: quantifier
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: every
*CAT: d
*SEM: Quantifier[rel = every]
*ACC: 1
*FAM: quantifier
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: these
*CAT: d
*SEM: Unary[rel = these]
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: which
*CAT: d
*SEM: Unary[rel = which]
*ACC: 1
*FAM: determiner
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

%%% Modifiers

*ENTRY: tall
*CAT: a
*SEM: Unary[rel = tall]
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: young
*CAT: a
*SEM: Unary[rel = young]
*ACC: 1
*FAM: adjective
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: often
*CAT: adv
*SEM: Operator[rel = often]
*ACC: 1
*FAM: adverb
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: in
*CAT: p
*SEM: Binary[rel = in]
*ACC: 1
*FAM: preposition
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:

*ENTRY: with
*CAT: p
*SEM: Binary[rel = with]
*ACC: 1
*FAM: preposition
*FILTERS: []
*EX: {}
*EQUATIONS:
*COANCHORS:
