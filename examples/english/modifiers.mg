% Modifiers are auxiliary trees: they adjoin to a noun or a verb phrase.

% The root and the foot. What is modified keeps its features.
% Its label is ?Below, and that of the whole phrase is ?Above.
class Modifier[?Cat]
export ?Root ?Foot ?X ?Above ?Below
declare ?Root ?Foot ?Num ?Human ?Form ?X ?Above ?Below
{
  <syn>{
    node ?Root (color=red) [cat=?Cat, bot=[num=?Num, human=?Human, vform=?Form]] {
      node ?Foot (color=red, mark=foot) [cat=?Cat, num=?Num, human=?Human, vform=?Form]
    };
    node ?Root [bot=[idx=?X, label=?Above]];
    node ?Foot [idx=?X, label=?Below]
  }
}

% "tall man in the park" would have two parses, one for each order of adjoining.
% To keep one, an inner modifier may not adjoin on top of an outer one.
class Inner[?Cat]
import Modifier[?Cat]
{ <syn>{ node ?Foot [outer = -] } }

class Outer[?Cat]
import Modifier[?Cat]
{ <syn>{ node ?Root [bot=[outer = +]] } }

% tall man
class adjective
import Inner[n] Word[a]
{
  <syn>{ ?Root -> ?Word; ?Word >> ?Foot };
  ?Above = ?Below;
  Unary[] *= [label=?Below, arg0=?X]
}

% often sleeps
class adverb
import Outer[vp] Word[adv]
{
  <syn>{ ?Root -> ?Word; ?Word >> ?Foot };
  Operator[?Below] *= [label=?Above]
}

% man in the park; sleeps in the park
% A call gives the exports of a class through a dot. Unlike an import, it can
% be one side of a choice.
class preposition
import Word[p]
declare ?Host ?PP ?NP ?L ?X ?Y
{
  { ?Host = Outer[n] | ?Host = Inner[vp] };
  <syn>{
    node ?PP (color=red) [cat=pp] {
      node ?Word
      node ?NP (color=red, mark=subst) [cat=np, case=acc, wh = -, idx=?Y, scope=?L]
    };
    ?Host.?Root -> ?PP;
    ?Host.?Foot >> ?PP
  };
  ?X = ?Host.?X;
  ?L = ?Host.?Above;
  ?L = ?Host.?Below;
  Binary[] *= [label=?L, arg0=?X, arg1=?Y]
}
