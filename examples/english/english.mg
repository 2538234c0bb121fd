% A small tree-adjoining grammar of English. Start reading here.

include declarations.mg
include nouns.mg
include modifiers.mg
include arguments.mg
include verbs.mg
include semantics.mg

% Each valued class is a family of trees, which a lemma chooses with *FAM.
% The other classes are the fragments that families are built from.

value properName
value pronoun
value noun
value determiner
value quantifier
value relativePronoun

value adjective
value adverb
value preposition

value n0V
value n0Vn1
value n0Vpn1
value auxiliaryDo
value auxiliaryBe
