% Lexical frames. A lemma's *SEM names one of these classes.

include types.mg

class Ada
declare ?X
{
  <frame>{ ?X[person, name: ada] };
  <iface>{ [i=?X] }
}

class Crow
declare ?X
{
  <frame>{ ?X[bird, kind: crow] };
  <iface>{ [i=?X] }
}

class Apple
declare ?X
{
  <frame>{ ?X[food, kind: apple] };
  <iface>{ [i=?X] }
}

class Fork
declare ?X
{
  <frame>{ ?X[tool, kind: fork] };
  <iface>{ [i=?X] }
}

class Garden
declare ?X
{
  <frame>{ ?X[place, kind: garden] };
  <iface>{ [i=?X] }
}

class Eat
declare ?E
{
  <frame>{ ?E[eating] };
  <iface>{ [e=?E] }
}

class Walk
declare ?E
{
  <frame>{ ?E[walking] };
  <iface>{ [e=?E] }
}

class Fly
declare ?E
{
  <frame>{ ?E[flying] };
  <iface>{ [e=?E] }
}

class To
declare ?E ?Y
{
  <frame>{ ?E[motion, goal: ?Y] };
  <iface>{ [e=?E, i=?Y] }
}

% Two readings. The type of the object decides between them.
class With
declare ?E ?Y
{
  {
    <frame>{ ?E[activity, instrument: ?Y[tool]] }
    | <frame>{ ?E[activity, companion: ?Y[animal]] }
  };
  <iface>{ [e=?E, i=?Y] }
}

value Ada
value Crow
value Apple
value Fork
value Garden
value Eat
value Walk
value Fly
value To
value With
