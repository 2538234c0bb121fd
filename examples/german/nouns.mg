% Noun phrases. These are plain trees: tuples without arguments.

class NounPhrase[?Cat]
export ?NP ?Head ?Case
declare ?NP ?Head ?Case ?X ?Rel ?L
{
  <syn>{
    node ?NP (color=red) [cat=np, case=?Case, idx=?X] {
      node ?Head (color=red, mark=nadjanc) [cat=?Cat, case=?Case]
    }
  };
  <sem>{ ?L:?Rel(?X) } *= [rel=?Rel]
}

% Anna
class properName { NounPhrase[pn] }

% es, ihm
class pronoun { NounPhrase[pro] }

% der Mechaniker
class noun
import NounPhrase[n]
declare ?Det ?Gender
{
  <syn>{
    node ?Det (color=red, mark=subst) [cat=d, case=?Case, gender=?Gender];
    node ?Head [gender=?Gender];
    ?NP -> ?Det;
    ?Det >> ?Head
  }
}

class determiner { <syn>{ node (color=red, mark=nadjanc) [cat=d] } }
