"""The headers of plans, rosters, delays and links."""

from yardplan.files.vocabulary.words import ID, PLACE, SPOTTER, Vocabulary

ASSIGNMENT = Vocabulary("plan", id=ID, spotter=SPOTTER)
SPOTTERS = Vocabulary(
    "spotters",
    spotter=f"{SPOTTER} | name | id",
    available="""available | availablefrom availableat availabletime freeat freefrom ready readyat
        shiftstart start starttime""",
    location=PLACE,
    until="until availableuntil shiftend end endtime",
)
DELAYS = Vocabulary(
    "delays",
    id=ID,
    scenario="scenario | run day date",
    delay="delay | lateness late shift | duration",
)
LINKS = Vocabulary(
    "links",
    before="before | first predecessor fromjob from",
    after="after | second then next successor tojob to",
)
