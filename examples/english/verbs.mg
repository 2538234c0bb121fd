% Verbs: a family is a voice, with the functions that the verb has in that voice.

% The black nodes that the arguments hang on. The halves of the verb phrase are
% kept apart, so that an auxiliary can adjoin and bring its own number and form.
class Spine
export ?Form
declare ?S ?VP ?V ?Num ?Form
{
  <syn>{
    node ?S (color=black) [cat=s] {
      node ?VP (color=black) [cat=vp, bot=[num=?Num, vform=?Form]] {
        node ?V (color=black, mark=anchor) [cat=v, num=?Num, vform=?Form]
      }
    }
  }
}

%%% Voices. `*=` writes the interface, which a lemma's *FILTERS can test.

class Active
import Spine[]
{ { ?Form = @{fin, base} } *= [voice=active] }

% A participle is not finite, so a passive needs "be".
class Passive
import Spine[]
{ { ?Form = ppart } *= [voice=passive] }

%%% Families, named after their arguments: n0 is the subject, p a preposition.

% John sleeps
class n0V { Active[]; Subject[] }

% John loves Mary; Mary is loved by John; Mary is loved
class n0Vn1
{
  { Active[]; Subject[]; Object[] }
  | { Passive[]; Subject[]; Agent[] }
  | { Passive[]; Subject[] }
}

% John waits for Mary
class n0Vpn1 { Active[]; Subject[]; PrepositionalObject[] }

%%% Auxiliaries

% Mary IS loved
% It adjoins to a verb phrase of the form ?Next, and makes it finite.
class BeforeVerb[?Next]
import Word[aux]
declare ?Root ?Foot ?Num
{
  <syn>{
    node ?Root (color=red) [cat=vp, bot=[num=?Num, vform=fin, outer = +]] {
      node ?Word [num=?Num]
      node ?Foot (color=red, mark=foot) [cat=vp, vform=?Next]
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
