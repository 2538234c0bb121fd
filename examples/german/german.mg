% German subordinate clauses, whose noun phrases may come in any order.

% A node with this property is the root of an argument tree. The nodes that are
% in no argument form the head. Head and arguments are one tuple.
use tuples with (argument = +) dims (syn)

% A red node merges with nothing, so each class gives just the trees it draws.
use color with () dims (syn)

type COLOR = {red, black, white}
type MARK = {nadj, nadjanc, subst, foot, flex}
type CAT = {s, c, vp, v, np, n, pn, pro, d}
type CASE = {nom, acc, dat}
type GENDER = {masc, fem, neut}
type VFORM = {fin, inf}
type WORD = {zu}
type INDEX !
type RELATION !
type HALF !

property color : COLOR
property mark : MARK
property argument : bool

feature top : HALF
feature bot : HALF
feature cat : CAT
feature case : CASE
feature gender : GENDER
feature vform : VFORM   % finite, or an infinitive with "zu"
feature lex : WORD      % spells a fixed word
feature idx : INDEX     % the individual or event that a phrase is about
feature agent : INDEX   % the subject that an infinitive does not spell
feature rel : RELATION  % in the interface: the predicate, from a lemma's *SEM

include nouns.mg
include verbs.mg

value properName
value pronoun
value noun
value determiner

value complementiser
value intransitive
value transitive
value ditransitive
value subjectControl
