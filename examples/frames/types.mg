% The types of frames. Both the trees and the lexical frames include this file.

frame-types = {
  event, activity, eating, motion, walking, flying,
  thing, animal, person, bird, food, place, tool
}

% Types are compatible unless a constraint says otherwise.
frame-constraints = {
  event thing -> -,

  activity -> event,
  motion -> event,
  eating -> activity,
  walking -> activity motion,
  flying -> activity motion,
  eating motion -> -,

  animal -> thing,
  food -> thing,
  place -> thing,
  tool -> thing,
  person -> animal,
  bird -> animal,
  person bird -> -,
  animal food -> -,
  animal place -> -,
  animal tool -> -,
  food place -> -,
  food tool -> -,
  place tool -> -,

  % What a type asks of the attributes
  activity -> actor: animal,
  eating -> theme: food,
  activity motion -> mover = actor,
  flying -> mover: bird,
  goal: + -> goal: place
}

type INDEX !

feature i : INDEX  % the thing that a noun phrase stands for
feature e : INDEX  % the event that a verb phrase stands for
