"""The headers of a travel file."""

from yardplan.files.vocabulary.words import FROM, PLACE, TO, Vocabulary

TRAVEL = Vocabulary(
    "travel",
    from_=f"{FROM} | before fromjob",
    to=f"{TO} | after tojob",
    travel="travel | traveltime drive drivetime drivingtime emptydrive time duration",
    distance="distance | dist length",
    place=f"{PLACE} | name | id",
    x="x | easting xcoord xcoordinate",
    y="y | northing ycoord ycoordinate",
    latitude="latitude lat",
    longitude="longitude lon lng long",
)
