% Flat semantics, after Gardent and Kallmeyer. Each tree brings a few literals.
% Their variables are also the values of `idx`, `label` and `scope` on its
% nodes, so the unifications of a derivation join them up.

% `*=` puts a variable in the tree's interface, where other classes of the tree
% meet it, and where a lemma's *SEM line gives it a value, as in Binary[rel = love].

% l0:sleep(x), l0:man(x)
% Literals with the same label are conjoined.
class Unary
declare ?L ?Rel ?X
{ <sem>{ ?L:?Rel(?X) } *= [label=?L, rel=?Rel, arg0=?X] }

% l0:love(x,y), l0:in(x,y)
class Binary
declare ?L ?Rel ?X ?Y
{ <sem>{ ?L:?Rel(?X, ?Y) } *= [label=?L, rel=?Rel, arg0=?X, arg1=?Y] }

% l0:name(j,john)
% A literal without a label gets a new one, as in XMG.
class Name
declare ?Rel ?X
{ <sem>{ name(?X, ?Rel) } *= [rel=?Rel, arg0=?X] }

% l0:often(h0), h0 << l1
% ?H is a hole. The constraint puts ?Below in it, directly or further down, so
% a quantifier may come between the two.
class Operator[?Below]
declare ?L ?Rel ?H
{ <sem>{ ?L:?Rel(?H); ?H << ?Below } *= [label=?L, rel=?Rel] }

% l0:every(x,h0,h1), h0 << l1, h1 << l2
% The noun goes in one hole, and the verb in the other. Nothing says which of two
% quantifiers is above the other: "every man loves a woman" has two readings.
class Quantifier[?Noun, ?Verb]
declare ?L ?Rel ?X ?Restriction ?Body
{
  <sem>{
    ?L:?Rel(?X, ?Restriction, ?Body);
    ?Restriction << ?Noun;
    ?Body << ?Verb
  } *= [rel=?Rel, arg0=?X]
}
