% Commands for a game in a maze, as a Tree Furcating Grammar.

use color with () dims (syn)
use furcation with () dims (syn)

% The semantic features. Between analyses that meet all their restrictions, the earlier decide.
use preference with (telic, act, ornament, artifact, site, portable, alive) dims (syn)

type MARK = {subst, anchor, coanchor}
type TREE = {initial, l-aux, r-aux}
type COLOR = {red, black, white}
type NAME = {object, particle, target}
type CAT = {s, v, prt, conj, adv, np, d, nom, n, ap, a, deg, pp, p}
type NUM = {sg, pl}
type ACT = {opening, closing, killing, taking, putting, moving}
type RELATION = {theme, goal, instrument, decoration, location, next}

property mark : MARK
property tree : TREE
property color : COLOR
property name : NAME

feature cat : CAT
feature num : NUM
feature relation : RELATION

feature telic : ACT  % what a thing is for
feature act : ACT  % what a command does
feature ornament : bool  % it can adorn an artifact
feature artifact : bool
feature site : bool  % things can be in it, on it or near it
feature portable : bool
feature alive : bool

% Verbs. A lemma restricts its object by an equation.

class intransitive
export ?S ?V
declare ?S ?V
{
  <syn>{
    node ?S (color=red, tree=initial) [cat=s] {
      node ?V (color=red, mark=anchor) [cat=v]
    }
  }
}

class withObject
import intransitive[]
export ?Object
declare ?Object
{
  <syn>{
    node ?Object (color=red, mark=subst, name=object) [cat=np, relation=theme];
    ?S -> ?Object
  }
}

class transitive
import withObject[]
{
  <syn>{ ?V >> ?Object }
}

% "pick up the key", "pick the key up"
class phrasal
import withObject[]
declare ?Particle
{
  <syn>{
    node ?Particle (color=red, mark=coanchor, name=particle) [cat=prt];
    ?S -> ?Particle;
    { { ?V >> ?Particle; ?Particle >> ?Object } | { ?V >> ?Object; ?Object >> ?Particle } }
  }
}

% Noun phrases

class noun
declare ?N
{
  <syn>{
    node (color=red, tree=initial) [cat=np] {
      node (color=red, mark=subst) [cat=d, num=?N]
      node (color=red) [cat=nom] {
        node (color=red, mark=anchor) [cat=n, num=?N]
      }
    }
  }
}

class determiner
{
  <syn>{ node (color=red, tree=initial, mark=anchor) [cat=d] }
}

% A modifier of one word. The target of an r-aux tree is to its right.
class modifier[?Type, ?Target, ?Cat]
export ?Word
declare ?Word
{
  <syn>{
    node (color=red, tree=?Type) [cat=?Target] {
      node ?Word (color=red, mark=anchor) [cat=?Cat]
    }
  }
}

% "skull key": the meanings of the two nouns merge.
class compound
import modifier[r-aux, nom, n]
{
  <syn>{ node ?Word [num=sg] }
}

class adjective
{
  <syn>{
    node (color=red, tree=r-aux) [cat=nom] {
      node (color=red) [cat=ap] {
        node (color=red, mark=anchor) [cat=a]
      }
    }
  }
}

class degree
import modifier[r-aux, ap, deg]

% One tree for each side
class adverb
{
  modifier[r-aux, s, adv] | modifier[l-aux, s, adv]
}

% Prepositional phrases are l-aux, and r-subst by their shape.

class prepositional[?Cat]
export ?Target ?Object
declare ?Target ?Object
{
  <syn>{
    node ?Target (color=red, tree=l-aux, name=target) [cat=?Cat] {
      node (color=red) [cat=pp] {
        node (color=red, mark=anchor) [cat=p]
        node ?Object (color=red, mark=subst, name=object) [cat=np]
      }
    }
  }
}

% The object must be for what the command does.
class instrumental
import prepositional[s]
declare ?Act
{
  <syn>{
    node ?Target [act=?Act];
    node ?Object [relation=instrument, telic=?Act]
  }
}

class ornamental
import prepositional[np]
{
  <syn>{
    node ?Target [artifact = +];
    node ?Object [relation=decoration, ornament = +]
  }
}

% Where a thing is
class locative
import prepositional[np]
{
  <syn>{ node ?Object [relation=location, site = +] }
}

% Where a command leads. The lemma says to which acts it applies.
class directional
import prepositional[s]
{
  <syn>{ node ?Object [relation=goal, site = +] }
}

class sequence
{
  <syn>{
    node (color=red, tree=l-aux) [cat=s] {
      node (color=red, mark=anchor) [cat=conj]
      node (color=red, mark=subst) [cat=s, relation=next]
    }
  }
}

value intransitive
value transitive
value phrasal
value noun
value determiner
value compound
value adjective
value degree
value adverb
value instrumental
value ornamental
value locative
value directional
value sequence
