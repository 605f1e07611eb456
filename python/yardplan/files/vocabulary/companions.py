"""The headers of plans, rosters, doors, delays and links."""

import re

from yardplan.files.vocabulary.words import DOOR, ID, PLACE, SPOTTER, Vocabulary

ASSIGNMENT = Vocabulary(
    "plan", id=ID, spotter=SPOTTER, chosen_door="chosendoor", live_loads="liveloadsbefore"
)
BREAK_PARTS = {
    meaning: frozenset(parts.split(" "))
    for meaning, parts in {
        "break": " time times window period",
        "break_start": "start starts starttime begin begins from at earliest earlieststart after "
        "notbefore windowstart windowfrom windowopen windowopens startfrom startearliest",
        "break_latest": "latest lateststart startby startlatest",
        "break_end": "end ends endtime finish stop to until till by before endby latestend "
        "endlatest windowend windowto windowclose windowcloses",
        "break_length": "length duration len dur",
    }.items()
}
"""For each part of a break, the words that stand beside the break's name in a header."""
BREAK_HEADER = re.compile(
    r"(?P<before>(?:earliest|latest|start|end|length|duration)?)(?:of)?"
    r"(?P<which>(?:first|second|third|1st|2nd|3rd|morning|afternoon|am|pm|paid|unpaid)?)"
    r"(?P<kind>(?:lunch|meal|dinner|rest|tea|coffee)(?:break)?|break|pause)(?:s(?!t))?"
    r"(?:number)?(?P<number>\d*)(?P<after>[a-z]*)(?P<last>\d*)"
)
"""A header like "Break From", "Lunch End" or "Break 2 Length", as `parse_header` reduces it."""

SPOTTERS = Vocabulary(
    "spotters",
    spotter=f"""{SPOTTER} | name | id | drivername employee employeename operator operatorname
        | driverid employeeid""",
    available="""available | availablefrom availableat availabletime freeat freefrom ready readyat
        shiftstart start starttime | shiftstarttime shiftstarts shiftbegin shiftfrom startofshift
        clockin timein signon onduty dutystart workstart begin | from in""",
    location=f"{PLACE} | startplace startsat startinglocation",
    until="""until | availableuntil availableto shiftend end endtime | shiftendtime shiftends
        shiftfinish shiftto shiftuntil endofshift finish finishtime clockout timeout signoff
        offduty dutyend workend | to till out""",
    shift_length="shiftlength shiftduration shifthours",
    shift="shifthours shifttime shifttimes workinghours workhours shift hours schedule",
    date="date shiftdate workdate startdate",
    weekdays="",  # these three are found by their cells as well as their headers
    am_pm="",
    time_zone="",
    skills="""skills | skill skillset qualifications qualification qualifiedfor certifications
        certification certificates certs endorsements endorsement licences licenses licence
        license capabilities | zones zone areas area""",
    # `BREAK_HEADER` finds these, as there may be several breaks. A user can name one break's.
    **dict.fromkeys(BREAK_PARTS, ""),
)
DOORS = Vocabulary(
    "doors",
    door=f"{DOOR} | doors docks name doorname id number",
    offers="offers | features capabilities equipment doortype docktype type kind",
    closed="closed | closedhours closures closure blocked unavailable downtime",
    closed_from="closedfrom | closedstart closurestart blockedfrom unavailablefrom",
    closed_until="closeduntil | closedto closedtill closedend closureend blockeduntil reopens",
    open="open | openhours openinghours operatinghours hours",
    open_from="openfrom | opens opensat availablefrom",
    open_until="openuntil | opento closes closesat availableuntil availableto",
    in_service="inservice | active enabled available status",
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
