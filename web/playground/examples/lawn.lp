% A first program. Why is the lawn slippery?

% Braces leave a choice.
{ rain; sprinkler; frost }.

% The head of a rule follows from its body.
wet :- rain.
wet :- sprinkler, not broken.
slippery :- wet.
broken :- frost.

% A rule without a head forbids its body.
:- not slippery.

% Take the % from the last line and run again.
% There is then no answer set, and you see why.
% frost. :- rain.
