% The arguments of a verb: where each function stands, and how it is realised.
% The white nodes merge with the black ones of the spine in verbs.mg.

%%% Realisations of the noun phrase ?Arg

% John loves MARY
class InPlace[?Arg]
{ <syn>{ node ?Arg (mark=subst) [wh = -] } }

% ?Arg is left empty, and a filler with its number and case precedes the clause.
% A clause has one mother only, so a tree cannot have two fillers.
class Extracted[?Arg]
export ?Top ?Filler ?Num ?S ?Idx
declare ?Top ?Filler ?Num ?Case ?S ?Gap ?Idx
{
  <syn>{
    node ?Top (color=red) [cat=s] {
      node ?Filler (color=red, mark=subst) [num=?Num, case=?Case, idx=?Idx]
      node ?S (color=white) [cat=s]
    };
    node ?Arg [num=?Num, case=?Case, idx=?Idx] {
      node ?Gap (color=red, mark=flex) [phon=e]
    }
  }
}

% WHO does John love _
class Questioned[?Arg]
import Extracted[?Arg]
{ <syn>{ node ?Filler [cat=np, wh = +] } }

% man WHO John loves _
% The whole clause becomes a modifier of the noun, and shares its label.
class Relativised[?Arg]
import Extracted[?Arg] Outer[n]
declare ?Human
{
  <syn>{
    node ?Foot [num=?Num, human=?Human, idx=?Idx];
    node ?S [label=?Below];
    node ?Filler [cat=rel, human=?Human];
    ?Root -> ?Top;
    ?Foot >> ?Top
  };
  ?Above = ?Below
}

%%% Subjects

class SubjectPosition
export ?S ?Subj ?VP ?Num
declare ?S ?Subj ?VP ?Num ?X ?L
{
  <syn>{
    node ?S (color=white) [cat=s] {
      node ?Subj (color=red, name=subject) [cat=np, num=?Num, case=nom, idx=?X, scope=?L]
      node ?VP (color=white) [cat=vp, idx=?X]
    }
  } *= [subj=?X, label=?L]
}

% JOHN sleeps; WHO sleeps; man WHO sleeps
% The verb phrase is finite, and agrees with the subject.
class PlainSubject
import SubjectPosition[]
{
  <syn>{ node ?VP [top=[num=?Num, vform=fin]] };
  { InPlace[?Subj] | Questioned[?Subj] | Relativised[?Subj] }
}

% does JOHN sleep
% The auxiliary agrees with the subject, and chooses the form of the verb.
class InvertedSubject
import SubjectPosition[]
declare ?Aux ?Form
{
  <syn>{
    node ?Aux (color=red, mark=subst) [cat=aux, num=?Num, next=?Form];
    node ?VP [top=[vform=?Form]];
    ?S -> ?Aux;
    ?Aux >> ?Subj
  };
  InPlace[?Subj]
}

class Subject { PlainSubject[] | InvertedSubject[] }

%%% Complements

class QuestionedComplement[?Arg] { Questioned[?Arg] }

% No tree uses two classes of one mutex set. So a question about a complement
% has inversion, and a relative clause has none.
mutex QuestionOrder
mutex QuestionOrder += QuestionedComplement
mutex QuestionOrder += PlainSubject

mutex RelativeOrder
mutex RelativeOrder += Relativised
mutex RelativeOrder += InvertedSubject

% An accusative noun phrase, in any of its realisations.
class Complement
export ?Arg
declare ?Arg ?X ?L
{
  <syn>{ node ?Arg (color=red) [cat=np, case=acc, idx=?X, scope=?L] } *= [comp=?X, label=?L];
  { InPlace[?Arg] | QuestionedComplement[?Arg] | Relativised[?Arg] }
}

class AfterVerb[?Phrase]
declare ?VP ?V
{
  <syn>{
    node ?VP (color=white) [cat=vp] {
      node ?V (color=white) [cat=v]
      node ?Phrase
    }
  }
}

% loves MARY
class Object
import Complement[]
{ <syn>{ node ?Arg (name=object) }; AfterVerb[?Arg] }

class PrepositionalComplement
import Complement[]
export ?P
declare ?PP ?P
{
  <syn>{ node ?PP (color=red) [cat=pp] { node ?P (color=red) [cat=p] node ?Arg } };
  AfterVerb[?PP]
}

% waits FOR MARY
% The preposition is a coanchor: the verb's lemma supplies it.
class PrepositionalObject
import PrepositionalComplement[]
{ <syn>{ node ?P (mark=coanchor, name=prep); node ?Arg (name=object) } }

% loved BY JOHN
% The preposition is a fixed word, the same for every verb.
class Agent
import PrepositionalComplement[]
declare ?By
{
  <syn>{
    node ?P { node ?By (color=red, mark=flex) [lex=by] };
    node ?Arg (name=agent)
  }
}
