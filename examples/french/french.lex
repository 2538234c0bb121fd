% Lemmas. None names a family: its *FILTERS are its hypertag, and it anchors
% each tree of its category whose own hypertag unifies with them.

% Verbs. arg0 is the subject. A complement whose kind may be `-` is optional,
% and `pcas` is its preposition.

*ENTRY: dormir
*CAT: v
*FILTERS: [arg0 = [real = np|cln],
           arg1 = [kind = -],
           arg2 = [kind = -]]

*ENTRY: partir
*CAT: v
*FILTERS: [arg0 = [real = np|cln],
           arg1 = [kind = -],
           arg2 = [kind = -]]

*ENTRY: voir
*CAT: v
*FILTERS: [arg0 = [real = np|cln],
           arg1 = [kind = obj|scomp],
           arg2 = [kind = -]]

*ENTRY: donner
*CAT: v
*FILTERS: [arg0 = [real = np|cln],
           arg1 = [kind = obj],
           arg2 = [kind = prepobj|-, pcas = à]]

*ENTRY: promettre
*CAT: v
*FILTERS: [arg0 = [real = np|cln],
           arg1 = [kind = obj|scomp|vcomp|-, pcas = de],
           arg2 = [kind = prepobj|-, pcas = à]]

*ENTRY: parler
*CAT: v
*FILTERS: [arg0 = [real = np|cln],
           arg1 = [kind = prepobj|-, pcas = de],
           arg2 = [kind = prepobj|-, pcas = à]]

*ENTRY: plaire
*CAT: v
*FILTERS: [arg0 = [real = np|cln|cs],
           arg1 = [kind = -],
           arg2 = [kind = prepobj, pcas = à]]

% Nouns

*ENTRY: Jean
*CAT: n
*FILTERS: [kind = proper]

*ENTRY: Marie
*CAT: n
*FILTERS: [kind = proper]

*ENTRY: Paul
*CAT: n
*FILTERS: [kind = proper]

*ENTRY: Anne
*CAT: n
*FILTERS: [kind = proper]

*ENTRY: chat
*CAT: n
*FILTERS: [kind = common]

*ENTRY: livre
*CAT: n
*FILTERS: [kind = common]

*ENTRY: pomme
*CAT: n
*FILTERS: [kind = common]

% Modifiers

*ENTRY: petit
*CAT: adj
*FILTERS: [side = before]

*ENTRY: rouge
*CAT: adj
*FILTERS: [side = after]

*ENTRY: souvent
*CAT: adv

% Function words

*ENTRY: le
*CAT: det

*ENTRY: un
*CAT: det

*ENTRY: il
*CAT: cln

*ENTRY: à
*CAT: prep

*ENTRY: de
*CAT: prep

*ENTRY: et
*CAT: coo
