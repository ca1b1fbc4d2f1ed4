"""Three problems of the otbenchmark collection, with their probabilities of g < 0."""

from structfrag.validation.fragility import rare_event_problems

RARE_EVENTS = rare_event_problems()
STANDARD = RARE_EVENTS["RP22"][0].random
MOMENTS = [(each.mean, each.std) for each in RARE_EVENTS["RP8"][0].random.values()]
