a ; b : c ; not d. a :- b. b :- a. c :- a : b; not not d. { d }.
#formula (a -> b) | not c & -d <-> #true :- a.
