"""What a vocabulary is, and the headers that several kinds of table share."""


class Vocabulary(dict[str, dict[str, int]]):
    """For each meaning, the tier of each of its headers. Earlier meanings choose a column first.

    Headers are written as `headers.parse_header` reduces them, and tiers are divided by "|". A
    header of an earlier tier wins, and two of the same tier are ambiguous.

    Attributes:
        topic: The file whose columns these are, as in the meaning "travel.from".
    """

    def __init__(self, topic: str, /, **headers: str) -> None:
        self.topic = topic
        for meaning, tiers in headers.items():
            groups = enumerate(tiers.split("|"))
            self[meaning.removesuffix("_")] = {
                header: tier for tier, group in groups for header in group.split()
            }


ID = """moveid | id | jobid job jobnumber jobno move movenumber moveno taskid task tasknumber
    warehousetask tripid trip"""
SPOTTER = """spotter | spotterid spottername jockey jockeyid yardjockey hostler shunter tractor
    tractorid vehicle vehicleid blockid block | assignedto driver"""
FROM = """from | fromlocation fromloc fromlocationid fromplace fromspot fromid origin moveorigin
    fromdoor fromslot originlocation originid source sourcelocation sourcelocationid
    startlocation pickup pickuplocation"""
TO = """to | tolocation toloc tolocationid toplace tospot toid destination dest movedestination
    destinationlocation destinationlocationid destinationid target targetlocation
    targetlocationid endlocation dropoff dropofflocation droplocation todoor toslot"""
DOOR = """door | dockdoor dock doorid doornumber doorno dockid docknumber
    | bay baynumber bayno bayid loadingbay dockbay loadingdock dockdoornumber"""
PLACE = "location | place locationid locationname position spot startlocation currentlocation"
