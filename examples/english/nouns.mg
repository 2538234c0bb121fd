% Noun phrases and the small words in them. The features of a form in
% english.mph arrive in the bottom of the anchor.

% A tree of one node, for a word that fills a slot in another word's tree.
class Word[?Cat]
export ?Word
declare ?Word
{ <syn>{ node ?Word (color=red, mark=anchor) [cat=?Cat] } }

% the, which: one more thing that is said of the noun's individual
class determiner
import Word[d]
declare ?X ?L
{ <syn>{ node ?Word [idx=?X, label=?L] } *= [arg0=?X, label=?L]; Unary[] }

% every, a: these take scope
class quantifier
import Word[d]
declare ?X ?Noun ?Verb
{
  <syn>{ node ?Word [idx=?X, label=?Noun, scope=?Verb] } *= [arg0=?X];
  Quantifier[?Noun, ?Verb]
}

class relativePronoun { Word[rel] }

% A noun phrase has the number and the case of its head.
class NounPhrase[?Cat]
export ?NP ?Head ?Num ?Wh ?X ?Scope
declare ?NP ?Head ?Num ?Case ?Wh ?X ?Scope
{
  <syn>{
    node ?NP (color=red) [cat=np, num=?Num, case=?Case, wh=?Wh, idx=?X, scope=?Scope] {
      node ?Head (color=red, mark=anchor) [cat=?Cat, top=[num=?Num, case=?Case]]
    }
  } *= [arg0=?X]
}

% John
class properName
import NounPhrase[pn]
{ ?Wh = -; Name[] }

% she, them, who
class pronoun
import NounPhrase[pro]
{ <syn>{ node ?Head [wh=?Wh] }; Unary[] }

% the man, which men; or a plural on its own: men
class noun
import NounPhrase[n]
declare ?Det ?L
{
  Unary[] *= [label=?L];
  <syn>{ node ?Head [idx=?X, label=?L] };
  {
    <syn>{
      node ?Det (color=red, mark=subst) [cat=d, num=?Num, wh=?Wh, idx=?X, label=?L, scope=?Scope];
      ?NP -> ?Det;
      ?Det >> ?Head
    }
    | { ?Num = pl; ?Wh = - }
  }
}
