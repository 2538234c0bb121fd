% Verbs: a family is a voice, with the functions that the verb has in that voice.

% The black nodes that the arguments hang on. The halves of the verb phrase are
% kept apart, so that an auxiliary can adjoin and bring its own number and form,
% and an adverb its own label.
class Spine
export ?Form
declare ?S ?VP ?V ?Num ?Form ?L ?Clause
{
  <syn>{
    node ?S (color=black) [cat=s, label=?Clause] {
      node ?VP (color=black) [cat=vp, top=[label=?Clause], bot=[num=?Num, vform=?Form, label=?L]] {
        node ?V (color=black, mark=anchor) [cat=v, num=?Num, vform=?Form]
      }
    }
  } *= [label=?L]
}

%%% Voices. `*=` writes the interface, which a lemma's *FILTERS can test.
% A voice also says which function is which argument of the verb's literal.

class Active
import Spine[]
declare ?X ?Y
{ { ?Form = @{fin, base} } *= [voice=active, subj=?X, arg0=?X, comp=?Y, arg1=?Y] }

% A participle is not finite, so a passive needs "be".
class Passive
import Spine[]
declare ?X ?Y
{ { ?Form = ppart } *= [voice=passive, comp=?X, arg0=?X, subj=?Y, arg1=?Y] }

%%% Families, named after their arguments: n0 is the subject, p a preposition.

% John sleeps
class n0V { Active[]; Subject[]; Unary[] }

% John loves Mary; Mary is loved by John; Mary is loved
class n0Vn1
{
  { Active[]; Subject[]; Object[]; Binary[] }
  | { Passive[]; Subject[]; Agent[]; Binary[] }
  | { Passive[]; Subject[]; Binary[] }
}

% John waits for Mary
class n0Vpn1 { Active[]; Subject[]; PrepositionalObject[]; Binary[] }

%%% Auxiliaries

% Mary IS loved
% It adjoins to a verb phrase of the form ?Next, and makes it finite.
class BeforeVerb[?Next]
import Word[aux]
declare ?Root ?Foot ?Num ?X ?L
{
  <syn>{
    node ?Root (color=red) [cat=vp, bot=[num=?Num, vform=fin, outer = +, idx=?X, label=?L]] {
      node ?Word [num=?Num]
      node ?Foot (color=red, mark=foot) [cat=vp, vform=?Next, idx=?X, label=?L]
    }
  }
}

% IS Mary loved
% It fills the slot that InvertedSubject opens.
class BeforeSubject[?Next]
import Word[aux]
{ <syn>{ node ?Word [next=?Next] } }

class auxiliaryDo { BeforeVerb[base] | BeforeSubject[base] }

class auxiliaryBe { BeforeVerb[ppart] | BeforeSubject[ppart] }
