% Modifiers are auxiliary trees: they adjoin to a noun or a verb phrase.

% The root and the foot. What is modified keeps its features.
class Modifier[?Cat]
export ?Root ?Foot
declare ?Root ?Foot ?Num ?Human ?Form
{
  <syn>{
    node ?Root (color=red) [cat=?Cat, bot=[num=?Num, human=?Human, vform=?Form]] {
      node ?Foot (color=red, mark=foot) [cat=?Cat, num=?Num, human=?Human, vform=?Form]
    }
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
{ <syn>{ ?Root -> ?Word; ?Word >> ?Foot } }

% often sleeps
class adverb
import Outer[vp] Word[adv]
{ <syn>{ ?Root -> ?Word; ?Word >> ?Foot } }

% man in the park; sleeps in the park
% A call gives the exports of a class through a dot. Unlike an import, it can
% be one side of a choice.
class preposition
import Word[p]
declare ?Host ?PP ?NP
{
  { ?Host = Outer[n] | ?Host = Inner[vp] };
  <syn>{
    node ?PP (color=red) [cat=pp] {
      node ?Word
      node ?NP (color=red, mark=subst) [cat=np, case=acc, wh = -]
    };
    ?Host.?Root -> ?PP;
    ?Host.?Foot >> ?PP
  }
}
