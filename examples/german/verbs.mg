% Verbs. The head of a verb's tuple has no slot for a noun phrase: each is an
% argument tree, which adjoins to the head or to what has adjoined above it.

% A noun phrase to the left of a verb phrase. Root and foot agree, so the
% features of the verb phrase pass through.
class Argument[?Case, ?X]
declare ?Form ?E ?Agent
{
  <syn>{
    node (color=red, argument = +) [cat=vp, bot=[vform=?Form, idx=?E, agent=?Agent]] {
      node (color=red, mark=subst) [cat=np, case=?Case, idx=?X]
      node (color=red, mark=foot) [cat=vp, top=[vform=?Form, idx=?E, agent=?Agent]]
    }
  }
}

% The head: ?E is the event, and ?X its subject.
class Verb
export ?VP ?V ?Form ?L ?Rel ?E ?X
declare ?VP ?V ?Form ?L ?Rel ?E ?X
{
  <syn>{
    node ?VP (color=red) [cat=vp, bot=[vform=?Form, idx=?E, agent=?X]] {
      node ?V (color=red, mark=nadjanc) [cat=v, vform=?Form]
    }
  } *= [rel=?Rel]
}

% A finite verb has a subject. An infinitive has "zu" instead.
class FiniteOrNot
import Verb[]
declare ?Zu
{
  { ?Form = fin; Argument[nom, ?X] }
  | {
    ?Form = inf;
    <syn>{ node ?Zu (color=red, mark=flex) [lex=zu]; ?VP -> ?Zu; ?Zu >> ?V }
  }
}

% dass Anna lacht
class intransitive
import FiniteOrNot[]
{ <sem>{ ?L:?Rel(?E, ?X) } }

% dass Anna es repariert
class transitive
import FiniteOrNot[]
declare ?Y
{ Argument[acc, ?Y]; <sem>{ ?L:?Rel(?E, ?X, ?Y) } }

% dass Anna es ihm zeigt
class ditransitive
import FiniteOrNot[]
declare ?Y ?Z
{ Argument[acc, ?Y]; Argument[dat, ?Z]; <sem>{ ?L:?Rel(?E, ?X, ?Y, ?Z) } }

% dass Anna zu lachen verspricht
% This head adjoins to the root of an infinitive. That root is then shared, so
% the infinitive's arguments may adjoin above it, among those of this verb.
class subjectControl
import FiniteOrNot[]
declare ?Foot ?Inner
{
  <syn>{
    node ?Foot (color=red, mark=foot) [cat=vp, top=[vform=inf, idx=?Inner, agent=?X]];
    ?VP -L> ?Foot
  };
  <sem>{ ?L:?Rel(?E, ?X, ?Inner) }
}

% dass
class complementiser
{
  <syn>{
    node (color=red, mark=nadj) [cat=s] {
      node (color=red, mark=nadjanc) [cat=c]
      node (color=red, mark=subst) [cat=vp, vform=fin]
    }
  }
}
