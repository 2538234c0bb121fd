type CAT = {s, p}
type MARK = {anchor, subst}
property mark : MARK
type LABEL !
feature cat : CAT
feature idx : LABEL
frame-types = {pair, thing}

class one
declare ?X
{
  <syn>{ node [cat=s, idx=?X] { node (mark=anchor) [cat=p] } };
  <sem>{ one(?X) };
  <frame>{ ?X[thing] }
}

class two
declare ?X ?Y ?Z
{
  <syn>{
    node [cat=s, idx=?X] {
      node (mark=subst) [cat=s, idx=?Y]
      node (mark=anchor) [cat=p]
      node (mark=subst) [cat=s, idx=?Z]
    }
  };
  <sem>{ two(?X, ?Y, ?Z) };
  <frame>{ ?X[pair, left: ?Y, right: ?Z] }
}

value one
value two
