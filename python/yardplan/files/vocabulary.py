"""The headers under which each kind of table is known to name its columns.

Headers are written as `headers.parse_header` reduces them. Each meaning has tiers, divided by
"|": a header of an earlier tier wins, and two of the same tier are ambiguous.
"""

from collections.abc import Mapping
from typing import TypeAlias

Vocabulary: TypeAlias = Mapping[str, Mapping[str, int]]
"""For each meaning, the tier of each of its headers. Earlier meanings choose a column first."""


def _vocabulary(**headers: str) -> Vocabulary:
    return {
        meaning.removesuffix("_"): {
            header: tier for tier, group in enumerate(tiers.split("|")) for header in group.split()
        }
        for meaning, tiers in headers.items()
    }


_ID = """moveid | id | jobid job jobnumber jobno move movenumber moveno taskid task tasknumber
    warehousetask tripid trip"""
_SPOTTER = """spotter | spotterid spottername jockey jockeyid yardjockey hostler shunter tractor
    tractorid vehicle vehicleid blockid block | assignedto driver"""
_FROM = """from | fromlocation fromloc fromlocationid fromplace fromspot fromid origin moveorigin
    fromdoor fromslot originlocation originid source sourcelocation sourcelocationid
    startlocation pickup pickuplocation"""
_TO = """to | tolocation toloc tolocationid toplace tospot toid destination dest movedestination
    destinationlocation destinationlocationid destinationid target targetlocation
    targetlocationid endlocation dropoff dropofflocation droplocation todoor toslot"""
_START = """start | starttime startedat startat startsat started startdatetime begin begintime
    plannedstart scheduledstart plannedstarttime scheduledstarttime appointmentbegin
    appointmentstart appointmentstarttime apptstart apptbegin windowstart movestarttime"""
_END = """end | endtime endedat endat endsat enddatetime finish finishtime finishedat completedat
    completed completiontime plannedend scheduledend plannedendtime scheduledendtime
    appointmentend appointmentendtime apptend windowend moveendtime"""
_DURATION = "duration | movetime moveduration handlingtime processingtime dwell dwelltime"
_PLACE = "location | place locationid locationname position spot startlocation currentlocation"

_SHARED = {
    "duration": _DURATION,
    "date": "date | startdate movedate appointmentdate apptdate servicedate",
    "end_date": "enddate",
    "trailer": """trailer | trailernumber trailerid trailerno equipmentnumber equipmentid
        equipment container containernumber""",
    "door": "door | dockdoor dock doorid doornumber doorno dockid docknumber",
    "arrival": "arrival | arrivaltime arrivedat eta gatein checkin",
    "weight": "weight | importance jobweight",
    "rank": "rank | priorityrank",
    "priority": "priority | prio urgency prioritylevel",
    "status": "status | movestatus appointmentstatus taskstatus jobstatus | state",
    "cancelled": "cancelled canceled iscancelled iscanceled",
}

MOVES = _vocabulary(
    id=_ID,
    start=f"movestart | {_START} | departuretime departure pickuptime | startdate",
    end=f"""moveend | {_END} | arrivaltime arrival dropofftime
        | due dueby dueat duetime deadline | enddate duedate""",
    from_=f"movefrom | {_FROM}",
    to=f"moveto | {_TO}",
    spotter=_SPOTTER,
    **_SHARED,
)
APPOINTMENTS = _vocabulary(
    id="id | appointmentid appointmentnumber apptid apptnumber bookingid",
    slot="""slot | parkingslot parking parkingspot parkingposition parkingspace yardslot yardspot
        slotid spot | yardlocation""",
    start=f"""{_START} | appointmenttime appttime appointmentwindow apptwindow timewindow window
        | time | startdate""",
    end=f"{_END} | enddate",
    **_SHARED,
)
TRAVEL = _vocabulary(
    from_=f"{_FROM} | before fromjob",
    to=f"{_TO} | after tojob",
    travel="travel | traveltime drive drivetime drivingtime emptydrive time duration",
    distance="distance | dist length",
    place=f"{_PLACE} | name | id",
    x="x | easting xcoord xcoordinate",
    y="y | northing ycoord ycoordinate",
    latitude="latitude lat",
    longitude="longitude lon lng long",
)
ASSIGNMENT = _vocabulary(id=_ID, spotter=_SPOTTER)
SPOTTERS = _vocabulary(
    spotter=f"{_SPOTTER} | name | id",
    available="""available | availablefrom availableat availabletime freeat freefrom ready readyat
        shiftstart start starttime""",
    location=_PLACE,
    until="until availableuntil shiftend end endtime",
)
DELAYS = _vocabulary(
    id=_ID,
    scenario="scenario | run day date",
    delay="delay | lateness late shift | duration",
)
LINKS = _vocabulary(
    before="before | first predecessor fromjob from",
    after="after | second then next successor tojob to",
)

OWN_HEADERS = {
    **{meaning: f"move_{meaning}" for meaning in ("id", "start", "end", "from", "to")},
    "spotter": "spotter",
}
"""The headers of the columns that yardplan adds, where the user's table lacks them."""
PLAN_MARK = "buffer_per_weight"
"""The header by which a plan that yardplan wrote is known."""

MEANINGS = tuple(
    dict.fromkeys([*MOVES, *APPOINTMENTS, *TRAVEL, *ASSIGNMENT, *SPOTTERS, *DELAYS, *LINKS])
)
