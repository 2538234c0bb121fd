% Principles, types, node properties and features.

% Colours say how fragments fit together. A white node must merge with a black
% one, which may take any number of them. A red node merges with nothing.
use color with () dims (syn)

% A constant belongs to one type only.
type COLOR = {red, black, white}
type MARK = {anchor, coanchor, subst, foot, flex}
type NAME = {subject, object, agent, prep}
type CAT = {s, np, vp, pp, n, pn, pro, rel, d, a, adv, p, v, aux}
type NUM = {sg, pl}
type CASE = {nom, acc}
type VFORM = {fin, base, ppart}
type VOICE = {active, passive}
type WORD = {by}
type PHON = {e}
type HALF !
type MEANING !

property color : COLOR
property mark : MARK
property name : NAME      % what a lemma's equations and coanchors call the node

% Adjunction splits a node into a top and a bottom half; without it, the two
% must unify. A feature written outside `top` and `bot` goes into both.
feature top : HALF
feature bot : HALF

feature cat : CAT
feature num : NUM
feature case : CASE
feature human : bool      % chooses between "who" and "which"
feature wh : bool         % a question phrase: "who", "which man"
feature vform : VFORM     % finite, bare infinitive or past participle
feature next : VFORM      % the form that an auxiliary wants of its verb
feature outer : bool      % fixes the order of adjunctions: see modifiers.mg
feature voice : VOICE     % in the interface, for a lemma's *FILTERS
feature lex : WORD        % spells a fixed word
feature phon : PHON       % phon=e is the empty word

% For semantics.mg: on nodes, and then in the interface.
feature idx : MEANING     % the individual that a phrase is about
feature label : MEANING   % the label of the phrase's own literal
feature scope : MEANING   % the label of the literal that it is an argument of
feature rel : MEANING     % the predicate, which the lemma supplies
feature arg0 : MEANING    % its first argument
feature arg1 : MEANING    % its second argument
feature subj : MEANING    % the subject's individual
feature comp : MEANING    % the complement's individual
