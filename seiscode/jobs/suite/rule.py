"""The rule for count and scaling that is borrowed from ASCE/SEI 7, chapter 16.

Selection, matching and the drift check of a history all take it from here.
"""

from seiscode.working import Clause

RANGE_IN_PERIODS = (0.2, 1.5)
FEWEST = 3
FEWEST_FOR_THE_MEAN = 7
LEAST_IN_A_HISTORY = 0.9
"""Of the code's spectrum, as in ASCE 7-16. It leaves room for the misfit of a matched record."""

SCALING = Clause("ASCE 7-10, 16.1.3", "Number and scaling of ground motions", "secondary")
TOLERANCE = Clause("", "The user's tolerance, which no standard sets", "text")

BORROWED = (
    "IS 1893 sets no rule for the number of records or for their scaling. This one is borrowed "
    "from ASCE/SEI 7-10, 16.1.3: at least three motions, whose mean spectrum does not fall below "
    "the target from 0.2 to 1.5 times the fundamental period."
)
IN_A_HISTORY = (
    "The rule for the records is borrowed from ASCE/SEI 7-10, chapter 16, as for their selection: "
    "the mean of the peaks is used with seven different motions or more, and the maximum with "
    "fewer. A drift passes only if, in its direction, their mean spectrum is at least 0.9 of the "
    "code's from 0.2 to 1.5 times the first period. The 0.9 is from ASCE/SEI 7-16, and leaves "
    "room for the misfit of a matched record. Both are confirmed from secondary sources only."
)
BORROWED_RANGE = (
    "IS 1893 sets no rule for the number of records, their scaling or the closeness of a match. "
    "The usual range, 0.2 to 1.5 times the fundamental period, is borrowed from ASCE/SEI 7-10, "
    "16.1.3. The tolerances come from no standard."
)
