"""The headers of a jobs file, whose rows are moves or appointments."""

from yardplan.files.vocabulary.words import DOOR, FROM, ID, SPOTTER, TO, Vocabulary

REAL_START = "startedat started"
REAL_END = "endedat finishedat completedat completed completiontime"
"""These give a log its start and end. Beside planned times, they tell what really happened."""
DUE = "due dueby dueat duetime deadline"
"""These give a job's end. Beside another end, one counts only if the user names it."""
STOP = "stop stoptime stopat"
"""These give a job's end only if they hold times of day, since a stop may be a place."""
_LATEST_START = "lateststart targetstart"
_LATEST_END = "latestend latestfinish finishby completeby"
_ELAPSED = "elapsed elapsedtime"
_AT_DOOR = "timeslot appointmentdatetime apptdatetime timein dockin doorin"
_OFF_DOOR = "timeout dockout doorout"
LAST_RESORT = frozenset(
    f"{STOP} {_LATEST_START} {_LATEST_END} {_ELAPSED} {_AT_DOOR} {_OFF_DOOR}".split()
)
"""These count only where the other columns and the options do not give a job's times."""

_START = """start | starttime startat startsat startdatetime begin begintime
    plannedstart scheduledstart plannedstarttime scheduledstarttime appointmentbegin
    appointmentstart appointmentstarttime apptstart apptbegin windowstart movestarttime"""
_END = """end | endtime endat endsat enddatetime finish finishtime plannedend scheduledend
    plannedendtime scheduledendtime appointmentend appointmentendtime apptend windowend
    moveendtime"""
_DURATION = f"""duration | movetime moveduration handlingtime processingtime dwell dwelltime
    | {_ELAPSED}"""
_LIVE = """live liveload liveunload islive livedrop droplive liveordrop droporlive | loadtype
    loadingtype unloadtype loadmode handlingtype | appointmenttype appttype type mode"""

_SHARED = {
    "date": "date | startdate movedate appointmentdate apptdate servicedate",
    "end_date": "enddate",
    "am_pm": "",  # `with_time_marks` finds these two, as there may be one for each time
    "time_zone": "",
    "trailer": """trailer | trailernumber trailerid trailerno equipmentnumber equipmentid
        equipment container containernumber""",
    "door": DOOR,
    "allowed_doors": "alloweddoors alloweddoor alloweddocks permitteddoors possibledoors",
    "door_needs": "doorneeds doorneed dockneeds doorrequirements doorrequirement doorrequires",
    "arrival": "arrival | arrivaltime arrivedat eta gatein checkin",
    "weight": "weight | importance jobweight",
    "rank": "rank | priorityrank",
    "priority": "priority | prio urgency prioritylevel",
    "status": "status | movestatus appointmentstatus taskstatus jobstatus | state",
    "cancelled": """cancelled canceled iscancelled iscanceled
        | deleted isdeleted void voided noshow cancelledat canceledat deletedat""",
}

# A header after the first bar is doubtful, and counts only if its cells fit the meaning.
_RULES_AND_PROGRESS = {
    "earliest": """earliest earlieststart earlieststarttime earliesttime notbefore
        | release releasetime releasedat readyat readytime readyfrom availablefrom availableat""",
    "early": "maystartearly",
    "door_gap": "doorgap",
    "waits_for": """waitsfor waitfor waitson waiton
        | predecessor predecessors dependson precededby blockedby after afterjob follows""",
    "lag": "lag waitlag minlag minimumlag",
    "needs": """needs skill skills requiredskill requiredskills skillrequired skillsrequired
        skillneeded skillsneeded requires qualification qualifications""",
    "pinned": """pinned pinnedto pinto pinnedspotter pinneddriver lockedto fixedspotter fixeddriver
        | pin""",
    "actual_start": f"""actualstart actualstarttime realstart realstarttime actualbegin
        | {REAL_START} begun begunat timestarted""",
    "actual_end": f"""actualend actualendtime realend realendtime actualfinish
        | {REAL_END} ended finished doneat completetime timecompleted timefinished""",
}
OPTIONAL_MEANINGS = frozenset(_RULES_AND_PROGRESS)

MOVES = Vocabulary(
    "jobs",
    id=ID,
    start=f"""movestart | {_START} | {REAL_START} | departuretime departure pickuptime
        | startdate | {_LATEST_START}""",
    end=f"""moveend | {_END} | {REAL_END} | arrivaltime arrival dropofftime | {DUE}
        | enddate duedate | {STOP} | {_LATEST_END}""",
    from_=f"movefrom | {FROM} | fromposition startspot startposition sourcebin",
    to=f"moveto | {TO} | toposition endspot endposition destinationbin",
    spotter=f"{SPOTTER} | bus",
    duration=_DURATION,
    **_SHARED,
    **_RULES_AND_PROGRESS,
    due="",
    live_loads="liveloadsbefore",
    reported_ready="reportedready",
    chosen_door="chosendoor",
    door_changed_from="doorchangedfrom",
    doors_from="doorsfrom",
    live="",  # a move is work whatever its load, unless the user names this column
)
APPOINTMENTS = Vocabulary(
    "jobs",
    id="id | appointmentid appointmentnumber apptid apptnumber bookingid",
    slot="""slot | parkingslot parking parkingspot parkingposition parkingspace yardslot yardspot
        slotid spot | yardlocation""",
    start=f"""{_START} | {REAL_START}
        | appointmenttime appttime appointmentwindow apptwindow timewindow window
        | time | startdate | {_AT_DOOR}""",
    end=f"{_END} | {REAL_END} | enddate | {STOP} | {_OFF_DOOR}",
    duration=f"{_DURATION} | stay staytime doortime",
    **_SHARED,
    **_RULES_AND_PROGRESS,
    live=_LIVE,
)

OWN_HEADERS = {
    **{meaning: f"move_{meaning}" for meaning in ("id", "start", "end", "from", "to")},
    "spotter": "spotter",
    "early": "may_start_early",
    "door_gap": "door_gap",
    "live_loads": "live_loads_before",
    **{meaning: meaning for meaning in ("chosen_door", "door_changed_from", "doors_from")},
    "reported_ready": "reported_ready",
}
"""The headers of the columns that yardplan adds, where the user's table lacks them."""
PLAN_MARK = "buffer_per_weight"
"""The header by which a plan that yardplan wrote is known."""
