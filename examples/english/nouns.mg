% Noun phrases and the small words in them. The features of a form in
% english.mph arrive in the bottom of the anchor.

% A tree of one node, for a word that fills a slot in another word's tree.
class Word[?Cat]
export ?Word
declare ?Word
{ <syn>{ node ?Word (color=red, mark=anchor) [cat=?Cat] } }

class determiner { Word[d] }

class relativePronoun { Word[rel] }

% A noun phrase has the number and the case of its head.
class NounPhrase[?Cat]
export ?NP ?Head ?Num ?Wh
declare ?NP ?Head ?Num ?Case ?Wh
{
  <syn>{
    node ?NP (color=red) [cat=np, num=?Num, case=?Case, wh=?Wh] {
      node ?Head (color=red, mark=anchor) [cat=?Cat, top=[num=?Num, case=?Case]]
    }
  }
}

% John
class properName
import NounPhrase[pn]
{ ?Wh = - }

% she, them, who
class pronoun
import NounPhrase[pro]
{ <syn>{ node ?Head [wh=?Wh] } }

% the man, which men; or a plural on its own: men
class noun
import NounPhrase[n]
declare ?Det
{
  <syn>{
    node ?Det (color=red, mark=subst) [cat=d, num=?Num, wh=?Wh];
    ?NP -> ?Det;
    ?Det >> ?Head
  }
  | { ?Num = pl; ?Wh = - }
}
