"""The headers of a jobs file, whose rows are moves or appointments."""

from yardplan.files.vocabulary.words import FROM, ID, SPOTTER, TO, Vocabulary

_START = """start | starttime startedat startat startsat started startdatetime begin begintime
    plannedstart scheduledstart plannedstarttime scheduledstarttime appointmentbegin
    appointmentstart appointmentstarttime apptstart apptbegin windowstart movestarttime"""
_END = """end | endtime endedat endat endsat enddatetime finish finishtime finishedat completedat
    completed completiontime plannedend scheduledend plannedendtime scheduledendtime
    appointmentend appointmentendtime apptend windowend moveendtime"""
_DURATION = "duration | movetime moveduration handlingtime processingtime dwell dwelltime"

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

MOVES = Vocabulary(
    "jobs",
    id=ID,
    start=f"movestart | {_START} | departuretime departure pickuptime | startdate",
    end=f"""moveend | {_END} | arrivaltime arrival dropofftime
        | due dueby dueat duetime deadline | enddate duedate""",
    from_=f"movefrom | {FROM}",
    to=f"moveto | {TO}",
    spotter=SPOTTER,
    **_SHARED,
)
APPOINTMENTS = Vocabulary(
    "jobs",
    id="id | appointmentid appointmentnumber apptid apptnumber bookingid",
    slot="""slot | parkingslot parking parkingspot parkingposition parkingspace yardslot yardspot
        slotid spot | yardlocation""",
    start=f"""{_START} | appointmenttime appttime appointmentwindow apptwindow timewindow window
        | time | startdate""",
    end=f"{_END} | enddate",
    **_SHARED,
)

OWN_HEADERS = {
    **{meaning: f"move_{meaning}" for meaning in ("id", "start", "end", "from", "to")},
    "spotter": "spotter",
}
"""The headers of the columns that yardplan adds, where the user's table lacks them."""
PLAN_MARK = "buffer_per_weight"
"""The header by which a plan that yardplan wrote is known."""
