"""The probabilities that are set by hand. All else that weighs a form is fitted."""

#: Support this strong leaves no doubt, so nothing more is gathered.
SURE = 0.9
#: Support this strong spares the search for a form by its sound.
LIKELY = 0.5
#: A name is `found` if its first form has evidence and is this likely. Chosen on the dev names.
FOUND = 0.3
#: A form that is less likely is not listed beside a better one, nor asked about on the web.
WORTH_LISTING = 0.05
#: A first guess that translates words and is less likely is nonsense. Chosen on the dev names.
NONSENSE = 0.1
#: An entry's form that is less likely is no option at all.
WORTH_WEIGHING = 0.01
