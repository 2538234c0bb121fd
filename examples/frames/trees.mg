% Trees, each with the frame that its construction contributes.

type MARK = {subst, foot, anchor, nadj}
type CAT = {s, vp, v, np, n, pn, d, pp, p}

property mark : MARK

feature cat : CAT

include types.mg

% The interface says which frame the anchor's lexical frame unifies with.
class properName
declare ?NP ?N ?X
{
  <syn>{
    node ?NP (mark=nadj) [cat=np, i=?X] {
      node ?N (mark=anchor) [cat=pn]
    }
  };
  <iface>{ [i=?X] }
}

class noun
declare ?NP ?D ?N ?X
{
  <syn>{
    node ?NP (mark=nadj) [cat=np, i=?X] {
      node ?D (mark=subst) [cat=d]
      node ?N (mark=anchor) [cat=n]
    }
  };
  <iface>{ [i=?X] }
}

class determiner
declare ?D
{
  <syn>{ node ?D (mark=anchor) [cat=d] }
}

class intransitive
export ?VP ?V ?E
declare ?S ?Subject ?VP ?V ?E ?X
{
  <syn>{
    node ?S [cat=s] {
      node ?Subject (mark=subst) [cat=np, i=?X]
      node ?VP [cat=vp, e=?E]
    };
    node ?V (mark=anchor) [cat=v];
    ?VP -> ?V
  };
  <frame>{ ?E[activity, actor: ?X] };
  <iface>{ [e=?E] }
}

class transitive
import intransitive[]
declare ?Object ?Y
{
  <syn>{
    node ?Object (mark=subst) [cat=np, i=?Y];
    ?VP -> ?Object;
    ?V >> ?Object
  };
  <frame>{ ?E[theme: ?Y] }
}

% The preposition's frame relates the event to the object.
class preposition
declare ?Root ?Foot ?PP ?P ?Object ?E ?Y
{
  <syn>{
    node ?Root [cat=vp, e=?E] {
      node ?Foot (mark=foot) [cat=vp, e=?E]
      node ?PP (mark=nadj) [cat=pp] {
        node ?P (mark=anchor) [cat=p]
        node ?Object (mark=subst) [cat=np, i=?Y]
      }
    }
  };
  <iface>{ [e=?E, i=?Y] }
}

value properName
value noun
value determiner
value intransitive
value transitive
value preposition
